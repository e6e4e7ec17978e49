use std::f64::consts::TAU;
use std::sync::Arc;

use proptest::prelude::*;

use super::*;
use crate::analysis::steady::SteadyState;
use crate::engine::Engine;
use crate::input::units::RPM;
use crate::testing::*;

const SPEED: f64 = 1500.0 * RPM;

/// Steps a pressure-driven simulation through angles in degrees, and returns its notices.
fn turn(
    simulation: &mut Simulation,
    degrees: impl Iterator<Item = f64>,
    load: f64,
    report: impl Fn(f64) -> f64,
) -> Vec<Notice> {
    let mut given = InputValues::new(&simulation.model.engine);
    for angle in degrees.map(f64::to_radians) {
        simulation.model.engine.play_pressures(angle, SPEED, &mut given.pressures);
        given.pressures.iter_mut().for_each(|pressure| *pressure *= load);
        (given.crank_angle, given.speed) = (report(angle), SPEED);
        simulation.step(&given, 1_f64.to_radians() / SPEED);
    }
    simulation.guard.notices.clone()
}

fn simulation(engine: &Engine, inputs: Inputs) -> Simulation {
    Simulation::new(Arc::new(model(engine, inputs)))
}

fn degrees(from: i32, to: i32) -> impl Iterator<Item = f64> {
    (from..to).map(f64::from)
}

