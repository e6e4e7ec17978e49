//! Adams request files (`.req`), streamed.
//!
//! After a signature and a title, one line gives the number of requests, the units and a scale. Each request then has
//! a line with its ID, its type, two markers and its title's length, and a line with any title. Each time step has a
//! line with the time, and a line of six numbers per request.

use std::io::Read;
use std::path::Path;

use super::column::Column;
use super::layout::Layout;
use super::records::Lines;
use super::row::Row;
use super::source::Source;
use crate::error::{Error, Result};
use crate::input::number::Notation;
use crate::input::units::Dimension;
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
    let mut columns = vec![Column::named(0, "time", units.of_component(None, 0))];
    for number in 1..=file.requests {
        let request = file.read_request()?;
        for component in 1..=COMPONENTS {
            let by_position = format!("request{number}[{component}]");
            let heading = request.title.as_ref().map_or(by_position.clone(), |title| format!("{title}[{component}]"));
            let column = Column::named(columns.len(), &heading, units.of_component(request.kind, component));
            columns.push(column.with_alias(&by_position));
        }
    }
    let layout =
        Layout { first_line: 0, columns, notation: Notation::PLAIN, width: None, remarks: Vec::new(), warning: None };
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
    fn read_preamble(&mut self) -> Result<Units> {
        self.step()?;
        // The title may be empty.
        self.lines.next(&mut self.line)?;
        self.step()?;
        let words: Vec<&str> = self.line.split_whitespace().collect();
        self.requests = match words.first().and_then(|word| word.parse().ok()) {
            Some(0) => {
                let remedy =
                    "add requests for the crank's motion and the big ends' forces to the model, and run it again";
                return Err(self.lines.error_at(
                    self.lines.number,
                    "this Adams file holds no requests, only times",
                    remedy,
                ));
            }
            Some(count) if count < limits::COLUMNS / COMPONENTS => count,
            _ => return Err(self.error("this line of an Adams request file should give the number of requests")),
        };
        let units = Units::parse(&words[1..]).unwrap_or_else(|| Units::Unknown(words[1..].join(" ")));
        self.step()?;
        Ok(units)
    }

    /// Reads the description of one request. A short form with only an ID and a title on one line is accepted too.
    fn read_request(&mut self) -> Result<Request> {
        if self.line.is_empty() || self.is_time() {
            return Err(self.error(format!("the file describes fewer than its {} requests", self.requests)));
        }
        let mut title = self.line.trim().trim_start_matches(|c: char| c.is_ascii_digit()).to_owned();
        let numbers = self.whole_numbers();
        self.step()?;
        if numbers.is_some() && !self.is_time() && self.whole_numbers().is_none_or(|numbers| numbers.len() == 1) {
            title = self.line.clone();
            self.step()?;
        }
        Ok(Request {
            kind: numbers.and_then(|numbers| numbers.get(1).copied()),
            title: title.contains(char::is_alphabetic).then(|| title.trim().chars().take(80).collect()),
        })
    }

    fn whole_numbers(&self) -> Option<Vec<i64>> {
        self.line.split_whitespace().map(|word| word.parse().ok()).collect()
    }

    fn is_time(&self) -> bool {
        self.line.contains('.') && Notation::PLAIN.parse(self.line.trim()).is_some()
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

/// The description of a request.
struct Request {
    /// The type: 1 to 4 are displacement, velocity, acceleration and force. The others are the user's expressions.
    kind: Option<i64>,
    title: Option<String>,
}

enum Units {
    /// Times are in seconds, and angles in radians.
    Known { length: &'static str, force: &'static str },
    /// The file's own text. The user must then give the unit of each column.
    Unknown(String),
}

impl Units {
    /// Parses a code such as `M_KGS_N_RACA`, with two letters each for length, mass, time, force and angle.
    /// The number after it is 1, or the number of length units in a metre.
    fn parse(words: &[&str]) -> Option<Self> {
        let &[code, scale] = words else { return None };
        let field = |number: usize, known: &[(&str, &'static str)]| {
            let letters = code.get(2 * number..2 * number + 2)?;
            known.iter().find(|(spelling, _)| *spelling == letters).map(|(_, unit)| *unit)
        };
        let length = field(0, &[("M_", "m"), ("MM", "mm"), ("CM", "cm"), ("IN", "in"), ("FT", "ft")])?;
        let force = field(3, &[("N_", "N"), ("KN", "kN"), ("PF", "lbf")])?;
        field(2, &[("S_", "s")]).and(field(4, &[("RA", "rad")]))?;
        let scale = Notation::PLAIN.parse(scale)?;
        let is_consistent = scale == 1.0 || (scale * Dimension::Length.unit(length)?.scale - 1.0).abs() < 1e-4;
        is_consistent.then_some(Self::Known { length, force })
    }

    /// The units that a component of a request may have. Components 4 to 6 are the rotational ones.
    fn of_component(&self, kind: Option<i64>, component: usize) -> Vec<String> {
        let (length, force) = match self {
            Self::Known { length, force } => (length, force),
            Self::Unknown(text) => return vec![format!("the Adams units {text}")],
        };
        let units = match (kind, component > 3) {
            (Some(1), false) => length.to_string(),
            // Adams writes a displacement's angles in degrees, although the file's code says radians.
            (Some(1), true) => "deg".into(),
            (Some(2), false) => format!("{length}/s"),
            (Some(2), true) => "rad/s".into(),
            (Some(3), false) => format!("{length}/s2"),
            (Some(3), true) => "rad/s2".into(),
            (Some(4), false) => force.to_string(),
            (Some(4), true) => format!("{force} {length}"),
            _ => format!("s,rad,rad/s,{force},{force} {length},{force}/{length}2"),
        };
        units.split(',').map(str::to_owned).collect()
    }
}
