//! The stress model in time.
//!
//! [`Simulation::step`] converts the host's inputs. If they include the crank angle, it takes one sample. If the host
//! gives only the speed, the FMU turns the shaft itself, in as many samples as the step needs.
//! [`Simulation::sample_portably`] is the method of one sample.

use std::sync::Arc;

use super::cycle_counter::{CycleCounter, CycleProgress};
use super::films::{FilmFigure, FilmNotice, FilmPhase, Orbits};
use super::guard::{Guard, Notice};
use super::history::{History, Outcome};
use super::input_values::InputValues;
use super::interface::Inputs;
use super::model::Model;
use super::rotation::Rotation;
use super::shaft_state::ShaftState;
use super::signals::Signals;
use crate::modal::{STANDSTILL_SPEED, Step};
use crate::wide::with_wide_vectors;

/// The largest step of an FMU that turns the shaft itself, in degrees.
const OWN_STEP: f64 = 1.0;
/// The step with which such an FMU finds its periodic state before the start if it has no oil films, in degrees.
const PERIODIC_STEP: f64 = 0.5;
/// The number of cycles that a very long step calculates, at least and at most, before it skips the rest.
const FEWEST_CYCLES: u32 = 3;
const MOST_CYCLES: u32 = 100;

#[derive(Clone, Debug)]
pub struct Simulation {
    pub model: Arc<Model>,
    pub signals: Signals,
    pub(super) rotation: Rotation,
    pub cycle_counter: CycleCounter,
    pub shaft: ShaftState,
    pub guard: Guard,
    pub history: History,
}

impl Simulation {
    pub fn new(model: Arc<Model>) -> Self {
        Self {
            signals: model.signals(),
            rotation: Rotation::default(),
            cycle_counter: CycleCounter::default(),
            shaft: ShaftState::new(&model),
            guard: Guard::new(&model),
            history: History::new(&model),
            model,
        }
    }

    /// Advances by one step of the host, which lasts `time`.
    pub fn step(&mut self, given: &InputValues, time: f64) {
        let speed_before = self.signals.speed;
        self.model.host_inputs.convert(given, &mut self.signals);
        if !self.cycle_counter.has_started() {
            let is_start_valid = self.start_shaft();
            if !is_start_valid && self.model.engine.operation.settle_cycles == 0.0 {
                self.guard.raise_once(Notice::Film(FilmNotice::NeverRepeats));
            }
        }
        if self.model.interface.inputs == Inputs::Speed {
            self.turn_shaft(speed_before, time);
        } else {
            self.sample(time);
        }
    }

    /// Takes one sample. The whole chain is inlined, so that all of it uses the wide vectors.
    fn sample(&mut self, time: f64) {
        with_wide_vectors(
            #[inline(always)]
            || self.sample_portably(time),
        );
    }

    /// Advances to the instant whose inputs are in the signals, `time` after the last one.
    #[inline(always)]
    pub(super) fn sample_portably(&mut self, time: f64) {
        // 1. Find the angle turned, and whether it completes a working cycle.
        let cycle = self.model.engine.drive.cycle();
        let progress = self.cycle_counter.advance(self.signals.crank_angle, self.signals.speed, time, cycle);
        let is_past_settling = self.cycle_counter.cycles >= self.model.engine.operation.settle_cycles as u32;

        // 2. Find the rods' forces, the vibration, the oil films, the section loads and the stresses.
        self.shaft.advance(&self.model, progress.step, &mut self.signals);

        // 3. Check that the inputs and the results are plausible.
        self.record_films(progress, is_past_settling);
        self.guard.watch(&self.model, &self.signals, progress, is_past_settling);
        if is_past_settling && let Some(vibration) = &self.shaft.vibration {
            self.guard.watch_vibration(vibration, progress.step);
        }

        // 4. Add the stresses to their ranges and to the rainflow count, and assess each complete cycle.
        self.history.add_sample(&self.model, &self.signals, progress.ends_cycle, is_past_settling);
        if progress.ends_cycle {
            self.check_film_start();
        }
    }

    /// Adds the sample to the films' statistics. Their notices are kept if it `counts`, after the settling cycles.
    #[inline(always)]
    fn record_films(&mut self, progress: CycleProgress, is_past_settling: bool) {
        let Some(films) = &mut self.shaft.films else { return };
        let notices = films.record(progress.step, progress.ends_cycle, is_past_settling);
        if is_past_settling {
            notices.into_iter().flatten().for_each(|notice| self.guard.raise_once(Notice::Film(notice)));
        }
    }

    /// Warns if the journals' start, and not their converged orbits, gives the run's highest utilisation.
    #[cold]
    fn check_film_start(&mut self) {
        if self.model.engine.operation.settle_cycles == 0.0
            && self.orbits().is_some_and(|orbits| orbits.phase == FilmPhase::Converged)
            && self.outcome(Outcome::WholeRunUtilisation) > 1.005 * self.outcome(Outcome::LastCycleUtilisation)
        {
            self.guard.raise_once(Notice::Film(FilmNotice::StartGoverns));
        }
    }

