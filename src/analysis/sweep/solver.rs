//! Every check's load at one speed.

use super::check::{Check, Load, Source};
use crate::analysis::steady::{BARELY_TURNING, Blend, Firing, Point, SteadyState, Superposition};
use crate::engine::Operation;
use crate::simulation::worst;
use crate::torsion::{Gauge, HarmonicResponse, System};

/// Stands for the hammering of a mesh whose mean torque has all but vanished.
const MOST_HAMMERING: f64 = 99.0;

/// The worst of some ways of firing, at one speed.
#[derive(Clone, Debug)]
pub struct Sample {
    pub speed: f64,
    /// For each check, with the firing that gives it.
    pub loads: Vec<(f64, Firing)>,
    /// `None` where only the driveline is checked.
    pub point: Option<Point>,
}

pub struct Solver<'a> {
    pub checks: &'a [Check],
    pub firings: Vec<Firing>,
    /// `None` for a rigid shaft.
    pub vibration: Option<Vibration<'a>>,
    /// `None` where the system is not the engine's own, but one that is being tried.
    pub steady: Option<&'a SteadyState>,
}

pub struct Vibration<'a> {
    pub system: &'a System,
    superposition: &'a Superposition<'a>,
    journals: Vec<Gauge>,
}

impl<'a> Vibration<'a> {
    pub fn new(system: &'a System, superposition: &'a Superposition<'a>) -> Self {
        Self { system, superposition, journals: system.journal_gauges() }
    }

    /// For each way of firing.
    fn solve(&self, speed: f64, firings: &[Firing]) -> (Blend<'a>, Vec<HarmonicResponse<'a>>) {
        let blend = self.superposition.at(speed.max(BARELY_TURNING));
        let steadies = blend.vibrations(self.system, firings);
        (blend, steadies)
    }

    fn points(&self, blend: &Blend, firings: &[Firing], steadies: &[HarmonicResponse]) -> Vec<(Firing, Point)> {
        let torques = |steady| self.journals.iter().map(|gauge| self.superposition.swing(steady, gauge)).collect();
        let cases: Vec<_> = firings.iter().copied().zip(steadies.iter().map(torques)).collect();
        firings.iter().copied().zip(blend.points(&cases)).collect()
    }

    fn load(&self, check: &Check, steady: &HarmonicResponse) -> f64 {
        let gauge = match &check.source {
            Source::Gauge(gauge) => gauge,
            Source::Link(link) => return steady.heat(*link),
            Source::Crankshaft | Source::Point(_) => return 0.0,
        };
        let (mean, range) = (steady.mean(gauge), || self.superposition.swing(steady, gauge).range());
        match check.load {
            Load::MeanTorque => mean.abs(),
            Load::PeakTorque => range().peak(),
            Load::Hammering if mean > 0.0 => ((mean - range().min) / mean).min(MOST_HAMMERING),
            Load::Hammering => ((range().max - mean) / mean.abs()).min(MOST_HAMMERING),
            _ => range().amplitude(),
        }
    }
}

impl Solver<'_> {
    pub fn at(&self, speed: f64) -> Sample {
        let solved = self.vibration.as_ref().map(|vibration| vibration.solve(speed, &self.firings));
        let (blend, steadies) = solved.unzip();
        let steadies = steadies.unwrap_or_default();
        let judges_crankshaft = self.checks.iter().any(|check| !check.is_of_driveline());
        let points = if judges_crankshaft { self.points(speed, blend.as_ref(), &steadies) } else { Vec::new() };

        let loads = self.checks.iter().map(|check| self.worst_load(check, &points, &steadies)).collect();
        Sample { speed, loads, point: worst_of(points).map(|(_, point)| point) }
    }

    /// The crankshaft at one speed. Films are slow to solve, so there superposition still picks the worst way of
    /// firing, and only that one is worked out in full.
    fn points(&self, speed: f64, blend: Option<&Blend>, steadies: &[HarmonicResponse]) -> Vec<(Firing, Point)> {
        let superposed = || Some(self.vibration.as_ref()?.points(blend?, &self.firings, steadies));
        let Some(steady) = self.steady.filter(|steady| !steady.superposes(speed)) else {
            return superposed().unwrap_or_default();
        };
        let picked =
            if self.firings.len() > 1 && steady.model.has_films() { superposed().and_then(worst_of) } else { None };
        let in_full = |firing: Firing| {
            let operation = Operation { misfiring_cylinder: firing, ..steady.model.engine.operation.clone() };
            (firing, steady.point_under(&operation, speed))
        };
        picked.map_or(self.firings.clone(), |(firing, _)| vec![firing]).into_iter().map(in_full).collect()
    }

    /// `steadies` are those of each firing.
    fn worst_load(&self, check: &Check, points: &[(Firing, Point)], steadies: &[HarmonicResponse]) -> (f64, Firing) {
        let of_points = |load: fn(&Point) -> f64| points.iter().map(|(firing, point)| (load(point), *firing)).unzip();
        let (loads, firings): (Vec<f64>, Vec<Firing>) = match (&check.source, &self.vibration) {
            (Source::Point(load), _) => of_points(*load),
            (Source::Crankshaft, _) | (_, None) => of_points(|point| point.utilisation),
            (_, Some(vibration)) => {
                (steadies.iter().map(|steady| vibration.load(check, steady)).collect(), self.firings.clone())
            }
        };
        let index = worst(&loads);
        (loads[index], firings[index])
    }
}

fn worst_of(points: Vec<(Firing, Point)>) -> Option<(Firing, Point)> {
    let utilisations: Vec<f64> = points.iter().map(|(_, point)| point.utilisation).collect();
    points.into_iter().nth(worst(&utilisations))
}
