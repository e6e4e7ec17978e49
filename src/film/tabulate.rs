//! Fills a [`Table`] from Reynolds' equation. The command does this; an FMU carries the result.

use std::f64::consts::PI;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::reynolds::{self, Solution};
use super::table::{Entry, SIZE, Table, column_of, eccentricity_of};

/// The largest distance between two solutions, in columns.
const SPACING: f64 = 1.6;
/// The number of tables that are cached.
const KEPT: usize = 64;

static SOLVED: Mutex<Vec<Table>> = Mutex::new(Vec::new());

impl Table {
    /// The table for an L/D. Results are cached for the life of the process.
    pub fn solve(slenderness: f64) -> Self {
        let solved = || SOLVED.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(table) = solved().iter().find(|table| table.slenderness == slenderness) {
            return table.clone();
        }
        let rows = (0..SIZE).into_par_iter().map(|index| row(slenderness, eccentricity_of(index))).collect();
        let table = Self { slenderness, rows };
        let mut solved = solved();
        solved.insert(0, table.clone());
        solved.truncate(KEPT);
        table
    }
}

/// A solution, and the fractional column index of its load's direction.
#[derive(Clone, Copy)]
struct Sample {
    alpha: f64,
    column: f64,
    entry: Entry,
}

/// The equation gives the load for a velocity, but the table is indexed by the load. So the intervals
/// between velocity directions are bisected until the loads are close enough to interpolate.
fn row(slenderness: f64, eccentricity: f64) -> [Entry; SIZE] {
    let sample = |alpha: f64| {
        let Solution { impedance, peak, flow } = reynolds::solve(slenderness, eccentricity, alpha);
        let angle = if alpha == 0.0 || alpha == PI { alpha } else { impedance.arg() };
        let entry = [impedance.norm().ln(), alpha - angle, peak, flow];
        Sample { alpha, column: column_of(eccentricity, angle)[0], entry }
    };
    let mut samples = vec![sample(0.0)];
    if eccentricity == 0.0 {
        return [samples[0].entry; SIZE];
    }
    let mut ahead = vec![sample(PI)];
    while let Some(&next) = ahead.last() {
        let last = samples[samples.len() - 1];
        if next.column - last.column > SPACING && next.alpha - last.alpha > 1e-4 {
            ahead.push(sample((last.alpha + next.alpha) / 2.0));
        } else {
            samples.extend(ahead.pop());
        }
    }
    std::array::from_fn(|column| interpolate(&samples, column as f64))
}

/// Interpolates by Lagrange's cubic through the four nearest samples.
fn interpolate(samples: &[Sample], column: f64) -> Entry {
    let first = samples.partition_point(|sample| sample.column < column).clamp(2, samples.len() - 2) - 2;
    let near = &samples[first..first + 4];
    let weight = |own: &Sample| -> f64 {
        let others = near.iter().filter(|other| other.alpha != own.alpha);
        others.map(|other| (column - other.column) / (own.column - other.column)).product()
    };
    std::array::from_fn(|part| near.iter().map(|sample| weight(sample) * sample.entry[part]).sum())
}
