//! Plots as inline SVG, drawn by `plotters`.

use maud::{Markup, PreEscaped, Render, html};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::fatigue::Range;
use crate::input::number::significant;

/// Okabe and Ito's colours, which readers with any colour blindness can tell apart.
pub const PALETTE: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
];
pub const INK: RGBColor = RGBColor(40, 44, 52);
pub const FAINT: RGBColor = RGBColor(176, 182, 191);

/// Plots are drawn at about twice their size, since `plotters` rounds to whole pixels.
const WIDE: (u32, u32) = (880, 580);
const SQUARE: (u32, u32) = (560, 540);
const FONT: (&str, u32) = ("sans-serif", 34);
const MOST_POINTS: usize = 220;

#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    Line,
    Thin,
    /// Upright lines from zero.
    Bars,
    Dots,
    /// Shades the whole height between two values of x.
    Band,
    /// The label itself, above and to the right of the point.
    Text,
}

pub struct Series {
    pub mark: Mark,
    pub colour: RGBColor,
    pub label: String,
    pub points: Vec<(f64, f64)>,
    /// Shown only while this location is chosen.
    pub location: Option<usize>,
}

pub struct Plot {
    title: String,
    labels: [String; 2],
    /// Where an axis does not follow the data.
    ranges: [Option<Range>; 2],
    series: Vec<Series>,
    size: (u32, u32),
    /// Whether x has whole numbers only.
    counts: bool,
}

