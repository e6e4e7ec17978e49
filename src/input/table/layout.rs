//! Detects from a file's first rows where its numbers begin, their headings and their notation.

use std::path::Path;

use super::column::Column;
use super::headings::{Headings, Line};
use super::remark::Remark;
use super::row::Row;
use super::source::{Hints, Source};
use crate::Choice;
use crate::error::{Error, Result};
use crate::input::limits;
use crate::input::number::{Decimal, Notation, is_number, looks_like_number, readings};
use crate::warning::{self, Warning};

pub(super) struct Layout {
    pub first_line: usize,
    pub columns: Vec<Column>,
    pub notation: Notation,
    pub width: Option<usize>,
    pub remarks: Vec<Remark>,
    pub warning: Option<Warning>,
}

impl Layout {
    pub fn find(path: &Path, source: &Source, hints: &Hints) -> Result<Self> {
        let rows: Vec<&Row> = source.head.iter().filter(|row| !row.is_blank()).collect();
        let (start, numeric) = first_numbers(&rows).ok_or_else(|| {
            let limit = limits::HEADER_ROWS;
            let cause = format!("there is no table of numbers, at least two to a row, in the first {limit} rows");
            Error::new(path.display(), cause, "give a file with a row for each instant and a column for each quantity")
        })?;
        let (above, data) = rows.split_at(start);
        let width = numeric[numeric.len() - 1] + 1;
        let by_commas = source.delimiter == Some(b',');
        let by_spaces = source.delimiter == Some(b' ');
        let filled = data.iter().filter(|row| !row.is_comment()).map(|row| row.filled()).max().unwrap_or(width);
        let headings = Headings::find(above, &numeric, filled, source.delimiter);
        let names = &headings.names.cells;
        let is_remark = |row: &&&Row| ![headings.names.number, headings.units.number].contains(&row.line);

        let digits_only = |index: usize| data.iter().all(|row| !row.cell(index).contains('.'));
        if by_commas && !names.is_empty() && names.len() < width && numeric.iter().all(|&index| digits_only(index)) {
            let cause =
                "the rows have more numbers than there are headings: commas seem to mark both decimals and columns";
            let place = format!("{}, line {}", path.display(), data[0].line);
            return Err(Error::new(place, cause, "save the file with semicolons or tabs between the columns"));
        }
        // R and pandas may leave the column of row numbers without a heading cell.
        let shift = usize::from(names.len() + 1 == width && counts_rows(data));
        let heading = |cells: &[String], index: usize| {
            index.checked_sub(shift).and_then(|at| cells.get(at)).cloned().unwrap_or_default()
        };
        let notation = notation(path, data, &numeric, source.delimiter, hints.decimal)?;
        let column = |&index: &usize| {
            let numbers = data.iter().filter_map(|row| notation.parse(row.cell(index)));
            Column::new(index, &heading(names, index), &heading(&headings.units.cells, index)).beginning_with(numbers)
        };
        Ok(Self {
            first_line: data[0].line,
            columns: numeric.iter().map(column).collect(),
            notation,
            width: ((by_commas || by_spaces) && names.len() <= width).then_some(width),
            remarks: above.iter().filter(is_remark).map(|row| Remark::of(row)).collect(),
            warning: shifted_heading(&headings.names, width, filled, source.delimiter),
        })
    }
}

/// Warns of a split name, or of a heading beyond the rows' last cell. Either shows that the headings may have shifted.
fn shifted_heading(names: &Line, width: usize, filled: usize, delimiter: Option<u8>) -> Option<Warning> {
    let words = ["note", "comment", "remark", "bemerkung", "kommentar", "備考", "备注"];
    let is_for_notes = |name: &str| filled == width && words.iter().any(|word| name.to_lowercase().contains(word));
    let surplus = names.cells.iter().skip(filled).find(|name| !name.is_empty() && !is_for_notes(name));
    let name = names.split_name().or(surplus.filter(|_| delimiter.is_some()))?;
    Some(warning::files::headings_shifted(names.number, name))
}

/// Whether the first column holds row numbers.
fn counts_rows(data: &[&Row]) -> bool {
    let mut rows = data.iter().take(10).enumerate();
    rows.all(|(index, row)| row.cell(0).parse().is_ok_and(|number: usize| number == index || number == index + 1))
}

