//! The matrices of J θ'' + C θ' + K θ = T.
//!
//! All is referred to the crankshaft: a part that turns n times as fast has its J, c and k
//! multiplied by n². Its real angle is n θ, and its real torque T/n.

use nalgebra::{DMatrix, DVector};

use super::modes::{self, DampedMode, Mode, Undamped};

use super::propeller::PropellerLoad;
use crate::engine::{Engine, Fault, Torsion};
use crate::structure::solid::torsional_compliance;

/// A trace of damping in every mode keeps an undamped system's resonances finite.
const LEAST_DAMPING_RATIO: f64 = 1e-9;

/// A link that is not rigid.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    /// The stations that it leads from and to.
    pub stations: [usize; 2],
    pub bodies: [usize; 2],
    /// 0 in a viscous link.
    pub stiffness: f64,
    pub loss_factor: f64,
    pub damping: f64,
}

#[derive(Clone, Debug)]
pub struct System {
    pub torsion: Torsion,
    /// Of each station's link at its own speed, given or from finite elements; 0 without a spring.
    pub stiffnesses: Vec<f64>,
    /// The body of each station. Stations with rigid links between them share one.
    pub bodies: Vec<usize>,
    pub throw_bodies: Vec<usize>,
    /// Of each body.
    pub inertias: Vec<f64>,
    /// The share of the mean torque that each body takes.
    pub load_shares: Vec<f64>,
    pub links: Vec<Link>,
    pub propellers: Vec<PropellerLoad>,
    /// Without the propellers and the loss factors.
    damping: DMatrix<f64>,
    /// The viscous damping that does in each mode what the loss factors do.
    loss_damping: DMatrix<f64>,
    /// Undamped, in order of frequency, without the rigid modes.
    pub modes: Vec<Mode>,
    /// Those that can resonate, in order of frequency. Propellers damp as at the rated speed.
    pub damped_modes: Vec<DampedMode>,
}

impl System {
    pub fn new(engine: &Engine) -> Result<Self, Fault> {
        let torsion = engine.torsion.as_ref().ok_or_else(|| {
            Fault::missing("torsion", "torsional vibration")
                .remedy("add a [torsion] table with `damping_ratio` and `stations`")
        })?;
        torsion.require_whole()?;
        let mut system = Self::assemble(engine, torsion)?;
        let undamped = Undamped::new(&system)?;
        system.damping += undamped.modal_damping(torsion.damping_ratio.max(LEAST_DAMPING_RATIO));
        system.loss_damping = undamped.viscous_equivalent(&system.loss_matrix());

        let (viscous, rated) = (system.clone().in_time(), torsion.rated_speed.unwrap_or(0.0));
        system.modes = undamped.modes(&system.bodies);
        system.damped_modes = modes::damped(&viscous, rated, &undamped)?;

        Ok(system)
    }

    /// All that needs no modes.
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
        let to_frame = by_body(&|station| torsion.stations[station].absolute_damping * squared_ratio(station));
        let load_shares = torsion.load_shares();
        Ok(Self {
            torsion: torsion.clone(),
            throw_bodies: torsion.throw_stations().map(|station| bodies[station]).collect(),
            inertias: by_body(&|station| torsion.stations[station].inertia * squared_ratio(station)),
            load_shares: by_body(&|station| load_shares[station]),
            propellers: PropellerLoad::all(torsion, &bodies),
            damping: matrix(&links, |link| link.damping) + DMatrix::from_diagonal(&DVector::from_vec(to_frame)),
            loss_damping: matrix(&links, |_| 0.0),
            modes: Vec::new(),
            damped_modes: Vec::new(),

            stiffnesses,
            bodies,
            links,
        })
    }

    /// The system as it can be solved in time, where a constant loss factor has no exact form.
    pub fn in_time(mut self) -> Self {
        self.damping += &self.loss_damping;
        self.loss_damping.fill(0.0);
        self.links.iter_mut().for_each(|link| link.loss_factor = 0.0);
        self
    }

    pub(super) fn stiffness_matrix(&self) -> DMatrix<f64> {
        matrix(&self.links, |link| link.stiffness)
    }

    /// The imaginary part of the stiffness.
    pub(super) fn loss_matrix(&self) -> DMatrix<f64> {
        matrix(&self.links, |link| link.stiffness * link.loss_factor)
    }

    pub(super) fn damping_matrix(&self, speed: f64) -> DMatrix<f64> {
        let mut damping = self.damping.clone();
        self.propellers
            .iter()
            .for_each(|propeller| damping[(propeller.body, propeller.body)] += propeller.damping(speed));
        damping
    }

    /// The links that have a stiffness.
    pub fn springs(&self) -> impl Iterator<Item = &Link> {
        self.links.iter().filter(|link| link.stiffness > 0.0)
    }

    /// The links whose torques make up a journal's, each with its sign. Between throws that is the
    /// one into the throw behind. An end journal carries all that hangs on its throw.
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

    /// The share of the load that a journal takes out by no link, where the line ends with a throw.
    pub fn unlinked_share(&self, journal: usize) -> f64 {
        if journal == self.throw_bodies.len() { self.load_shares[self.throw_bodies[journal - 1]] } else { 0.0 }
    }
}

/// The matrix of a tree whose links each have a `coefficient`.
fn matrix(links: &[Link], coefficient: impl Fn(&Link) -> f64) -> DMatrix<f64> {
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
    let compliance = |index: usize| torsional_compliance(engine, &engine.throws[stations[index].throw?]).ok();
    let from_solid = || Some(2.0 / (compliance(index)? + compliance(index + 1)?));
    stations[index].stiffness.or_else(from_solid).ok_or_else(|| {
        Fault::new("torsion.stations", format!("station {} has no `stiffness` to the next", index + 1))
            .remedy("give one; between two throws, structure = \"finite_element\" can supply it")
            .at(index)
    })
}
