//! The list of commands, with their help. Each command's own flags are in its own file.

use std::path::PathBuf;

use clap::{Parser, Subcommand};

use super::arguments::{EngineArguments, choice};
use super::files::{FormArguments, TraceArguments};
use super::{align, build, check, connect, modes, run, staircase, sweep};

const EXAMPLES: &str = "Examples:
  crankfmu new engine.toml
  crankfmu run engine.toml -o out
  crankfmu build engine.toml -o engine.fmu

Exit status: 0; 1 when `check` finds the shaft unacceptable, when `connect` finds no fit, or with
--strict when the verdict is not \"holds\"; 2 for bad input or usage.";

/// Builds FMI 2.0 co-simulation FMUs of an engine's crankshaft: crank loads in; fillet stresses,
/// bearing reactions and fatigue utilisation out.
#[derive(Parser)]
#[command(name = "crankfmu", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Print one JSON object in SI units, and nothing else
    #[arg(long, global = true, display_order = 100)]
    pub json: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Write a commented engine file that runs
    #[command(after_help = "Examples:\n  crankfmu new engine.toml\n  crankfmu new engine.toml --cad shaft.step")]
    New(super::new::Arguments),
    /// Build an FMU, or an SSP of the torsion and stress FMUs connected
    #[command(after_help = "Examples:
  crankfmu build engine.toml -o engine.fmu --inputs joints
  crankfmu build engine.toml -o engine.fmu --inputs pressure --torque-input
  crankfmu build engine.toml -o engine.ssp --binary target/binaries/win64/crankfmu.dll")]
    Build(build::Arguments),
    /// Build the FMU, step it, and write it with its results and a report
    #[command(after_help = "Examples:
  crankfmu run engine.toml -o out --speed \"1800 rpm\"
  crankfmu run engine.toml -o out --trace measured.csv --unit bar
  crankfmu run engine.toml -o out --loads export.csv --map \"cylinder[*].F_radial=Rod*_Fr [kN]\"")]
    Run(Box<run::Arguments>),
    /// Find [host], a multibody solver's axes, signs and units, from a cycle or two of its results
    #[command(after_help = "Example:
  crankfmu connect engine.toml --loads export.csv --map \"cylinder[*].Fx=bigend*_Fx\" \\
      --map \"cylinder[*].Fy=bigend*_Fy\" --map \"cylinder[*].Fz=bigend*_Fz\"")]
    Connect(connect::Arguments),
    /// Carry out the rule calculation of IACS UR M53
    #[command(after_help = "Example:\n  crankfmu check engine.toml --alternating-torque \"4.2 kN m\" -o sheet")]
    Check(check::Arguments),
    /// Show the stress concentration factors by each method
    #[command(after_help = "Example:\n  crankfmu scf engine.toml --set method.concentration=finite_element")]
    Scf(EngineArguments),
    /// Find the steady state over a range of speeds, with torsional vibration
    #[command(after_help = "Example:\n  crankfmu sweep engine.toml --from 1000rpm --to 2500rpm --by 25rpm -o sweep")]
    Sweep(sweep::Arguments),
    /// Find the bearings' offsets from a sheet of crank-web deflections
    #[command(after_help = "Examples:
  crankfmu align engine.toml deflections.csv -o alignment
  crankfmu align engine.toml sheet.xlsx --unit 0.01mm --positive closing --gap 4=0.05mm --seated")]
    Align(Box<align::Arguments>),
    /// Evaluate a staircase fatigue test into a tested strength
    #[command(after_help = "Example:
  crankfmu staircase --failures 375MPa 375MPa 400MPa 425MPa --run-outs 350MPa 350MPa 375MPa 400MPa")]
    Staircase(staircase::Arguments),
    /// Find the free and the mounted shaft's natural modes, in torsion, bending and along its axis
    #[command(after_help = "Example:\n  crankfmu modes engine.toml -o modes")]
    Modes(modes::Arguments),
    /// Show what a pressure file is read as
    #[command(after_help = "Example:\n  crankfmu trace measured.csv --unit MPa")]
    Trace {
        file: PathBuf,
        /// 2 or 4, where the file covers too little to show it
        #[arg(long, value_parser = choice(&["2", "4"], &[2_u8, 4]))]
        strokes: Option<u8>,
        #[command(flatten)]
        trace: TraceArguments,
        #[command(flatten)]
        form: FormArguments,
    },
    /// Print the JSON Schema of the engine file, for editors
    #[command(after_help = "Example:\n  crankfmu schema > engine.schema.json")]
    Schema,
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  source <(crankfmu completions bash)")]
    Completions { shell: clap_complete::Shell },
}
