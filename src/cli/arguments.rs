//! The commands and their flags.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::input::number::Decimal;
use crate::input::table::Hints;
use crate::input::trace::{self, EachColumn};
use crate::input::units::Dimension;
use crate::simulation::Inputs;

const EXAMPLES: &str = "Examples:
  crankfmu new engine.toml
  crankfmu run engine.toml -o out
  crankfmu build engine.toml -o engine.fmu

Exit status: 0; 1 when `check` finds the shaft unacceptable; 2 for bad input or usage.";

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
    #[command(after_help = "Example:\n  crankfmu new engine.toml")]
    New { file: PathBuf },
    /// Build an FMU, or an SSP of the torsion and stress FMUs connected
    #[command(after_help = "Examples:
  crankfmu build engine.toml -o engine.fmu
  crankfmu build engine.toml -o engine.fmu --inputs pressure --torque-input
  crankfmu build engine.toml -o engine.ssp --binary target/binaries/win64/crankfmu.dll")]
    Build(Build),
    /// Build the FMU, step it, and write it with its results and a report
    #[command(after_help = "Examples:
  crankfmu run engine.toml -o out --speed \"1800 rpm\"
  crankfmu run engine.toml -o out --trace measured.csv --unit bar
  crankfmu run engine.toml -o out --loads export.csv --map \"cylinder[*].F_radial=Rod*_Fr [kN]\"")]
    Run(Box<Run>),
    /// Carry out the rule calculation of IACS UR M53
    #[command(after_help = "Example:\n  crankfmu check engine.toml --alternating-torque \"4.2 kN m\" -o sheet")]
    Check(Check),
    /// Show the stress concentration factors by each method
    #[command(after_help = "Example:\n  crankfmu scf engine.toml --set method.concentration=finite_element")]
    Scf(EngineArguments),
    /// Find the steady state over a range of speeds, with torsional vibration
    #[command(after_help = "Example:\n  crankfmu sweep engine.toml --from 1000rpm --to 2500rpm --by 25rpm -o sweep")]
    Sweep(Sweep),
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

fn quantity(dimension: Dimension) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| dimension.quantity(text).map_err(|(cause, remedy)| format!("{cause}; {remedy}"))
}

/// A quantity from `low` to `high`, in SI units.
fn within(dimension: Dimension, low: f64, high: f64) -> impl Fn(&str) -> Result<f64, String> + Clone {
    let outside = move || format!("give a value from {} to {}", dimension.show(low), dimension.show(high));
    move |text| {
        quantity(dimension)(text)
            .and_then(|value| Some(value).filter(|value| (low..=high).contains(value)).ok_or_else(outside))
    }
}

fn choice<T: Copy + Send + Sync>(names: &'static [&str], all: &'static [T]) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(names).map(move |name| all[names.iter().take_while(|known| **known != name).count()])
}

