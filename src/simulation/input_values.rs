//! The input values, in the host's own frame and units.

use super::signals::Signal;
use crate::engine::Engine;
use crate::loads::RodForce;

/// Every input that an FMU can have. Each kind reads only its own.
#[derive(Clone, Debug)]
pub struct InputValues {
    pub crank_angle: f64,
    pub speed: f64,
    pub pressures: Vec<f64>,
    pub rods: Vec<RodForce>,
    /// Each big end's force along the host's x, y and z.
    pub joints: Vec<[f64; 3]>,
    pub torques: Vec<f64>,
    /// Each throw's loads, in the order of [`Section`](crate::structure::Section).
    pub sections: Vec<[f64; 7]>,
}

impl InputValues {
    pub fn new(engine: &Engine) -> Self {
        let cylinders = engine.drive.cylinders.len();
        let throws = engine.throws.len();
        Self {
            crank_angle: 0.0,
            speed: 0.0,
            pressures: vec![0.0; cylinders],
            rods: vec![RodForce::default(); cylinders],
            joints: vec![[0.0; 3]; cylinders],
            torques: vec![0.0; throws + 1],
            sections: vec![[0.0; 7]; throws],
        }
    }

    /// The value of a signal that can be an input.
    #[inline(always)]
    pub fn at(&mut self, signal: Signal) -> &mut f64 {
        match signal {
            Signal::CrankAngle => &mut self.crank_angle,
            Signal::Speed => &mut self.speed,
            Signal::Pressure(j) => &mut self.pressures[j],
            Signal::Radial(j) => &mut self.rods[j].radial,
            Signal::Tangential(j) => &mut self.rods[j].tangential,
            Signal::Joint(j, axis) => &mut self.joints[j][axis],
            Signal::Torque(k) => &mut self.torques[k],
            Signal::Section(i, section) => &mut self.sections[i][section as usize],
            _ => unreachable!("no other signal is an input"),
        }
    }
}
