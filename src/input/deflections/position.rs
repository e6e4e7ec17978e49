//! Reads the position of the crankpin from a heading.

use super::conventions::Tracked;
use crate::input::number::is_number;
use crate::input::text::plain;

const TOP: &[&str] = &["top", "t", "tdc", "oben", "ot"];
const BOTTOM: &[&str] = &["bottom", "b", "bdc", "btm", "bot", "bp", "bs", "unten", "ut"];
/// Each side's name in a sentence, and the words for it.
const SIDES: [(&str, &[&str]); 7] = [
    ("port", &["port", "p", "ps", "backbord", "bb"]),
    ("starboard", &["starboard", "s", "stbd", "stb", "sb", "ss", "steuerbord"]),
    ("left", &["left", "l", "links"]),
    ("right", &["right", "r", "rechts"]),
    ("exhaust", &["exhaust", "e", "exh"]),
    ("camshaft", &["camshaft", "c", "cam"]),
    ("fuel pump", &["fuel", "f", "pump"]),
];
/// The words that head a limit, a temperature, or a value calculated from the readings.
#[rustfmt::skip]
const DERIVED: &[&str] = &[
    "vertical", "horizontal", "vert", "hor", "horiz", "diff", "difference", "sum", "check", "closure",
    "limit", "limits", "max", "allowed", "allowable", "permissible", "tolerance", "temp", "temperature",
];
const MEAN: &[&str] = &["mean", "average", "avg"];
const UNITS: &[&str] = &["mm", "μm", "um", "in", "inch", "side"];

/// A position of the crankpin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Position {
    Top,
    Side(&'static str),
    /// Near the bottom, with the gauge on either side of the rod.
    Bottom,
    MeanBottom,
}

/// The side that a word or a heading names.
pub fn side(text: &str) -> Option<&'static str> {
    if let Position::Side(name) = position(text, Tracked::Pin)? { Some(name) } else { None }
}

pub fn words(text: &str) -> Vec<String> {
    let text = plain(text).to_lowercase();
    text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// Whether a heading names a value that is not a reading, such as "Vertical" or "T - B".
pub fn is_derived(heading: &str) -> bool {
    let terms: Vec<Position> = heading.split(['-', '+']).filter_map(|term| position(term, Tracked::Pin)).collect();
    words(heading).iter().any(|word| DERIVED.contains(&word.as_str()))
        || terms.windows(2).any(|pair| pair[0] != pair[1])
}

/// The pin's position under a heading. A side keeps the heading's name, even if that is the gauge's side.
pub fn position(heading: &str, tracked: Tracked) -> Option<Position> {
    let mut words = words(heading);
    words.retain(|word| !UNITS.contains(&word.as_str()));
    // Some makers call the two positions beside the rod X and Y. Elsewhere, x is a multiplication.
    let is_x_or_y = !words.is_empty() && words.iter().all(|word| word == "x" || word == "y");
    let is_sum = heading.split_once('+').is_some_and(|(first, second)| {
        first.contains(char::is_alphabetic) && second.trim_start().starts_with(char::is_alphabetic)
    });
    words.retain(|word| word != "x");
    // A single letter means something only where the heading has no longer word.
    let is_terse = words.iter().all(|word| word.chars().count() == 1);
    let has = |known: &[&str]| words.iter().any(|word| known.contains(&word.as_str()) && (is_terse || word.len() > 1));
    let sides: Vec<_> = SIDES.iter().filter(|(_, known)| has(known)).collect();
    let [top, bottom] = if tracked == Tracked::Pin { [TOP, BOTTOM] } else { [BOTTOM, TOP] };
    match (has(top), has(bottom) || is_x_or_y, &sides[..]) {
        _ if has(DERIVED) || words.len() > 5 || is_number(heading) => None,
        (true, false, []) => Some(Position::Top),
        (false, true, _) if has(MEAN) || is_sum || words == ["b", "b"] => Some(Position::MeanBottom),
        (false, true, _) => Some(Position::Bottom),
        (false, false, [(name, _)]) => Some(Position::Side(name)),
        _ => None,
    }
}
