//! The films and the shaft's vibration under loads that repeat, by stepping until they do too.

use std::mem::discriminant;

use super::cycle_counter::CycleProgress;
use super::films::{FilmNotice, FilmStatistics, Orbits};
use super::stages::Bearings;
use super::{Model, Signals};
use crate::engine::wrap;
use crate::torsion::{STANDSTILL_SPEED, Step};
use crate::vibration::{ModalModel, ModalState};
use crate::wide::with_wide_vectors;

/// A cycle repeats when it ends within this share of where it began.
const REPEATS: f64 = 1e-3;
const MOST_CYCLES: u32 = 40;

/// The films in a steady cycle. It is empty for bearings that are plain springs.
#[derive(Clone, Debug, Default)]
pub struct SteadyFilms {
    pub tallies: Vec<FilmStatistics>,
    /// One of each kind at most.
    pub notices: Vec<FilmNotice>,
}

/// The state of the shaft and its bearings.
#[derive(Clone, Debug)]
pub(super) struct ShaftState {
    pub quiver: Option<ModalState>,
    pub orbits: Option<Orbits>,
}

impl ShaftState {
    /// Before the first step.
    pub fn new(model: &Model) -> Self {
        Self { quiver: model.modes().map(ModalModel::start), orbits: model.bearings.as_ref().map(Bearings::start) }
    }

    fn repeats(&self, before: &Self) -> bool {
        let quivers = self.quiver.as_ref().zip(before.quiver.as_ref());
        match self.orbits.as_ref().zip(before.orbits.as_ref()) {
            // On springs, the shaft is in its steady state from when it begins to vibrate.
            None => quivers.is_none_or(|(now, _)| now.is_vibrating()),
            Some((now, _)) if !now.has_turned() => true,
            Some((now, then)) => {
                now.repeats(then, REPEATS)
                    && quivers.is_none_or(|(now, then)| then.is_vibrating() && now.repeats(then, REPEATS))
            }
        }
    }
}

impl Model {
    /// Shows `visit` each of the `count` instants of a working cycle in the steady state. `load` puts
    /// an instant's crank angle, speed and loads into the signals; the instants are in the order of time.
    /// Without films, each instant is quasi-static.
    pub fn steady_cycle(
        &self,
        count: usize,
        mut load: impl FnMut(usize, &mut Signals),
        mut visit: impl FnMut(&Signals),
    ) -> SteadyFilms {
        let mut now = Signals::new(self);
        if !self.has_films() || count == 0 {
            for instant in 0..count {
                load(instant, &mut now);
                self.evaluate(&mut now);
                visit(&now);
            }
            return SteadyFilms::default();
        }
        let (mut state, cycles) = self.settle(count, &mut now, &mut load);
        let mut notices = self.lap(&mut state, count, &mut now, load, |now| {
            self.stress(now);
            visit(now);
        });
        notices.extend(cycles.is_none().then_some(FilmNotice::NeverRepeats));
        SteadyFilms { tallies: state.orbits.map_or(Vec::new(), |orbits| orbits.overall().to_vec()), notices }
    }

    /// The state at the last instant of such a cycle, with nothing booked, and how many cycles it
    /// took to repeat, if it did.
    fn settle(
        &self,
        count: usize,
        now: &mut Signals,
        mut load: impl FnMut(usize, &mut Signals),
    ) -> (ShaftState, Option<u32>) {
        let mut state = ShaftState::new(self);
        load(count - 1, now);
        let cycles = (1..=MOST_CYCLES).find(|_| {
            let before = state.clone();
            self.lap(&mut state, count, now, &mut load, |_| ());
            state.repeats(&before)
        });
        state.orbits.iter_mut().for_each(Orbits::forget_start);
        (state, cycles)
    }

    /// One cycle, on from the instant that stands in the signals.
    fn lap(
        &self,
        state: &mut ShaftState,
        count: usize,
        now: &mut Signals,
        mut load: impl FnMut(usize, &mut Signals),
        mut then: impl FnMut(&mut Signals),
    ) -> Vec<FilmNotice> {
        let mut notices: Vec<FilmNotice> = Vec::new();
        for instant in 0..count {
            let before = now.crank_angle;
            load(instant, now);
            let turned = wrap(now.crank_angle - before);
            let time = turned.abs() / now.speed.abs().max(STANDSTILL_SPEED);
            self.drive(None, now);
            let is_solved = with_wide_vectors(
                #[inline(always)]
                || {
                    self.bear(
                        state.quiver.as_mut(),
                        state.orbits.as_mut(),
                        Step { time, turned, speed: now.speed },
                        now,
                    )
                },
            );
            if let Some((bearings, orbits)) = self.bearings.as_ref().zip(state.orbits.as_mut()) {
                for notice in orbits.notices(is_solved, now.speed) {
                    let is_new = notices.iter().all(|given| discriminant(given) != discriminant(&notice));
                    notices.extend(is_new.then_some(notice));
                }
                orbits.book(
                    bearings.oil,
                    CycleProgress { time, turned, has_wrapped: false, ends_cycle: instant + 1 == count },
                    true,
                );
            }
            then(now);
        }
        notices
    }

    /// As [`Self::settle`], for a shaft that plays its own pressure at the signals' speed, in steps of
    /// `step`. It ends at a crank angle of zero.
    pub(super) fn run_in(&self, step: f64, now: &mut Signals) -> (ShaftState, Option<u32>) {
        let (count, step) = ((self.engine.drive.cycle() / step).round() as usize, step.copysign(now.speed));
        self.settle(count, now, |instant, now| now.crank_angle = step * (instant as f64 + 1.0 - count as f64))
    }

    /// How many cycles the films of a model that plays its own pressure take to repeat, from the centre.
    pub fn cycles_to_settle(&self, speed: f64) -> u32 {
        let mut now = Signals::new(self);
        now.speed = speed;
        self.run_in(2_f64.to_radians(), &mut now).1.unwrap_or(MOST_CYCLES)
    }
}
