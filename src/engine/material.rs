//! The shaft's steel.

use serde::{Deserialize, Serialize};

use crate::choices;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Material {
    pub tensile_strength: f64,
    pub forging: Forging,
    pub youngs_modulus: f64,
    pub density: f64,
    pub sn_slope: f64,
    pub sn_knee: f64,
    pub steel: Option<Steel>,
    /// √area of the largest inclusion.
    pub inclusion_size: Option<f64>,
    pub hardness_hv: Option<f64>,
    pub k_factor_limit: Option<f64>,
    pub bending_fatigue_limit: Option<f64>,
    pub torsion_fatigue_limit: Option<f64>,
}

impl Material {
    pub fn shear_modulus(&self) -> f64 {
        self.youngs_modulus / (2.0 * (1.0 + super::POISSON))
    }
}

choices! {
    /// How the shaft was made, which sets M53's factor K.
    Forging { ContinuousGrainFlow = "continuous_grain_flow", FreeForm = "free_form", CastRolled = "cast_rolled" }
}

choices! {
    /// The two families of steel that ClassNK (2016) tested.
    Steel { Carbon = "carbon", LowAlloy = "low_alloy" }
}
