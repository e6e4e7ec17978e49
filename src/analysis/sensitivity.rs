//! What would help most: the change in the worst utilisation for a small change in the design,
//! under the loads and torques that a run recorded.

use serde::Serialize;

use super::recording::Recording;
use crate::engine::{Concentration, Engine, Fault, StructureMethod, Throw};
use crate::input::units::Dimension;
use crate::simulation::{Inputs, Interface, Model};
use crate::stress::m53::Ratios;

const SHARE: f64 = 0.05;
/// A bearing is moved by this share of its journal's diameter.
const MISALIGNMENT: f64 = 5e-4;

type Measure = fn(&mut Throw) -> &mut f64;

const DIMENSIONS: [(&str, Measure); 6] = [
    ("pin_diameter", |throw| &mut throw.pin_diameter),
    ("journal_diameter", |throw| &mut throw.journal_diameter),
    ("pin_fillet_radius", |throw| &mut throw.pin_fillet_radius),
    ("journal_fillet_radius", |throw| &mut throw.journal_fillet_radius),
    ("web_thickness", |throw| &mut throw.web_thickness),
    ("web_width", |throw| &mut throw.web_width),
];

#[derive(Clone, Debug, Serialize)]
pub struct Sensitivity {
    pub key: String,
    pub change: String,
    pub utilisation_change: f64,
}

/// Returns the changes, the most helpful first. A change that would make the engine invalid is left out.
pub fn rank(model: &Model, recording: &Recording) -> Vec<Sensitivity> {
    // The big ends' films do not affect the shaft.
    let mut engine = model.engine.clone();
    engine.lubrication.shells.retain(|shell| shell.housing.is_main());
    let engine = &engine;
    // A coupled shaft's section loads do not follow from an instant's forces and torques.
    let keeps_sections = model.interface.inputs == Inputs::Sections || engine.is_coupled();
    let inputs = if keeps_sections { Inputs::Sections } else { Inputs::Forces };
    let utilisation = |model: &Model| {
        let mut envelopes = model.envelopes();
        recording.replay(model, |now| model.widen_all(&mut envelopes, now));
        model.utilisations(&envelopes).into_iter().fold(0.0, f64::max)
    };
    let build = |engine: Engine| Model::new(engine, Interface::new(inputs, true));
    let Ok(unchanged) = build(engine.clone()) else { return Vec::new() };
    let base = utilisation(&unchanged);
    let trial = |key: String, change: String, model: Result<Model, Fault>| {
        Some(Sensitivity { key, change, utilisation_change: utilisation(&model.ok()?) - base })
    };
    let more = || format!("+{} %", 100.0 * SHARE);

    let mut ranked: Vec<_> = DIMENSIONS
        .iter()
        .filter(|_| engine.cad.is_none())
        .filter_map(|(name, measure)| trial(format!("throws.{name}"), more(), build(enlarged(engine, *measure))))
        .collect();
    let mut stronger = engine.clone();
    stronger.material.tensile_strength *= 1.0 + SHARE;
    ranked.extend(trial("material.tensile_strength".into(), more(), unchanged.with_same_structure(stronger)));
    if let Some(size) = engine.material.inclusion_size {
        let mut cleaner = engine.clone();
        cleaner.material.inclusion_size = Some(size * (1.0 - SHARE));
        let change = format!("-{} %", 100.0 * SHARE);
        ranked.extend(trial("material.inclusion_size".into(), change, unchanged.with_same_structure(cleaner)));
    }

    if inputs == Inputs::Forces && engine.method.structure != StructureMethod::SingleThrow {
        ranked.extend(bearing_moves(engine, |key, change, moved| trial(key, change, build(moved))));
    }
    ranked.sort_by(|a, b| a.utilisation_change.total_cmp(&b.utilisation_change));
    ranked
}

/// Moves each bearing up and down, and returns the best and the worst move.
fn bearing_moves(engine: &Engine, trial: impl Fn(String, String, Engine) -> Option<Sensitivity>) -> Vec<Sensitivity> {
    let offset = MISALIGNMENT * engine.throws[0].journal_diameter;
    let mut moves = Vec::new();
    for (bearing, _) in engine.supports().enumerate().filter(|(_, bearing)| bearing.is_present()) {
        for (sign, shift) in [('+', offset), ('-', -offset)] {
            let mut moved = engine.clone();
            moved.support_mut(bearing).offset_z += shift;
            let change = format!("{sign}{}", Dimension::Length.show(offset));
            moves.extend(trial(format!("bearing[{}].offset_z", bearing + 1), change, moved));
        }
    }
    moves.sort_by(|a, b| a.utilisation_change.total_cmp(&b.utilisation_change));
    moves.first().into_iter().chain(moves.last()).cloned().collect()
}

/// Enlarges one dimension of every throw. Factors that no formula gives follow M53's trend.
fn enlarged(engine: &Engine, measure: Measure) -> Engine {
    let mut larger = engine.clone();
    for (throw, before) in larger.throws.iter_mut().zip(&engine.throws) {
        *measure(throw) *= 1.0 + SHARE;
        let old = Ratios::new(engine, before).factors();
        let new = Ratios::new(engine, throw).factors();
        let solid = before.solid.as_ref().filter(|_| engine.method.concentration == Concentration::FiniteElement);
        for (index, own) in throw.own_factors.iter_mut().enumerate() {
            *own = own.or(solid.and_then(|solid| solid.factors[index])).map(|factor| factor * new[index] / old[index]);
        }
    }
    larger
}
