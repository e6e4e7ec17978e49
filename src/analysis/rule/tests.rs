use std::f64::consts::PI;

use super::*;
use crate::analysis::inclusion::Inclusion;
use crate::fatigue::Range;
use crate::input::engine_file::{EngineFile, Pressure};
use crate::testing::*;
use crate::verdict::Verdict;

fn checked(engine: &Engine, torque: Option<f64>) -> Check {
    Check::new(engine, torque, Vec::new()).unwrap()
}

#[track_caller]
fn assert_doubted(check: &Check, code: &str) {
    let Judgement { verdict, doubts, .. } = &check.judgement;
    assert!(doubts.iter().any(|doubt| doubt.code == code), "{doubts:?}");
    assert_eq!(*verdict, Verdict::Incomplete);
}

/// One cylinder with no moving masses, whose rod force at rest runs from 0 to about p A.
const MASSLESS: [&str; 3] =
    ["engine.reciprocating_mass=0 kg", "engine.rod_rotating_mass=0 kg", "operation.speed=0 rpm"];

#[test]
fn the_rule_check_meets_a_calculation_by_hand() {
    let factors = [
        "throws.alpha_B=2",
        "throws.alpha_T=1.5",
        "throws.beta_B=2.5",
        "throws.beta_Q=3",
        "throws.beta_T=1.8",
        "throws.gamma_B=3",
        "throws.gamma_T=4",
    ];
    for (strokes, ke, added) in
        [("engine.crosshead=false", 1.0, 10e6), ("engine.strokes=2", 0.8, 10e6), ("engine.crosshead=true", 1.0, 30e6)]
    {
        let engine = inline(1, &[&MASSLESS[..], &factors, &[strokes, "throws.oil_hole_angle=90 deg"]].concat());
        let radial = |angle: f64| {
            let beta = (0.3 * angle.sin()).asin();
            (engine.operation.pressure(0, angle, 0.0) - 1e5) * PI * 0.05 * 0.05 * (angle + beta).cos() / beta.cos()
        };
        let reaction = Range::of((0..1440).map(|step| radial((0.5 * f64::from(step)).to_radians()))).amplitude() / 2.0;
        let (bending, compression) =
            (ke * reaction * 0.030 / (0.108 * 0.024 * 0.024 / 6.0), ke * reaction / (0.108 * 0.024));
        let (pin, journal) = (PI * 0.070_f64.powi(3) / 16.0, PI * 0.082_f64.powi(3) / 16.0);
        let (hole_bending, hole_torsion) = (3.0 * reaction * 0.062 / (pin / 2.0), 4.0 * 3000.0 / pin);

        let check = Check::new(&engine, Some(3000.0), Vec::new()).unwrap();
        let [at_pin, at_journal, at_hole] =
            [check.pin_fillet, check.journal_fillet, check.oil_hole].map(Option::unwrap);
        assert_close(at_pin.worst.sigma_v, (2.0 * bending + added).hypot(3_f64.sqrt() * 1.5 * 3000.0 / pin), 1e-9);
        assert_close(
            at_journal.worst.sigma_v,
            (2.5 * bending + 3.0 * compression + added).hypot(3_f64.sqrt() * 1.8 * 3000.0 / journal),
            1e-9,
        );
        assert_close(
            at_hole.worst.sigma_v,
            hole_bending / 3.0 * (1.0 + 2.0 * (1.0 + 2.25 * (hole_torsion / hole_bending).powi(2)).sqrt()),
            1e-9,
        );
        assert_close(
            at_pin.worst.strength,
            1.05 * 417.3e6 * (0.264 + 1.073 * 70_f64.powf(-0.2) - 115.0 / 4900.0 + 196.0 / 900.0 / 2.0),
            1e-9,
        );
        assert_eq!(check.q, at_pin.q().min(at_journal.q()).min(at_hole.q()));
    }
}

#[test]
fn the_rule_check_takes_the_worst_torque_over_speed_and_misfiring() {
    let engine = example("torsion-six", &[]);
    let firing = SteadyState::new(&engine).unwrap().point(2166.0 * RPM).largest_torque();
    let check = Check::new(&engine, None, Vec::new()).unwrap();
    assert!((0.999..1.2).contains(&(check.alternating_torque / firing)), "{} for {firing}", check.alternating_torque);
    assert!(!check.acceptable);
    let below =
        Check::new(&example("torsion-six", &["operation.speed_range=['1000 rpm', '1800 rpm']"]), None, Vec::new())
            .unwrap();
    assert!(below.acceptable && below.torque_source.contains("misfiring"), "{}", below.torque_source);
}

