//! A sheet of crank-web deflections, as a ship's engineer types it.

mod layout;
mod remarks;

use std::path::{Path, PathBuf};

use super::number::significant;
use super::table::{Grid, Hints};
use super::units::Dimension;
use crate::Choice;
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::warning::{self, Warning};
use layout::Layout;
pub use remarks::{Positive, unit};

/// A gauge's divisions, coarsest first.
const DIVISIONS: [f64; 7] = [25.4e-6, 12.7e-6, 10e-6, 5e-6, 2.54e-6, 2e-6, 1e-6];
/// The largest credible range of a throw's readings, as a share of the stroke. Makers allow a tenth of it at most.
const WIDEST_SPREAD: f64 = 3e-3;

/// The options for reading a sheet.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub unit: Option<f64>,
    pub positive: Option<Positive>,
    pub resolution: Option<f64>,
    pub rising_side: Option<String>,
    /// Whether the sheet's throw 1 is the rear one.
    pub from_flywheel: bool,
    pub hints: Hints,
}

/// One throw's readings at each position of the pin. They are positive when the webs open.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Readings {
    /// The readings on each side of the rod. They are equal if the sheet has only one.
    pub bottom: [f64; 2],
    /// The reading with the pin toward +y, where it rises when the engine runs ahead.
    pub rising: f64,
    pub top: f64,
    pub falling: f64,
}

