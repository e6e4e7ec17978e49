//! Miner's sum of rainflow cycles on each plane of each layer of each location.

use std::f64::consts::PI;

use serde::{Deserialize, Serialize};

use super::fan::{COUNT, Fan};
use super::planes::{Weights, hole_edge, normal_stress, weigh};
use super::rainflow::Residue;
use super::{Assessment, Layer, Strength};
use crate::engine::{Criterion, Material, POISSON};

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
        self.at(amplitude / strength.limit_for(amplitude, (to + from) / 2.0))
    }

    /// The damage of one cycle at this utilisation.
    #[inline]
    pub fn at(&self, utilisation: f64) -> f64 {
        // The cap is far past rupture, and keeps the power finite.
        let ratio = utilisation.min(1e6);
        let power = match self.whole_slope {
            Some(5) => (ratio * ratio) * (ratio * ratio),
            Some(slope) => ratio.powi(slope - 1),
            None => ratio.powf(self.slope - 1.0),
        };
        ratio * power * power.min(1.0) * self.per_knee
    }
}

/// Returns the factors that scale a location's [σ, τ] so that both have the fatigue limit σ_w.
pub fn scales(assessment: &Assessment) -> [f64; 2] {
    let shear = match assessment.criterion {
        // A hole's edge is in uniaxial stress.
        _ if assessment.is_hole => 1.0,
        Criterion::M53 => assessment.shear_weight.sqrt(),
        Criterion::Gough | Criterion::Findley | Criterion::NishiharaKawamoto => {
            assessment.strength.sigma_w / assessment.strength.tau_w
        }
        Criterion::MaxPrincipal => 1.0,
        Criterion::BrownMiller => {
            let per_shear = 5_f64.sqrt() * (1.0 + POISSON);
            2.0 * per_shear / (1.0 - POISSON + per_shear)
        }
    };
    [1.0, shear]
}

/// The rainflow count on one plane. The data that a reversal changes is nearly always in one cache line.
#[derive(Clone, Debug, Default)]
#[repr(C, align(64))]
struct Plane {
    /// The damage of the closed cycles.
    sum: f64,
    residue: Residue,
}

/// One layer of a location, which is counted by itself.
#[derive(Clone, Copy, Debug)]
struct Track {
    location: usize,
    strength: Strength,
}

#[derive(Clone, Debug)]
pub struct Damage {
    line: SnLine,
    /// The planes of a fillet, and those of a hole.
    fans: [Fan; 2],
    /// Every location's surface in order, and then their other layers.
    tracks: Vec<Track>,
    // The rest has an entry for each track. What every step reads is kept apart, to vectorise.
    planes: Vec<[Plane; COUNT]>,
    /// The sector of the last change of the stresses.
    sectors: Vec<u8>,
    bounds: Vec<[Weights; 2]>,
    scales: Vec<[f64; 2]>,
    /// The scaled stresses of the last instant, and of this one.
    last: Vec<[f64; 2]>,
    next: Vec<[f64; 2]>,
    has_turned: Vec<u8>,
}

/// One track's counting, as it is saved.
#[derive(Serialize, Deserialize)]
pub struct DamageRecord {
    pub last: [f64; 2],
    sector: u8,
    sums: [f64; COUNT],
    residues: [Vec<f64>; COUNT],
}

impl DamageRecord {
    /// Format 1 counted the normal stress at fillets. This ends such a count, and returns its damage
    /// if a range in it was above the fatigue limit.
    pub fn close_format_1(&self, line: &SnLine, assessment: &Assessment, sound: fn(&f64) -> bool) -> Option<f64> {
        if !self.last.iter().chain(&self.sums).chain(self.residues.iter().flatten()).all(sound) {
            return None;
        }
        let mut worst = 0.0_f64;
        let mut was_overloaded = false;
        for (plane, (&(mut sum), points)) in self.sums.iter().zip(&self.residues).enumerate() {
            let angle = PI * plane as f64 / COUNT as f64;
            let last = weigh(if assessment.is_hole { hole_edge(angle) } else { normal_stress(angle) }, self.last);
            Residue::from_points(points)?.finish(last, |from, to, cycles| {
                let damage = line.damage(&assessment.strength, from, to);
                was_overloaded |= damage > line.at(1.0);
                sum += cycles * damage;
            });
            worst = worst.max(sum);
        }
        Some(if was_overloaded { worst } else { 0.0 })
    }
}

impl Damage {
    pub fn new(material: &Material, assessments: &[Assessment]) -> Self {
        let located = || assessments.iter().enumerate();
        let surfaces = located().map(|(location, assessment)| (location, Layer::surface(assessment.strength)));
        let others =
            located().flat_map(|(location, assessment)| assessment.others.iter().map(move |&layer| (location, layer)));
        let layers: Vec<(usize, Layer)> = surfaces.chain(others).collect();
        let fans = [Fan::new(false), Fan::new(true)];
        let count = layers.len();
        let first_bounds = |&(location, _): &(usize, Layer)| fans[usize::from(assessments[location].is_hole)].bounds(0);
        Self {
            line: SnLine::new(material),
            tracks: layers.iter().map(|&(location, layer)| Track { location, strength: layer.strength }).collect(),
            planes: vec![Default::default(); count],
            sectors: vec![0; count],
            bounds: layers.iter().map(first_bounds).collect(),
            scales: layers.iter().map(|&(location, layer)| layer.stress(scales(&assessments[location]))).collect(),
            last: vec![[0.0; 2]; count],
            next: vec![[0.0; 2]; count],
            has_turned: vec![0; count.next_multiple_of(8)],
            fans,
        }
    }

