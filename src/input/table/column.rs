//! A column's heading, and the unit that it states.

use std::fmt;

use crate::input::multiple::{column_unit, has_factor, volts};
use crate::input::text::plain;
use crate::input::units::{Dimension, Unit};

#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    /// The index, counted from 0.
    pub index: usize,
    /// The heading as written; empty if there is none.
    heading: String,
    /// The heading without a unit in brackets, in lower case.
    pub name: String,
    /// The heading and the name, normalised for comparison.
    keys: [String; 2],
    /// The units from brackets in the heading or from the row of units. A file that states only a system
    /// of units gives one unit for each dimension.
    units: Vec<String>,
    /// Whether its first numbers keep rising or keep falling, as a time or an angle does.
    pub is_steady: bool,
}

/// What a heading says of its unit.
#[derive(Clone, Debug, PartialEq)]
pub enum Stated {
    Nothing,
    Known(Unit, String),
    /// A text that is not a unit of the requested dimension.
    Other(String),
}

/// The dimensions of the columns that are read.
const DIMENSIONS: [Dimension; 6] =
    [Dimension::Angle, Dimension::Pressure, Dimension::Time, Dimension::Speed, Dimension::Force, Dimension::Torque];
const OPENING: [char; 4] = ['[', '(', '{', '<'];
const CLOSING: [char; 4] = [']', ')', '}', '>'];

/// Splits `pressure [bar]` or `p [bar(g)]` into name and unit. An index, as in `force[1,2]`, is not a unit.
pub fn split_unit(heading: &str) -> Option<(&str, &str)> {
    let open = OPENING[CLOSING.iter().position(|&close| heading.ends_with(close))?];
    let inner = &heading[..heading.len() - 1];
    let nested = inner.ends_with(')') && open == '(';
    let at = if nested { inner[..inner.rfind('(')?].rfind('(')? } else { inner.rfind(open)? };
    let unit = inner[at + 1..].trim();
    let is_index = !unit.is_empty() && unit.chars().all(|c| c.is_ascii_digit() || ",: ".contains(c));
    (!is_index).then(|| (heading[..at].trim(), unit))
}

/// Whether a text is a unit of anything that a table may hold.
pub(super) fn is_any_unit(text: &str) -> bool {
    ["V", "mV", "K", "A", "°C"].contains(&text)
        || DIMENSIONS.iter().any(|&dimension| column_unit(text, dimension).is_some())
}

/// Keeps only letters and digits, so that `Crank Angle` matches `crank_angle`. It also keeps signs that
/// change the quantity, so that `-F` does not match `F`.
fn normalised(text: &str) -> String {
    let text = plain(text).to_lowercase();
    let kept = text.char_indices().filter(|&(at, c)| c.is_alphanumeric() || c == '*' || (c == '-' && at == 0));
    kept.map(|(_, c)| c).collect()
}

/// Whether part of a name is certainly a unit. `CA` means degrees in brackets, but only "crank angle" in a name.
fn spells_unit(text: &str, dimension: Dimension) -> bool {
    let lower = text.to_lowercase();
    let of_angle = ["deg", "rad", "cad", "°", "º", "度", "град"].iter().any(|word| lower.contains(word));
    dimension.unit(text).is_some() && (dimension != Dimension::Angle || of_angle)
}

/// libcosim ends a heading with the variable's reference, type and causality: `speed [1 Real output]`.
fn without_cosim_tag(heading: &str) -> &str {
    let is_tag = |tag: &str| match tag.split(' ').collect::<Vec<_>>()[..] {
        [reference, kind, _] => {
            reference.parse::<u32>().is_ok() && ["real", "integer", "boolean"].contains(&kind.to_lowercase().as_str())
        }
        _ => false,
    };
    split_unit(heading).filter(|(_, tag)| is_tag(tag)).map_or(heading, |(name, _)| name)
}

impl Column {
    /// Makes a column from the heading and the unit cell above it.
    pub(super) fn new(index: usize, heading: &str, unit_cell: &str) -> Self {
        let heading: String = heading.trim_matches(['"', '\'', ' ']).replace('\n', " ").chars().take(200).collect();
        let heading = without_cosim_tag(&heading);
        let (name, bracketed) = split_unit(heading).unwrap_or((heading, ""));
        let below = split_unit(unit_cell).filter(|(name, _)| name.is_empty()).map_or(unit_cell, |(_, unit)| unit);
        let unit = [below, bracketed].into_iter().find(|unit| !matches!(*unit, "" | "-"));
        let keys = [heading, name].map(normalised);
        Self { name: name.to_lowercase(), keys, ..Self::named(index, heading, unit.map(str::to_owned)) }
    }

