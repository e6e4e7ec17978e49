//! Writes numbers and locations as the reports show them.

use crate::fatigue::Zone;
use crate::input::number::significant;
use crate::input::units::RPM;

/// Writes a fixed number of decimals, and never "-0.0".
pub fn fixed(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    text.strip_prefix('-')
        .filter(|rest| rest.bytes().all(|byte| matches!(byte, b'0' | b'.')))
        .unwrap_or(&text)
        .to_owned()
}

pub fn ratio(value: f64) -> String {
    fixed(value, 3)
}

pub fn mpa(stress: f64) -> String {
    fixed(stress / 1e6, 1)
}

/// Writes a force in kN or a moment in kN m.
pub fn kilo(value: f64) -> String {
    fixed(value / 1e3, 2)
}

pub fn mm(length: f64) -> String {
    significant(length * 1e3, 5)
}

pub fn rpm(speed: f64) -> String {
    significant(speed / RPM, 4)
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// Turns a name such as `throw[5].pin_fillet_rear` into "throw 5, rear pin fillet".
pub fn location(name: &str) -> String {
    let Some((throw, place)) = name.split_once("].") else { return name.into() };
    format!("{}, {}", throw.replace('[', " "), self::place(place))
}

/// Turns a name such as `pin_fillet_rear` into "rear pin fillet".
pub fn place(name: &str) -> String {
    match name.rsplit_once('_') {
        Some((kind, side @ ("front" | "rear"))) => format!("{side} {kind}").replace('_', " "),
        _ => name.replace('_', " "),
    }
}

pub fn zone(zone: Zone) -> &'static str {
    match zone {
        Zone::Surface => "surface",
        Zone::Transition => "under the hardened layer",
        Zone::End => "end of the hardened layer",
    }
}

/// Names a location in words, and its zone unless that is the surface.
pub fn location_in(name: &str, layer: Zone) -> String {
    if layer == Zone::Surface { location(name) } else { format!("{}, {}", location(name), zone(layer)) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn locations_are_named_in_words() {
        assert_eq!(location("throw[12].journal_fillet_front"), "throw 12, front journal fillet");
        assert_eq!(location("throw[1].oil_hole_2"), "throw 1, oil hole 2");
        assert_eq!(location_in("throw[5].oil_hole", Zone::End), "throw 5, oil hole, end of the hardened layer");
    }
}
