//! How the driveline's parts affect the verdict.
//!
//! A part may exceed its continuous limit only where the engine file says that the engine does not
//! stay: outside `operation.speed_range`, or in one of `torsion.barred_ranges`. It may never exceed its
//! transient limit. A misfire only bars more speeds, unless it leaves no speed to run at or
//! takes a part above its transient limit.

use super::barred::{self, BarredRange};
use super::check::{Check, Load};
use super::curve::{Curve, Excess, Track};
use super::scan::{SpeedScan, stays_at};
use super::{m68, misfire, parts};
use crate::analysis::steady::{Resolution, SteadyState, resonances};
use crate::engine::{Engine, ShaftFeature, in_rpm};
use crate::input::number::significant;
use crate::input::units::RPM;
use crate::torsion::System;
use crate::verdict::{Findings, PartStatus};
use crate::warning::{Warning, study as warning};

/// Above this ratio of the engine's mean torque to its propellers', gear hammering is underestimated.
const MOST_SURPLUS: f64 = 1.5;
/// Below this ratio of the engine's power to its propellers', their damping is overestimated.
const LEAST_SURPLUS: f64 = 0.95;
/// How far a coupled shaft's resonance may lie from its stations', and the share of a limit that is then safe.
const COUPLED_SHIFT: f64 = 0.1;
const COUPLED_MARGIN: f64 = 0.8;
/// Below this share of the highest speed an engine is cranked, and does not fire.
const FIRING_SPEED: f64 = 0.1;

/// Adds to `findings` what the driveline's parts do in the steady state under the engine's own pressure,
/// from one speed to another. Two equal speeds mean continuous running there. Without speeds, as under
/// other loads, the parts are named as left out.
pub fn judge_driveline(engine: &Engine, speeds: Option<[f64; 2]>, findings: &mut Findings) {
    let Ok(system) = &System::new(engine) else { return };
    let checks = parts::checks(system);
    if checks.iter().all(|check| check.barring().is_none()) && system.propellers.is_empty() {
        return findings.left_out.extend(parts::left_out(system, &checks));
    }
    let Some(([a, b], steady)) = speeds.and_then(|speeds| Some((speeds.map(f64::abs), SteadyState::new(engine).ok()?)))
    else {
        return findings.left_out.push("the driveline's parts".into());
    };
    let scan = SpeedScan::new(&steady, checks, &[a.min(b), a.max(b)], || ());
    PartsJudge { steady: &steady, engine, system, scan: &scan }.judge(findings);
}

pub struct PartsJudge<'a> {
    pub steady: &'a SteadyState,
    pub engine: &'a Engine,
    pub system: &'a System,
    pub scan: &'a SpeedScan,
}

