//! Merges the rows of several files into one history.
//!
//! Every row of every file is an instant, so that no peak is lost. A file that has no row at an
//! instant is interpolated linearly.

use super::finder::Input;
use super::stream::Stream;
use crate::engine::wrap;
use crate::error::Result;
use crate::input::number::significant;
use crate::simulation::Signal;
use crate::warning::{self, Warning};

/// The shortest time step between the rows of an event, in seconds.
const EVENT_STEP: f64 = 1e-12;
/// Rows further apart than this, in degrees, may miss the firing peak.
const COARSE_STEP: f64 = 5.0;

pub struct Merger<'a> {
    pub streams: Vec<Stream<'a>>,
    spacings: Vec<Spacing>,
    pub inputs: Vec<Input>,
    values: Vec<f64>,
    /// Whether each input has been anything but zero.
    is_nonzero: Vec<bool>,
    /// The time and crank angle of the last instant.
    time: f64,
    angle: Option<f64>,
}

/// The crank angle between a file's own rows. The FMU sees the merged instants, so it cannot detect one coarse file.
#[derive(Clone, Default)]
struct Spacing {
    is_at_row: bool,
    is_interpolated: bool,
    since_row: f64,
    widest: f64,
}

impl<'a> Merger<'a> {
    /// Skips the rows before the time at which all files have begun.
    pub fn new(mut streams: Vec<Stream<'a>>, inputs: Vec<Input>) -> Result<Self> {
        let start = streams.iter().map(|stream| stream.first_time).fold(f64::MIN, f64::max);
        for stream in &mut streams {
            while stream.next_time().is_some_and(|time| time < start) {
                stream.step()?;
            }
            if stream.next_time().is_none() {
                let cause = format!("this file ends at {} s, before another begins at {start} s", stream.time());
                return Err(stream.table.error(cause, "give files of one run, and check the unit of each one's time"));
            }
        }
        let values = vec![0.0; inputs.len()];
        let is_nonzero = vec![false; inputs.len()];
        let spacings = vec![Spacing::default(); streams.len()];
        Ok(Self { streams, spacings, inputs, values, is_nonzero, time: f64::NEG_INFINITY, angle: None })
    }

    /// Moves to the next instant, and returns its time.
    pub fn advance(&mut self) -> Result<Option<f64>> {
        let earliest = self.streams.iter().filter_map(Stream::next_time).reduce(f64::min);
        let covers = |stream: &Stream, time| stream.next_time().is_some() || stream.time() >= time;
        let Some(time) = earliest.filter(|&time| self.streams.iter().all(|stream| covers(stream, time))) else {
            return self.read_to_the_ends().map(|()| None);
        };
        for (stream, spacing) in self.streams.iter_mut().zip(&mut self.spacings) {
            spacing.is_at_row = stream.is_due(time);
            if spacing.is_at_row {
                stream.step()?;
            }
            stream.sample(time, &mut self.values);
        }
        self.update_statistics();
        let just_after = || self.time + EVENT_STEP.max(8.0 * f64::EPSILON * self.time.abs());
        self.time = if time > self.time { time } else { just_after() };
        Ok(Some(self.time))
    }

    fn read_to_the_ends(&mut self) -> Result {
        for stream in &mut self.streams {
            while stream.next_time().is_some() {
                stream.step()?;
            }
        }
        Ok(())
    }

    fn update_statistics(&mut self) {
        self.is_nonzero.iter_mut().zip(&self.values).for_each(|(is_nonzero, &value)| *is_nonzero |= value != 0.0);
        let Some(slot) = self.inputs.iter().position(|input| input.signal == Signal::CrankAngle) else { return };
        let angle = self.values[slot] * self.inputs[slot].variable.scale;
        let turned = wrap(angle - self.angle.replace(angle).unwrap_or(angle)).abs();
        for spacing in &mut self.spacings {
            spacing.since_row += turned;
            spacing.widest = spacing.widest.max(spacing.since_row);
            spacing.is_interpolated |= !spacing.is_at_row;
            if spacing.is_at_row {
                spacing.since_row = 0.0;
            }
        }
    }

    pub fn values(&self) -> impl Iterator<Item = (Signal, f64)> {
        self.inputs.iter().zip(&self.values).map(|(input, &value)| (input.signal, value))
    }

    pub fn warnings(&self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        for (stream, spacing) in self.streams.iter().zip(&self.spacings) {
            let own = stream
                .table
                .warnings()
                .into_iter()
                .chain(self.unused_time_span(stream))
                .chain(coarseness(stream, spacing));
            warnings.extend(own.map(|warning| warning.about(stream.table.path.display())));
        }
        warnings.extend(self.shared_column());
        warnings
    }

    /// Warns if a file extends beyond the others by more than a step.
    fn unused_time_span(&self, stream: &Stream) -> Option<Warning> {
        let all = || self.streams.iter();
        let start = all().map(|stream| stream.first_time).fold(f64::MIN, f64::max);
        let end = all().map(Stream::time).fold(f64::MAX, f64::min);
        let step = all().map(Stream::mean_step).fold(0.0, f64::max).min(0.01 * (end - start));
        if (start - stream.first_time).max(stream.time() - end) <= 1.01 * step.max(stream.mean_step()) {
            return None;
        }
        let [from, to, start, end] = [stream.first_time, stream.time(), start, end].map(|time| significant(time, 6));
        let warning =
            warning::files::histories_differ_in_time(&format!("{from} to {to}"), &format!("{start} to {end}"));
        Some(warning.note_if(!stream.has_loads()))
    }

    /// Warns of two inputs from one column, unless they are torques or the column is all zeros.
    fn shared_column(&self) -> Option<Warning> {
        let is_torque = |input: &Input| matches!(input.signal, Signal::Torque(_));
        let mut nonzero = self.inputs.iter().enumerate().filter(|&(slot, _)| self.is_nonzero[slot]);
        let (first, second) = nonzero.find_map(|(slot, input)| {
            let shares =
                |other: &&Input| other.found.is_same_column(&input.found) && !(is_torque(input) && is_torque(other));
            Some((input, self.inputs[slot + 1..].iter().find(shares)?))
        })?;
        let doubt = warning::files::column_used_twice(
            &first.found.column.to_string(),
            &first.variable.name,
            &second.variable.name,
        );
        Some(doubt.about(self.streams[first.found.file].table.path.display()))
    }
}

fn coarseness(stream: &Stream, spacing: &Spacing) -> Option<Warning> {
    let degrees = spacing.widest.to_degrees();
    (stream.has_loads() && spacing.is_interpolated && degrees > 1.01 * COARSE_STEP)
        .then(|| warning::files::history_too_coarse(degrees))
}
