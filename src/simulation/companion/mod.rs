//! The torsional model in time: the companion FMU.

use std::sync::Arc;

use nalgebra::DVector;
use serde::{Deserialize, Serialize};

use super::model::notes_on_time_steps;
use super::rotation::Rotation;
use super::{Signal, sound};
use crate::checks;
use crate::engine::{Engine, Fault};
use crate::loads::SliderCrank;
use crate::torsion::{HarmonicResponse, Propagator, STANDSTILL_SPEED, System, Transient, spectra};
use crate::warning::Warning;

/// The driving torque is taken as linear over at most this many degrees.
const SUBSTEP: f64 = 0.25;
/// A step of more working cycles than this goes by way of the steady state.
const LONG_STEP: f64 = 4.0;

/// The read-only part.
struct Driveline {
    engine: Engine,
    crank: SliderCrank,
    system: System,
    /// The number of substeps in a working cycle.
    samples: usize,
    /// The engine's mean torque at each load point.
    mean_torques: Vec<f64>,
}

impl Driveline {
    fn pressure(&self, cylinder: usize, angle: f64, speed: f64) -> f64 {
        self.engine.operation.pressure(cylinder, angle - self.engine.drive.cylinders[cylinder].firing_angle, speed)
    }

    fn throw_torque(&self, throw: usize, angle: f64, speed: f64) -> f64 {
        let force = |cylinder| {
            self.crank.force(cylinder, angle.sin_cos(), speed, self.pressure(cylinder, angle, speed)).tangential
        };
        self.engine.drive.crank_radius() * self.engine.drive.cylinders_of(throw).map(force).sum::<f64>()
    }

    /// Each throw's torque over a working cycle.
    fn cycle_torques(&self, speed: f64) -> Vec<Vec<f64>> {
        let step = self.engine.drive.cycle() / self.samples as f64;
        let of_throw =
            |throw| (0..self.samples).map(|index| self.throw_torque(throw, index as f64 * step, speed)).collect();
        (0..self.engine.throws.len()).map(of_throw).collect()
    }

    fn mean_torque(&self, speed: f64) -> f64 {
        self.engine.operation.blend(speed, |point| self.mean_torques[point])
    }

    /// The torque on every body, when the shaft has `turned` beyond a rotation.
    fn body_torques(&self, rotation: Rotation, turned: f64, speed: f64, torques: &mut DVector<f64>) {
        let mean = self.mean_torque(speed);
        torques.iter_mut().zip(&self.system.load_shares).for_each(|(torque, share)| *torque = -share * mean);
        for (throw, &body) in self.system.throw_bodies.iter().enumerate() {
            torques[body] += self.throw_torque(throw, rotation.phase + turned, speed);
        }
        for blade in self.system.blade_orders() {
            torques[blade.body] += blade.torque(rotation.angle(self.engine.drive.cycle()) + turned, speed);
        }
    }

    /// The steady state at each of some rotations.
    fn steady<const N: usize>(&self, transient: &Transient, speed: f64, at: [Rotation; N]) -> [DVector<f64>; N] {
        let (cycle, turning) = (self.engine.drive.cycle(), speed.abs().max(STANDSTILL_SPEED).copysign(speed));
        let steady = HarmonicResponse::new(&self.system, cycle, turning, &spectra(&self.cycle_torques(speed)));
        at.map(|rotation| {
            let (torques, mut speeds) = steady.at(rotation.phase, rotation.angle(cycle));
            if speed.abs() < STANDSTILL_SPEED {
                speeds.fill(0.0);
            }
            transient.state(&torques, &speeds)
        })
    }

    /// The speed whose damping the propellers have: within 0.4 % of the true one, so that a run-up
    /// does not need new matrices at every step.
    fn damping_speed(&self, speed: f64) -> f64 {
        if self.system.propellers.is_empty() { 0.0 } else { without_last_bits(speed.abs(), 45) }
    }
}

fn without_last_bits(value: f64, bits: u32) -> f64 {
    f64::from_bits((value.to_bits() + (1 << (bits - 1))) >> bits << bits)
}

#[derive(Clone)]
pub struct Companion {
    driveline: Arc<Driveline>,
    pub speed: f64,
    rotation: Rotation,
    state: DVector<f64>,
    // Scratch, kept so that a steady step does not allocate.
    damping_speed: f64,
    transient: Transient,
    propagator: Option<Propagator>,
    next: DVector<f64>,
    torques: [DVector<f64>; 2],
}

