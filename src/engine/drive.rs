//! Cylinders, pistons and rods: the `[engine]` table.

use std::f64::consts::{PI, TAU};

use serde::{Deserialize, Serialize};

#[cfg(feature = "cli")]
pub const MAX_CYLINDERS: usize = 64;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Drive {
    pub strokes: usize,
    pub bore: f64,
    pub stroke: f64,
    pub rod_length: f64,
    pub reciprocating_mass: f64,
    pub rod_rotating_mass: f64,
    pub cylinders: Vec<Cylinder>,
    /// Whether the file says where rods that share a pin lie on it.
    pub rods_are_placed: bool,
    pub crosshead: bool,
    pub crankcase_pressure: f64,
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Cylinder {
    pub throw: usize,
    /// The angle of its axis from +z.
    pub axis: f64,
    /// The crank angle at its firing top dead centre.
    pub firing_angle: f64,
    /// The position of its rod along the pin, from the pin's centre toward the rear.
    pub position: f64,
    /// The offset of its axis from the shaft's, toward the side where the pin goes after top dead centre.
    pub offset: f64,
}

impl Drive {
    pub fn throws(&self) -> usize {
        self.cylinders.iter().map(|cylinder| cylinder.throw + 1).max().unwrap_or(0)
    }

    pub fn crank_radius(&self) -> f64 {
        self.stroke / 2.0
    }

    pub fn piston_area(&self) -> f64 {
        PI / 4.0 * self.bore.powi(2)
    }

    /// The crank angle of one working cycle.
    pub fn cycle(&self) -> f64 {
        TAU * (self.strokes / 2) as f64
    }

    /// The angle from +z of a cylinder's pin, when the crank angle is zero. At top dead centre the
    /// crank and the rod are in line, which in an offset cylinder is a little past its axis.
    pub fn pin_angle(&self, cylinder: &Cylinder) -> f64 {
        let past_axis = (cylinder.offset / (self.rod_length + self.crank_radius())).asin();
        cylinder.axis + past_axis - cylinder.firing_angle
    }

    /// The cylinders whose rods act on a throw.
    pub fn cylinders_of(&self, throw: usize) -> impl Iterator<Item = usize> {
        (0..self.cylinders.len()).filter(move |&index| self.cylinders[index].throw == throw)
    }
}
