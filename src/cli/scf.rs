//! `crankfmu scf`

use serde_json::json;

use super::arguments::EngineArguments;
use super::loaded::Loaded;
use super::terminal::Answer;
use crate::engine::StructureMethod;
use crate::error::Result;
use crate::input::engine_file::Pressure;
use crate::report;
use crate::stress::Factors;
use crate::warning;

pub fn scf(arguments: &EngineArguments) -> Result<Answer> {
    let mut loaded = Loaded::new(arguments, None, &Pressure::NotNeeded)?;
    if loaded.solids.is_empty()
        && loaded.file.shaft.is_none()
        && loaded.file.engine.method.structure == StructureMethod::FiniteElement
    {
        loaded.add_factors_to_compare();
    }
    let engine = &loaded.file.engine;
    let factors = (0..engine.throws.len())
        .map(|index| Factors::new(engine, index).map_err(loaded.file.explain()))
        .collect::<Result<Vec<_>>>()?;
    let mut json = report::scf::json(engine, &factors, &loaded.solids);
    let mut text = loaded.heading();
    if let Some(shaft) = &loaded.file.shaft {
        json["shaft"] = report::cad::json(&shaft.geometry, engine.material.density);
        text += &report::cad::terminal(&shaft.geometry, engine.material.density);
    }
    json["warnings"] = json!(warning::lines(&loaded.warnings()));
    Ok(Answer::new(text + &report::scf::terminal(engine, &factors, &loaded.solids), json))
}
