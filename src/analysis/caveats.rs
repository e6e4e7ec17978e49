//! Where a run covers less than its reader will assume.

use super::run::Run;
use super::steady::resonances;
use crate::fatigue::Range;
use crate::simulation::Signal;
use crate::torsion::System;

/// Torques within this share of a rigid shaft's, in RMS, have no vibration in them.
const ALIKE: f64 = 0.02;

/// Of a shaft that vibrates in torsion alone.
pub fn is_near_resonance(run: &Run, torsion: Option<&System>) -> bool {
    let (model, speeds) =
        (&run.simulation.model, Range::of(run.recording.cycle_ends.iter().map(|end| end.speed.abs())));
    let near = |system| resonances(&model.engine, system, 0.95 * speeds.min, 1.05 * speeds.max);
    !model.engine.is_coupled() && torsion.is_some_and(|system| !near(system).is_empty())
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
