//! Finds the row of names and the row of units above a table's numbers.

use super::column::is_any_unit;
use super::row::{COMMENT_MARKS, Row};
use crate::input::number::is_number;
use crate::input::text::plain;

/// The number of rows above the data that may hold names or units.
const HEADING_ROWS: usize = 6;
/// Units that no input has. They only help to recognise a row of units.
const OTHER_UNITS: [&str; 17] =
    ["m", "mm", "cm", "μm", "um", "l", "L", "g", "kg", "mg", "J", "kJ", "W", "Hz", "h", "%", "degC"];

#[derive(Default)]
pub(super) struct Headings {
    pub names: Line,
    pub units: Line,
}

/// The cells of one row above the data. There are none if no such row was found.
#[derive(Clone, Default)]
pub(super) struct Line {
    pub number: usize,
    pub cells: Vec<String>,
}

impl Headings {
    /// `numeric` lists the columns of numbers, and `filled` is the number of cells up to the last that any row fills.
    pub fn find(above: &[&Row], numeric: &[usize], filled: usize, delimiter: Option<u8>) -> Self {
        let width = numeric[numeric.len() - 1] + 1;
        let nearest = || above.iter().rev().take(HEADING_ROWS);
        let lines = nearest().filter_map(|row| Some((Line::of(row, width, filled, delimiter)?, row.is_comment())));
        let found = Self::among(lines.collect(), numeric);
        if !found.names.cells.is_empty() || delimiter.is_none() {
            return found;
        }
        Self::among(nearest().filter_map(|row| Some((Line::spaced(row, width)?, row.is_comment()))).collect(), numeric)
    }

    /// Chooses among lines, each with whether it is a comment. The nearest to the data comes first.
    fn among(lines: Vec<(Line, bool)>, numeric: &[usize]) -> Self {
        let mut names = Line::default();
        let mut units = Line::default();
        for (line, is_comment) in &lines {
            let filled = line.above(numeric).count();
            let unit_like = line.above(numeric).filter(|cell| is_unit(cell) || is_other_unit(cell)).count();
            if line.known_units(numeric) > 0 && 2 * unit_like > filled && units.cells.is_empty() {
                units = line.clone();
            } else if filled >= 2
                && 2 * filled >= numeric.len()
                && (names.cells.is_empty() || !is_comment && score(&line.cells) > score(&names.cells))
            {
                names = line.clone();
            }
        }
        if units.cells.is_empty() {
            // A row of mostly unknown units is recognised by its place beside the names.
            let is_units = |line: &&Line| {
                let needed = if line.number > names.number { 1 } else { 2 };
                let has_values = line.cells.iter().any(|cell| is_number(cell) && cell != "1");
                line.number != names.number && line.known_units(numeric) >= needed && !has_values
            };
            units = lines.iter().map(|(line, _)| line).find(is_units).cloned().unwrap_or_default();
        }
        // A lone row such as "CA,bar" names the columns too.
        Self { names: if names.cells.is_empty() { units.clone() } else { names }, units }
    }
}

impl Line {
    /// Returns `None` for a sentence that the delimiter has split.
    fn of(row: &Row, width: usize, filled: usize, delimiter: Option<u8>) -> Option<Self> {
        let mut cells = without_comment_mark(row);
        if delimiter == Some(b' ') {
            cells = regroup(cells, width);
        } else if !row.is_comment() || cells.len() > filled {
            let rejoined = rejoin_brackets(&cells);
            cells = if rejoined.len() >= width { rejoined } else { cells };
        }
        let is_sentence = row.is_comment() && cells.iter().any(|cell| open_brackets(cell) != 0);
        (!is_sentence).then_some(Self { number: row.line, cells })
    }

    /// Reads headings that are separated by spaces, above numbers that have another delimiter.
    fn spaced(row: &Row, width: usize) -> Option<Self> {
        let text = without_comment_mark(row).join(" ");
        // A title may happen to have one word for each column.
        let is_aligned = text.trim().contains("  ") || text.contains('[') || row.is_comment() && width > 2;
        let words = text.split_whitespace().map(str::to_owned).collect();
        is_aligned.then(|| Self { number: row.line, cells: regroup(words, width) })
    }

    /// The first part of a name that the delimiter has split inside brackets, and that could not be rejoined.
    pub fn split_name(&self) -> Option<&String> {
        let has_closing_part = self.cells.iter().any(|cell| open_brackets(cell) < 0);
        self.cells.iter().find(|cell| has_closing_part && open_brackets(cell) > 0)
    }

    /// The filled cells above the columns of numbers.
    fn above(&self, numeric: &[usize]) -> impl Iterator<Item = &String> {
        let cells = numeric.iter().filter_map(|&index| self.cells.get(index));
        cells.filter(|cell| cell.contains(char::is_alphanumeric) || cell.contains('°'))
    }

    fn known_units(&self, numeric: &[usize]) -> usize {
        self.above(numeric).filter(|cell| is_unit(cell)).count()
    }
}

fn without_comment_mark(row: &Row) -> Vec<String> {
    let mut cells: Vec<String> = row.cells.iter().map(plain).collect();
    if row.is_comment() {
        cells[0] = cells[0].trim_start_matches(COMMENT_MARKS).trim_start().to_owned();
    }
    cells
}

fn open_brackets(text: &str) -> isize {
    text.matches(['(', '[', '{']).count() as isize - text.matches([')', ']', '}']).count() as isize
}

/// Rejoins names such as `der(s,1)` and `R.T[1,2]`, which Modelica tools may write without quotes.
fn rejoin_brackets(cells: &[String]) -> Vec<String> {
    let mut open = 0;
    let groups = cells.split_inclusive(|cell| {
        open += open_brackets(cell);
        open <= 0
    });
    groups.map(|group| group.join(",")).collect()
}

/// The number of cells with typical heading words. It distinguishes headings from remarks and descriptions.
fn score(cells: &[String]) -> usize {
    let words =
        ["angle", "winkel", "time", "zeit", "press", "druck", "cyl", "zyl", "角", "圧", "压", "압력", "угол", "давл"];
    cells.iter().filter(|cell| words.iter().any(|word| cell.to_lowercase().contains(word))).count()
}

fn is_unit(cell: &str) -> bool {
    cell.starts_with(['[', '(', '{']) && cell.ends_with([']', ')', '}']) || is_any_unit(cell)
}

/// Whether a cell is a product or quotient of units, such as `m/s2` or `J/°CA`.
fn is_other_unit(cell: &str) -> bool {
    let parts = cell.split(|c: char| c.is_ascii_digit() || "/*·.^- ".contains(c));
    !is_number(cell)
        && parts.filter(|part| !part.is_empty()).all(|part| OTHER_UNITS.contains(&part) || is_any_unit(part))
}

/// Rejoins headings that were split at their spaces. Returns an empty list if that fails.
fn regroup(mut words: Vec<String>, width: usize) -> Vec<String> {
    words.retain(|word| !word.is_empty());
    if words.len() == width && !words.windows(2).any(|pair| !is_unit(&pair[0]) && pair[1].starts_with(['[', '('])) {
        return words;
    }
    let after_units: Vec<String> =
        words.split_inclusive(|word| word.ends_with([']', ')'])).map(|group| group.join(" ")).collect();
    let with_units: Vec<String> =
        words.chunk_by(|_, next| next.starts_with(['[', '('])).map(|group| group.join(" ")).collect();
    let bare_units: Vec<String> = words.split_inclusive(|word| is_unit(word)).map(|group| group.join(" ")).collect();
    [with_units, after_units, bare_units].into_iter().find(|groups| groups.len() == width).unwrap_or_default()
}
