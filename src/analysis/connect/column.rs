//! Finds a cylinder's direction and firing angle from the force at its big end alone.

use std::f64::consts::{PI, TAU};

use nalgebra::Vector3;

use super::cycle::Cycle;
use crate::engine::{Drive, wrap};
use crate::loads::SliderCrank;
use crate::structure::Vector;

/// The search starts on a grid of this many directions by this many angles.
const GRID: usize = 24;
const MAX_SAMPLES: usize = 180;
/// A pressure above this is certainly a compression peak.
const COMPRESSION: f64 = 8e5;

/// A real rod is not two point masses. The difference in its moment of inertia is at most this share of m l²,
/// where m is its rotating mass. A plain bar has a third.
const ROD_INERTIA: f64 = 0.4;

/// One joint at one instant, in the plane normal to the shaft.
struct Sample {
    angle: f64,
    turn: Vector,
    speed_squared: f64,
    /// The angular acceleration.
    acceleration: f64,
    force: Vector,
}

#[derive(Clone, Copy, Debug)]
pub struct Fit {
    /// The angle of the cylinder's axis from the plane's first axis.
    pub direction: f64,
    /// The host's crank angle at top dead centre, with its sign chosen so that it increases.
    pub tdc: f64,
    /// Whether a peak of pressure shows which turn fires.
    pub has_peak: bool,
    /// Approximately the squared fraction of the force that the slider-crank does not explain.
    pub misfit: f64,
}

pub struct Column<'a> {
    drive: &'a Drive,
    crank: SliderCrank,
    cylinder: usize,
    samples: Vec<Sample>,
}

impl<'a> Column<'a> {
    /// The shaft turns from the first axis of `plane` to the second. The length of each axis is the
    /// factor from the host's force unit to newtons.
    pub fn new(drive: &'a Drive, cycle: &Cycle, cylinder: usize, plane: [Vector3<f64>; 2]) -> Self {
        let rows = cycle.rows.iter().zip(&cycle.angles).enumerate().step_by(cycle.rows.len().div_ceil(MAX_SAMPLES));
        let samples = rows.map(|(index, (row, &angle))| {
            let [re, im] = plane.map(|axis| axis.dot(&Vector3::from(row.joints[cylinder])));
            let speed_squared = cycle.speed(row).powi(2);
            Sample {
                angle,
                turn: Vector::cis(angle),
                speed_squared,
                acceleration: cycle.acceleration(index),
                force: Vector::new(re, im),
            }
        });
        Self { drive, crank: SliderCrank::new(drive), cylinder, samples: samples.collect() }
    }

    pub fn fit(&self) -> Fit {
        let spacing = TAU / GRID as f64;
        let grid = (0..GRID * GRID)
            .map(|index| self.evaluate((index / GRID) as f64 * spacing, (index % GRID) as f64 * spacing));
        let mut best = grid.reduce(better).expect("the grid has points");
        let mut step_size = spacing / 2.0;
        while step_size > 1e-4 {
            let Fit { direction, tdc, misfit, .. } = best;
            let around = (0..9).map(|index| [index / 3, index % 3].map(|step| step_size * f64::from(step - 1)));
            best = around.map(|[turned, later]| self.evaluate(direction + turned, tdc + later)).fold(best, better);
            step_size /= if best.misfit < 0.999 * misfit { 1.0 } else { 2.0 };
        }
        best
    }

    /// Scores a guess. Forces across the rod, pressures below vacuum and a peak far from top dead centre add misfit.
    fn evaluate(&self, direction: f64, tdc: f64) -> Fit {
        let crank = &self.crank;
        let cylinder = &self.drive.cylinders[self.cylinder];
        let to_engine = Vector::cis(cylinder.firing_angle - tdc);
        let to_throw = Vector::cis(cylinder.axis - direction - self.drive.pin_angle(cylinder));
        let to_cylinder = Vector::cis(self.drive.pin_angle(cylinder) - cylinder.axis);
        let mut across_rod = AcrossRod::default();
        let mut below_vacuum = 0.0;
        let mut total = f64::MIN_POSITIVE;
        // The highest gas force, and its angle after top dead centre.
        let mut peak = (f64::MIN, 0.0);
        for sample in &self.samples {
            let turn = sample.turn * to_engine;
            let pose = crank.pose(self.cylinder, (turn.im, turn.re));
            let on_throw = sample.force * to_throw * turn.conj();
            let radial = crank.rotating * sample.speed_squared - on_throw.re;
            let tangential = on_throw.im + crank.rotating * sample.acceleration;
            let across = (radial * pose.tangential - tangential * pose.radial) * pose.cos_b;
            let piston = (radial * pose.radial + tangential * pose.tangential) * pose.cos_b * pose.cos_b;
            let gas = piston
                + crank.reciprocating
                    * (sample.speed_squared * pose.acceleration + sample.acceleration * pose.tangential)
                + crank.crankcase_pressure * crank.area;
            let inertia = self.rod_inertia_force(sample, pose.swing, (turn * to_cylinder).im);
            across_rod.add(across, inertia);
            // The rod's inertia also adds a little to the force on the piston.
            below_vacuum += (gas + ROD_INERTIA * inertia.abs()).min(0.0).powi(2);
            total += radial * radial + tangential * tangential;
            peak = if gas > peak.0 { (gas, sample.angle - tdc) } else { peak };
        }
        let unexplained = across_rod.unexplained() + below_vacuum;
        let pressure = peak.0 / crank.area;
        let after = peak.1;
        let has_peak = pressure > COMPRESSION;
        let is_unlike_an_engine = has_peak && wrap(after).abs() > PI / 2.0 || pressure > 400e5;
        let tdc = tdc + if has_peak { after - wrap(after) } else { 0.0 };
        Fit { direction, tdc, has_peak, misfit: (unexplained / total).min(1.0) + f64::from(is_unlike_an_engine) }
    }

    /// The force across the rod that an extra moment of inertia of m l² would need: m l d²β/dt². `swing` is dβ/dα.
    fn rod_inertia_force(&self, sample: &Sample, swing: f64, sin_a: f64) -> f64 {
        let Drive { rod_length, rod_rotating_mass, .. } = *self.drive;
        let lateral = self.drive.crank_radius() / rod_length * sin_a;
        let sin_b = lateral - self.drive.cylinders[self.cylinder].offset / rod_length;
        let second_derivative = (sin_b * swing * swing - lateral) / (1.0 - sin_b * sin_b).sqrt();
        rod_rotating_mass * rod_length * (second_derivative * sample.speed_squared + swing * sample.acceleration)
    }
}

/// The sums for a least-squares fit of the rod's own inertia to the force across it.
#[derive(Default)]
struct AcrossRod {
    force_squared: f64,
    product: f64,
    inertia_squared: f64,
}

impl AcrossRod {
    fn add(&mut self, force: f64, inertia: f64) {
        self.force_squared += force * force;
        self.product += force * inertia;
        self.inertia_squared += inertia * inertia;
    }

    fn unexplained(&self) -> f64 {
        let share = (self.product / self.inertia_squared.max(f64::MIN_POSITIVE)).clamp(-ROD_INERTIA, ROD_INERTIA);
        self.force_squared - 2.0 * share * self.product + share * share * self.inertia_squared
    }
}

fn better(one: Fit, other: Fit) -> Fit {
    if other.misfit < one.misfit { other } else { one }
}
