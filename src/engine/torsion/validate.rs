//! The validation of a torsional system.

use super::Torsion;
use crate::engine::Fault;

const STATIONS: &str = "torsion.stations";
const LEAST_INERTIA: f64 = 1e-9;

impl Torsion {
    pub(in crate::engine) fn validate(&self, throws: usize) -> Result<(), Fault> {
        let count = self.stations.len();
        if !self.stations.iter().filter_map(|station| station.throw).eq(0..throws) {
            let cause = format!("throws 1 to {throws} must each have one station, in that order");
            return Err(Fault::new(STATIONS, cause).remedy("list the stations from the free end to the flywheel"));
        }
        if count < 2 {
            return Err(Fault::new(STATIONS, "one station cannot vibrate").remedy("add the flywheel as a station"));
        }
        if self.leads_to(count - 1) == Some(count) {
            let cause = "the last station has `stiffness` or `damping`, which lead to the next station";
            let remedy = "remove them, add the station that follows, or name another with `to`";
            return Err(Fault::new(STATIONS, cause).remedy(remedy).at(count - 1));
        }
        self.refuse_loops()?;
        for station in 0..count {
            self.validate_link(station)?;
            self.validate_crankshaft(station)?;
            self.validate_inertia(station)?;
        }
        self.validate_load_shares()?;
        self.validate_parts()
    }

    /// Fails unless the stations make one system that can carry the engine's torque.
    pub fn require_whole(&self) -> Result<(), Fault> {
        let stations = || 0..self.stations.len();
        let end = self.end_of_path(self.crankshaft_links().start);
        if let Some(loose) = stations().find(|&station| self.end_of_path(station) != end) {
            let gap = self.end_of_path(loose).min(end) + 1;
            let cause = format!("is not joined to the crankshaft: station {gap} has no `stiffness` to the next");
            return self.refuse(loose, &cause, "give that, or give a branch its own `stiffness` and `to`");
        }
        if let Some(link) = stations().find(|&link| self.is_viscous(link) && self.carries_load(link)) {
            let remedy = "give it a `stiffness`, or put `load_share = 1` on the station that takes the load";
            return self.refuse(link, "has a link with damping alone, which cannot carry the mean torque", remedy);
        }
        Ok(())
    }

    fn refuse(&self, station: usize, cause: &str, remedy: &str) -> Result<(), Fault> {
        Err(Fault::new(STATIONS, format!("`{}` {cause}", self.stations[station].name)).remedy(remedy).at(station))
    }

    fn refuse_loops(&self) -> Result<(), Fault> {
        let count = self.stations.len();
        let returns = |&station: &usize| self.path(station).skip(1).take(count).any(|passed| passed == station);
        let Some(station) = (0..count).rfind(returns) else { return Ok(()) };
        let others = self.path(station).skip(1).take_while(|&passed| passed != station);
        let names: Vec<_> = others.chain([station]).map(|passed| self.stations[passed].name.as_str()).collect();
        let remedy = "correct its `to`; the station at the end of the main line has no link of its own";
        self.refuse(station, &format!("closes a loop, by way of {}", names.join(", ")), remedy)
    }

    fn validate_link(&self, index: usize) -> Result<(), Fault> {
        let station = &self.stations[index];
        let is_supplied = self.joins_throws(index);
        if station.to.is_some() && !station.describes_a_link() && !is_supplied {
            return self.refuse(index, "has `to`, but no `stiffness` or `damping`", "give its link one of them");
        }
        if station.loss_factor > 0.0 && station.stiffness.is_none() && !is_supplied {
            return self.refuse(index, "has a `loss_factor`, but no `stiffness`", "give its link a `stiffness`");
        }
        if !station.is_rigid() {
            return Ok(());
        }
        if station.damps() {
            return self.refuse(index, "has a rigid link, which cannot damp", "remove `damping` and `loss_factor`");
        }
        let has_a_shaft =
            |end: usize| self.stations[end].throw.is_some() || self.propellers.iter().any(|p| p.station == end);
        if self.path(index).take(2).any(has_a_shaft) {
            let cause = "has a rigid link at a throw or a propeller, where there is a shaft that twists";
            return self.refuse(index, cause, "give that shaft's stiffness, or make one station of the two");
        }
        Ok(())
    }

    fn validate_crankshaft(&self, index: usize) -> Result<(), Fault> {
        let station = &self.stations[index];
        let is_between = self.crankshaft_links().contains(&index);
        if (is_between || station.throw.is_some()) && station.speed_ratio != 1.0 {
            let cause = format!("is part of the crankshaft, but has a speed ratio of {}", station.speed_ratio);
            let remedy = "put `speed_ratio = 1` on the first station at the crankshaft's speed, as a station \
                          without it takes that of the one before";
            return self.refuse(index, &cause, remedy);
        }
        if is_between && (station.to.is_some_and(|to| to != index + 1) || self.is_viscous(index)) {
            let cause = "is part of the crankshaft, so a `stiffness` must lead from it to the next station";
            return self.refuse(index, cause, "list a branch before the first throw or after the last");
        }
        if station.throw.is_some() && station.load_share.is_some() {
            return self.refuse(index, "drives, and takes no load", "move `load_share` to the station that is driven");
        }
        Ok(())
    }

    /// Fails if a body has no inertia. A pinion needs none of its own, since it turns with its wheel.
    fn validate_inertia(&self, index: usize) -> Result<(), Fault> {
        let with_it = (0..self.stations.len()).filter(|&other| self.body_of(other) == self.body_of(index));
        if with_it.map(|other| self.stations[other].inertia).sum::<f64>() < LEAST_INERTIA {
            return self.refuse(index, "has no inertia", "give it one, or join its two links into one");
        }
        Ok(())
    }

    fn validate_parts(&self) -> Result<(), Fault> {
        let refuse = |key: &str, index: usize, station: usize, cause: &str, remedy: &str| {
            Err(Fault::new(key, format!("`{}` {cause}", self.stations[station].name)).remedy(remedy).at(index))
        };
        for (link, key, index) in self.described_links() {
            if self.leads_to(link).is_none() || self.crankshaft_links().contains(&link) {
                let remedy = "name the station that has this part's `stiffness` or `damping`";
                return refuse(key, index, link, "has no link outside the crankshaft", remedy);
            }
        }
        let couplings = self.couplings.iter().enumerate().filter(|(_, coupling)| coupling.heat.is_some());
        let couplings = couplings.map(|(index, coupling)| ("torsion.couplings", index, coupling.station));
        let dampers = self.dampers.iter().enumerate().map(|(index, damper)| ("torsion.dampers", index, damper.station));
        if let Some((key, index, link)) = couplings.chain(dampers).find(|&(.., link)| !self.stations[link].damps()) {
            let remedy = "give that station a `loss_factor` or `damping`";
            return refuse(key, index, link, "has a link that does not damp, so its heat cannot be judged", remedy);
        }
        Ok(())
    }

    fn validate_load_shares(&self) -> Result<(), Fault> {
        let Some(last) = self.stations.iter().rposition(|station| station.load_share.is_some()) else {
            let cause = "is a second propeller or generator, and nothing says how they share the load";
            let refuse = |second| self.refuse(second, cause, "give each of their stations a `load_share`");
            return self.consumers().nth(1).map_or(Ok(()), refuse);
        };
        let sum: f64 = self.stations.iter().filter_map(|station| station.load_share).sum();
        if (sum - 1.0).abs() > 0.011 {
            return self.refuse(last, &format!("brings the load shares to {sum:.3}"), "make them add up to 1");
        }
        Ok(())
    }
}
