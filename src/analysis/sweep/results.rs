//! The results of a sweep, as they appear in the JSON.

use std::f64::consts::TAU;

use serde::Serialize;

use super::check::{Check, Load};
use super::curve::{Curve, Track};
use super::scan::SpeedScan;
use crate::analysis::steady::Resonance;
use crate::modal::DampedMode;

#[derive(Serialize)]
pub struct CriticalSpeed {
    #[serde(flatten)]
    pub resonance: Resonance,
    pub utilisation: f64,
    /// The largest torque amplitude of any journal.
    pub alternating_torque: f64,
}

#[derive(Serialize)]
pub struct Damped {
    /// The undamped mode that it is most like, counted from 1.
    pub mode: usize,
    /// The damped frequency, in Hz.
    pub frequency: f64,
    pub damping_ratio: f64,
}

impl From<&DampedMode> for Damped {
    fn from(mode: &DampedMode) -> Self {
        Self { mode: mode.mode + 1, frequency: mode.frequency / TAU, damping_ratio: mode.damping_ratio }
    }
}

/// One load of one part other than the crankshaft.
#[derive(Serialize)]
pub struct PartLoad {
    pub part: String,
    pub load: Load,
    /// The load at each of the sweep's points.
    pub values: Vec<f64>,
    pub worst: Worst,
    pub worst_misfiring: Option<Worst>,
}

/// The point where a load is nearest to its limit, or highest if it has none.
#[derive(Serialize)]
pub struct Worst {
    pub speed: f64,
    pub value: f64,
    /// The continuous and the transient limit at that speed.
    pub limit: Option<f64>,
    pub passing_limit: Option<f64>,
    /// The cylinder that misfires, counted from 1.
    pub cylinder: Option<usize>,
}

impl Worst {
    fn new(curve: &Curve, check: &Check, track: Track) -> Self {
        let peak = curve.peak(track);
        let (value, firing) = peak.loads[track.check];
        Self {
            speed: peak.speed,
            value,
            limit: check.barring().map(|limit| limit.at(peak.speed)),
            passing_limit: check.passing.map(|limit| limit.at(peak.speed)),
            cylinder: firing.map(|cylinder| cylinder + 1),
        }
    }
}

impl PartLoad {
    pub fn all(scan: &SpeedScan, speeds: &[f64]) -> Vec<Self> {
        let of_check = |(check, track): (&Check, Track)| Self {
            part: check.part.clone(),
            load: check.load,
            values: speeds.iter().map(|&speed| scan.asked.nearest(speed).loads[track.check].0).collect(),
            worst: Worst::new(&scan.asked, check, track),
            worst_misfiring: scan.misfiring.as_ref().map(|curve| Worst::new(curve, check, track)),
        };
        scan.tracks().skip(1).map(of_check).collect()
    }
}
