//! A location's damage, kept consistent with its utilisation.
//!
//! The criteria combine the ranges of σ and τ whatever their phase, and M53's adds a stress of its own.
//! A count on planes includes neither, and could give a long life at a utilisation far above 1.
//! So the damage is never less than the utilisations alone would give. Cycles below the fatigue limit
//! only grow a crack that a range above it has started, so there is no damage before such a range.

use serde::{Deserialize, Serialize};

use super::damage::SnLine;

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct DamageSum {
    /// Miner's sum of one cycle at each working cycle's utilisation.
    by_cycles: f64,
    /// The damage of all that has been stepped through, and what the last update added to it.
    counted: f64,
    gain: f64,
    /// The damage of cycles that were not stepped through here.
    carried: f64,
    has_passed_limit: bool,
}

impl DamageSum {
    /// Starts with the damage from before this count.
    pub fn carrying(damage: f64) -> Self {
        Self { carried: damage, has_passed_limit: damage > 0.0, ..Self::default() }
    }

    pub fn add_cycle(&mut self, line: &SnLine, utilisation: f64) {
        self.by_cycles += line.at(utilisation);
    }

    /// Updates the damage from the rainflow sum so far, and from the utilisation of the whole run.
    pub fn update(&mut self, line: &SnLine, by_rainflow: f64, overall: f64) {
        let counted = by_rainflow.max(self.by_cycles).max(line.at(overall) / 2.0).max(self.counted);
        self.gain = counted - self.counted;
        self.counted = counted;
        self.has_passed_limit |= overall > 1.0;
    }

    /// Adds the damage of this many repetitions of the last working cycle.
    pub fn repeat(&mut self, cycles: f64) {
        self.carried = (self.carried + cycles * self.gain).min(1e300);
    }

    pub fn damage(&self) -> f64 {
        if self.has_passed_limit { self.counted + self.carried } else { 0.0 }
    }

    pub fn is_sound(&self) -> bool {
        [self.by_cycles, self.counted, self.gain, self.carried].iter().all(|sum| sum.abs() < 1e305)
    }
}
