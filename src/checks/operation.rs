//! Checks of the speeds and the load points.

use crate::engine::{Engine, Operation, in_rpm};
use crate::warning::{self, Warning};

/// The pressure of the outermost load point is taken to be valid for this share of its speed beyond it.
const LOAD_POINT_REACH: f64 = 0.15;

pub fn check(engine: &Engine) -> Vec<Warning> {
    let operation = &engine.operation;
    let Some([lowest, highest]) = operation.speed_range else { return Vec::new() };
    let speed = operation.speed.map_or(0.0, f64::abs);
    let is_outside = speed > 0.0 && (speed < lowest * (1.0 - 1e-6) || speed > highest * (1.0 + 1e-6));
    let assumed = engine.omitted.speed_range && (engine.torsion.is_some() || engine.is_coupled());
    let found = [
        assumed.then(|| warning::engine::speed_range_assumed(&in_rpm([lowest, highest]))),
        is_outside.then(warning::engine::speed_outside_range),
        beyond_load_points(operation, [lowest, highest]),
    ];
    found.into_iter().flatten().collect()
}

/// Warns of speeds beyond the load points. A single load point is valid at every speed, by the user's choice.
pub fn beyond_load_points(operation: &Operation, [low, high]: [f64; 2]) -> Option<Warning> {
    let [slowest, .., fastest] = &operation.load_points[..] else { return None };
    // The engine only passes through the speeds below its service range, at no more than the lowest point's load.
    let low = operation.speed_range.map_or(low, |[lowest, _]| low.max(lowest));
    let is_below = low < slowest.speed * (1.0 - LOAD_POINT_REACH);
    let is_above = high > fastest.speed * (1.0 + LOAD_POINT_REACH);
    let furthest = if is_above { high } else { low };
    let known = in_rpm([slowest.speed, fastest.speed]);
    (is_below || is_above).then(|| warning::engine::beyond_load_points(&known, &in_rpm([furthest; 2])))
}
