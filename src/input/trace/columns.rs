//! Finds the crank angle and cylinder pressure among a table's columns, by name and unit.

use super::{EachColumn, Options};
use crate::error::Result;
use crate::input::table::{Column, Stated, Table, list};
use crate::input::units::{Dimension, Unit};

// Words in English, German and Japanese. See `Column::mentions` for how they match.
const CRANK: &[&str] = &["crank", "kurbel", "クランク", "ca", "cad", "kw"];
const ANGLE: &[&str] = &["angle", "winkel", "角", "theta", "phi", "θ", "φ", "deg"];
const NOT_ANGLE: &[&str] = &[
    "time", "zeit", "時間", "時刻", "t", "index", "idx", "no", "nr", "id", "row", "sample", "unnamed", "番号", "speed",
    "drehzahl", "回転", "cam", "nocken", "torque",
];
const PRESSURE: &[&str] = &["press", "druck", "圧", "p"];
const CYLINDER: &[&str] =
    &["cyl", "zyl", "pcyl", "pzyl", "pz", "cylinder", "zylinder", "chamber", "brennraum", "筒", "シリンダ"];
const CYCLE: &[&str] = &["cycle", "cyc", "zyklus", "arbeitsspiel", "asp", "サイクル"];
const ELSEWHERE: &[&str] = &[
    "intake",
    "inlet",
    "exhaust",
    "manifold",
    "boost",
    "rail",
    "inj",
    "inject",
    "fuel",
    "oil",
    "crankcase",
    "ambient",
    "scav",
    "map",
    "int",
    "exh",
    "ein",
    "aus",
    "einlass",
    "auslass",
    "saug",
    "abgas",
    "lade",
    "öl",
    "kraftstoff",
    "einspritz",
    "gehäuse",
    "umgebung",
    "吸気",
    "排気",
    "給気",
    "掃気",
    "燃料",
    "噴射",
    "油",
    "大気",
    "volt",
    "spannung",
    "電圧",
    "temp",
    "温度",
    "volum",
    "容積",
    "rate",
    "dp",
];
const GAUGE: &[&str] = &["gauge", "gage", "rel", "relativ", "überdruck", "ゲージ"];

/// A pressure column and the angle column that goes with it.
pub struct Channel {
    pub angle: Column,
    pub angle_unit: Unit,
    pub pressure: Column,
    pub unit: Unit,
    pub unit_name: String,
}

pub fn choose(table: &Table, options: &Options, warnings: &mut Vec<String>) -> Result<(Vec<Channel>, EachColumn)> {
    let chosen = options.column.as_deref().map(|name| table.find(name)).transpose()?;
    let angles = angle_columns(table, options, chosen)?;
    let (pressures, each) = match chosen {
        Some(column) => (vec![column], EachColumn::Cycle),
        None => pressure_columns(table, options, &angles)?,
    };
    let mut channels = Vec::new();
    for pressure in pressures {
        let angle = *angles.iter().rfind(|angle| angle.index < pressure.index).unwrap_or(&angles[0]);
        let (unit, mut unit_name) =
            unit_of(table, pressure, Dimension::Pressure, options.unit.as_deref(), "unit", warnings)?;
        let gauge = unit.offset == 0.0 && options.unit.is_none() && pressure.mentions(GAUGE);
        if gauge {
            unit_name += " gauge";
        }
        // An angle without a unit is tried as degrees. Radians would not cover a cycle, and are refused.
        let unstated = (angle.unit(Dimension::Angle) == Stated::Nothing).then_some("deg");
        let (angle_unit, _) = unit_of(
            table,
            angle,
            Dimension::Angle,
            options.angle_unit.as_deref().or(unstated),
            "angle-unit",
            warnings,
        )?;
        channels.push(Channel {
            angle: angle.clone(),
            angle_unit,
            pressure: pressure.clone(),
            unit: if gauge { unit.gauge() } else { unit },
            unit_name,
        });
    }
    Ok((channels, each))
}

