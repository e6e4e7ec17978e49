//! The companion FMU: the stations' vibration at a given speed, under the engine file's pressure.

use std::sync::Arc;

use nalgebra::DVector;
use serde::{Deserialize, Serialize};

use super::interface::{Inputs, Interface};
use super::model::{Model, notes_on_time_steps};
use super::rotation::Rotation;
use super::signals::{Signal, Signals};
use crate::checks;
use crate::engine::{Engine, Fault, Lubrication, Vibration};
use crate::modal::{Integrator, IntegratorRecord, ModalModel, STANDSTILL_SPEED};
use crate::torsion::System;
use crate::warning::Warning;

/// The driving torque is taken as linear over at most this many degrees.
const SUBSTEP: f64 = 0.25;
/// A substep is also no longer than this many radians of the lowest mode.
const LONGEST_PHASE: f64 = 0.4;
/// A step of more substeps than this is solved from the periodic state, and not by stepping.
const MOST_SUBSTEPS: f64 = 12_000.0;

#[derive(Clone)]
pub struct Companion {
    model: Arc<Model>,
    modes: Arc<ModalModel>,
    /// The engine's mean torque at each load point.
    mean_torques: Vec<f64>,
    pub warnings: Vec<Warning>,
    pub speed: f64,
    rotation: Rotation,
    integrator: Integrator,
    signals: Signals,
}

#[derive(Serialize, Deserialize)]
pub struct CompanionRecord<State = IntegratorRecord> {
    rotation: Rotation,
    state: State,
}

/// The record of formats 1 and 2.
pub type CompanionRecord2 = CompanionRecord<Vec<f64>>;

impl Companion {
    pub fn new(engine: Engine) -> Result<Self, Fault> {
        engine.validate()?;
        System::new(&engine)?;
        let warnings = [checks::run(&engine), notes_on_time_steps(&engine)].concat();
        // The bearings do not change the stations' torques.
        let engine = Engine { vibration: Vibration::Torsional, lubrication: Lubrication::default(), ..engine };
        let model = Model::new(engine, Interface::new(Inputs::Speed, false))?;
        let modes = model.shaft.modes.clone().expect("the shaft vibrates in torsion");
        let mut signals = model.signals();
        let samples = (model.engine.drive.cycle().to_degrees() / SUBSTEP).round();
        let mut mean_torque = |speed: f64| {
            signals.speed = speed;
            let rigid_torque = |sample: usize| {
                signals.turn_to((sample as f64 * SUBSTEP).to_radians());
                model.find_static_loads(&mut signals);
                signals.torques()[signals.rows.throws]
            };
            (0..samples as usize).map(rigid_torque).sum::<f64>() / samples
        };
        Ok(Self {
            mean_torques: model.engine.operation.load_points.iter().map(|point| mean_torque(point.speed)).collect(),
            speed: model.engine.speed()?,
            rotation: Rotation::default(),
            integrator: Integrator::new(&modes),
            model: Arc::new(model),
            modes,
            signals,
            warnings,
        })
    }

    /// Sets the inputs and the quasi-static loads of the instant at a `rotation`.
    fn set_inputs(&mut self, rotation: Rotation, with_blades: bool) {
        let slots = &self.modes.slots;
        let engine = &self.model.engine;
        self.signals.speed = self.speed;
        self.signals.turn_to(rotation.phase);
        self.model.find_static_loads(&mut self.signals);
        let factors = &mut self.integrator.factors;
        factors[slots.linear_inputs()].copy_from_slice(&self.signals.linear_inputs);
        factors[slots.load] = engine.operation.blend(self.speed, |point| self.mean_torques[point]);
        for (input, blade) in factors[slots.blades.clone()].iter_mut().zip(&self.modes.blades) {
            *input = if with_blades { blade.torque(rotation.angle(engine.drive.cycle()), self.speed) } else { 0.0 };
        }
    }

