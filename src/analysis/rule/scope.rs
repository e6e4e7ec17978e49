//! What the rule takes from an engine file, and what it ignores.

use rayon::prelude::*;

use crate::analysis::steady::SteadyState;
use crate::checks;
use crate::engine::{
    Bearing, Concentration, Criterion, Engine, HoleMethod, Lubrication, Material, MeanStress, Method, StrengthMethod,
    StructureMethod, Vibration,
};
use crate::input::units::RPM;
use crate::simulation::Model;
use crate::stress::throw_warnings;
use crate::verdict::Findings;
use crate::warning::{self, Warning};

/// Returns the engine with single throws, normal firing and the rule's own methods. The factors may also be
/// the user's, or by finite elements, and a rolled fillet's strength is the tested one.
pub fn simplified_engine(engine: &Engine) -> Engine {
    let mut simplified = engine.clone();
    simplified.method = Method {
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
    simplified.material =
        Material { steel: None, inclusion_size: None, hardness_hv: None, k_factor_limit: None, ..simplified.material };
    if !engine.is_rolled() {
        simplified.material.bending_fatigue_limit = None;
        simplified.material.torsion_fatigue_limit = None;
    }
    for index in 0..engine.supports().count() {
        let bearing = simplified.support_mut(index);
        bearing.offset_y = 0.0;
        bearing.offset_z = 0.0;
        bearing.rotational_stiffness = 0.0;
    }
    // The rule has one stress point at each location.
    simplified.cad.iter_mut().for_each(|cad| cad.points = [].into());
    simplified.pulley = None;
    simplified.flywheel = None;
    simplified.operation.misfiring_cylinder = None;
    if let Some(outboard) = simplified.outboard.as_mut().filter(|_| engine.ends_on_a_bearing()) {
        outboard.rotor_mass = 0.0;
        simplified.rear_load = None;
    }
    simplified.lubrication = Lubrication::default();
    simplified.vibration = Vibration::None;
    simplified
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
    findings.left_out.extend(ignored_loads(engine).map(str::to_owned));
}

fn ignored_loads(engine: &Engine) -> impl Iterator<Item = &'static str> {
    let is_offset = |bearing: &Bearing| bearing.offset_y != 0.0 || bearing.offset_z != 0.0;
    // The last throw stands alone, so nothing reaches it from a shaft that rests on its bearing and another.
    let outboard = engine.outboard.filter(|_| engine.ends_on_a_bearing());
    let loads = [
        (engine.is_coupled(), "coupled vibration"),
        (engine.pulley.is_some(), "the pulley's weight"),
        (engine.flywheel.is_some(), "the flywheel's weight"),
        (outboard.is_some_and(|outboard| outboard.rotor_mass > 0.0), "the rotor's weight"),
        (outboard.is_some() && engine.rear_load.is_some(), "the side load at the rear"),
        (engine.supports().any(is_offset), "the bearings' offsets"),
        (!engine.lubrication.films().is_empty(), "the oil films"),
    ];
    loads.into_iter().filter_map(|(applies, item)| applies.then_some(item))
}

/// Returns the warnings about how the file's engine differs from the rule's `simplified` one.
pub fn warnings(engine: &Engine, simplified: &SteadyState, speed: f64) -> Vec<Warning> {
    let mut warnings = Vec::new();
    warnings.extend((!engine.bearings.iter().all(Bearing::is_present)).then(warning::study::rule_spans_bearings));
    let is_thinner = engine.throws.iter().any(|throw| throw.journal_diameter < throw.pin_diameter);
    warnings.extend(is_thinner.then(warning::study::journal_thinner_than_pin));
    let [own, rules] = [engine, &simplified.model.engine].map(|engine| {
        let Method { concentration, hole, strength, criterion, .. } = engine.method;
        (concentration, hole, strength, criterion)
    });
    warnings.extend((own != rules).then(warning::study::rule_uses_own_methods));
    let methods = (own != rules).then_some("the file's own methods");
    let surface = (!engine.surface_points().is_empty()).then_some("the stresses on the whole real surface");
    let ignored: Vec<_> = methods.into_iter().chain(surface).chain(ignored_loads(engine)).collect();
    warnings.extend(compare_with_full_model(engine, simplified, speed, &ignored));
    warnings
}

/// Warns of how much the loads and methods that the rule ignores raise the utilisation. A continuous shaft
/// always differs from single throws, so that alone gives a warning only if the shaft fails.
fn compare_with_full_model(engine: &Engine, simplified: &SteadyState, speed: f64, ignored: &[&str]) -> Option<Warning> {
    // The file's own methods may lack data that the rule does not need. `run` reports that error.
    let utilisation = |engine: &Engine| Some(SteadyState::new(engine).ok()?.point(speed).utilisation);
    let mut continuous = simplified.model.engine.clone();
    continuous.method.structure = engine.method.structure;
    let own = utilisation(engine)?;
    let continuous = utilisation(&continuous)?;
    let rules = simplified.point(speed).utilisation;

    let mut causes = if own > 1.01 * continuous || own > 1.0 { ignored.to_vec() } else { Vec::new() };
    if continuous > 1.01 * rules && (own > 1.0 || !causes.is_empty()) {
        causes.push("the bearings' flexibility under a continuous shaft");
    }
    let ratio = own / rules;
    (ratio > 1.01 && !causes.is_empty())
        .then(|| warning::study::beyond_the_rule(&causes.join(", "), 100.0 * (ratio - 1.0), ratio))
}

/// Warns if a coupled shaft is worse at one of its own critical speeds than the rule's `utilisation`.
pub fn coupled_resonance(engine: &Engine, utilisation: f64) -> Option<Warning> {
    let speeds = engine.operation.speed_range.filter(|_| engine.is_coupled())?;
    let steady = SteadyState::new(engine).ok()?;
    let points = steady.critical_speeds(speeds).into_par_iter().map(|resonance| steady.point(resonance.speed));
    let worst = points.max_by(|a, b| a.utilisation.total_cmp(&b.utilisation))?;
    let ratio = worst.utilisation / utilisation;
    (ratio > 1.0).then(|| warning::study::coupled_resonance(worst.utilisation, worst.speed / RPM, ratio))
}
