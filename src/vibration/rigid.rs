//! Rigid motions, and the loads that do work on them.

use nalgebra::{DVector, Matrix6, Matrix6xX, Rotation3, Vector3, Vector6};

use crate::modal::Pattern;
use crate::structure::Vector;

/// A displacement and a rotation, or a force and a moment: along and about x, y and z.
pub type Six = Vector6<f64>;

pub const AXIAL: usize = 0;
pub const ACROSS: [usize; 2] = [1, 2];
pub const TWIST: usize = 3;
pub const TILT: [usize; 2] = [4, 5];

/// Returns the matrix that moves a rigid motion from the origin to (x, 0, z). Its transpose moves a load back.
pub fn carry(x: f64, z: f64) -> Matrix6<f64> {
    let mut matrix = Matrix6::identity();
    matrix.fixed_view_mut::<3, 3>(0, 3).copy_from(&-Vector3::new(x, 0.0, z).cross_matrix());
    matrix
}

/// Returns a load at the origin as a load about (x, 0, z).
pub fn about(load: &Six, x: f64, z: f64) -> Six {
    carry(-x, -z).tr_mul(load)
}

/// Returns the matrix from a frame that is turned by `angle` about x to the shaft's frame.
pub fn turned(angle: f64) -> Matrix6<f64> {
    let rotation = Rotation3::from_axis_angle(&Vector3::x_axis(), angle);
    let mut matrix = Matrix6::zeros();
    for first in [0, 3] {
        matrix.fixed_view_mut::<3, 3>(first, first).copy_from(rotation.matrix());
    }
    matrix
}

/// The mass matrix of a body that is round about x, at its centre.
pub fn round_body(mass: f64, inertia: f64, tilt_inertia: f64) -> Matrix6<f64> {
    Matrix6::from_diagonal(&Six::new(mass, mass, mass, inertia, tilt_inertia, tilt_inertia))
}

/// A force across the shaft, from its form z − i y.
pub fn force(across: Vector) -> Six {
    Six::new(0.0, -across.im, across.re, 0.0, 0.0, 0.0)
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
