use std::f64::consts::TAU;

use proptest::prelude::*;

use super::SliderCrank;
use super::unbalance::Unbalance;
use crate::engine::{Drive, Engine};
use crate::input::units::RPM;
use crate::simulation::Inputs;
use crate::testing::*;

/// The piston's distance from the shaft's axis.
fn piston(drive: &Drive, angle: f64) -> f64 {
    let r = drive.crank_radius();
    r * angle.cos() + (drive.rod_length.powi(2) - (r * angle.sin()).powi(2)).sqrt()
}

/// ∮ p dV of one cylinder.
fn indicated_work(engine: &Engine) -> f64 {
    let (drive, count) = (&engine.drive, 14_400);
    let step = drive.cycle() / f64::from(count);
    let slice = |angle: f64| {
        engine.operation.pressure(0, angle + step / 2.0, 0.0) * (piston(drive, angle) - piston(drive, angle + step))
    };
    drive.piston_area() * (0..count).map(|index| slice(f64::from(index) * step)).sum::<f64>()
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn mean_torque_equals_the_p_dv_work(throws in 1..9_usize, two_stroke: bool, rod in 130..500_u32, speed in -400.0..400.0) {
        let engine = inline(throws, &[&format!("engine.rod_length={rod} mm"), if two_stroke { "engine.strokes=2" } else { "engine.strokes=4" }]);
        let (model, cycle) = (model(&engine, Inputs::Speed), engine.drive.cycle());
        let mut signals = model.signals();
        let torque = |index: u32| {
            (signals.crank_angle, signals.speed) = (cycle * f64::from(index) / 2880.0, speed);
            model.evaluate(&mut signals);
            signals.torques()[throws]
        };
        assert_close((0..2880).map(torque).sum::<f64>() / 2880.0 * cycle, throws as f64 * indicated_work(&engine) * f64::signum(speed), 2e-4);
    }

    #[test]
    fn inertia_torque_is_the_loss_of_the_pistons_kinetic_energy(angle in 0.0..TAU, rod in 130..500_u32) {
        let drive = inline(1, &[&format!("engine.rod_length={rod} mm")]).drive;
        let (speed, h) = (200.0, 1e-4);
        let energy = |angle: f64| drive.reciprocating_mass / 2.0 * (speed * (piston(&drive, angle + h) - piston(&drive, angle - h)) / (2.0 * h)).powi(2);
        let force = SliderCrank::new(&drive).force(0, angle.sin_cos(), speed, drive.crankcase_pressure);
        assert_near(force.tangential * drive.crank_radius(), -(energy(angle + h) - energy(angle - h)) / (2.0 * h), 1e-3);
    }
}

#[test]
fn a_computed_trace_has_the_peak_and_mean_pressure_asked_for() {
    for strokes in ["engine.strokes=2", "engine.strokes=4"] {
        let engine = inline(1, &[strokes, "operation.peak_pressure=150 bar", "operation.mean_pressure=18 bar"]);
        let (peak, angle) = engine.operation.load_points[0].curves[0].peak();
        assert_close(peak, 150e5, 1e-6);
        assert!((0.0..20.0).contains(&angle.to_degrees()));
        assert_close(indicated_work(&engine) / (engine.drive.piston_area() * engine.drive.stroke), 18e5, 1e-4);
    }
}

#[test]
fn a_peak_below_the_compression_pressure_is_refused() {
    let error = plain_four(&["operation.peak_pressure=40 bar"]).unwrap_err().to_string();
    assert!(error.contains("operation.peak_pressure") && error.contains("a cycle peaks between"), "{error}");
}

#[test]
fn a_misfiring_cylinder_does_next_to_no_work() {
    let [fired, misfiring] =
        [&[][..], &["operation.misfiring_cylinder=1"]].map(|changes| indicated_work(&inline(1, changes)));
    assert!(misfiring.abs() < 0.03 * fired, "{misfiring} J of {fired} J");
}

#[test]
fn pressure_is_linear_between_load_points_and_held_beyond() {
    let point = |rpm, bar| {
        format!(
            "{{ speed = '{rpm} rpm', peak_pressure = '{bar} bar', mean_pressure = '8 bar', compression_ratio = 14, charge_pressure = '1.5 bar' }}"
        )
    };
    let points = format!("operation.load_points=[{}, {}]", point(1000, 70), point(2000, 90));
    let operation = example("truck-six", &["operation.pressure_trace=", &points]).operation;
    let at = |rpm: f64| operation.pressure(0, 0.2_f64.copysign(rpm), rpm * RPM);
    let [slow, fast] = [0, 1].map(|point| operation.load_points[point].curves[0].at(0.2));
    assert!(fast > 1.1 * slow);
    for (rpm, expected) in [(500.0, slow), (1250.0, 0.75 * slow + 0.25 * fast), (-2000.0, fast), (3000.0, fast)] {
        assert_close(at(rpm), expected, 1e-12);
    }
}

#[test]
fn a_flat_four_cylinder_crank_has_only_a_second_order_force() {
    let engine = plain_four(&[""; 0]).unwrap();
    let unbalance = Unbalance::new(&engine, 100.0);
    assert_close(unbalance.second_order.force, 4.0 * 2.2 * 0.06 * 1e4 * 0.3, 1e-12);
    assert_eq!(
        [
            unbalance.first_order.force,
            unbalance.first_order.moment,
            unbalance.second_order.moment,
            unbalance.rotating.moment
        ],
        [0.0; 4]
    );
}

#[test]
fn a_right_angled_twins_first_order_force_is_that_of_one_piston() {
    let engine =
        plain_four(&["engine.firing_order=", "engine.bank_angle=90 deg", "engine.firing_angles=['0 deg', '450 deg']"])
            .unwrap();
    let unbalance = Unbalance::new(&engine, 100.0);
    assert_close(unbalance.first_order.force, 2.2 * 0.06 * 1e4, 1e-12);
    assert_close(unbalance.second_order.force, 2_f64.sqrt() * 2.2 * 0.06 * 1e4 * 0.3, 1e-12);
}
