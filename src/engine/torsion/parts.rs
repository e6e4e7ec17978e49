//! The parts of a driveline. Their figures are at the speed of their own stations.

use serde::{Deserialize, Serialize};

use crate::choices;
use crate::engine::Steel;

/// A propeller of fixed pitch, whose torque rises with the square of its speed.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Propeller {
    pub station: usize,
    /// The power at the rated speed.
    pub power: f64,
    /// Archer's a in c = a T/n, with n in rpm.
    pub damping_factor: f64,
    pub blades: usize,
    /// The amplitudes at the blade order and its multiples, as shares of the mean torque.
    pub excitation: Vec<f64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Generator {
    pub station: usize,
    pub pole_pairs: usize,
    /// The limit of the rotor's angular amplitude, as an electrical angle.
    pub swing: Option<f64>,
    /// The continuous and the transient limit of the rotor's vibratory torque.
    pub torques: Option<[f64; 2]>,
}

/// A propulsion shaft, which is the link of its station or a length of that.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct LineShaft {
    pub station: usize,
    pub name: Option<String>,
    pub diameter: f64,
    pub bore: f64,
    pub tensile_strength: f64,
    pub steel: Steel,
    pub feature: ShaftFeature,
    /// The user's c_K, in place of the feature's.
    pub shape_factor: Option<f64>,
}

choices! {
    /// The design features to which IACS UR M68 gives a factor c_K.
    ShaftFeature {
        Flange = "flange", ShrinkFit = "shrink_fit", TaperKeyway = "taper_keyway", Keyway = "keyway",
        RadialHole = "radial_hole", Slot = "slot", Thrust = "thrust", Propeller = "propeller", SternTube = "stern_tube",
    }
}

/// An elastic coupling, with its maker's limits.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Coupling {
    pub station: usize,
    pub nominal_torque: Option<f64>,
    pub vibratory_torque: f64,
    pub max_torque: f64,
    pub heat: Option<f64>,
}

/// A damper, with its maker's limits.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Damper {
    pub station: usize,
    pub heat: f64,
    pub vibratory_torque: Option<f64>,
}

/// A gear mesh, with its maker's limits.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Gear {
    pub station: usize,
    pub vibratory_torque: Option<f64>,
    pub max_torque: Option<f64>,
}
