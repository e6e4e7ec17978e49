//! The engine with its worst cylinder misfiring, and the load that is then still permitted.

use rayon::prelude::*;
use serde::Serialize;

use super::barred::{self, BarredRange};
use super::check::{Check, Limit};
use super::curve::{Excess, Track};
use super::scan::{SpeedScan, stays_at};
use super::solver::{Sample, Solver};
use crate::analysis::shrink_fit::FitCheck;
use crate::analysis::steady::{Resolution, SteadyState};
use crate::engine::{Engine, in_rpm};
use crate::verdict::{Findings, PartStatus};
use crate::warning::study;

/// The permitted load is found to one of this many steps of full load.
const LOAD_STEPS: u32 = 20;

/// The crankshaft with the worst cylinder misfiring at each speed.
#[derive(Serialize)]
pub struct Misfire {
    /// The cylinder that misfires, counted from 1.
    pub cylinder: Option<usize>,
    pub utilisation: f64,
    pub critical_location: String,
    pub worst_speed: f64,
    /// The speeds at which any part is over its limit at full load.
    pub barred_ranges: Vec<BarredRange>,
    /// The share of full load at which every part holds at every speed in service. `None` if no load is low enough.
    pub permitted_load: Option<f64>,
}

impl Misfire {
    pub fn new(steady: &SteadyState, scan: &SpeedScan, findings: &Findings) -> Option<Self> {
        let curve = scan.misfiring.as_ref()?;
        let worst = curve.peak(Track { check: 0, limit: None });
        let point = worst.point.as_ref()?;
        Some(Self {
            cylinder: worst.loads[0].1.map(|cylinder| cylinder + 1),
            utilisation: point.utilisation,
            critical_location: point.critical_location.clone(),
            worst_speed: worst.speed,
            barred_ranges: barred::ranges(scan, curve, |_| true),
            permitted_load: permitted_load(steady, scan, &curve.samples).filter(|_| !findings.fails(FitCheck::PART)),
        })
    }
}

/// Lowers the load until no part is over the limit that applies. `samples` are those of full load.
///
/// A trial of every speed is slow. So the load is lowered at the worst speed alone, and all are then tried again.
fn permitted_load(steady: &SteadyState, scan: &SpeedScan, samples: &[Sample]) -> Option<f64> {
    let engine = &steady.model.engine;
    let share = |sample: &Sample| {
        let limit = |check: &Check| if stays_at(engine, sample.speed) { check.barring() } else { check.passing };
        let tracks = scan.checks.iter().enumerate().map(|(check, own)| Track { check, limit: limit(own) });
        // The user's limit for barring speeds may be above the crankshaft's fatigue limit.
        let utilisation = if stays_at(engine, sample.speed) { sample.loads[0].0 } else { 0.0 };
        tracks.filter(|track| track.limit.is_some()).map(|track| track.height(sample)).fold(utilisation, f64::max)
    };
    let worst_excess = |samples: &[Sample]| {
        let worst = samples.iter().max_by(|a, b| share(a).total_cmp(&share(b)))?;
        (share(worst) > 1.0).then_some(worst.speed)
    };
    let solve = |steps: u32, speeds: &[f64]| {
        let steady = &steady.at_load(f64::from(steps) / f64::from(LOAD_STEPS)).ok()?;
        let firings = (0..engine.drive.cylinders.len()).map(Some).collect();
        let solver = Solver { steady, checks: &scan.checks, firings, resolution: Resolution::Fine };
        Some(speeds.par_iter().map(|&speed| solver.at(speed)).collect::<Vec<_>>())
    };
    let speeds: Vec<f64> = samples.iter().map(|sample| sample.speed).collect();
    let mut steps = LOAD_STEPS;
    let mut excess = worst_excess(samples);
    while let Some(speed) = excess {
        steps = steps.checked_sub(1)?;
        if worst_excess(&solve(steps, &[speed])?).is_none() {
            excess = worst_excess(&solve(steps, &speeds)?);
        }
    }
    Some(f64::from(steps) / f64::from(LOAD_STEPS))
}

/// Returns the speeds that a misfire must not bar entirely, and their name. A generating set cannot avoid its rated speed.
pub fn needed_speeds(engine: &Engine) -> Option<([f64; 2], &'static str)> {
    if engine.torsion.as_ref().is_some_and(|torsion| !torsion.generators.is_empty()) {
        engine.operation.rated_speed.map(|rated| ([rated; 2], "the rated speed"))
    } else {
        engine.operation.speed_range.map(|range| (range, "every speed in service"))
    }
}

/// Notes the speeds in service at which the worst misfire takes the crankshaft above its fatigue limit. It fails if
/// they include the [needed speeds](needed_speeds).
pub fn judge_crankshaft(steady: &SteadyState, scan: &SpeedScan, findings: &mut Findings) {
    let engine = &steady.model.engine;
    let Some((curve, ([slowest, fastest], needed))) = scan.misfiring.as_ref().zip(needed_speeds(engine)) else {
        return;
    };
    let track = Track { check: 0, limit: Some(Limit::Fixed(1.0)) };
    let excesses = curve.excesses(track);
    let Some(excess) = excesses.iter().find(|excess| excess.speeds[0] <= slowest && fastest <= excess.speeds[1]) else {
        let [from, to] = engine.operation.speed_range.unwrap_or([slowest, fastest]);
        let in_service = excesses.iter().filter(|excess| excess.speeds[0] <= to && from <= excess.speeds[1]);
        let note =
            |excess: &Excess| study::crankshaft_fails_with_misfire(track.height(excess.peak), &in_rpm(excess.speeds));
        return findings.warnings.extend(in_service.map(note));
    };
    let row = PartStatus::new("crankshaft, misfiring", Some(track.height(excess.peak)));
    let location = excess.peak.point.as_ref().map_or("", |point| &point.critical_location);
    let failure = format!("the crankshaft with a cylinder misfiring, at {needed}");
    findings.add_part(row.at(location, Some(excess.peak.speed)), [failure]);
}

/// Returns the row of the driveline's part that a misfire takes furthest over its limit.
pub fn driveline_status(scan: &SpeedScan) -> Option<PartStatus> {
    let curve = scan.misfiring.as_ref()?;
    let limited = scan.tracks().filter(|(check, track)| check.is_of_driveline() && track.limit.is_some());
    let peaks = limited.map(|(check, track)| (check, track.height(curve.peak(track)), curve.peak(track).speed));
    let (check, share, speed) = peaks.max_by(|a, b| a.1.total_cmp(&b.1))?;
    let place = format!("{}, misfiring", check.load.in_words());
    Some(check.status(Some(share)).at(place, Some(speed)))
}
