//! Checks of each cylinder's loads that hold in any engine, whether it fires or not.
//!
//! A rod is pinned at both ends. So its force on the crank, less the centrifugal force of its own
//! big end, lies along it; and that force, with the piston's inertia, gives the cylinder's pressure.

use std::f64::consts::PI;

use serde::{Deserialize, Serialize};

use super::notice::{IndexSet, LikelyMistake, Notice};
use crate::engine::{Drive, wrap};
use crate::loads::RodForce;
use crate::simulation::{interface::Inputs, model::Model, signals::Signals};

/// The share of a force that may lie across its rod. Correct multibody models have reached 0.054.
const MOST_ACROSS_ROD: f64 = 0.1;
/// A real rod is not two point masses. Its own inertia acts much as if the rotating mass were off
/// by up to this share, which is a little more than a plain bar's third.
const ROD_INERTIA: f64 = 0.4;
/// Forces below the rod's weight at this acceleration are negligible, so that gravity raises no warning.
const NEGLIGIBLE_ACCELERATION: f64 = 150.0;
/// The allowed difference, in degrees, between a host's angle and the one that its joints' forces imply. A wrong
/// angle rotates those forces on their pins, but they stay almost along their rods.
const ANGLE_ERROR: f64 = 3.0;
/// Peak pressures that an engine can have.
const PEAKS: std::ops::RangeInclusive<f64> = 10e5..=400e5;
/// The possible angles of the peak pressure, in degrees after top dead centre.
const PEAK_ANGLES: std::ops::RangeInclusive<f64> = -12.0..=47.0;
/// Combustion raises p V, and so the temperature, by less than this factor from top dead centre to the peak.
const MOST_HEATING: f64 = 5.5;
const LEAST_COMPRESSION_RATIO: f64 = 7.0;

/// Integrals over the crank angle, and extremes, of one cylinder in one cycle.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct CylinderSums {
    angle: f64,
    /// The squares of the force as given, and without the big end's centrifugal force.
    given_squared: f64,
    net_squared: f64,
    /// The products a², a c and c², where a is the given force across the rod and c is the centrifugal one.
    across: [f64; 3],
    /// (a + c)² with the components swapped, and with the tangential one reversed.
    swapped: f64,
    mirrored: f64,
    /// The products (a + c) g and g², where g is the change of a + c with the angle, for a force in the ground frame.
    angle_error_sums: [f64; 2],
    tangential: f64,
    /// The angle over which the pressure was impossibly low.
    in_vacuum: f64,
    lowest: f64,
    pub peak: f64,
    /// The crank angle at the peak, and how far the shaft had turned in this cycle.
    peak_angle: f64,
    peak_travel: f64,
    /// The highest given pressure within 3° of top dead centre.
    at_top: f64,
    /// The piston's largest inertia force, as a pressure.
    inertia: f64,
}

impl CylinderSums {
    /// Adds an instant that represents `angle` of crank angle.
    #[inline(always)]
    pub fn add(&mut self, model: &Model, now: &Signals, cylinder: usize, angle: f64) {
        let crank = &model.crank;
        let speed_squared = now.speed * now.speed;
        let RodForce { radial, tangential } = now.rods[cylinder];
        let inertia = crank.reciprocating * speed_squared / crank.area;
        let pose = crank.pose(cylinder, (now.turn.im, now.turn.re));
        let pressure = if model.interface.inputs.gives_forces() {
            let centrifugal = crank.rotating * speed_squared;
            let across =
                |radial: f64, tangential: f64| (radial * pose.tangential - tangential * pose.radial) * pose.cos_b;
            let a = across(radial, tangential);
            let c = across(centrifugal, 0.0);
            self.given_squared += angle * (radial * radial + tangential * tangential);
            self.net_squared += angle * ((radial + centrifugal).powi(2) + tangential * tangential);
            self.across[0] += angle * a * a;
            self.across[1] += angle * a * c;
            self.across[2] += angle * c * c;
            self.swapped += angle * (across(tangential, radial) + c).powi(2);
            self.mirrored += angle * (across(radial, -tangential) + c).powi(2);
            let piston =
                ((radial + centrifugal) * pose.radial + tangential * pose.tangential) * pose.cos_b * pose.cos_b;
            let g = piston / pose.cos_b * pose.swing + centrifugal * pose.radial * pose.cos_b;
            self.angle_error_sums =
                [self.angle_error_sums[0] + angle * (a + c) * g, self.angle_error_sums[1] + angle * g * g];
            crank.crankcase_pressure + piston / crank.area + inertia * pose.acceleration
        } else {
            if pose.radial > 0.998 {
                self.at_top = self.at_top.max(now.pressures[cylinder]);
            }
            now.pressures[cylinder]
        };

        if self.angle == 0.0 || pressure > self.peak {
            self.peak = pressure;
            self.peak_angle = now.crank_angle;
            self.peak_travel = self.angle;
        }
        self.lowest = if self.angle == 0.0 { pressure } else { self.lowest.min(pressure) };
        // The margin allows for friction, gauge pressure and an inexact reciprocating mass.
        self.in_vacuum += if pressure < -1.5e5 - 0.4 * inertia { angle } else { 0.0 };
        self.inertia = self.inertia.max(inertia);
        self.tangential += angle * tangential;
        self.angle += angle;
    }

