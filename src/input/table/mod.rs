//! Tables of numbers in text files, workbooks and MATLAB files, read one row at a time.

mod adams;
mod cells;
mod channels;
mod column;
mod delimited;
mod foreign;
mod grid;
mod layout;
mod matlab;
mod records;
mod row;
mod workbook;

use std::fmt::Display;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::number::Decimal;
use super::text;
use crate::error::{Error, Result};
use crate::warning::Warning;
use cells::Cells;
use channels::Channels;
pub use column::{Column, Name, Stated, split_unit};
pub use grid::Grid;
use layout::Layout;
use row::Row;

/// What settles a file's form where the file itself does not.
#[derive(Clone, Debug, Default)]
pub struct Hints {
    pub decimal: Option<Decimal>,
    pub sheet: Option<String>,
}

/// Fills in the next row, or says that there is none.
type Rows<'a> = Box<dyn FnMut(&mut Row) -> Result<bool> + 'a>;

/// A file's rows from the start, and a look at the first of them.
struct Source<'a> {
    rows: Rows<'a>,
    head: Vec<Row>,
    /// `None` where the cells come apart already.
    delimiter: Option<u8>,
    form: String,
}

pub struct Table<'a> {
    pub path: PathBuf,
    /// The columns that hold numbers.
    pub columns: Vec<Column>,
    /// The file's form in words.
    pub form: String,
    body: Body<'a>,
}

enum Body<'a> {
    Cells(Box<Cells<'a>>),
    Channels(Channels),
}

impl<'a> Table<'a> {
    pub fn open(path: &Path, limit: u64, hints: &Hints) -> Result<Self> {
        Self::read(path, text::open(path, limit)?, hints)
    }

    /// The form is told from the first bytes, never from the file's name.
    pub fn read(path: &Path, reader: impl Read + 'a, hints: &Hints) -> Result<Self> {
        let (head, reader) = text::peek(reader).map_err(Error::reading(path))?;
        foreign::refuse_known(path, &head)?;
        if let Some(version) = matlab::Version::of(&head) {
            let (columns, channels, form) = matlab::read(path, reader, version)?;
            return Ok(Self { path: path.to_owned(), columns, form, body: Body::Channels(channels) });
        }
        let laid_out = |source: Source<'a>| Layout::find(path, &source, hints).map(|layout| (source, layout));
        let (source, layout) = match workbook::Format::of(&head) {
            Some(format) => workbook::open(path, reader, format, hints.sheet.as_deref()).and_then(laid_out)?,
            None if adams::is_request_file(&head) => adams::open(path, reader)?,
            None => delimited::open(path, reader)
                .and_then(laid_out)
                .map_err(|error| foreign::unknown_binary(path, &head).unwrap_or(error))?,
        };
        let decimal = if layout.notation.decimal == Decimal::Comma { ", decimal comma" } else { "" };
        let form = format!("{}{decimal}", source.form);
        let body = Body::Cells(Box::new(Cells::new(path, source, &layout)));
        Ok(Self { path: path.to_owned(), columns: layout.columns, form, body })
    }

    /// Moves to the next row of data. A row that has words in the `key` column is passed over.
    pub fn advance(&mut self, key: &Column) -> Result<bool> {
        match &mut self.body {
            Body::Cells(cells) => cells.advance(key, &self.columns),
            Body::Channels(channels) => Ok(channels.advance()),
        }
    }

    /// The present row's number in a column; `None` if the cell is empty.
    pub fn number(&self, column: &Column) -> Result<Option<f64>> {
        match &self.body {
            Body::Cells(cells) => cells.number(column),
            Body::Channels(channels) => match channels.number(column) {
                number if number.is_finite() => Ok(Some(number)),
                other => Err(self.error_here(
                    format!("{other} in column {column} is not a number"),
                    "correct the sample, or cut the record short of it",
                )),
            },
        }
    }

    /// The same, where a cell may not be empty.
    pub fn required(&self, column: &Column) -> Result<f64> {
        self.number(column)?
            .ok_or_else(|| self.error_here(format!("column {column} has no value"), "fill it in, or remove the row"))
    }

    /// The present row's line or sample, counted from 1.
    pub fn line(&self) -> usize {
        match &self.body {
            Body::Cells(cells) => cells.row.line,
            Body::Channels(channels) => channels.taken,
        }
    }

    pub fn error(&self, cause: impl Display, remedy: impl Display) -> Error {
        Error::new(self.path.display(), cause, remedy)
    }

    pub fn error_here(&self, cause: impl Display, remedy: impl Display) -> Error {
        Error::new(self.place(self.line()), cause, remedy)
    }

    /// A line or sample of this file, for a message.
    pub fn place(&self, line: usize) -> String {
        let row = if matches!(self.body, Body::Cells(_)) { "line" } else { "sample" };
        format!("{}, {row} {line}", self.path.display())
    }

    /// The columns that the user may mean by a number counted from 1, or by a heading.
    pub fn candidates(&self, wanted: &str) -> Vec<&Column> {
        let (wanted, name) = (wanted.trim(), Name::new(wanted));
        if let Some(column) = wanted.parse().ok().and_then(|number| self.numbered(number)) {
            return vec![column];
        }
        let exact = self.headed(wanted);
        if exact.is_empty() { self.columns.iter().filter(|column| column.is_called(&name)).collect() } else { exact }
    }

    fn numbered(&self, number: usize) -> Option<&Column> {
        self.columns.iter().find(|column| column.index + 1 == number)
    }

    /// The columns with that heading to the letter, unless it is a number.
    pub fn headed(&self, text: &str) -> Vec<&Column> {
        self.columns.iter().filter(|column| column.is_headed(text) && text.parse::<i64>().is_err()).collect()
    }

    /// The one such column.
    pub fn find(&self, wanted: &str) -> Result<&Column> {
        match &self.candidates(wanted)[..] {
            [column] => Ok(column),
            [] => Err(self.error(
                format!("no column of numbers is called \"{wanted}\""),
                format!("choose from {}", list(&self.columns)),
            )),
            several => Err(self.error(
                format!("several columns are called \"{wanted}\""),
                format!("choose by number from {}", list(several)),
            )),
        }
    }

    /// What is to be said of the rows read so far.
    pub fn warnings(&self) -> Vec<Warning> {
        match &self.body {
            Body::Cells(cells) => cells.warnings(),
            Body::Channels(_) => Vec::new(),
        }
    }
}

/// The first few of some columns or names, for a message.
pub fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    let mut items = items.into_iter();
    let shown: Vec<String> = items.by_ref().take(13).map(|item| item.to_string()).collect();
    shown.join(", ") + if items.next().is_some() { ", …" } else { "" }
}

#[cfg(test)]
mod tests;
