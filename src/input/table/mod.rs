//! Tables of numbers in text files, workbooks and MATLAB files, read one row at a time.

mod adams;
mod cells;
mod column;
mod delimited;
mod foreign;
mod grid;
mod headings;
mod layout;
mod matlab;
mod records;
mod remark;
mod row;
mod source;
mod workbook;

use std::fmt::Display;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::number::Decimal;
use super::text;
use crate::error::{Error, Result};
use crate::warning::Warning;
use cells::Cells;
pub use column::{Column, Name, Stated, split_unit};
pub use grid::Grid;
use layout::Layout;
use matlab::Channels;
pub use remark::{Remark, states_a_factor};
use source::Source;
pub use source::{Hints, list};

pub struct Table<'a> {
    pub path: PathBuf,
    /// The columns that hold numbers.
    pub columns: Vec<Column>,
    /// A description of the file's format.
    pub form: String,
    /// The lines of text above the data that are neither names nor units.
    pub remarks: Vec<Remark>,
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

    /// Reads a table. Its format is detected from the first bytes, never from the file's name.
    pub fn read(path: &Path, reader: impl Read + 'a, hints: &Hints) -> Result<Self> {
        let (head, reader) = text::peek(reader).map_err(Error::reading(path))?;
        foreign::refuse_known(path, &head)?;
        if let Some(version) = matlab::Version::of(&head) {
            let (columns, channels, form) = matlab::read(path, reader, version)?;
            return Ok(Self {
                path: path.to_owned(),
                columns,
                form,
                remarks: Vec::new(),
                body: Body::Channels(channels),
            });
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
        Ok(Self { path: path.to_owned(), columns: layout.columns, form, remarks: layout.remarks, body })
    }

    /// Moves to the next row of data. A row that has words in the `key` column is skipped.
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
                    "correct the sample, or end the record before it",
                )),
            },
        }
    }

    /// The present row's number in a column. An empty cell is an error.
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
        let wanted = wanted.trim();
        let name = Name::new(wanted);
        if let Some(column) = wanted.parse().ok().and_then(|number| self.numbered(number)) {
            return vec![column];
        }
        let exact = self.headed(wanted);
        if exact.is_empty() { self.columns.iter().filter(|column| column.is_called(&name)).collect() } else { exact }
    }

    fn numbered(&self, number: usize) -> Option<&Column> {
        self.columns.iter().find(|column| column.index + 1 == number)
    }

    /// The columns with exactly that heading. A heading that is a number never matches.
    pub fn headed(&self, text: &str) -> Vec<&Column> {
        self.columns.iter().filter(|column| column.is_headed(text) && text.parse::<i64>().is_err()).collect()
    }

    /// The one column that `wanted` names. It is an error if there are none or several.
    pub fn find(&self, wanted: &str) -> Result<&Column> {
        let (cause, remedy) = match &self.candidates(wanted)[..] {
            [column] => return Ok(column),
            [] => ("no column of numbers is called", format!("choose from {}", list(&self.columns))),
            several => ("several columns are called", format!("choose by number from {}", list(several))),
        };
        Err(self.error(format!("{cause} \"{wanted}\""), remedy))
    }

    /// The warnings about the rows read so far.
    pub fn warnings(&self) -> Vec<Warning> {
        match &self.body {
            Body::Cells(cells) => {
                cells.warnings().into_iter().chain(self.remarks.iter().find_map(Remark::doubt)).collect()
            }
            Body::Channels(_) => Vec::new(),
        }
    }
}

#[cfg(test)]
mod tests;
