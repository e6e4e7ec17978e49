//! The shaft at rest, fitted to the readings.

use nalgebra::DVector;
use rayon::prelude::*;

use super::fit::{Fit, Line};
use super::gauge::Measured;
use super::options::Options;
use super::running::{self, Running};
use super::seating::Seating;
use super::turning::Turning;
use crate::analysis::steady::Point;
use crate::engine::{Engine, Fault, StructureMethod};
use crate::input::deflections::Sheet;

/// How often the fit is corrected for the journals' rocking. Each pass removes most of the remaining error.
const PASSES: usize = 2;

pub struct ShaftAtRest {
    pub measured: Measured,
    pub turning: Turning,
    /// A deflection at the model's gauge, divided by that at the sheet's gauge.
    pub lever: f64,
    pub fit: Fit,
    pub seating: Seating,
}

impl ShaftAtRest {
    pub fn new(engine: &Engine, sheet: &Sheet, options: &Options) -> Result<Self, Fault> {
        let measured = Measured::new(sheet, options.beside_rod, engine.drive.stroke);
        let turning = Turning::new(&engine_at_rest(engine), options.beside_rod)?;
        let lever = options.gauge_distance.map_or(1.0, |distance| usual_gauge_distance(engine) / distance);
        let mut fit = Fit::new(&turning, &measured, lever, None)?;
        for _ in 0..PASSES {
            let plays = Seating::new(engine, options, &fit).plays(&fit.best);
            fit = Fit::new(&turning, &measured, lever, Some(&turning.rocking(&plays, &fit.best.seats)))?;
        }
        Ok(Self { seating: Seating::new(engine, options, &fit), measured, turning, lever, fit })
    }

    /// The uncertainty of each location's utilisation. `found` is the result at the best offsets.
    pub fn uncertainties(&self, running: &Running, found: &Point) -> Result<DVector<f64>, Fault> {
        let squared = |[varied, _]: &[Line; 2]| {
            let varied = running.point(&self.seating.offsets(varied))?.utilisations;
            Ok(DVector::from_fn(varied.len(), |at, _| (varied[at] - found.utilisations[at]).powi(2)))
        };
        let squares: Vec<DVector<f64>> = self.fit.variants.par_iter().map(squared).collect::<Result<_, Fault>>()?;
        Ok(squares.into_iter().sum::<DVector<f64>>().map(f64::sqrt))
    }
}

/// The distance from the pin's axis to the gauge in the finite-element model.
pub fn usual_gauge_distance(engine: &Engine) -> f64 {
    (engine.drive.stroke + engine.throws[0].journal_diameter) / 2.0
}

/// The engine with finite-element throws. Its journals tilt freely, because there is no oil film at rest.
pub fn engine_at_rest(engine: &Engine) -> Engine {
    let mut at_rest = running::with_offsets(engine, []);
    at_rest.method.structure = StructureMethod::FiniteElement;
    at_rest.bearings.iter_mut().for_each(|bearing| bearing.rotational_stiffness = 0.0);
    at_rest
}
