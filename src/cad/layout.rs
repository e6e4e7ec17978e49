//! Cylinders and a firing order that fit a shaft's pins. A shaft does not determine them, so they are a guess.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::geometry::Geometry;
use crate::engine::{Cylinder, wrap};

/// A plain pin carries two rods if it is longer than this share of its diameter.
const TWO_RODS: f64 = 0.8;
/// The throws of a boxer are closer together than this multiple of the pin's diameter.
const BOXER_PITCH: f64 = 1.45;
/// Every firing order is tried up to this number of cylinders.
const MOST_TRIED: usize = 16;

/// Returns the cylinders of a four-stroke that fires as evenly as this shaft allows.
pub fn guess(geometry: &Geometry) -> Vec<Cylinder> {
    let mut cylinders = places(geometry);
    let pin_angle = |cylinder: &Cylinder| geometry.pin_angles(cylinder.throw)[usize::from(cylinder.position > 0.0)];
    let first = cylinders[0].axis;
    for cylinder in &mut cylinders {
        let degrees = (cylinder.axis - first - pin_angle(cylinder)).to_degrees();
        cylinder.firing_angle = ((10.0 * degrees).round() / 10.0).rem_euclid(360.0).to_radians();
    }
    // Each cylinder but the first may fire in the first or in the second turn.
    let with_turns = |turns: usize| -> Vec<Cylinder> {
        let later = |(index, own): (usize, &Cylinder)| Cylinder {
            firing_angle: own.firing_angle + TAU * (turns >> index & 1) as f64,
            ..*own
        };
        cylinders.iter().enumerate().map(later).collect()
    };
    (0..1 << cylinders.len().min(MOST_TRIED))
        .step_by(2)
        .map(with_turns)
        .min_by_key(|own| rank(own))
        .unwrap_or(cylinders)
}

/// Returns the cylinders without their firing angles.
fn places(geometry: &Geometry) -> Vec<Cylinder> {
    let throws = geometry.throws.len();
    let pin = geometry.pin(0);
    let diameter = 2.0 * pin.parts[0].radius;
    let length = pin.faces[1] - pin.faces[0];
    let [front, rear] = geometry.pin_angles(0);
    if pin.parts.len() == 2 || throws > 1 && length > TWO_RODS * diameter {
        let split = wrap(rear - front);
        let intervals = (1..4).flat_map(|count| [1.0, -1.0].map(|sign| sign * f64::from(count) * TAU / throws as f64));
        let is_usual = |bank: &f64| (0.7..2.2).contains(&bank.abs());
        let bank = intervals.map(|interval| wrap(interval + split)).find(is_usual).unwrap_or(FRAC_PI_2);
        let spacing = if pin.parts.len() == 2 { pin.parts[1].middle() - pin.parts[0].middle() } else { length / 2.0 };
        let of_bank = |side: f64| {
            (0..throws).map(move |throw| Cylinder {
                throw,
                axis: side * bank,
                position: side * spacing,
                ..Cylinder::default()
            })
        };
        return of_bank(-0.5).chain(of_bank(0.5)).collect();
    }
    let is_opposed =
        |pair: usize| wrap(geometry.pin_angles(2 * pair + 1)[0] - geometry.pin_angles(2 * pair)[0]).abs() > 0.99 * PI;
    let is_boxer = throws.is_multiple_of(2)
        && (0..throws / 2).all(is_opposed)
        && geometry.pin(1).centre - pin.centre < BOXER_PITCH * diameter;
    let axis = |throw: usize| if is_boxer { [-FRAC_PI_2, FRAC_PI_2][throw % 2] } else { 0.0 };
    (0..throws).map(|throw| Cylinder { throw, axis: axis(throw), ..Cylinder::default() }).collect()
}

/// Returns the cylinders' indices in the order in which they fire.
fn order(cylinders: &[Cylinder]) -> Vec<usize> {
    let mut order = Vec::from_iter(0..cylinders.len());
    order.sort_by(|&a, &b| cylinders[a].firing_angle.total_cmp(&cylinders[b].firing_angle));
    order
}

/// The best order is the most even one. Then it has the fewest neighbours that fire in turn, and the furthest second cylinder.
fn rank(cylinders: &[Cylinder]) -> (i64, usize, std::cmp::Reverse<Vec<usize>>) {
    let order = order(cylinders);
    let pairs = || order.iter().zip(order.iter().cycle().skip(1)).map(|(&a, &b)| (cylinders[a], cylinders[b]));
    let interval = |(a, b): (Cylinder, Cylinder)| {
        (b.firing_angle - a.firing_angle).rem_euclid(2.0 * TAU).to_degrees().round() as i64
    };
    let neighbours = pairs().filter(|(a, b)| a.throw.abs_diff(b.throw) <= 1).count();
    (pairs().map(|pair| interval(pair).pow(2)).sum(), neighbours, std::cmp::Reverse(order.clone()))
}

/// Returns the firing order, counted from 1, if the cylinders are in line and fire evenly.
pub fn even_order(cylinders: &[Cylinder]) -> Option<Vec<usize>> {
    let order = order(cylinders);
    let interval = 2.0 * TAU / cylinders.len() as f64;
    let is_even =
        |(place, &index): (usize, &usize)| (cylinders[index].firing_angle - place as f64 * interval).abs() < 0.005;
    let is_in_line = cylinders.iter().all(|cylinder| cylinder.axis == 0.0);
    (is_in_line && order.iter().enumerate().all(is_even)).then(|| order.iter().map(|index| index + 1).collect())
}
