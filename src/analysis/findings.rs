//! The findings that `run`, `sweep` and `align` share.

use rayon::prelude::*;

use super::shrink_fit::FitCheck;
use super::steady::SteadyState;
use crate::engine::{Engine, StructureMethod};
use crate::input::units::RPM;
use crate::simulation::worst;
use crate::verdict::{Findings, PartStatus, WorstPlace};
use crate::warning::{self, Warning};

/// The worst values of a study.
pub struct Extremes<'a> {
    pub crankshaft: WorstPlace,
    /// The utilisation of each bearing's studs.
    pub studs: &'a [f64],
    /// The speed at which the studs are worst, if it is known.
    pub stud_speed: Option<f64>,
    /// The largest torque in any journal, mean included.
    pub torque: f64,
    /// Whether the torques differed from those of a rigid shaft.
    pub vibrates: bool,
    /// Whether every cycle is like the last, so that the settling cycles hide nothing.
    pub is_steady: bool,
    pub has_given_sections: bool,
}

/// Judges the shaft, its studs and its shrink fits, and names what the model leaves out.
pub fn of(engine: &Engine, extremes: &Extremes, warnings: Vec<Warning>) -> Findings {
    let mut findings = Findings::new(engine, extremes.crankshaft.clone(), warnings);
    judge_studs(extremes, &mut findings);
    if let Some(fit) = &engine.shrink_fit {
        FitCheck::new(engine, fit, extremes.torque).judge(&mut findings);
    }

    let stands_alone = engine.method.structure == StructureMethod::SingleThrow && engine.throws.len() > 1;
    let lacks_bending = findings.warnings.iter().any(|warning| warning.code == "resonant_bending_missing");
    findings.leave_out_if(!extremes.vibrates, "torsional vibration");
    findings.leave_out_if(stands_alone && !extremes.has_given_sections, "each throw's bending by its neighbours");
    findings.leave_out_if(engine.studs.is_some() && extremes.studs.is_empty(), "the studs");
    findings.leave_out_if(engine.operation.settle_cycles > 0.0 && !extremes.is_steady, "the settling cycles");
    let is_overhung = engine.flywheel.is_some_and(|flywheel| flywheel.mass * flywheel.overhang > 0.0);
    findings.leave_out_if(is_overhung && !engine.is_coupled(), "the flywheel's wobble, which needs coupled vibration");
    findings.leave_out_if(lacks_bending, "the bending that a resonance causes");
    findings
}

fn judge_studs(&Extremes { studs, stud_speed, .. }: &Extremes, findings: &mut Findings) {
    if studs.is_empty() {
        return;
    }
    let overloaded = (0..studs.len()).filter(|&bearing| studs[bearing] > 1.0);
    let numbers: Vec<String> = overloaded.map(|bearing| (bearing + 1).to_string()).collect();
    let failure = (!numbers.is_empty()).then(|| format!("the studs of bearing {}", numbers.join(", ")));
    let bearing = worst(studs);
    let row = PartStatus::new("studs", Some(studs[bearing])).at(format!("bearing {}", bearing + 1), stud_speed);
    findings.add_part(row, failure);
}

/// Oil films can halve a coupled shaft's resonance, and no measurement has checked that. So this raises a doubt
/// if the shaft fails on springs between these speeds.
pub fn saved_by_films(engine: &Engine, [low, high]: [f64; 2]) -> Option<Warning> {
    if !engine.is_coupled() || engine.lubrication.mains().is_empty() {
        return None;
    }
    let mut on_springs = engine.clone();
    on_springs.lubrication.has_films = false;
    let steady = SteadyState::new(&on_springs).ok()?;
    let resonances = if low < high { steady.resonances(low, high) } else { Vec::new() };
    let speeds: Vec<f64> = resonances.iter().map(|resonance| resonance.speed).chain([low, high]).collect();
    let points = speeds.into_par_iter().map(|speed| steady.point(speed));
    let worst = points.max_by(|a, b| a.utilisation.total_cmp(&b.utilisation))?;
    (worst.utilisation > 1.0).then(|| warning::study::depends_on_film_damping(worst.utilisation, worst.speed / RPM))
}
