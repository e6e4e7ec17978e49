//! Rigid motions and loads in three dimensions.

use nalgebra::{Matrix6, Rotation3, Vector3, Vector6};

use super::statics::Vector;

/// A displacement and a rotation, or a force and a moment: along and about x, y and z.
pub type Six = Vector6<f64>;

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

/// A force across the shaft, from its form z − i y.
pub fn force(across: Vector) -> Six {
    Six::new(0.0, -across.im, across.re, 0.0, 0.0, 0.0)
}
