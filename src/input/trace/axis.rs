//! Finds the column of a trace's crank angle, or else of its time.

use super::heading::{is_auxiliary, prefer, stem, unit_of};
use super::options::Options;
use super::words::{AFTER, ANGLE, BEFORE, CRANK, PRESSURE, TIME};
use crate::error::{Error, Result};
use crate::input::table::{Column, Stated, Table, list};
use crate::input::units::{Dimension, Unit};
use crate::warning::Warning;

/// Returns one angle column, or one for each pressure. If a speed is given, it returns the time column.
pub fn columns<'t>(table: &'t Table, options: &Options, pressure: Option<&Column>) -> Result<Vec<&'t Column>> {
    if let Some(name) = &options.angle_column {
        return Ok(vec![table.find(name)?]);
    }
    let time = table.columns.iter().find(|column| is_time(column));
    if options.speed.is_some() {
        let unnamed = table.columns.first().filter(|column| !column.has_heading());
        let remedy = format!("choose it with --angle-column from {}", list(&table.columns));
        let missing = || table.error("a speed is given, but no column is headed as the time", remedy);
        return Ok(vec![time.or(unnamed).ok_or_else(missing)?]);
    }
    // Beside a time, an "angle" that does not advance is an encoder's raw signal.
    let is_possible =
        |column: &&Column| Some(*column) != pressure && could_be_angle(column) && (column.is_steady || time.is_none());
    let possible: Vec<&Column> = table.columns.iter().filter(is_possible).collect();
    let mut named = possible.clone();
    named.retain(|column| column.has_unit(Dimension::Angle) || column.mentions(ANGLE) || column.mentions(CRANK));
    prefer(&mut named, |column| column.mentions(CRANK));
    prefer(&mut named, |column| column.has_unit(Dimension::Angle));
    match (&named[..], time) {
        ([], _) if is_first_the_angle(table, &possible, options, pressure) => Ok(vec![&table.columns[0]]),
        ([], Some(time)) if possible.is_empty() => Err(over_time(table, time)),
        ([first, rest @ ..], _) if rest.iter().all(|other| other.mentions(CRANK) || stem(other) == stem(first)) => {
            Ok(named)
        }
        _ => Err(table.error(
            "it is not clear which column is the crank angle",
            format!("choose it with --angle-column, and the pressure with --column, from {}", list(&table.columns)),
        )),
    }
}

fn is_time(column: &Column) -> bool {
    column.is_steady && (column.has_unit(Dimension::Time) || column.mentions(TIME))
}

fn could_be_angle(column: &Column) -> bool {
    let others = [Dimension::Pressure, Dimension::Time, Dimension::Speed];
    !(others.iter().any(|&dimension| column.has_unit(dimension)) || is_auxiliary(column) || column.mentions(PRESSURE))
}

/// If no heading names the angle, it is the first column, unless another column could be the angle.
fn is_first_the_angle(table: &Table, possible: &[&Column], options: &Options, pressure: Option<&Column>) -> bool {
    let Some((first, rivals)) = possible.split_first().filter(|(first, _)| ***first == table.columns[0]) else {
        return false;
    };
    let alone_advances = first.is_steady && rivals.iter().all(|rival| !rival.is_steady);
    let is_settled = table.columns.len() == 2 || options.each_column.is_some() || pressure == table.columns.get(1);
    rivals.is_empty() || alone_advances || is_settled
}

fn over_time(table: &Table, time: &Column) -> Error {
    table.error(
        format!("the pressure is given over the time, in column {time}, and no column is a crank angle"),
        "give the engine's speed with --trace-speed (`speed` in the engine file's pressure_trace), or name the \
         angle with --angle-column",
    )
}

/// The unit that converts the column to radians. Its scale is negative if the angle counts backward.
pub fn unit(table: &Table, column: &Column, options: &Options, warnings: &mut Vec<Warning>) -> Result<Unit> {
    let given = options.angle_unit.as_deref();
    let unstated = |dimension, usual| (column.unit(dimension) == Stated::Nothing).then_some(usual);
    // The defaults are seconds and degrees. A wrong default is refused later, as it gives no whole cycle with one peak.
    if let Some(speed) = options.speed {
        let given = given.or(unstated(Dimension::Time, "s"));
        return Ok(unit_of(table, column, Dimension::Time, given, "angle-unit", warnings)?.0.times(speed));
    }
    if column.has_unit(Dimension::Time) && given.is_none() {
        return Err(over_time(table, column));
    }
    let text = given.or(unstated(Dimension::Angle, "deg"));
    let (unit, _) = unit_of(table, column, Dimension::Angle, text, "angle-unit", warnings)?;
    let is_overruled = given.is_some_and(|text| AFTER.iter().any(|word| text.to_lowercase().contains(word)));
    let counts_backward = column.mentions(BEFORE) && !column.mentions(AFTER) && !is_overruled;
    Ok(if counts_backward && unit.scale > 0.0 { unit.times(-1.0) } else { unit })
}
