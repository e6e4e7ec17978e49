//! The line of the journals, and their forces on the bearings, by weighted least squares.
//!
//! The deflections depend on the shaft's line and not on the bearings, so this problem is linear. They do
//! not change if the whole shaft is lifted or tilted, so the end journals are fixed on the axis.

use nalgebra::{DMatrix, DVector};

use super::gauge::Measured;
use super::turning::{Rocking, Turning};
use crate::engine::Fault;

/// Every uncertainty is this many standard deviations, for a confidence of about 95 %.
pub const COVERAGE: f64 = 2.0;
/// Relative standard deviations that the sheet cannot show: of the weights, of the throws' flexibility, and
/// of the gauge's lever together with the angle of the bottom readings.
const WEIGHT_ERROR: f64 = 0.05;
const FLEXIBILITY_ERROR: f64 = 0.05;
const LEVER_ERROR: f64 = 0.03;
/// The model's standard deviation in each deflection, as fractions of the largest one and of the rocking effect.
const MODEL_ERROR: f64 = 0.01;
const ROCKING_ERROR: f64 = 0.5;

/// The journals' positions and forces. Each list has the y and z of every bearing that is present.
#[derive(Clone, Debug)]
pub struct Line {
    pub seats: DVector<f64>,
    pub forces: DVector<f64>,
}

pub struct Fit {
    pub best: Line,
    /// The lines with each uncertain input raised and lowered by its uncertainty (JCGM 100, 5.1.4).
    pub variants: Vec<[Line; 2]>,
    /// The deflections of the best line, at the sheet's own gauge.
    pub deflections: DVector<f64>,
    /// χ² of the fitted deflections against the measured ones.
    pub misfit: f64,
}

impl Fit {
    /// `lever` turns the sheet's deflections into those at the model's gauge.
    pub fn new(turning: &Turning, measured: &Measured, lever: f64, rocking: Option<&Rocking>) -> Result<Self, Fault> {
        let model = &turning.deflections;
        let forces = &turning.forces;
        let rocked = rocking.map_or(0.0 * &model.weights, |rocking| rocking.deflections.clone());
        let shifted = rocking.map_or(0.0 * &forces.weights, |rocking| rocking.forces.clone());
        let corrected = measured.values() * lever - &rocked;
        let model_error =
            (MODEL_ERROR * corrected.amax()).hypot(ROCKING_ERROR * rocked.norm() / (rocked.len() as f64).sqrt());
        let deviations = measured.deviations().map(|deviation| (lever * deviation).hypot(model_error));
        let gain = gain(&model.influence, &deviations)?;

        let line = |deflections: DVector<f64>, weights: f64, flexibility: f64| {
            let seats = &gain * (deflections - &model.weights * (weights * flexibility));
            Line { forces: &forces.weights * weights + &forces.influence * &seats / flexibility + &shifted, seats }
        };
        let both_ways = |vary: &dyn Fn(f64) -> Line| [COVERAGE, -COVERAGE].map(vary);
        let misread =
            |index: usize, by: f64| corrected.map_with_location(|row, _, own| own + f64::from(row == index) * by);
        let mut variants: Vec<_> = (0..corrected.len())
            .map(|index| both_ways(&|by| line(misread(index, by * deviations[index]), 1.0, 1.0)))
            .collect();
        variants.push(both_ways(&|by| line(&corrected * (1.0 + by * LEVER_ERROR), 1.0, 1.0)));
        variants.push(both_ways(&|by| line(corrected.clone(), 1.0 + by * WEIGHT_ERROR, 1.0)));
        variants.push(both_ways(&|by| line(corrected.clone(), 1.0, 1.0 + by * FLEXIBILITY_ERROR)));

        let best = line(corrected.clone(), 1.0, 1.0);
        let fitted = model.at(&best.seats);
        let scales = deviations
            .zip_map(&model.weights, |own, weights| own.hypot(WEIGHT_ERROR.hypot(FLEXIBILITY_ERROR) * weights));
        let misfit = (&fitted - corrected).component_div(&scales).norm_squared();
        Ok(Self { best, variants, deflections: (fitted + rocked) / lever, misfit })
    }

    /// The uncertainty of any figures that are computed from the line.
    pub fn uncertainty(&self, figures: impl Fn(&Line) -> DVector<f64>) -> DVector<f64> {
        let best = figures(&self.best);
        let squared = |[up, down]: &[Line; 2]| {
            (figures(up) - &best).zip_map(&(figures(down) - &best), |up, down| (up * up).max(down * down))
        };
        self.variants.iter().map(squared).sum::<DVector<f64>>().map(f64::sqrt)
    }
}

/// The least-squares matrix from deflections to journal positions.
fn gain(influence: &DMatrix<f64>, deviations: &DVector<f64>) -> Result<DMatrix<f64>, Fault> {
    let weighting = DMatrix::from_diagonal(&deviations.map(f64::recip));
    let inner = (&weighting * influence.columns(2, influence.ncols() - 4)).qr();
    let r = inner.r();
    let q = inner.q();
    let has_full_rank = r.diagonal().amin() > 1e-6 * r.diagonal().amax();
    let inner_gain =
        r.solve_upper_triangular(&(q.transpose() * weighting)).filter(|_| has_full_rank).ok_or_else(|| {
            Fault::new("bearings.stiffness", "these bearings can move in a way that causes no web deflection")
                .remedy("check the stiffnesses and their unit")
        })?;
    let rows = inner_gain.nrows();
    Ok(inner_gain.insert_rows(rows, 2, 0.0).insert_rows(0, 2, 0.0))
}
