//! The modes with their inputs and their readings: all that is calculated once and never changes.

use std::f64::consts::FRAC_1_SQRT_2;
use std::ops::Range;

use nalgebra::{DMatrix, DVector};

use super::dynamics::{Dynamics, Oscillator};
use super::eigen::Modes;
use super::elements::{Attachments, BladeOrder, ForceElement};
use super::exact_step::Step;
use super::pattern::{Case, Origin, Pattern};
use crate::engine::Engine;
use crate::structure::{Influence, LoadRows};

/// Orders above this one excite too little for their resonances to matter.
const HIGHEST_STRONG_ORDER: f64 = 12.0;
/// A step of more radians of a wave than this loses over 3 % of the wave, in its forcing and its peak.
const COARSE_PHASE: f64 = 0.4;
/// A step of this many degrees of crank angle is fine enough for any strong order.
const FINE_STEP: f64 = 2.05;

/// The positions of the factors of which every dynamic load is a sum. The inputs p come first.
#[derive(Clone, Debug)]
pub struct Slots {
    /// The two parts of each moving journal's offset, in the shaft's frame.
    pub offsets: Range<usize>,
    /// The cosine and the sine of the crank angle, and the square of the speed.
    pub turning: Range<usize>,
    /// Each rod's radial and tangential force.
    pub rods: Range<usize>,
    /// The torque that is taken off the shaft. The quasi-static shaft responds to all factors before this one.
    pub load: usize,
    /// The mean angular acceleration.
    pub spin_up: usize,
    pub blades: Range<usize>,
    pub elements: Range<usize>,
    pub accelerations: Range<usize>,
}

impl Slots {
    pub fn inputs(&self) -> Range<usize> {
        0..self.blades.end
    }

    /// Returns the inputs that the host's motion and forces give.
    #[inline(always)]
    pub fn linear_inputs(&self) -> Range<usize> {
        self.turning.start..self.load
    }
}

/// What a builder supplies, in its own coordinates.
pub struct Parts<'a> {
    pub mass: &'a DMatrix<f64>,
    pub modes: &'a Modes,
    pub damping_ratio: f64,
    pub attachments: &'a Attachments,
    /// The elements of spinning discs, each with the case of its unit force.
    pub disc_elements: Vec<(ForceElement, Case)>,
    /// The forces of a unit of each input before [`Slots::load`].
    pub inputs: Vec<Pattern>,
    /// A unit turn of the whole system.
    pub rotation: DVector<f64>,
    /// Each support whose journal moves in an oil film, and its stiffness.
    pub moving: Vec<(usize, f64)>,
    /// See [`ModalModel::held_share`].
    pub barring_speed: f64,
}

#[derive(Clone, Debug)]
pub struct ModalModel {
    pub dynamics: Dynamics,
    pub slots: Slots,
    pub blades: Vec<BladeOrder>,
    /// F, with a row for each mode.
    pub(super) input_shapes: DMatrix<f64>,
    /// F, B and Bᵀ, laid out for speed.
    pub(super) forcing: Influence,
    pub(super) from_elements: Influence,
    pub(super) to_elements: Influence,
    /// The load vector of a unit of each factor. The quasi-static shaft has its own columns before [`Slots::load`].
    pub columns: DMatrix<f64>,
    /// The columns from [`Slots::load`] on, laid out for speed.
    pub(super) readings: Influence,
    /// Their rows for the forces on the bearings with oil films. `None` if the vibration does not change those.
    pub(super) on_films: Option<(DMatrix<f64>, Influence)>,
    /// The inertia of all that turns.
    pub(super) inertia: f64,
    pub(super) barring_speed: f64,
    pub(super) cycle: f64,
    pub(super) crank_radius: f64,
    /// On oil films, the more strongly damped model that is used in the first working cycle.
    starting_model: Option<Box<ModalModel>>,
}

