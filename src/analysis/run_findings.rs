//! The findings of a run: each part against its limit, the warnings, and what the run does not cover.

use super::films;
use super::findings::{self, Extremes};
use super::run::Run;
use super::steady::{resonances, unmodelled_bending};
use super::sweep::judge_driveline;
use super::vibration::VibrationSummary;
use crate::checks;
use crate::fatigue::Range;
use crate::simulation::{Inputs, Simulation};
use crate::verdict::{Findings, WorstPlace};
use crate::warning::{self, Warning, study};

/// Even an unthrottled engine that does not fire compresses its air to more than this.
const NO_GAS: f64 = 5e5;

/// Gathers the findings of a run. `warnings` are those from reading the files.
pub fn find(
    run: &Run,
    crankshaft: WorstPlace,
    vibration: Option<&VibrationSummary>,
    mut warnings: Vec<Warning>,
) -> Findings {
    let Simulation { model, history, .. } = &run.simulation;
    warnings.extend((run.engine.torsion.is_some() && run.was_given_rigid_torques()).then(study::rigid_torques_given));
    warnings.extend(run.warnings.iter().cloned());
    warnings.extend(run.tail_governs().then(study::last_cycle_governs));
    if let Some(vibration) = vibration.filter(|_| is_near_torsional_resonance(run)) {
        let utilisation = crankshaft.utilisation;
        warnings.extend(unmodelled_bending(vibration.alternating_torques, utilisation, utilisation));
    }
    warnings.extend(super::surface::high_stress_elsewhere(model, &history.overall_utilisations));
    let extremes = Extremes {
        crankshaft,
        studs: &model.stud_utilisations(&history.overall.studs).collect::<Vec<_>>(),
        stud_speed: run.constant_speed(),
        torque: history.peaks.torques.iter().map(|range| range.peak()).fold(0.0, f64::max),
        vibrates: run.vibrates(),
        is_steady: run.is_steady,
        has_given_sections: model.interface.inputs == Inputs::Sections,
    };
    let mut findings = findings::of(&run.engine, &extremes, warnings);
    model.add_interface_warnings(&mut findings.warnings);
    if run.constant_speed() == Some(0.0) {
        // A shaft that is barred round cannot vibrate, whatever its file says.
        findings.warnings.retain(|warning| *warning != warning::engine::torsion_switched_off());
    }
    judge_loads(run, &mut findings);
    judge_steady_speed(run, &mut findings);

    // A shaft that never reached its speeds in service has no films to judge.
    let has_films = run.simulation.orbits().is_some_and(|orbits| orbits.has_reached_speed());
    films::judge(&model.engine, &if has_films { run.films() } else { Vec::new() }, &mut findings);
    findings
}

/// Says where the loads lack a gas pressure, or use the file's pressure beyond its load points.
fn judge_loads(run: &Run, findings: &mut Findings) {
    if run.simulation.model.interface.inputs == Inputs::Speed {
        let Range { min, max } = run.simulation.history.peaks.speed;
        let sizes = Range::of([min.abs(), max.abs()]);
        findings.add_new(checks::beyond_load_points(&run.engine.operation, [sizes.min, sizes.max]));
    } else {
        findings.leave_out_if(run.peak_pressure().is_some_and(|peak| peak < NO_GAS), "the gas pressure");
    }
}

/// Judges the driveline, which needs the engine's own pressure at one speed.
fn judge_steady_speed(run: &Run, findings: &mut Findings) {
    let engine = &run.engine;
    let Some(speed) = run.highest_speed().filter(|_| run.is_steady) else {
        return judge_driveline(engine, None, findings);
    };
    findings.warnings.extend(findings::saved_by_films(engine, [speed; 2]));
    let has_others = engine.operation.speed_range.is_some_and(|[lowest, highest]| lowest < highest);
    findings.leave_out_if(has_others, "the other speeds in service");
    judge_driveline(engine, Some([speed; 2]), findings);
}

/// Whether a shaft that vibrates in torsion alone ran within 5 % of a critical speed.
fn is_near_torsional_resonance(run: &Run) -> bool {
    let speeds = Range::of(run.recording.cycle_ends.iter().map(|end| end.speed.abs()));
    let Some(system) = run.stations().filter(|_| !run.engine.is_coupled()) else { return false };
    !resonances(&run.engine, &system, 0.95 * speeds.min, 1.05 * speeds.max).is_empty()
}
