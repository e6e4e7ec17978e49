//! The vibration behind a host whose crank is rigid.
//!
//! The shaft vibrates about the host's mean motion over its last working cycle. Every inertia resists the mean
//! acceleration, and the driven machine takes the rest of the mean torque. So it does not matter whether the host holds its
//! speed or runs free, or how light its flywheel is.
//!
//! A host at rest starts from static equilibrium. A host at speed was already vibrating before its first sample.
//! So the modes are integrated from zero through one working cycle, while the outputs are quasi-static. They then
//! take the state that they would have if that cycle had always been repeated.

use std::f64::consts::TAU;
use std::sync::Arc;

use nalgebra::DVector;
use serde::{Deserialize, Serialize};

use super::exact_step::{STANDSTILL_SPEED, Step, rounded_step};
use super::integrator::{Integrator, IntegratorRecord};
use super::mean::CycleMean;
use super::model::ModalModel;
use crate::structure::{Influence, Vector};

/// A change of speed by this share in one cycle is only rounding.
const NO_DRIFT: f64 = 1e-6;

#[derive(Clone, Debug)]
pub struct ModalState {
    pub model: Arc<ModalModel>,
    /// Whether the propellers' blades excite the shaft.
    pub has_blades: bool,
    timeline: Timeline,
    integrator: Integrator,
    /// The state vector at the exact end of the first cycle, and that cycle's period. It is used within one step.
    first_cycle: (DVector<f64>, f64),
    bearing_forces: Vec<f64>,
}

