//! The checks of each part of a driveline. The user gives every limit, except those of a shaft.

use super::check::{Check, Limit, Load, Source};
use super::m68;
use crate::engine::{Coupling, Damper, Generator, LineShaft};
use crate::torsion::System;

pub fn checks(system: &System) -> Vec<Check> {
    let torsion = &system.torsion;
    let mut checks = Vec::new();
    checks.extend(torsion.dampers.iter().flat_map(|part| damper(system, part)));
    checks.extend(torsion.couplings.iter().flat_map(|part| coupling(system, part)));
    checks.extend(meshes(system).flat_map(|link| mesh(system, link)));
    checks.extend(torsion.shafts.iter().map(|part| shaft(system, part)));
    checks.extend(torsion.generators.iter().flat_map(|part| generator(system, part)));
    checks.extend(undescribed_links(system).flat_map(|link| undescribed(system, link)));
    checks
}

/// Names the driveline's parts and loads that have no limit.
pub fn left_out(system: &System, checks: &[Check]) -> Vec<String> {
    let unlimited = checks.iter().filter(|check| check.barring().is_none()).map(|check| {
        let has_any_limit = checks.iter().any(|other| other.part == check.part && other.barring().is_some());
        if has_any_limit { check.name() } else { check.part.clone() }
    });
    let unloaded = meshes(system).filter(|&link| !system.torsion.carries_load(link));
    let idlers: Vec<&str> = unloaded.map(|link| &system.torsion.stations[link].name[..]).collect();
    let rattle = (!idlers.is_empty()).then(|| format!("the rattle of the unloaded gears at {}", idlers.join(", ")));
    let mut names: Vec<String> = unlimited.chain(rattle).collect();
    names.dedup();
    names
}

fn at(system: &System, part: &str, station: usize) -> String {
    format!("{part} at {}", system.torsion.stations[station].name)
}

fn between(system: &System, part: &str, link: usize) -> String {
    let names: Vec<_> = system.torsion.path(link).take(2).map(|end| &system.torsion.stations[end].name[..]).collect();
    format!("{part} from {}", names.join(" to "))
}

fn torque(system: &System, part: &str, load: Load, link: usize) -> Check {
    Check::new(part, load, Source::Gauge(system.torque_gauge(link)))
}

fn damper(system: &System, damper: &Damper) -> Vec<Check> {
    let part = at(system, "the damper", damper.station);
    let link = damper.station;
    let heat = Check::new(&part, Load::Heat, Source::Link(link)).continuous(damper.heat);
    let vibratory = |limit| torque(system, &part, Load::VibratoryTorque, link).continuous(limit);
    [heat].into_iter().chain(damper.vibratory_torque.map(vibratory)).collect()
}

fn coupling(system: &System, coupling: &Coupling) -> Vec<Check> {
    let part = at(system, "the coupling", coupling.station);
    let link = coupling.station;
    let mut checks = vec![
        torque(system, &part, Load::VibratoryTorque, link).continuous(coupling.vibratory_torque),
        torque(system, &part, Load::PeakTorque, link).transient(coupling.max_torque),
        Check::new(&part, Load::Heat, Source::Link(link)).continuous(coupling.heat),
    ];
    checks.extend(coupling.nominal_torque.map(|limit| torque(system, &part, Load::MeanTorque, link).continuous(limit)));
    checks
}

/// Returns the links that change the speed, or are described as gears.
fn meshes(system: &System) -> impl Iterator<Item = usize> {
    let torsion = &system.torsion;
    let stations = &torsion.stations;
    (0..stations.len()).filter(move |&link| {
        let changes_speed =
            torsion.leads_to(link).is_some_and(|to| stations[to].speed_ratio != stations[link].speed_ratio);
        changes_speed || torsion.gears.iter().any(|gear| gear.station == link)
    })
}

fn mesh(system: &System, link: usize) -> Vec<Check> {
    let part = between(system, "the gears", link);
    let mut checks = Vec::new();
    if system.torsion.carries_load(link) {
        checks.push(torque(system, &part, Load::Hammering, link).continuous(1.0));
    }
    for gear in system.torsion.gears.iter().filter(|gear| gear.station == link) {
        checks.push(torque(system, &part, Load::VibratoryTorque, link).continuous(gear.vibratory_torque));
        checks.extend(gear.max_torque.map(|limit| torque(system, &part, Load::PeakTorque, link).transient(limit)));
    }
    checks
}

pub fn shaft_name(system: &System, shaft: &LineShaft) -> String {
    shaft.name.as_ref().map_or_else(|| between(system, "the shaft", shaft.station), |name| format!("the {name}"))
}

fn shaft(system: &System, shaft: &LineShaft) -> Check {
    let stress = system.torque_gauge(shaft.station).times(1.0 / m68::section_modulus(shaft));
    let limit = |stress: f64| system.torsion.rated_speed.map(|rated_speed| Limit::M68 { stress, rated_speed });
    Check {
        continuous: limit(m68::continuous(shaft)),
        passing: limit(m68::passing(shaft)),
        ..Check::new(&shaft_name(system, shaft), Load::Stress, Source::Gauge(stress))
    }
}

fn generator(system: &System, generator: &Generator) -> [Check; 2] {
    let part = at(system, "the generator", generator.station);
    let rotor = generator.station;
    let electrical_angle = system.angle_gauge(rotor).times(generator.pole_pairs as f64);
    let (continuous, transient) = generator.torques.map(|[continuous, transient]| (continuous, transient)).unzip();
    let on_rotor = Check::new(&part, Load::VibratoryTorque, Source::Gauge(system.rotor_gauge(rotor)));
    [
        Check::new(&part, Load::Swing, Source::Gauge(electrical_angle)).continuous(generator.swing),
        on_rotor.continuous(continuous).transient(transient),
    ]
}

/// Returns the links outside the crankshaft that no list of parts names.
fn undescribed_links(system: &System) -> impl Iterator<Item = usize> {
    let torsion = &system.torsion;
    let is_described = |link: usize| torsion.described_links().any(|(described, ..)| described == link);
    let is_outside = |link: usize| torsion.leads_to(link).is_some() && !torsion.crankshaft_links().contains(&link);
    (0..torsion.stations.len()).filter(move |&link| is_outside(link) && !is_described(link))
}

/// Checks the torque of a link behind the flywheel, and the heat of one that is clearly a damper or coupling.
fn undescribed(system: &System, link: usize) -> Vec<Check> {
    let part = between(system, "the link", link);
    let mut checks = Vec::new();
    if link > system.torsion.crankshaft_links().end && !system.torsion.stations[link].is_rigid() {
        checks.push(torque(system, &part, Load::VibratoryTorque, link));
    }
    if system.is_dissipative(link) {
        checks.push(Check::new(&part, Load::Heat, Source::Link(link)));
    }
    checks
}
