//! Keys of `[material]` that the chosen methods ignore, and values that no crankshaft steel has.

use std::collections::BTreeSet;

use super::{MPA, Notch, core_method, limits};
use crate::Choice;
use crate::engine::{Criterion, Engine, Material, MeanStress, StrengthMethod};
use crate::warning::{Warning, engine as warning};

/// Above this tensile strength a steel's fatigue limit no longer rises, although M53's formula does.
const STRONGEST: f64 = 1400.0 * MPA;
/// No untreated steel's limit in bending is a larger share of its tensile strength.
const BEST_FATIGUE_RATIO: f64 = 0.65;
/// A steel's tensile strength is about 3.2 MPa for each HV. Below this, the hardness is of another steel.
const LEAST_STRENGTH_PER_HV: f64 = 2.5 * MPA;

/// Every steel has a higher Young's modulus and density than these, and every cast iron has lower ones.
const LEAST_STEEL_MODULUS: f64 = 185e9;
const LEAST_STEEL_DENSITY: f64 = 7450.0;

/// A key that only some strength methods read.
struct Key {
    name: &'static str,
    is_given: bool,
    read_by: &'static [StrengthMethod],
}

pub fn warnings(engine: &Engine) -> Vec<Warning> {
    let chosen = core_method(engine).strength;
    let ignored = keys(engine).into_iter().filter(|key| key.is_given && !key.read_by.contains(&chosen));
    let others = [unused_torsion_limit, unused_mean_stress, too_strong, iron_as_steel].map(|check| check(engine));
    ignored.map(|key| unused(engine, &key)).chain(others.into_iter().flatten()).collect()
}

fn keys(engine: &Engine) -> [Key; 6] {
    use StrengthMethod::*;
    let material = &engine.material;
    let key = |name, is_given, read_by| Key { name, is_given, read_by };
    let steel_has_another_use = engine.method.mean_stress == MeanStress::StressRatio;
    [
        key("inclusion_size", material.inclusion_size.is_some(), &[M53Inclusion, ClassNk, Murakami]),
        key("k_factor_limit", material.k_factor_limit.is_some(), &[M53Inclusion]),
        key("steel", material.steel.is_some() && !steel_has_another_use, &[ClassNk]),
        key("hardness_hv", material.hardness_hv.is_some(), &[Murakami]),
        key("bending_fatigue_limit", material.bending_fatigue_limit.is_some() && !engine.is_rolled(), &[Tested]),
        key("torsion_fatigue_limit", material.torsion_fatigue_limit.is_some() && !engine.is_rolled(), &[Tested]),
    ]
}

/// Warns of an unused key. It is only a note unless a method that reads the key would lower the strength.
fn unused(engine: &Engine, key: &Key) -> Warning {
    let chosen = core_method(engine).strength.name();
    let shares = key.read_by.iter().map(|&method| (method, share_left_by(engine, method)));
    match shares.min_by(|a, b| a.1.total_cmp(&b.1)) {
        Some((method, share)) if share < 1.0 - 1e-9 => {
            warning::lower_strength_unused(key.name, chosen, (100.0 * (1.0 - share)).ceil(), method.name())
        }
        _ => warning::key_unused(&format!("material.{}", key.name), &format!("strength = \"{chosen}\"")),
    }
}

/// The least ratio, at any site and in bending or torsion, of a method's limit to the one in use.
fn share_left_by(engine: &Engine, method: StrengthMethod) -> f64 {
    let both = |material: &Material, method, notch| {
        limits(material, method, notch).ok().map(|(sigma_w, tau_w)| [sigma_w, tau_w.unwrap_or(sigma_w / 3_f64.sqrt())])
    };
    // The method's missing keys get values that lower nothing.
    let mut completed = engine.material.clone();
    completed.k_factor_limit.get_or_insert(f64::INFINITY);
    completed.bending_fatigue_limit.get_or_insert(f64::INFINITY);
    completed.torsion_fatigue_limit.get_or_insert(f64::INFINITY);
    let share = |notch: Notch| {
        let in_use = both(&engine.material, core_method(engine).strength, notch)?;
        let other = both(&completed, method, notch)?;
        Some((other[0] / in_use[0]).min(other[1] / in_use[1]))
    };
    let notches = engine.layout().sites.into_iter().map(|site| Notch::new(&engine.throws[site.throw], site.place));
    notches.filter_map(share).fold(f64::INFINITY, f64::min)
}

/// Three criteria take their limit in torsion from that in bending.
fn unused_torsion_limit(engine: &Engine) -> Option<Warning> {
    let material = &engine.material;
    let method = engine.method;
    let implied_share = match method.criterion {
        _ if method.strength != StrengthMethod::Tested && !engine.is_rolled() => return None,
        Criterion::M53 if engine.is_rolled() => return None,
        Criterion::M53 => 1.0 / 3_f64.sqrt(),
        Criterion::MaxPrincipal => 1.0,
        // (0.35 + 0.65 √5)/(1.3 √5), for ν = 0.3.
        Criterion::BrownMiller => 0.62,
        Criterion::Gough | Criterion::Findley | Criterion::NishiharaKawamoto => return None,
    };
    let implied = implied_share * material.bending_fatigue_limit?;
    let tested = material.torsion_fatigue_limit?;
    Some(warning::torsion_limit_unused(method.criterion.name(), implied / MPA).note_if(tested >= 0.99 * implied))
}

