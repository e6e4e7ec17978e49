//! The rule calculation of IACS UR M53.
//!
//! It differs from the FMU's time history on purpose. Each throw stands alone on two supports, the
//! journal's bending and radial amplitudes add, and every location takes the largest alternating
//! torque of any journal, with the bending of its own worst load point.

mod coefficients;
mod line;
mod operating_point;
mod scope;
mod torque;

use serde::Serialize;

use super::hardening::Hardening;
use super::shrink_fit::FitCheck;
use super::steady::SteadyState;
use super::sweep::judge_driveline;
use crate::engine::{Engine, Fault};
use crate::fatigue::{Zone, bisect};
use crate::input::units::RPM;
use crate::simulation::Model;
use crate::verdict::{Findings, Judgement, REQUIRED_Q, WorstPlace};
use crate::warning::{self, Warning};
pub use line::Line;
use line::{Bending, lowest};
pub use operating_point::OperatingPoint;
use torque::Torque;

#[derive(Serialize)]
pub struct Check {
    pub name: String,
    pub acceptable: bool,
    #[serde(rename = "Q")]
    pub q: f64,
    pub critical_location: String,
    pub layer: Zone,
    /// Whether every formula was used within its range.
    pub within_ranges: bool,
    /// The line with the lowest Q of each kind.
    pub pin_fillet: Option<Line>,
    pub journal_fillet: Option<Line>,
    pub oil_hole: Option<Line>,
    /// The load point at which Q is lowest.
    #[serde(flatten)]
    pub operating_point: OperatingPoint,
    pub load_points: Vec<LoadPoint>,
    pub alternating_torque: f64,
    pub torque_source: String,
    /// Whether that torque was given or comes from forced vibration, as the rule requires.
    pub torsional_vibration: bool,
    /// The alternating torque that brings Q down to 1.15. `None` if bending alone does.
    pub tolerated_torque: Option<f64>,
    /// The damping ratio of each torsional mode, if the torque comes from the engine's own model.
    pub damping_ratios: Vec<f64>,
    /// The depth of a hardened layer that gives its sites a Q of 1.15. `None` if none does, or there is no layer.
    pub least_depth: Option<f64>,
    #[serde(skip)]
    pub hardening: Option<Hardening>,
    pub locations: Vec<Line>,
    pub shrink_fit: Option<FitCheck>,
    #[serde(flatten)]
    pub judgement: Judgement,
    /// The model of the engine with the rule's simplifications.
    #[serde(skip)]
    pub model: Model,
}

#[derive(Serialize)]
pub struct LoadPoint {
    #[serde(flatten)]
    pub operating_point: OperatingPoint,
    #[serde(rename = "Q")]
    pub q: f64,
}

impl Check {
    /// `warnings` are those from reading the engine.
    pub fn new(engine: &Engine, alternating_torque: Option<f64>, mut warnings: Vec<Warning>) -> Result<Self, Fault> {
        let speeds = operating_point::speeds(engine)?;
        let steady = SteadyState::new(&scope::simplified_engine(engine))?;
        let model = &steady.model;
        let bendings: Vec<_> = speeds.iter().map(|&speed| Bending::new(&steady, speed)).collect();
        let torque = Torque::new(&steady, &speeds, engine.operation.misfiring_cylinder, alternating_torque);

        let locations = line::at_worst(model, &bendings, torque.amplitude);
        let critical = lowest(&locations).expect("every throw has pin fillets").clone();
        let of_kind = |kind: &str| lowest(locations.iter().filter(|line| line.site.place.kind() == kind)).cloned();
        let load_point = |bending: &Bending| LoadPoint {
            operating_point: OperatingPoint::new(model, bending.speed),
            q: bending.q(model, torque.amplitude),
        };
        let hardening = Hardening::new(&model.engine, &locations.iter().map(Line::cycle).collect::<Vec<_>>());
        let shrink_fit = engine.shrink_fit.map(|fit| FitCheck::new(engine, &fit, torque.peak));
        let fit_holds = shrink_fit.as_ref().is_none_or(|fit| fit.acceptable);

        warnings.extend(scope::warnings(engine, &steady, critical.speed));
        warnings.extend(scope::coupled_resonance(engine, 1.0 / critical.q()));
        warnings.extend(torque.warnings);
        warnings.extend(ends_of_the_range(&steady, critical.q(), torque.amplitude));
        warnings.extend(coefficients::doubt(model, &locations));
        let location = critical.location.clone();
        let crankshaft = WorstPlace {
            utilisation: 1.0 / critical.q(),
            location, // The torque of vibration is the worst of any speed.
            speed: Some(critical.speed).filter(|_| !torque.vibrates),
        };
        let mut findings = Findings::new(engine, crankshaft, warnings);
        shrink_fit.iter().for_each(|fit| fit.judge(&mut findings));
        scope::adapt(engine, model, torque.vibrates, &mut findings);
        judge_driveline(engine, Some(engine.operation.speed_range.unwrap_or([speeds[0]; 2])), &mut findings);
        Ok(Self {
            name: engine.name.clone(),
            acceptable: critical.q() >= REQUIRED_Q && fit_holds,
            q: critical.q(),
            critical_location: critical.location,
            layer: critical.worst.layer,
            within_ranges: !model.shaft.factors.iter().any(|factors| factors.extrapolated),
            pin_fillet: of_kind("pin_fillet"),
            journal_fillet: of_kind("journal_fillet"),
            oil_hole: of_kind("oil_hole"),
            operating_point: OperatingPoint::new(model, critical.speed),
            load_points: bendings.iter().map(load_point).collect(),
            alternating_torque: torque.amplitude,
            torque_source: torque.source,
            torsional_vibration: torque.vibrates,
            tolerated_torque: tolerated_torque(model, &bendings),
            damping_ratios: torque.damping_ratios,
            least_depth: hardening.as_ref().and_then(|hardening| hardening.least_depth),
            hardening,
            locations,
            shrink_fit,
            judgement: findings.judge_by_the_rule(),
            model: steady.model,
        })
    }
}

fn tolerated_torque(model: &Model, bendings: &[Bending]) -> Option<f64> {
    let shortfall = |torque: f64| {
        REQUIRED_Q - bendings.iter().map(|bending| bending.q(model, torque)).fold(f64::INFINITY, f64::min)
    };
    let breaks_any_pin = 1e10 * model.engine.throws[0].pin_modulus();
    (shortfall(0.0) < 0.0).then(|| bisect(0.0, breaks_any_pin, shortfall))
}

/// The rule takes bending at the load points. An engine that also runs beyond them may fail there.
fn ends_of_the_range(steady: &SteadyState, q: f64, torque: f64) -> Vec<Warning> {
    let ends = steady.model.engine.operation.speed_range.into_iter().flatten();
    let doubt = |speed: f64| {
        let there = Bending::new(steady, speed).q(&steady.model, torque);
        (q >= REQUIRED_Q && there < REQUIRED_Q).then(|| warning::study::fails_at_end_of_range(speed / RPM, there))
    };
    ends.filter_map(doubt).collect()
}

#[cfg(test)]
mod tests;
