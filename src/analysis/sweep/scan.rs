//! Every check over a range of speed: with the firing that was asked for, and with the worst misfire.

use super::check::{Check, Load, Source};
use super::curve::{Aim, Curve, Track};
use super::parts;
use super::solver::{Solver, Vibration};
use crate::analysis::steady::{STEP, SteadyState, Superposition};
use crate::engine::Operation;

/// Degrees between samples where many cases are tried. It reads up to 0.5 % lower than [`STEP`].
pub const QUICK_STEP: f64 = 1.0;
/// A search starts from this many even steps, besides the resonances.
const EVEN_STEPS: u32 = 8;

pub struct SpeedScan {
    /// The lowest and the highest.
    pub speeds: [f64; 2],
    pub checks: Vec<Check>,
    pub asked: Curve,
    /// `None` for a rigid shaft and for a single cylinder.
    pub misfiring: Option<Curve>,
}

/// The working cycle, at the two steps that a scan uses.
pub struct Cycles<'a> {
    fine: Superposition<'a>,
    pub quick: Superposition<'a>,
}

impl<'a> Cycles<'a> {
    pub fn new(steady: &'a SteadyState) -> Self {
        let at = |step| Superposition::new(&steady.model, step);
        let (fine, quick) = rayon::join(|| at(STEP), || at(QUICK_STEP));
        Self { fine, quick }
    }
}

/// The crankshaft against `limit`, its studs, its films, and the driveline's parts.
pub fn all_checks(steady: &SteadyState, limit: f64) -> Vec<Check> {
    let mut checks = vec![crankshaft(limit)];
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

pub fn crankshaft(limit: f64) -> Check {
    Check::new("the crankshaft", Load::Utilisation, Source::Crankshaft).continuous(limit)
}

impl SpeedScan {
    /// The `speeds` rise, and the firing that was asked for is solved at each. There are `cycles` if
    /// there is a torsional system. `progress` is called whenever a speed is done.
    pub fn new(
        steady: &SteadyState,
        cycles: Option<&Cycles>,
        checks: Vec<Check>,
        speeds: &[f64],
        progress: impl Fn() + Sync,
    ) -> Self {
        let (engine, vibrating) = (&steady.model.engine, steady.system.as_ref().zip(cycles));
        let range = [speeds[0], speeds[speeds.len() - 1]];
        let (seeds, tracks) = (seeds(&engine.operation, steady.likely_peaks(range), range), Track::all(&checks));
        let search = |solver: Solver, seeds: Vec<f64>| {
            Curve::search(seeds, &tracks, Aim::PeaksAndCrossings, |speed| {
                progress();
                solver.at(speed)
            })
        };
        let asked = Solver {
            checks: &checks,
            firings: vec![engine.operation.misfiring_cylinder],
            vibration: vibrating.map(|(system, cycles)| Vibration::new(system, &cycles.fine)),
            steady: Some(steady),
        };
        let cylinders = engine.drive.cylinders.len();
        let misfiring = vibrating.filter(|_| cylinders > 1).map(|(system, cycles)| Solver {
            checks: &checks,
            firings: (0..cylinders).map(Some).collect(),
            vibration: Some(Vibration::new(system, &cycles.quick)),
            steady: Some(steady),
        });
        let (asked, misfiring) = rayon::join(
            || search(asked, [speeds, &seeds].concat()),
            || misfiring.map(|solver| search(solver, seeds.clone())),
        );
        Self { speeds: range, checks, asked, misfiring }
    }

    /// Each check, with its load over the limit that bars speeds.
    pub fn tracks(&self) -> impl Iterator<Item = (&Check, Track)> {
        self.checks.iter().enumerate().map(|(check, own)| (own, Track { check, limit: own.barring() }))
    }
}

/// The speeds that a search starts from. With the `peaks` among them, the user's steps do not matter.
pub fn seeds(operation: &Operation, peaks: Vec<f64>, [low, high]: [f64; 2]) -> Vec<f64> {
    let even = (0..=EVEN_STEPS).map(|step| f64::from(step) / f64::from(EVEN_STEPS));
    // A speed just inside each end shows whether a peak lies near it.
    let mut seeds: Vec<f64> = even.chain([1e-3, 1.0 - 1e-3]).map(|share| (1.0 - share) * low + share * high).collect();
    seeds.extend(operation.load_points.iter().map(|point| point.speed));
    // Parts are judged differently on either side of these.
    seeds.extend(operation.speed_range.into_iter().flatten());
    seeds.extend(peaks);
    seeds.retain(|speed| (low..=high).contains(speed));
    seeds
}
