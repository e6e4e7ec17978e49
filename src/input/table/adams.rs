//! Adams request files (`.req`), streamed.
//!
//! After a signature and a title, one line gives the number of requests and the units. The next lines
//! name the requests. Each time step then has a line with the time, and a line of six numbers per request.

use std::io::Read;
use std::path::Path;

use super::column::Column;
use super::layout::Layout;
use super::records::Lines;
use super::row::Row;
use super::source::Source;
use crate::error::{Error, Result};
use crate::input::number::Notation;
use crate::input::{limits, text};

const COMPONENTS: usize = 6;
const REMEDY: &str = "write the file again, or export the requests from Adams as a spreadsheet";

pub(super) fn is_request_file(head: &[u8]) -> bool {
    text::read_to_string(&head[..head.len().min(64)]).is_ok_and(|start| start.trim_start().starts_with("A.R3"))
}

pub(super) fn open<'a>(path: &Path, reader: impl Read + 'a) -> Result<(Source<'a>, Layout)> {
    let (decoded, _) = text::decode(reader).map_err(Error::reading(path))?;
    let mut file = RequestFile { lines: Lines::new(path, decoded), line: String::new(), requests: 0 };
    let units = file.read_preamble()?;
    let names = file.read_names()?;

    let headings = names.iter().flat_map(|name| (1..=COMPONENTS).map(move |number| format!("{name}[{number}]")));
    let columns = std::iter::once("time".to_owned()).chain(headings).enumerate();
    let layout = Layout {
        first_line: 0,
        columns: columns.map(|(index, heading)| Column::named(index, &heading, units.clone())).collect(),
        notation: Notation::PLAIN,
        width: None,
        remarks: Vec::new(),
        warning: None,
    };
    let rows = Box::new(move |row: &mut Row| file.read_instant(row));
    Ok((Source { rows, head: Vec::new(), delimiter: None, form: "Adams request file".into() }, layout))
}

struct RequestFile<R> {
    lines: Lines<R>,
    /// The next line to be parsed. It is empty at the end of the file.
    line: String,
    requests: usize,
}

impl<R: Read> RequestFile<R> {
    fn step(&mut self) -> Result {
        while self.lines.next(&mut self.line)? && self.line.trim().is_empty() {}
        Ok(())
    }

    fn error(&self, cause: impl std::fmt::Display) -> Error {
        self.lines.error_at(self.lines.number, cause, REMEDY)
    }

    /// Reads the number of requests, and returns the units.
    fn read_preamble(&mut self) -> Result<Vec<String>> {
        self.step()?;
        // The title may be empty.
        self.lines.next(&mut self.line)?;
        self.step()?;
        let words: Vec<&str> = self.line.split_whitespace().collect();
        let count = words.first().and_then(|word| word.parse().ok());
        let Some(count @ 1..) = count.filter(|&count| count < limits::COLUMNS / COMPONENTS) else {
            return Err(self.error("this line of an Adams request file should give the number of requests"));
        };
        self.requests = count;
        let is_unscaled = words.last().and_then(|word| Notation::PLAIN.parse(word)) == Some(1.0);
        let known = words.iter().find_map(|code| system_of_units(code)).filter(|_| is_unscaled);
        // Unknown units are kept as text, so that the user must give a unit for each column.
        Ok(known.unwrap_or_else(|| vec![format!("the Adams units {}", words[1..].join(" "))]))
    }

    /// Reads up to the first time value. If the requests do not have one title each, they are numbered.
    fn read_names(&mut self) -> Result<Vec<String>> {
        let mut names = Vec::new();
        self.step()?;
        while !(self.line.contains('.') && Notation::PLAIN.parse(self.line.trim()).is_some()) {
            if self.line.is_empty() || names.len() > limits::COLUMNS {
                return Err(self.error("the request file has no line with a time"));
            }
            let title = self.line.trim().trim_start_matches(|c: char| c.is_ascii_digit());
            names.push(title.trim().chars().take(80).collect::<String>());
            self.step()?;
        }
        let are_titles = names.len() == self.requests && names.iter().all(|name| name.contains(char::is_alphabetic));
        Ok(if are_titles { names } else { (1..=self.requests).map(|number| format!("request{number}")).collect() })
    }

    fn read_instant(&mut self, row: &mut Row) -> Result<bool> {
        if self.line.is_empty() {
            return Ok(false);
        }
        row.line = self.lines.number;
        row.cells.clear();
        for expected in std::iter::once(1).chain(std::iter::repeat_n(COMPONENTS, self.requests)) {
            let before = row.cells.len();
            row.cells.extend(self.line.split_whitespace());
            let found = row.cells.len() - before;
            if found != expected {
                return Err(self.error(format!("the request file should have {expected} number(s) here, not {found}")));
            }
            self.step()?;
        }
        Ok(true)
    }
}

/// A unit for each dimension, from a code such as `M_KGS_N_RACA`: two letters each for length,
/// mass, time, force and angle.
fn system_of_units(code: &str) -> Option<Vec<String>> {
    let field = |number: usize, known: &[(&str, &'static str)]| {
        let letters = code.get(2 * number..2 * number + 2)?;
        known.iter().find(|(spelling, _)| *spelling == letters).map(|(_, unit)| *unit)
    };
    let length = field(0, &[("M_", "m"), ("MM", "mm"), ("CM", "cm")])?;
    let time = field(2, &[("S_", "s")])?;
    let force = field(3, &[("N_", "N"), ("KN", "kN")])?;
    let angle = field(4, &[("RA", "rad")])?;
    let derived = [format!("{angle}/{time}"), format!("{force} {length}"), format!("{force}/{length}2")];
    Some([time, force, angle].map(str::to_owned).into_iter().chain(derived).collect())
}