#[test]
fn a_sound_check_has_no_warnings() {
    let judgement = checked(&example("truck-six", &[]), Some(3000.0)).judgement;
    assert_eq!((judgement.verdict, judgement.warnings, judgement.left_out), (Verdict::Holds, vec![], vec![]));
}

#[test]
fn the_worst_load_point_governs_and_its_figures_are_shown() {
    let path = in_repository("tests/data/rule/load-points.toml");
    let check = checked(&EngineFile::open(&path, &[""; 0], &Pressure::AsFiled).unwrap().engine, Some(2500.0));
    // Each Q is that of a check at that speed alone. The pressures are the file's.
    assert_near(check.q, 0.973, 5e-4);
    assert_near(check.load_points[0].q, 1.644, 5e-4);
    assert_eq!(check.judgement.verdict, Verdict::Fails);
    let swept_volume = 4.0 * PI * 0.05 * 0.05 * 0.12;
    assert_close(check.operating_point.speed, 1200.0 * RPM, 1e-12);
    assert_close(check.operating_point.peak_pressure, 220e5, 1e-6);
    assert_close(check.operating_point.mean_pressure, 26e5, 1e-3);
    assert_close(check.operating_point.indicated_power, 26e5 * swept_volume * 1200.0 / 120.0, 1e-3);
}

#[test]
fn a_misfiring_cylinder_spares_its_throw_no_bending() {
    let [firing, misfiring] =
        [&[][..], &["operation.misfiring_cylinder=1"]].map(|changes| checked(&inline(4, changes), None));
    assert_eq!(misfiring.locations[0].moment, firing.locations[0].moment);
    assert!(misfiring.alternating_torque >= firing.alternating_torque);
}

#[test]
fn a_given_torque_is_compared_with_the_files_own_model_over_its_speed_range() {
    // At its operating speed the six has less than this, and 10.1 kN m at the resonance above it.
    assert_doubted(&checked(&example("torsion-six", &[]), Some(4000.0)), "given_torque_too_low");
}

#[test]
fn a_rigid_shafts_torque_leaves_the_check_incomplete_and_the_tolerated_one_is_named() {
    let engine = example("torsion-six", &["torsion="]);
    let check = checked(&engine, None);
    assert_doubted(&check, "torsional_vibration_missing");
    assert!(check.acceptable);
    assert_close(checked(&engine, check.tolerated_torque).q, 1.15, 1e-9);
}

#[test]
fn a_failure_at_an_end_of_the_speed_range_is_doubted() {
    assert_doubted(
        &checked(&inline(4, &["operation.speed_range=['800 rpm', '12000 rpm']"]), Some(2000.0)),
        "fails_at_end_of_range",
    );
}

#[test]
fn geometry_outside_the_rules_ranges_leaves_the_check_incomplete() {
    let check = checked(&example("truck-six", &["throws.pin_fillet_radius=20 mm"]), Some(3000.0));
    assert_doubted(&check, "ratio_outside_range");
    assert!(!check.within_ranges);
}

#[test]
fn the_doubts_of_the_engine_file_reach_the_check() {
    assert_doubted(
        &checked(&example("vee-two-stroke-beam", &["engine.rod_spacing="]), Some(5e4)),
        "rod_spacing_missing",
    );
    for (change, code) in [
        ("material.bending_fatigue_limit=150 MPa", "lower_strength_unused"),
        ("material.inclusion_size=3 mm", "lower_strength_unused"),
        ("throws.alpha_B=0.5", "factor_below_one"),
        ("throws.front_span=44 mm", "span_too_short"),
    ] {
        assert_doubted(&checked(&inline(4, &[change]), Some(2000.0)), code);
    }
}

#[test]
fn what_the_rule_passes_over_is_named_and_doubted_where_it_would_break_the_shaft() {
    let check = |changes: &[&str]| checked(&inline(4, changes), Some(2000.0));
    let slight = check(&["flywheel.mass=30 kg", "flywheel.overhang=50 mm", "throws.oil_hole_diameter=0 mm"]).judgement;
    assert_eq!(slight.left_out, ["an oil hole that is not described", "the flywheel's weight"]);
    assert_eq!(slight.verdict, Verdict::Holds);
    assert_doubted(&check(&["bearings.offset_z=['0mm', '0mm', '0.3mm', '0mm', '0mm']"]), "beyond_the_rule");
    let weak = ["method.strength=classnk", "material.steel=carbon", "material.inclusion_size=1 mm"];
    assert_doubted(&check(&weak), "beyond_the_rule");
}

