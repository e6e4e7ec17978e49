//! How a multibody solver is set up: the `[host]` table.

use nalgebra::Vector3;
use serde::{Deserialize, Serialize};

use super::fault::Fault;
use crate::choices;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Host {
    /// The engine's x and z in the host's ground frame, of length 1.
    pub spin_axis: [f64; 3],
    pub cylinder_axis: [f64; 3],
    /// −1 if the host's angle falls when the engine runs ahead.
    pub angle_sign: f64,
    /// The host's angle at cylinder 1's firing top dead centre.
    pub tdc_angle: f64,
    pub force_on: ForceOn,
    pub force_unit: HostUnit,
    pub angle_unit: HostUnit,
    pub speed_unit: HostUnit,
}

choices! {
    /// Which of a joint's two bodies its reported force acts on.
    ForceOn { Pin = "pin", Rod = "rod" }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct HostUnit {
    pub name: String,
    /// Its size in SI.
    pub scale: f64,
}

impl Default for Host {
    fn default() -> Self {
        let si = |name: &str| HostUnit { name: name.into(), scale: 1.0 };
        Self {
            spin_axis: [1.0, 0.0, 0.0],
            cylinder_axis: [0.0, 0.0, 1.0],
            angle_sign: 1.0,
            tdc_angle: 0.0,
            force_on: ForceOn::Pin,
            force_unit: si("N"),
            angle_unit: si("rad"),
            speed_unit: si("rad/s"),
        }
    }
}

impl Host {
    /// The engine's y and z in the host's ground frame.
    pub fn cross_axes(&self) -> [Vector3<f64>; 2] {
        let x = Vector3::from(self.spin_axis);
        let y = Vector3::from(self.cylinder_axis).cross(&x).normalize();
        [y, x.cross(&y)]
    }

    pub(super) fn validate(&self) -> Result<(), Fault> {
        let angle = Vector3::from(self.spin_axis).angle(&Vector3::from(self.cylinder_axis)).to_degrees();
        // Axes typed to two decimals are this close to perpendicular.
        if (angle - 90.0).abs() <= 0.5 {
            return Ok(());
        }
        let cause = format!("it is at {angle:.1} deg to host.spin_axis, and must be perpendicular to it");
        Err(Fault::new("host.cylinder_axis", cause)
            .remedy("give both axes; `crankfmu connect` finds them from the solver's results"))
    }
}
