//! `results.csv`

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use crate::error::{Error, Result};
use crate::warning::{self, Warning};

/// Unless the user says otherwise, rows thin out each time the table has gained this many values.
const VALUES_BEFORE_THINNING: usize = 5_000_000;

pub struct ResultsFile {
    writer: BufWriter<File>,
    path: PathBuf,
    /// The number of steps from one written row to the next, and whether the user chose it.
    every: usize,
    is_chosen: bool,
    written: usize,
}

impl ResultsFile {
    pub fn new(file: File, path: PathBuf, every: Option<usize>) -> Self {
        let writer = BufWriter::with_capacity(1 << 16, file);
        Self { writer, path, every: every.unwrap_or(1), is_chosen: every.is_some(), written: 0 }
    }

    pub(super) fn heading(&mut self, names: &[&str]) -> Result {
        writeln!(self.writer, "time,{},critical_location,cycles", names.join(",")).map_err(Error::writing(&self.path))
    }

    /// Whether the step with this number, counted from 0, is written.
    pub(super) fn wants(&self, step: usize) -> bool {
        step.is_multiple_of(self.every)
    }

    pub(super) fn row(&mut self, time: f64, values: &[f64], location: &str, cycles: i32) -> Result {
        self.written += values.len();
        if !self.is_chosen && self.written > VALUES_BEFORE_THINNING {
            self.every *= 10;
            self.written = 0;
        }
        let mut write = || -> io::Result<()> {
            let mut number = zmij::Buffer::new();
            for &value in [time].iter().chain(values) {
                self.writer.write_all(number.format(value + 0.0).as_bytes())?;
                self.writer.write_all(b",")?;
            }
            writeln!(self.writer, "{location},{cycles}")
        };
        write().map_err(Error::writing(&self.path))
    }

    /// Flushes the file. Returns a warning if rows were left out although the user did not ask for that.
    pub(super) fn finish(&mut self) -> Result<Option<Warning>> {
        self.writer.flush().and_then(|()| self.writer.get_ref().sync_data()).map_err(Error::writing(&self.path))?;
        Ok((!self.is_chosen && self.every > 1).then(|| warning::files::results_thinned(self.every)))
    }
}
