//! A simulation as it is saved. The signals are not part of it: they follow from the inputs.

use serde::{Deserialize, Serialize};

use super::cycle_counter::CycleCounter;
use super::films::Orbits;
use super::guard::Guard;
use super::history::{History, HistoryRecord, HistoryRecord1};
use super::rotation::Rotation;
use super::stages::HostInputs;
use super::{InputValues, Simulation};
use crate::engine::Place;
use crate::torsion::{Motion, MotionRecord};
use crate::vibration::ModalRecord;

#[derive(Serialize, Deserialize)]
pub struct SimulationRecord {
    rotation: Rotation,
    cycle_counter: CycleCounter,
    motion: Option<MotionRecord>,
    quiver: Option<ModalRecord>,
    orbits: Option<Orbits>,
    guard: Guard,
    history: HistoryRecord,
}

/// Format 1.
#[derive(Deserialize)]
pub struct SimulationRecord1 {
    rotation: Rotation,
    history: HistoryRecord1,
}

impl SimulationRecord1 {
    /// Whether a simulation that has taken this up finds the fillet stresses that were saved.
    pub fn has_stresses_of(&self, simulation: &Simulation) -> bool {
        let own =
            simulation.model.locations.iter().zip(&simulation.signals.stresses).filter(|(at, _)| at.site.seat == 0);
        let mut fillets = own.zip(self.history.last_stresses()).filter(|((at, _), _)| at.site.place != Place::OilHole);
        let is_same = |own: f64, saved: f64| (own - saved).abs() <= 1.0 + 1e-6 * saved.abs();
        !self.history.cycle_counter.has_started()
            || fillets.all(|((_, own), saved)| is_same(own[0], saved[0]) && is_same(own[1], saved[1]))
    }
}

impl Simulation {
    pub fn save(&self) -> SimulationRecord {
        SimulationRecord {
            rotation: self.rotation,
            cycle_counter: self.cycle_counter,
            motion: self.motion.as_ref().map(Motion::save),
            quiver: self.model.modes().zip(self.quiver.as_ref()).map(|(modes, quiver)| modes.save(quiver)),
            orbits: self.orbits.clone(),
            guard: self.guard.clone(),
            history: self.history.save(),
        }
    }

    /// Takes up a record, whose last loads in the engine's frame were `evaluated`; `None` if it does not fit the model.
    pub fn load(&mut self, record: SimulationRecord, evaluated: &InputValues) -> Option<()> {
        // A state from before the shaft vibrated starts as a new host would.
        if let Some((follower, motion)) = self.model.driveline.follower().zip(record.motion) {
            self.motion = Some(follower.load(motion)?);
        }
        if let Some((modes, quiver)) = self.model.modes().zip(record.quiver) {
            self.quiver = Some(modes.load(quiver)?);
        }
        self.take_up_orbits(record.orbits)?;
        self.resume(record.rotation, record.cycle_counter, evaluated)?;
        self.guard = Some(record.guard).filter(|guard| guard.fits(&self.model))?;
        self.history = History::load(&self.model, record.history)?;
        Some(())
    }

    pub fn load_format_1(&mut self, record: &SimulationRecord1, evaluated: &InputValues) -> Option<()> {
        self.take_up_orbits(None)?;
        self.resume(record.rotation, record.history.cycle_counter, evaluated)?;
        self.history = History::load_format_1(&self.model, &record.history, &self.signals)?;
        Some(())
    }

    /// After a state from bearings without films, the journals start as a new host's would.
    fn take_up_orbits(&mut self, saved: Option<Orbits>) -> Option<()> {
        if let Some(bearings) = &self.model.bearings {
            let orbits = Some(saved.unwrap_or_else(|| bearings.start())).filter(|orbits| orbits.fits(bearings))?;
            self.orbits.insert(orbits).show(&mut self.signals);
        }
        Some(())
    }

    fn resume(&mut self, rotation: Rotation, cycle_counter: CycleCounter, evaluated: &InputValues) -> Option<()> {
        (rotation.is_sound() && cycle_counter.is_sound()).then_some(())?;
        (self.rotation, self.cycle_counter) = (rotation, cycle_counter);
        self.signals.crank_angle = rotation.angle(self.model.engine.drive.cycle());
        HostInputs::new(&self.model.engine, self.model.interface.resolved()).advance(evaluated, &mut self.signals);
        self.model.recall(self.motion.as_ref(), self.quiver.as_mut(), &mut self.signals);
        Some(())
    }
}
