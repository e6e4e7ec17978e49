//! Finds the cylinder pressure among a table's columns, by name and unit.

use super::axis;
use super::heading::{is_auxiliary, prefer, stem, unit_of};
use super::options::{EachColumn, Options};
use super::words::{CYCLE, CYLINDER, ELSEWHERE, GAUGE, PRESSURE, VOLTAGE};
use crate::error::Result;
use crate::input::multiple;
use crate::input::table::{Column, Stated, Table, list};
use crate::input::units::{Dimension, Unit};
use crate::warning::{self, Warning};

/// A pressure column and the angle column that goes with it.
pub struct Channel {
    pub angle: Column,
    pub angle_unit: Unit,
    pub pressure: Column,
    pub unit: Unit,
    pub unit_name: String,
}

pub fn choose(table: &Table, options: &Options, warnings: &mut Vec<Warning>) -> Result<(Vec<Channel>, EachColumn)> {
    let chosen = options.column.as_deref().map(|name| table.find(name)).transpose()?;
    let angles = axis::columns(table, options, chosen)?;
    let (pressures, each) = match chosen {
        Some(column) => (vec![column], EachColumn::Cycle),
        None => pressure_columns(table, options, &angles)?,
    };
    if chosen.is_none() {
        warnings.extend(unused_sibling(table, &pressures));
    }
    let mut channels = Vec::new();
    for pressure in pressures {
        let angle = *angles.iter().rfind(|angle| angle.index < pressure.index).unwrap_or(&angles[0]);
        let (unit, unit_name) = pressure_unit(table, pressure, options, warnings)?;
        let angle_unit = axis::unit(table, angle, options, warnings)?;
        channels.push(Channel { angle: angle.clone(), angle_unit, pressure: pressure.clone(), unit, unit_name });
    }
    Ok((channels, each))
}

/// Warns of a column that is named like the chosen ones, but was left out, for example because it states no unit.
fn unused_sibling(table: &Table, pressures: &[&Column]) -> Option<Warning> {
    let is_sibling = |column: &&Column| {
        let is_new = pressures.iter().all(|used| numbers(used) != numbers(column));
        is_new && !numbers(column).is_empty() && stem(column) == stem(pressures[0])
    };
    table.columns.iter().find(is_sibling).map(|column| warning::files::trace_column_unused(&column.to_string()))
}

fn pressure_unit(
    table: &Table,
    column: &Column,
    options: &Options,
    warnings: &mut Vec<Warning>,
) -> Result<(Unit, String)> {
    if let Some(gain) = &options.gain {
        return by_gain(table, column, gain, options);
    }
    if column.volts().is_some() && options.unit.is_none() && !column.has_unit(Dimension::Pressure) {
        return Err(table.error(
            format!("column {column} is in volts, which is not a unit of pressure"),
            "give the sensor's gain, as in --gain \"25 bar/V\" (`gain` in the engine file); or, if the heading is \
             wrong, the unit with --unit",
        ));
    }
    let (unit, name) = unit_of(table, column, Dimension::Pressure, options.unit.as_deref(), "unit", warnings)?;
    let is_gauge = unit.offset == 0.0 && options.unit.is_none() && column.mentions(GAUGE);
    Ok(if is_gauge { (unit.gauge(), name + " gauge") } else { (unit, name) })
}

fn by_gain(table: &Table, column: &Column, gain: &str, options: &Options) -> Result<(Unit, String)> {
    if options.unit.is_some() || column.has_unit(Dimension::Pressure) {
        let cause = format!("a gain is given, but column {column} has a unit of pressure");
        return Err(table.error(cause, "leave out the gain or the unit, or choose the voltage with --column"));
    }
    let per_volt = multiple::gain(gain).ok_or_else(|| {
        table.error(format!("\"{gain}\" is not a gain"), "write it as \"25 bar/V\", \"25 barg/V\" or \"40 mV/bar\"")
    })?;
    Ok((per_volt.times(column.volts().unwrap_or(1.0)), format!("volts at {gain}")))
}

fn numbers(column: &Column) -> Vec<u64> {
    column.name.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok()).collect()
}

/// The columns that are most likely to be a cylinder pressure, by their headings.
fn likeliest<'t>(columns: &[&'t Column], options: &Options) -> Vec<&'t Column> {
    let in_pressure = |column: &Column| column.has_unit(Dimension::Pressure);
    let in_volts = |column: &Column| column.volts().is_some() || column.mentions(VOLTAGE);
    let is_named = |column: &Column| column.mentions(PRESSURE) || column.mentions(CYLINDER);
    let mut found = columns.to_vec();
    found.retain(|column| !column.mentions(ELSEWHERE) && (options.gain.is_some() || !column.mentions(VOLTAGE)));
    if columns.len() == 1 {
        return found;
    }
    found.retain(|column| {
        let may_get_unit = column.unit(Dimension::Pressure) == Stated::Nothing || options.unit.is_some();
        let is_sensor = in_volts(column) && (is_named(column) || options.gain.is_some());
        in_pressure(column) || is_sensor || may_get_unit && !is_auxiliary(column)
    });
    // A counter headed "cycle" is not a pressure.
    prefer(&mut found, |c| in_pressure(c) || is_named(c) || c.mentions(CYCLE) && !numbers(c).is_empty());
    prefer(&mut found, |column| in_volts(column) == options.gain.is_some());
    prefer(&mut found, in_pressure);
    prefer(&mut found, |column| column.mentions(CYLINDER) || column.mentions(CYCLE));
    found
}

fn pressure_columns<'t>(
    table: &'t Table,
    options: &Options,
    angles: &[&Column],
) -> Result<(Vec<&'t Column>, EachColumn)> {
    let unclear = |cause: &str, columns: &[&Column]| {
        let remedy = format!(
            "choose one with --column from {}; or take all with --each-column cylinder or cycle",
            list(columns.iter().copied())
        );
        table.error(cause, remedy)
    };
    let others: Vec<_> = table.columns.iter().filter(|column| !angles.contains(column)).collect();
    let mut found = likeliest(&others, options);
    let (first, rest) =
        found.split_first().ok_or_else(|| unclear("no column is headed as a cylinder pressure", &others))?;
    if rest.is_empty() {
        return Ok((found, EachColumn::Cycle));
    }

    let varying: Vec<usize> = (0..numbers(first).len())
        .filter(|&at| rest.iter().any(|other| numbers(other).get(at) != numbers(first).get(at)))
        .collect();
    let alike = varying.len() == 1
        && rest.iter().all(|other| stem(other) == stem(first) && numbers(other).len() == numbers(first).len());
    let each = match options.each_column {
        Some(each) => each,
        None if alike && first.mentions(CYCLE) && !(first.mentions(CYLINDER) && numbers(first).len() > 1) => {
            EachColumn::Cycle
        }
        None if alike && first.mentions(CYLINDER) && !first.mentions(CYCLE) => EachColumn::Cylinder,
        None => return Err(unclear("several columns could be the cylinder pressure", &found)),
    };
    if alike {
        found.sort_by_key(|column| numbers(column));
    }
    Ok((found, each))
}