fn unused_mean_stress(engine: &Engine) -> Option<Warning> {
    (engine.method.mean_stress == MeanStress::StressRatio && engine.method.criterion == Criterion::M53)
        .then(warning::mean_stress_unused)
}

/// Checks the value that the chosen strength method depends on.
fn too_strong(engine: &Engine) -> Option<Warning> {
    let Material { tensile_strength, hardness_hv, bending_fatigue_limit, .. } = engine.material;
    let (key, text) = match core_method(engine).strength {
        StrengthMethod::M53 | StrengthMethod::M53Inclusion if tensile_strength > STRONGEST => {
            ("tensile_strength", "above 1400 MPa, where a steel's fatigue limit no longer rises with it")
        }
        StrengthMethod::Murakami if tensile_strength < LEAST_STRENGTH_PER_HV * hardness_hv? => {
            ("hardness_hv", "far more than a steel of this tensile strength has")
        }
        StrengthMethod::Tested if bending_fatigue_limit? > BEST_FATIGUE_RATIO * tensile_strength => {
            ("bending_fatigue_limit", "above 65 % of the tensile strength, which no untreated steel reaches")
        }
        _ => return None,
    };
    Some(warning::material_too_strong(key, text))
}

/// Every formula for the fatigue strength is for steel, so each place on an iron shaft needs a tested strength.
fn iron_as_steel(engine: &Engine) -> Option<Warning> {
    let is_iron = engine.material.youngs_modulus < LEAST_STEEL_MODULUS || engine.material.density < LEAST_STEEL_DENSITY;
    if !is_iron || core_method(engine).strength == StrengthMethod::Tested {
        return None;
    }
    let rolled = engine.surface.as_ref().filter(|_| engine.is_rolled());
    let sites = engine.layout().sites;
    let untested = sites.iter().filter(|site| !rolled.is_some_and(|surface| surface.covers(site.place)));
    let kinds: BTreeSet<String> =
        untested.map(|site| format!("the {}s", site.place.kind().replace('_', " "))).collect();
    (!kinds.is_empty()).then(|| warning::strength_is_for_steel(&Vec::from_iter(kinds).join(" and ")))
}

#[cfg(all(test, feature = "cli"))]
mod tests {
    use super::*;
    use crate::testing::*;

    /// Whether each warning is a doubt. All must name `key`.
    #[track_caller]
    fn doubted(changes: &[&str], key: &str) -> Vec<bool> {
        let warnings = warnings(&inline(4, changes));
        assert!(warnings.iter().all(|warning| warning.text.contains(key)), "{warnings:?}");
        warnings.iter().map(|warning| warning.kind.is_some()).collect()
    }

    #[test]
    fn an_unused_key_is_a_doubt_if_it_would_lower_the_strength_and_else_a_note() {
        // M53 gives this shaft 331 to 346 MPa. ClassNK's K falls below the forging's 1.05 at 501 µm.
        let cases = [
            ("bending_fatigue_limit", "150 MPa", "400 MPa"),
            ("torsion_fatigue_limit", "150 MPa", "250 MPa"),
            ("inclusion_size", "510 µm", "490 µm"),
        ];
        for (key, harmful, harmless) in cases {
            let found = [harmful, harmless].map(|value| doubted(&[&format!("material.{key}={value}")], key));
            assert_eq!(found, [[true], [false]], "{key}");
        }
        assert_eq!(doubted(&["material.hardness_hv=280"], "hardness_hv"), [false]);
        assert!(doubted(&[], "").is_empty());
    }

    #[test]
    fn a_criterion_that_ignores_a_low_torsion_limit_or_the_mean_stress_is_doubted() {
        let tested = |limit: &str, criterion: &str| {
            let chosen = [format!("material.torsion_fatigue_limit={limit}"), format!("method.criterion={criterion}")];
            let changes = ["method.strength=tested", "material.bending_fatigue_limit=400 MPa", &chosen[0], &chosen[1]];
            doubted(&changes, "torsion_fatigue_limit")
        };
        assert_eq!([tested("200 MPa", "m53"), tested("240 MPa", "m53")], [[true], [false]]);
        assert!(tested("200 MPa", "gough").is_empty());
        assert_eq!(doubted(&["method.mean_stress=stress_ratio", "material.steel=carbon"], "mean_stress"), [true]);
    }

    #[test]
    fn a_surfaces_figures_given_for_the_core_are_doubted() {
        assert_eq!(doubted(&["material.tensile_strength=1900 MPa"], "tensile_strength"), [true]);
        let murakami = ["method.strength=murakami", "material.inclusion_size=50 µm", "material.hardness_hv=600"];
        assert_eq!(doubted(&murakami, "hardness_hv"), [true]);
    }
}
