//! The bearings' offsets from a sheet of crank-web deflections, and what they do to the shaft.
//!
//! ```text
//! readings ─► deflections ─► the journals' line and loads ─► offsets ─► utilisation ─► the best move
//!             gauge          turning, fit, contact           seating    running        advice
//! ```

mod advice;
mod contact;
mod doubts;
mod fit;
mod gauge;
mod running;
mod seating;
mod summary;
mod turning;

use nalgebra::DVector;
use rayon::prelude::*;

use super::films;
use super::findings::{self, Extremes};
use super::steady::Point;
use crate::engine::{Engine, Fault, StructureMethod};
use crate::input::deflections::Sheet;
use crate::verdict::Findings;
use crate::warning::Warning;
pub use advice::Move;
pub use doubts::numbered;
use fit::{Fit, Line};
use gauge::Measured;
use running::Running;
pub use seating::Contact;
use seating::Seating;
pub use summary::{Alignment, BearingSummary, LocationSummary, ThrowSummary};
use turning::Turning;

/// How often the fit is corrected for the journals' rocking. Each pass leaves a small part of the last.
const PASSES: usize = 2;

/// What is known beside the sheet. Bearings are counted from 0.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// How far from the bottom the pin stands when the gauge is beside the rod.
    pub beside_rod: f64,
    /// From the pin's axis to the gauge. `None` for level with the journal's far side.
    pub gauge_distance: Option<f64>,
    /// Under the journals of some bearings, and whether the others have none.
    pub gaps: Vec<(usize, f64)>,
    pub seated: bool,
    pub held: Option<[usize; 2]>,
    /// None, one for all throws, or one for each.
    pub vertical_limits: Vec<f64>,
    pub horizontal_limits: Vec<f64>,
}

/// Refuses an engine whose deflections say nothing of its bearings, or cannot be worked out.
pub fn admit(engine: &Engine) -> Result<(), Fault> {
    if engine.present_supports().count() < 3 {
        return Err(Fault::new("bearings", "two bearings are always in line, so there are no offsets to find")
            .remedy("describe any bearing behind the flywheel under [outboard_bearing]"));
    }
    if let Some(index) = engine.layout().pins.iter().position(|pin| pin.is_split() || !pin.is_symmetric()) {
        let cause = format!(
            "deflections need the throws as solids, which must be symmetric about their pins' centres, but the pin of \
             throw {} is split or its rods lie unevenly",
            index + 1
        );
        return Err(
            Fault::new("engine.cylinders", cause).remedy("judge this shaft's deflections by its maker's limits")
        );
    }
    engine.speed().and_then(|_| engine.require_pressure())
}

/// The shaft at rest, as the readings show it.
struct SpeedScan {
    measured: Measured,
    turning: Turning,
    /// A deflection at the model's gauge, over that at the sheet's.
    lever: f64,
    fit: Fit,
    seating: Seating,
}

impl SpeedScan {
    fn new(engine: &Engine, sheet: &Sheet, options: &Options) -> Result<Self, Fault> {
        let measured = Measured::new(sheet, options.beside_rod, engine.drive.stroke);
        let turning = Turning::new(&at_rest(engine), options.beside_rod)?;
        let lever = options.gauge_distance.map_or(1.0, |distance| usual_gauge_distance(engine) / distance);
        let mut fit = Fit::new(&turning, &measured, lever, None)?;
        for _ in 0..PASSES {
            let plays = Seating::new(engine, options, &fit).plays(&fit.best);
            fit = Fit::new(&turning, &measured, lever, Some(&turning.rocking(&plays, &fit.best.seats)))?;
        }
        Ok(Self { seating: Seating::new(engine, options, &fit), measured, turning, lever, fit })
    }

