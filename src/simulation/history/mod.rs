//! The ranges, utilisations and damage that a simulation accumulates.
//!
//! The settling cycles at the start appear in the last cycle's results, and in no others.

mod further;
mod peaks;
pub mod record;

use super::{model::Model, signals::Signals, stress_ranges::StressRanges};
use crate::fatigue::{Damage, DamageSum, SnLine};
use further::{GroupHistory, Target};
pub use further::{PointGroup, Stretch};
use peaks::Peaks;

/// The address of a result that depends on the history.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    Utilisation(usize),
    Damage(usize),
    StudUtilisation(usize),
    /// The highest utilisation on the shaft: in the last complete cycle, in any cycle, and from the whole run's ranges.
    LastCycleUtilisation,
    WorstCycleUtilisation,
    WholeRunUtilisation,
    WorstDamage,
}

/// Each list has an entry for each stress point.
#[derive(Clone, Debug)]
pub struct History {
    /// The present cycle.
    pub open: StressRanges,
    /// The last complete cycle.
    closed: StressRanges,
    /// The run after the settling cycles, up to the last update.
    pub overall: StressRanges,
    pub peaks: Peaks,
    /// Whether the settling cycles are over.
    was_past_settling: bool,
    /// The count of each location's first point, and the history of the other points.
    rainflow: Damage,
    groups: Vec<GroupHistory>,
    damage_sums: Vec<DamageSum>,
    /// The highest utilisation of any complete cycle after the settling ones.
    pub highest: Vec<f64>,
    /// The utilisation in [`Self::overall`].
    pub overall_utilisations: Vec<f64>,
    /// The utilisation in [`Self::shown`].
    utilisations: Vec<f64>,
    /// Whether `utilisations` is out of date. In the first cycle it is calculated only on request.
    is_stale: bool,
}

fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, f64::max)
}

impl History {
    pub fn new(model: &Model) -> Self {
        let count = model.assessments.len();
        Self {
            open: StressRanges::new(model),
            closed: StressRanges::new(model),
            overall: StressRanges::new(model),
            peaks: Peaks::new(model),
            was_past_settling: false,
            rainflow: Damage::new(&model.engine.material, &model.assessments[..model.shaft.locations.len()]),
            groups: model.groups.iter().map(|group| GroupHistory::new(model, group)).collect(),
            damage_sums: vec![DamageSum::default(); count],
            highest: vec![0.0; count],
            overall_utilisations: vec![0.0; count],
            utilisations: vec![0.0; count],
            is_stale: false,
        }
    }

    /// Adds one instant.
    #[inline(always)]
    pub fn add_sample(&mut self, model: &Model, now: &Signals, ends_cycle: bool, is_past_settling: bool) {
        if self.was_past_settling {
            self.rainflow.add(&model.assessments, &now.stresses);
        }
        if ends_cycle {
            self.close_cycle(model);
        }
        if !self.groups.is_empty() {
            self.add_to_groups(model, now, is_past_settling);
        }
        if is_past_settling && !self.was_past_settling {
            self.was_past_settling = true;
            self.rainflow.start(&model.assessments, &now.stresses);
        }
        if is_past_settling {
            self.peaks.add(now);
        }
        self.open.add(model, now);
        self.is_stale = self.closed.is_empty();
    }

    #[inline(always)]
    fn add_to_groups(&mut self, model: &Model, now: &Signals, is_past_settling: bool) {
        let begins_cycle = self.open.is_empty();
        let starts_count = is_past_settling && !self.was_past_settling;
        let target = &mut Target { model, envelopes: &mut self.open.points, is_counting: self.was_past_settling };
        for (history, group) in self.groups.iter_mut().zip(&model.groups) {
            if begins_cycle || starts_count {
                history.begin_cycle(group, &now.loads, starts_count, target);
            } else {
                history.add(group, &now.loads, target);
            }
        }
    }

    fn catch_up(&mut self, model: &Model) {
        let target = &mut Target { model, envelopes: &mut self.open.points, is_counting: self.was_past_settling };
        self.groups.iter_mut().zip(&model.groups).for_each(|(history, group)| history.catch_up(group, target));
    }

