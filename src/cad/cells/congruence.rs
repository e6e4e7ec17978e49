//! Finds the cells that are turned or mirrored copies of another, so that each shape is solved once.

use std::collections::HashMap;

use nalgebra::{Matrix3, Rotation3};
use serde::{Deserialize, Serialize};

use super::Cell;
use crate::cad::geometry::{Geometry, Round, at};
use crate::solid::mesh::Point;

/// Fitted features agree to this share of the diameter, and the two surfaces' triangles to this one.
const FEATURE_TOLERANCE: f64 = 5e-4;
const SURFACE_TOLERANCE: f64 = 0.012;

/// How the results of a solved cell apply to a barrel.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Placement {
    pub barrel: usize,
    /// The barrel whose cell is solved.
    pub solved: usize,
    /// The turn or reflection from that cell to this one, about the centres of their barrels.
    pub turn: Matrix3<f64>,
}

impl Placement {
    pub fn place(&self, geometry: &Geometry, solved: Point) -> Point {
        let [from, to] = [self.solved, self.barrel].map(|barrel| Point::x() * geometry.barrels[barrel].centre);
        self.turn * (solved - from) + to
    }

    /// Whether front and rear change places.
    pub fn is_reversed(&self) -> bool {
        self.turn[(0, 0)] < 0.0
    }

    fn inverse(&self) -> Self {
        Self { barrel: self.solved, solved: self.barrel, turn: self.turn.transpose() }
    }
}

/// Returns a placement for each barrel that has a running surface.
pub fn placements(geometry: &Geometry) -> Vec<Placement> {
    let skin = Skin::new(geometry);
    let mut all: Vec<Placement> = Vec::new();
    for barrel in (0..geometry.barrels.len()).filter(|&barrel| !geometry.barrels[barrel].parts.is_empty()) {
        let solved = all.iter().filter(|known| known.solved == known.barrel && known.barrel % 2 == barrel % 2);
        let mut candidates = solved.flat_map(|known| candidates(geometry, known.barrel, barrel));
        let fits = |own: &Placement| {
            [*own, own.inverse()].iter().all(|way| features_agree(geometry, way) && skin.agrees(geometry, way))
        };
        let found = candidates.find(fits);
        drop(candidates);
        all.push(found.unwrap_or(Placement { barrel, solved: barrel, turn: Matrix3::identity() }));
    }
    all
}

/// Returns the four turns and reflections that put a pin of one cell on a pin of the other.
fn candidates(geometry: &Geometry, solved: usize, barrel: usize) -> [Placement; 4] {
    let toward_pin = |barrel: usize, side: usize| {
        let last = geometry.throws.len() - 1;
        let (throw, end) = match (barrel % 2, side) {
            (1, _) => (barrel / 2, side),
            (_, 0) if barrel > 0 => (barrel / 2 - 1, 1),
            _ if barrel / 2 > last => (last, 1),
            _ => (barrel / 2, 0),
        };
        Rotation3::from_axis_angle(&Point::x_axis(), geometry.pin_angles(throw)[end])
    };
    [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]].map(|[x, y]| {
        let mirror = Matrix3::from_diagonal(&Point::new(x, y, 1.0));
        Placement {
            barrel,
            solved,
            turn: toward_pin(barrel, usize::from(x < 0.0)) * mirror * toward_pin(solved, 0).inverse(),
        }
    })
}

/// Whether each fillet and outlet of the solved barrel, and each running surface of its cell, has its like in the other.
fn features_agree(geometry: &Geometry, placement: &Placement) -> bool {
    let features = |barrel: usize| -> Vec<(Point, [f64; 2])> {
        let span = Cell::new(geometry, barrel).span;
        let rounds = geometry.rounds().filter(|round| (span[0]..span[1]).contains(&round.middle()));
        let mut features: Vec<_> =
            rounds.map(|round| (at(round.middle(), round.axis), [round.radius, round.bore])).collect();
        for Round { axis, fillets, outlets, .. } in &geometry.barrels[barrel].parts {
            features.extend(fillets.iter().map(|arc| (at(arc.x, *axis), [arc.ring, arc.radius])));
            features.extend(outlets.iter().map(|own| (own.place + own.inward * own.radius, [own.radius, 0.0])));
        }
        features
    };
    let tolerance = FEATURE_TOLERANCE * geometry.diameter();
    let theirs = features(placement.barrel);
    features(placement.solved).into_iter().all(|(place, sizes)| {
        let is_like = |(other, their_sizes): &(Point, [f64; 2])| {
            let sizes_agree = sizes.iter().zip(their_sizes).all(|(a, b)| (a - b).abs() < tolerance);
            sizes_agree && (placement.place(geometry, place) - other).norm() < tolerance
        };
        theirs.iter().any(is_like)
    })
}

/// The shaft's triangles, sorted into cubes.
struct Skin {
    points: Vec<Point>,
    cubes: HashMap<[i32; 3], Vec<[Point; 3]>>,
    cube_size: f64,
    tolerance: f64,
}

impl Skin {
    fn new(geometry: &Geometry) -> Self {
        let diameter = geometry.diameter();
        let points = geometry.picture.points();
        let mut skin =
            Self { points, cubes: HashMap::new(), cube_size: 0.15 * diameter, tolerance: SURFACE_TOLERANCE * diameter };
        for corners in geometry.picture.triangles().into_iter().map(|own| own.map(|corner| skin.points[corner])) {
            let margin = Point::repeat(2.0 * skin.tolerance);
            let low = skin.cube(corners[0].inf(&corners[1]).inf(&corners[2]) - margin);
            let high = skin.cube(corners[0].sup(&corners[1]).sup(&corners[2]) + margin);
            for cube in (low[0]..=high[0])
                .flat_map(|x| (low[1]..=high[1]).flat_map(move |y| (low[2]..=high[2]).map(move |z| [x, y, z])))
            {
                skin.cubes.entry(cube).or_default().push(corners);
            }
        }
        skin
    }

    fn cube(&self, point: Point) -> [i32; 3] {
        point.map(|coordinate| (coordinate / self.cube_size).floor() as i32).into()
    }

    /// Whether the surface of the solved barrel and its two webs lies on the other's.
    fn agrees(&self, geometry: &Geometry, placement: &Placement) -> bool {
        let Cell { judged: [from, to], .. } = Cell::new(geometry, placement.solved);
        let faces = geometry.barrels[placement.solved].faces;
        let with_webs = 2.0 * from - faces[0] + self.tolerance..2.0 * to - faces[1] - self.tolerance;
        self.points.iter().filter(|point| with_webs.contains(&point.x)).all(|&point| {
            let placed = placement.place(geometry, point);
            self.cubes
                .get(&self.cube(placed))
                .is_some_and(|near| near.iter().any(|corners| distance(placed, corners) < self.tolerance))
        })
    }
}

fn distance(point: Point, corners: &[Point; 3]) -> f64 {
    let normal = (corners[1] - corners[0]).cross(&(corners[2] - corners[0]));
    let edges = [0, 1, 2].map(|edge| (point - corners[edge], corners[(edge + 1) % 3] - corners[edge]));
    if edges.iter().all(|(offset, along)| along.cross(offset).dot(&normal) > 0.0) {
        return edges[0].0.dot(&normal).abs() / normal.norm();
    }
    let to_edge = |(offset, along): (Point, Point)| {
        (offset - along * (offset.dot(&along) / along.norm_squared()).clamp(0.0, 1.0)).norm()
    };
    edges.into_iter().map(to_edge).fold(f64::MAX, f64::min)
}
