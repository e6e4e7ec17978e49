//! The steady cycle of a coupled shaft: harmonic by harmonic on springs, and by stepping on films.

use std::f64::consts::TAU;
use std::sync::OnceLock;

use nalgebra::Complex;

use super::resonance::{HIGHEST_CRITICAL_ORDER, Resonance, orders};
use super::sampling::{Sampling, widened};
use super::{BARELY_TURNING, Point};
use crate::engine::{Engine, Fault};
use crate::fatigue::Range;
use crate::loads::RodForce;
use crate::simulation::{Inputs, Interface, Model, Signals, SteadyFilms};
use crate::torsion::{BladeOrder, Spectrum};
use crate::vibration::{Branch, ModalModel};
use crate::wide::with_wide_vectors;

pub struct Coupled {
    /// Without the propellers' blades.
    pub model: Model,
    blades: Vec<BladeOrder>,
    /// Between the speeds that were first asked for. A sweep asks for its own several times.
    branches: OnceLock<([f64; 2], Vec<Branch>)>,
}

/// A resonance is listed if its order has this share of the strongest one's stress.
const STANDS_OUT: f64 = 0.5;

/// Of each location's σ and τ, and of each journal's torque.
struct Amplitudes {
    stresses: Vec<[f64; 2]>,
    torques: Vec<f64>,
}

impl Amplitudes {
    fn zero(model: &Model) -> Self {
        let Signals { stresses, torques, .. } = Signals::new(model);
        Self { stresses, torques }
    }

    /// Adds those of one wave of the loads.
    fn add(&mut self, model: &Model, loads: &[Complex<f64>]) {
        let [real, imaginary] = [|load: &Complex<f64>| load.re, |load: &Complex<f64>| load.im].map(|part| {
            let mut now = Signals::new(model);
            model.add_vibration(&loads.iter().map(part).collect::<Vec<_>>(), &mut now);
            [now.stresses.as_flattened(), &now.torques].concat()
        });
        let sums = self.stresses.as_flattened_mut().iter_mut().chain(&mut self.torques);
        sums.zip(real.iter().zip(imaginary)).for_each(|(sum, (re, im))| *sum += re.hypot(im));
    }
}

impl Coupled {
    pub fn new(engine: &Engine) -> Result<Self, Fault> {
        let mut model = Model::new(engine.clone(), Interface::new(Inputs::Forces, false))?;
        Ok(Self { blades: model.take_blades(), model, branches: OnceLock::new() })
    }

    pub fn modes(&self) -> &ModalModel {
        self.model.modes().expect("the engine is coupled")
    }

    /// Shows `visit` every sample of the cycle.
    pub fn walk(
        &self,
        sampling: &Sampling,
        speed: f64,
        rods: &[RodForce],
        mut visit: impl FnMut(&Signals),
    ) -> SteadyFilms {
        if self.model.has_films() || speed.abs() < BARELY_TURNING {
            return sampling.run(&self.model, speed, rods, |_, _| 0.0, visit);
        }
        let loads: Vec<_> =
            self.spectra(sampling, speed, rods, usize::MAX).iter().map(|load| sampling.samples(load)).collect();
        let (mut now, mut column) = (Signals::new(&self.model), vec![0.0; loads.len()]);
        for sample in 0..sampling.count() {
            column.iter_mut().zip(&loads).for_each(|(load, samples)| *load = samples[sample]);
            sampling.load(sample, speed, rods, |_, _| 0.0, &mut now);
            with_wide_vectors(
                #[inline(always)]
                || self.model.evaluate_vibrating(&column, &mut now),
            );
            visit(&now);
        }
        SteadyFilms::default()
    }

    /// Of what vibration on springs adds to each load, with at most so many `lines`.
    fn spectra(&self, sampling: &Sampling, speed: f64, rods: &[RodForce], lines: usize) -> Vec<Spectrum> {
        let cylinders = self.model.engine.drive.cylinders.len();
        let of_rod = |cylinder: usize| {
            let forces = || rods.iter().skip(cylinder).step_by(cylinders);
            [forces().map(|rod| rod.radial).collect(), forces().map(|rod| rod.tangential).collect()]
        };
        let mut rods: Vec<_> = (0..cylinders).flat_map(of_rod).map(|samples| sampling.spectrum(samples)).collect();
        rods.iter_mut().for_each(|spectrum| spectrum.truncate(lines));
        self.modes().periodic(speed, &rods)
    }

