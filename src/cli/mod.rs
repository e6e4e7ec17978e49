//! The `crankfmu` command.

mod align;
mod arguments;
mod build;
mod check;
mod connect;
mod files;
mod modes;
mod run;
mod scf;
mod staircase;
mod sweep;
mod terminal;

use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use serde_json::{Value, json};

use crate::engine::StructureMethod;
use crate::error::{Error, Result};
use crate::input::engine_file::{self, EngineFile, Pressure};
use crate::input::trace::{self, Trace};
use crate::output::{self, Outputs};
use crate::solid::{self, Cache};
use crate::warning::Warning;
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
        Command::Connect(arguments) => connect::connect(&arguments),
        Command::Check(arguments) => check::check(arguments),
        Command::Scf(engine) => scf::scf(&engine),
        Command::Modes(arguments) => modes::modes(&arguments),
        Command::Sweep(arguments) => sweep::sweep(arguments),
        Command::Align(arguments) => align::align(&arguments),
        Command::Staircase(arguments) => staircase::staircase(&arguments),
        Command::Trace { file, trace, form, strokes } => {
            let options = trace::Options { strokes: strokes.map(usize::from), ..trace.options(&form) };
            Ok(files::show_trace(Trace::open(&file, &options, None)?))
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

/// An engine ready for use: read, and with the finite-element results that it asks for.
struct Loaded {
    file: EngineFile,
    solids: Vec<solid::Results>,
    /// The warnings from reading the traces and the finite-element results.
    read_warnings: Vec<Warning>,
}

impl Loaded {
    /// `more` are settings that other flags stand for.
    fn new(arguments: &EngineArguments, more: impl IntoIterator<Item = String>, pressure: &Pressure) -> Result<Self> {
        let changes: Vec<String> = arguments.set.iter().cloned().chain(more).collect();
        Self::solved(EngineFile::open(&arguments.engine, &changes, pressure)?, solid::attach)
    }

    /// With what `attach` finds of the throws as solids, whatever the file's structure.
    fn with_solids(mut file: EngineFile, attach: solid::Attach) -> Result<Self> {
        let own = std::mem::replace(&mut file.engine.method.structure, StructureMethod::FiniteElement);
        file.engine.validate().map_err(file.explain())?;
        let mut loaded = Self::solved(file, attach)?;
        loaded.file.engine.method.structure = own;
        Ok(loaded)
    }

    fn solved(mut file: EngineFile, attach: solid::Attach) -> Result<Self> {
        let path = file.path().to_owned();
        let (mut cache, bar) =
            (Cache::beside(&path), terminal::progress("Finite elements", Some(file.engine.throws.len())));
        let solids = attach(&mut file.engine, &path, &mut cache, &|throw, stage| {
            bar.enable_steady_tick(std::time::Duration::from_millis(200));
            bar.set_message(stage.to_owned());
            bar.set_position(throw as u64);
        })?;
        Ok(Self { read_warnings: file.warnings().chain(cache.warnings).collect(), file, solids })
    }

    /// Returns the warnings of a command that has no verdict and builds no FMU.
    fn warnings(&self) -> Vec<Warning> {
        [self.read_warnings.clone(), crate::checks::run(&self.file.engine)].concat()
    }

    /// Writes `summary.json` and the other files, if a folder was named, and says so.
    fn write(
        &self,
        folder: Option<&Path>,
        summary: &Value,
        files: impl Fn() -> Vec<(&'static str, String)>,
    ) -> Result<String> {
        let Some(folder) = folder else { return Ok(String::new()) };
        let mut outputs = Outputs::in_folder(folder, &self.file.sources)?;
        outputs.write("summary.json", format!("{summary:#}\n").as_bytes())?;
        files().iter().try_for_each(|(name, text)| outputs.write(name, text.as_bytes()))?;
        outputs
            .commit()
            .map(|()| format!("\nWrote {}, with its figures beside it\n", folder.join("report.html").display()))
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
