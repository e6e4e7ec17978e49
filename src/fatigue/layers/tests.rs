//! The expected figures are calculated separately from appendix V's formulas, for the example six: D = 74,
//! D_G = 90, S = 13.5, W = 26, B = 120, R_H = 4.5 and D_o = 6 mm, and σ_B = 950 MPa.

use super::*;
use crate::Choice;
use crate::engine::Criterion;
use crate::fatigue::{Assessment, Damage};
use crate::input::engine_file::{EngineFile, Pressure};
use crate::testing::*;

/// σ_DW of the core.
const IN_FILLET: f64 = 359.55;
const AT_HOLE: f64 = 352.01;

const INDUCTION: [&str; 3] = ["surface.treatment=induction", "surface.depth=3 mm", "surface.hardness_hv=550"];
const NITRIDED: [&str; 3] = ["surface.treatment=nitrided", "surface.depth=0.4 mm", "surface.hardness_hv=700"];
const ROLLED: [&str; 2] = ["surface.treatment=rolled", "material.bending_fatigue_limit=575.28 MPa"];
const EVERYWHERE: &str = "surface.places=['pin_fillet', 'journal_fillet', 'oil_hole']";

fn six(treatment: &[&str], more: &[&str]) -> Engine {
    example("torsion-six", &[treatment, more].concat())
}

fn site(place: Place) -> Site {
    Site { throw: 0, place, seat: 0 }
}

fn assessment(place: Place, treatment: &[&str], more: &[&str]) -> Assessment {
    Assessment::at(&six(treatment, more), site(place)).unwrap()
}

/// Of stresses in phase at the surface, in MPa.
fn judge(assessment: &Assessment, sigma_a: f64, tau_a: f64) -> (Zone, f64) {
    let envelope = assessment.envelope([MPA, -MPA].map(|sign| [sign * sigma_a, sign * tau_a]));
    (assessment.worst_layer(&envelope).zone, assessment.utilisation(&envelope))
}

#[track_caller]
fn assert_layers(assessment: &Assessment, expected: &[(Zone, f64)]) {
    assert_eq!(assessment.layers().count(), expected.len());
    for (layer, &(zone, strength)) in assessment.layers().zip(expected) {
        assert_eq!(layer.zone, zone);
        assert_near(layer.strength.sigma_w / MPA, strength, 0.006);
    }
}

#[test]
fn the_factors_fall_with_depth_as_the_appendix_has_them() {
    let decays = [Place::PinRear, Place::OilHole].map(|place| Decay::new(&six(&[], &[]), site(place)).unwrap());
    for (millimetres, expected) in [
        (0.0, [2.2250, 1.8693, 2.7507, 3.7107]),
        (0.48, [1.7368, 1.7396, 2.2713, 3.3099]),
        (1.0, [1.4458, 1.6248, 1.8988, 2.9423]),
        (3.0, [0.7945, 1.2871, 1.2369, 1.9972]),
    ] {
        let found = decays.map(|decay| decay.factors(millimetres / 1e3));
        found.as_flattened().iter().zip(expected).for_each(|(&found, expected)| assert_near(found, expected, 5e-5));
    }
}

#[test]
fn an_induction_hardened_fillet_is_judged_at_its_surface_and_under_its_layer() {
    let deep = assessment(Place::PinRear, &INDUCTION, &[]);
    assert_layers(&deep, &[(Zone::Surface, 475.0), (Zone::Transition, 0.8 * IN_FILLET)]);
    assert_eq!(judge(&deep, 465.0, 0.0), (Zone::Surface, 1.0));
    // Torsion falls more slowly, and σ_add not at all.
    let (zone, utilisation) = judge(&deep, 0.0, 200.0);
    assert_eq!(zone, Zone::Transition);
    assert_close(utilisation, 10_f64.hypot(3_f64.sqrt() * 200.0 * 1.2871 / 1.8693) / (0.8 * IN_FILLET), 1e-4);
    assert_layers(&assessment(Place::OilHole, &INDUCTION, &[]), &[(Zone::Surface, AT_HOLE)]);
}

#[test]
fn a_hardened_hole_is_weakest_where_the_layer_ends_in_its_bore() {
    let roundings: [&[&str]; 3] = [&[], &["surface.hole_rounding=4 mm"], &["surface.hole_rounding=2 mm"]];
    for (rounding, share) in roundings.into_iter().zip([1.0, 1.0, 1.0 - 6.0 / 74.0]) {
        let hole = assessment(Place::OilHole, &INDUCTION, &[rounding, &[EVERYWHERE]].concat());
        let (zone, utilisation) = judge(&hole, 0.0, 200.0);
        assert_eq!(zone, Zone::End);
        assert_close(utilisation, share * 200.0 / (0.8 * AT_HOLE), 1e-4);
    }
}

#[test]
fn a_fillet_beside_the_layers_end_loses_20_12_6_or_0_percent() {
    for (distance, share) in [(0, 0.8), (3, 0.8), (5, 0.88), (11, 0.94), (12, 1.0)] {
        let end = ["surface.places=[]", "surface.depth_max=4 mm", &format!("surface.end_distance={distance} mm")];
        assert_close(
            judge(&assessment(Place::PinRear, &INDUCTION, &end), 90.0, 0.0).1,
            100.0 / (share * IN_FILLET),
            1e-4,
        );
    }
}