impl ModalModel {
    /// `read` gives the load vector of a static case. `None` if the modes are too inexact.
    pub fn new(engine: &Engine, rows: LoadRows, parts: Parts, read: impl Fn(&Case) -> DVector<f64>) -> Option<Self> {
        let Parts { mass, modes, attachments, disc_elements: mut elements, .. } = parts;
        elements.extend(attachments.elements(mass, modes));
        let dynamics = Dynamics::new(modes, attachments.rigid_modes(), parts.damping_ratio, &elements)?;

        let mut cases = Vec::new();
        let mut append = |more: &mut dyn Iterator<Item = Case>| {
            let first = cases.len();
            cases.extend(more);
            first..cases.len()
        };
        let case = |forces: &Pattern| Case::of_forces(forces.dense(mass.nrows()));
        let load = Case { origin: Origin::Load, ..Case::of_forces(-attachments.load.dense(mass.nrows())) };
        let mut inputs = parts.inputs.iter().map(case);
        let slots = Slots {
            offsets: append(&mut inputs.by_ref().take(2 * parts.moving.len())),
            turning: append(&mut inputs.by_ref().take(3)),
            rods: append(&mut inputs),
            load: append(&mut [load].into_iter()).start,
            spin_up: append(&mut [Case::of_acceleration(parts.rotation.clone())].into_iter()).start,
            blades: append(&mut attachments.blades.iter().map(|(angle, _)| case(angle))),
            elements: append(&mut elements.into_iter().map(|(_, case)| case)),
            accelerations: append(&mut modes.shapes.column_iter().map(|shape| Case::of_acceleration(shape.into()))),
        };
        let forces: Vec<_> = cases[slots.inputs()].iter().map(|case| case.total_forces(mass)).collect();
        let input_shapes = modes.shapes.tr_mul(&DMatrix::from_columns(&forces));
        let columns = DMatrix::from_columns(&cases.iter().map(read).collect::<Vec<_>>());
        let readings = columns.columns_range(slots.load..).into_owned();
        let film_rows: Vec<_> =
            parts.moving.iter().flat_map(|&(k, _)| [rows.bearing(k), rows.bearing(k) + 1]).collect();
        let on_films = Some(readings.select_rows(&film_rows)).filter(|matrix| matrix.iter().any(|&entry| entry != 0.0));
        let mut model = Self {
            forcing: Influence::new(&input_shapes),
            from_elements: Influence::new(&dynamics.element_shapes),
            to_elements: Influence::new(&dynamics.element_shapes.transpose()),
            readings: Influence::new(&readings),
            on_films: on_films.map(|matrix| (matrix.clone(), Influence::new(&matrix))),
            blades: attachments.blades.iter().map(|&(_, blade)| blade).collect(),
            inertia: parts.rotation.dot(&(mass * &parts.rotation)),
            barring_speed: parts.barring_speed,
            cycle: engine.drive.cycle(),
            crank_radius: engine.drive.crank_radius(),
            starting_model: None,
            dynamics,
            slots,
            input_shapes,
            columns,
        };
        model.starting_model =
            model.on_films.is_some().then(|| Box::new(model.damped_by_films(&parts.moving, parts.damping_ratio)));
        Some(model)
    }

    /// Damps each mode by the share of its energy that lies in the springs under the films. That is a rough
    /// estimate, but on undamped springs a start at a critical speed would vibrate far too strongly.
    fn damped_by_films(&self, moving: &[(usize, f64)], damping_ratio: f64) -> Self {
        let mut damped = self.clone();
        for (index, mode) in damped.dynamics.oscillators.iter_mut().enumerate().skip(self.dynamics.rigid) {
            let energy = |slot: usize| self.input_shapes[(index, slot)].powi(2) / moving[slot / 2].1;
            let share = self.slots.offsets.clone().map(energy).sum::<f64>() / mode.frequency.powi(2);
            *mode = Oscillator::elastic(mode.frequency, (damping_ratio + share).min(FRAC_1_SQRT_2).max(damping_ratio));
        }
        damped
    }

