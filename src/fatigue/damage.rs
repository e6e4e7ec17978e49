//! Miner's sum of rainflow cycles on each plane of each location.

use serde::{Deserialize, Serialize};

use super::planes::{COUNT, Fan, Trend};
use super::rainflow::Residue;
use super::{Assessment, Strength};
use crate::engine::Material;

/// An S-N line with slope k above its knee and 2k − 1 below (Haibach).
#[derive(Clone, Copy, Debug)]
pub struct SnLine {
    slope: f64,
    /// The slope, where it is a whole number: such powers are much cheaper.
    whole_slope: Option<i32>,
    per_knee: f64,
}

impl SnLine {
    pub fn new(material: &Material) -> Self {
        let slope = material.sn_slope;
        Self { slope, whole_slope: (slope.fract() == 0.0).then_some(slope as i32), per_knee: 1.0 / material.sn_knee }
    }

    /// The damage of one cycle between two stresses.
    #[inline]
    pub fn damage(&self, strength: &Strength, from: f64, to: f64) -> f64 {
        let amplitude = (to - from).abs() / 2.0;
        // The cap is far past rupture, and keeps the power finite.
        let ratio = (amplitude / strength.limit_for(amplitude, (to + from) / 2.0)).min(1e6);
        let power = match self.whole_slope {
            Some(5) => (ratio * ratio) * (ratio * ratio),
            Some(slope) => ratio.powi(slope - 1),
            None => ratio.powf(self.slope - 1.0),
        };
        ratio * power * power.min(1.0) * self.per_knee
    }
}

/// The counting at one location.
#[derive(Clone, Debug, Default)]
struct Site {
    last: [f64; 2],
    /// The way the stress last moved on each plane.
    trend: Trend,
    /// The damage of the closed cycles on each plane.
    sums: [f64; COUNT],
}

#[derive(Clone, Debug)]
pub struct Damage {
    line: SnLine,
    /// For a fillet, and for a hole.
    fans: [Fan; 2],
    sites: Vec<Site>,
    residues: Vec<[Residue; COUNT]>,
}

/// One location's counting, as it is saved.
#[derive(Serialize, Deserialize)]
pub struct DamageRecord {
    last: [f64; 2],
    rising: u32,
    falling: u32,
    sums: [f64; COUNT],
    residues: [Vec<f64>; COUNT],
}

impl Damage {
    pub fn new(material: &Material, locations: usize) -> Self {
        Self {
            line: SnLine::new(material),
            fans: [Fan::new(false), Fan::new(true)],
            sites: vec![Site::default(); locations],
            residues: vec![Default::default(); locations],
        }
    }

    /// Takes the first [σ, τ] of every location.
    pub fn start(&mut self, assessments: &[Assessment], stresses: &[[f64; 2]]) {
        for (index, &stress) in stresses.iter().enumerate() {
            self.sites[index].last = stress;
            for (plane, residue) in self.residues[index].iter_mut().enumerate() {
                residue.push(self.fans[usize::from(assessments[index].is_hole)].stress(plane, stress), |_, _, _| ());
            }
        }
    }

    /// Takes the next [σ, τ] of every location, with the best instructions that the processor has.
    pub fn add(&mut self, assessments: &[Assessment], stresses: &[[f64; 2]]) {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx") {
            // SAFETY: the processor has AVX.
            return unsafe { self.add_avx(assessments, stresses) };
        }
        self.add_with(assessments, stresses, Fan::trend);
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx")]
    fn add_avx(&mut self, assessments: &[Assessment], stresses: &[[f64; 2]]) {
        self.add_with(assessments, stresses, |fan, change| fan.trend_avx(change));
    }

    #[inline(always)]
    pub(super) fn add_with(
        &mut self,
        assessments: &[Assessment],
        stresses: &[[f64; 2]],
        trend: impl Fn(&Fan, [f64; 2]) -> Trend,
    ) {
        let locations = self.sites.iter_mut().zip(&mut self.residues).zip(assessments).zip(stresses);
        for (((site, residues), assessment), &stress) in locations {
            let fan = &self.fans[usize::from(assessment.is_hole)];
            let (before, now) = (site.trend, trend(fan, [stress[0] - site.last[0], stress[1] - site.last[1]]));
            let mut reversed = before.rising & now.falling | before.falling & now.rising;
            while reversed != 0 {
                let plane = reversed.trailing_zeros() as usize;
                let sum = &mut site.sums[plane];
                residues[plane].push(fan.stress(plane, site.last), |from, to, cycles| {
                    *sum += cycles * self.line.damage(&assessment.strength, from, to);
                });
                reversed &= reversed - 1;
            }
            site.trend = Trend {
                rising: now.rising | before.rising & !now.falling,
                falling: now.falling | before.falling & !now.rising,
            };
            site.last = stress;
        }
    }

    /// A location's damage so far on its worst plane, the open ranges counted as half cycles.
    pub fn total(&self, location: usize, assessment: &Assessment) -> f64 {
        let (site, fan) = (&self.sites[location], &self.fans[usize::from(assessment.is_hole)]);
        let on_plane = |plane: usize| {
            let mut sum = site.sums[plane];
            self.residues[location][plane].finish(fan.stress(plane, site.last), |from, to, cycles| {
                sum += cycles * self.line.damage(&assessment.strength, from, to);
            });
            sum
        };
        (0..COUNT).map(on_plane).fold(0.0, f64::max)
    }

    pub fn save(&self) -> Vec<DamageRecord> {
        let records = self.sites.iter().zip(&self.residues).map(|(site, residues)| DamageRecord {
            last: site.last,
            rising: site.trend.rising,
            falling: site.trend.falling,
            sums: site.sums,
            residues: residues.each_ref().map(|residue| residue.points().to_vec()),
        });
        records.collect()
    }

    /// `None` if the records do not fit these locations, or hold a number that `sound` refuses.
    pub fn load(&mut self, records: &[DamageRecord], sound: fn(&f64) -> bool) -> Option<()> {
        (records.len() == self.sites.len()).then_some(())?;
        for ((site, residues), record) in self.sites.iter_mut().zip(&mut self.residues).zip(records) {
            let mut stresses = record.last.iter().chain(record.residues.iter().flatten());
            let fits = (record.rising | record.falling) >> COUNT == 0;
            (fits && stresses.all(sound) && record.sums.iter().all(|sum| sum.abs() < 1e300)).then_some(())?;
            *site = Site {
                last: record.last,
                trend: Trend { rising: record.rising, falling: record.falling },
                sums: record.sums,
            };
            for (residue, points) in residues.iter_mut().zip(&record.residues) {
                *residue = Residue::from_points(points)?;
            }
        }
        Some(())
    }
}
