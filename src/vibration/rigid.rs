//! Rigid motions, and the loads that do work on them.

use nalgebra::{DVector, Matrix6, Matrix6xX};

use crate::modal::Pattern;
pub use crate::structure::{Six, about, carry, force, turned};

pub const AXIAL: usize = 0;
pub const ACROSS: [usize; 2] = [1, 2];
pub const TWIST: usize = 3;
pub const TILT: [usize; 2] = [4, 5];

/// The mass matrix of a body that is round about x, at its centre.
pub fn round_body(mass: f64, inertia: f64, tilt_inertia: f64) -> Matrix6<f64> {
    Matrix6::from_diagonal(&Six::new(mass, mass, mass, inertia, tilt_inertia, tilt_inertia))
}

/// The motion of one place, as it follows from some of the shaft's coordinates.
#[derive(Clone, Debug)]
pub struct Probe {
    pub coordinates: Vec<usize>,
    pub rows: Matrix6xX<f64>,
}

impl Probe {
    /// A place whose motion is six coordinates of its own.
    pub fn node(first: usize) -> Self {
        Self { coordinates: (first..first + 6).collect(), rows: Matrix6xX::identity(6) }
    }

    /// Returns the place that a rigid arm of this length along x leads to.
    pub fn carried(&self, length: f64) -> Self {
        Self { coordinates: self.coordinates.clone(), rows: carry(length, 0.0) * &self.rows }
    }

    pub fn read(&self, motion: &DVector<f64>) -> Six {
        &self.rows * motion.select_rows(&self.coordinates)
    }

    pub fn loaded(&self, load: Six) -> Pattern {
        Pattern(self.coordinates.iter().copied().zip(self.rows.tr_mul(&load).iter().copied()).collect())
    }

    pub fn part(&self, part: usize) -> Pattern {
        let mut pattern = self.loaded(Six::ith(part, 1.0));
        pattern.0.retain(|&(_, weight)| weight != 0.0);
        pattern
    }
}
