//! Compares the stations with the solid model that replaces them.

use super::route::{DISCS, Route, end_throw, leaves};
use crate::engine::{Engine, Ports, Torsion};
use crate::structure::solid::torsional_compliance;
use crate::torsion::System;
use crate::vibration::assembly::Assembly;
use crate::vibration::bar::Bar;
use crate::vibration::rigid::TWIST;
use crate::warning::{self, Warning};

/// The relative differences from which there is a note, and from which there is a doubt.
const NOTABLE: f64 = 0.02;
const DOUBTFUL: f64 = 0.2;

/// A value of `[torsion]`, divided by the solid's.
struct Ratio {
    of: String,
    value: f64,
}

pub(super) fn warnings(
    engine: &Engine,
    system: &System,
    shaft: &Assembly,
    routes: &[Option<Route>; 2],
) -> Vec<Warning> {
    let torsion = &system.torsion;
    let mut ratios: Vec<Ratio> = throw_inertias(torsion, shaft).chain(throw_stiffnesses(engine, torsion)).collect();
    let mut warnings = Vec::new();
    for (end, route) in routes.iter().enumerate() {
        match route {
            Some(route) => ratios.extend(of_end(engine, torsion, end, route)),
            None => warnings.extend(hung_on_disc(system, end)),
        }
    }
    warnings.extend(differences(&ratios));
    let own = engine.modal.map_or(torsion.damping_ratio, |modal| modal.damping_ratio);
    if own != torsion.damping_ratio {
        warnings.push(warning::engine::damping_ratios_differ(own, torsion.damping_ratio));
    }
    warnings
}

fn throw_inertias(torsion: &Torsion, shaft: &Assembly) -> impl Iterator<Item = Ratio> {
    let ratio = move |(throw, station): (usize, usize)| Ratio {
        of: format!("throw {}'s inertia", throw + 1),
        value: torsion.stations[station].inertia / shaft.throws[throw].inertia,
    };
    torsion.throw_stations().enumerate().map(ratio)
}

fn throw_stiffnesses(engine: &Engine, torsion: &Torsion) -> impl Iterator<Item = Ratio> {
    let compliance = |throw: usize| torsional_compliance(engine, throw).ok();
    torsion.throw_stations().enumerate().filter_map(move |(throw, station)| {
        let given = torsion.stations[station].stiffness.filter(|_| torsion.joins_throws(station))?;
        let value = given * (compliance(throw)? + compliance(throw + 1)?) / 2.0;
        Some(Ratio { of: format!("the stiffness from throw {} to {}", throw + 1, throw + 2), value })
    })
}

/// The disc's inertia, and the stiffness from the middle of the end throw to it.
fn of_end(engine: &Engine, torsion: &Torsion, end: usize, route: &Route) -> Vec<Ratio> {
    let station = &torsion.stations[route.station];
    let count = engine.throws.len();
    let throw = end * (count - 1);
    let disc = [engine.pulley, engine.flywheel][end].unwrap_or_default();
    let stub = match engine.cad_structure() {
        Some(whole) => {
            whole.torsional_compliance(Ports::journal(end * count), [Ports::NOSE, Ports::flange(count)][end])
        }
        None => Bar::journal(engine, &engine.throws[throw]).flexibility(disc.overhang)[(TWIST, TWIST)],
    };
    let given: f64 = route.links.iter().map(|link| 1.0 / link.stiffness).sum();
    let stiffness = torsional_compliance(engine, throw).ok().map(|compliance| Ratio {
        of: format!("the stiffness to `{}`", station.name),
        value: (compliance / 2.0 + stub) / given,
    });
    let value = station.inertia / disc.inertia.unwrap_or(0.0);
    let inertia = Ratio { of: format!("the inertia of `{}`, which [{}] replaces,", station.name, DISCS[end]), value };
    [inertia].into_iter().chain(stiffness).collect()
}

fn hung_on_disc(system: &System, end: usize) -> Option<Warning> {
    let throw = end_throw(system, end);
    let ends = system.links.iter().filter(|link| link.stations.contains(&throw)).flat_map(|link| link.stations);
    let outside = ends.filter(|&station| station != throw && leaves(system, end, throw, station));
    let names: Vec<String> = outside.map(|station| format!("`{}`", system.torsion.stations[station].name)).collect();
    (!names.is_empty()).then(|| warning::engine::disc_station_missing(DISCS[end], &names.join(" and ")))
}

fn differences(ratios: &[Ratio]) -> Option<Warning> {
    let notable = || ratios.iter().filter(|ratio| (ratio.value - 1.0).abs() >= NOTABLE);
    let words = |Ratio { of, value }: &Ratio| match value.is_finite() {
        true => format!("{of} by {:+.0} %", 100.0 * (value - 1.0)),
        false => format!("{of} completely"),
    };
    let list = Some(notable().map(words).collect::<Vec<_>>().join(", ")).filter(|list| !list.is_empty())?;
    let is_close = notable().all(|ratio| (ratio.value - 1.0).abs() < DOUBTFUL);
    Some(warning::engine::stations_differ_from_solid(&list).note_if(is_close))
}
