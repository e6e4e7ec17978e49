//! Getting, setting and serialising the state.

use super::*;
use crate::input::engine_file::{EngineFile, Pressure};

fn both_models() -> [Unpacked; 2] {
    let engine =
        EngineFile::open(&in_repository("tests/frozen/engine-1.toml"), &[""; 0], &Pressure::AsFiled).unwrap().engine;
    [Kind::Stress(Interface::new(Inputs::Speed, false)), Kind::Torsion].map(|kind| Unpacked::new(&engine, kind))
}

#[test]
fn a_restored_state_continues_bit_for_bit() {
    for fmu in both_models() {
        for steps in [0, 1, 400, 1000] {
            let (host, other, mut state) = (fmu.host(), fmu.host(), null_mut());
            host.try_set(&fmu.fmu.variables[1].name, 7e8);
            host.initialise().run(steps).set(&fmu.fmu.variables[0].name, 190.0);
            let (bytes, then) = (host.serialised(), host.all());
            assert_eq!(c!(fmi2GetFMUstate(host.component, &mut state)), OK);
            let later = (host.run(900).all(), host.serialised());

            assert_eq!((c!(fmi2SetFMUstate(host.component, state)), other.restore(&bytes)), (OK, OK));
            for restored in [&host, &other] {
                assert_eq!(restored.all(), then);
                assert_eq!((restored.run(900).all(), restored.serialised()), later);
            }
        }
    }
}

#[test]
fn a_damaged_foreign_or_freed_state_is_refused_and_changes_nothing() {
    let [fmu, torsion] = both_models();
    let (host, mut state) = (fmu.host(), null_mut());
    let bytes = host.initialise().run(30).serialised();
    for at in (0..bytes.len()).step_by(97) {
        let mut flipped = bytes.clone();
        flipped[at] ^= 4;
        host.assert_refused(host.restore(&flipped), "saved state");
        host.assert_refused(host.restore(&bytes[..at]), "saved state");
    }
    host.assert_refused(host.restore(&torsion.host().serialised()), "another engine");
    host.assert_refused(host.restore(&truck(Inputs::Speed).host().serialised()), "another engine");
    host.assert_refused(host.restore(&[&bytes[..8], &[5], &bytes[9..]].concat()), "format 5");

    c!(fmi2GetFMUstate(host.component, &mut state));
    host.assert_refused(c!(fmi2SerializeFMUstate(host.component, state, [0].as_mut_ptr(), 1)), "needs a buffer");
    c!(fmi2FreeFMUstate(host.component, &mut state.clone()));
    host.assert_refused(c!(fmi2SetFMUstate(host.component, state)), "freed");
    assert_eq!(host.serialised(), bytes);
}

#[test]
fn states_of_format_1_still_open() {
    for (fmu, (name, output)) in both_models().iter().zip([("stress", "utilisation"), ("torsion", "journal[3].torque")])
    {
        let (restored, unbroken) = (fmu.host(), fmu.host());
        unbroken.initialise().run(1000);
        let path = in_repository(&format!("tests/frozen/state-1-{name}.bin"));
        assert_eq!(restored.restore(&std::fs::read(path).unwrap()), OK);
        // The stress FMU that saved it did not vibrate, and takes a cycle to begin.
        let (steps, tolerance) = if name == "stress" { (2000, 2e-3) } else { (800, 1e-5) };
        assert_close(restored.run(steps).get(output), unbroken.run(steps).get(output), tolerance);
        assert!(restored.log.borrow().iter().all(|(_, line)| !line.contains("saved state")));
    }
}

#[test]
fn states_of_format_2_still_open() {
    assert_frozen_states_continue(2);
}

#[test]
fn states_of_format_3_still_open() {
    assert_frozen_states_continue(3);
}

#[test]
fn states_of_format_4_still_open() {
    assert_frozen_states_continue(4);
}

fn assert_frozen_states_continue(format: u32) {
    let [stress, torsion] = both_models();
    let path = in_repository("tests/frozen/engine-1-coupled.toml");
    let coupled = with_truck_solids(EngineFile::open(&path, &[""; 0], &Pressure::AsFiled).unwrap().engine);
    let coupled = Unpacked::new(&coupled, Kind::Stress(Interface::new(Inputs::Speed, false)));
    for (fmu, name, outputs) in [
        (stress, "stress", &["journal[3].torque", "utilisation_overall", "damage"][..]),
        (torsion, "torsion", &["journal[3].torque"]),
        (coupled, "coupled", &["nose.twist", "bearing[1].film_min", "utilisation_overall", "damage"]),
    ] {
        let (restored, unbroken) = (fmu.host(), fmu.host());
        unbroken.initialise().run(1000);
        let path = in_repository(&format!("tests/frozen/state-{format}-{name}.bin"));
        assert_eq!(restored.restore(&std::fs::read(path).unwrap()), OK);
        for steps in [0, 800] {
            let hosts = [restored.run(steps), unbroken.run(steps)];
            outputs.iter().for_each(|output| assert_close(hosts[0].get(output), hosts[1].get(output), 1e-4));
        }
        assert!(restored.log.borrow().iter().all(|(_, line)| !line.contains("saved state")));
    }
}

#[test]
fn another_instances_state_is_refused() {
    let fmu = truck(Inputs::Speed);
    let (hosts, mut states) = ([fmu.host(), fmu.host()], [null_mut(); 2]);
    for (host, state) in hosts.iter().zip(&mut states) {
        assert_eq!(c!(fmi2GetFMUstate(host.component, state)), OK);
    }
    hosts[0].assert_refused(c!(fmi2SetFMUstate(hosts[0].component, states[1])), "not of this instance");
}

/// What an FMU of the frozen engine with these changes logs on taking up a state.
fn logged_on_restoring(bytes: &[u8], changes: &[&str]) -> String {
    let engine =
        EngineFile::open(&in_repository("tests/frozen/engine-1.toml"), changes, &Pressure::AsFiled).unwrap().engine;
    let fmu = Unpacked::new(&engine, Kind::Stress(Interface::new(Inputs::Speed, false)));
    let host = fmu.host();
    assert_eq!(host.restore(bytes), OK);
    host.log.take().into_iter().map(|(_, line)| line).collect()
}

#[test]
fn a_state_of_another_design_says_what_differs() {
    let [fmu, _] = both_models();
    let new = fmu.host().initialise().run(30).serialised();
    let old = std::fs::read(in_repository("tests/frozen/state-1-stress.bin")).unwrap();
    for (bytes, of_bore) in [(new, "throws.pin_bore"), (old, "the stresses")] {
        assert_eq!(logged_on_restoring(&bytes, &["name=Renamed"]), "");
        assert!(
            logged_on_restoring(&bytes, &["material.tensile_strength=1 GPa"]).contains("material.tensile_strength")
        );
        assert!(logged_on_restoring(&bytes, &["throws.pin_bore=30 mm"]).contains(of_bore));
    }
}
