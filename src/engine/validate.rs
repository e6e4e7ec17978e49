//! The validation of an engine: the rules that relate one value to another.
//!
//! Each key's own range is checked where it is read. These rules run again inside the FMU,
//! whose parameters can change the geometry.

use super::fault::{Fault, mm};
use super::{Engine, HoleShape, StructureMethod, Throw};

pub const MAX_THROWS: usize = 32;

/// Fails unless `value` is less than `limit`, both lengths.
fn below(key: &str, value: f64, limit: f64, what: &str) -> Result<(), Fault> {
    if value < limit {
        return Ok(());
    }
    Err(Fault::new(key, format!("{} is not less than {what}, {}", mm(value), mm(limit)))
        .remedy("correct one of these lengths or its unit"))
}

/// Fails unless `value` is at least `limit`, both lengths.
fn at_least(key: &str, value: f64, limit: f64, what: &str) -> Result<(), Fault> {
    if value >= limit * (1.0 - 1e-9) {
        return Ok(());
    }
    Err(Fault::new(key, format!("{} is less than {what}, {}", mm(value), mm(limit)))
        .remedy("correct one of these lengths or its unit"))
}

impl Engine {
    pub fn validate(&self) -> Result<(), Fault> {
        self.validate_counts()?;
        self.validate_rod_length()?;
        self.validate_supports()?;
        for (index, throw) in self.throws.iter().enumerate() {
            self.validate_throw(throw).map_err(|fault| fault.after(&format!("at throw {},", index + 1)).at(index))?;
        }
        self.validate_pins()?;
        self.validate_films()?;
        if let Some(fit) = &self.shrink_fit {
            below("shrink_fit.diameter", fit.diameter, fit.web_outer_diameter, "web_outer_diameter")?;
            for throw in &self.throws {
                below("throws.journal_bore", throw.journal_bore, fit.diameter, "the shrink fit's diameter")?;
            }
        }
        self.host.iter().try_for_each(|host| host.validate())?;
        self.validate_vibration()?;
        self.torsion.iter().try_for_each(|torsion| torsion.validate(self.throws.len()))
    }

    fn validate_counts(&self) -> Result<(), Fault> {
        let cylinders = self.drive.cylinders.len();
        let throws = self.drive.throws();
        if !(1..=MAX_THROWS).contains(&throws) || self.throws.len() != throws || self.bearings.len() != throws + 1 {
            return Err(Fault::new("engine.firing_angles", format!("the engine has {throws} throws"))
                .remedy(format!("describe 1 to {MAX_THROWS} throws, and one bearing more")));
        }
        if let Some(idle) = (0..throws).find(|&throw| self.drive.cylinders_of(throw).next().is_none()) {
            return Err(Fault::new("engine.cylinders", format!("no cylinder acts on throw {}", idle + 1))
                .remedy("number the throws from 1 at the front, without gaps"));
        }
        match self.operation.misfiring_cylinder {
            Some(cylinder) if cylinder >= cylinders => {
                Err(Fault::new("operation.misfiring_cylinder", format!("there is no cylinder {}", cylinder + 1))
                    .remedy(format!("choose one from 1 to {cylinders}")))
            }
            _ => Ok(()),
        }
    }

    fn validate_rod_length(&self) -> Result<(), Fault> {
        let offset = self.drive.cylinders.iter().map(|cylinder| cylinder.offset.abs()).fold(0.0, f64::max);
        let what =
            if offset > 0.0 { "1.1 times the crank radius and the offset" } else { "1.1 times the crank radius" };
        at_least("engine.rod_length", self.drive.rod_length, 1.1 * (self.drive.crank_radius() + offset), what)
    }

    fn validate_supports(&self) -> Result<(), Fault> {
        match self.supports().filter(|bearing| bearing.is_present()).count() {
            count @ ..2 => Err(Fault::new("bearings.stiffness", format!("the shaft has only {count} bearing(s)"))
                .remedy("give at least two of them a stiffness, or \"rigid\"")),
            _ => Ok(()),
        }
    }

    fn validate_pins(&self) -> Result<(), Fault> {
        for (index, (pin, throw)) in self.layout().pins.iter().zip(&self.throws).enumerate() {
            if pin.is_symmetric() {
                below("engine.rod_spacing", pin.rod_spacing(), throw.pin_length, "pin_length")?;
            }
            for rod in &pin.rods {
                below("engine.cylinders", rod.position.abs(), throw.pin_length / 2.0, "half the pin's length")
                    .map_err(|fault| fault.after("a position of").at(rod.cylinder))?;
            }
            let mut parts = pin.rods.chunk_by(|a, b| a.angle == b.angle);
            if let Some(third) = parts.nth(2) {
                let cause =
                    format!("throw {}'s firing angles would need a pin that is split more than once", index + 1);
                let remedy = "on one pin, each cylinder's firing_angle less its axis is the same, or 360 deg from it";
                return Err(Fault::new("engine.cylinders", cause).remedy(remedy).at(third[0].cylinder));
            }
            let is_mirrored = self.method.structure == StructureMethod::FiniteElement && self.cad.is_none();
            if is_mirrored && (pin.is_split() || !pin.is_symmetric()) {
                let cause = format!(
                    "finite elements assume that throw {} is symmetric about its pin's centre, but the pin is split or its rods lie unevenly",
                    index + 1
                );
                return Err(Fault::new("method.structure", cause)
                    .remedy("give the shaft's CAD file, or choose \"continuous_beam\" and no coupled vibration"));
            }
        }
        Ok(())
    }

    fn validate_throw(&self, t: &Throw) -> Result<(), Fault> {
        let to_outer_face = t.pin_length / 2.0 + t.web_thickness;
        below("throws.pin_bore", t.pin_bore, t.pin_diameter, "pin_diameter")?;
        below("throws.journal_bore", t.journal_bore, t.journal_diameter, "journal_diameter")?;
        at_least("throws.front_span", t.front_span, to_outer_face, "half the pin's length plus the web's thickness")?;
        at_least("throws.rear_span", t.rear_span, to_outer_face, "half the pin's length plus the web's thickness")?;
        at_least("throws.web_width", t.web_width, t.pin_diameter, "pin_diameter")?;
        let pin_room = t.pin_length / 2.0 + t.pin_fillet_recess;
        below("throws.pin_fillet_radius", t.pin_fillet_radius, pin_room, "half the pin's length")?;
        let journal_radius = t.journal_diameter / 2.0;
        below("throws.journal_fillet_radius", t.journal_fillet_radius, journal_radius, "the journal's radius")?;
        let web_left = t.web_thickness - t.journal_fillet_recess;
        below(
            "throws.pin_fillet_recess",
            t.pin_fillet_recess,
            web_left,
            "what the journal's recess leaves of the web",
        )?;
        below("throws.web_corner_radius", t.web_corner_radius, t.web_width / 2.0, "half the web's width")?;
        let Some(hole) = &t.oil_hole else { return Ok(()) };
        below("throws.oil_hole_diameter", hole.diameter, t.pin_diameter / 2.0, "the pin's radius")?;
        below("throws.oil_hole_length", hole.length, t.pin_length, "pin_length")?;
        if hole.shape == HoleShape::Rectangle {
            let half = hole.diameter.min(hole.length) / 2.0 * (1.0 + 1e-9);
            below("throws.oil_hole_corner_radius", hole.corner_radius, half, "half the hole's shorter side")?;
        }
        Ok(())
    }
}
