//! The `[host]` table: its keys, how they are read, and how they are written.

use nalgebra::Vector3;
use serde_json::{Value as Json, json};

use super::declaration::Kind::*;
use super::declaration::Need::*;
use super::declaration::{Table, key, table};
use super::document::{Node, Value};
use super::section::Section;
use crate::Choice;
use crate::engine::{ForceOn, Host, HostUnit};
use crate::error::Result;
use crate::input::number::significant;
use crate::input::text::plain;
use crate::input::units::Dimension::{self, *};

#[rustfmt::skip]
pub const HOST: Table = table("host", &[
    key("spin_axis", Direction, Default("+x"), "Running ahead, the engine turns right-handed about this"),
    key("cylinder_axis", Direction, Default("+z"), "From the shaft toward the heads, or between the banks"),
    key("angle_sign", Whole(-1.0, 1.0), Default("1"), "−1 if the host's angle falls, and its speed is negative, when the engine runs ahead"),
    key("tdc_angle", Quantity(Angle, -1e6, 1e6), Default("0 deg"), "The host's angle at cylinder 1's firing top dead centre"),
    key("force_on", Choice(ForceOn::NAMES), Default("pin"), "The body that the joint's force acts on"),
    key("force_unit", Unit(Force), Default("N"), "Of the FMU's inputs, and of columns that state none"),
    key("angle_unit", Unit(Angle), Default("rad"), "Of the FMU's input, and of a column that states none"),
    key("speed_unit", Unit(Speed), Default("rad/s"), "Of the FMU's input, and of a column that states none"),
]);

const AXES: [(&str, [f64; 3]); 6] = [
    ("+x", [1.0, 0.0, 0.0]),
    ("+y", [0.0, 1.0, 0.0]),
    ("+z", [0.0, 0.0, 1.0]),
    ("-x", [-1.0, 0.0, 0.0]),
    ("-y", [0.0, -1.0, 0.0]),
    ("-z", [0.0, 0.0, -1.0]),
];

pub fn read(s: &Section) -> Result<Host> {
    let (spin_axis, cylinder_axis) = (direction(s, "spin_axis")?, direction(s, "cylinder_axis")?);
    let angle_sign = s.value("angle_sign")?;
    if angle_sign == 0.0 {
        return Err(s.error("angle_sign", "a sign cannot be 0", "give 1 or -1"));
    }
    Ok(Host {
        spin_axis,
        cylinder_axis,
        angle_sign,
        tdc_angle: s.value("tdc_angle")?,
        force_on: s.choice("force_on", ForceOn::ALL)?,
        force_unit: unit(s, "force_unit", Force)?,
        angle_unit: unit(s, "angle_unit", Angle)?,
        speed_unit: unit(s, "speed_unit", Speed)?,
    })
}

pub fn direction(s: &Section, name: &str) -> Result<[f64; 3]> {
    let node = s.as_written(name);
    let number = |node: &Node| if let Value::Number(number) = node.value { Some(number) } else { None };
    let found = match &node.value {
        Value::List(items) => {
            items.iter().map(number).collect::<Option<Vec<_>>>().and_then(|list| list.try_into().ok())
        }
        _ => {
            let word = plain(&node.to_string()).to_lowercase();
            AXES.iter().find(|(axis, _)| *axis == word || axis.strip_prefix('+') == Some(&word)).map(|axis| axis.1)
        }
    };
    let unit =
        found.map(Vector3::from).filter(|axis| (1e-9..1e9).contains(&axis.norm())).map(|axis| axis.normalize().into());
    unit.ok_or_else(|| {
        s.error(name, "this is no direction", "give \"+x\" to \"-z\", or three numbers such as [0, 0.6, 0.8]")
    })
}

fn unit(s: &Section, key: &str, dimension: Dimension) -> Result<HostUnit> {
    let name = plain(&s.as_written(key).to_string());
    match dimension.unit(&name) {
        Some(unit) => Ok(HostUnit { name, scale: unit.scale }),
        None => {
            Err(s.error(key, &format!("\"{name}\" is not a unit of {}", dimension.describe().0), &dimension.advice()))
        }
    }
}

/// The table's keys, with values as a file or `--set` takes them.
pub fn write(host: &Host) -> Json {
    let direction = |axis: [f64; 3]| match AXES.iter().find(|named| named.1 == axis) {
        Some((name, _)) => json!(name),
        None => json!(axis.map(|part| (part * 1e4).round() / 1e4 + 0.0)),
    };
    json!({
        "spin_axis": direction(host.spin_axis),
        "cylinder_axis": direction(host.cylinder_axis),
        "angle_sign": host.angle_sign as i8,
        "tdc_angle": format!("{} deg", significant(host.tdc_angle.to_degrees(), 10)),
        "force_on": host.force_on.name(),
        "force_unit": host.force_unit.name,
        "angle_unit": host.angle_unit.name,
        "speed_unit": host.speed_unit.name,
    })
}
