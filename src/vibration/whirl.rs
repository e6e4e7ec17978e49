//! How the natural frequencies change with speed, as they are seen from the shaft.

use std::f64::consts::FRAC_1_SQRT_2;

use rayon::prelude::*;

use super::reduced::ModalModel;
use crate::torsion::Eigen;

/// A range of speed is cut into so many steps, between which a branch is straight.
const STEPS: u32 = 6;

/// One damped mode over speed. Where two come close they veer apart, and swap their shapes.
#[derive(Clone, Debug)]
pub struct Branch {
    /// The undamped mode at rest that it has the place of, counted from 0.
    pub mode: usize,
    /// The speed, the frequency |λ| and the damping ratio, with the speeds rising.
    pub points: Vec<[f64; 3]>,
}

impl ModalModel {
    /// Those between two speeds that reach below the frequency `top`, lowest first.
    pub fn branches(&self, [low, high]: [f64; 2], top: f64) -> Vec<Branch> {
        // Modes far above move these but little.
        let count =
            (self.oscillators.partition_point(|mode| mode.frequency < 2.0 * top) + 4).min(self.oscillators.len());
        let speeds = (0..=STEPS).into_par_iter().map(|step| low + (high - low) * f64::from(step) / f64::from(STEPS));
        let solved: Vec<_> = speeds.filter_map(|speed| Some((speed, self.resonant(speed, count)?))).collect();
        // It is the lowest modes that a damper keeps from resonating.
        let branch = |from_top: usize| {
            let point =
                |(speed, modes): &(f64, Vec<[f64; 2]>)| modes.get(from_top).map(|&[f, ratio]| [*speed, f, ratio]);
            Branch { mode: count - self.rigid - 1 - from_top, points: solved.iter().filter_map(point).collect() }
        };
        let is_wanted = |branch: &Branch| branch.points.iter().any(|point| point[1] < top);
        (0..count - self.rigid).rev().map(branch).filter(is_wanted).collect()
    }

    /// The frequencies and damping ratios, highest first. From a ratio of 1/√2 on, a response has no peak.
    fn resonant(&self, speed: f64, count: usize) -> Option<Vec<[f64; 2]>> {
        let eigen = Eigen::new(&self.state_matrix(speed, count))?;
        let pairs = eigen.values.iter().filter(|rate| rate.im > eigen.noise);
        let mut modes: Vec<[f64; 2]> = pairs.map(|rate| [rate.norm(), -rate.re / rate.norm()]).collect();
        modes.retain(|&[_, ratio]| ratio < FRAC_1_SQRT_2);
        modes.sort_by(|a, b| b[0].total_cmp(&a[0]));
        Some(modes)
    }
}

impl Branch {
    /// The speed at which it meets an order, and its damping ratio there.
    pub fn meets(&self, order: f64) -> Option<[f64; 2]> {
        self.points.array_windows().find_map(|[from, to]| {
            let [before, after] = [from, to].map(|point| point[1] - order * point[0]);
            let share = before / (before - after);
            (0.0..=1.0).contains(&share).then(|| [0, 2].map(|part| from[part] + share * (to[part] - from[part])))
        })
    }
}
