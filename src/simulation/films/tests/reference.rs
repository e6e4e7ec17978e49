//! The steady state.

use super::*;
use crate::analysis::steady::SteadyState;
use crate::engine::{Housing, wrap};
use crate::fatigue::Range;
use crate::film::ZERO_CELSIUS;
use crate::input::units::RPM;
use crate::simulation::{FilmSignal, Inputs, Signal, Signals};

const BIG_END: usize = 7;

fn cycle(engine: &Engine) -> Vec<Signals> {
    let mut instants = Vec::new();
    step_cycle(engine, engine.speed().unwrap(), |now| instants.push(now.clone()));
    instants
}

fn rows(name: &str) -> Vec<Vec<String>> {
    csv_rows(&in_repository(&format!("tests/reference/films/truck-six-{name}.csv")))
}

fn numbers<const N: usize>(cells: &[String]) -> [f64; N] {
    std::array::from_fn(|index| cells[index].parse().unwrap())
}

/// Holds a film against its row of the table, and against the orbit that begins in that `column`.
fn assert_film(cycle: &[Signals], film: usize, case: &str, column: usize) {
    let row = rows("film").into_iter().find(|row| row[0] == case).unwrap();
    let [load, least, least_at, pressure, pressure_at, shear, squeeze, flow] = numbers(&row[1..]);
    let series = |of: &dyn Fn(&Signals) -> f64| cycle.iter().map(of).collect::<Vec<f64>>();
    let (films, pressures) = (series(&|now| now.films[film].thickness), series(&|now| now.films[film].pressure));
    let mean = |of: &dyn Fn(&Signals) -> f64| series(of).iter().sum::<f64>() / cycle.len() as f64;
    let (thinnest, highest) = (Range::of(films.iter().copied()).min, Range::of(pressures.iter().copied()).max);
    assert_close(thinnest * 1e6, least, 0.003);
    assert_close(highest / 1e6, pressure, 0.003);
    assert_close(mean(&|now| now.films[film].power), shear + squeeze, 0.003);
    assert_close(mean(&|now| now.films[film].flow) * 6e4, flow, 0.003);
    if film != BIG_END {
        assert_close(Range::of(series(&|now| now.get(Signal::Bearing(film)))).max / 1e3, load, 0.003);
    }
    // The middle bearing has two nearly equal extremes, a turn apart.
    let turns = if film == 3 { 1.0 } else { 2.0 };
    for (values, extreme, degrees) in [(films, thinnest, least_at), (pressures, highest, pressure_at)] {
        let found = cycle[values.iter().position(|&value| value == extreme).unwrap()].crank_angle;
        assert_near(turns * wrap((found - degrees.to_radians()) / turns).to_degrees(), 0.0, 3.0);
    }
    for (row, now) in rows("orbits").iter().zip(cycle.iter().step_by(20)) {
        for (part, expected) in [FilmSignal::OffsetY, FilmSignal::OffsetZ].into_iter().zip(numbers::<2>(&row[column..]))
        {
            assert_near(now.get(Signal::Film(film, part)), expected, 0.01);
        }
    }
}

#[test]
fn a_big_end_and_the_mains_of_single_throws_have_the_reference_films() {
    let cycle = cycle(&truck(&["method.structure=single_throw"]));
    assert_film(&cycle, BIG_END, "big_end", 1);
    (0..7).for_each(|k| assert_film(&cycle, k, &format!("single_throw_{}", k + 1), 3 + 2 * k));
}

#[test]
fn mains_on_the_continuous_beam_have_the_reference_films_and_stresses() {
    let engine = truck(&[]);
    let (cycle, model) = (cycle(&engine), model(&engine, Inputs::Forces));
    (0..7).for_each(|k| assert_film(&cycle, k, &format!("coupled_{}", k + 1), 17 + 2 * k));
    for row in rows("film-stress") {
        let location = model.shaft.locations.iter().position(|location| location.name() == row[0]).unwrap();
        let (found, [min, max]) =
            (Range::of(cycle.iter().map(|now| now.stresses[location][0] / 1e6)), numbers(&row[3..]));
        assert_close(found.min, min, 0.005);
        assert_close(found.max, max, 0.005);
    }
    let point = SteadyState::new(&engine).unwrap().point(1500.0 * RPM);
    assert_near(point.utilisation, 0.656, 0.001);
    assert_eq!(point.critical_location, "throw[4].journal_fillet_rear");
}

#[test]
fn a_big_end_settles_at_the_reference_temperature() {
    let point = SteadyState::new(&example("truck-films-beam", &[])).unwrap().point(1500.0 * RPM);
    let big_end = &point.films[BIG_END];
    assert_eq!((big_end.shell.housing, &point.film_notices[..]), (Housing::BigEnd(0), &[][..]));
    assert_near(big_end.temperature.unwrap() - ZERO_CELSIUS, 102.4, 0.1);
    assert_close(big_end.friction_power, 169.5, 0.003);
    assert_close(big_end.film_min, 4.03e-6, 0.003);
}

#[test]
fn running_astern_mirrors_the_films() {
    // Without gas the loads are even in the crank angle.
    let inertia_alone = |speed: f64| {
        let mut engine = truck(&[]);
        engine.drive.bore = 1e-6;
        SteadyState::new(&engine).unwrap().point(speed).films
    };
    for (ahead, astern) in inertia_alone(200.0).iter().zip(inertia_alone(-200.0)).skip(BIG_END) {
        assert_close(astern.film_min, ahead.film_min, 1e-3);
        assert_close(astern.friction_power, ahead.friction_power, 1e-3);
    }
}

#[test]
fn a_journals_offset_loads_the_shaft_as_its_bearings_would() {
    let layout = [
        "bearings.stiffness=['1 GN/m', '1 GN/m', 'none', 'rigid', '1 GN/m', '1 GN/m', '1 GN/m']",
        "outboard_bearing.distance=400 mm",
        "outboard_bearing.shaft_diameter=90 mm",
        "outboard_bearing.width=35 mm",
        "outboard_bearing.clearance=150 um",
        "outboard_bearing.rotor_mass=600 kg",
        "outboard_bearing.rotor_position=250 mm",
    ];
    let mut engine = truck(&layout);
    let with_films = cycle(&engine).swap_remove(100);
    for (shell, reading) in std::mem::take(&mut engine.lubrication).shells.iter().zip(&with_films.films) {
        if let Housing::Main(k) = shell.housing {
            let (bearing, offset) = (engine.support_mut(k), reading.offset * shell.clearance / 2.0);
            (bearing.offset_y, bearing.offset_z) = (-offset.im, offset.re);
        }
    }
    let with_offsets = cycle(&engine).swap_remove(100);
    for (found, expected) in with_films.bearing_forces().into_iter().zip(with_offsets.bearing_forces()) {
        assert_near((found - expected).norm(), 0.0, 1e-3);
    }
    for (found, expected) in with_films.stresses.concat().into_iter().zip(with_offsets.stresses.concat()) {
        assert_near(found, expected, 10.0);
    }
}
