use super::*;
use crate::analysis::steady::SteadyState;
use crate::fatigue::Range;
use crate::input::units::RPM;
use crate::testing::*;
use crate::torsion::tests::cases;

/// The rear journal's torque over `steps` of `degrees` each.
fn torques(companion: &mut Companion, degrees: f64, steps: usize) -> Vec<f64> {
    let step = |_| {
        companion.step(degrees.to_radians() / companion.speed);
        companion.get(Signal::Torque(6))
    };
    (0..steps).map(step).collect()
}

fn settled(rpm: f64) -> Companion {
    let mut companion = Companion::new(example("torsion-six", &[])).unwrap();
    companion.speed = rpm * RPM;
    companion.settle();
    companion
}

#[test]
fn the_torsion_model_starts_in_the_steady_state_of_the_harmonic_solution() {
    let expected =
        SteadyState::new(&example("torsion-six", &[])).unwrap().at(2170.0 * RPM).journal_torques()[6].samples.clone();
    let scale = Range::of(expected.iter().copied()).amplitude();
    for (found, &expected) in torques(&mut settled(2170.0), 0.5, 4320).into_iter().zip(expected.iter().cycle().skip(1))
    {
        assert_near(found, expected, 2e-3 * scale);
    }
}

#[test]
fn the_torsion_model_gives_the_same_at_any_step_size() {
    let after = |degrees: f64| {
        let mut companion = settled(1800.0);
        companion.speed = 2170.0 * RPM;
        torques(&mut companion, degrees, (3600.0 / degrees) as usize).pop().unwrap()
    };
    [0.1, 30.0, 900.0, 3600.0].into_iter().for_each(|degrees| assert_near(after(degrees), after(0.25), 10.0));
    for speed in [0.0, -200.0, 1e6] {
        let mut companion = settled(1800.0);
        companion.speed = speed;
        companion.step(1e9);
        assert!(companion.get(Signal::Torque(6)).is_finite());
    }
}

#[test]
fn a_slow_run_up_passes_through_the_resonance() {
    let mut companion = settled(2000.0);
    let swing = |rpm: i32| {
        companion.speed = f64::from(rpm) * RPM;
        (Range::of(torques(&mut companion, 2.0, 360)).amplitude(), rpm)
    };
    let (peak, rpm) = (2000..2300).step_by(5).map(swing).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    assert!((2150..=2190).contains(&rpm), "the peak is at {rpm} rpm");
    assert_close(
        peak,
        SteadyState::new(&example("torsion-six", &[])).unwrap().point(2166.0 * RPM).alternating_torque[6],
        0.03,
    );
}

/// In time a loss factor acts as viscous damping, and the blades have one phase where the sweep takes the worst.
#[test]
fn dampers_gears_branches_and_propellers_stay_in_the_steady_state_of_the_sweep() {
    let rows = [
        (cases::file("damper-viscous", &[]), 1700.0, 0.002),
        (cases::file("gear-ratio", &[]), 1500.0, 0.002),
        (cases::branched("rigid", &[]), 1300.0, 0.005),
        (cases::six_with_ring("stiffness = '120 kN m/rad', loss_factor = 0.2"), 1960.0, 0.02),
        (example("generating-set-beam", &[]), 362.0, 0.04),
        (example("ship", &[]), 83.0, 0.02),
    ];
    for (engine, rpm, share) in rows {
        let expected = SteadyState::new(&engine).unwrap().at(rpm * RPM).journal_torques()[engine.throws.len()].range();
        let (rear, mut companion) = (engine.throws.len(), Companion::new(engine).unwrap());
        companion.speed = rpm * RPM;
        companion.settle();
        let step = |_| {
            companion.step(1_f64.to_radians() / companion.speed);
            companion.get(Signal::Torque(rear))
        };
        let found = Range::of((0..1440).map(step));
        assert_close(found.amplitude(), expected.amplitude(), share);
        assert_near(found.mean(), expected.mean(), share * expected.amplitude());
    }
}
