//! The rods' forces and the quasi-static loads at any speed, from a few cycles that are calculated once.
//!
//! They are a blend of the gas loads at the load points, plus the inertia loads times the square of the speed.

use std::sync::OnceLock;

use nalgebra::Complex;

use super::waveform::{Waveform, add};
use crate::analysis::fourier::Fourier;
use crate::engine::PressureCurve;
use crate::modal::Spectrum;
use crate::simulation::Model;
use crate::structure::Vector;

/// The shortest wave that is kept has this many samples.
const SAMPLES_PER_WAVE: usize = 4;

/// The cylinder that misfires, or `None` for normal firing.
pub type Firing = Option<usize>;

pub struct Superposition {
    pub fourier: Fourier,
    /// The crank angle between two samples.
    pub step: f64,
    /// e^{iθ}, for the crank angle θ of each sample.
    pub turns: Vec<Vector>,
    /// The effect of the masses at a speed of 1 rad/s.
    inertia: Share,
    /// The effect of the gas at each load point, ahead and astern. It is found when it is first needed.
    gas: Vec<[OnceLock<Gas>; 2]>,
}

/// What one kind of load does over the cycle.
#[derive(Clone)]
pub struct Share {
    /// Each rod's radial and tangential force.
    pub rods: Vec<Waveform>,
    /// The spectrum of each throw's driving torque.
    pub spectra: Vec<Spectrum>,
    /// Each row of the load vector. A model that takes the journals' torques as inputs has none of them here.
    pub loads: Vec<Waveform>,
}

struct Gas {
    fired: Share,
    /// The change of each rod's two forces when its cylinder misfires, and the spectrum of the change of its torque.
    misfires: Vec<([Waveform; 2], Spectrum)>,
}

impl Superposition {
    /// `step` is in degrees.
    pub fn new(model: &Model, step: f64) -> Self {
        let step = step.to_radians();
        let count = (model.engine.drive.cycle() / step).round() as usize;
        let mut own = Self {
            fourier: Fourier::new(count),
            turns: (0..count).map(|sample| Vector::cis(sample as f64 * step)).collect(),
            inertia: Share { rods: Vec::new(), spectra: Vec::new(), loads: Vec::new() },
            gas: model.engine.operation.load_points.iter().map(|_| Default::default()).collect(),
            step,
        };
        let rods = own.rod_forces(model, 1.0, |_, _| model.crank.crankcase_pressure);
        own.inertia = own.share(model, rods, |_| [0.0, 0.0, 1.0]);
        own
    }

    pub fn zeros(&self) -> Waveform {
        Waveform::new(vec![0.0; self.turns.len()])
    }

    pub fn spectrum(&self, samples: Vec<f64>) -> Spectrum {
        let mut spectrum = self.fourier.analyse(samples);
        spectrum.truncate(self.turns.len() / SAMPLES_PER_WAVE + 1);
        spectrum
    }

    /// `pressure` is given a cylinder, and the angle after its firing top dead centre.
    fn rod_forces(&self, model: &Model, speed: f64, pressure: impl Fn(usize, f64) -> f64) -> Vec<Waveform> {
        let of_cylinder = |index: usize| {
            let firing_angle = model.engine.drive.cylinders[index].firing_angle;
            let forces = self.turns.iter().enumerate().map(|(sample, turn)| {
                let angle = sample as f64 * self.step - firing_angle;
                let force = model.crank.force(index, (turn.im, turn.re), speed, pressure(index, angle));
                (force.radial, force.tangential)
            });
            <[Vec<f64>; 2]>::from(forces.unzip::<_, _, Vec<_>, Vec<_>>()).map(Waveform::new)
        };
        (0..model.engine.drive.cylinders.len()).flat_map(of_cylinder).collect()
    }

    /// `turning` gives the linear model's first three inputs at a crank angle.
    fn share(&self, model: &Model, rods: Vec<Waveform>, turning: impl Fn(Vector) -> [f64; 3]) -> Share {
        let drive = &model.engine.drive;
        let turning =
            [0, 1, 2].map(|input| Waveform::new(self.turns.iter().map(|&turn| turning(turn)[input]).collect()));
        let mut loads = vec![self.zeros(); model.shaft.rows.count()];
        add_inputs(model, 0, &turning, 1.0, &mut loads);
        add_inputs(model, 3, &rods, 1.0, &mut loads);
        let spectrum = |throw: usize| {
            let mut torque = self.zeros();
            drive.cylinders_of(throw).for_each(|cylinder| torque.add(drive.crank_radius(), &rods[2 * cylinder + 1]));
            self.spectrum(torque.samples)
        };
        Share { spectra: (0..model.engine.throws.len()).map(spectrum).collect(), rods, loads }
    }