    #[cold]
    fn close_cycle(&mut self, model: &Model) {
        self.catch_up(model);
        self.open.write_utilisations(model, &mut self.utilisations);
        if self.was_past_settling {
            let line = SnLine::new(&model.engine.material);
            for (point, &utilisation) in self.utilisations.iter().enumerate() {
                self.highest[point] = self.highest[point].max(utilisation);
                self.damage_sums[point].add_cycle(&line, utilisation);
            }
        }
        self.update(model);
        std::mem::swap(&mut self.open, &mut self.closed);
        self.open.clear();
    }

    /// Brings the overall utilisation and the damage up to the last instant.
    pub fn update(&mut self, model: &Model) {
        self.catch_up(model);
        if !self.was_past_settling {
            return;
        }
        self.update_overall_utilisations(model);
        let line = SnLine::new(&model.engine.material);
        let further = self.groups.iter().zip(&model.groups).map(|(own, group)| (&own.rainflow, group.points.clone()));
        for (rainflow, points) in [(&self.rainflow, 0..model.shaft.locations.len())].into_iter().chain(further) {
            for (index, point) in points.enumerate() {
                let by_rainflow = rainflow.total(index, &model.assessments[point]);
                self.damage_sums[point].update(&line, by_rainflow, self.overall_utilisations[point]);
            }
        }
    }

    fn update_overall_utilisations(&mut self, model: &Model) {
        self.overall.join(&self.open);
        self.overall.write_utilisations(model, &mut self.overall_utilisations);
    }

    /// Adds the damage of this many repetitions of the last complete cycle.
    pub fn repeat(&mut self, cycles: f64) {
        self.damage_sums.iter_mut().for_each(|damage_sum| damage_sum.repeat(cycles));
    }

    /// Returns the ranges of the last complete cycle, or of the run so far if there is none.
    fn shown(&self) -> &StressRanges {
        if self.closed.is_empty() { &self.open } else { &self.closed }
    }

    fn utilisations(&mut self, model: &Model) -> &[f64] {
        if std::mem::take(&mut self.is_stale) {
            self.open.write_utilisations(model, &mut self.utilisations);
        }
        &self.utilisations
    }

    /// The first of the locations with the highest utilisation.
    pub fn critical_location(&mut self, model: &Model) -> usize {
        model.shaft.points[worst(self.utilisations(model))].location
    }

    pub fn damage(&self, model: &Model, location: usize) -> f64 {
        model.shaft.highest_at(location, |point| self.damage_sums[point].damage())
    }

    pub fn outcome(&mut self, model: &Model, outcome: Outcome) -> f64 {
        let is_first_cycle = self.closed.is_empty() && self.was_past_settling;
        match outcome {
            Outcome::Utilisation(location) => {
                let utilisations = self.utilisations(model);
                model.shaft.highest_at(location, |point| utilisations[point])
            }
            Outcome::LastCycleUtilisation => largest(self.utilisations(model).iter().copied()),
            Outcome::WorstCycleUtilisation if is_first_cycle => self.outcome(model, Outcome::LastCycleUtilisation),
            Outcome::WorstCycleUtilisation => largest(self.highest.iter().copied()),
            Outcome::WholeRunUtilisation => {
                if self.was_past_settling {
                    self.update_overall_utilisations(model);
                }
                largest(self.overall_utilisations.iter().copied())
            }
            Outcome::Damage(location) => self.damage(model, location),
            Outcome::WorstDamage => largest(self.damage_sums.iter().map(DamageSum::damage)),
            Outcome::StudUtilisation(_) if self.shown().is_empty() => 0.0,
            Outcome::StudUtilisation(k) => largest(model.stud_utilisations(&self.shown().studs[k..=k])),
        }
    }
}

/// Returns the index of the highest utilisation. Of several that differ only by rounding, it is the first.
pub fn worst(utilisations: &[f64]) -> usize {
    (0..utilisations.len())
        .fold(0, |best, next| if utilisations[next] > utilisations[best] * (1.0 + 1e-9) { next } else { best })
}
