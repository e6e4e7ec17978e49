//! The steady state at many speeds, and with each cylinder misfiring, from a few cycles worked out once.
//!
//! The shaft is linear. Its loads at any speed are a blend of the gas loads at the load points, plus
//! the inertia loads times the square of the speed. What a misfire and the journals' torques add to
//! the stresses follows from constant factors.

mod blend;
mod influence;

use std::ops::{AddAssign, Mul};
use std::sync::OnceLock;

use super::sampling::{Sampling, Waveform};
use crate::engine::Operation;
use crate::loads::RodForce;
use crate::simulation::{Model, Signals};
use crate::torsion::{Gauge, HarmonicResponse, Spectrum};
use crate::wide::with_wide_vectors;
pub use blend::Blend;
use influence::{Influence, pairs};

/// The speed in rad/s at which the inertia loads are worked out.
const INERTIA_SPEED: f64 = 100.0;

/// The cylinder that misfires, if one does.
pub type Firing = Option<usize>;

pub struct Superposition<'a> {
    pub model: &'a Model,
    sampling: Sampling,
    influence: Influence,
    inertia: Share,
    /// At each load point, when first needed.
    gas: Vec<OnceLock<Gas>>,
}

/// What one kind of load does over the cycle.
struct Share {
    /// Of each throw's torque.
    spectra: Vec<Spectrum>,
    /// The samples of each of the [`pairs`], were there no torque in the journals.
    pairs: Vec<[Vec<f64>; 2]>,
}

struct Gas {
    fired: Share,
    /// Of each cylinder.
    misfires: Vec<Misfire>,
}

/// What changes when a cylinder misfires.
struct Misfire {
    /// Of its throw's torque.
    spectrum: Spectrum,
    /// Its rod's force, at the samples where that changes at all.
    forces: Vec<(usize, RodForce)>,
}

impl<'a> Superposition<'a> {
    /// `step` is in degrees.
    pub fn new(model: &'a Model, step: f64) -> Self {
        let sampling = Sampling::new(&model.engine.drive, step);
        let influence = Influence::new(model);
        let rods = sampling.rod_forces(model, INERTIA_SPEED, |_, _| model.crank.crankcase_pressure);
        let mut inertia = Share::new(model, &sampling, INERTIA_SPEED, &rods);
        // Weights and displaced bearings are in the gas's share, whose weights add up to 1.
        let at_rest = Share::new(model, &sampling, 0.0, &vec![RodForce::default(); rods.len()]);
        for (own, standing) in inertia.pairs.as_flattened_mut().iter_mut().zip(at_rest.pairs.as_flattened()) {
            add(own, -1.0, standing);
        }
        let gas = model.engine.operation.load_points.iter().map(|_| OnceLock::new()).collect();
        Self { model, sampling, influence, inertia, gas }
    }

    pub fn at(&self, speed: f64) -> Blend<'_> {
        let weight = |point: usize| self.model.engine.operation.blend(speed, |other| f64::from(other == point));
        let counted = (0..self.gas.len()).filter(|&point| weight(point) > 0.0);
        let gas = counted.map(|point| (weight(point), self.gas[point].get_or_init(|| self.gas_at(point)))).collect();
        Blend { of: self, speed, gas }
    }

    fn gas_at(&self, point: usize) -> Gas {
        let (model, sampling, drive) = (self.model, &self.sampling, &self.model.engine.drive);
        let Operation { load_points, .. } = &model.engine.operation;
        let curve = |cylinder: usize| &load_points[point].curves[cylinder.min(load_points[point].curves.len() - 1)];
        let fired = sampling.rod_forces(model, 0.0, |cylinder, angle| curve(cylinder).at(angle));
        let unfired = sampling.rod_forces(model, 0.0, |cylinder, angle| curve(cylinder).unfired(angle));
        let misfire = |cylinder: usize| {
            let pairs = unfired.iter().zip(&fired).skip(cylinder).step_by(drive.cylinders.len());
            let changes =
                pairs.map(|(a, b)| RodForce { radial: a.radial - b.radial, tangential: a.tangential - b.tangential });
            let torques = changes.clone().map(|change| drive.crank_radius() * change.tangential).collect();
            let matters = |(_, change): &(usize, RodForce)| change.radial.abs() + change.tangential.abs() > 1e-6;
            Misfire { spectrum: sampling.spectrum(torques), forces: changes.enumerate().filter(matters).collect() }
        };
        Gas {
            fired: Share::new(model, sampling, 0.0, &fired),
            misfires: (0..drive.cylinders.len()).map(misfire).collect(),
        }
    }

    pub fn swing(&self, steady: &HarmonicResponse, gauge: &Gauge) -> Waveform {
        self.sampling.swing(steady, gauge)
    }
}

impl Share {
    fn new(model: &Model, sampling: &Sampling, speed: f64, rods: &[RodForce]) -> Self {
        let empty = || [(); 2].map(|()| Vec::with_capacity(sampling.count()));
        let mut samples: Vec<[Vec<f64>; 2]> = (0..model.locations.len() + model.studs()).map(|_| empty()).collect();
        let keep = |signals: &Signals| {
            for ([first, second], pair) in samples.iter_mut().zip(pairs(signals)) {
                first.push(pair[0]);
                second.push(pair[1]);
            }
        };
        sampling.walk(model, speed, rods, |_, _| 0.0, keep);
        let spectra = Sampling::throw_torques(model, rods).map(|samples| sampling.spectrum(samples)).collect();
        Self { spectra, pairs: samples }
    }
}

fn add<T: Copy + AddAssign + Mul<f64, Output = T>>(sums: &mut [T], weight: f64, terms: &[T]) {
    with_wide_vectors(|| sums.iter_mut().zip(terms).for_each(|(sum, &term)| *sum += term * weight));
}
