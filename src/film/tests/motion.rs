//! Journals in their films.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::slice;

use super::*;

/// The truck's narrower main bearings.
pub const SHAPE: Shape = Shape { diameter: 0.09, width: 0.035, groove_width: 0.0, clearance: 45e-6 };
const VISCOSITY: f64 = 0.008;
const SPEED: f64 = 157.0;

fn film(shape: Shape) -> Film {
    Film::new(shape, Table::solve(shape.slenderness()).into())
}

/// μ L D (R/c)²
fn damping() -> f64 {
    VISCOSITY * SHAPE.width * SHAPE.diameter * 1e6
}

/// From the centre, in steps of 1° of [`SPEED`], under a load that turns so many times as fast as that.
fn after(film: &Film, steps: u32, load: f64, turning: f64, speed: f64) -> Reading {
    let (mut journal, mut scratch, time) = (Journal::at(film, Vector::ZERO), Scratch::new(1), TAU / 360.0 / SPEED);
    let group = Group { films: slice::from_ref(film), shaft: None, turn: Vector::ONE };
    for step in 1..=steps {
        let load = Vector::from_polar(load, turning * SPEED * time * f64::from(step));
        let film_load = FilmLoad { load, speed, viscosity: VISCOSITY };
        assert!(group.advance(slice::from_mut(&mut journal), &[film_load], time, &mut scratch));
    }
    journal.reading
}

#[test]
fn a_turning_load_has_the_steady_film_of_the_speed_less_twice_its_own() {
    let steady = reynolds::solve(SHAPE.slenderness(), 0.8, FRAC_PI_2);
    for turning in [0.0_f64, 1.0, -1.0, 2.0] {
        let load = damping() * 0.8 * SPEED * (0.5 - turning).abs() * steady.impedance.norm();
        let reading = after(&film(SHAPE), 1440, load, turning, SPEED);
        assert_close(reading.thickness, 0.2 * SHAPE.clearance, 0.002);
        assert_close(reading.pressure, steady.peak * load / (SHAPE.width * SHAPE.diameter), 0.002);
        assert_near(reading.offset.arg(), steady.impedance.arg() * (0.5 - turning).signum(), 0.002);
    }
}

#[test]
fn a_load_at_half_speed_squeezes_the_film_out_as_at_standstill() {
    // The time to ε = 0.9 is μ L D (R/c)² ∫ W dε/F, here by Simpson's rule.
    let impedance = |index: u32| reynolds::solve(SHAPE.slenderness(), 0.9 * f64::from(index) / 60.0, 0.0).impedance.re;
    let panels = (0..30).map(|panel| impedance(2 * panel) + 4.0 * impedance(2 * panel + 1) + impedance(2 * panel + 2));
    let load = damping() * panels.sum::<f64>() * 0.9 / 180.0 / (TAU / SPEED);
    assert_close(after(&film(SHAPE), 360, load, 0.0, 0.0).thickness, 0.1 * SHAPE.clearance, 0.003);
    assert_close(after(&film(SHAPE), 360, load, 0.5, SPEED).thickness, 0.1 * SHAPE.clearance, 0.003);
}

#[test]
fn an_unloaded_film_has_petroffs_friction() {
    let petroff = TAU * VISCOSITY * 0.045_f64.powi(3) * SHAPE.width * SPEED * SPEED / SHAPE.clearance;
    assert_close(after(&film(SHAPE), 3, 0.0, 0.0, SPEED).power, petroff, 1e-12);
}

#[test]
fn a_groove_leaves_two_lands_with_half_the_load_each() {
    let shape = Shape { width: 2.0 * SHAPE.width + 0.005, groove_width: 0.005, ..SHAPE };
    let grooved = after(&Film::new(shape, Table::solve(SHAPE.slenderness()).into()), 90, 2e4, 0.0, SPEED);
    assert_close(shape.slenderness(), SHAPE.slenderness(), 1e-12);
    let land = after(&film(SHAPE), 90, 1e4, 0.0, SPEED);
    assert_close(grooved.thickness, land.thickness, 1e-6);
    assert_close(grooved.pressure, land.pressure, 1e-6);
    assert_close(grooved.power, 2.0 * land.power, 1e-6);
    assert_close(grooved.flow, 2.0 * land.flow, 1e-6);
}

#[test]
fn a_collapsed_film_lies_on_its_shell_and_lifts_off_again() {
    let film = film(SHAPE);
    let (mut journal, mut scratch) = ([Journal::at(&film, Vector::ZERO)], Scratch::new(1));
    let group = Group { films: slice::from_ref(&film), shaft: None, turn: Vector::ONE };
    let mut hold = |speed: f64, time: f64| {
        let film_load = [FilmLoad { load: Vector::new(-2e4, 0.0), speed, viscosity: VISCOSITY }];
        (0..400).for_each(|_| assert!(group.advance(&mut journal, &film_load, time, &mut scratch)));
        journal[0].reading
    };
    assert_near((hold(0.0, 1.0).offset + WALL).norm(), 0.0, 1e-6);
    assert_close(hold(SPEED, 1e-3).thickness, after(&film, 1440, 2e4, 0.0, SPEED).thickness, 1e-3);
}

/// Three journals on a beam that is hinged at its ends, with this stiffness in its middle.
fn beam(stiffness: f64) -> Stiffness {
    let bend = [-0.5, 1.0, -0.5];
    Stiffness::new(vec![SHAPE.clearance; 3], |k, j, offset| offset * (stiffness * bend[k] * bend[j]))
}

#[test]
fn at_rest_an_unloaded_journal_hangs_clear_until_the_shaft_bends_onto_its_shell() {
    let (films, shaft) = (vec![film(SHAPE); 3], beam(1e9));
    let group = Group { films: &films, shaft: Some(&shaft), turn: Vector::cis(1.0) };
    // The ends are pressed down, and the middle is lifted with so much of the force that bends the beam by c.
    for (lift, expected) in [(0.5, 0.5 - WALL), (1.5, 1.5 - WALL), (3.0, WALL)] {
        let loads = [-3e5, lift * 1e9 * SHAPE.clearance, -3e5];
        let film_loads = loads.map(|load| FilmLoad { load: load.into(), speed: 0.0, viscosity: VISCOSITY });
        let [mut dry, mut oiled] = [[Journal::at(&films[0], Vector::new(0.1, 0.3)); 3]; 2];
        assert!(group.rest(&mut dry, &film_loads, &mut Scratch::new(3)));
        (0..20).for_each(|_| assert!(group.advance(&mut oiled, &film_loads, 10.0, &mut Scratch::new(3))));
        for journals in [dry, oiled] {
            assert_near((journals[1].reading.offset - expected).norm(), 0.0, 1e-5);
            assert!(journals[0].reading.touches());
        }
    }
}
