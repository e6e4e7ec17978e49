//! The extremes of the stresses over a part of a run.

use super::{model::Model, signals::Signals, soundness::sound};
use crate::fatigue::{Envelope, Range};

#[derive(Clone, Debug)]
pub struct StressRanges {
    pub points: Vec<Envelope>,
    pub studs: Vec<Range>,
}

/// All the ranges, in the order of [`StressRanges::ranges`].
pub type StressRangesRecord = Vec<Range>;

impl StressRanges {
    pub fn new(model: &Model) -> Self {
        Self { points: model.envelopes(), studs: vec![Range::EMPTY; model.studs()] }
    }

    pub fn is_empty(&self) -> bool {
        self.points[0].sigma == Range::EMPTY
    }

    #[inline(always)]
    pub fn add(&mut self, model: &Model, now: &Signals) {
        model.widen(0, &mut self.points, &now.stresses);
        self.studs.iter_mut().zip(&now.studs).for_each(|(range, &stress)| *range = range.with(stress));
    }

    pub fn clear(&mut self) {
        self.points.iter_mut().for_each(Envelope::clear);
        self.studs.fill(Range::EMPTY);
    }

    /// Widens these ranges to include `other`.
    pub fn join(&mut self, other: &Self) {
        self.ranges_mut().zip(other.ranges()).for_each(|(range, &other)| *range = range.join(other));
    }

    /// Fills in each stress point's utilisation, which is zero for empty ranges.
    pub fn write_utilisations(&self, model: &Model, utilisations: &mut [f64]) {
        for ((utilisation, assessment), envelope) in utilisations.iter_mut().zip(&model.assessments).zip(&self.points) {
            *utilisation = if self.is_empty() { 0.0 } else { assessment.utilisation(envelope) };
        }
    }

    fn ranges(&self) -> impl Iterator<Item = &Range> {
        self.points.iter().flat_map(|e| [&e.sigma, &e.tau].into_iter().chain(&e.planes)).chain(&self.studs)
    }

    fn ranges_mut(&mut self) -> impl Iterator<Item = &mut Range> {
        let of_points =
            self.points.iter_mut().flat_map(|e| [&mut e.sigma, &mut e.tau].into_iter().chain(&mut e.planes));
        of_points.chain(&mut self.studs)
    }

    pub fn save(&self) -> StressRangesRecord {
        self.ranges().copied().collect()
    }

    /// Returns `None` if the record does not fit these ranges.
    pub fn load(mut self, record: &StressRangesRecord) -> Option<Self> {
        if self.ranges().count() != record.len() {
            return None;
        }
        let is_empty = record.iter().all(|&range| range == Range::EMPTY);
        for (range, &Range { min, max }) in self.ranges_mut().zip(record).filter(|_| !is_empty) {
            *range = (sound(&min) && sound(&max) && min <= max).then_some(Range { min, max })?;
        }
        Some(self)
    }
}
