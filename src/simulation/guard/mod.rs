//! Checks the inputs for loads that no engine has. Nearly every mistake of unit, sign or frame gives a
//! plausible but lower utilisation, so each cycle is compared with what the mechanism allows.

mod cylinder;
mod notice;
mod shaft;

use std::f64::consts::PI;

use serde::{Deserialize, Serialize};

use super::cycle_counter::CycleProgress;
use super::{interface::Inputs, model::Model, signals::Signals};
use crate::engine::Drive;
use crate::modal::{ModalState, Step};
use crate::stress::studs;
pub use notice::Notice;

/// Steps above this many degrees can miss more than about 1 % of the firing peak.
const COARSE_STEP: f64 = 5.0;
/// The loads are checked at intervals of at least this many degrees.
const CHECK_INTERVAL: f64 = 1.99;
/// The allowed relative difference between a cycle's angle and the integral of the speed: for a quasi-static
/// shaft, and for a vibrating one, whose resonances are narrow.
const RATE_TOLERANCES: [f64; 2] = [0.05, 0.015];
/// A resonance can be missed between two speeds that differ by this share.
const SPEED_JUMP: f64 = 0.02;

/// The values of the last complete cycle that help a user to find a mistake.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct IndicatedValues {
    pub input_error: f64,
    pub power: f64,
    pub mean_pressure: f64,
    /// It is zero if the inputs do not give it.
    pub peak_pressure: f64,
}

/// The address of one of the [`IndicatedValues`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Indicator {
    InputError,
    Power,
}

/// Sums over the present cycle.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
struct CycleSums {
    time: f64,
    by_angle: f64,
    by_speed: f64,
    work: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Guard {
    sums: CycleSums,
    cylinders: Vec<cylinder::CylinderSums>,
    shaft: shaft::ShaftSums,
    /// The angle turned since the loads were last checked.
    unchecked_angle: f64,
    /// The last step's angle if it wrapped, else zero.
    last_wrap: f64,
    /// Whether the settling cycles are over.
    is_past_settling: bool,
    /// The angle turned since the shaft began to vibrate.
    vibrated_angle: f64,
    pub indication: IndicatedValues,
    /// At most one notice of each kind, in the order in which they arose.
    pub notices: Vec<Notice>,
}

impl Guard {
    pub fn new(model: &Model) -> Self {
        let cylinders = if model.interface.inputs == Inputs::Sections { 0 } else { model.engine.drive.cylinders.len() };
        Self {
            sums: CycleSums::default(),
            cylinders: vec![cylinder::CylinderSums::default(); cylinders],
            shaft: shaft::ShaftSums::new(model),
            unchecked_angle: 0.0,
            last_wrap: 0.0,
            is_past_settling: false,
            vibrated_angle: 0.0,
            indication: IndicatedValues::default(),
            notices: Vec::new(),
        }
    }

    pub fn read(&self, indicator: Indicator) -> f64 {
        match indicator {
            Indicator::InputError => self.indication.input_error,
            Indicator::Power => self.indication.power,
        }
    }

    /// Checks one instant.
    #[inline(always)]
    pub fn watch(&mut self, model: &Model, now: &Signals, progress: CycleProgress, is_past_settling: bool) {
        self.sums.time += progress.step.time;
        self.sums.by_angle += progress.step.turned;
        self.sums.by_speed += now.speed * progress.step.time;
        self.sums.work += driving_torque(model, now) * progress.step.turned;
        if progress.ends_cycle {
            self.end_cycle(model);
        }
        self.is_past_settling = is_past_settling;
        if is_past_settling {
            self.watch_instant(model, now, progress);
        }
        self.unchecked_angle += progress.step.turned.abs();
        if self.unchecked_angle >= CHECK_INTERVAL.to_radians() {
            let angle = std::mem::take(&mut self.unchecked_angle);
            for (index, sums) in self.cylinders.iter_mut().enumerate() {
                sums.add(model, now, index, angle);
            }
            if model.interface.torque_input {
                self.shaft.add(model, now, angle);
            }
        }
    }

    #[inline(always)]
    fn watch_instant(&mut self, model: &Model, now: &Signals, progress: CycleProgress) {
        // Whole turns between samples of a wrapped angle show only in the speed.
        let by_speed = (now.speed * progress.step.time).abs();
        self.watch_step(if by_speed > PI { by_speed } else { progress.step.turned.abs() });
        let wrap = if progress.has_wrapped { progress.step.turned } else { 0.0 };
        if wrap * std::mem::replace(&mut self.last_wrap, wrap) > 0.0 {
            self.raise_once(Notice::Aliased);
        }
        // If the angle input is stuck, no cycle ends. So it is compared with the speed here too.
        if self.sums.by_speed.abs() > 2.0 * model.engine.drive.cycle() {
            self.raise_once(Notice::AngleRate { by_angle: self.sums.by_angle, by_speed: self.sums.by_speed });
        }
        let opens = |joint| now.studs.iter().position(|&stress| studs::joint_opens(joint, stress));
        if let Some(bearing) = model.engine.studs.as_ref().and_then(opens) {
            self.raise_once(Notice::JointOpens { bearing });
        }
    }

