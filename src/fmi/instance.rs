//! One instance of the FMU: the FMI calls in safe Rust. A call that fails changes nothing.

use std::ffi::{CStr, CString};

use super::abi::{Logger, ValueReference, WARNING};
use super::config::FmuConfig;
use super::phase::{Call, Phase};
use super::saved_state;
use super::snapshots::Snapshots;
use super::state::{Core, Stale, State, check, input_limit};
use crate::engine::Site;
use crate::simulation::variables::{self, Slot, Variable};
use crate::simulation::{Parameter, Signal, Simulation};
use crate::warning;

/// The longest step, in seconds: about thirty years.
const LONGEST_STEP: f64 = 1e9;

pub struct Instance {
    pub logger: Logger,
    config: FmuConfig,
    variables: Vec<Variable>,
    /// These live as long as the instance, since the host holds pointers into them.
    location_names: Vec<CString>,
    /// Each input's address and largest magnitude, by value reference.
    inputs: Vec<Option<(Signal, f64)>>,
    state: State,
    snapshots: Snapshots,
    /// The stop time that this instance was set up with, if it was set up. A restored state does not replace it.
    own_stop_time: Option<Option<f64>>,
}

type Result<T = ()> = std::result::Result<T, String>;

impl Instance {
    pub fn new(logger: Logger, guid: &str, resource_location: &[u8]) -> Result<Self> {
        let config = FmuConfig::read(resource_location)?;
        if guid != config.guid {
            let remedy = "unpack the FMU again, into a folder of its own";
            return Err(format!("the GUID \"{guid}\" is not this FMU's, {}; {remedy}", config.guid));
        }
        let variables = variables::table(&config.engine, config.kind);
        let names = config.engine.layout().sites.into_iter().map(Site::name);
        let input = |variable: &Variable| variable.input().map(|signal| (signal, input_limit(signal)));
        Ok(Self {
            logger,
            location_names: names.map(|name| CString::new(name).unwrap_or_default()).collect(),
            state: State::new(&config, &variables)?,
            inputs: variables.iter().map(input).collect(),
            snapshots: Snapshots::default(),
            own_stop_time: None,
            config,
            variables,
        })
    }

    fn warn(&mut self, warnings: &[impl ToString]) {
        warnings.iter().for_each(|warning| self.logger.log(WARNING, &warning.to_string()));
        self.state.warnings = self.state.warnings.saturating_add(warnings.len() as u32);
    }

    pub fn setup_experiment(&mut self, stop_time: Option<f64>) -> Result {
        self.state.phase.allows(Call::SetupExperiment)?;
        self.state.stop_time = stop_time;
        self.own_stop_time = Some(stop_time);
        Ok(())
    }

    pub fn enter_initialisation(&mut self) -> Result {
        self.state.phase.allows(Call::EnterInitialisation)?;
        self.state.phase = Phase::Initialising;
        Ok(())
    }

    pub fn exit_initialisation(&mut self) -> Result {
        self.state.phase.allows(Call::ExitInitialisation)?;
        self.state.refresh(&self.config, &self.variables)?;
        self.warn(&self.config.read_warnings.clone());
        self.warn(&self.state.core.warnings());
        self.state.phase = Phase::Stepping;
        Ok(())
    }

    pub fn do_step(&mut self, time: f64, step: f64) -> Result {
        self.state.phase.allows(Call::DoStep)?;
        if !(time.is_finite() && step > 0.0 && step <= LONGEST_STEP) {
            return Err(format!(
                "cannot step by {step} s from {time} s; the time must be finite, and the step above 0 and at most {LONGEST_STEP:e} s"
            ));
        }
        // A host that adds up its steps ends a little past the stop.
        if let Some(stop) = self.state.stop_time.take_if(|stop| time + step - *stop > 1e-3 * step + 1e-9 * stop.abs()) {
            self.warn(&[warning::running::past_stop_time(time + step, stop)]);
        }
        let notices_before = self.state.core.notice_count();
        self.state.step(step);
        // Hosts record their last row before they terminate. If no cycle is complete, the output `cycles` shows that.
        if let (Some(stop), Core::Stress(simulation)) = (self.state.stop_time, &mut self.state.core)
            && time + 1.001 * step >= stop
            && simulation.cycle_counter.cycles > 0
        {
            simulation.run_final_checks();
        }
        if self.state.core.notice_count() > notices_before {
            self.warn(&self.state.core.notices_from(notices_before));
        }
        Ok(())
    }

    pub fn terminate(&mut self) -> Result {
        self.state.phase.allows(Call::Terminate)?;
        let notices_before = self.state.core.notice_count();
        if let Core::Stress(simulation) = &mut self.state.core {
            simulation.finish();
        }
        self.warn(&self.state.core.notices_from(notices_before));
        self.state.phase = Phase::Terminated;
        Ok(())
    }

    pub fn reset(&mut self) -> Result {
        self.state = State::new(&self.config, &self.variables)?;
        self.own_stop_time = None;
        Ok(())
    }

    #[inline]
    fn variable(&self, reference: ValueReference) -> Result<&Variable> {
        let unknown =
            || format!("no variable has the value reference {reference}; take it from this FMU's modelDescription.xml");
        self.variables.get(reference as usize).ok_or_else(unknown)
    }

    /// Returns the error for a variable that is not what the call needs.
    #[cold]
    pub fn refuse<T>(&self, reference: ValueReference, needed: &str) -> Result<T> {
        let name = &self.variable(reference)?.name;
        Err(format!("{name} (value reference {reference}) is not {needed}; see modelDescription.xml"))
    }

