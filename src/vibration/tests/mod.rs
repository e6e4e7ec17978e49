//! The truck's figures in `tests/reference` are from NGSolve: the whole shaft as one solid, in cubic elements.

mod stepping;

use std::f64::consts::{PI, TAU};

use nalgebra::Matrix2;

use super::*;
use crate::analysis::steady::SteadyState;
use crate::fatigue::Range;
use crate::input::units::RPM;
use crate::testing::*;

#[test]
fn the_truck_has_the_whole_solids_first_five_frequencies_within_3_percent() {
    let text = std::fs::read_to_string(in_repository("tests/reference/truck-vibrating.json")).unwrap();
    let (reference, modes): (serde_json::Value, _) =
        (serde_json::from_str(&text).unwrap(), NaturalModes::new(&solved(example("truck-vibrating", &[])), 5).unwrap());
    for (name, modes) in [("free", &modes.free), ("mounted", &modes.mounted)] {
        (0..5)
            .for_each(|mode| assert_close(modes[mode].frequency / TAU, reference[name][mode].as_f64().unwrap(), 0.03));
    }
    let kinds: Vec<&str> = modes.mounted.iter().map(|mode| mode.kind.as_str()).collect();
    assert_eq!(kinds[..2], ["flywheel wobble"; 2]);
    assert!(kinds[2].starts_with("torsion") && kinds[3].starts_with("axial"));
}

#[test]
fn its_torques_and_moments_peak_within_12_percent_and_are_half_of_them_within_5() {
    let steady = SteadyState::new(&solved(example("truck-vibrating", &[]))).unwrap();
    let (mut peaks, mut errors) = ([[0.0_f64; 2]; 19], Vec::new());
    for row in csv_rows(&in_repository("tests/reference/truck-vibrating.csv")) {
        let row: Vec<f64> = row.iter().map(|cell| cell.parse().unwrap()).collect();
        let point = steady.point(row[0] * RPM);
        let ours = point.alternating_torque.iter().chain(point.alternating_moment.as_flattened());
        for (peak, (&ours, &theirs)) in peaks.iter_mut().zip(ours.zip(&row[1..])) {
            *peak = [peak[0].max(ours), peak[1].max(theirs)];
            errors.push((ours / theirs - 1.0).abs());
        }
    }
    peaks.into_iter().for_each(|[ours, theirs]| assert_close(ours, theirs, 0.12));
    errors.sort_by(f64::total_cmp);
    assert!(errors[errors.len() / 2] < 0.05);
}

#[test]
fn doubling_the_modes_moves_the_utilisation_by_under_1_percent() {
    let usual = SteadyState::new(&vibrating_truck(&[])).unwrap();
    let count = usual.model.modes().unwrap().dynamics.elastic().len();
    let doubled = SteadyState::new(&vibrating_truck(&[&format!("vibration.modes={}", 2 * count)])).unwrap();
    for speed in [1000.0, 1500.0, 1890.0, 2140.0, 2420.0].map(|rpm| rpm * RPM) {
        assert_close(usual.point(speed).utilisation, doubled.point(speed).utilisation, 0.01);
    }
}

#[test]
fn at_a_crawl_it_is_the_quasi_static_shaft() {
    let still = vibrating_truck(&["method.vibration=none", "method.structure=finite_element"]);
    let [coupled, still] =
        [vibrating_truck(&[]), still].map(|engine| SteadyState::new(&engine).unwrap().point(10.0 * RPM));
    coupled.utilisations.iter().zip(still.utilisations).for_each(|(&ours, still)| assert_close(ours, still, 0.002));
}

