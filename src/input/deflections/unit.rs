//! Reads a sheet's remarks on its unit.

use super::question::{Statement, in_clauses};
use crate::input::multiple::column_unit;
use crate::input::text::plain;
use crate::input::units::Dimension;

const INCH: f64 = 0.0254;
/// The units of dial gauges.
const UNITS: [f64; 7] = [1e-3, 1e-4, 1e-5, 1e-6, INCH, 1e-3 * INCH, 1e-4 * INCH];
/// A remark that gives the readings' unit has one of the first words, and none of the second. If its row
/// has any of the second words, the remark must say "unit".
const OF_READINGS: [&str; 6] = ["unit", "einheit", "reading", "value", "deflection", "measure"];
const OF_OTHERS: [&str; 9] = ["resol", "divis", "gradu", "accura", "limit", "max", "allow", "toler", "permi"];

/// The size of a unit such as `mm`, `1/100 mm` or `mm/100`.
pub fn unit(text: &str) -> Option<f64> {
    let size = match plain(text).to_lowercase().replace(' ', "").as_str() {
        "mm/100" | "mmx0.01" | "hundredths" => 1e-5,
        "mm/1000" | "mmx0.001" | "microns" => 1e-6,
        "thou" | "mil" | "mils" => 1e-3 * INCH,
        "inches" => INCH,
        _ => column_unit(text, Dimension::Length)?.scale,
    };
    UNITS.into_iter().find(|known| (size / known - 1.0).abs() < 1e-9)
}

/// The first unit in a text that is not part of a quantity such as `520 mm`.
pub fn unit_within(text: &str) -> Option<f64> {
    let text = plain(text);
    let words = text.split(|c: char| c.is_whitespace() || "[]():;=_".contains(c));
    let words: Vec<&str> =
        words.map(|word| word.trim_end_matches([',', '.'])).filter(|word| !word.is_empty()).collect();
    let from = |start: usize| {
        let follows_a_number = start > 0 && words[start - 1].starts_with(|c: char| c.is_ascii_digit());
        let is_preposition = words[start].eq_ignore_ascii_case("in") && start + 1 < words.len();
        let longest = (start + 1..=words.len().min(start + 3)).rev().find_map(|end| unit(&words[start..end].join(" ")));
        longest.filter(|_| !follows_a_number && !is_preposition)
    };
    // In a heading such as "Bottom 1 [mm]" the number is a label.
    let bracketed = text.split(['[', '(']).skip(1).find_map(|rest| unit(rest.split([']', ')']).next()?));
    bracketed.or_else(|| (0..words.len()).find_map(from))
}

/// The units that a row's cells give for the readings.
pub fn units(cells: &[&str]) -> Vec<Statement<f64>> {
    let bare = |cell: &str| unit(cell.trim_matches(['[', ']', '(', ')']));
    if cells.iter().filter(|cell| bare(cell).is_none()).all(|cell| !cell.contains(char::is_alphanumeric)) {
        return cells.iter().filter_map(|cell| bare(cell)).map(Statement::Clear).collect();
    }
    let mentions = |text: &str, words: &[&str]| words.iter().any(|word| text.to_lowercase().contains(word));
    let is_of_others = mentions(&cells.join(" "), &OF_OTHERS);
    let of_readings = if is_of_others { &OF_READINGS[..2] } else { &OF_READINGS };
    in_clauses(cells, |text| {
        unit_within(text).filter(|_| mentions(text, of_readings) && !mentions(text, &OF_OTHERS)).map(Statement::Clear)
    })
}