/// What is known of the host's motion. The layout is a released format.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Timeline {
    pub stage: Stage,
    /// The crank angle, without wrapping.
    pub angle: f64,
    /// The time spent in the first cycle.
    pub first_cycle_time: f64,
    pub mean: CycleMean,
    /// The inputs of the first sample, up to [`Slots::load`](super::model::Slots::load).
    pub first_inputs: Vec<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Stage {
    Unstarted,
    /// The first working cycle of a host that began at speed.
    FirstCycle,
    /// The step that ends that cycle.
    EndOfFirstCycle,
    /// A sample at which the shaft is in static equilibrium.
    Static,
    Vibrating,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ModalRecord(Timeline, IntegratorRecord);

impl Timeline {
    pub fn is_sound(&self) -> bool {
        let sound = |value: f64| value.abs() < 1e100;
        let mut numbers = self.first_inputs.iter().copied().chain([self.angle, self.first_cycle_time]);
        self.mean.is_sound(sound) && self.first_cycle_time >= 0.0 && numbers.all(sound)
    }
}

impl ModalState {
    /// Returns the state before the first sample.
    pub fn new(model: &Arc<ModalModel>) -> Self {
        let first_inputs = vec![0.0; model.slots.load];
        Self {
            has_blades: true,
            timeline: Timeline {
                stage: Stage::Unstarted,
                angle: 0.0,
                first_cycle_time: 0.0,
                mean: CycleMean::new(0.0, 0.0),
                first_inputs,
            },
            integrator: Integrator::new(model),
            first_cycle: (DVector::zeros(0), 0.0),
            bearing_forces: Influence::padded_zeros(model.slots.offsets.len()),
            model: Arc::clone(model),
        }
    }

    /// False while the loads are those of the quasi-static shaft.
    #[inline(always)]
    pub fn is_vibrating(&self) -> bool {
        self.timeline.stage == Stage::Vibrating
    }

    /// Takes the host's `inputs` at the next sample. The step has two halves, because the oil films need to try
    /// the [second](Self::end_step) before their journals' offsets are known.
    #[inline(always)]
    pub fn begin_step(&mut self, step: Step, inputs: &[f64]) {
        // Some hosts take a step before any signal has arrived. The jump in speed that follows is not a motion.
        let jumps_from_rest = self.timeline.mean.last_speed() == 0.0 && step.speed.abs() > STANDSTILL_SPEED;
        if self.timeline.stage == Stage::Unstarted || jumps_from_rest {
            return self.start(inputs, step.speed);
        }
        let step = Step { time: rounded_step(step.time), ..step };
        let cycles = self.window_share(step);
        if self.timeline.stage != Stage::FirstCycle {
            self.timeline.stage = Stage::Vibrating;
        } else if let Some(share) = self.timeline.mean.share_that_fills(cycles) {
            self.record_first_cycle(step, share, inputs);
        }
        self.integrator.factors[self.model.slots.linear_inputs()].copy_from_slice(inputs);
        let torque = self.model.driving_torque(&self.integrator.factors);
        self.timeline.mean.add(step, cycles, torque);
        self.timeline.angle += step.turned;
        if self.is_vibrating() {
            self.timeline.mean.smooth(cycles);
            self.derive_inputs(torque);
        } else {
            self.timeline.mean.smoothed = self.timeline.mean.latest;
            self.timeline.first_cycle_time += step.time;
        }
        let model = if self.is_vibrating() { &self.model } else { self.model.starting_model() };
        self.integrator.begin_step(model, step.time, self.timeline.mean.smoothed.speed);
    }

    /// Ends the step, with the moving journals at these `offsets` in the shaft's frame.
    #[inline(always)]
    pub fn end_step(&mut self, offsets: &[f64]) {
        let stage = self.timeline.stage;
        if matches!(stage, Stage::FirstCycle | Stage::EndOfFirstCycle) {
            self.integrator.end_step(self.model.starting_model());
        }
        if stage != Stage::FirstCycle && !offsets.is_empty() {
            self.integrator.factors[self.model.slots.offsets.clone()].copy_from_slice(offsets);
        }
        match stage {
            Stage::Vibrating => self.integrator.end_step(&self.model),
            Stage::EndOfFirstCycle => self.begin_to_vibrate(),
            Stage::Static => {
                self.derive_inputs(self.model.driving_torque(&self.integrator.factors));
                self.integrator.come_to_rest(&self.model);
            }
            Stage::Unstarted | Stage::FirstCycle => {}
        }
    }

    /// Adds the vibration's part to the quasi-static load vector of the same instant.
    #[inline(always)]
    pub fn add_loads(&self, loads: &mut [f64]) {
        if self.is_vibrating() {
            self.integrator.add_loads(&self.model, loads);
        }
    }

    /// Returns how far a step moves the window of the means. At a standstill there is no cycle to wait for.
    #[inline(always)]
    fn window_share(&self, step: Step) -> f64 {
        let by_time = || step.time * self.model.dynamics.elastic()[0].frequency / TAU;
        let share = if step.speed.abs() < STANDSTILL_SPEED { by_time() } else { step.turned.abs() / self.model.cycle };
        if step.time > 0.0 { share.min(1.0) } else { 0.0 }
    }

    /// Sets the load, the mean acceleration and the blades' torques.
    #[inline(always)]
    fn derive_inputs(&mut self, torque: f64) {
        let model = &*self.model;
        let factors = &mut self.integrator.factors;
        let mean = self.timeline.mean.smoothed;
        let held = model.held_share(mean.speed);
        factors[model.slots.load] = held * torque + (1.0 - held) * (mean.torque - model.inertia * mean.acceleration);
        factors[model.slots.spin_up] = (1.0 - held) * mean.acceleration;
        for (input, blade) in factors[model.slots.blades.clone()].iter_mut().zip(&model.blades) {
            *input = if self.has_blades { blade.torque(self.timeline.angle, mean.speed) } else { 0.0 };
        }
    }

    #[cold]
    fn start(&mut self, inputs: &[f64], speed: f64) {
        let Self { model, timeline, integrator, .. } = self;
        integrator.clear();
        integrator.factors[model.slots.linear_inputs()].copy_from_slice(inputs);
        integrator.begin_step(model.starting_model(), 0.0, speed);
        integrator.time = f64::NAN;
        timeline.stage =
            if speed.abs() < model.barring_speed.max(STANDSTILL_SPEED) { Stage::Static } else { Stage::FirstCycle };
        timeline.angle = inputs[1].atan2(inputs[0]);
        timeline.first_cycle_time = 0.0;
        timeline.mean = CycleMean::new(model.driving_torque(&integrator.factors), speed);
        timeline.first_inputs.copy_from_slice(&integrator.factors[..model.slots.load]);
    }

    /// The first cycle ends at this `share` of a step toward the `inputs`. Keeps the state at that instant.
    #[cold]
    fn record_first_cycle(&mut self, step: Step, share: f64, inputs: &[f64]) {
        let model = self.model.starting_model();
        let mut partial = self.integrator.clone();
        partial.factors[model.slots.linear_inputs()]
            .iter_mut()
            .zip(inputs)
            .for_each(|(own, next)| *own += share * (next - *own));
        partial.begin_step(model, share * step.time, self.timeline.mean.smoothed.speed);
        partial.end_step(model);
        self.first_cycle = (partial.state(model), self.timeline.first_cycle_time + share * step.time);
        self.timeline.stage = Stage::EndOfFirstCycle;
    }

    /// Adds to the state what the first cycle lacked: the state before it, and the inputs that were not yet known.
    #[cold]
    fn begin_to_vibrate(&mut self) {
        let mean = self.timeline.mean.smoothed;
        self.timeline.stage = Stage::Vibrating;
        self.derive_inputs(mean.torque);
        let model = self.model.starting_model();
        let matrix = model.state_matrix(mean.speed);
        let mut inputs = self.integrator.factors[..model.slots.blades.start].to_vec();
        inputs[model.slots.linear_inputs()].fill(0.0);
        let of_late_inputs = model.constant_state(&matrix, &inputs);

        let (after_period, period) = self.first_cycle.clone();
        // The speed must stay within the width of a resonance for as long as the lowest mode takes to decay.
        let ratio = model.dynamics.lowest_damping_ratio(mean.speed);
        let width = ratio * (ratio * model.dynamics.elastic()[0].frequency * period).min(1.0);
        let initial = if (mean.acceleration * period / mean.speed).abs() < width.max(NO_DRIFT) {
            ModalModel::periodic_state(&matrix, period, after_period)
        } else {
            // Nothing is known of the time before, so the shaft starts as if the first loads had been held.
            inputs[model.slots.linear_inputs()]
                .copy_from_slice(&self.timeline.first_inputs[model.slots.linear_inputs()]);
            inputs[model.slots.spin_up] = (model.driving_torque(&inputs) - inputs[model.slots.load]) / model.inertia;
            model.constant_state(&matrix, &inputs) - &of_late_inputs
        };
        let mut state =
            self.integrator.state(model) + (&matrix * self.timeline.first_cycle_time).exp() * initial + of_late_inputs;
        if self.has_blades {
            state += model.blade_state(&matrix, self.timeline.angle, mean.speed);
        }
        self.integrator.set_state(&self.model, &state, mean.speed);
    }

    /// Whether the shaft vibrates as it did `before`, to this share.
    pub fn repeats(&self, before: &Self, share: f64) -> bool {
        before.is_vibrating() && self.integrator.repeats(&before.integrator, share)
    }

    pub fn save(&self) -> ModalRecord {
        ModalRecord(self.timeline.clone(), self.integrator.save(&self.model))
    }

    /// `None` if no simulation could have made the record. After a record of other modes, the vibration starts anew.
    pub fn load(model: &Arc<ModalModel>, ModalRecord(timeline, integrator): ModalRecord) -> Option<Self> {
        if !timeline.is_sound() || !integrator.is_sound() {
            return None;
        }
        Some(match Integrator::load(model, &integrator).filter(|_| timeline.first_inputs.len() == model.slots.load) {
            Some(integrator) => Self { timeline, integrator, ..Self::new(model) },
            None => Self::new(model),
        })
    }

    /// Continues from a state vector, and from the `inputs` up to the load at the same instant.
    pub fn from_state(model: &Arc<ModalModel>, timeline: Timeline, inputs: &[f64], state: &DVector<f64>) -> Self {
        let mut own = Self { timeline, ..Self::new(model) };
        own.integrator.factors[..inputs.len()].copy_from_slice(inputs);
        if own.is_vibrating() {
            own.derive_inputs(model.driving_torque(inputs));
        }
        own.integrator.set_state(model, state, own.timeline.mean.smoothed.speed);
        own
    }
}

/// What the oil films need to know in the middle of a step.
impl ModalState {
    /// Treats the present step as one so long that the shaft comes to rest.
    pub fn make_static(&mut self) {
        self.timeline.stage = Stage::Static;
    }

    /// Whether the vibration changes the forces on the bearings that have films.
    #[inline(always)]
    pub fn loads_films(&self) -> bool {
        self.is_vibrating() && self.model.on_films.is_some()
    }

    /// Returns the length of the present step.
    #[inline(always)]
    pub fn step_time(&self) -> f64 {
        self.integrator.time
    }

    /// Returns the journals' offsets at the end of the last step.
    #[inline(always)]
    pub fn last_offsets(&self) -> impl Iterator<Item = Vector> {
        self.integrator.factors[self.model.slots.offsets.clone()]
            .as_chunks()
            .0
            .iter()
            .map(|&[re, im]| Vector::new(re, im))
    }

    /// Returns what the vibration would add to the force on each bearing, if the offsets stayed as they are.
    #[inline(always)]
    pub fn try_bearing_forces(&mut self) -> impl Iterator<Item = Vector> {
        self.integrator.end_step(&self.model);
        if let Some((_, on_films)) = &self.model.on_films {
            on_films.apply(&self.integrator.factors[self.model.slots.load..], &mut self.bearing_forces);
        }
        self.bearing_forces.as_chunks().0.iter().map(|&[re, im]| Vector::new(re, im))
    }

    /// Returns how that force `on` one bearing changes with an `offset` of the journal that `moved`.
    pub fn bearing_change(&self, on: usize, moved: usize, offset: Vector) -> Vector {
        let model = &*self.model;
        let Some((on_films, _)) = &model.on_films else { return Vector::ZERO };
        let first = model.slots.accelerations.start - model.slots.load;
        let of_mode = |mode: usize| {
            let force = model.input_shapes[(mode, 2 * moved)] * offset.re
                + model.input_shapes[(mode, 2 * moved + 1)] * offset.im;
            let reading = Vector::new(on_films[(2 * on, first + mode)], on_films[(2 * on + 1, first + mode)]);
            reading * force * self.integrator.inertial_share(model, mode)
        };
        (0..model.dynamics.oscillators.len()).map(of_mode).sum()
    }
}
