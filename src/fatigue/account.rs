//! A location's damage, kept in step with its utilisation.
//!
//! The criteria join the ranges of σ and τ whatever their phase, and M53's adds a stress of its own.
//! A count on planes knows neither, and could promise a long life beside a utilisation far above 1.
//! So the damage is never less than the utilisations alone would give. And cycles under the fatigue
//! limit only drive a crack that some range above it has started: until then there is no damage.

use serde::{Deserialize, Serialize};

use super::SnLine;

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
    /// With damage from before this count began.
    pub fn carrying(damage: f64) -> Self {
        Self { carried: damage, has_passed_limit: damage > 0.0, ..Self::default() }
    }

    pub fn add_cycle(&mut self, line: &SnLine, utilisation: f64) {
        self.by_cycles += line.at(utilisation);
    }

    /// Takes the rainflow count's sum so far, and the utilisation from the ranges of the whole run.
    pub fn update(&mut self, line: &SnLine, by_rainflow: f64, overall: f64) {
        let counted = by_rainflow.max(self.by_cycles).max(line.at(overall) / 2.0).max(self.counted);
        (self.gain, self.counted) = (counted - self.counted, counted);
        self.has_passed_limit |= overall > 1.0;
    }

    /// Books the last working cycle so many times more.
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
