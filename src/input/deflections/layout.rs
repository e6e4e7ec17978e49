//! Finds a sheet's readings. Each throw has a row or a column.

use super::conventions::Tracked;
use super::position::{Position, is_derived, position, words};
use crate::error::{Error, Result};
use crate::input::number::is_number;
use crate::input::table::Grid;
use crate::input::text::plain;

const OF_THROWS: &[&str] = &["cyl", "zyl", "throw", "crank", "unit", "no", "nr"];

/// The number in `3`, `No. 3` or `Cyl 3`.
fn throw_number(cell: &str) -> Option<usize> {
    let cell = plain(cell);
    let (before, rest) = cell.split_at(cell.find(|c: char| c.is_ascii_digit())?);
    let (digits, after) = rest.split_at(rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len()));
    let is_fraction = after.strip_prefix(['.', ',']).is_some_and(|rest| !rest.trim_matches('0').is_empty());
    digits.parse().ok().filter(|_| !is_fraction && before != "-" && words(&cell).len() <= 2)
}

/// A grid that is transposed if necessary, so that each throw has a record and each position a field.
#[derive(Clone, Copy)]
struct View<'a> {
    grid: &'a Grid,
    is_transposed: bool,
}

impl View<'_> {
    fn at(self, record: usize, field: usize) -> [usize; 2] {
        if self.is_transposed { [field, record] } else { [record, field] }
    }

    fn text(&self, record: usize, field: usize) -> &str {
        self.grid.cell(self.at(record, field))
    }

    fn size(self) -> [usize; 2] {
        let [rows, columns] = self.grid.size();
        self.at(rows, columns)
    }

    /// The positions that a record names and that have numbers in later records.
    fn positions(self, record: usize, tracked: Tracked) -> Vec<(usize, Position)> {
        let [records, fields] = self.size();
        let named = (0..fields).filter_map(|field| Some((field, position(self.text(record, field), tracked)?)));
        named.filter(|&(field, _)| (record + 1..records).any(|later| is_reading(self.text(later, field)))).collect()
    }
}

/// Whether a cell is meant as a reading. That includes `(2)` and `2-`, which are refused later.
fn is_reading(cell: &str) -> bool {
    is_number(cell.trim_start_matches('(').trim_end_matches([')', '-'])) || cell == "±0"
}

