//! The one integrator in time. Its step is exact for each mode alone, under forces that are linear over the step.
//!
//! The elements' forces at the end of a step are solved together with the motion that they cause. So dampers and
//! Coriolis forces add no energy, however long the step is.

use nalgebra::{Complex, DMatrix, DVector};
use serde::{Deserialize, Serialize};

use super::elements::solve;
use super::exact_step::{ExactStep, rounded_step};
use super::model::ModalModel;
use crate::structure::Influence;

/// Modes whose frequencies differ by less than this share are the same.
const SAME: f64 = 1e-6;

#[derive(Clone, Debug)]
pub struct Integrator {
    /// The factors, in the order of [`Slots`](super::model::Slots). The caller sets the inputs among them.
    pub factors: Vec<f64>,
    modes: Vec<ModeState>,

    // The rest follows from the above. The matrices are valid for this step and speed, which are NaN at first.
    pub(super) time: f64,
    speed: f64,
    /// The elements' displacements and velocities under unit forces at the end of the step.
    receptances: [DMatrix<f64>; 2],
    /// Turns the elements' forces on the motion without them into those on the motion with them.
    feedback: DMatrix<f64>,
    fast_feedback: Influence,
    matrix: DMatrix<f64>,
    /// The elements' forces on the motion without them, and with them.
    free_forces: Vec<f64>,
    element_forces: Vec<f64>,
    /// The displacements and the velocities of the modes, and of the elements.
    modal_motion: [Vec<f64>; 2],
    element_motion: [Vec<f64>; 2],
    /// Each mode's force g.
    forces: Vec<f64>,
}

#[derive(Clone, Copy, Debug, Default)]
struct ModeState {
    z: Complex<f64>,
    /// The z that the mode would reach at the end of the step, if its force fell to zero by then.
    unforced: Complex<f64>,
    step: ExactStep,
}

/// The integrator in a saved state. The layout is a released format.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct IntegratorRecord {
    /// The inputs and the elements' forces.
    factors: Vec<f64>,
    /// Each mode's frequency, and the two parts of its z.
    modes: Vec<[f64; 3]>,
}

impl IntegratorRecord {
    pub fn is_sound(&self) -> bool {
        self.factors.iter().chain(self.modes.as_flattened()).all(|value| value.abs() < 1e100)
    }
}

/// Rounds a speed to twelve bits, so that one that barely changes keeps its matrix.
#[inline(always)]
fn rounded_speed(speed: f64) -> f64 {
    f64::from_bits((speed.to_bits() + (1 << 39)) & !((1 << 40) - 1))
}

impl Integrator {
    /// Starts at rest, without forces.
    pub fn new(model: &ModalModel) -> Self {
        let (modes, elements) = model.dynamics.element_shapes.shape();
        let square = DMatrix::zeros(elements, elements);
        Self {
            factors: vec![0.0; model.slots.accelerations.end],
            modes: vec![ModeState::default(); modes],
            time: f64::NAN,
            speed: f64::NAN,
            receptances: [square.clone(), square.clone()],
            feedback: square.clone(),
            fast_feedback: Influence::new(&square.add_scalar(1.0)),
            matrix: square,
            free_forces: vec![0.0; elements],
            element_forces: Influence::padded_zeros(elements),
            modal_motion: [vec![0.0; modes], vec![0.0; modes]],
            element_motion: [Influence::padded_zeros(elements), Influence::padded_zeros(elements)],
            forces: Influence::padded_zeros(modes),
        }
    }

    /// Begins a step of `time`.
    #[inline(always)]
    pub fn begin_step(&mut self, model: &ModalModel, time: f64, speed: f64) {
        let time = rounded_step(time);
        let speed = rounded_speed(model.dynamics.element_speed(speed));
        if time != self.time {
            self.set_time(model, time);
        }
        if speed != self.speed {
            self.set_speed(model, speed);
        }
        for (mode, &force) in self.modes.iter_mut().zip(&self.forces) {
            mode.unforced = mode.step.coast(mode.z, force);
        }
    }

