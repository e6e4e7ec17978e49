//! One set of points in a plot, and how it is drawn.

use plotters::style::RGBColor;

/// The most points that a curve keeps.
const MOST_POINTS: usize = 220;

pub type Point = (f64, f64);

#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    Line,
    Thin,
    /// A dashed line with its label beside it.
    Limit,
    /// Vertical lines from zero.
    Bars,
    Dots,
    /// Shading over the whole height. Its one point holds the lowest and the highest x.
    Band,
    /// A bar along the x axis. Its one point holds the lowest and the highest x.
    Span,
    /// A labelled vertical line at the x of its one point.
    Vertical,
    /// The label alone, at the first of its points where earlier labels leave room for it.
    Text,
}

impl Mark {
    /// Whether the points are values, which set the axes' ranges and can be read out.
    pub fn is_data(self) -> bool {
        self.is_curve() || matches!(self, Self::Bars | Self::Dots)
    }

    pub fn is_curve(self) -> bool {
        matches!(self, Self::Line | Self::Thin | Self::Limit)
    }
}

pub struct Series {
    pub mark: Mark,
    pub colour: RGBColor,
    /// The entry in the legend, which several series may share.
    pub label: String,
    /// The name in the read-out. It is the label unless it is set.
    pub name: String,
    pub points: Vec<Point>,
    /// If set, the series is shown only while this location is selected.
    pub location: Option<usize>,
}

impl Series {
    /// Returns the points without those that would not change the drawn curve. `pixel` is one pixel's size on each axis.
    pub fn visible_points(&self, pixel: Point) -> Vec<Point> {
        if !self.mark.is_curve() || self.points.len() < 3 {
            return self.points.clone();
        }
        let tolerances = (0..12).map(|doubling| 0.8 * f64::from(1 << doubling));
        let mut attempts = tolerances.map(|tolerance| simplified(&self.points, pixel, tolerance));
        attempts.find(|kept| kept.len() <= MOST_POINTS).unwrap_or_default()
    }

    /// Returns the points of the read-out. A short curve keeps them all, so that each calculated value can be read.
    pub fn readable_points(&self, pixel: Point) -> Vec<Point> {
        let keeps_all = self.location.is_none() && self.points.len() <= MOST_POINTS;
        if keeps_all { self.points.clone() } else { self.visible_points(pixel) }
    }
}

/// Simplifies a curve by the method of Douglas and Peucker. The tolerance is in pixels.
fn simplified(points: &[Point], pixel: Point, tolerance: f64) -> Vec<Point> {
    let mut kept = points[..1].to_vec();
    let mut pending = vec![(0, points.len() - 1)];
    while let Some((first, last)) = pending.pop() {
        let offset = |index: usize| {
            ((points[index].0 - points[first].0) / pixel.0, (points[index].1 - points[first].1) / pixel.1)
        };
        let chord = offset(last);
        let distance = |index: usize| {
            let (x, y) = offset(index);
            let along = ((x * chord.0 + y * chord.1) / (chord.0.powi(2) + chord.1.powi(2)).max(1e-12)).clamp(0.0, 1.0);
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
}
