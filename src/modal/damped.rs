//! The damped modes, and how they change with speed.

use std::f64::consts::FRAC_1_SQRT_2;

use rayon::prelude::*;

use super::complex_eigen::Eigen;
use super::dynamics::Dynamics;

/// A range of speed is cut into this many steps, between which a branch is straight.
const STEPS: u32 = 6;

/// A pair of eigenvalues λ of the damped system. A strong damper moves it far from any undamped mode.
#[derive(Clone, Copy, Debug)]
pub struct DampedMode {
    /// |λ|, in rad/s.
    pub frequency: f64,
    /// −Re λ/|λ|
    pub damping_ratio: f64,
    /// The elastic undamped mode that has most of its strain energy.
    pub mode: usize,
}

/// One damped mode over speed, as seen from the shaft. Where two come close they veer apart, and swap their shapes.
#[derive(Clone, Debug)]
pub struct Branch {
    /// The undamped mode at rest whose place it takes, counted from 0.
    pub mode: usize,
    /// The speed, the frequency |λ| and the damping ratio, with the speeds rising.
    pub points: Vec<[f64; 3]>,
}

impl Dynamics {
    /// Returns the damped modes of the lowest `count` undamped ones, lowest first. It leaves out those with a damping
    /// ratio above 1/√2, whose response has no peak. `None` if the iteration does not converge.
    pub fn damped_modes(&self, speed: f64, count: usize) -> Option<Vec<DampedMode>> {
        let eigen = Eigen::new(&self.state_matrix(speed, count))?;
        let mut modes = Vec::new();
        for (rate, vector) in eigen.values.iter().zip(eigen.vectors.column_iter()) {
            let damping_ratio = (-rate.re / rate.norm()).max(0.0);
            if rate.im > eigen.noise && damping_ratio < FRAC_1_SQRT_2 {
                let energy = |mode: &usize| vector[self.rigid + mode].norm_sqr();
                let mode = (0..count - self.rigid).max_by(|a, b| energy(a).total_cmp(&energy(b)))?;
                modes.push(DampedMode { frequency: rate.norm(), damping_ratio, mode });
            }
        }
        modes.sort_by(|a, b| a.frequency.total_cmp(&b.frequency));
        Some(modes)
    }

    /// Returns the branches between two speeds that reach below the frequency `top`, lowest first.
    pub fn branches(&self, [low, high]: [f64; 2], top: f64) -> Vec<Branch> {
        // Modes far above have little effect on these.
        let count =
            (self.oscillators.partition_point(|mode| mode.frequency < 2.0 * top) + 4).min(self.oscillators.len());
        let speeds = (0..=STEPS).into_par_iter().map(|step| low + (high - low) * f64::from(step) / f64::from(STEPS));
        let solved: Vec<_> = speeds.filter_map(|speed| Some((speed, self.damped_modes(speed, count)?))).collect();
        // A damper removes the peaks of the lowest modes, so the branches are counted from the top.
        let branch = |from_top: usize| {
            let point = |(speed, modes): &(f64, Vec<DampedMode>)| {
                modes.iter().nth_back(from_top).map(|mode| [*speed, mode.frequency, mode.damping_ratio])
            };
            Branch { mode: count - self.rigid - 1 - from_top, points: solved.iter().filter_map(point).collect() }
        };
        let is_wanted = |branch: &Branch| branch.points.iter().any(|point| point[1] < top);
        (0..count - self.rigid).rev().map(branch).filter(is_wanted).collect()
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