    /// Starts the count from the first [σ, τ] of every location.
    pub fn start(&mut self, assessments: &[Assessment], stresses: &[[f64; 2]]) {
        self.scale(stresses);
        for ((planes, track), &stress) in self.planes.iter_mut().zip(&self.tracks).zip(&self.next) {
            let fan = &self.fans[usize::from(assessments[track.location].is_hole)];
            for (index, plane) in planes.iter_mut().enumerate() {
                plane.residue.push(fan.stress(index, stress), |_, _, _| ());
            }
        }
        std::mem::swap(&mut self.last, &mut self.next);
    }

    #[inline(always)]
    fn scale(&mut self, stresses: &[[f64; 2]]) {
        let factors = stresses.as_flattened().iter().zip(self.scales.as_flattened());
        self.next.as_flattened_mut().iter_mut().zip(factors).for_each(|(next, (stress, scale))| *next = stress * scale);
        for track in stresses.len()..self.tracks.len() {
            let stress = stresses[self.tracks[track].location];
            let scale = self.scales[track];
            self.next[track] = [stress[0] * scale[0], stress[1] * scale[1]];
        }
    }

    /// Adds the next [σ, τ] of every location.
    #[inline(always)]
    pub fn add(&mut self, assessments: &[Assessment], stresses: &[[f64; 2]]) {
        self.scale(stresses);
        // Slices of one known length let the compiler remove the bounds checks.
        let count = self.tracks.len();
        let line = self.line;
        let tracks = &self.tracks[..count];
        let last = &self.last[..count];
        let bounds = &mut self.bounds[..count];
        let next = &self.next[..count];
        let planes = &mut self.planes[..count];
        let sectors = &mut self.sectors[..count];
        let change = |track: usize| [0, 1].map(|part| next[track][part] - last[track][part]);

        for (track, has_turned) in self.has_turned[..count].iter_mut().enumerate() {
            let [from, to] = bounds[track].map(|bound| weigh(bound, change(track)));
            *has_turned = u8::from(from < 0.0) | u8::from(to > 0.0);
        }
        // Most tracks have not turned, so the flags are tested eight at a time.
        for (group, &flags) in self.has_turned.as_chunks().0.iter().enumerate() {
            for track in set_bits(u64::from_le_bytes(flags)).map(|bit| 8 * group + bit / 8) {
                let Track { location, strength } = &tracks[track];
                let fan = &self.fans[usize::from(assessments[*location].is_hole)];
                let (sector, reversed) = fan.turn(sectors[track].into(), change(track));
                sectors[track] = sector as u8;
                bounds[track] = fan.bounds(sector);
                for index in set_bits(reversed.into()) {
                    let Plane { sum, residue } = &mut planes[track][index];
                    residue.push(fan.stress(index, last[track]), |from, to, cycles| {
                        *sum += cycles * line.damage(strength, from, to);
                    });
                }
            }
        }
        std::mem::swap(&mut self.last, &mut self.next);
    }

    /// A location's damage so far on its worst plane and layer, the open ranges counted as half cycles.
    pub fn total(&self, location: usize, assessment: &Assessment) -> f64 {
        let others = (location + 1..self.tracks.len()).filter(|&track| self.tracks[track].location == location);
        let fan = &self.fans[usize::from(assessment.is_hole)];
        let tracks = [location].into_iter().chain(others.take(assessment.others.len()));
        tracks.map(|track| self.on_worst_plane(track, fan)).fold(0.0, f64::max)
    }

    fn on_worst_plane(&self, track: usize, fan: &Fan) -> f64 {
        let on_plane = |(index, plane): (usize, &Plane)| {
            let mut sum = plane.sum;
            plane.residue.finish(fan.stress(index, self.last[track]), |from, to, cycles| {
                sum += cycles * self.line.damage(&self.tracks[track].strength, from, to);
            });
            sum
        };
        self.planes[track].iter().enumerate().map(on_plane).fold(0.0, f64::max)
    }

    pub fn save(&self) -> Vec<DamageRecord> {
        let record = |(track, planes): (usize, &[Plane; COUNT])| DamageRecord {
            last: self.last[track],
            sector: self.sectors[track],
            sums: planes.each_ref().map(|plane| plane.sum),
            residues: planes.each_ref().map(|plane| plane.residue.points().to_vec()),
        };
        self.planes.iter().enumerate().map(record).collect()
    }

    /// `None` if the records do not fit these locations, or hold a number that `sound` refuses.
    pub fn load(
        &mut self,
        assessments: &[Assessment],
        records: &[DamageRecord],
        sound: fn(&f64) -> bool,
    ) -> Option<()> {
        if records.len() != self.planes.len() {
            return None;
        }
        for (track, record) in records.iter().enumerate() {
            let is_hole = assessments[self.tracks[track].location].is_hole;
            let fan = &self.fans[usize::from(is_hole)];
            let sector = usize::from(record.sector);
            let mut stresses = record.last.iter().chain(record.residues.iter().flatten());
            let sums_fit = record.sums.iter().all(|sum| sum.abs() < 1e300);
            if sector >= fan.sectors() || !stresses.all(sound) || !sums_fit {
                return None;
            }
            self.sectors[track] = record.sector;
            self.bounds[track] = fan.bounds(sector);
            self.last[track] = record.last;
            for ((plane, &sum), points) in self.planes[track].iter_mut().zip(&record.sums).zip(&record.residues) {
                *plane = Plane { sum, residue: Residue::from_points(points)? };
            }
        }
        Some(())
    }
}

/// The places of the bits that are set, lowest first.
#[inline(always)]
fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(place)
    })
}