    /// Calculates the signals during initialisation, as a first step would find them.
    pub fn evaluate(&mut self, given: &InputValues) {
        self.model.host_inputs.convert(given, &mut self.signals);
        self.start_shaft();
        self.shaft.advance(&self.model, Step { time: 0.0, turned: 0.0, speed: self.signals.speed }, &mut self.signals);
    }

    /// Sets the shaft's initial state. An FMU that turns the shaft itself knows the loads before its start, so it
    /// starts in the periodic state. Returns false only if it searches for that state and finds none.
    #[cold]
    fn start_shaft(&mut self) -> bool {
        self.shaft = ShaftState::new(&self.model);
        let has_state = self.shaft.vibration.is_some() || self.shaft.films.is_some();
        if !has_state || self.model.interface.inputs != Inputs::Speed || self.signals.speed.abs() < STANDSTILL_SPEED {
            return true;
        }
        let step = if self.shaft.films.is_some() { OWN_STEP } else { PERIODIC_STEP }.to_radians();
        let count = (self.model.engine.drive.cycle() / step).round() as usize;
        let set_angle = |instant: usize, now: &mut Signals| {
            now.turn_to(step.copysign(now.speed) * (instant as f64 + 1.0 - count as f64))
        };
        self.shaft.run_until_periodic(&self.model, count, &mut self.signals, set_angle)
    }

    /// Turns the shaft for `time` at the given speed. The first call also samples the initial instant.
    fn turn_shaft(&mut self, speed_before: f64, time: f64) {
        if !self.cycle_counter.has_started() {
            self.sample(0.0);
        } else if self.model.vibrates() {
            self.guard.watch_speed_jump(speed_before, self.signals.speed, time);
        }
        if self.model.interface.torque_input {
            self.guard.watch_step((self.signals.speed * time).abs());
        }
        let time_left = self.turn_whole_cycles(time);
        self.turn_in_samples(time_left);
    }

    /// Turns the whole cycles of a long step, and skips them once the utilisation repeats. Returns the time left.
    fn turn_whole_cycles(&mut self, mut time: f64) -> f64 {
        let period = self.model.engine.drive.cycle() / self.signals.speed.abs();
        let mut cycles = 0;
        let mut last_utilisation = 0.0;
        while time > 2.0 * period {
            self.turn_in_samples(period);
            time -= period;
            cycles += u32::from(self.counted_cycles() > 0);
            let utilisation = self.outcome(Outcome::LastCycleUtilisation);
            let repeats = (utilisation - last_utilisation).abs() <= 1e-5 * utilisation;
            if (repeats && cycles >= FEWEST_CYCLES) || cycles >= MOST_CYCLES {
                self.skip_cycles((time / period).floor());
                return time % period;
            }
            last_utilisation = utilisation;
        }
        time
    }

    fn turn_in_samples(&mut self, time: f64) {
        let cycle = self.model.engine.drive.cycle();
        let turned = self.signals.speed * time;
        let steps = (turned.abs().to_degrees() / OWN_STEP - 1e-6).ceil().max(1.0);
        for _ in 0..steps as usize {
            self.rotation = self.rotation.advanced(turned / steps, cycle);
            self.signals.turn_to(self.rotation.angle(cycle));
            self.sample(time / steps);
        }
    }

    /// Skips cycles that would repeat the last one, and adds their damage.
    fn skip_cycles(&mut self, cycles: f64) {
        self.rotation = self.rotation.skipped(cycles.copysign(self.signals.speed));
        self.cycle_counter.skip(cycles, self.rotation.angle(self.model.engine.drive.cycle()));
        self.history.repeat(cycles);
    }

    /// Brings the damage up to date, and runs the final checks.
    pub fn finish(&mut self) {
        self.history.update(&self.model);
        self.run_final_checks();
    }

    /// Warns if the run so far is too short, or has not settled.
    pub fn run_final_checks(&mut self) {
        if self.cycle_counter.has_started() {
            self.guard.finish(&self.model, self.counted_cycles());
        }
        if let Some(notice) = self.orbits().and_then(Orbits::unsettled_notice).filter(|_| self.counted_cycles() > 0) {
            self.guard.raise_once(Notice::Film(notice));
        }
    }

    /// Returns the number of complete cycles after the settling ones.
    pub fn counted_cycles(&self) -> u32 {
        self.cycle_counter.cycles.saturating_sub(self.model.engine.operation.settle_cycles as u32)
    }

    pub fn critical_location(&mut self) -> usize {
        self.history.critical_location(&self.model)
    }

    pub fn orbits(&self) -> Option<&Orbits> {
        self.shaft.films.as_ref().map(|films| &films.orbits)
    }

    /// Returns a value of a film's last complete cycle.
    pub fn film(&self, film: usize, figure: FilmFigure) -> f64 {
        self.orbits().map_or(0.0, |orbits| orbits.shown(film).get(figure))
    }

    pub fn outcome(&mut self, outcome: Outcome) -> f64 {
        self.history.outcome(&self.model, outcome)
    }
}
