//! The periodic state by stepping, for loads that repeat in every working cycle.

use std::mem::discriminant;

use super::films::{FilmNotice, FilmStatistics};
use super::model::Model;
use super::shaft_state::ShaftState;
use super::signals::Signals;

/// The oil films in a periodic cycle. It is empty for bearings that are plain springs.
#[derive(Clone, Debug, Default)]
pub struct PeriodicFilms {
    pub statistics: Vec<FilmStatistics>,
    /// At most one notice of each kind.
    pub notices: Vec<FilmNotice>,
}

impl Model {
    /// Shows `visit` each of the `count` instants of a working cycle in the periodic state, without the propellers'
    /// blades. `set_inputs` puts an instant's angle, speed and loads into the signals, in the order of time.
    pub fn step_periodic_cycle(
        &self,
        count: usize,
        mut set_inputs: impl FnMut(usize, &mut Signals),
        mut visit: impl FnMut(&Signals),
    ) -> PeriodicFilms {
        let mut now = self.signals();
        let mut state = ShaftState::new(self);
        state.vibration.iter_mut().for_each(|vibration| vibration.has_blades = false);
        let needs_settling = count > 0 && (state.vibration.is_some() || state.films.is_some());
        let repeats = !needs_settling || state.run_until_periodic(self, count, &mut now, &mut set_inputs);
        let mut notices = Vec::from_iter((!repeats).then_some(FilmNotice::NeverRepeats));
        state.run_cycle(self, count, &mut now, set_inputs, |now, raised| {
            for notice in raised.into_iter().flatten() {
                let is_new = notices.iter().all(|given| discriminant(given) != discriminant(&notice));
                notices.extend(is_new.then_some(notice));
            }
            visit(now);
        });
        PeriodicFilms { statistics: state.films.map_or(Vec::new(), |films| films.orbits.overall().to_vec()), notices }
    }
}
