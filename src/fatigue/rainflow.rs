//! Streaming rainflow counting (ASTM E1049, section 5.4.4) in fixed memory.
//!
//! A count is reported as `count(from, to, cycles)`: the two ends of a range, and 1 or ½.

/// The number of open reversals kept. Only a range that shrinks this many times in a row fills them.
pub const DEPTH: usize = 32;

/// The reversals whose ranges are still open. Each range is smaller than the one before.
#[derive(Clone, Debug, Default)]
#[repr(C)]
pub struct Residue {
    len: usize,
    points: [f64; DEPTH],
}

impl Residue {
    /// `None` if there are too many points.
    pub fn from_points(points: &[f64]) -> Option<Self> {
        let mut residue = Self { len: points.len(), ..Self::default() };
        residue.points.get_mut(..points.len())?.copy_from_slice(points);
        Some(residue)
    }

    pub fn points(&self) -> &[f64] {
        &self.points[..self.len]
    }

    /// Adds the first sample, or a reversal.
    #[inline(always)]
    pub fn push(&mut self, point: f64, mut count: impl FnMut(f64, f64, f64)) {
        let open = self.close(point, &mut count);
        if open.start == 1 {
            self.points[0] = self.points[1];
        }
        self.len = open.len();
        if self.len == DEPTH {
            self.make_room(point, &mut count);
        }
        self.points[self.len] = point;
        self.len += 1;
    }

    /// Counts what would be left if the signal ended at `last`, the residue as half cycles.
    #[inline]
    pub fn finish(&self, last: f64, mut count: impl FnMut(f64, f64, f64)) {
        let mut to = last;
        for &from in self.points[self.close(last, &mut count)].iter().rev() {
            if from != to {
                count(from, to, 0.5);
            }
            to = from;
        }
    }

    /// Counts the ranges that `point` closes, and returns the points that stay open.
    #[inline(always)]
    fn close(&self, point: f64, count: &mut impl FnMut(f64, f64, f64)) -> std::ops::Range<usize> {
        let mut len = self.len;
        while let [.., from, to] = self.points[..len] {
            if (point - to).abs() < (to - from).abs() {
                break;
            }
            if len == 2 {
                count(from, to, 0.5);
                return 1..2;
            }
            count(from, to, 1.0);
            len -= 2;
        }
        0..len
    }

    /// Drops the two newest reversals, whose range is the smallest. The three half cycles that
    /// they bound are counted now, and the one that replaces them is subtracted, so the total is
    /// exact while the ranges keep shrinking and slightly high if a large range follows.
    #[cold]
    fn make_room(&mut self, next: f64, count: &mut impl FnMut(f64, f64, f64)) {
        let [.., a, b, c] = self.points;
        for (from, to, cycles) in [(a, b, 0.5), (b, c, 0.5), (c, next, 0.5), (a, next, -0.5)] {
            count(from, to, cycles);
        }
        self.len -= 2;
    }
}
