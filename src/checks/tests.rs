use crate::testing::*;
use crate::torsion::tests::cases::{self, FLYWHEEL, PULLEY, edited_six};

#[test]
fn sound_engines_raise_no_doubt() {
    let examples = ["truck-six", "truck-films-beam", "torsion-six", "damped-six-beam", "ship", "generating-set-beam"]
        .map(|name| example(name, &[]));
    let drivelines =
        ["damper-viscous", "damper-stiff", "gear-ratio"].map(|name| cases::file(name, &["bearings.stiffness=1 GN/m"]));
    let data_sheet =
        example("truck-films-beam", &["oil.grade=", "oil.viscosity_40=105 cSt", "oil.viscosity_100=14 cSt"]);
    for engine in examples.into_iter().chain(drivelines).chain([cases::branched("rigid", &[]), data_sheet]) {
        assert_eq!(doubts_about(&engine), [""; 0], "{}", engine.name);
    }
}

#[test]
fn each_mistake_in_a_key_raises_its_doubt() {
    let mistakes: [(&str, &[&str], &str); 11] = [
        ("vee-two-stroke-beam", &["engine.rod_spacing="], "rod_spacing_missing"),
        ("vee-two-stroke-beam", &["engine.bore=150 mm"], "crosshead_missing"),
        ("torsion-six", &["throws.front_span=47 mm"], "span_too_short"),
        ("torsion-six", &["throws.rear_span=51 mm"], "span_too_short"),
        ("truck-six", &["engine.reciprocating_mass=3.458 g"], "piston_too_light"),
        ("truck-six", &["bearings.width=35 mm", "bearings.clearance=90 um"], "oil_missing"),
        ("truck-films-beam", &["bearings.clearance=9 um"], "clearance_unusual"),
        ("truck-films-beam", &["big_ends.clearance=0.8 mm"], "clearance_unusual"),
        ("truck-films-beam", &["oil.grade=", "oil.supply_temperature=", "oil.viscosity=0.1 Pa s"], "oil_too_thick"),
        ("truck-films-beam", &["oil.supply_temperature=90 °F"], "oil_too_cool"),
        (
            "truck-films-beam",
            &["oil.grade=", "oil.viscosity_40=105 cSt", "oil.viscosity_100=40 cSt"],
            "viscosity_index_too_high",
        ),
    ];
    for (name, changes, code) in mistakes {
        assert!(!doubts_about(&example(name, &[])).contains(&code));
        assert!(doubts_about(&example(name, changes)).contains(&code), "{changes:?}");
    }
}

#[test]
fn each_mistake_in_the_stations_raises_its_doubt() {
    let mistakes: [(&[(&str, &str)], &str); 7] = [
        (&[("damping_ratio = 0.0175", "damping_ratio = 0.5")], "damping_too_high"),
        (&[("\"2 N m s/rad\"", "\"2 kN m s/rad\"")], "damping_too_high"),
        (&[("1.678 MN", "1678 MN")], "throw_stiffness_unusual"),
        (&[("0.0487 kg m2", "0.0487 kg cm2")], "throw_inertia_unusual"),
        (&[("2.075 kg m2", "2.075 kg cm2")], "flywheel_missing"),
        (&[(FLYWHEEL, ""), ("stiffness = \"1.976 MN m/rad\", ", "")], "flywheel_missing"),
        (&[(PULLEY, "{ loss_factor = 0.9, name = 'pulley'")], "loss_factor_too_high"),
    ];
    for (edits, code) in mistakes {
        assert!(doubts_about(&edited_six(edits, &[]).unwrap().engine).contains(&code), "{edits:?}");
    }
}

#[test]
fn each_mistake_that_hides_a_coupled_resonance_raises_its_doubt() {
    for (change, code) in [
        ("vibration.damping_ratio=0.2", "damping_too_high"),
        ("vibration.modes=1", "too_few_modes"),
        ("flywheel.inertia=1.6 kg cm2", "disc_inertia_too_low"),
        ("material.density=785 kg/m3", "sound_speed_unusual"),
        ("method.vibration=", "vibration_table_unused"),
    ] {
        assert!(doubts_about(&vibrating_truck(&[change])).contains(&code), "{change}");
    }
}
