//! What the rule takes from an engine file, and what it passes over.

use rayon::prelude::*;

use crate::checks;
use crate::engine::Vibration;
use crate::simulation::Model;
use crate::stress::throw_warnings;
use crate::verdict::Findings;

use crate::analysis::steady::SteadyState;
use crate::engine::{
    Bearing, Concentration, Criterion, Engine, HoleMethod, Lubrication, Material, MeanStress, Method, StrengthMethod,
    StructureMethod,
};
use crate::input::units::RPM;
use crate::warning::{self, Warning};

/// Each throw alone, with every cylinder firing, by the rule's own methods. Its factors may also be
/// the user's, or by finite elements, and a rolled fillet's strength is the tested one.
pub fn as_the_rule_sees(engine: &Engine) -> Engine {
    let mut seen = engine.clone();
    seen.method = Method {
        structure: StructureMethod::SingleThrow,
        concentration: match engine.method.concentration {
            Concentration::FiniteElement => Concentration::FiniteElement,
            _ => Concentration::M53,
        },
        hole: HoleMethod::M53,
        strength: StrengthMethod::M53,
        criterion: Criterion::M53,
        mean_stress: MeanStress::Goodman,
    };
    seen.material =
        Material { steel: None, inclusion_size: None, hardness_hv: None, k_factor_limit: None, ..seen.material };
    if !engine.is_rolled() {
        (seen.material.bending_fatigue_limit, seen.material.torsion_fatigue_limit) = (None, None);
    }
    for index in 0..engine.supports().count() {
        let bearing = seen.support_mut(index);
        (bearing.offset_y, bearing.offset_z, bearing.rotational_stiffness) = (0.0, 0.0, 0.0);
    }
    (seen.pulley, seen.flywheel, seen.operation.misfiring_cylinder) = (None, None, None);
    if let Some(outboard) = seen.outboard.as_mut().filter(|_| engine.ends_on_a_bearing()) {
        (outboard.rotor_mass, seen.rear_load) = (0.0, None);
    }
    seen.lubrication = Lubrication::default();
    seen.vibration = Vibration::None;
    seen
}

/// Adapts the findings of the engine to the rule, whose `model` has other factors and no continuous shaft.
pub fn adapt(engine: &Engine, model: &Model, vibrates: bool, findings: &mut Findings) {
    for warning in &mut findings.warnings {
        *warning = warning.clone().note_if(checks::concerns_load_sharing(warning));
    }
    let mut of_factors = throw_warnings(&model.shaft.factors);
    of_factors.retain(|warning| !findings.warnings.contains(warning));
    findings.warnings.extend(of_factors);
    findings.leave_out_if(!vibrates, "torsional vibration");
    findings.leave_out_if(engine.studs.is_some(), "the studs");
    findings.left_out.extend(loads_passed_over(engine).map(str::to_owned));
}

fn loads_passed_over(engine: &Engine) -> impl Iterator<Item = &'static str> {
    let is_offset = |bearing: &Bearing| bearing.offset_y != 0.0 || bearing.offset_z != 0.0;
    // The last throw stands alone, so nothing reaches it from a shaft that rests on its bearing and another.
    let outboard = engine.outboard.filter(|_| engine.ends_on_a_bearing());
    applicable([
        (engine.is_coupled(), "coupled vibration"),
        (engine.pulley.is_some(), "the pulley's weight"),
        (engine.flywheel.is_some(), "the flywheel's weight"),
        (outboard.is_some_and(|outboard| outboard.rotor_mass > 0.0), "the rotor's weight"),
        (outboard.is_some() && engine.rear_load.is_some(), "the side load at the rear"),
        (engine.supports().any(is_offset), "the bearings' offsets"),
        (!engine.lubrication.films().is_empty(), "the oil films"),
    ])
}

fn applicable<const N: usize>(items: [(bool, &'static str); N]) -> impl Iterator<Item = &'static str> {
    items.into_iter().filter_map(|(applies, item)| applies.then_some(item))
}

/// Of the engine as it is filed, and as the rule sees it in `seen`.
pub fn warnings(engine: &Engine, seen: &SteadyState, speed: f64) -> Vec<Warning> {
    let mut warnings = Vec::new();
    warnings.extend((!engine.bearings.iter().all(Bearing::is_present)).then(warning::study::rule_spans_bearings));
    let is_thinner = engine.throws.iter().any(|throw| throw.journal_diameter < throw.pin_diameter);
    warnings.extend(is_thinner.then(warning::study::journal_thinner_than_pin));
    let [own, rules] = [engine, &seen.model.engine].map(|engine| {
        let Method { concentration, hole, strength, criterion, .. } = engine.method;
        (concentration, hole, strength, criterion)
    });
    warnings.extend((own != rules).then(warning::study::rule_uses_own_methods));
    let methods = (own != rules).then_some("the file's own methods");
    let passed_over: Vec<_> = methods.into_iter().chain(loads_passed_over(engine)).collect();
    warnings.extend(second_opinion(engine, seen, speed, &passed_over));
    warnings
}

/// Says how much worse off the shaft is with what the rule passes over. That a continuous shaft differs from
/// single throws is no news, unless it fails.
fn second_opinion(engine: &Engine, seen: &SteadyState, speed: f64, passed_over: &[&str]) -> Option<Warning> {
    // The rule can do without what the file's own methods lack, and `run` names it.
    let utilisation = |engine: &Engine| Some(SteadyState::new(engine).ok()?.point(speed).utilisation);
    let mut continuous = seen.model.engine.clone();
    continuous.method.structure = engine.method.structure;
    let (own, continuous, rules) = (utilisation(engine)?, utilisation(&continuous)?, seen.point(speed).utilisation);

    let mut causes = if own > 1.01 * continuous || own > 1.0 { passed_over.to_vec() } else { Vec::new() };
    if continuous > 1.01 * rules && (own > 1.0 || !causes.is_empty()) {
        causes.push("the bearings' flexibility under a continuous shaft");
    }
    let ratio = own / rules;
    (ratio > 1.01 && !causes.is_empty())
        .then(|| warning::study::beyond_the_rule(&causes.join(", "), 100.0 * (ratio - 1.0), ratio))
}

/// A coupled shaft has critical speeds of its own. `utilisation` is the rule's.
pub fn coupled_resonance(engine: &Engine, utilisation: f64) -> Option<Warning> {
    let speeds = engine.operation.speed_range.filter(|_| engine.is_coupled())?;
    let steady = SteadyState::new(engine).ok()?;
    let points = steady.critical_speeds(speeds).into_par_iter().map(|resonance| steady.point(resonance.speed));
    let worst = points.max_by(|a, b| a.utilisation.total_cmp(&b.utilisation))?;
    let ratio = worst.utilisation / utilisation;
    (ratio > 1.0).then(|| warning::study::coupled_resonance(worst.utilisation, worst.speed / RPM, ratio))
}
