//! Checks of the shaft's layout, dimensions and masses.

use std::ops::RangeInclusive;

use crate::engine::{Engine, Pin, Throw, wrap};
use crate::warning::{Warning, engine as warning};

/// Half of the narrowest main bearing, with its fillet, over the journal's diameter.
const SHORTEST_HALF_JOURNAL: f64 = 0.08;
/// Reciprocating mass over bore³, in kg/m³. A racing engine has twice this, and a diesel twenty times.
const LIGHTEST_PISTON: f64 = 150.0;
/// The stroke over the bore. Racing engines have 0.4, and the longest marine two-strokes have 4.7.
const USUAL_STROKES: RangeInclusive<f64> = 0.3..=6.0;
/// The stroke over the bore from which a two-stroke has a crosshead.
const CROSSHEAD_STROKE: f64 = 2.0;

pub fn check(engine: &Engine) -> Vec<Warning> {
    let drive = &engine.drive;
    let pins = engine.layout().pins;
    let shares_a_pin = pins.iter().any(|pin| pin.rods.len() > 1);
    let is_too_light = drive.reciprocating_mass < LIGHTEST_PISTON * drive.bore.powi(3);
    let needs_crosshead = drive.strokes == 2 && drive.stroke >= CROSSHEAD_STROKE * drive.bore;
    let is_flat_vee = pins.iter().any(|pin| has_opposed_rods(engine, pin));
    let found = [
        (shares_a_pin && !drive.rods_are_placed).then(warning::rod_spacing_missing),
        (!USUAL_STROKES.contains(&(drive.stroke / drive.bore)))
            .then(|| warning::stroke_ratio_unusual(drive.stroke / drive.bore)),
        short_span(engine),
        is_too_light.then(|| warning::piston_too_light(drive.reciprocating_mass, 1e3 * drive.bore)),
        (needs_crosshead && !drive.crosshead).then(warning::crosshead_missing),
        split_pins(&pins).filter(|_| engine.surface_points().is_empty()),
        // A user who has placed both rods on the pin knows that they share it.
        is_flat_vee.then(|| warning::flat_vee().note_if(drive.rods_are_placed)),
    ];
    found.into_iter().chain(shrink_fit(engine).into_iter().flatten()).flatten().collect()
}

fn split_pins(pins: &[Pin]) -> Option<Warning> {
    let split = || (1..).zip(pins).filter(|(_, pin)| pin.is_split());
    let [front, rear] = split().next()?.1.angles();
    let throws: Vec<_> = split().map(|(number, _): (u32, _)| number.to_string()).collect();
    Some(warning::split_pin(&throws.join(", "), wrap(rear - front).abs().to_degrees()))
}

/// A boxer is easily described as a vee of 180°, which has half as many throws.
fn has_opposed_rods(engine: &Engine, pin: &Pin) -> bool {
    let axis = |rod: usize| engine.drive.cylinders[pin.rods[rod].cylinder].axis;
    pin.rods.len() == 2 && wrap(axis(0) - axis(1)).abs() > 179_f64.to_radians()
}

fn shrink_fit(engine: &Engine) -> Option<[Option<Warning>; 3]> {
    let fit = engine.shrink_fit?;
    let least = |size: fn(&Throw) -> f64| engine.throws.iter().map(size).fold(f64::INFINITY, f64::min);
    let web = least(|throw| throw.web_thickness);
    Some([
        (fit.length > web * (1.0 + 1e-9)).then(|| warning::shrink_seat_too_long(1e3 * fit.length, 1e3 * web)),
        (fit.web_outer_diameter > least(|throw| throw.web_width) * (1.0 + 1e-9)).then(warning::shrink_web_too_wide),
        Some(warning::semi_built_journals()),
    ])
}

fn short_span(engine: &Engine) -> Option<Warning> {
    let half_journal = |throw: &Throw, span: f64| span - throw.pin_length / 2.0 - throw.web_thickness;
    let least = |throw: &Throw| {
        (SHORTEST_HALF_JOURNAL * throw.journal_diameter).max(throw.journal_fillet_radius - throw.journal_fillet_recess)
    };
    for (index, throw) in engine.throws.iter().enumerate() {
        for (key, span, bearing) in [("front_span", throw.front_span, index), ("rear_span", throw.rear_span, index + 1)]
        {
            let left = half_journal(throw, span);
            if engine.bearings[bearing].is_present() && left < least(throw) {
                return Some(warning::span_too_short(index + 1, key, 1e3 * left.max(0.0)));
            }
        }
    }
    None
}
