//! Checks of `[surface]` for unused, missing and implausible values.

use crate::engine::{Engine, Feature, Surface, Treatment};
use crate::warning::{Warning, engine as warning};

/// The highest hardness of martensite, in HV.
const HARDEST_INDUCTION: f64 = 850.0;
/// Gas nitriding takes more than a week to go this deep.
const DEEPEST_NITRIDING: f64 = 1.2e-3;
/// The deduction under an induction-hardened layer is for alloy steel, quenched and tempered.
const WEAKEST_CORE: f64 = 600e6;

pub fn warnings(engine: &Engine) -> Vec<Warning> {
    let Some(surface) = &engine.surface else { return Vec::new() };
    let has_hole = engine.throws.iter().any(|throw| throw.oil_hole.is_some());
    let mut warnings: Vec<_> = unused(surface).collect();
    if surface.places.contains(&Feature::OilHole) && !has_hole {
        warnings.push(warning::oil_hole_missing("surface.places"));
    }
    warnings.extend(implausible_value(engine, surface));
    if surface.treatment == Treatment::Induction {
        // The steel is in tension where the layer ends, which weakens any notch near it.
        let is_end_unknown = !surface.covers_both_fillets() && surface.end_distance.is_none();
        warnings.extend(is_end_unknown.then(warning::layer_end_missing));
        warnings.extend((has_hole && !surface.places.contains(&Feature::OilHole)).then(warning::oil_hole_not_hardened));
        warnings.extend((engine.material.tensile_strength < WEAKEST_CORE).then(warning::core_too_weak));
    }
    warnings
}

fn unused(surface: &Surface) -> impl Iterator<Item = Warning> {
    let has_layer = surface.treatment != Treatment::Rolled;
    let has_end = surface.treatment == Treatment::Induction;
    let ends_by_a_fillet = has_end && !surface.covers_both_fillets();
    let keys = [
        ("depth", surface.depth, has_layer),
        ("hardness_hv", surface.hardness_hv, has_layer),
        ("end_distance", surface.end_distance, ends_by_a_fillet),
        ("depth_max", surface.depth_max, ends_by_a_fillet && surface.end_distance.is_some()),
        ("hole_rounding", surface.hole_rounding, has_end && surface.places.contains(&Feature::OilHole)),
    ];
    let unused = keys.into_iter().filter(|(_, value, is_used)| value.is_some() && !is_used);
    unused.map(|(key, ..)| warning::key_unused(&format!("surface.{key}"), "this treatment of these places"))
}

fn implausible_value(engine: &Engine, surface: &Surface) -> Option<Warning> {
    let (key, finding) = match surface.treatment {
        Treatment::Induction if surface.hardness_hv? > HARDEST_INDUCTION => {
            ("surface.hardness_hv", "above 850, which induction hardening does not reach")
        }
        Treatment::Nitrided if surface.depth? > DEEPEST_NITRIDING => {
            ("surface.depth", "above 1.2 mm, which nitriding does not reach")
        }
        Treatment::Rolled if engine.material.bending_fatigue_limit? > engine.material.tensile_strength => {
            ("material.bending_fatigue_limit", "above the tensile strength")
        }
        _ => return None,
    };
    Some(warning::surface_too_strong(key, finding))
}
