//! A working cycle as evenly spaced samples.

use crate::analysis::fourier::Fourier;
use crate::engine::{Drive, Pin};
use crate::fatigue::Range;
use crate::loads::RodForce;
use crate::simulation::{Model, Signals, SteadyFilms};
use crate::torsion::{Gauge, HarmonicResponse, Spectrum};
use crate::wide::with_wide_vectors;

/// Of the shortest wave that is kept.
const SAMPLES_TO_A_WAVE: usize = 4;

pub struct Sampling {
    fourier: Fourier,
    /// Each sample's crank angle, with its sine and cosine.
    angles: Vec<(f64, (f64, f64))>,
}

/// A torque or an angle over the cycle.
pub struct Waveform {
    pub samples: Vec<f64>,
    /// What a propeller's blades may add to any sample, in either sense.
    pub blades: f64,
}

impl Waveform {
    pub fn range(&self) -> Range {
        widened(range_of(&self.samples), self.blades)
    }
}

pub fn widened(range: Range, by: f64) -> Range {
    Range { min: range.min - by, max: range.max + by }
}

/// As [`Range::of`], in lanes that the compiler turns into vector instructions.
pub fn range_of(samples: &[f64]) -> Range {
    with_wide_vectors(
        #[inline(always)]
        || range_in_lanes(samples),
    )
}

#[inline(always)]
fn range_in_lanes(samples: &[f64]) -> Range {
    const LANES: usize = 16;
    let (chunks, rest) = samples.as_chunks::<LANES>();
    let (mut least, mut most) = ([f64::INFINITY; LANES], [f64::NEG_INFINITY; LANES]);
    for chunk in chunks {
        for lane in 0..LANES {
            least[lane] = if least[lane] < chunk[lane] { least[lane] } else { chunk[lane] };
            most[lane] = if most[lane] > chunk[lane] { most[lane] } else { chunk[lane] };
        }
    }
    rest.iter().copied().fold(Range { min: Range::of(least).min, max: Range::of(most).max }, Range::with)
}

impl Sampling {
    /// `step` is in degrees.
    pub fn new(drive: &Drive, step: f64) -> Self {
        let count = (drive.cycle().to_degrees() / step).round() as usize;
        let angles = (0..count).map(|index| (index as f64 * step).to_radians());
        Self { fourier: Fourier::new(count), angles: angles.map(|angle| (angle, angle.sin_cos())).collect() }
    }

    pub fn count(&self) -> usize {
        self.angles.len()
    }

    /// The sine and cosine of each sample's crank angle.
    pub fn turns(&self) -> impl Iterator<Item = (f64, f64)> {
        self.angles.iter().map(|&(_, turn)| turn)
    }

    /// Every cylinder's force at the first sample, then at the second, and so on. `pressure` is given
    /// a cylinder, and the angle after its firing top dead centre.
    pub fn rod_forces(&self, model: &Model, speed: f64, pressure: impl Fn(usize, f64) -> f64) -> Vec<RodForce> {
        let cylinders = &model.engine.drive.cylinders;
        let mut forces = Vec::with_capacity(self.count() * cylinders.len());
        for &(angle, turn) in &self.angles {
            for (index, cylinder) in cylinders.iter().enumerate() {
                forces.push(model.crank.force(index, turn, speed, pressure(index, angle - cylinder.firing_angle)));
            }
        }
        forces
    }

    /// The samples of each throw's driving torque.
    pub fn throw_torques(model: &Model, rods: &[RodForce]) -> impl Iterator<Item = Vec<f64>> {
        let drive = &model.engine.drive;
        let torque = |pin: &Pin, rods: &[RodForce]| {
            drive.crank_radius() * pin.rods.iter().map(|rod| rods[rod.cylinder].tangential).sum::<f64>()
        };
        let samples = move |pin| rods.chunks_exact(drive.cylinders.len()).map(|rods| torque(pin, rods)).collect();
        model.layout.pins.iter().map(samples)
    }

    pub fn spectrum(&self, samples: Vec<f64>) -> Spectrum {
        let mut spectrum = self.fourier.analyse(samples);
        spectrum.truncate(self.count() / SAMPLES_TO_A_WAVE + 1);
        spectrum
    }

    /// The reverse of [`Self::spectrum`].
    pub fn samples(&self, spectrum: &Spectrum) -> Vec<f64> {
        self.fourier.synthesise((spectrum[0].re, spectrum[1..].iter().copied()))
    }

    pub fn swing(&self, steady: &HarmonicResponse, gauge: &Gauge) -> Waveform {
        Waveform { samples: self.fourier.synthesise(steady.spectrum(gauge)), blades: steady.blade_amplitude(gauge) }
    }

    /// Shows `visit` the shaft at every sample, with its journals centred. `torque` is given a journal and a sample.
    pub fn walk(
        &self,
        model: &Model,
        speed: f64,
        rods: &[RodForce],
        torque: impl Fn(usize, usize) -> f64,
        mut visit: impl FnMut(&Signals),
    ) {
        let mut signals = Signals::new(model);
        for sample in 0..self.count() {
            self.load(sample, speed, rods, &torque, &mut signals);
            model.evaluate(&mut signals);
            visit(&signals);
        }
    }

    /// The same with the journals in their orbits, if there are films. Astern, those are followed from
    /// the last sample to the first.
    pub fn run(
        &self,
        model: &Model,
        speed: f64,
        rods: &[RodForce],
        torque: impl Fn(usize, usize) -> f64,
        visit: impl FnMut(&Signals),
    ) -> SteadyFilms {
        let sample = |instant| if speed < 0.0 && model.has_films() { self.count() - 1 - instant } else { instant };
        model.steady_cycle(self.count(), |instant, now| self.load(sample(instant), speed, rods, &torque, now), visit)
    }

    /// Puts a sample's loads into the signals.
    pub fn load(
        &self,
        sample: usize,
        speed: f64,
        rods: &[RodForce],
        torque: impl Fn(usize, usize) -> f64,
        now: &mut Signals,
    ) {
        let cylinders = now.rods.len();
        (now.crank_angle, now.speed) = (self.angles[sample].0, speed);
        now.rods.copy_from_slice(&rods[sample * cylinders..][..cylinders]);
        now.torques.iter_mut().enumerate().for_each(|(journal, own)| *own = torque(journal, sample));
    }
}
