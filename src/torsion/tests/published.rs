//! Drivelines whose results were worked out elsewhere. The books' figures are as openTorsion quotes them.

use std::f64::consts::TAU;

use nalgebra::Complex;

use super::cases::{self, station};
use crate::engine::Engine;
use crate::input::units::RPM;
use crate::testing::*;
use crate::torsion::{Gauge, HarmonicResponse, System};

fn single(stations: &str) -> System {
    System::new(&inline(1, &["torsion.damping_ratio=0", &format!("torsion.stations=[{stations}]")])).unwrap()
}

#[track_caller]
fn assert_hertz(system: &System, expected: &[f64], last_digit: f64) {
    assert!(system.modes().len() >= expected.len());
    system.modes().iter().zip(expected).for_each(|(mode, &hz)| assert_near(mode.frequency / TAU, hz, last_digit / 2.0));
}

/// Friswell, Penny, Garvey and Lees, Dynamics of Rotating Machines (2010), example 9.7.1.
#[test]
fn friswells_chain_has_its_published_frequencies() {
    let system = single(
        "{ throw = 1, inertia = '0.0035 kg m2', stiffness = '12 kN m/rad' },
         { name = 'b', inertia = '0.0035 kg m2', stiffness = '12 kN m/rad' },
         { name = 'c', inertia = '0.0035 kg m2', stiffness = '14 kN m/rad' },
         { name = 'd', inertia = '0.15 kg m2', stiffness = '10 kN m/rad' },
         { name = 'e', inertia = '0.05 kg m2' }",
    );
    assert_hertz(&system, &[81.21, 141.21, 378.95, 536.36], 0.01);
}

#[test]
fn friswells_branch_has_its_published_frequencies() {
    let system = single(
        "{ throw = 1, inertia = '400e-6 kg m2', stiffness = '10 kN m/rad' },
         { name = 'gear', inertia = '25e-6 kg m2', stiffness = '5 kN m/rad' },
         { name = 'rotor', inertia = '700e-6 kg m2' },
         { name = 'other rotor', inertia = '700e-6 kg m2', stiffness = '5 kN m/rad' },
         { name = 'other gear', inertia = '25e-6 kg m2', stiffness = 'rigid', to = 'gear' }",
    );
    assert_hertz(&system, &[425.4, 634.1, 3247.2], 0.1);
}

/// The same book, example 9.6.3.
#[test]
fn friswells_two_reductions_have_their_published_frequencies() {
    let system = single(
        "{ throw = 1, inertia = '3200 kg m2', stiffness = '4.272566 MN m/rad' },
         { name = 'pinion', inertia = '200 kg m2', stiffness = 'rigid' },
         { name = 'wheel', inertia = '800 kg m2', speed_ratio = 0.625, stiffness = '7.450764 MN m/rad' },
         { name = 'load', inertia = '450 kg m2' },
         { name = 'other load', inertia = '450 kg m2', stiffness = '7.450764 MN m/rad' },
         { name = 'other wheel', inertia = '800 kg m2', stiffness = 'rigid' },
         { name = 'other pinion', inertia = '200 kg m2', speed_ratio = 1, stiffness = 'rigid', to = 'pinion' }",
    );
    assert_hertz(&system, &[10.304, 20.479, 24.423], 0.001);
}

/// Gunter and Chen (2001). The response is digitised from their figure 8.10-5.
#[test]
fn the_geared_ship_has_its_published_frequencies_and_response() {
    let system = System::new(&cases::file("geared-ship", &[])).unwrap();
    assert_hertz(&system, &[177.7, 220.2, 1282.6].map(|per_minute| per_minute / 60.0), 0.1 / 60.0);

    let (shaft, no_engine) = (system.torque_gauge(station(&system, "bull gear")), [vec![Complex::ZERO; 2]]);
    let torque =
        |rpm: f64| super::response(&system, rpm * RPM, no_engine.to_vec()).blade_readings(&shaft)[0].norm() / 1e3;
    let book = [(24.564, 36.7), (30.081, 101.6), (40.639, 162.3), (50.038, 78.7), (64.002, 56.5), (87.501, 46.9)];
    book.into_iter().for_each(|(rpm, expected)| assert_close(torque(rpm), expected, 0.04));
    let (peak, rpm) = highest(34.0, 37.0, torque);
    assert_close(peak, 468.7, 0.01);
    assert_close(rpm, 35.46, 0.01);
}

