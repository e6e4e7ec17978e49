//! Finds the single bearing move that would help most.

use nalgebra::DVector;
use rayon::prelude::*;
use serde::Serialize;

use super::fit::{Fit, Line};
use super::running::Running;
use super::seating::Seating;
use crate::engine::Fault;
use crate::structure::standstill::Linear;

/// The number of moves that are evaluated in the running engine.
const TRIED: usize = 4;
/// Utilisations closer than this count as the same.
const SAME: f64 = 0.005;
/// A move that lowers no utilisation must reduce the largest deflection to below this fraction.
const SMALLER: f64 = 0.9;
/// A move must exceed this multiple of its uncertainty, because among many moves some look real by chance.
const SIGNIFICANT: f64 = 1.5;

#[derive(Clone, Debug, Serialize)]
pub struct Move {
    /// The bearing's number, counted from 1.
    pub bearing: usize,
    /// "y" or "z".
    pub axis: &'static str,
    pub by: f64,
    pub uncertainty: f64,
    /// The highest utilisation after the move.
    pub utilisation: f64,
    /// The largest vertical or horizontal deflection after the move, with every journal on its bearing.
    pub deflection: f64,
}

/// Each bearing is moved by the amount that minimises the deflections. Among the significant moves, the best
/// is the one that lowers the highest utilisation most, or else the deflections. A utilisation below that of
/// aligned bearings earns no credit, so that one fault is not used to cancel another.
pub fn best_move(
    deflections: &Linear,
    fit: &Fit,
    seating: &Seating,
    running: &Running,
    utilisation: f64,
) -> Result<Option<Move>, Fault> {
    let influence = &deflections.influence;
    let moves = |line: &Line| {
        let shown = deflections.at(&seating.offsets(line));
        DVector::from_iterator(influence.ncols(), influence.column_iter().map(|of| -of.dot(&shown) / of.norm_squared()))
    };
    let amounts = moves(&fit.best);
    let uncertainties = fit.uncertainty(moves);
    let moved = |at: usize| {
        let mut offsets = seating.offsets(&fit.best);
        offsets[at] += amounts[at];
        offsets
    };
    let mut significant: Vec<usize> =
        (0..amounts.len()).filter(|&at| amounts[at].abs() > SIGNIFICANT * uncertainties[at]).collect();
    let remaining = |at: usize| deflections.at(&moved(at)).norm();
    significant.sort_by(|&a, &b| remaining(a).total_cmp(&remaining(b)));
    significant.truncate(TRIED);

    let tried = |&at: &usize| {
        Ok(Move {
            bearing: seating.supports[at / 2].index + 1,
            axis: ["y", "z"][at % 2],
            by: amounts[at],
            uncertainty: uncertainties[at],
            utilisation: running.point(&moved(at))?.utilisation,
            deflection: deflections.at(&moved(at)).amax(),
        })
    };
    let mut tried: Vec<Move> = significant.par_iter().map(tried).collect::<Result<_, Fault>>()?;
    let largest = deflections.at(&seating.offsets(&fit.best)).amax();
    let helps = |tried: &Move| tried.utilisation < utilisation - SAME || tried.deflection < SMALLER * largest;
    tried.retain(helps);
    let lowest = tried.iter().map(|tried| tried.utilisation).fold(utilisation, f64::min);
    Ok(tried.into_iter().find(|tried| tried.utilisation <= lowest.max(running.in_line.utilisation) + SAME))
}
