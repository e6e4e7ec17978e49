//! The crankshaft drawn to scale, with a mark at each location that the reader can select.

use maud::{Markup, html};

use super::{capitalised, fixed, format, ratio};
use crate::engine::{Engine, Place, Site, Throw};
use crate::fatigue::Range;
use crate::simulation::worst;
use crate::verdict::REQUIRED_Q;

/// The lowest utilisation of each band of the colour scale, and its colour.
const BANDS: [(f64, &str); 9] = [
    (0.0, "#3b4a9e"),
    (0.3, "#3f7fd0"),
    (0.4, "#5cc4ea"),
    (0.5, "#1f9e78"),
    (0.6, "#a5d944"),
    (0.7, "#ffe83d"),
    (0.8, "#fb9a29"),
    (1.0 / REQUIRED_Q, "#dc3220"),
    (1.0, "#7a0a6b"),
];
/// The largest width and height of one throw on the page, in pixels.
const THROW_WIDTH: f64 = 155.0;
const THROW_HEIGHT: f64 = 260.0;

/// A location on the drawing. Its number on the page is its index in the list of spots.
pub struct Spot {
    pub site: Site,
    pub utilisation: f64,
}

impl Spot {
    pub fn name(&self) -> String {
        capitalised(&format::location(&self.site.name()))
    }

    pub fn label(&self) -> String {
        format!("{} ({})", self.name(), ratio(self.utilisation))
    }
}

pub fn colour(utilisation: f64) -> &'static str {
    BANDS.iter().rfind(|(from, _)| utilisation > *from).unwrap_or(&BANDS[0]).1
}

/// Draws the colour scale, with a line at the utilisation `limit`.
pub fn legend(limit: f64) -> Markup {
    html! {
        div.scale {
            "Utilisation"
            div.bands { @for (from, colour) in BANDS {
                span.limit[from == limit] style={ "background:" (colour) } {
                    @if from > 0.0 { small { ((100.0 * from).round() / 100.0) } }
                }
            } }
        }
    }
}

/// Draws the shaft, its colour scale and the list of locations. At first the most loaded location is selected.
pub fn chooser(engine: &Engine, spots: &[Spot], limit: f64) -> Markup {
    let worst = worst(&spots.iter().map(|spot| spot.utilisation).collect::<Vec<_>>());
    let reach = |t: &Throw| {
        let [pin, journal] = [t.pin_diameter / 2.0, t.journal_diameter / 2.0];
        [-journal - t.web_overhang, journal.max(engine.drive.crank_radius() + pin) + t.web_overhang]
    };
    let heights = Range::of(engine.throws.iter().flat_map(reach));
    let longest = engine.throws.iter().map(|throw| throw.length()).fold(0.0, f64::max);
    let scale = (THROW_WIDTH / longest).min(THROW_HEIGHT / (heights.max - heights.min));
    html! {
        p {
            "The drawing is to scale, with the front on the left and each throw turned into the plane of the page. "
            "Triangles are bearings. " span.hint { "Select a mark to see the results at that location." }
        }
        div.shaft { @for index in 0..engine.throws.len() { (throw(engine, index, reach(&engine.throws[index]), heights, scale, spots)) } }
        div.controls {
            (legend(limit))
            label { "Location "
                select #location autocomplete="off" {
                    @for (index, spot) in spots.iter().enumerate() {
                        option value=(index) data-name=(spot.name()) selected[index == worst] { (spot.label()) }
                    }
                }
            }
        }
        style #chosen { "g.layer[data-location='" (worst) "'],div.layer[data-location='" (worst) "']{display:block}.spot[data-location='" (worst) "']{stroke:#000;stroke-width:4;r:12px}" }
    }
}