    fn negligible(&self, drive: &Drive) -> f64 {
        self.angle * (NEGLIGIBLE_ACCELERATION * drive.rod_rotating_mass).powi(2)
    }

    /// The RMS share of the force that lies across the rod, given the integral of its square there.
    fn share(&self, drive: &Drive, across: f64) -> f64 {
        (across.max(0.0) / (self.net_squared + self.negligible(drive)).max(f64::MIN_POSITIVE)).sqrt().min(1.0)
    }

    /// Returns the integral of (a + c)², with a and c each multiplied by a scale.
    fn across_with(&self, given_scale: f64, centrifugal_scale: f64) -> f64 {
        let [aa, ac, cc] = self.across;
        given_scale * given_scale * aa
            + 2.0 * given_scale * centrifugal_scale * ac
            + centrifugal_scale * centrifugal_scale * cc
    }

    pub fn input_error(&self, drive: &Drive) -> f64 {
        self.share(drive, self.across_with(1.0, 1.0))
    }

    fn is_off_the_rod(&self, drive: &Drive) -> bool {
        let best = -self.across[1] / self.across[2].max(f64::MIN_POSITIVE);
        // A mass that no real rod explains gets no allowance. Otherwise forces of half their size would be accepted.
        let is_a_rod = (best - 1.0).abs() < ROD_INERTIA;
        self.share(drive, self.across_with(1.0, if is_a_rod { best } else { 1.0 })) > MOST_ACROSS_ROD
    }

    fn likely_mistake(&self, others_fit: bool) -> LikelyMistake {
        let scale = -self.across[1] / self.across[0].max(f64::MIN_POSITIVE);
        let found = self.across_with(1.0, 1.0);
        match () {
            () if self.swapped < 0.05 * found => LikelyMistake::Swapped,
            () if self.mirrored < 0.05 * found => LikelyMistake::Mirrored,
            () if self.across_with(scale, 1.0) < 0.05 * self.across[2] => LikelyMistake::Scale(scale),
            () if others_fit => LikelyMistake::Column,
            () => LikelyMistake::Frame,
        }
    }

    /// Estimates by how much the host's angle is too large, from a joint's force.
    fn angle_error(&self, drive: &Drive) -> f64 {
        self.angle_error_sums[0] / (self.angle_error_sums[1] + self.negligible(drive)).max(f64::MIN_POSITIVE)
    }

    /// The indicated mean pressure.
    fn mean_pressure(&self, drive: &Drive) -> f64 {
        self.tangential / self.angle * drive.cycle() / (2.0 * drive.piston_area())
    }

    /// Whether the peak is higher than an inexact reciprocating mass could explain.
    fn has_peak(&self) -> bool {
        self.peak > PEAKS.start().max(self.inertia)
    }

    /// Whether combustion can cause this peak pressure at `angle` after top dead centre.
    fn can_peak_at(&self, angle: f64) -> bool {
        let expansion = 1.0 + (LEAST_COMPRESSION_RATIO - 1.0) * (1.0 - angle.cos()) / 2.0;
        let is_too_hot = angle > PI / 6.0 && self.at_top > 0.0 && self.peak * expansion > MOST_HEATING * self.at_top;
        PEAK_ANGLES.contains(&angle.to_degrees()) && !is_too_hot
    }

    pub fn is_sound(&self) -> bool {
        let [aa, ac, cc] = self.across;
        let Self { angle, given_squared, net_squared, swapped, mirrored, tangential, in_vacuum, lowest, peak, .. } =
            *self;
        let sums =
            [angle, given_squared, net_squared, aa, ac, cc, swapped, mirrored, tangential, in_vacuum, lowest, peak];
        sums.iter()
            .chain(&self.angle_error_sums)
            .chain(&[self.peak_angle, self.peak_travel, self.at_top, self.inertia])
            .all(|value| value.abs() < 1e100)
    }
}

