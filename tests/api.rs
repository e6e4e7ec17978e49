//! The Rust API, as another crate sees it. It also makes `cargo test` build the command, which
//! `tests/python` drives.

use std::process::Command;

use crankfmu::{Crankshaft, Inputs};

const TRUCK: &str = "examples/truck-six.toml";

#[test]
fn the_api_writes_the_fmu_that_the_command_does() {
    let folder = tempfile::tempdir().unwrap();
    let [ours, commands] = ["api.fmu", "command.fmu"].map(|name| folder.path().join(name));
    Crankshaft::open(TRUCK, &[]).unwrap().write_fmu(&ours, Inputs::Pressure, true).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_crankfmu"));
    command.args(["build", TRUCK, "--inputs=pressure", "--torque-input", "-o"]).arg(&commands).output().unwrap();
    assert!(std::fs::read(ours).unwrap() == std::fs::read(commands).unwrap());
}

#[test]
fn the_api_meets_the_reference_and_names_what_is_wrong() {
    let shaft = Crankshaft::open(TRUCK, &[]).unwrap();
    assert!((shaft.utilisation(50.0 * std::f64::consts::PI).unwrap() - 0.5526).abs() < 5e-4);
    assert!(shaft.utilisation(f64::NAN).unwrap_err().to_string().contains("out of range"));
    let error = Crankshaft::open(TRUCK, &["engine.bore=110"]).err().unwrap().to_string();
    assert!(error.contains(TRUCK) && error.contains("engine.bore"), "{error}");
}
