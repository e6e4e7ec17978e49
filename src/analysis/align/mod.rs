//! Finds the bearings' offsets from a sheet of crank-web deflections, and their effect on the shaft.
//!
//! ```text
//! readings ─► deflections ─► the journals' line and loads ─► offsets ─► utilisation ─► the best move
//!             gauge          turning, fit, contact           seating    running        advice
//! ```

mod advice;
mod at_rest;
mod contact;
mod doubts;
mod fit;
mod gauge;
mod options;
mod running;
mod seating;
mod summary;
mod turning;

use super::films;
use super::findings::{self, Extremes};
use super::steady::Point;
use crate::engine::{Engine, Fault};
use crate::input::deflections::Sheet;
use crate::verdict::Findings;
use crate::warning::Warning;
pub use advice::Move;
use at_rest::ShaftAtRest;
pub use at_rest::usual_gauge_distance;
pub use doubts::numbered;
pub use options::Options;
use running::Running;
pub use seating::Contact;
pub use summary::{Alignment, BearingSummary, LocationSummary, ThrowSummary};

/// Refuses an engine whose deflections give no information on its bearings, or cannot be computed.
pub fn admit(engine: &Engine) -> Result<(), Fault> {
    if engine.present_supports().count() < 3 {
        return Err(Fault::new("bearings", "two bearings are always in line, so there are no offsets to find")
            .remedy("describe any bearing behind the flywheel under [outboard_bearing]"));
    }
    if let Some(index) =
        engine.layout().pins.iter().position(|pin| pin.is_split() || engine.cad.is_none() && !pin.is_symmetric())
    {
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

impl Alignment {
    /// The engine must be [admitted](admit) and have its finite-element results. `warnings` come from reading it.
    pub fn new(engine: &Engine, sheet: &Sheet, options: &Options, warnings: Vec<Warning>) -> Result<Self, Fault> {
        let shaft = ShaftAtRest::new(engine, sheet, options)?;
        let running = Running::new(engine)?;
        let ShaftAtRest { fit, seating, turning, .. } = &shaft;
        let found = running.point(&seating.offsets(&fit.best))?;
        let locations = summary::locations(&running, &found, &shaft.uncertainties(&running, &found)?);
        let throws = summary::throws(&shaft, options);
        let best_move = advice::best_move(&turning.deflections, fit, seating, &running, found.utilisation)?;

        let mut findings = running_findings(&running, &found, [warnings, sheet.warnings.clone()].concat());
        let highest = locations.iter().map(|at| at.utilisation + at.uncertainty).fold(0.0, f64::max);
        findings
            .warnings
            .extend([doubts::of_readings(&throws, fit), doubts::of_bearings(seating), doubts::notes(engine)].concat());
        findings.warnings.extend(doubts::of_utilisation(found.utilisation, highest));
        doubts::judge_limits(&throws, &mut findings);
        findings.left_out.extend(doubts::left_out(options, seating));
        Ok(Self {
            name: engine.name.clone(),
            judgement: findings.judge(),
            utilisation: found.utilisation,
            critical_location: found.critical_location,
            utilisation_in_line: running.in_line.utilisation,
            speed: engine.speed()?,
            resolution: sheet.resolution,
            scatter: shaft.measured.scatter,
            gauge_distance: usual_gauge_distance(engine) / shaft.lever,
            rising_side: sheet.sides[0],
            falling_side: sheet.sides[1],
            held: seating.held.map(|at| seating.supports[at].index + 1),
            best_move: best_move.map(|best| Move { deflection: best.deflection / shaft.lever, ..best }),
            bearings: summary::bearings(&shaft),
            throws,
            locations,
        })
    }
}

/// The findings for the crankshaft in the running engine, as `run` reports them.
fn running_findings(running: &Running, found: &Point, mut warnings: Vec<Warning>) -> Findings {
    let own = &running.own;

    warnings.extend(found.film_notices.iter().map(|notice| notice.warning(&own.model.engine)));
    let extremes = Extremes {
        crankshaft: found.worst_place(),
        studs: &found.studs,
        stud_speed: Some(found.speed),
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
