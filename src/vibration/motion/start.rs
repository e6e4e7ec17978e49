//! A start without a false ring.
//!
//! A host at a crawl starts from static equilibrium. One at speed has been vibrating before its
//! first sample. So the modes listen to one working cycle of period P from zero, while the outputs
//! are the quasi-static shaft's. Had that cycle always been repeated, they would stand at
//! (1 − e^{AP})⁻¹ x(P). The journals have yet to find their orbits then, so damping stands in for any films.

use nalgebra::{Complex, DMatrix, DVector};

use super::{ModalState, Stage};
use crate::torsion::CycleMean;
use crate::vibration::reduced::ModalModel;

impl ModalModel {
    #[inline(always)]
    pub(super) fn listener(&self) -> &Self {
        self.stand_in.as_deref().unwrap_or(self)
    }

    #[cold]
    pub(super) fn begin(&self, quiver: &mut ModalState, torque: f64, speed: f64) {
        quiver.stage = if speed.abs() < self.crawl() { Stage::Settled } else { Stage::Listening };
        (quiver.angle, quiver.heard, quiver.mean) = (0.0, 0.0, CycleMean::new(torque, speed));
        quiver.factors[self.slots.offsets.clone()].fill(0.0);
        quiver.factors[self.slots.load..].fill(0.0);
        quiver.first.copy_from_slice(&quiver.factors[..self.slots.load]);
        quiver.coordinates.fill((Complex::ZERO, 0.0));
        quiver.stepper.depart(self.listener(), &quiver.coordinates, 0.0, speed);
        quiver.stepper.forget();
    }

    pub(super) fn come_to_rest(&self, quiver: &mut ModalState) {
        self.derive_inputs(quiver, self.torque(&quiver.factors));
        quiver.factors[self.slots.ports.clone()].fill(0.0);
        quiver.stepper.resume(self, &mut quiver.factors, &mut quiver.coordinates);
        for ((z, g), mode) in quiver.coordinates.iter_mut().zip(&self.oscillators) {
            *z = if mode.frequency > 0.0 { -*g / mode.rate } else { Complex::ZERO };
        }
    }

    #[cold]
    pub(super) fn hand_over(&self, quiver: &mut ModalState) {
        quiver.stage = Stage::Vibrating;
        self.derive_inputs(quiver, quiver.mean.eased.torque);
        let (count, state) = (self.oscillators.len(), self.listener().state_after_listening(quiver));
        quiver.stepper.forget();
        for (index, ((z, _), mode)) in quiver.coordinates.iter_mut().zip(&self.oscillators).enumerate() {
            let displacement = if index < self.rigid { 0.0 } else { state[index] / mode.frequency };
            *z = mode.compose([displacement, state[count + index]]);
        }
        quiver.stepper.refresh(self, &mut quiver.factors, &mut quiver.coordinates, quiver.mean.eased.speed);
    }

    fn state_after_listening(&self, quiver: &ModalState) -> DVector<f64> {
        let (slots, mean, count) = (&self.slots, quiver.mean.eased, self.oscillators.len());
        let matrix = self.state_matrix(mean.speed, count);
        let (fade, one) = ((&matrix * quiver.heard).exp(), DMatrix::identity(2 * count, 2 * count));
        let at_rest = |inputs: &[f64]| -solved(matrix.clone(), self.state_forcing(inputs));

        let part = |row: usize| {
            let (mode, (z, _)) = (&self.oscillators[row % count], quiver.coordinates[row % count]);
            mode.resolve(z)[row / count] * if row < count { mode.frequency } else { 1.0 }
        };
        let heard = DVector::from_fn(2 * count, |row, _| part(row));
        let mut inputs = quiver.factors[..slots.blades.start].to_vec();
        inputs[slots.offsets.end..slots.load].fill(0.0);
        let unheard = at_rest(&inputs);

        // The speed must stay within the width of a resonance for as long as a mode remembers.
        let decay = self.damping_ratio * self.elastic()[0].frequency * quiver.heard;
        let state = if (mean.acceleration * quiver.heard / mean.speed).abs() < self.damping_ratio * decay.min(1.0) {
            solved(one - fade, heard)
        } else {
            // Nothing is known of the time before, so it starts as if the first loads had been held.
            inputs[slots.offsets.end..slots.load].copy_from_slice(&quiver.first[slots.offsets.end..]);
            inputs[slots.spin_up] = (self.torque(&inputs) - inputs[slots.load]) / self.inertia;
            heard + fade * (at_rest(&inputs) - &unheard)
        };
        state + unheard + self.blade_state(&matrix, quiver.angle, mean.speed)
    }

    /// b of x' = A x + b, for the first of the inputs.
    fn state_forcing(&self, inputs: &[f64]) -> DVector<f64> {
        let forces = self.modal[0].columns(0, inputs.len()) * DVector::from_column_slice(inputs);
        forces.insert_rows(0, self.oscillators.len(), 0.0)
    }

    /// The steady response to the blades, whose orders need not repeat with the cycle. To b cos φ
    /// it is (A² + ω²)⁻¹ (ω sin φ − A cos φ) b.
    fn blade_state(&self, matrix: &DMatrix<f64>, angle: f64, speed: f64) -> DVector<f64> {
        let mut state = DVector::zeros(matrix.nrows());
        for (blade, slot) in self.blades.iter().zip(self.slots.blades.clone()) {
            let mut inputs = vec![0.0; slot + 1];
            inputs[slot] = blade.amplitude(speed);
            let (forcing, frequency) = (self.state_forcing(&inputs), blade.order * speed);
            let (sin, cos) = (blade.order * angle).sin_cos();
            let square =
                matrix * matrix + DMatrix::from_diagonal_element(state.len(), state.len(), frequency * frequency);
            state += solved(square, &forcing * (frequency * sin) - matrix * &forcing * cos);
        }
        state
    }
}

/// Every mode is damped, so none of these matrices is singular.
fn solved(matrix: DMatrix<f64>, mut right: DVector<f64>) -> DVector<f64> {
    matrix.lu().solve_mut(&mut right);
    right
}
