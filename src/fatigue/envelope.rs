//! The extremes of a stress history: all that a criterion needs to know of it.

use serde::{Deserialize, Serialize};

use super::planes::{Weights, weigh};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Range {
    pub min: f64,
    pub max: f64,
}

impl Range {
    pub const EMPTY: Self = Self { min: f64::INFINITY, max: f64::NEG_INFINITY };

    #[cfg(feature = "cli")]
    pub fn of(values: impl IntoIterator<Item = f64>) -> Self {
        values.into_iter().fold(Self::EMPTY, Self::with)
    }

    #[inline]
    pub fn with(self, value: f64) -> Self {
        Self {
            min: if value < self.min { value } else { self.min },
            max: if value > self.max { value } else { self.max },
        }
    }

    pub fn join(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub fn amplitude(self) -> f64 {
        (self.max - self.min) / 2.0
    }

    pub fn mean(self) -> f64 {
        (self.max + self.min) / 2.0
    }

    /// The largest magnitude.
    #[cfg(feature = "cli")]
    pub fn peak(self) -> f64 {
        self.max.max(-self.min)
    }
}

/// The ranges of σ and τ at a location, and of the sums of them that its criterion watches.
#[derive(Clone, Debug, PartialEq)]
#[repr(C, align(64))]
pub struct Envelope {
    pub sigma: Range,
    pub tau: Range,
    pub planes: Vec<Range>,
}

impl Envelope {
    pub fn new(planes: &[Weights]) -> Self {
        Self { sigma: Range::EMPTY, tau: Range::EMPTY, planes: vec![Range::EMPTY; planes.len()] }
    }

    pub fn clear(&mut self) {
        self.sigma = Range::EMPTY;
        self.tau = Range::EMPTY;
        self.planes.fill(Range::EMPTY);
    }

    /// A faster [`Self::add`] for an envelope without planes sums.
    #[inline]
    pub fn add_sigma_tau(&mut self, [sigma, tau]: [f64; 2]) {
        self.sigma = self.sigma.with(sigma);
        self.tau = self.tau.with(tau);
    }

    #[inline]
    pub fn add(&mut self, planes: &[Weights], stress: [f64; 2]) {
        self.add_sigma_tau(stress);
        for (range, &weights) in self.planes.iter_mut().zip(planes) {
            *range = range.with(weigh(weights, stress));
        }
    }
}
