//! The studs and the driveline's parts, each against its limit.

use super::plots::{line_or_dot, loads, over_speed, speeds};
use crate::Choice;
use crate::analysis::sweep::{Check, HIGHEST_PASSING, Limit, Load, PartLoad, Sweep};
use crate::fatigue::Range;
use crate::input::number::significant;
use crate::input::units::RPM;
use crate::report::plot::{FAINT, INK, Mark, PALETTE, Plot};
use crate::report::{Table, rpm};

/// A plot shows a load up to this many times its highest limit.
const HEADROOM: f64 = 4.0;

/// The unit that a load is shown in, and its size.
fn unit(load: Load) -> (&'static str, f64) {
    match load {
        Load::Utilisation | Load::Hammering => ("–", 1.0),
        Load::Stress => ("MPa", 1e6),
        Load::VibratoryTorque | Load::MeanTorque | Load::PeakTorque => ("kN m", 1e3),
        Load::Heat => ("kW", 1e3),
        Load::Swing => ("electrical deg", 1_f64.to_radians()),
    }
}

fn label(load: Load) -> String {
    format!("{} ({})", load.name().replace('_', " "), unit(load).0)
}

fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

pub fn table(sweep: &Sweep) -> Table {
    let row = |PartLoad { part, load, worst, worst_misfiring, .. }: &PartLoad| {
        let shown = |value: Option<f64>| value.map_or("–".into(), |value| significant(value / unit(*load).1, 3));
        [
            part.trim_start_matches("the ").into(),
            label(*load),
            shown(Some(worst.value)),
            rpm(worst.speed),
            shown(worst.limit),
            shown(worst.passing_limit),
            shown(worst_misfiring.as_ref().map(|worst| worst.value)),
        ]
    };
    let head = ["part", "load", "worst", "at rpm", "limit", "in passing", "worst misfire"];
    Table::new("Parts, where each is nearest to its limit", head, sweep.parts.iter().map(row))
}

pub fn plots(sweep: &Sweep) -> impl Iterator<Item = Plot> {
    sweep.scan.checks.iter().enumerate().skip(1).map(|(index, check)| plot(sweep, index, check))
}

fn plot(sweep: &Sweep, index: usize, check: &Check) -> Plot {
    let (scan, size, mark) = (&sweep.scan, unit(check.load).1, line_or_dot(sweep));
    let mut plot = over_speed(sweep, &capitalised(&check.name()), &capitalised(&label(check.load)));
    let limits = [check.continuous, check.passing].into_iter().flatten();
    let ceiling = limits.map(|limit| HEADROOM * limit.at(0.0)).reduce(f64::max).unwrap_or(f64::INFINITY);
    let shown = |(speed, load): (f64, f64)| (speed, load.min(ceiling) / size);

    if let Some(limit) = check.continuous {
        plot.add(Mark::Thin, INK, "continuous limit", limit_line(limit, speeds(sweep)).map(shown));
    }
    if let Some(limit) = check.passing {
        let mut valid = speeds(sweep);
        if let Limit::M68 { rated_speed, .. } = limit {
            valid.max = valid.max.min(HIGHEST_PASSING * rated_speed / RPM).max(valid.min);
        }
        plot.add(Mark::Line, FAINT, "limit in passing", limit_line(limit, valid).map(shown));
    }
    if let Some(misfiring) = &scan.misfiring {
        let thin = if mark == Mark::Line { Mark::Thin } else { mark };
        plot.add(thin, PALETTE[3], "worst misfire", loads(misfiring, index).map(shown));
    }
    plot.add(mark, PALETTE[0], "firing as given", loads(&scan.asked, index).map(shown));
    if scan.asked.samples.iter().any(|sample| sample.loads[index].0 > ceiling) {
        return plot.y_range(0.0, ceiling / size);
    }
    plot
}

/// `speeds` are in rpm.
fn limit_line(limit: Limit, speeds: Range) -> impl Iterator<Item = (f64, f64)> {
    let along = (0..=50).map(move |step| speeds.min + (speeds.max - speeds.min) * f64::from(step) / 50.0);
    along.map(move |speed| (speed, limit.at(speed * RPM)))
}
