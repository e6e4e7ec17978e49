//! The host's torque, speed and acceleration, averaged over the time of its last working cycle.
//!
//! The window moves on by segments of crank angle, so it needs no record of single steps. In a
//! steady state its means are constant, however much the speed ripples.

use serde::{Deserialize, Serialize};

use super::exact_step::Step;

const SEGMENTS: usize = 16;
/// A segment that lacks only this share is full.
const ROUNDING: f64 = 1e-7;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Means {
    pub torque: f64,
    pub speed: f64,
    pub acceleration: f64,
}

/// An interval of time, and the integrals over it of torque, speed and acceleration.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
struct Interval {
    time: f64,
    impulse: f64,
    angle: f64,
    speed_gain: f64,
}

/// The moving average. It is part of a saved state, so its fields must stay as they are.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CycleMean {
    /// The complete segments, oldest first. Those from before the start are empty.
    closed: [Interval; SEGMENTS],
    open: Interval,
    /// The share of its segment that `open` covers.
    filled: f64,
    /// The torque and the speed at the last sample.
    torque: f64,
    speed: f64,
    /// The means over the closed segments.
    pub latest: Means,
    /// The latest means, without their jumps from segment to segment.
    pub smoothed: Means,
}

impl Interval {
    #[inline]
    fn plus(self, other: &Self) -> Self {
        Self {
            time: self.time + other.time,
            impulse: self.impulse + other.impulse,
            angle: self.angle + other.angle,
            speed_gain: self.speed_gain + other.speed_gain,
        }
    }
}

impl CycleMean {
    pub fn new(torque: f64, speed: f64) -> Self {
        let means = Means { torque, speed, acceleration: 0.0 };
        let empty = Interval::default();
        Self { closed: [empty; SEGMENTS], open: empty, filled: 0.0, torque, speed, latest: means, smoothed: means }
    }

    #[inline]
    pub fn last_speed(&self) -> f64 {
        self.speed
    }

    /// Returns the time that the window and the open segment cover.
    pub fn elapsed(&self) -> f64 {
        self.window().time + self.open.time
    }

    fn window(&self) -> Interval {
        self.closed.iter().fold(Interval::default(), Interval::plus)
    }

    /// Returns the share of a step of `cycles` at which the window becomes full, if that happens in this step.
    pub fn share_that_fills(&self, cycles: f64) -> Option<f64> {
        let lacking = self.closed.iter().take_while(|interval| interval.time == 0.0).count() as f64 - self.filled;
        let segments = cycles * SEGMENTS as f64;
        (segments > 0.0 && segments >= lacking - ROUNDING).then(|| (lacking / segments).clamp(0.0, 1.0))
    }

    /// Adds a step of at most one cycle, which ends with `torque`.
    #[inline]
    pub fn add(&mut self, step: Step, cycles: f64, torque: f64) {
        let mut segments = cycles * SEGMENTS as f64;
        let mut time = step.time;
        while segments > 0.0 && self.filled + segments >= 1.0 - ROUNDING {
            let share = ((1.0 - self.filled) / segments).min(1.0);
            let between = |from: f64, to: f64| from + share * (to - from);
            self.extend(share * time, between(self.torque, torque), between(self.speed, step.speed));
            self.close();
            segments *= 1.0 - share;
            time *= 1.0 - share;
        }
        self.extend(time, torque, step.speed);
        self.filled += segments;
    }

    #[inline]
    fn extend(&mut self, time: f64, torque: f64, speed: f64) {
        self.open = self.open.plus(&Interval {
            time,
            impulse: time * (self.torque + torque) / 2.0,
            angle: time * (self.speed + speed) / 2.0,
            speed_gain: speed - self.speed,
        });
        self.torque = torque;
        self.speed = speed;
    }

    fn close(&mut self) {
        self.closed.rotate_left(1);
        self.closed[SEGMENTS - 1] = std::mem::take(&mut self.open);
        self.filled = 0.0;
        let Interval { time, impulse, angle, speed_gain } = self.window();
        if time > 0.0 {
            self.latest = Means { torque: impulse / time, speed: angle / time, acceleration: speed_gain / time };
        }
    }

    /// Moves the smoothed means toward the latest, with a lag of one segment.
    #[inline]
    pub fn smooth(&mut self, cycles: f64) {
        let share = (cycles * SEGMENTS as f64).min(1.0);
        let smoothed = &mut self.smoothed;
        let latest = self.latest;
        smoothed.torque += share * (latest.torque - smoothed.torque);
        smoothed.speed += share * (latest.speed - smoothed.speed);
        smoothed.acceleration += share * (latest.acceleration - smoothed.acceleration);
    }

    /// Whether it could have come from a simulation, if each of its numbers is `sound`.
    pub fn is_sound(&self, sound: impl Fn(f64) -> bool) -> bool {
        let intervals = || self.closed.iter().chain([&self.open]);
        let integrals = intervals().flat_map(|s| [s.time, s.impulse, s.angle, s.speed_gain]);
        let means = [self.latest, self.smoothed].into_iter().flat_map(|m| [m.torque, m.speed, m.acceleration]);
        (0.0..1.0).contains(&self.filled)
            && intervals().all(|interval| interval.time >= 0.0)
            && integrals.chain(means).chain([self.torque, self.speed]).all(sound)
    }
}
