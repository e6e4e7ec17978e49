//! The shrink fit of a semi-built crankshaft (IACS UR M53, section 8), in SI units.

use std::f64::consts::PI;

use serde::Serialize;

use crate::engine::{Engine, ShrinkFit, Throw};
use crate::verdict::{Findings, PartStatus};
use crate::warning::{self, Warning};

#[derive(Clone, Debug, Serialize)]
pub struct FitCheck {
    pub max_torque: f64,
    pub journal_bore: f64,
    /// The largest permissible bore. `None` if the torque would yield even a solid journal.
    pub journal_bore_max: Option<f64>,
    pub oversize: f64,
    pub oversize_min: f64,
    pub oversize_max: f64,
    /// The distance from the pin to the shrink seat.
    pub gap: f64,
    pub gap_min: f64,
    /// R_G of the throw with the smallest margin.
    pub fillet_radius: f64,
    pub fillet_radius_min: f64,
    pub acceptable: bool,
    #[serde(skip)]
    pub warning: Option<Warning>,
}

impl FitCheck {
    /// The name of its row in a verdict.
    pub const PART: &str = "shrink fit";

    /// Checks the widest bore, the narrowest gap and the sharpest fillet of any throw. The torque is the
    /// larger of the user's and the calculated one.
    pub fn new(engine: &Engine, fit: &ShrinkFit, calculated_torque: f64) -> Self {
        let d = fit.diameter;
        let e = engine.material.youngs_modulus;
        let largest = |of: fn(&Throw) -> f64| engine.throws.iter().map(of).fold(0.0, f64::max);
        let journal_bore = largest(|throw| throw.journal_bore);
        let max_torque = fit.max_torque.unwrap_or(0.0).max(calculated_torque);
        // The rule's 4000 is this 4 with its N m turned into N mm.
        let grip = 4.0 * fit.slip_safety * max_torque / (fit.friction * PI * d * fit.length);
        let qa = (d / fit.web_outer_diameter).powi(2);
        let qs = (journal_bore / d).powi(2);
        let bore_ratio_squared = 1.0 - grip / (d * fit.journal_yield_strength);
        let against_slip = grip / e * (1.0 - qa * qs) / ((1.0 - qa) * (1.0 - qs));
        let (fillet_radius, fillet_radius_min) = sharpest_fillet(engine, fit);

        let mut check = Self {
            max_torque,
            journal_bore,
            journal_bore_max: (bore_ratio_squared >= 0.0).then(|| d * bore_ratio_squared.sqrt()),
            oversize: fit.oversize,
            oversize_min: (fit.web_yield_strength * d / e).max(against_slip),
            oversize_max: d * (fit.web_yield_strength / e + 0.0008),
            gap: engine.drive.crank_radius() - (largest(|throw| throw.pin_diameter) + d) / 2.0,
            gap_min: 0.05 * d,
            fillet_radius,
            fillet_radius_min,
            acceptable: false,
            warning: fit
                .max_torque
                .filter(|&given| given < calculated_torque)
                .map(|given| warning::study::shrink_torque_too_low(given, calculated_torque)),
        };
        check.acceptable = check.conditions() == [true; 4];
        check
    }

    pub fn judge(&self, findings: &mut Findings) {
        findings.add_part(PartStatus::new(Self::PART, None), (!self.acceptable).then(|| "the shrink fit".into()));
        findings.warnings.extend(self.warning.clone());
    }

    /// Whether the bore, the oversize, the gap and the fillet meet the rule.
    pub fn conditions(&self) -> [bool; 4] {
        [
            self.journal_bore_max.is_some_and(|most| self.journal_bore <= most),
            (self.oversize_min..=self.oversize_max).contains(&self.oversize),
            self.gap >= self.gap_min,
            self.fillet_radius >= self.fillet_radius_min * (1.0 - 1e-9),
        ]
    }
}

/// Returns R_G and its limit, max(0.015 D_G, (D_S − D_G)/2).
fn sharpest_fillet(engine: &Engine, fit: &ShrinkFit) -> (f64, f64) {
    let of_throw = |throw: &Throw| {
        let journal = throw.journal_diameter;
        (throw.journal_fillet_radius, (0.015 * journal).max((fit.diameter - journal) / 2.0))
    };
    let margin = |(radius, least): (f64, f64)| radius - least;
    let first = of_throw(&engine.throws[0]);
    engine
        .throws
        .iter()
        .map(of_throw)
        .fold(first, |worst, next| if margin(next) < margin(worst) { next } else { worst })
}