    /// Integrates over `count` equal substeps of a step of `time` that begins at `start`.
    fn integrate(&mut self, start: Rotation, time: f64, count: f64, with_blades: bool) {
        for done in 1..=count as usize {
            self.integrator.begin_step(&self.modes, time / count, self.speed);
            self.set_inputs(
                start.advanced(self.speed * time * (done as f64 / count), self.model.engine.drive.cycle()),
                with_blades,
            );
            self.integrator.end_step(&self.modes);
        }
    }

    /// Returns the state vector of the periodic state at a `rotation`. It uses the integrator for its work.
    fn periodic_state(&mut self, rotation: Rotation) -> DVector<f64> {
        self.integrator.clear();
        self.set_inputs(rotation, false);
        if self.speed.abs() < STANDSTILL_SPEED {
            self.integrator.come_to_rest(&self.modes);
            return self.integrator.state(&self.modes);
        }
        let cycle = self.model.engine.drive.cycle();
        let period = cycle / self.speed.abs();
        self.integrator.set_state(&self.modes, &self.integrator.state(&self.modes), self.speed);
        self.integrate(rotation, period, (cycle.to_degrees() / SUBSTEP).round(), false);
        let matrix = self.modes.state_matrix(self.speed);
        ModalModel::periodic_state(&matrix, period, self.integrator.state(&self.modes))
            + self.modes.blade_state(&matrix, rotation.angle(cycle), self.speed)
    }

    fn set_state(&mut self, state: &DVector<f64>) {
        self.set_inputs(self.rotation, true);
        self.integrator.set_state(&self.modes, state, self.speed);
        self.integrator.add_loads(&self.modes, &mut self.signals.loads);
    }

    /// Puts the system into its periodic state at the present speed.
    pub fn settle(&mut self) {
        let state = self.periodic_state(self.rotation);
        self.set_state(&state);
    }

    pub fn step(&mut self, time: f64) {
        let start = self.rotation;
        self.rotation = start.advanced(self.speed * time, self.model.engine.drive.cycle());
        let by_angle = (self.speed * time).abs().to_degrees() / SUBSTEP;
        let count =
            (by_angle.max(time * self.modes.dynamics.elastic()[0].frequency / LONGEST_PHASE) - 1e-6).ceil().max(1.0);
        if count <= MOST_SUBSTEPS {
            self.integrate(start, time, count, true);
            return self.integrator.add_loads(&self.modes, &mut self.signals.loads);
        }
        let free_vibration = self.integrator.state(&self.modes) - self.periodic_state(start);
        let state =
            self.periodic_state(self.rotation) + (self.modes.state_matrix(self.speed) * time).exp() * free_vibration;
        self.set_state(&state);
    }

    /// Returns one of the companion FMU's signals.
    pub fn get(&self, signal: Signal) -> f64 {
        match signal {
            Signal::CrankAngle => self.rotation.angle(self.model.engine.drive.cycle()),
            _ => self.signals.get(signal),
        }
    }

    pub fn save(&self) -> CompanionRecord {
        CompanionRecord { rotation: self.rotation, state: self.integrator.save(&self.modes) }
    }

    /// Restores a record. `None` if it does not fit the model.
    pub fn load(&mut self, record: CompanionRecord) -> Option<()> {
        self.rotation = Some(record.rotation).filter(|rotation| rotation.is_sound() && record.state.is_sound())?;
        self.set_inputs(self.rotation, true);
        self.integrator = Integrator::load(&self.modes, &record.state)?;
        self.integrator.add_loads(&self.modes, &mut self.signals.loads);
        Some(())
    }

    pub fn load_format_2(&mut self, record: CompanionRecord2) -> Option<()> {
        self.rotation = Some(record.rotation).filter(|rotation| rotation.is_sound())?;
        self.set_state(&System::new(&self.model.engine).ok()?.modal_state_of_companion(&record.state)?);
        Some(())
    }
}

#[cfg(all(test, feature = "cli"))]
mod tests;
