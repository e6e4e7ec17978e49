//! All of an instance that changes, addressed through the variable table.

use std::sync::Arc;

use super::config::FmuConfig;
use super::phase::Phase;
use crate::simulation::variables::{Slot, Variable};
use crate::simulation::{Companion, InputValues, Kind, Model, Parameter, Signal, Simulation};
use crate::warning::Warning;

#[derive(Clone)]
pub enum Core {
    Stress(Box<Simulation>),
    Torsion(Box<Companion>),
}

/// What must be calculated again before outputs can be read during initialisation.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stale {
    Nothing,
    Outputs,
    Model,
}

#[derive(Clone)]
pub struct State {
    pub phase: Phase,
    /// The inputs as last set.
    pub given: InputValues,
    /// The parameters as last set.
    pub parameters: Vec<(Parameter, f64)>,
    pub core: Core,
    pub stale: Stale,
    /// The stop time. It is cleared once a step has passed it.
    pub stop_time: Option<f64>,
    /// How many warnings have been logged.
    pub warnings: u32,
}

/// Returns the largest magnitude of an input. It is far beyond any engine, and keeps every output finite.
pub fn input_limit(signal: Signal) -> f64 {
    if signal == Signal::Speed { 1e6 } else { 1e15 }
}

/// Fails unless a settable variable can take this value.
pub fn check(variable: &Variable, value: f64) -> Result<(), String> {
    let (low, high) = match variable.slot {
        Slot::Parameter(parameter) => parameter.range(),
        Slot::Input(signal) => (-input_limit(signal), input_limit(signal)),
        _ => unreachable!("{} cannot be set", variable.name),
    };
    match value {
        _ if variable.is_integer() && !(value.fract() == 0.0 && (low..=high).contains(&value)) => {
            Err(format!("{} = {value} is not allowed; give a whole number from {low} to {high}", variable.name))
        }
        _ if (low..=high).contains(&value) => Ok(()),
        _ if value.is_finite() => {
            Err(format!("{} = {value:e} is outside {low:e} to {high:e}; give it in SI units", variable.name))
        }
        _ => Err(format!("{} = {value} is not finite; check the model that supplies it", variable.name)),
    }
}

impl Core {
    /// Builds the configured model with these parameters.
    fn new(config: &FmuConfig, variables: &[Variable], parameters: &[(Parameter, f64)]) -> Result<Self, String> {
        let mut engine = config.engine.clone();
        for &(parameter, value) in parameters {
            let built = std::mem::replace(parameter.of(&mut engine), value);
            // A unit's conversion may have left the built value off in its last digits.
            if (value - built).abs() > 1e-9 * built && parameter.is_frozen(&engine) {
                let variable = variables.iter().find(|variable| variable.slot == Slot::Parameter(parameter));
                return Err(format!(
                    "{} cannot change: this throw's factors or stiffness come from finite elements or from the engine \
                     file, and would not follow; build an FMU for each shape",
                    variable.map_or("a dimension", |variable| &variable.name)
                ));
            }
        }
        let core = match config.kind {
            Kind::Stress(interface) => {
                Model::new(engine, interface).map(|model| Self::Stress(Box::new(Simulation::new(Arc::new(model)))))
            }
            Kind::Torsion => Companion::new(engine).map(|companion| Self::Torsion(Box::new(companion))),
        };
        core.map_err(|fault| fault.to_string())
    }

    /// Calculates the outputs from the inputs, as at the start.
    pub fn evaluate(&mut self, given: &InputValues) {
        match self {
            Self::Stress(simulation) => simulation.evaluate(given),
            Self::Torsion(companion) => {
                companion.speed = given.speed;
                companion.settle();
            }
        }
    }

    #[inline]
    pub fn signal(&self, signal: Signal) -> f64 {
        match self {
            Self::Stress(simulation) => simulation.signals.get(signal),
            Self::Torsion(companion) => companion.get(signal),
        }
    }

    /// Returns the number of notices that the steps have raised.
    #[inline]
    pub fn notice_count(&self) -> usize {
        if let Self::Stress(simulation) = self { simulation.guard.notices.len() } else { 0 }
    }

    /// Returns the notices from the index `first` on, as warnings.
    pub fn notices_from(&self, first: usize) -> Vec<Warning> {
        let Self::Stress(simulation) = self else { return Vec::new() };
        simulation.guard.notices[first..].iter().map(|notice| notice.warning(&simulation.model)).collect()
    }

    /// Returns the warnings that do not depend on the loads.
    pub fn warnings(&self) -> Vec<Warning> {
        match self {
            Self::Stress(simulation) => simulation.model.warnings(),
            Self::Torsion(companion) => companion.warnings.clone(),
        }
    }
}

impl State {
    pub fn new(config: &FmuConfig, variables: &[Variable]) -> Result<Self, String> {
        let mut given = InputValues::new(&config.engine);
        let mut parameters = Vec::new();
        for variable in variables {
            match variable.slot {
                Slot::Input(signal) => *given.at(signal) = variable.start,
                Slot::Parameter(parameter) => parameters.push((parameter, variable.start)),
                _ => {}
            }
        }
        let core = Core::new(config, variables, &parameters)?;
        let phase = Phase::Instantiated;
        Ok(Self { phase, given, parameters, core, stale: Stale::Outputs, stop_time: None, warnings: 0 })
    }

    /// The value of an input or a parameter; `None` for any other variable.
    #[inline]
    pub fn setting(&mut self, slot: Slot) -> Option<&mut f64> {
        match slot {
            Slot::Input(signal) => Some(self.given.at(signal)),
            Slot::Parameter(wanted) => {
                self.parameters.iter_mut().find(|(parameter, _)| *parameter == wanted).map(|(_, value)| value)
            }
            _ => None,
        }
    }

    /// Updates the outputs during initialisation, after values have been set.
    pub fn refresh(&mut self, config: &FmuConfig, variables: &[Variable]) -> Result<(), String> {
        if self.stale == Stale::Model {
            self.core = Core::new(config, variables, &self.parameters)?;
        }
        if std::mem::replace(&mut self.stale, Stale::Nothing) != Stale::Nothing {
            self.core.evaluate(&self.given);
        }
        Ok(())
    }

    pub fn step(&mut self, time: f64) {
        match &mut self.core {
            Core::Stress(simulation) => simulation.step(&self.given, time),
            Core::Torsion(companion) => {
                companion.speed = self.given.speed;
                companion.step(time);
            }
        }
    }
}
