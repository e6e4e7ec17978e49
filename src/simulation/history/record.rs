//! The history as it is saved.

use serde::{Deserialize, Serialize};

use super::{History, Stretch, peaks::Peaks};
use crate::engine::Site;
use crate::fatigue::{DamageRecord, DamageSum, SnLine};
use crate::simulation::cycle_counter::CycleCounter;
use crate::simulation::stress_ranges::{StressRanges, StressRangesRecord};
use crate::simulation::{model::Model, signals::Signals, soundness::sound};

#[derive(Serialize, Deserialize)]
pub struct HistoryRecord {
    open: StressRangesRecord,
    closed: StressRangesRecord,
    overall: StressRangesRecord,
    peaks: Peaks,
    was_past_settling: bool,
    rainflow: Vec<DamageRecord>,
    damage_sums: Vec<DamageSum>,
    highest: Vec<f64>,
}

/// The history of the further stress points, which format 4 adds.
pub type GroupsRecord = Vec<(Stretch, Vec<DamageRecord>)>;

/// The history in format 1. It has one oil hole in each pin, and its only result of the whole run is the damage.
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
            was_past_settling: self.was_past_settling,
            rainflow: self.rainflow.save(),
            damage_sums: self.damage_sums.clone(),
            highest: self.highest.clone(),
        }
    }

    pub fn save_groups(&self) -> GroupsRecord {
        self.groups.iter().map(|group| (group.stretch.clone(), group.rainflow.save())).collect()
    }

    /// `None` if the records do not fit the model.
    pub fn load(model: &Model, record: HistoryRecord, groups: GroupsRecord) -> Option<Self> {
        let HistoryRecord { open, closed, overall, peaks, was_past_settling, rainflow, damage_sums, highest } = record;
        let counts_fit = [damage_sums.len(), highest.len()] == [model.assessments.len(); 2]
            && peaks.fits(model)
            && groups.len() == model.groups.len();
        if !(counts_fit && damage_sums.iter().all(DamageSum::is_sound) && highest.iter().all(sound)) {
            return None;
        }
        let mut history = Self {
            open: StressRanges::new(model).load(&open)?,
            closed: StressRanges::new(model).load(&closed)?,
            overall: StressRanges::new(model).load(&overall)?,
            peaks,
            was_past_settling,
            damage_sums,
            highest,
            ..Self::new(model)
        };
        history.rainflow.load(&model.assessments, &rainflow, sound)?;
        for ((own, group), (stretch, rainflow)) in history.groups.iter_mut().zip(&model.groups).zip(groups) {
            own.stretch = Some(stretch).filter(Stretch::is_sound)?;
            own.rainflow.load(&model.assessments[group.points.clone()], &rainflow, sound)?;
        }
        Some(history.with_utilisations(model))
    }

    /// Loads format 1, whose last instant is `now`. The damage so far is kept, and the rainflow
    /// count starts again. Each of a pin's oil holes gets the values of its one saved hole.
    pub fn load_format_1(model: &Model, record: &HistoryRecord1, now: &Signals) -> Option<Self> {
        model.groups.is_empty().then_some(())?;
        let sites: Vec<Site> = model.layout.sites.iter().copied().filter(|site| site.seat == 0).collect();
        let saved_index = |site: &Site| sites.iter().position(|old| *old == Site { seat: 0, ..*site });
        let sources: Vec<usize> = model.layout.sites.iter().map(saved_index).collect::<Option<_>>()?;
        let window = |saved: &StressRangesRecord| {
            let mut old = StressRanges::new(model);
            let mut has_own = model.layout.sites.iter().map(|site| site.seat == 0);
            old.points.retain(|_| has_own.next() == Some(true));
            let old = old.load(saved)?;
            Some(StressRanges { points: sources.iter().map(|&source| old.points[source].clone()).collect(), ..old })
        };
        let line = SnLine::new(&model.engine.material);
        let damage_sum = |(&source, assessment)| {
            record.rainflow.get::<usize>(source)?.close_format_1(&line, assessment, sound).map(DamageSum::carrying)
        };
        let mut history = Self {
            open: window(&record.open)?,
            closed: window(&record.closed)?,
            damage_sums: sources.iter().zip(&model.assessments).map(damage_sum).collect::<Option<_>>()?,
            was_past_settling: record.cycle_counter.has_started(),
            ..Self::new(model)
        };
        if history.was_past_settling {
            history.rainflow.start(&model.assessments, &now.stresses);
        }
        history.overall.join(&history.closed);
        history.closed.write_utilisations(model, &mut history.highest);
        Some(history.with_utilisations(model))
    }

    /// Calculates the utilisations from the loaded ranges.
    fn with_utilisations(mut self, model: &Model) -> Self {
        self.closed.write_utilisations(model, &mut self.utilisations);
        self.overall.write_utilisations(model, &mut self.overall_utilisations);
        Self { is_stale: self.closed.is_empty(), ..self }
    }
}
