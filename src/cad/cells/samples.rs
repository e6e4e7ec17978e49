//! The stress on a free surface, from the strain of the surface itself, as a strain gauge would give it.
//!
//! That scatters much less than the stress in the elements below.

use std::collections::HashMap;

use nalgebra::{Matrix3, Matrix3x2, Matrix4, Vector2};

use crate::engine::{BARREL_LOADS, POISSON};
use crate::solid::elasticity::Field;
use crate::solid::element;
use crate::solid::mesh::{Mesh, Point, Triangle};

/// A triangle's points at which the stress is most accurate, and its corners, in area coordinates.
pub const INNER_POINTS: [[f64; 3]; 3] = {
    let [near, far] = [2.0 / 3.0, 1.0 / 6.0];
    [[near, far, far], [far, near, far], [far, far, near]]
};
pub const CORNERS: [[f64; 3]; 3] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

/// A stress tensor under each unit load.
pub type Tensors = [Matrix3<f64>; BARREL_LOADS];

pub struct Sample {
    pub place: Point,
    /// The normal, which may point either way.
    pub normal: Point,
    pub stresses: Tensors,
}

/// What the element below a triangle shows.
#[derive(Clone, Copy, Default)]
pub struct Below {
    /// −(dσ/dn)/σ, from the stress at the element's centre. The stress is taken to fall exponentially.
    pub gradient: f64,
    /// The traction that the element leaves on the free surface, over the stress there. It is zero in the exact solution.
    pub residual: f64,
}

pub struct Surface<'a> {
    pub mesh: &'a Mesh,
    fields: &'a [Field],
    /// The element below each triangle, by the triangle's sorted corners.
    below: HashMap<[usize; 3], usize>,
}

fn sorted(mut corners: [usize; 3]) -> [usize; 3] {
    corners.sort_unstable();
    corners
}

impl<'a> Surface<'a> {
    pub fn new(mesh: &'a Mesh, fields: &'a [Field]) -> Self {
        let faces = |(index, &[a, b, c, d, ..]): (usize, &[usize; 10])| {
            [[a, b, c], [a, b, d], [a, c, d], [b, c, d]].map(|face| (sorted(face), index))
        };
        Self { mesh, fields, below: mesh.elements.iter().enumerate().flat_map(faces).collect() }
    }

    pub fn sample(&self, triangle: &Triangle, l: [f64; 3]) -> Option<Sample> {
        let of_corner = [Vector2::new(-1.0, -1.0), Vector2::x(), Vector2::y()];
        let shape = |node: usize| match node {
            0..3 => (l[node] * (2.0 * l[node] - 1.0), of_corner[node] * (4.0 * l[node] - 1.0)),
            _ => {
                let [a, b] = [node - 3, (node - 2) % 3];
                (4.0 * l[a] * l[b], (of_corner[a] * l[b] + of_corner[b] * l[a]) * 4.0)
            }
        };
        let shapes: [(f64, Vector2<f64>); 6] = std::array::from_fn(shape);
        let slopes = |values: &[Point]| -> Matrix3x2<f64> {
            triangle.nodes.iter().zip(&shapes).map(|(&node, (_, slope))| values[node] * slope.transpose()).sum()
        };
        let tangents = slopes(&self.mesh.nodes);
        let inverse = tangents.tr_mul(&tangents).try_inverse()? * tangents.transpose();
        let in_plane = tangents * inverse;
        let stress = |load: usize| {
            let gradient = in_plane * slopes(&self.fields[load]) * inverse;
            let strain = (gradient + gradient.transpose()) / 2.0;
            (strain + in_plane * (strain.trace() * POISSON / (1.0 - POISSON))) / (1.0 + POISSON)
        };
        Some(Sample {
            place: triangle.nodes.iter().zip(&shapes).map(|(&node, (weight, _))| self.mesh.nodes[node] * *weight).sum(),
            normal: tangents.column(0).cross(&tangents.column(1)).normalize(),
            stresses: std::array::from_fn(stress),
        })
    }

    /// Compares a triangle's stress with that in its element. The loads count by their typical `sizes`.
    pub fn below(&self, triangle: &Triangle, sizes: &[f64]) -> Option<Below> {
        let [a, b, c, ..] = triangle.nodes;
        let nodes = &self.mesh.elements[*self.below.get(&sorted([a, b, c]))?];
        let on_surface = self.sample(triangle, [1.0 / 3.0; 3])?;
        let samples = element::samples(&self.mesh.points(nodes));
        let centre = samples.iter().map(|sample| sample.place).sum::<Point>() / 4.0;
        let corners = Matrix4::from_columns(&[0, 1, 2, 3].map(|own| (samples[own].place - centre).push(1.0)));
        let to_surface = corners.lu().solve(&(on_surface.place - centre).push(1.0))?;
        let [mut product, mut square, mut traction] = [0.0; 3];
        for ((field, outer), size) in self.fields.iter().zip(&on_surface.stresses).zip(sizes) {
            let inner = &element::stresses(&samples, &nodes.map(|node| field[node]))[..4];
            let extrapolated: Matrix3<f64> = inner.iter().zip(&to_surface).map(|(own, weight)| own * *weight).sum();
            product += size * size * inner.iter().sum::<Matrix3<f64>>().dot(outer) / 4.0;
            square += size * size * outer.norm_squared();
            traction += size * size * (extrapolated * on_surface.normal).norm_squared();
        }
        let depth = (centre - on_surface.place).dot(&on_surface.normal).abs();
        let below = Below { gradient: -(product / square).ln() / depth, residual: (traction / square).sqrt() };
        (below.gradient + below.residual).is_finite().then_some(below)
    }
}
