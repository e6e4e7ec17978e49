//! Rows of a text file. The delimiter is detected from the numbers in it.

use std::io::Read;
use std::path::Path;

use super::records::{Records, too_long};
use super::row::Row;
use super::source::{Rows, Source};
use crate::error::{Error, Result};
use crate::input::limits;
use crate::input::number::is_number;
use crate::input::text;

/// The delimiters, in order of preference if several fit equally well.
const DELIMITERS: [(u8, &str); 5] =
    [(b';', "semicolons"), (b'\t', "tabs"), (b'|', "bars"), (b',', "commas"), (b' ', "spaces")];

pub(super) fn open<'a>(path: &Path, reader: impl Read + 'a) -> Result<Source<'a>> {
    open_by(path, reader, |_, fit| fit)
}

/// Opens a form. Its cells contain spaces, as in "No. 3", so space is the delimiter only if no other fits.
pub(super) fn open_form<'a>(path: &Path, reader: impl Read + 'a) -> Result<Source<'a>> {
    open_by(path, reader, |delimiter, fit| if delimiter == b' ' { fit.min(1.0) } else { fit })
}

/// `score` ranks a delimiter by its fit.
fn open_by<'a>(path: &Path, reader: impl Read + 'a, score: fn(u8, f64) -> f64) -> Result<Source<'a>> {
    let (decoded, encoding) = text::decode(reader).map_err(Error::reading(path))?;
    let (mut head, decoded) = text::peek(decoded).map_err(Error::reading(path))?;
    if head.len() as u64 == text::HEAD {
        let no_line_end = || Error::new(path.display(), too_long(), "check that this is a table of text");
        head.truncate(head.iter().rposition(|&byte| byte == b'\n').ok_or_else(no_line_end)?);
    }

    let mut best = (-1.0, Vec::new(), DELIMITERS[0]);
    for delimiter in DELIMITERS.into_iter().filter(|(delimiter, _)| *delimiter == b' ' || head.contains(delimiter)) {
        let mut next = rows(path, &head[..], delimiter.0);
        let mut row = Row::default();
        let mut sample = Vec::new();
        while sample.len() < limits::HEADER_ROWS && next(&mut row)? {
            sample.push(row.clone());
        }
        let score = score(delimiter.0, fit(&sample));
        if score > best.0 + 1e-9 {
            best = (score, sample, delimiter);
        }
    }
    let (_, head, (delimiter, name)) = best;
    let form = format!("{encoding} text, {name}");
    Ok(Source { rows: rows(path, decoded, delimiter), head, delimiter: Some(delimiter), form })
}

/// Scores a delimiter. Each row with two or more numbers adds the fraction of its cells that are numbers.
fn fit(rows: &[Row]) -> f64 {
    let of_row = |row: &Row| {
        let filled = row.cells.iter().map(str::trim).filter(|cell| !cell.is_empty()).take(64);
        let (numbers, cells) =
            filled.fold((0.0, 0.0), |(numbers, cells), cell| (numbers + f64::from(is_number(cell)), cells + 1.0));
        if numbers >= 2.0 { numbers / cells } else { 0.0 }
    };
    rows.iter().map(of_row).sum()
}

fn rows<'a>(path: &Path, text: impl Read + 'a, delimiter: u8) -> Rows<'a> {
    let mut records = Records::new(path, text, delimiter);
    Box::new(move |row| records.next(row))
}
