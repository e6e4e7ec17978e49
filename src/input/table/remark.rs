//! A line of text above a table's numbers, which may change their meaning.

use super::row::Row;
use crate::input::number::is_number;
use crate::input::text::plain;
use crate::input::units::{Dimension, Unit};
use crate::warning::{self, Warning};

/// The words of a remark on a sign convention, or on the numbering of the cylinders.
#[rustfmt::skip]
const CONVENTIONS: [&str; 13] = [
    "sign", "signs", "positive", "negative", "negated", "inverted", "vorzeichen", "positiv", "negativ",
    "numbered", "numbering", "nummerierung", "zählrichtung",
];

/// The words of a remark on a factor that the numbers need, or have been given.
const SCALING: [&str; 8] =
    ["multiply", "multiplied", "divide", "divided", "scaled", "scaling", "multiplizieren", "skalierung"];

/// Whether a text says that numbers are to be scaled, by a factor other than 1.
pub fn states_a_factor(text: &str) -> bool {
    let text = text.to_lowercase();
    let is_of_scale =
        text.contains("scale factor") || text.split(|c: char| !c.is_alphabetic()).any(|word| SCALING.contains(&word));
    let mut numbers = text
        .split(|c: char| !c.is_ascii_digit() && c != '.')
        .filter_map(|word| word.trim_end_matches('.').parse::<f64>().ok());
    is_of_scale && numbers.any(|number| number != 1.0 && number != 0.0)
}

pub struct Remark {
    pub line: usize,
    pub text: String,
}

impl Remark {
    pub(super) fn of(row: &Row) -> Self {
        let cells: Vec<String> = row.cells.iter().map(plain).filter(|cell| !cell.is_empty()).collect();
        Self { line: row.line, text: cells.join(" ").chars().take(200).collect() }
    }

    /// Warns if the remark is about signs, numbering or a factor, because the reader applies none of them.
    pub(super) fn doubt(&self) -> Option<Warning> {
        let text = self.text.to_lowercase();
        let words: Vec<&str> = text.split(|c: char| !c.is_alphabetic()).collect();
        let has = |known: &[&str]| words.iter().any(|word| known.contains(word));
        let names_an_end = has(&["cyl", "cylinder", "cylinders", "counted"]) && has(&["end", "flywheel"]);
        (has(&CONVENTIONS) || names_an_end || states_a_factor(&text))
            .then(|| warning::files::remark_not_applied(self.line, &self.text))
    }

    /// The units of a dimension that the remark names, as in "Forces in kN". A quantity such as "20 kN" does not count.
    pub fn units(&self, dimension: Dimension) -> Vec<Unit> {
        let words = self.text.split(|c: char| c.is_whitespace() || "[](),;:=".contains(c));
        let words: Vec<&str> = words.map(|word| word.trim_end_matches('.')).filter(|word| !word.is_empty()).collect();
        // These are units in a heading, but ordinary words in a sentence.
        let is_word =
            |word: &str| ["not", "ot", "ca", "cad", "kw", "min", "us"].contains(&word.to_lowercase().as_str());
        let unit_at = |at: usize| {
            let of_two_words = words.get(at..at + 2).and_then(|pair| dimension.unit(&pair.join(" ")));
            of_two_words.or_else(|| dimension.unit(words[at]))
        };
        let is_free = |&at: &usize| !is_word(words[at]) && (at == 0 || !is_number(words[at - 1]));
        (0..words.len()).filter(is_free).filter_map(unit_at).collect()
    }
}
