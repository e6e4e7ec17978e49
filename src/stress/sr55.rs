//! Bending factors fitted to photoelastic models (Shipbuilding Research Association of Japan,
//! committee SR55, report 41, 1964).

use std::f64::consts::PI;

use super::formula::{Ratio, polynomial};
use crate::engine::{Engine, Throw};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    Inline,
    Vee,
}

/// One fillet's dimensions over the pin diameter D.
#[derive(Clone, Copy, Debug)]
pub struct Fillet {
    family: Family,
    l: f64,
    h: f64,
    b: f64,
    r: f64,
    s: f64,
    /// The recess over the fillet radius.
    delta: f64,
}

impl Fillet {
    /// The pin's fillet and the journal's.
    pub fn both(family: Family, engine: &Engine, throw: &Throw) -> [Self; 2] {
        let d = throw.pin_diameter;
        [(throw.pin_fillet_radius, throw.pin_fillet_recess), (throw.journal_fillet_radius, throw.journal_fillet_recess)]
            .map(|(radius, recess)| Self {
                family,
                l: throw.pin_length / d,
                h: throw.web_thickness / d,
                b: throw.web_width / d,
                r: radius / d,
                s: throw.overlap(engine.drive.crank_radius()) / d,
                delta: recess / radius,
            })
    }

    /// α on the base M/(π D³/32): eq. 2.6, with eq. 2.7 for in-line and 2.8 for vee engines.
    ///
    /// No in-line model had a recess. Leaving it out would be unsafe, so the vee's term serves both.
    pub fn factor(&self) -> f64 {
        let Self { l, h, b, r, s, .. } = *self;
        let terms = match self.family {
            Family::Inline => [
                5.0,
                2.02 - 1.55 * l,
                3.30 - 4.20 * h,
                1.50 - 0.38 * b,
                0.170 / r.powf(0.67),
                polynomial(s, [1.02, -0.22, -0.47]),
            ],
            Family::Vee => [
                6.6,
                0.64 + 0.42 * l,
                1.80 - 2.27 * h,
                1.75 - 0.50 * b,
                0.188 / r.powf(0.62),
                polynomial(s, [1.38, -1.13, -1.19, 1.61]),
            ],
        };
        // Far out of range, two negative terms must not give a plausible product.
        terms.iter().map(|term| term.max(0.0)).product::<f64>() * (1.0 + 0.228 * self.delta)
    }

    pub fn ranges(&self) -> [Ratio; 6] {
        let (widest, deepest) = if self.family == Family::Vee { (1.7, 1.0) } else { (1.6, 0.0) };
        [
            Ratio::new("l", "pin length / D", self.l, 0.6, 0.9),
            Ratio::new("h", "web thickness / D", self.h, 0.3, 0.6),
            Ratio::new("b", "web width / D", self.b, 1.2, widest),
            Ratio::new("r", "fillet radius / D", self.r, 0.03, 0.10),
            Ratio::new("s", "overlap / D", self.s, -0.6, 0.6),
            Ratio::new("delta", "recess / fillet radius", self.delta, 0.0, deepest),
        ]
    }
}

/// Returns the multiplier that converts a factor from the report's base to M53's, M/(B W²/6).
pub fn to_m53_base(engine: &Engine, throw: &Throw) -> f64 {
    let web = throw.web_width * engine.effective_web_thickness(throw).powi(2) / 6.0;
    web / (PI * throw.pin_diameter.powi(3) / 32.0)
}
