//! From each table of the file to its part of the engine.

use std::f64::consts::PI;

use super::section::Section;
use super::vibration::add_counterweights;
use crate::Choice;
use crate::engine::*;
use crate::error::Result;
use crate::input::units::Dimension;

pub fn throw(s: &Section, crank_radius: f64, density: f64) -> Result<Throw> {
    let (pin_diameter, pin_bore, pin_length) = (s.value("pin_diameter")?, s.value("pin_bore")?, s.value("pin_length")?);
    let (pin_fillet_radius, journal_fillet_radius) = (s.value("pin_fillet_radius")?, s.value("journal_fillet_radius")?);
    let pin_mass = density * PI / 4.0 * (pin_diameter.powi(2) - pin_bore.powi(2)) * pin_length;
    let overhang = (pin_diameter / 7.0).max(1.5 * pin_fillet_radius.max(journal_fillet_radius));
    let mut own_factors = [None; 7];
    for (own, name) in own_factors.iter_mut().zip(Factor::NAMES) {
        *own = s.maybe(name)?;
    }
    let mut throw = Throw {
        pin_diameter,
        pin_bore,
        pin_length,
        pin_fillet_radius,
        pin_fillet_recess: s.value("pin_fillet_recess")?,
        pin_mass: s.value_or("pin_mass", Dimension::Mass, pin_mass)?,
        journal_diameter: s.value("journal_diameter")?,
        journal_bore: s.value("journal_bore")?,
        journal_fillet_radius,
        journal_fillet_recess: s.value("journal_fillet_recess")?,
        web_thickness: s.value("web_thickness")?,
        web_width: s.value("web_width")?,
        web_overhang: s.value_or("web_overhang", Dimension::Length, overhang)?,
        web_corner_radius: s.value("web_corner_radius")?,
        front_span: s.value("front_span")?,
        rear_span: s.value("rear_span")?,
        front_web_unbalance: s.value_or("front_web_unbalance", Dimension::Unbalance, 0.0)?,
        rear_web_unbalance: s.value_or("rear_web_unbalance", Dimension::Unbalance, 0.0)?,
        counterweights: [None; 2],
        oil_hole: oil_hole(s)?,
        own_factors,
        solid: None,
        condensed: None,
    };
    add_counterweights(s, &mut throw, crank_radius, density).map(|()| throw)
}

fn oil_hole(s: &Section) -> Result<Option<OilHole>> {
    let Some(diameter) = s.maybe("oil_hole_diameter")? else {
        let details = ["oil_hole_angle", "oil_hole_shape", "oil_hole_length", "oil_hole_corner_radius"];
        return if details.iter().any(|key| s.has(key)) { Err(s.missing("oil_hole_diameter")) } else { Ok(None) };
    };
    if diameter == 0.0 {
        return Ok(None);
    }
    let shape = s.choice("oil_hole_shape", HoleShape::ALL)?;
    if let Some(key) =
        ["oil_hole_length", "oil_hole_corner_radius"].iter().find(|key| s.has(key) && !s.has("oil_hole_shape"))
    {
        return Err(s.error(key, "a round hole has no use for this", "give `oil_hole_shape`, or remove it"));
    }
    Ok(Some(OilHole {
        shape,
        diameter,
        length: if shape == HoleShape::Round { diameter } else { s.value("oil_hole_length")? },
        corner_radius: if shape == HoleShape::Rectangle { s.value("oil_hole_corner_radius")? } else { 0.0 },
        angle: s.value("oil_hole_angle")?,
    }))
}

pub fn method(s: &Section, vibration: Vibration) -> Result<Method> {
    let mut structure = s.choice("structure", StructureMethod::ALL)?;
    if vibration == Vibration::Coupled && !s.has("structure") {
        structure = StructureMethod::FiniteElement;
        s.amend("structure", structure.name().into());
    }
    Ok(Method {
        structure,
        concentration: s.choice("concentration", Concentration::ALL)?,
        hole: s.choice("hole", HoleMethod::ALL)?,
        strength: s.choice("strength", StrengthMethod::ALL)?,
        criterion: s.choice("criterion", Criterion::ALL)?,
        mean_stress: s.choice("mean_stress", MeanStress::ALL)?,
    })
}

pub fn shrink_fit(s: &Section) -> Result<ShrinkFit> {
    Ok(ShrinkFit {
        diameter: s.value("diameter")?,
        length: s.value("length")?,
        web_outer_diameter: s.value("web_outer_diameter")?,
        oversize: s.value("oversize")?,
        journal_yield_strength: s.value("journal_yield_strength")?,
        web_yield_strength: s.value("web_yield_strength")?,
        friction: s.value("friction")?,
        slip_safety: s.value("slip_safety")?,
        max_torque: s.maybe("max_torque")?,
    })
}

pub fn studs(s: &Section) -> Result<Studs> {
    Ok(Studs {
        count: s.value("count")? as usize,
        diameter: s.value("diameter")?,
        preload_stress: s.value("preload_stress")?,
        load_factor: s.value("load_factor")?,
        tensile_strength: s.value("tensile_strength")?,
        fatigue_limit: s.value("fatigue_limit")?,
        cap: s.choice("cap", Cap::ALL)?,
    })
}
