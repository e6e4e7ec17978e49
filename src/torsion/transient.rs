//! Exact discretisation of the torsional system, for torques that are linear over a step.
//!
//! The state is each spring's torque over √k, then each station's speed above the mean times √J.
//! Its square is twice the energy, so the system matrix is well scaled and no step can grow it.

use nalgebra::{DMatrix, DVector};

use super::System;

#[derive(Clone, Debug)]
pub struct Transient {
    root_stiffnesses: Vec<f64>,
    root_inertias: Vec<f64>,
    /// A of y' = A y + B T
    matrix: DMatrix<f64>,
}

/// One step of a fixed length.
#[derive(Clone, Debug)]
pub struct Propagator {
    pub step: f64,
    free: DMatrix<f64>,
    from_start: DMatrix<f64>,
    from_end: DMatrix<f64>,
}

impl Transient {
    pub fn new(system: &System) -> Self {
        let roots = |values: &[f64]| values.iter().map(|value| value.sqrt()).collect::<Vec<_>>();
        let (k, j) = (roots(&system.stiffnesses), roots(&system.inertias));
        let mut matrix = DMatrix::zeros(k.len() + j.len(), k.len() + j.len());
        for spring in 0..k.len() {
            for (station, sign) in [(spring, 1.0), (spring + 1, -1.0)] {
                matrix[(spring, k.len() + station)] = sign * k[spring] / j[station];
                matrix[(k.len() + station, spring)] = -sign * k[spring] / j[station];
            }
        }
        let damping =
            DMatrix::from_fn(j.len(), j.len(), |row, column| -system.damping[(row, column)] / (j[row] * j[column]));
        matrix.view_mut((k.len(), k.len()), damping.shape()).copy_from(&damping);
        Self { root_stiffnesses: k, root_inertias: j, matrix }
    }

    pub fn state(&self, torques: &[f64], speeds: &[f64]) -> DVector<f64> {
        let springs = torques.iter().zip(&self.root_stiffnesses).map(|(torque, root)| torque / root);
        let stations = speeds.iter().zip(&self.root_inertias).map(|(speed, root)| speed * root);
        DVector::from_iterator(self.matrix.nrows(), springs.chain(stations))
    }

    pub fn spring_torque(&self, state: &DVector<f64>, spring: usize) -> f64 {
        state[spring] * self.root_stiffnesses[spring]
    }

    /// What becomes of a free vibration after `time`.
    pub fn decay(&self, time: f64) -> DMatrix<f64> {
        (&self.matrix * time).exp()
    }

    /// From the exponential of the system, extended by the torques and their change (Van Loan 1978).
    pub fn propagator(&self, step: f64) -> Propagator {
        let (states, stations) = (self.matrix.nrows(), self.root_inertias.len());
        let mut extended = DMatrix::zeros(states + 2 * stations, states + 2 * stations);
        extended.view_mut((0, 0), (states, states)).copy_from(&(&self.matrix * step));
        for (station, root) in self.root_inertias.iter().enumerate() {
            extended[(states - stations + station, states + station)] = step / root;
            extended[(states + station, states + stations + station)] = 1.0;
        }
        let exponential = extended.exp();
        let block = |first: usize, count: usize| exponential.view((0, first), (states, count)).into_owned();
        let from_end = block(states + stations, stations);
        Propagator { step, free: block(0, states), from_start: block(states, stations) - &from_end, from_end }
    }
}

impl Propagator {
    /// The state after one step, given each station's torque at its start and end.
    pub fn advance(&self, state: &DVector<f64>, start: &DVector<f64>, end: &DVector<f64>, next: &mut DVector<f64>) {
        next.gemv(1.0, &self.free, state, 0.0);
        next.gemv(1.0, &self.from_start, start, 1.0);
        next.gemv(1.0, &self.from_end, end, 1.0);
    }
}
