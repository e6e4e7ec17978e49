//! What `run` and `sweep` judge alike.

use rayon::prelude::*;

use super::shrink_fit::FitCheck;
use super::steady::SteadyState;
use crate::engine::{Engine, StructureMethod};
use crate::input::units::RPM;
use crate::verdict::Findings;
use crate::warning::{self, Warning};

/// The worst that a study saw.
pub struct Extremes<'a> {
    pub utilisation: f64,
    /// The utilisation of each bearing's studs.
    pub studs: &'a [f64],
    /// The largest in any journal, mean included.
    pub torque: f64,
    /// Whether the torques were other than a rigid shaft's.
    pub vibrates: bool,
    /// Whether every cycle is like the last, so that none is missed by leaving some out.
    pub is_steady: bool,
    pub has_given_sections: bool,
}

/// Judges the shaft, its studs and its shrink fits, and names what the model leaves out.
pub fn of(engine: &Engine, extremes: &Extremes, warnings: Vec<Warning>) -> Findings {
    let mut findings = Findings::new(engine, extremes.utilisation, warnings);
    let overloaded = (1..).zip(extremes.studs).filter(|&(_, &utilisation)| utilisation > 1.0);
    let bearings: Vec<String> = overloaded.map(|(number, _): (u32, _)| number.to_string()).collect();
    if !bearings.is_empty() {
        findings.failures.push(format!("the studs of bearing {}", bearings.join(", ")));
    }
    if let Some(fit) = engine.shrink_fit.map(|fit| FitCheck::new(engine, &fit, extremes.torque)) {
        findings.failures.extend((!fit.acceptable).then(|| "the shrink fit".into()));
        findings.warnings.extend(fit.warning);
    }

    let stands_alone = engine.method.structure == StructureMethod::SingleThrow && engine.throws.len() > 1;
    let lacks_bending = findings.warnings.iter().any(|warning| warning.code == "resonant_bending_missing");
    findings.leave_out_if(!extremes.vibrates, "torsional vibration");
    findings.leave_out_if(stands_alone && !extremes.has_given_sections, "each throw's bending by its neighbours");
    findings.leave_out_if(engine.studs.is_some() && extremes.studs.is_empty(), "the studs");
    findings.leave_out_if(engine.operation.settle_cycles > 0.0 && !extremes.is_steady, "the settling cycles");
    findings.leave_out_if(lacks_bending, "the bending that a resonance causes");
    findings
}

/// Films can halve a coupled shaft's resonance, and no measurement has checked that. So between these speeds it
/// should not fail on springs either.
pub fn saved_by_films(engine: &Engine, [low, high]: [f64; 2]) -> Option<Warning> {
    (engine.is_coupled() && !engine.lubrication.mains().is_empty()).then_some(())?;
    let mut on_springs = engine.clone();
    on_springs.lubrication.has_films = false;
    let steady = SteadyState::new(&on_springs).ok()?;
    let resonances = if low < high { steady.resonances(low, high) } else { Vec::new() };
    let speeds: Vec<f64> = resonances.iter().map(|resonance| resonance.speed).chain([low, high]).collect();
    let points = speeds.into_par_iter().map(|speed| steady.point(speed));
    let worst =
        points.max_by(|a, b| a.utilisation.total_cmp(&b.utilisation)).filter(|worst| worst.utilisation > 1.0)?;
    Some(warning::study::depends_on_film_damping(worst.utilisation, worst.speed / RPM))
}
