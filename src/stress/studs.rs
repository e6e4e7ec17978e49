//! Main bearing studs as a preloaded joint (Kazamaki).

use std::f64::consts::PI;

use crate::engine::{Cap, Studs};

/// The stress in a stud, given the upward force of the shaft on its bearing.
pub fn stress(studs: &Studs, upward_force: f64) -> f64 {
    let toward_cap = if studs.cap == Cap::Above { upward_force } else { -upward_force };
    let area = studs.count as f64 * PI / 4.0 * studs.diameter.powi(2);
    studs.preload_stress + studs.load_factor * toward_cap.max(0.0) / area
}

/// The larger of amplitude over fatigue limit, and peak over tensile strength.
pub fn utilisation(studs: &Studs, amplitude: f64, peak: f64) -> f64 {
    (amplitude / studs.fatigue_limit).max(peak / studs.tensile_strength)
}

/// Whether the share of the load that relieves the cap has used up the preload.
pub fn joint_opens(studs: &Studs, stress: f64) -> bool {
    (stress - studs.preload_stress) * (1.0 - studs.load_factor) > studs.preload_stress * studs.load_factor
}
