//! One row of a text file or a sheet.

use csv::StringRecord;

use crate::input::number::is_number;

/// What may begin a comment.
pub(super) const COMMENT_MARKS: [char; 5] = ['#', '%', '!', '*', '/'];

#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    /// The line number in the file or sheet, counted from 1.
    pub line: usize,
    pub cells: StringRecord,
    /// Whether the file stops in this row, without a line end.
    pub is_unended: bool,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or("").trim()
    }

    /// The number of cells up to the last that is not empty.
    pub fn filled(&self) -> usize {
        (0..self.cells.len()).rfind(|&column| !self.cell(column).is_empty()).map_or(0, |last| last + 1)
    }

    pub fn is_blank(&self) -> bool {
        self.cells.iter().all(|cell| cell.trim_matches(|c: char| c.is_whitespace() || c.is_control()).is_empty())
    }

    pub fn is_comment(&self) -> bool {
        let first = self.cell(0);
        first.starts_with(['#', '%', '!', '*']) && !self.has_failed(0) || first.starts_with("//")
    }

    /// The count of numbers in the row, ignoring any comment marks.
    pub fn numbers(&self) -> usize {
        self.cells.iter().filter(|cell| is_number(cell.trim().trim_start_matches(COMMENT_MARKS))).count()
    }

    /// Whether a cell holds an error marker, such as `NaN` or `#N/A`.
    pub fn has_failed(&self, column: usize) -> bool {
        let cell = self.cell(column);
        let word = cell.trim_start_matches(['-', '+']).to_lowercase();
        let words = ["nan", "nan(ind)", "inf", "infinity", "∞", "n/a", "na", "null", "none", "#n/a", "#nv"];
        // Spreadsheets write `#DIV/0!`, `#NAME?` and their like in every language, or `Err:502`.
        let of_spreadsheet = cell.starts_with('#') && cell.ends_with(['!', '?']) && !cell.contains(' ');
        // Fortran and spreadsheets fill a narrow field with these marks. A banner has them too, but no number follows.
        let is_filled = cell.len() >= 3 && ['*', '#'].iter().any(|&mark| cell.chars().all(|c| c == mark));
        let overflowed = is_filled && is_number(self.cell(column + 1));
        words.contains(&word.as_str()) || of_spreadsheet || word.starts_with("err:") || overflowed
    }

    /// Whether a cell was meant to hold a number, even if it does not parse.
    pub fn is_meant_as_number(&self, column: usize) -> bool {
        let digits = self.cell(column).trim_start_matches(['-', '+', '.', '(', '"']);
        digits.starts_with(|c: char| c.is_ascii_digit()) || self.has_failed(column)
    }
}
