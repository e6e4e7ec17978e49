//! `crankfmu modes`

use std::f64::consts::TAU;
use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::arguments::EngineArguments;
use super::loaded::Loaded;
use super::terminal::Answer;
use crate::error::Result;
use crate::input::engine_file::{EngineFile, Pressure};
use crate::vibration::{NaturalMode, NaturalModes};
use crate::warning;
use crate::{report, solid};

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    pub engine: EngineArguments,
    /// How many free modes, and how many mounted ones
    #[arg(long, value_name = "N", default_value = "10", value_parser = clap::value_parser!(u16).range(1..=100))]
    pub count: u16,
    /// A folder for summary.json, and report.html with the modes in motion
    #[arg(short, long, value_name = "DIR")]
    pub output: Option<PathBuf>,
}

pub fn modes(arguments: &Arguments) -> Result<Answer> {
    let file = EngineFile::open(&arguments.engine.engine, &arguments.engine.set, &Pressure::NotNeeded)?;
    // A shaft from CAD has its own ends, so its free modes need nothing more.
    let unmounted = file.engine.mounting().err();
    if let Some(fault) = unmounted.clone().filter(|_| file.shaft.is_none()) {
        return Err(file.explain()(fault));
    }
    let loaded = Loaded::with_solids(file, solid::Extra::StiffnessAndMass)?;
    let modes = NaturalModes::new(&loaded.file.engine, arguments.count.into()).map_err(loaded.file.explain())?;
    let mut warnings = loaded.warnings();
    warnings.extend(unmounted.map(|fault| warning::study::no_mounted_modes(&fault.key, &fault.remedy)));
    if !loaded.file.engine.is_coupled() {
        warnings.extend(crate::checks::check_mounted_shaft(&loaded.file.engine));
    }
    let hertz = |modes: &[NaturalMode]| modes.iter().map(|mode| mode.frequency / TAU).collect::<Vec<_>>();
    let kinds = |modes: &[NaturalMode]| modes.iter().map(|mode| mode.kind.clone()).collect::<Vec<_>>();
    let json = json!({
        "name": loaded.file.engine.name,
        "free": hertz(&modes.free),
        "free_kinds": kinds(&modes.free),
        "free_mass": modes.free_mass,
        "mounted": hertz(&modes.mounted),
        "mounted_kinds": kinds(&modes.mounted),
        "warnings": warning::lines(&warnings),
    });
    let files = || vec![("report.html", report::modes::page(&loaded.file, &modes, &warnings))];
    let closing = loaded.write(arguments.output.as_deref(), &json, files)?;
    Ok(Answer::new([loaded.heading(), report::modes::terminal(&modes), closing].concat(), json))
}
