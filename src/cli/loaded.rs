//! The engine that a command works on.

use std::path::Path;

use serde_json::Value;

use super::arguments::EngineArguments;
use super::terminal;
use crate::engine::StructureMethod;
use crate::error::Result;
use crate::input::engine_file::{EngineFile, Pressure};
use crate::output::Outputs;
use crate::solid::{self, Cache, Extra};
use crate::warning::Warning;

/// An engine file that has been read, with the finite-element results that it asks for.
pub struct Loaded {
    pub file: EngineFile,
    pub solids: Vec<solid::Results>,
    /// The warnings from reading the traces and the finite-element results.
    pub read_warnings: Vec<Warning>,
}

impl Loaded {
    /// Reads the engine file. `more` holds the settings that other flags stand for.
    pub fn new(
        arguments: &EngineArguments,
        more: impl IntoIterator<Item = String>,
        pressure: &Pressure,
    ) -> Result<Self> {
        let changes: Vec<String> = arguments.set.iter().cloned().chain(more).collect();
        Self::solved(EngineFile::open(&arguments.engine, &changes, pressure)?, Extra::Nothing)
    }

    /// Adds the finite-element results that a command needs, even if the file asks for another structure.
    pub fn with_solids(mut file: EngineFile, extra: Extra) -> Result<Self> {
        let own = std::mem::replace(&mut file.engine.method.structure, StructureMethod::FiniteElement);
        file.engine.validate().map_err(file.explain())?;
        let mut loaded = Self::solved(file, extra)?;
        loaded.file.engine.method.structure = own;
        Ok(loaded)
    }

    fn solved(mut file: EngineFile, extra: Extra) -> Result<Self> {
        let solids = file.solve(extra, &terminal::stages("Finite elements"))?;
        Ok(Self { read_warnings: file.warnings().collect(), file, solids })
    }

    /// Adds the finite-element factors for comparison, or else a note that says why there are none.
    pub fn add_factors_to_compare(&mut self) {
        let path = self.file.path().to_owned();
        let stage = terminal::stages("Finite elements");
        match solid::attach_factors(&mut self.file.engine, &path, &mut Cache::beside(&path), &|_, what| stage(what)) {
            Ok(solids) => self.solids = solids,
            Err(error) => self.read_warnings.push(crate::warning::files::factors_not_compared(error.cause())),
        }
    }

    /// Returns the warnings of a command that has no verdict and builds no FMU.
    pub fn warnings(&self) -> Vec<Warning> {
        [self.read_warnings.clone(), crate::checks::run(&self.file.engine)].concat()
    }

    /// Writes `summary.json` and the other files if a folder was named. Returns the text that reports this.
    pub fn write(
        &self,
        folder: Option<&Path>,
        summary: &Value,
        files: impl Fn() -> Vec<(&'static str, String)>,
    ) -> Result<String> {
        let Some(folder) = folder else { return Ok(String::new()) };
        let mut outputs = Outputs::in_folder(folder, &self.file.sources)?;
        outputs.write("summary.json", format!("{summary:#}\n").as_bytes())?;
        files().iter().try_for_each(|(name, text)| outputs.write(name, text.as_bytes()))?;
        outputs.commit()?;
        Ok(format!("\nWrote {}, with its figures beside it\n", folder.join("report.html").display()))
    }

    /// Returns the engine's name, and how its traces were read.
    pub fn heading(&self) -> String {
        let traces = self.file.traces.iter();
        let lines = traces.map(|(path, trace)| format!("Pressure from {}: {}\n", path.display(), trace.describe()));
        format!("{}\n{}", console::style(&self.file.engine.name).bold(), lines.collect::<String>())
    }
}
