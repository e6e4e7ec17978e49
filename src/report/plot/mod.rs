//! Plots as inline SVG. They print without a script, and `readout.js` shows the values under the pointer.

mod annotations;
mod frame;
mod series;

use maud::{Markup, PreEscaped, Render, html};
use plotters::style::RGBColor;
use serde_json::json;

use crate::engine::Engine;
use crate::fatigue::Range;
use crate::input::units::RPM;
use crate::verdict::REQUIRED_Q;
use annotations::css_colour;
pub use frame::{FAINT, INK};
use frame::{Format, Frame, SQUARE, TALL, WIDE};
pub use series::Mark;
use series::{Point, Series};

pub const SCRIPT: &str = include_str!("readout.js");

/// Okabe and Ito's colours, which readers with any colour blindness can tell apart.
pub const PALETTE: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
];
pub const GREY: RGBColor = RGBColor(104, 112, 124);

pub struct Plot {
    title: String,
    axis_titles: [String; 2],
    /// The range of each axis. `None` lets it follow the data.
    ranges: [Option<Range>; 2],
    series: Vec<Series>,
    format: Format,
    /// Whether x has whole numbers only.
    counts: bool,
}

impl Plot {
    /// The title of each axis ends with its unit in parentheses.
    pub fn new(title: impl Into<String>, x: &str, y: &str) -> Self {
        Self {
            title: title.into(),
            axis_titles: [x.into(), y.into()],
            ranges: [None; 2],
            series: Vec::new(),
            format: WIDE,
            counts: false,
        }
    }

    pub fn x_range(mut self, min: f64, max: f64) -> Self {
        self.ranges[0] = (max > min).then_some(Range { min, max });
        self
    }

    pub fn y_range(mut self, min: f64, max: f64) -> Self {
        self.ranges[1] = (max > min).then_some(Range { min, max });
        self
    }

    /// Numbers the x axis from 1 to `count`.
    pub fn counting(self, count: usize) -> Self {
        Self { counts: true, ..self }.x_range(0.7, count as f64 + 0.3)
    }

    /// Gives both axes the same scale, from −`reach` to `reach`.
    pub fn square(self, reach: f64) -> Self {
        Self { format: SQUARE, ..self }.x_range(-reach, reach).y_range(-reach, reach)
    }

    pub fn tall(self) -> Self {
        Self { format: TALL, ..self }
    }

    pub fn add(
        &mut self,
        mark: Mark,
        colour: RGBColor,
        label: impl Into<String>,
        points: impl IntoIterator<Item = Point>,
    ) -> &mut Series {
        let label = label.into();
        let points = points.into_iter().collect();
        let index = self.series.len();
        self.series.push(Series { mark, colour, name: label.clone(), label, points, location: None });
        &mut self.series[index]
    }

    /// Adds values at x = 1, 2, 3 and so on, as dots joined by a line.
    pub fn add_numbered(&mut self, colour: RGBColor, label: &str, values: &[f64]) {
        let points = || (1..).map(f64::from).zip(values.iter().copied());
        self.add(Mark::Line, colour, label, points());
        self.add(Mark::Dots, colour, "", points()).name = label.into();
    }

    /// Adds the fatigue limit to a plot of utilisation, and the lower limit that leaves the required margin.
    pub fn add_utilisation_limits(&mut self, engine: &Engine, x: Range) {
        let margin = if engine.is_marine_or_set() { "M53 limit" } else { "margin of 1.15" };
        self.add(Mark::Limit, INK, "fatigue limit", [(x.min, 1.0), (x.max, 1.0)]);
        self.add(Mark::Limit, GREY, margin, [x.min, x.max].map(|x| (x, 1.0 / REQUIRED_Q)));
    }