/// The cells of a sheet. Each list of five is a bottom, the first side, the top, the other side and a bottom.
pub struct Layout {
    pub headings: [[usize; 2]; 5],
    pub sides: [&'static str; 2],
    /// The cells of each throw, in the order of the sheet's own numbers.
    pub throws: Vec<[[usize; 2]; 5]>,
    /// The other fields that may hold readings. Each has its heading's cell, and then a cell for each throw.
    pub other_fields: Vec<Vec<[usize; 2]>>,
    /// The first cell of each record that has readings but no throw number.
    pub other_records: Vec<[usize; 2]>,
}

impl Layout {
    pub fn find(grid: &Grid, throws: usize, tracked: Tracked) -> Result<Self> {
        let views = [false, true].map(|is_transposed| View { grid, is_transposed });
        let records = views.into_iter().flat_map(|view| (0..view.size()[0]).map(move |record| (view, record)));
        let candidates = records.map(|(view, record)| (view, record, view.positions(record, tracked)));
        let best = candidates.reduce(|best, next| if next.2.len() > best.2.len() { next } else { best });
        let named = best.as_ref().map_or(Vec::new(), |(view, record, positions)| {
            positions.iter().map(|&(field, _)| format!("\"{}\"", view.text(*record, field))).collect()
        });
        let found = best.and_then(|(view, record, positions)| Some((view, record, fields(view, record, &positions)?)));
        let Some((view, heading, (fields, sides))) = found else {
            let seen = if named.is_empty() { "none was found".into() } else { format!("found: {}", named.join(", ")) };
            return Err(Error::new(
                grid.path.display(),
                format!("one set of readings is needed, for the top, two sides and the bottom; {seen}"),
                "head the columns or rows: throw, bottom 1, port, top, starboard, bottom 2",
            ));
        };
        let (numbers, records) = numbered_records(view, heading, fields, throws)?;
        let cells = |record: usize| fields.map(|field| view.at(record, field));
        let throws: Vec<_> = records.iter().copied().map(cells).collect();
        let [top_row, _] = view.at(heading, numbers);
        throws.as_flattened().iter().try_for_each(|&[row, _]| grid.check_width(row, top_row))?;
        Ok(Self {
            headings: cells(heading),
            // The pin is on the side opposite the gauge.
            sides: if tracked == Tracked::Pin { sides } else { [sides[1], sides[0]] },
            other_fields: other_fields(view, heading, &records, &[&fields[..], &[numbers]].concat()),
            other_records: other_records(view, heading, &records, fields),
            throws,
        })
    }
}

fn other_fields(view: View, heading: usize, records: &[usize], used: &[usize]) -> Vec<Vec<[usize; 2]>> {
    let may_hold_readings = |field: &usize| {
        let cells = || records.iter().map(|&record| view.text(record, *field));
        let counts_rows = (1..=records.len()).all(|number| cells().any(|cell| cell.parse() == Ok(number)));
        let title = view.text(heading, *field);
        let is_numbering = counts_rows && position(title, Tracked::Pin).is_none();
        2 * cells().filter(|cell| is_reading(cell)).count() > records.len() && !is_numbering && !is_derived(title)
    };
    let cells = |field| [heading].iter().chain(records).map(|&record| view.at(record, field)).collect();
    (0..view.size()[1]).filter(|field| !used.contains(field)).filter(may_hold_readings).map(cells).collect()
}

fn other_records(view: View, heading: usize, used: &[usize], fields: [usize; 5]) -> Vec<[usize; 2]> {
    let may_hold_readings = |&record: &usize| {
        let is_labelled = (0..view.size()[1]).any(|field| is_derived(view.text(record, field)));
        fields[1..4].iter().all(|&field| is_reading(view.text(record, field))) && !is_labelled
    };
    let records = (heading + 1..view.size()[0]).filter(|record| !used.contains(record));
    records.filter(may_hold_readings).map(|record| view.at(record, fields[0])).collect()
}

/// The field of each position and the names of the sides, if each position occurs once. One bottom serves for both.
fn fields(view: View, heading: usize, positions: &[(usize, Position)]) -> Option<([usize; 5], [&'static str; 2])> {
    let of = |wanted: Position| positions.iter().filter(move |(_, is)| *is == wanted).map(|&(field, _)| field);
    let mut bottoms: Vec<usize> = of(Position::Bottom).collect();
    if bottoms.is_empty() {
        bottoms.extend(of(Position::MeanBottom));
    } else if bottoms.len() == 3 {
        // "B" beside "B1" and "B2", or beside "X" and "Y", should be their mean. The sheet's reader checks that.
        let length = |&field: &usize| {
            let words = words(view.text(heading, field));
            let is_x_or_y = words.first().is_some_and(|word| word == "x" || word == "y");
            view.text(heading, field).len() + usize::from(is_x_or_y)
        };
        let shortest = bottoms.iter().map(length).min()?;
        bottoms.retain(|field| length(field) > shortest);
    }
    let named = |&(field, position): &(usize, Position)| match position {
        Position::Side(name) => Some((field, name)),
        _ => None,
    };
    let sides: Vec<_> = positions.iter().filter_map(named).collect();
    match (&of(Position::Top).collect::<Vec<_>>()[..], &sides[..], &bottoms[..]) {
        (&[top], &[first, second], [_] | [_, _]) if first.1 != second.1 => {
            Some(([bottoms[0], first.0, top, second.0, bottoms[bottoms.len() - 1]], [first.1, second.1]))
        }
        _ => None,
    }
}

/// The field of the throws' numbers, and each throw's record. Records without a number are skipped.
fn numbered_records(view: View, heading: usize, fields: [usize; 5], throws: usize) -> Result<(usize, Vec<usize>)> {
    let has_readings = |&record: &usize| fields.iter().any(|&field| is_reading(view.text(record, field)));
    let records: Vec<usize> = (heading + 1..view.size()[0]).filter(has_readings).collect();
    let numbers = |field: usize| {
        records.iter().filter_map(move |&record| Some((record, throw_number(view.text(record, field))?)))
    };
    let is_named = |field: usize| {
        words(view.text(heading, field)).iter().any(|word| OF_THROWS.iter().any(|of| word.starts_with(of)))
    };
    let is_in_front = |field: usize| fields.iter().all(|&reading| field < reading);
    let fitness = |&field: &usize| {
        let found: Vec<usize> = numbers(field).map(|(_, number)| number).collect();
        ((1..=throws).filter(|number| found.contains(number)).count(), is_named(field), is_in_front(field), field)
    };
    let possible =
        (0..view.size()[1]).filter(|&field| is_in_front(field) || is_named(field) && !fields.contains(&field));
    let field = possible.max_by_key(fitness).ok_or_else(|| {
        let place = view.grid.place(view.at(heading, 0));
        Error::new(place, "the throws have no numbers", "give each throw's number, under the heading \"throw\"")
    })?;

    let mut found = vec![None; throws];
    for (record, number) in numbers(field) {
        let error = |cause: String, remedy: &str| Error::new(view.grid.place(view.at(record, field)), cause, remedy);
        match number.checked_sub(1).and_then(|index| found.get_mut(index)) {
            Some(slot @ None) => *slot = Some(record),
            Some(_) => return Err(error(format!("throw {number} comes twice"), "keep one set of readings in a file")),
            None => {
                let cause = format!("the engine has throws 1 to {throws}, and no throw {number}");
                return Err(error(cause, "check that the sheet is this engine's"));
            }
        }
    }
    let present = |(index, record): (usize, Option<usize>)| {
        let remedy = "give each throw's number, and then its readings; the fit needs them all";
        let cause = format!("there are no readings of throw {} of {throws}", index + 1);
        record.ok_or_else(|| Error::new(view.grid.path.display(), cause, remedy))
    };
    Ok((field, found.into_iter().enumerate().map(present).collect::<Result<_>>()?))
}
