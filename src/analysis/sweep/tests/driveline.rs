//! The parts' limits, and what exceeding them means. `tests/python/test_drivelines.py` has their loads.

use super::*;
use crate::engine::{LineShaft, ShaftFeature, Steel, Torsion};

fn shaft(diameter: f64, feature: ShaftFeature) -> LineShaft {
    let (tensile_strength, steel) = (600e6, Steel::Carbon);
    LineShaft { station: 0, name: None, diameter, bore: 0.0, tensile_strength, steel, feature, shape_factor: None }
}

/// By hand from the rule's formulas: τ_C and τ_T at half the rated speed, and τ_C at all of it.
#[test]
fn m68_gives_its_limits_and_its_barred_range() {
    let rows = [
        (shaft(0.4, ShaftFeature::Flange), [66.56, 113.16, 36.74]),
        (shaft(0.5, ShaftFeature::Propeller), [35.90, 82.29, 19.82]),
    ];
    for (shaft, expected) in rows {
        let (continuous, passing) = (m68::continuous(&shaft), m68::passing(&shaft));
        for ((stress, lambda), expected) in
            [(continuous, 0.5), (passing, 0.5), (continuous, 1.0)].into_iter().zip(expected)
        {
            assert_near(stress * m68::speed_factor(lambda) / 1e6, expected, 0.005);
        }
    }
    let [from, to] = m68::barred_about(50.0, 100.0);
    assert_near(from, 45.71, 0.005);
    assert_near(to, 54.69, 0.005);
}

#[test]
fn m68_credits_a_strong_steel_only_in_a_dry_alloy_shaft() {
    let gain = |feature, steel| {
        let plain = shaft(0.4, feature);
        m68::continuous(&LineShaft { tensile_strength: 1000e6, steel, ..plain.clone() }) / m68::continuous(&plain)
    };
    assert_close(gain(ShaftFeature::Flange, Steel::LowAlloy), 960.0 / 760.0, 1e-12);
    assert_eq!([gain(ShaftFeature::Flange, Steel::Carbon), gain(ShaftFeature::Propeller, Steel::LowAlloy)], [1.0; 2]);
}

fn edited(name: &str, edit: impl FnOnce(&mut Torsion)) -> Engine {
    let mut engine = example(name, &[]);
    edit(engine.torsion.as_mut().unwrap());
    engine
}

fn judged(engine: &Engine, rpm: [f64; 2]) -> Judgement {
    let mut findings = Findings::new(engine, Default::default(), Vec::new());
    judge_driveline(engine, Some(rpm.map(|rpm| rpm * RPM)), &mut findings);
    findings.judge()
}

#[track_caller]
fn assert_fails(judgement: &Judgement, words: [&str; 2]) {
    let has_all = |failure: &String| words.iter().all(|words| failure.contains(words));
    assert!(judgement.failures.iter().any(has_all), "{:?}", judgement.failures);
}

/// About the ship's main critical speed.
const CRITICAL: [f64; 2] = [70.0, 100.0];

#[test]
fn a_shaft_may_exceed_its_continuous_limit_only_in_a_barred_range() {
    assert_eq!(judged(&example("ship", &[]), CRITICAL).verdict, Verdict::Holds);
    let unbarred = judged(&edited("ship", |torsion| torsion.barred_ranges.clear()), CRITICAL);
    assert_fails(&unbarred, ["the stress of the intermediate shaft", " rpm"]);
    assert!(unbarred.notes().any(|note| note.code == "barred_range_possible"));
    assert_fails(&judged(&example("ship", &[]), [85.0; 2]), ["intermediate shaft", "at 85.0 rpm"]);
}

#[test]
fn no_range_is_barred_near_the_rated_speed_or_above_the_limit_for_passing() {
    let mut slow = example("ship", &["torsion.rated_speed=105 rpm"]);
    slow.torsion.as_mut().unwrap().propellers[0].power = 1200e3;
    assert_fails(&judged(&slow, CRITICAL), ["propeller shaft", "too near the rated speed"]);
    let thin = edited("ship", |torsion| torsion.shafts[0].diameter = 0.25);
    assert_fails(&judged(&thin, CRITICAL), ["intermediate shaft", "above its transient limit"]);
}

