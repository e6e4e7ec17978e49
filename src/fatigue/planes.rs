//! Stress and strain on planes through a surface in bending and torsion, and the vector kernel
//! that tells on which planes the stress rises or falls.

use std::f64::consts::PI;

use crate::engine::POISSON;

/// A quantity that is linear in the stresses: [per σ, per τ].
pub type Weights = [f64; 2];

#[inline]
pub fn weigh(weights: Weights, stress: [f64; 2]) -> f64 {
    weights[0] * stress[0] + weights[1] * stress[1]
}

/// On the plane whose normal lies at `angle` from the direction of σ.
pub fn normal_stress(angle: f64) -> Weights {
    [angle.cos().powi(2), (2.0 * angle).sin()]
}

/// Normal strain on that plane, times E.
pub fn normal_strain(angle: f64) -> Weights {
    [angle.cos().powi(2) - POISSON * angle.sin().powi(2), (1.0 + POISSON) * (2.0 * angle).sin()]
}

/// Shear strain on that plane, times E.
pub fn shear_strain(angle: f64) -> Weights {
    [-(1.0 + POISSON) * (2.0 * angle).sin(), 2.0 * (1.0 + POISSON) * (2.0 * angle).cos()]
}

/// Along a hole's edge at position χ: σ (1 + 2 cos 2χ)/3 + τ sin 2χ.
pub fn hole_edge(angle: f64) -> Weights {
    [(1.0 + 2.0 * (2.0 * angle).cos()) / 3.0, (2.0 * angle).sin()]
}

/// Damage is counted on planes 10° apart.
pub const COUNT: usize = 18;
/// [`COUNT`], filled up with zero weights to whole vectors of four.
const LANES: usize = 20;

/// The weights of the planes on which damage is counted, laid out for vector instructions.
#[derive(Clone, Debug)]
pub struct Fan {
    per_sigma: [f64; LANES],
    per_tau: [f64; LANES],
}

/// One bit per plane.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Trend {
    pub rising: u32,
    pub falling: u32,
}

impl Fan {
    pub fn new(is_hole: bool) -> Self {
        let mut fan = Self { per_sigma: [0.0; LANES], per_tau: [0.0; LANES] };
        for plane in 0..COUNT {
            let angle = PI * plane as f64 / COUNT as f64;
            let weights = if is_hole { hole_edge(angle) } else { normal_stress(angle) };
            // An exact zero has no reversals to count; a rounding error has.
            [fan.per_sigma[plane], fan.per_tau[plane]] =
                weights.map(|weight| if weight.abs() < 1e-12 { 0.0 } else { weight });
        }
        fan
    }

    #[inline]
    pub fn stress(&self, plane: usize, stress: [f64; 2]) -> f64 {
        weigh([self.per_sigma[plane], self.per_tau[plane]], stress)
    }

    /// On which planes a `change` of [σ, τ] raises the stress, and on which it lowers it.
    #[inline]
    pub fn trend(&self, change: [f64; 2]) -> Trend {
        (0..COUNT).fold(Trend::default(), |trend, plane| {
            let step = self.stress(plane, change);
            Trend {
                rising: trend.rising | u32::from(step > 0.0) << plane,
                falling: trend.falling | u32::from(step < 0.0) << plane,
            }
        })
    }

    /// The same as [`Self::trend`] to the bit, four planes at a time.
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx")]
    #[inline]
    pub fn trend_avx(&self, change: [f64; 2]) -> Trend {
        use std::arch::x86_64::*;
        let load = |w: &[f64]| _mm256_setr_pd(w[0], w[1], w[2], w[3]);
        let (sigma, tau, zero) = (_mm256_set1_pd(change[0]), _mm256_set1_pd(change[1]), _mm256_setzero_pd());
        let mut trend = Trend::default();
        for first in (0..LANES).step_by(4) {
            let from_sigma = _mm256_mul_pd(load(&self.per_sigma[first..]), sigma);
            let step = _mm256_add_pd(from_sigma, _mm256_mul_pd(load(&self.per_tau[first..]), tau));
            trend.rising |= (_mm256_movemask_pd(_mm256_cmp_pd::<_CMP_GT_OQ>(step, zero)) as u32) << first;
            trend.falling |= (_mm256_movemask_pd(_mm256_cmp_pd::<_CMP_LT_OQ>(step, zero)) as u32) << first;
        }
        trend
    }
}