/// Returns the first mistake found in a complete cycle. Any others may be only its consequences.
pub fn find_mistakes(model: &Model, all_sums: &[CylinderSums], sense: f64) -> Option<Notice> {
    let drive = &model.engine.drive;
    let has_forces = model.interface.inputs != Inputs::Pressure;
    let failing = |test: &dyn Fn(&CylinderSums) -> bool| {
        IndexSet::from_flags(all_sums.iter().map(test)).map(|cylinders| (cylinders, &all_sums[cylinders.first()]))
    };
    if let Some((cylinders, _)) = failing(&|t| if has_forces { t.given_squared == 0.0 } else { t.peak == t.lowest }) {
        return Some(Notice::ConstantLoads(cylinders));
    }
    if let Some((cylinders, first)) = failing(&|t| t.is_off_the_rod(drive)) {
        let mistake = first.likely_mistake(all_sums.iter().any(|sums| !sums.is_off_the_rod(drive)));
        return Some(Notice::OffTheRod { cylinders, share: first.input_error(drive), mistake });
    }
    let is_mistimed = |t: &CylinderSums| {
        model.interface.inputs == Inputs::Joints && t.angle_error(drive).abs() > ANGLE_ERROR.to_radians()
    };
    if let Some((cylinders, first)) = failing(&is_mistimed) {
        return Some(Notice::Mistimed { cylinders, angle: first.angle_error(drive) });
    }
    if let Some((cylinders, first)) = failing(&|t| t.in_vacuum > 0.03 * t.angle && t.lowest < -0.03 * t.peak) {
        return Some(Notice::Vacuum { cylinders, pressure: first.lowest });
    }
    // A multibody model may be motored with no gas in it at all, but then it does no work.
    let has_gas = |t: &CylinderSums| !has_forces || sense * t.mean_pressure(drive) > 0.3e5 + 0.05 * t.inertia;
    if let Some((cylinders, first)) = failing(&|t| t.peak > *PEAKS.end() || has_gas(t) && t.peak < *PEAKS.start()) {
        return Some(Notice::PeakPressure { cylinders, pressure: first.peak });
    }
    timing(drive, all_sums, sense).or_else(|| braking(drive, all_sums, sense))
}

/// No cylinder takes more work than motoring does. `sense` is 1 ahead and −1 astern.
pub fn braking(drive: &Drive, all_sums: &[CylinderSums], sense: f64) -> Option<Notice> {
    let brakes = |sums: &CylinderSums| sense * sums.mean_pressure(drive) < -1e5 - 0.04 * sums.peak.max(sums.inertia);
    let cylinders = IndexSet::from_flags(all_sums.iter().map(brakes))?;
    Some(Notice::Braking { cylinders, mean_pressure: sense * all_sums[cylinders.first()].mean_pressure(drive) })
}

/// Each cylinder must peak just after its own top dead centre. An angle that wraps at every turn
/// does not show which turn fires, so that is compared among the cylinders. Astern, an engine may
/// have another firing order.
fn timing(drive: &Drive, all_sums: &[CylinderSums], sense: f64) -> Option<Notice> {
    let peaked = || all_sums.iter().zip(&drive.cylinders).filter(|(sums, _)| sums.has_peak());
    let first_lag = peaked().next().map(|(sums, cylinder)| sums.peak_travel - cylinder.firing_angle)?;
    let peak_after_tdc = |index: usize| {
        let sums = &all_sums[index];
        let firing = drive.cylinders[index].firing_angle;
        let turns_out = ((sums.peak_travel - firing - first_lag) / (2.0 * PI)).round();
        let is_a_turn_out = sense > 0.0 && drive.strokes == 4 && turns_out.rem_euclid(2.0) == 1.0;
        sense * wrap(sums.peak_angle - firing) + if is_a_turn_out { 2.0 * PI } else { 0.0 }
    };
    let is_late = |index: usize| all_sums[index].has_peak() && !all_sums[index].can_peak_at(peak_after_tdc(index));
    let cylinders = IndexSet::from_flags((0..all_sums.len()).map(is_late))?;
    Some(Notice::PeakAngle { cylinders, angle: peak_after_tdc(cylinders.first()) })
}