#[test]
fn nitriding_is_judged_at_450_mpa_and_with_the_whole_core_at_1_2_times_its_depth() {
    let fillet = assessment(Place::PinRear, &NITRIDED, &[]);
    assert_layers(&fillet, &[(Zone::Surface, 450.0), (Zone::Transition, IN_FILLET)]);
    let hole = assessment(Place::OilHole, &NITRIDED, &[EVERYWHERE]);
    assert_close(judge(&hole, 0.0, 300.0).1, 300.0 * 3.3099 / 3.7107 / AT_HOLE, 1e-4);
}

#[test]
fn a_rolled_fillet_has_its_tested_ellipse_and_lends_it_to_no_other_place() {
    let both = ["material.torsion_fatigue_limit=250 MPa", "method.strength=tested"];
    let ellipse = (300.0_f64 / 575.28).hypot(100.0 / 250.0);
    assert_close(judge(&assessment(Place::PinRear, &ROLLED, &both), 290.0, 100.0).1, ellipse, 1e-12);
    assert_layers(&assessment(Place::OilHole, &ROLLED, &both), &[(Zone::Surface, AT_HOLE)]);
    // A gain of 60 % in bending earns 40 % in torsion.
    let torsion = assessment(Place::PinRear, &ROLLED, &[]).strength.tau_w;
    assert_close(torsion / MPA, 1.4 * IN_FILLET / 3_f64.sqrt(), 1e-4);
}

#[test]
fn by_every_criterion_a_layer_is_judged_and_damaged_as_a_surface_with_its_stresses_would_be() {
    let history: Vec<[f64; 2]> = (0..200)
        .map(|step| 0.3 * f64::from(step))
        .map(|t| [(80.0 + 150.0 * t.sin()) * MPA, 300.0 * MPA * t.cos()])
        .collect();
    for &criterion in Criterion::ALL {
        let engine = six(&INDUCTION, &["surface.depth=1 mm", &format!("method.criterion={}", criterion.name())]);
        let results = |assessment: Assessment, history: &[[f64; 2]]| {
            let assessments = [assessment];
            let mut damage = Damage::new(&engine.material, &assessments);
            damage.start(&assessments, &history[..1]);
            history[1..].iter().for_each(|&stress| damage.add(&assessments, &[stress]));
            let [assessment] = &assessments;
            [assessment.utilisation(&assessment.envelope(history.iter().copied())), damage.total(0, assessment)]
        };
        let hardened = Assessment::at(&engine, site(Place::PinRear)).unwrap();
        let bare = Assessment::new(criterion, hardened.others[0].strength, false, false);
        let under: Vec<_> =
            history.iter().map(|[sigma, tau]| [sigma * 1.4458 / 2.2250, tau * 1.6248 / 1.8693]).collect();
        for (found, expected) in results(hardened, &history).into_iter().zip(results(bare, &under)) {
            assert_close(found, expected, 1e-3);
        }
    }
}

#[test]
fn a_treatment_that_cannot_be_judged_is_refused_at_its_key() {
    let cases: [(&[&str], &str, &str); 7] = [
        (&INDUCTION, "surface.depth=", "surface.depth"),
        (&INDUCTION, "surface.hardness_hv=", "surface.hardness_hv"),
        (&INDUCTION, "surface.depth=13 mm", "surface.depth"),
        (&NITRIDED, "surface.hardness_hv=590", "surface.hardness_hv"),
        (&ROLLED, "material.bending_fatigue_limit=", "material.bending_fatigue_limit"),
        (&ROLLED, "material.torsion_fatigue_limit=600 MPa", "material.torsion_fatigue_limit"),
        (&["surface.treatment=induction", "surface.places=[]"], "surface.end_distance=2 mm", "surface.depth_max"),
    ];
    for (treatment, change, key) in cases {
        assert_eq!(Assessment::at(&six(treatment, &[change]), site(Place::PinRear)).unwrap_err().key, key);
    }
    let tested = six(&NITRIDED, &["method.strength=tested", ROLLED[1], "material.torsion_fatigue_limit=300 MPa"]);
    assert_eq!(Assessment::at(&tested, site(Place::PinRear)).unwrap_err().key, "method.strength");

    for (change, words) in
        [(EVERYWHERE, "not rolled"), ("surface.places=[]", "nothing"), ("surface.places=['pin']", "pin_fillet")]
    {
        let read =
            EngineFile::open(&in_repository("examples/torsion-six.toml"), &[ROLLED[0], change], &Pressure::NotNeeded);
        assert!(read.err().unwrap().to_string().contains(words), "{change}");
    }
}

#[test]
fn a_whole_description_has_no_warning_and_each_gap_in_one_has_its_own() {
    let warnings = |treatment: &[&str], more: &[&str]| crate::fatigue::check_material(&six(treatment, more));
    for whole in
        [warnings(&INDUCTION, &[EVERYWHERE]), warnings(&NITRIDED, &[]), warnings(&ROLLED, &["method.strength=tested"])]
    {
        assert_eq!(whole, []);
    }
    for (found, code) in [
        (warnings(&INDUCTION, &[]), "oil_hole_not_hardened"),
        (warnings(&INDUCTION, &["surface.places=['oil_hole']"]), "layer_end_missing"),
        (warnings(&INDUCTION, &[EVERYWHERE, "material.tensile_strength=550 MPa"]), "core_too_weak"),
        (warnings(&NITRIDED, &["surface.depth=4 mm"]), "surface_too_strong"),
        (warnings(&NITRIDED, &[EVERYWHERE, "throws.oil_hole_diameter=0 mm"]), "oil_hole_missing"),
        (warnings(&ROLLED, &["surface.depth=2 mm"]), "key_unused"),
    ] {
        assert_eq!(codes(&found), [code]);
    }
}
