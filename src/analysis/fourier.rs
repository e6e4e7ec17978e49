//! Planned Fourier transforms, for the thousands that a sweep needs.

use std::sync::Arc;

use nalgebra::Complex;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};

/// Converts between evenly spaced samples of one period and the harmonics c of Σ Re(c e^{ikφ}).
pub struct Fourier {
    forward: Arc<dyn RealToComplex<f64>>,
    inverse: Arc<dyn ComplexToReal<f64>>,
}

impl Fourier {
    pub fn new(samples: usize) -> Self {
        let mut planner = RealFftPlanner::new();
        Self { forward: planner.plan_fft_forward(samples), inverse: planner.plan_fft_inverse(samples) }
    }

    pub fn analyse(&self, mut samples: Vec<f64>) -> Vec<Complex<f64>> {
        let mut harmonics = self.forward.make_output_vec();
        self.forward.process(&mut samples, &mut harmonics).expect("the plan was made for this many samples");
        // The mean and each harmonic below half the number of samples are kept.
        harmonics.truncate(samples.len().div_ceil(2));
        harmonics.iter_mut().for_each(|line| *line *= 2.0 / samples.len() as f64);
        harmonics[0] /= 2.0;
        harmonics
    }

    pub fn synthesise(&self, (mean, harmonics): (f64, impl Iterator<Item = Complex<f64>>)) -> Vec<f64> {
        let mut spectrum = self.inverse.make_input_vec();
        let mut samples = self.inverse.make_output_vec();
        spectrum[0] = mean.into();
        let slots = &mut spectrum[1..samples.len().div_ceil(2)];
        slots.iter_mut().zip(harmonics).for_each(|(slot, harmonic)| *slot = harmonic / 2.0);
        self.inverse.process(&mut spectrum, &mut samples).expect("the mean is real");
        samples
    }
}
