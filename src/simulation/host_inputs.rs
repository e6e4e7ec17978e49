//! Converts the host's inputs to signals in the engine's frame.

use nalgebra::Vector3;

use super::input_values::InputValues;
use super::interface::{Inputs, Interface};
use super::signals::Signals;
use crate::engine::{Engine, ForceOn};
use crate::loads::RodForce;
use crate::structure::{Section, Vector};

#[derive(Clone, Debug)]
pub struct HostInputs {
    interface: Interface,
    frame: Frame,
}

impl HostInputs {
    pub fn new(engine: &Engine, interface: Interface) -> Self {
        Self { interface, frame: Frame::new(engine) }
    }

    /// Copies the host's values into the signals. An FMU that takes the speed alone keeps its own angle.
    #[inline(always)]
    pub fn convert(&self, given: &InputValues, now: &mut Signals) {
        now.speed = given.speed;
        if self.interface.torque_input {
            now.loads[..given.torques.len()].copy_from_slice(&given.torques);
        }
        match self.interface.inputs {
            Inputs::Speed => return,
            Inputs::Joints => return self.frame.convert(given, now),
            Inputs::Pressure => now.pressures.copy_from_slice(&given.pressures),
            Inputs::Forces => now.rods.copy_from_slice(&given.rods),
            Inputs::Sections => {
                for (throw, [bending @ .., torque]) in given.sections.iter().enumerate() {
                    now.loads[now.rows.section(throw, Section::FrontMoment)..][..6].copy_from_slice(bending);
                    now.loads[now.rows.pin_torques(throw)[0]..][..2].fill(*torque);
                }
            }
        }
        now.turn_to(given.crank_angle);
    }
}

/// A host's axes, signs and units.
#[derive(Clone, Debug)]
struct Frame {
    /// The engine's angle and speed per unit of the host's.
    per_angle: f64,
    per_speed: f64,
    /// The engine's angle when the host's is zero.
    angle_at_zero: f64,
    /// The dot products of a joint's force with these give the force on the pin along the engine's y and z.
    axes: [Vector3<f64>; 2],
    /// The direction of each cylinder's pin when the crank angle is zero.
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
