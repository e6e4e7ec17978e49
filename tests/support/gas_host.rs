//! A host that supplies the cylinders' pressure.

use super::model;
use crate::engine::Engine;
use crate::input::units::RPM;
use crate::simulation::{InputValues, Inputs, Simulation};

/// Gives a simulation the engine's own pressure, so many times over.
#[derive(Clone)]
pub struct GasHost {
    pub simulation: Simulation,
    pub given: InputValues,
    pub gas: f64,
}

impl GasHost {
    pub fn new(engine: &Engine, rpm: f64) -> Self {
        let given = InputValues { speed: rpm * RPM, ..InputValues::new(engine) };
        let mut host = Self { simulation: Simulation::new(model(engine, Inputs::Pressure).into()), given, gas: 1.0 };
        host.wait(1e-9);
        host
    }

    pub fn wait(&mut self, time: f64) {
        let (engine, given) = (&self.simulation.model.engine, &mut self.given);
        given.crank_angle += given.speed * time * f64::from(self.simulation.cycle_counter.has_started());
        engine.play_pressures(given.crank_angle, given.speed, &mut given.pressures);
        let below = engine.drive.crankcase_pressure;
        given.pressures.iter_mut().for_each(|pressure| *pressure = below + self.gas * (*pressure - below));
        self.simulation.step(given, time);
    }

    pub fn turn(&mut self, cycles: f64, degrees: f64) {
        (0..(cycles * 720.0 / degrees).round() as u32).for_each(|_| self.wait(degrees.to_radians() / self.given.speed));
    }

    /// Saves the state, and holds a fresh simulation that takes it up to the same bytes a cycle later.
    pub fn assert_continues_from_a_saved_state(mut self) {
        let mut second = Self { simulation: Simulation::new(self.simulation.model.clone()), ..self.clone() };
        let bytes = |host: &Self| postcard::to_stdvec(&host.simulation.save()).unwrap();
        second.simulation.load(postcard::from_bytes(&bytes(&self)).unwrap(), &self.given).unwrap();
        assert_eq!(second.simulation.signals.stresses, self.simulation.signals.stresses);
        self.turn(1.0, 2.0);
        second.turn(1.0, 2.0);
        assert!(bytes(&second) == bytes(&self));
    }
}
