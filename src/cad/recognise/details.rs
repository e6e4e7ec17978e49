//! The fillets, oil outlets, bores and web faces of a running surface. All is in the shaft's frame.

use std::f64::consts::TAU;

use nalgebra::Vector2;

use super::axis::PARALLEL;
use super::fit::{self, Cylinder};
use crate::cad::geometry::{Across, Drilling, Fillet, Outlet, Round, at};
use crate::cad::surface::{Face, Surface};
use crate::solid::mesh::Point;

/// The points of a fillet lie within this share of its radius from an arc. That admits an ellipse too.
pub const FILLET_TOLERANCE: f64 = 0.07;

/// Returns the faces that are revolved about a running surface's axis, lie at its ends, and are concave arcs.
pub fn fillets(round: &Round, faces: &[Face]) -> Vec<Fillet> {
    let mut arcs: Vec<(Fillet, f64)> = Vec::new();
    for (arc, share) in faces.iter().filter_map(|face| arc(round, face)) {
        let is_same = |(known, _): &&mut (Fillet, f64)| (known.centre() - arc.centre()).norm() < 0.1 * arc.radius;
        match arcs.iter_mut().find(is_same) {
            Some((_, sum)) => *sum += share,
            None => arcs.push((arc, share)),
        }
    }
    arcs.into_iter().filter(|&(_, share)| share > 0.1).map(|(arc, _)| arc).collect()
}

/// Returns a face's arc, and its area over that of one radian of the arc all the way round.
fn arc(round: &Round, face: &Face) -> Option<(Fillet, f64)> {
    let side = usize::from(face.points[0].x > round.middle());
    let end = Vector2::new(round.span[side], round.radius);
    let points = || face.points.iter().map(|&point| round.meridian(point));
    points().all(|point| (point - end).norm() < 0.9 * round.radius).then_some(())?;
    let (centre, radius) = fit::circle(points())?;
    let is_arc = points().all(|point| ((point - centre).norm() / radius - 1.0).abs() < FILLET_TOLERANCE);
    let is_at_end = radius < 0.7 * round.radius && (centre - end).norm() < 2.5 * radius + 0.02 * round.radius;

    let toward_centre = |&(place, normal): &(Point, Point)| {
        let way = (centre - round.meridian(place)).normalize();
        normal.dot(&at(way.x, (place.yz() - round.axis).normalize() * way.y))
    };
    let is_concave = face.facets.iter().map(toward_centre).sum::<f64>() > 0.9 * face.area();
    let fillet = Fillet { side, x: centre.x, ring: centre.y, radius };
    (is_arc && is_at_end && is_concave).then(|| (fillet, face.area() / (TAU * centre.y * radius)))
}

fn is_along(cylinder: &Cylinder) -> bool {
    cylinder.direction().yz().norm() < PARALLEL
}

/// Returns the diameter of the widest bore along a running surface, or 0.
pub fn bore(round: &Round, cylinders: &[Cylinder]) -> f64 {
    let is_within = |hole: &&Cylinder| {
        let [a, b] = hole.ends.map(|end| end.x - round.middle());
        hole.is_hole && is_along(hole) && a * b < 0.0 && round.meridian(hole.ends[0]).y + hole.radius < round.radius
    };
    cylinders.iter().filter(is_within).map(|hole| 2.0 * hole.radius).fold(0.0, f64::max)
}

/// Returns the narrow holes that do not run along the shaft. The faces of one hole are joined.
pub fn drillings(cylinders: &[Cylinder], pin_radius: f64) -> Vec<Drilling> {
    let mut joined: Vec<Drilling> = Vec::new();
    for hole in cylinders.iter().filter(|hole| hole.is_hole && !is_along(hole) && hole.radius < 0.3 * pin_radius) {
        let direction = hole.direction();
        let is_same = |known: &&mut Drilling| {
            let is_on_axis = |end: &Point| (end - hole.ends[0]).cross(&direction).norm() < 0.1 * hole.radius;
            known.ends.iter().all(is_on_axis) && (known.radius / hole.radius - 1.0).abs() < 0.02
        };
        match joined.iter_mut().find(is_same) {
            Some(known) => {
                let mut ends = [known.ends, hole.ends].concat();
                ends.sort_by(|a, b| a.dot(&direction).total_cmp(&b.dot(&direction)));
                known.ends = [ends[0], ends[3]];
            }
            None => joined.push(Drilling { ends: hole.ends, radius: hole.radius }),
        }
    }
    joined
}

/// Returns the places where drillings come out of a running surface.
pub fn outlets(round: &Round, drillings: &[Drilling]) -> Vec<Outlet> {
    let mut outlets: Vec<Outlet> = Vec::new();
    for &Drilling { ends: [from, to], radius } in drillings {
        let direction = (to - from).normalize();
        let start = from.yz() - round.axis;
        let rate = direction.yz().norm_squared();
        let nearest = -start.dot(&direction.yz()) / rate;
        let half_chord = (nearest * nearest - (start.norm_squared() - round.radius.powi(2)) / rate).sqrt();
        for sign in [-1.0, 1.0] {
            let distance = nearest + sign * half_chord;
            let place = from + direction * distance;
            // A countersink may lie between the drilling's end and the surface.
            let is_drilled = (-2.5 * radius..(to - from).norm() + 2.5 * radius).contains(&distance);
            let is_new = outlets.iter().all(|known| (known.place - place).norm() > radius);
            if is_drilled && is_new && round.holds(place) {
                outlets.push(Outlet { place, inward: direction * -sign, radius });
            }
        }
    }
    outlets
}

/// Returns the x of the web's face at one end of a running surface, just beyond its fillet in the direction `toward`.
pub fn web_face(surface: &Surface, round: &Round, side: usize, toward: Across) -> f64 {
    let outward = if side == 0 { -1.0 } else { 1.0 };
    let arcs = || round.fillets.iter().filter(|arc| arc.side == side);
    let distance = round.fillet(side).map_or(1.03 * round.radius, |arc| arc.ring + 1.1 * arc.radius);
    let start = at(round.middle(), round.axis + toward.normalize() * distance);
    let end_of_fillet = arcs()
        .map(|arc| outward * (arc.x - start.x) + arc.radius)
        .fold(outward * (round.span[side] - start.x), f64::max);
    let crossings = surface.crossings(start, Point::x() * outward);
    let face =
        crossings.into_iter().find(|&reach| reach > 0.0).filter(|&reach| reach < end_of_fillet + 0.3 * round.radius);
    start.x + outward * face.unwrap_or(end_of_fillet)
}
