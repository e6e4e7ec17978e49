//! A sheet of crank-web deflections, as a ship's engineer types it.

mod conventions;
mod layout;
mod position;
mod question;
mod unit;

use std::path::{Path, PathBuf};

use super::number::{Notation, significant};
use super::table::states_a_factor;
use super::table::{Grid, Hints};
use super::units::Dimension;
use crate::Choice;
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::warning::{self, Warning};
pub use conventions::Positive;
use conventions::Tracked;
use layout::Layout;
use question::{Question, Statement};
pub use unit::unit;

/// A gauge's divisions, coarsest first.
const DIVISIONS: [f64; 7] = [25.4e-6, 12.7e-6, 10e-6, 5e-6, 2.54e-6, 2e-6, 1e-6];
/// The largest credible range of a throw's readings, as a share of the stroke. Makers allow a tenth of it at most.
const WIDEST_SPREAD: f64 = 3e-3;

const UNIT: Question<f64> = Question {
    subject: "what the readings' unit is",
    flag: "--unit",
    remedy: "give --unit with 0.01mm, mm or µm, or write \"Readings in 1/100 mm\" in the sheet",
    default: None,
};
const SIGN: Question<Positive> = Question {
    subject: "whether webs that open read positive",
    flag: "--positive",
    remedy: "give --positive with opening or closing, or write \"Opening is positive\" in the sheet",
    default: None,
};
const FROM_FLYWHEEL: Question<bool> = Question {
    subject: "which end throw 1 is at",
    flag: "--from-flywheel",
    remedy: "if throw 1 is at the flywheel, give --from-flywheel; if not, write \"No. 1 is at the free end\" in its place",
    default: Some(false),
};
const TRACKED: Question<Tracked> = Question {
    subject: "whether the headings give the position of the crankpin or of the gauge",
    flag: "",
    remedy: "write \"Headings give the position of the crankpin\" or \"Headings give the position of the gauge\" in its place",
    default: Some(Tracked::Pin),
};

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
        let count = engine.throws.len();
        let mut warnings = Vec::new();
        let tracked = TRACKED.settle(&grid, None, &remarks(&grid, &[], conventions::tracked_part), &mut warnings)?;
        let layout = Layout::find(&grid, count, tracked)?;
        let cells = layout.throws.as_flattened();
        let unit = UNIT.settle(&grid, options.unit, &stated_units(&grid, &layout), &mut warnings)?;
        let positive =
            SIGN.settle(&grid, options.positive, &remarks(&grid, cells, conventions::signs), &mut warnings)?;
        let numbering = remarks(&grid, cells, |row| conventions::begins_at_flywheel(row, count));
        let from_flywheel =
            FROM_FLYWHEEL.settle(&grid, options.from_flywheel.then_some(true), &numbering, &mut warnings)?;

        let notation = grid.notation(cells, &options.hints)?;
        let numbers = numbers(&grid, &layout, notation)?;
        let scale = if positive == Positive::Opening { unit } else { -unit };
        let mut values: Vec<[f64; 5]> = numbers.iter().map(|throw| throw.map(|number| number * scale)).collect();
        check_size(&grid, &values, unit, engine.drive.stroke)?;
        let resolution = options.resolution.unwrap_or_else(|| division(&values));
        warnings.extend(unused_readings(&grid, &layout, &numbers, notation, resolution / unit));
        warnings.extend(unapplied_factor(&grid));
        let mut sides = layout.sides;
        if rises_second(&grid, sides, options.rising_side.as_deref())? {
            sides.reverse();
            values.iter_mut().for_each(|throw| throw.reverse());
        }
        if from_flywheel {
            values.reverse();
            warnings.push(warning::files::sheet_counts_from_flywheel());
        }
        let readings =
            |&[first, rising, top, falling, last]: &[f64; 5]| Readings { bottom: [first, last], rising, top, falling };
        let unit = Dimension::Length.show(unit);
        let sign = positive.name();
        let end = if from_flywheel { "flywheel" } else { "free end" };
        let by_gauge = if tracked == Tracked::Gauge { ", headed by the gauge's position" } else { "" };
        Ok(Self {
            path: path.to_owned(),
            throws: values.iter().map(readings).collect(),
            resolution,
            form: format!("{}, in units of {unit}, {sign} positive, numbered from the {end}{by_gauge}", grid.form),
            warnings,
            sides,
        })
    }
}