    /// Of each location's utilisation, which is `found` at the best offsets.
    fn uncertainties(&self, running: &Running, found: &Point) -> Result<DVector<f64>, Fault> {
        let squared = |[varied, _]: &[Line; 2]| {
            let varied = running.point(&self.seating.offsets(varied))?.utilisations;
            Ok(DVector::from_fn(varied.len(), |at, _| (varied[at] - found.utilisations[at]).powi(2)))
        };
        let squares: Vec<DVector<f64>> = self.fit.variants.par_iter().map(squared).collect::<Result<_, Fault>>()?;
        Ok(squares.into_iter().sum::<DVector<f64>>().map(f64::sqrt))
    }
}

/// From the pin's axis, where the finite elements have their gauge.
pub fn usual_gauge_distance(engine: &Engine) -> f64 {
    (engine.drive.stroke + engine.throws[0].journal_diameter) / 2.0
}

/// The throws as solids, on bearings that do not hinder a journal from tilting, as no film is there.
fn at_rest(engine: &Engine) -> Engine {
    let mut at_rest = running::with_offsets(engine, []);
    at_rest.method.structure = StructureMethod::FiniteElement;
    at_rest.bearings.iter_mut().for_each(|bearing| bearing.rotational_stiffness = 0.0);
    at_rest
}

impl Alignment {
    /// The engine must be [admitted](admit) and have its finite-element results. `warnings` are those of reading it.
    pub fn new(engine: &Engine, sheet: &Sheet, options: &Options, warnings: Vec<Warning>) -> Result<Self, Fault> {
        let (scan, running) = (SpeedScan::new(engine, sheet, options)?, Running::new(engine)?);
        let SpeedScan { fit, seating, turning, .. } = &scan;
        let found = running.point(&seating.offsets(&fit.best))?;
        let locations = summary::locations(&running, &found, &scan.uncertainties(&running, &found)?);
        let throws = summary::throws(&scan, options);
        let best_move = advice::best_move(&turning.deflections, fit, seating, &running, found.utilisation)?;

        let mut findings = running_findings(&running, &found, [warnings, sheet.warnings.clone()].concat());
        let highest = locations.iter().map(|at| at.utilisation + at.uncertainty).fold(0.0, f64::max);
        findings
            .warnings
            .extend([doubts::of_readings(&throws, fit), doubts::of_bearings(seating), doubts::notes(engine)].concat());
        findings.warnings.extend(doubts::of_utilisation(found.utilisation, highest));
        findings.failures.extend(doubts::over_limits(&throws));
        findings.left_out.extend(doubts::left_out(options, seating));
        Ok(Self {
            name: engine.name.clone(),
            judgement: findings.judge(),
            utilisation: found.utilisation,
            critical_location: found.critical_location,
            utilisation_in_line: running.in_line.utilisation,
            speed: found.speed,
            resolution: sheet.resolution,
            scatter: scan.measured.scatter,
            gauge_distance: usual_gauge_distance(engine) / scan.lever,
            rising_side: sheet.sides[0],
            falling_side: sheet.sides[1],
            held: seating.held.map(|at| seating.supports[at].index + 1),
            best_move: best_move.map(|best| Move { deflection: best.deflection / scan.lever, ..best }),
            bearings: summary::bearings(&scan),
            throws,
            locations,
        })
    }
}

/// Of the crankshaft in the running engine, as `run` has them.
fn running_findings(running: &Running, found: &Point, mut warnings: Vec<Warning>) -> Findings {
    let own = &running.own;

    warnings.extend(found.film_notices.iter().map(|notice| notice.warning(&own.model.engine)));
    let extremes = Extremes {
        utilisation: found.utilisation,
        studs: &found.studs,
        torque: found.peak_torque,
        vibrates: own.vibrates(),
        is_steady: true,
        has_given_sections: false,
    };
    let mut findings = findings::of(&own.model.engine, &extremes, warnings);
    films::judge(&own.model.engine, &found.films, &mut findings);
    findings.left_out.extend(own.vibrates().then(|| "other speeds and the driveline".to_owned()));
    findings
}

#[cfg(test)]
mod tests;
