//! The outline of a web, seen along the shaft. Points are complex, and the real axis runs from the shaft's axis to the pin.

use std::f64::consts::{FRAC_PI_2, PI};

use nalgebra::Complex;

use crate::engine::Throw;

pub type Point = Complex<f64>;

/// The angle that a counterweight's rim spans on each side. The engine file does not give its shape.
const RIM: f64 = PI / 3.0;
/// The largest radius of a counterweight, divided by the web's extent on the pin's side.
const LARGEST_RIM: f64 = 2.0;
/// The longest chord of an arc, in radians.
const CHORD: f64 = PI / 24.0;

/// Returns the web of the finite-element model, counter-clockwise. If `moment` is given, a counterweight is added
/// so that the area has this first moment.
pub fn web(throw: &Throw, crank_radius: f64, moment: Option<f64>) -> Vec<Point> {
    let block = half_block(throw, crank_radius);
    let Some(moment) = moment else { return mirrored(block) };
    let mut small = -block[block.len() - 1].re;
    let mut large = LARGEST_RIM * block[0].re;
    for _ in 0..24 {
        let rim = (small + large) / 2.0;
        if first_moment(&with_counterweight(&block, rim)) > moment { small = rim } else { large = rim }
    }
    with_counterweight(&block, large)
}

/// Returns one side of the outline, from the pin's end to the journal's end.
fn half_block(throw: &Throw, crank_radius: f64) -> Vec<Point> {
    let (pin, journal) = (throw.pin_diameter / 2.0, throw.journal_diameter / 2.0);
    let top = journal.max(crank_radius + pin) + throw.web_overhang;
    let bottom = (-journal).min(crank_radius - pin) - throw.web_overhang;
    let side = throw.web_width / 2.0;
    let corner = throw.web_corner_radius.min((top - bottom) / 2.0);
    let upper = arc(Point::new(top - corner, side - corner), corner, 0.0, FRAC_PI_2);
    let lower = arc(Point::new(bottom + corner, side - corner), corner, FRAC_PI_2, PI);
    let mut points: Vec<_> = upper.chain(lower).collect();
    points.dedup();
    points
}

/// Keeps the block down to the shaft's axis, and adds a sector with the radius `rim`.
fn with_counterweight(half_block: &[Point], rim: f64) -> Vec<Point> {
    let kept = half_block.partition_point(|point| point.re > 0.0);
    let (before, after) = (half_block[kept - 1], half_block[kept]);
    let waist = before + (after - before) * (before.re / (before.re - after.re));
    mirrored(half_block[..kept].iter().copied().chain([waist]).chain(arc(Point::ZERO, rim, PI - RIM, PI)).collect())
}

fn arc(centre: Point, radius: f64, from: f64, to: f64) -> impl Iterator<Item = Point> {
    let chords = ((to - from) / CHORD).round() as u32;
    (0..=chords).map(move |k| centre + Point::from_polar(radius, from + (to - from) * f64::from(k) / f64::from(chords)))
}

fn mirrored(half: Vec<Point>) -> Vec<Point> {
    half.iter().copied().chain(half.iter().rev().map(Point::conj)).collect()
}

/// Returns the first moment of the enclosed area toward the pin, as a sum over the triangles from the origin.
pub fn first_moment(outline: &[Point]) -> f64 {
    let edges = outline.iter().zip(outline.iter().cycle().skip(1));
    edges.map(|(a, b)| (a.conj() * b).im / 2.0 * (a.re + b.re) / 3.0).sum()
}

/// Returns the y and z of a point across the shaft, rounded.
pub fn yz(point: Point) -> [f64; 2] {
    [-point.im, point.re].map(short)
}

/// Rounds to a millionth, which keeps the page small.
pub fn short(value: f64) -> f64 {
    (value * 1e6).round() / 1e6
}
