//! Condenses a throw's stiffness and mass to the motions of its journal faces and a few internal shapes.
//!
//! The shapes are its deflections under the rod force and under the inertia of each face motion. They
//! span the lowest modes of the clamped throw, and need no eigenproblem (Wilson and others, 1982).

use nalgebra::{Matrix3, Matrix3x6, Matrix6, Vector3, Vector6};
use rayon::prelude::*;
use serde::Serialize;

use super::cache::Stored;
use super::elasticity::{Field, add, dot};
use super::element::{self, NODES, Sample};
use super::failure::Failure;

use super::load_cases::{Quarter, Symmetry};
use super::mesh::{Mesh, Point};
use super::shape::Shape;
use crate::engine::{Condensed, HalfThrow};

/// A throw's shape, as the key of the condensed stiffness and mass that earlier releases stored.
#[derive(Serialize)]
pub struct Massive(pub Shape);

impl Stored for Massive {
    const KIND: &str = "mass";
    type Results = Condensed;
}

pub fn condense(shape: &Shape, quarter: &Quarter) -> Result<Condensed, Failure> {
    let body = Body::new(&quarter.mesh);
    let bases = Symmetry::ALL.par_iter().map(|&symmetry| basis(shape, quarter, &body, symmetry));
    let bases: Vec<Basis> = bases.collect::<Result<_, _>>()?;
    let halves: Vec<HalfThrow> = bases.par_iter().map(|basis| basis.project(shape, &body)).collect();
    Ok(Condensed { span: shape.span, symmetries: std::array::from_fn(|index| halves[index].clone()) })
}

/// The matrix from a rigid motion about the origin to the displacement at `point`.
pub fn rigid(point: Point) -> Matrix3x6<f64> {
    let mut matrix = Matrix3x6::identity();
    matrix.fixed_columns_mut::<3>(3).copy_from(&-point.cross_matrix());
    matrix
}

/// The displacement fields of the generalised coordinates of one symmetry.
struct Basis {
    face: [usize; 3],
    fields: Vec<Field>,
    /// The nodal forces that produce each field.
    forces: Vec<Field>,
}

fn basis(shape: &Shape, quarter: &Quarter, body: &Body, symmetry: Symmetry) -> Result<Basis, Failure> {
    let face = HalfThrow::FACE[symmetry as usize];
    let centre = Point::x() * -shape.span;
    let face_motion = |part: usize| -> Field {
        let moved = |&point: &Point| rigid(point - centre).column(part) * f64::from(quarter.is_on_end(point));
        quarter.mesh.nodes.iter().map(moved).collect()
    };
    let stiffness = &quarter.stiffness;
    let fields = stiffness.factorised(&quarter.clamped(symmetry), |solve| {
        let mut fields = face.map(face_motion).to_vec();
        let reliefs = solve(&fields.iter().map(|field| stiffness.forces(field)).collect::<Vec<_>>());
        fields.iter_mut().zip(reliefs).for_each(|(field, relief)| add(field, -1.0, &relief));

        let push = if face.contains(&1) { Point::y() } else { Point::z() };
        let rod = body.nodal_forces(|sample, _| push * shape.seat_weight(sample.place));
        let inertia = |field| body.nodal_forces(|sample, nodes| displacement(sample, nodes, field));
        let loads: Vec<Field> = fields.iter().map(inertia).chain([rod]).collect();
        for (mut field, load) in solve(&loads).into_iter().zip(&loads) {
            let size = (dot(&field, load) / shape.span).sqrt();
            field.iter_mut().for_each(|displacement| *displacement /= size);
            fields.push(field);
        }
        fields
    })?;
    Ok(Basis { face, forces: fields.iter().map(|field| stiffness.forces(field)).collect(), fields })
}

