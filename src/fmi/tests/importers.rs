//! What importers need: each test is of a fault that some FMU has shipped.

use std::ffi::{CStr, CString, c_char, c_void};
use std::ptr::{null, null_mut};

use object::Object;
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use super::*;
use crate::fmi::abi::{CO_SIMULATION, Callbacks, LogFunction, Status};
use crate::fmi::binaries::{Binaries, own_binary_path};
use crate::fmi::package::Fmu;

#[test]
fn the_archive_uses_slashes_and_its_binary_exports_all_34_functions() {
    let mut archive =
        zip::ZipArchive::new(std::io::Cursor::new(truck(Inputs::Forces).fmu.pack(&Binaries::own()))).unwrap();
    let mut binary = Vec::new();
    std::io::copy(&mut archive.by_name(&own_binary_path()).unwrap(), &mut binary).unwrap();
    assert!(archive.len() == 6 && archive.by_name("resources/model.bin").is_ok());
    // Only the optimised binary is meant to be small.
    if option_env!("CRANKFMU_FMU_PROFILE") == Some("fmu") {
        assert!(binary.len() < 2_000_000, "the binary has {} bytes", binary.len());
    }

    let file = object::File::parse(&*binary).unwrap();
    let exports = file.exports().unwrap();
    assert_eq!(
        (exports.len(), exports.iter().filter(|export| export.name().windows(4).any(|part| part == b"fmi2")).count()),
        (34, 34)
    );
    assert!(
        file.imports().unwrap().iter().all(|import| !import.name().ends_with(b"pthread_create")),
        "it can start a thread"
    );
}

#[test]
fn the_archive_carries_our_licences_and_those_of_the_crates_in_its_binary_alone() {
    let mut archive =
        zip::ZipArchive::new(std::io::Cursor::new(truck(Inputs::Forces).fmu.pack(&Binaries::own()))).unwrap();
    let mut read = |name: &str| {
        std::io::read_to_string(archive.by_name(&format!("documentation/licenses/{name}")).unwrap()).unwrap()
    };
    assert!(
        read("LICENSE-MIT").contains("Permission is hereby granted") && read("LICENSE-APACHE").contains("Version 2.0")
    );
    let notice = read("license.txt");
    // A direct dependency, one of a dependency, and that one's Zlib licence.
    for words in ["\n  nalgebra ", "\n  bytemuck ", "Altered source versions must be plainly marked"] {
        assert!(notice.contains(words), "{words}");
    }
    // One that only the command has, and one that only the compiler ran.
    assert!(!notice.contains("\n  clap ") && !notice.contains("\n  serde_derive "));
}

#[test]
fn instances_on_many_threads_do_not_touch_each_other() {
    let fmu = truck(Inputs::Speed);
    let run = |index: u32| {
        let host = fmu.host();
        host.set("bearing[3].offset_z", f64::from(index) * 1e-5);
        host.initialise().run(800).all()
    };
    let together: Vec<_> = std::thread::scope(|scope| {
        [0, 1, 2, 3, 4, 5, 6, 7]
            .map(|index| scope.spawn(move || run(index)))
            .map(|thread| thread.join().unwrap())
            .into()
    });
    assert_eq!(together, (0..8).map(run).collect::<Vec<_>>());
    assert_ne!(together[0], together[1]);
}

#[test]
fn reset_rebuilds_everything() {
    let fmu = truck(Inputs::Speed);
    let used = fmu.host();
    used.set("material.tensile_strength", 6e8);
    used.initialise().run(900).set("speed", 3.0);
    assert_eq!(c!(fmi2Reset(used.component)), OK);
    assert_eq!(used.initialise().run(800).serialised(), fmu.host().initialise().run(800).serialised());
}

#[test]
fn any_spelling_of_the_resource_location_and_any_instance_name_will_do() {
    let fmu = truck(Inputs::Forces);
    let path = fmu.folder.path().to_str().unwrap().trim_start_matches('/');
    let escaped = utf8_percent_encode(path, NON_ALPHANUMERIC).to_string().replace("%2F", "/");
    for (prefix, name) in [
        ("file:/", ""),
        ("file://", "a b"),
        ("file:///", "%s%n#"),
        ("file:////", "軸"),
        ("file://localhost/", "../x"),
        ("/", "x"),
    ] {
        for location in
            [path, &escaped].into_iter().flat_map(|path| [format!("{prefix}{path}"), format!("{prefix}{path}/")])
        {
            assert!(!fmu.instantiate(name, &fmu.fmu.config.guid, &location).component.is_null(), "{location}");
        }
    }
}

#[test]
fn a_wrong_guid_or_location_gives_no_instance_and_a_log_line() {
    let fmu = truck(Inputs::Forces);
    let (guid, here) = (fmu.fmu.config.guid.as_str(), fmu.folder.path().to_str().unwrap());
    let refused = |guid, location, words| {
        let host = fmu.instantiate("x", guid, location);
        host.assert_refused(if host.component.is_null() { ERROR } else { OK }, words);
    };
    refused("{1}", here, "GUID");
    refused(guid, "file:///no/such/folder", "no model.bin");
    refused(guid, "", "no model.bin");
    std::fs::write(fmu.folder.path().join("model.bin"), "{").unwrap();
    refused(guid, here, "build the FMU again");
}

#[test]
fn the_guid_covers_the_resources_too() {
    let guid = |changes| {
        Fmu::new(&example("truck-six", changes), Kind::Stress(Interface::FOR_COMPANION), &[]).unwrap().config.guid
    };
    assert_eq!(guid(&[]), guid(&[]));
    assert_ne!(guid(&[]), guid(&["engine.bore=111 mm"]));
}

#[test]
fn the_logger_gets_an_escaped_format_and_may_be_null() {
    unsafe extern "C" fn keep(line: *mut c_void, _: *const c_char, _: Status, _: *const c_char, format: *const c_char) {
        c!(*line.cast::<CString>() = CStr::from_ptr(format).to_owned());
    }
    let mut line = CString::default();
    let logger = Some(c!(std::mem::transmute::<*const (), LogFunction>(keep as *const ())));
    let callbacks = Callbacks {
        logger,
        allocate_memory: null(),
        free_memory: null(),
        step_finished: null(),
        environment: (&raw mut line).cast(),
    };
    for callbacks in [null(), &Callbacks { logger: None, ..callbacks }, &callbacks] {
        assert_eq!(
            c!(fmi2Instantiate(null(), CO_SIMULATION, null(), c"file:///%s#".as_ptr(), callbacks, 0, 0)),
            null_mut()
        );
    }
    assert!(line.to_str().unwrap().contains("file:///%%s##"), "{line:?}");
}