    #[inline(always)]
    pub(super) fn starting_model(&self) -> &Self {
        self.starting_model.as_deref().unwrap_or(self)
    }

    /// Returns the share of the alternating torque that the load takes. At speed the shaft is free, and its inertia
    /// takes that torque. Below the barring speed it would stall the shaft, so whatever turns the shaft holds it.
    #[inline(always)]
    pub(super) fn held_share(&self, speed: f64) -> f64 {
        if speed.abs() >= 2.0 * self.barring_speed { 0.0 } else { (2.0 - speed.abs() / self.barring_speed).min(1.0) }
    }

    /// Returns the rods' driving torque.
    #[inline(always)]
    pub(super) fn driving_torque(&self, factors: &[f64]) -> f64 {
        self.crank_radius * factors[self.slots.rods.clone()].as_chunks::<2>().0.iter().map(|rod| rod[1]).sum::<f64>()
    }

    /// Whether such a step misses more than a few per cent of a mode that a strong order can excite.
    #[inline(always)]
    pub fn is_too_coarse(&self, step: Step) -> bool {
        let highest = HIGHEST_STRONG_ORDER * step.speed.abs();
        let is_missed = |mode: &Oscillator| mode.frequency <= highest && mode.frequency * step.time > COARSE_PHASE;
        step.turned.abs() > FINE_STEP.to_radians() && self.dynamics.elastic().iter().any(is_missed)
    }

    pub fn state_matrix(&self, speed: f64) -> DMatrix<f64> {
        self.dynamics.state_matrix(speed, self.dynamics.oscillators.len())
    }

    /// Returns b of x' = A x + b. Any inputs after the given ones are zero.
    fn state_forcing(&self, inputs: &[f64]) -> DVector<f64> {
        let forces = self.input_shapes.columns(0, inputs.len()) * DVector::from_column_slice(inputs);
        forces.insert_rows(0, self.dynamics.oscillators.len(), 0.0)
    }

    /// Returns the state vector under constant `inputs`. `matrix` is the state matrix.
    pub(super) fn constant_state(&self, matrix: &DMatrix<f64>, inputs: &[f64]) -> DVector<f64> {
        -solved(matrix.clone(), self.state_forcing(inputs))
    }

    /// Returns the state vector of the steady response to the blades, whose orders need not repeat with the cycle.
    /// The response to b cos φ is (A² + ω²)⁻¹ (ω sin φ − A cos φ) b.
    pub fn blade_state(&self, matrix: &DMatrix<f64>, angle: f64, speed: f64) -> DVector<f64> {
        let mut state = DVector::zeros(matrix.nrows());
        for (blade, slot) in self.blades.iter().zip(self.slots.blades.clone()) {
            let mut inputs = vec![0.0; slot + 1];
            inputs[slot] = blade.amplitude(speed);
            let forcing = self.state_forcing(&inputs);
            let frequency = blade.order * speed;
            let (sin, cos) = (blade.order * angle).sin_cos();
            let square =
                matrix * matrix + DMatrix::from_diagonal_element(state.len(), state.len(), frequency * frequency);
            state += solved(square, &forcing * (frequency * sin) - matrix * &forcing * cos);
        }
        state
    }

    /// Returns the periodic state, (1 − e^{AP})⁻¹ x(P), given the state x(P) after one `period` from rest.
    pub fn periodic_state(matrix: &DMatrix<f64>, period: f64, after_period: DVector<f64>) -> DVector<f64> {
        solved(DMatrix::identity(matrix.nrows(), matrix.nrows()) - (matrix * period).exp(), after_period)
    }
}

/// Every mode is damped, so none of these matrices is singular.
fn solved(matrix: DMatrix<f64>, mut right: DVector<f64>) -> DVector<f64> {
    matrix.lu().solve_mut(&mut right);
    right
}
