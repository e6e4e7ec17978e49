//! A length of plain round shaft, as a Timoshenko beam that also twists and stretches.

use std::f64::consts::PI;

use nalgebra::{DMatrix, Matrix6, Matrix6xX};

use super::rigid::{Six, carry, round_body};
use crate::engine::{Engine, POISSON, Throw, second_moment};

/// The Gauss points along a unit length, with their weights.
const GAUSS: [(f64, f64); 4] = [
    (0.069_431_844_202_973_7, 0.173_927_422_568_726_9),
    (0.330_009_478_207_571_9, 0.326_072_577_431_273_1),
    (0.669_990_521_792_428_1, 0.326_072_577_431_273_1),
    (0.930_568_155_797_026_3, 0.173_927_422_568_726_9),
];

#[derive(Clone, Copy)]
pub struct Bar {
    pub diameter: f64,
    pub bore: f64,
    pub youngs_modulus: f64,
    pub density: f64,
}

impl Bar {
    pub fn journal(engine: &Engine, throw: &Throw) -> Self {
        let youngs_modulus = engine.material.youngs_modulus;
        let density = engine.material.density;
        Self { diameter: throw.journal_diameter, bore: throw.journal_bore, youngs_modulus, density }
    }

    fn area(&self) -> f64 {
        PI / 4.0 * (self.diameter.powi(2) - self.bore.powi(2))
    }

    /// Returns the shear coefficient of a tube (Cowper 1966).
    fn shear_coefficient(&self) -> f64 {
        let m_squared = (self.bore / self.diameter).powi(2);
        let ring = (1.0 + m_squared).powi(2);
        6.0 * (1.0 + POISSON) * ring / ((7.0 + 6.0 * POISSON) * ring + (20.0 + 12.0 * POISSON) * m_squared)
    }

    /// The motion of a cantilever's tip under a load there.
    pub fn flexibility(&self, length: f64) -> Matrix6<f64> {
        let stretching = length / (self.youngs_modulus * self.area());
        let bending = length / (self.youngs_modulus * second_moment(self.diameter, self.bore));
        let shearing = stretching * 2.0 * (1.0 + POISSON) / self.shear_coefficient();
        let across = bending * length * length / 3.0 + shearing;
        let twisting = bending * (1.0 + POISSON);
        let mut matrix = Matrix6::from_diagonal(&Six::new(stretching, across, across, twisting, bending, bending));
        for (force, moment, sign) in [(1, 5, 1.0), (2, 4, -1.0)] {
            matrix[(force, moment)] = sign * bending * length / 2.0;
            matrix[(moment, force)] = matrix[(force, moment)];
        }
        matrix
    }

    /// Returns the stiffness and mass matrices in the motions of both ends, with static shape functions.
    pub fn matrices(&self, length: f64) -> [DMatrix<f64>; 2] {
        let front = Matrix6xX::identity(12);
        let rear = Matrix6xX::from_fn(12, |row, column| f64::from(column == row + 6));
        let strain = rear - carry(length, 0.0) * &front;
        let tip_load = self.flexibility(length).try_inverse().unwrap_or(Matrix6::repeat(f64::NAN)) * &strain;
        let rotary = self.density * second_moment(self.diameter, self.bore);
        let slice = round_body(self.density * self.area(), 2.0 * rotary, rotary);
        let mut mass = DMatrix::zeros(12, 12);
        for (place, weight) in GAUSS {
            let x = place * length;
            let motion = carry(x, 0.0) * &front + self.flexibility(x) * carry(length - x, 0.0).tr_mul(&tip_load);
            mass += motion.tr_mul(&(slice * &motion)) * (weight * length);
        }
        [strain.tr_mul(&tip_load), mass]
    }
}
