//! What a cylinder's loads must be like in any engine, whether it fires or not.
//!
//! A rod is pinned at both ends. So its force on the crank, less the centrifugal force of its own
//! big end, lies along it; and that force, with the piston's inertia, gives the cylinder's pressure.

use std::f64::consts::PI;

use serde::{Deserialize, Serialize};

use super::notice::{IndexSet, LikelyMistake, Notice};
use crate::engine::{Drive, wrap};
use crate::loads::RodForce;
use crate::simulation::{Inputs, Model, Signals};

/// The share of a force that may lie across its rod. Right multibody models have reached 0.054.
const ACROSS: f64 = 0.1;
/// A real rod is not two point masses. Its own inertia acts much as if the rotating mass were off
/// by up to this share, which is a little more than a plain bar's third.
const ROD_INERTIA: f64 = 0.4;
/// Forces count as nothing beside the rod's weight at this acceleration, so that gravity passes.
const FAINT: f64 = 150.0;
/// How many degrees a host's angle may be from the one that its joints' forces show. A wrong angle
/// turns those forces on their pins, yet hardly off their rods.
const ANGLE_ERROR: f64 = 3.0;
/// Peak pressures that an engine can have.
const PEAKS: std::ops::RangeInclusive<f64> = 10e5..=400e5;
/// Where a cylinder peaks, in degrees after top dead centre.
const PEAK_ANGLES: std::ops::RangeInclusive<f64> = -12.0..=47.0;
/// Burning raises p V, and so the temperature, by less than this from top dead centre to the peak.
const MOST_HEATING: f64 = 5.5;
const LEAST_COMPRESSION_RATIO: f64 = 7.0;

/// Integrals over the crank angle, and extremes, of one cylinder in one cycle.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Tally {
    angle: f64,
    /// The squares of the force as given, and with the big end's own taken out.
    given: f64,
    total: f64,
    /// With a the given force across the rod, and c the big end's own: a², a c and c².
    across: [f64; 3],
    /// (a + c)², were the components swapped, or the tangential one reversed.
    swapped: f64,
    mirrored: f64,
    /// With g what a later angle would add to a + c of a force in the ground frame: (a + c) g and g².
    lateness: [f64; 2],
    tangential: f64,
    /// The angle over which the pressure was below any that can be.
    in_vacuum: f64,
    lowest: f64,
    pub peak: f64,
    /// The crank angle at the peak, and how far the shaft had turned in this cycle.
    peak_angle: f64,
    peak_travel: f64,
    /// The highest given pressure within 3° of top dead centre.
    at_top: f64,
    /// The largest pressure that the piston's inertia is worth.
    inertia: f64,
}

impl Tally {
    /// Takes an instant that stands for `angle` of crank angle.
    #[inline(always)]
    pub fn add(&mut self, model: &Model, now: &Signals, cylinder: usize, angle: f64) {
        let (crank, speed_squared) = (&model.crank, now.speed * now.speed);
        let RodForce { radial, tangential } = now.rods[cylinder];
        let inertia = crank.reciprocating * speed_squared / crank.area;
        let pose = crank.pose(cylinder, (now.turn.im, now.turn.re));
        let pressure = if model.interface.inputs.gives_forces() {
            let whirl = crank.rotating * speed_squared;
            let across =
                |radial: f64, tangential: f64| (radial * pose.tangential - tangential * pose.radial) * pose.cos_b;
            let (a, c) = (across(radial, tangential), across(whirl, 0.0));
            self.given += angle * (radial * radial + tangential * tangential);
            self.total += angle * ((radial + whirl).powi(2) + tangential * tangential);
            self.across =
                [self.across[0] + angle * a * a, self.across[1] + angle * a * c, self.across[2] + angle * c * c];
            self.swapped += angle * (across(tangential, radial) + c).powi(2);
            self.mirrored += angle * (across(radial, -tangential) + c).powi(2);
            let piston = ((radial + whirl) * pose.radial + tangential * pose.tangential) * pose.cos_b * pose.cos_b;
            let g = piston / pose.cos_b * pose.swing + whirl * pose.radial * pose.cos_b;
            self.lateness = [self.lateness[0] + angle * (a + c) * g, self.lateness[1] + angle * g * g];
            crank.crankcase_pressure + piston / crank.area + inertia * pose.acceleration
        } else {
            if pose.radial > 0.998 {
                self.at_top = self.at_top.max(now.pressures[cylinder]);
            }
            now.pressures[cylinder]
        };

        if self.angle == 0.0 || pressure > self.peak {
            (self.peak, self.peak_angle, self.peak_travel) = (pressure, now.crank_angle, self.angle);
        }
        self.lowest = if self.angle == 0.0 { pressure } else { self.lowest.min(pressure) };
        // Friction, gauge pressure and a rough reciprocating mass must pass.
        self.in_vacuum += if pressure < -1.5e5 - 0.4 * inertia { angle } else { 0.0 };
        self.inertia = self.inertia.max(inertia);
        self.tangential += angle * tangential;
        self.angle += angle;
    }

