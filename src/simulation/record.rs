//! A simulation as it is saved. The signals are not part of it: they follow from the inputs.

use serde::{Deserialize, Serialize};

use super::cycle_counter::CycleCounter;
use super::films::Orbits;
use super::guard::Guard;
use super::history::{
    History,
    record::{GroupsRecord, HistoryRecord, HistoryRecord1},
};
use super::host_inputs::HostInputs;
use super::input_values::InputValues;
use super::rotation::Rotation;
use super::shaft_state::ShaftState;
use super::step::Simulation;
use crate::engine::Place;
use crate::modal::{ModalRecord, ModalState};
use crate::torsion::StationsRecord;

/// `Stations` is what format 2 has for torsional vibration. Later formats keep all vibration in `modes`. Formats 2 and 3
/// have no `Groups`.
#[derive(Serialize, Deserialize)]
pub struct SimulationRecord<Stations = (), Groups = GroupsRecord> {
    rotation: Rotation,
    cycle_counter: CycleCounter,
    stations: Stations,
    modes: Option<ModalRecord>,
    orbits: Option<Orbits>,
    guard: Guard,
    history: HistoryRecord,
    groups: Groups,
}

impl<Stations> SimulationRecord<Stations, ()> {
    fn upgraded(self) -> SimulationRecord {
        let Self { rotation, cycle_counter, modes, orbits, guard, history, .. } = self;
        SimulationRecord { rotation, cycle_counter, stations: (), modes, orbits, guard, history, groups: Vec::new() }
    }
}

pub type SimulationRecord2 = SimulationRecord<Option<StationsRecord>, ()>;

/// A simulation in format 1.
#[derive(Deserialize)]
pub struct SimulationRecord1 {
    rotation: Rotation,
    history: HistoryRecord1,
}

impl SimulationRecord1 {
    /// Whether a simulation that has loaded this record finds the fillet stresses that were saved.
    pub fn has_stresses_of(&self, simulation: &Simulation) -> bool {
        let locations = simulation.model.shaft.locations.iter();
        let own = locations.zip(&simulation.signals.stresses).filter(|(at, _)| at.site.seat == 0);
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
            stations: (),
            modes: self.shaft.vibration.as_ref().map(ModalState::save),
            orbits: self.orbits().cloned(),
            guard: self.guard.clone(),
            history: self.history.save(),
            groups: self.history.save_groups(),
        }
    }

    /// Restores a record, whose last loads in the engine's frame were `evaluated`. `None` if it does not fit the model.
    /// A vibration or oil films that the record lacks start as they would under a new host.
    pub fn load(&mut self, record: SimulationRecord, evaluated: &InputValues) -> Option<()> {
        self.shaft = ShaftState::new(&self.model);
        if let Some((model, saved)) = self.model.shaft.modes.as_ref().zip(record.modes) {
            self.shaft.vibration = Some(ModalState::load(model, saved)?);
        }
        if let Some((films, saved)) = self.shaft.films.as_mut().zip(record.orbits) {
            films.orbits = Some(saved).filter(|orbits| orbits.fits(self.signals.films.len()))?;
        }
        self.resume(record.rotation, record.cycle_counter, evaluated)?;
        self.guard = Some(record.guard).filter(|guard| guard.fits(&self.model))?;
        self.history = History::load(&self.model, record.history, record.groups)?;
        Some(())
    }

    pub fn load_format_2(&mut self, mut record: SimulationRecord2, evaluated: &InputValues) -> Option<()> {
        let torsional = self.model.shaft.modes.as_ref().filter(|_| !self.model.engine.is_coupled());
        if let Some((model, saved)) = torsional.zip(record.stations.take()) {
            record.modes = Some(saved.migrate(&self.model.engine, model)?.save());
        }
        self.load(record.upgraded(), evaluated)
    }

    pub fn load_format_3(&mut self, record: SimulationRecord<(), ()>, evaluated: &InputValues) -> Option<()> {
        self.load(record.upgraded(), evaluated)
    }

    pub fn load_format_1(&mut self, record: &SimulationRecord1, evaluated: &InputValues) -> Option<()> {
        self.shaft = ShaftState::new(&self.model);
        self.resume(record.rotation, record.history.cycle_counter, evaluated)?;
        self.history = History::load_format_1(&self.model, &record.history, &self.signals)?;
        Some(())
    }

    fn resume(&mut self, rotation: Rotation, cycle_counter: CycleCounter, evaluated: &InputValues) -> Option<()> {
        if !rotation.is_sound() || !cycle_counter.is_sound() {
            return None;
        }
        self.rotation = rotation;
        self.cycle_counter = cycle_counter;
        self.signals.turn_to(rotation.angle(self.model.engine.drive.cycle()));
        HostInputs::new(&self.model.engine, self.model.interface.resolved()).convert(evaluated, &mut self.signals);
        self.shaft.evaluate(&self.model, &mut self.signals);
        Some(())
    }
}
