//! Films under a host.

use proptest::prelude::*;

use super::*;
use crate::film::WALL;
use crate::input::units::RPM;
use crate::simulation::{FilmFigure, FilmNotice, InputValues, Inputs, Notice, Outcome, Simulation};

impl GasHost {
    fn thinnest_main(&self) -> f64 {
        (0..7).map(|film| self.simulation.film(film, FilmFigure::FilmMin)).fold(f64::INFINITY, f64::min)
    }

    fn notices(&mut self) -> Vec<FilmNotice> {
        self.simulation.finish();
        let of_films = |notice: &Notice| if let Notice::Film(notice) = *notice { Some(notice) } else { None };
        self.simulation.guard.notices.iter().filter_map(of_films).filter(|&n| n != FilmNotice::StartGoverns).collect()
    }
}

#[test]
fn no_step_fails_in_hard_cases_from_a_centred_start() {
    let (rigid, thin) = ("bearings.stiffness=rigid", "oil.viscosity=3 mPa s");
    let cases: [(&[&str], f64, f64, f64); 5] = [
        (&[], 1500.0, 1.0, 0.883),
        (&[rigid], 1500.0, 1.0, 0.887),
        (&["oil.viscosity=2 mPa s"], 1500.0, 1.0, 0.962),
        (&[thin], 600.0, 2.0, 0.986),
        (&[thin, rigid], 600.0, 2.0, 0.989),
    ];
    for (changes, rpm, gas, eccentricity) in cases {
        let [fine, coarse, coarsest] = [0.5, 2.0, 5.0].map(|degrees| {
            let mut host = GasHost { gas, ..GasHost::new(&truck(changes), rpm) };
            host.turn(2.0, degrees);
            assert_eq!(host.notices(), [], "{changes:?} at {degrees} deg");
            host.thinnest_main()
        });
        assert_near(1.0 - fine / 45e-6, eccentricity, 0.001);
        assert_close(coarse, fine, 0.005);
        assert_close(coarsest, fine, 0.03);
    }
}

#[test]
fn a_saved_state_continues_bit_for_bit() {
    let mut host = GasHost::new(&example("truck-films-beam", &[]), 1500.0);
    host.turn(1.3, 2.0);
    host.assert_continues_from_a_saved_state();
}

#[test]
fn a_steady_step_with_films_allocates_nothing() {
    let mut host = GasHost::new(&example("truck-films-beam", &[]), 1500.0);
    host.turn(3.0, 4.0);
    assert_eq!(allocations(|| host.turn(2.0, 4.0)), 0);
}

#[test]
fn a_start_from_standstill_lifts_the_journals_into_the_same_orbits() {
    let engine = truck(&["flywheel.mass=60 kg", "flywheel.overhang=80 mm"]);
    let (mut started, mut running) = (GasHost::new(&engine, 0.0), GasHost::new(&engine, 1500.0));
    started.wait(10.0);
    assert_near(started.simulation.signals.films[0].offset.re, -WALL, 0.01);
    assert_eq!(started.simulation.signals.films[0].pressure, 0.0);
    for step in 1..=250 {
        started.given.speed = 6.0 * RPM * f64::from(step);
        started.wait(2e-4);
    }
    started.turn(3.0, 2.0);
    running.turn(2.0, 2.0);
    assert_eq!(started.notices(), [FilmNotice::Rests { film: 0 }]);
    assert_close(started.thinnest_main(), running.thinnest_main(), 0.005);
}

#[test]
fn a_film_that_collapses_is_a_doubt_and_no_failed_step() {
    let mut host = GasHost {
        gas: 2.0,
        ..GasHost::new(&truck(&["oil.viscosity=0.2 mPa s", "operation.speed_range=['100 rpm', '1500 rpm']"]), 100.0)
    };
    host.turn(2.0, 2.0);
    assert!(matches!(host.notices()[..], [FilmNotice::Collapses { .. }]), "{:?}", host.notices());
    assert_close(host.thinnest_main(), 45e-6 * (1.0 - WALL), 1e-6);
}

#[test]
fn a_run_too_short_for_the_orbits_or_the_heat_says_so() {
    let mut host = GasHost::new(&example("truck-films-beam", &[]), 1500.0);
    host.turn(1.0, 4.0);
    assert_eq!(host.clone().notices(), [FilmNotice::StillStarting]);
    host.turn(1.0, 4.0);
    assert_eq!(host.clone().notices(), [FilmNotice::StillWarming]);
    host.turn(2.0, 4.0);
    assert_eq!(host.notices(), []);
}

#[test]
fn an_fmu_that_turns_itself_is_steady_from_its_first_cycle() {
    let engine = example("truck-films-beam", &[]);
    let mut simulation = Simulation::new(model(&engine, Inputs::Speed).into());
    let given = InputValues { speed: 1500.0 * RPM, ..InputValues::new(&engine) };
    let [first, second] = [(); 2].map(|()| {
        simulation.step(&given, 0.08);
        [simulation.outcome(Outcome::LastCycleUtilisation), simulation.film(2, FilmFigure::FilmMin)]
    });
    first.into_iter().zip(second).for_each(|(first, second)| assert_close(first, second, 5e-4));
    simulation.finish();
    assert_eq!(simulation.guard.notices, []);
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn no_inputs_put_a_journal_outside_its_shell_or_make_an_output_infinite(
        steps in proptest::collection::vec((-9.0..9.0_f64, -3.0..6.0_f64, -3.0..7.0_f64, -1..2_i32), 12),
    ) {
        let mut host = GasHost::new(&example("truck-films-beam", &[]), 1500.0);
        for (time, speed, gas, sense) in steps {
            (host.given.speed, host.gas) = (f64::from(sense) * 10_f64.powf(speed), 10_f64.powf(gas));
            host.wait(10_f64.powf(time));
            let simulation = &host.simulation;
            prop_assert!(simulation.orbits().unwrap().fits(simulation.signals.films.len()));
            prop_assert!(simulation.signals.stresses.concat().iter().all(|stress| stress.is_finite()));
        }
    }
}
