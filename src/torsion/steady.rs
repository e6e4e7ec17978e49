//! The periodic steady state, harmonic by harmonic, with their phases.

use std::f64::consts::TAU;
use std::sync::Arc;

use nalgebra::{Complex, DMatrix, DVector};
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};

use super::System;
use super::system::chain;

/// Higher engine orders carry nothing but a pressure trace's noise.
const HIGHEST_ORDER: f64 = 60.0;

/// Between evenly spaced samples of one period and the harmonics c of Σ Re(c e^{ikφ}).
#[derive(Clone)]
pub struct Fourier {
    forward: Arc<dyn RealToComplex<f64>>,
    inverse: Arc<dyn ComplexToReal<f64>>,
}

impl Fourier {
    pub fn new(samples: usize) -> Self {
        let mut planner = RealFftPlanner::new();
        Self { forward: planner.plan_fft_forward(samples), inverse: planner.plan_fft_inverse(samples) }
    }

    pub fn samples(&self) -> usize {
        self.forward.len()
    }

    /// The mean, then each harmonic below half the number of samples.
    pub fn analyse(&self, mut samples: Vec<f64>) -> Vec<Complex<f64>> {
        let mut harmonics = self.forward.make_output_vec();
        self.forward.process(&mut samples, &mut harmonics).expect("the plan was made for this many samples");
        harmonics.truncate(samples.len().div_ceil(2));
        harmonics.iter_mut().for_each(|harmonic| *harmonic *= 2.0 / samples.len() as f64);
        harmonics[0] /= 2.0;
        harmonics
    }

    pub fn synthesise(&self, mean: f64, harmonics: impl Iterator<Item = Complex<f64>>) -> Vec<f64> {
        let (mut spectrum, mut samples) = (self.inverse.make_input_vec(), self.inverse.make_output_vec());
        spectrum[0] = mean.into();
        spectrum[1..samples.len().div_ceil(2)]
            .iter_mut()
            .zip(harmonics)
            .for_each(|(slot, harmonic)| *slot = harmonic / 2.0);
        self.inverse.process(&mut spectrum, &mut samples).expect("the mean is real");
        samples
    }
}

pub struct Steady<'a> {
    system: &'a System,
    /// The first harmonic's frequency in rad/s, negative when running astern.
    fundamental: f64,
    /// The mean torque on each throw.
    means: Vec<f64>,
    /// The angle of each station, for harmonics 1, 2, …
    angles: Vec<DVector<Complex<f64>>>,
}

impl<'a> Steady<'a> {
    /// `torques` holds each throw's driving torque over a working cycle of `cycle` radians.
    pub fn new(system: &'a System, fourier: &Fourier, cycle: f64, speed: f64, torques: Vec<Vec<f64>>) -> Self {
        let spectra: Vec<_> = torques.into_iter().map(|samples| fourier.analyse(samples)).collect();
        let count = ((HIGHEST_ORDER * cycle / TAU).round() as usize).min(spectra[0].len() - 1);
        let fundamental = speed * TAU / cycle;
        let (stiffness, size) = (chain(&system.stiffnesses), system.inertias.len());

        let solve = |harmonic: usize| {
            let omega = fundamental * harmonic as f64;
            let mut matrix =
                DMatrix::from_fn(size, size, |i, j| Complex::new(stiffness[(i, j)], omega * system.damping[(i, j)]));
            (0..size).for_each(|i| matrix[(i, i)].re -= omega * omega * system.inertias[i]);
            let mut load = DVector::zeros(size);
            system
                .throw_stations
                .iter()
                .zip(&spectra)
                .for_each(|(&station, spectrum)| load[station] = spectrum[harmonic]);
            let solved = matrix.lu().solve_mut(&mut load);
            assert!(solved, "a damped system that turns is never singular");
            load
        };
        Self {
            system,
            fundamental,
            means: spectra.iter().map(|spectrum| spectrum[0].re).collect(),
            angles: (1..=count).map(solve).collect(),
        }
    }

    fn spring_harmonics(&self, spring: usize) -> impl Iterator<Item = Complex<f64>> {
        self.angles.iter().map(move |angles| (angles[spring] - angles[spring + 1]) * self.system.stiffnesses[spring])
    }

    /// A journal's torque over the cycle.
    pub fn journal_torque(&self, journal: usize, fourier: &Fourier) -> Vec<f64> {
        let harmonics =
            self.system.journal_spring(journal).into_iter().flat_map(|spring| self.spring_harmonics(spring));
        fourier.synthesise(self.means[..journal].iter().sum(), harmonics)
    }

    /// Each spring's torque and each station's speed above the mean, at `phase` (0 to 2π) of the cycle.
    pub fn at(&self, phase: f64) -> (Vec<f64>, Vec<f64>) {
        let turns: Vec<_> = (1..=self.angles.len()).map(|harmonic| Complex::cis(harmonic as f64 * phase)).collect();
        let torque = |spring: usize| {
            let ahead = self.system.throw_stations.partition_point(|&station| station <= spring);
            let swing: f64 =
                self.spring_harmonics(spring).zip(&turns).map(|(harmonic, turn)| (harmonic * turn).re).sum();
            self.means[..ahead].iter().sum::<f64>() + swing
        };
        let speed = |station: usize| {
            let terms = self.angles.iter().zip(&turns).zip(1..);
            terms
                .map(|((angles, turn), harmonic)| -(angles[station] * turn).im * self.fundamental * f64::from(harmonic))
                .sum()
        };
        ((0..self.system.stiffnesses.len()).map(torque).collect(), (0..self.system.inertias.len()).map(speed).collect())
    }
}
