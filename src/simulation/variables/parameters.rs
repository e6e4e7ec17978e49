//! The variables that a host may set before the run.

use super::{Slot, Table, Unit};
use crate::engine::{Bearing, StrengthMethod};
use crate::simulation::parameter::Parameter;

impl Table {
    pub(super) fn parameters(&mut self, with_bearings: bool) {
        let throws = self.engine.throws.len();
        let strength = self.engine.method.strength;
        let present: Vec<bool> = self.engine.supports().map(Bearing::is_present).collect();
        let mut add = |name: String, parameter, unit, text| _ = self.add(name, Slot::Parameter(parameter), unit, text);
        let text = "Tensile strength of the steel";
        add("material.tensile_strength".into(), Parameter::TensileStrength, Unit::Stress, text);
        if !matches!(strength, StrengthMethod::M53 | StrengthMethod::Tested) {
            let text = "Square root of the largest inclusion's area";
            add("material.inclusion_size".into(), Parameter::InclusionSize, Unit::Length, text);
        }
        for i in 0..throws {
            let mut add =
                |name, parameter, text| add(format!("throw[{}].{name}", i + 1), parameter, Unit::Length, text);
            add("pin_fillet_radius", Parameter::PinFilletRadius(i), "Radius of the pin's fillets");
            add("journal_fillet_radius", Parameter::JournalFilletRadius(i), "Radius of the journals' fillets");
            let text = "Thickness of the webs; spans and masses stay as they are";
            add("web_thickness", Parameter::WebThickness(i), text);
            add("web_width", Parameter::WebWidth(i), "Width of the webs; masses stay as they are");
        }
        for k in (0..present.len()).filter(|&k| with_bearings && present[k]) {
            let mut add =
                |name, parameter, unit, text| add(format!("bearing[{}].{name}", k + 1), parameter, unit, text);
            add("stiffness", Parameter::Stiffness(k), Unit::Stiffness, "Radial stiffness; 1e20 or more is rigid");
            add("offset_y", Parameter::OffsetY(k), Unit::Length, "Displacement of the bearing along y");
            add("offset_z", Parameter::OffsetZ(k), Unit::Length, "Displacement of the bearing along z, upward");
        }
    }
}
