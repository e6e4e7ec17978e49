//! The exact step of z' = λ z + g, for a forcing g that is linear over it.

use nalgebra::Complex;

/// Below this speed, in rad/s, a shaft counts as standing still: it has no periodic state, and no oil film forms.
pub const STANDSTILL_SPEED: f64 = 1.0;

/// The step from one sample of the host to the next.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// The duration, which may be zero.
    pub time: f64,
    /// The crank angle turned.
    pub turned: f64,
    /// The speed at the end.
    pub speed: f64,
}

/// Below this size of λh, a series is more exact than the closed form.
const SHORT: f64 = 0.01;
/// The shortest and longest step, in seconds. To avoid overflow, shorter ones count as zero and longer are capped.
const STEPS: [f64; 2] = [1e-15, 1e15];

/// Rounds off the last bits of a step's length. They vary in many hosts, and each new length needs new coefficients.
#[inline]
pub fn rounded_step(time: f64) -> f64 {
    if time < STEPS[0] { 0.0 } else { f64::from_bits((time.min(STEPS[1]).to_bits() + (1 << 21)) & !0x3f_ffff) }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct ExactStep {
    /// e^{λh}
    free: Complex<f64>,
    from_start: Complex<f64>,
    /// The z at the end of the step for a unit force there.
    pub from_end: Complex<f64>,
}

impl ExactStep {
    /// Uses x = λh, φ₁ = (eˣ − 1)/x and φ₂ = (φ₁ − 1)/x.
    pub fn new(rate: Complex<f64>, time: f64) -> Self {
        let x = rate * time;
        let (free, phi_1, phi_2) = if x.l1_norm() < SHORT {
            let series = [720.0, 120.0, 24.0, 6.0, 2.0];
            let phi_2 = series.iter().fold(Complex::ZERO, |sum: Complex<f64>, factorial| sum * x + 1.0 / factorial);
            let phi_1 = phi_2 * x + 1.0;
            (phi_1 * x + 1.0, phi_1, phi_2)
        } else {
            let free = x.exp();
            let inverse = x.inv();
            let phi_1 = (free - 1.0) * inverse;
            (free, phi_1, (phi_1 - 1.0) * inverse)
        };
        Self { free, from_start: (phi_1 - phi_2) * time, from_end: phi_2 * time }
    }

    /// Returns z at the end of the step, under a force that falls from `start` to zero.
    #[inline]
    pub fn coast(&self, z: Complex<f64>, start: f64) -> Complex<f64> {
        self.free * z + self.from_start * start
    }
}