#[test]
fn a_pass_that_rests_on_the_unchecked_torsion_coefficient_is_doubted() {
    let engine = example("truck-six", &["throws.oil_hole_diameter=0 mm"]);
    let most = checked(&engine, None).tolerated_torque.unwrap();
    assert_doubted(&checked(&engine, Some(0.999 * most)), "torsion_coefficient_decides");
    assert_eq!(checked(&engine, Some(0.98 * most)).judgement.verdict, Verdict::Holds);
}

#[test]
fn each_rod_of_a_vee_has_an_oil_hole_under_it() {
    let check = checked(
        &example("vee-two-stroke-beam", &["throws.oil_hole_diameter=20 mm", "throws.oil_hole_angle=90 deg"]),
        None,
    );
    let holes = check.locations.iter().filter(|line| line.location.starts_with("throw[1].oil_hole"));
    assert_eq!(holes.count(), 2);
    // The pin's centre has 40.5 kN m.
    assert_near(check.oil_hole.unwrap().moment, 46.3e3, 50.0);
}

#[test]
fn the_check_spans_the_bearings_that_there_are() {
    let moment = |changes: &[&str]| checked(&inline(4, changes), Some(2000.0)).locations[1].moment;
    // The first rod's 62 mm from its bearing, the web's 94 mm: a span of 124 mm, and then of 248 mm.
    let three = moment(&["bearings.stiffness=['rigid', 'none', 'rigid', 'none', 'rigid']"]);
    assert!(three > moment(&[]) * (62.0 * (248.0 - 94.0) / 248.0) / (62.0 * (124.0 - 94.0) / 124.0));
}

#[test]
fn a_side_load_bends_the_end_throw_by_statics() {
    // So large that the gas is lost beside it. Its moment over the end bearing falls to nothing at the next.
    for (end, location) in [("front_load", 0), ("rear_load", 1)] {
        let load = ["force=100 MN", "direction=30 deg", "overhang=0.1 m"].map(|key| format!("{end}.{key}"));
        let check = checked(&inline(1, &load.each_ref().map(String::as_str)), Some(2000.0));
        assert_close(check.locations[location].moment, 1e7 * 94.0 / 124.0, 1e-3);
        assert!(!check.judgement.left_out.concat().contains("side load"));
    }
}

#[test]
fn what_hangs_on_an_outboard_bearing_is_named_as_left_out_and_doubted_where_it_would_break_the_shaft() {
    let with_rotor = |mass: &str| {
        let keys = ["distance=0.8 m", "shaft_diameter=90 mm", "rotor_position=0.4 m", mass];
        let keys = keys.map(|key| format!("outboard_bearing.{key}"));
        checked(&example("truck-six", &keys.each_ref().map(String::as_str)), Some(2000.0))
    };
    let light = with_rotor("rotor_mass=50 kg").judgement;
    assert_eq!(light.left_out, ["the outboard shaft's own stress", "the rotor's weight"]);
    assert_eq!(light.verdict, Verdict::Holds);
    assert_doubted(&with_rotor("rotor_mass=10 t"), "beyond_the_rule");
}

#[test]
fn a_split_pin_is_a_doubt() {
    let rods = "{ throw = 1, axis = '-45 deg', firing_angle = '0 deg', position = '-10 mm' }, \
                { throw = 1, axis = '45 deg', firing_angle = '120 deg', position = '10 mm' }";
    let engine = plain_four(&["engine.firing_order=", &format!("engine.cylinders=[{rods}]")]).unwrap();
    assert_doubted(&checked(&engine, Some(1000.0)), "split_pin");
}

#[test]
fn the_least_depth_brings_q_under_the_hard_layer_to_the_rules() {
    let check = |depth: f64| {
        let surface = ["surface.treatment=induction", "surface.hardness_hv=550", &format!("surface.depth={depth} m")];
        checked(
            &example("torsion-six", &[&surface[..], &["torsion=", "throws.oil_hole_diameter=0 mm"]].concat()),
            Some(6000.0),
        )
    };
    let least = check(0.003).least_depth.unwrap();
    let [enough, shallower] = [least, least - 1e-5].map(check);
    assert!(enough.q >= 1.15 && shallower.q < 1.15, "{least}: {} and {}", enough.q, shallower.q);
    assert_eq!(enough.layer, Zone::Transition);
}

#[test]
fn no_depth_helps_where_the_hardened_surface_itself_fails() {
    let nitrided = ["surface.treatment=nitrided", "surface.hardness_hv=700", "surface.depth=0.4 mm", "torsion="];
    let check = checked(&example("torsion-six", &nitrided), Some(12e3));
    assert!(check.hardening.is_some() && check.least_depth.is_none());
}

