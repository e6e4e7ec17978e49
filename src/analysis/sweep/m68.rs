//! The torsional stress that a propulsion shaft may bear (IACS UR M68), as the Korean Register
//! reprints it in Part 5, chapter 4, 202 and 206. λ is the speed over the rated one.

use std::f64::consts::PI;

use crate::engine::{LineShaft, ShaftFeature, Steel};

/// Only below this λ may a range be barred and passed through.
pub const HIGHEST_PASSING: f64 = 0.8;

/// Returns the polar section modulus W of the plain section.
pub fn section_modulus(shaft: &LineShaft) -> f64 {
    PI * (shaft.diameter.powi(4) - shaft.bore.powi(4)) / (16.0 * shaft.diameter)
}

/// Returns the shape factor c_K.
fn shape_factor(shaft: &LineShaft) -> f64 {
    shaft.shape_factor.unwrap_or(match shaft.feature {
        ShaftFeature::Flange | ShaftFeature::ShrinkFit => 1.0,
        ShaftFeature::TaperKeyway => 0.6,
        ShaftFeature::Keyway => 0.45,
        ShaftFeature::RadialHole => 0.5,
        ShaftFeature::Slot => 0.3,
        ShaftFeature::Thrust => 0.85,
        ShaftFeature::Propeller => 0.55,
        ShaftFeature::SternTube => 0.8,
    })
}

/// Returns τ_C over [`speed_factor`]: (σ_B + 160)/18 · c_K c_D, with c_D = 0.35 + 0.93 d^−0.2 in MPa and mm.
pub fn continuous(shaft: &LineShaft) -> f64 {
    let is_wetted = matches!(shaft.feature, ShaftFeature::Propeller | ShaftFeature::SternTube);
    let counted = shaft.tensile_strength.min(if shaft.steel == Steel::LowAlloy && !is_wetted { 800e6 } else { 600e6 });
    let size_factor = 0.35 + 0.93 * (shaft.diameter * 1e3).powf(-0.2);
    (counted + 160e6) / 18.0 * shape_factor(shaft) * size_factor
}

/// Returns the transient limit τ_T = 1.7 τ_C/√c_K, also over [`speed_factor`].
pub fn passing(shaft: &LineShaft) -> f64 {
    1.7 * continuous(shaft) / shape_factor(shaft).sqrt()
}

/// Returns 3 − 2λ², which stays at 1.38 from λ = 0.9 on.
pub fn speed_factor(lambda: f64) -> f64 {
    3.0 - 2.0 * lambda.min(0.9).powi(2)
}

/// Returns the narrowest range to bar around a critical speed n_c: 16 n_c/(18 − λ_c) to (18 − λ_c) n_c/16.
pub fn barred_about(critical: f64, rated: f64) -> [f64; 2] {
    let spread = ((18.0 - critical / rated) / 16.0).max(1.0);
    [critical / spread, critical * spread]
}
