//! Plots over speed.

use crate::analysis::steady::Point;
use crate::analysis::sweep::{Curve, Sweep};
use crate::engine::Engine;
use crate::fatigue::Range;
use crate::input::units::RPM;
use crate::report::plot::{FAINT, Mark, PALETTE, Plot};

#[derive(Clone, Copy)]
pub struct SpeedPlots<'a> {
    pub engine: &'a Engine,
    pub sweep: &'a Sweep,
}

/// Returns one check's load over the speed in rpm.
pub fn loads(curve: &Curve, check: usize) -> impl Iterator<Item = (f64, f64)> {
    curve.samples.iter().map(move |sample| (sample.speed / RPM, sample.loads[check].0))
}

impl SpeedPlots<'_> {
    /// Returns the swept range in rpm.
    pub fn speeds(self) -> Range {
        Range::of(self.sweep.scan.speeds.map(|speed| speed / RPM))
    }

    /// Starts a plot that shows the barred ranges, the service range and the rated speed.
    pub fn blank(self, title: &str, y: &str) -> Plot {
        let Range { min, max } = self.speeds();
        let mut plot = Plot::new(title, "Speed (rpm)", y).x_range(min, max);
        let label = if self.engine.is_marine_or_set() { "barred speed range" } else { "over a limit" };
        for range in &self.sweep.barred_ranges {
            plot.add(Mark::Band, PALETTE[1], label, [((range.from / RPM).max(min), (range.to / RPM).min(max))]);
        }
        plot.add_service_speeds(self.engine, self.speeds());
        plot
    }

    /// Returns `line`, or dots if the sweep has only one speed.
    pub fn mark(self, line: Mark) -> Mark {
        if self.sweep.scan.asked.samples.len() > 1 { line } else { Mark::Dots }
    }

    pub fn curve(self, value: impl Fn(&Point) -> f64) -> Vec<(f64, f64)> {
        self.sweep.scan.points().map(|point| (point.speed / RPM, value(point))).collect()
    }

    pub fn utilisation(self) -> Plot {
        let mut plot = self.blank("Utilisation over speed", "Utilisation (–)");
        plot.add_utilisation_limits(self.engine, self.speeds());
        if let Some(misfiring) = &self.sweep.scan.misfiring {
            plot.add(self.mark(Mark::Thin), PALETTE[3], "worst misfire", loads(misfiring, 0));
        }
        plot.add(self.mark(Mark::Line), PALETTE[0], "worst location", self.curve(|point| point.utilisation));
        plot
    }

    /// Adds the curve of the selected location to the plot of utilisation.
    pub fn utilisation_by_location(self) -> Plot {
        let mut plot = self.utilisation();
        for location in 0..self.sweep.points[0].utilisations.len() {
            let curve = self.curve(|point| point.utilisations[location]);
            plot.add(self.mark(Mark::Line), PALETTE[4], "selected location", curve).location = Some(location);
        }
        plot
    }

    pub fn torque(self) -> Plot {
        let plot = self.blank("Alternating torque over speed", "Amplitude (kN m)");
        let name = |journal: usize| format!("journal {}", journal + 1);
        self.family(plot, "each journal", name, |point| in_kilo(&point.alternating_torque))
    }

    pub fn moment(self) -> Plot {
        let plot = self.blank("Alternating web moment over speed", "Amplitude (kN m)");
        let name = |web: usize| format!("throw {}, {} web", web / 2 + 1, ["front", "rear"][web % 2]);
        self.family(plot, "each web", name, |point| in_kilo(point.alternating_moment.as_flattened()))
    }

    /// Adds a faint curve for each of a point's `values`, and a bold curve for the largest of them.
    pub fn family(
        self,
        mut plot: Plot,
        label: &str,
        name: impl Fn(usize) -> String,
        values: impl Fn(&Point) -> Vec<f64>,
    ) -> Plot {
        for index in 0..values(&self.sweep.points[0]).len() {
            plot.add(self.mark(Mark::Thin), FAINT, label, self.curve(|point| values(point)[index])).name = name(index);
        }
        plot.add(self.mark(Mark::Line), PALETTE[0], "largest", self.curve(|point| Range::of(values(point)).max));
        plot
    }
}

pub fn in_kilo(values: &[f64]) -> Vec<f64> {
    values.iter().map(|value| value / 1e3).collect()
}
