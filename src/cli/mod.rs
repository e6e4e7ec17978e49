//! The `crankfmu` command.

mod arguments;
mod build;
mod run;
mod studies;
mod terminal;

use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use serde_json::json;

use crate::error::{Error, Result};
use crate::input::engine_file::{self, EngineFile, Pressure};
use crate::input::trace::{self, Trace};
use crate::output::{self, Outputs};
use crate::report;
use crate::solid::{self, Cache};
use arguments::{Arguments, Command, EngineArguments};
use terminal::Answer;

const UNACCEPTABLE: u8 = 1;
const BAD_INPUT: u8 = 2;
const INTERRUPTED: i32 = 130;

/// Runs the command with the process's arguments.
pub fn main() -> ExitCode {
    let Arguments { command, json } = Arguments::parse();
    // Without the handler, an interrupt only leaves a scratch folder behind.
    let _ = ctrlc::set_handler(|| output::abandon(INTERRUPTED));
    match execute(command).and_then(|answer| answer.show(json).map(|()| answer.is_unacceptable)) {
        Ok(false) => ExitCode::SUCCESS,
        Ok(true) => ExitCode::from(UNACCEPTABLE),
        Err(error) => {
            terminal::complain(&error);
            ExitCode::from(BAD_INPUT)
        }
    }
}

fn execute(command: Command) -> Result<Answer> {
    match command {
        Command::New { file } => new(&file),
        Command::Build(arguments) => build::build(arguments),
        Command::Run(arguments) => run::run(*arguments),
        Command::Check(arguments) => studies::check(arguments),
        Command::Scf(engine) => studies::scf(&engine),
        Command::Sweep(arguments) => studies::sweep(arguments),
        Command::Trace { file, trace, form, strokes } => {
            let options = trace::Options { strokes: strokes.map(usize::from), ..trace.options(&form) };
            Ok(show_trace(Trace::open(&file, &options, None)?))
        }
        Command::Schema => {
            let schema = engine_file::schema::json_schema();
            Ok(Answer::new(format!("{schema:#}\n"), schema))
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "crankfmu", &mut script);
            let script = String::from_utf8_lossy(&script);
            Ok(Answer::new(script.to_string(), json!({ "script": script })))
        }
    }
}

fn new(file: &Path) -> Result<Answer> {
    if file.symlink_metadata().is_ok() {
        return Err(Error::new(file.display(), "the file exists already", "choose another name, or remove it first"));
    }
    Outputs::one(file, &[], engine_file::TEMPLATE.as_bytes())?;
    let text = format!("Wrote {0}. Put your engine's figures in it, then: crankfmu run {0} -o out\n", file.display());
    Ok(Answer::new(text, json!({ "file": file.to_string_lossy() })))
}

fn show_trace(trace: Trace) -> Answer {
    let (peak_pressure, peak_angle) = trace.peak();
    let json = json!({
        "peak_pressure": peak_pressure,
        "peak_angle": peak_angle,
        "strokes": trace.strokes,
        "tdc": trace.tdc,
        "unit": trace.unit,
        "cylinders": trace.curves.len(),
        "cycles": trace.cycles,
        "warnings": trace.warnings,
    });
    Answer::new(report::trace::terminal(&trace), json)
}

/// An engine ready for use: read, and with the finite-element results that it asks for.
struct Loaded {
    file: EngineFile,
    solids: Vec<solid::Results>,
    warnings: Vec<String>,
}

impl Loaded {
    /// `more` are settings that other flags stand for.
    fn new(arguments: &EngineArguments, more: impl IntoIterator<Item = String>, pressure: &Pressure) -> Result<Self> {
        let changes: Vec<String> = arguments.set.iter().cloned().chain(more).collect();
        let mut file = EngineFile::open(&arguments.engine, &changes, pressure)?;
        let (mut cache, bar) =
            (Cache::beside(&arguments.engine), terminal::progress("Finite elements", Some(file.engine.throws.len())));
        let solids = solid::attach(&mut file.engine, &arguments.engine, &mut cache, &|throw, stage| {
            bar.enable_steady_tick(std::time::Duration::from_millis(200));
            bar.set_message(stage.to_owned());
            bar.set_position(throw as u64);
        })?;
        Ok(Self { warnings: file.warnings().chain(cache.warnings).collect(), file, solids })
    }

    /// The engine's name, and how its traces were read.
    fn heading(&self) -> String {
        let traces = self
            .file
            .traces
            .iter()
            .map(|(path, trace)| format!("Pressure from {}: {}\n", path.display(), trace.describe()));
        format!("{}\n{}", console::style(&self.file.engine.name).bold(), traces.collect::<String>())
    }
}