#[test]
fn an_engine_without_a_rated_speed_cannot_bar_the_speed_that_it_runs_at() {
    let engine = edited("generating-set-beam", |torsion| {
        (torsion.dampers[0].heat, torsion.barred_ranges) = (1.0, vec![[1400.0 * RPM, 1600.0 * RPM]]);
    });
    assert_fails(&judged(&engine, [1490.0, 1510.0]), ["the damper", "too near the rated speed"]);
}

#[test]
fn a_barred_range_that_is_narrower_than_m68s_or_has_a_keyway_is_doubted() {
    let doubt = |edit: fn(&mut Torsion)| {
        let judgement = judged(&edited("ship", edit), CRITICAL);
        assert_eq!(judgement.verdict, Verdict::Incomplete, "{:?}", judgement.failures);
        judgement.doubts[0].code
    };
    assert_eq!(doubt(|torsion| torsion.barred_ranges[0][1] = 90.7 * RPM), "barred_range_too_narrow");
    let keyed = |torsion: &mut Torsion| {
        (torsion.shafts[0].feature, torsion.shafts[0].shape_factor) = (ShaftFeature::Keyway, Some(1.0));
    };
    assert_eq!(doubt(keyed), "keyway_with_barred_range");
}

#[test]
fn each_limit_of_a_generating_set_fails_its_own_part() {
    type Edit = fn(&mut Torsion);
    let rows: [(Edit, _); 7] = [
        (|torsion| torsion.dampers[0].heat = 1.0, ["the heat", "the damper at ring"]),
        (|torsion| torsion.couplings[0].heat = Some(0.1), ["the heat", "the coupling at flywheel"]),
        (|torsion| torsion.couplings[0].vibratory_torque = 1.0, ["the vibratory torque", "the coupling"]),
        (|torsion| torsion.couplings[0].nominal_torque = Some(1e3), ["the mean torque", "the coupling"]),
        (|torsion| torsion.couplings[0].max_torque = 1e3, ["the peak torque", "the coupling"]),
        (|torsion| torsion.generators[0].swing = Some(1e-5), ["the angular amplitude", "the generator at rotor"]),
        (|torsion| torsion.generators[0].torques = Some([1.0, 1e4]), ["the vibratory torque", "the generator"]),
    ];
    assert_eq!(judged(&example("generating-set-beam", &[]), [1500.0; 2]).verdict, Verdict::Holds);
    for (edit, words) in rows {
        let judgement = judged(&edited("generating-set-beam", edit), [1500.0; 2]);
        assert_fails(&judgement, words);
        assert_eq!(judgement.failures.len(), 1);
    }
}

/// With all firing, the coupling carries a tenth of what a misfire gives it.
#[test]
fn a_misfire_fails_a_part_that_it_leaves_no_speed_to_run_at() {
    let engine = edited("generating-set-beam", |torsion| torsion.couplings[0].vibratory_torque = 200.0);
    assert_fails(&judged(&engine, [1425.0, 1575.0]), ["the coupling", "misfiring, at the rated speed"]);
}

#[test]
fn a_load_without_a_limit_is_named_as_left_out() {
    let engine =
        edited("generating-set-beam", |torsion| (torsion.generators[0].swing, torsion.dampers) = (None, Vec::new()));
    let left_out = judged(&engine, [1500.0; 2]).left_out;
    for name in ["the angular amplitude of the generator at rotor", "the link from ring to hub"] {
        assert!(left_out.iter().any(|found| found == name), "{left_out:?}");
    }
    assert_eq!(judged(&example("torsion-six", &[]), [1500.0; 2]).left_out, [""; 0]);
}

/// The third order meets the coupling's mode of 10.91 Hz at 218 rpm.
#[test]
fn gears_hammer_at_their_couplings_resonance_and_not_far_above_it() {
    let engine = cases::file("gear-ratio", &[]);
    assert_fails(&judged(&engine, [218.0; 2]), ["the hammering", "the gears from flywheel to gear"]);
    assert_eq!(judged(&engine, [1800.0; 2]).failures, [""; 0]);
}

#[test]
fn a_propeller_that_takes_more_than_the_engine_gives_is_doubted() {
    let judgement = judged(&edited("ship", |torsion| torsion.propellers[0].power *= 2.0), [170.0; 2]);
    assert_eq!(codes(&judgement.doubts), ["propeller_power_too_high"]);
}