/// Warns of a line such as "Multiply all readings by 10". A line that names a unit has been followed.
fn unapplied_factor(grid: &Grid) -> Option<Warning> {
    let [rows, columns] = grid.size();
    (0..rows).find_map(|row| {
        let cells: Vec<&str> = (0..columns).map(|column| grid.cell([row, column])).collect();
        let text = cells.join(" ");
        let is_unapplied = states_a_factor(&text) && unit::unit_within(&text).is_none();
        is_unapplied.then(|| warning::files::remark_not_applied(row + 1, text.trim()).about(grid.path.display()))
    })
}

/// The statements of every row, each with its row. The cells in `skipped` are not read.
fn remarks<T>(
    grid: &Grid,
    skipped: &[[usize; 2]],
    read: impl Fn(&[&str]) -> Vec<Statement<T>>,
) -> Vec<(usize, Statement<T>)> {
    let [rows, columns] = grid.size();
    let of_row = |row| {
        let cells = (0..columns).map(|column| [row, column]).filter(|cell| !skipped.contains(cell));
        let texts: Vec<&str> = cells.map(|cell| grid.cell(cell)).filter(|text| !text.is_empty()).collect();
        read(&texts).into_iter().map(move |statement| (row, statement))
    };
    (0..rows).flat_map(of_row).collect()
}

/// The units in the readings' headings, or else those in remarks.
fn stated_units(grid: &Grid, layout: &Layout) -> Vec<(usize, Statement<f64>)> {
    let of_heading = |&cell: &[usize; 2]| Some((cell[0], Statement::Clear(unit::unit_within(grid.cell(cell))?)));
    let headed: Vec<_> = layout.headings.iter().filter_map(of_heading).collect();
    if headed.is_empty() { remarks(grid, &[], unit::units) } else { headed }
}

/// Warns of rows and columns of numbers that are not used, unless they follow from the readings.
fn unused_readings(
    grid: &Grid,
    layout: &Layout,
    numbers: &[[f64; 5]],
    notation: Notation,
    division: f64,
) -> Vec<Warning> {
    // These weights give the mean bottom reading, and the vertical and horizontal deflections with either sign.
    const DERIVED: [[f64; 5]; 5] = [
        [0.5, 0.0, 0.0, 0.0, 0.5],
        [-0.5, 0.0, 1.0, 0.0, -0.5],
        [0.5, 0.0, -1.0, 0.0, 0.5],
        [0.0, 1.0, 0.0, -1.0, 0.0],
        [0.0, -1.0, 0.0, 1.0, 0.0],
    ];
    let follows = |cells: &[[usize; 2]], weights: &[f64; 5]| {
        cells.iter().zip(numbers).all(|(&cell, throw)| {
            let expected: f64 = throw.iter().zip(weights).map(|(reading, weight)| reading * weight).sum();
            notation.parse(grid.cell(cell)).is_none_or(|number| (number - expected).abs() <= 0.51 * division)
        })
    };
    let fields =
        layout.other_fields.iter().filter(|cells| !DERIVED.iter().any(|weights| follows(&cells[1..], weights)));
    let of_fields =
        fields.map(|cells| warning::files::sheet_readings_unused(grid.cell(cells[0])).about(grid.place(cells[0])));
    let of_records =
        layout.other_records.iter().map(|&cell| warning::files::sheet_readings_unnumbered().about(grid.place(cell)));
    of_fields.chain(of_records).collect()
}

fn numbers(grid: &Grid, layout: &Layout, notation: Notation) -> Result<Vec<[f64; 5]>> {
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
    let index = sides.iter().position(|&side| position::side(chosen) == Some(side)).ok_or_else(|| {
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