    /// Ends the step under the inputs among the factors, and fills in the other factors. It may be called again
    /// with other inputs.
    #[inline(always)]
    pub fn end_step(&mut self, model: &ModalModel) {
        model.forcing.apply(&self.factors, &mut self.forces);
        self.move_modes();
        let count = model.dynamics.elements.len();
        if count > 0 {
            self.find_element_motion(model);
            for element in 0..count {
                self.free_forces[element] = self.element_force(model, element, self.speed);
            }
            self.fast_feedback.apply(&self.free_forces, &mut self.element_forces);
            self.factors[model.slots.elements.clone()].copy_from_slice(&self.element_forces[..count]);
            model.from_elements.add(&self.element_forces, &mut self.forces);
            self.move_modes();
        }
        self.find_accelerations(model);
    }

    /// Adds the vibration's part to a load vector.
    #[inline(always)]
    pub fn add_loads(&self, model: &ModalModel, loads: &mut [f64]) {
        model.readings.add(&self.factors[model.slots.load..], loads);
    }

    #[inline(always)]
    fn move_modes(&mut self) {
        self.modes
            .iter_mut()
            .zip(&self.forces)
            .for_each(|(mode, force)| mode.z = mode.unforced + mode.step.from_end * force);
    }

    #[inline(always)]
    fn find_accelerations(&mut self, model: &ModalModel) {
        let modes = self.modes.iter().zip(&model.dynamics.oscillators).zip(&self.forces);
        for (acceleration, ((state, mode), force)) in
            self.factors[model.slots.accelerations.clone()].iter_mut().zip(modes)
        {
            *acceleration = force - mode.frequency * mode.frequency * mode.motion(state.z)[0];
        }
    }

    #[inline(always)]
    fn find_element_motion(&mut self, model: &ModalModel) {
        let [displacements, velocities] = &mut self.modal_motion;
        let motions = model.dynamics.oscillators.iter().zip(&self.modes).map(|(mode, state)| mode.motion(state.z));
        for ((displacement, velocity), motion) in displacements.iter_mut().zip(velocities.iter_mut()).zip(motions) {
            [*displacement, *velocity] = motion;
        }
        if model.dynamics.elements.iter().any(|element| element.stiffening != 0.0) {
            model.to_elements.apply(displacements, &mut self.element_motion[0]);
        }
        model.to_elements.apply(velocities, &mut self.element_motion[1]);
    }

    #[inline(always)]
    fn element_force(&self, model: &ModalModel, index: usize, speed: f64) -> f64 {
        let element = &model.dynamics.elements[index];
        let [displacements, velocities] = &self.element_motion;
        let [own, crossed, stiffness] = element.law(speed);
        own * velocities[index] + crossed * velocities[element.partner] + stiffness * displacements[index]
    }

    /// Finds each mode's g and a from its z, the inputs and the elements' forces.
    fn find_forces(&mut self, model: &ModalModel) {
        model.forcing.apply(&self.factors, &mut self.forces);
        model.from_elements.add(&self.factors[model.slots.elements.clone()], &mut self.forces);
        self.find_accelerations(model);
    }

    /// Returns the share of a force at the end of the step that a mode's inertia takes.
    pub(super) fn inertial_share(&self, model: &ModalModel, index: usize) -> f64 {
        let mode = &model.dynamics.oscillators[index];
        1.0 - mode.frequency * mode.frequency * mode.motion(self.modes[index].step.from_end)[0]
    }

    fn set_time(&mut self, model: &ModalModel, time: f64) {
        let dynamics = &model.dynamics;
        self.modes
            .iter_mut()
            .zip(&dynamics.oscillators)
            .for_each(|(state, mode)| state.step = ExactStep::new(mode.rate, time));
        for (element, shape) in dynamics.element_shapes.as_slice().chunks_exact(self.modes.len()).enumerate() {
            for (part, receptance) in self.receptances.iter_mut().enumerate() {
                let motions = dynamics
                    .oscillators
                    .iter()
                    .zip(&self.modes)
                    .map(|(mode, state)| mode.motion(state.step.from_end)[part]);
                self.modal_motion[0]
                    .iter_mut()
                    .zip(motions.zip(shape))
                    .for_each(|(own, (motion, b))| *own = motion * b);
                model.to_elements.apply(&self.modal_motion[0], &mut self.element_motion[0]);
                receptance.column_mut(element).copy_from_slice(&self.element_motion[0][..dynamics.elements.len()]);
            }
        }
        self.time = time;
        self.speed = f64::NAN;
    }

