//! The steady state, harmonic by harmonic, with their phases.

use std::f64::consts::TAU;

use nalgebra::Complex;

use super::elimination::{Amplitudes, solve};
use super::gauge::Gauge;
use super::system::System;
use crate::modal::Spectrum;

/// A period of this order is two degrees. At low speed, far lower limits cut off the higher modes' response:
/// with 60, the torque of a six-cylinder engine's first journal is 9 % wrong.
const HIGHEST_ORDER: f64 = 180.0;

pub struct HarmonicResponse<'a> {
    pub system: &'a System,
    /// The speed, which is negative astern.
    speed: f64,
    /// The mean torque on each throw.
    means: Vec<f64>,
    /// The response to each harmonic of the working cycle.
    engine: Waves,
    /// The response to each blade order, whose phase to the engine is not known.
    blades: Waves,
}

/// The motion Σ Re(θ e^{i order φ}) of each body, over the crank angle φ.
#[derive(Clone)]
struct Waves {
    orders: Vec<f64>,
    angles: Amplitudes,
}

impl Waves {
    /// Returns the response to each case of torques.
    fn solve(system: &System, speed: f64, orders: &[f64], mut cases: Vec<Amplitudes>) -> Vec<Self> {
        let frequencies: Vec<f64> = orders.iter().map(|order| order * speed).collect();
        solve(system, speed, &frequencies, &mut cases);
        cases.into_iter().map(|angles| Self { orders: orders.to_vec(), angles }).collect()
    }

    fn of_blades(system: &System, speed: f64) -> Self {
        let orders: Vec<f64> = system.blade_orders().map(|blade| blade.order).collect();
        let on_body = |body: usize| {
            let amplitudes = system.blade_orders().map(|blade| f64::from(blade.body == body) * blade.amplitude(speed));
            amplitudes.map(Complex::from).collect()
        };
        Self::solve(system, speed, &orders, vec![(0..system.inertias.len()).map(on_body).collect()]).remove(0)
    }

    fn read(&self, gauge: &Gauge, speed: f64) -> Vec<Complex<f64>> {
        let mut readings = vec![Complex::ZERO; self.orders.len()];
        for term in &gauge.terms {
            for ((reading, order), angle) in readings.iter_mut().zip(&self.orders).zip(&self.angles[term.body]) {
                *reading += term.factor(order * speed) * angle;
            }
        }
        readings
    }
}

impl<'a> HarmonicResponse<'a> {
    /// Solves several firings. Each has the spectra of the throws' torques over a working cycle of `cycle` radians.
    pub fn each(system: &'a System, cycle: f64, speed: f64, cases: &[Vec<Spectrum>]) -> Vec<Self> {
        let count = ((HIGHEST_ORDER * cycle / TAU).round() as usize).min(cases[0][0].len() - 1);
        let orders: Vec<f64> = (1..=count).map(|harmonic| harmonic as f64 * TAU / cycle).collect();
        let on_bodies = |spectra: &[Spectrum]| {
            let mut torques = vec![vec![Complex::ZERO; count]; system.inertias.len()];
            for (&body, spectrum) in system.throw_bodies.iter().zip(spectra) {
                torques[body].copy_from_slice(&spectrum[1..=count]);
            }
            torques
        };
        let torques = cases.iter().map(|case| on_bodies(case)).collect();
        let responses = Waves::solve(system, speed, &orders, torques);
        let blades = Waves::of_blades(system, speed);
        let means = cases.iter().map(|case| case.iter().map(|spectrum| spectrum[0].re).collect());
        let response = |(means, engine)| Self { system, speed, means, engine, blades: blades.clone() };
        means.zip(responses).map(response).collect()
    }

    pub fn mean(&self, gauge: &Gauge) -> f64 {
        gauge.mean_shares.iter().zip(&self.means).map(|(share, mean)| share * mean).sum()
    }

    /// A gauge's mean and harmonics, without what the propellers' blades add.
    pub fn spectrum(&self, gauge: &Gauge) -> (f64, impl Iterator<Item = Complex<f64>> + use<>) {
        (self.mean(gauge), self.engine.read(gauge, self.speed).into_iter())
    }

    /// Returns a gauge's complex amplitude in each blade order.
    pub fn blade_readings(&self, gauge: &Gauge) -> Vec<Complex<f64>> {
        self.blades.read(gauge, self.speed)
    }

    /// The power that a station's link turns into heat: Σ ½ ω (η k + ω c) |twist|².
    pub fn heat(&self, station: usize) -> f64 {
        let Some(link) = self.system.link_from(station) else { return 0.0 };
        let twist = Gauge::twist(link);
        let sizes = |waves: &Waves| -> Vec<(f64, f64)> {
            let sizes = waves.read(&twist, self.speed).into_iter().map(|twist| twist.norm_sqr().sqrt());
            waves.orders.iter().copied().zip(sizes).collect()
        };
        let mut twists = sizes(&self.engine);
        // At the worst phase, waves of one order add in size.
        for (order, size) in sizes(&self.blades) {
            match twists.iter_mut().find(|(other, _)| (other - order).abs() < 1e-6) {
                Some((_, sum)) => *sum += size,
                None => twists.push((order, size)),
            }
        }
        let power = |(order, size): (f64, f64)| {
            let omega = order * self.speed.abs();
            omega * (link.loss_factor * link.stiffness + omega * link.damping) * size * size / 2.0
        };
        twists.into_iter().map(power).sum()
    }
}