const SEMI_BUILT: [&str; 9] = [
    "engine.stroke=700 mm",
    "engine.rod_length=1400 mm",
    "throws.journal_bore=100 mm",
    "shrink_fit.diameter=250 mm",
    "shrink_fit.length=115 mm",
    "shrink_fit.web_outer_diameter=500 mm",
    "shrink_fit.oversize=0.5 mm",
    "shrink_fit.journal_yield_strength=350 MPa",
    "shrink_fit.web_yield_strength=300 MPa",
];

#[test]
fn the_shrink_fit_meets_the_rules_formulas_in_their_own_units() {
    let engine = example("marine-seven", &SEMI_BUILT);
    let fit = |torque: f64| FitCheck::new(&engine, &engine.shrink_fit.unwrap(), torque);
    let grip = 4000.0 * 2.0 * 150e3 / (0.2 * PI * 250.0 * 115.0);
    assert_close(fit(150e3).journal_bore_max.unwrap() * 1e3, 250.0 * (1.0 - grip / (250.0 * 350.0)).sqrt(), 1e-12);
    assert_close(fit(150e3).oversize_min * 1e3, grip / 205e3 * (1.0 - 0.25 * 0.16) / (0.75 * 0.84), 1e-12);
    assert_close(fit(1e3).oversize_min * 1e3, 300.0 * 250.0 / 205e3, 1e-12);
    assert_close(fit(1e3).oversize_max * 1e3, 250.0 * (300.0 / 205e3 + 0.0008), 1e-12);
    assert_close(fit(1e3).gap, 0.110, 1e-12);
    assert_eq!(
        [1e3, 160e3, 400e3].map(|torque| fit(torque).conditions()),
        [[true; 4], [true, false, true, true], [false, false, true, true]]
    );
}

#[test]
fn a_semi_built_shaft_has_no_journal_fillets_and_fails_with_its_fit() {
    let check = |more: &[&str]| {
        Check::new(&example("marine-seven", &[&SEMI_BUILT[..], more].concat()), None, Vec::new()).unwrap()
    };
    assert!(check(&[]).acceptable && check(&[]).journal_fillet.is_none());
    assert!(!check(&["shrink_fit.oversize=0.2 mm"]).acceptable);
    let engine = example("vee-two-stroke-beam", &[&SEMI_BUILT[..], &["throws.pin_fillet_recess=30 mm"]].concat());
    assert_close(engine.effective_web_thickness(&engine.throws[0]), 0.090, 1e-12);
}

#[test]
fn a_flattering_shrink_fit_never_holds() {
    let check = |change: &str| checked(&example("marine-seven", &[&SEMI_BUILT[..], &[change]].concat()), Some(7e4));
    assert_eq!(check("shrink_fit.max_torque=150 kN m").judgement.verdict, Verdict::Holds);
    assert_doubted(&check("shrink_fit.length=200 mm"), "shrink_seat_too_long");

    let slight = check("shrink_fit.max_torque=1 N m");
    assert_doubted(&slight, "shrink_torque_too_low");
    assert!(slight.shrink_fit.unwrap().max_torque > 7e4);

    // The step from the journal's 235 mm to the seat's 250 mm needs a radius of 7.5 mm.
    assert!(check("throws.journal_fillet_radius=7.5 mm").acceptable);
    assert_eq!(check("throws.journal_fillet_radius=7.4 mm").judgement.failures, ["the shrink fit"]);
}

#[test]
fn the_tolerated_inclusion_brings_the_utilisation_to_one() {
    for strength in ["classnk", "murakami", "m53_inclusion"] {
        let steady = |size: f64| {
            let chosen = [format!("method.strength={strength}"), format!("material.inclusion_size={size} m")];
            let given = [
                "material.steel=low_alloy",
                "material.hardness_hv=280",
                "material.k_factor_limit=1.3",
                "method.criterion=findley",
            ];
            SteadyState::new(&example("torsion-six", &[&given[..], &[&chosen[0], &chosen[1]]].concat())).unwrap()
        };
        let start = steady(1e-4);
        let envelopes = start.at(190.0).envelopes(&start.at(190.0).loads().0);
        let size = Inclusion::tolerated(&start.model, &envelopes.iter().collect::<Vec<_>>()).unwrap().size.unwrap();
        assert_close(steady(size).point(190.0).utilisation, 1.0, 1e-9);
    }
}
