//! One working cycle in the periodic steady state, with vibration where it is modelled.

mod coupled;
mod resonance;
mod sampling;
mod superposition;

use rayon::prelude::*;
use serde::Serialize;

use super::films::FilmSummary;
use crate::engine::{Engine, Fault, Operation, Place};
use crate::fatigue::{Envelope, Range};
use crate::loads::RodForce;
use crate::simulation::{FilmNotice, Inputs, Interface, Model, Signals, SteadyFilms, worst};
use crate::torsion::{HarmonicResponse, System};
pub use coupled::Coupled;
pub use resonance::{Resonance, likely_peaks, resonances, unmodelled_bending};
use sampling::Sampling;
pub use sampling::Waveform;
pub use superposition::{Blend, Firing, Superposition};

/// Degrees between samples.
pub const STEP: f64 = 0.5;
/// A shaft that turns slower than this, in rad/s, does not vibrate.
pub const BARELY_TURNING: f64 = 0.1;

pub struct SteadyState {
    /// Quasi-static, with the torques as inputs.
    pub model: Model,
    pub system: Option<System>,
    /// If there is one, it gives the crankshaft's loads, and the system only those of the driveline.
    pub coupled: Option<Coupled>,
    sampling: Sampling,
}

/// The results at one speed.
#[derive(Clone, Debug, Serialize)]
pub struct Point {
    pub speed: f64,
    pub utilisation: f64,
    pub critical_location: String,
    pub alternating_torque: Vec<f64>,
    /// In each throw's front and rear web.
    pub alternating_moment: Vec<[f64; 2]>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub films: Vec<FilmSummary>,
    #[serde(skip)]
    pub film_notices: Vec<FilmNotice>,
    /// At each location.
    #[serde(skip)]
    pub utilisations: Vec<f64>,
    /// The utilisation of each bearing's studs.
    #[serde(skip)]
    pub studs: Vec<f64>,
    /// The highest stress in each bearing's studs.
    #[serde(skip)]
    pub stud_peaks: Vec<f64>,
    /// The largest in any journal, mean included.
    #[serde(skip)]
    pub peak_torque: f64,
}

impl Point {
    /// From each location's envelope, and the ranges of the journals' torques and the studs' stresses.
    fn new(model: &Model, speed: f64, envelopes: &[Envelope], torques: Vec<Range>, studs: &[Range]) -> Self {
        let utilisations = model.utilisations(envelopes);
        let critical = worst(&utilisations);
        // A pin fillet's stress is its web's moment times a constant.
        let moments = |place| {
            let fillets = model.locations.iter().zip(envelopes).filter(move |(at, _)| at.site.place == place);
            fillets.map(|(at, envelope)| envelope.sigma.amplitude() / at.bending[0])
        };
        Self {
            speed,
            utilisation: utilisations[critical],
            critical_location: model.locations[critical].name(),
            studs: model.stud_utilisations(studs).collect(),
            stud_peaks: studs.iter().map(|range| range.max).collect(),
            peak_torque: torques.iter().map(|range| range.peak()).fold(0.0, f64::max),
            alternating_torque: torques.into_iter().map(Range::amplitude).collect(),
            alternating_moment: moments(Place::PinFront).zip(moments(Place::PinRear)).map(Into::into).collect(),
            films: Vec::new(),
            film_notices: Vec::new(),
            utilisations,
        }
    }

    fn with_films(self, engine: &Engine, SteadyFilms { tallies, notices }: SteadyFilms) -> Self {
        Self { films: FilmSummary::all(engine, &tallies, |film| tallies[film]), film_notices: notices, ..self }
    }

    pub fn largest_torque(&self) -> f64 {
        self.alternating_torque.iter().copied().fold(0.0, f64::max)
    }
}

impl SteadyState {
    pub fn new(engine: &Engine) -> Result<Self, Fault> {
        engine.require_pressure()?;
        Ok(Self {
            model: Model::new(engine.clone(), Interface::new(Inputs::Forces, true))?,
            system: engine.torsion.as_ref().map(|_| System::new(engine)).transpose()?,
            coupled: engine.is_coupled().then(|| Coupled::new(engine)).transpose()?,
            sampling: Sampling::new(&engine.drive, STEP),
        })
    }

    fn rod_forces(&self, operation: &Operation, speed: f64) -> Vec<RodForce> {
        self.sampling.rod_forces(&self.model, speed, |cylinder, angle| operation.pressure(cylinder, angle, speed))
    }

    /// Of each journal.
    fn torques(&self, rods: &[RodForce], speed: f64) -> Vec<Waveform> {
        let Some(system) = self.system.as_ref().filter(|_| speed.abs() >= BARELY_TURNING) else {
            return self.rigid_torques(rods);
        };
        let driving = Sampling::throw_torques(&self.model, rods);
        let spectra: Vec<_> = driving.map(|samples| self.sampling.spectrum(samples)).collect();
        let steady = HarmonicResponse::new(system, self.model.engine.drive.cycle(), speed, &spectra);
        system.journal_gauges().iter().map(|gauge| self.sampling.swing(&steady, gauge)).collect()
    }

