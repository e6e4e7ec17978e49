//! What qualifies every result of a model, whatever its loads.

use super::Model;
use crate::engine::{Bearing, Pin, RIGID, StructureMethod, wrap};
use crate::fatigue::Assessment;
use crate::stress::{Location, plausibility, throw_warnings};
use crate::verdict::{Doubt, Warning};
use crate::vibration::ModalModel;

impl Model {
    pub fn warnings(&self) -> Vec<Warning> {
        let mut warnings = throw_warnings(&self.factors);
        warnings.extend(plausibility::warnings(&self.engine));
        warnings.extend(Assessment::warnings(&self.engine));
        warnings.extend(self.driveline.warnings(&self.engine));
        warnings.extend(self.modes().into_iter().flat_map(ModalModel::warnings));
        warnings.extend(self.film_warnings());
        warnings.extend(self.structure_warning().filter(|_| self.shaft.has_bearings()));
        warnings.extend(self.unfelt_tail().filter(|_| self.shaft.has_bearings()));
        warnings.extend(
            [self.unseated_holes(), self.split_pins(), self.flat_vee(), self.unused_vibration()].into_iter().flatten(),
        );
        if self.engine.shrink_fit.is_some() {
            warnings.push(Warning::note(
                "M53's journal fillet formulas do not apply to a semi-built shaft: judge its journals by the shrink fit",
            ));
        }
        warnings
    }

    fn split_pins(&self) -> Option<Warning> {
        let split = || (1..).zip(&self.layout.pins).filter(|(_, pin)| pin.is_split());
        let [front, rear] = split().next()?.1.angles();
        let throws: Vec<_> = split().map(|(number, _): (u32, _)| number.to_string()).collect();
        let text = format!(
            "the pin of throw {} is split, by {:.1} deg: no method here covers the step between its two parts, and the \
             fillets' factors are those of a plain pin",
            throws.join(", "),
            wrap(rear - front).abs().to_degrees()
        );
        Some(Warning::doubt(
            Doubt::NotAssessed,
            text,
            "assess the step by finite elements or by test, from the section loads",
        ))
    }

    /// A boxer is easily described as a vee of 180°, which has half as many throws.
    fn flat_vee(&self) -> Option<Warning> {
        let drive = &self.engine.drive;
        let are_opposed = |pin: &Pin| match pin.rods[..] {
            [one, other] => {
                wrap(drive.cylinders[one.cylinder].axis - drive.cylinders[other.cylinder].axis).abs()
                    > 179_f64.to_radians()
            }
            _ => false,
        };
        let text = "opposite cylinders share a pin here, as in a flat vee, but in a boxer each has a throw of its own";
        let remedy = "describe a boxer by engine.cylinders, with a `throw`, an `axis` and a `firing_angle` for each";
        let warning = Warning::doubt(Doubt::ImplausibleInput, text, remedy);
        // Whoever has placed both rods on the pin knows that they share it.
        let warning = if drive.rods_are_placed { Warning::note(warning.to_string()) } else { warning };
        self.layout.pins.iter().any(are_opposed).then_some(warning)
    }

    fn unseated_holes(&self) -> Option<Warning> {
        let is_unseated =
            |at: &Location| at.seat.is_none() && at.site.rod(&self.layout).is_some_and(|rod| rod.position != 0.0);
        let text =
            "section loads are given at each pin's centre, but its oil holes lie under the rods, where it bends more";
        let warning = Warning::doubt(Doubt::NotAssessed, text, "check the holes with --inputs forces as well");
        self.locations.iter().any(is_unseated).then(|| warning.at_most(1.5))
    }

    fn unused_vibration(&self) -> Option<Warning> {
        let remedy = "set method.vibration = \"coupled\", or to another method to say that this is meant";
        (self.engine.modal.is_some() && self.engine.vibration.is_none())
            .then(|| Warning::doubt(Doubt::UnusedInput, "[vibration] is not used", remedy))
    }

    fn unfelt_tail(&self) -> Option<Warning> {
        let engine = &self.engine;
        let outboard = engine.outboard.filter(|_| engine.ends_on_a_bearing())?;
        let is_loaded = outboard.rotor_mass > 0.0 || engine.rear_load.is_some() || engine.flywheel.is_some();
        let text = "with structure = \"single_throw\", what lies between the last main bearing and the outboard one does \
                    not bend the last throw";
        (is_loaded && engine.method.structure == StructureMethod::SingleThrow)
            .then(|| Warning::doubt(Doubt::UnusedInput, text, "choose \"continuous_beam\""))
    }

    fn structure_warning(&self) -> Option<Warning> {
        let bearings: Vec<Bearing> = self.engine.supports().copied().filter(Bearing::is_present).collect();
        let is_displaced = |b: &Bearing| b.offset_y != 0.0 || b.offset_z != 0.0 || b.rotational_stiffness > 0.0;
        match self.engine.method.structure {
            StructureMethod::SingleThrow => bearings.iter().any(is_displaced).then(|| {
                Warning::doubt(
                    Doubt::UnusedInput,
                    "bearing offsets and rotational stiffness have no effect with structure = \"single_throw\"",
                    "choose \"continuous_beam\", or remove them",
                )
            }),
            // Two bearings share the load by statics alone.
            _ if bearings.len() <= 2 => None,
            _ if bearings.iter().all(|bearing| bearing.stiffness >= RIGID) => Some(
                Warning::doubt(
                    Doubt::MissingInput,
                    "the bearings are rigid, which flatters the shaft: on real ones its utilisation can be up to \
                     twice as high",
                    "give bearings.stiffness, or set structure = \"single_throw\" as the rule check does",
                )
                .at_most(2.0),
            ),
            StructureMethod::FiniteElement if !self.has_films() => Some(
                Warning::doubt(
                    Doubt::OutsideRange,
                    "without clearance in the bearings, neighbouring throws relieve each other too much: so \
                     modelled, one measured engine came out 11 to 22 % low",
                    "give the bearings' width and clearance, and [oil]",
                )
                .at_most(1.0 / 0.78),
            ),
            StructureMethod::FiniteElement | StructureMethod::ContinuousBeam => None,
        }
    }
}