/// A disc on a massless cantilever whirls at λ where det(1 − A diag(m λ², J_d λ² − J_p Ω λ)) = 0, with A
/// the tip's flexibility (Den Hartog, *Mechanical Vibrations*, 6.8). The shaft sees that as λ − Ω.
#[test]
fn an_overhung_disc_whirls_forward_and_backward_as_its_closed_form_says() {
    let (mass, polar, tilt, length) = (4000.0, 600.0, 300.0, 0.4_f64);
    let disc = ["flywheel.mass=4000 kg", "flywheel.inertia=600 kg m2", "flywheel.overhang=400 mm"];
    let clamped =
        ["bearings.stiffness=rigid", "bearings.rotational_stiffness=1e6 MN m/rad", "vibration.damping_ratio=0.001"];
    let engine = vibrating_truck(&[disc, clamped].concat());
    let bending = engine.material.youngs_modulus * PI / 64.0 * (0.09_f64.powi(4) - 0.035_f64.powi(4));
    // Cowper's shear coefficient of this tube is 0.68.
    let shear = 0.68 * engine.material.youngs_modulus / 2.6 * PI / 4.0 * (0.09 * 0.09 - 0.035 * 0.035);
    let crossed = length * length / 2.0 / bending;
    let flexibility = Matrix2::new(length.powi(3) / 3.0 / bending + length / shear, crossed, crossed, length / bending);

    let modes = model(&engine, crate::simulation::Inputs::Forces).modes().unwrap().dynamics.clone();
    let speed = 20.0;
    let inertia = |whirl: f64| Matrix2::new(mass * whirl * whirl, 0.0, 0.0, whirl * (tilt * whirl - polar * speed));
    let residual = |whirl: f64| (Matrix2::identity() - flexibility * inertia(whirl)).determinant();
    let tries = (-40_000..40_000).map(|step| f64::from(step) / 100.0);
    let roots: Vec<f64> = tries.filter(|&whirl| residual(whirl) * residual(whirl + 0.01) < 0.0).collect();
    let found: Vec<f64> =
        modes.branches([0.0, speed], 500.0).iter().map(|branch| branch.points.last().unwrap()[1]).collect();
    assert_eq!(roots.len(), 4);
    for seen in roots.iter().map(|whirl| (whirl - speed).abs()) {
        assert!(Range::of(found.iter().map(|own| (own / seen - 1.0).abs())).min < 0.003, "{seen} among {found:?}");
    }
}

/// The truck's discs and throws as stations, and what `more` puts before and behind them.
pub fn stations(front: &str, rear: &str) -> String {
    let throw = |number| format!("{{ throw = {number}, inertia = '0.056 kg m2', stiffness = '1.7 MN m/rad' }}");
    let throws: Vec<String> = (1..=6).map(throw).collect();
    let pulley = "{ name = 'pulley', inertia = '0.04 kg m2', stiffness = '2 MN m/rad' }";
    format!(
        "torsion.stations=[{front} {pulley}, {}, {{ name = 'flywheel', inertia = '1.6 kg m2' {rear} }}]",
        throws.join(", ")
    )
}

pub const RING: &str = "{ name = 'ring', inertia = '0.1 kg m2', damping = '120 N m s/rad' },";

#[test]
fn a_driveline_hangs_on_the_discs_and_a_damper_tames_the_resonance() {
    let coupling = ", stiffness = '5 kN m/rad' }, { name = 'rotor', inertia = '4 kg m2'";
    let driven = vibrating_truck(&["torsion.damping_ratio=0.02", &stations("", coupling)]);
    let lowest = &NaturalModes::new(&driven, 1).unwrap().mounted[0];
    // Two inertias on a spring: the rotor, and the engine with its discs.
    assert_close(lowest.frequency, (5e3_f64 * (1.0 / 4.0 + 1.0 / (1.64 + 6.0 * 0.056))).sqrt(), 0.015);

    let torque = |engine| SteadyState::new(&engine).unwrap().point(2150.0 * RPM).largest_torque();
    let damped = vibrating_truck(&["torsion.damping_ratio=0.02", &stations(RING, "")]);
    assert!(torque(damped) < 0.6 * torque(vibrating_truck(&[])));
}

#[test]
fn stations_that_disagree_with_the_solid_are_doubted() {
    let heavy = stations("", "").replace("0.056", "0.112");
    assert!(
        doubts_about(&vibrating_truck(&["torsion.damping_ratio=0.02", &heavy])).contains(&"stations_differ_from_solid")
    );
}
