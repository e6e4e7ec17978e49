//! Units that carry a number: `10^3 N` in a heading, and a sensor's `25 bar/V`.

use super::number::{Notation, readings};
use super::text::plain;
use super::units::{Dimension, Unit};

/// The unit of a column, which may be a power of ten times a named one.
pub fn column_unit(text: &str, dimension: Dimension) -> Option<Unit> {
    dimension.unit(text).or_else(|| {
        let text = plain(text);
        splits(&text).find_map(|(factor, unit)| Some(dimension.unit(unit)?.times(power_of_ten(factor)?)))
    })
}

/// Every way to split a short text in two, longest first part first. No split falls inside a number.
fn splits(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let is_digit = |c: char| c.is_ascii_digit();
    let cuts = (1..text.len().min(24)).rev().filter_map(|at| text.split_at_checked(at));
    cuts.filter(move |(first, second)| !second.starts_with(is_digit) || first.ends_with(' '))
}

/// Reads `1000`, `1e3`, `10^3`, `x10**3` and `1/100`. Other numbers in a heading are labels.
fn power_of_ten(text: &str) -> Option<f64> {
    let text = text.trim_matches([' ', 'x', 'X', '×', '*', '·']).replace("**", "^");
    let number = |text: &str| match readings(text) {
        [Some(point), Some(comma)] if point != comma => None,
        [point, comma] => point.or(comma),
    };
    let value = match (text.strip_prefix("10^"), text.strip_prefix("1/")) {
        (Some(power), _) => 10_f64.powi(power.trim_matches(['(', ')', '{', '}']).parse().ok()?),
        (_, Some(divisor)) => 1.0 / number(divisor)?,
        // `10E3` is written for a thousand as often as for ten thousand.
        _ if text.to_lowercase().starts_with("10e") => return None,
        _ => number(&text)?,
    };
    let power = value.log10();
    (power.abs() < 13.0 && (power - power.round()).abs() < 1e-9).then_some(value)
}

/// Whether a heading contains a factor such as `x1000` or `10^3`. Outside the unit, a factor is ambiguous:
/// the numbers may have been multiplied already, or may still need to be.
pub fn has_factor(heading: &str) -> bool {
    let words: Vec<&str> = heading.split([' ', '_', '[', ']', '(', ')']).filter(|word| !word.is_empty()).collect();
    let is_large = |text: &str| power_of_ten(text).is_some_and(|factor| factor.log10().abs() > 1.5);
    let is_factor = |text: &str| power_of_ten(text).is_some_and(|factor| factor != 1.0);
    let is_multiplier = |text: &str| text.trim().parse::<f64>().is_ok_and(|factor| factor != 1.0);
    // Elsewhere, "x2" and "/2" may be the x component of body 2, or a part of a path.
    let after_unit = heading.rsplit_once([']', ')']).map_or("", |(_, after)| after.trim());
    if after_unit.strip_prefix(['x', '×', '*', '/']).is_some_and(is_multiplier) {
        return true;
    }
    let within_a_word = words.iter().any(|word| match word.rsplit_once(['*', '×', '/']) {
        Some((symbol, after)) => is_factor(after) || symbol.len() <= 1 && heading.contains('[') && is_multiplier(after),
        None => word.contains(['^', 'e', 'E']) && is_factor(word) || word.starts_with(['x', 'X']) && is_large(word),
    });
    within_a_word || words.windows(2).any(|pair| ["x", "×", "*", "/"].contains(&pair[0]) && is_large(pair[1]))
}

/// The size of a unit of voltage, in volts.
pub fn volts(text: &str) -> Option<f64> {
    match text.trim() {
        "V" | "v" | "Volt" | "Volts" | "volt" | "volts" => Some(1.0),
        "mV" => Some(1e-3),
        _ => None,
    }
}

/// The pressure per volt, from a gain such as `25 bar/V` or a sensitivity such as `40 mV/bar`.
pub fn gain(text: &str) -> Option<Unit> {
    let text = plain(text);
    let (number, unit) = splits(&text).find_map(|(number, unit)| Some((Notation::PLAIN.parse(number)?, unit)))?;
    let direct = unit.rsplit_once('/').and_then(|(above, below)| Some((above, number / volts(below)?)));
    let inverse = || unit.split_once('/').and_then(|(above, below)| Some((below, 1.0 / (number * volts(above)?))));
    let (pressure, per_volt) = direct.or_else(inverse)?;
    Dimension::Pressure.unit(pressure).map(|unit| unit.times(per_volt)).filter(|unit| unit.scale.is_normal())
}
