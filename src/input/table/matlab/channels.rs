//! The data of a table whose numbers are binary and held in memory.

use super::matrix::Channel;
use crate::input::table::column::Column;

/// The number of samples that are examined to see whether a channel is monotonic.
const SAMPLE: usize = 500;

pub struct Channels {
    /// The channels, in the order of their columns.
    channels: Vec<Channel>,
    length: usize,
    /// The number of samples read so far.
    pub taken: usize,
}

/// A channel with its name and unit.
pub struct Labelled {
    pub name: String,
    pub unit: Option<String>,
    pub channel: Channel,
}

impl Channels {
    /// Each channel must have `length` samples.
    pub fn new(labelled: Vec<Labelled>, length: usize) -> (Vec<Column>, Self) {
        let mut columns = Vec::new();
        let mut channels = Vec::new();
        for (index, Labelled { name, unit, channel }) in labelled.into_iter().enumerate() {
            let beginning = (0..length.min(SAMPLE)).map(|sample| channel.at(sample));
            columns.push(Column::named(index, &name, unit).beginning_with(beginning));
            channels.push(channel);
        }
        (columns, Self { channels, length, taken: 0 })
    }

    pub fn advance(&mut self) -> bool {
        let has_more = self.taken < self.length;
        self.taken += usize::from(has_more);
        has_more
    }

    pub fn number(&self, column: &Column) -> f64 {
        self.channels[column.index].at(self.taken - 1)
    }
}
