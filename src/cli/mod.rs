//! The `crankfmu` command.

mod align;
mod arguments;
mod build;
mod check;
mod commands;
mod connect;
mod files;
mod loaded;
mod modes;
mod new;
mod run;
mod scf;
mod staircase;
mod sweep;
mod terminal;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use serde_json::json;

use crate::error::Result;
use crate::input::engine_file;
use crate::input::trace::{self, Trace};
use crate::output;
use commands::{Arguments, Command};
use loaded::Loaded;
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
            terminal::show_error(&error);
            ExitCode::from(BAD_INPUT)
        }
    }
}

fn execute(command: Command) -> Result<Answer> {
    match command {
        Command::New(arguments) => new::new(&arguments),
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
