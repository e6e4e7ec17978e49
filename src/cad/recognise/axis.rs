//! Finds the shaft's axis, its pins and its journals among the cylinders of a solid.

use std::f64::consts::TAU;

use nalgebra::Matrix3;

use super::fit::{Cylinder, across};
use crate::cad::geometry::{Across, Frame, Round, angle_of};
use crate::engine::wrap;

/// Axes are parallel if the sine between them is less.
pub const PARALLEL: f64 = 2e-3;
/// Two running surfaces without a journal between them are one split pin up to this angle, in degrees.
const WIDEST_SPLIT: f64 = 91.0;
/// A shorter cylinder, over its diameter, is a shoulder and no running surface.
const SHORTEST: f64 = 0.12;

/// Returns a frame whose x is along the largest cylinders, through the axis that reaches furthest along the solid.
pub fn frame(cylinders: &[Cylinder], scale: f64) -> Option<Frame> {
    let outer = || cylinders.iter().filter(|cylinder| !cylinder.is_hole);
    let along = |one: &Cylinder| {
        let direction = one.direction();
        outer().filter(move |other| other.direction().cross(&direction).norm() < PARALLEL)
    };
    let area = |one: &Cylinder| along(one).map(|other| other.area).sum::<f64>();
    let family = outer().max_by(|a, b| area(a).total_cmp(&area(b)))?;
    let largest = along(family).max_by(|a, b| a.area.total_cmp(&b.area))?;
    let [y, z] = across(largest.direction());
    let frame = Frame { scale, origin: largest.ends[0], axes: Matrix3::from_columns(&[largest.direction(), y, z]) };

    let rounds = rounds(cylinders, frame);
    let reach = |one: &Round| {
        let ends = || rounds.iter().filter(|other| is_coaxial(one, other)).flat_map(|other| other.span);
        ends().fold(f64::MIN, f64::max) - ends().fold(f64::MAX, f64::min)
    };
    let main = rounds.iter().max_by(|a, b| reach(a).total_cmp(&reach(b)))?;
    Some(Frame { origin: frame.to_file(crate::cad::geometry::at(0.0, main.axis)), ..frame })
}

fn is_coaxial(a: &Round, b: &Round) -> bool {
    (a.axis - b.axis).norm() < 0.01 * a.radius.max(b.radius)
}

/// Returns the cylinders along x that go all the way round, from front to rear. The faces of one cylinder are joined,
/// also across an oil groove.
pub fn rounds(cylinders: &[Cylinder], frame: Frame) -> Vec<Round> {
    let is_along = |cylinder: &&Cylinder| frame.axes.tr_mul(&cylinder.direction()).yz().norm() < PARALLEL;
    let piece = |cylinder: &Cylinder| {
        let [a, b] = cylinder.ends.map(|end| frame.to_shaft(end));
        let span = [a.x.min(b.x), a.x.max(b.x)];
        let axis = (a + b).yz() / 2.0;
        let round =
            Round { axis, radius: cylinder.radius * frame.scale, bore: 0.0, span, fillets: vec![], outlets: vec![] };
        (round, cylinder.area * frame.scale.powi(2))
    };
    let mut pieces: Vec<_> =
        cylinders.iter().filter(is_along).filter(|cylinder| !cylinder.is_hole).map(piece).collect();
    pieces.sort_by(|a, b| a.0.span[0].total_cmp(&b.0.span[0]));

    let mut joined: Vec<(Round, f64)> = Vec::new();
    for (piece, area) in pieces {
        let continues = |(known, _): &&mut (Round, f64)| {
            let is_alike = is_coaxial(known, &piece) && (known.radius / piece.radius - 1.0).abs() < 2e-3;
            is_alike && piece.span[0] - known.span[1] < 0.25 * piece.radius
        };
        match joined.iter_mut().find(continues) {
            Some((known, sum)) => {
                known.span[1] = known.span[1].max(piece.span[1]);
                *sum += area;
            }
            None => joined.push((piece, area)),
        }
    }
    let is_whole = |(round, area): &(Round, f64)| *area > 0.7 * TAU * round.radius * length(round);
    joined.into_iter().filter(is_whole).map(|(round, _)| round).collect()
}

