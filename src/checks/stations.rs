//! Checks of `[torsion]`. A wrong unit moves a resonance out of the speed range, and too much damping flattens it.

use std::f64::consts::PI;

use crate::engine::{Engine, Throw, Vibration};
use crate::torsion::{Link, Mode, System};
use crate::warning::{Warning, engine as warning};

/// The highest plausible damping ratio of a crankshaft without its damper.
pub const MOST_DAMPING_RATIO: f64 = 0.08;
/// The highest plausible loss factor of a link. Rubber has 0.07 to 0.25.
const MOST_LOSS_FACTOR: f64 = 0.35;
/// The highest plausible loss factor of a steel shaft, which has about 0.01.
const MOST_STEEL_LOSS: f64 = 0.03;
/// The greatest plausible length of a shaft, in metres.
const LONGEST_SHAFT: f64 = 150.0;
/// Archer's factor is usually 25 to 35.
const MOST_PROPELLER_DAMPING: f64 = 50.0;
/// A throw's inertia over that of its pin, rods and pistons, with the heaviest of counterweights.
const MOST_INERTIA: f64 = 30.0;
/// How far a throw's stiffness may be from the estimate, as a factor.
const STIFFNESS_SPREAD: f64 = 4.0;

/// The least stiffness of a link without damping, over a throw's. A long propeller shaft has a hundredth.
const SOFTEST_SHAFT: f64 = 1.0 / 400.0;
/// The most inertia of a station over a throw's: in front of the throws, and anywhere. A whole vehicle has about 2000.
const HEAVIEST_IN_FRONT: f64 = 150.0;
const HEAVIEST: f64 = 1e4;

pub fn check(engine: &Engine) -> Vec<Warning> {
    let Ok(system) = &System::new(engine) else { return Vec::new() };
    let has_counterweights =
        engine.cad.is_some() || engine.throws.iter().any(|throw| throw.counterweights != [None; 2]);
    let doubts = [
        damping(system),
        loss_factor(system),
        propeller_damping(system),
        doubled_propeller_damping(system),
        lossy_shaft(system),
        long_shaft(engine, system),
        idle_coupling(system),
        flywheel(system),
        throw_inertia(engine, system),
        soft_link(engine, system),
        heavy_station(system),
        (engine.omitted.throw_inertia && !has_counterweights).then(warning::inertia_without_counterweights),
        // Coupled vibration raises this itself.
        (engine.omitted.throw_inertia && !engine.is_coupled() && engine.has_guessed_counterweights())
            .then(warning::counterweight_radius_missing),
        throw_stiffness(engine, system),
        (engine.vibration == Vibration::None).then(warning::torsion_switched_off),
    ];
    doubts.into_iter().flatten().chain(stations_between_throws(system)).collect()
}

/// Checks the sum of the modal damping ratio and the damping of the throws and their links in the crankshaft's mode.
fn damping(system: &System) -> Option<Warning> {
    let torsion = &system.torsion;
    let added = |mode: &Mode| {
        let absolute = torsion.throw_stations().map(|s| torsion.stations[s].absolute_damping * mode.shape[s].powi(2));
        let between = system.springs().filter(|link| torsion.crankshaft_links().contains(&link.stations[0]));
        let viscous = |link: &Link| link.damping + link.loss_factor * link.stiffness / mode.frequency;
        let modal: f64 = absolute.chain(between.map(|link| viscous(link) * mode.squared_twist(link))).sum();
        modal / (2.0 * mode.frequency * system.modal_inertia(mode))
    };
    let ratio = torsion.damping_ratio + system.crankshaft_mode().map_or(0.0, |mode| added(&system.modes()[mode]));
    (ratio > MOST_DAMPING_RATIO).then(|| warning::damping_too_high("torsion", ratio))
}

fn loss_factor(system: &System) -> Option<Warning> {
    let station = system.torsion.stations.iter().find(|station| station.loss_factor > MOST_LOSS_FACTOR)?;
    Some(warning::loss_factor_too_high(&station.name, station.loss_factor))
}

fn propeller_damping(system: &System) -> Option<Warning> {
    let mut factors = system.torsion.propellers.iter().map(|propeller| propeller.damping_factor);
    factors.find(|&factor| factor > MOST_PROPELLER_DAMPING).map(warning::propeller_damping_too_high)
}

fn doubled_propeller_damping(system: &System) -> Option<Warning> {
    let damped = system.torsion.propellers.iter().filter(|propeller| propeller.damping_factor > 0.0);
    let station = damped.map(|own| &system.torsion.stations[own.station]).find(|own| own.absolute_damping > 0.0)?;
    Some(warning::propeller_damped_twice(&station.name))
}

fn lossy_shaft(system: &System) -> Option<Warning> {
    let mut links = system.torsion.shafts.iter().map(|shaft| &system.torsion.stations[shaft.station]);
    let station = links.find(|station| station.loss_factor > MOST_STEEL_LOSS)?;
    Some(warning::shaft_loss_too_high(&station.name, station.loss_factor))
}

