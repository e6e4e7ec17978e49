//! The kinds of FMU, by what the host supplies.

use serde::{Deserialize, Serialize};

use crate::choices;
#[cfg(feature = "cli")]
use crate::{
    Choice,
    engine::{Engine, Fault, Vibration},
    warning::{self, Warning},
};

choices! {
    /// What the host supplies to a stress FMU at each step.
    #[non_exhaustive]
    Inputs {
        /// Crank angle, speed, and each rod's force on its pin.
        Forces = "forces",
        /// Crank angle, speed, and each cylinder's pressure.
        Pressure = "pressure",
        /// The speed alone: the FMU turns the shaft and plays the engine file's pressure.
        Speed = "speed",
        /// Crank angle, journal torques, and the section loads of a flexible shaft.
        Sections = "sections",
        /// Crank angle, speed, and each big end's force in the host's own frame, signs and units.
        Joints = "joints",
    }
}

impl Inputs {
    /// Whether the rods' forces come from the host.
    pub(crate) fn gives_forces(self) -> bool {
        matches!(self, Self::Forces | Self::Joints)
    }
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Interface {
    pub inputs: Inputs,
    pub torque_input: bool,
}

impl Interface {
    /// Returns the interface that takes the same loads in the engine's frame.
    pub fn resolved(self) -> Self {
        Self { inputs: if self.inputs == Inputs::Joints { Inputs::Forces } else { self.inputs }, ..self }
    }

    pub fn new(inputs: Inputs, torque_input: bool) -> Self {
        Self { inputs, torque_input: torque_input || inputs == Inputs::Sections }
    }
}

#[cfg(feature = "cli")]
impl Interface {
    /// The interface that the companion FMU connects to, name to name.
    pub const FOR_COMPANION: Self = Self { inputs: Inputs::Pressure, torque_input: true };

    /// Returns a note if the engine file describes a host, and these inputs ignore that.
    pub fn unused_host(self, engine: &Engine) -> Option<Warning> {
        (engine.host.is_some() && self.inputs != Inputs::Joints)
            .then(|| warning::files::host_table_unused(self.inputs.name()))
    }

    /// Fails if the user asks for a vibration that given torques would override.
    pub fn check(self, engine: &Engine) -> Result<Self, Fault> {
        if self.torque_input && engine.vibration != Vibration::None && !engine.omitted.vibration {
            return Err(Fault::new(
                "method.vibration",
                "the journals' torques are inputs here, so the FMU cannot find them itself",
            )
            .remedy("remove this key, or choose inputs without torques"));
        }
        Ok(self)
    }
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Stress(Interface),
    Torsion,
}
