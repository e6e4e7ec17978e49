//! The syntax of `--map OURS=THEIRS`.
//!
//! THEIRS is a heading or a column's number. `FILE:` may stand before it, a sign or a factor around
//! it, and a unit in brackets after it: `-0.5 * rod*.txt:4 [kN]`. Headings may hold any of these
//! marks themselves, so a text has several interpretations. The files' columns decide between them.

use std::path::Path;

use crate::input::multiple::column_unit;
use crate::input::number::Notation;
use crate::input::table::split_unit;
use crate::input::text::plain;
use crate::input::units::{Dimension, Unit};

/// Matches a pattern such as `cylinder[*].p`, and returns the index that `*` stands for, or else an empty text.
pub fn matches<'n>(pattern: &str, name: &'n str) -> Option<&'n str> {
    match pattern.trim().split_once('*') {
        Some((before, after)) => {
            name.strip_prefix(before)?.strip_suffix(after).filter(|index| index.parse::<usize>().is_ok())
        }
        None => (pattern.trim() == name).then_some(""),
    }
}

#[derive(Clone)]
pub struct Interpretation {
    /// The column's name, which may follow a file's name.
    pub name: String,
    /// Whether the name must equal a heading exactly.
    pub is_literal: bool,
    pub factor: f64,
    pub unit: Option<Unit>,
}

/// Lists the possible meanings, the likeliest first. `index` replaces each `*` that is not a multiplication.
pub fn interpretations(theirs: &str, index: &str, dimension: Dimension) -> Vec<Interpretation> {
    let theirs = plain(theirs);
    let (bare, unit) = without_unit(&theirs, dimension);
    let literal = |name: &str, unit| Interpretation { name: name.to_owned(), is_literal: true, factor: 1.0, unit };
    let mut interpretations = vec![literal(&theirs, None), literal(bare, unit)];
    for (factor, rest) in factors(bare) {
        let (name, inner_unit) = without_unit(rest, dimension);
        // `CA [deg]` finds the heading `CA_deg` too.
        let with_unit = format!("{rest}{}", &theirs[bare.len()..]);
        let unit = unit.or(inner_unit);
        interpretations.extend([with_unit, name.to_owned()].map(|name| Interpretation {
            name,
            is_literal: false,
            factor,
            unit,
        }));
    }
    if !index.is_empty() {
        interpretations.sort_by_key(|interpretation| !interpretation.name.contains('*'));
        interpretations
            .iter_mut()
            .for_each(|interpretation| interpretation.name = interpretation.name.replace('*', index));
    }
    interpretations
}

fn without_unit(text: &str, dimension: Dimension) -> (&str, Option<Unit>) {
    let parts = split_unit(text).and_then(|(name, unit)| Some((name, column_unit(unit, dimension)?)));
    parts.map_or((text, None), |(name, unit)| (name, Some(unit)))
}

/// Lists each way to split factors off the ends of a text, with the remaining text. The most factors come first.
fn factors(text: &str) -> Vec<(f64, &str)> {
    let leading = text.split_once(['*', '×']).and_then(|(number, rest)| Some((factor(number)?, rest.trim())));
    let mut found = Vec::new();
    for (first, rest) in leading.into_iter().chain([signed(text)]) {
        let times = rest.rsplit_once(['*', '×']).and_then(|(name, number)| Some((factor(number)?, name)));
        let over = rest.rsplit_once('/').and_then(|(name, number)| Some((1.0 / factor(number)?, name)));
        found.extend(times.or(over).map(|(last, name)| (first * last, name.trim())));
        found.push((first, rest));
    }
    found
}

fn factor(text: &str) -> Option<f64> {
    Notation::PLAIN.parse(text.trim_matches([' ', '(', ')'])).filter(|number| (1e-30..1e30).contains(&number.abs()))
}

/// A text's sign, and the rest of it.
pub fn signed(text: &str) -> (f64, &str) {
    match text.strip_prefix('-') {
        Some(rest) => (-1.0, rest.trim()),
        None => (1.0, text.trim_start_matches('+').trim()),
    }
}

/// Returns the column's part of `name`, if `name` begins with the file. A file is named by its path, its name,
/// its name without the extension, or its position among the files, counted from 1.
pub fn after_file<'n>(name: &'n str, path: &Path, place: usize) -> Option<&'n str> {
    let path = plain(&path.to_string_lossy());
    let path = Path::new(path.trim_start_matches("./"));
    let is_file = |text: &str| {
        let typed = Path::new(text.trim_start_matches("./"));
        typed.file_name().is_some()
            && (path.ends_with(typed) || typed.ends_with(path) || path.with_extension("").ends_with(typed))
    };
    if is_file(name) {
        return Some("");
    }
    name.rmatch_indices([':', '#', '!', '.', '/', ',', ' ', '[', '(']).find_map(|(at, mark)| {
        let (file, column) = (name[..at].trim(), name[at + 1..].trim());
        let by_place = mark == ":" && file.parse() == Ok(place);
        let column = if ["[", "("].contains(&mark) { column.strip_suffix([']', ')'])? } else { column };
        (by_place || is_file(file)).then_some(column)
    })
}
