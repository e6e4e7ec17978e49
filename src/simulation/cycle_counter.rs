//! Counts working cycles from samples of a crank angle that may wrap.

use serde::{Deserialize, Serialize};

use super::soundness::sound;
use crate::engine::wrap;
use crate::modal::Step;

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct CycleCounter {
    last_angle: Option<f64>,
    /// The angle turned since the present cycle began. It is negative astern.
    pub travel: f64,
    pub cycles: u32,
}

/// The progress from one sample to the next.
#[derive(Clone, Copy, Debug)]
pub struct CycleProgress {
    pub step: Step,
    /// Whether the angle was taken to have wrapped.
    pub has_wrapped: bool,
    /// Whether this completes a cycle. The new sample is the first of the next.
    pub ends_cycle: bool,
}

impl CycleCounter {
    /// Adds a sample. The angle is assumed to take the shortest way round, unless its change agrees with speed × time.
    #[inline(always)]
    pub fn advance(&mut self, angle: f64, speed: f64, time: f64, cycle: f64) -> CycleProgress {
        let time = if self.has_started() { time } else { 0.0 };
        let change = angle - self.last_angle.replace(angle).unwrap_or(angle);
        let expected = speed * time;
        let turned = if (change - expected).abs() < 0.01 * expected.abs() { change } else { wrap(change) };
        self.travel += turned;
        let ends_cycle = self.travel.abs() + 1e-6 >= cycle;
        if ends_cycle {
            let whole = ((self.travel.abs() + 1e-6) / cycle).floor();
            self.travel -= (whole * cycle).copysign(self.travel);
            self.cycles = self.cycles.saturating_add(whole as u32);
        }
        CycleProgress { step: Step { time, turned, speed }, has_wrapped: turned != change, ends_cycle }
    }

    /// Skips whole cycles, and continues from `angle`.
    pub fn skip(&mut self, cycles: f64, angle: f64) {
        self.cycles = self.cycles.saturating_add(cycles as u32);
        self.last_angle = Some(angle);
    }

    pub fn has_started(&self) -> bool {
        self.last_angle.is_some()
    }

    pub fn is_sound(&self) -> bool {
        match self.last_angle {
            Some(angle) => sound(&angle) && sound(&self.travel),
            None => self.cycles == 0 && self.travel == 0.0,
        }
    }
}
