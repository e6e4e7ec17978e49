//! Where a sweep covers less than its reader will assume.

use std::mem::discriminant;

use super::barred::in_rpm;
use super::scan::SpeedScan;
use crate::analysis::findings::{saved_by_films, speed_out_of_range};
use crate::analysis::steady::{Resonance, SteadyState, unmodelled_bending};
use crate::engine::{Operation, Vibration};
use crate::fatigue::REQUIRED_Q;
use crate::input::number::significant;
use crate::input::units::RPM;
use crate::simulation::{FilmNotice, Notice};
use crate::stress::studs;
use crate::verdict::{Doubt, Warning};

/// The pressure of the outermost load point is taken to hold for this share of its speed beyond it.
const LOAD_POINT_REACH: f64 = 0.15;

pub const SIMPLER_SHAFT: &str = "the suggested dampers were tried on a shaft that lies on springs and vibrates only in \
                                 torsion: add one to the engine file, and sweep again";

/// `speeds` are the user's.
pub fn warnings(steady: &SteadyState, scan: &SpeedScan, speeds: &[f64], limit: f64) -> Vec<Warning> {
    let (operation, mut warnings) = (&steady.model.engine.operation, steady.warnings());
    warnings.extend(narrow_resonances(steady, speeds));
    warnings.extend(of_vibration(steady, scan));
    if scan.asked.samples.iter().any(|sample| (1.0 / REQUIRED_Q..=limit).contains(&sample.loads[0].0)) {
        let text = "some speeds that are not barred have a utilisation above 0.870, the most that M53 accepts; \
                    bar them too with --limit 0.87";
        warnings.push(Warning::note(text));
    }
    if steady.system.is_some() && steady.model.engine.vibration == Some(Vibration::None) {
        warnings
            .push(Warning::note("vibration = \"none\" is for the FMU and `run`: a sweep uses [torsion] all the same"));
    }
    warnings.extend(open_joint(steady, scan));
    warnings.extend(saved_by_films(&steady.model.engine, scan.speeds));
    warnings.extend(film_notices(steady, scan));
    warnings.extend(unswept_service(operation, scan.speeds));
    warnings.extend(speed_out_of_range(operation));
    warnings.extend(beyond_load_points(operation, scan.speeds));
    warnings
}

fn of_vibration(steady: &SteadyState, scan: &SpeedScan) -> Vec<Warning> {
    let [low, high] = scan.speeds;
    let Some(coupled) = &steady.coupled else {
        let bends = |resonance: &Resonance| {
            let point = scan.point(resonance.speed.clamp(low, high));
            unmodelled_bending([point.largest_torque(), steady.rigid_torque(point.speed)], point.utilisation)
        };
        let mut near = steady.resonances(0.95 * low, 1.05 * high);
        // Each try costs a cycle, so only the strongest are tried.
        let torque = |resonance: &Resonance| scan.point(resonance.speed).largest_torque();
        near.sort_by(|a, b| torque(b).total_cmp(&torque(a)));
        return near.iter().take(2).find_map(bends).into_iter().collect();
    };
    let whirls = coupled.modes().is_too_fast(high).then(|| coupled.modes().too_fast());
    let text =
        "the damped modes, and on oil films the choice of the worst misfire, are those of [torsion]'s own stations";
    whirls.into_iter().chain(steady.system.as_ref().map(|_| Warning::note(text))).collect()
}

fn narrow_resonances(steady: &SteadyState, speeds: &[f64]) -> Option<Warning> {
    let step = speeds.get(1)? - speeds[0];
    let mut narrow = steady.resonances(speeds[0], speeds[speeds.len() - 1]);
    narrow.retain(|resonance| resonance.width < step);
    let narrowest = narrow.iter().min_by(|a, b| a.width.total_cmp(&b.width))?;
    Some(Warning::note(format!(
        "{} resonance(s) are narrower than the speed step of {} rpm, the narrowest {} rpm wide at {:.0} rpm: the points \
         may miss their peaks, though the verdict and the barred ranges do not",
        narrow.len(),
        significant(step / RPM, 4),
        significant(narrowest.width / RPM, 3),
        narrowest.speed / RPM
    )))
}

fn open_joint(steady: &SteadyState, scan: &SpeedScan) -> Option<Warning> {
    let joint = steady.model.engine.studs.as_ref()?;
    let opens = |&stress: &f64| studs::joint_opens(joint, stress);
    let bearing = scan.points().find_map(|point| point.stud_peaks.iter().position(opens))?;
    Some(Notice::JointOpens { bearing }.warning(&steady.model))
}

/// Of each kind, that of the highest speed.
fn film_notices(steady: &SteadyState, scan: &SpeedScan) -> Vec<Warning> {
    let mut notices: Vec<FilmNotice> = Vec::new();
    for &notice in scan.points_in_service(steady).flat_map(|point| &point.film_notices) {
        notices.retain(|slower| discriminant(slower) != discriminant(&notice));
        notices.push(notice);
    }
    notices.iter().map(|notice| notice.warning(&steady.model)).collect()
}

fn unswept_service(operation: &Operation, [low, high]: [f64; 2]) -> Option<Warning> {
    let [lowest, highest] = operation.speed_range.or(operation.speed.map(|speed| [speed.abs(); 2]))?;
    (lowest < low * (1.0 - 1e-6) || highest > high * (1.0 + 1e-6)).then(|| {
        let (swept, service) = (in_rpm([low, high]), in_rpm([lowest, highest]));
        let text = format!("the sweep covers {swept}, but by its file the engine runs at {service}");
        Warning::doubt(Doubt::TooShort, text, "widen --from and --to")
    })
}

/// One load point holds at every speed by the user's choice. Several say that the pressure varies.
fn beyond_load_points(operation: &Operation, [low, high]: [f64; 2]) -> Option<Warning> {
    let [slowest, .., fastest] = &operation.load_points[..] else { return None };
    // Below the speeds of service the engine only passes, at no more than the lowest point's load.
    let low = operation.speed_range.map_or(low, |[lowest, _]| low.max(lowest));
    (low < slowest.speed * (1.0 - LOAD_POINT_REACH) || high > fastest.speed * (1.0 + LOAD_POINT_REACH)).then(|| {
        let known = in_rpm([slowest.speed, fastest.speed]);
        let text = format!("the load points cover only {known}, and far beyond them their pressure is held");
        Warning::doubt(Doubt::OutsideRange, text, "add load points, or narrow the sweep")
    })
}
