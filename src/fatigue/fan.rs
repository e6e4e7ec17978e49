//! The planes on which damage is counted, and when the stress on one of them reverses.
//!
//! A change of [σ, τ] is a direction. For each plane, one line of directions leaves its stress as it
//! is, with rising on one side and falling on the other. Those lines cut the directions into sectors,
//! and a plane's stress reverses just when the direction crosses one of its walls. So a step need only
//! look at the two walls of the present sector, however many planes there are.

use std::f64::consts::PI;

use super::planes::{Weights, blend, hole_edge, weigh};

/// The planes are 10° apart.
pub const COUNT: usize = 18;

#[derive(Clone, Copy, Debug)]
struct Wall {
    /// The normal, which is positive for the directions anticlockwise of the wall.
    normal: Weights,
    /// A bit for each plane that reverses here.
    planes: u32,
}

#[derive(Clone, Debug)]
pub struct Fan {
    weights: [Weights; COUNT],
    /// The walls, anticlockwise, with the first repeated at the end. Sector s lies between walls s and s + 1.
    walls: Vec<Wall>,
}

impl Fan {
    pub fn new(is_hole: bool) -> Self {
        let weights = std::array::from_fn(|plane| {
            let angle = PI * plane as f64 / COUNT as f64;
            let weights = if is_hole { hole_edge(angle) } else { blend(angle) };
            weights.map(|weight| if weight.abs() < 1e-12 { 0.0 } else { weight })
        });
        let upward = |(plane, &[sigma, tau]): (usize, &Weights)| Wall {
            normal: if (tau, sigma) > (0.0, 0.0) { [sigma, tau] } else { [-sigma, -tau] },
            planes: 1 << plane,
        };
        let angle = |wall: &Wall| wall.normal[1].abs().atan2(wall.normal[0]);
        let mut half: Vec<Wall> =
            weights.iter().enumerate().map(upward).filter(|wall| wall.normal != [0.0; 2]).collect();
        half.sort_by(|a, b| angle(a).total_cmp(&angle(b)));
        half.dedup_by(|next, kept| {
            let is_same = angle(next) - angle(kept) < 1e-9;
            kept.planes |= if is_same { next.planes } else { 0 };
            is_same
        });
        let opposite = half.iter().map(|wall| Wall { normal: wall.normal.map(|weight| -weight), ..*wall });
        Self { weights, walls: half.iter().copied().chain(opposite).chain([half[0]]).collect() }
    }

    #[inline]
    pub fn stress(&self, plane: usize, stress: [f64; 2]) -> f64 {
        weigh(self.weights[plane], stress)
    }

    pub fn sectors(&self) -> usize {
        self.walls.len() - 1
    }

    /// Returns a sector's two normals. A change lies in it if its product is ≥ 0 with the first and ≤ 0 with the second.
    #[inline]
    pub fn bounds(&self, sector: usize) -> [Weights; 2] {
        [self.walls[sector].normal, self.walls[sector + 1].normal]
    }

    /// Goes from `sector` to that of `change`, and returns it with a bit for each plane that reverses.
    ///
    /// A change that runs along a wall may cross it, and a later one cross back. That gives a range
    /// of zero, which does no damage.
    #[inline]
    pub fn turn(&self, mut sector: usize, change: [f64; 2]) -> (usize, u32) {
        let mut reversed = 0;
        while weigh(self.walls[sector + 1].normal, change) > 0.0 {
            reversed ^= self.walls[sector + 1].planes;
            sector = if sector + 1 == self.sectors() { 0 } else { sector + 1 };
        }
        while weigh(self.walls[sector].normal, change) < 0.0 {
            reversed ^= self.walls[sector].planes;
            sector = if sector == 0 { self.sectors() - 1 } else { sector - 1 };
        }
        (sector, reversed)
    }
}
