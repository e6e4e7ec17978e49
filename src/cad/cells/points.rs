//! The points of a cell at which the stress is kept: a grid on each fillet, and the nodes of the other faces.

use std::collections::BTreeMap;
use std::f64::consts::{PI, TAU};

use nalgebra::{DMatrix, Matrix3, SMatrix, SVector, Vector2};
use serde::{Deserialize, Serialize};

use super::samples::{Below, CORNERS, INNER_POINTS, Surface, Tensors};
use super::{Cell, CellPoint, UnitStresses, von_mises_metric};
use crate::cad::geometry::{Across, Fillet, Geometry, Round, angle_of, at};
use crate::cad::recognise::FILLET_TOLERANCE;
use crate::engine::{BARREL_LOADS, wrap};
use crate::solid::mesh::{Point, Triangle};

/// The number of a fillet's points round the shaft, and their spacing along its arc in radians.
pub const AROUND: usize = 72;
const ALONG_ARC: f64 = 0.2;
/// The widths of the smoothing round the shaft and along the arc, in radians.
const SMOOTHING: [f64; 2] = [0.13, 0.28];
/// The distance from the centre of a fillet's arc, over its radius, within which a face belongs to the fillet.
const BESIDE: f64 = 1.5;

/// The kind of surface that a point lies on. `part` counts the running surfaces of its barrel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Spot {
    Fillet { part: usize, side: usize },
    Outlet { part: usize, outlet: usize },
    Drilling,
    Elsewhere,
}

/// Returns the points and the mesh error. `typical` has a column for each typical load.
pub fn smoothed(surface: &Surface, geometry: &Geometry, cell: &Cell, typical: &DMatrix<f64>) -> (Vec<CellPoint>, f64) {
    let sizes: Vec<f64> = typical.row_iter().map(|row| row.norm()).collect();
    let mut faces: BTreeMap<usize, Vec<&Triangle>> = BTreeMap::new();
    surface.mesh.triangles.iter().for_each(|triangle| faces.entry(triangle.face).or_default().push(triangle));

    let mut points = Vec::new();
    let mut mesh_error = 0.0_f64;
    for (part, round) in geometry.barrels[cell.barrel].parts.iter().enumerate() {
        for arc in &round.fillets {
            let is_on_arc = |&node: &usize| {
                ((round.meridian(surface.mesh.nodes[node]) - arc.centre()).norm() / arc.radius - 1.0).abs()
                    < 1.5 * FILLET_TOLERANCE
            };
            let own =
                faces.extract_if(.., |_, face| face.iter().all(|triangle| triangle.nodes[..3].iter().all(is_on_arc)));
            let triangles: Vec<&Triangle> = own.flat_map(|(_, face)| face).collect();
            let (grid, error) =
                Ring::new(surface, &triangles, round, arc, &sizes).grid(Spot::Fillet { part, side: arc.side });
            points.extend(grid);
            mesh_error = mesh_error.max(error);
        }
    }
    // Next to a fillet, the stress is only the fillet's own on its way down.
    let is_beside_fillet = |point: &CellPoint| {
        let is_near = |round: &Round| {
            round.fillets.iter().any(|arc| (round.meridian(point.place) - arc.centre()).norm() < BESIDE * arc.radius)
        };
        point.spot == Spot::Elsewhere && geometry.barrels[cell.barrel].parts.iter().any(is_near)
    };
    for face in faces.values() {
        // A small face there is a detail of its own, such as a pit.
        let corner = |triangle: &Triangle| surface.mesh.nodes[triangle.nodes[0]];
        let is_small = face.iter().all(|own| (corner(own) - corner(face[0])).norm() < geometry.diameter() / 4.0);
        let own = at_nodes(surface, face, geometry, cell, &sizes).into_iter();
        points.extend(own.filter(|point| is_small || !is_beside_fillet(point)));
    }
    share_gradients(&mut points);
    (points, mesh_error)
}

/// A node on an edge is a point of both faces. Its gradient is the steeper one, which at an outlet is that of the drilling's wall.
fn share_gradients(points: &mut [CellPoint]) {
    let key = |point: &CellPoint| <[f64; 3]>::from(point.place).map(f64::to_bits);
    let mut steepest = BTreeMap::new();
    for point in &*points {
        let gradient = steepest.entry(key(point)).or_insert(0.0);
        *gradient = point.gradient.max(*gradient);
    }
    points.iter_mut().for_each(|point| point.gradient = steepest[&key(point)]);
}

