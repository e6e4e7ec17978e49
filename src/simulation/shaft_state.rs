//! The chain from the rods' forces to the stresses, and the state that it keeps from step to step.

use super::films::{FilmNotice, OilFilms};
use super::model::Model;
use super::signals::Signals;
use crate::engine::wrap;
use crate::modal::{ModalState, STANDSTILL_SPEED, Step};
use crate::wide::with_wide_vectors;

/// A cycle repeats when it ends within this share of where it began.
const REPEATS: f64 = 1e-3;
const MOST_CYCLES: u32 = 40;

#[derive(Clone, Debug)]
pub struct ShaftState {
    /// `None` for a quasi-static shaft.
    pub vibration: Option<ModalState>,
    /// `None` for bearings that are plain springs.
    pub films: Option<OilFilms>,
}

impl ShaftState {
    /// Returns the state before the first step.
    pub fn new(model: &Model) -> Self {
        Self {
            vibration: model.shaft.modes.as_ref().map(ModalState::new),
            films: model.bearings.as_ref().map(OilFilms::new),
        }
    }

    /// Takes one step, to the instant whose inputs are in the signals.
    #[inline(always)]
    pub fn advance(&mut self, model: &Model, step: Step, now: &mut Signals) {
        model.find_static_loads(now);
        if let Some(vibration) = &mut self.vibration {
            vibration.begin_step(step, &now.linear_inputs);
        }
        if let Some(films) = &mut self.films {
            films.solve_bearings(self.vibration.as_mut(), step.time, now);
            films.add_loads(now);
        }
        if let Some(vibration) = &mut self.vibration {
            vibration.end_step(self.films.as_ref().map_or(&[], OilFilms::offsets));
            vibration.add_loads(&mut now.loads);
        }
        model.find_stresses(now);
    }

    /// Finds the loads and the stresses of the present state, without a step.
    pub fn evaluate(&mut self, model: &Model, now: &mut Signals) {
        model.find_static_loads(now);
        self.films.iter_mut().for_each(|films| films.add_loads(now));
        self.vibration.iter().for_each(|vibration| vibration.add_loads(&mut now.loads));
        model.find_stresses(now);
    }

    /// Steps through a cycle of `count` instants until the state repeats, and returns whether it does.
    /// `set_inputs` puts an instant's angle, speed and loads into the signals.
    pub fn run_until_periodic(
        &mut self,
        model: &Model,
        count: usize,
        now: &mut Signals,
        mut set_inputs: impl FnMut(usize, &mut Signals),
    ) -> bool {
        set_inputs(count - 1, now);
        let repeats = (0..MOST_CYCLES).any(|_| {
            let before = self.clone();
            self.run_cycle(model, count, now, &mut set_inputs, |_, _| ());
            self.repeats(&before)
        });
        self.films.iter_mut().for_each(|films| films.orbits.forget_start());
        repeats
    }

    /// Steps through one cycle, from the instant in the signals. Shows `visit` each instant and its films' notices.
    pub fn run_cycle(
        &mut self,
        model: &Model,
        count: usize,
        now: &mut Signals,
        mut set_inputs: impl FnMut(usize, &mut Signals),
        mut visit: impl FnMut(&Signals, [Option<FilmNotice>; 3]),
    ) {
        for instant in 0..count {
            let before = now.crank_angle;
            set_inputs(instant, now);
            let turned = wrap(now.crank_angle - before);
            let step = Step { time: turned.abs() / now.speed.abs().max(STANDSTILL_SPEED), turned, speed: now.speed };
            with_wide_vectors(
                #[inline(always)]
                || self.advance(model, step, now),
            );
            let notices = self.films.as_mut().map(|films| films.record(step, instant + 1 == count, true));
            visit(now, notices.unwrap_or_default());
        }
    }

    fn repeats(&self, before: &Self) -> bool {
        let mut vibrations = self.vibration.iter().zip(&before.vibration);
        match self.films.as_ref().zip(before.films.as_ref()) {
            // On springs, the shaft is in its periodic state as soon as it begins to vibrate.
            None => vibrations.all(|(now, _)| now.is_vibrating()),
            Some((now, _)) if !now.orbits.has_reached_speed() => true,
            Some((now, then)) => {
                now.orbits.repeats(&then.orbits, REPEATS) && vibrations.all(|(now, then)| now.repeats(then, REPEATS))
            }
        }
    }
}
