//! One working cycle of a host's results, in the host's own units and axes.

use std::f64::consts::{PI, TAU};

use nalgebra::{Matrix3, Vector3};

use crate::engine::{HostUnit, wrap};
use crate::input::units::Dimension;
use crate::simulation::InputValues;

pub const ANGLE_UNITS: [&str; 2] = ["rad", "deg"];
const SPEED_UNITS: [&str; 4] = ["rad/s", "rpm", "deg/s", "rev/s"];

pub fn unit(dimension: Dimension, name: &str) -> HostUnit {
    HostUnit { name: name.into(), scale: dimension.unit(name).map_or(1.0, |unit| unit.scale) }
}

#[derive(Clone)]
pub struct Row {
    pub time: f64,
    pub angle: f64,
    pub speed: f64,
    pub joints: Vec<[f64; 3]>,
}

impl Row {
    pub fn new(time: f64, given: &InputValues) -> Self {
        Self { time, angle: given.crank_angle, speed: given.speed, joints: given.joints.clone() }
    }
}

/// The last cycle of some rows. It is the least affected by a start-up transient.
#[derive(Clone)]
pub struct Cycle<'a> {
    pub rows: &'a [Row],
    /// Each row's angle in radians, unwrapped and increasing.
    pub angles: Vec<f64>,
    pub angle_sign: f64,
    pub angle_unit: HostUnit,
    pub speed_unit: HostUnit,
}

impl<'a> Cycle<'a> {
    /// Extracts the last cycle, assuming that the angle is in `angle_unit` and that the engine runs ahead.
    pub fn last_of(rows: &'a [Row], angle_unit: &str, cycle: f64) -> Result<Self, String> {
        let angle_unit = unit(Dimension::Angle, angle_unit);
        let mut angles = vec![rows[0].angle * angle_unit.scale];
        for [before, row] in rows.array_windows() {
            angles.push(angles[angles.len() - 1] + wrap((row.angle - before.angle) * angle_unit.scale));
        }
        let end = angles[rows.len() - 1];
        let angle_sign = (end - angles[0]).signum();
        let first = angles.iter().rposition(|angle| (end - angle).abs() >= cycle).unwrap_or(0);
        let rows = &rows[first..];
        let turned = end - angles[first];
        let step = turned.abs() / (rows.len() - 1) as f64;
        if step > PI / 12.0 {
            return Err(format!("the rows are {:.0} deg of crank angle apart", step.to_degrees()));
        }
        if turned.abs() + 1.01 * step < cycle {
            return Err(format!("the rows cover only {:.2} turns, less than a working cycle", turned.abs() / TAU));
        }

        let by_speed: f64 = rows.array_windows().map(|[before, row]| row.speed * (row.time - before.time)).sum();
        let fits = |own: &HostUnit| (own.scale * by_speed / turned - 1.0).abs() < 0.05;
        let speed_unit = SPEED_UNITS.map(|name| unit(Dimension::Speed, name)).into_iter().find(fits);
        let speed_unit =
            speed_unit.ok_or("the speed does not match the rate of change of the angle in any usual unit")?;
        let angles = angles[first..].iter().map(|angle| angle_sign * angle).collect();
        Ok(Self { rows, angles, angle_sign, angle_unit, speed_unit })
    }

    /// A row's speed in rad/s.
    pub fn speed(&self, row: &Row) -> f64 {
        self.angle_sign * self.speed_unit.scale * row.speed
    }

    /// The angular acceleration at a row. It is averaged over a few degrees, which smooths rounding and events.
    pub fn acceleration(&self, index: usize) -> f64 {
        let reach = self.rows.len().div_ceil(360);
        let before = &self.rows[index.saturating_sub(reach)];
        let after = &self.rows[(index + reach).min(self.rows.len() - 1)];
        (self.speed(after) - self.speed(before)) / (after.time - before.time).max(1e-6)
    }

    /// The direction in which the forces vary least. Its sign is arbitrary.
    pub fn normal(&self) -> Vector3<f64> {
        let forces = || self.rows.iter().flat_map(|row| &row.joints).map(|&force| Vector3::from(force));
        let largest = forces().map(|force| force.amax()).fold(f64::MIN_POSITIVE, f64::max);
        let scatter: Matrix3<f64> = forces().map(|force| force / largest).map(|force| force * force.transpose()).sum();
        let eigen = scatter.symmetric_eigen();
        eigen.eigenvectors.column(eigen.eigenvalues.imin()).into_owned()
    }
}