impl Plot {
    /// Each axis is named with its unit.
    pub fn new(title: impl Into<String>, x: &str, y: &str) -> Self {
        Self {
            title: title.into(),
            labels: [x.into(), y.into()],
            ranges: [None; 2],
            series: Vec::new(),
            size: WIDE,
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

    /// An x axis of things numbered 1 to `count`.
    pub fn counting(self, count: usize) -> Self {
        Self { counts: true, ..self }.x_range(0.7, count as f64 + 0.3)
    }

    /// A value for each numbered thing, as dots joined by a line.
    pub fn add_numbered(&mut self, colour: RGBColor, label: &str, values: &[f64]) {
        let points = || (1..).map(f64::from).zip(values.iter().copied());
        self.add(Mark::Line, colour, label, points());
        self.add(Mark::Dots, colour, "", points());
    }

    /// Equal scales, from −`reach` to `reach`.
    pub fn square(self, reach: f64) -> Self {
        Self { size: SQUARE, ..self }.x_range(-reach, reach).y_range(-reach, reach)
    }

    pub fn add(
        &mut self,
        mark: Mark,
        colour: RGBColor,
        label: impl Into<String>,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> &mut Series {
        let index = self.series.len();
        self.series.push(Series {
            mark,
            colour,
            label: label.into(),
            points: points.into_iter().collect(),
            location: None,
        });
        &mut self.series[index]
    }

    fn range(&self, axis: usize) -> Range {
        self.ranges[axis].unwrap_or_else(|| {
            let points =
                self.series.iter().filter(|series| series.mark != Mark::Band).flat_map(|series| &series.points);
            let range = Range::of(points.map(|point| [point.0, point.1][axis]));
            let range = if axis == 1 || range == Range::EMPTY { range.with(0.0) } else { range };
            let margin = if range.amplitude() > 1e-9 { 0.1 * range.amplitude() } else { 1.0 };
            Range { min: if range.min == 0.0 && axis == 1 { 0.0 } else { range.min - margin }, max: range.max + margin }
        })
    }

    /// The axes and the series of no location, or else the series of one: SVG without its wrapper.
    fn draw(&self, [x, y]: [Range; 2], location: Option<usize>) -> Result<String, Box<dyn std::error::Error>> {
        let mut svg = String::new();
        {
            let area = SVGBackend::with_string(&mut svg, self.size).into_drawing_area();
            let mut builder = ChartBuilder::on(&area);
            builder
                .margin(18)
                .margin_top(if self.size == SQUARE { 18 } else { 34 })
                .margin_right(if self.size == SQUARE { 36 } else { 60 })
                .x_label_area_size(84)
                .y_label_area_size(if self.size == SQUARE { 110 } else { 124 });
            let mut chart = builder.build_cartesian_2d(x.min..x.max, y.min..y.max)?;
            if location.is_none() {
                let (number, ticks) = (
                    |value: &f64| significant((value * 1e9).round() / 1e9, 6),
                    if self.size == SQUARE { 5 } else { 8 },
                );
                let along = |value: &f64| {
                    if self.counts && (value - value.round()).abs() > 1e-6 { String::new() } else { number(value) }
                };
                let mut mesh = chart.configure_mesh();
                mesh.x_desc(&self.labels[0])
                    .y_desc(&self.labels[1])
                    .x_labels(ticks)
                    .y_labels(ticks)
                    .x_label_formatter(&along)
                    .y_label_formatter(&number);
                mesh.max_light_lines(0)
                    .bold_line_style(RGBColor(228, 231, 236).stroke_width(2))
                    .axis_style(FAINT.stroke_width(2));
                mesh.label_style(FONT.into_font().color(&INK)).draw()?;
            }
            let pixel = (2.0 * x.amplitude() / f64::from(self.size.0), 2.0 * y.amplitude() / f64::from(self.size.1));
            for Series { mark, colour, points, label, .. } in
                self.series.iter().filter(|series| series.location == location)
            {
                let path = |points, width| [PathElement::new::<Vec<_>, _>(points, colour.stroke_width(width))];
                match mark {
                    Mark::Line => chart.draw_series(path(simplified(points, pixel), 4)),
                    Mark::Thin => chart.draw_series(path(simplified(points, pixel), 2)),
                    Mark::Bars => chart.draw_series(path(
                        points
                            .iter()
                            .filter(|p| p.1 > pixel.1)
                            .flat_map(|&(x, y)| [(x, 0.0), (x, y), (x, 0.0)])
                            .collect(),
                        5,
                    )),
                    Mark::Dots => chart.draw_series(points.iter().map(|&point| Circle::new(point, 8, colour.filled()))),
                    Mark::Band => chart.draw_series([Rectangle::new(
                        [(points[0].0, y.min), (points[0].1, y.max)],
                        colour.mix(0.2).filled(),
                    )]),
                    Mark::Text => chart.draw_series(points.iter().map(|&point| {
                        Text::new(
                            label.clone(),
                            point,
                            ("sans-serif", 30).into_font().color(colour).pos(Pos::new(HPos::Left, VPos::Bottom)),
                        )
                    })),
                }?;
            }
        }
        Ok(svg
            .split_once('>')
            .and_then(|(_, rest)| rest.rsplit_once("</svg>"))
            .map_or("", |(inner, _)| inner)
            .replace(" opacity=\"1\"", ""))
    }
}

/// Leaves out the points that no one could see were missing (Douglas and Peucker).
fn simplified(points: &[(f64, f64)], pixel: (f64, f64)) -> Vec<(f64, f64)> {
    let keep = |tolerance: f64| {
        let (mut kept, mut pending) = (points[..1].to_vec(), vec![(0, points.len() - 1)]);
        while let Some((first, last)) = pending.pop() {
            let offset = |index: usize| {
                ((points[index].0 - points[first].0) / pixel.0, (points[index].1 - points[first].1) / pixel.1)
            };
            let chord = offset(last);
            let distance = |index: usize| {
                let (x, y) = offset(index);
                let along =
                    ((x * chord.0 + y * chord.1) / (chord.0.powi(2) + chord.1.powi(2)).max(1e-12)).clamp(0.0, 1.0);
                (x - along * chord.0).powi(2) + (y - along * chord.1).powi(2)
            };
            match (first + 1..last).map(|index| (distance(index), index)).max_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((farthest, index)) if farthest > tolerance * tolerance => {
                    pending.extend([(index, last), (first, index)])
                }
                _ => kept.push(points[last]),
            }
        }
        kept
    };
    let tolerances = (0..12).map(|doubling| 0.8 * f64::from(1 << doubling));
    if points.len() < 3 {
        points.to_vec()
    } else {
        tolerances.map(keep).find(|kept| kept.len() <= MOST_POINTS).unwrap_or_default()
    }
}

impl Render for Plot {
    fn render(&self) -> Markup {
        let ranges = [self.range(0), self.range(1)];
        let draw = |location| PreEscaped(self.draw(ranges, location).expect("drawing into a string does not fail"));
        let mut locations: Vec<usize> = self.series.iter().filter_map(|series| series.location).collect();
        locations.dedup();
        let mut legend: Vec<&Series> = Vec::new();
        for series in self.series.iter().filter(|series| !series.label.is_empty() && series.mark != Mark::Text) {
            legend.extend(legend.iter().all(|shown| shown.label != series.label).then_some(series));
        }
        html! {
            figure {
                figcaption { (self.title) }
                svg viewBox={ "0 0 " (self.size.0) " " (self.size.1) } role="img" aria-label=(self.title) {
                    (draw(None))
                    @for location in locations { g.layer data-location=(location) { (draw(Some(location))) } }
                }
                @if !legend.is_empty() {
                    p.legend { @for Series { colour: RGBColor(r, g, b), label, mark, .. } in legend {
                        span { i.dot[*mark == Mark::Dots].band[*mark == Mark::Band] style={ "background:rgb(" (r) "," (g) "," (b) ")" } {} (label) }
                    } }
                }
            }
        }
    }
}
