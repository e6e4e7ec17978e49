//! Quantities over one working cycle, as evenly spaced samples.

use std::ops::{AddAssign, Mul};

use nalgebra::Complex;

use crate::fatigue::Range;
use crate::wide::with_wide_vectors;

/// A torque, an angle or a stress over the cycle.
#[derive(Clone)]
pub struct Waveform {
    pub samples: Vec<f64>,
    /// The complex amplitude in each of the propellers' blade orders, whose phase to the engine is not known.
    pub blades: Vec<Complex<f64>>,
}

impl Waveform {
    pub fn new(samples: Vec<f64>) -> Self {
        Self { samples, blades: Vec::new() }
    }

    /// Adds another waveform times a `weight`.
    pub fn add(&mut self, weight: f64, other: &Self) {
        if weight != 0.0 {
            add(&mut self.samples, weight, &other.samples);
            self.blades.resize(self.blades.len().max(other.blades.len()), Complex::ZERO);
            add(&mut self.blades, weight, &other.blades);
        }
    }

    /// Returns the most that the blades can add to a sample, or take from it.
    pub fn blade_amplitude(&self) -> f64 {
        self.blades.iter().map(|wave| wave.norm()).sum()
    }

    /// Returns the range at the blades' worst phase.
    pub fn range(&self) -> Range {
        let Range { min, max } = with_wide_vectors(
            #[inline(always)]
            || range_in_lanes(&self.samples),
        );
        Range { min: min - self.blade_amplitude(), max: max + self.blade_amplitude() }
    }
}

pub fn add<T: Copy + AddAssign + Mul<f64, Output = T>>(sums: &mut [T], weight: f64, terms: &[T]) {
    with_wide_vectors(|| sums.iter_mut().zip(terms).for_each(|(sum, &term)| *sum += term * weight));
}

/// Does what [`Range::of`] does, in lanes that the compiler turns into vector instructions.
#[inline(always)]
fn range_in_lanes(samples: &[f64]) -> Range {
    const LANES: usize = 16;
    let (chunks, rest) = samples.as_chunks::<LANES>();
    let mut least = [f64::INFINITY; LANES];
    let mut most = [f64::NEG_INFINITY; LANES];
    for chunk in chunks {
        for lane in 0..LANES {
            least[lane] = if least[lane] < chunk[lane] { least[lane] } else { chunk[lane] };
            most[lane] = if most[lane] > chunk[lane] { most[lane] } else { chunk[lane] };
        }
    }
    rest.iter().copied().fold(Range { min: Range::of(least).min, max: Range::of(most).max }, Range::with)
}
