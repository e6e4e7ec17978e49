//! Cylinders and arcs that fit a face's points. A file's own face types are not used, because many writers store a
//! cylinder as a spline or as a surface of revolution.

use nalgebra::{Matrix3, Matrix5, Vector2, Vector3, Vector5};

use crate::cad::surface::Face;
use crate::solid::mesh::Point;

/// The points of a cylinder lie within this share of its radius from it.
const ROUNDNESS: f64 = 2e-3;
/// A face that covers a smaller angle, in radians, does not determine its cylinder.
const LEAST_ANGLE: f64 = 0.3;

#[derive(Clone, Copy, Debug)]
pub struct Cylinder {
    /// The two ends of its axis.
    pub ends: [Point; 2],
    pub radius: f64,
    pub area: f64,
    /// Whether the material is outside it.
    pub is_hole: bool,
}

impl Cylinder {
    pub fn direction(&self) -> Point {
        (self.ends[1] - self.ends[0]).normalize()
    }

    pub fn fit(face: &Face) -> Option<Self> {
        let area = face.area();
        let spread: Matrix3<f64> =
            face.facets.iter().filter_map(|(_, normal)| Some(normal.try_normalize(0.0)? * normal.transpose())).sum();
        let eigen = (spread / area).try_symmetric_eigen(1e-12, 100)?;
        let (along, least) = eigen.eigenvalues.argmin();
        (least < 0.03 && eigen.eigenvalues.max() < 1.0 - LEAST_ANGLE.powi(2) / 24.0).then_some(())?;

        let mut direction: Point = eigen.eigenvectors.column(along).into();
        let middle = face.points.iter().sum::<Point>() / face.points.len() as f64;
        let [u, v] = across(direction);
        let (centre, mut radius) =
            circle(face.points.iter().map(|point| Vector2::new(u.dot(&(point - middle)), v.dot(&(point - middle)))))?;
        let mut on_axis = middle + u * centre.x + v * centre.y;
        for _ in 0..5 {
            (on_axis, direction, radius) = improved(&face.points, on_axis, direction, radius)?;
        }
        let from_axis = |point: &Point| (point - on_axis) - direction * direction.dot(&(point - on_axis));
        face.points.iter().all(|point| (from_axis(point).norm() - radius).abs() < ROUNDNESS * radius).then_some(())?;

        let positions = || face.points.iter().map(|point| direction.dot(&(point - on_axis)));
        let span = [positions().fold(f64::MAX, f64::min), positions().fold(f64::MIN, f64::max)];
        let outward: f64 = face.facets.iter().map(|(place, normal)| from_axis(place).dot(normal)).sum();
        Some(Self { ends: span.map(|position| on_axis + direction * position), radius, area, is_hole: outward < 0.0 })
    }
}

/// Returns two unit vectors that make a right-handed frame with `direction`.
pub fn across(direction: Point) -> [Point; 2] {
    let u = direction.cross(&Point::ith(direction.iamin(), 1.0)).normalize();
    [u, direction.cross(&u)]
}

/// Takes one Gauss–Newton step in the axis's position and tilt, and in the radius.
fn improved(points: &[Point], on_axis: Point, direction: Point, radius: f64) -> Option<(Point, Point, f64)> {
    let [u, v] = across(direction);
    let mut normal = Matrix5::zeros();
    let mut right = Vector5::zeros();
    for offset in points.iter().map(|point| point - on_axis) {
        let place = Vector2::new(u.dot(&offset), v.dot(&offset));
        let outward = place.try_normalize(0.0)?;
        let lever = direction.dot(&offset) / radius;
        let slopes = Vector5::new(outward.x, outward.y, lever * outward.x, lever * outward.y, 1.0);
        normal += slopes * slopes.transpose();
        right += slopes * (place.norm() - radius);
    }
    let step = normal.cholesky()?.solve(&right);
    let tilted = (direction + (u * step[2] + v * step[3]) / radius).normalize();
    Some((on_axis + u * step[0] + v * step[1], tilted, radius + step[4]))
}

/// Returns the centre and the radius of the circle through points, by Kåsa's linear least squares.
pub fn circle(points: impl Iterator<Item = Vector2<f64>> + Clone) -> Option<(Vector2<f64>, f64)> {
    let middle = points.clone().sum::<Vector2<f64>>() / points.clone().count() as f64;
    let mut normal = Matrix3::zeros();
    let mut right = Vector3::zeros();
    for offset in points.map(|point| point - middle) {
        let row = Vector3::new(2.0 * offset.x, 2.0 * offset.y, 1.0);
        normal += row * row.transpose();
        right += row * offset.norm_squared();
    }
    let solution = normal.cholesky()?.solve(&right);
    Some((middle + solution.xy(), (solution.z + solution.xy().norm_squared()).sqrt()))
}
