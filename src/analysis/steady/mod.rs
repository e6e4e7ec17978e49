//! The periodic state of an engine at constant speed. [`SteadyState::solve`] is its one entry.

mod nose;
mod point;
mod resonance;
mod state;
mod superposition;
mod waveform;

use std::cell::OnceCell;
use std::f64::consts::TAU;
use std::rc::Rc;
use std::sync::{Arc, OnceLock};

use nalgebra::Complex;
use rayon::prelude::*;

use crate::engine::{Engine, Fault};
use crate::modal::{Branch, STANDSTILL_SPEED};
use crate::simulation::{Inputs, Interface, Model};
use crate::torsion::{Gauge, HarmonicResponse, System};
pub use point::{Point, worst_points};
use resonance::HIGHEST_CRITICAL_ORDER;
pub use resonance::{Resonance, resonances, unmodelled_bending};
pub use state::PeriodicState;
pub use superposition::Firing;
use superposition::Superposition;
pub use waveform::Waveform;

/// A coupled shaft's resonance is listed if its order has this share of the strongest order's stress.
const SIGNIFICANT_SHARE: f64 = 0.5;

/// How finely the cycle is sampled.
#[derive(Clone, Copy, PartialEq)]
pub enum Resolution {
    /// A sample every half degree.
    Fine,
    /// A sample every degree, for trying many cases. Its results are up to 0.5 % lower.
    Quick,
}

pub struct SteadyState {
    /// A coupled shaft finds its own torques. Any other takes them as inputs, from the stations or as a rigid shaft's.
    pub model: Model,
    /// The stations of `[torsion]`. With a coupled shaft they give only the loads of the driveline.
    pub system: Option<System>,
    journal_gauges: Vec<Gauge>,
    /// The superposition of the loads for each [`Resolution`].
    cycles: Arc<[OnceLock<Superposition>; 2]>,
    /// A coupled shaft's branches between the speeds that were first asked for, because a sweep asks several times.
    branches: OnceLock<([f64; 2], Vec<Branch>)>,
}

impl SteadyState {
    pub fn new(engine: &Engine) -> Result<Self, Fault> {
        engine.require_pressure()?;
        let model = Model::new(engine.clone(), Interface::new(Inputs::Forces, !engine.is_coupled()))?;
        let system = engine.torsion.as_ref().map(|_| System::new(engine)).transpose()?;
        Ok(Self::of(model, system, Arc::default()))
    }

    fn of(model: Model, system: Option<System>, cycles: Arc<[OnceLock<Superposition>; 2]>) -> Self {
        let journal_gauges = system.iter().flat_map(System::journal_gauges).collect();
        Self { model, system, journal_gauges, cycles, branches: OnceLock::new() }
    }

    /// Reuses the shaft and its stations at a share of full load.
    pub fn at_load(&self, load: f64) -> Result<Self, Fault> {
        let engine = Engine { operation: self.model.engine.operation.at_load(load), ..self.model.engine.clone() };
        Ok(Self::of(self.model.with_same_structure(engine)?, self.system.clone(), Arc::default()))
    }

    /// Reuses the shaft and its loads with other stations. The shaft must not be coupled.
    pub fn with_system(&self, system: System) -> Self {
        Self::of(self.model.clone(), Some(system), self.cycles.clone())
    }

