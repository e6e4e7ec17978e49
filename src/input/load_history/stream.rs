//! One load file, read a row ahead so that it has a value at any time between two rows.

use std::f64::consts::{PI, TAU};

use super::finder::{Found, Input};
use crate::engine::wrap;
use crate::error::Result;
use crate::input::table::Table;
use crate::simulation::Signal;

/// Times of two files that differ by less than this share of a step differ only by rounding.
const ROUNDING: f64 = 1e-3;
/// The largest change of crank angle within an event, in degrees. Only the loads may jump.
const EVENT_ANGLE: f64 = 0.25;
/// The largest number of rows in an event.
const EVENT_ROWS: usize = 10;

/// A column that feeds an input.
pub struct Channel {
    /// The input's index among all inputs.
    slot: usize,
    signal: Signal,
    found: Found,
    /// The size of the FMU's unit in SI.
    scale: f64,
}

impl Channel {
    pub fn new(slot: usize, input: &Input) -> Self {
        Self { slot, signal: input.signal, found: input.found.clone(), scale: input.variable.scale }
    }

    /// The change between two rows. An angle that wraps changes along the shorter arc.
    fn change(&self, from: f64, to: f64) -> f64 {
        let angle = (to - from) * self.scale;
        let wraps = || (PI..=2.0 * TAU).contains(&angle.abs()) && wrap(angle) * angle < 0.0;
        if self.signal == Signal::CrankAngle && wraps() { wrap(angle) / self.scale } else { to - from }
    }
}

/// The present row's value in the FMU's unit, whose size in SI is `scale`. That is also the column's default unit.
fn value(table: &Table, found: &Found, scale: f64) -> Result<f64> {
    let number = found.factor * table.required(&found.column)?;
    let value = found.unit.map_or(number, |unit| unit.to_si(number) / scale);
    if value.abs() > 1e100 {
        let cause = format!("the number in column {} is far too large", found.column);
        return Err(table.error_here(cause, "correct or remove the row"));
    }
    Ok(value)
}

#[derive(Clone)]
struct Sample {
    time: f64,
    line: usize,
    values: Vec<f64>,
}

pub struct Stream<'a> {
    pub table: Table<'a>,
    time_column: Found,
    channels: Vec<Channel>,
    /// The present row, and the next row if `has_ahead`.
    present: Sample,
    ahead: Sample,
    has_ahead: bool,
    /// The number of rows so far that have the present row's time.
    rows_at_this_time: usize,
    pub first_time: f64,
    rows: usize,
}

impl<'a> Stream<'a> {
    /// Makes a stream that is positioned before the first row.
    pub fn new(table: Table<'a>, time_column: Found, channels: Vec<Channel>) -> Result<Self> {
        let present = Sample { time: f64::NEG_INFINITY, line: 0, values: vec![0.0; channels.len()] };
        let ahead = present.clone();
        let mut stream = Self {
            table,
            time_column,
            channels,
            present,
            ahead,
            has_ahead: false,
            rows_at_this_time: 0,
            first_time: 0.0,
            rows: 0,
        };
        stream.read_ahead()?;
        stream.first_time =
            stream.next_time().ok_or_else(|| stream.table.error("no row has a time", "check --map \"time=…\""))?;
        Ok(stream)
    }

    pub fn time(&self) -> f64 {
        self.present.time
    }

    pub fn next_time(&self) -> Option<f64> {
        self.has_ahead.then_some(self.ahead.time)
    }

    /// Whether the next row is at `time` or before it.
    pub fn is_due(&self, time: f64) -> bool {
        let step = if self.rows == 0 { 0.0 } else { self.ahead.time - self.present.time };
        self.has_ahead && self.ahead.time <= time + ROUNDING * step
    }

    pub fn step(&mut self) -> Result {
        std::mem::swap(&mut self.present, &mut self.ahead);
        self.rows += 1;
        self.read_ahead()
    }

    /// Reads the next row that differs from the present one.
    fn read_ahead(&mut self) -> Result {
        loop {
            self.has_ahead = self.table.advance(&self.time_column.column)?;
            if !self.has_ahead {
                return Ok(());
            }
            self.ahead.time = value(&self.table, &self.time_column, 1.0)?;
            self.ahead.line = self.table.line();
            for (slot, channel) in self.ahead.values.iter_mut().zip(&self.channels) {
                *slot = value(&self.table, &channel.found, channel.scale)?;
            }
            if self.ahead.time != self.present.time || self.ahead.values != self.present.values {
                return self.check_time();
            }
        }
    }

    /// Checks that the time rises, or is constant within an event.
    fn check_time(&mut self) -> Result {
        let from = self.present.time;
        let to = self.ahead.time;
        self.rows_at_this_time = if to == from { self.rows_at_this_time + 1 } else { 1 };
        let has_turned = |(channel, before, after): (&Channel, f64, f64)| {
            channel.signal == Signal::CrankAngle
                && wrap((after - before) * channel.scale).abs() > EVENT_ANGLE.to_radians()
        };
        if to > from || to == from && self.rows_at_this_time <= EVENT_ROWS && !self.pairs().any(has_turned) {
            return Ok(());
        }
        Err(self.table.error_here(
            format!("the time goes from {from} s to {to} s"),
            "sort the rows by time, and write the time with enough digits to tell them apart",
        ))
    }

    /// Each channel with its values in the present row and the next.
    fn pairs(&self) -> impl Iterator<Item = (&Channel, f64, f64)> {
        let values = self.present.values.iter().zip(&self.ahead.values);
        self.channels.iter().zip(values).map(|(channel, (&before, &after))| (channel, before, after))
    }

    /// Interpolates this file's inputs at a time before the next row.
    pub fn sample(&self, time: f64, inputs: &mut [f64]) {
        let is_between = self.has_ahead && time > self.present.time;
        let share = if is_between { (time - self.present.time) / (self.ahead.time - self.present.time) } else { 0.0 };
        for (channel, before, after) in self.pairs() {
            inputs[channel.slot] = if is_between { before + share * channel.change(before, after) } else { before };
        }
    }

    /// Whether the file gives more than the shaft's motion.
    pub fn has_loads(&self) -> bool {
        self.channels.iter().any(|channel| !matches!(channel.signal, Signal::CrankAngle | Signal::Speed))
    }

    /// The mean time step of the rows so far.
    pub fn mean_step(&self) -> f64 {
        (self.present.time - self.first_time) / (self.rows.max(2) - 1) as f64
    }

    /// The present row, for a message.
    pub fn place(&self) -> String {
        self.table.place(self.present.line)
    }
}
