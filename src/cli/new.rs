//! `crankfmu new`

use std::path::{Component, Path, PathBuf};

use clap::Args;
use serde_json::json;

use super::terminal::{self, Answer};
use crate::cad::{Shaft, Source};
use crate::error::{Error, Result};
use crate::input::engine_file;
use crate::output::Outputs;
use crate::report;
use crate::solid::Cache;
use crate::solid::mesh::Point;

/// The density of steel, for the figures of a shaft that has no engine file yet.
const DENSITY: f64 = 7850.0;

#[derive(Args)]
pub struct Arguments {
    pub file: PathBuf,
    /// Describe the engine around the crankshaft in this STEP or BREP file
    #[arg(long, value_name = "SHAFT")]
    pub cad: Option<PathBuf>,
    /// The name or the number of the shaft, in an assembly
    #[arg(long, requires = "cad")]
    pub solid: Option<String>,
    /// The direction from the flywheel to the free end in the CAD file, such as -x or 0.6,0.8,0
    #[arg(long, requires = "cad", value_name = "DIRECTION", allow_hyphen_values = true, value_parser = direction)]
    pub front: Option<Point>,
}

fn direction(text: &str) -> std::result::Result<Point, String> {
    let axis = ["x", "y", "z"].iter().position(|name| text.trim_start_matches(['+', '-']) == *name);
    let along_axis = axis.map(|axis| Point::ith(axis, if text.starts_with('-') { -1.0 } else { 1.0 }));
    let numbers = || {
        text.trim_matches(['[', ']']).split(',').map(|number| number.trim().parse().ok()).collect::<Option<Vec<f64>>>()
    };
    let given = along_axis.or_else(|| Some(<[f64; 3]>::try_from(numbers()?).ok()?.into()));
    given
        .filter(|own| own.norm().is_normal())
        .map(|own| own.normalize())
        .ok_or_else(|| "write +x to -z, or three numbers with commas".into())
}

pub fn new(arguments: &Arguments) -> Result<Answer> {
    let file = &arguments.file;
    if file.symlink_metadata().is_ok() {
        return Err(Error::new(file.display(), "the file exists already", "choose another name, or remove it first"));
    }
    let mut json = json!({ "file": file.to_string_lossy() });
    let Some(path) = &arguments.cad else {
        Outputs::one(file, &[], engine_file::TEMPLATE.as_bytes())?;
        let text =
            format!("Wrote {0}. Put your engine's figures in it, then: crankfmu run {0} -o out\n", file.display());
        return Ok(Answer::new(text, json));
    };
    let shaft = recognise(path, arguments)?;
    let text = engine_file::around_shaft(&shaft, &seen_from(file, path).to_string_lossy());
    Outputs::one(file, std::slice::from_ref(path), text.as_bytes())?;
    json["shaft"] = report::cad::json(&shaft.geometry, DENSITY);
    let closing = format!(
        "\nWrote {0}. Replace the figures that it marks as guessed, then: crankfmu run {0} -o out\n",
        file.display()
    );
    Ok(Answer::new(report::cad::terminal(&shaft.geometry, DENSITY) + &closing, json))
}

fn recognise(path: &Path, arguments: &Arguments) -> Result<Shaft> {
    let mut cache = Cache::beside(&arguments.file);
    let stage = terminal::stages("CAD file");
    let shaft = Shaft::new(path, Source::open(path, arguments.solid.clone(), arguments.front)?, &mut cache, &stage)?;
    // A BREP file has no unit. No engine has a pin of a few millimetres.
    let unit = match shaft.geometry.diameter() {
        ..5e-4 => 1.0,
        ..0.012 => 0.0254,
        _ => return Ok(shaft),
    };
    if shaft.source.is_brep { Shaft::new(path, shaft.source.in_unit(unit), &mut cache, &stage) } else { Ok(shaft) }
}

/// Returns a path as the engine file must name it, which is from that file's own folder.
fn seen_from(file: &Path, path: &Path) -> PathBuf {
    let folder = file.with_file_name(".").canonicalize();
    let Some((folder, target)) = folder.ok().zip(path.canonicalize().ok()) else {
        return std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    };
    let shared = folder.components().zip(target.components()).take_while(|(a, b)| a == b).count();
    if shared < 2 {
        return target;
    }
    folder.components().skip(shared).map(|_| Component::ParentDir).chain(target.components().skip(shared)).collect()
}
