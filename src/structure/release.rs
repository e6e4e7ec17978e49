//! Journals without a bearing.
//!
//! Every method first holds the shaft at all its journals. Each extra support is then released, by
//! adding the multiple of a state without loads that leaves no force there.

use nalgebra::{DMatrix, DVector, Dyn, LU};

use super::case::LoadCase;
use super::response::Response;
use super::statics::{EndMoments, Moments, Span, Vector};
use crate::engine::Engine;

pub struct Release<'a> {
    spans: &'a [Span],
    pub absent: Vec<usize>,
    /// Two states for each absent bearing, and the forces that they put on those bearings.
    states: Vec<Moments>,
    forces: LU<f64, Dyn, Dyn>,
}

pub fn absent(engine: &Engine) -> Vec<usize> {
    engine.supports().enumerate().filter(|(_, bearing)| !bearing.is_present()).map(|(index, _)| index).collect()
}

/// Returns the states for single throws: a unit moment over each journal where the shaft cannot have a hinge.
/// A hinge is possible only over a bearing that has other bearings on both sides.
pub fn passing_moments(engine: &Engine, spans: &[Span]) -> Vec<Moments> {
    let present: Vec<bool> = engine.supports().map(|bearing| bearing.is_present()).collect();
    let is_hinge = |k: usize| present[k] && present[..k].contains(&true) && present[k + 1..].contains(&true);
    let state = |journal: usize, moment: Vector| {
        let over = |k: usize| if k == journal { moment } else { Vector::ZERO };
        Moments::over_journals(spans, |k| [over(k); 2])
    };
    let stiff = (1..present.len() - 1).filter(|&k| !is_hinge(k));
    stiff.flat_map(|k| [state(k, Vector::ONE), state(k, Vector::I)]).collect()
}

impl<'a> Release<'a> {
    pub fn new(engine: &Engine, spans: &'a [Span], unloaded: &LoadCase, states: Vec<Moments>) -> Self {
        let absent = absent(engine);
        let columns: Vec<_> = states.iter().map(|state| forces_on(&absent, spans, unloaded, state)).collect();
        let forces = DMatrix::from_fn(states.len(), states.len(), |row, column| columns[column][row]).lu();
        Self { spans, absent, states, forces }
    }

    /// Releases a case's moments, found with the shaft held everywhere. `None` if the bearings do not hold it.
    pub fn apply(&self, case: &LoadCase, mut held: Moments) -> Option<Moments> {
        if !self.absent.is_empty() {
            let shares = self.forces.solve(&-forces_on(&self.absent, self.spans, case, &held))?;
            for (state, &share) in self.states.iter().zip(&shares) {
                held.tail += state.tail * share;
                for (ends, EndMoments { front, rear }) in held.throws.iter_mut().zip(&state.throws) {
                    *ends = EndMoments { front: ends.front + front * share, rear: ends.rear + rear * share };
                }
            }
        }
        Some(held)
    }
}

fn forces_on(absent: &[usize], spans: &[Span], case: &LoadCase, moments: &Moments) -> DVector<f64> {
    let bearings = Response::of(spans, &[], case, moments).bearings;
    DVector::from_iterator(2 * absent.len(), absent.iter().flat_map(|&index| [bearings[index].re, bearings[index].im]))
}
