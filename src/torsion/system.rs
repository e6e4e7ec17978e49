//! The matrices of J θ'' + C θ' + K θ = T.
//!
//! Everything is referred to the crankshaft: a part that turns n times as fast has its J, c and k
//! multiplied by n². Its real angle is n θ, and its real torque T/n.

use nalgebra::{DMatrix, DVector};

use super::propeller::PropellerLoad;
use crate::engine::{Engine, Fault, Station, Torsion};
use crate::modal::{Attachments, BladeOrder, Damper, Dynamics, ForceElement, Modes, Origin, Pattern};
use crate::structure::solid::torsional_compliance;

/// A link that is not rigid.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    /// The stations that it leads from and to.
    pub stations: [usize; 2],
    pub bodies: [usize; 2],
    /// The stiffness, which is 0 in a viscous link.
    pub stiffness: f64,
    pub loss_factor: f64,
    pub damping: f64,
}

#[derive(Clone, Debug)]
pub struct System {
    pub torsion: Torsion,
    /// The stiffness of each station's link at its own speed, given or from finite elements; 0 without a spring.
    pub stiffnesses: Vec<f64>,
    /// The body of each station. Stations with rigid links between them share one.
    pub bodies: Vec<usize>,
    pub throw_bodies: Vec<usize>,
    /// The inertia of each body.
    pub inertias: Vec<f64>,
    /// The share of the mean torque that each body takes.
    pub load_shares: Vec<f64>,
    pub links: Vec<Link>,
    pub propellers: Vec<PropellerLoad>,
    /// The undamped modes of the bodies, with the rigid ones first.
    pub(super) eigenmodes: Modes,
    /// The modes that can resonate, in order of frequency. Propellers damp as at the rated speed.
    #[cfg(feature = "cli")]
    pub damped_modes: Vec<crate::modal::DampedMode>,
    /// The damping matrix, without the propellers and the loss factors.
    #[cfg(feature = "cli")]
    pub(super) damping: DMatrix<f64>,
}

impl System {
    pub fn new(engine: &Engine) -> Result<Self, Fault> {
        let torsion = engine.torsion.as_ref().ok_or_else(|| {
            Fault::missing("torsion", "torsional vibration")
                .remedy("add a [torsion] table with `damping_ratio` and `stations`")
        })?;
        torsion.require_whole()?;
        let mut system = Self::assemble(engine, torsion)?;
        system.eigenmodes = system.solve_modes()?;
        let attachments = system.on_bodies();
        let elements = attachments.elements(&system.mass_matrix(), &system.eigenmodes);
        let dynamics = Dynamics::new(&system.eigenmodes, system.rigid_modes(), torsion.damping_ratio, &elements);
        #[cfg(feature = "cli")]
        if let Some(dynamics) = &dynamics {
            let damped = dynamics.damped_modes(torsion.rated_speed.unwrap_or(0.0), dynamics.oscillators.len());
            system.damped_modes = damped.ok_or_else(unsolved)?;
            system.damping = system.constant_damping(&attachments, dynamics);
        }
        dynamics.map(|_| system).ok_or_else(unsolved)
    }

    fn solve_modes(&self) -> Result<Modes, Fault> {
        let Some(softest) = self.springs().map(|spring| spring.stiffness).reduce(f64::min) else {
            return Err(Fault::new("torsion.stations", "no link has a stiffness, so nothing can vibrate")
                .remedy("add the flywheel as a station, and a `stiffness` that leads to it"));
        };
        let shift = softest / self.inertias.iter().sum::<f64>();
        let mut modes =
            Modes::lowest(&self.stiffness_matrix(), &self.mass_matrix(), shift, usize::MAX).ok_or_else(unsolved)?;
        // Any mix of rigid modes is one too. Saved states need the same mix everywhere: each part that springs join.
        let next =
            |&body: &usize| self.springs().find(|spring| spring.bodies[0] == body).map(|spring| spring.bodies[1]);
        let parts: Vec<_> =
            (0..self.inertias.len()).map(|body| std::iter::successors(Some(body), next).last()).collect();
        let ends = (0..parts.len()).filter(|&body| parts[body] == Some(body));
        for (mut shape, end) in modes.shapes.column_iter_mut().zip(ends) {
            let turn = DVector::from_fn(parts.len(), |body, _| f64::from(parts[body] == Some(end)));
            shape.copy_from(&(&turn / turn.dot(&DVector::from_column_slice(&self.inertias)).sqrt()));
        }
        Ok(modes)
    }

