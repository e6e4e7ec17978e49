//! Where a run's inputs come from.

use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::input::load_history::LoadHistory;
use crate::input::units::RPM;
use crate::simulation::{InputValues, Model, Notice};
use crate::warning::Warning;

/// The damage of the second cycle is that of every later one.
const CYCLES: f64 = 2.0;

pub enum InputSource<'a> {
    /// The FMU turns the shaft itself.
    Turning(Steps),
    /// At zero speed the shaft is barred round under the pressure, with no inertia.
    Barring(Steps),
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

    /// Returns the number of the next instant, starting with 0.
    fn next(&mut self) -> Option<f64> {
        self.done += 1;
        (self.done <= self.count + 1).then_some((self.done - 1) as f64)
    }
}

impl InputSource<'_> {
    /// Fills in the next instant's inputs, and returns its time.
    pub fn next(&mut self, model: &Model, inputs: &mut InputValues) -> Result<Option<f64>> {
        let steps = match self {
            Self::Replay(history) => return history.next(|signal, value| *inputs.at(signal) = value),
            Self::Turning(steps) | Self::Barring(steps) => steps,
        };
        let Some(number) = steps.next() else { return Ok(None) };
        if steps.speed != 0.0 {
            inputs.speed = steps.speed;
        } else {
            inputs.crank_angle = number * steps.angle;
            model.engine.play_pressures(inputs.crank_angle, 0.0, &mut inputs.pressures);
        }
        Ok(Some(number * steps.duration()))
    }

    /// Returns an error that names the source of the inputs that the FMU refused.
    pub fn error_here(&self, cause: String) -> Error {
        match self {
            Self::Replay(history) => history.error_here(cause, "correct the row, or the unit of its column"),
            _ => Error::new("the FMU", cause, "check the engine file's speed and pressure"),
        }
    }

    /// Whether a notice of the FMU is shown. Notices about the inputs matter only if the user supplied them.
    pub fn reports(&self, notice: Notice) -> bool {
        matches!(self, Self::Replay(_))
            || matches!(
                notice,
                Notice::CoarseStep { .. }
                    | Notice::JointOpens { .. }
                    | Notice::Film(_)
                    | Notice::Whirls
                    | Notice::Braking { .. }
            )
    }

    pub fn warnings(&self, engine: &Engine) -> Vec<Warning> {
        match self {
            Self::Replay(history) => {
                history.warnings().into_iter().chain(history.interface.unused_host(engine)).collect()
            }
            _ => Vec::new(),
        }
    }
}
