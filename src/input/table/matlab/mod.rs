//! MATLAB files of versions 4 and 5, as specified in MathWorks' "MAT-File Format".
//!
//! Every size in a file is checked against the available bytes before it is used.

mod channels;
mod matrix;
mod modelica;
mod v4;
mod v5;

use std::io::Read;
use std::path::Path;
use std::rc::Rc;

use super::column::Column;
use crate::error::{Error, Result};
use crate::input::limits;
use crate::input::text::Capped;
pub(super) use channels::Channels;
use channels::Labelled;
use matrix::{Along, Bytes, Matrix, Order, Parsed, check_count};

#[derive(Clone, Copy)]
pub(super) enum Version {
    Four,
    /// MATLAB also saves this version with `-v6` and `-v7`.
    Five(Order),
}

impl Version {
    pub fn of(head: &[u8]) -> Option<Self> {
        v5::order(head).map(Self::Five).or_else(|| v4::begins(head).then_some(Self::Four))
    }
}

/// Returns the columns, their numbers, and a description of the file's format.
pub(super) fn read(path: &Path, reader: impl Read, version: Version) -> Result<(Vec<Column>, Channels, String)> {
    let unreadable = |cause: String| {
        let remedy = "save the signals again as real vectors of one length, with save -v7; or write them as CSV";
        Error::new(path.display(), format!("the MATLAB file cannot be read: {cause}"), remedy)
    };
    let mut bytes = Vec::new();
    let mut capped = Capped::unpacked(reader, limits::MATLAB_BYTES, limits::MATLAB_BYTES);
    capped.read_to_end(&mut bytes).map_err(|error| unreadable(error.to_string()))?;
    let (matrices, number) = match version {
        Version::Four => (v4::matrices(Bytes::new(bytes)), 4),
        Version::Five(order) => (v5::matrices(Bytes::new(bytes), order), 5),
    };
    let matrices: Vec<_> = matrices.map_err(unreadable)?.into_iter().map(Rc::new).collect();
    let (signals, layout) = match modelica::is_result(&matrices) {
        true => (modelica::signals(&matrices), "a Modelica result"),
        false => (plain_signals(&matrices), "arrays"),
    };
    let (labelled, length) = signals.map_err(unreadable)?;
    let (columns, channels) = Channels::new(labelled, length);
    Ok((columns, channels, format!("MATLAB {number}, {layout} of {length} samples")))
}

/// The vectors of one length, and the rows or columns of matrices that have that length too.
fn plain_signals(matrices: &[Rc<Matrix>]) -> Parsed<(Vec<Labelled>, usize)> {
    let numeric = || matrices.iter().filter(|matrix| !matrix.is_text);
    let length = commonest_length(numeric()).ok_or(
        "it holds no two real vectors of one length; tables, timeseries, cells and other objects are not read",
    )?;
    let mut signals = Vec::new();
    for matrix in numeric() {
        let Some(along) = Along::BOTH.into_iter().find(|&along| matrix.length(along) == length) else { continue };
        let count = matrix.count(along);
        check_count(signals.len() + count)?;
        signals.extend((0..count).map(|index| Labelled {
            name: if count == 1 { matrix.name.clone() } else { format!("{}[{}]", matrix.name, index + 1) },
            unit: None,
            channel: matrix.channel(along, index),
        }));
    }
    Ok((signals, length))
}

/// The length that covers the most numbers, in at least two signals. A tie goes to the longer.
fn commonest_length<'m>(matrices: impl Iterator<Item = &'m Rc<Matrix>>) -> Option<usize> {
    let mut signals = std::collections::BTreeMap::<usize, usize>::new();
    for matrix in matrices {
        *signals.entry(matrix.rows).or_default() += matrix.columns;
        if matrix.columns != matrix.rows {
            *signals.entry(matrix.columns).or_default() += matrix.rows;
        }
    }
    // A few short vectors of constants must not cause a matrix of signals to be read transposed.
    let is_long = |length: usize| length >= 8;
    let possible = signals.into_iter().filter(|&(length, count)| length >= 2 && count >= 2);
    possible.max_by_key(|&(length, count)| (is_long(length), length * count)).map(|(length, _)| length)
}
