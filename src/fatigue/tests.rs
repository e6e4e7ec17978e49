use std::f64::consts::TAU;

use proptest::prelude::*;

use super::batch::Counter;
use super::fan::{COUNT, Fan};
use super::rainflow::DEPTH;
use super::*;
use crate::Choice;
use crate::engine::{Criterion, Fault};
use crate::testing::*;

const MPA: f64 = 1e6;
const FILLET: Notch = Notch { diameter: 0.31, radius: 0.018, is_hole: false };

fn strength(changes: &[&str]) -> Result<Strength, Fault> {
    let engine = example("truck-six", changes);
    Strength::new(&engine.material, &engine.method, FILLET)
}

/// Of a steel with σ_w = 300 MPa, τ_w = 200 MPa and σ_B = 850 MPa.
fn tested(criterion: Criterion, is_hole: bool) -> Assessment {
    let choice = format!("method.criterion={}", criterion.name());
    let limits = [
        "method.strength=tested",
        "material.bending_fatigue_limit=300 MPa",
        "material.torsion_fatigue_limit=200 MPa",
        &choice,
    ];
    Assessment::new(criterion, strength(&limits).unwrap(), is_hole, false)
}

/// For stresses in phase, in MPa.
fn utilisation(assessment: &Assessment, sigma_a: f64, tau_a: f64, sigma_m: f64) -> f64 {
    assessment.utilisation(
        &assessment.envelope([1.0, -1.0].map(|sign| [(sigma_m + sign * sigma_a) * MPA, sign * tau_a * MPA])),
    )
}

#[test]
fn m53s_strength_meets_the_worked_example() {
    assert_near(FILLET.m53_strength(941e6, 1.05) / MPA, 283.75, 0.005);
    let hole = |radius| Notch { radius, is_hole: true, ..FILLET };
    assert_eq!(hole(0.001).m53_strength(941e6, 1.05), hole(0.002).m53_strength(941e6, 1.0));
    assert_close(hole(0.018).m53_strength(941e6, 0.93) / MPA, 283.75 * 0.93 / 1.05, 1e-4);
}

#[test]
fn each_strength_method_meets_its_formula() {
    let m53 = 283.75 / 1.05;
    // 64 and 729 have the sixth roots 2 and 3; 100 and 400 have 2.15443 and 2.71442.
    let cases = [
        ("classnk", "low_alloy", 64, 360.0, 720.0 / 2.71442),
        ("classnk", "low_alloy", 10, 720.0 / 1.91938, 720.0 / 2.71442),
        ("classnk", "carbon", 64, 550.0 / 2.15443, 550.0 / 2.71442),
        ("classnk", "carbon", 729, 550.0 / 3.0, 550.0 / 3.0),
        ("murakami", "carbon", 64, 286.0, 286.0 / 1.73205),
        ("m53_inclusion", "carbon", 729, m53 * 2.96 / 3.0, m53 * 2.96 / 3.0 / 1.73205),
        ("m53_inclusion", "carbon", 64, m53 * 1.15, m53 * 1.15 / 1.73205),
        ("m53_inclusion", "carbon", 501, m53 * 1.0503, m53 * 1.0503 / 1.73205),
    ];
    for (method, steel, size, sigma_w, tau_w) in cases {
        let chosen = [
            format!("method.strength={method}"),
            format!("material.steel={steel}"),
            format!("material.inclusion_size={size} µm"),
        ];
        let given = ["material.hardness_hv=280", "material.k_factor_limit=1.15", "material.tensile_strength=941 MPa"];
        let found = strength(&[chosen.each_ref().map(String::as_str), given].concat()).unwrap();
        assert_close(found.sigma_w / MPA, sigma_w, 1e-4);
        assert_close(found.tau_w / MPA, tau_w, 1e-4);
    }
}

#[test]
fn a_method_that_lacks_a_value_is_refused_with_its_key() {
    let size = "material.inclusion_size=100 µm";
    let cases: [(&[&str], &str); 7] = [
        (&["method.strength=murakami", size], "hardness_hv"),
        (&["method.strength=murakami", "material.hardness_hv=280"], "inclusion_size"),
        (&["method.strength=classnk", size], "steel"),
        (&["method.strength=m53_inclusion", size], "k_factor_limit"),
        (&["method.strength=tested"], "bending_fatigue_limit"),
        (&["method.strength=tested", "material.bending_fatigue_limit=300 MPa"], "torsion_fatigue_limit"),
        (&["method.mean_stress=stress_ratio"], "steel"),
    ];
    for (changes, key) in cases {
        assert_eq!(strength(changes).unwrap_err().key, format!("material.{key}"));
    }
}

#[test]
fn every_criterion_gives_one_at_the_bending_limit() {
    for &criterion in Criterion::ALL {
        let added = if criterion == Criterion::M53 { 10.0 } else { 0.0 };
        assert_near(utilisation(&tested(criterion, false), 300.0 - added, 0.0, 0.0), 1.0, 1e-14);
        assert_near(utilisation(&tested(criterion, true), 300.0, 0.0, 0.0), 1.0, 1e-14);
    }
}

