//! Splits lines of text into cells.
//!
//! Quoting follows RFC 4180, with one exception. In the RFC a quote continues until it is closed, so a
//! ditto mark or an inch sign in a note would absorb the rows below it. Here, a quote that would
//! enclose a row of numbers is an ordinary character.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use csv::StringRecord;

use super::row::Row;
use crate::error::{Error, Result};
use crate::input::limits;
use crate::input::number::is_number;

/// The largest number of extra lines that a quoted cell may span.
const LINES_OF_A_CELL: usize = 20;

/// The lines of a text, with lookahead.
pub(super) struct Lines<R> {
    path: PathBuf,
    text: BufReader<R>,
    ahead: VecDeque<String>,
    /// The number of the last line taken, counted from 1.
    pub number: usize,
}

impl<R: Read> Lines<R> {
    pub fn new(path: &Path, text: R) -> Self {
        Self { path: path.to_owned(), text: BufReader::new(text), ahead: VecDeque::new(), number: 0 }
    }

    /// Puts the next line into `line`, with its line end if it has one.
    pub fn next(&mut self, line: &mut String) -> Result<bool> {
        match self.ahead.pop_front() {
            Some(next) => *line = next,
            None => self.read(line)?,
        }
        self.number += 1;
        Ok(!line.is_empty())
    }

    /// Looks ahead at a line. The line is empty beyond the end of the file.
    fn peek(&mut self, distance: usize) -> Result<&str> {
        while self.ahead.len() <= distance {
            let mut line = String::new();
            self.read(&mut line)?;
            self.ahead.push_back(line);
        }
        Ok(&self.ahead[distance])
    }

    fn read(&mut self, line: &mut String) -> Result {
        line.clear();
        let outcome = self.text.by_ref().take(limits::LINE_BYTES as u64).read_line(line);
        let cause = match outcome {
            Ok(length) if length < limits::LINE_BYTES => return Ok(()),
            Ok(_) => too_long(),
            Err(error) => error.to_string(),
        };
        Err(self.error_at(self.number + self.ahead.len() + 1, cause, "check that this is the right file"))
    }

    pub fn error_at(&self, line: usize, cause: impl std::fmt::Display, remedy: &str) -> Error {
        Error::new(format!("{}, line {line}", self.path.display()), cause, remedy)
    }
}

pub(super) fn too_long() -> String {
    format!("a line is longer than the limit of {} MB", limits::LINE_BYTES >> 20)
}

pub(super) struct Records<R> {
    lines: Lines<R>,
    line: String,
    /// A space stands for any run of spaces and tabs.
    delimiter: char,
}

impl<R: Read> Records<R> {
    pub fn new(path: &Path, text: R, delimiter: u8) -> Self {
        Self { lines: Lines::new(path, text), line: String::new(), delimiter: delimiter.into() }
    }

    /// Reads the next non-empty row. Returns false at the end of the file.
    pub fn next(&mut self, row: &mut Row) -> Result<bool> {
        while self.lines.next(&mut self.line)? {
            if self.line == "\n" {
                continue;
            }
            row.line = self.lines.number;
            row.is_unended = !self.line.ends_with('\n');
            if split(&self.line, self.delimiter, &mut row.cells) == Quotes::Open {
                self.join_quoted_lines(row)?;
            }
            if row.cells.len() > limits::COLUMNS {
                let cause = format!("the row has more than the limit of {} cells", limits::COLUMNS);
                return Err(self.lines.error_at(row.line, cause, "put each instant on a row of its own"));
            }
            return Ok(true);
        }
        Ok(false)
    }

    /// Appends the lines up to the closing quote to the row, unless one of them is a row of numbers.
    fn join_quoted_lines(&mut self, row: &mut Row) -> Result {
        let mut joined = self.line.clone();
        let mut cells = StringRecord::new();
        for distance in 0..LINES_OF_A_CELL {
            joined += self.lines.peek(distance)?;
            if joined.len() > limits::LINE_BYTES {
                break;
            }
            if split(&joined, self.delimiter, &mut cells) == Quotes::Open {
                continue;
            }
            let mut quoted_lines = cells.iter().filter(|cell| cell.contains('\n')).flat_map(str::lines);
            if !quoted_lines.any(|line| self.is_row_of_numbers(line)) {
                row.cells = cells;
                (0..=distance).try_for_each(|_| self.lines.next(&mut self.line).map(drop))?;
            }
            break;
        }
        Ok(())
    }

    fn is_row_of_numbers(&self, line: &str) -> bool {
        let cells = line.split(|c| separates(c, self.delimiter)).map(|cell| cell.trim_matches(['"', ' ']));
        cells.filter(|cell| is_number(cell)).nth(1).is_some()
    }
}

#[derive(PartialEq)]
enum Quotes {
    Closed,
    Open,
}

fn separates(c: char, delimiter: char) -> bool {
    c == delimiter || (delimiter == ' ' && c == '\t')
}

/// Splits a line into cells. A quote that is not closed stays in its cell as a character.
fn split(line: &str, delimiter: char, cells: &mut StringRecord) -> Quotes {
    cells.clear();
    let mut rest = Some(line.strip_suffix('\n').unwrap_or(line));
    let mut quotes = Quotes::Closed;
    while let Some(text) = rest {
        let (quoted, after) = match text.strip_prefix('"').map(up_to_closing_quote) {
            Some(Some(parts)) => parts,
            Some(None) => {
                quotes = Quotes::Open;
                ("", text)
            }
            None => ("", text),
        };
        let end = after.bytes().position(|byte| separates(byte.into(), delimiter));
        let bare = &after[..end.unwrap_or(after.len())];
        if !quoted.is_empty() {
            cells.push_field(&(quoted.replace("\"\"", "\"") + bare));
        } else if !bare.is_empty() || delimiter != ' ' {
            cells.push_field(bare);
        }
        rest = end.map(|end| &after[end + 1..]);
    }
    quotes
}

/// The text before and after the first quote that is not doubled.
fn up_to_closing_quote(text: &str) -> Option<(&str, &str)> {
    let mut at = text.find('"')?;
    while text[at + 1..].starts_with('"') {
        at += 2 + text[at + 2..].find('"')?;
    }
    Some((&text[..at], &text[at + 1..]))
}