/// The first row of the data, and the columns that hold numbers in most rows.
fn first_numbers(rows: &[&Row]) -> Option<(usize, Vec<usize>)> {
    let pattern = |row: &&Row| {
        (0..row.cells.len()).filter(|&index| !row.is_comment() && looks_like_number(row.cell(index))).collect()
    };
    let patterns: Vec<Vec<usize>> = rows.iter().map(pattern).collect();
    let full: Vec<_> = patterns.iter().filter(|pattern| pattern.len() >= 2).collect();
    let mut counts = vec![0; rows.iter().map(|row| row.cells.len()).max()?];
    full.iter().copied().flatten().for_each(|&index| counts[index] += 1);
    let numeric: Vec<usize> = (0..counts.len()).filter(|&index| 2 * counts[index] > full.len()).collect();

    // Two consecutive complete rows are required, because a title line may also contain numbers.
    let is_whole = |index: usize| {
        patterns.get(index).is_none_or(|pattern| numeric.iter().all(|column| pattern.binary_search(column).is_ok()))
    };
    let mut start = (0..rows.len()).find(|&index| numeric.len() >= 2 && is_whole(index) && is_whole(index + 1))?;
    // Earlier rows also count as data if they are damaged, or separated from the rest by a comment.
    for index in (0..start).rev().filter(|&index| !rows[index].is_comment()) {
        let follows_data = index > 0 && is_whole(index - 1);
        let begins_as_data =
            patterns[index].contains(&numeric[0]) || lacks_first_number(&rows[index..], &numeric, follows_data);
        if !(begins_as_data && rows[index].cells.len() > numeric[1]) {
            break;
        }
        start = index;
    }
    Some((start, numeric))
}

/// Whether the first of some rows is data that lacks only its first number. Integers after a word or an empty cell
/// may be headings, unless they lead on to the next rows in equal steps.
fn lacks_first_number(rows: &[&Row], numeric: &[usize], follows_data: bool) -> bool {
    let row = rows[0];
    let has_equal_steps = |&index: &usize| {
        let numbers: Vec<f64> = rows.iter().take(3).filter_map(|row| Notation::PLAIN.parse(row.cell(index))).collect();
        matches!(numbers[..], [first, second, third] if first != second && second - first == third - second)
    };
    let first = row.cell(numeric[0]);
    let others = &numeric[1..];
    let has_fraction = others.iter().any(|&index| row.cell(index).contains(['.', ',']));
    let is_no_label = follows_data || first.is_empty() || first.contains(|c: char| c.is_ascii_digit());
    others.iter().all(|&index| is_number(row.cell(index)) || row.has_failed(index))
        && (row.is_meant_as_number(numeric[0]) || (has_fraction || others.iter().any(has_equal_steps)) && is_no_label)
}

pub(super) fn notation(
    path: &Path,
    data: &[&Row],
    numeric: &[usize],
    delimiter: Option<u8>,
    chosen: Option<Decimal>,
) -> Result<Notation> {
    let cells = || {
        data.iter()
            .filter(|row| !row.is_comment())
            .flat_map(|row| numeric.iter().map(move |&index| (row.line, index, row.cell(index))))
    };
    // Count the cells that parse only with a point, and only with a comma. Keep one that parses both ways.
    let mut votes = [0, 0];
    let mut ambiguous = None;
    for cell in cells() {
        match readings(cell.2) {
            [Some(_), None] => votes[0] += 1,
            [None, Some(_)] => votes[1] += 1,
            [Some(point), Some(comma)] if point != comma => ambiguous = ambiguous.or(Some(cell)),
            _ => {}
        }
    }
    let decimal = match (chosen, ambiguous) {
        (Some(decimal), _) => decimal,
        _ if votes[1] > votes[0] => Decimal::Comma,
        (_, Some((line, column, text))) if votes[0] == 0 => {
            let mark = if text.contains(',') { Decimal::Comma } else { Decimal::Point };
            let usual = if mark == Decimal::Comma { delimiter == Some(b';') } else { delimiter != Some(b';') };
            let everywhere = cells()
                .filter(|cell| is_number(cell.2) && (cell.1 == column || !usual))
                .all(|cell| cell.2.contains(mark.mark()));
            if !(everywhere || usual && mark == Decimal::Point) {
                let cause = format!("the {} in \"{text}\" may mark decimals or thousands", mark.name());
                let remedy = "say which the decimal mark is: --decimal point or --decimal comma";
                return Err(Error::new(format!("{}, line {line}", path.display()), cause, remedy));
            }
            mark
        }
        _ if votes[0] == 0 && delimiter == Some(b';') => Decimal::Comma,
        _ => Decimal::Point,
    };
    // Thousands separators are accepted only if the file proves them or the user chose the decimal mark.
    let proven = cells().any(|cell| cell.2.matches(['.', ',']).count() > 1 && is_number(cell.2));
    Ok(Notation { decimal, grouped: proven || chosen.is_some() })
}