    /// Makes a column for a format that stores names and units separately.
    pub(super) fn named(index: usize, name: &str, units: impl IntoIterator<Item = String>) -> Self {
        let heading = name.to_owned();
        let key = normalised(name);
        let units = units.into_iter().collect();
        Self { index, name: name.to_lowercase(), heading, keys: [key.clone(), key], units, is_steady: false }
    }

    /// Adds a second name for a column that was made by [`Self::named`].
    pub(super) fn with_alias(mut self, alias: &str) -> Self {
        self.keys[1] = normalised(alias);
        self
    }

    /// Records whether the first numbers are mostly monotonic. An angle may wrap around occasionally.
    pub(super) fn beginning_with(self, numbers: impl Iterator<Item = f64>) -> Self {
        let numbers: Vec<f64> = numbers.collect();
        let rises = numbers.windows(2).filter(|pair| pair[1] > pair[0]).count();
        let falls = numbers.windows(2).filter(|pair| pair[1] < pair[0]).count();
        Self { is_steady: rises.max(falls) > 9 * rises.min(falls), ..self }
    }

    /// Finds a unit at the end of the name, as in `p_cyl_bar`, `Druck in bar` or `F / 1000 N`. Returns the
    /// rest of the name, the unit and its spelling.
    fn suffix(&self, dimension: Dimension) -> Option<(&str, Unit, &str)> {
        self.heading.match_indices(['_', ' ', '/', ',', '-']).find_map(|(at, separator)| {
            let (stem, text) = (&self.heading[..at], self.heading[at + 1..].trim());
            let within_brackets = stem.matches(OPENING).count() > stem.matches(CLOSING).count();
            // Elsewhere a number may be a label, as in "Cyl 10 bar".
            let announced = separator == "/" || stem.ends_with(" in");
            let is_multiple = announced && dimension.unit(text).is_none();
            let unit = column_unit(text, dimension).filter(|_| is_multiple || spells_unit(text, dimension))?;
            (!within_brackets).then(|| (stem.strip_suffix(" in").unwrap_or(stem), unit, text))
        })
    }

    /// The texts in brackets anywhere in the heading, as in `Pressure[bar]_Cyl01`.
    fn bracketed(&self) -> impl Iterator<Item = &str> {
        self.heading.split_inclusive(CLOSING).filter_map(split_unit).map(|(_, inner)| inner)
    }

    pub fn unit(&self, dimension: Dimension) -> Stated {
        let known = |text: &'_ str| column_unit(text, dimension).map(|unit| (unit, text.to_owned()));
        let stated = self.units.iter().find_map(|text| known(text));
        // "p_bar (abs)" has its unit in the name, but "p_bar [V]" has not.
        let is_foreign = |text: &&str| is_any_unit(text) || Dimension::Mass.unit(text).is_some() && *text != "g";
        let foreign = self.all_units().filter(|text| known(text).is_none()).find(is_foreign);
        let in_name = || {
            let alone = || known(&self.heading).filter(|_| spells_unit(&self.heading, dimension));
            let suffix = self.suffix(dimension).map(|(_, unit, text)| (unit, text.to_owned()));
            suffix.or_else(|| self.bracketed().find_map(known)).or_else(alone).filter(|_| foreign.is_none())
        };
        if let (Some((below, text)), Some((own, own_text))) = (&stated, self.bracketed().filter_map(known).last())
            && (below.scale / own.scale).abs().ln().abs() > 1e-9
        {
            return Stated::Other(format!("{own_text} and also {text}"));
        }
        match (stated.or_else(in_name), foreign.or(self.units.first().map(String::as_str))) {
            (Some((unit, text)), _) if !has_factor(&self.heading.replacen(&text, "", 1)) => Stated::Known(unit, text),
            (None, Some(text)) => Stated::Other(text.to_owned()),
            (None, None) if !has_factor(&self.heading) => Stated::Nothing,
            _ => Stated::Other(self.heading.clone()),
        }
    }

