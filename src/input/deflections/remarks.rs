//! Reads a sheet's remarks on its unit, its sign and its numbering.

use crate::choices;
use crate::input::multiple::column_unit;
use crate::input::text::plain;
use crate::input::units::Dimension;

choices! {
    /// The movement of the webs that makes the readings rise.
    Positive { Opening = "opening", Closing = "closing" }
}

const INCH: f64 = 0.0254;
/// The units of dial gauges.
const UNITS: [f64; 6] = [1e-3, 1e-5, 1e-6, INCH, 1e-3 * INCH, 1e-4 * INCH];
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
pub fn units(cells: &[&str]) -> Vec<f64> {
    let bare = |cell: &str| unit(cell.trim_matches(['[', ']', '(', ')']));
    if cells.iter().filter(|cell| bare(cell).is_none()).all(|cell| !cell.contains(char::is_alphanumeric)) {
        return cells.iter().filter_map(|cell| bare(cell)).collect();
    }
    let mentions = |text: &str, words: &[&str]| words.iter().any(|word| text.to_lowercase().contains(word));
    let is_of_others = mentions(&cells.join(" "), &OF_OTHERS);
    let of_readings = if is_of_others { &OF_READINGS[..2] } else { &OF_READINGS };
    in_clauses(cells, |text| unit_within(text).filter(|_| mentions(text, of_readings) && !mentions(text, &OF_OTHERS)))
}

/// The sign conventions that a row's cells state, as in "opening is +" or "closing: negative".
pub fn signs(cells: &[&str]) -> Vec<Positive> {
    let stated = |text: &str| {
        let text = plain(text).to_lowercase();
        let words: Vec<&str> = text.split(|c: char| c.is_whitespace() || "[]():=.\"'".contains(c)).collect();
        let has = |stems: &[&str]| words.iter().any(|word| stems.iter().any(|stem| word.starts_with(stem)));
        let opens = has(&["open", "spread"]);
        let closes = has(&["clos"]);
        let is_plus = has(&["positive", "plus", "+ve"]) || words.contains(&"+");
        // A dash may also be punctuation.
        let is_minus =
            has(&["negative", "minus", "-ve"]) || ["(-)", "= -", "- =", "is -"].iter().any(|mark| text.contains(mark));
        // "Cocks open" and "trim +" are on such sheets too.
        let is_known =
            |word: &&str| !word.contains(char::is_alphabetic) || is_of_signs(word.trim_matches([',', '+', '-']));
        let is_clear = opens != closes && is_plus != is_minus && words.iter().all(is_known);
        is_clear.then_some(if opens == is_plus { Positive::Opening } else { Positive::Closing })
    };
    in_clauses(cells, stated)
}

fn is_of_signs(word: &str) -> bool {
    const STEMS: &str = "open spread clos positive negative plus minus web crank throw read gauge dial value deflection sign \
                         convention mean indicat note show";
    const WORDS: &str = "a the is are when if as of on for to with together apart out ve";
    STEMS.split(' ').any(|stem| word.starts_with(stem) && word != "crankcase")
        || WORDS.split(' ').any(|own| own == word)
}

/// Whether a row's cells say that throw 1 is at the flywheel, as in "No. 1 is aft" or "1 (free end)".
pub fn begins_at_flywheel(cells: &[&str]) -> Vec<bool> {
    let stated = |text: &str| {
        let text = plain(text).to_lowercase();
        let words: Vec<&str> = text.split(|c: char| !c.is_alphanumeric()).collect();
        let has = |known: &[&str]| words.iter().any(|word| known.contains(word));
        let is_rear = has(&["flywheel", "aft", "driving"]);
        let is_front = has(&["free", "fore", "forward"]);
        let is_of_ships = has(&["draft", "draught", "trim", "tank", "engine"]) && !has(&["end"]);
        (has(&["1", "numbered", "counted"]) && is_rear != is_front && !is_of_ships).then_some(is_rear)
    };
    cells.iter().flat_map(|cell| cell.split([';', ','])).filter_map(stated).collect()
}

/// Reads each clause of each cell. If none matches, it reads the whole row, as a label and its value may be in two cells.
fn in_clauses<T>(cells: &[&str], stated: impl Fn(&str) -> Option<T>) -> Vec<T> {
    let clauses = cells.iter().flat_map(|cell| cell.split(';')).flat_map(|part| part.split(", "));
    let found: Vec<T> = clauses.flat_map(|part| part.split(". ")).filter_map(&stated).collect();
    if found.is_empty() { stated(&cells.join(" ")).into_iter().collect() } else { found }
}