impl PartsJudge<'_> {
    pub fn judge(&self, findings: &mut Findings) {
        findings.left_out.extend(parts::left_out(self.system, &self.scan.checks));
        findings.left_out.extend(self.unswept_start());
        for (check, track) in self.scan.tracks().filter(|(check, _)| check.is_of_driveline()) {
            self.judge_part(check, track, findings);
        }
        findings.warnings.extend(self.suggest_barred_range());
        self.judge_misfire(findings);
        findings.warnings.extend(self.propeller_doubt());
        findings.warnings.extend(self.coupled_caveat());
    }

    /// The parts are judged on the stations, whose resonances are not quite the coupled shaft's.
    fn coupled_caveat(&self) -> Option<Warning> {
        if !self.engine.is_coupled() {
            return None;
        }
        let [low, high] = self.in_service(self.scan.speeds).unwrap_or(self.scan.speeds);
        let speeds = [low * (1.0 - COUPLED_SHIFT), high * (1.0 + COUPLED_SHIFT)];
        let near = SpeedScan::new(self.steady, parts::checks(self.system), &speeds, || ());
        let limited = near.tracks().filter(|(_, track)| track.limit.is_some());
        let shares = limited.map(|(check, track)| (check, track.height(near.asked.peak(track))));
        let (check, share) = shares.max_by(|a, b| a.1.total_cmp(&b.1))?;
        Some(warning::parts_judged_on_stations(&check.name(), share).note_if(share <= COUPLED_MARGIN))
    }

    fn judge_part(&self, check: &Check, track: Track, findings: &mut Findings) {
        let SpeedScan { asked, misfiring, .. } = self.scan;
        let excesses = asked.excesses(track);
        let failure = self
            .transient_failure(asked, check, track)
            .or_else(|| excesses.iter().find_map(|excess| self.continuous_failure(check, track, excess)))
            .or_else(|| self.transient_failure(misfiring.as_ref()?, check, track));
        if failure.is_none() {
            findings.warnings.extend(excesses.iter().filter_map(|&excess| self.barred_range_warning(check, excess)));
        }
        if track.limit.is_some() {
            findings.add_part(self.status(check, track, failure.is_some()), failure);
        }
    }

    /// Returns a load's highest share of the limit that applies at each speed.
    fn status(&self, check: &Check, track: Track, fails: bool) -> PartStatus {
        let SpeedScan { asked, misfiring, speeds: [low, high], .. } = self.scan;
        let highest = |is_continuous: &dyn Fn(f64) -> bool| {
            let samples = asked.samples.iter().filter(|sample| is_continuous(sample.speed));
            let continuous = samples.map(|sample| (track.height(sample), sample.speed));
            let transient = Track { limit: check.passing, ..track };
            let curves = [asked].into_iter().chain(misfiring).filter(|_| check.passing.is_some());
            let samples = curves.flat_map(|curve| &curve.samples);
            let transient = samples.map(|sample| (transient.height(sample), sample.speed));
            continuous.chain(transient).max_by(|a, b| a.0.total_cmp(&b.0))
        };
        let mut worst = highest(&|speed| low == high || stays_at(self.engine, speed));
        // A part also fails if its barred range is too near the rated speed, and then that range does not count.
        if fails && worst.is_none_or(|(share, _)| share <= 1.0) {
            worst = highest(&|_| true);
        }
        let (share, speed) = worst.unzip();
        check.status(share).at(check.load.in_words(), speed)
    }

    /// Describes the first range of speed in which a part is above its transient limit.
    fn transient_failure(&self, curve: &Curve, check: &Check, track: Track) -> Option<String> {
        let track = Track { limit: check.passing, ..track };
        let excess = *curve.excesses(track).first()?;
        let firing = excess.peak.loads[track.check].1;
        let misfire = firing.map_or(String::new(), |cylinder| format!(" with cylinder {} misfiring", cylinder + 1));
        Some(format!("{}{misfire}, above its transient limit", in_words(check, track, &excess)))
    }

    fn service(&self) -> [f64; 2] {
        self.engine.operation.speed_range.unwrap_or(self.scan.speeds)
    }

    /// Returns the part of a range of speed that is in service, if there is one.
    fn in_service(&self, [from, to]: [f64; 2]) -> Option<[f64; 2]> {
        let [lowest, highest] = self.service();
        Some([from.max(lowest), to.min(highest)]).filter(|[from, to]| from <= to)
    }

    fn is_barred(&self, [from, to]: [f64; 2]) -> bool {
        self.system.torsion.barred_ranges.iter().any(|&[lowest, highest]| lowest <= from && to <= highest)
    }

    /// Describes an excess as a failure, unless the engine never reaches it or may pass through it.
    fn continuous_failure(&self, check: &Check, track: Track, excess: &Excess) -> Option<String> {
        let failure = in_words(check, track, excess);
        let speeds = excess.speeds;
        let in_service = self.in_service(speeds);
        let [slowest, fastest] = self.scan.speeds;
        if slowest == fastest || in_service.is_some_and(|speeds| !self.is_barred(speeds)) {
            return Some(failure);
        }
        let is_restricted = in_service.is_some() || (check.load == Load::Stress && speeds[0] < self.service()[1]);
        let is_too_high =
            speeds[1] > m68::HIGHEST_PASSING * self.engine.operation.rated_speed.unwrap_or(self.service()[1]);
        (is_restricted && is_too_high).then(|| format!("{failure}, too near the rated speed to be barred"))
    }

    /// Returns any warning about an excess that the engine passes through.
    fn barred_range_warning(&self, check: &Check, excess: Excess) -> Option<Warning> {
        let is_keyed = self.system.torsion.shafts.iter().any(|shaft| {
            matches!(shaft.feature, ShaftFeature::Keyway | ShaftFeature::TaperKeyway)
                && parts::shaft_name(self.system, shaft) == check.part
        });
        let to_bar = barred::to_bar(check, excess, self.scan.speeds);
        let in_service = self.in_service(to_bar)?;
        if is_keyed {
            return Some(warning::keyway_with_barred_range(&check.part));
        }
        (!self.is_barred(in_service)).then(|| warning::barred_range_too_narrow(&in_rpm(to_bar), &check.part))
    }

    /// Tells the user that a range can be declared as barred in the engine file.
    fn suggest_barred_range(&self) -> Option<Warning> {
        let [slowest, fastest] = self.service();
        let ranges = barred::ranges(self.scan, &self.scan.asked, Check::is_of_driveline);
        let is_within = |range: &BarredRange| slowest < range.from && range.to < fastest;
        (self.engine.is_marine_or_set() && self.system.torsion.barred_ranges.is_empty() && ranges.iter().any(is_within))
            .then(warning::barred_range_possible)
    }

    fn judge_misfire(&self, findings: &mut Findings) {
        let Some(curve) = &self.scan.misfiring else { return };
        let mut ranges = barred::ranges(self.scan, curve, Check::is_of_driveline);
        let (needed, in_words) = misfire::needed_speeds(self.engine).unzip();
        let covers = |range: &&BarredRange| needed.is_some_and(|[from, to]| range.from <= from && to <= range.to);
        if let Some(range) = ranges.iter().find(covers).filter(|_| !findings.has_failures()) {
            let failure =
                format!("{} with a cylinder misfiring, at {}", range.parts.join(" and "), in_words.unwrap_or_default());
            findings.add_part(misfire::driveline_status(self.scan).expect("a part bars these speeds"), [failure]);
        }
        ranges.retain(|range| self.in_service([range.from, range.to]).is_some_and(|speeds| !self.is_barred(speeds)));
        if !ranges.is_empty() {
            let to_bar: Vec<String> = ranges.iter().map(BarredRange::in_words).collect();
            findings.warnings.push(warning::barred_with_misfire(&to_bar.join("; ")));
        }
    }

    /// Parts with a transient limit meet the resonances of the firing order whenever the engine starts.
    fn unswept_start(&self) -> Option<String> {
        let drive = &self.engine.drive;
        let [low, high] = self.scan.speeds;
        let firing_order = 2.0 * drive.cylinders.len() as f64 / drive.strokes as f64;
        let below = resonances(self.engine, self.system, FIRING_SPEED * high, low);
        let major = below.iter().find(|resonance| (resonance.order - firing_order).abs() < 1e-9)?;
        let has_transient_limits = self.scan.checks.iter().any(|check| check.passing.is_some());
        has_transient_limits
            .then(|| format!("starting through the critical speed at {} rpm", significant(major.speed / RPM, 3)))
    }

    /// The propellers' law sets their damping, and the engine's pressure the mean torque. They must agree.
    fn propeller_doubt(&self) -> Option<Warning> {
        let torsion = &self.system.torsion;
        let rated = torsion.rated_speed.filter(|_| !torsion.propellers.is_empty())?;
        let power: f64 = torsion.propellers.iter().map(|propeller| propeller.power).sum();
        let shares = torsion.load_shares();
        let share: f64 = torsion.propellers.iter().map(|propeller| shares[propeller.station]).sum();
        let surplus = |speed: f64| {
            let torque = self.steady.solve(speed, &[None], Resolution::Quick)[0].mean_torque().abs();
            share * torque / (power / rated * (speed / rated).powi(2))
        };
        let damps = torsion.propellers.iter().any(|propeller| propeller.damping_factor > 0.0);
        if damps && surplus(rated) < LEAST_SURPLUS {
            return Some(warning::propeller_power_too_high());
        }
        let [slowest, _] = self.in_service(self.scan.speeds)?;
        let has_gears = self.scan.checks.iter().any(|check| check.load == Load::Hammering);
        (has_gears && surplus(slowest) > MOST_SURPLUS).then(|| warning::mean_torque_too_high(&in_rpm([slowest; 2])))
    }
}

/// Returns a text such as "the heat of the damper at ring at 1500 rpm (1.23 times its limit)".
fn in_words(check: &Check, track: Track, excess: &Excess) -> String {
    let times = (100.0 * track.height(excess.peak)).ceil() / 100.0;
    format!("{} at {} ({times:.2} times its limit)", check.name(), in_rpm(excess.speeds))
}