#[derive(Serialize, Deserialize)]
pub struct CompanionRecord {
    rotation: Rotation,
    state: Vec<f64>,
}

impl Companion {
    pub fn new(engine: Engine) -> Result<Self, Fault> {
        engine.validate()?;
        let system = System::new(&engine)?.in_time();
        let speed = engine.speed()?;
        engine.require_pressure()?;
        let mut driveline = Driveline {
            crank: SliderCrank::new(&engine.drive),
            samples: (engine.drive.cycle().to_degrees() / SUBSTEP).round() as usize,
            mean_torques: Vec::new(),
            engine,
            system,
        };
        let mean = |speed| driveline.cycle_torques(speed).iter().flatten().sum::<f64>() / driveline.samples as f64;
        driveline.mean_torques = driveline.engine.operation.load_points.iter().map(|point| mean(point.speed)).collect();

        let (transient, bodies) = (Transient::new(&driveline.system, 0.0), driveline.system.inertias.len());
        Ok(Self {
            driveline: Arc::new(driveline),
            speed,
            rotation: Rotation::default(),
            state: DVector::zeros(transient.size()),
            propagator: None,
            next: DVector::zeros(transient.size()),
            torques: [DVector::zeros(bodies), DVector::zeros(bodies)],
            damping_speed: 0.0,
            transient,
        })
    }

    pub fn warnings(&self) -> Vec<Warning> {
        [checks::run(&self.driveline.engine), notes_on_time_steps(&self.driveline.engine)].concat()
    }

    /// Puts the system into its periodic steady state at the present speed.
    pub fn settle(&mut self) {
        [self.state] = self.driveline.steady(&self.transient, self.speed, [self.rotation]);
    }

    fn follow_damping(&mut self) {
        let speed = self.driveline.damping_speed(self.speed);
        if speed != self.damping_speed {
            self.transient = Transient::new(&self.driveline.system, speed);
            (self.damping_speed, self.propagator) = (speed, None);
        }
    }

    pub fn step(&mut self, time: f64) {
        self.follow_damping();
        let (driveline, speed) = (&*self.driveline, self.speed);
        let (cycle, start, turned) = (driveline.engine.drive.cycle(), self.rotation, speed * time);
        self.rotation = start.advanced(turned, cycle);
        if turned.abs() > LONG_STEP * cycle {
            let [before, after] = driveline.steady(&self.transient, speed, [start, self.rotation]);
            self.state = after + self.transient.decay(time) * (&self.state - before);
            return;
        }

        let count = (turned.abs().to_degrees() / SUBSTEP - 1e-6).ceil().max(1.0);
        // A master's step size jitters in its last bits. Rounding them off keeps one propagator.
        let substep = without_last_bits(time / count, 16);
        self.propagator.take_if(|propagator| propagator.step != substep);
        let propagator = self.propagator.get_or_insert_with(|| self.transient.propagator(substep));
        let [from, to] = &mut self.torques;
        driveline.body_torques(start, 0.0, speed, from);
        for done in 1..=count as usize {
            driveline.body_torques(start, turned * done as f64 / count, speed, to);
            propagator.advance(&self.state, from, to, &mut self.next);
            std::mem::swap(&mut self.state, &mut self.next);
            std::mem::swap(from, to);
        }
    }

    /// One of the companion FMU's signals.
    pub fn get(&self, signal: Signal) -> f64 {
        let driveline = &*self.driveline;
        match signal {
            Signal::CrankAngle => self.rotation.angle(driveline.engine.drive.cycle()),
            Signal::Speed => self.speed,
            Signal::Pressure(cylinder) => driveline.pressure(cylinder, self.rotation.phase, self.speed),
            Signal::Torque(journal) => {
                let unlinked = driveline.system.unlinked_share(journal) * driveline.mean_torque(self.speed);
                self.transient.journal_torque(&self.state, journal) + unlinked
            }
            _ => unreachable!("the torsional model has no {signal:?}"),
        }
    }

    pub fn save(&self) -> CompanionRecord {
        CompanionRecord { rotation: self.rotation, state: self.state.as_slice().to_vec() }
    }

    /// Takes up a record; `None` if it does not fit the model.
    pub fn load(&mut self, record: CompanionRecord) -> Option<()> {
        (record.rotation.is_sound() && record.state.len() == self.state.len() && record.state.iter().all(sound))
            .then_some(())?;
        (self.rotation, self.state) = (record.rotation, DVector::from_vec(record.state));
        Some(())
    }
}

#[cfg(all(test, feature = "cli"))]
mod tests;
