//! Standard output and standard error. Colour and progress bars appear only on a terminal.

use std::io::{ErrorKind, Write, stderr, stdout};

use console::style;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde_json::Value;

use crate::error::{Error, Result};

/// The output of a command, as text and as JSON.
pub struct Answer {
    text: String,
    json: Value,
    pub is_unacceptable: bool,
}

impl Answer {
    /// The warnings are those under the JSON's key `warnings`.
    pub fn new(text: String, json: Value) -> Self {
        Self { text, json, is_unacceptable: false }
    }

    /// Makes the exit status 1.
    pub fn unacceptable_if(self, is_unacceptable: bool) -> Self {
        Self { is_unacceptable, ..self }
    }

    pub fn show(&self, as_json: bool) -> Result {
        let written = if as_json { writeln!(stdout(), "{:#}", self.json) } else { write!(stdout(), "{}", self.text) };
        let warnings = self.json["warnings"].as_array().filter(|_| !as_json);
        for warning in warnings.into_iter().flatten().filter_map(Value::as_str) {
            // There is nowhere left to report a failure to write here.
            let _ = writeln!(stderr(), "{} {warning}", style("warning:").for_stderr().yellow().bold());
        }
        match written {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                Err(Error::writing("standard output".as_ref())(error))
            }
            _ => Ok(()),
        }
    }
}

pub fn show_error(error: &Error) {
    let text = error.to_string();
    let _ = writeln!(stderr(), "{}{}", style("error").for_stderr().red().bold(), text.trim_start_matches("error"));
}

/// Returns a function that shows what is being done, with the time so far.
pub fn stages(title: &'static str) -> impl Fn(&str) {
    let bar = progress(title, None);
    move |stage| {
        bar.enable_steady_tick(std::time::Duration::from_millis(200));
        bar.set_message(stage.to_owned());
    }
}

/// Returns a function that shows how many steps a run has taken.
pub fn step_counter() -> impl Fn(usize) {
    let bar = progress("Running", None);
    move |steps: usize| {
        if steps.is_multiple_of(1 << 14) {
            bar.set_position(steps as u64)
        }
    }
}

/// Returns a bar, or a counter if the length is not known. It clears itself when dropped.
pub fn progress(task: &'static str, length: Option<usize>) -> ProgressBar {
    let (bar, template) = match length {
        Some(length) => (ProgressBar::new(length as u64), "{prefix} {bar:30} {pos}/{len} {elapsed} {msg}"),
        None => (ProgressBar::no_length(), "{prefix} {human_pos} steps {elapsed}"),
    };
    let style = ProgressStyle::with_template(template).expect("the templates are valid");
    bar.with_style(style).with_prefix(task).with_finish(ProgressFinish::AndClear)
}

/// Returns a display of the time that a task has taken so far. It clears itself when dropped.
pub fn timer(task: &'static str) -> ProgressBar {
    let style = ProgressStyle::with_template("{prefix} {spinner} {elapsed}").expect("the template is valid");
    let bar = progress(task, None).with_style(style);
    bar.enable_steady_tick(std::time::Duration::from_millis(200));
    bar
}
