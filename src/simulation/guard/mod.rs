//! Watches the inputs for what no engine does. Nearly every slip of unit, sign or frame gives a
//! believable and lower utilisation, so each cycle is held against what the mechanism allows.

mod cylinder;
mod notice;
mod shaft;

use std::f64::consts::PI;

use serde::{Deserialize, Serialize};

use super::cycle_counter::CycleProgress;
use super::{Inputs, Model, Signals};
use crate::engine::Drive;
use crate::modal::{ModalState, Step};
use crate::stress::studs;
pub use notice::Notice;

/// Steps above this many degrees can miss more than about 1 % of the firing peak.
const COARSE_STEP: f64 = 5.0;
/// The loads are looked at no more often than every so many degrees.
const FINEST_LOOK: f64 = 1.99;
/// How far the angle turned in a cycle may be from what the speed gives. A resonance is narrow, so a
/// shaft that vibrates gets the second.
const RATE_TOLERANCES: [f64; 2] = [0.05, 0.015];
/// A resonance can lie unseen between two speeds that differ by this share.
const LEAP: f64 = 0.02;

/// The figures of the last complete cycle by which a user would spot a mistake.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct IndicatedValues {
    pub input_error: f64,
    pub power: f64,
    pub mean_pressure: f64,
    /// Zero where the loads do not show it.
    pub peak_pressure: f64,
}

/// The address of one of them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Indicator {
    InputError,
    Power,
}

