//! The FMU in an importer that we did not write: the `fmi` crate.

use crankfmu::{Crankshaft, Inputs};
use fmi::fmi2::import::Fmi2Import;
use fmi::fmi2::instance::{CoSimulation, Common};
use fmi::traits::FmiImport;

#[test]
fn the_fmi_crate_steps_the_fmu_from_a_folder_with_spaces_and_accents() {
    let folder = tempfile::Builder::new().prefix("Süd à côté ").tempdir().unwrap();
    // The crate unpacks into a temporary folder of its own.
    tempfile::env::override_temp_dir(folder.path()).unwrap();
    let path = folder.path().join("camión 6.fmu");
    Crankshaft::open("examples/truck-six.toml", &[]).unwrap().write_fmu(&path, Inputs::Speed, false).unwrap();

    let import: Fmi2Import = fmi::import::from_path(&path).unwrap();
    assert!(import.archive_path().starts_with(folder.path()));
    let reference = import.model_description().model_variable_by_name("utilisation").unwrap().value_reference;
    let mut instance = import.instantiate_cs("truck", false, true).unwrap();
    instance.setup_experiment(None, 0.0, None).unwrap();
    instance.enter_initialization_mode().unwrap();
    instance.exit_initialization_mode().unwrap();
    let (step, mut utilisation) = (1.0 / 9000.0, [0.0]);
    for index in 0..720 {
        instance.do_step(f64::from(index) * step, step, true).unwrap();
    }
    instance.get_real(&[reference], &mut utilisation).unwrap();
    instance.terminate().unwrap();
    assert!((utilisation[0] - 0.552572).abs() < 1e-5, "{utilisation:?}");
}
