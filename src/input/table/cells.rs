//! Reads the rows of data in a table of text cells, and warns of the other rows.

use std::path::{Path, PathBuf};

use super::column::Column;
use super::layout::Layout;
use super::row::Row;
use super::source::{Rows, Source};
use crate::Choice;
use crate::error::{Error, Result};
use crate::input::number::{Notation, is_number};
use crate::warning::{self, Warning};

/// The largest number of labelled rows below the data that count as a footer, such as means and extremes.
const FOOTER_ROWS: usize = 12;

pub(super) struct Cells<'a> {
    path: PathBuf,
    rows: Rows<'a>,
    /// The row last read.
    pub row: Row,
    first_line: usize,
    notation: Notation,
    delimiter: Option<u8>,
    /// The number of cells in a row of data, if an extra cell shows that the numbers have shifted.
    width: Option<usize>,
    /// The skipped rows: those of words, those with numbers, and those with numbers since the last row of data.
    notes: Tally,
    lost: Tally,
    footer: Tally,
    /// Rows in which spaces cannot show which cell is missing or added.
    uneven: Tally,
    ending: Ending,
    /// The warning about the headings.
    warning: Option<Warning>,
}

/// A count of rows, and the first one's line.
#[derive(Clone, Copy, Default)]
struct Tally {
    count: usize,
    line: usize,
}

impl Tally {
    fn of(row: &Row) -> Self {
        Self { count: 1, line: row.line }
    }

    fn add(&mut self, more: Self) {
        if more.count > 0 {
            self.line = if self.count == 0 { more.line } else { self.line.min(more.line) };
            self.count += more.count;
        }
    }
}

/// Detects a truncated file: its last row has no line end, and is shorter than the other rows, which are all alike.
#[derive(Default)]
struct Ending {
    /// The ranges so far of the number of cells, and of the last cell's decimal places.
    shapes: Option<[(usize, usize); 2]>,
    rows: usize,
    cut_at: Option<usize>,
}

impl Ending {
    fn record(&mut self, row: &Row) {
        let last = row.cell(row.cells.len().saturating_sub(1));
        let shape = [row.cells.len(), last.rfind(['.', ',']).map_or(0, |mark| last.len() - mark)];
        let ranges = self.shapes.get_or_insert(shape.map(|size| (size, size)));
        for (size, (least, most)) in shape.into_iter().zip(ranges) {
            if row.is_unended && self.rows >= 20 && least == most && size < *least {
                self.cut_at = Some(row.line);
            }
            (*least, *most) = (size.min(*least), size.max(*most));
        }
        self.rows += 1;
    }
}

impl<'a> Cells<'a> {
    pub fn new(path: &Path, source: Source<'a>, layout: &Layout) -> Self {
        Self {
            path: path.to_owned(),
            rows: source.rows,
            row: Row::default(),
            first_line: layout.first_line,
            notation: layout.notation,
            delimiter: source.delimiter,
            width: layout.width,
            notes: Tally::default(),
            lost: Tally::default(),
            footer: Tally::default(),
            uneven: Tally::default(),
            ending: Ending::default(),
            warning: layout.warning.clone(),
        }
    }

    /// Moves to the next row of data, or to one that was meant as data and will be refused.
    pub fn advance(&mut self, key: &Column, columns: &[Column]) -> Result<bool> {
        while (self.rows)(&mut self.row)? {
            if self.row.line < self.first_line || self.row.is_blank() {
                continue;
            }
            if self.is_data(key, columns) {
                self.lost.add(std::mem::take(&mut self.footer));
                self.ending.record(&self.row);
                return self.check_width().map(|()| true);
            }
            self.check_units(columns)?;
            self.skip(key, columns.len());
        }
        Ok(false)
    }