#[derive(Clone, Debug)]
pub struct Sheet {
    pub path: PathBuf,
    /// The readings of each throw, from the free end.
    pub throws: Vec<Readings>,
    /// The sheet's names for +y and −y.
    pub sides: [&'static str; 2],
    pub resolution: f64,
    /// A description of how the sheet was read.
    pub form: String,
    pub warnings: Vec<Warning>,
}

impl Sheet {
    pub fn open(path: &Path, engine: &Engine, options: &Options) -> Result<Self> {
        let grid = Grid::open(path, &options.hints)?;
        let layout = Layout::find(&grid, engine.throws.len())?;
        let (unit, of_unit) = UNIT.settle(&grid, options.unit, &stated_units(&grid, &layout))?;
        let (positive, of_sign) = SIGN.settle(&grid, options.positive, &remarked(&grid, remarks::signs))?;
        let numbering = remarked(&grid, remarks::begins_at_flywheel);
        let assumed = (options.from_flywheel || numbering.is_empty()).then_some(options.from_flywheel);
        let (from_flywheel, of_numbering) = NUMBERING.settle(&grid, assumed, &numbering)?;

        let scale = if positive == Positive::Opening { unit } else { -unit };
        let mut values: Vec<[f64; 5]> =
            numbers(&grid, &layout, &options.hints)?.iter().map(|throw| throw.map(|number| number * scale)).collect();
        check_size(&grid, &values, unit, engine.drive.stroke)?;
        let mut sides = layout.sides;
        if rises_second(&grid, sides, options.rising_side.as_deref())? {
            sides.reverse();
            values.iter_mut().for_each(|throw| throw.reverse());
        }
        if from_flywheel {
            values.reverse();
        }
        let readings =
            |&[first, rising, top, falling, last]: &[f64; 5]| Readings { bottom: [first, last], rising, top, falling };
        let unit = Dimension::Length.show(unit);
        let sign = positive.name();
        let end = if from_flywheel { "flywheel" } else { "free end" };
        let renumbered = from_flywheel.then(warning::files::sheet_counts_from_flywheel);
        Ok(Self {
            path: path.to_owned(),
            throws: values.iter().map(readings).collect(),
            resolution: options.resolution.unwrap_or_else(|| division(&values)),
            form: format!("{}, in units of {unit}, {sign} positive, numbered from the {end}", grid.form),
            warnings: [of_unit, of_sign, of_numbering, renumbered].into_iter().flatten().collect(),
            sides,
        })
    }
}

fn remarked<T>(grid: &Grid, read: fn(&[&str]) -> Vec<T>) -> Vec<T> {
    let [rows, columns] = grid.size();
    let cells =
        |row| (0..columns).map(|column| grid.cell([row, column])).filter(|cell| !cell.is_empty()).collect::<Vec<_>>();
    (0..rows).flat_map(|row| read(&cells(row))).collect()
}

/// The units in the readings' headings, or else those in remarks.
fn stated_units(grid: &Grid, layout: &Layout) -> Vec<f64> {
    let headed: Vec<f64> = layout.headings.iter().filter_map(|&cell| remarks::unit_within(grid.cell(cell))).collect();
    if headed.is_empty() { remarked(grid, remarks::units) } else { headed }
}

/// A question that a flag or the sheet must answer.
struct Question {
    subject: &'static str,
    flag: &'static str,
    values: &'static str,
    /// A line of a sheet that would answer it.
    remark: &'static str,
}

const UNIT: Question = Question {
    subject: "what the readings' unit is",
    flag: "--unit",
    values: "0.01mm, mm or µm",
    remark: "Readings in 1/100 mm",
};
const SIGN: Question = Question {
    subject: "whether webs that open read positive",
    flag: "--positive",
    values: "opening or closing",
    remark: "Opening is positive",
};
const NUMBERING: Question = Question {
    subject: "which end throw 1 is at",
    flag: "--from-flywheel",
    values: "throw 1 at the flywheel",
    remark: "No. 1 is at the free end",
};

impl Question {
    /// Returns the flag's answer, or else the answer on which all of the sheet's remarks agree.
    fn settle<T: Copy + PartialEq>(&self, grid: &Grid, given: Option<T>, stated: &[T]) -> Result<(T, Option<Warning>)> {
        let Self { subject, flag, values, remark } = self;
        let agreed = stated.first().copied().filter(|first| stated.iter().all(|other| other == first));
        let Some(answer) = given.or(agreed) else {
            let says = if stated.is_empty() { "does not say plainly" } else { "contradicts itself on" };
            let remedy = format!("add {flag} with {values}, or give the sheet one line such as \"{remark}\"");
            return Err(Error::new(grid.path.display(), format!("the sheet {says} {subject}"), remedy));
        };
        let doubt = agreed
            .filter(|&agreed| agreed != answer)
            .map(|_| warning::files::sheet_contradicts_flag(flag).about(grid.path.display()));
        Ok((answer, doubt))
    }
}

fn numbers(grid: &Grid, layout: &Layout, hints: &Hints) -> Result<Vec<[f64; 5]>> {
    let notation = grid.notation(layout.throws.as_flattened(), hints)?;
    let number = |&cell: &[usize; 2]| match grid.cell(cell) {
        "±0" => Ok(0.0),
        "" => Err(Error::new(grid.place(cell), "a reading is missing", "fill it in, with 0 where the gauge was set")),
        text => notation.parse(text).ok_or_else(|| {
            let remedy =
                format!("correct it; the decimal mark was taken to be a {} (see --decimal)", notation.decimal.name());
            Error::new(grid.place(cell), format!("\"{text}\" is not a number"), remedy)
        }),
    };
    let all: Vec<f64> = layout.throws.as_flattened().iter().map(number).collect::<Result<_>>()?;
    Ok(all.as_chunks().0.to_vec())
}

/// Checks the size of the readings, because millimetres and hundredths of a millimetre are easily confused.
fn check_size(grid: &Grid, values: &[[f64; 5]], unit: f64, stroke: f64) -> Result {
    let spread = |throw: &[f64; 5]| throw.iter().flat_map(|a| throw.map(|b| a - b)).fold(0.0, f64::max);
    let widest = values.iter().map(spread).fold(0.0, f64::max);
    let size = match widest {
        _ if widest > WIDEST_SPREAD * stroke => "more than any crankshaft of this stroke can withstand",
        _ if widest > 0.0 && widest < 0.45 * unit && unit < 1e-4 => "less than a gauge in that unit shows",
        _ => return Ok(()),
    };
    let [unit, widest] = [unit, widest].map(|length| significant(length * 1e3, 3));
    let cause = format!("in units of {unit} mm, a throw's readings differ by up to {widest} mm, which is {size}");
    Err(Error::new(grid.path.display(), cause, "check the readings, and give their unit with --unit"))
}

/// Whether the pin rises on the second side. The default is the first, as the shaft is turned ahead from the bottom.
fn rises_second(grid: &Grid, sides: [&str; 2], chosen: Option<&str>) -> Result<bool> {
    let Some(chosen) = chosen else { return Ok(false) };
    let index = sides.iter().position(|&side| layout::side(chosen) == Some(side)).ok_or_else(|| {
        let remedy = format!("give --rising-side as \"{}\" or \"{}\"", sides[0], sides[1]);
        Error::new(grid.path.display(), format!("the sheet has no side called \"{chosen}\""), remedy)
    })?;
    Ok(index == 1)
}

/// The coarsest division that every reading is a multiple of. The bottom is ignored, as it may be a mean.
fn division(values: &[[f64; 5]]) -> f64 {
    let readings = || values.iter().flat_map(|throw| &throw[1..4]);
    let fits = |division: &f64| readings().all(|value| (value / division - (value / division).round()).abs() < 1e-6);
    let all_zero = readings().all(|&value| value == 0.0);
    if all_zero { 10e-6 } else { DIVISIONS.into_iter().find(fits).unwrap_or(1e-6) }
}

#[cfg(test)]
mod tests;