#[test]
fn criteria_that_use_the_torsion_limit_give_one_there() {
    for criterion in [Criterion::Gough, Criterion::Findley, Criterion::NishiharaKawamoto] {
        assert_near(utilisation(&tested(criterion, false), 0.0, 200.0, 0.0), 1.0, 1e-14);
    }
}

#[test]
fn a_tensile_mean_follows_goodman_and_a_compressive_one_earns_nothing() {
    let gough = tested(Criterion::Gough, false);
    assert_near(utilisation(&gough, 150.0, 0.0, 425.0), 1.0, 1e-14);
    assert_near(utilisation(&gough, 300.0, 0.0, -425.0), 1.0, 1e-14);
    assert_near(utilisation(&gough, 0.0, 200.0, 425.0), 1.0, 1e-14);
    assert_near(utilisation(&tested(Criterion::M53, false), 290.0, 0.0, 425.0), 1.0, 1e-14);
    assert!((10.0..1e6).contains(&utilisation(&gough, 100.0, 0.0, 900.0)));
}

#[test]
fn the_stress_ratio_rule_meets_classnks_pulsating_limits() {
    for (steel, a, b) in [("material.steel=carbon", 500.0, 0.32), ("material.steel=low_alloy", 680.0, 0.30)] {
        let changes = [
            "method.strength=classnk",
            "method.criterion=gough",
            "method.mean_stress=stress_ratio",
            "material.inclusion_size=729 µm",
            steel,
        ];
        let limit = a / 3.0 * 0.5_f64.powf(b) * MPA;
        assert_close(strength(&changes).unwrap().limit_at(limit), limit, 1e-12);
    }
}

/// (range, count), smallest range first, with the signal fed in two pieces.
fn counted(signal: &[f64], cut: usize) -> Vec<(f64, f64)> {
    let (mut counter, mut cycles) = (Counter::default(), Vec::new());
    let mut keep = |from: f64, to: f64, count| cycles.push(((to - from).abs(), count));
    counter.feed(&signal[..cut], &mut keep);
    counter.feed(&signal[cut..], &mut keep);
    counter.finish(&mut keep);
    cycles.sort_by(|a, b| a.0.total_cmp(&b.0));
    let merged =
        cycles.chunk_by(|a, b| b.0 - a.0 < 1e-9).map(|same| (same[0].0, same.iter().map(|cycle| cycle.1).sum()));
    merged.filter(|&(_, count)| count != 0.0).collect()
}

#[test]
fn rainflow_counts_the_signals_that_have_fooled_other_counters_wherever_they_are_cut() {
    let cosine: Vec<f64> = (0..=80).map(|index| (TAU * f64::from(index) / 40.0).cos()).collect();
    let shrinking: Vec<f64> =
        (1..=5 * DEPTH).rev().map(|size| size as f64 * if size % 2 == 0 { 1.0 } else { -1.0 }).collect();
    let growing: Vec<f64> = shrinking.iter().rev().copied().collect();
    let halves: Vec<_> = (1..5 * DEPTH).map(|size| ((2 * size + 1) as f64, 0.5)).collect();
    let cases = [
        (
            vec![-2.0, 1.0, -3.0, 5.0, -1.0, 3.0, -4.0, 4.0, -2.0],
            vec![(3.0, 0.5), (4.0, 1.5), (6.0, 0.5), (8.0, 1.0), (9.0, 0.5)],
        ),
        (cosine, vec![(2.0, 2.0)]),
        (vec![0.0, 100.0, 0.0, 100.0], vec![(100.0, 1.5)]),
        (vec![0.0, 0.0, 2.0, 2.0, 5.0, 5.0, 5.0, 1.0, 1.0, 3.0, 3.0, 0.0, 0.0], vec![(2.0, 1.0), (5.0, 1.0)]),
        (vec![1.0, 2.0, 3.0, 7.0], vec![(6.0, 0.5)]),
        (vec![4.0], vec![]),
        (vec![4.0; 3], vec![]),
        (vec![], vec![]),
        (shrinking, halves.clone()),
        (growing, halves),
    ];
    for (signal, expected) in cases {
        (0..=signal.len()).for_each(|cut| assert_eq!(counted(&signal, cut), expected, "{signal:?} cut at {cut}"));
    }
}

/// The damage of a history of [σ, τ] in MPa.
fn damage(assessment: &Assessment, changes: &[&str], history: &[[f64; 2]]) -> f64 {
    let (material, assessments) = (example("truck-six", changes).material, std::slice::from_ref(assessment));
    let mut counter = Damage::new(&material, assessments);
    counter.start(assessments, &[history[0].map(|stress| stress * MPA)]);
    history[1..].iter().for_each(|stress| counter.add(assessments, &[stress.map(|stress| stress * MPA)]));
    counter.total(0, assessment)
}

