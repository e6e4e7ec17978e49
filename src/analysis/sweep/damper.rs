//! The damper that would help most: a ring at the free end, tuned by Den Hartog's formulas to the
//! mode that does most harm, and then tried on the whole system.

use std::f64::consts::TAU;

use rayon::prelude::*;
use serde::Serialize;

use super::check::{Check, Load, Source};
use super::curve::{Curve, Track, highest};
use super::parts;
use super::scan::SpeedScan;
use super::solver::Solver;
use crate::Choice;
use crate::analysis::steady::{Resolution, SteadyState, resonances};
use crate::choices;
use crate::engine::{Engine, Lubrication, Station, Vibration};
use crate::torsion::System;

/// Unless the user gives it, a ring has this share of the mode's inertia, or of the throws' if less.
const RING_SHARE: f64 = 0.5;
/// A damper that leaves more than this share of the worst load is no help.
const LEAST_HELP: f64 = 0.98;

choices! {
    Kind { Viscous = "viscous", Tuned = "tuned" }
}

#[derive(Clone, Debug, Serialize)]
pub struct Suggestion {
    pub kind: Kind,
    /// The station that carries it.
    pub hub: String,
    /// The frequency of the mode that the damper is tuned to, in Hz.
    pub frequency: f64,
    pub inertia: f64,
    /// The stiffness of a tuned damper. A viscous damper has none.
    pub stiffness: Option<f64>,
    pub damping: f64,
    /// The crankshaft's highest utilisation in service, with this damper.
    pub utilisation: f64,
    /// The highest ratio of any part's load to its limit in service, with this damper.
    pub share_of_limit: f64,
    /// The highest power that the damper must dissipate.
    pub heat: f64,
}

/// Returns the dampers that would help, best first. `ring` is the inertia that the user has room for.
pub fn suggest(steady: &SteadyState, scan: &SpeedScan, ring: Option<f64>) -> Vec<Suggestion> {
    let Some(system) = &steady.system else { return Vec::new() };
    let simplified = || {
        let engine = steady.model.engine.clone();
        SteadyState::new(&Engine { vibration: Vibration::Torsional, lubrication: Lubrication::default(), ..engine })
    };
    let Ok(simplified) = (!steady.is_simple()).then(simplified).transpose() else { return Vec::new() };
    let simple = simplified.as_ref().unwrap_or(steady);
    Designer { system, simple, scan, ring, is_scan_simple: steady.is_simple() }.suggestions()
}

struct Designer<'a> {
    system: &'a System,
    /// The shaft on which the dampers are tried. It lies on springs, and vibrates only in torsion.
    simple: &'a SteadyState,
    scan: &'a SpeedScan,
    /// The ring's inertia, if the user gave it.
    ring: Option<f64>,
    /// Whether the scan was made with the `simple` shaft.
    is_scan_simple: bool,
}

/// A mode as seen from a hub: one inertia on one spring.
struct Target {
    hub: usize,
    inertia: f64,
    frequency: f64,
}

