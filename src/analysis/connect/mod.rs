//! Finds `[host]` from a solver's results.
//!
//! The forces lie in the plane normal to the shaft, which gives the shaft's axis. Each big end's force
//! then gives its cylinder's direction and top dead centre, which must match the engine's layout and
//! firing order. Finally, the FMU's own guard checks the result.

mod column;
mod cycle;

use std::f64::consts::TAU;
use std::sync::Arc;

use nalgebra::Vector3;
use rayon::prelude::*;

use crate::engine::{Concentration, Drive, Engine, Fault, ForceOn, Host, Method, StructureMethod, Vibration, wrap};
use crate::input::units::Dimension;
use crate::simulation::{IndicatedValues, InputValues, Inputs, Interface, Model, Notice, Simulation};
use crate::warning::Warning;
use column::{Column, Fit};
pub use cycle::Row;
use cycle::{ANGLE_UNITS, Cycle, unit};

/// The force units to try. A later one is chosen only if it fits clearly better.
const FORCE_UNITS: [&str; 5] = ["N", "kN", "lbf", "kgf", "MN"];
/// A misfit below this ends the search for units. A real rod gives about this much.
const GOOD_FIT: f64 = 0.004;
/// An axis or angle within this many degrees of a round value is rounded to it.
const ROUND: f64 = 1.0;

pub struct Connection {
    pub host: Host,
    /// The index of the columns that hold each cylinder's force.
    pub columns: Vec<usize>,
    pub indication: IndicatedValues,
    /// The guard's warnings about this set-up. The list is empty if it fits.
    pub objections: Vec<Warning>,
    /// The warnings that `run` would give with a set-up that fits, such as that of coarse steps.
    pub doubts: Vec<Warning>,
}

/// One assumption about the units and the direction of rotation, with the resulting fit of each column.
struct Hypothesis<'a> {
    cycle: &'a Cycle<'a>,
    spin: Vector3<f64>,
    force_unit: &'static str,
    fits: Vec<Fit>,
}

/// Finds the best set-up from at least two rows. The inner error says why the rows cannot give one.
pub fn connect(engine: &Engine, rows: &[Row]) -> Result<Result<Connection, String>, Fault> {
    let mut attempts = ANGLE_UNITS.map(|angle_unit| Cycle::last_of(rows, angle_unit, engine.drive.cycle())).into_iter();
    let cycles: Vec<Cycle> = attempts.clone().flatten().collect();
    let mut best: Option<Hypothesis> = None;
    for (cycle, force_unit) in FORCE_UNITS.iter().flat_map(|unit| cycles.iter().map(move |cycle| (cycle, *unit))) {
        let normal = rounded(cycle.normal());
        let [one, other] = [normal, -normal].map(|spin| Hypothesis::new(&engine.drive, cycle, spin, force_unit));
        let hypothesis = if other.misfit() < one.misfit() { other } else { one };
        best = best.filter(|best| hypothesis.misfit() > 0.5 * best.misfit()).or(Some(hypothesis));
        if best.as_ref().is_some_and(|best| best.misfit() < GOOD_FIT) {
            break;
        }
    }
    let Some(hypothesis) = best else {
        // An angle in degrees seems to jump when read as radians. In that case, report the error for degrees.
        let is_in_degrees =
            rows.iter().any(|row| row.angle.abs() > 100.0) && (rows[1].angle - rows[0].angle).abs() > 0.3;
        return Ok(Err(attempts.nth(usize::from(is_in_degrees)).and_then(Result::err).unwrap_or_default()));
    };
    let columns = assign(&engine.drive, &hypothesis.fits);
    let host = hypothesis.host(&engine.drive, &columns);
    let mut connection = verify(engine, hypothesis.cycle, host, columns)?;
    if connection.objections.is_empty() {
        let simulation = simulate(engine, &connection.host, &connection.columns, rows)?;
        connection.doubts = simulation.guard.notices.iter().map(|notice| notice.warning(&simulation.model)).collect();
    }
    Ok(Ok(connection))
}

impl<'a> Hypothesis<'a> {
    fn new(drive: &Drive, cycle: &'a Cycle, spin: Vector3<f64>, force_unit: &'static str) -> Self {
        let plane = plane(spin).map(|axis| axis * unit(Dimension::Force, force_unit).scale);
        let fit = |cylinder| Column::new(drive, cycle, cylinder, plane).fit();
        Self { cycle, spin, force_unit, fits: (0..drive.cylinders.len()).into_par_iter().map(fit).collect() }
    }

    fn misfit(&self) -> f64 {
        self.fits.iter().map(|fit| fit.misfit).sum::<f64>() / self.fits.len() as f64
    }