    /// Marks the rated speed and the service range, as far as they lie within `shown`, which is in rpm.
    pub fn add_service_speeds(&mut self, engine: &Engine, shown: Range) {
        let in_rpm = |speed: f64| speed.abs() / RPM;
        if let Some([from, to]) = engine.operation.speed_range.map(|range| range.map(in_rpm)) {
            let span = (from.max(shown.min), to.min(shown.max));
            if span.0 < span.1 {
                self.add(Mark::Span, PALETTE[2], "service range", [span]);
            }
        }
        let is_shown = |speed: &f64| (shown.min - 1e-6..=shown.max + 1e-6).contains(speed);
        if let Some(rated) = engine.operation.rated_speed.map(in_rpm).filter(is_shown) {
            self.add(Mark::Vertical, PALETTE[2], "rated speed", [(rated, 0.0)]);
        }
    }

    fn range(&self, axis: usize) -> Range {
        self.ranges[axis].unwrap_or_else(|| {
            let points = self.series.iter().filter(|series| series.mark.is_data()).flat_map(|series| &series.points);
            let range = Range::of(points.map(|point| [point.0, point.1][axis]));
            let range = if axis == 1 || range == Range::EMPTY { range.with(0.0) } else { range };
            let margin = if range.amplitude() > 1e-9 { 0.14 * range.amplitude() } else { 1.0 };
            Range { min: if range.min == 0.0 && axis == 1 { 0.0 } else { range.min - margin }, max: range.max + margin }
        })
    }

    /// Draws the series of one location, or those that are always shown.
    fn layer(&self, frame: &Frame, location: Option<usize>) -> Markup {
        let series: Vec<&Series> = self.series.iter().filter(|series| series.location == location).collect();
        html! { (PreEscaped(frame.curves(&series))) (annotations::draw(frame, &series)) }
    }

    fn legend(&self) -> Markup {
        let mut entries: Vec<&Series> = Vec::new();
        for series in self.series.iter().filter(|series| !series.label.is_empty() && series.mark != Mark::Text) {
            entries.extend(entries.iter().all(|shown| shown.label != series.label).then_some(series));
        }
        let class = |mark: Mark| match mark {
            Mark::Dots => "dot",
            Mark::Band => "band",
            Mark::Span => "span",
            Mark::Limit => "dashed",
            Mark::Vertical => "dotted",
            _ => "line",
        };
        html! {
            @if !entries.is_empty() {
                p.legend { @for series in entries {
                    span { i class=(class(series.mark)) style={ "color:" (css_colour(series.colour)) } {} (series.label) }
                } }
            }
        }
    }

    /// Returns the JSON that `readout.js` reads. It is safe inside a `script` element.
    fn readout_data(&self, frame: &Frame) -> String {
        let rounded = |value: f64, decimals: usize| format!("{value:.decimals$e}").parse().unwrap_or(value);
        let entry = |series: &Series| {
            let points = series.readable_points(frame.pixel());
            let values: Vec<f64> = points.iter().flat_map(|&(x, y)| [rounded(x, 3), rounded(y, 3)]).collect();
            json!([series.name, series.location, series.mark.is_curve() && !self.counts, values])
        };
        let data = json!({
            "edges": frame.edges(),
            "ranges": [frame.x.min, frame.x.max, frame.y.min, frame.y.max],
            "axes": self.axis_titles,
            "series": self.series.iter().filter(|series| series.mark.is_data()).map(entry).collect::<Vec<_>>(),
        });
        data.to_string().replace('<', "\\u003c")
    }
}

impl Render for Plot {
    fn render(&self) -> Markup {
        let frame = Frame { format: self.format, x: self.range(0), y: self.range(1) };
        let mut locations: Vec<usize> = self.series.iter().filter_map(|series| series.location).collect();
        locations.dedup();
        html! {
            figure.plot.tall[self.format == TALL] {
                figcaption {
                    (self.title)
                    @if !locations.is_empty() { span.selected-location { "Most loaded location" } }
                }
                svg viewBox={ "0 0 " (self.format.width) " " (self.format.height) } role="img" aria-label=(self.title) {
                    (PreEscaped(frame.axes(&self.axis_titles, self.counts)))
                    (self.layer(&frame, None))
                    @for location in locations {
                        g.layer data-location=(location) { (self.layer(&frame, Some(location))) }
                    }
                }
                (self.legend())
                script type="application/json" { (PreEscaped(self.readout_data(&frame))) }
            }
        }
    }
}