impl Designer<'_> {
    fn engine(&self) -> &Engine {
        &self.simple.model.engine
    }

    /// Returns the dampers, best first. There are none if no limit is exceeded, unless the user has given a ring.
    pub fn suggestions(&self) -> Vec<Suggestion> {
        let [low, high] = self.scan.speeds;
        let [lowest, highest] = self.engine().operation.speed_range.unwrap_or([low, high]);
        let speeds = Some([low.max(lowest), high.min(highest)]).filter(|[from, to]| from <= to).unwrap_or([low, high]);
        let (share, speed) = worst_share(&self.scan.checks, &self.scan.asked, speeds);
        if share <= 1.0 && self.ring.is_none() {
            return Vec::new();
        }
        let share = if self.is_scan_simple { share } else { self.trial(self.system.clone(), None, speeds).1 };
        let targets = self.targets(speed);
        let designs: Vec<_> =
            targets.iter().flat_map(|target| Kind::ALL.iter().map(move |&kind| (target, kind))).collect();
        let mut tried: Vec<Suggestion> =
            designs.par_iter().filter_map(|&(target, kind)| self.try_out(target, kind, speeds)).collect();
        tried.retain(|suggestion| suggestion.share_of_limit < LEAST_HELP * share);
        tried.sort_by(|a, b| a.share_of_limit.total_cmp(&b.share_of_limit));
        tried.truncate(Kind::ALL.len());
        tried
    }

    /// Returns the lowest three modes that resonate at a speed.
    fn targets(&self, speed: f64) -> Vec<Target> {
        let mut near = resonances(self.engine(), self.system, 0.8 * speed, 1.25 * speed);
        near.retain(|resonance| (resonance.speed - speed).abs() < resonance.width.max(0.02 * speed));
        near.sort_by_key(|resonance| resonance.mode);
        near.dedup_by_key(|resonance| resonance.mode);
        near.iter().take(3).filter_map(|found| self.target(found.mode - 1, found.order * found.speed)).collect()
    }

    /// The hub is the station at the free end that has the largest amplitude and is not itself a ring.
    fn target(&self, mode: usize, frequency: f64) -> Option<Target> {
        let mode = &self.system.modes()[mode];
        let torsion = &self.system.torsion;
        let first_throw = torsion.crankshaft_links().start;
        let can_carry = |&station: &usize| {
            let is_ring = station < first_throw && self.system.is_dissipative(station);
            torsion.stations[station].speed_ratio == 1.0 && torsion.is_upstream(station, first_throw) && !is_ring
        };
        let hub =
            (0..=first_throw).filter(can_carry).max_by(|&a, &b| mode.shape[a].abs().total_cmp(&mode.shape[b].abs()))?;
        let inertia = self.system.modal_inertia(mode) / mode.shape[hub].powi(2);
        inertia.is_finite().then_some(Target { hub, inertia, frequency })
    }

    fn ring(&self, target: &Target, kind: Kind) -> Station {
        let throws: f64 = self.system.throw_bodies.iter().map(|&body| self.system.inertias[body]).sum();
        let inertia = self.ring.unwrap_or_else(|| rounded(RING_SHARE * target.inertia.min(throws)));
        let mu = inertia / target.inertia;
        let omega = target.frequency;
        let (stiffness, damping_ratio) = match kind {
            Kind::Viscous => (None, 1.0 / (2.0 * (1.0 + mu) * (2.0 + mu)).sqrt()),
            Kind::Tuned => {
                (Some(inertia * (omega / (1.0 + mu)).powi(2)), (3.0 * mu / (8.0 * (1.0 + mu).powi(3))).sqrt())
            }
        };
        Station {
            name: "the new ring".into(),
            throw: None,
            inertia,
            speed_ratio: 1.0,
            to: Some(target.hub),
            stiffness: stiffness.map(rounded),
            damping: rounded(2.0 * damping_ratio * inertia * omega),
            loss_factor: 0.0,
            absolute_damping: 0.0,
            load_share: None,
        }
    }

    /// Solves the crankshaft, the `extra` check and all limited parts. Also returns the highest load over its limit.
    fn trial(&self, system: System, extra: Option<Check>, speeds: [f64; 2]) -> (Curve, f64) {
        let mut checks = vec![self.scan.checks[0].clone()];
        checks.extend(extra);
        checks.extend(parts::checks(&system).into_iter().filter(|check| check.barring().is_some()));
        let firings = vec![self.engine().operation.misfiring_cylinder];
        let steady = &self.simple.with_system(system);
        let curve = Solver { steady, checks: &checks, firings, resolution: Resolution::Quick }.find_peaks(speeds);
        let (share, _) = worst_share(&checks, &curve, speeds);
        (curve, share)
    }

    fn try_out(&self, target: &Target, kind: Kind, speeds: [f64; 2]) -> Option<Suggestion> {
        let ring = self.ring(target, kind);
        let mut engine = self.engine().clone();
        engine.torsion.as_mut()?.stations.push(ring.clone());
        let system = System::new(&engine).ok()?;
        let heat = Check::new("", Load::Heat, Source::Link(system.bodies.len() - 1));
        let (curve, share_of_limit) = self.trial(system, Some(heat), speeds);
        let [utilisation, heat] = [0, 1].map(|check| curve.peak(Track { check, limit: None }).loads[check].0);
        Some(Suggestion {
            kind,
            hub: self.system.torsion.stations[target.hub].name.clone(),
            frequency: target.frequency / TAU,
            inertia: ring.inertia,
            stiffness: ring.stiffness,
            damping: ring.damping,
            share_of_limit,
            utilisation,
            heat,
        })
    }
}

/// Returns the highest load over its limit between two speeds, and its speed.
/// Studs and films do not count, because a damper does not relieve the bearings.
fn worst_share(checks: &[Check], curve: &Curve, [from, to]: [f64; 2]) -> (f64, f64) {
    let first = curve.samples.partition_point(|sample| sample.speed < from * (1.0 - 1e-8));
    let samples = &curve.samples[first..curve.samples.partition_point(|sample| sample.speed <= to * (1.0 + 1e-8))];
    let counts = |track: &Track| track.limit.is_some() && !matches!(checks[track.check].source, Source::Point(_));
    let peaks = Track::all(checks).into_iter().filter(counts).map(|track| {
        let peak = highest(samples, track);
        (track.height(peak), peak.speed)
    });
    peaks.fold((0.0, from), |worst, next| if next.0 > worst.0 { next } else { worst })
}

/// Rounds to three digits, so that the value shown is the value that was tried.
fn rounded(value: f64) -> f64 {
    format!("{value:.2e}").parse().unwrap_or(value)
}
