//! The torques and angles that can be read from a steady vibration.

use nalgebra::Complex;

use super::system::{Link, System};

/// A quantity that is linear in the motion of the bodies and in the throws' mean torques.
#[derive(Clone, Debug, Default)]
pub struct Gauge {
    pub(super) terms: Vec<Term>,
    /// The contribution of a unit mean torque on each throw.
    pub(super) mean_shares: Vec<f64>,
}

/// (stiffness + iω damping) θ of one body.
#[derive(Clone, Copy, Debug)]
pub(super) struct Term {
    pub body: usize,
    pub stiffness: Complex<f64>,
    pub damping: f64,
}

impl Term {
    /// Returns the factor of an angle at this frequency.
    pub fn factor(&self, frequency: f64) -> Complex<f64> {
        Complex::new(self.stiffness.re, self.stiffness.im * frequency.signum() + self.damping * frequency)
    }
}

impl Gauge {
    /// (stiffness + iω damping) times a link's twist.
    fn across(link: &Link, stiffness: Complex<f64>, damping: f64) -> Self {
        let term = |body, sign: f64| Term { body, stiffness: stiffness * sign, damping: damping * sign };
        Self { terms: vec![term(link.bodies[0], 1.0), term(link.bodies[1], -1.0)], mean_shares: Vec::new() }
    }

    /// The torque in a link, elastic and damping together.
    fn through(link: &Link) -> Self {
        Self::across(link, Complex::new(1.0, link.loss_factor) * link.stiffness, link.damping)
    }

    pub(super) fn twist(link: &Link) -> Self {
        Self::across(link, Complex::ONE, 0.0)
    }

    fn of_body(body: usize, stiffness: f64, damping: f64) -> Self {
        Self { terms: vec![Term { body, stiffness: stiffness.into(), damping }], mean_shares: Vec::new() }
    }

    pub fn times(self, weight: f64) -> Self {
        let mut product = Self::default();
        product.add(&self, weight);
        product
    }

    fn add(&mut self, other: &Self, weight: f64) {
        let weighed =
            |term: &Term| Term { stiffness: term.stiffness * weight, damping: term.damping * weight, ..*term };
        self.terms.extend(other.terms.iter().map(weighed));
        self.mean_shares.resize(self.mean_shares.len().max(other.mean_shares.len()), 0.0);
        self.mean_shares.iter_mut().zip(&other.mean_shares).for_each(|(own, share)| *own += share * weight);
    }
}

impl System {
    /// The link that leads from a station, unless that is rigid.
    pub(super) fn link_from(&self, station: usize) -> Option<&Link> {
        self.links.iter().find(|link| link.stations[0] == station)
    }

    fn speed_ratio(&self, station: usize) -> f64 {
        self.torsion.stations[station].speed_ratio
    }

    /// Each journal's torque: the elastic one, where its link is a spring.
    pub fn journal_gauges(&self) -> Vec<Gauge> {
        let throws = self.throw_bodies.len();
        let gauge = |journal: usize| {
            let mut gauge = Gauge { terms: Vec::new(), mean_shares: vec![self.unlinked_share(journal); throws] };
            for (link, sign) in self.journal_links(journal) {
                let damping = if link.stiffness > 0.0 { 0.0 } else { link.damping };
                let mean_shares = self.torsion.mean_shares(link.stations[0]);
                gauge.add(&Gauge { mean_shares, ..Gauge::across(link, link.stiffness.into(), damping) }, sign);
            }
            gauge
        };
        (0..=throws).map(gauge).collect()
    }

    /// Whether a station's link is a damper or a coupling, by its loss factor at the station's own frequency.
    pub fn is_dissipative(&self, link: usize) -> bool {
        /// No link of plain steel has a higher loss factor.
        const STEEL_LOSS: f64 = 0.06;
        let station = &self.torsion.stations[link];
        station.loss_factor > STEEL_LOSS
            || station.damping > STEEL_LOSS * (self.stiffnesses[link] * station.inertia).sqrt()
    }

    /// A station's real angle.
    pub fn angle_gauge(&self, station: usize) -> Gauge {
        Gauge::of_body(self.bodies[station], self.speed_ratio(station), 0.0)
    }

    /// The real torque in a station's link, elastic and damping together.
    pub fn torque_gauge(&self, station: usize) -> Gauge {
        let mean_shares = self.torsion.mean_shares(station);
        Gauge { mean_shares, ..self.vibratory_torque(station) }.times(1.0 / self.speed_ratio(station))
    }

    /// The real vibratory torque that all its links put on a station.
    pub fn rotor_gauge(&self, station: usize) -> Gauge {
        let mut gauge = Gauge::default();
        for from in 0..self.bodies.len() {
            match self.torsion.leads_to(from) {
                Some(to) if to == station => gauge.add(&self.vibratory_torque(from), 1.0),
                Some(_) if from == station => gauge.add(&self.vibratory_torque(from), -1.0),
                _ => {}
            }
        }
        gauge.times(1.0 / self.speed_ratio(station))
    }

    fn vibratory_torque(&self, station: usize) -> Gauge {
        self.link_from(station).map_or_else(|| self.mesh_torque(station), Gauge::through)
    }

    /// Returns the torque in a rigid link. A body's stations share the torques on it in proportion to their
    /// inertias, and the link transmits what the upstream ones receive beyond their share.
    fn mesh_torque(&self, mesh: usize) -> Gauge {
        let body = self.bodies[mesh];
        let stations = &self.torsion.stations;
        let members = || (0..stations.len()).filter(|&station| self.bodies[station] == body);
        let is_upstream = |station: usize| self.torsion.is_upstream(station, mesh);
        let referred = |station: usize| stations[station].inertia * self.speed_ratio(station).powi(2);
        let share = members().filter(|&station| is_upstream(station)).map(referred).sum::<f64>() / self.inertias[body];

        let mut gauge = Gauge::default();
        for station in members() {
            let weight = f64::from(is_upstream(station)) - share;
            let absolute = stations[station].absolute_damping * self.speed_ratio(station).powi(2);
            gauge.add(&Gauge::of_body(body, 0.0, absolute), -weight);
            for link in self.links.iter().filter(|link| link.stations.contains(&station)) {
                gauge.add(&Gauge::through(link), if link.stations[1] == station { weight } else { -weight });
            }
        }
        gauge
    }
}