fn length(round: &Round) -> f64 {
    round.span[1] - round.span[0]
}

fn is_on_axis(round: &Round) -> bool {
    round.axis.norm() < 0.01 * round.radius
}

/// Whether `outer` is a shoulder or a round web of `inner`.
fn surrounds(outer: &Round, inner: &Round) -> bool {
    let gap = (outer.span[0] - inner.span[1]).max(inner.span[0] - outer.span[1]);
    gap < 0.6 * inner.radius && (outer.axis - inner.axis).norm() + 1.005 * inner.radius < outer.radius
}

/// Returns the pins from front to rear, each with one running surface or the two of a split pin.
pub fn pins(rounds: &[Round]) -> Vec<Vec<Round>> {
    let long = || rounds.iter().filter(|round| length(round) > 2.0 * SHORTEST * round.radius);
    let main = long().filter(|round| is_on_axis(round)).map(|round| round.radius).fold(f64::MAX, f64::min);
    let is_pin = |round: &&Round| {
        let is_alone = !long().any(|inner| surrounds(round, inner));
        round.axis.norm() > 0.2 * round.radius && round.radius > 0.3 * main && is_alone
    };
    let candidates: Vec<&Round> = long().filter(is_pin).collect();
    // Eccentrics and dowels have another distance from the axis than the pins, which have the largest area together.
    let is_alike = |a: &Round, b: &Round| (a.axis.norm() / b.axis.norm() - 1.0).abs() < 0.01;
    let area = |one: &Round| -> f64 {
        candidates.iter().filter(|other| is_alike(one, other)).map(|other| other.radius * length(other)).sum()
    };
    let Some(typical) = candidates.iter().max_by(|a, b| area(a).total_cmp(&area(b))) else { return Vec::new() };

    let mut pins: Vec<Vec<Round>> = Vec::new();
    for &part in candidates.iter().filter(|candidate| is_alike(candidate, typical)) {
        let is_split = |pin: &&mut Vec<Round>| {
            let split = wrap(angle_of(part.axis) - angle_of(pin[0].axis)).abs().to_degrees();
            let has_journal = journal_between(rounds, Some(&pin[0]), Some(part)).is_some();
            pin.len() == 1 && !has_journal && (0.5..WIDEST_SPLIT).contains(&split)
        };
        match pins.last_mut().filter(is_split) {
            Some(pin) => pin.push(part.clone()),
            None => pins.push(vec![part.clone()]),
        }
    }
    pins
}

/// Returns the journal between two pins, or that in front of the first or behind the last.
pub fn journal_between(rounds: &[Round], ahead: Option<&Round>, behind: Option<&Round>) -> Option<Round> {
    let pin = ahead.or(behind)?;
    let is_between = |round: &Round| {
        ahead.is_none_or(|pin| round.span[0] > pin.span[1]) && behind.is_none_or(|pin| round.span[1] < pin.span[0])
    };
    let is_journal = |round: &&Round| {
        let is_web = round.radius > pin.axis.norm() + 0.9 * pin.radius;
        is_on_axis(round) && is_between(round) && !is_web && length(round) > 2.0 * SHORTEST * round.radius
    };
    let distance = |round: &Round| (round.middle() - pin.middle()).abs();
    let journal = match ahead.and(behind) {
        Some(_) => rounds.iter().filter(is_journal).max_by(|a, b| length(a).total_cmp(&length(b))),
        None => rounds.iter().filter(is_journal).min_by(|a, b| distance(a).total_cmp(&distance(b))),
    };
    journal.map(|journal| Round { axis: Across::zeros(), ..journal.clone() })
}
