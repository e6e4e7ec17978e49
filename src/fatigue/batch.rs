//! Rainflow counting of a whole signal, for the plots of a report.

use super::rainflow::Residue;

/// This many reversals are gathered before any is counted.
const BATCH: usize = 512;

/// Counts one signal that arrives in pieces.
///
/// A processor cannot predict the branches of a noisy signal. So reversals are gathered without branches, the
/// innermost cycles are removed in the same way, and only the rest goes to the residue.
#[derive(Clone, Debug)]
pub struct Counter {
    residue: Residue,
    reversals: [f64; BATCH],
    gathered: usize,
    last: f64,
    /// The signal's direction. It is `None` before the signal has changed.
    is_rising: Option<bool>,
}

impl Default for Counter {
    fn default() -> Self {
        Self { residue: Residue::default(), reversals: [0.0; BATCH], gathered: 0, last: 0.0, is_rising: None }
    }
}

impl Counter {
    pub fn feed(&mut self, mut samples: &[f64], mut count: impl FnMut(f64, f64, f64)) {
        if let (0, Some(&first)) = (self.residue.points().len(), samples.first()) {
            self.residue.push(first, &mut count);
            self.last = first;
        }
        let first_move = || samples.iter().find(|&&sample| sample != self.last).map(|&sample| sample > self.last);
        let Some(mut was_rising) = self.is_rising.or_else(first_move) else { return };
        while !samples.is_empty() {
            let piece;
            (piece, samples) = samples.split_at(samples.len().min(BATCH - self.gathered));
            let mut last = self.last;
            let mut gathered = self.gathered;
            for &sample in piece {
                let is_rising = (sample > last) | (was_rising & (sample >= last));
                self.reversals[gathered % BATCH] = last;
                gathered += usize::from(is_rising != was_rising);
                last = sample;
                was_rising = is_rising;
            }
            self.last = last;
            self.gathered = gathered;
            if gathered == BATCH {
                self.count_gathered(&mut count);
            }
        }
        self.is_rising = Some(was_rising);
    }

    pub fn finish(mut self, mut count: impl FnMut(f64, f64, f64)) {
        self.count_gathered(&mut count);
        self.residue.finish(self.last, count);
    }

    fn count_gathered(&mut self, count: &mut impl FnMut(f64, f64, f64)) {
        let mut left = std::mem::take(&mut self.gathered);
        for _ in 0..4 {
            left = sift(&mut self.reversals[..left], count);
        }
        self.reversals[..left].iter().for_each(|&reversal| self.residue.push(reversal, &mut *count));
    }
}

/// Counts each range that lies within both its neighbours, which the residue would close at once.
/// Moves the other reversals to the front, and returns how many they are.
fn sift(reversals: &mut [f64], count: &mut impl FnMut(f64, f64, f64)) -> usize {
    // Whether the range that ends at each reversal is such a cycle. Two never adjoin.
    let mut ends_cycle = [false; BATCH + 1];
    for (ends_cycle, &[before, from, to, after]) in ends_cycle[2..].iter_mut().zip(reversals.array_windows()) {
        let range = (to - from).abs();
        *ends_cycle = (range < (from - before).abs()) & (range <= (after - to).abs());
    }
    let mut ends = [0_u16; BATCH];
    let mut cycles = 0;
    for (&ends_cycle, end) in ends_cycle[..reversals.len()].iter().zip(0..) {
        ends[cycles % BATCH] = end;
        cycles += usize::from(ends_cycle);
    }
    ends[..cycles].iter().for_each(|&end| count(reversals[usize::from(end) - 1], reversals[usize::from(end)], 1.0));

    let mut kept = 0;
    for (index, &[ends, starts]) in ends_cycle[..=reversals.len()].array_windows().enumerate() {
        reversals[kept] = reversals[index];
        kept += usize::from(!(ends | starts));
    }
    kept
}
