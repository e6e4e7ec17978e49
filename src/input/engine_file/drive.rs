//! The `[engine]` table: its keys, and the cylinders that they describe.

use std::f64::consts::PI;

use super::declaration::Kind::{self, *};
use super::declaration::Need::*;
use super::declaration::{MASS, PRESSURE, SIZE, SIZE_OR_NONE, TURN, Table, key, table};
use super::section::Section;
use crate::engine::{Cylinder, Drive, MAX_CYLINDERS, MAX_THROWS, SAME_PIN, wrap};
use crate::error::Result;
use crate::input::units::Dimension::*;

#[rustfmt::skip]
pub const ENGINE: Table = Table { required: true, ..table("engine", &[
    key("strokes", Whole(2.0, 4.0), Required, "2 or 4"),
    key("bore", SIZE, Required, "Cylinder bore"),
    key("stroke", SIZE, Required, "Piston stroke"),
    key("rod_length", SIZE, Required, "Connecting rod, centre to centre"),
    key("reciprocating_mass", MASS, Required, "Piston and the rod's small end, per cylinder"),
    key("rod_rotating_mass", MASS, Required, "The rod's big end, per cylinder"),
    key("firing_order", FiringOrder, Optional("give `firing_angles` or `cylinders`"), "For an in-line engine that fires evenly"),
    key("firing_angles", List(&TURN), Optional("give `firing_order`"), "Crank angle at each cylinder's firing top dead centre; 0 for cylinder 1"),
    key("bank_angle", Quantity(Angle, 0.0, PI + 1e-9), Optional("in-line"), "Angle between the banks of a vee"),
    key("rod_spacing", SIZE_OR_NONE, Default("0 mm"), "Between the two rods on a vee's pin, centre to centre"),
    key("cylinders", Tables(&CYLINDER), Optional("give the four keys above"), "Any layout: a table for each cylinder"),
    key("crosshead", Flag, Default("false"), "Raises M53's added stress from 10 to 30 MPa"),
    key("crankcase_pressure", PRESSURE, Default("1 bar"), "Absolute pressure under the piston"),
]) };

#[rustfmt::skip]
const CYLINDER: Table = table("engine.cylinders", &[
    key("throw", Whole(1.0, MAX_THROWS as f64), Required, "The throw that its rod acts on"),
    key("axis", TURN, Required, "The cylinder's angle from +z, about +x"),
    key("firing_angle", TURN, Required, "Crank angle at its firing top dead centre; 0 for cylinder 1"),
    key("position", DISTANCE, Default("0 mm"), "Of its rod along the pin, from the pin's centre toward the rear"),
    key("offset", DISTANCE, Default("0 mm"), "Of its axis from the shaft's, toward the side where the pin goes after top dead centre"),
]);

const DISTANCE: Kind = Quantity(Length, -20.0, 20.0);
/// The keys that describe the usual engines without `cylinders`.
const SHORT_KEYS: [&str; 4] = ["firing_order", "firing_angles", "bank_angle", "rod_spacing"];
const FIRST_FIRES: (&str, &str) =
    ("cylinder 1 must fire at 0 deg, where the crank angle starts", "subtract its angle from every cylinder's");

pub fn read(s: &Section) -> Result<Drive> {
    let strokes = s.value("strokes")? as usize;
    if strokes == 3 {
        return Err(s.error("strokes", "an engine has 2 or 4 strokes", "give one of them"));
    }
    let listed = if s.has("cylinders") { s.tables("cylinders", &CYLINDER, MAX_CYLINDERS)? } else { Vec::new() };
    let drive = Drive {
        strokes,
        bore: s.value("bore")?,
        stroke: s.value("stroke")?,
        rod_length: s.value("rod_length")?,
        reciprocating_mass: s.value("reciprocating_mass")?,
        rod_rotating_mass: s.value("rod_rotating_mass")?,
        cylinders: if listed.is_empty() { by_short_keys(s, PI * strokes as f64)? } else { by_list(s, &listed)? },
        rods_are_placed: s.has("rod_spacing") || listed.iter().any(|cylinder| cylinder.has("position")),
        crosshead: s.value("crosshead")? != 0.0,
        crankcase_pressure: s.value("crankcase_pressure")?,
    };
    if !(1..=MAX_THROWS).contains(&drive.throws()) || drive.cylinders.len() > MAX_CYLINDERS {
        let key = if s.has("firing_order") { "firing_order" } else { "firing_angles" };
        let cause = format!("this makes {} throws", drive.throws());
        return Err(s.error(key, &cause, &format!("describe 1 to {MAX_THROWS} throws")));
    }
    Ok(drive)
}

