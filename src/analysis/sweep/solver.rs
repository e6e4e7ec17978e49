//! Every check's load at one speed.

use super::check::{Check, Load, Source};
use crate::analysis::steady::{Firing, PeriodicState, Point, Resolution, SteadyState, Waveform, worst_points};
use crate::fatigue::Range;
use crate::simulation::worst;

/// This value stands for the hammering of a mesh whose mean torque is nearly zero.
const MOST_HAMMERING: f64 = 99.0;

/// The worst loads of several firings at one speed.
#[derive(Clone, Debug)]
pub struct Sample {
    pub speed: f64,
    /// Each check's load, with the firing that gives it.
    pub loads: Vec<(f64, Firing)>,
    /// The worst point of the crankshaft. `None` where no check needs one.
    pub point: Option<Point>,
}

pub struct Solver<'a> {
    pub steady: &'a SteadyState,
    pub checks: &'a [Check],
    pub firings: Vec<Firing>,
    pub resolution: Resolution,
}

impl Solver<'_> {
    pub fn at(&self, speed: f64) -> Sample {
        let states = self.steady.solve(speed, &self.firings, self.resolution);
        let needs_points =
            self.checks.iter().any(|check| matches!(check.source, Source::Crankshaft | Source::Point(_)));
        let points = if needs_points { worst_points(&states) } else { Vec::new() };
        let of_points =
            |load: fn(&Point) -> f64| points.iter().map(|(index, point)| (load(point), self.firings[*index])).collect();
        let of_states =
            |load: &dyn Fn(&PeriodicState) -> f64| states.iter().map(|state| (load(state), state.firing)).collect();
        let worst_load = |check: &Check| {
            let loads: Vec<(f64, Firing)> = match &check.source {
                Source::Crankshaft => of_points(|point| point.utilisation),
                Source::Point(load) => of_points(*load),
                Source::Link(link) => of_states(&|state| state.stations().map_or(0.0, |stations| stations.heat(*link))),
                Source::Gauge(gauge) => of_states(&|state| measure(check.load, &state.read(gauge))),
                Source::Journals => of_states(&|state| {
                    Range::of(state.journal_torques().iter().map(|torque| measure(check.load, torque))).max
                }),
            };
            loads.into_iter().reduce(|worst, next| if next.0 > worst.0 { next } else { worst }).unwrap_or_default()
        };
        let loads = self.checks.iter().map(worst_load).collect();
        let critical = worst(&points.iter().map(|(_, point)| point.utilisation).collect::<Vec<_>>());
        Sample { speed, loads, point: points.into_iter().nth(critical).map(|(_, point)| point) }
    }
}

fn measure(load: Load, waveform: &Waveform) -> f64 {
    let range = waveform.range();
    let mean = || waveform.samples.iter().sum::<f64>() / waveform.samples.len() as f64;
    match load {
        Load::MeanTorque => mean().abs(),
        Load::PeakTorque => range.peak(),
        Load::Hammering if mean() > 0.0 => ((mean() - range.min) / mean()).min(MOST_HAMMERING),
        Load::Hammering => ((range.max - mean()) / mean().abs()).min(MOST_HAMMERING),
        _ => range.amplitude(),
    }
}
