//! The torsional vibration behind a host whose crank is rigid.
//!
//! The system vibrates about the host's mean motion. Its throws are driven as the host's are. Every
//! station resists the mean acceleration, and the load takes what that leaves of the mean torque.
//! Both means are over the last working cycle, so it does not matter whether the host holds its
//! speed or runs free, or how light its flywheel is.

mod basis;
mod mean;
mod record;
mod start;
mod stride;

use std::f64::consts::TAU;
use std::sync::Arc;

use nalgebra::Complex;
use serde::{Deserialize, Serialize};

use super::propeller::BladeOrder;
use super::{STANDSTILL_SPEED, System};
use crate::engine::{Engine, Fault};
use basis::Basis;
pub use mean::CycleMean;
pub use record::MotionRecord;
pub use stride::{ExactStep, steadied};

/// Orders above this excite too little for their resonances to matter.
const HIGHEST_STRONG_ORDER: f64 = 12.0;
/// A step of more radians of a wave than this loses over 3 % of it, in its forcing and its peak.
const COARSE_PHASE: f64 = 0.4;
/// A step of crank angle that is fine enough for any strong order, in degrees.
const FINE_STEP: f64 = 2.05;

/// The way from one sample of the host to the next.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// The step's length: 0 or more.
    pub time: f64,
    /// The crank angle turned in it.
    pub turned: f64,
    /// At its end.
    pub speed: f64,
}

/// The read-only part.
#[derive(Debug)]
pub struct Follower {
    system: System,
    cycle: f64,
    /// Of all stations together.
    inertia: f64,
    /// Of the lowest mode.
    period: f64,
    blades: Vec<BladeOrder>,
    /// One, or with a propeller one for each band of speed, slowest first.
    bases: Arc<[Basis]>,
}

/// The part that changes.
#[derive(Clone, Debug)]
pub struct Motion {
    stage: Stage,
    /// Turned since the first sample.
    angle: f64,
    mean: CycleMean,
    /// Each throw's torque at the first sample.
    first_torques: Vec<f64>,
    /// Each throw's torque, the load, the mean acceleration, then each blade order's torque.
    inputs: Vec<f64>,
    /// The follower's, by which it is saved.
    bases: Arc<[Basis]>,
    /// Which basis the coordinates are in. There may be more of them than it has modes.
    band: usize,
    coordinates: Vec<Coordinate>,
    /// The step that the coordinates' strides are for; NaN for none.
    step: f64,
    /// For the state on its way from one basis to another.
    scratch: Vec<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
enum Stage {
    Unstarted,
    /// In the first working cycle of a host that began at speed.
    Listening,
    Vibrating,
}

/// One mode's z' = λ z + g.
#[derive(Clone, Copy, Debug, Default)]
struct Coordinate {
    z: Complex<f64>,
    g: Complex<f64>,
    stride: ExactStep,
}

impl Motion {
    /// False while the journal torques are still those of a rigid shaft.
    pub fn is_vibrating(&self) -> bool {
        self.stage == Stage::Vibrating
    }
}

impl Follower {
    pub fn new(engine: &Engine) -> Result<Self, Fault> {
        let system = System::new(engine)?.in_time();
        Ok(Self {
            cycle: engine.drive.cycle(),
            inertia: system.inertias.iter().sum(),
            period: TAU / system.modes[0].frequency,
            blades: system.blade_orders().copied().collect(),
            bases: Basis::over_speed(&system)?.into(),
            system,
        })
    }

    fn throws(&self) -> usize {
        self.system.throw_bodies.len()
    }

    /// The state before the first sample.
    pub fn start(&self) -> Motion {
        let states = self.bases[0].states();
        Motion {
            stage: Stage::Unstarted,
            angle: 0.0,
            mean: CycleMean::new(0.0, 0.0),
            first_torques: vec![0.0; self.throws()],
            inputs: vec![0.0; self.throws() + 2 + self.blades.len()],
            bases: Arc::clone(&self.bases),
            band: 0,
            coordinates: vec![Coordinate::default(); states],
            step: f64::NAN,
            scratch: vec![0.0; states],
        }
    }

    /// Takes in one sample, the first included, and gives each journal's torque at it.
    #[inline]
    pub fn advance(&self, motion: &mut Motion, step: Step, throw_torques: &[f64], journal_torques: &mut [f64]) {
        // Some masters take a step before any signal has arrived. The leap that follows is no motion.
        let leaps_from_rest = motion.mean.last_speed() == 0.0 && step.speed.abs() > STANDSTILL_SPEED;
        match motion.stage {
            Stage::Vibrating if !leaps_from_rest => self.travel(motion, self.leg(step), throw_torques),
            Stage::Listening if !leaps_from_rest => self.listen(motion, self.leg(step), throw_torques),
            _ => self.begin(motion, step.speed, throw_torques),
        }
        self.repeat(motion, journal_torques);
    }