/// Returns σ₁, σ₂ and τ in two directions of the surface.
fn in_plane(tensors: &Tensors, [first, second]: [Point; 2]) -> UnitStresses {
    UnitStresses::from_fn(|component, load| {
        let [a, b] = [[first, first], [second, second], [first, -second]][component];
        a.dot(&(tensors[load] * b))
    })
}

/// Returns the root mean square of the von Mises stress over loads of these sizes.
fn intensity(stresses: &UnitStresses, sizes: &[f64]) -> f64 {
    (von_mises_metric() * stresses * SMatrix::from_diagonal(&SVector::<f64, BARREL_LOADS>::from_column_slice(sizes)))
        .norm()
}

/// The samples of one arc of a fillet. σ₁ runs along the arc, and σ₂ round the shaft.
struct Ring<'a> {
    round: &'a Round,
    arc: &'a Fillet,
    sizes: &'a [f64],
    /// The angles round the shaft and along the arc, what lies below, and the stresses.
    samples: Vec<(Vector2<f64>, Below, UnitStresses)>,
}

impl<'a> Ring<'a> {
    fn new(surface: &Surface, triangles: &[&Triangle], round: &'a Round, arc: &'a Fillet, sizes: &'a [f64]) -> Self {
        let mut ring = Self { round, arc, sizes, samples: Vec::new() };
        for triangle in triangles {
            let below = surface.below(triangle, sizes).unwrap_or_default();
            for sample in INNER_POINTS.into_iter().filter_map(|point| surface.sample(triangle, point)) {
                let from_centre = round.meridian(sample.place) - arc.centre();
                let angles =
                    Vector2::new(angle_of(sample.place.yz() - round.axis), from_centre.x.atan2(-from_centre.y));
                ring.samples.push((angles, below, in_plane(&sample.stresses, ring.frame(angles).1)));
            }
        }
        ring
    }

    /// Returns the point at two angles, and its directions along the arc and round the shaft.
    fn frame(&self, angles: Vector2<f64>) -> (Point, [Point; 2]) {
        let outward = Across::new(-angles.x.sin(), angles.x.cos());
        let (sin, cos) = angles.y.sin_cos();
        let place =
            at(self.arc.x + self.arc.radius * sin, self.round.axis + outward * (self.arc.ring - self.arc.radius * cos));
        (place, [at(cos, outward * sin), at(0.0, Across::new(-outward.y, outward.x))])
    }

    /// Returns the grid's points, and the residual at the most stressed one.
    fn grid(&self, spot: Spot) -> (Vec<CellPoint>, f64) {
        let along = || self.samples.iter().map(|(angles, ..)| angles.y);
        let [first, last] = [along().fold(PI, f64::min), along().fold(-PI, f64::max)];
        let rows = ((last - first) / ALONG_ARC).round().max(1.0) as usize;
        let angles = |index: usize| {
            Vector2::new(
                TAU * (index / rows) as f64 / AROUND as f64,
                first + (last - first) * ((index % rows) as f64 + 0.5) / rows as f64,
            )
        };
        let fitted: Vec<(CellPoint, f64)> =
            (0..AROUND * rows).filter_map(|index| self.fit(angles(index), spot)).collect();
        let height = |(point, _): &&(CellPoint, f64)| intensity(&point.stresses, self.sizes);
        // A fillet that the mesh misses has not converged at all.
        let error = fitted.iter().max_by(|a, b| height(a).total_cmp(&height(b))).map_or(1.0, |peak| peak.1);
        (fitted.into_iter().map(|(point, _)| point).collect(), error)
    }

