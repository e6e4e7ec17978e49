//! A sweep's results for each location, each bearing and each order of the nose's vibration.

use maud::html;

use super::plots::{SpeedPlots, in_kilo};
use crate::analysis::steady::Point;
use crate::analysis::sweep::Sweep;
use crate::input::number::significant;
use crate::report::page::Section;
use crate::report::plot::{FAINT, Mark, PALETTE, Plot};
use crate::report::{Table, capitalised, fixed, format, kilo, mpa, ratio, rpm};

/// The table of the nose's vibration lists this many of the largest orders.
const ORDERS_LISTED: usize = 12;

/// The point at which one of several values is highest.
struct Peak<'a> {
    index: usize,
    value: f64,
    point: &'a Point,
}

/// Finds the peak over speed of each of `count` values.
fn peaks(sweep: &Sweep, count: usize, value: impl Fn(&Point, usize) -> f64) -> Vec<Peak<'_>> {
    let peak = |index: usize| {
        let all = sweep.scan.points().map(|point| Peak { index, value: value(point, index), point });
        all.max_by(|a, b| a.value.total_cmp(&b.value))
    };
    (0..count).filter_map(peak).collect()
}

fn highest_first(mut peaks: Vec<Peak>) -> Vec<Peak> {
    peaks.sort_by(|a, b| b.value.total_cmp(&a.value));
    peaks
}

pub fn location_table(sweep: &Sweep) -> Table {
    let count = sweep.points[0].utilisations.len();
    let peaks = highest_first(peaks(sweep, count, |point, index| point.utilisations[index]));
    let row = |&Peak { index, value, point }: &Peak| {
        let (name, safety_factor) = &point.safety_factors.0[index];
        let safety_factor = if *safety_factor < 1e3 { fixed(*safety_factor, 2) } else { "–".into() };
        [capitalised(&format::location(name)), ratio(value), safety_factor, rpm(point.speed)]
    };
    let head = ["location", "utilisation", "safety factor", "at rpm"];
    Table::new("Each location at its worst speed", head, peaks.iter().map(row))
        .flag_over_limit(peaks.iter().map(|peak| peak.value > sweep.limit))
}

pub fn bearing_table(sweep: &Sweep) -> Table {
    let count = sweep.points[0].bearing_force_max.len();
    let peaks = peaks(sweep, count, |point, index| point.bearing_force_max[index]);
    let row = |&Peak { index, value, point }: &Peak| {
        [(index + 1).to_string(), kilo(value), point.bearing_unit_load[index].map_or("–".into(), mpa), rpm(point.speed)]
    };
    let head = ["bearing", "peak force (kN)", "unit load (MPa)", "at rpm"];
    // A journal without a bearing has no force.
    let rows = peaks.iter().filter(|peak| peak.value > 0.0).map(row);
    Table::new("Each bearing at its worst speed", head, rows).without_empty_columns()
}

pub fn bearings(plots: SpeedPlots) -> Section {
    let name = |index: usize| format!("bearing {}", index + 1);
    let force = plots.blank("Peak bearing force over speed", "Force (kN)");
    let force = plots.family(force, "each bearing", name, |point| in_kilo(&point.bearing_force_max));

    let first = &plots.sweep.points[0].bearing_unit_load;
    let with_width: Vec<usize> = (0..first.len()).filter(|&index| first[index].is_some()).collect();
    let unit_load = (!with_width.is_empty()).then(|| {
        let in_mpa = |point: &Point| point.bearing_unit_load.iter().flatten().map(|load| load / 1e6).collect();
        let plot = plots.blank("Bearing unit load over speed", "Unit load (MPa)");
        plots.family(plot, "each bearing", |index| name(with_width[index]), in_mpa)
    });
    let body = html! {
        p {
            "The unit load is the peak force divided by the bearing's projected area. "
            @if unit_load.is_none() { "It is not shown, because the engine file gives no bearing width." }
        }
        div.plots { (force) @if let Some(plot) = unit_load { (plot) } (bearing_table(plots.sweep)) }
    };
    Section::new("Bearings", body)
}

/// Returns the amplitude of one of the nose's orders, in degrees.
fn nose_amplitude(point: &Point, index: usize) -> f64 {
    point.nose_orders[index].amplitude.to_degrees()
}

fn nose_peaks(sweep: &Sweep) -> Vec<Peak<'_>> {
    highest_first(peaks(sweep, sweep.points[0].nose_orders.len(), nose_amplitude))
}

fn order(peak: &Peak) -> String {
    significant(peak.point.nose_orders[peak.index].order, 4)
}

pub fn nose_table(sweep: &Sweep) -> Table {
    let row = |peak: &Peak| [order(peak), fixed(peak.value, 4), rpm(peak.point.speed)];
    let head = ["order", "angular amplitude (deg)", "at rpm"];
    Table::new("Nose twist, largest orders first", head, nose_peaks(sweep).iter().map(row)).top(ORDERS_LISTED)
}

/// The largest orders each have a colour. `None` if the shaft does not vibrate.
pub fn nose_plot(plots: SpeedPlots) -> Option<Plot> {
    let peaks = nose_peaks(plots.sweep);
    let (largest, others) = peaks.split_at(peaks.len().min(PALETTE.len()));
    let curve = |peak: &Peak| plots.curve(|point| nose_amplitude(point, peak.index));
    let mut plot = plots.blank("Twist of the nose against the flywheel, by order", "Angular amplitude (deg)");
    for peak in others {
        plot.add(plots.mark(Mark::Thin), FAINT, "other orders", curve(peak)).name = format!("order {}", order(peak));
    }
    for (peak, colour) in largest.iter().zip(PALETTE) {
        plot.add(plots.mark(Mark::Line), colour, format!("order {}", order(peak)), curve(peak));
    }
    (!peaks.is_empty()).then_some(plot)
}
