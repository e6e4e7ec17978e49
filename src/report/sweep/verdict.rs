//! The verdict of a sweep, with its advice.

use crate::analysis::sweep::{BarredRange, Misfire, Sweep};
use crate::engine::{Engine, in_rpm};
use crate::input::number::significant;
use crate::report::{Banner, films, format, ratio, rpm};

pub fn banner<'a>(engine: &Engine, sweep: &'a Sweep) -> Banner<'a> {
    let place = format!("{}, at {} rpm", format::location(&sweep.critical_location), rpm(sweep.worst_speed));
    let mut banner = Banner::of_utilisation(&sweep.judgement, sweep.utilisation, &place);
    banner.advice.extend(advice(engine, sweep));
    banner.details.extend(details(engine, sweep));
    banner.details.extend(films::in_words(&sweep.films));
    banner
}

/// Only a ship or a generating set is told to bar a speed range.
pub fn advice(engine: &Engine, sweep: &Sweep) -> Vec<String> {
    let range = |range: &BarredRange| {
        if engine.is_marine_or_set() {
            format!("Barred speed range: {}.", range.in_words())
        } else {
            format!(
                "Change the design or avoid {}. Over the limit there: {}.",
                range.speeds_in_words(),
                range.parts.join(" and ")
            )
        }
    };
    let mut advice: Vec<String> = sweep.barred_ranges.iter().map(range).collect();
    let [below, above] = open_ends(engine, sweep);
    let [from, to] = sweep.scan.speeds;
    if sweep.barred_ranges.iter().any(|range| below && range.from <= from || above && range.to >= to) {
        advice.push("Sweep the whole service range, because a limit is still exceeded where this sweep ends.".into());
    }
    if let Some(misfire) = &sweep.misfire {
        let ranges: Vec<_> = misfire.barred_ranges.iter().map(BarredRange::speeds_in_words).collect();
        if engine.is_marine_or_set() && !ranges.is_empty() {
            advice.push(format!("Barred speed range with a cylinder misfiring: {}.", ranges.join(", ")));
        }
        advice.extend((!permits_full_load(misfire)).then(|| permitted_load(engine, sweep, misfire)));
    }
    advice
}

/// Whether the service range goes on below the sweep, and above it.
fn open_ends(engine: &Engine, sweep: &Sweep) -> [bool; 2] {
    let [from, to] = sweep.scan.speeds;
    engine.operation.speed_range.map_or([false; 2], |[lowest, highest]| [from > 1.001 * lowest, to < 0.999 * highest])
}

fn permits_full_load(misfire: &Misfire) -> bool {
    misfire.permitted_load.is_some_and(|load| load >= 1.0)
}

fn permitted_load(engine: &Engine, sweep: &Sweep, misfire: &Misfire) -> String {
    let has_barred_range = engine.torsion.as_ref().is_some_and(|torsion| !torsion.barred_ranges.is_empty());
    let speeds = match (open_ends(engine, sweep), has_barred_range) {
        ([false, false], false) => "over the whole service range".into(),
        ([false, false], true) => "outside the barred speed range".into(),
        _ => format!("at the speeds of this sweep ({})", in_rpm(sweep.scan.speeds)),
    };
    match misfire.permitted_load {
        Some(load) => {
            format!("Permitted load with a cylinder misfiring: {:.0} % of full load, {speeds}.", 100.0 * load)
        }
        None => format!("With a cylinder misfiring, no load is low enough to run {speeds}."),
    }
}

pub fn details(engine: &Engine, sweep: &Sweep) -> Vec<String> {
    let mut details = Vec::new();
    if sweep.barred_ranges.is_empty() && engine.is_marine_or_set() {
        details.push("No barred speed range is needed with normal firing.".into());
    }
    if sweep.limit != 1.0 {
        details.push(format!("The limit for the crankshaft's utilisation was set to {}.", significant(sweep.limit, 3)));
    }
    if let Some(misfire) = &sweep.misfire {
        let cylinder = misfire.cylinder.map_or("a cylinder".into(), |number| format!("cylinder {number}"));
        details.push(format!(
            "Worst misfire: utilisation {} at {} rpm, with {cylinder} misfiring.",
            ratio(misfire.utilisation),
            rpm(misfire.worst_speed)
        ));
        details.extend(permits_full_load(misfire).then(|| permitted_load(engine, sweep, misfire)));
    }
    details
}
