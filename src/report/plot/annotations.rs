//! Draws limits, marked speeds and labels over a plot's curves. No label covers another.

use maud::{Markup, html};
use plotters::style::RGBColor;

use super::frame::Frame;
use super::series::{Mark, Point, Series};

/// The height of a label and the width of a typical letter, in pixels.
const LINE_HEIGHT: f64 = 27.0;
const LETTER_WIDTH: f64 = 14.5;
/// The distance from a label to its point, in pixels.
const GAP: f64 = 8.0;

pub fn css_colour(RGBColor(red, green, blue): RGBColor) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// The room that a label takes, in pixels.
#[derive(Clone, Copy)]
struct Label {
    left: f64,
    baseline: f64,
    width: f64,
}

impl Label {
    fn overlaps(&self, other: &Self) -> bool {
        (self.baseline - other.baseline).abs() < LINE_HEIGHT
            && self.left < other.left + other.width + GAP
            && other.left < self.left + self.width + GAP
    }
}

pub fn draw(frame: &Frame, all: &[&Series]) -> Markup {
    let mut taken: Vec<Label> = Vec::new();
    let mut label = |series: &Series| {
        let free = candidates(frame, series).into_iter().find(|new| !taken.iter().any(|old| old.overlaps(new)));
        taken.extend(free);
        html! {
            @if let Some(Label { left, baseline, .. }) = free {
                text.label x=(left.round()) y=(baseline) fill=(css_colour(series.colour)) { (series.label) }
            }
        }
    };
    html! {
        @for series in all { (line(frame, series)) }
        @for series in all { (label(series)) }
    }
}

fn line(frame: &Frame, series: &Series) -> Markup {
    let Some(&first) = series.points.first() else { return html! {} };
    let (class, points) = match series.mark {
        Mark::Limit => ("limit", series.visible_points(frame.pixel())),
        Mark::Vertical => ("vertical", vec![(first.0, frame.y.min), (first.0, frame.y.max)]),
        Mark::Span => ("span", vec![(first.0, frame.y.min), (first.1, frame.y.min)]),
        _ => return html! {},
    };
    // A span lies just below the axis, so that it covers no curve.
    let drop = if series.mark == Mark::Span { 5.0 } else { 0.0 };
    let pixel = |&point: &Point| {
        let (x, y) = frame.place(point);
        format!("{x},{}", y + drop)
    };
    let pixels: Vec<_> = points.iter().map(pixel).collect();
    html! { polyline class=(class) stroke=(css_colour(series.colour)) points=(pixels.join(" ")) {} }
}

/// Returns the places where a series' label could stand, best first.
fn candidates(frame: &Frame, series: &Series) -> Vec<Label> {
    let Some((&first, &last)) = series.points.first().zip(series.points.last()) else { return Vec::new() };
    let width = LETTER_WIDTH * series.label.chars().count() as f64;
    let at =
        |left: f64, baseline: f64| Label { left: left.min(f64::from(frame.format.width) - width), baseline, width };
    let above_right = |(x, y): Point| at(x + GAP, y - GAP);
    let below_right = |(x, y): Point| at(x + GAP, y + LINE_HEIGHT + 2.0);
    let above_left = |(x, y): Point| at(x - GAP - width, y - GAP);
    let [_, right, _, top] = frame.edges();
    let start = frame.place(first);
    match series.mark {
        Mark::Limit => vec![above_right(start), above_left(frame.place(last))],
        Mark::Vertical => vec![at(start.0 - width / 2.0, top - GAP)],
        Mark::Text if series.points.len() > 1 => {
            let pixels = || series.points.iter().map(|&point| frame.place(point));
            let places = pixels().map(above_right).chain(pixels().map(below_right));
            places.filter(|label| label.left + width <= right).collect()
        }
        // The label of a line that leaves the frame stands outside it.
        Mark::Text if start.0 >= right => vec![at(right + GAP, start.1 + GAP)],
        Mark::Text if start.1 <= top => vec![at(start.0 - width / 2.0, top - GAP)],
        Mark::Text => vec![above_right(start), below_right(start)],
        _ => Vec::new(),
    }
}