    /// Builds everything that does not depend on the modes.
    fn assemble(engine: &Engine, torsion: &Torsion) -> Result<Self, Fault> {
        let stations = || 0..torsion.stations.len();
        let stiffnesses: Vec<f64> = stations().map(|s| stiffness(engine, torsion, s)).collect::<Result<_, _>>()?;
        let leaders: Vec<usize> = stations().filter(|&station| torsion.body_of(station) == station).collect();
        let bodies: Vec<usize> = stations().map(|s| leaders.partition_point(|&l| l < torsion.body_of(s))).collect();
        let by_body = |of_station: &dyn Fn(usize) -> f64| -> Vec<f64> {
            (0..leaders.len()).map(|body| stations().filter(|&s| bodies[s] == body).map(of_station).sum()).collect()
        };
        let squared_ratio = |station: usize| torsion.stations[station].speed_ratio.powi(2);
        let link = |&from: &usize| {
            let to = torsion.leads_to(from)?;
            Some(Link {
                stations: [from, to],
                bodies: [bodies[from], bodies[to]],
                stiffness: stiffnesses[from] * squared_ratio(from),
                loss_factor: torsion.stations[from].loss_factor,
                damping: torsion.stations[from].damping * squared_ratio(from),
            })
        };
        let links: Vec<Link> = leaders.iter().filter_map(link).collect();

        let load_shares = torsion.load_shares();
        Ok(Self {
            torsion: torsion.clone(),
            throw_bodies: torsion.throw_stations().map(|station| bodies[station]).collect(),
            inertias: by_body(&|station| torsion.stations[station].inertia * squared_ratio(station)),
            load_shares: by_body(&|station| load_shares[station]),
            propellers: PropellerLoad::all(torsion, &bodies),
            eigenmodes: Modes { squares: Vec::new(), shapes: DMatrix::zeros(0, 0) },
            #[cfg(feature = "cli")]
            damped_modes: Vec::new(),
            #[cfg(feature = "cli")]
            damping: DMatrix::zeros(0, 0),
            stiffnesses,
            bodies,
            links,
        })
    }

    /// Returns the dampers, the load and the blades, given the `angle` of each body and the `twist` of each link.
    pub fn attachments(&self, angles: &[Pattern], twist: impl Fn(&Link) -> Pattern) -> Attachments {
        let element = |damping, drag| ForceElement { damping, drag, ..ForceElement::default() };
        let absolute = |body: usize, element| Damper { twist: angles[body].clone(), element, origin: Origin::Other };
        let to_ground = |(station, &body): (&Station, &usize)| {
            absolute(body, element(station.absolute_damping * station.speed_ratio.powi(2), 0.0))
        };
        let mut dampers: Vec<_> = self.torsion.stations.iter().zip(&self.bodies).map(to_ground).collect();
        dampers.extend(self.links.iter().map(|link| Damper {
            twist: twist(link),
            element: element(link.damping, 0.0),
            origin: Origin::Link(link.stations[0]),
        }));
        dampers.extend(self.propellers.iter().map(|own| absolute(own.body, element(0.0, own.damping(1.0)))));
        dampers.retain(|damper| damper.element.damping + damper.element.drag > 0.0);
        let lossy = self.links.iter().filter(|link| link.loss_factor > 0.0);
        let loads = self.load_shares.iter().zip(angles);
        Attachments {
            load: loads.fold(Pattern::default(), |load, (&share, angle)| load.plus(share, angle)),
            losses: lossy.map(|link| (twist(link), link.loss_factor * link.stiffness)).collect(),
            viscous_links: self.links.iter().filter(|link| link.stiffness == 0.0).map(&twist).collect(),
            blades: self.blade_orders().map(|blade| (angles[blade.body].clone(), *blade)).collect(),
            dampers,
        }
    }

    /// Returns the attachments with the bodies' angles as the coordinates.
    pub(super) fn on_bodies(&self) -> Attachments {
        let angles: Vec<_> = (0..self.inertias.len()).map(|body| Pattern(vec![(body, 1.0)])).collect();
        self.attachments(&angles, |link| Pattern(vec![(link.bodies[0], 1.0), (link.bodies[1], -1.0)]))
    }