fn by_list(s: &Section, listed: &[Section]) -> Result<Vec<Cylinder>> {
    if let Some(key) = SHORT_KEYS.iter().find(|key| s.has(key)) {
        return Err(s.error(key, "`cylinders` is given too, and says all of this", "remove this key"));
    }
    let cylinder = |own: &Section| {
        Ok(Cylinder {
            throw: own.value("throw")? as usize - 1,
            axis: own.value("axis")?,
            firing_angle: own.value("firing_angle")?,
            position: own.value("position")?,
            offset: own.value("offset")?,
        })
    };
    let cylinders: Vec<_> = listed.iter().map(cylinder).collect::<Result<_>>()?;
    if cylinders[0].firing_angle.abs() > 1e-12 {
        return Err(listed[0].error("firing_angle", FIRST_FIRES.0, FIRST_FIRES.1));
    }
    Ok(cylinders)
}

fn by_short_keys(s: &Section, cycle: f64) -> Result<Vec<Cylinder>> {
    let angles = firing_angles(s, cycle)?;
    if angles.first().is_some_and(|first| first.abs() > 1e-12) {
        return Err(s.error_in_list("firing_angles", 0, FIRST_FIRES.0, FIRST_FIRES.1));
    }
    match (s.maybe("bank_angle")?, s.value("rod_spacing")?) {
        (Some(bank_angle), spacing) => vee(s, &angles, bank_angle, spacing),
        (None, 0.0) => {
            let in_line = |(throw, firing_angle)| Cylinder { throw, firing_angle, ..Cylinder::default() };
            Ok(angles.into_iter().enumerate().map(in_line).collect())
        }
        (None, _) => {
            Err(s.error("rod_spacing", "an in-line engine has one rod on each pin", "remove it, or give `bank_angle`"))
        }
    }
}

/// The first bank from front to rear, then the second. The first bank's rod is the front one.
fn vee(s: &Section, angles: &[f64], bank_angle: f64, rod_spacing: f64) -> Result<Vec<Cylinder>> {
    let throws = angles.len() / 2;
    if angles.len() % 2 == 1 {
        return Err(s.error(
            "firing_angles",
            &format!("a vee cannot have {} cylinders", angles.len()),
            "give one angle per cylinder: the first bank front to rear, then the second; or describe another layout with `cylinders`",
        ));
    }
    let vee = Vee { angles, rod_spacing, numbering: Numbering::ByBanks };
    let Some(first) = vee.split_pin(bank_angle) else { return Ok(vee.cylinders(bank_angle)) };
    let cause = format!(
        "cylinders {} and {} share a pin, so the second must fire the bank angle after the first",
        first + 1,
        first + throws + 1
    );
    Err(s.error_in_list("firing_angles", first + throws, &cause, &vee.remedy(bank_angle)))
}

/// The ways in which makers number the cylinders of a vee.
#[derive(Clone, Copy)]
enum Numbering {
    ByBanks,
    ByPins,
    /// The first bank from front to rear, then the second from rear to front.
    Around,
}

#[derive(Clone, Copy)]
struct Vee<'a> {
    angles: &'a [f64],
    rod_spacing: f64,
    numbering: Numbering,
}

