use super::sr55::{Family, Fillet};
use super::{Factors, m53, studs, throw_warnings};
use crate::Choice;
use crate::engine::Factor;
use crate::simulation::{Inputs, Interface, Model};
use crate::testing::*;

fn factors(changes: &[&str]) -> Factors {
    Factors::new(&example("truck-six", changes), 0).unwrap()
}

#[test]
fn a_ratio_out_of_range_is_named_with_its_value_and_range() {
    assert!(factors(&[]).warnings.is_empty());
    let warnings = throw_warnings(&[factors(&[]), factors(&["throws.pin_fillet_radius=2 mm"])]);
    assert_eq!(warnings.len(), 1);
    assert_eq!(warnings[0].text, "Throw 2: r (pin fillet radius / D) is 0.0250, outside M53's range of 0.03 to 0.13.");
}

#[test]
fn overlap_is_held_at_minus_a_half_and_that_is_said() {
    let [at, beyond] = ["engine.stroke=250 mm", "engine.stroke=400 mm"].map(|stroke| factors(&[stroke]));
    Factor::ALL.iter().for_each(|&factor| assert_close(beyond[factor], at[factor], 1e-12));
    assert!(beyond.warnings[0].code == "overlap_limited" && !beyond.extrapolated);
}

#[test]
fn a_recess_raises_the_bending_factors_by_f_rec() {
    let (plain, recessed) =
        (factors(&[]), factors(&["throws.pin_fillet_recess=2 mm", "throws.journal_fillet_recess=2 mm"]));
    for factor in [Factor::AlphaB, Factor::BetaB, Factor::BetaQ] {
        assert_close(recessed[factor] / plain[factor], 1.0 + 0.05 * (1.8 + 3.2 * 0.1875), 1e-12);
    }
    assert_eq!(recessed[Factor::AlphaT], plain[Factor::AlphaT]);
}

#[test]
fn the_longer_torsion_coefficient_lowers_alpha_t_by_two_percent() {
    let engine = example("truck-six", &["throws.web_width=120 mm"]);
    let r = m53::Ratios::new(&engine, &engine.throws[0]);
    let reprinted = 0.8
        * r.r_pin.powf(-0.322 + 0.1015 * (1.0 - r.s))
        * (7.8955 - 10.654 * 1.5 + 5.3482 * 2.25 - 0.85 * 3.375)
        * r.w.powf(-0.145);
    assert_near(r.factors()[Factor::AlphaT as usize] / reprinted, 0.98, 0.003);
}

#[test]
fn a_formula_that_breaks_down_is_refused() {
    let fault = Factors::new(&example("truck-six", &["throws.web_width=320 mm"]), 0).unwrap_err();
    assert!(fault.cause.contains("alpha_T breaks down"), "{fault}");
}

#[test]
fn sr55_is_converted_to_the_m53_base_and_takes_the_rest_from_m53() {
    let engine = example("vee-two-stroke-beam", &["method.concentration=sr55_vee"]);
    let (sr55, m53) =
        (Factors::new(&engine, 0).unwrap(), Factors::new(&example("vee-two-stroke-beam", &[]), 0).unwrap());
    // Eq. 2.8 for the report's model 20, calculated separately.
    let alpha = 6.6 * 1.0 * 0.989_285_7 * 1.0 * 0.965_515 * 0.997_551;
    assert_close(Fillet::both(Family::Vee, &engine, &engine.throws[0])[0].factor(), alpha, 1e-4);
    assert_close(
        sr55[Factor::BetaB],
        alpha * (0.42 * 0.01 / 6.0) / (std::f64::consts::PI * 0.28_f64.powi(3) / 32.0),
        1e-4,
    );
    assert_eq!((sr55[Factor::BetaQ], sr55[Factor::AlphaT]), (m53[Factor::BetaQ], m53[Factor::AlphaT]));
}

#[test]
fn an_undercut_raises_sr55s_factor_and_is_out_of_range_in_line() {
    for (method, warned) in [("method.concentration=sr55_vee", false), ("method.concentration=sr55_inline", true)] {
        let (plain, undercut) = (factors(&[method]), factors(&[method, "throws.pin_fillet_recess=2.5 mm"]));
        assert_close(undercut[Factor::AlphaB] / plain[Factor::AlphaB], 1.114, 1e-12);
        assert_eq!(undercut.warnings.iter().any(|warning| warning.text.starts_with("delta")), warned);
    }
}

#[test]
fn a_shaped_hole_takes_the_torsion_factor_of_the_circle_around_it() {
    let ellipse = factors(&["throws.oil_hole_shape=ellipse", "throws.oil_hole_length=12 mm"]);
    assert_eq!(ellipse[Factor::GammaT], factors(&["throws.oil_hole_diameter=12 mm"])[Factor::GammaT]);
    assert!(ellipse[Factor::GammaB] < factors(&["method.hole=ono"])[Factor::GammaB]);
    assert!(ellipse.warnings[0].code == "hole_torsion_factor");
}

#[test]
fn the_users_own_factors_replace_the_formulas_and_their_ranges() {
    let own = factors(&[
        "throws.pin_fillet_radius=1 mm",
        "throws.alpha_B=2",
        "throws.alpha_T=3",
        "throws.beta_B=4",
        "throws.beta_Q=5",
        "throws.beta_T=6",
    ]);
    assert_eq!(Factor::ALL[..5].iter().map(|&factor| own[factor]).collect::<Vec<_>>(), [2.0, 3.0, 4.0, 5.0, 6.0]);
    assert!(own.warnings.is_empty());
}

#[test]
fn an_own_factor_that_is_too_good_or_has_no_hole_is_doubted() {
    for name in Factor::NAMES {
        let warnings = factors(&[&format!("throws.{name}=0.5")]).warnings;
        assert!(warnings.len() == 1 && warnings[0].kind.is_some() && warnings[0].text.contains(name), "{name}");
    }
    assert!(factors(&["throws.alpha_T=1.4"]).warnings[0].code == "factor_below_formula");
    assert!(factors(&["throws.alpha_T=1.9", "throws.beta_Q=1.4"]).warnings.is_empty());
    assert!(factors(&["throws.gamma_T=4", "throws.oil_hole_diameter=0 mm"]).warnings[0].code == "oil_hole_missing");
}

#[test]
fn ke_applies_only_to_a_two_stroke_standing_alone() {
    let per_moment = |structure: &str, inputs| {
        let engine = example("vee-two-stroke-beam", &[&format!("method.structure={structure}")]);
        Model::new(engine, Interface::new(inputs, false)).unwrap().shaft.locations[0].bending[0]
    };
    let beam = per_moment("continuous_beam", Inputs::Forces);
    assert_close(per_moment("single_throw", Inputs::Forces), 0.8 * beam, 1e-12);
    assert_eq!(per_moment("single_throw", Inputs::Sections), beam);
}

#[test]
fn only_force_toward_the_cap_loads_the_studs_and_too_much_opens_the_joint() {
    let [above, below] =
        ["studs.cap=above", "studs.cap=below"].map(|cap| example("marine-seven", &[cap]).studs.unwrap());
    assert_eq!(studs::stress(&above, -1e5), above.preload_stress);
    assert_eq!(studs::stress(&below, -1e5), studs::stress(&above, 1e5));
    let opening = above.preload_stress * std::f64::consts::PI * 0.027 * 0.027 / (1.0 - 0.667);
    assert_eq!(
        [0.99, 1.01].map(|share| studs::joint_opens(&above, studs::stress(&above, share * opening))),
        [false, true]
    );
}
