//! The stress model in time.

use std::sync::Arc;

use super::cycle_counter::CycleCounter;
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

/// An FMU that turns the shaft itself takes steps of at most so many degrees.
const OWN_STEP: f64 = 1.0;
/// It finds its periodic state before the start in steps of this many degrees.
const RUN_IN_STEP: f64 = 0.5;
/// In one very long step it looks for so many cycles, at least and at most, for one that repeats.
const CYCLES_TRIED: (u32, u32) = (3, 100);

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

    /// Makes the signals follow the inputs during initialisation, as a first step would find them.
    pub fn evaluate(&mut self, given: &InputValues) {
        self.model.host_inputs.convert(given, &mut self.signals);
        self.restart();
        self.shaft.advance(&self.model, Step { time: 0.0, turned: 0.0, speed: self.signals.speed }, &mut self.signals);
    }

    /// An FMU that turns the shaft itself knows the loads before its start, so it starts in the periodic state.
    /// Returns false if there is none.
    #[cold]
    fn restart(&mut self) -> bool {
        self.shaft = ShaftState::new(&self.model);
        let has_state = self.shaft.vibration.is_some() || self.shaft.films.is_some();
        if !has_state || self.model.interface.inputs != Inputs::Speed || self.signals.speed.abs() < STANDSTILL_SPEED {
            return true;
        }
        let step = if self.shaft.films.is_some() { OWN_STEP } else { RUN_IN_STEP }.to_radians();
        let count = (self.model.engine.drive.cycle() / step).round() as usize;
        let set_angle = |instant: usize, now: &mut Signals| {
            now.turn_to(step.copysign(now.speed) * (instant as f64 + 1.0 - count as f64))
        };
        self.shaft.run_until_periodic(&self.model, count, &mut self.signals, set_angle)
    }

    /// One step of `time`.
    pub fn step(&mut self, given: &InputValues, time: f64) {
        let speed_before = self.signals.speed;
        self.model.host_inputs.convert(given, &mut self.signals);
        if !self.cycle_counter.has_started() && !self.restart() && self.model.engine.operation.settle_cycles == 0.0 {
            self.guard.notice(Notice::Film(FilmNotice::NeverRepeats));
        }
        if self.model.interface.inputs != Inputs::Speed {
            return self.sample(time);
        }
        if self.cycle_counter.has_started() && self.model.vibrates() {
            self.guard.watch_leap([speed_before, self.signals.speed], time);
        }
        self.turn(time);
    }

    /// The whole chain is inlined, so that all of it has the wide vectors.
    fn sample(&mut self, time: f64) {
        with_wide_vectors(
            #[inline(always)]
            || self.sample_portably(time),
        );
    }

    /// Steps to the instant whose inputs are in the signals, `time` after the last one.
    #[inline(always)]
    pub(super) fn sample_portably(&mut self, time: f64) {
        let Self { model, signals: now, cycle_counter, shaft, guard, history, .. } = self;
        let progress = cycle_counter.advance(now.crank_angle, now.speed, time, model.engine.drive.cycle());
        let counts = cycle_counter.cycles >= model.engine.operation.settle_cycles as u32;

        shaft.advance(model, progress.step, now);

        if let Some(films) = &mut shaft.films {
            let notices = films.record(progress.step, progress.ends_cycle, counts);
            notices.into_iter().flatten().filter(|_| counts).for_each(|notice| guard.notice(Notice::Film(notice)));
        }
        guard.watch(model, now, progress, counts);
        if let Some(vibration) = shaft.vibration.as_ref().filter(|_| counts) {
            guard.watch_vibration(vibration, progress.step);
        }
        history.record(model, now, progress.ends_cycle, counts);
        if progress.ends_cycle {
            self.judge_start();
        }
    }

    pub fn orbits(&self) -> Option<&Orbits> {
        self.shaft.films.as_ref().map(|films| &films.orbits)
    }

    /// Once the journals have found their orbits, says so if the journals' start has left its mark on the run's extremes.
    #[cold]
    fn judge_start(&mut self) {
        let counts_start = self.model.engine.operation.settle_cycles == 0.0;
        if counts_start
            && self.orbits().is_some_and(|orbits| orbits.phase == FilmPhase::Converged)
            && self.outcome(Outcome::OverallUtilisation) > 1.005 * self.outcome(Outcome::WorstUtilisation)
        {
            self.guard.notice(Notice::Film(FilmNotice::StartGoverns));
        }
    }

    /// Turns the shaft for `time`, and sees the instant before its first step too.
    fn turn(&mut self, mut time: f64) {
        if !self.cycle_counter.has_started() {
            self.sample(0.0);
        }
        if self.model.interface.torque_input {
            self.guard.watch_step((self.signals.speed * time).abs());
        }
        let period = self.model.engine.drive.cycle() / self.signals.speed.abs();
        let (mut tried, mut before) = (0, 0.0);
        while time > 2.0 * period {
            self.turn_in_steps(period);
            time -= period;
            tried += u32::from(self.counted_cycles() > 0);
            let utilisation = self.outcome(Outcome::WorstUtilisation);
            let repeats = (utilisation - std::mem::replace(&mut before, utilisation)).abs() <= 1e-5 * utilisation;
            if repeats && tried >= CYCLES_TRIED.0 || tried >= CYCLES_TRIED.1 {
                self.skip((time / period).floor());
                time %= period;
            }
        }
        self.turn_in_steps(time);
    }

    fn turn_in_steps(&mut self, time: f64) {
        let (cycle, turned) = (self.model.engine.drive.cycle(), self.signals.speed * time);
        let steps = (turned.abs().to_degrees() / OWN_STEP - 1e-6).ceil().max(1.0);
        for _ in 0..steps as usize {
            self.rotation = self.rotation.advanced(turned / steps, cycle);
            self.signals.turn_to(self.rotation.angle(cycle));
            self.sample(time / steps);
        }
    }

    /// Passes over cycles that would be like the last.
    fn skip(&mut self, cycles: f64) {
        self.rotation = self.rotation.skipped(cycles.copysign(self.signals.speed));
        self.cycle_counter.skip(cycles, self.rotation.angle(self.model.engine.drive.cycle()));
        self.history.repeat(cycles);
    }

    /// Brings the damage up to date, and says what the run as a whole lacks.
    pub fn finish(&mut self) {
        self.history.update(&self.model);
        self.run_final_checks();
    }

    /// Says what the run would lack, were it to end here.
    pub fn run_final_checks(&mut self) {
        if self.cycle_counter.has_started() {
            self.guard.finish(&self.model, self.counted_cycles());
        }
        if let Some(notice) = self.orbits().and_then(Orbits::shortfall).filter(|_| self.counted_cycles() > 0) {
            self.guard.notice(Notice::Film(notice));
        }
    }

    /// The complete cycles after the settling ones.
    pub fn counted_cycles(&self) -> u32 {
        self.cycle_counter.cycles.saturating_sub(self.model.engine.operation.settle_cycles as u32)
    }

    pub fn critical_location(&mut self) -> usize {
        self.history.critical_location(&self.model)
    }

    /// Of the last complete cycle.
    pub fn film(&self, film: usize, figure: FilmFigure) -> f64 {
        self.orbits().map_or(0.0, |orbits| orbits.shown(film).get(figure))
    }

    pub fn outcome(&mut self, outcome: Outcome) -> f64 {
        self.history.outcome(&self.model, outcome)
    }
}
