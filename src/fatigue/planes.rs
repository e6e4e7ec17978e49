//! Stress and strain on planes through a surface in bending and torsion.

use crate::engine::POISSON;

/// A quantity that is linear in the stresses: [per σ, per τ].
pub type Weights = [f64; 2];

#[inline]
pub fn weigh(weights: Weights, stress: [f64; 2]) -> f64 {
    weights[0] * stress[0] + weights[1] * stress[1]
}

/// Returns the normal stress on the plane whose normal lies at `angle` from the direction of σ.
pub fn normal_stress(angle: f64) -> Weights {
    [angle.cos().powi(2), (2.0 * angle).sin()]
}

/// σ cos θ + τ sin θ, for θ = `angle` − 90°. With τ scaled to σ's fatigue limit, the largest of
/// these over θ is Gough's ellipse.
pub fn blend(angle: f64) -> Weights {
    [angle.sin(), -angle.cos()]
}

/// Returns the normal strain on the plane at `angle`, times E.
pub fn normal_strain(angle: f64) -> Weights {
    [angle.cos().powi(2) - POISSON * angle.sin().powi(2), (1.0 + POISSON) * (2.0 * angle).sin()]
}

/// Returns the shear strain on the plane at `angle`, times E.
pub fn shear_strain(angle: f64) -> Weights {
    [-(1.0 + POISSON) * (2.0 * angle).sin(), 2.0 * (1.0 + POISSON) * (2.0 * angle).cos()]
}

/// Returns the stress along a hole's edge at position χ: σ (1 + 2 cos 2χ)/3 + τ sin 2χ.
pub fn hole_edge(angle: f64) -> Weights {
    [(1.0 + 2.0 * (2.0 * angle).cos()) / 3.0, (2.0 * angle).sin()]
}
