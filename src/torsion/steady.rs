//! The periodic steady state, harmonic by harmonic, with their phases.

use std::f64::consts::TAU;

use nalgebra::Complex;

use super::System;
use super::system::chain;

/// Two degrees to a wave. At low speed, far lower limits cut off the higher modes' response: with
/// 60, the torque of a six's first journal is 9 % out.
const HIGHEST_ORDER: f64 = 180.0;

pub struct Steady<'a> {
    system: &'a System,
    /// The first harmonic's frequency in rad/s, negative when running astern.
    fundamental: f64,
    /// The mean torque on each throw.
    means: Vec<f64>,
    /// The angle of every station for harmonic 1, then for harmonic 2, and so on.
    angles: Vec<Complex<f64>>,
}

impl<'a> Steady<'a> {
    /// `spectra` holds the harmonics of each throw's driving torque over a working cycle of `cycle` radians.
    pub fn new(system: &'a System, cycle: f64, speed: f64, spectra: &[Vec<Complex<f64>>]) -> Self {
        let count = ((HIGHEST_ORDER * cycle / TAU).round() as usize).min(spectra[0].len() - 1);
        let fundamental = speed * TAU / cycle;
        let (stiffness, size) = (chain(&system.stiffnesses), system.inertias.len());

        let mut angles = vec![Complex::ZERO; count * size];
        let mut matrix = vec![Complex::ZERO; size * size];
        for (angles, harmonic) in angles.chunks_exact_mut(size).zip(1..) {
            let omega = fundamental * harmonic as f64;
            for ((entry, &spring), &damper) in
                matrix.iter_mut().zip(stiffness.as_slice()).zip(system.damping.as_slice())
            {
                *entry = Complex::new(spring, omega * damper);
            }
            (0..size).for_each(|i| matrix[i * size + i].re -= omega * omega * system.inertias[i]);
            for (&station, spectrum) in system.throw_stations.iter().zip(spectra) {
                angles[station] = spectrum[harmonic];
            }
            solve_symmetric(&mut matrix, angles);
        }
        Self { system, fundamental, means: spectra.iter().map(|spectrum| spectrum[0].re).collect(), angles }
    }

    fn harmonics(&self) -> std::slice::ChunksExact<'_, Complex<f64>> {
        self.angles.chunks_exact(self.system.inertias.len())
    }

    fn spring_harmonics(&self, spring: usize) -> impl Iterator<Item = Complex<f64>> {
        self.harmonics().map(move |angles| (angles[spring] - angles[spring + 1]) * self.system.stiffnesses[spring])
    }

    /// A journal's mean torque, and its harmonics.
    pub fn journal_torque(&self, journal: usize) -> (f64, impl Iterator<Item = Complex<f64>>) {
        let harmonics =
            self.system.journal_spring(journal).into_iter().flat_map(|spring| self.spring_harmonics(spring));
        (self.means[..journal].iter().sum(), harmonics)
    }

    /// Each spring's torque and each station's speed above the mean, at `phase` (0 to 2π) of the cycle.
    pub fn at(&self, phase: f64) -> (Vec<f64>, Vec<f64>) {
        let turns: Vec<_> =
            (1..=self.harmonics().len()).map(|harmonic| Complex::cis(harmonic as f64 * phase)).collect();
        let torque = |spring: usize| {
            let ahead = self.system.throw_stations.partition_point(|&station| station <= spring);
            let swing: f64 =
                self.spring_harmonics(spring).zip(&turns).map(|(harmonic, turn)| (harmonic * turn).re).sum();
            self.means[..ahead].iter().sum::<f64>() + swing
        };
        let speed = |station: usize| {
            let terms = self.harmonics().zip(&turns).zip(1..);
            terms
                .map(|((angles, turn), harmonic)| -(angles[station] * turn).im * self.fundamental * f64::from(harmonic))
                .sum()
        };
        ((0..self.system.stiffnesses.len()).map(torque).collect(), (0..self.system.inertias.len()).map(speed).collect())
    }
}

/// Gauss's elimination on the upper triangle, in place. It needs no pivoting: with damping in every
/// mode, no pivot is zero. A sweep solves tens of thousands of these small systems.
fn solve_symmetric(matrix: &mut [Complex<f64>], load: &mut [Complex<f64>]) {
    let size = load.len();
    for k in 0..size {
        let (above, below) = matrix.split_at_mut((k + 1) * size);
        let pivot_row = &mut above[k * size..];
        pivot_row[k] = pivot_row[k].conj() * pivot_row[k].norm_sqr().recip();
        for (row, i) in below.chunks_exact_mut(size).zip(k + 1..) {
            let factor = pivot_row[i] * pivot_row[k];
            row[i..].iter_mut().zip(&pivot_row[i..]).for_each(|(entry, above)| *entry -= factor * above);
            load[i] -= factor * load[k];
        }
    }
    for (k, row) in matrix.chunks_exact(size).enumerate().rev() {
        let known: Complex<f64> = row[k + 1..].iter().zip(&load[k + 1..]).map(|(entry, angle)| entry * angle).sum();
        load[k] = (load[k] - known) * row[k];
    }
}
