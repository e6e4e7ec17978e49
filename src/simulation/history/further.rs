//! The history of the stress points that are not the first of their location. A shaft from CAD has hundreds of them.
//!
//! A stress is linear in the loads, so along a straight stretch of the loads' path its extremes are at the two ends. The
//! path is therefore thinned to its corners, by the swinging door method (Bristol, 1990), and only those are evaluated.

use std::array::from_fn;
use std::ops::Range;

use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

use crate::fatigue::{Damage, Envelope};
use crate::linear::LinearModel;
use crate::simulation::model::Model;
use crate::structure::Influence;

/// The most rows of the load vector that a point depends on.
const LANES: usize = 16;
/// How far one load may stray from a straight stretch, as the stress that this causes.
const TOLERANCE: f64 = 1e6;

type Loads = [f64; LANES];

/// Stress points that depend on the same loads. Those are counted in units of their tolerance.
#[derive(Clone, Debug)]
pub struct PointGroup {
    pub points: Range<usize>,
    rows: [usize; LANES],
    scales: Loads,
    /// The σ and τ of each point, in turn.
    stresses: Influence,
}

impl PointGroup {
    pub fn all(shaft: &LinearModel) -> Vec<Self> {
        let rows = |point: usize| shaft.points[point].matrix.iter().map(|&(row, _)| row);
        let further = Vec::from_iter(shaft.locations.len()..shaft.points.len());
        further.chunk_by(|&a, &b| rows(a).eq(rows(b))).map(|own| Self::new(shaft, own[0]..own[0] + own.len())).collect()
    }

    fn new(shaft: &LinearModel, points: Range<usize>) -> Self {
        let own = &shaft.points[points.clone()];
        assert!(own[0].matrix.len() <= LANES, "a point depends on too many loads");
        let unit = |point: usize, lane: usize| own[point].matrix.get(lane).map_or([0.0; 2], |&(_, stress)| stress);
        let size = |[sigma, tau]: [f64; 2]| sigma.hypot(3_f64.sqrt() * tau);
        let scales =
            from_fn(|lane| (0..own.len()).map(|point| size(unit(point, lane)) / TOLERANCE).fold(1e-300, f64::max));
        let stresses = DMatrix::from_fn(2 * own.len(), LANES, |row, lane| unit(row / 2, lane)[row % 2] / scales[lane]);
        let rows = from_fn(|lane| own[0].matrix.get(lane).map_or(0, |&(row, _)| row));
        Self { points, rows, scales, stresses: Influence::new(&stresses) }
    }

    #[inline(always)]
    fn loads(&self, load_vector: &[f64]) -> Loads {
        from_fn(|lane| load_vector[self.rows[lane]] * self.scales[lane])
    }
}

/// The straight stretch of a group's loads since their last corner.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Stretch {
    corner: Loads,
    last: Loads,
    samples: f64,
    /// The slopes from the corner that pass within the tolerance of every sample.
    least: Loads,
    most: Loads,
}

impl Stretch {
    #[inline(always)]
    fn new(corner: Loads) -> Self {
        Self { corner, last: corner, samples: 0.0, least: [f64::MIN; LANES], most: [f64::MAX; LANES] }
    }

    #[inline(always)]
    fn leads_to(&self, loads: &Loads) -> bool {
        let rate = 1.0 / (self.samples + 1.0);
        let slopes: Loads = from_fn(|lane| (loads[lane] - self.corner[lane]) * rate);
        (0..LANES)
            .fold(true, |fits, lane| fits & (self.least[lane] <= slopes[lane]) & (slopes[lane] <= self.most[lane]))
    }

    #[inline(always)]
    fn extend(&mut self, loads: Loads) {
        self.samples += 1.0;
        let rate = 1.0 / self.samples;
        for (lane, load) in loads.iter().enumerate() {
            let [least, most] = [-1.0, 1.0].map(|margin| (load - self.corner[lane] + margin) * rate);
            self.least[lane] = if least > self.least[lane] { least } else { self.least[lane] };
            self.most[lane] = if most < self.most[lane] { most } else { self.most[lane] };
        }
        self.last = loads;
    }

    pub fn is_sound(&self) -> bool {
        self.corner.iter().chain(&self.last).chain([&self.samples]).all(|number| number.abs() < 1e100)
            && self.samples >= 0.0
    }
}

#[derive(Clone, Debug)]
pub struct GroupHistory {
    pub stretch: Stretch,
    pub rainflow: Damage,
    /// Scratch space for the points' stresses.
    stresses: Vec<f64>,
}

/// Where a group's stresses go.
pub struct Target<'a> {
    pub model: &'a Model,
    pub envelopes: &'a mut [Envelope],
    /// Whether the rainflow count has begun.
    pub is_counting: bool,
}

impl GroupHistory {
    pub fn new(model: &Model, group: &PointGroup) -> Self {
        Self {
            stretch: Stretch::new([0.0; LANES]),
            rainflow: Damage::new(&model.engine.material, &model.assessments[group.points.clone()]),
            stresses: Influence::padded_zeros(2 * group.points.len()),
        }
    }

    #[inline(always)]
    pub fn add(&mut self, group: &PointGroup, load_vector: &[f64], target: &mut Target) {
        let loads = group.loads(load_vector);
        if !self.stretch.leads_to(&loads) {
            self.add_corner(group, self.stretch.last, target);
        }
        self.stretch.extend(loads);
    }

    /// Adds the first instant of a cycle. The rainflow count starts from it, unless it has begun.
    #[cold]
    pub fn begin_cycle(&mut self, group: &PointGroup, load_vector: &[f64], starts_count: bool, target: &mut Target) {
        self.add_corner(group, group.loads(load_vector), target);
        if starts_count {
            let stresses = &self.stresses.as_chunks().0[..group.points.len()];
            self.rainflow.start(&target.model.assessments[group.points.clone()], stresses);
        }
    }

    /// Ends the stretch at the last instant.
    #[cold]
    pub fn catch_up(&mut self, group: &PointGroup, target: &mut Target) {
        if self.stretch.samples > 0.0 {
            self.add_corner(group, self.stretch.last, target);
        }
    }

    #[inline(always)]
    fn add_corner(&mut self, group: &PointGroup, loads: Loads, target: &mut Target) {
        self.stretch = Stretch::new(loads);
        group.stresses.apply(&loads, &mut self.stresses);
        let stresses = &self.stresses.as_chunks().0[..group.points.len()];
        target.model.widen(group.points.start, target.envelopes, stresses);
        if target.is_counting {
            self.rainflow.add(&target.model.assessments[group.points.clone()], stresses);
        }
    }
}
