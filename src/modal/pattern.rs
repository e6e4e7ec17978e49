//! Loads and readings in the coordinates of a builder's mass and stiffness matrices.

use nalgebra::{DMatrix, DVector};

/// The weights of a number that is linear in the coordinates. They are also the load that does work on that number.
#[derive(Clone, Debug, Default)]
pub struct Pattern(pub Vec<(usize, f64)>);

impl Pattern {
    pub fn read(&self, motion: &DVector<f64>) -> f64 {
        self.0.iter().map(|&(coordinate, weight)| weight * motion[coordinate]).sum()
    }

    pub fn plus(mut self, factor: f64, other: &Self) -> Self {
        self.0.extend(other.0.iter().map(|&(coordinate, weight)| (coordinate, factor * weight)));
        self
    }

    /// Adds the matrix of the energy ½ `factor` (pattern · q)².
    pub fn add_square(&self, factor: f64, matrix: &mut DMatrix<f64>) {
        for &(row, left) in &self.0 {
            self.0.iter().for_each(|&(column, right)| matrix[(row, column)] += factor * left * right);
        }
    }

    pub fn dense(&self, size: usize) -> DVector<f64> {
        let mut dense = DVector::zeros(size);
        self.0.iter().for_each(|&(coordinate, weight)| dense[coordinate] += weight);
        dense
    }
}

/// A static load case: forces, and an acceleration whose inertia forces join them.
pub struct Case {
    pub forces: DVector<f64>,
    pub acceleration: DVector<f64>,
    pub origin: Origin,
}

/// What makes a case's forces, where the stations need to know that.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Load,
    /// The damper in the link of this station.
    Link(usize),
    Other,
}

impl Case {
    pub fn of_forces(forces: DVector<f64>) -> Self {
        Self { acceleration: DVector::zeros(forces.len()), forces, origin: Origin::Other }
    }

    pub fn of_acceleration(acceleration: DVector<f64>) -> Self {
        Self { forces: DVector::zeros(acceleration.len()), acceleration, origin: Origin::Other }
    }

    /// Returns all its forces, including those of inertia.
    pub fn total_forces(&self, mass: &DMatrix<f64>) -> DVector<f64> {
        &self.forces - mass * &self.acceleration
    }
}
