//! The crankshaft over speed.

use crate::analysis::steady::Point;
use crate::analysis::sweep::{Curve, Sweep};
use crate::fatigue::Range;
use crate::input::units::RPM;
use crate::report::plot::{FAINT, INK, Mark, PALETTE, Plot};
use crate::verdict::REQUIRED_Q;

/// In rpm.
pub fn speeds(sweep: &Sweep) -> Range {
    Range::of(sweep.scan.speeds.map(|speed| speed / RPM))
}

/// A plot over speed with the barred ranges shaded.
pub fn over_speed(sweep: &Sweep, title: &str, y: &str) -> Plot {
    let Range { min, max } = speeds(sweep);
    let mut plot = Plot::new(title, "Speed (rpm)", y).x_range(min, max);
    for range in &sweep.barred_ranges {
        plot.add(Mark::Band, PALETTE[1], "barred", [((range.from / RPM).max(min), (range.to / RPM).min(max))]);
    }
    plot
}

/// A lone speed has no line to draw.
pub fn line_or_dot(sweep: &Sweep) -> Mark {
    if sweep.scan.asked.samples.len() > 1 { Mark::Line } else { Mark::Dots }
}

/// One check's load.
pub fn loads(curve: &Curve, check: usize) -> impl Iterator<Item = (f64, f64)> {
    curve.samples.iter().map(move |sample| (sample.speed / RPM, sample.loads[check].0))
}

fn line(sweep: &Sweep, value: impl Fn(&Point) -> f64) -> impl Iterator<Item = (f64, f64)> {
    sweep.scan.points().map(move |point| (point.speed / RPM, value(point)))
}

pub fn utilisation(sweep: &Sweep) -> Plot {
    let (mut plot, mark) = (over_speed(sweep, "Utilisation over speed", "Utilisation (–)"), line_or_dot(sweep));
    let level = |utilisation: f64| sweep.scan.speeds.map(|speed| (speed / RPM, utilisation));
    plot.add(Mark::Thin, INK, "fatigue limit", level(1.0));
    plot.add(Mark::Thin, FAINT, "M53's limit", level(1.0 / REQUIRED_Q));
    if let Some(misfiring) = &sweep.scan.misfiring {
        plot.add(if mark == Mark::Line { Mark::Thin } else { mark }, PALETTE[3], "worst misfire", loads(misfiring, 0));
    }
    plot.add(mark, PALETTE[0], "worst location", line(sweep, |point| point.utilisation));
    for location in 0..sweep.points[0].utilisations.len() {
        let chosen = plot.add(mark, PALETTE[4], "chosen location", line(sweep, |point| point.utilisations[location]));
        chosen.location = Some(location);
    }
    plot
}

pub fn torque(sweep: &Sweep) -> Plot {
    let mut plot = over_speed(sweep, "Alternating torque over speed", "Amplitude (kN m)");
    for journal in 0..sweep.points[0].alternating_torque.len() {
        plot.add(Mark::Thin, FAINT, "each journal", line(sweep, |point| point.alternating_torque[journal] / 1e3));
    }
    plot.add(line_or_dot(sweep), PALETTE[0], "largest", line(sweep, |point| point.largest_torque() / 1e3));
    plot
}

pub fn moment(sweep: &Sweep) -> Plot {
    let mut plot = over_speed(sweep, "Alternating web moment over speed", "Amplitude (kN m)");
    let webs = |point: &Point| point.alternating_moment.as_flattened().to_vec();
    for web in 0..webs(&sweep.points[0]).len() {
        plot.add(Mark::Thin, FAINT, "each web", line(sweep, |point| webs(point)[web] / 1e3));
    }
    plot.add(line_or_dot(sweep), PALETTE[0], "largest", line(sweep, |point| Range::of(webs(point)).max / 1e3));
    plot
}
