//! The history as it is saved.

use serde::{Deserialize, Serialize};

use super::{History, Peaks};
use crate::engine::Site;
use crate::fatigue::{DamageRecord, DamageSum, SnLine};
use crate::simulation::cycle_counter::CycleCounter;
use crate::simulation::stress_ranges::{StressRanges, StressRangesRecord};
use crate::simulation::{Model, Signals, sound};

#[derive(Serialize, Deserialize)]
pub struct HistoryRecord {
    open: StressRangesRecord,
    closed: StressRangesRecord,
    overall: StressRangesRecord,
    peaks: Peaks,
    is_counting: bool,
    rainflow: Vec<DamageRecord>,
    accounts: Vec<DamageSum>,
    highest: Vec<f64>,
}

/// Format 1. It has one oil hole in each pin, and nothing of the run as a whole but its damage.
#[derive(Deserialize)]
pub struct HistoryRecord1 {
    pub cycle_counter: CycleCounter,
    open: StressRangesRecord,
    closed: StressRangesRecord,
    rainflow: Vec<DamageRecord>,
    _damage: Vec<f64>,
    _has_had_speed: bool,
    _noticed: u8,
}

impl HistoryRecord1 {
    pub fn last_stresses(&self) -> impl Iterator<Item = [f64; 2]> {
        self.rainflow.iter().map(|record| record.last)
    }
}

impl History {
    pub fn save(&self) -> HistoryRecord {
        HistoryRecord {
            open: self.open.save(),
            closed: self.closed.save(),
            overall: self.overall.save(),
            peaks: self.peaks.clone(),
            is_counting: self.is_counting,
            rainflow: self.rainflow.save(),
            accounts: self.accounts.clone(),
            highest: self.highest.clone(),
        }
    }

    /// `None` if the record does not fit the model.
    pub fn load(model: &Model, record: HistoryRecord) -> Option<Self> {
        let HistoryRecord { open, closed, overall, peaks, is_counting, rainflow, accounts, highest } = record;
        let counts_fit = [accounts.len(), highest.len()] == [model.assessments.len(); 2] && peaks.fits(model);
        (counts_fit && accounts.iter().all(DamageSum::is_sound) && highest.iter().all(sound)).then_some(())?;
        let mut history = Self {
            open: StressRanges::new(model).load(&open)?,
            closed: StressRanges::new(model).load(&closed)?,
            overall: StressRanges::new(model).load(&overall)?,
            peaks,
            is_counting,
            accounts,
            highest,
            ..Self::new(model)
        };
        history.rainflow.load(&model.assessments, &rainflow, sound)?;
        Some(history.judged(model))
    }

    /// Takes up format 1, whose last instant is `now`. The damage so far is carried over, and the
    /// count begins anew. Each of a pin's oil holes inherits what its one hole had.
    pub fn load_format_1(model: &Model, record: &HistoryRecord1, now: &Signals) -> Option<Self> {
        let sites: Vec<Site> = model.layout.sites.iter().copied().filter(|site| site.seat == 0).collect();
        let heir_of = |site: &Site| sites.iter().position(|old| *old == Site { seat: 0, ..*site });
        let sources: Vec<usize> = model.layout.sites.iter().map(heir_of).collect::<Option<_>>()?;
        let window = |saved: &StressRangesRecord| {
            let mut old = StressRanges::new(model);
            let mut has_own = model.layout.sites.iter().map(|site| site.seat == 0);
            old.points.retain(|_| has_own.next() == Some(true));
            let old = old.load(saved)?;
            Some(StressRanges { points: sources.iter().map(|&source| old.points[source].clone()).collect(), ..old })
        };
        let line = SnLine::new(&model.engine.material);
        let account = |(&source, assessment)| {
            record.rainflow.get::<usize>(source)?.close_format_1(&line, assessment, sound).map(DamageSum::carrying)
        };
        let mut history = Self {
            open: window(&record.open)?,
            closed: window(&record.closed)?,
            accounts: sources.iter().zip(&model.assessments).map(account).collect::<Option<_>>()?,
            is_counting: record.cycle_counter.has_started(),
            ..Self::new(model)
        };
        if history.is_counting {
            history.rainflow.start(&model.assessments, &now.stresses);
        }
        history.overall.join(&history.closed);
        history.closed.judge(model, &mut history.highest);
        Some(history.judged(model))
    }

    /// With the utilisations that follow from its windows.
    fn judged(mut self, model: &Model) -> Self {
        self.closed.judge(model, &mut self.utilisations);
        self.overall.judge(model, &mut self.overall_utilisations);
        Self { is_stale: self.closed.is_empty(), ..self }
    }
}
