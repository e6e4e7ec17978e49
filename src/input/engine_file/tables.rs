//! The tables of the throws, methods, studs and shrink fit: their keys, and how they are read.

use std::f64::consts::PI;

use super::declaration::{
    BODY_INERTIA,
    Kind::{self, *},
    LIMIT, MASS,
    Need::{self, *},
    SIZE, SIZE_OR_NONE, STRENGTH, TURN, Table, key, table,
};
use super::lubrication::BearingMethod;
use super::section::Section;
use super::vibration::add_counterweights;
use crate::Choice;
use crate::engine::*;
use crate::error::Result;
use crate::input::units::Dimension::{self, *};

const FACTOR: Kind = Number(0.1, 50.0);
const UNBALANCE: Kind = Quantity(Unbalance, -1e6, 1e6);
const FROM_UNBALANCE: Need = Optional("what a given unbalance implies");
const BY_METHOD: Need = Optional("by `method.concentration`");

#[rustfmt::skip]
pub const THROWS: Table = Table { one_each: true, ..table("throws", &[
    key("pin_diameter", SIZE, Required, "Diameter of the pin, D"),
    key("pin_length", SIZE, Required, "Length of the pin, from web face to web face"),
    key("pin_fillet_radius", SIZE, Required, "Radius of the pin's fillets, R_H"),
    key("journal_diameter", SIZE, Required, "Diameter of the journals, D_G"),
    key("journal_fillet_radius", SIZE, Required, "Radius of the journals' fillets, R_G"),
    key("web_thickness", SIZE, Required, "Thickness of the webs along the shaft, W"),
    key("web_width", SIZE, Required, "Width of the webs across the crank plane, B"),
    key("front_span", SIZE, Required, "Distance from the front bearing's centre to the pin's centre"),
    key("rear_span", SIZE, Required, "Distance from the pin's centre to the rear bearing's centre"),
    key("pin_bore", SIZE_OR_NONE, Default("0 mm"), "Diameter of the bore through the pin"),
    key("journal_bore", SIZE_OR_NONE, Default("0 mm"), "Diameter of the bore through the journals"),
    key("pin_fillet_recess", SIZE_OR_NONE, Default("0 mm"), "Depth of the pin fillet's recess in the web, T_H"),
    key("journal_fillet_recess", SIZE_OR_NONE, Default("0 mm"), "Depth of the journal fillet's recess in the web, T_G"),
    key("pin_mass", MASS, Optional("from its shape"), "Mass at the pin's centre"),
    key("front_web_unbalance", UNBALANCE, Optional("what a counterweight's mass gives, else 0 and no counterweight"), "Mass × radius of web and counterweight, positive toward the pin. Any value, even 0, implies a counterweight for coupled vibration"),
    key("rear_web_unbalance", UNBALANCE, Optional("what a counterweight's mass gives, else 0 and no counterweight"), "Mass × radius of web and counterweight, positive toward the pin. Any value, even 0, implies a counterweight for coupled vibration"),
    key("front_counterweight_mass", MASS, FROM_UNBALANCE, "Mass of the front counterweight, without the web's block in the finite-element model"),
    key("rear_counterweight_mass", MASS, FROM_UNBALANCE, "Mass of the rear counterweight. A mass sets its web's unbalance, unless that is given"),
    key("counterweight_radius", SIZE, Optional("needed with a mass; else the crank radius, with a warning"), "Radius of a counterweight's centre of gravity"),
    key("front_counterweight_inertia", BODY_INERTIA, Optional("mass × radius²"), "Moment of inertia of the counterweight about the shaft's axis"),
    key("rear_counterweight_inertia", BODY_INERTIA, Optional("mass × radius²"), "Moment of inertia of the counterweight about the shaft's axis"),
    key("oil_hole_diameter", SIZE_OR_NONE, Optional("no hole"), "Size of the oil hole around the pin; 0 for none"),
    key("oil_hole_angle", TURN, Optional("needed with a hole"), "Angle ψ of the oil hole: 0 on the leading side, 90° facing the axis"),
    key("oil_hole_shape", Choice(HoleShape::NAMES), Default("round"), "Shape of the oil hole. Shapes other than round use Ōno's factor"),
    key("oil_hole_length", SIZE, Optional("needed unless round"), "Size of the oil hole along the pin"),
    key("oil_hole_corner_radius", SIZE, Optional("needed for a rectangle"), "Radius of the oil hole's corners"),
    key("web_overhang", SIZE, Optional("D/7, or 1.5 fillet radii if more"), "Distance that the web reaches beyond pin and journal, for finite elements"),
    key("web_corner_radius", SIZE_OR_NONE, Default("0 mm"), "Corner radius of the web's rectangular outline, for finite elements"),
    key("alpha_B", FACTOR, BY_METHOD, "Your own factor: pin fillet, bending"),
    key("alpha_T", FACTOR, BY_METHOD, "Your own factor: pin fillet, torsion"),
    key("beta_B", FACTOR, BY_METHOD, "Your own factor: journal fillet, bending"),
    key("beta_Q", FACTOR, BY_METHOD, "Your own factor: journal fillet, radial force"),
    key("beta_T", FACTOR, BY_METHOD, "Your own factor: journal fillet, torsion"),
    key("gamma_B", FACTOR, BY_METHOD, "Your own factor: oil hole, bending"),
    key("gamma_T", FACTOR, BY_METHOD, "Your own factor: oil hole, torsion"),
]) };

