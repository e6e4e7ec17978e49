//! The variables that only a coupled shaft has.

use super::{Slot, Table, Unit};
use crate::simulation::signals::Signal;
use crate::structure::Sensor;

#[rustfmt::skip]
const MOVEMENTS: [(&str, Signal, Unit, &str); 6] = [
    ("nose.twist", Signal::Sensor(Sensor::NoseTwist), Unit::Angle, "Angle by which the pulley is ahead of the flywheel"),
    ("nose.axial", Signal::Sensor(Sensor::NoseAxial), Unit::Gap, "Displacement of the pulley along x, toward the flywheel"),
    ("flywheel.tilt_y", Signal::TiltY, Unit::Angle, "Rotation of the flywheel about y"),
    ("flywheel.tilt_z", Signal::TiltZ, Unit::Angle, "Rotation of the flywheel about z"),
    ("flywheel.tilt", Signal::Tilt, Unit::Angle, "Angle between the flywheel's axis and x"),
    ("thrust_force", Signal::Sensor(Sensor::Thrust), Unit::Force, "Force of the shaft on its thrust bearing, along x"),
];

impl Table {
    pub(super) fn coupled(&mut self) {
        for (name, signal, unit, text) in MOVEMENTS {
            self.add(name, Slot::Output(signal), unit, text);
        }
        for k in 0..self.engine.bearings.len() {
            let name = format!("journal[{}].axial_force", k + 1);
            let text = "Force along the journal, positive in tension";
            self.add(name, Slot::Output(Signal::Sensor(Sensor::AxialForce(k))), Unit::Force, text);
        }
    }
}