    fn faint(&self, drive: &Drive) -> f64 {
        self.angle * (FAINT * drive.rod_rotating_mass).powi(2)
    }

    /// The RMS share of the force that lies across the rod, given the integral of its square there.
    fn share(&self, drive: &Drive, across: f64) -> f64 {
        (across.max(0.0) / (self.total + self.faint(drive)).max(f64::MIN_POSITIVE)).sqrt().min(1.0)
    }

    /// The integral of (k a + g c)².
    fn across_with(&self, k: f64, g: f64) -> f64 {
        k * k * self.across[0] + 2.0 * k * g * self.across[1] + g * g * self.across[2]
    }

    pub fn input_error(&self, drive: &Drive) -> f64 {
        self.share(drive, self.across_with(1.0, 1.0))
    }

    fn is_off_the_rod(&self, drive: &Drive) -> bool {
        let best = -self.across[1] / self.across[2].max(f64::MIN_POSITIVE);
        // What no rod explains gets no allowance, or forces of half their size would pass.
        let is_a_rod = (best - 1.0).abs() < ROD_INERTIA;
        self.share(drive, self.across_with(1.0, if is_a_rod { best } else { 1.0 })) > ACROSS
    }

    fn slip(&self, others_fit: bool) -> LikelyMistake {
        let (scale, found) = (-self.across[1] / self.across[0].max(f64::MIN_POSITIVE), self.across_with(1.0, 1.0));
        match () {
            () if self.swapped < 0.05 * found => LikelyMistake::Swapped,
            () if self.mirrored < 0.05 * found => LikelyMistake::Mirrored,
            () if self.across_with(scale, 1.0) < 0.05 * self.across[2] => LikelyMistake::Scale(scale),
            () if others_fit => LikelyMistake::Column,
            () => LikelyMistake::Frame,
        }
    }

    /// By how much the angle that came with a joint's force seems to be too large.
    fn angle_error(&self, drive: &Drive) -> f64 {
        self.lateness[0] / (self.lateness[1] + self.faint(drive)).max(f64::MIN_POSITIVE)
    }

    /// The indicated mean pressure.
    fn mean_pressure(&self, drive: &Drive) -> f64 {
        self.tangential / self.angle * drive.cycle() / (2.0 * drive.piston_area())
    }

    /// Whether the peak stands clear of what a rough reciprocating mass would leave.
    fn has_peak(&self) -> bool {
        self.peak > PEAKS.start().max(self.inertia)
    }

    /// Whether any fuel could raise the pressure so far, were its peak `angle` after top dead centre.
    fn can_peak_at(&self, angle: f64) -> bool {
        let expansion = 1.0 + (LEAST_COMPRESSION_RATIO - 1.0) * (1.0 - angle.cos()) / 2.0;
        let is_too_hot = angle > PI / 6.0 && self.at_top > 0.0 && self.peak * expansion > MOST_HEATING * self.at_top;
        PEAK_ANGLES.contains(&angle.to_degrees()) && !is_too_hot
    }

