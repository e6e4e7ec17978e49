//! Where a run's inputs come from.

use crate::engine::{Engine, Fault, Vibration};
use crate::error::{Error, Result};
use crate::fmi::import::Slave;
use crate::fmi::package::Fmu;
use crate::input::load_history::LoadHistory;
use crate::input::units::RPM;
use crate::simulation::{InputValues, Inputs, Interface, Model, Notice, Signal};
use crate::warning::{self, Warning};

/// The damage of the second cycle is that of every later one.
const CYCLES: f64 = 2.0;

/// In degrees.
const COARSE_FOR_VIBRATION: f64 = 2.05;

pub enum InputSource<'a> {
    /// The FMU turns the shaft itself.
    Turning(Steps),
    /// At zero speed the shaft is barred round under the pressure, with no inertia.
    Barring(Steps),
    /// The torsion FMU, and the value reference of its output for each of the stress FMU's inputs.
    Coupled(Steps, Box<Slave>, Vec<(Signal, u32)>),
    Replay(Box<LoadHistory<'a>>),
}

pub struct Steps {
    angle: f64,
    speed: f64,
    done: usize,
    count: usize,
}

impl Steps {
    pub fn new(engine: &Engine, speed: f64, angle: f64) -> Self {
        let cycles = CYCLES + engine.operation.settle_cycles;
        Self { angle, speed, done: 0, count: (cycles * engine.drive.cycle() / angle - 1e-6).ceil() as usize }
    }

    fn duration(&self) -> f64 {
        self.angle / if self.speed == 0.0 { RPM } else { self.speed.abs() }
    }

    /// The number of the next instant, starting with 0.
    fn next(&mut self) -> Option<f64> {
        self.done += 1;
        (self.done <= self.count + 1).then_some((self.done - 1) as f64)
    }
}

impl InputSource<'_> {
    /// The kind of FMU for running an engine on its own pressure.
    pub fn interface_for(engine: &Engine, speed: f64) -> Interface {
        match speed {
            0.0 => Interface::new(Inputs::Pressure, false),
            _ if engine.torsion.is_some() && matches!(engine.vibration, None | Some(Vibration::Torsional)) => {
                Interface::COUPLED
            }
            _ => Interface::new(Inputs::Speed, false),
        }
    }

    /// The cycles that the films need before they repeat, on the engine's own pressure. An FMU that
    /// turns the shaft itself runs them in unseen.
    pub fn cycles_to_settle(engine: &Engine) -> std::result::Result<u32, Fault> {
        let speed = engine.speed()?;
        if engine.lubrication.films().is_empty() || !Self::interface_for(engine, speed).torque_input {
            return Ok(0);
        }
        Ok(Model::new(engine.clone(), Interface::new(Inputs::Speed, true))?.cycles_to_settle(speed))
    }

    pub fn coupled(steps: Steps, mut slave: Slave, torsion: &Fmu, stress: &Fmu) -> std::result::Result<Self, String> {
        slave.initialise()?;
        let wires = stress.variables.iter().filter_map(|input| input.input().zip(torsion.reference(&input.name)));
        Ok(Self::Coupled(steps, Box::new(slave), wires.collect()))
    }

    /// Fills in the next instant's inputs, and returns its time.
    pub fn next(&mut self, model: &Model, given: &mut InputValues) -> Result<Option<f64>> {
        let (steps, torsion) = match self {
            Self::Replay(history) => return history.next(|signal, value| *given.at(signal) = value),
            Self::Turning(steps) | Self::Barring(steps) => (steps, None),
            Self::Coupled(steps, slave, wires) => (steps, Some((slave, wires))),
        };
        let Some(number) = steps.next() else { return Ok(None) };
        if let Some((slave, wires)) = torsion {
            let stepped =
                if number > 0.0 { slave.step((number - 1.0) * steps.duration(), steps.duration()) } else { Ok(()) };
            stepped
                .and_then(|()| {
                    wires
                        .iter()
                        .try_for_each(|&(signal, output)| slave.get(&[output], std::slice::from_mut(given.at(signal))))
                })
                .map_err(|cause| Error::new("the torsion FMU", cause, "check [torsion]"))?;
        } else if steps.speed != 0.0 {
            given.speed = steps.speed;
        } else {
            given.crank_angle = number * steps.angle;
            model.engine.play_pressures(given.crank_angle, 0.0, &mut given.pressures);
        }
        Ok(Some(number * steps.duration()))
    }

    /// Says where the FMU's refusal of an instant comes from.
    pub fn blame(&self, cause: String) -> Error {
        match self {
            Self::Replay(history) => history.error_here(cause, "correct the row, or the unit of its column"),
            _ => Error::new("the FMU", cause, "check the engine file's speed and pressure"),
        }
    }

    /// Whether a notice of the FMU concerns the user. Only a replay's wiring is the user's.
    pub fn heeds(&self, notice: Notice) -> bool {
        matches!(self, Self::Replay(_))
            || matches!(
                notice,
                Notice::CoarseStep { .. } | Notice::JointOpens { .. } | Notice::Film(_) | Notice::Whirls
            )
    }

    pub fn warnings(&self, engine: &Engine) -> Vec<Warning> {
        match self {
            Self::Replay(history) => {
                history.warnings().into_iter().chain(history.interface.unused_host(engine)).collect()
            }
            Self::Coupled(steps, ..) if steps.angle > COARSE_FOR_VIBRATION.to_radians() => {
                vec![warning::running::step_misses_vibration(steps.angle.to_degrees())]
            }
            _ => Vec::new(),
        }
    }
}
