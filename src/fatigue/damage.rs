//! Miner's sum of rainflow cycles on each plane of each location.

use serde::{Deserialize, Serialize};

use super::fan::{COUNT, Fan};
use super::planes::{Weights, weigh};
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
    /// Of the way its stresses last moved.
    sector: usize,
    /// The damage of the closed cycles on each plane.
    sums: [f64; COUNT],
    residues: [Residue; COUNT],
}

#[derive(Clone, Debug)]
pub struct Damage {
    line: SnLine,
    /// For a fillet, and for a hole.
    fans: [Fan; 2],
    sites: Vec<Site>,
    // What every step reads of every location, apart from the rest so that it vectorises.
    last: Vec<[f64; 2]>,
    bounds: [Vec<Weights>; 2],
    has_turned: Vec<u8>,
}

/// One location's counting, as it is saved.
#[derive(Serialize, Deserialize)]
pub struct DamageRecord {
    last: [f64; 2],
    sector: u8,
    sums: [f64; COUNT],
    residues: [Vec<f64>; COUNT],
}

impl Damage {
    pub fn new(material: &Material, assessments: &[Assessment]) -> Self {
        let (fans, count) = ([Fan::new(false), Fan::new(true)], assessments.len());
        let bound = |side: usize| assessments.iter().map(|a| fans[usize::from(a.is_hole)].bounds(0)[side]).collect();
        Self {
            line: SnLine::new(material),
            sites: vec![Site::default(); count],
            last: vec![[0.0; 2]; count],
            bounds: [bound(0), bound(1)],
            has_turned: vec![0; count.next_multiple_of(8)],
            fans,
        }
    }

    /// Takes the first [σ, τ] of every location.
    pub fn start(&mut self, assessments: &[Assessment], stresses: &[[f64; 2]]) {
        for ((site, assessment), &stress) in self.sites.iter_mut().zip(assessments).zip(stresses) {
            for (plane, residue) in site.residues.iter_mut().enumerate() {
                residue.push(self.fans[usize::from(assessment.is_hole)].stress(plane, stress), |_, _, _| ());
            }
        }
        self.last.copy_from_slice(stresses);
    }

    /// Takes the next [σ, τ] of every location.
    #[inline(always)]
    pub fn add(&mut self, assessments: &[Assessment], stresses: &[[f64; 2]]) {
        let changes = stresses.iter().zip(&self.last).map(|(now, last)| [now[0] - last[0], now[1] - last[1]]);
        let bounds = self.bounds[0].iter().zip(&self.bounds[1]);
        for ((has_turned, change), (&from, &to)) in self.has_turned.iter_mut().zip(changes).zip(bounds) {
            *has_turned = u8::from(weigh(from, change) < 0.0) | u8::from(weigh(to, change) > 0.0);
        }
        // Most have not, so they are passed over eight at a time.
        for group in 0..self.has_turned.len() / 8 {
            let mut flags = u64::from_le_bytes(self.has_turned.as_chunks().0[group]);
            while flags != 0 {
                let location = 8 * group + flags.trailing_zeros() as usize / 8;
                self.count_reversals(location, &assessments[location], stresses[location]);
                flags &= flags - 1;
            }
        }
        self.last.copy_from_slice(stresses);
    }

    #[inline(always)]
    fn count_reversals(&mut self, location: usize, assessment: &Assessment, stress: [f64; 2]) {
        let (site, last) = (&mut self.sites[location], self.last[location]);
        let fan = &self.fans[usize::from(assessment.is_hole)];
        let (sector, mut reversed) = fan.turn(site.sector, [stress[0] - last[0], stress[1] - last[1]]);
        site.sector = sector;
        [self.bounds[0][location], self.bounds[1][location]] = fan.bounds(sector);
        while reversed != 0 {
            let plane = reversed.trailing_zeros() as usize;
            site.residues[plane].push(fan.stress(plane, last), |from, to, cycles| {
                site.sums[plane] += cycles * self.line.damage(&assessment.strength, from, to);
            });
            reversed &= reversed - 1;
        }
    }

    /// A location's damage so far on its worst plane, the open ranges counted as half cycles.
    pub fn total(&self, location: usize, assessment: &Assessment) -> f64 {
        let (site, fan) = (&self.sites[location], &self.fans[usize::from(assessment.is_hole)]);
        let on_plane = |plane: usize| {
            let mut sum = site.sums[plane];
            site.residues[plane].finish(fan.stress(plane, self.last[location]), |from, to, cycles| {
                sum += cycles * self.line.damage(&assessment.strength, from, to);
            });
            sum
        };
        (0..COUNT).map(on_plane).fold(0.0, f64::max)
    }

    pub fn save(&self) -> Vec<DamageRecord> {
        let records = self.sites.iter().zip(&self.last).map(|(site, &last)| DamageRecord {
            last,
            sector: site.sector as u8,
            sums: site.sums,
            residues: site.residues.each_ref().map(|residue| residue.points().to_vec()),
        });
        records.collect()
    }

    /// `None` if the records do not fit these locations, or hold a number that `sound` refuses.
    pub fn load(
        &mut self,
        assessments: &[Assessment],
        records: &[DamageRecord],
        sound: fn(&f64) -> bool,
    ) -> Option<()> {
        (records.len() == self.sites.len()).then_some(())?;
        for (location, (site, record)) in self.sites.iter_mut().zip(records).enumerate() {
            let (fan, sector) = (&self.fans[usize::from(assessments[location].is_hole)], usize::from(record.sector));
            let mut stresses = record.last.iter().chain(record.residues.iter().flatten());
            let sums_fit = record.sums.iter().all(|sum| sum.abs() < 1e300);
            (sector < fan.sectors() && stresses.all(sound) && sums_fit).then_some(())?;
            (site.sector, site.sums, self.last[location]) = (sector, record.sums, record.last);
            [self.bounds[0][location], self.bounds[1][location]] = fan.bounds(sector);
            for (residue, points) in site.residues.iter_mut().zip(&record.residues) {
                *residue = Residue::from_points(points)?;
            }
        }
        Some(())
    }
}
