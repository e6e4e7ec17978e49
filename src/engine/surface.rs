//! The treatment of fillets and oil holes: the `[surface]` table.

use serde::{Deserialize, Serialize};

use super::{Engine, Fault, Place};
use crate::Choice;
use crate::choices;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Surface {
    pub treatment: Treatment,
    pub places: Vec<Feature>,
    /// The minimum specified depth.
    pub depth: Option<f64>,
    pub hardness_hv: Option<f64>,
    /// The distance from the end of an induction-hardened layer to the fillets that it does not cover.
    pub end_distance: Option<f64>,
    /// The maximum specified depth.
    pub depth_max: Option<f64>,
    /// How far below the pin's surface the rounding of the oil hole's edge ends.
    pub hole_rounding: Option<f64>,
}

choices! {
    Treatment { Induction = "induction", Nitrided = "nitrided", Rolled = "rolled" }
}

choices! {
    /// A kind of place, whichever side of the throw it is on.
    Feature { PinFillet = "pin_fillet", JournalFillet = "journal_fillet", OilHole = "oil_hole" }
}

impl Engine {
    pub fn is_rolled(&self) -> bool {
        self.surface.as_ref().is_some_and(|surface| surface.treatment == Treatment::Rolled)
    }
}

impl Surface {
    pub fn covers(&self, place: Place) -> bool {
        self.places.iter().any(|feature| feature.name() == place.kind())
    }

    pub fn covers_both_fillets(&self) -> bool {
        self.places.contains(&Feature::PinFillet) && self.places.contains(&Feature::JournalFillet)
    }

    /// Names what must be checked too, although no formula gives its stress.
    #[cfg(feature = "cli")]
    pub fn left_out(&self) -> Option<&'static str> {
        let hardens_a_fillet = self.places.iter().any(|&feature| feature != Feature::OilHole);
        (self.treatment == Treatment::Induction && hardens_a_fillet).then_some("the hard layer's end on the webs")
    }

    /// Returns a value that this treatment needs, or fails.
    pub fn need(&self, value: Option<f64>, key: &str) -> Result<f64, Fault> {
        let user = || format!("treatment = \"{}\"", self.treatment.name());
        value.ok_or_else(|| Fault::missing(&format!("surface.{key}"), &user()))
    }
}
