//! Tables of numbers in text files and workbooks, read one row at a time.

mod column;
mod delimited;
mod layout;
mod workbook;

use std::io::Read;
use std::path::{Path, PathBuf};

use csv::StringRecord;

use super::number::{Decimal, Notation, is_number};
use super::text;
use crate::error::{Error, Result};
pub use column::{Column, Stated, split_unit};

/// What settles a file's form where the file itself does not.
#[derive(Clone, Debug, Default)]
pub struct Hints {
    pub decimal: Option<Decimal>,
    pub sheet: Option<String>,
}

#[derive(Clone, Debug, Default)]
pub struct Row {
    /// In the file or sheet, counted from 1.
    pub line: usize,
    cells: StringRecord,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or("").trim()
    }

    fn is_blank(&self) -> bool {
        self.cells.iter().all(|cell| cell.trim_matches(|c: char| c.is_whitespace() || c.is_control()).is_empty())
    }

    fn is_comment(&self) -> bool {
        let first = self.cell(0);
        first.starts_with(['#', '%', '!', '*']) && !first.ends_with(['!', '?']) && first != "#N/A"
            || first.starts_with("//")
    }
}

/// Fills in the next row, or says that there is none.
type Rows<'a> = Box<dyn FnMut(&mut Row) -> Result<bool> + 'a>;

/// A file's rows from the start, and a look at the first of them.
struct Source<'a> {
    rows: Rows<'a>,
    head: Vec<Row>,
    /// `None` in a workbook.
    delimiter: Option<u8>,
    form: String,
}

pub struct Table<'a> {
    pub path: PathBuf,
    /// The columns that hold numbers.
    pub columns: Vec<Column>,
    /// The file's form in words.
    pub form: String,
    /// The row last read.
    pub row: Row,
    rows: Rows<'a>,
    first_line: usize,
    notation: Notation,
    /// How many cells a row can have before its numbers have surely shifted.
    width: Option<usize>,
    /// How many rows of text were passed over among the numbers, and the first one's line.
    notes: (usize, usize),
}

impl<'a> Table<'a> {
    pub fn open(path: &Path, limit: u64, hints: &Hints) -> Result<Self> {
        Self::read(path, text::open(path, limit)?, hints)
    }

    pub fn read(path: &Path, reader: impl Read + 'a, hints: &Hints) -> Result<Self> {
        let (head, reader) = text::peek(reader).map_err(Error::reading(path))?;
        let source = match head[..] {
            [b'P', b'K', 3, 4, ..] => workbook::open(path, reader, hints.sheet.as_deref())?,
            [0xd0, 0xcf, 0x11, 0xe0, ..] => {
                return Err(Error::new(
                    path.display(),
                    "this is an old or encrypted Excel file",
                    "save it as .xlsx without a password, or as CSV",
                ));
            }
            _ => delimited::open(path, reader)?,
        };
        let layout = layout::Layout::find(path, &source, hints)?;
        let decimal = if layout.notation.decimal == Decimal::Comma { ", decimal comma" } else { "" };
        Ok(Self {
            path: path.to_owned(),
            columns: layout.columns,
            form: format!("{}{decimal}", source.form),
            row: Row::default(),
            rows: source.rows,
            first_line: layout.first_line,
            notation: layout.notation,
            width: layout.width,
            notes: (0, 0),
        })
    }

