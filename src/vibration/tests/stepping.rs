//! The coupled shaft under a host.

use super::*;
use crate::engine::Engine;
use crate::simulation::{FilmNotice, InputValues, Inputs, Notice, Outcome, Simulation};

const FILMS: [&str; 3] = ["bearings.width=35 mm", "bearings.clearance=90 µm", "oil.viscosity=8 mPa s"];

fn variants() -> [Engine; 4] {
    let damper = ["torsion.damping_ratio=0.02", &stations(RING, "")];
    [&[][..], &damper, &FILMS, &[&damper[..], &FILMS].concat()].map(vibrating_truck)
}

#[test]
fn in_time_it_settles_within_1_percent_of_the_steady_state_on_springs_and_on_films() {
    for engine in variants() {
        let steady = SteadyState::new(&engine).unwrap();
        for rpm in [1500.0, 2140.0] {
            let (mut host, expected) = (GasHost::new(&engine, rpm), steady.point(rpm * RPM));
            host.turn(if steady.model.has_films() { 6.0 } else { 2.0 }, 0.5);
            host.turn(0.01, 0.5);
            for (location, expected) in expected.utilisations.iter().enumerate() {
                assert_close(host.simulation.outcome(Outcome::Utilisation(location)), *expected, 0.01);
            }
            // Nor did the start ring. Films find their orbits in it, which may add a little.
            let (overall, slack) =
                (host.simulation.outcome(Outcome::WholeRunUtilisation), 0.05 * f64::from(steady.model.has_films()));
            assert_close(overall, expected.utilisation, 0.01 + slack);
            let notices = &host.simulation.guard.notices;
            assert!(notices.iter().all(|n| *n == Notice::Film(FilmNotice::StartGoverns)), "{notices:?}");
        }
    }
}

#[test]
fn an_fmu_that_turns_itself_is_steady_from_its_first_cycle() {
    for engine in variants() {
        let (speed, mut simulation) = (2140.0 * RPM, Simulation::new(model(&engine, Inputs::Speed).into()));
        simulation.step(&InputValues { speed, ..InputValues::new(&engine) }, 1.01 * 2.0 * TAU / speed);
        let expected = SteadyState::new(&engine).unwrap().point(speed).utilisation;
        assert_close(simulation.outcome(Outcome::WholeRunUtilisation), expected, 0.01);
    }
}

/// A film of almost no clearance leaves the spring alone, so stepping on it must give the harmonic solution.
#[test]
fn films_without_clearance_are_springs() {
    let tight = vibrating_truck(&[FILMS[0], "bearings.clearance=1 µm", "oil.viscosity=0.1 mPa s"]);
    let [on_films, on_springs] =
        [tight, vibrating_truck(&[])].map(|engine| SteadyState::new(&engine).unwrap().point(2140.0 * RPM));
    on_films
        .utilisations
        .iter()
        .zip(on_springs.utilisations)
        .for_each(|(&ours, springs)| assert_close(ours, springs, 0.01));
}

#[test]
fn a_saved_state_continues_bit_for_bit_and_a_steady_step_allocates_nothing() {
    for engine in variants() {
        let mut host = GasHost::new(&engine, 2140.0);
        for _ in 0..2 {
            host.turn(0.7, 2.0);
            host.clone().assert_continues_from_a_saved_state();
        }
        host.turn(3.0, 2.0);
        assert_eq!(allocations(|| host.turn(1.0, 2.0)), 0);
    }
}

#[test]
fn it_starts_from_rest_and_runs_up_to_the_steady_state() {
    for engine in variants() {
        let mut host = GasHost::new(&engine, 0.0);
        host.wait(1.0);
        for step in 1..=1500 {
            host.given.speed = RPM * f64::from(step);
            host.wait(2e-4);
        }
        host.turn(8.0, 1.0);
        let expected = SteadyState::new(&engine).unwrap().point(1500.0 * RPM).utilisation;
        assert_close(host.simulation.outcome(Outcome::LastCycleUtilisation), expected, 0.01);
    }
}

#[test]
fn any_step_is_stable_and_a_coarse_one_is_doubted() {
    for engine in variants() {
        for degrees in [4.0, 45.0, 170.0] {
            let mut host = GasHost::new(&engine, 2140.0);
            host.turn(30.0, degrees);
            assert!(host.simulation.outcome(Outcome::WholeRunUtilisation) < 5.0);
            assert!(
                host.simulation.guard.notices.iter().any(|notice| matches!(notice, Notice::CoarseVibration { .. }))
            );
        }
    }
}