    /// Fits a quadratic in both angles to the samples near a point, and returns the point with the samples' mean residual.
    fn fit(&self, angles: Vector2<f64>, spot: Spot) -> Option<(CellPoint, f64)> {
        let near = self.samples.iter().filter_map(|(own, below, stresses)| {
            let [u, v] = [wrap(own.x - angles.x) / SMOOTHING[0], (own.y - angles.y) / SMOOTHING[1]];
            let terms = SVector::<f64, 6>::from([1.0, u, v, u * u, u * v, v * v]);
            (u * u + v * v < 9.0).then(|| ((-(u * u + v * v) / 2.0).exp(), terms, *below, stresses))
        });
        let near: Vec<_> = near.collect();
        // The web's outline may cut the fillet away here.
        near.iter().any(|(weight, ..)| *weight > 0.6).then_some(())?;
        let total: f64 = near.iter().map(|(weight, ..)| weight).sum();
        let normal: SMatrix<f64, 6, 6> =
            near.iter().map(|(weight, terms, ..)| terms * terms.transpose() * *weight).sum();
        // A little damping keeps the fit steady where the samples lie on one side.
        let damping = SMatrix::from_diagonal(&SVector::from([0.0, 1.0, 1.0, 1.0, 1.0, 1.0])) * (2e-3 * total);
        let inverse = (normal + damping).try_inverse()?;
        let stresses = near.iter().map(|(weight, terms, _, own)| *own * (weight * inverse.column(0).dot(terms))).sum();
        let mean = |figure: fn(&Below) -> f64| {
            near.iter().map(|(weight, _, below, _)| weight * figure(below)).sum::<f64>() / total
        };
        let gradient = mean(|below| below.gradient).max(0.0);
        Some((CellPoint { spot, place: self.frame(angles).0, gradient, stresses }, mean(|below| below.residual)))
    }
}

/// Returns the corner nodes of a face that are judged, each with the mean stress of its triangles.
fn at_nodes(surface: &Surface, face: &[&Triangle], geometry: &Geometry, cell: &Cell, sizes: &[f64]) -> Vec<CellPoint> {
    let mut around: BTreeMap<usize, Vec<_>> = BTreeMap::new();
    for triangle in face {
        for (&node, corner) in triangle.nodes.iter().zip(CORNERS) {
            if (cell.judged[0]..=cell.judged[1]).contains(&surface.mesh.nodes[node].x) {
                let gradient = surface.below(triangle, sizes).unwrap_or_default().gradient;
                around
                    .entry(node)
                    .or_default()
                    .extend(surface.sample(triangle, corner).map(|sample| (sample, gradient)));
            }
        }
    }
    let point = |samples: &Vec<(super::samples::Sample, f64)>| {
        let (first, _) = samples.first()?;
        let count = samples.len() as f64;
        let mean = |load: usize| samples.iter().map(|(sample, _)| sample.stresses[load]).sum::<Matrix3<f64>>() / count;
        Some(CellPoint {
            spot: spot_at(first.place, geometry, cell),
            place: first.place,
            gradient: (samples.iter().map(|(_, gradient)| gradient).sum::<f64>() / count).max(0.0),
            stresses: in_principal_frame(&std::array::from_fn(mean), first.normal, sizes),
        })
    };
    around.values().filter_map(point).collect()
}

/// Returns the stresses in the directions that leave the least in σ₂, to the nearest 5°.
fn in_principal_frame(tensors: &Tensors, normal: Point, sizes: &[f64]) -> UnitStresses {
    let u = normal.cross(&Point::ith(normal.iamin(), 1.0)).normalize();
    let turned = |step: u32| {
        let (sin, cos) = (PI * f64::from(step) / 36.0).sin_cos();
        let first = u * cos + normal.cross(&u) * sin;
        in_plane(tensors, [first, normal.cross(&first)])
    };
    let left = |stresses: &UnitStresses| {
        stresses.row(1).iter().zip(sizes).map(|(own, size)| (own * size).powi(2)).sum::<f64>()
    };
    (0..36).map(turned).min_by(|a, b| left(a).total_cmp(&left(b))).unwrap_or_default()
}

fn spot_at(place: Point, geometry: &Geometry, cell: &Cell) -> Spot {
    let parts = geometry.barrels[cell.barrel].parts.iter().enumerate();
    let mut outlets =
        parts.flat_map(|(part, round)| round.outlets.iter().enumerate().map(move |(outlet, own)| (part, outlet, own)));
    if let Some((part, outlet, _)) = outlets.find(|(.., own)| (place - own.place).norm() < 3.0 * own.radius) {
        return Spot::Outlet { part, outlet };
    }
    let is_in_drilling = geometry
        .drillings
        .iter()
        .any(|own| (place - own.ends[0]).cross(&(own.ends[1] - own.ends[0]).normalize()).norm() < 1.05 * own.radius);
    if is_in_drilling { Spot::Drilling } else { Spot::Elsewhere }
}
