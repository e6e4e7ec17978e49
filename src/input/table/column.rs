//! A column's heading, and the unit that it states.

use std::fmt;

use crate::input::text::plain;
use crate::input::units::{Dimension, Unit};

#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    /// Counted from 0.
    pub index: usize,
    /// The heading as written; empty if there is none.
    heading: String,
    /// The heading without a unit in brackets, in lower case.
    pub name: String,
    /// From brackets in the heading, or from the row of units.
    unit: Option<String>,
}

/// What a heading says of its unit.
#[derive(Clone, Debug, PartialEq)]
pub enum Stated {
    Nothing,
    Known(Unit, String),
    /// Not a unit of the dimension asked for.
    Other(String),
}

/// Splits `pressure [bar]`, and also `p [bar(g)]`; but an index such as `cylinder[1]` is no unit.
pub fn split_unit(heading: &str) -> Option<(&str, &str)> {
    let open = ['[', '(', '{', '<'][[']', ')', '}', '>'].iter().position(|&close| heading.ends_with(close))?];
    let inner = &heading[..heading.len() - 1];
    let nested = inner.ends_with(')') && open == '(';
    let at = if nested { inner[..inner.rfind('(')?].rfind('(')? } else { inner.rfind(open)? };
    let unit = inner[at + 1..].trim();
    (!unit.bytes().all(|byte| byte.is_ascii_digit()) || unit.is_empty()).then(|| (heading[..at].trim(), unit))
}

/// Letters and digits only, so that `Crank Angle` is `crank_angle`.
fn squeezed(text: &str) -> String {
    plain(text).to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect()
}

/// Whether part of a name is surely a unit. `CA` means degrees in brackets, but in a name it is just the angle.
fn spells_unit(text: &str, dimension: Dimension) -> bool {
    let lower = text.to_lowercase();
    let of_angle = ["deg", "rad", "cad", "°", "º", "度"].iter().any(|word| lower.contains(word));
    dimension.unit(text).is_some() && (dimension != Dimension::Angle || of_angle)
}

impl Column {
    pub(super) fn new(index: usize, heading: String, unit_cell: String) -> Self {
        let heading: String = heading.trim_matches(['"', '\'', ' ']).replace('\n', " ").chars().take(200).collect();
        let (name, bracketed) = split_unit(&heading).unwrap_or((&heading, ""));
        let below =
            split_unit(&unit_cell).filter(|(name, _)| name.is_empty()).map_or(unit_cell.as_str(), |(_, unit)| unit);
        let unit = [below, bracketed].into_iter().find(|unit| !matches!(*unit, "" | "-"));
        Self { index, name: name.to_lowercase(), unit: unit.map(str::to_owned), heading }
    }

    /// A unit at the end of the name, as in `p_cyl_bar` or `Druck in bar`: (the rest, the unit).
    fn suffix(&self, dimension: Dimension) -> Option<(&str, &str)> {
        let mut splits = self
            .heading
            .match_indices(['_', ' ', '/', ',', '-'])
            .map(|(at, _)| (&self.heading[..at], &self.heading[at + 1..]));
        let (stem, unit) = splits.find(|(_, unit)| spells_unit(unit, dimension))?;
        Some((stem.strip_suffix(" in").unwrap_or(stem), unit.trim()))
    }

    pub fn unit(&self, dimension: Dimension) -> Stated {
        let known = |text: &str| dimension.unit(text).map(|unit| Stated::Known(unit, text.to_owned()));
        // "p_bar (abs)" has its unit in the name, and "p (bar) abs" ends in what qualifies it.
        let in_name = || self.suffix(dimension).and_then(|(_, unit)| known(unit));
        match &self.unit {
            Some(text) => known(text).or_else(in_name).unwrap_or_else(|| Stated::Other(text.clone())),
            None => in_name()
                .or_else(|| known(&self.heading).filter(|_| spells_unit(&self.heading, dimension)))
                .unwrap_or(Stated::Nothing),
        }
    }

    /// Whether this is the column `name`, with or without its unit, in any case and spacing.
    pub fn is_called(&self, name: &str) -> bool {
        let name = squeezed(name);
        !name.is_empty() && [&self.heading, &self.name].iter().any(|own| squeezed(own) == name)
    }

    /// The same, also where a unit of `dimension` ends the heading.
    pub fn is_called_with_unit(&self, name: &str, dimension: Dimension) -> bool {
        self.is_called(name) || self.suffix(dimension).is_some_and(|(stem, _)| squeezed(stem) == squeezed(name))
    }

    /// Whether the heading holds one of `words`. A short Latin word must stand alone.
    pub fn mentions(&self, words: &[&str]) -> bool {
        let heading = self.heading.to_lowercase();
        let alone = |word: &str| heading.split(|c: char| !c.is_alphabetic()).any(|own| own == word);
        words.iter().any(|word| if word.is_ascii() && word.len() <= 3 { alone(word) } else { heading.contains(word) })
    }
}

impl fmt::Display for Column {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.index + 1)?;
        if self.heading.is_empty() { Ok(()) } else { write!(f, " \"{}\"", self.heading) }
    }
}