/// By a separate calculation in NumPy.
#[test]
fn a_gear_refers_its_driveline_by_the_square_of_its_ratio() {
    assert_hertz(&System::new(&cases::file("gear-ratio", &[])).unwrap(), &[10.91, 69.57, 185.75], 0.01);
}

/// The highest value of a function, and where it is.
fn highest(from: f64, to: f64, function: impl Fn(f64) -> f64) -> (f64, f64) {
    let places = (0..=1000).map(|step| from + (to - from) * f64::from(step) / 1000.0);
    places.map(|place| (function(place), place)).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap()
}

/// Under torques of one size and order on all throws.
fn shaken(system: &System, size: f64, frequency: f64) -> HarmonicResponse<'_> {
    super::response(system, frequency, vec![vec![Complex::ZERO, size.into()]; system.throw_bodies.len()])
}

fn amplitude(steady: &HarmonicResponse, gauge: &Gauge) -> f64 {
    steady.spectrum(gauge).1.next().unwrap().norm()
}

/// Den Hartog's unit mass on a unit spring, with a ring of μ = 0.2. The viscous peak is 1 + 2/μ at
/// ω = √(2/(2 + μ)). The tuned one, a little above his √(1 + 2/μ), is by NumPy.
#[test]
fn the_best_dampers_leave_den_hartogs_peaks() {
    let peak = |link: &str| {
        let system = single(&format!(
            "{{ name = 'ring', inertia = '20 kg m2', {link} }},
             {{ throw = 1, inertia = '100 kg m2', stiffness = '100 N m/rad' }}, {{ name = 'ground', inertia = '1e9 kg m2' }}"
        ));
        highest(0.5, 1.5, |frequency| amplitude(&shaken(&system, 100.0, frequency), &system.angle_gauge(1)))
    };
    let (viscous, frequency) = peak("damping = '17.4078 N m s/rad'");
    assert_close(viscous, 11.0, 1e-4);
    assert_near(frequency, 0.953463, 1e-3);
    assert_close(peak("stiffness = '13.8889 N m/rad', damping = '8.3333 N m s/rad'").0, 3.32754, 1e-4);
}

/// Mendes, Meirelles and Zampieri's six has a loss factor of 0.035 in each spring, and no modal damping.
fn with_their_damping(mut engine: Engine) -> System {
    let torsion = engine.torsion.as_mut().unwrap();
    torsion.damping_ratio = 0.0;
    let springs = torsion.stations.iter_mut().filter(|station| station.stiffness.is_some() && station.name != "ring");
    springs.for_each(|station| station.loss_factor = 0.035);
    System::new(&engine).unwrap()
}

/// By a separate calculation in NumPy, for 100 N m of order 6 on every throw.
#[test]
fn dampers_on_the_six_give_their_swing_torque_and_heat() {
    let rubber = cases::six_with_ring("stiffness = '120 kN m/rad', loss_factor = 0.2");
    assert_hertz(&System::new(&rubber).unwrap(), &[129.7885, 272.0729, 618.1335], 1e-4);
    let rows = [
        (example("torsion-six", &[]), [0.44683, 2675.28, 6691.1, 2163.5], None),
        (cases::six_with_ring("damping = '100 N m s/rad'"), [0.19159, 948.53, 1154.6, 1747.5], Some(540.55)),
        (rubber, [0.03842, 629.01, 2386.5, 2714.5], Some(83.98)),
    ];
    for (engine, expected, heat) in rows {
        let system = with_their_damping(engine);
        let (pulley, shaft) = (system.angle_gauge(station(&system, "pulley")), &system.journal_gauges()[6]);
        let at = |rpm: f64| shaken(&system, 100.0, 6.0 * rpm * RPM);
        let (peak, rpm) = highest(1000.0, 3000.0, |rpm| amplitude(&at(rpm), shaft));
        let found = [amplitude(&at(2000.0), &pulley).to_degrees(), amplitude(&at(2000.0), shaft), peak, rpm];
        found.into_iter().zip(expected).for_each(|(found, expected)| assert_close(found, expected, 5e-4));
        heat.into_iter().for_each(|heat| assert_close(at(2000.0).heat(0), heat, 5e-4));
    }
}
