//! Every check over a range of speed: with the firing that was asked for, and with the worst misfire.

use super::check::{Check, Load, Source};
use super::curve::{Aim, Curve, Track};
use super::parts;
use super::solver::Solver;
use crate::analysis::films::FilmSummary;
use crate::analysis::steady::{Point, Resolution, SteadyState};
use crate::engine::Engine;
use crate::modal::STANDSTILL_SPEED;

/// A search starts from this many even steps, besides the resonances.
const EVEN_STEPS: u32 = 8;
/// Speeds that differ by this share are the same speed, apart from rounding.
const SAME_SPEED: f64 = 1e-9;

pub struct SpeedScan {
    /// The lowest and the highest speed.
    pub speeds: [f64; 2],
    pub checks: Vec<Check>,
    pub asked: Curve,
    /// The loads with the worst misfire. `None` for a rigid shaft and for a single cylinder.
    pub misfiring: Option<Curve>,
}

/// Returns the checks of the crankshaft against `limit`, and of its studs, its films and the driveline's parts.
pub fn all_checks(steady: &SteadyState, limit: f64) -> Vec<Check> {
    let mut checks = vec![Check::new("the crankshaft", Load::Utilisation, Source::Crankshaft).continuous(limit)];
    if steady.model.studs() > 0 {
        let worst = Source::Point(|point| point.studs.iter().copied().fold(0.0, f64::max));
        checks.push(Check::new("the studs", Load::Utilisation, worst).continuous(1.0));
    }
    let shells = steady.model.engine.lubrication.films();
    if shells.iter().any(|shell| shell.film_limit.or(shell.pressure_limit).is_some()) {
        let worst = Source::Point(|point| point.films.iter().map(|film| film.utilisation()).fold(0.0, f64::max));
        checks.push(Check::new("the oil films", Load::Utilisation, worst).continuous(1.0));
    }
    checks.extend(steady.system.iter().flat_map(parts::checks));
    checks
}

impl SpeedScan {
    /// The `speeds` rise, and the firing that was asked for is solved at each. `progress` is called after each speed.
    pub fn new(steady: &SteadyState, checks: Vec<Check>, speeds: &[f64], progress: impl Fn() + Sync) -> Self {
        let engine = &steady.model.engine;
        let range = [speeds[0], speeds[speeds.len() - 1]];
        let seeds = seeds(steady, range);
        // Each critical speed is listed with its own figures, even if it shares a seed with another.
        let critical: Vec<f64> =
            steady.resonances(range[0], range[1]).iter().map(|resonance| resonance.speed).collect();
        let search = |firings, resolution, seeds| {
            let solver = Solver { steady, checks: &checks, firings, resolution };
            Curve::search(seeds, &Track::all(&checks), Aim::PeaksAndCrossings, |speed| {
                progress();
                solver.at(speed)
            })
        };
        let cylinders = engine.drive.cylinders.len();
        let of_misfires = if steady.is_simple() { Resolution::Quick } else { Resolution::Fine };
        let (asked, misfiring) = rayon::join(
            || {
                search(
                    vec![engine.operation.misfiring_cylinder],
                    Resolution::Fine,
                    [speeds, &seeds, &critical].concat(),
                )
            },
            || {
                (steady.system.is_some() && cylinders > 1)
                    .then(|| search((0..cylinders).map(Some).collect(), of_misfires, seeds.clone()))
            },
        );
        Self { speeds: range, checks, asked, misfiring }
    }

    /// Returns each check, with its load over the limit that bars speeds.
    pub fn tracks(&self) -> impl Iterator<Item = (&Check, Track)> {
        self.checks.iter().enumerate().map(|(check, own)| (own, Track { check, limit: own.barring() }))
    }

    /// Returns the crankshaft's point at every speed that was solved, slowest first.
    pub fn points(&self) -> impl Iterator<Item = &Point> {
        self.asked.samples.iter().filter_map(|sample| sample.point.as_ref())
    }

    /// Returns the points from the lowest speed in service upward. The films are not judged below it.
    pub(super) fn points_in_service(&self, steady: &SteadyState) -> impl Iterator<Item = &Point> {
        let lowest = steady.model.engine.operation.speed_range.map_or(0.0, |[lowest, _]| lowest).max(STANDSTILL_SPEED);
        self.points().filter(move |point| point.speed >= lowest * (1.0 - SAME_SPEED))
    }

    pub(super) fn films_in_service(&self, steady: &SteadyState) -> Vec<FilmSummary> {
        self.points_in_service(steady).flat_map(|point| point.films.iter().cloned()).collect()
    }

    pub(super) fn worst_point(&self) -> Point {
        self.point(self.asked.peak(Track { check: 0, limit: None }).speed)
    }

    /// Returns the point that was solved nearest to a speed.
    pub(super) fn point(&self, speed: f64) -> Point {
        let point = self.asked.nearest(speed).point.clone();
        Point { speed, ..point.expect("a sweep checks the crankshaft") }
    }
}

impl Solver<'_> {
    /// Finds the highest peak of each check between two speeds.
    pub fn find_peaks(&self, speeds: [f64; 2]) -> Curve {
        Curve::search(seeds(self.steady, speeds), &Track::all(self.checks), Aim::HighestPeaks, |speed| self.at(speed))
    }
}

/// Returns the speeds that a search starts from. The resonances are among them, so the user's steps do not matter.
fn seeds(steady: &SteadyState, [low, high]: [f64; 2]) -> Vec<f64> {
    let operation = &steady.model.engine.operation;
    let even = (0..=EVEN_STEPS).map(|step| f64::from(step) / f64::from(EVEN_STEPS));
    // A speed just inside each end shows whether a peak lies near it.
    let mut seeds: Vec<f64> = even.chain([1e-3, 1.0 - 1e-3]).map(|share| (1.0 - share) * low + share * high).collect();
    seeds.extend(operation.load_points.iter().map(|point| point.speed));
    // Parts are judged differently on either side of these.
    seeds.extend(operation.speed_range.into_iter().flatten());
    seeds.extend(steady.system.iter().flat_map(|system| system.torsion.barred_ranges.iter().flatten()));
    seeds.extend(steady.likely_peaks([low, high]));
    seeds.retain(|speed| (low..=high).contains(speed));
    seeds
}

/// Whether the engine may run at a speed continuously: it is in service, and not inside a barred range.
pub fn stays_at(engine: &Engine, speed: f64) -> bool {
    let mut barred = engine.torsion.iter().flat_map(|torsion| &torsion.barred_ranges);
    let is_in_service = engine
        .operation
        .speed_range
        .is_none_or(|[lowest, highest]| (lowest * (1.0 - SAME_SPEED)..=highest * (1.0 + SAME_SPEED)).contains(&speed));
    is_in_service && !barred.any(|&[from, to]| from < speed && speed < to)
}
