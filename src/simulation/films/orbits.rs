//! The state of the oil films, and their statistics over each working cycle.

use serde::{Deserialize, Serialize};

use super::notice::FilmNotice;
use super::statistics::FilmStatistics;
use crate::film::{HOTTEST, Journal, Oil, OilTemperature};

/// The oil is warm once no viscosity falls by more than this share in a cycle.
const WARM: f64 = 0.01;

/// The progress of the journals from their start.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum FilmPhase {
    Unstarted,
    /// The shaft has never turned.
    Resting,
    /// From then until a cycle ends at a speed in service.
    LiftingOff,
    /// The first working cycle of a shaft that started at speed. The next two variants are its second and third.
    FromCentre,
    Converging,
    Converged,
    Running,
    /// The first cycle at a speed in service, after a start from rest.
    LiftedOff,
    /// The journals have settled at a speed in service. A lower speed is now part of a stop.
    InService,
}

/// The films' state. Each list has an entry for each film.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Orbits {
    pub phase: FilmPhase,
    pub(super) journals: Vec<Journal>,
    pub(super) oil_states: Vec<OilTemperature>,
    /// Whether the oil has ever reached its heat balance.
    is_warm: bool,
    /// The statistics of the present cycle, of the last complete one, and of the run after the settling cycles.
    open: Vec<FilmStatistics>,
    closed: Vec<FilmStatistics>,
    overall: Vec<FilmStatistics>,
}

impl Orbits {
    pub(super) fn new(journals: Vec<Journal>, oil: Oil) -> Self {
        let empty = vec![FilmStatistics::EMPTY; journals.len()];
        Self {
            phase: FilmPhase::Unstarted,
            oil_states: vec![oil.as_supplied(); journals.len()],
            is_warm: !oil.has_temperature(),
            open: empty.clone(),
            closed: empty.clone(),
            overall: empty,
            journals,
        }
    }

    /// Adds a step of `time` to the statistics.
    pub(super) fn record(&mut self, time: f64, is_past_settling: bool) {
        for (index, (journal, oil)) in self.journals.iter().zip(&self.oil_states).enumerate() {
            self.open[index].add(&journal.reading, oil.temperature, time);
            if is_past_settling {
                self.overall[index].add(&journal.reading, oil.temperature, time);
            }
        }
    }

    /// Returns the notices of the last step.
    pub(super) fn notices(&self, is_solved: bool, speed: f64, is_stopping: bool) -> [Option<FilmNotice>; 3] {
        let may_rest = is_stopping || matches!(self.phase, FilmPhase::Resting | FilmPhase::LiftingOff);
        let contact = |film| if may_rest { FilmNotice::Rests { film } } else { FilmNotice::Collapses { film, speed } };
        // Every journal starts on its shell, even if the first step is long enough to lift it.
        let touching = self.journals.iter().position(|journal| journal.reading.touches());
        let touching = touching.or((self.phase == FilmPhase::LiftingOff).then_some(0));
        let overheated = self.oil_states.iter().position(|oil_state| oil_state.temperature >= HOTTEST);
        [
            (!is_solved).then_some(FilmNotice::Unsolved),
            touching.map(contact),
            overheated.map(|film| FilmNotice::Overheats { film }),
        ]
    }