    /// Gives each journal's torque at the last sample.
    #[inline]
    pub fn repeat(&self, motion: &Motion, journal_torques: &mut [f64]) {
        let throws = self.throws();
        journal_torques.fill(0.0);
        if motion.is_vibrating() {
            for (mode, coordinate) in self.bases[motion.band].modes.iter().zip(&motion.coordinates) {
                mode.add_torques(coordinate.z, journal_torques);
            }
            journal_torques[throws] += self.system.unlinked_share(throws) * motion.inputs[throws];
        } else {
            (0..throws).for_each(|throw| journal_torques[throw + 1] = journal_torques[throw] + motion.inputs[throw]);
        }
    }

    /// Whether such a step misses more than a few per cent of a mode that a strong order can excite.
    pub fn is_too_coarse(&self, step: Step) -> bool {
        is_too_coarse(step, self.system.damped_modes.iter().map(|mode| mode.frequency))
    }

    #[inline]
    fn leg(&self, step: Step) -> Leg {
        let time = steadied(step.time);
        // At a crawl there is no cycle to wait for, and the load follows as fast as the shaft can.
        let cycles =
            if step.speed.abs() < STANDSTILL_SPEED { time / self.period } else { step.turned.abs() / self.cycle };
        Leg { step: Step { time, ..step }, cycles: if time > 0.0 { cycles.min(1.0) } else { 0.0 }, share: 1.0 }
    }

    #[inline]
    fn travel(&self, motion: &mut Motion, leg: Leg, throw_torques: &[f64]) {
        let torques = throw_torques.iter().zip(&motion.inputs).map(|(&to, &from)| leg.toward(from, to));
        motion.mean.add(leg.step, leg.cycles, torques.sum());
        motion.angle += leg.step.turned;
        if motion.is_vibrating() {
            motion.mean.ease(leg.cycles);
            self.follow_band(motion);
        }
        motion.inputs.iter_mut().zip(throw_torques).for_each(|(input, &to)| *input = leg.toward(*input, to));
        self.derive_inputs(motion);

        let (modes, time) = (&self.bases[motion.band].modes, leg.step.time);
        if motion.step != time {
            motion
                .coordinates
                .iter_mut()
                .zip(modes)
                .for_each(|(own, mode)| own.stride = ExactStep::new(mode.rate, time));
            motion.step = time;
        }
        for (own, mode) in motion.coordinates.iter_mut().zip(modes) {
            let g = mode.forcing(&motion.inputs);
            (own.z, own.g) = (own.stride.advance(own.z, own.g, g), g);
        }
    }

    /// Works out the inputs other than the throws'. They are zero until the means are known.
    #[inline]
    fn derive_inputs(&self, motion: &mut Motion) {
        let (mean, is_vibrating) = (motion.mean.eased, motion.is_vibrating());
        let derived = &mut motion.inputs[self.throws()..];
        if !is_vibrating {
            return derived.fill(0.0);
        }
        (derived[0], derived[1]) = (mean.torque - self.inertia * mean.acceleration, mean.acceleration);
        for (input, blade) in derived[2..].iter_mut().zip(&self.blades) {
            *input = blade.torque(motion.angle, mean.speed);
        }
    }

    /// Brings each mode's forcing up to date with the inputs and the basis.
    fn refresh(&self, motion: &mut Motion) {
        for (own, mode) in motion.coordinates.iter_mut().zip(&self.bases[motion.band].modes) {
            own.g = mode.forcing(&motion.inputs);
        }
        motion.step = f64::NAN;
    }

    #[inline]
    fn band(&self, motion: &Motion) -> usize {
        self.bases[1..].partition_point(|basis| basis.lowest_speed <= motion.mean.eased.speed.abs())
    }

    /// Takes the state over to the basis that has the propellers' damping at the present speed.
    #[inline]
    fn follow_band(&self, motion: &mut Motion) {
        let band = self.band(motion);
        if band != motion.band {
            self.bases[motion.band].compose(&motion.coordinates, &mut motion.scratch);
            self.bases[band].resolve(&motion.scratch, &mut motion.coordinates);
            motion.band = band;
            self.refresh(motion);
        }
    }
}

/// [`Follower::is_too_coarse`], for modes of any `frequencies`.
#[inline]
pub fn is_too_coarse(step: Step, mut frequencies: impl Iterator<Item = f64>) -> bool {
    let reach = HIGHEST_STRONG_ORDER * step.speed.abs();
    step.turned.abs() > FINE_STEP.to_radians()
        && frequencies.any(|frequency| frequency <= reach && frequency * step.time > COARSE_PHASE)
}

/// A step, or a part of one.
#[derive(Clone, Copy)]
struct Leg {
    step: Step,
    /// How far it moves the window of the means, as a share of that.
    cycles: f64,
    /// How far it takes the throws' torques toward those of the new sample.
    share: f64,
}

impl Leg {
    #[inline]
    fn toward(&self, from: f64, to: f64) -> f64 {
        (1.0 - self.share) * from + self.share * to
    }
}

#[cfg(all(test, feature = "cli"))]
mod tests;
