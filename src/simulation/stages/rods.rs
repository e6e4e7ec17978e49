//! The rods' forces on their pins.

use crate::engine::Engine;
use crate::loads::SliderCrank;
use crate::simulation::{Inputs, Signals};

#[derive(Clone, Copy, Debug)]
pub enum Rods {
    /// From the engine file's pressure.
    Played,
    FromPressure,
    FromHost,
    /// The host has the whole shaft, and gives its section loads.
    Unknown,
}

impl Rods {
    pub fn new(inputs: Inputs) -> Self {
        match inputs {
            Inputs::Speed => Self::Played,
            Inputs::Pressure => Self::FromPressure,
            Inputs::Forces | Inputs::Joints => Self::FromHost,
            Inputs::Sections => Self::Unknown,
        }
    }

    #[inline(always)]
    pub fn advance(self, engine: &Engine, crank: &SliderCrank, now: &mut Signals) {
        if let Self::Played = self {
            engine.play_pressures(now.crank_angle, now.speed, &mut now.pressures);
        }
        if let Self::Played | Self::FromPressure = self {
            for (cylinder, (rod, &pressure)) in now.rods.iter_mut().zip(&now.pressures).enumerate() {
                *rod = crank.force(cylinder, (now.turn.im, now.turn.re), now.speed, pressure);
            }
        }
        if let Self::Unknown = self {
            let steps = now.torques.array_windows().map(|[front, rear]| rear - front);
            return now.driving.iter_mut().zip(steps).for_each(|(driving, step)| *driving = step);
        }
        now.driving.fill(0.0);
        for (cylinder, rod) in engine.drive.cylinders.iter().zip(&now.rods) {
            now.driving[cylinder.throw] += engine.drive.crank_radius() * rod.tangential;
        }
    }
}