#[test]
fn the_vector_and_portable_steps_agree_to_the_bit() {
    for name in ["truck-six", "vee-two-stroke-beam", "marine-seven", "torsion-six"] {
        let [mut vector, mut portable] =
            [0, 1].map(|_| simulation(&example(name, &["method.criterion=gough"]), Inputs::Pressure));
        let mut given = InputValues { speed: SPEED, ..InputValues::new(&vector.model.engine) };
        for _ in 0..1500 {
            given.crank_angle += SPEED * 1e-4;
            vector.model.engine.play_pressures(given.crank_angle, SPEED, &mut given.pressures);
            vector.step(&given, 1e-4);
            portable.model.host_inputs.convert(&given, &mut portable.signals);
            portable.sample_portably(1e-4);
            assert_eq!(
                (&vector.signals.stresses, &vector.signals.loads),
                (&portable.signals.stresses, &portable.signals.loads)
            );
        }
        assert_eq!(postcard::to_stdvec(&vector.save()), postcard::to_stdvec(&portable.save()));
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn a_wrapped_crank_angle_gives_what_an_unbounded_one_does(start in -2e3..2e3, step in 1.0..9.0_f64, astern: bool, turns in 1..=2, centred: bool) {
        let engine = example("truck-six", &["throws.beta_B=8"]);
        let angles = || degrees(0, 1500).map(|index| start + index * if astern { -step } else { step });
        let (period, shift) = (TAU * f64::from(turns), if centred { TAU / 2.0 } else { 0.0 });
        let [mut free, mut wrapped] = [0, 1].map(|_| simulation(&engine, Inputs::Pressure));
        turn(&mut free, angles(), 1.0, |angle| angle);
        turn(&mut wrapped, angles(), 1.0, |angle| (angle + shift).rem_euclid(period) - shift);
        assert_eq!((wrapped.cycle_counter.cycles, free.cycle_counter.cycles), ((1499.0 * step / 720.0) as u32, (1499.0 * step / 720.0) as u32));
        for outcome in [Outcome::LastCycleUtilisation, Outcome::WorstDamage, Outcome::Utilisation(3)] {
            assert_close(wrapped.outcome(outcome), free.outcome(outcome), 1e-9);
        }
    }
}

/// The truck after a cycle at each of these loads.
fn after_cycles(loads: &[f64], settle_cycles: f64) -> Simulation {
    let mut engine = example("truck-six", &[]);
    engine.operation.settle_cycles = settle_cycles;
    let mut simulation = simulation(&engine, Inputs::Pressure);
    for (&load, cycle) in loads.iter().zip(0..) {
        turn(&mut simulation, degrees(720 * cycle, 720 * (cycle + 1)), load, |angle| angle);
    }
    turn(&mut simulation, degrees(0, 1), loads[loads.len() - 1], |angle| angle);
    simulation
}

/// By the separate beam program, in `tests/reference`.
const TRUCK: f64 = 0.552572;

#[test]
fn until_a_cycle_is_complete_every_utilisation_covers_what_has_been_seen() {
    let mut simulation = simulation(&example("truck-six", &[]), Inputs::Pressure);
    turn(&mut simulation, degrees(0, 720), 1.0, |angle| angle);
    assert_eq!(simulation.cycle_counter.cycles, 0);
    for outcome in [Outcome::LastCycleUtilisation, Outcome::WorstCycleUtilisation, Outcome::WholeRunUtilisation] {
        assert_close(simulation.outcome(outcome), TRUCK, 1e-5);
    }
}

#[test]
fn one_overloaded_cycle_stays_in_the_highest_utilisation_and_in_the_damage() {
    let mut simulation = after_cycles(&[1.0, 2.0, 1.0], 0.0);
    assert_close(simulation.outcome(Outcome::LastCycleUtilisation), TRUCK, 1e-5);
    assert_near(simulation.outcome(Outcome::WorstCycleUtilisation), 1.08, 0.01);
    assert!(simulation.outcome(Outcome::WholeRunUtilisation) >= simulation.outcome(Outcome::WorstCycleUtilisation));
    // One cycle on the S-N line, which has its knee at a million cycles and a slope of 5.
    assert_close(simulation.outcome(Outcome::WorstDamage), 1.08_f64.powi(5) / 1e6, 0.05);
}

#[test]
fn a_shaft_that_stays_under_its_fatigue_limit_takes_no_damage() {
    assert_eq!(after_cycles(&[1.0, 1.7, 1.0], 0.0).outcome(Outcome::WorstDamage), 0.0);
}

#[test]
fn settling_cycles_count_in_nothing_that_looks_back_over_the_run() {
    let mut simulation = after_cycles(&[3.0, 1.0], 1.0);
    assert_close(simulation.outcome(Outcome::WorstCycleUtilisation), TRUCK, 1e-5);
    assert_close(simulation.outcome(Outcome::WholeRunUtilisation), TRUCK, 1e-5);
    assert_eq!(simulation.outcome(Outcome::WorstDamage), 0.0);
}

/// The truck after turning itself for a second at 3000 rpm.
fn after_a_second(changes: &[&str], steps: u32) -> Simulation {
    let mut simulation = simulation(&example("truck-six", changes), Inputs::Speed);
    let given = InputValues { speed: 3000.0 * RPM, ..InputValues::new(&simulation.model.engine) };
    (0..steps).for_each(|_| simulation.step(&given, 1.0 / f64::from(steps)));
    simulation
}

#[test]
fn a_shaft_that_turns_itself_takes_steps_of_its_own() {
    let sweep = SteadyState::new(&example("truck-six", &[])).unwrap().point(3000.0 * RPM).utilisation;
    for steps in [1000, 100, 1] {
        let mut simulation = after_a_second(&[], steps);
        assert_close(simulation.outcome(Outcome::LastCycleUtilisation), sweep, 1e-3);
        assert_eq!((simulation.cycle_counter.cycles, &simulation.guard.notices[..]), (25, &[][..]));
    }
}

#[test]
fn cycles_passed_over_in_a_very_long_step_do_their_damage() {
    let [stepped, passed_over] =
        [100, 1].map(|steps| after_a_second(&["throws.beta_B=8"], steps).outcome(Outcome::WorstDamage));
    assert!(stepped > 25e-6);
    assert_close(passed_over, stepped, 1e-6);
}

#[test]
fn coarse_steps_get_one_notice_and_fine_ones_none() {
    let notices = |step: f64| {
        turn(
            &mut simulation(&example("truck-six", &[]), Inputs::Pressure),
            degrees(0, 200).map(|index| index * step),
            1.0,
            |angle| angle,
        )
    };
    let is_coarse = |notice: &&Notice| matches!(notice, Notice::CoarseStep { .. });
    assert_eq!([5.0, 15.0].map(|step| notices(step).iter().filter(is_coarse).count()), [0, 1]);
}

#[test]
fn a_shaft_at_rest_completes_no_cycle_but_is_fatigued_by_a_pulsing_load() {
    let mut simulation = simulation(&example("truck-six", &[]), Inputs::Forces);
    let mut given = InputValues::new(&simulation.model.engine);
    for index in 0..100 {
        given.rods[0].radial = f64::from(index % 2) * 3e5;
        simulation.step(&given, 1e-3);
    }
    simulation.finish();
    assert_eq!(simulation.cycle_counter.cycles, 0);
    assert!(simulation.outcome(Outcome::LastCycleUtilisation) > 1.0 && simulation.outcome(Outcome::WorstDamage) > 0.0);
}

#[test]
fn an_engine_that_runs_astern_does_the_work_that_it_does_ahead() {
    let [ahead, astern] = [SPEED, -SPEED].map(|speed| {
        let mut simulation = simulation(&example("truck-six", &[]), Inputs::Speed);
        let given = InputValues { speed, ..InputValues::new(&simulation.model.engine) };
        (0..1440).for_each(|_| simulation.step(&given, 1_f64.to_radians() / SPEED));
        (simulation.cycle_counter.cycles, simulation.guard.indication.power)
    });
    assert_eq!((ahead.0, astern.0), (2, 2));
    assert_close(astern.1, ahead.1, 1e-9);
}

/// The six after so many cycles of a rigid crank's forces at steps of 2°, and what the sweep finds.
fn rigid_six(rpm: f64, cycles: usize, changes: &[&str]) -> (Simulation, f64) {
    let engine = example("torsion-six", changes);
    let rows = Multibody { speed: rpm * RPM, ..Multibody::new(&engine) }.cycles(cycles);
    (replay(&engine, &rows), SteadyState::new(&engine).unwrap().point(rpm * RPM).utilisation)
}

#[test]
fn fed_a_rigid_cranks_forces_the_shaft_vibrates_as_in_the_sweep_from_its_second_cycle_on() {
    for (rpm, cycles) in [(1200.0, 2), (1800.0, 2), (2166.0, 2), (2166.0, 8), (2400.0, 8)] {
        let (mut simulation, sweep) = rigid_six(rpm, cycles, &[]);
        assert_close(simulation.outcome(Outcome::LastCycleUtilisation), sweep, 0.02);
        assert_close(simulation.outcome(Outcome::WorstCycleUtilisation), sweep, 0.02);
        assert_eq!(simulation.guard.notices, []);
    }
}

#[test]
fn one_cycle_is_too_short_to_vibrate_and_says_so() {
    assert_eq!(rigid_six(2166.0, 1, &[]).0.guard.notices, [Notice::NotYetVibrating]);
}

#[test]
fn a_shaft_told_not_to_vibrate_misses_the_resonance_and_says_so() {
    let (mut simulation, sweep) = rigid_six(2166.0, 2, &["method.vibration=none"]);
    assert!(simulation.outcome(Outcome::LastCycleUtilisation) < 0.7 * sweep);
    assert_eq!(codes(&simulation.model.warnings()), ["torsion_switched_off"]);
}

#[test]
fn a_shaft_that_turns_itself_vibrates_from_its_first_cycle() {
    let engine = example("torsion-six", &[]);
    let (mut simulation, given) =
        (simulation(&engine, Inputs::Speed), InputValues { speed: 2166.0 * RPM, ..InputValues::new(&engine) });
    simulation.step(&given, 1.01 * engine.drive.cycle() / given.speed);
    let sweep = SteadyState::new(&engine).unwrap().point(given.speed).utilisation;
    assert_close(simulation.outcome(Outcome::LastCycleUtilisation), sweep, 0.01);
}

#[test]
fn a_location_with_many_points_is_as_highly_utilised_as_its_worst_point() {
    let engine = example("truck-six", &[]);
    let plain = model(&engine, Inputs::Pressure);
    let mut shaft = (*plain.shaft).clone();
    let mut tripled = shaft.points[2].clone();
    tripled.matrix.iter_mut().for_each(|(_, stress)| *stress = stress.map(|part| 3.0 * part));
    shaft.add_point(tripled);
    let mut with_more = plain.clone();
    with_more.shaft = Arc::new(shaft);
    let [mut plain, mut with_more] =
        [plain, with_more.with_same_structure(engine).unwrap()].map(|model| Simulation::new(model.into()));
    for simulation in [&mut plain, &mut with_more] {
        turn(simulation, degrees(0, 721), 1.0, |angle| angle);
    }
    // M53's added stress of 10 MPa does not triple.
    let ratio = with_more.outcome(Outcome::Utilisation(2)) / plain.outcome(Outcome::Utilisation(2));
    assert!((2.7..3.0).contains(&ratio), "{ratio}");
    assert_eq!(with_more.critical_location(), 2);
    assert_eq!(with_more.signals.get(Signal::Sigma(2)), plain.signals.get(Signal::Sigma(2)));
    assert!(with_more.outcome(Outcome::Damage(2)) > 0.0 && with_more.outcome(Outcome::Damage(3)) == 0.0);
}
