//! Streams the export of a simulation or a test bed. Its files have a column for `time` and for each input of the FMU.

mod finder;
mod map;
mod merge;
mod omissions;
mod stream;

use std::fmt::Display;
use std::path::PathBuf;

use super::number::significant;
use super::table::{Hints, Table, list};
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::simulation::variables;
use crate::simulation::{Inputs, Interface, Signal};
use crate::warning::Warning;
use finder::{Finder, Found, Input};
use merge::Merger;
use stream::{Channel, Stream};

/// The options for reading load files.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The kind of inputs, or `None` to detect it from the columns.
    pub inputs: Option<Inputs>,
    pub torque_input: bool,
    /// Pairs of the form `our name=their column`, as [`map`] describes.
    pub map: Vec<String>,
    pub hints: Hints,
}

pub struct LoadHistory<'a> {
    pub interface: Interface,
    merger: Merger<'a>,
    /// The warnings that are known before any row is read.
    warnings: Vec<Warning>,
}

impl<'a> LoadHistory<'a> {
    /// Opens one or more files.
    pub fn open(paths: &[PathBuf], engine: &Engine, options: &Options) -> Result<Self> {
        let tables = paths.iter().map(|path| Table::open(path, u64::MAX, &options.hints));
        Self::join(tables.collect::<Result<_>>()?, engine, options)
    }

    #[cfg(any(test, feature = "internals"))]
    pub fn read(table: Table<'a>, engine: &Engine, options: &Options) -> Result<Self> {
        Self::join(vec![table], engine, options)
    }

    fn join(tables: Vec<Table<'a>>, engine: &Engine, options: &Options) -> Result<Self> {
        let finder = Finder { tables: &tables, map: &options.map };
        let kind = options.inputs.unwrap_or_else(|| finder.kind_of_inputs(engine, options.torque_input));
        let interface = Interface::new(kind, options.torque_input);
        let variables = variables::inputs(engine, interface);
        finder.check_map(&variables, kind)?;

        let times = (0..tables.len()).map(|file| finder.time_column(file)).collect::<Result<Vec<_>>>()?;
        let mut inputs = Vec::new();
        for (signal, variable) in variables {
            inputs.push(Input { found: finder.input(&variable, &times)?, signal, variable });
        }
        if let Some(file) = (0..tables.len()).find(|&file| inputs.iter().all(|input| input.found.file != file)) {
            let remedy = "name its columns with --map \"INPUT=FILE:COLUMN\", or leave it out";
            return Err(tables[file].error("no input is taken from this file", remedy));
        }
        let mut warnings = omissions::unused_loads(&finder, engine, interface, &inputs);
        if options.inputs.is_none() && kind == Inputs::Pressure {
            warnings.extend(omissions::unused_forces(&finder, engine));
        }
        warnings.extend(omissions::unused_columns(&tables, interface, &times, &inputs));
        warnings.extend(omissions::unit_in_remark(&tables, &times, &inputs));
        warnings.extend(omissions::notes_on_units(&tables, &times, &inputs));

        let stream = |(table, time): (Table<'a>, &Found)| {
            let own = inputs.iter().enumerate().filter(|(_, input)| input.found.file == time.file);
            Stream::new(table, time.clone(), own.map(|(slot, input)| Channel::new(slot, input)).collect())
        };
        let streams = tables.into_iter().zip(&times).map(stream).collect::<Result<_>>()?;
        Ok(Self { interface, merger: Merger::new(streams, inputs)?, warnings })
    }

    /// Passes each input of the next instant to `set`, in the FMU's order and units. Returns the time, which always rises.
    pub fn next(&mut self, mut set: impl FnMut(Signal, f64)) -> Result<Option<f64>> {
        let time = self.merger.advance()?;
        if time.is_some() {
            self.merger.values().for_each(|(signal, value)| set(signal, value));
        }
        Ok(time)
    }

    /// Refuses a column whose stated unit does not fit. `factor` is the size in SI of the unit that an input's values fit.
    pub fn check_units(&self, factor: impl Fn(Signal) -> f64) -> Result {
        let misfit = self.merger.inputs.iter().find(|input| input.found.unit.is_some() && factor(input.signal) != 1.0);
        let Some(Input { signal, variable, found }) = misfit else { return Ok(()) };
        let dimension = finder::dimension(variable);
        let size = found.unit.map_or(1.0, |unit| unit.scale) * factor(*signal);
        let has_size = |name: &&str| dimension.unit(name).is_some_and(|unit| (unit.scale / size - 1.0).abs() < 1e-6);
        let unit = dimension.describe().1.iter().copied().chain(["deg/s", "rev/s"]).find(has_size);
        let cause = format!(
            "the numbers in column {} do not fit its stated unit, but they would fit {}",
            found.column,
            unit.map_or_else(
                || format!("if multiplied by {}", significant(factor(*signal), 4)),
                |unit| format!("in {unit}")
            )
        );
        let pair = format!("{}={} [{}]", variable.name, found.column.index + 1, unit.unwrap_or("unit"));
        let remedy = format!(
            "correct the heading, or give the true unit with --map \"{pair}\"; do the same for similar columns"
        );
        Err(self.merger.streams[found.file].table.error(cause, remedy))
    }

    /// The files, for a message.
    pub fn origin(&self) -> String {
        list(self.merger.streams.iter().map(|stream| stream.table.path.display()))
    }

    /// An error at the rows that the last instant came from.
    pub fn error_here(&self, cause: impl Display, remedy: impl Display) -> Error {
        Error::new(list(self.merger.streams.iter().map(Stream::place)), cause, remedy)
    }

    /// The warnings so far. The list is complete after the last instant.
    pub fn warnings(&self) -> Vec<Warning> {
        [self.warnings.clone(), self.merger.warnings()].concat()
    }
}

#[cfg(test)]
mod tests;
