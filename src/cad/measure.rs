//! The throws of an engine, with the dimensions and masses that its CAD file has.

use nalgebra::{Complex, Rotation3};

use super::geometry::{Across, Body, Geometry, Round, angle_of};
use crate::engine::{Engine, HoleShape, Measured, OilHole, Throw};
use crate::solid::mesh::Point;

/// Returns the turn from the shaft's own frame to the engine's, at a crank angle of zero.
pub fn into_engine(engine: &Engine) -> Rotation3<f64> {
    Rotation3::from_axis_angle(&Point::x_axis(), engine.layout().pins[0].angles()[0])
}

/// Returns a vector across the shaft as its parts toward a pin at `angle`, and toward that pin's leading side.
fn seen_from(angle: f64, across: Across) -> Complex<f64> {
    Complex::from_polar(across.norm(), angle_of(across) - angle)
}

fn least(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::INFINITY, f64::min)
}

/// Returns the radius and the recess of the tightest fillet of some running surfaces. Both are 0 if one has a sharp corner.
fn fillet(ends: &[(&Round, usize, f64)]) -> [f64; 2] {
    let of_end = |&(round, side, face): &(&Round, usize, f64)| {
        round.fillet(side).map_or([0.0; 2], |arc| [arc.radius, (arc.radius - (arc.x - face).abs()).max(0.0)])
    };
    ends.iter().map(of_end).min_by(|a, b| a[0].total_cmp(&b[0])).unwrap_or_default()
}

/// Returns a throw. Where its two sides differ, it has the smaller dimension.
pub fn throw(geometry: &Geometry, index: usize, density: f64) -> Throw {
    let pin = geometry.pin(index);
    let journals = [index, index + 1].map(|journal| geometry.journal(journal));
    let pin_ends = [0, 1].map(|side| (pin.end(side).expect("a pin has a running surface"), side, pin.faces[side]));
    let journal_end = |side: usize| Some((journals[side].end(1 - side)?, 1 - side, journals[side].faces[1 - side]));
    let mut journal_ends: Vec<_> = [0, 1].into_iter().filter_map(journal_end).collect();
    // A throw without a journal of its own is given the first one's dimensions, which nothing then uses.
    let first = geometry.journal(0);
    journal_ends.extend(journal_ends.is_empty().then(|| (&first.parts[0], 1, first.faces[1])));

    let [pin_fillet_radius, pin_fillet_recess] = fillet(&pin_ends);
    let [journal_fillet_radius, journal_fillet_recess] = fillet(&journal_ends);
    let pin_diameter = 2.0 * least(pin.parts.iter().map(|part| part.radius));
    let (pin_mass, unbalances) = unbalances(geometry, index, density);
    let bodies = geometry.throws[index].parts;
    Throw {
        pin_diameter,
        pin_bore: pin.parts.iter().map(|part| part.bore).fold(0.0, f64::max),
        pin_length: pin.faces[1] - pin.faces[0],
        pin_fillet_radius,
        pin_fillet_recess: rounded(pin_fillet_recess),
        pin_mass,
        journal_diameter: 2.0 * least(journal_ends.iter().map(|(round, ..)| round.radius)),
        journal_bore: journal_ends.iter().map(|(round, ..)| round.bore).fold(0.0, f64::max),
        journal_fillet_radius,
        journal_fillet_recess: rounded(journal_fillet_recess),
        web_thickness: least(
            [0, 1].into_iter().map(|side| geometry.web(index, side)).map(|[front, rear]| rear - front),
        ),
        web_width: geometry.throws[index].web_width.max(pin_diameter),
        web_overhang: pin_diameter / 7.0,
        web_corner_radius: 0.0,
        front_span: pin.centre - journals[0].centre,
        rear_span: journals[1].centre - pin.centre,
        front_web_unbalance: unbalances[0].re,
        rear_web_unbalance: unbalances[1].re,
        counterweights: [None; 2],
        oil_hole: oil_hole(&pin.parts),
        own_factors: [None; 7],
        solid: None,
        condensed: None,
        measured: Some(Measured {
            web_masses: [bodies[0], bodies[2]].map(|body| density * body.volume),
            leading_unbalances: unbalances.map(|unbalance| unbalance.im),
            inertia: density * bodies.iter().map(|body| body.inertia).sum::<f64>(),
        }),
    }
}