    pub fn is_sound(&self) -> bool {
        let [aa, ac, cc] = self.across;
        let Self { angle, given, total, swapped, mirrored, tangential, in_vacuum, lowest, peak, .. } = *self;
        let sums = [angle, given, total, aa, ac, cc, swapped, mirrored, tangential, in_vacuum, lowest, peak];
        sums.iter()
            .chain(&self.lateness)
            .chain(&[self.peak_angle, self.peak_travel, self.at_top, self.inertia])
            .all(|value| value.abs() < 1e100)
    }
}

/// The first thing that is wrong with a complete cycle, since the rest may only follow from it.
pub fn judge(model: &Model, tallies: &[Tally], is_astern: bool) -> Option<Notice> {
    let (drive, of_forces) = (&model.engine.drive, model.interface.inputs != Inputs::Pressure);
    let those = |test: &dyn Fn(&Tally) -> bool| {
        IndexSet::those(tallies.iter().map(test)).map(|cylinders| (cylinders, &tallies[cylinders.first()]))
    };
    if let Some((cylinders, _)) = those(&|t| if of_forces { t.given == 0.0 } else { t.peak == t.lowest }) {
        return Some(Notice::Silent(cylinders));
    }
    if let Some((cylinders, first)) = those(&|t| t.is_off_the_rod(drive)) {
        let slip = first.slip(tallies.iter().any(|tally| !tally.is_off_the_rod(drive)));
        return Some(Notice::OffTheRod { cylinders, share: first.input_error(drive), slip });
    }
    let is_mistimed =
        |t: &Tally| model.interface.inputs == Inputs::Joints && t.angle_error(drive).abs() > ANGLE_ERROR.to_radians();
    if let Some((cylinders, first)) = those(&is_mistimed) {
        return Some(Notice::Mistimed { cylinders, angle: first.angle_error(drive) });
    }
    if let Some((cylinders, first)) = those(&|t| t.in_vacuum > 0.03 * t.angle && t.lowest < -0.03 * t.peak) {
        return Some(Notice::Vacuum { cylinders, pressure: first.lowest });
    }
    // A multibody model may be motored with no gas in it at all, but then it does no work.
    let has_gas = |t: &Tally| !of_forces || t.mean_pressure(drive) > 0.3e5 + 0.05 * t.inertia;
    if let Some((cylinders, first)) = those(&|t| t.peak > *PEAKS.end() || has_gas(t) && t.peak < *PEAKS.start()) {
        return Some(Notice::PeakPressure { cylinders, pressure: first.peak });
    }
    let braking = those(&|t| !is_astern && t.mean_pressure(drive) < -1e5 - 0.04 * t.peak.max(t.inertia));
    let braking =
        braking.map(|(cylinders, first)| Notice::Braking { cylinders, mean_pressure: first.mean_pressure(drive) });
    timing(drive, tallies, is_astern).or(braking)
}

/// Each cylinder must peak just after its own top dead centre. An angle that wraps at every turn
/// does not show which turn fires, so that is compared among the cylinders. Astern, an engine may
/// be retimed or only played backward.
fn timing(drive: &Drive, tallies: &[Tally], is_astern: bool) -> Option<Notice> {
    let peaked = || tallies.iter().zip(&drive.cylinders).filter(|(tally, _)| tally.has_peak());
    let first_lag = peaked().next().map(|(tally, cylinder)| tally.peak_travel - cylinder.firing_angle)?;
    let lateness = |index: usize| {
        let (tally, firing) = (&tallies[index], drive.cylinders[index].firing_angle);
        let turns_out = ((tally.peak_travel - firing - first_lag) / (2.0 * PI)).round();
        let is_a_turn_out = !is_astern && drive.strokes == 4 && turns_out.rem_euclid(2.0) == 1.0;
        let angle = wrap(tally.peak_angle - firing);
        if is_astern { angle.abs() } else { angle + if is_a_turn_out { 2.0 * PI } else { 0.0 } }
    };
    let is_late = |index: usize| tallies[index].has_peak() && !tallies[index].can_peak_at(lateness(index));
    let cylinders = IndexSet::those((0..tallies.len()).map(is_late))?;
    Some(Notice::PeakAngle { cylinders, angle: lateness(cylinders.first()) })
}
