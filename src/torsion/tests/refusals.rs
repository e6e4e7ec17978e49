//! Systems that are refused, and systems that are doubted.

use super::cases::{FLYWHEEL, PULLEY, edited_six};
use crate::torsion::System;

fn refusal(edits: &[(&str, &str)]) -> String {
    let system = edited_six(edits, &[]).and_then(|file| System::new(&file.engine).map_err(file.explain()));
    system.unwrap_err().to_string()
}

#[test]
fn a_system_that_is_no_tree_or_cannot_carry_its_load_is_refused_at_its_line() {
    let pump = |keys: &str| format!("{FLYWHEEL}\n{{ name = 'pump', inertia = '1 kg m2', {keys} }},");
    let flywheel = |keys: &str| format!("{{ name = 'flywheel', inertia = '2 kg m2', {keys} }},");
    let spring = "stiffness = '1 kN m/rad'";
    // The flywheel is on line 48.
    let rows = [
        (flywheel(&format!("{spring}, to = 'throw 5'")), 51, "closes a loop, by way of throw 5, throw 6, flywheel"),
        (flywheel(&format!("{spring}, to = 'flywheel'")), 51, "closes a loop"),
        (flywheel("loss_factor = 0.1"), 51, "no `stiffness`"),
        (flywheel("load_share = 0.5"), 51, "add up to 1"),
        (pump("speed_ratio = 2"), 52, "`pump` is not joined to the crankshaft"),
        (pump("to = 'flywheel'"), 52, "no `stiffness` or `damping`"),
        (pump(&format!("{spring}, to = 'flywhel'")), 52, "did you mean \"flywheel\"?"),
        (pump("stiffness = 'rigid', to = 'throw 6'"), 52, "rigid link at a throw"),
        (pump("stiffness = 'rigid', loss_factor = 0.1, to = 'flywheel'"), 52, "cannot damp"),
        (pump("damping = '9 N m s/rad', to = 'flywheel', load_share = 1"), 52, "cannot carry the mean torque"),
        (FLYWHEEL.replace("2.075", "0"), 51, "has no inertia"),
    ];
    for (stations, line, cause) in rows {
        let error = refusal(&[(FLYWHEEL, &stations)]);
        assert!(error.contains(cause) && error.contains(&format!("six.toml:{line}:")), "{error}");
    }
    assert!(refusal(&[(PULLEY, "{ speed_ratio = 2, name = 'pulley'")]).contains("`throw 1` is part of the crankshaft"));
}
