//! The alternating torque that the rule takes: the largest of any journal, speed and misfire.

use crate::analysis::steady::{Firing, Resolution, SteadyState};
use crate::analysis::sweep::{Check, HIGHEST_PASSING, Load, Solver, Source};
use crate::engine::{Operation, RPM, Torsion};
use crate::warning::{self, Warning};

pub struct Torque {
    pub amplitude: f64,
    /// The largest torque, mean included.
    pub peak: f64,
    pub source: String,
    /// Whether the torque differs from that of a rigid shaft.
    pub vibrates: bool,
    /// The damping ratio of each mode, if the torque comes from the engine's torsional model.
    pub damping_ratios: Vec<f64>,
    pub warnings: Vec<Warning>,
}

impl Torque {
    /// `speeds` are those of the load points, the operating speed first. `misfire` is the engine file's.
    pub fn new(steady: &SteadyState, speeds: &[f64], misfire: Option<usize>, given: Option<f64>) -> Self {
        let (calculated, mean) = Self::calculate(steady, speeds, misfire);
        let Some(amplitude) = given else { return calculated };
        let too_low = || warning::study::given_torque_too_low(amplitude, calculated.amplitude, &calculated.source);
        let warnings = Vec::from_iter((amplitude < calculated.amplitude).then(too_low));
        let peak = mean + amplitude;
        Self { amplitude, peak, source: "given".into(), vibrates: true, damping_ratios: Vec::new(), warnings }
    }

    /// Returns the torque of the engine's own model, and the largest mean torque.
    fn calculate(steady: &SteadyState, speeds: &[f64], misfire: Option<usize>) -> (Self, f64) {
        let operation = &steady.model.engine.operation;
        let barred = steady.system.as_ref().map_or(Vec::new(), |system| barred_ranges(&system.torsion, operation));
        let counts = |speed: &f64| !barred.iter().any(|&[from, to]| from < speed.abs() && speed.abs() < to);
        let speeds: Vec<f64> = [speeds[0]].into_iter().chain(speeds[1..].iter().copied().filter(counts)).collect();
        let checks = [Load::VibratoryTorque, Load::PeakTorque, Load::MeanTorque]
            .map(|load| Check::new("", load, Source::Journals));
        let solver = |misfires: Vec<usize>| {
            let firings: Vec<Firing> = [None].into_iter().chain(misfires.into_iter().map(Some)).collect();
            Solver { steady, checks: &checks, firings, resolution: Resolution::Fine }
        };
        let as_filed = solver(Vec::from_iter(misfire));
        let mut samples: Vec<_> = speeds.iter().map(|&speed| as_filed.at(speed)).collect();
        let mut method = "rigid shaft at".to_owned();
        if steady.system.is_some() {
            let [low, high] = operation.speed_range.unwrap_or([speeds[0].abs(); 2]);
            let free = without(&barred, [low, high]);
            let any_misfire = solver((0..steady.model.engine.drive.cylinders.len()).collect());
            samples.extend(free.iter().flat_map(|&speeds| any_misfire.find_peaks(speeds).samples));
            let outside = if free == [[low, high]] { "" } else { " outside the barred ranges" };
            method = format!("torsional vibration from {:.0} to {:.0} rpm{outside}, worst at", low / RPM, high / RPM);
        }
        let worst = samples
            .iter()
            .fold(&samples[0], |worst, next| if next.loads[0].0 > worst.loads[0].0 { next } else { worst });
        let (amplitude, firing) = worst.loads[0];
        let [peak, mean] = [1, 2].map(|check| samples.iter().map(|sample| sample.loads[check].0).fold(0.0, f64::max));
        let misfire = firing.map_or(String::new(), |cylinder| format!(", cylinder {} misfiring", cylinder + 1));
        let source = format!("{method} {:.0} rpm{misfire}", worst.speed / RPM);

        let vibrates = steady.system.is_some();
        let warnings = Vec::from_iter((!vibrates).then(warning::study::torsional_vibration_missing));
        let modes = steady.system.iter().flat_map(|system| &system.damped_modes);
        let damping_ratios = modes.map(|mode| mode.damping_ratio).collect();
        (Self { amplitude, peak, source, vibrates, damping_ratios, warnings }, mean)
    }
}

/// Returns the barred ranges as far as M68 permits them. Their speeds do not count toward the torque.
fn barred_ranges(torsion: &Torsion, operation: &Operation) -> Vec<[f64; 2]> {
    let highest = HIGHEST_PASSING * operation.rated_speed.unwrap_or(0.0);
    let allowed = torsion.barred_ranges.iter().map(|&[from, to]| [from, to.min(highest)]);
    allowed.filter(|[from, to]| from < to).collect()
}

/// Returns the parts of a range of speed that lie outside the `barred` ranges.
fn without(barred: &[[f64; 2]], whole: [f64; 2]) -> Vec<[f64; 2]> {
    barred.iter().fold(vec![whole], |free, &[start, end]| {
        let either_side = free.into_iter().flat_map(|[from, to]| [[from, to.min(start)], [from.max(end), to]]);
        either_side.filter(|[from, to]| from <= to).collect()
    })
}
