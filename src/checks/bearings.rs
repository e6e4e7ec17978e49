//! Checks of the bearings and their oil.

use std::ops::RangeInclusive;

use crate::engine::{Bearing, Engine, Lubrication, Shell, StructureMethod, Throw, second_moment};
use crate::film::{Law, Oil};
use crate::warning::{Warning, engine as warning};

/// The usual clearance over the diameter. Engines have about a thousandth.
const USUAL_CLEARANCE: RangeInclusive<f64> = 3e-4..=3e-3;
/// A viscosity in Pa s that no oil exceeds in a warm engine's films.
const THICK: f64 = 0.06;
/// The lowest usual supply temperature, in K. A large marine engine, whose oil is the coolest, has 40 to 50 °C.
const COOL: f64 = 310.0;

/// Real bearings in their block have a tenth to a half of the shaft's stiffness. Stiffer ones act as rigid ones do.
const STIFFEST: f64 = 1.0;

pub fn check(engine: &Engine) -> Vec<Warning> {
    let checks = [load_sharing, default_beam, outboard_loads, unused_films, clearance, oil];
    checks.into_iter().filter_map(|check| check(engine)).collect()
}

fn load_sharing(engine: &Engine) -> Option<Warning> {
    let bearings: Vec<Bearing> = engine.supports().copied().filter(Bearing::is_present).collect();
    let is_displaced = |b: &Bearing| b.offset_y != 0.0 || b.offset_z != 0.0 || b.rotational_stiffness > 0.0;
    match engine.method.structure {
        StructureMethod::SingleThrow => bearings.iter().any(is_displaced).then(warning::bearing_offsets_unused),
        // Two bearings share the load by statics alone.
        _ if bearings.len() <= 2 => None,
        _ if stiffness_ratio(engine) > STIFFEST => Some(warning::bearings_too_stiff()),
        StructureMethod::FiniteElement => {
            engine.lubrication.films().is_empty().then(warning::bearing_clearance_missing)
        }
        StructureMethod::ContinuousBeam => None,
    }
}

fn default_beam(engine: &Engine) -> Option<Warning> {
    let is_indeterminate = engine.supports().filter(|bearing| bearing.is_present()).count() > 2;
    let is_beam = engine.method.structure == StructureMethod::ContinuousBeam;
    let could_be_solid = engine.layout().pins.iter().all(|pin| pin.is_symmetric() && !pin.is_split());
    (engine.omitted.structure && is_beam && is_indeterminate && could_be_solid).then(warning::beam_by_default)
}

/// Returns the stiffness of the stiffest main bearing over that of the shaft, as a journal's beam across one throw.
fn stiffness_ratio(engine: &Engine) -> f64 {
    let of_throw = |throw: &Throw| {
        let bending = engine.material.youngs_modulus * second_moment(throw.journal_diameter, throw.journal_bore);
        48.0 * bending / (throw.front_span + throw.rear_span).powi(3)
    };
    let shaft = engine.throws.iter().map(of_throw).fold(0.0, f64::max);
    engine.bearings.iter().map(|bearing| bearing.stiffness).fold(0.0, f64::max) / shaft
}

fn outboard_loads(engine: &Engine) -> Option<Warning> {
    let outboard = engine.outboard.filter(|_| engine.ends_on_a_bearing())?;
    let is_loaded = outboard.rotor_mass > 0.0 || engine.rear_load.is_some() || engine.flywheel.is_some();
    (is_loaded && engine.method.structure == StructureMethod::SingleThrow).then(warning::outboard_loads_unused)
}

fn unused_films(engine: &Engine) -> Option<Warning> {
    let Lubrication { has_films, oil, shells, .. } = &engine.lubrication;
    match (has_films, engine.omitted.bearing_method) {
        _ if oil.is_none() && shells.is_empty() => None,
        (true, _) => None,
        (false, true) => Some(warning::oil_missing()),
        (false, false) => Some(warning::key_unused("The oil film", "bearings = \"spring\"")),
    }
}

fn clearance(engine: &Engine) -> Option<Warning> {
    let ratio = |shell: &Shell| shell.clearance / engine.film_shape(shell).diameter;
    let shell = engine.lubrication.films().iter().find(|shell| !USUAL_CLEARANCE.contains(&ratio(shell)))?;
    Some(warning::clearance_unusual(&shell.housing.to_string(), 100.0 * ratio(shell)))
}

fn oil(engine: &Engine) -> Option<Warning> {
    match engine.lubrication.oil_in_use()? {
        Oil::Fixed { viscosity } if viscosity > THICK => Some(warning::oil_too_thick()),
        Oil::Warming { supply_temperature, .. } if supply_temperature < COOL => Some(warning::oil_too_cool()),
        // In mm²/s, this is a viscosity index of about 300.
        Oil::Warming { law: Law::DataSheet { at_40, at_100, .. }, .. } => {
            (1e6 * at_40 < 2.0 * (1e6 * at_100).powf(1.25)).then(warning::viscosity_index_too_high)
        }
        _ => None,
    }
}