    #[cold]
    pub(super) fn close_cycle(&mut self, oil: Oil, is_in_service: bool) {
        let mut is_warm = true;
        for (oil_state, cycle) in self.oil_states.iter_mut().zip(&self.open) {
            let before = std::mem::replace(oil_state, oil.balanced(*oil_state, cycle.work, cycle.volume));
            is_warm &= oil_state.viscosity >= (1.0 - WARM) * before.viscosity;
        }
        self.is_warm |= is_warm;
        std::mem::swap(&mut self.open, &mut self.closed);
        self.open.fill(FilmStatistics::EMPTY);
        if self.phase == FilmPhase::LiftingOff && is_in_service {
            // Journals touch their shells at every start, so only what follows it is judged.
            self.overall = (0..self.overall.len()).map(|film| self.instant(film)).collect();
        }
        self.phase = match self.phase {
            FilmPhase::LiftingOff if is_in_service => FilmPhase::LiftedOff,
            FilmPhase::Converged | FilmPhase::Running if is_in_service => FilmPhase::InService,
            FilmPhase::LiftedOff | FilmPhase::InService => FilmPhase::InService,
            FilmPhase::Unstarted | FilmPhase::Resting | FilmPhase::LiftingOff => self.phase,
            FilmPhase::FromCentre => FilmPhase::Converging,
            FilmPhase::Converging => FilmPhase::Converged,
            FilmPhase::Converged | FilmPhase::Running => FilmPhase::Running,
        };
    }

    /// Whether, since `before`, each journal has moved by at most this `share` of its film's thickness, and each
    /// viscosity has changed by at most this share.
    pub fn repeats(&self, before: &Self, share: f64) -> bool {
        let mut journals =
            self.journals.iter().zip(&before.journals).map(|(a, b)| (a.reading.offset, b.reading.offset));
        let mut oils = self.oil_states.iter().zip(&before.oil_states);
        journals.all(|(now, then)| (now - then).norm() <= share * (1.0 - now.norm()))
            && oils.all(|(a, b)| (a.viscosity / b.viscosity - 1.0).abs() <= share)
    }

    /// Marks the journals as settled, and clears the statistics of their start.
    pub fn forget_start(&mut self) {
        self.phase = if self.has_reached_speed() { FilmPhase::Running } else { self.phase };
        self.closed.fill(FilmStatistics::EMPTY);
        self.overall.fill(FilmStatistics::EMPTY);
    }

    /// Returns a notice if the films have not settled yet.
    pub fn unsettled_notice(&self) -> Option<FilmNotice> {
        match self.phase {
            FilmPhase::Unstarted | FilmPhase::Resting => None,
            FilmPhase::LiftingOff | FilmPhase::LiftedOff | FilmPhase::FromCentre | FilmPhase::Converging => {
                Some(FilmNotice::StillStarting)
            }
            _ => (!self.is_warm).then_some(FilmNotice::StillWarming),
        }
    }

    /// Whether the shaft has left its start from rest behind, or started at speed.
    pub fn has_reached_speed(&self) -> bool {
        !matches!(self.phase, FilmPhase::Unstarted | FilmPhase::Resting | FilmPhase::LiftingOff)
    }

    /// Returns the statistics of the last complete cycle, or of the run so far if there is none.
    pub fn shown(&self, film: usize) -> FilmStatistics {
        let seen = [self.closed[film], self.open[film]].into_iter().find(|cycle| !cycle.is_empty());
        seen.unwrap_or_else(|| self.instant(film))
    }

    fn instant(&self, film: usize) -> FilmStatistics {
        let mut instant = FilmStatistics::EMPTY;
        instant.add(&self.journals[film].reading, self.oil_states[film].temperature, 0.0);
        instant
    }

    /// Returns each film's statistics after the settling cycles.
    #[cfg(feature = "cli")]
    pub fn overall(&self) -> &[FilmStatistics] {
        &self.overall
    }

    /// Whether a saved state is valid for this number of films.
    pub fn fits(&self, films: usize) -> bool {
        let lists = [&self.open, &self.closed, &self.overall];
        let mut is_past_settling = lists.map(Vec::len).into_iter().chain([self.journals.len(), self.oil_states.len()]);
        let is_oil =
            |oil: &OilTemperature| (1e-6..1e12).contains(&oil.viscosity) && (0.0..=HOTTEST).contains(&oil.temperature);
        is_past_settling.all(|count| count == films)
            && self.journals.iter().all(Journal::is_sound)
            && self.oil_states.iter().all(is_oil)
            && lists.into_iter().flatten().all(FilmStatistics::is_sound)
    }
}