#[derive(Args)]
pub struct EngineArguments {
    /// The engine file
    pub engine: PathBuf,
    /// Change a value of the engine file; with no value, remove the key
    #[arg(long, value_name = "TABLE.KEY=VALUE")]
    pub set: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum ModelKind {
    Stress,
    Torsion,
}

#[derive(Args)]
pub struct Build {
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

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    pub engine: EngineArguments,
    /// The folder to write to
    #[arg(short, long, value_name = "DIR")]
    pub output: PathBuf,
    /// The speed, instead of the file's
    #[arg(long, value_name = "Q", allow_hyphen_values = true, conflicts_with = "loads", value_parser = within(Dimension::Speed, -1e4, 1e4))]
    pub speed: Option<f64>,
    /// The crank angle of a step
    #[arg(long, value_name = "Q", default_value = "0.5 deg", conflicts_with = "loads", value_parser = within(Dimension::Angle, 0.001_f64.to_radians(), 90_f64.to_radians()))]
    pub step: f64,
    /// Show the order spectrum of a variable
    #[arg(long, value_name = "VARIABLE")]
    pub spectrum: Vec<String>,
    /// Write every Nth step to results.csv [default: all, thinning out in a very long run]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub every: Option<u32>,
    /// A pressure trace, instead of the file's
    #[arg(long, value_name = "FILE", conflicts_with = "loads")]
    pub trace: Option<PathBuf>,
    /// Replay a load history: a column for `time` and for each input of the FMU
    #[arg(long, value_name = "FILE", help_heading = "Load history")]
    pub loads: Option<PathBuf>,
    /// Which loads the file holds [default: by its columns]
    #[arg(long, requires = "loads", help_heading = "Load history", value_parser = choice(Inputs::NAMES, Inputs::ALL))]
    pub inputs: Option<Inputs>,
    /// Take the journal torques from the file
    #[arg(long, requires = "loads", help_heading = "Load history")]
    pub torque_input: bool,
    /// Name the file's column for an input; * stands for the index, and a unit may follow in brackets
    #[arg(long, value_name = "OURS=THEIRS", requires = "loads", help_heading = "Load history")]
    pub map: Vec<String>,
    #[command(flatten)]
    pub trace_options: TraceArguments,
    #[command(flatten)]
    pub form: FormArguments,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub engine: EngineArguments,
    /// The amplitude of torque from your own torsional calculation
    #[arg(long, value_name = "Q", value_parser = within(Dimension::Torque, 0.0, 1e10))]
    pub alternating_torque: Option<f64>,
    /// A folder for the sheet as a page, and summary.json
    #[arg(short, long, value_name = "DIR")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub struct Sweep {
    #[command(flatten)]
    pub engine: EngineArguments,
    /// The lowest speed
    #[arg(long, value_name = "Q", value_parser = within(Dimension::Speed, 0.0, 1e4))]
    pub from: f64,
    /// The highest speed
    #[arg(long, value_name = "Q", value_parser = within(Dimension::Speed, 0.0, 1e4))]
    pub to: f64,
    /// The step in speed
    #[arg(long, value_name = "Q", value_parser = within(Dimension::Speed, 1e-4, 1e4))]
    pub by: f64,
    /// A cylinder that only compresses
    #[arg(long, value_name = "CYLINDER")]
    pub misfire: Option<u32>,
    /// Bar the speeds whose utilisation is above this
    #[arg(long, value_name = "UTILISATION", default_value = "1")]
    pub limit: f64,
    /// A folder for results.csv, summary.json and report.html
    #[arg(short, long, value_name = "DIR")]
    pub output: Option<PathBuf>,
}

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Pressure trace")]
pub struct TraceArguments {
    /// The pressure's unit, such as bar, or barg for gauge pressure
    #[arg(long, value_name = "U")]
    unit: Option<String>,
    /// The pressure's heading, or its number counted from 1
    #[arg(long, value_name = "C")]
    column: Option<String>,
    /// The file's angle at firing top dead centre
    #[arg(long, value_name = "Q", allow_hyphen_values = true, value_parser = within(Dimension::Angle, -1e6, 1e6))]
    tdc: Option<f64>,
    /// What several pressure columns are
    #[arg(long, value_parser = choice(EachColumn::NAMES, EachColumn::ALL))]
    each_column: Option<EachColumn>,
    /// The crank angle's heading, or its number
    #[arg(long, value_name = "C")]
    angle_column: Option<String>,
    /// deg or rad
    #[arg(long, value_name = "U")]
    angle_unit: Option<String>,
    /// The pressure wherever the file has none
    #[arg(long, value_name = "Q", value_parser = within(Dimension::Pressure, 0.0, 1e8))]
    fill: Option<f64>,
}

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Form of the file")]
pub struct FormArguments {
    /// The decimal mark
    #[arg(long, value_parser = choice(Decimal::NAMES, Decimal::ALL))]
    decimal: Option<Decimal>,
    /// A workbook's sheet
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
}

impl FormArguments {
    pub fn hints(&self) -> Hints {
        Hints { decimal: self.decimal, sheet: self.sheet.clone() }
    }
}

impl TraceArguments {
    pub fn options(self, form: &FormArguments) -> trace::Options {
        let Self { unit, column, tdc, each_column, angle_column, angle_unit, fill } = self;
        trace::Options {
            unit,
            column,
            each_column,
            angle_column,
            angle_unit,
            tdc,
            fill,
            strokes: None,
            hints: form.hints(),
        }
    }
}
