//! Steps a packed FMU through its FMI functions, and takes its history from it at the end.

use super::input_source::InputSource;
use super::pace::{self, Instant};
use super::recording::Recording;
use super::results::ResultsFile;
use super::run::Run;
use crate::error::{Error, Result};
use crate::fmi::import::Slave;
use crate::fmi::package::Fmu;
use crate::fmi::saved_state;
use crate::fmi::state::Core;
use crate::simulation::variables::{Slot, Variable};
use crate::simulation::{InputValues, Inputs, Model, Signal, Simulation};

/// The first step only records the first row's inputs in the history, so its length does not matter.
const FIRST_STEP: f64 = 1e-9;

/// The FMU's instance, and the value references of its inputs and outputs.
struct Stepper {
    slave: Slave,
    turns_itself: bool,
    /// Each input's address, value reference and value.
    signals: Vec<Signal>,
    inputs: Vec<u32>,
    values: Vec<f64>,
    columns: Vec<u32>,
    critical_location: u32,
    cycle_counter: u32,
    // These three fields describe the last instant.
    time: Option<f64>,
    row: Vec<f64>,
    cycles: i32,
}

fn is_column(variable: &Variable) -> bool {
    variable.is_real() && !matches!(variable.slot, Slot::Parameter(_))
}

impl Stepper {
    fn new(slave: Slave, fmu: &Fmu, model: &Model) -> Self {
        let references = |wanted: fn(&Variable) -> bool| -> Vec<u32> {
            (0..).zip(&fmu.variables).filter(|(_, variable)| wanted(variable)).map(|(index, _)| index).collect()
        };
        let inputs = references(Variable::is_input);
        let columns = references(is_column);
        Self {
            slave,
            turns_itself: model.interface.inputs == Inputs::Speed,
            signals: fmu.variables.iter().filter_map(Variable::input).collect(),
            values: vec![0.0; inputs.len()],
            critical_location: references(|variable| variable.slot == Slot::CriticalLocation)[0],
            cycle_counter: references(|variable| variable.slot == Slot::Cycles)[0],
            time: None,
            row: vec![0.0; columns.len()],
            cycles: 0,
            inputs,
            columns,
        }
    }

    fn step_to(&mut self, time: f64, inputs: &mut InputValues) -> std::result::Result<(), String> {
        self.values.iter_mut().zip(&self.signals).for_each(|(value, &signal)| *value = *inputs.at(signal));
        self.slave.set(&self.inputs, &self.values)?;
        match self.time.replace(time) {
            Some(before) => self.slave.step(before, time - before)?,
            None if self.turns_itself => self.slave.initialise()?,
            None => self.slave.initialise().and_then(|()| self.slave.step(time - FIRST_STEP, FIRST_STEP))?,
        }
        self.cycles = self.slave.integer(self.cycle_counter)?;
        self.slave.get(&self.columns, &mut self.row)
    }

    fn write(&mut self, results: &mut ResultsFile) -> Result {
        let Some(time) = self.time else { return Ok(()) };
        let location = self.slave.string(self.critical_location).map_err(internal_error)?;
        results.row(time, &self.row, &location, self.cycles)
    }

    /// Ends the run, and returns the FMU's state.
    fn finish(&mut self, fmu: &Fmu) -> std::result::Result<Simulation, String> {
        self.slave.terminate()?;
        self.slave.get(&self.columns, &mut self.row)?;
        match saved_state::read(&self.slave.serialise()?, &fmu.config, &fmu.variables)?.0.core {
            Core::Stress(simulation) => Ok(*simulation),
            Core::Torsion(_) => Err("this is not a stress FMU".into()),
        }
    }
}

fn internal_error(cause: String) -> Error {
    Error::new("the FMU", cause, "please report this")
}

pub fn run(
    model: &Model,
    fmu: &Fmu,
    slave: Slave,
    mut source: InputSource,
    mut results: ResultsFile,
    progress: impl Fn(usize),
) -> Result<Run> {
    let mut stepper = Stepper::new(slave, fmu, model);
    let columns = fmu.variables.iter().filter(|variable| is_column(variable));
    let mut recording = Recording::new(model, columns.cloned().collect());
    results.heading(&recording.columns.iter().map(|column| column.name.as_str()).collect::<Vec<_>>())?;

    let is_paced = matches!(source, InputSource::Replay(_)) && stepper.turns_itself && !model.interface.torque_input;
    let mut inputs = InputValues::new(&model.engine);
    let mut steps = 0;
    let mut last_row = None;
    while let Some(time) = source.next(model, &mut inputs)? {
        // The row before is written only now, so that the last can wait for the final damage.
        if steps > 0 && results.wants(steps - 1) {
            stepper.write(&mut results)?;
        }
        let row = Instant { time, speed: inputs.speed };
        let before = last_row.replace(row).filter(|_| is_paced);
        let between = before.into_iter().flat_map(|before| pace::between(before, row, model.engine.drive.cycle()));
        for Instant { time, speed } in between.chain([row]) {
            inputs.speed = speed;
            stepper.step_to(time, &mut inputs).map_err(|cause| source.error_here(cause))?;
            recording.add(time, stepper.cycles as u32, &stepper.row);
        }
        steps += 1;
        progress(steps);
    }
    if steps < 2 {
        return Err(source.error_here("there are fewer than two rows of loads".into()));
    }
    let simulation = stepper.finish(fmu).map_err(internal_error)?;
    stepper.write(&mut results)?;
    if simulation.history.overall.is_empty() {
        let cause = format!("the loads end within the cycles to be left out, after {} whole ones", stepper.cycles);
        return Err(Error::new("--settle-cycles", cause, "leave out fewer, or give more loads"));
    }

    let notices = simulation.guard.notices.iter().filter(|&&notice| source.reports(notice));
    let mut warnings: Vec<_> = notices.map(|notice| notice.warning(model)).collect();
    warnings.extend(source.warnings(&model.engine).into_iter().chain(results.finish()?));
    let is_replay = matches!(source, InputSource::Replay(_));
    Ok(Run::new(model, simulation, recording, is_replay, warnings))
}
