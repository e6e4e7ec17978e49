//! The state of the oil films, and their statistics over each working cycle.

use serde::{Deserialize, Serialize};

use super::notice::FilmNotice;
use super::statistics::FilmStatistics;
use crate::film::{HOTTEST, Journal, Oil, OilTemperature};
use crate::modal::STANDSTILL_SPEED;

/// The oil is warm once no viscosity falls by more than this share in a cycle.
const WARM: f64 = 0.01;

/// How far the journals are from their start.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum FilmPhase {
    Unstarted,
    /// The shaft has never turned.
    Resting,
    /// The first working cycle after that.
    LiftingOff,
    /// The first working cycle of a shaft that started at speed, the second, and the third.
    FromCentre,
    Converging,
    Converged,
    Running,
}

/// The films' state. Each list has an entry for each film.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Orbits {
    pub phase: FilmPhase,
    pub(super) journals: Vec<Journal>,
    pub(super) oil_states: Vec<OilTemperature>,
    /// Whether the oil has ever been in balance.
    is_warm: bool,
    /// The cycle under way, the last complete one, and all that counts.
    open: Vec<FilmStatistics>,
    closed: Vec<FilmStatistics>,
    overall: Vec<FilmStatistics>,
}

impl Orbits {
    pub(super) fn new(journals: Vec<Journal>, oil: Oil) -> Self {
        let tallies = vec![FilmStatistics::EMPTY; journals.len()];
        Self {
            phase: FilmPhase::Unstarted,
            oil_states: vec![oil.as_supplied(); journals.len()],
            is_warm: !oil.has_temperature(),
            open: tallies.clone(),
            closed: tallies.clone(),
            overall: tallies,
            journals,
        }
    }

    /// Adds a step of `time` to the statistics. It `counts` once the settling cycles are over.
    pub(super) fn record(&mut self, time: f64, counts: bool) {
        for (index, (journal, oil)) in self.journals.iter().zip(&self.oil_states).enumerate() {
            self.open[index].add(&journal.reading, oil.temperature, time);
            if counts {
                self.overall[index].add(&journal.reading, oil.temperature, time);
            }
        }
    }

    /// What there is to say of the last step.
    pub(super) fn notices(&self, is_solved: bool, speed: f64) -> [Option<FilmNotice>; 3] {
        let is_starting =
            matches!(self.phase, FilmPhase::Resting | FilmPhase::LiftingOff) || speed.abs() < STANDSTILL_SPEED;
        let contact =
            |film| if is_starting { FilmNotice::Rests { film } } else { FilmNotice::Collapses { film, speed } };
        let overheated = self.oil_states.iter().position(|oil_state| oil_state.temperature >= HOTTEST);
        [
            (!is_solved).then_some(FilmNotice::Unsolved),
            self.journals.iter().position(|journal| journal.reading.touches()).map(contact),
            overheated.map(|film| FilmNotice::Overheats { film }),
        ]
    }

    #[cold]
    pub(super) fn close_cycle(&mut self, oil: Oil) {
        let mut is_warm = true;
        for (oil_state, tally) in self.oil_states.iter_mut().zip(&self.open) {
            let before = std::mem::replace(oil_state, oil.balanced(*oil_state, tally.work, tally.volume));
            is_warm &= oil_state.viscosity >= (1.0 - WARM) * before.viscosity;
        }
        self.is_warm |= is_warm;
        std::mem::swap(&mut self.open, &mut self.closed);
        self.open.fill(FilmStatistics::EMPTY);
        self.phase = match self.phase {
            FilmPhase::Unstarted | FilmPhase::Resting => self.phase,
            FilmPhase::FromCentre => FilmPhase::Converging,
            FilmPhase::Converging => FilmPhase::Converged,
            FilmPhase::LiftingOff | FilmPhase::Converged | FilmPhase::Running => FilmPhase::Running,
        };
    }

    /// Whether no journal lies this `share` of its film from where it lay `before`, and no viscosity
    /// has changed by as much.
    pub fn repeats(&self, before: &Self, share: f64) -> bool {
        let mut journals =
            self.journals.iter().zip(&before.journals).map(|(a, b)| (a.reading.offset, b.reading.offset));
        journals.all(|(now, then)| (now - then).norm() <= share * (1.0 - now.norm()))
            && self
                .oil_states
                .iter()
                .zip(&before.oil_states)
                .all(|(a, b)| (a.viscosity / b.viscosity - 1.0).abs() <= share)
    }

    /// Takes the journals as run in, and forgets what was booked on the way.
    pub fn forget_start(&mut self) {
        self.phase = if self.has_turned() { FilmPhase::Running } else { self.phase };
        self.closed.fill(FilmStatistics::EMPTY);
        self.overall.fill(FilmStatistics::EMPTY);
    }

    /// What the films lack if the run ends here.
    pub fn shortfall(&self) -> Option<FilmNotice> {
        match self.phase {
            FilmPhase::Unstarted | FilmPhase::Resting => None,
            FilmPhase::FromCentre | FilmPhase::Converging => Some(FilmNotice::StillStarting),
            _ => (!self.is_warm).then_some(FilmNotice::StillWarming),
        }
    }

    pub fn has_turned(&self) -> bool {
        !matches!(self.phase, FilmPhase::Unstarted | FilmPhase::Resting)
    }

    /// The last complete cycle; until there is one, what has been seen.
    pub fn shown(&self, film: usize) -> FilmStatistics {
        let seen = [self.closed[film], self.open[film]].into_iter().find(|tally| !tally.is_empty());
        seen.unwrap_or_else(|| {
            let mut instant = FilmStatistics::EMPTY;
            instant.add(&self.journals[film].reading, self.oil_states[film].temperature, 0.0);
            instant
        })
    }

    /// Returns each film over all the cycles that count.
    #[cfg(feature = "cli")]
    pub fn overall(&self) -> &[FilmStatistics] {
        &self.overall
    }

    /// Whether a saved state could be these bearings'.
    pub fn fits(&self, films: usize) -> bool {
        let tallies = [&self.open, &self.closed, &self.overall];
        let mut counts = tallies.map(Vec::len).into_iter().chain([self.journals.len(), self.oil_states.len()]);
        let is_oil =
            |oil: &OilTemperature| (1e-6..1e12).contains(&oil.viscosity) && (0.0..=HOTTEST).contains(&oil.temperature);
        counts.all(|count| count == films)
            && self.journals.iter().all(Journal::is_sound)
            && self.oil_states.iter().all(is_oil)
            && tallies.into_iter().flatten().all(FilmStatistics::is_sound)
    }
}
