//! Steps a packed FMU through its FMI functions, and takes its history from it at the end.

use super::feed::InputSource;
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

/// A step only takes the first row's inputs into the history, so its length is of no account.
const FIRST_STEP: f64 = 1e-9;

/// The instance, and which of its variables go where.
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
    // The last instant.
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
        let (inputs, columns) = (references(Variable::is_input), references(is_column));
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

    fn step_to(&mut self, time: f64, given: &mut InputValues) -> std::result::Result<(), String> {
        self.values.iter_mut().zip(&self.signals).for_each(|(value, &signal)| *value = *given.at(signal));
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
        let location = self.slave.string(self.critical_location).map_err(faulty)?;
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

fn faulty(cause: String) -> Error {
    Error::new("the FMU", cause, "please report this")
}

pub fn run(
    model: &Model,
    fmu: &Fmu,
    slave: Slave,
    feed: &mut InputSource,
    results: &mut ResultsFile,
    progress: impl Fn(usize),
) -> Result<Run> {
    let mut stepper = Stepper::new(slave, fmu, model);
    let mut recording =
        Recording::new(model, fmu.variables.iter().filter(|variable| is_column(variable)).cloned().collect());
    results.heading(&recording.columns.iter().map(|column| column.name.as_str()).collect::<Vec<_>>())?;

    let is_paced = matches!(feed, InputSource::Replay(_)) && stepper.turns_itself && !model.interface.torque_input;
    let (mut given, mut steps, mut last_row) = (InputValues::new(&model.engine), 0, None);
    while let Some(time) = feed.next(model, &mut given)? {
        // The row before is written only now, so that the last can wait for the final damage.
        if steps > 0 && results.wants(steps - 1) {
            stepper.write(results)?;
        }
        let row = Instant { time, speed: given.speed };
        let before = last_row.replace(row).filter(|_| is_paced);
        let between = before.into_iter().flat_map(|before| pace::between(before, row, model.engine.drive.cycle()));
        for Instant { time, speed } in between.chain([row]) {
            given.speed = speed;
            stepper.step_to(time, &mut given).map_err(|cause| feed.blame(cause))?;
            recording.add(time, stepper.cycles as u32, &stepper.row);
        }
        steps += 1;
        progress(steps);
    }
    if steps < 2 {
        return Err(feed.blame("there are fewer than two rows of loads".into()));
    }
    let simulation = stepper.finish(fmu).map_err(faulty)?;
    stepper.write(results)?;
    if simulation.history.overall.is_empty() {
        let cause = format!("the loads end within the cycles to be left out, after {} whole ones", stepper.cycles);
        return Err(Error::new("--settle-cycles", cause, "leave out fewer, or give more loads"));
    }

    let notices = simulation.guard.notices.iter().filter(|&&notice| feed.heeds(notice));
    let mut warnings: Vec<_> = notices.map(|notice| notice.warning(model)).collect();
    warnings.extend(feed.warnings(&model.engine).into_iter().chain(results.finish()?));
    let tail = model.utilisations(&simulation.history.open.points);
    let uses_torsion = model.modes().is_some();
    let steady = (uses_torsion && !matches!(feed, InputSource::Replay(_))).then(|| model.engine.clone());
    let mut run = Run { simulation, recording, tail, uses_torsion, steady, engine: model.engine.clone(), warnings };
    if run.recording.ends.is_none() || run.tail_governs() {
        run.recording.keep_tail();
    }
    Ok(run)
}
