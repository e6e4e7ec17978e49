//! The bending factor of a cross hole of any shape (Ōno and Yoshimatsu 1967).

use std::f64::consts::FRAC_PI_2;

use super::formula::Ratio;
use crate::engine::{HoleShape, OilHole};

/// α_K on the section that the hole leaves, and α_K' on the unholed section: eq. 1.
///
/// The shaft has radius H; the hole has half-width t, half-length c and corner radius ρ.
pub fn form_factors(hole: &OilHole, shaft_diameter: f64) -> (f64, f64) {
    let t = hole.diameter / 2.0;
    let c = hole.length / 2.0;
    let rho = hole.corner_radius;
    let depth = hole.diameter / shaft_diameter;
    let (x, c) = match hole.shape {
        HoleShape::Round | HoleShape::Ellipse => {
            (1.35 + 0.2 * depth.sqrt() - 0.55 * (depth * (1.0 - c / t)).powi(2), c)
        }
        HoleShape::Rectangle if t > c => {
            (1.83 + 0.2 * depth.sqrt() - 0.48 * rho / t - 1.03 * depth.powi(2) * (1.0 - c / t) * (1.0 - rho / t), c)
        }
        HoleShape::Rectangle => (1.83 + 0.1 * depth.sqrt() - 0.93 * depth.powf(1.5) * (1.0 - rho / t), rho),
    };
    let k = -FRAC_PI_2 + 2.0 * x / (x * x - 1.0).sqrt() * ((x + 1.0) / (x - 1.0)).sqrt().atan();
    let lambda = x * ((x / (x - 1.0)).ln() - 1.0 / x);
    let net = (1.0 - depth) * (1.0 + t / c * (k - depth * lambda));
    (net, net / (1.0 - depth).powi(2))
}

/// Returns the range of the paper's specimens. The paper itself states no range.
pub fn range(hole: &OilHole, shaft_diameter: f64) -> Ratio {
    Ratio::new("t/H", "hole width / D", hole.diameter / shaft_diameter, 0.0, 0.27)
}

/// The notch factor β_K: eq. 2. The paper measured more than this, so it never lowers a stress.
#[cfg(feature = "cli")]
pub fn notch_factor(hole_diameter: f64, shaft_diameter: f64, tensile_strength: f64) -> f64 {
    const KGF_PER_MM2: f64 = 9.80665e6;
    let d = hole_diameter * 1e3;
    let shaft = shaft_diameter * 1e3;
    let rise = |x: f64| 1.0 - (-x).exp();
    1.0 + (0.40 + 0.019 * tensile_strength / KGF_PER_MM2)
        * rise(0.5 * shaft)
        * rise(0.4 * d)
        * rise(0.45 * (shaft / d - 1.0))
}
