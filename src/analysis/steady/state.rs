//! The periodic state at one speed and firing. It is solved by harmonics on springs, and by stepping on oil films.

use std::cell::OnceCell;
use std::rc::Rc;

use super::superposition::{Firing, Superposition, add_inputs};
use super::waveform::Waveform;
use crate::loads::RodForce;
use crate::modal::{STANDSTILL_SPEED, Spectrum};
use crate::simulation::{Model, PeriodicFilms, Signals};
use crate::torsion::{Gauge, HarmonicResponse};

pub struct PeriodicState<'a> {
    pub(super) model: &'a Model,
    pub(super) cycle: &'a Superposition,
    pub speed: f64,
    pub firing: Firing,
    /// The response of the stations of `[torsion]`, and the gauge of each journal's torque.
    pub(super) stations: Option<(HarmonicResponse<'a>, &'a [Gauge])>,
    pub(super) torques: OnceCell<Vec<Waveform>>,
    /// The quasi-static loads under normal firing, which all firings at this speed share.
    pub(super) fired_loads: Rc<OnceCell<Vec<Waveform>>>,
}

impl PeriodicState<'_> {
    pub fn stations(&self) -> Option<&HarmonicResponse<'_>> {
        self.stations.as_ref().map(|(response, _)| response)
    }

    /// Returns what a gauge of the stations reads. Without stations it reads zero.
    pub fn read(&self, gauge: &Gauge) -> Waveform {
        let Some(stations) = self.stations() else { return self.cycle.zeros() };
        Waveform {
            samples: self.cycle.fourier.synthesise(stations.spectrum(gauge)),
            blades: stations.blade_readings(gauge),
        }
    }

    /// Returns each journal's torque by the stations, or else that of a rigid shaft.
    pub fn journal_torques(&self) -> &[Waveform] {
        self.torques.get_or_init(|| match self.stations.as_ref().filter(|_| self.speed.abs() >= STANDSTILL_SPEED) {
            Some((_, gauges)) => gauges.iter().map(|gauge| self.read(gauge)).collect(),
            None => self.rigid_torques(),
        })
    }

    /// Returns the engine's mean torque, which is negative when it drives astern.
    pub fn mean_torque(&self) -> f64 {
        self.cycle.spectra(self.model, self.speed, self.firing).iter().map(|spectrum| spectrum[0].re).sum()
    }

    pub fn rigid_torques(&self) -> Vec<Waveform> {
        let drive = &self.model.engine.drive;
        let mut torques = vec![self.cycle.zeros(); self.model.shaft.rows.journals()];
        for (cylinder, [_, tangential]) in drive.cylinders.iter().zip(self.rods().as_chunks().0) {
            torques[cylinder.throw + 1..].iter_mut().for_each(|torque| torque.add(drive.crank_radius(), tangential));
        }
        torques
    }

    /// Returns each rod's radial and tangential force.
    fn rods(&self) -> Vec<Waveform> {
        let mut rods = self.cycle.blend(self.model, self.speed, |share| &share.rods);
        if let Some(cylinder) = self.firing {
            for (weight, change) in self.cycle.misfire(self.model, self.speed, cylinder) {
                rods[2 * cylinder..].iter_mut().zip(change).for_each(|(rod, change)| rod.add(weight, change));
            }
        }
        rods
    }

    pub(super) fn rod_spectra(&self) -> Vec<Spectrum> {
        self.rods().into_iter().map(|rod| self.cycle.spectrum(rod.samples)).collect()
    }

    /// Returns each row of the load vector over the cycle, and the figures of any oil films.
    pub fn loads(&self) -> (Vec<Waveform>, PeriodicFilms) {
        if self.model.has_films() { self.loads_by_steps() } else { (self.loads_on_springs(), PeriodicFilms::default()) }
    }

    pub(super) fn loads_on_springs(&self) -> Vec<Waveform> {
        let model = self.model;
        let mut loads =
            self.fired_loads.get_or_init(|| self.cycle.blend(model, self.speed, |share| &share.loads)).clone();
        if let Some(cylinder) = self.firing {
            for (weight, change) in self.cycle.misfire(model, self.speed, cylinder) {
                add_inputs(model, 3 + 2 * cylinder, change, weight, &mut loads);
            }
        }
        if model.interface.torque_input {
            add_inputs(model, 3 + 2 * model.engine.drive.cylinders.len(), self.journal_torques(), 1.0, &mut loads);
        }
        if let Some(modes) = model.modes().filter(|_| self.speed.abs() >= STANDSTILL_SPEED) {
            let harmonics = modes.harmonics(self.speed, &self.rod_spectra());
            let blades = modes.blade_loads(self.speed);
            for (row, load) in loads.iter_mut().enumerate() {
                let of_row = harmonics[1..].iter().map(|waves| waves[row]);
                let samples = self.cycle.fourier.synthesise((harmonics[0][row].re, of_row));
                load.add(1.0, &Waveform { samples, blades: blades.iter().map(|waves| waves[row]).collect() });
            }
        }
        loads
    }

    /// The blades' orders need not repeat with the cycle, so their part is taken from the shaft on springs.
    fn loads_by_steps(&self) -> (Vec<Waveform>, PeriodicFilms) {
        let count = self.cycle.turns.len();
        let rods = self.rods();
        let torques = if self.model.interface.torque_input { self.journal_torques() } else { &[] };
        let sample = |instant: usize| if self.speed < 0.0 { count - 1 - instant } else { instant };
        let set_inputs = |instant: usize, now: &mut Signals| {
            let at = sample(instant);
            now.turn_to(at as f64 * self.cycle.step);
            now.speed = self.speed;
            for (rod, [radial, tangential]) in now.rods.iter_mut().zip(rods.as_chunks().0) {
                *rod = RodForce { radial: radial.samples[at], tangential: tangential.samples[at] };
            }
            now.loads.iter_mut().zip(torques).for_each(|(own, torque)| *own = torque.samples[at]);
        };
        let mut loads = self.loads_on_springs();
        let mut samples = (0..count).map(sample);
        let films = self.model.step_periodic_cycle(count, set_inputs, |now| {
            if let Some(at) = samples.next() {
                loads.iter_mut().zip(&now.loads).for_each(|(own, &load)| own.samples[at] = load);
            }
        });
        (loads, films)
    }
}
