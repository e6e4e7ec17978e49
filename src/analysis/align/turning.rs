//! The shaft at each position where a reading is taken, as the turning gear rotates it.

use std::f64::consts::PI;

use nalgebra::{DMatrix, DVector};
use rayon::prelude::*;

use super::contact::{Play, settle};
use super::gauge::{deflections, pin_angles};
use crate::engine::{Engine, Fault};
use crate::structure::standstill::{Linear, Posture, postures};

/// The number of evenly spaced angles in a mean over one turn.
const EVEN_ANGLES: usize = 6;

/// The linear model, in which each journal keeps the same position at all angles.
pub struct Turning {
    /// [horizontal, vertical] of each throw in turn.
    pub deflections: Linear,
    /// The forces on the bearings, averaged over a turn.
    pub forces: Linear,
    /// The five reading positions of each throw.
    at_readings: Vec<Posture>,
    over_one_turn: Vec<Posture>,
}

/// The corrections for bearing clearance. A crankshaft's stiffness depends on direction, so its journals
/// rock in their shells as it turns, and a lifted journal moves up and down.
pub struct Rocking {
    pub deflections: DVector<f64>,
    pub forces: DVector<f64>,
}

impl Turning {
    pub fn new(engine: &Engine, beside_rod: f64) -> Result<Self, Fault> {
        let pins = engine.layout().pins;
        let angles = pins.iter().flat_map(|pin| pin_angles(beside_rod).map(|angle| angle - pin.angles()[0]));
        let at_readings = postures(engine, &angles.collect::<Vec<_>>())?;
        let even: [f64; EVEN_ANGLES] = std::array::from_fn(|step| 2.0 * PI * step as f64 / EVEN_ANGLES as f64);
        let over_one_turn = postures(engine, &even)?;

        let influence =
            by_throw(|reading, throw| at_readings[reading].openings.influence.row(throw).into_owned(), pins.len());
        let weights = by_throw(|reading, throw| at_readings[reading].openings.weights[throw], pins.len());
        let forces = || over_one_turn.iter().map(|posture| &posture.forces);
        Ok(Self {
            deflections: Linear { weights: weights.into(), influence: DMatrix::from_rows(&influence) },
            forces: Linear {
                weights: mean(forces().map(|forces| forces.weights.clone())),
                influence: mean(forces().map(|forces| forces.influence.clone())),
            },
            at_readings,
            over_one_turn,
        })
    }

    /// The difference from the same shaft with its journals fixed at their mean positions. `start` is near those.
    pub fn rocking(&self, plays: &[Play], start: &DVector<f64>) -> Rocking {
        let settled = |postures: &[Posture]| -> Vec<DVector<f64>> {
            postures.par_iter().map(|posture| settle(&posture.forces, plays, start)).collect()
        };
        let at_readings = settled(&self.at_readings);
        let over_one_turn = settled(&self.over_one_turn);
        let opening =
            |reading: usize, throw: usize| self.at_readings[reading].openings.at(&at_readings[reading])[throw];
        let forces =
            mean(self.over_one_turn.iter().zip(&over_one_turn).map(|(posture, seats)| posture.forces.at(seats)));
        let seats = mean(over_one_turn.into_iter());
        Rocking {
            deflections: DVector::from(by_throw(opening, at_readings.len() / 5)) - self.deflections.at(&seats),
            forces: forces - self.forces.at(&seats),
        }
    }
}

/// The deflections, from the `opening` at each reading of each throw.
fn by_throw<T>(opening: impl Fn(usize, usize) -> T, throws: usize) -> Vec<T>
where
    T: std::ops::Add<Output = T> + std::ops::Sub<Output = T> + std::ops::Mul<f64, Output = T>,
{
    (0..throws).flat_map(|throw| deflections(std::array::from_fn(|at| opening(5 * throw + at, throw)))).collect()
}

fn mean<T: std::iter::Sum + std::ops::Div<f64, Output = T>>(over_one_turn: impl Iterator<Item = T>) -> T {
    over_one_turn.sum::<T>() / EVEN_ANGLES as f64
}
