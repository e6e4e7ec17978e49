//! A small form that someone has filled in, as cells of text. It need not be a table of numbers.

use std::path::{Path, PathBuf};

use super::row::Row;
use super::source::Hints;
use super::{delimited, foreign, layout, workbook};
use crate::error::{Error, Result};
use crate::input::number::{Notation, is_number};
use crate::input::{limits, text};

pub struct Grid {
    pub path: PathBuf,
    /// A description of the file's format.
    pub form: String,
    rows: Vec<Row>,
    delimiter: Option<u8>,
}

impl Grid {
    pub fn open(path: &Path, hints: &Hints) -> Result<Self> {
        let (head, reader) = text::peek(text::open(path, limits::FORM_BYTES)?).map_err(Error::reading(path))?;
        foreign::refuse_known(path, &head)?;
        let mut source = match workbook::Format::of(&head) {
            Some(format) => workbook::open(path, reader, format, hints.sheet.as_deref())?,
            None => delimited::open_form(path, reader)?,
        };
        let mut rows = Vec::new();
        let mut row = Row::default();
        while (source.rows)(&mut row)? {
            if !row.is_blank() {
                rows.push(row.clone());
            }
            if rows.len().max(row.cells.len()) > limits::FORM_CELLS {
                let cause = format!("there are more than the limit of {} rows or columns", limits::FORM_CELLS);
                return Err(Error::new(path.display(), cause, "check that this is the right file"));
            }
        }
        Ok(Self { path: path.to_owned(), form: source.form, rows, delimiter: source.delimiter })
    }

    /// How many rows and columns there are. Blank rows do not count.
    pub fn size(&self) -> [usize; 2] {
        [self.rows.len(), self.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)]
    }

    pub fn cell(&self, [row, column]: [usize; 2]) -> &str {
        self.rows[row].cell(column)
    }

    /// The position of a row, for a message.
    pub fn line(&self, row: usize) -> String {
        format!("{}, line {}", self.path.display(), self.rows[row].line)
    }

    /// The position of a cell, for a message.
    pub fn place(&self, [row, column]: [usize; 2]) -> String {
        format!("{}, column {}", self.line(row), column + 1)
    }

    /// Refuses a row in which a space or comma inside a cell has shifted later cells under the wrong headings.
    pub fn check_width(&self, row: usize, headings: usize) -> Result {
        let width = |row: usize| self.rows[row].filled();
        let is_shifted = match self.delimiter {
            Some(b' ') => width(row) != width(headings),
            Some(b',') => width(row) > width(headings) && is_number(self.cell([row, width(row) - 1])),
            _ => false,
        };
        if is_shifted {
            let cause = format!("this row's cells do not match the headings in line {}", self.rows[headings].line);

            let remedy = "separate the cells with semicolons or tabs, and give every column a heading";
            return Err(Error::new(self.line(row), cause, remedy));
        }
        Ok(())
    }

    /// How the numbers are written in the block that these cells span.
    pub fn notation(&self, cells: &[[usize; 2]], hints: &Hints) -> Result<Notation> {
        let [rows, columns] = [0, 1].map(|axis| {
            (0..self.size()[axis]).filter(|&index| cells.iter().any(|cell| cell[axis] == index)).collect::<Vec<_>>()
        });
        let rows: Vec<&Row> = rows.into_iter().map(|index| &self.rows[index]).collect();
        layout::notation(&self.path, &rows, &columns, self.delimiter, hints.decimal)
    }
}