    pub fn point(&self, sampling: &Sampling, speed: f64, rods: &[RodForce]) -> Point {
        let (model, reach) = (&self.model, self.blade_reach(speed));
        let (mut envelopes, mut shifted) = (model.envelopes(), reach.stresses.clone());
        let (mut torques, mut studs) = (vec![Range::EMPTY; reach.torques.len()], vec![Range::EMPTY; model.studs()]);
        // The blades' phase to the engine is not known, so they add to σ and τ in every way.
        let senses: &[[f64; 2]] =
            if self.blades.is_empty() { &[] } else { &[[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]] };
        let films = self.walk(sampling, speed, rods, |now| {
            let ranges = torques.iter_mut().zip(&now.torques).chain(studs.iter_mut().zip(&now.studs));
            ranges.for_each(|(range, &value)| *range = range.with(value));
            model.widen(&mut envelopes, &now.stresses);
            for sense in senses {
                for ((shifted, stress), reach) in shifted.iter_mut().zip(&now.stresses).zip(&reach.stresses) {
                    *shifted = [0, 1].map(|part| stress[part] + sense[part] * reach[part]);
                }
                model.widen(&mut envelopes, &shifted);
            }
        });
        let torques = torques.into_iter().zip(reach.torques).map(|(range, by)| widened(range, by)).collect();
        Point::new(model, speed, &envelopes, torques, &studs).with_films(&model.engine, films)
    }

    /// What the propellers' blades may add to any instant. It is found on springs, whether or not there are films.
    fn blade_reach(&self, speed: f64) -> Amplitudes {
        let mut reach = Amplitudes::zero(&self.model);
        self.modes().blade_loads(&self.blades, speed).iter().for_each(|loads| reach.add(&self.model, loads));
        reach
    }

    /// Whether a resonance's order is among the strongest at its speed. Most modes are barely excited by most orders.
    pub fn stands_out(&self, sampling: &Sampling, resonance: &Resonance, rods: &[RodForce]) -> bool {
        let to_a_turn = self.model.engine.drive.cycle() / TAU;
        let highest = (HIGHEST_CRITICAL_ORDER * to_a_turn) as usize;
        let spectra = self.spectra(sampling, resonance.speed, rods, highest + 1);
        let of_engine = (1..=highest)
            .map(|harmonic| (harmonic as f64 / to_a_turn, spectra.iter().map(|load| load[harmonic]).collect()));
        let of_blades =
            self.blades.iter().map(|blade| blade.order).zip(self.modes().blade_loads(&self.blades, resonance.speed));
        let (mut own, mut strongest) = (0.0_f64, 0.0_f64);
        for (order, loads) in of_engine.chain(of_blades) {
            let mut wave = Amplitudes::zero(&self.model);
            wave.add(&self.model, &loads);
            let stress = Range::of(wave.stresses.iter().map(|[sigma, tau]| sigma.hypot(3_f64.sqrt() * tau))).max;
            strongest = strongest.max(stress);
            own = if (order - resonance.order).abs() < 1e-9 { own.max(stress) } else { own };
        }
        own >= STANDS_OUT * strongest
    }

    /// Those that an order can meet between two speeds.
    pub fn branches(&self, speeds: [f64; 2]) -> Vec<Branch> {
        if let Some((_, known)) = self.branches.get().filter(|(known, _)| *known == speeds) {
            return known.clone();
        }
        let found = self.modes().branches(speeds, HIGHEST_CRITICAL_ORDER * speeds[1]);
        self.branches.get_or_init(|| (speeds, found.clone()));
        found
    }

    /// Of the shaft on springs, slowest first.
    pub fn resonances(&self, speeds: [f64; 2]) -> Vec<Resonance> {
        let orders = orders(&self.model.engine, &self.blades, HIGHEST_CRITICAL_ORDER);
        let mut found = Vec::new();
        for branch in self.branches(speeds) {
            found.extend(orders.iter().filter_map(|&order| {
                let [speed, damping_ratio] = branch.meets(order)?;
                Some(Resonance { mode: branch.mode + 1, order, speed, width: 2.0 * damping_ratio * speed })
            }));
        }
        found.sort_by(|a, b| a.speed.total_cmp(&b.speed));
        found
    }
}
