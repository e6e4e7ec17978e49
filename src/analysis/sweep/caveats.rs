//! The warnings about what a sweep does not cover.

use std::mem::discriminant;

use super::curve::Curve;
use super::scan::SpeedScan;
use crate::analysis::findings::saved_by_films;
use crate::analysis::steady::{SteadyState, unmodelled_bending};
use crate::engine::{Operation, in_rpm};
use crate::input::number::significant;
use crate::input::units::RPM;
use crate::simulation::FilmNotice;
use crate::stress::studs;
use crate::verdict::REQUIRED_Q;
use crate::warning::{Warning, running, study};

/// `speeds` are those that the user asked for.
pub fn warnings(steady: &SteadyState, scan: &SpeedScan, speeds: &[f64], limit: f64) -> Vec<Warning> {
    let operation = &steady.model.engine.operation;
    let mut warnings = Vec::from_iter(narrow_resonances(steady, speeds));
    warnings.extend(of_vibration(steady, scan));
    let lacks_margin = scan.points().any(|point| (1.0 / REQUIRED_Q..=limit).contains(&point.utilisation));
    if lacks_margin && steady.model.engine.is_marine_or_set() {
        warnings.push(study::margin_not_barred());
    }
    warnings.extend(open_joint(steady, scan));
    warnings.extend(saved_by_films(&steady.model.engine, scan.speeds));
    warnings.extend(film_notices(steady, scan));
    warnings.extend(unswept_service(operation, scan.speeds));
    warnings
}

fn of_vibration(steady: &SteadyState, scan: &SpeedScan) -> Vec<Warning> {
    let Some(modes) = steady.model.modes() else {
        // A misfire does not decide the verdict, so the bending at its resonances is only a note.
        let with_misfire = || Some(missing_bending(steady, scan, scan.misfiring.as_ref()?)?.note_if(true));
        return Vec::from_iter(missing_bending(steady, scan, &scan.asked).or_else(with_misfire));
    };
    let [_, high] = scan.speeds;
    let whirls = modes.dynamics.is_too_fast(high).then(|| running::near_whirling(modes.dynamics.whirling_speed / RPM));
    whirls.into_iter().chain(steady.system.as_ref().map(|_| study::modes_of_stations())).collect()
}

/// Warns of the bending at a resonance, which a shaft that vibrates only in torsion lacks.
fn missing_bending(steady: &SteadyState, scan: &SpeedScan, curve: &Curve) -> Option<Warning> {
    let [low, high] = scan.speeds;
    let highest = scan.worst_point().utilisation;
    let resonances = steady.resonances(0.95 * low, 1.05 * high);
    let mut points: Vec<_> =
        resonances.iter().filter_map(|resonance| curve.nearest(resonance.speed).point.as_ref()).collect();
    // The resonance with the highest utilisation gives the highest bound.
    points.sort_by(|a, b| b.utilisation.total_cmp(&a.utilisation));
    points.iter().find_map(|point| {
        let torques = steady.at(point.speed).rigid_torques();
        let rigid = torques.iter().map(|torque| torque.range().amplitude()).fold(0.0, f64::max);
        unmodelled_bending([point.largest_torque(), rigid], point.utilisation, highest)
    })
}

fn narrow_resonances(steady: &SteadyState, speeds: &[f64]) -> Option<Warning> {
    let step = speeds.get(1)? - speeds[0];
    let mut narrow = steady.resonances(speeds[0], speeds[speeds.len() - 1]);
    narrow.retain(|resonance| resonance.width < step);
    let narrowest = narrow.iter().min_by(|a, b| a.width.total_cmp(&b.width))?;
    let width = significant(narrowest.width / RPM, 3);
    Some(study::resonances_between_points(narrow.len(), &significant(step / RPM, 4), &width, narrowest.speed / RPM))
}

fn open_joint(steady: &SteadyState, scan: &SpeedScan) -> Option<Warning> {
    let joint = steady.model.engine.studs.as_ref()?;
    let opens = |&stress: &f64| studs::joint_opens(joint, stress);
    let bearing = scan.points().find_map(|point| point.stud_peaks.iter().position(opens))?;
    Some(running::stud_joint_opens(bearing + 1))
}

/// Returns one warning for each kind of film notice, from the highest speed at which it occurs.
fn film_notices(steady: &SteadyState, scan: &SpeedScan) -> Vec<Warning> {
    let mut notices: Vec<FilmNotice> = Vec::new();
    for &notice in scan.points_in_service(steady).flat_map(|point| &point.film_notices) {
        notices.retain(|slower| discriminant(slower) != discriminant(&notice));
        notices.push(notice);
    }
    notices.iter().map(|notice| notice.warning(&steady.model.engine)).collect()
}

fn unswept_service(operation: &Operation, [low, high]: [f64; 2]) -> Option<Warning> {
    let [lowest, highest] = operation.speed_range?;
    (lowest < low * (1.0 - 1e-6) || highest > high * (1.0 + 1e-6))
        .then(|| study::sweep_too_narrow(&in_rpm([low, high]), &in_rpm([lowest, highest])))
}
