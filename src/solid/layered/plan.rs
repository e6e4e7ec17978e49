//! The quarter throw as it is seen along the shaft, divided into triangles that no edge of its surface crosses.

use std::f64::consts::FRAC_PI_2;

use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

use super::profile::{Across, Circle, Profile};
use crate::solid::failure::Failure;
use crate::solid::shape::Shape;

/// The size of a triangle away from the fillets, over the smaller of the two diameters.
const SIZE: f64 = 0.25;
/// The number of chords in a rounded corner of the web.
const CORNER_CHORDS: u32 = 3;
/// The triangulation works on a grid of this share of the pin's diameter, so that points that coincide become one.
const GRID: f64 = 1e-5;

pub struct Plan {
    pub vertices: Vec<Across>,
    /// The vertices of each triangle, in rising order.
    pub triangles: Vec<[usize; 3]>,
}

impl Plan {
    pub fn new(shape: &Shape, profiles: &[Profile; 2]) -> Result<Self, Failure> {
        let size = SIZE * shape.pin.diameter.min(shape.journal.diameter);
        let grid = GRID * shape.pin.diameter;
        let tolerance = 20.0 * grid;
        let outline = outline(shape);
        let bores = [(shape.crank_radius, shape.pin.bore), (0.0, shape.journal.bore)];
        let bores = bores.map(|(axis, diameter)| Circle { axis, radius: diameter / 2.0 });
        let circles = profiles.iter().flat_map(|profile| profile.edges().chain([profile.inner_circle()]));
        let mut distinct: Vec<Circle> = Vec::new();
        for circle in circles.chain(bores).filter(|circle| circle.radius > 0.0) {
            let differs =
                |known: &Circle| (known.radius - circle.radius).abs() + (known.axis - circle.axis).abs() > tolerance;
            distinct.extend(distinct.iter().all(differs).then_some(circle));
        }
        let mut lines: Vec<Vec<Across>> = distinct.iter().map(|circle| circle.corners()).collect();
        lines.push(divided(&outline, 1.5 * size));

        let mut plan = triangulate(&lines, &inner_points(shape, &lines, size), grid)
            .filter(|plan| distinct.iter().all(|&circle| plan.follows(circle, 2.0 * tolerance)))
            .ok_or_else(|| {
                (
                    "two of its edges nearly coincide, and cannot be meshed".to_owned(),
                    "change a diameter by 0.1 %".to_owned(),
                )
            })?;
        plan.triangles.retain(|triangle| {
            let [a, b, c] = triangle.map(|vertex| plan.vertices[vertex]);
            let middle = (a + b + c) / 3.0;
            let is_in_outline = outline.windows(2).all(|side| (side[1] - side[0]).perp(&(middle - side[0])) >= 0.0);
            let is_in_bore = bores.iter().any(|bore| Circle::through(middle, bore.axis).radius < bore.radius);
            is_in_outline && !is_in_bore && (b - a).perp(&(c - a)).abs() > 1e-2 * grid * grid
        });
        Ok(plan)
    }

    /// Whether no triangle lies on both sides of a circle.
    fn follows(&self, circle: Circle, tolerance: f64) -> bool {
        let outside: Vec<f64> =
            self.vertices.iter().map(|&vertex| Circle::through(vertex, circle.axis).radius - circle.radius).collect();
        let has_corner =
            |triangle: &[usize; 3], sign: f64| triangle.iter().any(|&vertex| sign * outside[vertex] > tolerance);
        !self.triangles.iter().any(|triangle| has_corner(triangle, 1.0) && has_corner(triangle, -1.0))
    }
}

/// Returns the corners of the web's outline with y ≥ 0, anticlockwise from the bottom to the top.
fn outline(shape: &Shape) -> Vec<Across> {
    let [bottom, top] = shape.web_ends();
    let side = shape.web_width / 2.0;
    let radius = shape.web_corner_radius.min(side).min((top - bottom) / 2.0);
    let corner = |z: f64, first_angle: f64| {
        (0..=CORNER_CHORDS).map(move |chord| {
            let (sin, cos) = (first_angle + FRAC_PI_2 * f64::from(chord) / f64::from(CORNER_CHORDS)).sin_cos();
            Across::new(side - radius + radius * cos, z + radius * sin)
        })
    };
    let mut points = vec![Across::new(0.0, bottom)];
    points.extend(corner(bottom + radius, -FRAC_PI_2).chain(corner(top - radius, 0.0)));
    points.push(Across::new(0.0, top));
    points.dedup_by(|a, b| (*a - *b).norm() < 100.0 * GRID * side);
    points
}

/// Divides each side of a line into pieces that are at most `size` long.
fn divided(line: &[Across], size: f64) -> Vec<Across> {
    let pieces = line.windows(2).flat_map(|side| {
        let count = ((side[1] - side[0]).norm() / size).ceil().min(20.0);
        (0..count as u32).map(move |piece| side[0].lerp(&side[1], f64::from(piece) / count))
    });
    pieces.chain(line.last().copied()).collect()
}

/// Returns the points of a square grid over the web that are not near a line.
fn inner_points(shape: &Shape, lines: &[Vec<Across>], size: f64) -> Vec<Across> {
    let [bottom, top] = shape.web_ends();
    let steps = |length: f64| {
        let count = (length / size).round().clamp(1.0, 20.0);
        (0..count as u32).map(move |step| length * f64::from(step) / count)
    };
    let is_clear = |point: &Across| {
        lines.iter().flat_map(|line| line.windows(2)).all(|side| {
            let along = side[1] - side[0];
            let share = ((point - side[0]).dot(&along) / along.norm_squared()).clamp(0.0, 1.0);
            (side[0] + along * share - point).norm() > 0.4 * size
        })
    };
    let grid = steps(shape.web_width / 2.0).flat_map(|y| steps(top - bottom).map(move |z| Across::new(y, bottom + z)));
    grid.filter(is_clear).collect()
}

/// Returns the Delaunay triangulation that has these lines as edges. Lines that cross are split there.
fn triangulate(lines: &[Vec<Across>], points: &[Across], grid: f64) -> Option<Plan> {
    let mut mesh = ConstrainedDelaunayTriangulation::<Point2<f64>>::new();
    let mut insert = |point: &Across| mesh.insert(Point2::new((point.x / grid).round(), (point.y / grid).round())).ok();
    let lines: Vec<Vec<_>> = lines.iter().map(|line| line.iter().map(&mut insert).collect()).collect::<Option<_>>()?;
    points.iter().try_for_each(|point| insert(point).map(drop))?;
    for side in lines.iter().flat_map(|line| line.windows(2)).filter(|side| side[0] != side[1]) {
        mesh.add_constraint_and_split(side[0], side[1], |point| point);
    }
    let sorted = |mut triangle: [usize; 3]| {
        triangle.sort_unstable();
        triangle
    };
    Some(Plan {
        vertices: mesh.vertices().map(|vertex| Across::new(vertex.position().x, vertex.position().y) * grid).collect(),
        triangles: mesh.inner_faces().map(|face| sorted(face.vertices().map(|vertex| vertex.fix().index()))).collect(),
    })
}
