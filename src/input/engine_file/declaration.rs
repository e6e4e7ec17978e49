//! The types that declare the engine file's keys, and the kinds of value that several tables share.

use Kind::*;
use Need::*;

use crate::input::units::Dimension::{self, *};

#[derive(Clone, Copy, Debug)]
pub enum Kind {
    /// A quantity, with its least and greatest value in SI units.
    Quantity(Dimension, f64, f64),
    Number(f64, f64),
    Whole(f64, f64),
    Choice(&'static [&'static str]),
    Flag,
    Text,
    /// A direction: "+x" to "-z", or three numbers.
    Direction,
    /// The name of a unit.
    Unit(Dimension),
    List(&'static Kind),
    /// A list of cylinders, or the same as text.
    FiringOrder,
    /// A path, or a table of a trace's options.
    Trace,
    /// A list of tables with these keys.
    Tables(&'static Table),
}

#[derive(Clone, Copy, Debug)]
pub enum Need {
    Required,
    /// The value as the file would give it.
    Default(&'static str),
    /// A text that says what happens without the key.
    Optional(&'static str),
}

#[derive(Debug)]
pub struct Key {
    pub name: &'static str,
    pub kind: Kind,
    pub need: Need,
    pub meaning: &'static str,
}

#[derive(Debug)]
pub struct Table {
    pub name: &'static str,
    pub required: bool,
    /// Whether a key takes a list with one value for each throw or bearing.
    pub one_each: bool,
    pub keys: &'static [Key],
}

impl Table {
    /// Returns the dimension of a key, which must be a quantity.
    pub fn dimension(&self, name: &str) -> Dimension {
        match self.keys.iter().find(|key| key.name == name).map(|key| key.kind) {
            Some(Quantity(dimension, ..)) => dimension,
            _ => unreachable!("{name} is declared as a quantity"),
        }
    }
}

pub const fn key(name: &'static str, kind: Kind, need: Need, meaning: &'static str) -> Key {
    Key { name, kind, need, meaning }
}

pub const fn table(name: &'static str, keys: &'static [Key]) -> Table {
    Table { name, required: false, one_each: false, keys }
}

pub const SIZE: Kind = Quantity(Length, 1e-5, 20.0);
pub const SIZE_OR_NONE: Kind = Quantity(Length, 0.0, 20.0);
pub const MASS: Kind = Quantity(Mass, 0.0, 1e6);
pub const BODY_INERTIA: Kind = Quantity(Inertia, 0.0, 1e9);
pub const STRENGTH: Kind = Quantity(Stress, 1e8, 5e9);
pub const LIMIT: Kind = Quantity(Stress, 1e6, 5e9);
pub const TURN: Kind = Quantity(Angle, -12.6, 12.6);
pub const SPEED: Kind = Quantity(Speed, -1e4, 1e4);
pub const PRESSURE: Kind = Quantity(Pressure, 0.0, 1e8);
pub const IF_NEEDED: Need = Optional("asked for when needed");