    /// Whether a repeated heading or unit cell states a unit that this column does not have.
    pub(super) fn contradicts(&self, cell: &str) -> bool {
        let repeated = Self::new(self.index, &plain(cell), "");
        DIMENSIONS.into_iter().any(|dimension| match (repeated.unit(dimension), self.unit(dimension)) {
            (Stated::Known(new, _), Stated::Known(own, _)) => new != own && repeated.heading != self.heading,
            (Stated::Known(..), Stated::Nothing) => true,
            _ => false,
        })
    }

    fn all_units(&self) -> impl Iterator<Item = &str> {
        self.units.iter().map(String::as_str).chain(self.bracketed())
    }

    pub fn has_unit(&self, dimension: Dimension) -> bool {
        matches!(self.unit(dimension), Stated::Known(..))
    }

    /// The column's unit in volts, if it is a unit of voltage.
    pub fn volts(&self) -> Option<f64> {
        self.all_units().chain(self.heading.rsplit(['_', ' ', '/']).next()).find_map(volts)
    }

    pub fn has_heading(&self) -> bool {
        !self.heading.is_empty()
    }

    /// Whether `text` is exactly the heading, with or without the unit.
    pub fn is_headed(&self, text: &str) -> bool {
        self.has_heading() && (self.heading == text || split_unit(&self.heading).is_some_and(|(name, _)| name == text))
    }

    /// Whether this is the column `name`, with or without its unit, in any case and spacing.
    pub fn is_called(&self, name: &Name) -> bool {
        !name.0.is_empty() && self.keys.contains(&name.0)
    }

    /// Whether [`Self::is_called`] is true, also after removing a unit of `dimension` from the heading's end.
    pub fn is_called_with_unit(&self, name: &Name, dimension: Dimension) -> bool {
        let with_suffix = || self.suffix(dimension).is_some_and(|(stem, ..)| normalised(stem) == name.0);
        self.is_called(name) || self.keys[0].starts_with(&name.0) && with_suffix()
    }

    /// Whether the heading holds one of `words`. A short Latin word must stand alone.
    pub fn mentions(&self, words: &[&str]) -> bool {
        let heading = self.heading.to_lowercase();
        let alone = |word: &str| heading.split(|c: char| !c.is_alphabetic()).any(|own| own == word);
        words.iter().any(|word| if word.is_ascii() && word.len() <= 3 { alone(word) } else { heading.contains(word) })
    }
}

/// A name to look for among headings.
pub struct Name(String);

impl Name {
    pub fn new(text: &str) -> Self {
        Self(normalised(text))
    }
}

impl fmt::Display for Column {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.index + 1)?;
        if self.heading.is_empty() { Ok(()) } else { write!(f, " \"{}\"", self.heading) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    fn stated(heading: &str, dimension: Dimension) -> Stated {
        Column::new(0, &plain(heading), "").unit(dimension)
    }

    #[test]
    fn a_unit_is_found_anywhere_in_a_heading_with_its_power_of_ten() {
        let kilonewtons = [
            "F [10^3 N]",
            "F (10³ N)",
            "F [1e3 N]",
            "F [1000N]",
            "F [x10**3 N]",
            "F [×1000 N]",
            "F / 10^3 N",
            "F in 1000 N",
            "F [10⁻³ MN]",
            "F [1/1000 MN]",
            "F [0.1 MN]",
            "F[kN]_Cyl01",
            "Cyl 10 kN",
            "F [kN] [2 Real output]",
        ];
        for heading in kilonewtons {
            let Stated::Known(unit, _) = stated(heading, Dimension::Force) else { panic!("{heading}") };
            assert_close(unit.scale, if heading.contains("0.1") { 1e5 } else { 1e3 }, 1e-12);
        }
    }

    #[test]
    fn a_factor_that_could_go_either_way_is_no_unit() {
        let unclear = [
            "F [N x 1000]",
            "F x1000 [N]",
            "F [N] * 10^3",
            "F/1000 [N]",
            "F x1000",
            "F [N] x2",
            "F/2 [N]",
            "F [103 N]",
            "F [1.000 N]",
            "F [10E3 N]",
            "F [mega N]",
            "F_N [V]",
            "F[kg]_1",
        ];
        for heading in unclear {
            assert!(matches!(stated(heading, Dimension::Force), Stated::Other(_)), "{heading}");
        }
    }
}
