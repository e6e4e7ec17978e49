//! The alternating torque that the rule takes: the largest of any journal, speed and misfire.

use rayon::prelude::*;

use crate::analysis::steady::SteadyState;
use crate::analysis::sweep::HIGHEST_PASSING;
use crate::engine::{Operation, Torsion};
use crate::fatigue::Range;
use crate::input::units::RPM;
use crate::warning::{self, Warning};

/// The speed range is searched in this many even steps, and at each resonance.
const STEPS: u32 = 80;
/// The peaks of that search which are then climbed to their tops.
const PEAKS_CLIMBED: usize = 4;
/// Each halves the distance to a peak's top.
const CLIMBING_STEPS: u32 = 6;

pub struct Torque {
    pub amplitude: f64,
    /// With the mean torque.
    pub peak: f64,
    pub source: String,
    /// Whether it is other than a rigid shaft's.
    pub vibrates: bool,
    /// Of each mode, if it is of the engine's torsional model.
    pub damping_ratios: Vec<f64>,
    pub warnings: Vec<Warning>,
}

/// The largest torques of any journal in one steady state.
#[derive(Clone, Copy)]
struct Case {
    speed: f64,
    misfire: Option<usize>,
    amplitude: f64,
    mean: f64,
    peak: f64,
}

impl Torque {
    /// `speeds` are those of the load points, the operating speed first. `misfire` is the engine file's.
    pub fn new(steady: &SteadyState, speeds: &[f64], misfire: Option<usize>, given: Option<f64>) -> Self {
        let barred =
            steady.system.as_ref().map_or(Vec::new(), |system| barred_ranges(&system.torsion, speeds[0].abs()));
        let counts = |speed: &f64| !barred.iter().any(|&[from, to]| from < speed.abs() && speed.abs() < to);
        let speeds: Vec<f64> = [speeds[0]].into_iter().chain(speeds[1..].iter().copied().filter(counts)).collect();
        let misfires = [None].into_iter().chain(misfire.map(Some));
        let mut cases: Vec<Case> = misfires.flat_map(|misfire| Case::at_each(steady, misfire, &speeds)).collect();
        let mut warnings = Vec::new();
        let mut method = "rigid shaft at".to_owned();
        if steady.system.is_some() {
            let ([low, high], assumption) = speed_range(&steady.model.engine.operation, speeds[0].abs());
            let free = without(&barred, [low, high]);
            cases.extend(free.iter().flat_map(|&[from, to]| search(steady, from, to)));
            let outside = if free == [[low, high]] { "" } else { " outside the barred ranges" };
            method = format!("torsional vibration from {:.0} to {:.0} rpm{outside}, worst at", low / RPM, high / RPM);

            warnings.extend(assumption.filter(|_| given.is_none()));
        }
        let worst = cases.iter().copied().fold(cases[0], Case::or_worse);
        let largest = |of: fn(&Case) -> f64| cases.iter().map(of).fold(0.0, f64::max);
        let source = format!("{method} {}", worst.describe());

        if let Some(amplitude) = given {
            warnings.extend(
                (amplitude < worst.amplitude)
                    .then(|| warning::study::given_torque_too_low(amplitude, worst.amplitude, &source)),
            );
            let peak = largest(|case| case.mean) + amplitude;
            return Self {
                amplitude,
                peak,
                source: "given".into(),
                vibrates: true,
                damping_ratios: Vec::new(),
                warnings,
            };
        }
        let vibrates = steady.system.is_some();
        warnings.extend((!vibrates).then(warning::study::torsional_vibration_missing));
        let modes = steady.system.iter().flat_map(|system| &system.damped_modes);
        let damping_ratios = modes.map(|mode| mode.damping_ratio).collect();
        Self { amplitude: worst.amplitude, peak: largest(|case| case.peak), source, vibrates, damping_ratios, warnings }
    }
}

impl Case {
    fn at_each(steady: &SteadyState, misfire: Option<usize>, speeds: &[f64]) -> Vec<Self> {
        let operation = Operation { misfiring_cylinder: misfire, ..steady.model.engine.operation.clone() };
        let at = |&speed: &f64| {
            let ranges = steady.torque_ranges(&operation, speed);
            let largest = |of: fn(Range) -> f64| ranges.iter().map(|&range| of(range).abs()).fold(0.0, f64::max);
            let [amplitude, mean, peak] = [Range::amplitude, Range::mean, Range::peak].map(largest);
            Self { speed, misfire, amplitude, mean, peak }
        };
        speeds.par_iter().map(at).collect()
    }