impl Vee<'_> {
    /// The cylinders of the first and the second bank on each throw.
    fn pairs(self) -> impl Iterator<Item = [usize; 2]> {
        let count = self.angles.len();
        (0..count / 2).map(move |throw| match self.numbering {
            Numbering::ByBanks => [throw, throw + count / 2],
            Numbering::ByPins => [2 * throw, 2 * throw + 1],
            Numbering::Around => [throw, count - 1 - throw],
        })
    }

    fn cylinders(self, bank_angle: f64) -> Vec<Cylinder> {
        let mut cylinders = vec![Cylinder::default(); self.angles.len()];
        for (throw, pair) in self.pairs().enumerate() {
            for (index, side) in pair.into_iter().zip([-0.5, 0.5]) {
                let position = side * self.rod_spacing;
                let firing_angle = self.angles[index];
                cylinders[index] = Cylinder { throw, axis: side * bank_angle, firing_angle, position, offset: 0.0 };
            }
        }
        cylinders
    }

    /// The angle between the two parts of each pin, in degrees.
    fn splits(self, bank_angle: f64) -> impl Iterator<Item = f64> {
        self.pairs()
            .map(move |[first, second]| wrap(self.angles[second] - self.angles[first] - bank_angle).abs().to_degrees())
    }

    /// The first throw whose pin would have to be split.
    fn split_pin(self, bank_angle: f64) -> Option<usize> {
        self.splits(bank_angle).position(|split| split > SAME_PIN)
    }

    /// Suggests layouts that fit the angles. Another numbering is more likely than split pins, so it comes first.
    fn remedy(self, bank_angle: f64) -> String {
        let advice = |condition: &str, vee: Self, bank_angle: f64| {
            let list = as_list(&vee.cylinders(bank_angle));
            format!("{condition}: replace `bank_angle`, `firing_angles` and any `rod_spacing` with\n{list}")
        };
        let widest = |bank_angle: f64| self.splits(bank_angle).fold(0.0, f64::max);
        let nearer = if widest(-bank_angle) < widest(bank_angle) { -bank_angle } else { bank_angle };
        let Some(split) = self.splits(nearer).find(|&split| split > SAME_PIN) else {
            return advice("if the angles are right, the second bank leads", self, nearer);
        };
        let others = [
            (Numbering::ByPins, "if cylinders 1 and 2 share the first pin, 3 and 4 the second, and so on"),
            (Numbering::Around, "if the second bank is numbered from the rear to the front"),
        ];
        let renumbered = others.into_iter().filter_map(|(numbering, condition)| {
            let vee = Self { numbering, ..self };
            let fitting = [bank_angle, -bank_angle].into_iter().find(|&angle| vee.split_pin(angle).is_none())?;
            Some(advice(condition, vee, fitting))
        });
        let condition =
            format!("if the angles and the numbering are right, the pins are split, here by {split:.1} deg");
        renumbered.chain([advice(&condition, self, nearer)]).collect::<Vec<_>>().join("\n")
    }
}

/// The key `cylinders`, ready to paste.
pub fn as_list(cylinders: &[Cylinder]) -> String {
    let line = |own: &Cylinder| {
        let [axis, firing] = [own.axis, own.firing_angle].map(|angle| Angle.show(angle));
        let position =
            if own.position == 0.0 { String::new() } else { format!(", position = \"{}\"", Length.show(own.position)) };
        format!("  {{ throw = {}, axis = \"{axis}\", firing_angle = \"{firing}\"{position} }},\n", own.throw + 1)
    };
    format!("cylinders = [\n{}]", cylinders.iter().map(line).collect::<String>())
}

fn firing_angles(s: &Section, cycle: f64) -> Result<Vec<f64>> {
    match (s.list("firing_order")?, s.list("firing_angles")?) {
        (None, Some(angles)) => Ok(angles),
        (Some(_), None) if s.has("bank_angle") => Err(s.error(
            "firing_order",
            "this is for in-line engines only",
            "give a vee's `firing_angles`, one per cylinder",
        )),
        (Some(order), None) => even_firing(s, &order, cycle),
        (Some(_), Some(_)) => Err(s.error("firing_angles", "`firing_order` is given too", "keep one of the two")),
        (None, None) => Err(s.error(
            "firing_order",
            "this key is missing",
            "add `firing_order = [1, 5, 3, 6, 2, 4]`, or `firing_angles` with one per cylinder",
        )),
    }
}

fn even_firing(s: &Section, order: &[f64], cycle: f64) -> Result<Vec<f64>> {
    let count = order.len();
    let place = |cylinder: usize| {
        let remedy = format!("name each cylinder from 1 to {count} once");
        let found = order.iter().position(|&number| number == cylinder as f64);
        found.ok_or_else(|| s.error("firing_order", &format!("cylinder {cylinder} never fires"), &remedy))
    };
    let angle = |cylinder| Ok(cycle * ((place(cylinder)? + count - place(1)?) % count) as f64 / count as f64);
    (1..=count).map(angle).collect()
}
