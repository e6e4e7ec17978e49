//! Tests of headings that the searches for the angle and for the pressure share.

use super::words::{NOT_ANGLE, TIME};
use crate::error::Result;
use crate::input::multiple::column_unit;
use crate::input::table::{Column, Stated, Table};
use crate::input::units::{Dimension, Unit};
use crate::warning::{self, Warning};

/// The unit that the user gives, or else the one in the file. It is never guessed from the numbers.
pub fn unit_of(
    table: &Table,
    column: &Column,
    dimension: Dimension,
    given: Option<&str>,
    flag: &str,
    warnings: &mut Vec<Warning>,
) -> Result<(Unit, String)> {
    let remedy =
        format!("give it with --{flag} (`{}` in the engine file); {}", flag.replace('-', "_"), dimension.advice());
    match (given, column.unit(dimension)) {
        (Some(given), stated) => {
            let unit = column_unit(given, dimension).ok_or_else(|| {
                table.error(format!("\"{given}\" is not a unit of {}", dimension.describe().0), remedy)
            })?;
            let overruled = match stated {
                Stated::Known(own, name) => (own != unit).then_some(name),
                Stated::Other(name) => Some(name),
                Stated::Nothing => None,
            };
            warnings.extend(overruled.map(|name| warning::files::unit_overridden(&column.to_string(), &name, given)));
            Ok((unit, given.to_owned()))
        }
        (None, Stated::Known(unit, name)) => Ok((unit, name)),
        (None, Stated::Other(name)) => Err(table.error(
            format!("column {column} is in \"{name}\", which is not a unit of {}", dimension.describe().0),
            remedy,
        )),
        (None, Stated::Nothing) => Err(table.error(format!("column {column} does not state its unit"), remedy)),
    }
}

/// Keeps the columns that pass a test, unless none does.
pub fn prefer(columns: &mut Vec<&Column>, test: impl Fn(&Column) -> bool) {
    if columns.iter().any(|column| test(column)) {
        columns.retain(|column| test(column));
    }
}

/// The name without its numbers.
pub fn stem(column: &Column) -> String {
    column.name.chars().filter(|c| c.is_alphabetic()).collect()
}

/// Whether the heading names a row number, a time, a speed or a torque.
pub fn is_auxiliary(column: &Column) -> bool {
    column.mentions(NOT_ANGLE) || column.mentions(TIME)
}
