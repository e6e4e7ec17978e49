//! From what the host gives to signals in the engine's frame.

use nalgebra::Vector3;

use crate::engine::{Engine, ForceOn};
use crate::loads::RodForce;
use crate::simulation::{InputValues, Inputs, Interface, Signals};
use crate::structure::Vector;

#[derive(Debug)]
pub struct HostInputs {
    loads: Loads,
    takes_torques: bool,
}

#[derive(Debug)]
enum Loads {
    None,
    Pressures,
    Forces,
    Joints(Frame),
    Sections,
}

impl HostInputs {
    pub fn new(engine: &Engine, interface: Interface) -> Self {
        let loads = match interface.inputs {
            Inputs::Speed => Loads::None,
            Inputs::Pressure => Loads::Pressures,
            Inputs::Forces => Loads::Forces,
            Inputs::Joints => Loads::Joints(Frame::new(engine)),
            Inputs::Sections => Loads::Sections,
        };
        Self { loads, takes_torques: interface.torque_input }
    }

    /// An FMU that takes the speed alone keeps the angle that it has.
    #[inline(always)]
    pub fn advance(&self, given: &InputValues, now: &mut Signals) {
        now.speed = given.speed;
        if self.takes_torques {
            now.torques.copy_from_slice(&given.torques);
        }
        match &self.loads {
            Loads::None => return,
            Loads::Joints(frame) => return frame.convert(given, now),
            Loads::Pressures => now.pressures.copy_from_slice(&given.pressures),
            Loads::Forces => now.rods.copy_from_slice(&given.rods),
            Loads::Sections => now.shaft.sections.copy_from_slice(&given.sections),
        }
        now.turn_to(given.crank_angle);
    }
}

/// A host's axes, signs and units.
#[derive(Debug)]
struct Frame {
    /// The engine's angle and speed per unit of the host's.
    per_angle: f64,
    per_speed: f64,
    /// The engine's angle when the host's is zero.
    angle_at_zero: f64,
    /// What a joint's force is multiplied by to give the force on the pin along the engine's y and z.
    axes: [Vector3<f64>; 2],
    /// Where each cylinder's pin points when the crank angle is zero.
    pins: Vec<Vector>,
}

impl Frame {
    fn new(engine: &Engine) -> Self {
        let host = engine.host.clone().unwrap_or_default();
        let on_pin = host.force_unit.scale * if host.force_on == ForceOn::Pin { 1.0 } else { -1.0 };
        Self {
            per_angle: host.angle_sign * host.angle_unit.scale,
            per_speed: host.angle_sign * host.speed_unit.scale,
            angle_at_zero: -host.angle_sign * host.tdc_angle,
            axes: host.cross_axes().map(|axis| axis * on_pin),
            pins: engine.drive.cylinders.iter().map(|cylinder| Vector::cis(engine.drive.pin_angle(cylinder))).collect(),
        }
    }

    #[inline(always)]
    fn convert(&self, given: &InputValues, now: &mut Signals) {
        now.speed = self.per_speed * given.speed;
        now.turn_to(self.per_angle * given.crank_angle + self.angle_at_zero);
        for ((rod, &joint), pin) in now.rods.iter_mut().zip(&given.joints).zip(&self.pins) {
            let [y, z] = self.axes.map(|axis| axis.dot(&Vector3::from(joint)));
            let on_throw = Vector::new(z, -y) * (now.turn * pin).conj();
            *rod = RodForce { radial: -on_throw.re, tangential: on_throw.im };
        }
    }
}
