//! The steady state over a range of speeds.
//!
//! Each part's load is a [`Check`]. A [`SpeedScan`] follows them all over speed, until their peaks and
//! the ends of the barred ranges are known. The first check is always the crankshaft's.

mod barred;
mod caveats;
mod check;
mod curve;
mod damper;
mod driveline;
mod m68;
mod misfire;
mod parts;
mod results;
mod scan;
mod solver;

use std::f64::consts::TAU;

use serde::Serialize;

use super::films::{self, FilmSummary};
use super::findings::{self, Extremes};
use super::steady::{Point, Resonance, SteadyState};
use crate::checks;
use crate::verdict::{Findings, Judgement};
use crate::warning::{self, Warning};
pub use barred::BarredRange;
pub use check::{Check, Limit, Load, Source};
pub use curve::Curve;
pub use damper::Suggestion;
use driveline::PartsJudge;
pub use driveline::judge_driveline;
pub use m68::HIGHEST_PASSING;
pub use misfire::Misfire;
pub use results::{CriticalSpeed, Damped, PartLoad};
use scan::SpeedScan;
pub use solver::Solver;

/// What the user asks of a sweep.
pub struct Request {
    /// The speeds, in even rising steps.
    pub speeds: Vec<f64>,
    /// The crankshaft's utilisation above which speeds are barred.
    pub limit: f64,
    /// The inertia of a damper's ring that there is room for.
    pub ring: Option<f64>,
}

#[derive(Serialize)]
pub struct Sweep {
    pub name: String,
    /// The highest utilisation at any speed in the range.
    pub utilisation: f64,
    pub critical_location: String,
    pub worst_speed: f64,
    /// The undamped frequencies in Hz, without the rigid modes.
    pub natural_frequencies: Vec<f64>,
    /// The frequencies of a coupled shaft at rest. Its critical speeds take their mode numbers from these.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub mounted_frequencies: Vec<f64>,
    pub mode_shapes: Vec<Vec<f64>>,
    pub damped_modes: Vec<Damped>,
    pub points: Vec<Point>,
    pub critical_speeds: Vec<CriticalSpeed>,
    pub limit: f64,
    pub barred_ranges: Vec<BarredRange>,
    /// The load of each check after the crankshaft's.
    pub parts: Vec<PartLoad>,
    pub misfire: Option<Misfire>,
    pub suggested_dampers: Vec<Suggestion>,
    #[serde(flatten)]
    pub judgement: Judgement,
    /// Each film at every speed in service.
    #[serde(skip)]
    pub films: Vec<FilmSummary>,
    #[serde(skip)]
    pub scan: SpeedScan,
}

impl Sweep {
    /// `warnings` are those from reading the engine. `progress` is called whenever a speed is done.
    pub fn new(
        steady: &SteadyState,
        request: &Request,
        mut warnings: Vec<Warning>,
        progress: impl Fn() + Sync,
    ) -> Self {
        let &Request { ref speeds, limit, ring } = request;
        let engine = &steady.model.engine;
        let system = steady.system.as_ref();
        let scan = SpeedScan::new(steady, scan::all_checks(steady, limit), speeds, progress);

        warnings.extend(caveats::warnings(steady, &scan, speeds, limit));
        warnings.extend(scan.worst_point().stress_elsewhere);
        let mut findings = findings(steady, &scan, warnings);
        findings.add_new(checks::beyond_load_points(&engine.operation, scan.speeds));
        if let Some(system) = system {
            PartsJudge { steady, engine, system, scan: &scan }.judge(&mut findings);
        }
        let suggested_dampers = damper::suggest(steady, &scan, ring);
        if !steady.is_simple() && !suggested_dampers.is_empty() {
            findings.warnings.push(warning::study::dampers_on_simpler_shaft());
        }

        let worst = scan.worst_point();
        let critical = |resonance: Resonance| {
            let point = scan.point(resonance.speed);
            CriticalSpeed { resonance, utilisation: point.utilisation, alternating_torque: point.largest_torque() }
        };
        let modes = system.map_or(Vec::new(), |system| system.modes());
        let mounted = steady.model.modes().into_iter().flat_map(|modes| modes.dynamics.elastic());
        Self {
            name: engine.name.clone(),
            utilisation: worst.utilisation,
            critical_location: worst.critical_location,
            worst_speed: worst.speed,
            natural_frequencies: modes.iter().map(|mode| mode.frequency / TAU).collect(),
            mounted_frequencies: mounted.map(|mode| mode.frequency / TAU).collect(),
            mode_shapes: modes.iter().map(|mode| mode.shape.clone()).collect(),
            damped_modes: system.iter().flat_map(|system| &system.damped_modes).map(Damped::from).collect(),
            points: speeds.iter().map(|&speed| scan.point(speed)).collect(),
            critical_speeds: steady.critical_speeds(scan.speeds).into_iter().map(critical).collect(),
            barred_ranges: barred::ranges(&scan, &scan.asked, |_| true),
            parts: PartLoad::all(&scan, speeds),
            misfire: Misfire::new(steady, &scan, &findings),
            films: scan.films_in_service(steady),
            judgement: findings.judge(),
            suggested_dampers,
            limit,
            scan,
        }
    }
}

/// Finds all that `run` would find, each at its worst speed.
fn findings(steady: &SteadyState, scan: &SpeedScan, warnings: Vec<Warning>) -> Findings {
    let engine = &steady.model.engine;
    let highest = |of: &dyn Fn(&Point) -> f64| scan.points().map(of).fold(0.0, f64::max);
    let studs: Vec<f64> = (0..steady.model.studs()).map(|bearing| highest(&|point| point.studs[bearing])).collect();
    let worst_stud = studs.iter().copied().fold(0.0, f64::max);
    let extremes = Extremes {
        crankshaft: scan.worst_point().worst_place(),
        studs: &studs,
        stud_speed: scan.points().find(|point| point.studs.contains(&worst_stud)).map(|point| point.speed),
        torque: highest(&|point| point.peak_torque),
        vibrates: steady.vibrates(),
        is_steady: true,
        has_given_sections: false,
    };
    let mut findings = findings::of(engine, &extremes, warnings);
    films::judge(engine, &scan.films_in_service(steady), &mut findings);
    if extremes.crankshaft.utilisation <= 1.0 {
        misfire::judge_crankshaft(steady, scan, &mut findings);
    }
    let could_misfire = engine.drive.cylinders.len() > 1 && engine.operation.misfiring_cylinder.is_none();
    findings.leave_out_if(steady.vibrates() && could_misfire && scan.misfiring.is_none(), "a misfire");
    findings.leave_out_if(!engine.is_marine_or_set(), "overrun (motoring at the top speed)");
    findings
}

#[cfg(test)]
mod tests;