/// A diameter that is too large lowers the stress, and would make a far stiffer link.
fn long_shaft(engine: &Engine, system: &System) -> Option<Warning> {
    system.torsion.shafts.iter().find_map(|shaft| {
        let station = &system.torsion.stations[shaft.station];
        let polar = shaft.diameter.powi(4) - shaft.bore.powi(4);
        let length = engine.material.shear_modulus() * PI / 32.0 * polar / station.stiffness?;
        (length > LONGEST_SHAFT).then(|| warning::shaft_too_long(&station.name, length))
    })
}

fn idle_coupling(system: &System) -> Option<Warning> {
    let torsion = &system.torsion;
    let idle =
        torsion.couplings.iter().find(|own| own.nominal_torque.is_some() && !torsion.carries_load(own.station))?;
    Some(warning::coupling_unloaded(&torsion.stations[idle.station].name))
}

fn flywheel(system: &System) -> Option<Warning> {
    let throws = || system.throw_bodies.iter().map(|&body| system.inertias[body]);
    let rest = system.inertias.iter().sum::<f64>() - throws().sum::<f64>();
    let ends_with_a_throw = system.unlinked_share(system.throw_bodies.len()) > 0.0;
    (ends_with_a_throw || throws().all(|throw| rest < throw)).then(warning::flywheel_missing)
}

fn throw_inertia(engine: &Engine, system: &System) -> Option<Warning> {
    let drive = &engine.drive;
    engine.throws.iter().zip(&system.throw_bodies).enumerate().find_map(|(index, (throw, &body))| {
        let rods =
            drive.cylinders_of(index).count() as f64 * (drive.rod_rotating_mass + drive.reciprocating_mass / 2.0);
        let given = system.inertias[body];
        let least = (throw.pin_mass + rods) * drive.crank_radius().powi(2);
        (given < least || (rods > 0.0 && given > MOST_INERTIA * least))
            .then(|| warning::throw_inertia_unusual(index + 1, given, least))
    })
}

fn throw_stiffness(engine: &Engine, system: &System) -> Option<Warning> {
    let pairs = system.torsion.throw_stations().zip(engine.throws.windows(2));
    pairs.filter(|&(station, _)| system.torsion.joins_throws(station)).find_map(|(station, pair)| {
        let given = system.stiffnesses[station];
        let estimate = 2.0 / (rough_compliance(engine, &pair[0]) + rough_compliance(engine, &pair[1]));
        (given.max(estimate) > STIFFNESS_SPREAD * given.min(estimate))
            .then(|| warning::throw_stiffness_unusual(&system.torsion.stations[station].name, given, estimate))
    })
}

/// No coupling winds up by half a turn under the torque of a mean pressure of 10 bar.
fn soft_link(engine: &Engine, system: &System) -> Option<Warning> {
    let drive = &engine.drive;
    let torsion = &system.torsion;
    let torque = 1e6 * drive.cylinders.len() as f64 * PI / 4.0 * drive.bore.powi(2) * drive.stroke / drive.cycle();
    let of_throw = rough_compliance(engine, &engine.throws[0]).recip();
    let is_too_soft = |link: &&Link| {
        let station = &torsion.stations[link.stations[0]];
        let is_plain_shaft = !station.damps() && station.to.is_none() && station.speed_ratio == 1.0;
        let share = torsion.mean_shares(link.stations[0])[0].abs();
        share * torque > PI * link.stiffness || is_plain_shaft && link.stiffness < SOFTEST_SHAFT * of_throw
    };
    let mut outside = system.springs().filter(|link| !torsion.crankshaft_links().contains(&link.stations[0]));
    let station = outside.find(is_too_soft)?.stations[0];
    Some(warning::link_too_soft(&torsion.stations[station].name, system.stiffnesses[station]))
}

fn heavy_station(system: &System) -> Option<Warning> {
    let first_throw = system.torsion.crankshaft_links().start;
    let of_throw = system.inertias[system.throw_bodies[0]];
    system.torsion.stations.iter().enumerate().find_map(|(index, station)| {
        let ratio = station.inertia * station.speed_ratio.powi(2) / of_throw;
        let most = if index < first_throw { HEAVIEST_IN_FRONT } else { HEAVIEST };
        (ratio > most).then(|| warning::station_too_heavy(&station.name, ratio))
    })
}

/// Carter's rule of thumb: journal and pin twist, and the webs bend.
fn rough_compliance(engine: &Engine, t: &Throw) -> f64 {
    let journal_length = t.length() - t.pin_length - 2.0 * t.web_thickness;
    let journal = (journal_length + 0.8 * t.web_thickness) / (t.journal_diameter.powi(4) - t.journal_bore.powi(4));
    let pin = 0.75 * t.pin_length / (t.pin_diameter.powi(4) - t.pin_bore.powi(4));
    let webs = 1.5 * engine.drive.crank_radius() / (t.web_thickness * t.web_width.powi(3));
    (journal + pin + webs) * 32.0 / (PI * engine.material.shear_modulus())
}

fn stations_between_throws(system: &System) -> Vec<Warning> {
    let throws: Vec<usize> = system.torsion.throw_stations().collect();
    let split = (2..).zip(throws.windows(2)).filter(|(_, pair)| pair[1] - pair[0] > 1);
    split.map(|(behind, _)| warning::station_between_throws(behind - 1, behind)).collect()
}