    /// Returns the periodic state at one speed for each of some firings, which share most of the work.
    ///
    /// An engine whose file has it running astern does so at every speed.
    pub fn solve(&self, speed: f64, firings: &[Firing], resolution: Resolution) -> Vec<PeriodicState<'_>> {
        let model = &self.model;
        let speed = if model.engine.operation.is_astern() { -speed.abs() } else { speed };
        let step = if resolution == Resolution::Fine { 0.5 } else { 1.0 };
        let cycle = self.cycles[resolution as usize].get_or_init(|| Superposition::new(model, step));
        let responses = self.system.iter().flat_map(|system| {
            let spectra: Vec<_> = firings.iter().map(|&firing| cycle.spectra(model, speed, firing)).collect();
            let turning_speed = speed.abs().max(STANDSTILL_SPEED).copysign(speed);
            HarmonicResponse::each(system, model.engine.drive.cycle(), turning_speed, &spectra)
        });
        let mut stations = responses.map(|response| (response, &self.journal_gauges[..]));
        let fired_loads = Rc::default();
        let state = |&firing: &Firing| PeriodicState {
            model,
            cycle,
            speed,
            firing,
            stations: stations.next(),
            torques: OnceCell::new(),
            fired_loads: Rc::clone(&fired_loads),
        };
        firings.iter().map(state).collect()
    }

    /// Returns the periodic state with the firing that the engine file gives.
    pub fn at(&self, speed: f64) -> PeriodicState<'_> {
        self.solve(speed, &[self.model.engine.operation.misfiring_cylinder], Resolution::Fine).remove(0)
    }

    pub fn point(&self, speed: f64) -> Point {
        self.at(speed).point()
    }

    /// Whether the torques differ from those of a rigid shaft.
    pub fn vibrates(&self) -> bool {
        self.system.is_some() || self.model.modes().is_some()
    }

    /// Whether the shaft lies on springs, and vibrates in torsion at most.
    pub fn is_simple(&self) -> bool {
        self.model.modes().is_none() && !self.model.has_films()
    }

    /// Returns the coupled shaft's branches that an order can meet between two speeds.
    pub fn branches(&self, speeds: [f64; 2]) -> Vec<Branch> {
        let highest_frequency = HIGHEST_CRITICAL_ORDER * speeds[1];
        let find = || self.model.modes().map_or(Vec::new(), |modes| modes.dynamics.branches(speeds, highest_frequency));
        let (known_speeds, known) = self.branches.get_or_init(|| (speeds, find()));
        if *known_speeds == speeds { known.clone() } else { find() }
    }

    /// Returns the resonances between two speeds, slowest first. Those of a coupled shaft are on springs.
    pub fn resonances(&self, from: f64, to: f64) -> Vec<Resonance> {
        match (self.model.modes(), &self.system) {
            (Some(modes), _) => resonance::of_branches(&self.model.engine, &modes.blades, &self.branches([from, to])),
            (None, Some(system)) => resonances(&self.model.engine, system, from, to),
            (None, None) => Vec::new(),
        }
    }

    /// Returns the resonances without those of a coupled shaft that its orders barely excite.
    pub fn critical_speeds(&self, [from, to]: [f64; 2]) -> Vec<Resonance> {
        self.resonances(from, to).into_par_iter().filter(|resonance| self.is_significant(resonance)).collect()
    }

    /// Whether a resonance's order is among the strongest at its speed.
    fn is_significant(&self, resonance: &Resonance) -> bool {
        let Some(modes) = self.model.modes() else { return true };
        let turns = self.model.engine.drive.cycle() / TAU;
        let mut rods = self.at(resonance.speed).rod_spectra();
        rods.iter_mut().for_each(|spectrum| spectrum.truncate((HIGHEST_CRITICAL_ORDER * turns) as usize + 1));
        let of_engine =
            (0..).map(|harmonic| f64::from(harmonic) / turns).zip(modes.harmonics(resonance.speed, &rods)).skip(1);
        let of_blades = modes.blades.iter().map(|blade| blade.order).zip(modes.blade_loads(resonance.speed));
        let stresses: Vec<_> =
            of_engine.chain(of_blades).map(|(order, loads)| (order, self.highest_stress(&loads))).collect();
        let strongest = stresses.iter().map(|&(_, stress)| stress).fold(0.0, f64::max);
        let is_own = |order: f64| (order - resonance.order).abs() < 1e-9;
        stresses.iter().any(|&(order, stress)| is_own(order) && stress >= SIGNIFICANT_SHARE * strongest)
    }

    /// Returns the highest von Mises amplitude of any stress point under the loads of one order.
    fn highest_stress(&self, loads: &[Complex<f64>]) -> f64 {
        let square = |[sigma, tau]: [f64; 2]| sigma * sigma + 3.0 * tau * tau;
        let points = self.model.shaft.points.iter();
        let squares = points.map(|at| square(at.stress(|row| loads[row].re)) + square(at.stress(|row| loads[row].im)));
        squares.map(f64::sqrt).fold(0.0, f64::max)
    }

    /// Returns a speed near each peak that a load may have between two speeds.
    pub fn likely_peaks(&self, speeds: [f64; 2]) -> Vec<f64> {
        let of_stations =
            self.system.iter().flat_map(|system| resonance::likely_peaks(&self.model.engine, system, speeds));
        let of_shaft = self.model.modes().into_iter().flat_map(|_| self.resonances(speeds[0], speeds[1]));
        of_stations.chain(of_shaft.map(|resonance| resonance.speed)).collect()
    }
}
