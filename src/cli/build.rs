//! `crankfmu build`

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use serde_json::json;

use super::arguments::{EngineArguments, choice};
use super::loaded::Loaded;
use super::terminal::Answer;
use crate::Choice;
use crate::error::{Error, Result};
use crate::fmi::binaries::Binaries;
use crate::fmi::package::Fmu;
use crate::fmi::ssp;
use crate::input::engine_file::Pressure;
use crate::output::Outputs;
use crate::simulation::{Inputs, Interface, Kind};
use crate::warning;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum ModelKind {
    Stress,
    Torsion,
}

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    pub engine: EngineArguments,
    /// The file to write, ending in .fmu or .ssp
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// What the host supplies at each step [default: forces]
    #[arg(long, value_parser = choice(Inputs::NAMES, Inputs::ALL))]
    pub inputs: Option<Inputs>,
    /// Make the journal torques inputs, for a torsional model
    #[arg(long)]
    pub torque_input: bool,
    /// The stress FMU, or its torsional companion
    #[arg(long, value_enum, default_value = "stress")]
    pub model: ModelKind,
    /// Add the FMU's binary for another system, or replace this system's
    #[arg(long, value_name = "FILE")]
    pub binary: Vec<PathBuf>,
}

pub fn build(arguments: Arguments) -> Result<Answer> {
    let (kind, as_ssp) = what_to_build(&arguments)?;
    let needs_pressure =
        as_ssp || matches!(kind, Kind::Torsion | Kind::Stress(Interface { inputs: Inputs::Speed, .. }));
    let pressure = if needs_pressure { Pressure::AsFiled } else { Pressure::NotNeeded };
    let loaded = Loaded::new(&arguments.engine, None, &pressure)?;
    let file = &loaded.file;
    let mut binaries = Binaries::own();
    for path in &arguments.binary {
        binaries.add(path, std::fs::read(path).map_err(Error::reading(path))?)?;
    }

    if let (Kind::Stress(interface), false) = (kind, as_ssp) {
        interface.check(&file.engine).map_err(file.explain())?;
    }
    let build = |kind| Fmu::new(&file.engine, kind, &loaded.read_warnings).map_err(file.explain());
    let fmu = build(kind)?;
    let companion = as_ssp.then(|| build(Kind::Torsion)).transpose()?;
    let bytes = companion.as_ref().map_or_else(|| fmu.pack(&binaries), |torsion| ssp::pack(torsion, &fmu, &binaries));
    Outputs::one(&arguments.output, &[&file.sources[..], &arguments.binary].concat(), &bytes)?;

    let mut warnings = companion.map_or(Vec::new(), |torsion| torsion.warnings);
    let more: Vec<_> = fmu.warnings.iter().filter(|warning| !warnings.contains(warning)).cloned().collect();
    warnings.extend(more);
    if let Kind::Stress(interface) = kind {
        warnings.extend(interface.unused_host(&file.engine));
    }
    let path = arguments.output.to_string_lossy();
    let platforms = binaries.platforms();
    let contents = if as_ssp { "the torsion and stress FMUs, connected".into() } else { count_ports(&fmu) };
    let text = format!("{}Wrote {path}: {contents}, for {}\n", loaded.heading(), platforms.join(" and "));
    let warnings = warning::lines(&warnings);
    Ok(Answer::new(
        text,
        json!({ "file": path, "guid": fmu.config.guid, "platforms": platforms, "warnings": warnings }),
    ))
}

fn count_ports(fmu: &Fmu) -> String {
    let inputs = fmu.variables.iter().filter(|variable| variable.is_input()).count();
    let outputs = fmu.variables.iter().filter(|variable| !variable.is_settable()).count();
    format!("{inputs} inputs, {outputs} outputs")
}

/// Returns the kind of FMU, and whether it goes into an SSP with its companion.
fn what_to_build(arguments: &Arguments) -> Result<(Kind, bool)> {
    let refuse = |cause: &str, remedy: &str| Err(Error::new(arguments.output.display(), cause, remedy));
    let extension = arguments.output.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    match (extension.as_str(), arguments.model, arguments.inputs) {
        ("fmu", ModelKind::Stress, inputs) => {
            Ok((Kind::Stress(Interface::new(inputs.unwrap_or(Inputs::Forces), arguments.torque_input)), false))
        }
        ("fmu", ModelKind::Torsion, None) if !arguments.torque_input => Ok((Kind::Torsion, false)),
        ("fmu", ..) => refuse("the torsion FMU's only input is mean_speed", "leave out --inputs and --torque-input"),
        ("ssp", ModelKind::Stress, None | Some(Inputs::Pressure)) => Ok((Kind::Stress(Interface::FOR_COMPANION), true)),
        ("ssp", ..) => {
            refuse("an SSP holds both FMUs, joined by pressure and torque", "leave out --inputs and --model")
        }
        _ => refuse("the output's name does not say what to build", "end it in .fmu or .ssp"),
    }
}
