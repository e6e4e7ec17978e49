//! Draws a plot's axes and curves with `plotters`, and maps values to pixels.

use std::error::Error;

use plotters::coord::Shift;
use plotters::prelude::*;

use super::series::{Mark, Point, Series};
use crate::fatigue::Range;
use crate::input::number::significant;

pub const INK: RGBColor = RGBColor(40, 44, 52);
pub const FAINT: RGBColor = RGBColor(176, 182, 191);
const GRID: RGBColor = RGBColor(228, 231, 236);
const FONT: (&str, u32) = ("sans-serif", 32);
/// The distance between the bars of two series at the same x, in pixels.
const BAR_PITCH: f64 = 7.0;

/// The size of a drawing in pixels. It is about twice the size on the page, because `plotters` rounds to whole pixels.
#[derive(Clone, Copy, PartialEq)]
pub struct Format {
    pub width: u32,
    pub height: u32,
    top_margin: u32,
    right_margin: u32,
    y_label_width: u32,
    ticks: usize,
}

pub const WIDE: Format =
    Format { width: 880, height: 580, top_margin: 40, right_margin: 60, y_label_width: 124, ticks: 8 };
pub const TALL: Format = Format { height: 900, ..WIDE };
pub const SQUARE: Format =
    Format { width: 560, height: 540, top_margin: 18, right_margin: 36, y_label_width: 110, ticks: 5 };
const MARGIN: u32 = 18;
const X_LABEL_HEIGHT: u32 = 84;

/// The area between the axes.
pub struct Frame {
    pub format: Format,
    pub x: Range,
    pub y: Range,
}

type Drawing = Result<(), Box<dyn Error>>;
type Chart<'a, 'b> = ChartContext<
    'a,
    SVGBackend<'b>,
    Cartesian2d<plotters::coord::types::RangedCoordf64, plotters::coord::types::RangedCoordf64>,
>;

impl Frame {
    /// Returns the left, right, bottom and top edge in pixels.
    pub fn edges(&self) -> [f64; 4] {
        let Format { width, height, top_margin, right_margin, y_label_width, .. } = self.format;
        [MARGIN + y_label_width, width - right_margin - 1, height - MARGIN - X_LABEL_HEIGHT - 1, top_margin]
            .map(f64::from)
    }

    /// Returns the size of one pixel on each axis.
    pub fn pixel(&self) -> Point {
        let [left, right, bottom, top] = self.edges();
        ((self.x.max - self.x.min) / (right - left), (self.y.max - self.y.min) / (bottom - top))
    }

    /// Returns the pixel of a point, or the nearest pixel within the frame.
    pub fn place(&self, (x, y): Point) -> Point {
        let [left, right, bottom, top] = self.edges();
        let pixel = self.pixel();
        let across = left + (x - self.x.min) / pixel.0;
        let down = bottom - (y - self.y.min) / pixel.1;
        (across.clamp(left, right).round(), down.clamp(top, bottom).round())
    }

    /// Returns the SVG of the grid and the axes. With `counts`, x is labelled at whole numbers only.
    pub fn axes(&self, titles: &[String; 2], counts: bool) -> String {
        let number = |value: &f64| significant((value * 1e9).round() / 1e9, 6);
        let x_number = |x: &f64| if counts && (x - x.round()).abs() > 1e-6 { String::new() } else { number(x) };
        self.svg(|chart| {
            chart
                .configure_mesh()
                .x_desc(&titles[0])
                .y_desc(&titles[1])
                .x_labels(self.format.ticks)
                .y_labels(self.format.ticks)
                .x_label_formatter(&x_number)
                .y_label_formatter(&number)
                .max_light_lines(0)
                .bold_line_style(GRID.stroke_width(2))
                .axis_style(FAINT.stroke_width(2))
                .label_style(FONT.into_font().color(&INK))
                .draw()?;
            Ok(())
        })
    }

    /// Returns the SVG of the curves, bars, dots and bands.
    pub fn curves(&self, all: &[&Series]) -> String {
        let pixel = self.pixel();
        let bar_count = all.iter().filter(|series| series.mark == Mark::Bars).count();
        self.svg(|chart| {
            let mut bar_offset = -BAR_PITCH * pixel.0 * (bar_count as f64 - 1.0) / 2.0;
            for series in all {
                let Series { mark, colour, points, .. } = series;
                let path = |points: Vec<Point>, width| [PathElement::new(points, colour.stroke_width(width))];
                match mark {
                    Mark::Line => chart.draw_series(path(series.visible_points(pixel), 4))?,
                    Mark::Thin => chart.draw_series(path(series.visible_points(pixel), 2))?,
                    Mark::Bars => {
                        let bars = points.iter().filter(|bar| bar.1 > pixel.1).map(|&(x, y)| (x + bar_offset, y));
                        let outline = bars.flat_map(|(x, y)| [(x, 0.0), (x, y), (x, 0.0)]).collect();
                        bar_offset += BAR_PITCH * pixel.0;
                        chart.draw_series(path(outline, 5))?
                    }
                    Mark::Dots => chart.draw_series(points.iter().map(|&at| Circle::new(at, 8, colour.filled())))?,
                    Mark::Band => {
                        let corners = [(points[0].0, self.y.min), (points[0].1, self.y.max)];
                        chart.draw_series([Rectangle::new(corners, colour.mix(0.14).filled())])?
                    }
                    Mark::Limit | Mark::Span | Mark::Vertical | Mark::Text => continue,
                };
            }
            Ok(())
        })
    }

    /// Returns what `draw` draws, without the enclosing `svg` element.
    fn svg(&self, draw: impl FnOnce(&mut Chart) -> Drawing) -> String {
        let mut svg = String::new();
        {
            let area = SVGBackend::with_string(&mut svg, (self.format.width, self.format.height)).into_drawing_area();
            self.draw_on(&area, draw).expect("drawing into a string does not fail");
        }
        let inner = svg.split_once('>').and_then(|(_, rest)| rest.rsplit_once("</svg>"));
        inner.map_or("", |(inner, _)| inner).replace(" opacity=\"1\"", "")
    }

    fn draw_on(&self, area: &DrawingArea<SVGBackend, Shift>, draw: impl FnOnce(&mut Chart) -> Drawing) -> Drawing {
        let mut chart = ChartBuilder::on(area)
            .margin(MARGIN)
            .margin_top(self.format.top_margin)
            .margin_right(self.format.right_margin)
            .x_label_area_size(X_LABEL_HEIGHT)
            .y_label_area_size(self.format.y_label_width)
            .build_cartesian_2d(self.x.min..self.x.max, self.y.min..self.y.max)?;
        draw(&mut chart)
    }
}
