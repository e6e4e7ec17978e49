//! The shrink fit of a semi-built crankshaft (IACS UR M53, section 8), in SI units.

use std::f64::consts::PI;

use serde::Serialize;

use crate::engine::{Engine, ShrinkFit, Throw};

#[derive(Clone, Debug, Serialize)]
pub struct FitCheck {
    pub max_torque: f64,
    pub journal_bore: f64,
    /// `None` if the torque would yield even a solid journal.
    pub journal_bore_max: Option<f64>,
    pub oversize: f64,
    pub oversize_min: f64,
    pub oversize_max: f64,
    /// From the pin to the shrink seat.
    pub gap: f64,
    pub gap_min: f64,
    pub acceptable: bool,
}

impl FitCheck {
    /// For the widest bore and the narrowest gap of any throw.
    pub fn new(engine: &Engine, fit: &ShrinkFit, calculated_torque: f64) -> Self {
        let (d, e) = (fit.diameter, engine.material.youngs_modulus);
        let largest = |of: fn(&Throw) -> f64| engine.throws.iter().map(of).fold(0.0, f64::max);
        let (journal_bore, max_torque) =
            (largest(|throw| throw.journal_bore), fit.max_torque.unwrap_or(calculated_torque));
        // The rule's 4000 is this 4 with its N m turned into N mm.
        let grip = 4.0 * fit.slip_safety * max_torque / (fit.friction * PI * d * fit.length);
        let (qa, qs) = ((d / fit.web_outer_diameter).powi(2), (journal_bore / d).powi(2));

        let room = 1.0 - grip / (d * fit.journal_yield_strength);
        let journal_bore_max = (room >= 0.0).then(|| d * room.sqrt());
        let oversize_min = (fit.web_yield_strength * d / e).max(grip / e * (1.0 - qa * qs) / ((1.0 - qa) * (1.0 - qs)));
        let oversize_max = d * (fit.web_yield_strength / e + 0.0008);
        let (gap, gap_min) = (engine.drive.crank_radius() - (largest(|throw| throw.pin_diameter) + d) / 2.0, 0.05 * d);
        let mut check = Self {
            max_torque,
            journal_bore,
            journal_bore_max,
            oversize: fit.oversize,
            oversize_min,
            oversize_max,
            gap,
            gap_min,
            acceptable: false,
        };
        check.acceptable = check.conditions() == [true; 3];
        check
    }

    /// Whether the bore, the oversize and the gap meet the rule.
    pub fn conditions(&self) -> [bool; 3] {
        [
            self.journal_bore_max.is_some_and(|most| self.journal_bore <= most),
            (self.oversize_min..=self.oversize_max).contains(&self.oversize),
            self.gap >= self.gap_min,
        ]
    }
}