    pub fn blade_orders(&self) -> impl Iterator<Item = &BladeOrder> {
        self.propellers.iter().flat_map(|propeller| &propeller.blade_orders)
    }

    pub(super) fn rigid_modes(&self) -> usize {
        self.inertias.len() - self.springs().count()
    }

    pub(super) fn mass_matrix(&self) -> DMatrix<f64> {
        DMatrix::from_diagonal(&DVector::from_column_slice(&self.inertias))
    }

    pub(super) fn stiffness_matrix(&self) -> DMatrix<f64> {
        matrix(&self.links, |link| link.stiffness)
    }

    /// Returns the matrix of the modal damping and of the dampers that do not change with speed.
    #[cfg(feature = "cli")]
    fn constant_damping(&self, attachments: &Attachments, dynamics: &Dynamics) -> DMatrix<f64> {
        let momenta = self.mass_matrix() * &self.eigenmodes.shapes;
        let ratio = self.torsion.damping_ratio.max(1e-9);
        let scaled = momenta
            .map_with_location(|_, mode, momentum| 2.0 * ratio * dynamics.oscillators[mode].frequency * momentum);
        let mut damping = scaled * momenta.transpose();
        attachments.dampers.iter().for_each(|damper| damper.twist.add_square(damper.element.damping, &mut damping));
        damping
    }

    /// The links that have a stiffness.
    pub fn springs(&self) -> impl Iterator<Item = &Link> {
        self.links.iter().filter(|link| link.stiffness > 0.0)
    }

    /// Returns the links whose torques sum to a journal's, each with its sign. Between throws that is the
    /// link into the throw behind. An end journal carries every link that is attached to its throw.
    pub(super) fn journal_links(&self, journal: usize) -> Vec<(&Link, f64)> {
        let throws: Vec<usize> = self.torsion.throw_stations().collect();
        let (first, last) = (throws[0], throws[throws.len() - 1]);
        let is_in_front = |from: usize| first < last || from < first;
        let sign = |[from, to]: [usize; 2]| match journal {
            0 => (to == first && is_in_front(from)).then_some(1.0),
            _ if journal < throws.len() => (from + 1 == throws[journal]).then_some(1.0),
            _ if from == last => Some(1.0),
            _ => (to == last && (from > last || (from < first && first < last))).then_some(-1.0),
        };
        self.links.iter().filter_map(|link| Some((link, sign(link.stations)?))).collect()
    }

    /// Returns the share of the load that leaves a journal without a link, where the line ends with a throw.
    pub fn unlinked_share(&self, journal: usize) -> f64 {
        if journal == self.throw_bodies.len() { self.load_shares[self.throw_bodies[journal - 1]] } else { 0.0 }
    }
}

pub(super) fn unsolved() -> Fault {
    Fault::new("torsion.stations", "the inertias, stiffnesses or dampings differ too much in size to be solved")
        .remedy("check their units, and write \"rigid\" for a link that does not twist")
}

/// Returns the matrix of a tree whose links each have a `coefficient`.
pub(super) fn matrix(links: &[Link], coefficient: impl Fn(&Link) -> f64) -> DMatrix<f64> {
    let mut matrix = DMatrix::zeros(links.len() + 1, links.len() + 1);
    for link in links {
        let [a, b] = link.bodies;
        for (row, column, sign) in [(a, a, 1.0), (b, b, 1.0), (a, b, -1.0), (b, a, -1.0)] {
            matrix[(row, column)] += sign * coefficient(link);
        }
    }
    matrix
}

/// The user's stiffness, or between two throws that of half of each in series.
fn stiffness(engine: &Engine, torsion: &Torsion, index: usize) -> Result<f64, Fault> {
    let stations = &torsion.stations;
    if !torsion.joins_throws(index) {
        return Ok(stations[index].stiffness.filter(|_| !stations[index].is_rigid()).unwrap_or(0.0));
    }
    let compliance = |index: usize| torsional_compliance(engine, stations[index].throw?).ok();
    let from_solid = || Some(2.0 / (compliance(index)? + compliance(index + 1)?));
    stations[index].stiffness.or_else(from_solid).ok_or_else(|| {
        Fault::new("torsion.stations", format!("station {} has no `stiffness` to the next", index + 1))
            .remedy("give one; between two throws, structure = \"finite_element\" can supply it")
            .at(index)
    })
}