/// Rounds to the micrometre, so that a fillet without a recess has none.
fn rounded(length: f64) -> f64 {
    (length * 1e6).round() / 1e6
}

/// Returns the pin's mass, and each web's mass × radius in its own frame. What the pin's mass at the crank radius does not
/// explain of the part between the webs is shared by them.
fn unbalances(geometry: &Geometry, index: usize, density: f64) -> (f64, [Complex<f64>; 2]) {
    let [front, pin, rear]: [Body; 3] = geometry.throws[index].parts;
    let parts = &geometry.pin(index).parts;
    let centre = parts.iter().map(|part| part.axis).sum::<Across>() / parts.len() as f64;
    let rest = (pin.first_moment - centre * pin.volume) / 2.0;
    let angles = geometry.pin_angles(index);
    (
        density * pin.volume,
        [0, 1].map(|side| seen_from(angles[side], ([front, rear][side].first_moment + rest) * density)),
    )
}

/// Returns the widest outlet of a pin as M53's oil hole.
fn oil_hole(parts: &[Round]) -> Option<OilHole> {
    let outlets = parts.iter().flat_map(|part| part.outlets.iter().map(move |outlet| (part, outlet)));
    let (part, outlet) =
        outlets.reduce(|widest, next| if next.1.radius > 1.01 * widest.1.radius { next } else { widest })?;
    let outward = seen_from(angle_of(part.axis), outlet.place.yz() - part.axis);
    let diameter = 2.0 * outlet.radius;
    Some(OilHole {
        shape: HoleShape::Round,
        diameter,
        length: diameter,
        corner_radius: 0.0,
        angle: (-outward.re).atan2(outward.im),
    })
}

/// Returns the first throw whose pin is split, and lacks a fillet between its two parts.
pub fn sharp_step(geometry: &Geometry) -> Option<usize> {
    (0..geometry.throws.len()).find(|&throw| match &geometry.pin(throw).parts[..] {
        [front, rear] => front.fillet(1).and(rear.fillet(0)).is_none(),
        _ => false,
    })
}

/// Whether the journal at the front (0) or the rear (1) of the shaft meets a shoulder on its outer side without a fillet.
pub fn has_sharp_shoulder(geometry: &Geometry, side: usize) -> bool {
    let Some(round) = geometry.journal(side * geometry.throws.len()).end(side) else { return false };
    let is_on_shoulder = |point: &Point| {
        (point.x - round.span[side]).abs() < 0.01 * round.radius && point.yz().norm() > 1.03 * round.radius
    };
    round.fillet(side).is_none() && geometry.picture.points().iter().any(is_on_shoulder)
}

/// Returns the keys of `[throws]` that a CAD file gives, with their values.
pub fn dimensions(throw: &Throw) -> Vec<(&'static str, f64)> {
    let mut keys = vec![
        ("pin_diameter", throw.pin_diameter),
        ("pin_bore", throw.pin_bore),
        ("pin_length", throw.pin_length),
        ("pin_fillet_radius", throw.pin_fillet_radius),
        ("pin_fillet_recess", throw.pin_fillet_recess),
        ("journal_diameter", throw.journal_diameter),
        ("journal_bore", throw.journal_bore),
        ("journal_fillet_radius", throw.journal_fillet_radius),
        ("journal_fillet_recess", throw.journal_fillet_recess),
        ("web_thickness", throw.web_thickness),
        ("web_width", throw.web_width),
        ("front_span", throw.front_span),
        ("rear_span", throw.rear_span),
        ("oil_hole_diameter", throw.oil_hole.map_or(0.0, |hole| hole.diameter)),
    ];
    keys.extend(throw.oil_hole.map(|hole| ("oil_hole_angle", hole.angle)));
    keys.extend([
        ("pin_mass", throw.pin_mass),
        ("front_web_unbalance", throw.front_web_unbalance),
        ("rear_web_unbalance", throw.rear_web_unbalance),
    ]);
    keys
}