#[rustfmt::skip]
pub const METHOD: Table = table("method", &[
    key("structure", Choice(StructureMethod::NAMES), Default("continuous_beam"), "Structural model of the shaft; `finite_element` with coupled vibration or a CAD file"),
    key("bearings", Choice(BearingMethod::NAMES), Optional("`oil_film` with `[oil]`, else `spring`"), "Bearing model: plain springs, or oil films with clearance"),
    key("concentration", Choice(Concentration::NAMES), Default("m53"), "Source of the stress concentration factors; `finite_element` with a CAD file"),
    key("hole", Choice(HoleMethod::NAMES), Default("m53"), "Formula for the bending factor of a round oil hole"),
    key("strength", Choice(StrengthMethod::NAMES), Default("m53"), "Source of the fatigue limits"),
    key("criterion", Choice(Criterion::NAMES), Default("m53"), "Criterion that combines bending and torsion"),
    key("mean_stress", Choice(MeanStress::NAMES), Default("goodman"), "Mean stress correction. The criterion `m53` has none"),
    key("vibration", Choice(Vibration::NAMES), Optional("`torsional` with `[torsion]`, unless the torques are inputs"), "Vibration model of the stress FMU's shaft"),
]);

#[rustfmt::skip]
pub const STUDS: Table = table("studs", &[
    key("count", Whole(1.0, 64.0), Required, "Number of studs on each main bearing's cap"),
    key("diameter", SIZE, Required, "The stud's least diameter"),
    key("preload_stress", Quantity(Stress, 0.0, 5e9), Required, "Stress in the stud from tightening"),
    key("load_factor", Number(0.01, 1.0), Required, "The share of the cap's load that reaches the studs"),
    key("tensile_strength", STRENGTH, Required, "Tensile strength of the stud"),
    key("fatigue_limit", LIMIT, Required, "Fatigue limit of the threaded, preloaded stud, as an amplitude"),
    key("cap", Choice(Cap::NAMES), Default("above"), "Side of the shaft that the cap is on"),
]);

#[rustfmt::skip]
pub const SHRINK_FIT: Table = table("shrink_fit", &[
    key("diameter", SIZE, Required, "Diameter of the shrink fit, D_S; this table marks the shaft as semi-built"),
    key("length", SIZE, Required, "Length of the shrink fit, L_S"),
    key("web_outer_diameter", SIZE, Required, "Outer diameter of the web, D_A, or twice the least distance from the journal's axis to the web's outline"),
    key("oversize", Quantity(Length, 1e-6, 0.1), Required, "Diametral oversize, Z"),
    key("journal_yield_strength", STRENGTH, Required, "Yield strength of the journal, σ_SP"),
    key("web_yield_strength", STRENGTH, Required, "Yield strength of the web, σ_SW"),
    key("friction", Number(0.01, 0.2), Default("0.2"), "Coefficient of friction, μ; M53 allows up to 0.2"),
    key("slip_safety", Number(2.0, 20.0), Default("2"), "Safety factor against slipping, S_R; M53 asks for at least 2"),
    key("max_torque", Quantity(Torque, 0.0, 1e10), Optional("the largest calculated"), "Largest torque, M_max"),
]);

pub fn throw(s: &Section, crank_radius: f64, density: f64) -> Result<Throw> {
    let pin_diameter = s.value("pin_diameter")?;
    let pin_bore = s.value("pin_bore")?;
    let pin_length = s.value("pin_length")?;
    let pin_fillet_radius = s.value("pin_fillet_radius")?;
    let journal_fillet_radius = s.value("journal_fillet_radius")?;
    let pin_mass = density * PI / 4.0 * (pin_diameter.powi(2) - pin_bore.powi(2)) * pin_length;
    let overhang = (pin_diameter / 7.0).max(1.5 * pin_fillet_radius.max(journal_fillet_radius));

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
        own_factors: own_factors(s)?,
        solid: None,
        condensed: None,
        measured: None,
    };
    add_counterweights(s, &mut throw, crank_radius, density).map(|()| throw)
}

pub fn own_factors(s: &Section) -> Result<[Option<f64>; 7]> {
    let mut factors = [None; 7];
    for (own, name) in factors.iter_mut().zip(Factor::NAMES) {
        *own = s.maybe(name)?;
    }
    Ok(factors)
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
    let sizes = ["oil_hole_length", "oil_hole_corner_radius"];
    if let Some(key) = sizes.iter().find(|key| s.has(key) && !s.has("oil_hole_shape")) {
        return Err(s.error(key, "this key does not apply to a round hole", "give `oil_hole_shape`, or remove it"));
    }
    Ok(Some(OilHole {
        shape,
        diameter,
        length: if shape == HoleShape::Round { diameter } else { s.value("oil_hole_length")? },
        corner_radius: if shape == HoleShape::Rectangle { s.value("oil_hole_corner_radius")? } else { 0.0 },
        angle: s.value("oil_hole_angle")?,
    }))
}

/// `needs_solids` and `has_real_fillets` make finite elements the default for the structure and for the concentration.
pub fn method(s: &Section, needs_solids: bool, has_real_fillets: bool) -> Result<Method> {
    fn choice<T: crate::Choice + Copy>(s: &Section, key: &str, implied: Option<T>) -> Result<T> {
        let typed_or_default = s.choice(key, T::ALL)?;
        let implied = implied.filter(|_| !s.has(key)).inspect(|implied| s.amend(key, implied.name().into()));
        Ok(implied.unwrap_or(typed_or_default))
    }
    Ok(Method {
        structure: choice(s, "structure", needs_solids.then_some(StructureMethod::FiniteElement))?,
        concentration: choice(s, "concentration", has_real_fillets.then_some(Concentration::FiniteElement))?,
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