impl Basis {
    /// Projects stiffness and mass onto the basis. The factor 2 turns the quarter model into half a throw.
    fn project(&self, shape: &Shape, body: &Body) -> HalfThrow {
        let sampled: Vec<Vec<Point>> = self.fields.iter().map(|field| body.sampled(field)).collect();
        let weighted = |field: &Vec<Point>| body.samples().zip(field).map(|(sample, u)| u * sample.volume).collect();
        let products = |left: &[Field], right: &[Field]| {
            left.iter().map(|a| right.iter().map(|b| 2.0 * dot(a, b)).collect()).collect()
        };
        let is_foot = |point: Point| {
            let is_in_web = point.x < -shape.pin_length / 2.0 && point.z < shape.crank_radius / 2.0;
            f64::from(is_in_web || point.x < -shape.pin_length / 2.0 - shape.web_thickness)
        };
        let seat = Region::new(body, &sampled, self.face, &|point| shape.seat_weight(point));
        let foot = Region::new(body, &sampled, self.face, &is_foot);
        HalfThrow {
            stiffness: products(&self.fields, &self.forces),
            mass: products(&sampled, &sampled.iter().map(weighted).collect::<Vec<_>>()),
            seat: seat.mean_motions(),
            foot: foot.mean_motions(),
            foot_momentum: foot.momenta(),
            momentum: Region::new(body, &sampled, self.face, &|_| 1.0).momenta(),
        }
    }
}

/// The mesh's integration points.
struct Body<'a> {
    mesh: &'a Mesh,
    elements: Vec<[Sample; 4]>,
}

fn displacement(sample: &Sample, nodes: &[usize; NODES], field: &Field) -> Point {
    nodes.iter().zip(sample.shape).map(|(&node, weight)| field[node] * weight).sum()
}

impl<'a> Body<'a> {
    fn new(mesh: &'a Mesh) -> Self {
        Self { mesh, elements: mesh.elements.iter().map(|nodes| element::samples(&mesh.points(nodes))).collect() }
    }

    fn samples(&self) -> impl Iterator<Item = &Sample> {
        self.elements.iter().flatten()
    }

    fn with_nodes(&self) -> impl Iterator<Item = (&Sample, &[usize; NODES])> {
        self.samples().zip(self.mesh.elements.iter().flat_map(|nodes| [nodes; 4]))
    }

    fn sampled(&self, field: &Field) -> Vec<Point> {
        self.with_nodes().map(|(sample, nodes)| displacement(sample, nodes, field)).collect()
    }

    /// The consistent nodal forces of a force per unit volume.
    fn nodal_forces(&self, density: impl Fn(&Sample, &[usize; NODES]) -> Point) -> Field {
        let mut forces = vec![Point::zeros(); self.mesh.nodes.len()];
        for (sample, nodes) in self.with_nodes() {
            let force = density(sample, nodes) * sample.volume;
            nodes.iter().zip(sample.shape).for_each(|(&node, weight)| forces[node] += force * weight);
        }
        forces
    }
}

/// A region of the half throw, in the three rigid motions that its symmetry allows.
struct Region {
    parts: [usize; 3],
    mass: Matrix3<f64>,
    /// The region's momentum in each field.
    momenta: Vec<Vector3<f64>>,
}

impl Region {
    fn new(body: &Body, sampled: &[Vec<Point>], parts: [usize; 3], weight: &dyn Fn(Point) -> f64) -> Self {
        let mut mass = Matrix6::zeros();
        let mut momenta = vec![Vector6::zeros(); sampled.len()];
        for (index, sample) in body.samples().enumerate().filter(|(_, sample)| weight(sample.place) > 0.0) {
            let motion = rigid(sample.place);
            let weighted = motion.transpose() * (2.0 * sample.volume * weight(sample.place));
            mass += weighted * motion;
            momenta.iter_mut().zip(sampled).for_each(|(momentum, field)| *momentum += weighted * field[index]);
        }
        Self {
            parts,
            mass: Matrix3::from_fn(|row, column| mass[(parts[row], parts[column])]),
            momenta: momenta.iter().map(|momentum| parts.map(|part| momentum[part]).into()).collect(),
        }
    }

    fn expand(&self, allowed: Vector3<f64>) -> [f64; 6] {
        let mut full = [0.0; 6];
        self.parts.iter().zip(&allowed).for_each(|(&part, &value)| full[part] = value);
        full
    }

    fn momenta(&self) -> Vec<[f64; 6]> {
        self.momenta.iter().map(|&momentum| self.expand(momentum)).collect()
    }

    /// The rigid motions that have the same momenta.
    fn mean_motions(&self) -> Vec<[f64; 6]> {
        let inverse = self.mass.try_inverse().unwrap_or(Matrix3::repeat(f64::NAN));
        self.momenta.iter().map(|momentum| self.expand(inverse * momentum)).collect()
    }
}
