//! Loads over speed, sampled until their peaks and the speeds at which they cross a limit are known.

use rayon::prelude::*;

use super::check::{Check, Limit};
use super::solver::Sample;

/// A peak is known when it cannot be higher by more than this share.
const PEAK_TOLERANCE: f64 = 1e-3;
/// Beside a peak, a gap wider than `WIDE_GAP` of the speed may hide a rise of `HIDDEN_RISE` of the peak's height.
const WIDE_GAP: f64 = 0.01;
const HIDDEN_RISE: f64 = 0.05;
/// A gap between two barred speeds of more than this share of the highest is searched for free ones.
const WIDEST_BARRED_GAP: f64 = 0.02;
/// Each round narrows what is unknown by a half or more.
const MOST_ROUNDS: usize = 30;

/// The samples over a range of speed, slowest first.
pub struct Curve {
    pub samples: Vec<Sample>,
}

/// One check's load, as a share of a limit if there is one.
#[derive(Clone, Copy)]
pub struct Track {
    pub check: usize,
    pub limit: Option<Limit>,
}

/// A range of speed in which a track is above its limit.
#[derive(Clone, Copy)]
pub struct Excess<'a> {
    pub speeds: [f64; 2],
    pub peak: &'a Sample,
}

/// What a search must find.
#[derive(Clone, Copy, PartialEq)]
pub enum Aim {
    HighestPeaks,
    PeaksAndCrossings,
}

impl Track {
    /// Returns a track for each limit, and for each check that has no limit.
    pub fn all(checks: &[Check]) -> Vec<Self> {
        let of_check = |(check, own): (usize, &Check)| {
            let second = own.continuous.and(own.passing).map(Some);
            [own.barring()].into_iter().chain(second).map(move |limit| Self { check, limit })
        };
        checks.iter().enumerate().flat_map(of_check).collect()
    }

    pub fn height(self, sample: &Sample) -> f64 {
        sample.loads[self.check].0 / self.limit.map_or(1.0, |limit| limit.at(sample.speed))
    }
}

impl Curve {
    /// Solves the `seeds`, which must lie near every peak, and then any further speeds that the tracks need.
    pub fn search(seeds: Vec<f64>, tracks: &[Track], aim: Aim, solve: impl Fn(f64) -> Sample + Sync) -> Self {
        let mut curve = Self { samples: Vec::new() };
        let mut wanted = seeds;
        for _ in 0..MOST_ROUNDS {
            wanted.sort_by(f64::total_cmp);
            wanted.dedup_by(|a, b| *a - *b <= 1e-9 * *a);
            curve.samples.par_extend(wanted.par_iter().map(|&speed| solve(speed)));
            curve.samples.sort_by(|a, b| a.speed.total_cmp(&b.speed));
            wanted = tracks.iter().flat_map(|&track| curve.next_speeds(track, aim)).collect();
            wanted.retain(|&speed| (curve.nearest(speed).speed - speed).abs() > 1e-9 * speed);
            if wanted.is_empty() {
                break;
            }
        }
        curve
    }

    /// Returns the speed and the height of every sample.
    fn profile(&self, track: Track) -> Vec<(f64, f64)> {
        self.samples.iter().map(|sample| (sample.speed, track.height(sample))).collect()
    }

    fn next_speeds(&self, track: Track, aim: Aim) -> Vec<f64> {
        let profile = self.profile(track);
        let highest = track.height(self.peak(track));
        let has_crossings = track.limit.is_some() && aim == Aim::PeaksAndCrossings;
        let mut wanted = Vec::new();
        for &[before, peak, after] in profile.array_windows().filter(|[a, b, c]| b.1 >= a.1 && b.1 >= c.1) {
            for (behind, ahead) in [(before, after), (after, before)] {
                let possible = peak.1 + hidden_rise(behind, peak, ahead);
                let matters = possible > highest || (has_crossings && peak.1 <= 1.0 && possible > 1.0);
                if matters && possible > peak.1 * (1.0 + PEAK_TOLERANCE) {
                    wanted.push(peak.0 + (ahead.0 - peak.0) / 3.0);
                }
            }
        }
        if has_crossings {
            let top = profile[profile.len() - 1].0;
            wanted.extend(profile.array_windows().filter_map(|&[a, b]| toward_crossing(a, b, top)));
        }
        wanted
    }

    pub fn nearest(&self, speed: f64) -> &Sample {
        let above = self.samples.partition_point(|sample| sample.speed < speed).min(self.samples.len() - 1);
        let (below, above) = (&self.samples[above.saturating_sub(1)], &self.samples[above]);
        if speed - below.speed < above.speed - speed { below } else { above }
    }

    pub fn peak(&self, track: Track) -> &Sample {
        highest(&self.samples, track)
    }

    pub fn excesses(&self, track: Track) -> Vec<Excess<'_>> {
        let profile = self.profile(track);
        let over: Vec<usize> = (0..profile.len()).filter(|&at| track.limit.is_some() && profile[at].1 > 1.0).collect();
        let end = |inside: usize, outside: usize| {
            let (speed, height) = profile[inside];
            profile.get(outside).map_or(speed, |out| speed + (out.0 - speed) * (height - 1.0) / (height - out.1))
        };
        let excess = |run: &[usize]| {
            let (first, last) = (run[0], run[run.len() - 1]);
            let speeds = [end(first, first.wrapping_sub(1)), end(last, last + 1)];
            Excess { speeds, peak: highest(&self.samples[first..=last], track) }
        };
        over.chunk_by(|a, b| a + 1 == *b).map(excess).collect()
    }
}

pub fn highest(samples: &[Sample], track: Track) -> &Sample {
    samples.iter().fold(&samples[0], |best, next| if track.height(next) > track.height(best) { next } else { best })
}

/// Returns how far a curve may rise above a `peak` toward `ahead`, if it is no steeper than from `behind`.
fn hidden_rise(behind: (f64, f64), peak: (f64, f64), ahead: (f64, f64)) -> f64 {
    let gap = (ahead.0 - peak.0).abs();
    let rise = (peak.1 - behind.1) * gap / (peak.0 - behind.0).abs();
    if gap > WIDE_GAP * peak.0 && peak.1 > behind.1.min(ahead.1) * (1.0 + 1e-9) {
        rise.max(HIDDEN_RISE * peak.1)
    } else {
        rise
    }
}

/// Returns the next speed to try between two neighbours, if the curve may cross 1 there at an unknown speed.
fn toward_crossing((from, a): (f64, f64), (to, b): (f64, f64), top: f64) -> Option<f64> {
    let gap = to - from;
    if a > 1.0 && b > 1.0 {
        return (gap > WIDEST_BARRED_GAP * top).then_some(from + gap / 2.0);
    }
    let is_near = (a - 1.0).abs().min((b - 1.0).abs()) < PEAK_TOLERANCE;
    let is_placed = gap < if is_near { 5e-3 } else { 1e-4 } * to;
    // On the flank of a resonance, the reciprocal of the height is nearly linear.
    let share = (1.0 - a) * b / (b - a);
    (a.max(b) > 1.0 && !is_placed).then(|| from + gap * share.clamp(0.05, 0.95))
}
