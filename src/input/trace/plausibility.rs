//! Plausibility checks of a pressure curve.

use crate::engine::PressureCurve;
use crate::warning::{Warning, files as warning};

/// The angles at which a fired or motored cylinder peaks, in degrees after top dead centre.
pub const USUAL_PEAK: std::ops::RangeInclusive<f64> = -10.0..=45.0;
/// Peak pressures that an engine can have, in bar.
const USUAL_PRESSURE: std::ops::RangeInclusive<f64> = 10.0..=400.0;
/// The lowest ratio of indicated mean pressure to peak pressure that friction, cooling and pumping explain.
const LOWEST_WORK_RATIO: f64 = -0.04;

/// Peak pressures of an engine that does not fire, in bar. A closed throttle gives the lowest.
const MOTORED_PRESSURE: std::ops::RangeInclusive<f64> = 2.0..=400.0;
/// The highest ratio of indicated mean pressure to peak pressure in an engine that does not fire. It allows for an error in top dead centre.
const MOTORED_WORK_RATIO: f64 = 0.03;
/// The mean pressure that pumping against a closed throttle or an exhaust brake can take, in Pa.
const PUMPING: f64 = 5e5;

pub fn implausibilities(curve: &PressureCurve, motored: bool) -> impl Iterator<Item = Warning> {
    let (peak, angle) = curve.peak();
    let bar = peak / 1e5;
    let degrees = angle.to_degrees();
    let lowest = curve.pressures.iter().copied().fold(f64::MAX, f64::min);
    let work = mean_indicated(curve);
    let usual = if motored { MOTORED_PRESSURE } else { USUAL_PRESSURE };
    let least_work = LOWEST_WORK_RATIO * peak - if motored { PUMPING } else { 0.0 };
    let next = curve.angles.iter().skip(1).copied().chain([curve.angles[0] + curve.cycle]);
    let near_peak = curve.angles.iter().zip(next).filter(|(from, to)| curve.at(**from).max(curve.at(*to)) > 0.9 * peak);
    let widest = near_peak.map(|(from, to)| (to - from).to_degrees()).fold(0.0, f64::max);
    let beside = curve.at(angle - 0.06).max(curve.at(angle + 0.06));
    [
        (!usual.contains(&bar)).then(|| warning::trace_peak_unusual(bar)),
        (!USUAL_PEAK.contains(&degrees)).then(|| warning::trace_peak_angle_unusual(degrees)),
        (lowest < 0.0).then(|| warning::trace_negative(lowest / 1e5, 1.0 - 2.0 * lowest / peak.abs())),
        (lowest > 0.25 * peak).then(warning::trace_too_flat),
        (lowest >= 0.0 && work < least_work).then(warning::trace_mirrored),
        (motored && work > MOTORED_WORK_RATIO * peak).then(|| warning::trace_not_motored(work / 1e5)),
        (widest > 7.5).then(|| warning::trace_too_coarse(widest)),
        (widest <= 3.0 && beside < 0.6 * peak).then(|| warning::trace_spike(degrees)),
    ]
    .into_iter()
    .flatten()
}

/// ∮ p dV over the swept volume, for a long rod: dV = ½ sin θ dθ.
fn mean_indicated(curve: &PressureCurve) -> f64 {
    const STEPS: u32 = 720;
    let step = curve.cycle / f64::from(STEPS);
    (0..STEPS).map(|count| f64::from(count) * step).map(|angle| curve.at(angle) * 0.5 * angle.sin() * step).sum()
}
