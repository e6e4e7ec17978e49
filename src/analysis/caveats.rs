//! Where a run covers less than its reader will assume.

use super::run::Run;
use super::steady::resonances;
use crate::fatigue::Range;
use crate::simulation::Signal;
use crate::torsion::System;
use crate::verdict::{Doubt, Warning};

/// Torques within this share of a rigid shaft's, in RMS, have no vibration in them.
const ALIKE: f64 = 0.02;

pub fn of_run(run: &Run, torsion: Option<&System>) -> Vec<Warning> {
    let model = &run.simulation.model;
    let mut warnings = Vec::new();
    if run.tail_governs() {
        warnings.push(Warning::note(
            "the incomplete cycle at the end is worse than every complete one: it is in this summary, but not in the \
             FMU's `utilisation`",
        ));
    }
    // The companion FMU's warnings are not among the stress FMU's.
    warnings.extend(torsion.filter(|_| model.interface.torque_input).iter().flat_map(|system| system.warnings()));
    warnings
}

/// Of a shaft that vibrates in torsion alone.
pub fn is_near_resonance(run: &Run, torsion: Option<&System>) -> bool {
    let (model, speeds) =
        (&run.simulation.model, Range::of(run.recording.cycle_ends.iter().map(|end| end.speed.abs())));
    let near = |system| resonances(&model.engine, system, 0.95 * speeds.min, 1.05 * speeds.max);
    model.modes().is_none() && torsion.is_some_and(|system| !near(system).is_empty())
}

/// Whether each journal's torque in the worst cycle is just the sum of what the rods in front of it put in.
pub fn has_rigid_torques(run: &Run) -> bool {
    let (drive, series) = (&run.simulation.model.engine.drive, |signal| run.recording.series(signal));
    let mut rigid = vec![0.0; run.recording.cycle.travel.len()];
    let (mut difference, mut size) = (0.0, 0.0);
    for throw in 0..run.simulation.model.engine.throws.len() {
        for forces in drive.cylinders_of(throw).map(|cylinder| series(Signal::Tangential(cylinder))) {
            rigid.iter_mut().zip(forces).for_each(|(torque, force)| *torque += force * drive.crank_radius());
        }
        for (given, rigid) in series(Signal::Torque(throw + 1)).iter().zip(&rigid) {
            (difference, size) = (difference + (given - rigid).powi(2), size + rigid * rigid);
        }
    }
    difference < ALIKE * ALIKE * size
}

/// Of `[torsion]`, where the user gives a rigid shaft's torques.
pub fn unused_torsion(run: &Run) -> Option<Warning> {
    run.simulation.model.engine.torsion.as_ref()?;
    let text = "the torques given are a rigid shaft's, and they take the place of [torsion]'s vibration";
    Some(Warning::doubt(Doubt::UnusedInput, text, "leave out --torque-input, and the torques' columns"))
}
