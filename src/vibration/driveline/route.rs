//! Finds the stations that the pulley and the flywheel replace.

use crate::torsion::{Link, System};

pub const DISCS: [&str; 2] = ["pulley", "flywheel"];
/// A station of another name is taken for a disc if its inertia is within this share of the disc's.
const ALIKE: f64 = 0.25;

/// The way from an end throw to the station that a disc replaces.
#[derive(Clone)]
pub struct Route {
    pub station: usize,
    pub links: Vec<Link>,
}

/// The station of the first throw for end 0, and of the last for end 1.
pub fn end_throw(system: &System, end: usize) -> usize {
    let crankshaft = system.torsion.crankshaft_links();
    [crankshaft.start, crankshaft.end][end]
}

/// Whether the way from one station to another leaves the crankshaft at this end.
pub fn leaves(system: &System, end: usize, from: usize, to: usize) -> bool {
    let (first, last) = (end_throw(system, 0), end_throw(system, 1));
    let is_this_side = if first == last { (to > last) == (end == 1) } else { !(first..=last).contains(&to) };
    from == end_throw(system, end) && is_this_side
}

/// Returns the route to the nearest station at this end that has the disc's name, or else about its inertia.
pub fn route(system: &System, end: usize, inertia: f64) -> Option<Route> {
    let stations = &system.torsion.stations;
    let mut reached = vec![Route { station: end_throw(system, end), links: Vec::new() }];
    for index in 0.. {
        let Some(from) = reached.get(index).cloned() else { break };
        for link in system.links.iter().filter(|link| link.stiffness > 0.0 && link.stations.contains(&from.station)) {
            let to = link.stations[0] + link.stations[1] - from.station;
            let is_outward = index > 0 || leaves(system, end, from.station, to);
            if is_outward && stations[to].speed_ratio == 1.0 && reached.iter().all(|route| route.station != to) {
                reached.push(Route { station: to, links: [&from.links[..], &[*link]].concat() });
            }
        }
    }
    let is_named = |route: &&Route| stations[route.station].name.to_lowercase().contains(DISCS[end]);
    let is_alike = |route: &&Route| (stations[route.station].inertia - inertia).abs() <= ALIKE * inertia;
    reached[1..].iter().find(is_named).or_else(|| reached[1..].iter().find(is_alike)).cloned()
}
