//! A start without a false ring.
//!
//! A host at rest starts from static equilibrium. One at speed has been vibrating before its first
//! sample. So the modes listen to one working cycle of period P from zero, while the outputs are a
//! rigid shaft's. Had that cycle always been repeated, a mode would stand at z(P)/(1 − e^{λP}).

use nalgebra::Complex;

use super::basis::ComplexMode;
use super::mean::{CycleMean, Means};
use super::{Follower, Leg, Motion, Stage, Step};
use crate::torsion::STANDSTILL_SPEED;

/// A change of speed in a cycle, as a share, that is only rounding.
const NO_DRIFT: f64 = 1e-6;

impl Follower {
    #[cold]
    pub(super) fn begin(&self, motion: &mut Motion, speed: f64, throw_torques: &[f64]) {
        let is_at_rest = speed.abs() < STANDSTILL_SPEED;
        motion.stage = if is_at_rest { Stage::Vibrating } else { Stage::Listening };
        (motion.angle, motion.mean) = (0.0, CycleMean::new(throw_torques.iter().sum(), speed));
        motion.band = self.band(motion);
        motion.first_torques.copy_from_slice(throw_torques);
        motion.inputs[..self.throws()].copy_from_slice(throw_torques);
        self.derive_inputs(motion);
        self.refresh(motion);
        for (own, mode) in motion.coordinates.iter_mut().zip(&self.bases[motion.band].modes) {
            own.z = if is_at_rest { mode.at_rest_under(own.g) } else { Complex::ZERO };
        }
    }

    /// A step in the first cycle. The one that ends it is cut in two there.
    pub(super) fn listen(&self, motion: &mut Motion, leg: Leg, throw_torques: &[f64]) {
        let Some(share) = motion.mean.share_that_fills(leg.cycles) else {
            return self.travel(motion, leg, throw_torques);
        };
        let Leg { step: Step { time, turned, speed }, cycles, .. } = leg;
        let part = |length: f64, speed: f64, share: f64| Leg {
            step: Step { time: time * length, turned: turned * length, speed },
            cycles: cycles * length,
            share,
        };
        let speed_between = (1.0 - share) * motion.mean.last_speed() + share * speed;
        self.travel(motion, part(share, speed_between, share), throw_torques);
        self.hand_over(motion);
        self.travel(motion, part(1.0 - share, speed, 1.0), throw_torques);
    }

    #[cold]
    fn hand_over(&self, motion: &mut Motion) {
        motion.stage = Stage::Vibrating;
        motion.mean.eased = motion.mean.latest;
        self.derive_inputs(motion);
        self.refresh(motion);

        let (throws, period) = (self.throws(), motion.mean.window().time);
        let Means { acceleration, speed, .. } = motion.mean.eased;
        let load = motion.inputs[throws];
        let drift = (acceleration * period / speed).abs();
        let first_acceleration = (motion.first_torques.iter().sum::<f64>() - load) / self.inertia;
        for (own, mode) in motion.coordinates.iter_mut().zip(&self.bases[motion.band].modes) {
            let under_load = |acceleration| mode.at_rest_under(mode.forcing_from(throws, &[load, acceleration]));
            let fade = (mode.rate * period).exp();
            let heard = own.z + under_load(acceleration) * (1.0 - fade);
            own.z = if is_periodic(mode, period, drift) {
                heard / (1.0 - fade)
            } else {
                // Nothing is known of the time before, so it starts as if the first loads had been held.
                let first = mode.at_rest_under(mode.forcing(&motion.first_torques)) + under_load(first_acceleration);
                heard + fade * first
            };
            own.z += self.blade_response(mode, motion.angle, speed);
        }
    }

    /// A mode's steady response to the blades, whose orders need not repeat with the cycle.
    fn blade_response(&self, mode: &ComplexMode, angle: f64, speed: f64) -> Complex<f64> {
        let response = |(input, blade): (usize, &super::BladeOrder)| {
            let wave = |order: f64| Complex::cis(order * angle) / (Complex::new(0.0, order * speed) - mode.rate);
            mode.forcing_from(input, &[blade.amplitude(speed) / 2.0]) * (wave(blade.order) + wave(-blade.order))
        };
        (self.throws() + 2..).zip(&self.blades).map(response).sum()
    }
}

/// Whether, for as long as a mode remembers, a speed that changes by the share `drift` in each cycle
/// stays within the width of its resonance.
fn is_periodic(mode: &ComplexMode, period: f64, drift: f64) -> bool {
    let (decay, damping_ratio) = (-mode.rate.re * period, -mode.rate.re / mode.rate.norm());
    decay > 1e-12 && drift < NO_DRIFT.max(damping_ratio * decay.min(1.0))
}
