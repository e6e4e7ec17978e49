//! The torque in each journal.

use crate::engine::{Engine, Fault, Vibration};
use crate::simulation::{Interface, Signals};
use crate::torsion::{Follower, Motion, Step};

#[derive(Debug)]
pub enum Driveline {
    /// Each journal carries all that drives the throws in front of it.
    Rigid,
    Vibrating(Box<Follower>),
    FromHost,
}

impl Driveline {
    pub fn new(engine: &Engine, interface: Interface) -> Result<Self, Fault> {
        Ok(match (&engine.torsion, engine.vibration) {
            _ if interface.torque_input => Self::FromHost,
            // A coupled shaft has the driveline among its own modes.
            (None, _) | (_, Some(Vibration::None | Vibration::Coupled)) => Self::Rigid,
            (Some(_), None | Some(Vibration::Torsional)) => Self::Vibrating(Box::new(Follower::new(engine)?)),
        })
    }

    pub fn follower(&self) -> Option<&Follower> {
        if let Self::Vibrating(follower) = self { Some(follower) } else { None }
    }

    /// The state before the first step, if there is any.
    pub fn start(&self) -> Option<Motion> {
        self.follower().map(Follower::start)
    }

    #[inline(always)]
    pub fn advance(&self, motion: Option<&mut Motion>, step: Step, now: &mut Signals) {
        match (self, motion) {
            (Self::Vibrating(follower), Some(motion)) => follower.advance(motion, step, &now.driving, &mut now.torques),
            _ => self.recall(None, now),
        }
    }

    /// The torques of a motion as it stands; without one, of a shaft that does not vibrate.
    #[inline(always)]
    pub fn recall(&self, motion: Option<&Motion>, now: &mut Signals) {
        match (self, motion) {
            (Self::FromHost, _) => {}
            (Self::Vibrating(follower), Some(motion)) if motion.is_vibrating() => {
                follower.repeat(motion, &mut now.torques)
            }
            _ => {
                now.torques[0] = 0.0;
                for (throw, driving) in now.driving.iter().enumerate() {
                    now.torques[throw + 1] = now.torques[throw] + driving;
                }
            }
        }
    }
}
