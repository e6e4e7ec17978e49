//! The torsional system: the `[torsion]` table.
//!
//! Its stations form a tree. Each has one link, which leads toward the end of the main line, and
//! the station at that end has none. A link has the index of the station that it leads from.

mod parts;
mod validate;

use serde::{Deserialize, Serialize};

use super::RIGID;
pub use parts::*;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Torsion {
    pub damping_ratio: f64,
    pub stations: Vec<Station>,
    /// The crankshaft's speed at full power.
    pub rated_speed: Option<f64>,
    /// Speeds that are only passed through, each range from its lowest to its highest.
    pub barred_ranges: Vec<[f64; 2]>,
    pub propellers: Vec<Propeller>,
    pub generators: Vec<Generator>,
    pub shafts: Vec<LineShaft>,
    pub couplings: Vec<Coupling>,
    pub dampers: Vec<Damper>,
    pub gears: Vec<Gear>,
}

/// One inertia of the torsional system, and its link. All figures are at the station's own speed.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Station {
    pub name: String,
    pub throw: Option<usize>,
    pub inertia: f64,
    /// Its speed over the crankshaft's.
    pub speed_ratio: f64,
    /// The station that its link leads to, if that is not the next one.
    pub to: Option<usize>,
    /// The link's stiffness. It is `None` without a link, in a viscous one, and where finite elements supply it.
    pub stiffness: Option<f64>,
    pub damping: f64,
    pub loss_factor: f64,
    pub absolute_damping: f64,
    /// Its share of the engine's mean power, if the file gives it.
    pub load_share: Option<f64>,
}

impl Station {
    pub fn is_rigid(&self) -> bool {
        self.stiffness.is_some_and(|stiffness| stiffness >= RIGID)
    }

    /// Whether its link dissipates energy.
    pub fn damps(&self) -> bool {
        self.damping > 0.0 || self.loss_factor > 0.0
    }

    fn describes_a_link(&self) -> bool {
        self.stiffness.is_some() || self.damping > 0.0
    }
}

impl Torsion {
    /// The station of each throw.
    pub fn throw_stations(&self) -> impl Iterator<Item = usize> {
        (0..self.stations.len()).filter(|&index| self.stations[index].throw.is_some())
    }

    /// The stations whose links lie between the first throw and the last.
    pub fn crankshaft_links(&self) -> std::ops::Range<usize> {
        self.throw_stations().next().unwrap_or(0)..self.throw_stations().last().unwrap_or(0)
    }

    /// Whether a station is a throw, and so is the next.
    pub fn joins_throws(&self, station: usize) -> bool {
        self.stations.get(station..station + 2).is_some_and(|pair| pair.iter().all(|station| station.throw.is_some()))
    }

    /// Whether a station's link has damping alone.
    pub fn is_viscous(&self, station: usize) -> bool {
        let Station { stiffness, damping, .. } = self.stations[station];
        stiffness.is_none() && damping > 0.0 && !self.joins_throws(station)
    }

    /// The station at the other end of a station's link.
    pub fn leads_to(&self, station: usize) -> Option<usize> {
        let has_link = self.stations[station].describes_a_link() || self.joins_throws(station);
        self.stations[station].to.or(has_link.then_some(station + 1))
    }

    /// A station, and all that follow it to the end of the main line.
    pub fn path(&self, station: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(station), |&station| self.leads_to(station))
    }

    fn end_of_path(&self, station: usize) -> usize {
        self.path(station).last().unwrap_or(station)
    }

    /// Stations with rigid links between them turn as one body. Returns the last station of that body.
    pub fn body_of(&self, station: usize) -> usize {
        self.path(station).find(|&passed| !self.stations[passed].is_rigid()).unwrap_or(station)
    }

    /// Whether a station lies on the side of a link that the link leads from.
    pub fn is_upstream(&self, station: usize, link: usize) -> bool {
        self.path(station).any(|passed| passed == link)
    }

    fn consumers(&self) -> impl Iterator<Item = usize> {
        let propellers = self.propellers.iter().map(|propeller| propeller.station);
        propellers.chain(self.generators.iter().map(|generator| generator.station))
    }

    /// The share of the engine's mean power that each station takes. Unless the file says, a
    /// propeller or generator takes it all, or else the end of the main line.
    pub fn load_shares(&self) -> Vec<f64> {
        let given: f64 = self.stations.iter().filter_map(|station| station.load_share).sum();
        if given > 0.0 {
            return self.stations.iter().map(|station| station.load_share.unwrap_or(0.0) / given).collect();
        }
        let end = Some(self.end_of_path(0)).filter(|&end| self.stations[end].throw.is_none());
        let load = self.consumers().next().or(end).unwrap_or(self.stations.len() - 1);
        (0..self.stations.len()).map(|station| f64::from(station == load)).collect()
    }

    /// The share of each throw's mean torque that passes along a link.
    pub fn mean_shares(&self, link: usize) -> Vec<f64> {
        let shares = self.load_shares().into_iter().enumerate();
        let taken: f64 = shares.filter(|&(station, _)| self.is_upstream(station, link)).map(|(_, share)| share).sum();
        self.throw_stations().map(|throw| f64::from(self.is_upstream(throw, link)) - taken).collect()
    }

    /// The stations whose links are described as parts: each with its list in the file, and its place in that.
    pub fn described_links(&self) -> impl Iterator<Item = (usize, &'static str, usize)> {
        let lists: [(_, Vec<usize>); 4] = [
            ("torsion.shafts", self.shafts.iter().map(|shaft| shaft.station).collect()),
            ("torsion.couplings", self.couplings.iter().map(|coupling| coupling.station).collect()),
            ("torsion.dampers", self.dampers.iter().map(|damper| damper.station).collect()),
            ("torsion.gears", self.gears.iter().map(|gear| gear.station).collect()),
        ];
        lists.into_iter().flat_map(|(key, list)| list.into_iter().zip(0..).map(move |(link, index)| (link, key, index)))
    }

    pub fn carries_load(&self, link: usize) -> bool {
        self.mean_shares(link).iter().any(|share| share.abs() > 1e-9)
    }
}