    fn or_worse(self, other: Self) -> Self {
        if other.amplitude > self.amplitude { other } else { self }
    }

    /// The top of the peak that lies within `reach` of this speed.
    fn climb(mut self, steady: &SteadyState, mut reach: f64, [low, high]: [f64; 2]) -> Self {
        for _ in 0..CLIMBING_STEPS {
            reach /= 2.0;
            let either_side = [self.speed - reach, self.speed + reach].map(|speed| speed.clamp(low, high));
            self = Self::at_each(steady, self.misfire, &either_side).into_iter().fold(self, Self::or_worse);
        }
        self
    }

    fn describe(&self) -> String {
        let misfire = self.misfire.map_or(String::new(), |cylinder| format!(", cylinder {} misfiring", cylinder + 1));
        format!("{:.0} rpm{misfire}", self.speed / RPM)
    }
}

/// The speed range with all cylinders firing, and with each misfiring in turn. Dampers move a peak
/// from its natural frequency, so the highest ones are climbed.
fn search(steady: &SteadyState, low: f64, high: f64) -> Vec<Case> {
    let step = (high - low) / f64::from(STEPS);
    let mut speeds: Vec<f64> = (0..=STEPS).map(|index| low + f64::from(index) * step).collect();
    speeds.extend(steady.resonances(low, high).iter().map(|resonance| resonance.speed));
    speeds.sort_by(f64::total_cmp);

    let misfires = [None].into_iter().chain((0..steady.model.engine.drive.cylinders.len()).map(Some));
    let curves: Vec<Vec<Case>> = misfires.map(|misfire| Case::at_each(steady, misfire, &speeds)).collect();
    let mut peaks: Vec<Case> = curves.iter().flat_map(|curve| peaks(curve)).collect();
    peaks.sort_by(|a, b| b.amplitude.total_cmp(&a.amplitude));
    let tops = peaks.iter().take(PEAKS_CLIMBED).map(|peak| peak.climb(steady, step, [low, high]));
    curves.concat().into_iter().chain(tops).collect()
}

/// The cases that have no higher neighbour.
fn peaks(curve: &[Case]) -> impl Iterator<Item = Case> {
    let neighbours = |index: usize| &curve[index.saturating_sub(1)..curve.len().min(index + 2)];
    let is_peak = move |&index: &usize| neighbours(index).iter().all(|case| case.amplitude <= curve[index].amplitude);
    (0..curve.len()).filter(is_peak).map(|index| curve[index])
}

/// The speeds that do not count toward the torque: those that are barred, and may be.
fn barred_ranges(torsion: &Torsion, operating_speed: f64) -> Vec<[f64; 2]> {
    let highest = HIGHEST_PASSING * torsion.rated_speed.unwrap_or(operating_speed);
    let allowed = torsion.barred_ranges.iter().map(|&[from, to]| [from, to.min(highest)]);
    allowed.filter(|[from, to]| from < to).collect()
}

/// What the `barred` ranges leave of a range of speed.
fn without(barred: &[[f64; 2]], whole: [f64; 2]) -> Vec<[f64; 2]> {
    barred.iter().fold(vec![whole], |free, &[start, end]| {
        let either_side = free.into_iter().flat_map(|[from, to]| [[from, to.min(start)], [from.max(end), to]]);
        either_side.filter(|[from, to]| from <= to).collect()
    })
}

/// The lowest and highest speed, and a doubt if they are assumed.
fn speed_range(operation: &Operation, speed: f64) -> ([f64; 2], Option<Warning>) {
    match (operation.speed_range, &operation.load_points[..]) {
        (Some(range), _) => (range, None),
        (None, [slowest, .., fastest]) => ([slowest.speed.min(speed), fastest.speed.max(speed)], None),
        (None, _) => (
            [0.4 * speed, speed],
            Some(warning::engine::speed_range_assumed(&crate::engine::in_rpm([0.4 * speed, speed]))),
        ),
    }
}
