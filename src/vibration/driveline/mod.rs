//! The stations of `[torsion]` on the solid shaft.
//!
//! The solid replaces the throws' stations, the two discs replace their own stations, and the
//! stubs replace the links between. Every other station gets an angle of its own. All damping stays.

mod agreement;
mod route;

use super::assembly::Assembly;
use super::rigid::TWIST;
use crate::engine::{Engine, Fault};
use crate::modal::Pattern;
use crate::torsion::{Link, System};
use crate::warning::Warning;
use route::{Route, leaves, route};

/// Adds the stations to the shaft, and returns the warnings about how far they differ from it.
pub fn attach(engine: &Engine, shaft: &mut Assembly) -> Result<Vec<Warning>, Fault> {
    if engine.torsion.is_none() {
        shaft.attachments.load = shaft.ends[1].part(TWIST);
        return Ok(Vec::new());
    }
    let system = System::new(engine)?;
    let (discs, _) = engine.mounting()?;
    let routes = [0, 1].map(|end| route(&system, end, discs[end].inertia.unwrap_or(0.0)));
    let warnings = agreement::warnings(engine, &system, shaft, &routes);
    let size = shaft.size();
    let joints = Joints::new(&system, &routes, shaft);
    shaft.station_angles = shaft.size() - size;
    for (index, station) in system.torsion.stations.iter().enumerate() {
        if station.throw.is_none() && !routes.iter().flatten().any(|route| route.station == index) {
            shaft.add_inertia(&joints.angles[system.bodies[index]], station.inertia * station.speed_ratio.powi(2));
        }
    }
    let twist = |link: &Link| joints.end_of(link, 0).clone().plus(-1.0, joints.end_of(link, 1));
    for spring in system.springs().filter(|spring| spring.bodies.iter().any(|&body| !joints.is_on_shaft[body])) {
        shaft.add_spring(&twist(spring), spring.stiffness);
    }
    shaft.attachments = system.attachments(&joints.angles, twist);
    // A line that ends with a throw gives its load to the flywheel.
    if system.unlinked_share(engine.throws.len()) > 0.0 {
        shaft.attachments.load = joints.discs[1].clone();
    }
    Ok(warnings)
}

/// The position of each of the torsional system's bodies in the assembly.
struct Joints<'a> {
    system: &'a System,
    routes: &'a [Option<Route>; 2],
    angles: Vec<Pattern>,
    is_on_shaft: Vec<bool>,
    discs: [Pattern; 2],
}

impl<'a> Joints<'a> {
    fn new(system: &'a System, routes: &'a [Option<Route>; 2], shaft: &mut Assembly) -> Self {
        let journals: Vec<Pattern> = shaft.journals.iter().map(|journal| journal.part(TWIST)).collect();
        let discs = shaft.ends.each_ref().map(|end| end.part(TWIST));
        let mut angles = vec![None; system.inertias.len()];
        for (end, route) in routes.iter().enumerate().filter_map(|(end, route)| Some((end, route.as_ref()?))) {
            let journal = &journals[end * (journals.len() - 1)];
            route.links.iter().flat_map(|link| link.bodies).for_each(|body| angles[body] = Some(journal.clone()));
            angles[system.bodies[route.station]] = Some(discs[end].clone());
        }
        let crankshaft = system.torsion.crankshaft_links();
        let mut passed = 0;
        for station in crankshaft.start..=crankshaft.end {
            let is_throw = system.torsion.stations[station].throw.is_some();
            let next = passed + usize::from(is_throw);
            angles[system.bodies[station]] =
                Some(Pattern::default().plus(0.5, &journals[passed]).plus(0.5, &journals[next]));
            passed = next;
        }
        let is_on_shaft = angles.iter().map(Option::is_some).collect();
        let own = |angle: Option<Pattern>| angle.unwrap_or_else(|| Pattern(vec![(shaft.add_coordinates(1), 1.0)]));
        Self { system, routes, angles: angles.into_iter().map(own).collect(), is_on_shaft, discs }
    }

    /// Returns the angle of one end of a link. A link at an end throw is attached to the disc there, unless
    /// that disc has a station of its own.
    fn end_of(&self, link: &Link, side: usize) -> &Pattern {
        let station = link.stations[side];
        let other = link.stations[1 - side];
        let is_outside = !self.is_on_shaft[link.bodies[1 - side]];
        let hangs_on =
            |&end: &usize| is_outside && self.routes[end].is_none() && leaves(self.system, end, station, other);
        (0..2).find(hangs_on).map_or(&self.angles[link.bodies[side]], |end| &self.discs[end])
    }
}
