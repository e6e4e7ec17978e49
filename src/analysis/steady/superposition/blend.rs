//! The loads at one speed, and what they do to the shaft.

use nalgebra::Complex;

use super::{Firing, Gas, INERTIA_SPEED, Misfire, Share, Superposition, add};
use crate::analysis::steady::Point;
use crate::analysis::steady::sampling::{Waveform, range_of, widened};
use crate::engine::Studs;
use crate::fatigue::{Envelope, Range};
use crate::stress::studs;
use crate::torsion::{HarmonicResponse, Spectrum, System};

pub struct Blend<'a> {
    pub(super) of: &'a Superposition<'a>,
    pub(super) speed: f64,
    /// The load points that count, each with its weight.
    pub(super) gas: Vec<(f64, &'a Gas)>,
}

/// A way of firing, with its journals' torques.
type Case = (Firing, Vec<Waveform>);

/// One of the pairs that are superposed, over the cycle.
struct Pair {
    samples: [Vec<f64>; 2],
    /// What a propeller's blades may add to both, in either sense.
    blades: [f64; 2],
}

impl Blend<'_> {
    fn shares(&self) -> impl Iterator<Item = (f64, &Share)> {
        let gas = self.gas.iter().map(|&(weight, gas)| (weight, &gas.fired));
        gas.chain([((self.speed / INERTIA_SPEED).powi(2), &self.of.inertia)])
    }

    fn misfires(&self, cylinder: usize) -> impl Iterator<Item = (f64, &Misfire)> {
        self.gas.iter().map(move |&(weight, gas)| (weight, &gas.misfires[cylinder]))
    }

    /// Of each throw's torque.
    pub fn spectra(&self, firing: Firing) -> Vec<Spectrum> {
        let shape = &self.of.inertia.spectra;
        let mut spectra = vec![vec![Complex::ZERO; shape[0].len()]; shape.len()];
        for (weight, share) in self.shares() {
            spectra.iter_mut().zip(&share.spectra).for_each(|(sum, spectrum)| add(sum, weight, spectrum));
        }
        if let Some(cylinder) = firing {
            let throw = self.of.model.engine.drive.cylinders[cylinder].throw;
            self.misfires(cylinder).for_each(|(weight, misfire)| add(&mut spectra[throw], weight, &misfire.spectrum));
        }
        spectra
    }

    /// For each way of firing.
    pub fn vibrations<'s>(&self, system: &'s System, firings: &[Firing]) -> Vec<HarmonicResponse<'s>> {
        let cases: Vec<_> = firings.iter().map(|&firing| self.spectra(firing)).collect();
        HarmonicResponse::each(system, self.of.model.engine.drive.cycle(), self.speed, &cases)
    }

    /// The crankshaft and its studs in each case.
    pub fn points(&self, cases: &[Case]) -> Vec<Point> {
        let model = self.of.model;
        let (mut envelopes, mut stresses) = (vec![model.envelopes(); cases.len()], vec![Vec::new(); cases.len()]);
        self.each_pair(cases, |case, index, pair| match &model.engine.studs {
            Some(joint) if index >= model.locations.len() => stresses[case].push(self.stud_stress(joint, pair)),
            _ => self.widen(&mut envelopes[case][index], index, pair),
        });
        let torques = |case: usize| cases[case].1.iter().map(Waveform::range).collect();
        let point = |case: usize| Point::new(model, self.speed, &envelopes[case], torques(case), &stresses[case]);
        (0..cases.len()).map(point).collect()
    }

    /// Shows `visit` each pair in each case, after the numbers of the case and of the pair.
    fn each_pair(&self, cases: &[Case], mut visit: impl FnMut(usize, usize, &Pair)) {
        let mut common = [(); 2].map(|()| vec![0.0; self.of.sampling.count()]);
        let mut own = Pair { samples: common.clone(), blades: [0.0; 2] };
        for index in 0..self.of.inertia.pairs.len() {
            for (half, samples) in common.iter_mut().enumerate() {
                samples.fill(0.0);
                self.shares().for_each(|(weight, share)| add(samples, weight, &share.pairs[index][half]));
            }
            for (case, (firing, torques)) in cases.iter().enumerate() {
                own.blades = [0, 1].map(|half| {
                    own.samples[half].copy_from_slice(&common[half]);
                    self.complete(&mut own.samples[half], 2 * index + half, *firing, torques)
                });
                visit(case, index, &own);
            }
        }
    }

    /// Adds to the samples of a channel what the misfire and the torques do. Returns what the blades may add.
    fn complete(&self, samples: &mut [f64], channel: usize, firing: Firing, torques: &[Waveform]) -> f64 {
        if let Some(cylinder) = firing
            && let Some(factors) = self.of.influence.of_rod(cylinder, channel)
        {
            for (weight, misfire) in self.misfires(cylinder) {
                let [radial, tangential] = factors.map(|factor| weight * factor);
                for (sample, force) in &misfire.forces {
                    samples[*sample] += radial * force.radial + tangential * force.tangential;
                }
            }
        }
        let mut blades = 0.0;
        for (journal, factor) in self.of.influence.of_torques(channel) {
            add(samples, factor, &torques[journal].samples);
            blades += factor * torques[journal].blades;
        }
        blades
    }

    fn widen(&self, envelope: &mut Envelope, location: usize, Pair { samples: [sigma, tau], blades }: &Pair) {
        let watched = &self.of.model.assessments[location].watched;
        if watched.is_empty() {
            envelope.sigma = widened(range_of(sigma), blades[0].abs());
            envelope.tau = widened(range_of(tau), blades[1].abs());
            return;
        }
        let senses: &[f64] = if *blades == [0.0; 2] { &[0.0] } else { &[-1.0, 1.0] };
        for sense in senses {
            for (sigma, tau) in sigma.iter().zip(tau) {
                envelope.add(watched, [sigma + sense * blades[0], tau + sense * blades[1]]);
            }
        }
    }

    /// From a bearing's force in the shaft's frame. The stress rises or falls with the upward force.
    fn stud_stress(&self, joint: &Studs, Pair { samples: [along, across], blades }: &Pair) -> Range {
        let forces = along.iter().zip(across).zip(self.of.sampling.turns());
        let upward = Range::of(forces.map(|((along, across), (sin, cos))| along * cos - across * sin));
        let Range { min, max } = widened(upward, blades[0].hypot(blades[1]));
        Range::of([min, max].map(|force| studs::stress(joint, force)))
    }
}
