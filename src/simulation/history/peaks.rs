//! The extremes of the speed and of the loads after the settling cycles.

use serde::{Deserialize, Serialize};

use crate::fatigue::Range;
use crate::simulation::{model::Model, signals::Signals};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Peaks {
    pub speed: Range,
    /// The range of each journal's torque.
    pub torques: Vec<Range>,
    /// The square of each bearing's largest force.
    squares: Vec<f64>,
}

impl Peaks {
    pub fn new(model: &Model) -> Self {
        Self {
            speed: Range::EMPTY,
            torques: vec![Range::EMPTY; model.layout.journals.len()],
            squares: vec![0.0; model.loaded_bearings()],
        }
    }

    #[inline(always)]
    pub fn add(&mut self, now: &Signals) {
        self.speed = self.speed.with(now.speed);
        self.torques.iter_mut().zip(now.torques()).for_each(|(range, &torque)| *range = range.with(torque));
        for (square, &[z, y]) in self.squares.iter_mut().zip(now.loads[now.rows.bearing(0)..].as_chunks().0) {
            *square = if z * z + y * y > *square { z * z + y * y } else { *square };
        }
    }

    #[cfg(feature = "cli")]
    pub fn bearing_forces(&self) -> impl Iterator<Item = f64> {
        self.squares.iter().map(|square| square.sqrt())
    }

    pub fn fits(&self, model: &Model) -> bool {
        let own = Self::new(model);
        (self.torques.len(), self.squares.len()) == (own.torques.len(), own.squares.len())
    }
}
