//! Chooses the few points of a cell that the FMU follows.
//!
//! A point's stress range comes from the change of the loads between two instants. For each of many such changes, one of the
//! chosen points of each fillet and outlet must be nearly as highly stressed as its worst point.

use std::collections::BTreeSet;

use nalgebra::DMatrix;

use super::{CellPoint, Spot, von_mises_metric};

/// How far a chosen point's stress may be below the worst.
const TOLERANCE: f64 = 0.02;
/// Elsewhere, a stress counts only above this share of the cell's highest. No treatment makes a notch stronger by more.
const ELSEWHERE: f64 = 0.45;

/// Returns the indices of the chosen points. `typical` has a column for each change of the loads.
pub fn keep(points: &[CellPoint], typical: &DMatrix<f64>) -> Vec<usize> {
    let heights = |point: &CellPoint| -> Vec<f64> {
        (von_mises_metric() * point.stresses * typical).column_iter().map(|stress| stress.norm()).collect()
    };
    let heights: Vec<Vec<f64>> = points.iter().map(heights).collect();
    let highest = |among: &[usize]| -> Vec<f64> {
        (0..typical.ncols()).map(|case| among.iter().map(|&point| heights[point][case]).fold(0.0, f64::max)).collect()
    };
    let of_cell = highest(&Vec::from_iter(0..points.len()));
    let mut chosen = Vec::new();
    for spot in BTreeSet::from_iter(points.iter().map(|point| point.spot)) {
        let own: Vec<usize> = (0..points.len()).filter(|&point| points[point].spot == spot).collect();
        let peaks = highest(&own);
        let is_notch = matches!(spot, Spot::Fillet { .. } | Spot::Outlet { .. });
        let tolerance = if is_notch { TOLERANCE } else { 0.1 };
        let mut open: Vec<usize> =
            (0..peaks.len()).filter(|&case| is_notch || peaks[case] > ELSEWHERE * of_cell[case]).collect();
        let covers = |point: usize, case: usize| heights[point][case] >= (1.0 - tolerance) * peaks[case];
        // The point that covers the most open cases is chosen, until none is left.
        while !open.is_empty() {
            let count = |&&point: &&usize| open.iter().filter(|&&case| covers(point, case)).count();
            let Some(&best) = own.iter().max_by_key(count).filter(|best| count(best) > 0) else { break };
            open.retain(|&case| !covers(best, case));
            chosen.push(best);
        }
    }
    chosen
}
