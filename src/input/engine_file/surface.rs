//! The `[surface]` table: its keys, and how they are read.

use super::declaration::{Kind::*, Need::*};
use super::declaration::{SIZE, SIZE_OR_NONE, Table, key, table};
use super::section::Section;
use crate::Choice;
use crate::engine::{Feature, Surface, Treatment};
use crate::error::Result;

#[rustfmt::skip]
pub const SURFACE: Table = table("surface", &[
    key("treatment", Choice(Treatment::NAMES), Required, "Surface treatment. `rolled` takes the fatigue limits tested under `[material]`"),
    key("places", List(&Choice(Feature::NAMES)), Optional("both fillets"), "Treated places"),
    key("depth", SIZE, Optional("needed unless rolled"), "Minimum specified depth of the layer: to 80 % of the surface's hardness, or if nitrided to 50 HV above the core's"),
    key("hardness_hv", Number(300.0, 1300.0), Optional("needed unless rolled"), "Minimum specified Vickers hardness of the surface"),
    key("end_distance", SIZE_OR_NONE, Optional("far away"), "Distance from an induction-hardened layer's end to the fillets that it does not cover"),
    key("depth_max", SIZE, Optional("needed with `end_distance`"), "Maximum specified depth of the layer"),
    key("hole_rounding", SIZE_OR_NONE, Optional("deeper than the layer"), "Depth below the pin's surface at which the rounding of an induction-hardened oil hole's edge ends"),
]);

pub fn read(s: &Section) -> Result<Surface> {
    let treatment = s.choice("treatment", Treatment::ALL)?;
    let places = match s.list("places")? {
        Some(choices) => choices.into_iter().map(|choice| Feature::ALL[choice as usize]).collect(),
        None => {
            s.note("places", "pin_fillet, journal_fillet".into(), true);
            vec![Feature::PinFillet, Feature::JournalFillet]
        }
    };
    let surface = Surface {
        treatment,
        places,
        depth: s.maybe("depth")?,
        hardness_hv: s.maybe("hardness_hv")?,
        end_distance: s.maybe("end_distance")?,
        depth_max: s.maybe("depth_max")?,
        hole_rounding: s.maybe("hole_rounding")?,
    };
    if treatment == Treatment::Rolled && surface.places.contains(&Feature::OilHole) {
        return Err(s.error("places", "an oil hole is not rolled", "name only fillets"));
    }
    if surface.places.is_empty() && treatment != Treatment::Induction {
        return Err(s.error("places", "nothing is treated", "name a place, or remove [surface]"));
    }
    if surface.depth.zip(surface.depth_max).is_some_and(|(least, greatest)| greatest < least) {
        return Err(s.error("depth_max", "this is less than `depth`", "check whether the two are swapped"));
    }
    Ok(surface)
}
