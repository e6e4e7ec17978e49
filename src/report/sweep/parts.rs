//! The loads and limits of the studs, the oil films and the driveline's parts.

use super::plots::{SpeedPlots, loads};
use crate::analysis::sweep::{Check, HIGHEST_PASSING, Limit, Load, PartLoad, Sweep};
use crate::fatigue::Range;
use crate::input::number::significant;
use crate::input::units::RPM;
use crate::report::plot::{GREY, INK, Mark, PALETTE, Plot};
use crate::report::{Table, capitalised, rpm};

/// A plot shows a load up to this many times its highest limit.
const HEADROOM: f64 = 4.0;

/// Returns the name and the size of the unit that a load is shown in.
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
    format!("{} ({})", load.in_words(), unit(load).0)
}

fn part_name(part: &str) -> String {
    capitalised(part.trim_start_matches("the "))
}

pub fn has_gears(sweep: &Sweep) -> bool {
    sweep.parts.iter().any(|part| part.load == Load::Hammering)
}

/// Says which limit a part exceeds, if any.
fn flag(PartLoad { worst, worst_misfiring, .. }: &PartLoad) -> Option<&'static str> {
    let exceeds = |value: f64, limit: Option<f64>| limit.is_some_and(|limit| value > limit);
    if exceeds(worst.value, worst.passing_limit) {
        Some("over the transient limit")
    } else if exceeds(worst.value, worst.limit) {
        Some("over the continuous limit")
    } else {
        worst_misfiring.as_ref().filter(|worst| exceeds(worst.value, worst.limit)).map(|_| "over with a misfire")
    }
}

pub fn table(sweep: &Sweep) -> Table {
    let row = |PartLoad { part, load, worst, worst_misfiring, .. }: &PartLoad| {
        let shown = |value: Option<f64>| value.map_or("–".into(), |value| significant(value / unit(*load).1, 3));
        [
            part_name(part),
            label(*load),
            shown(Some(worst.value)),
            rpm(worst.speed),
            shown(worst.limit),
            shown(worst.passing_limit),
            shown(worst_misfiring.as_ref().map(|worst| worst.value)),
        ]
    };
    let head = ["part", "load", "value", "at rpm", "limit", "transient limit", "worst misfire"];
    let table = Table::new("Each part at its worst speed", head, sweep.parts.iter().map(row));
    Table { flags: sweep.parts.iter().map(flag).collect(), ..table }
}

pub fn plots(plots: SpeedPlots<'_>) -> impl Iterator<Item = Plot> {
    plots.sweep.scan.checks.iter().enumerate().skip(1).map(move |(index, check)| plot(plots, index, check))
}

fn plot(plots: SpeedPlots, index: usize, check: &Check) -> Plot {
    let scan = &plots.sweep.scan;
    let size = unit(check.load).1;
    let title = format!("{}: {}", part_name(&check.part), check.load.in_words());
    let mut plot = plots.blank(&title, &capitalised(&label(check.load)));
    let limits = [check.continuous, check.passing].into_iter().flatten();
    let ceiling = limits.map(|limit| HEADROOM * limit.at(0.0)).reduce(f64::max).unwrap_or(f64::INFINITY);
    let shown = |(speed, load): (f64, f64)| (speed, load / size);

    if let Some(limit) = check.continuous {
        plot.add(Mark::Limit, INK, "continuous limit", limit_line(limit, plots.speeds()).map(shown));
    }
    if let Some(limit) = check.passing {
        let mut valid = plots.speeds();
        if let Limit::M68 { rated_speed, .. } = limit {
            valid.max = valid.max.min(HIGHEST_PASSING * rated_speed / RPM).max(valid.min);
        }
        plot.add(Mark::Limit, GREY, "transient limit", limit_line(limit, valid).map(shown));
    }
    if let Some(misfiring) = &scan.misfiring {
        plot.add(plots.mark(Mark::Thin), PALETTE[3], "worst misfire", loads(misfiring, index).map(shown));
    }
    let firing = super::tables::firing(plots.engine);
    plot.add(plots.mark(Mark::Line), PALETTE[0], firing, loads(&scan.asked, index).map(shown));
    let mut samples = scan.misfiring.iter().chain([&scan.asked]).flat_map(|curve| &curve.samples);
    if samples.any(|sample| sample.loads[index].0 > ceiling) { plot.y_range(0.0, ceiling / size) } else { plot }
}

/// `speeds` are in rpm.
fn limit_line(limit: Limit, speeds: Range) -> impl Iterator<Item = (f64, f64)> {
    let along = (0..=50).map(move |step| speeds.min + (speeds.max - speeds.min) * f64::from(step) / 50.0);
    along.map(move |speed| (speed, limit.at(speed * RPM)))
}
