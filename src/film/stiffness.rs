//! The stiffness by which a shaft couples its journals.

use super::map::{Map, Vector, WALL, dot, polar};

/// K c in F = F₀ − K c e, in the frame that turns with the shaft. It is singular, since the shaft
/// can shift and tilt as a whole.
#[derive(Clone, Debug)]
pub struct Stiffness {
    clearances: Vec<f64>,
    /// The 2 × 2 blocks, row by row.
    blocks: Vec<Map>,
}

/// The tolerance on the static loads, as a fraction of the largest change that the clearances can cause.
const TOLERANCE: f64 = 1e-9;
const MAX_ITERATIONS: usize = 20_000;

impl Stiffness {
    /// `fall(k, j, offset)` is the drop in journal k's force on its shell when journal j is offset.
    pub fn new(clearances: Vec<f64>, fall: impl Fn(usize, usize, Vector) -> Vector) -> Self {
        let mut stiffness = Self { blocks: vec![Map::default(); clearances.len().pow(2)], clearances };
        stiffness.refill(fall);
        stiffness
    }

    /// Replaces the values without allocating. `fall` is as in [`Self::new`].
    pub fn refill(&mut self, fall: impl Fn(usize, usize, Vector) -> Vector) {
        let count = self.clearances.len();
        for (index, block) in self.blocks.iter_mut().enumerate() {
            *block = Map::of(|offset| fall(index / count, index % count, offset * self.clearances[index % count]));
        }
    }

    /// Whether no journal's offset changes any load by as much as a millinewton.
    pub fn is_zero(&self) -> bool {
        self.blocks.iter().all(|block| block.bound() < 1e-3)
    }

    #[inline]
    fn row(&self, journal: usize) -> &[Map] {
        &self.blocks[journal * self.clearances.len()..][..self.clearances.len()]
    }

    #[inline]
    pub(super) fn diagonal_block(&self, journal: usize) -> &Map {
        &self.row(journal)[journal]
    }

    /// The drop in a journal's force on its shell. `offsets` are fractions of the clearances.
    #[inline]
    pub fn fall(&self, journal: usize, offsets: &[Vector]) -> Vector {
        self.row(journal).iter().zip(offsets).map(|(block, &offset)| block.apply(offset)).sum()
    }

    /// Finds the static equilibrium without oil, where each journal touches its shell or has no load.
    /// It minimises the shaft's energy by Nesterov's projected gradients with O'Donoghue and Candès's
    /// restarts (2015). Returns whether it converged. `ahead` and `next` are working memory.
    pub(super) fn rest(
        &self,
        load: impl Fn(usize) -> Vector,
        offsets: &mut [Vector],
        [ahead, next]: [&mut [Vector]; 2],
    ) -> bool {
        // Gershgorin's bound, for each journal.
        let count = offsets.len();
        let energy = |k: usize| self.clearances[k] * self.row(k).iter().map(Map::bound).sum::<f64>();
        let stiffest = (0..count).map(energy).fold(0.0, f64::max);
        ahead.copy_from_slice(offsets);
        let mut since_restart = 0.0;
        for _ in 0..MAX_ITERATIONS {
            let mut largest_step = 0.0_f64;
            let mut uphill = 0.0;
            for k in 0..count {
                next[k] = within_wall(ahead[k] + (load(k) - self.fall(k, ahead)) * (self.clearances[k] / stiffest));
                largest_step = largest_step.max((next[k] - ahead[k]).norm_sqr());
                uphill += dot(ahead[k] - next[k], next[k] - offsets[k]);
            }
            since_restart = if uphill > 0.0 { 0.0 } else { since_restart + 1.0 };
            for k in 0..count {
                ahead[k] = next[k] + (next[k] - offsets[k]) * (since_restart / (since_restart + 3.0));
            }
            offsets.copy_from_slice(next);
            if largest_step <= TOLERANCE * TOLERANCE {
                return true;
            }
        }
        false
    }
}

#[inline]
pub(super) fn within_wall(offset: Vector) -> Vector {
    if offset.norm_sqr() > WALL * WALL { polar(offset, Vector::ONE).1 * WALL } else { offset }
}