/// Sums over the cycle under way.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
struct CycleSums {
    time: f64,
    by_angle: f64,
    by_speed: f64,
    work: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Guard {
    lap: CycleSums,
    cylinders: Vec<cylinder::Tally>,
    shaft: shaft::Tally,
    /// The angle turned since the loads were last looked at.
    unseen: f64,
    /// The last step's angle if it wrapped, else zero.
    last_wrap: f64,
    /// Whether the cycle under way is past the settling ones.
    counts: bool,
    /// The angle turned since the shaft began to vibrate.
    vibrated: f64,
    pub indication: IndicatedValues,
    /// One of each kind at most, in the order they arose.
    pub notices: Vec<Notice>,
}

impl Guard {
    pub fn new(model: &Model) -> Self {
        let cylinders = if model.interface.inputs == Inputs::Sections { 0 } else { model.engine.drive.cylinders.len() };
        Self {
            lap: CycleSums::default(),
            cylinders: vec![cylinder::Tally::default(); cylinders],
            shaft: shaft::Tally::new(model),
            unseen: 0.0,
            last_wrap: 0.0,
            counts: false,
            vibrated: 0.0,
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

    /// Takes one instant. It `counts` once the settling cycles are over.
    #[inline(always)]
    pub fn watch(&mut self, model: &Model, now: &Signals, progress: CycleProgress, counts: bool) {
        self.lap.time += progress.step.time;
        self.lap.by_angle += progress.step.turned;
        self.lap.by_speed += now.speed * progress.step.time;
        self.lap.work += driving_torque(model, now) * progress.step.turned;
        if progress.ends_cycle {
            self.end_cycle(model);
        }
        self.counts = counts;
        if counts {
            self.watch_instant(model, now, progress);
        }
        self.unseen += progress.step.turned.abs();
        if self.unseen >= FINEST_LOOK.to_radians() {
            let angle = std::mem::take(&mut self.unseen);
            for (index, tally) in self.cylinders.iter_mut().enumerate() {
                tally.add(model, now, index, angle);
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
            self.notice(Notice::Aliased);
        }
        // An angle that stands still ends no cycle.
        if self.lap.by_speed.abs() > 2.0 * model.engine.drive.cycle() {
            self.notice(Notice::AngleRate { by_angle: self.lap.by_angle, by_speed: self.lap.by_speed });
        }
        let opens = |joint| now.studs.iter().position(|&stress| studs::joint_opens(joint, stress));
        if let Some(bearing) = model.engine.studs.as_ref().and_then(opens) {
            self.notice(Notice::JointOpens { bearing });
        }
    }

    #[inline(always)]
    pub fn watch_vibration(&mut self, vibration: &ModalState, step: Step) {
        self.vibrated += if vibration.is_vibrating() { step.turned.abs() } else { 0.0 };
        if vibration.model.is_too_coarse(step) {
            self.notice(Notice::CoarseVibration { angle: step.turned.abs() });
        }
        if vibration.model.dynamics.is_too_fast(step.speed) {
            self.notice(Notice::Whirls);
        }
    }

    /// The inputs hold for a step of this angle.
    #[inline(always)]
    pub fn watch_step(&mut self, angle: f64) {
        if angle > COARSE_STEP.to_radians() + 1e-6 {
            self.notice(Notice::CoarseStep { angle });
        }
    }

    /// A shaft that turns itself goes from one speed to the next at once.
    pub fn watch_leap(&mut self, [from, to]: [f64; 2], time: f64) {
        if from != 0.0 && (to - from).abs() > LEAP * from.abs() && (to * time).abs() > PI {
            self.notice(Notice::SpeedLeap { from, to });
        }
    }

    #[cold]
    fn end_cycle(&mut self, model: &Model) {
        let lap = std::mem::take(&mut self.lap);
        // A cycle taken up from a saved state of format 1 has been seen only in part.
        if lap.by_angle.abs() > 0.9 * model.engine.drive.cycle() {
            self.indication = self.indicate(&model.engine.drive, lap);
            let notices = if self.counts { self.judge(model, lap) } else { [None; 2] };
            notices.into_iter().flatten().for_each(|notice| self.notice(notice));
        }
        self.cylinders.fill(cylinder::Tally::default());
        self.shaft.clear();
    }

    fn indicate(&self, drive: &Drive, lap: CycleSums) -> IndicatedValues {
        let swept = drive.piston_area() * drive.stroke * drive.cylinders.len() as f64;
        let largest = |of: &dyn Fn(&cylinder::Tally) -> f64| self.cylinders.iter().map(of).fold(0.0, f64::max);
        IndicatedValues {
            input_error: largest(&|tally| tally.input_error(drive)),
            power: lap.work / lap.time.max(1e-30),
            mean_pressure: lap.work / lap.by_angle.abs() * drive.cycle() / swept,
            peak_pressure: largest(&|tally| tally.peak),
        }
    }

    fn judge(&self, model: &Model, CycleSums { by_angle, by_speed, .. }: CycleSums) -> [Option<Notice>; 2] {
        let tolerance = RATE_TOLERANCES[usize::from(model.modes().is_some())];
        let of_rods = match model.interface.inputs {
            Inputs::Speed | Inputs::Sections => None,
            _ if by_speed == 0.0 => Some(Notice::NoSpeed),
            _ if (by_speed - by_angle).abs() > tolerance * by_angle.abs() => {
                Some(Notice::AngleRate { by_angle, by_speed })
            }
            _ => cylinder::judge(model, &self.cylinders, by_angle < 0.0),
        };
        [of_rods, model.interface.torque_input.then(|| self.shaft.judge(model)).flatten()]
    }

    /// Ends a run of so many complete cycles past the settling ones.
    pub fn finish(&mut self, model: &Model, cycles: u32) {
        let vibrates_itself = model.modes().is_some();
        if cycles == 0 {
            self.notice(Notice::TooShort);
        } else if vibrates_itself && self.vibrated < 0.95 * model.engine.drive.cycle() {
            self.notice(Notice::NotYetVibrating);
        }
    }

    #[cold]
    pub fn notice(&mut self, notice: Notice) {
        if !self.notices.iter().any(|given| given.is_of_a_kind_with(&notice)) {
            self.notices.push(notice);
        }
    }

    /// Whether a saved guard could be this model's.
    pub fn fits(&self, model: &Model) -> bool {
        let CycleSums { time, by_angle, by_speed, work } = self.lap;
        let IndicatedValues { input_error, power, mean_pressure, peak_pressure } = self.indication;
        let numbers = [time, by_angle, by_speed, work, input_error, power, mean_pressure, peak_pressure, self.unseen];
        self.cylinders.len() == Self::new(model).cylinders.len()
            && self.cylinders.iter().all(cylinder::Tally::is_sound)
            && self.shaft.fits(model)
            && numbers.iter().all(|number| number.abs() < 1e150)
            && self
                .notices
                .iter()
                .all(|notice| !matches!(notice, Notice::JointOpens { bearing } if *bearing >= model.studs()))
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
