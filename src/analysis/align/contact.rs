//! The static equilibrium of journals that have clearance in their shells.

use nalgebra::{DVector, Vector2};

use crate::structure::standstill::Linear;

const MAX_STEPS: u32 = 20_000;
/// A step this short ends the search. It is small because the stiffnesses span a ratio of some thousands.
const SETTLED: f64 = 2e-11;

/// The clearance circle, within which a journal's centre moves freely.
#[derive(Clone, Copy, Debug)]
pub struct Play {
    pub centre: Vector2<f64>,
    pub radius: f64,
}

/// Finds the journal positions of least potential energy within the circles, without friction.
/// It uses projected gradients with Nesterov's momentum and O'Donoghue and Candès's restarts (2015).
pub fn settle(forces: &Linear, plays: &[Play], start: &DVector<f64>) -> DVector<f64> {
    let stiffest = forces.influence.row_iter().map(|row| row.abs().sum()).fold(0.0, f64::max);
    let mut seats = start.clone();
    let mut ahead = start.clone();
    let mut since_restart = 0.0;
    for _ in 0..MAX_STEPS {
        let mut next = &ahead + forces.at(&ahead) / stiffest;
        for (seat, play) in next.as_mut_slice().as_chunks_mut().0.iter_mut().zip(plays) {
            *seat = (play.centre + (Vector2::from(*seat) - play.centre).cap_magnitude(play.radius)).into();
        }
        let step = &next - &ahead;
        let progress = &next - &seats;
        if step.amax() < SETTLED {
            return next;
        }
        since_restart = if step.dot(&progress) < 0.0 { 0.0 } else { since_restart + 1.0 };
        ahead = &next + progress * (since_restart / (since_restart + 3.0));
        seats = next;
    }
    seats
}