    fn host(&self, drive: &Drive, columns: &[usize]) -> Host {
        let each = || drive.cylinders.iter().zip(columns).map(|(cylinder, &column)| (cylinder, self.fits[column]));
        let direction = mean_angle(each().map(|(cylinder, fit)| fit.direction - cylinder.axis));
        let mut tdc = mean_angle(each().map(|(cylinder, fit)| fit.tdc - cylinder.firing_angle));
        if let Some((cylinder, fit)) = each().find(|(_, fit)| fit.has_peak) {
            let turns = ((fit.tdc - cylinder.firing_angle - tdc) / TAU).round();
            tdc += TAU * turns.rem_euclid(drive.cycle() / TAU);
        }
        let degrees = self.cycle.angle_sign * tdc.to_degrees();
        let round = 15.0 * (degrees / 15.0).round();
        let degrees = if (degrees - round).abs() <= ROUND { round } else { (10.0 * degrees).round() / 10.0 };

        // Reversing the axis and putting the force on the other body gives exactly the same loads.
        let [first, second] = plane(self.spin);
        let axis = rounded(first * direction.cos() + second * direction.sin());
        let is_reversed = axis[axis.iamax()] < 0.0;
        Host {
            spin_axis: self.spin.into(),
            cylinder_axis: if is_reversed { -axis } else { axis }.into(),
            angle_sign: self.cycle.angle_sign,
            tdc_angle: degrees.rem_euclid(drive.cycle().to_degrees()).to_radians(),
            force_on: if is_reversed { ForceOn::Rod } else { ForceOn::Pin },
            force_unit: unit(Dimension::Force, self.force_unit),
            angle_unit: self.cycle.angle_unit.clone(),
            speed_unit: self.cycle.speed_unit.clone(),
        }
    }
}

/// Two axes normal to `spin`. A positive rotation turns the first into the second.
fn plane(spin: Vector3<f64>) -> [Vector3<f64>; 2] {
    let first = Vector3::ith(spin.iamin(), 1.0).cross(&spin).normalize();
    [first, spin.cross(&first)]
}

fn rounded(axis: Vector3<f64>) -> Vector3<f64> {
    let nearest = Vector3::ith(axis.iamax(), axis[axis.iamax()].signum());
    if axis.angle(&nearest).to_degrees() <= ROUND { nearest } else { axis }
}

fn mean_angle(angles: impl Iterator<Item = f64>) -> f64 {
    angles.map(nalgebra::Complex::cis).sum::<nalgebra::Complex<f64>>().arg()
}

/// Gives each cylinder the column whose direction and firing angle match it, relative to the others.
/// An evenly firing engine has several solutions. The one that moves the fewest columns is chosen.
fn assign(drive: &Drive, fits: &[Fit]) -> Vec<usize> {
    let count = fits.len();
    let with_first = |first: &Fit| {
        let mut columns: Vec<usize> = Vec::new();
        for (index, cylinder) in drive.cylinders.iter().enumerate() {
            let is_like = |&column: &usize| {
                let fit = fits[column];
                let turns = if fit.has_peak && first.has_peak { drive.cycle() / TAU } else { 1.0 };
                let late = turns * wrap((fit.tdc - first.tdc - cylinder.firing_angle) / turns);
                let aside = wrap(fit.direction - first.direction - cylinder.axis + drive.cylinders[0].axis);
                late.abs().max(aside.abs()) < 10_f64.to_radians() && !columns.contains(&column)
            };
            columns.push([index].into_iter().chain(0..count).find(is_like)?);
        }
        Some(columns)
    };
    let moved = |columns: &Vec<usize>| (0..count).filter(|&index| columns[index] != index).count();
    fits.iter().filter_map(with_first).min_by_key(moved).unwrap_or_else(|| (0..count).collect())
}

/// Checks a set-up on one cycle, with the FMU's guard.
fn verify(engine: &Engine, cycle: &Cycle, host: Host, columns: Vec<usize>) -> Result<Connection, Fault> {
    // The rows may end one step before the cycle does. A copy of the first row then completes it.
    let [first, last] = [0, cycle.rows.len() - 1].map(|index| &cycle.rows[index]);
    let short = (cycle.angles[0] + engine.drive.cycle() - cycle.angles[cycle.rows.len() - 1]).max(0.0);
    let angle = last.angle + host.angle_sign * short / host.angle_unit.scale;
    let closing =
        Row { time: last.time + short / cycle.speed(last).abs().max(1e-9), angle, speed: last.speed, ..first.clone() };
    let simulation = simulate(engine, &host, &columns, &[cycle.rows, &[closing]].concat())?;
    let objections = simulation.guard.notices.iter().filter(|notice| !matches!(notice, Notice::CoarseStep { .. }));
    let objections = objections.map(|notice| notice.warning(&simulation.model)).collect();
    Ok(Connection { host, columns, indication: simulation.guard.indication, objections, doubts: Vec::new() })
}

/// Steps rows through a simplified model. The guard needs no finite elements, vibration or oil films.
fn simulate(engine: &Engine, host: &Host, columns: &[usize], rows: &[Row]) -> Result<Simulation, Fault> {
    let method =
        Method { structure: StructureMethod::ContinuousBeam, concentration: Concentration::M53, ..engine.method };
    let engine = Engine {
        host: Some(host.clone()),
        method,
        vibration: Vibration::None,
        studs: None,
        lubrication: Default::default(),
        ..engine.clone()
    };
    let mut given = InputValues::new(&engine);
    let mut simulation = Simulation::new(Arc::new(Model::new(engine, Interface::new(Inputs::Joints, false))?));
    let mut time = rows[0].time;
    for row in rows {
        given.crank_angle = row.angle;
        given.speed = row.speed;
        given.joints.iter_mut().zip(columns).for_each(|(joint, &column)| *joint = row.joints[column]);
        simulation.step(&given, row.time - std::mem::replace(&mut time, row.time));
    }
    simulation.finish();
    Ok(simulation)
}

#[cfg(test)]
mod tests;
