//! Makes one history of the rows of several files.
//!
//! Every row of every file is an instant, so that no peak is lost. A file that has no row at an
//! instant is interpolated linearly.

use super::Input;
use super::stream::Stream;
use crate::engine::wrap;
use crate::error::Result;
use crate::input::number::significant;
use crate::simulation::Signal;
use crate::warning::{self, Warning};

/// The time that is put between the rows of an event, in seconds; or a few of the time's last
/// digits, if that is more.
const EVENT_STEP: f64 = 1e-12;
/// Rows further apart than this, in degrees, may miss the firing peak.
const COARSE_STEP: f64 = 5.0;

pub struct Merger<'a> {
    pub streams: Vec<Stream<'a>>,
    spacings: Vec<Spacing>,
    inputs: Vec<Input>,
    values: Vec<f64>,
    /// Whether each input has been anything but zero.
    is_alive: Vec<bool>,
    /// Of the last instant.
    time: f64,
    angle: Option<f64>,
}

/// How far the shaft turns between a file's own rows. The FMU sees only the instants of all files,
/// and so cannot tell that one of them is coarse.
#[derive(Clone, Default)]
struct Spacing {
    is_at_row: bool,
    is_interpolated: bool,
    since_row: f64,
    widest: f64,
}

impl<'a> Merger<'a> {
    /// Passes over what comes before all files have begun.
    pub(super) fn new(mut streams: Vec<Stream<'a>>, inputs: Vec<Input>) -> Result<Self> {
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
        let (values, is_alive) = (vec![0.0; inputs.len()], vec![false; inputs.len()]);
        let spacings = vec![Spacing::default(); streams.len()];
        Ok(Self { streams, spacings, inputs, values, is_alive, time: f64::NEG_INFINITY, angle: None })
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
        self.take_note();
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

    fn take_note(&mut self) {
        self.is_alive.iter_mut().zip(&self.values).for_each(|(is_alive, &value)| *is_alive |= value != 0.0);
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
            let own =
                stream.table.warnings().into_iter().chain(self.overhang(stream)).chain(coarseness(stream, spacing));
            warnings.extend(own.map(|warning| warning.about(stream.table.path.display())));
        }
        warnings.extend(self.shared_column());
        warnings
    }

    /// The part of a file that the others do not cover, if it is more than a step.
    fn overhang(&self, stream: &Stream) -> Option<Warning> {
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

    /// Two inputs from one column are a slip, unless they are torques or the column is all zeros.
    fn shared_column(&self) -> Option<Warning> {
        let is_torque = |input: &Input| matches!(input.signal, Signal::Torque(_));
        let mut alive = self.inputs.iter().enumerate().filter(|&(slot, _)| self.is_alive[slot]);
        let (first, second) = alive.find_map(|(slot, input)| {
            let shares = |other: &&Input| other.found.is_at(&input.found) && !(is_torque(input) && is_torque(other));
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