    #[inline(always)]
    pub fn watch_vibration(&mut self, vibration: &ModalState, step: Step) {
        self.vibrated_angle += if vibration.is_vibrating() { step.turned.abs() } else { 0.0 };
        if vibration.model.is_too_coarse(step) {
            self.raise_once(Notice::CoarseVibration { angle: step.turned.abs() });
        }
        if vibration.model.dynamics.is_too_fast(step.speed) {
            self.raise_once(Notice::Whirls);
        }
    }

    /// Checks the crank angle of a step over which the inputs are constant.
    #[inline(always)]
    pub fn watch_step(&mut self, angle: f64) {
        if angle > COARSE_STEP.to_radians() + 1e-6 {
            self.raise_once(Notice::CoarseStep { angle });
        }
    }

    /// Checks a change of speed in an FMU that turns the shaft itself, where it takes effect at once.
    pub fn watch_speed_jump(&mut self, from: f64, to: f64, time: f64) {
        if from != 0.0 && (to - from).abs() > SPEED_JUMP * from.abs() && (to * time).abs() > PI {
            self.raise_once(Notice::SpeedJump { from, to });
        }
    }

    #[cold]
    fn end_cycle(&mut self, model: &Model) {
        let sums = std::mem::take(&mut self.sums);
        // A cycle that continues from a saved state of format 1 is incomplete.
        if sums.by_angle.abs() > 0.9 * model.engine.drive.cycle() {
            self.indication = self.indicate(&model.engine.drive, sums);
            let notices = if self.is_past_settling { self.find_mistakes(model, sums) } else { [None; 2] };
            notices.into_iter().flatten().for_each(|notice| self.raise_once(notice));
        }
        self.cylinders.fill(cylinder::CylinderSums::default());
        self.shaft.clear();
    }

    fn indicate(&self, drive: &Drive, sums: CycleSums) -> IndicatedValues {
        let swept = drive.piston_area() * drive.stroke * drive.cylinders.len() as f64;
        let largest = |of: &dyn Fn(&cylinder::CylinderSums) -> f64| self.cylinders.iter().map(of).fold(0.0, f64::max);
        IndicatedValues {
            input_error: largest(&|sums| sums.input_error(drive)),
            power: sums.work / sums.time.max(1e-30),
            mean_pressure: sums.work / sums.by_angle.abs() * drive.cycle() / swept,
            peak_pressure: largest(&|sums| sums.peak),
        }
    }

    fn find_mistakes(&self, model: &Model, CycleSums { by_angle, by_speed, .. }: CycleSums) -> [Option<Notice>; 2] {
        let tolerance = RATE_TOLERANCES[usize::from(model.modes().is_some())];
        let of_rods = match model.interface.inputs {
            Inputs::Sections => None,
            // The reader has checked the engine file's pressure. Only the check for negative work remains.
            Inputs::Speed => cylinder::braking(&model.engine.drive, &self.cylinders, by_angle.signum()),
            _ if by_speed == 0.0 => Some(Notice::NoSpeed),
            _ if (by_speed - by_angle).abs() > tolerance * by_angle.abs() => {
                Some(Notice::AngleRate { by_angle, by_speed })
            }
            _ => cylinder::find_mistakes(model, &self.cylinders, by_angle.signum()),
        };
        [of_rods, model.interface.torque_input.then(|| self.shaft.find_mistakes(model)).flatten()]
    }

    /// Checks a run that ends after this many complete cycles, not counting the settling ones.
    pub fn finish(&mut self, model: &Model, cycles: u32) {
        if cycles == 0 {
            self.raise_once(Notice::TooShort);
        } else if model.modes().is_some() && self.vibrated_angle < 0.95 * model.engine.drive.cycle() {
            self.raise_once(Notice::NotYetVibrating);
        }
    }

    #[cold]
    pub fn raise_once(&mut self, notice: Notice) {
        if !self.notices.iter().any(|given| given.is_same_kind(&notice)) {
            self.notices.push(notice);
        }
    }

    /// Whether a saved guard is valid for this model.
    pub fn fits(&self, model: &Model) -> bool {
        let lacks_stud =
            |notice: &Notice| matches!(notice, Notice::JointOpens { bearing } if *bearing >= model.studs());
        let CycleSums { time, by_angle, by_speed, work } = self.sums;
        let IndicatedValues { input_error, power, mean_pressure, peak_pressure } = self.indication;
        let numbers =
            [time, by_angle, by_speed, work, input_error, power, mean_pressure, peak_pressure, self.unchecked_angle];
        self.cylinders.len() == Self::new(model).cylinders.len()
            && self.cylinders.iter().all(cylinder::CylinderSums::is_sound)
            && self.shaft.fits(model)
            && numbers.iter().all(|number| number.abs() < 1e150)
            && !self.notices.iter().any(lacks_stud)
    }
}

/// Returns the torque that the rods put into the shaft.
#[inline(always)]
fn driving_torque(model: &Model, now: &Signals) -> f64 {
    match model.interface.inputs {
        Inputs::Sections => now.torques()[now.rows.throws] - now.torques()[0],
        _ => model.engine.drive.crank_radius() * now.rods.iter().map(|rod| rod.tangential).sum::<f64>(),
    }
}

#[cfg(all(test, feature = "cli"))]
mod tests;