fn throw(engine: &Engine, index: usize, [bottom, top]: [f64; 2], heights: Range, scale: f64, spots: &[Spot]) -> Markup {
    let layout = engine.layout();
    let pins = &layout.pins;
    let t = &engine.throws[index];
    let radius = engine.drive.crank_radius();
    let x = |x: f64| fixed(x * scale, 1);
    let y = |z: f64| fixed((heights.max - z) * scale + 4.0, 1);
    let width = x(t.length());
    let height = (heights.max - heights.min) * scale + 26.0;
    let block = |class: &str, from: f64, to: f64, centre: f64, size: f64| {
        html! { rect class=(class) x=(x(from)) y=(y(centre + size / 2.0)) width=(x(to - from)) height=(x(size)) {} }
    };
    let [inner, outer] = [t.pin_length / 2.0, t.pin_length / 2.0 + t.web_thickness]
        .map(|reach| [t.front_span - reach, t.front_span + reach]);
    let position = |site: Site| match site.place {
        Place::PinFront => (inner[0], radius - t.pin_diameter / 2.0),
        Place::PinRear => (inner[1], radius - t.pin_diameter / 2.0),
        Place::JournalFront => (outer[0], t.journal_diameter / 2.0),
        Place::JournalRear => (outer[1], t.journal_diameter / 2.0),
        Place::OilHole => (t.front_span + site.rod(&layout).map_or(0.0, |rod| rod.position), radius),
    };
    let pin = &pins[index];
    let degrees = |angle: f64| fixed((angle - pins[0].angles()[0]).to_degrees().round().rem_euclid(360.0), 0) + "°";
    let angles = pin.angles().map(degrees)[..if pin.is_split() { 2 } else { 1 }].join("/");
    let cylinders: Vec<_> = pin.rods.iter().map(|rod| (rod.cylinder + 1).to_string()).collect();
    // Each end of the throw has half of a bearing's triangle.
    let seat = |journal: usize, edge: f64, inward: f64| {
        let top = -t.journal_diameter / 2.0;
        let size = inward * 9.0 / scale;
        let corners = [(edge, top), (edge + size, top - 1.4 * size.abs()), (edge, top - 1.4 * size.abs())];
        let points = corners.map(|(along, up)| format!("{},{}", x(along), y(up))).join(" ");
        html! { @if engine.bearings[journal].is_present() { polygon.bearing points=(points) {} } }
    };
    html! {
        svg width=(width) height=(fixed(height, 1)) role="group" aria-label={ "Throw " (index + 1) } {
            @for (from, to) in [(0.0, outer[0]), (outer[1], t.length())] { (block("round", from, to, 0.0, t.journal_diameter)) }
            (block("round", inner[0], inner[1], radius, t.pin_diameter))
            @for (from, to) in [(outer[0], inner[0]), (inner[1], outer[1])] { (block("web", from, to, (top + bottom) / 2.0, top - bottom)) }
            @for (from, to) in [(0.0, inner[0]), (inner[1], t.length())] { (block("bore", from, to, 0.0, t.journal_bore)) }
            (block("bore", outer[0], outer[1], radius, t.pin_bore))
            @if pin.is_split() { line.step x1=(x(t.front_span)) x2=(x(t.front_span)) y1=(y(radius + t.pin_diameter / 2.0)) y2=(y(radius - t.pin_diameter / 2.0)) {} }
            (seat(index, 0.0, 1.0)) (seat(index + 1, t.length(), -1.0))
            line.axis x1="0" x2=(width) y1=(y(0.0)) y2=(y(0.0)) {}
            text x=(x(t.front_span)) y=(fixed(height - 5.0, 1)) { (index + 1) " · " (angles) " · cyl " (cylinders.join(", ")) }
            @for (number, spot) in spots.iter().enumerate().filter(|(_, spot)| spot.site.throw == index) {
                @let (along, up) = position(spot.site);
                circle.spot data-location=(number) cx=(x(along)) cy=(y(up)) r="9" fill=(colour(spot.utilisation)) {
                    title { (spot.label()) }
                }
            }
        }
    }
}