#[test]
fn damage_follows_the_sn_line_on_both_sides_of_the_knee() {
    let cycles =
        |low: f64, high: f64| (0..=20).map(|index| [if index % 2 == 0 { low } else { high }, 0.0]).collect::<Vec<_>>();
    let (m53, gough) = (tested(Criterion::M53, false), tested(Criterion::Gough, false));
    for (slope, k) in [("material.sn_slope=5", 5.0), ("material.sn_slope=7", 7.0), ("material.sn_slope=4.5", 4.5)] {
        assert_close(damage(&m53, &[slope], &cycles(-600.0, 600.0)), 1e-5 * 2_f64.powf(k), 1e-12);
        assert_close(damage(&m53, &[slope], &cycles(275.0, 575.0)), 1e-5 * 0.5_f64.powf(2.0 * k - 1.0), 1e-12);
        assert_close(damage(&gough, &[slope], &cycles(275.0, 575.0)), 1e-5, 1e-12);
    }
}

#[test]
fn by_every_criterion_torsion_does_the_damage_that_its_utilisation_says() {
    let history = [[0.0, 600.0], [0.0, -600.0], [0.0, 600.0]];
    for &criterion in Criterion::ALL {
        let assessment = Assessment { added_stress: 0.0, ..tested(criterion, false) };
        let expected = 1e-6 * utilisation(&assessment, 0.0, 600.0, 0.0).powi(5);
        assert_close(damage(&assessment, &[], &history), expected, 5e-3);
    }
    assert_close(damage(&tested(Criterion::Gough, false), &[], &history), 1e-6 * (600.0_f64 / 200.0).powi(5), 1e-12);
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn utilisation_puts_the_stresses_on_the_criterions_curve(sigma in 1.0..500.0, tau in 1.0..500.0) {
        let on_curve = |criterion| utilisation(&tested(criterion, false), sigma, tau, 0.0).recip();
        let (s, t) = (sigma / 300.0, tau / 200.0);
        let k = on_curve(Criterion::Findley);
        assert_near((k * s).powf(1.5) + (k * t).powi(2), 1.0, 1e-12);
        let k = on_curve(Criterion::NishiharaKawamoto);
        assert_near(0.625 * (k * s).powi(2) + 0.375 * k * s + (k * t).powi(2), 1.0, 1e-12);
        assert_close(on_curve(Criterion::MaxPrincipal) * (sigma / 2.0 + (sigma / 2.0).hypot(tau)), 300.0, 1e-3);
        // The most of γ + ε_n over all planes, in closed form.
        let strain = |sigma: f64, tau: f64| 0.35 * sigma + 5_f64.sqrt() * 1.3 * (sigma / 2.0).hypot(tau);
        assert_close(on_curve(Criterion::BrownMiller) * strain(sigma, tau), strain(300.0, 0.0), 1e-3);
    }

    #[test]
    fn at_a_hole_the_worst_position_meets_m53s_formula(sigma in 1.0..500.0_f64, tau in 1.0..500.0_f64) {
        let rule = sigma / 3.0 * (1.0 + 2.0 * (1.0 + 2.25 * (tau / sigma).powi(2)).sqrt()) / 300.0;
        Criterion::ALL.iter().for_each(|&criterion| assert_close(utilisation(&tested(criterion, true), sigma, tau, 0.0), rule, 1e-3));
    }

    #[test]
    fn rainflow_is_the_same_wherever_the_signal_is_cut(signal in prop::collection::vec((-9..9).prop_map(f64::from), 0..300)) {
        let whole = counted(&signal, 0);
        (0..=signal.len()).for_each(|cut| assert_eq!(counted(&signal, cut), whole));
    }

    /// Coarse steps give plateaus, ties, and changes that run along a wall or turn right round.
    #[test]
    fn watching_two_walls_gives_what_counting_every_plane_does(
        steps in prop::collection::vec([-3..4, -3..4], 2..1500),
        scales in prop::sample::select(vec![[111.0, 0.0], [0.0, 111.0], [111.0, 111.0], [111.0, 7.0]]),
        is_hole: bool,
    ) {
        let history: Vec<_> = steps.iter().map(|step| [0, 1].map(|part| scales[part] * f64::from(step[part]))).collect();
        let (assessment, line) = (tested(Criterion::Gough, is_hole), SnLine::new(&example("truck-six", &[]).material));
        let on_plane = |plane: usize| {
            let fan = Fan::new(is_hole);
            let signal: Vec<f64> = history.iter().map(|&stress| fan.stress(plane, [stress[0], stress[1] * if is_hole { 1.0 } else { 1.5 }]) * MPA).collect();
            let (mut counter, mut sum) = (Counter::default(), 0.0);
            let mut add = |from, to, cycles: f64| sum += cycles * line.damage(&assessment.strength, from, to);
            counter.feed(&signal, &mut add);
            counter.finish(&mut add);
            sum
        };
        assert_close(damage(&assessment, &[], &history), (0..COUNT).map(on_plane).fold(0.0, f64::max), 1e-9);
    }
}