/// The unit that the user gives, or else the one in the file. It is never told from the numbers.
fn unit_of(
    table: &Table,
    column: &Column,
    dimension: Dimension,
    given: Option<&str>,
    flag: &str,
    warnings: &mut Vec<String>,
) -> Result<(Unit, String)> {
    let remedy =
        format!("give it with --{flag} (`{}` in the engine file); {}", flag.replace('-', "_"), dimension.advice());
    match (given, column.unit(dimension)) {
        (Some(given), stated) => {
            let unit = dimension.unit(given).ok_or_else(|| {
                table.error(format!("\"{given}\" is not a unit of {}", dimension.describe().0), remedy)
            })?;
            if let Stated::Known(own, name) = stated
                && own != unit
            {
                warnings.push(format!("column {column} says {name}, but was read in {given}, as asked"));
            }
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

fn has_unit(column: &Column, dimension: Dimension) -> bool {
    matches!(column.unit(dimension), Stated::Known(..))
}

/// Keeps the columns that pass a test, unless none does.
fn prefer(columns: &mut Vec<&Column>, test: impl Fn(&Column) -> bool) {
    if columns.iter().any(|column| test(column)) {
        columns.retain(|column| test(column));
    }
}

fn angle_columns<'t>(table: &'t Table, options: &Options, pressure: Option<&Column>) -> Result<Vec<&'t Column>> {
    if let Some(name) = &options.angle_column {
        return Ok(vec![table.find(name)?]);
    }
    let other_unit = |column: &Column| {
        [Dimension::Pressure, Dimension::Time, Dimension::Speed].iter().any(|&dimension| has_unit(column, dimension))
    };
    let possible = |column: &&Column| {
        Some(*column) != pressure && !other_unit(column) && !column.mentions(NOT_ANGLE) && !column.mentions(PRESSURE)
    };
    let named =
        |column: &&Column| has_unit(column, Dimension::Angle) || column.mentions(ANGLE) || column.mentions(CRANK);
    let mut angles: Vec<_> = table.columns.iter().filter(possible).filter(named).collect();
    prefer(&mut angles, |column| column.mentions(CRANK));
    prefer(&mut angles, |column| has_unit(column, Dimension::Angle));
    // With no heading to go by, the first column is the angle, unless another could be.
    let unnamed_rivals =
        table.columns[1..].iter().filter(|column| possible(column) && options.each_column.is_none()).count();
    let first_will_do = possible(&&table.columns[0])
        && (table.columns.len() == 2 || unnamed_rivals == 0 || pressure.is_some_and(|p| *p == table.columns[1]));
    match &angles[..] {
        [] if first_will_do => Ok(vec![&table.columns[0]]),
        [first, rest @ ..] if rest.iter().all(|other| other.mentions(CRANK) || stem(other) == stem(first)) => {
            Ok(angles)
        }
        _ => Err(table.error(
            "it is not clear which column is the crank angle",
            format!("choose it with --angle-column, and the pressure with --column, from {}", list(&table.columns)),
        )),
    }
}

/// The name without its numbers.
fn stem(column: &Column) -> String {
    column.name.chars().filter(|c| c.is_alphabetic()).collect()
}

fn numbers(column: &Column) -> Vec<u64> {
    column.name.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok()).collect()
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
    let unstated = |column: &Column| column.unit(Dimension::Pressure) == Stated::Nothing;
    let mut found: Vec<_> = others.iter().copied().filter(|column| !column.mentions(ELSEWHERE)).collect();
    if others.len() > 1 {
        found.retain(|column| {
            has_unit(column, Dimension::Pressure)
                || (unstated(column) || options.unit.is_some()) && !column.mentions(NOT_ANGLE)
        });
        // A counter headed "cycle" is no pressure.
        prefer(&mut found, |c| {
            has_unit(c, Dimension::Pressure)
                || c.mentions(PRESSURE)
                || c.mentions(CYLINDER)
                || c.mentions(CYCLE) && !numbers(c).is_empty()
        });
        prefer(&mut found, |column| has_unit(column, Dimension::Pressure));
        prefer(&mut found, |column| column.mentions(CYLINDER) || column.mentions(CYCLE));
    }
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