    fn set_speed(&mut self, model: &ModalModel, speed: f64) {
        let [displacement, velocity] = &self.receptances;
        for (p, element) in model.dynamics.elements.iter().enumerate() {
            let [own, crossed, stiffness] = element.law(speed);
            for q in 0..model.dynamics.elements.len() {
                let force = own * velocity[(p, q)]
                    + crossed * velocity[(element.partner, q)]
                    + stiffness * displacement[(p, q)];
                self.matrix[(p, q)] = f64::from(p == q) - force;
            }
        }
        self.feedback.fill_with_identity();
        solve(&mut self.matrix, &mut self.feedback);
        self.fast_feedback.overwrite(&self.feedback);
        self.speed = speed;
    }

    /// Sets the modes to zero, without forces.
    pub fn clear(&mut self) {
        self.factors.fill(0.0);
        self.forces.fill(0.0);
        self.modes.fill(ModeState::default());
        self.time = f64::NAN;
    }

    /// Puts each elastic mode into static equilibrium under the inputs.
    pub fn come_to_rest(&mut self, model: &ModalModel) {
        self.factors[model.slots.elements.clone()].fill(0.0);
        self.find_forces(model);
        for ((state, mode), force) in self.modes.iter_mut().zip(&model.dynamics.oscillators).zip(&self.forces) {
            state.z = if mode.frequency > 0.0 { -force / mode.rate } else { Complex::ZERO };
        }
        self.find_accelerations(model);
    }

    /// Returns the state vector x of [`Dynamics::state_matrix`](super::Dynamics::state_matrix).
    pub fn state(&self, model: &ModalModel) -> DVector<f64> {
        let count = self.modes.len();
        DVector::from_fn(2 * count, |row, _| {
            let mode = &model.dynamics.oscillators[row % count];
            mode.motion(self.modes[row % count].z)[row / count] * if row < count { mode.frequency } else { 1.0 }
        })
    }

    /// Sets the state vector, and finds the forces that go with it and with the inputs.
    pub fn set_state(&mut self, model: &ModalModel, state: &DVector<f64>, speed: f64) {
        let count = self.modes.len();
        for (index, (own, mode)) in self.modes.iter_mut().zip(&model.dynamics.oscillators).enumerate() {
            let displacement = if mode.frequency > 0.0 { state[index] / mode.frequency } else { 0.0 };
            own.z = state[count + index] - mode.rate.conj() * displacement;
        }
        self.find_element_motion(model);
        for (element, slot) in model.slots.elements.clone().enumerate() {
            self.factors[slot] = self.element_force(model, element, model.dynamics.element_speed(speed));
        }
        self.find_forces(model);
        self.time = f64::NAN;
    }

    /// Whether the modes move as they did `before`, to this share of their root mean square.
    pub fn repeats(&self, before: &Self, share: f64) -> bool {
        let change: f64 = self.modes.iter().zip(&before.modes).map(|(now, then)| (now.z - then.z).norm_sqr()).sum();
        change <= share * share * self.modes.iter().map(|mode| mode.z.norm_sqr()).sum::<f64>()
    }

    pub fn save(&self, model: &ModalModel) -> IntegratorRecord {
        let modes = model.dynamics.oscillators.iter().zip(&self.modes);
        IntegratorRecord {
            factors: self.factors[..model.slots.elements.end].to_vec(),
            modes: modes.map(|(mode, state)| [mode.frequency, state.z.re, state.z.im]).collect(),
        }
    }

    /// `None` if the record belongs to other modes, as another mesh or release may give.
    pub fn load(model: &ModalModel, record: &IntegratorRecord) -> Option<Self> {
        let oscillators = &model.dynamics.oscillators;
        let are_same = oscillators
            .iter()
            .zip(&record.modes)
            .all(|(own, saved)| (own.frequency - saved[0]).abs() <= SAME * own.frequency);
        if !are_same || record.modes.len() != oscillators.len() || record.factors.len() != model.slots.elements.end {
            return None;
        }
        let mut integrator = Self::new(model);
        integrator.factors[..record.factors.len()].copy_from_slice(&record.factors);
        integrator.modes.iter_mut().zip(&record.modes).for_each(|(mode, &[_, re, im])| mode.z = Complex::new(re, im));
        integrator.find_forces(model);
        Some(integrator)
    }
}
