//! Reads the torsional vibration of saved states of formats 1 and 2, which have it as torques and speeds.

use std::sync::Arc;

use nalgebra::DVector;
use serde::Deserialize;

use super::system::System;
use crate::engine::Engine;
use crate::modal::{CycleMean, ModalModel, ModalState, Stage, Timeline};

/// The stress FMU's vibration in format 2.
#[derive(Deserialize)]
pub struct StationsRecord {
    /// 0 before the first sample, 1 in the first cycle, and 2 after it.
    stage: u8,
    angle: f64,
    mean: CycleMean,
    first_torques: Vec<f64>,
    throw_torques: Vec<f64>,
    /// Each spring's torque, and then each body's speed above the mean.
    state: Vec<f64>,
    _complex_modes: Vec<[f64; 2]>,
}

impl StationsRecord {
    /// `None` if the record does not fit the engine, or no simulation could have made it.
    pub fn migrate(self, engine: &Engine, model: &Arc<ModalModel>) -> Option<ModalState> {
        // One rod on each throw represents all of them.
        let inputs = |torques: &[f64]| {
            let mut inputs = vec![0.0; model.slots.load];
            for throw in 0..engine.throws.len() {
                let slot = model.slots.rods.start + 2 * engine.drive.cylinders_of(throw).next()? + 1;
                inputs[slot] = torques.get(throw).filter(|torque| torque.abs() < 1e100)? / engine.drive.crank_radius();
            }
            Some(inputs)
        };
        let timeline = Timeline {
            stage: *[Stage::Unstarted, Stage::FirstCycle, Stage::Vibrating].get(usize::from(self.stage))?,
            angle: self.angle,
            first_cycle_time: self.mean.elapsed(),
            first_inputs: inputs(&self.first_torques)?,
            mean: self.mean,
        };
        let state = System::new(engine).ok()?.modal_state(&self.state).filter(|_| timeline.is_sound())?;
        Some(ModalState::from_state(model, timeline, &inputs(&self.throw_torques)?, &state))
    }
}

impl System {
    /// Returns the modes' state vector, given each spring's torque and then each body's speed.
    fn modal_state(&self, saved: &[f64]) -> Option<DVector<f64>> {
        let (torques, speeds) = saved.split_at_checked(self.springs().count())?;
        if speeds.len() != self.inertias.len() || !saved.iter().all(|value| value.abs() < 1e100) {
            return None;
        }
        let modes = &self.eigenmodes;
        let velocities = modes.shapes.tr_mul(&(self.mass_matrix() * DVector::from_column_slice(speeds)));
        // The work of the springs' torques on a mode is ω² η.
        let scaled_displacement = |mode: usize| {
            let twist = |[from, to]: [usize; 2]| modes.shapes[(from, mode)] - modes.shapes[(to, mode)];
            let work: f64 = self.springs().zip(torques).map(|(spring, torque)| torque * twist(spring.bodies)).sum();
            if mode < self.rigid_modes() { 0.0 } else { work / modes.squares[mode].sqrt() }
        };
        let state: Vec<_> = (0..velocities.len()).map(scaled_displacement).chain(velocities.iter().copied()).collect();
        Some(state.into())
    }

    /// Returns the modes' state vector, given the companion FMU's form: the torques over √k, and the speeds times √J.
    pub fn modal_state_of_companion(&self, saved: &[f64]) -> Option<DVector<f64>> {
        let scales =
            self.springs().map(|spring| spring.stiffness.sqrt()).chain(self.inertias.iter().map(|j| 1.0 / j.sqrt()));
        self.modal_state(&saved.iter().zip(scales.chain([1.0])).map(|(value, scale)| value * scale).collect::<Vec<_>>())
    }
}