    /// A row that has words in the `key` column is a note, a repeated heading or a footer.
    fn is_data(&self, key: &Column, columns: &[Column]) -> bool {
        let row = &self.row;
        let cell = row.cell(key.index);
        let is_broken = || {
            let labelled = row.cell(0).starts_with(char::is_alphabetic);
            let has_numbers = columns.iter().any(|column| is_number(row.cell(column.index)));
            has_numbers && (row.is_meant_as_number(key.index) || cell.is_empty() && !labelled)
        };
        !row.is_comment() && (self.notation.parse(cell).is_some() || is_broken())
    }

    /// Refuses a row of text that gives a column another unit, as happens when two files are joined.
    fn check_units(&self, columns: &[Column]) -> Result {
        let has_new_unit = |column: &&Column| column.contradicts(self.row.cell(column.index));
        match columns.iter().find(has_new_unit) {
            Some(column) if self.row.numbers() == 0 && !self.row.is_comment() => Err(self.error(
                format!("this row gives column {column} another unit than the headings do"),
                "use one unit throughout, and state it above the first row of numbers",
            )),
            _ => Ok(()),
        }
    }

    fn skip(&mut self, key: &Column, columns: usize) {
        let row = &self.row;
        let numbers = row.numbers();
        let tally = match row.is_comment() {
            true if numbers >= columns => &mut self.lost,
            false if row.has_failed(key.index) => &mut self.lost,
            // Another delimiter, or a pair of stray quotes, leaves a whole row in one cell.
            false if row.cells.iter().any(holds_a_row) => &mut self.lost,
            false if 2 * numbers >= columns => &mut self.footer,
            _ => &mut self.notes,
        };
        tally.add(Tally::of(row));
    }

    fn check_width(&mut self) -> Result {
        let Some(width) = self.width else { return Ok(()) };
        let count = self.row.cells.len();
        let beyond = self.row.cell(width);
        if self.delimiter == Some(b' ') {
            if (2..width).contains(&count) || count == width + 1 && is_number(beyond) {
                self.uneven.add(Tally::of(&self.row));
            }
        } else if count == width + 1 && !beyond.is_empty() && beyond.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(self.error(
                "this row has one number more than the others, as if a comma had split one",
                "use a decimal point throughout, or remove the stray number",
            ));
        }
        Ok(())
    }

    /// The present row's number in a column, or `None` if the cell is empty.
    pub fn number(&self, column: &Column) -> Result<Option<f64>> {
        let cell = self.row.cell(column.index);
        // A remark may follow the last number of a row. But old Windows programs write infinity as `1.#INF`.
        let before_remark = || cell.split_once('#').filter(|(number, _)| !number.ends_with(['.', ',']));
        match self.notation.parse(cell).or_else(|| self.notation.parse(before_remark()?.0)) {
            None if !cell.is_empty() => Err(self.error(
                format!("\"{}\" in column {column} is not a number", cell.chars().take(40).collect::<String>()),
                format!(
                    "correct or remove the row; this file's decimal mark was taken to be a {} (see --decimal)",
                    self.notation.decimal.name()
                ),
            )),
            number => Ok(number),
        }
    }

    fn error(&self, cause: impl std::fmt::Display, remedy: impl std::fmt::Display) -> Error {
        Error::new(format!("{}, line {}", self.path.display(), self.row.line), cause, remedy)
    }

    pub fn warnings(&self) -> Vec<Warning> {
        let mut notes = self.notes;
        let mut lost = self.lost;
        if self.footer.count > FOOTER_ROWS { &mut lost } else { &mut notes }.add(self.footer);
        let raise = |rows: Tally, warning: fn(usize, usize) -> Warning| {
            (rows.count > 0).then(|| warning(rows.count, rows.line))
        };
        let warnings = [
            self.warning.clone(),
            raise(lost, warning::files::rows_skipped),
            raise(self.uneven, warning::files::rows_uneven),
            self.ending.cut_at.map(warning::files::file_cut_off),
            raise(notes, warning::files::text_rows_skipped),
        ];
        warnings.into_iter().flatten().collect()
    }
}

fn holds_a_row(cell: &str) -> bool {
    let mut parts = cell.split([',', ';', '\t', '|', ' ']).filter(|part| !part.is_empty());
    parts.clone().count() >= 2 && parts.all(is_number)
}