    /// Moves to the next row of data. A row that has words in the `key` column is a note, a
    /// repeated heading or a footer, and is passed over.
    pub fn advance(&mut self, key: &Column) -> Result<bool> {
        while (self.rows)(&mut self.row)? {
            if self.row.line < self.first_line || self.row.is_blank() {
                continue;
            }
            let cell = self.row.cell(key.index);
            if self.notation.parse(cell).is_some() && !self.row.is_comment() {
                return self.check_width().map(|()| true);
            }
            let numbers = self.columns.iter().filter(|column| is_number(self.row.cell(column.index))).count();
            let failed = ["nan", "inf", "-inf", "n/a", "na", "null", "#n/a"].contains(&cell.to_lowercase().as_str());
            let mistyped = cell.trim_start_matches(['-', '+', '.', '(']).starts_with(|c: char| c.is_ascii_digit());
            let labelled = self.row.cell(0).starts_with(char::is_alphabetic);
            if numbers > 0 && (failed || mistyped || cell.is_empty() && !labelled) && !self.row.is_comment() {
                return Ok(true);
            }
            self.notes = (self.notes.0 + 1, if self.notes.0 == 0 { self.row.line } else { self.notes.1 });
        }
        Ok(false)
    }

    fn check_width(&self) -> Result {
        match self.width {
            Some(width)
                if self.row.cells.len() == width + 1
                    && !self.row.cell(width).is_empty()
                    && self.row.cell(width).bytes().all(|b| b.is_ascii_digit()) =>
            {
                Err(self.error_here(
                    "this row has one number more than the others, as if a comma had split one",
                    "use a decimal point throughout, or remove the stray number",
                ))
            }
            _ => Ok(()),
        }
    }

    /// The present row's number in a column; `None` if the cell is empty.
    pub fn number(&self, column: &Column) -> Result<Option<f64>> {
        let cell = self.row.cell(column.index);
        // A remark may follow the last number of a row.
        let before_remark = || self.notation.parse(cell.split_once('#')?.0);
        match self.notation.parse(cell).or_else(before_remark) {
            None if !cell.is_empty() => Err(self.error_here(
                format!("\"{}\" in column {column} is not a number", cell.chars().take(40).collect::<String>()),
                format!(
                    "correct or remove the row; this file's decimal mark was taken to be a {} (see --decimal)",
                    self.notation.decimal.name()
                ),
            )),
            number => Ok(number),
        }
    }

    /// The same, where a cell may not be empty.
    pub fn required(&self, column: &Column) -> Result<f64> {
        self.number(column)?
            .ok_or_else(|| self.error_here(format!("column {column} has no value"), "fill it in, or remove the row"))
    }

    pub fn error(&self, cause: impl std::fmt::Display, remedy: impl std::fmt::Display) -> Error {
        Error::new(self.path.display(), cause, remedy)
    }

    pub fn error_here(&self, cause: impl std::fmt::Display, remedy: impl std::fmt::Display) -> Error {
        Error::new(format!("{}, line {}", self.path.display(), self.row.line), cause, remedy)
    }

    /// The column that the user means by a heading, or by a number counted from 1.
    pub fn find(&self, wanted: &str) -> Result<&Column> {
        let by_name: Vec<_> = self.columns.iter().filter(|column| column.is_called(wanted)).collect();
        let by_number = self.columns.iter().find(|column| wanted.trim().parse() == Ok(column.index + 1));
        match (&by_name[..], by_number) {
            (_, Some(column)) | (&[column], _) => Ok(column),
            ([], _) => Err(self.error(
                format!("no column of numbers is called \"{wanted}\""),
                format!("choose from {}", list(&self.columns)),
            )),
            _ => Err(self.error(
                format!("several columns are called \"{wanted}\""),
                format!("choose by number from {}", list(by_name)),
            )),
        }
    }

    /// What was passed over, if anything.
    pub fn skipped(&self) -> Option<String> {
        let (count, line) = self.notes;
        (count > 0)
            .then(|| format!("{count} row(s) of text among the numbers were passed over, the first at line {line}"))
    }
}

/// Some columns, for a message.
pub fn list<'c>(columns: impl IntoIterator<Item = &'c Column>) -> String {
    let mut columns = columns.into_iter();
    let shown: Vec<String> = columns.by_ref().take(8).map(ToString::to_string).collect();
    shown.join(", ") + if columns.next().is_some() { ", …" } else { "" }
}