    fn rigid_torques(&self, rods: &[RodForce]) -> Vec<Waveform> {
        let mut torques = vec![vec![0.0; self.sampling.count()]];
        for throw in Sampling::throw_torques(&self.model, rods) {
            torques.push(torques[torques.len() - 1].iter().zip(throw).map(|(ahead, own)| ahead + own).collect());
        }
        torques.into_iter().map(|samples| Waveform { samples, blades: 0.0 }).collect()
    }

    /// The largest alternating torque of a shaft that did not vibrate.
    pub fn rigid_torque(&self, speed: f64) -> f64 {
        let torques = self.rigid_torques(&self.rod_forces(&self.model.engine.operation, speed));
        torques.iter().map(|torque| torque.range().amplitude()).fold(0.0, f64::max)
    }

    /// The range of each journal's torque, under any operation of this engine.
    pub fn torque_ranges(&self, operation: &Operation, speed: f64) -> Vec<Range> {
        self.torques(&self.rod_forces(operation, speed), speed).iter().map(Waveform::range).collect()
    }

    /// Shows `visit` every sample of the cycle, without what a propeller's blades add to the torques.
    pub fn walk(&self, speed: f64, visit: impl FnMut(&Signals)) {
        let rods = self.rod_forces(&self.model.engine.operation, speed);
        if let Some(coupled) = &self.coupled {
            coupled.walk(&self.sampling, speed, &rods, visit);
            return;
        }
        let torques = self.torques(&rods, speed);
        self.sampling.run(&self.model, speed, &rods, |journal, sample| torques[journal].samples[sample], visit);
    }

    /// With the firing that the engine file gives.
    pub fn point(&self, speed: f64) -> Point {
        self.point_under(&self.model.engine.operation, speed)
    }

    /// The utilisations at one speed, under any operation of this engine. All that a sweep says of the
    /// crankshaft comes from here, or from a [`Superposition`] where that [gives the same](Self::superposes).
    pub fn point_under(&self, operation: &Operation, speed: f64) -> Point {
        let (model, rods) = (&self.model, self.rod_forces(operation, speed));
        if let Some(coupled) = &self.coupled {
            return coupled.point(&self.sampling, speed, &rods);
        }
        let torques = self.torques(&rods, speed);
        let (mut envelopes, mut studs) = (model.envelopes(), vec![Range::EMPTY; model.studs()]);
        // At the worst phase, a propeller's blades add to every instant in either sense.
        let senses: &[f64] = if torques.iter().any(|torque| torque.blades > 0.0) { &[-1.0, 1.0] } else { &[0.0] };
        let mut films = SteadyFilms::default();
        for sense in senses {
            let torque =
                |journal: usize, sample: usize| torques[journal].samples[sample] + sense * torques[journal].blades;
            films = self.sampling.run(model, speed, &rods, torque, |signals| {
                studs.iter_mut().zip(&signals.studs).for_each(|(range, &stress)| *range = range.with(stress));
                model.widen(&mut envelopes, &signals.stresses);
            });
        }
        Point::new(model, speed, &envelopes, torques.iter().map(Waveform::range).collect(), &studs)
            .with_films(&model.engine, films)
    }

    /// Whether the shaft is one that a [`Superposition`] knows: quasi-static on springs, but for its torsion.
    pub fn superposes(&self, speed: f64) -> bool {
        self.system.is_some() && self.coupled.is_none() && !self.model.has_films() && speed >= BARELY_TURNING
    }

    /// Whether the torques are other than a rigid shaft's.
    pub fn vibrates(&self) -> bool {
        self.system.is_some() || self.coupled.is_some()
    }

    /// The resonances between two speeds, slowest first.
    pub fn resonances(&self, from: f64, to: f64) -> Vec<Resonance> {
        match (&self.coupled, &self.system) {
            (Some(coupled), _) => coupled.resonances([from, to]),
            (None, Some(system)) => resonances(&self.model.engine, system, from, to),
            (None, None) => Vec::new(),
        }
    }

    /// The same, without those of a coupled shaft that others drown.
    pub fn critical_speeds(&self, [from, to]: [f64; 2]) -> Vec<Resonance> {
        let stands_out = |resonance: &Resonance| {
            let rods = || self.rod_forces(&self.model.engine.operation, resonance.speed);
            self.coupled.as_ref().is_none_or(|coupled| coupled.stands_out(&self.sampling, resonance, &rods()))
        };
        self.resonances(from, to).into_par_iter().filter(stands_out).collect()
    }

    /// A speed near each peak that a load may have between two speeds.
    pub fn likely_peaks(&self, speeds: [f64; 2]) -> Vec<f64> {
        let of_system = self.system.iter().flat_map(|system| likely_peaks(&self.model.engine, system, speeds));
        let of_shaft = self.coupled.iter().flat_map(|coupled| coupled.resonances(speeds));
        of_system.chain(of_shaft.map(|resonance| resonance.speed)).collect()
    }
}
