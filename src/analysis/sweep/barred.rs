//! The ranges of speed to bar, and the parts that bar them.

use serde::Serialize;

use super::check::{Check, Limit};
use super::curve::{Curve, Excess};
use super::m68;
use super::scan::SpeedScan;
use crate::engine::in_rpm;

#[derive(Clone, Debug, Serialize)]
pub struct BarredRange {
    pub from: f64,
    pub to: f64,
    /// The names of the checks, such as "the crankshaft" or "the heat of the coupling at flywheel".
    pub parts: Vec<String>,
}

impl BarredRange {
    pub fn speeds_in_words(&self) -> String {
        in_rpm([self.from, self.to])
    }

    /// Returns a text such as "45.7 to 54.7 rpm, for the stress of the propeller shaft".
    pub fn in_words(&self) -> String {
        format!("{}, for {}", self.speeds_in_words(), self.parts.join(" and "))
    }
}

/// Returns the range that an excess bars. M68 requires a minimum width around a shaft's critical speed.
pub fn to_bar(check: &Check, excess: Excess, [low, high]: [f64; 2]) -> [f64; 2] {
    let [from, to] = excess.speeds;
    let critical = excess.peak.speed;
    match check.continuous {
        Some(Limit::M68 { rated_speed, .. }) if low < critical && critical < high => {
            let [least, most] = m68::barred_about(critical, rated_speed);
            [from.min(least), to.max(most)]
        }
        _ => [from, to],
    }
}

/// Returns the barred ranges of the `chosen` checks, slowest first. Ranges that overlap are joined.
pub fn ranges(scan: &SpeedScan, curve: &Curve, chosen: impl Fn(&Check) -> bool) -> Vec<BarredRange> {
    let mut each = Vec::new();
    for (check, track) in scan.tracks().filter(|(check, _)| chosen(check)) {
        each.extend(curve.excesses(track).into_iter().map(|excess| (to_bar(check, excess, scan.speeds), check.name())));
    }
    each.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]));

    let mut joined: Vec<BarredRange> = Vec::new();
    for ([from, to], part) in each {
        match joined.last_mut().filter(|last| from <= last.to) {
            Some(last) => {
                last.to = last.to.max(to);
                last.parts.extend((!last.parts.contains(&part)).then_some(part));
            }
            None => joined.push(BarredRange { from, to, parts: vec![part] }),
        }
    }
    joined
}
