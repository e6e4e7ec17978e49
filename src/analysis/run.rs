//! A finished run, and the figures that describe it as a whole.

use super::films::FilmSummary;
use super::recording::Recording;
use crate::engine::Engine;
use crate::fatigue::Range;
use crate::simulation::{IndicatedValues, Inputs, Model, Signal, Simulation};
use crate::torsion::System;
use crate::warning::Warning;

/// Torques within this share of a rigid shaft's, in RMS, have no vibration in them.
const RIGID_TOLERANCE: f64 = 0.02;

pub struct Run {
    /// The FMU's final state.
    pub simulation: Simulation,
    pub recording: Recording,
    /// Each location's utilisation in the incomplete cycle at the end.
    pub tail: Vec<f64>,
    /// Whether the torques came from the engine file's `[torsion]`.
    pub uses_torsion: bool,
    /// Whether the shaft vibrated under the engine file's pressure at one speed.
    pub is_steady: bool,
    /// The engine as its file describes it.
    pub engine: Engine,
    /// The warnings about the loads and the steps.
    pub warnings: Vec<Warning>,
}

impl Run {
    pub fn new(
        model: &Model,
        simulation: Simulation,
        recording: Recording,
        is_replay: bool,
        warnings: Vec<Warning>,
    ) -> Self {
        let tail = model.utilisations(&simulation.history.open.points);
        let uses_torsion = model.modes().is_some();
        let is_steady = uses_torsion && !is_replay;
        let mut run =
            Self { simulation, recording, tail, uses_torsion, is_steady, engine: model.engine.clone(), warnings };
        if run.recording.ends.is_none() || run.tail_governs() {
            run.recording.keep_tail();
        }
        run
    }

    /// Whether the incomplete cycle at the end was worse than every complete one.
    pub fn tail_governs(&self) -> bool {
        let largest = |utilisations: &[f64]| utilisations.iter().copied().fold(0.0, f64::max);
        self.recording.ends.is_some() && largest(&self.tail) > 1.001 * largest(&self.simulation.history.highest)
    }

    /// Returns the speed of the largest size, with its sign. `None` where the loads do not include the speed.
    pub fn highest_speed(&self) -> Option<f64> {
        let Range { min, max } = self.simulation.history.peaks.speed;
        (self.simulation.model.interface.inputs != Inputs::Sections).then_some(if max >= -min { max } else { min })
    }

    /// Returns the speed if it stayed within 0.1 %.
    pub fn constant_speed(&self) -> Option<f64> {
        self.highest_speed().filter(|speed| self.simulation.history.peaks.speed.amplitude() <= 1e-3 * speed.abs())
    }

    /// Returns the mean speed of the worst cycle. A cycle is timed only to a step, so the speeds that were given bound it.
    pub fn worst_speed(&self) -> Option<f64> {
        self.highest_speed()?;
        let Range { min, max } = self.simulation.history.peaks.speed;
        let of_cycle = self.recording.worst.filter(|_| !self.tail_governs()).map(|end| end.speed.max(min).min(max));
        self.constant_speed().or(of_cycle)
    }

    /// Returns the indicated values of the last complete cycle.
    pub fn indication(&self) -> Option<IndicatedValues> {
        (self.simulation.cycle_counter.cycles > 0).then_some(self.simulation.guard.indication)
    }

    /// Returns the peak pressure. The guard samples it every 2 degrees, so the recorded rows may hold a higher one.
    pub fn peak_pressure(&self) -> Option<f64> {
        let cylinders = 0..self.engine.drive.cylinders.len();
        let in_rows = cylinders.flat_map(|cylinder| self.recording.series(Signal::Pressure(cylinder)));
        Some(in_rows.fold(self.indication()?.peak_pressure, f64::max)).filter(|&peak| peak > 0.0)
    }

    pub fn films(&self) -> Vec<FilmSummary> {
        let Some(orbits) = self.simulation.orbits() else { return Vec::new() };
        let engine = &self.simulation.model.engine;
        FilmSummary::all(engine, orbits.overall(), |film| orbits.shown(film), self.constant_speed())
    }

    /// Returns the stations of `[torsion]`, if the run used them.
    pub fn stations(&self) -> Option<System> {
        System::new(&self.engine).ok().filter(|_| self.uses_torsion)
    }

    /// Whether the torques differed from those of a rigid shaft.
    pub fn vibrates(&self) -> bool {
        self.simulation.model.vibrates() && !self.was_given_rigid_torques()
    }

    /// Whether the host gave each journal just the sum of the torques that the rods in front of it put in.
    pub fn was_given_rigid_torques(&self) -> bool {
        if !self.simulation.model.interface.torque_input || self.uses_torsion {
            return false;
        }
        let drive = &self.engine.drive;
        let mut rigid = vec![0.0; self.recording.cycle.travel.len()];
        let mut squared_difference = 0.0;
        let mut squared_size = 0.0;
        for throw in 0..self.engine.throws.len() {
            for cylinder in drive.cylinders_of(throw) {
                let forces = self.recording.series(Signal::Tangential(cylinder));
                rigid.iter_mut().zip(forces).for_each(|(torque, force)| *torque += force * drive.crank_radius());
            }
            for (given, rigid) in self.recording.series(Signal::Torque(throw + 1)).iter().zip(&rigid) {
                squared_difference += (given - rigid).powi(2);
                squared_size += rigid * rigid;
            }
        }
        squared_difference < RIGID_TOLERANCE * RIGID_TOLERANCE * squared_size
    }
}
