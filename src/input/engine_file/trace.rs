//! The options of a `pressure_trace`: their keys, and how they are read.

use super::declaration::Kind::*;
use super::declaration::Need::*;
use super::declaration::{PRESSURE, Table, key, table};
use super::section::Section;
use crate::Choice;
use crate::error::Result;
use crate::input::number::Decimal;
use crate::input::table::Hints;
use crate::input::trace::{EachColumn, Options};
use crate::input::units::Dimension::*;

#[rustfmt::skip]
pub const TRACE: Table = table("operation.pressure_trace", &[
    key("file", Text, Required, "Path, relative to the engine file"),
    key("unit", Text, Optional("from the file"), "Of the pressure, such as \"bar\", or \"barg\" for gauge pressure"),
    key("column", Text, Optional("by heading"), "The pressure's heading, or its number counted from 1"),
    key("tdc", Quantity(Angle, -1e6, 1e6), Optional("from the pressure"), "The file's angle at firing top dead centre"),
    key("each_column", Choice(EachColumn::NAMES), Optional("by heading"), "What several pressure columns are"),
    key("angle_column", Text, Optional("by heading"), "The angle's heading, or its number"),
    key("angle_unit", Text, Optional("from the file, else degrees"), "\"deg\", \"rad\" or \"deg BTDC\"; with `speed`, a unit of time"),
    key("fill", PRESSURE, Optional("a partial cycle is refused"), "The pressure wherever the file has none"),
    key("speed", Quantity(Speed, 0.1, 1e4), Optional("the trace is over the crank angle"), "The engine's speed in a trace over time"),
    key("gain", Text, Optional("the trace is a pressure"), "Of a trace in volts, such as \"25 bar/V\""),
    key("motored", Flag, Optional("false"), "The engine does not fire in this trace, so a low peak is plausible"),
    key("decimal", Choice(Decimal::NAMES), Optional("from the file"), "The decimal mark"),
    key("sheet", Text, Optional("the one with numbers"), "A workbook's sheet"),
]);

pub fn options(t: &Section) -> Result<Options> {
    Ok(Options {
        unit: t.text("unit")?,
        column: t.text("column")?,
        each_column: t.maybe_choice("each_column", EachColumn::ALL)?,
        angle_column: t.text("angle_column")?,
        angle_unit: t.text("angle_unit")?,
        tdc: t.maybe("tdc")?,
        fill: t.maybe("fill")?,
        speed: t.maybe("speed")?,
        gain: t.text("gain")?,
        motored: t.maybe("motored")? == Some(1.0),
        strokes: None,
        hints: Hints { decimal: t.maybe_choice("decimal", Decimal::ALL)?, sheet: t.text("sheet")? },
    })
}
