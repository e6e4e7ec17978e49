//! The stress model in time.

use std::sync::Arc;

use super::cycle_counter::CycleCounter;
use super::films::{FilmFigure, FilmNotice, FilmPhase, Orbits};
use super::guard::{Guard, Notice};
use super::history::{History, Outcome};
use super::periodic::ShaftState;
use super::rotation::Rotation;
use super::stages::Bearings;
use super::{InputValues, Inputs, Model, Signals};
use crate::torsion::{Motion, STANDSTILL_SPEED, Step};
use crate::vibration::{ModalModel, ModalState};
use crate::wide::with_wide_vectors;

/// An FMU that turns the shaft itself takes steps of at most so many degrees.
const OWN_STEP: f64 = 1.0;
/// In one very long step it looks for so many cycles, at least and at most, for one that repeats.
const CYCLES_TRIED: (u32, u32) = (3, 100);

#[derive(Clone, Debug)]
pub struct Simulation {
    pub model: Arc<Model>,
    pub signals: Signals,
    pub(super) rotation: Rotation,
    pub cycle_counter: CycleCounter,
    pub(super) motion: Option<Motion>,
    pub(super) quiver: Option<ModalState>,
    pub orbits: Option<Orbits>,
    pub guard: Guard,
    pub history: History,
}

impl Simulation {
    pub fn new(model: Arc<Model>) -> Self {
        Self {
            signals: Signals::new(&model),
            rotation: Rotation::default(),
            cycle_counter: CycleCounter::default(),
            motion: model.driveline.start(),
            quiver: model.modes().map(ModalModel::start),
            orbits: model.bearings.as_ref().map(Bearings::start),
            guard: Guard::new(&model),
            history: History::new(&model),
            model,
        }
    }

    /// Makes the signals follow the inputs, and remembers nothing.
    pub fn evaluate(&mut self, given: &InputValues) {
        self.model.take_inputs(given, &mut self.signals);
        if self.orbits.is_some() && !self.cycle_counter.has_started() {
            self.place_journals();
        }
        self.model.recall(None, self.quiver.as_mut(), &mut self.signals);
    }

    /// Puts the journals where a first step with these inputs would find them.
    #[cold]
    fn place_journals(&mut self) {
        self.restart();
        let Self { model, signals: now, quiver, orbits, .. } = self;
        model.drive(None, now);
        model.bear(quiver.as_mut(), orbits.as_mut(), Step { time: 0.0, turned: 0.0, speed: now.speed }, now);
    }

    /// A shaft that plays its own pressure starts with its films and its coupled vibration in their steady
    /// state. Returns false if they have none.
    #[cold]
    fn restart(&mut self) -> bool {
        let knows_its_past =
            self.model.interface.inputs == Inputs::Speed && self.signals.speed.abs() >= STANDSTILL_SPEED;
        let (ShaftState { quiver, orbits }, cycles) =
            match knows_its_past && (self.quiver.is_some() || self.orbits.is_some()) {
                true => self.model.run_in(OWN_STEP.to_radians(), &mut self.signals),
                false => (ShaftState::new(&self.model), Some(0)),
            };
        (self.quiver, self.orbits) = (quiver, orbits);
        cycles.is_some()
    }

    /// One step of `time`.
    pub fn step(&mut self, given: &InputValues, time: f64) {
        let speed_before = self.signals.speed;
        self.model.host_inputs.advance(given, &mut self.signals);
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

    /// Works out the instant whose inputs stand in the signals, `time` after the last.
    #[inline(always)]
    pub(super) fn sample_portably(&mut self, time: f64) {
        let Self { model, signals: now, cycle_counter, motion, quiver, orbits, guard, history, .. } = self;
        let progress = cycle_counter.advance(now.crank_angle, now.speed, time, model.engine.drive.cycle());
        let step = Step { time: progress.time, turned: progress.turned, speed: now.speed };
        let counts = cycle_counter.cycles >= model.engine.operation.settle_cycles as u32;

        model.rods.advance(&model.engine, &model.crank, now);
        model.driveline.advance(motion.as_mut(), step, now);
        let is_solved = model.bear(quiver.as_mut(), orbits.as_mut(), step, now);
        model.stress(now);

        if let Some((bearings, orbits)) = model.bearings.as_ref().zip(orbits.as_mut()) {
            orbits
                .notices(is_solved, now.speed)
                .filter(|_| counts)
                .for_each(|notice| guard.notice(Notice::Film(notice)));
            orbits.book(bearings.oil, progress, counts);
        }
        guard.watch(model, now, progress, counts);
        if counts {
            guard.watch_vibration(model, motion.as_ref(), quiver.as_ref(), step);
        }
        history.record(model, now, progress.ends_cycle, counts);
        if progress.ends_cycle {
            self.judge_start();
        }
    }

    /// Once the journals have found their orbits, says so if the journals' start has left its mark on the run's extremes.
    #[cold]
    fn judge_start(&mut self) {
        let counts_start = self.model.engine.operation.settle_cycles == 0.0;
        if counts_start
            && self.orbits.as_ref().is_some_and(|orbits| orbits.phase == FilmPhase::Converged)
            && self.outcome(Outcome::OverallUtilisation) > 1.005 * self.outcome(Outcome::WorstUtilisation)
        {
            self.guard.notice(Notice::Film(FilmNotice::StartGoverns));
        }
    }

    /// Turns the shaft for `time`, and sees the instant before its first step too.
    fn turn(&mut self, mut time: f64) {
        if !self.cycle_counter.has_started() {
            self.run_in();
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

    /// A shaft that plays its own pressure can know the cycle before its start, and so vibrates from then on.
    #[cold]
    fn run_in(&mut self) {
        let Self { model, signals: now, motion: Some(motion), .. } = self else { return };
        let turned = OWN_STEP.to_radians().copysign(now.speed);
        let step = Step { time: turned / now.speed, turned, speed: now.speed };
        let steps = if now.speed.abs() < STANDSTILL_SPEED {
            0
        } else {
            (1.1 * model.engine.drive.cycle() / turned.abs()) as u32
        };
        for before in (0..steps).rev() {
            now.turn_to(-turned * f64::from(before));
            model.rods.advance(&model.engine, &model.crank, now);
            model.driveline.advance(Some(motion), step, now);
        }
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
        if let Some(notice) = self.orbits.as_ref().and_then(Orbits::shortfall).filter(|_| self.counted_cycles() > 0) {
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
        self.orbits.as_ref().map_or(0.0, |orbits| orbits.shown(film).get(figure))
    }

    pub fn outcome(&mut self, outcome: Outcome) -> f64 {
        self.history.outcome(&self.model, outcome)
    }
}
