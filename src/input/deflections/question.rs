//! The questions that a sheet's remarks or the flags must answer.

use crate::error::{Error, Result};
use crate::input::table::Grid;
use crate::warning::{Warning, files as warning};

/// A remark on one subject.
#[derive(Clone, Copy)]
pub enum Statement<T> {
    Clear(T),
    /// The remark is about the subject, but its meaning is not understood.
    Unclear,
}

impl<T: Copy> Statement<T> {
    fn answer(&self) -> Option<T> {
        if let Self::Clear(answer) = self { Some(*answer) } else { None }
    }
}

/// Reads each clause of each cell. If none is clear, it reads the whole row, as a label and its value may be in two cells.
pub fn in_clauses<T: Copy>(cells: &[&str], read: impl Fn(&str) -> Option<Statement<T>>) -> Vec<Statement<T>> {
    let clauses = cells.iter().flat_map(|cell| cell.split(';')).flat_map(|part| part.split(", "));
    let found: Vec<_> = clauses.flat_map(sentences).filter_map(&read).collect();
    if found.iter().any(|statement| statement.answer().is_some()) {
        return found;
    }
    read(&cells.join(" ")).map_or(found, |statement| vec![statement])
}

/// Splits a text at its full stops, but not at the abbreviations in "Cyl. No. 1".
fn sentences(text: &str) -> impl Iterator<Item = &str> {
    let mut start = 0;
    let is_abbreviated =
        |before: &str| ["cyl", "zyl", "no", "nr"].iter().any(|word| before.to_lowercase().ends_with(word));
    let stops = text.match_indices(". ").map(|(at, _)| at).filter(move |&at| !is_abbreviated(&text[..at]));
    stops.chain([text.len()]).map(move |end| &text[std::mem::replace(&mut start, end + 2)..end])
}

pub struct Question<T> {
    pub subject: &'static str,
    /// The flag that answers it, if there is one.
    pub flag: &'static str,
    pub remedy: &'static str,
    /// The answer if the sheet does not mention the subject.
    pub default: Option<T>,
}

impl<T: Copy + PartialEq> Question<T> {
    /// Returns the flag's answer, or else the one on which the sheet agrees. Each statement comes with its row.
    pub fn settle(
        &self,
        grid: &Grid,
        given: Option<T>,
        stated: &[(usize, Statement<T>)],
        warnings: &mut Vec<Warning>,
    ) -> Result<T> {
        let answers: Vec<T> = stated.iter().filter_map(|(_, statement)| statement.answer()).collect();
        let agreed = answers.first().copied().filter(|first| answers.iter().all(|other| other == first));
        if let Some(given) = given {
            if agreed.is_some_and(|agreed| agreed != given) {
                warnings.push(warning::sheet_contradicts_flag(self.flag).about(grid.path.display()));
            }
            return Ok(given);
        }
        let unclear = stated.iter().find(|(_, statement)| statement.answer().is_none()).map(|&(row, _)| row);
        let error = |place: String, cause: &str| Error::new(place, format!("{cause} {}", self.subject), self.remedy);
        let file = grid.path.display().to_string();
        match (agreed, unclear) {
            (Some(answer), _) => {
                warnings.extend(unclear.map(|row| warning::sheet_remark_unclear(self.subject).about(grid.line(row))));
                Ok(answer)
            }
            _ if !answers.is_empty() => Err(error(file, "the sheet contradicts itself on")),
            (None, Some(row)) => Err(error(grid.line(row), "this line is not understood, but it seems to say")),
            (None, None) => self.default.ok_or_else(|| error(file, "the sheet does not say plainly")),
        }
    }
}