    fn gas_at(&self, model: &Model, point: usize, is_astern: bool) -> Gas {
        let sense = if is_astern { -1.0 } else { 1.0 };
        let curves = &model.engine.operation.load_points[point].curves;
        let forces = |pressure: fn(&PressureCurve, f64) -> f64| {
            self.rod_forces(model, 0.0, |cylinder, angle| {
                pressure(&curves[cylinder.min(curves.len() - 1)], sense * angle)
            })
        };
        let fired = forces(PressureCurve::at);
        let mut changes = forces(PressureCurve::unfired);
        changes.iter_mut().zip(&fired).for_each(|(change, fired)| change.add(-1.0, fired));
        let misfire = |change: &[Waveform; 2]| {
            let torque = change[1].samples.iter().map(|force| force * model.engine.drive.crank_radius());
            (change.clone(), self.spectrum(torque.collect()))
        };
        // The weights and the bearings' offsets go with the gas, because the load points' weights add up to 1.
        Gas {
            misfires: changes.as_chunks().0.iter().map(misfire).collect(),
            fired: self.share(model, fired, |turn| [turn.re, turn.im, 0.0]),
        }
    }

    /// Returns the load points that count at a speed, each with its weight.
    fn gas(&self, model: &Model, speed: f64) -> impl Iterator<Item = (f64, &Gas)> {
        let is_astern = speed < 0.0;
        let weights = (0..self.gas.len())
            .map(move |point| (point, model.engine.operation.blend(speed, |other| f64::from(other == point))));
        weights.filter(|&(_, weight)| weight > 0.0).map(move |(point, weight)| {
            (weight, self.gas[point][usize::from(is_astern)].get_or_init(|| self.gas_at(model, point, is_astern)))
        })
    }

    fn shares(&self, model: &Model, speed: f64) -> impl Iterator<Item = (f64, &Share)> {
        self.gas(model, speed).map(|(weight, gas)| (weight, &gas.fired)).chain([(speed * speed, &self.inertia)])
    }

    /// Returns a `part` of the shares at a speed, under normal firing.
    pub fn blend(&self, model: &Model, speed: f64, part: fn(&Share) -> &[Waveform]) -> Vec<Waveform> {
        let mut sums = vec![self.zeros(); part(&self.inertia).len()];
        for (weight, share) in self.shares(model, speed) {
            sums.iter_mut().zip(part(share)).for_each(|(sum, term)| sum.add(weight, term));
        }
        sums
    }

    /// Returns how a misfire changes the two forces of its rod, for each load point that counts with its weight.
    pub fn misfire(&self, model: &Model, speed: f64, cylinder: usize) -> impl Iterator<Item = (f64, &[Waveform; 2])> {
        self.gas(model, speed).map(move |(weight, gas)| (weight, &gas.misfires[cylinder].0))
    }

    /// Returns the spectrum of each throw's driving torque.
    pub fn spectra(&self, model: &Model, speed: f64, firing: Firing) -> Vec<Spectrum> {
        let mut spectra = vec![vec![Complex::ZERO; self.inertia.spectra[0].len()]; self.inertia.spectra.len()];
        for (weight, share) in self.shares(model, speed) {
            spectra.iter_mut().zip(&share.spectra).for_each(|(sum, spectrum)| add(sum, weight, spectrum));
        }
        if let Some(cylinder) = firing {
            let throw = model.engine.drive.cylinders[cylinder].throw;
            self.gas(model, speed)
                .for_each(|(weight, gas)| add(&mut spectra[throw], weight, &gas.misfires[cylinder].1));
        }
        spectra
    }
}

/// Adds the quasi-static loads of some of the linear model's `inputs`, which begin with number `first`.
pub fn add_inputs(model: &Model, first: usize, inputs: &[Waveform], weight: f64, loads: &mut [Waveform]) {
    for (row, load) in loads.iter_mut().enumerate() {
        (first..).zip(inputs).for_each(|(column, input)| load.add(weight * model.shaft.statics[(row, column)], input));
    }
}
