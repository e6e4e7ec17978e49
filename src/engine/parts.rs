//! The parts around the throws: bearings, studs, discs and loads on the ends, and shrink fits.

use serde::{Deserialize, Serialize};

use crate::choices;

/// A bearing stiffness from this value up means "rigid". An FMU parameter cannot be infinite.
pub const RIGID: f64 = 1e20;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Bearing {
    pub stiffness: f64,
    pub rotational_stiffness: f64,
    pub offset_y: f64,
    pub offset_z: f64,
}

impl Bearing {
    /// The value for a journal without a bearing.
    #[cfg(feature = "cli")]
    pub const NONE: Self = Self { stiffness: 0.0, rotational_stiffness: 0.0, offset_y: 0.0, offset_z: 0.0 };

    pub fn is_present(&self) -> bool {
        self.stiffness > 0.0
    }

    /// Returns 0 for a journal without a bearing too: the structure holds it at first, and then releases it.
    pub fn compliance(&self) -> f64 {
        if self.stiffness >= RIGID || !self.is_present() { 0.0 } else { 1.0 / self.stiffness }
    }
}

/// A pulley or a flywheel: a rigid body on a stub of the end journal's section.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Disc {
    pub mass: f64,
    /// The distance from the end journal's centre outward, to the centre of gravity.
    pub overhang: f64,
    /// The moment of inertia about the shaft's axis.
    pub inertia: Option<f64>,
    /// The moment of inertia about a diameter through the centre of gravity.
    pub tilt_inertia: f64,
}

/// A bearing behind the flywheel, on a plain shaft that may carry a rotor.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Outboard {
    pub bearing: Bearing,
    /// The distance from the last journal's centre. The rotor's position is measured from there too.
    pub distance: f64,
    pub shaft_diameter: f64,
    pub rotor_mass: f64,
    pub rotor_position: f64,
}

/// A steady force across one end of the shaft, such as a belt's or a gear's.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct SideLoad {
    pub force: f64,
    /// The angle from +z, about +x.
    pub direction: f64,
    /// The distance from the end journal's centre, outward.
    pub overhang: f64,
}

/// The seat of a journal in the web of a semi-built shaft.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct ShrinkFit {
    pub diameter: f64,
    pub length: f64,
    pub web_outer_diameter: f64,
    pub oversize: f64,
    pub journal_yield_strength: f64,
    pub web_yield_strength: f64,
    pub friction: f64,
    pub slip_safety: f64,
    pub max_torque: Option<f64>,
}

/// The studs of each main bearing's cap.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Studs {
    pub count: usize,
    pub diameter: f64,
    pub preload_stress: f64,
    /// The share of the cap's load that reaches the studs.
    pub load_factor: f64,
    pub tensile_strength: f64,
    pub fatigue_limit: f64,
    pub cap: Cap,
}

choices! {
    /// Which side of the shaft the bearing cap is on.
    Cap { Above = "above", Below = "below" }
}