    /// Returns the model, with its outputs up to date.
    #[inline]
    fn core(&mut self) -> Result<&mut Core> {
        if self.state.stale != Stale::Nothing {
            self.state.refresh(&self.config, &self.variables)?;
        }
        Ok(&mut self.state.core)
    }

    fn simulation(&mut self) -> Result<&mut Simulation> {
        match self.core()? {
            Core::Stress(simulation) => Ok(simulation),
            Core::Torsion(_) => unreachable!("the torsional model has only signals"),
        }
    }

    #[inline]
    pub fn get_real(&mut self, reference: ValueReference) -> Result<f64> {
        match self.variable(reference)?.slot {
            slot @ (Slot::Parameter(_) | Slot::Input(_)) => Ok(self.state.setting(slot).map_or(0.0, |value| *value)),
            Slot::Output(signal) => Ok(self.core()?.signal(signal)),
            Slot::Outcome(outcome) => Ok(self.simulation()?.outcome(outcome)),
            Slot::Indicator(indicator) => Ok(self.simulation()?.guard.read(indicator)),
            Slot::Film(film, figure) => Ok(self.simulation()?.film(film, figure)),
            Slot::Cycles | Slot::Warnings | Slot::CriticalLocation => self.refuse(reference, "a Real"),
        }
    }

    pub fn get_integer(&mut self, reference: ValueReference) -> Result<i32> {
        match self.variable(reference)?.slot {
            Slot::Cycles => Ok(self.simulation()?.cycle_counter.cycles.try_into().unwrap_or(i32::MAX)),
            Slot::Warnings => Ok(self.state.warnings.try_into().unwrap_or(i32::MAX)),
            Slot::Parameter(Parameter::SettleCycles) => Ok(self.get_real(reference)? as i32),
            _ => self.refuse(reference, "an Integer"),
        }
    }

    pub fn get_string(&mut self, reference: ValueReference) -> Result<&CStr> {
        match self.variable(reference)?.slot {
            Slot::CriticalLocation => {
                let critical = self.simulation()?.critical_location();
                Ok(&self.location_names[critical])
            }
            _ => self.refuse(reference, "a String"),
        }
    }

    /// Sets all of the values or none.
    pub fn set_real(&mut self, references: &[ValueReference], values: &[f64]) -> Result {
        let input = |reference: ValueReference| self.inputs.get(reference as usize).copied().flatten();
        let is_valid_input =
            |(&reference, value): (_, &f64)| input(reference).is_some_and(|(_, limit)| value.abs() <= limit);
        // This is the fast path, for valid inputs between steps.
        if self.state.phase == Phase::Stepping && references.iter().zip(values).all(is_valid_input) {
            for (&reference, &value) in references.iter().zip(values) {
                if let Some((signal, _)) = input(reference) {
                    *self.state.given.at(signal) = value;
                }
            }
            return Ok(());
        }
        self.state.stale = self.state.stale.max(self.check_setting(references, values)?);
        for (&reference, &value) in references.iter().zip(values) {
            if let Some(setting) = self.state.setting(self.variables[reference as usize].slot) {
                *setting = value;
            }
        }
        Ok(())
    }

    pub fn set_integer(&mut self, references: &[ValueReference], values: &[i32]) -> Result {
        for &reference in references {
            if !self.variable(reference)?.is_integer() {
                return self.refuse(reference, "an Integer");
            }
        }
        self.set_real(references, &values.iter().map(|&value| value.into()).collect::<Vec<_>>())
    }

    /// Checks that these values may be set, and returns what they would put out of date.
    fn check_setting(&self, references: &[ValueReference], values: &[f64]) -> Result<Stale> {
        let mut stale = Stale::Nothing;
        for (&reference, &value) in references.iter().zip(values) {
            let variable = self.variable(reference)?;
            let (call, outdates) = match variable.slot {
                Slot::Input(_) => (Call::SetInput, Stale::Outputs),
                Slot::Parameter(_) => (Call::SetParameter, Stale::Model),
                _ => return self.refuse(reference, "an input or a parameter"),
            };
            self.state.phase.allows(call).map_err(|cause| format!("setting {} is {cause}", variable.name))?;
            check(variable, value)?;
            stale = stale.max(outdates);
        }
        Ok(if self.state.phase.is_initial() { stale } else { Stale::Nothing })
    }

    /// Copies the state over the snapshot `handle`, or into a new one if that is 0.
    pub fn get_state(&mut self, handle: usize) -> Result<usize> {
        if handle == 0 {
            return Ok(self.snapshots.keep(self.state.clone()));
        }
        self.snapshots.get(handle)?.clone_from(&self.state);
        Ok(handle)
    }

    pub fn set_state(&mut self, handle: usize) -> Result {
        self.state = self.snapshots.get(handle)?.clone();
        self.state.stop_time = self.own_stop_time.unwrap_or(self.state.stop_time);
        Ok(())
    }

    pub fn free_state(&mut self, handle: usize) -> Result {
        self.snapshots.free(handle)
    }

    pub fn serialise(&mut self, handle: usize) -> Result<Vec<u8>> {
        saved_state::write(self.snapshots.get(handle)?, &self.config, &self.variables)
    }

    pub fn deserialise(&mut self, bytes: &[u8]) -> Result<usize> {
        let (mut state, difference) = saved_state::read(bytes, &self.config, &self.variables)?;
        if let Some(warning) = difference {
            self.logger.log(WARNING, &warning.to_string());
            state.warnings = state.warnings.saturating_add(1);
        }
        Ok(self.snapshots.keep(state))
    }
}
