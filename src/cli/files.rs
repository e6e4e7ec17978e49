//! The flags that say how a load history or a pressure trace is read, and `crankfmu trace`.

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::arguments::{choice, within};
use super::terminal::Answer;
use crate::Choice;
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::input::load_history::{self, LoadHistory};
use crate::input::number::Decimal;
use crate::input::table::Hints;
use crate::input::trace::{self, EachColumn, Trace};
use crate::input::units::Dimension;
use crate::report;
use crate::simulation::Inputs;
use crate::warning;

#[derive(Args)]
pub struct HistoryArguments {
    /// Replay a load history: a column for `time` and for each input of the FMU. Repeat it for a file per sensor
    #[arg(long, value_name = "FILE", help_heading = "Load history")]
    loads: Vec<PathBuf>,
    /// Which loads the file holds [default: by its columns]
    #[arg(long, requires = "loads", help_heading = "Load history", value_parser = choice(Inputs::NAMES, Inputs::ALL))]
    inputs: Option<Inputs>,
    /// Take the journal torques from the file
    #[arg(long, requires = "loads", help_heading = "Load history")]
    torque_input: bool,
    /// Name an input's column by heading or number, as in "cylinder[*].F_radial=-rod*.txt:4 [kN]"; the sign or factor,
    /// the file and the unit may be left out, and * stands for the index
    #[arg(long, value_name = "OURS=THEIRS", requires = "loads", help_heading = "Load history")]
    map: Vec<String>,
}

impl HistoryArguments {
    pub fn is_given(&self) -> bool {
        !self.loads.is_empty()
    }

    pub fn paths(&self) -> &[PathBuf] {
        &self.loads
    }

    pub fn map(&self) -> &[String] {
        &self.map
    }

    /// Opens the load history. At least one file must have been given.
    pub fn open(&self, engine: &Engine, form: &FormArguments) -> Result<LoadHistory<'static>> {
        self.open_as(self.inputs, engine, form)
    }

    /// Opens the load history for a command that takes only the joints' forces.
    pub fn open_joints(&self, engine: &Engine, form: &FormArguments) -> Result<LoadHistory<'static>> {
        if let Some(other) = self.inputs.filter(|&inputs| inputs != Inputs::Joints) {
            let cause = "this command reads the big ends' forces in the ground frame, and nothing else";
            return Err(Error::new(format!("--inputs {}", other.name()), cause, "leave the flag out"));
        }
        self.open_as(Some(Inputs::Joints), engine, form)
    }

    fn open_as(&self, inputs: Option<Inputs>, engine: &Engine, form: &FormArguments) -> Result<LoadHistory<'static>> {
        let options = load_history::Options {
            inputs,
            torque_input: self.torque_input,
            map: self.map.clone(),
            hints: form.hints(),
        };
        LoadHistory::open(self.paths(), engine, &options)
    }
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
    /// deg, rad or "deg BTDC"; with --trace-speed, a unit of time
    #[arg(long, value_name = "U")]
    angle_unit: Option<String>,
    /// The pressure wherever the file has none
    #[arg(long, value_name = "Q", value_parser = within(Dimension::Pressure, 0.0, 1e8))]
    fill: Option<f64>,
    /// The engine's speed in a trace over time
    #[arg(long, value_name = "Q", value_parser = within(Dimension::Speed, 0.1, 1e4))]
    trace_speed: Option<f64>,
    /// The sensor's gain in a trace in volts, such as "25 bar/V"
    #[arg(long, value_name = "G", allow_hyphen_values = true)]
    gain: Option<String>,
    /// The engine does not fire in this trace, so a low peak is plausible
    #[arg(long)]
    motored: bool,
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
        let Self { unit, column, tdc, each_column, angle_column, angle_unit, fill, trace_speed, gain, motored } = self;
        trace::Options {
            unit,
            column,
            each_column,
            angle_column,
            angle_unit,
            tdc,
            fill,
            speed: trace_speed,
            gain,
            motored,
            strokes: None,
            hints: form.hints(),
        }
    }
}

pub fn show_trace(trace: Trace) -> Answer {
    let (peak_pressure, peak_angle) = trace.peak();
    let json = json!({
        "peak_pressure": peak_pressure,
        "peak_angle": peak_angle,
        "strokes": trace.strokes,
        "tdc": trace.tdc,
        "unit": trace.unit,
        "cylinders": trace.curves.len(),
        "cycles": trace.cycles,
        "motored": trace.motored,
        "warnings": warning::lines(&trace.warnings),
    });
    Answer::new(report::trace::terminal(&trace), json)
}
