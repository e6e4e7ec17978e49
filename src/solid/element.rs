//! The ten-node tetrahedron with four integration points, for steel with E = 1.

use std::array::from_fn;

use nalgebra::{Matrix3, Vector3};

use crate::engine::POISSON;

pub type Point = Vector3<f64>;

pub const NODES: usize = 10;
/// The corners that nodes 4 to 9 lie between.
pub const EDGES: [(usize, usize); 6] = [(0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (2, 3)];

/// Lamé's constants.
const LAMBDA: f64 = POISSON / ((1.0 + POISSON) * (1.0 - 2.0 * POISSON));
const MU: f64 = 0.5 / (1.0 + POISSON);
/// An integration point's volume coordinate toward its own corner, and toward the other three.
const NEAR: f64 = 0.585_410_196_624_968_5;
const FAR: f64 = 0.138_196_601_125_010_5;

/// The corners between which a mid-side node lies. A corner node gives `None`.
pub fn edge_of(node: usize) -> Option<(usize, usize)> {
    node.checked_sub(4).map(|edge| EDGES[edge])
}

/// The shape functions at a point given in volume coordinates.
pub fn shape(l: [f64; 4]) -> [f64; NODES] {
    from_fn(|node| match edge_of(node) {
        None => l[node] * (2.0 * l[node] - 1.0),
        Some((a, b)) => 4.0 * l[a] * l[b],
    })
}

/// The values at one integration point.
pub struct Sample {
    pub place: Point,
    pub volume: f64,
    pub shape: [f64; NODES],
    gradients: [Point; NODES],
}

/// Returns the slopes of the shape functions in three of the volume coordinates, and the Jacobian matrix.
fn slopes(points: &[Point; NODES], l: [f64; 4]) -> ([Point; NODES], Matrix3<f64>) {
    let slopes = [Point::repeat(-1.0), Point::x(), Point::y(), Point::z()];
    let local: [Point; NODES] = from_fn(|node| match edge_of(node) {
        None => slopes[node] * (4.0 * l[node] - 1.0),
        Some((a, b)) => (slopes[a] * l[b] + slopes[b] * l[a]) * 4.0,
    });
    (local, local.iter().zip(points).map(|(slope, point)| slope * point.transpose()).sum())
}

/// Whether an element is so curved that it turns inside out at a corner, or nearly does at an integration point.
pub fn is_tangled(points: &[Point; NODES]) -> bool {
    let straight = (points[1] - points[0]).cross(&(points[2] - points[0])).dot(&(points[3] - points[0]));
    let is_below = |corner: usize, [near, far]: [f64; 2], share: f64| {
        slopes(points, from_fn(|other| if other == corner { near } else { far })).1.determinant()
            <= share * straight.abs()
    };
    (0..4).any(|corner| is_below(corner, [1.0, 0.0], 0.0) || is_below(corner, [NEAR, FAR], 0.1))
}

pub fn samples(points: &[Point; NODES]) -> [Sample; 4] {
    from_fn(|corner| {
        let l = from_fn(|other| if other == corner { NEAR } else { FAR });
        let (local, jacobian) = slopes(points, l);
        let inverse = jacobian.try_inverse().unwrap_or_else(Matrix3::zeros);
        let shape = shape(l);
        Sample {
            place: points.iter().zip(shape).map(|(point, weight)| point * weight).sum(),
            volume: jacobian.determinant() / 24.0,
            gradients: local.map(|slope| inverse * slope),
            shape,
        }
    })
}

/// The force at node `a` per displacement of node `b`.
pub fn stiffness(samples: &[Sample; 4], a: usize, b: usize) -> Matrix3<f64> {
    let product: Matrix3<f64> =
        samples.iter().map(|sample| sample.gradients[a] * sample.gradients[b].transpose() * sample.volume).sum();
    product * LAMBDA + (product.transpose() + Matrix3::identity() * product.trace()) * MU
}

/// The stress at each node, extrapolated linearly from the integration points.
pub fn stresses(samples: &[Sample; 4], displacements: &[Point; NODES]) -> [Matrix3<f64>; NODES] {
    let inner = samples.each_ref().map(|sample| {
        let gradient: Matrix3<f64> =
            displacements.iter().zip(&sample.gradients).map(|(u, slope)| u * slope.transpose()).sum();
        (gradient + gradient.transpose()) * MU + Matrix3::identity() * (LAMBDA * gradient.trace())
    });
    let sum: Matrix3<f64> = inner.iter().sum();
    let corners = inner.map(|stress| (stress - sum * FAR) / (NEAR - FAR));
    from_fn(|node| edge_of(node).map_or_else(|| corners[node], |(a, b)| (corners[a] + corners[b]) / 2.0))
}
