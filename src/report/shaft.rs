//! The crankshaft drawn to scale, with a mark at each location that can be chosen.

use maud::{Markup, html};
use plotters::style::RGBColor;
use plotters::style::colors::colormaps::ViridisRGB;

use super::{fixed, ratio};
use crate::engine::{Engine, Place, Site, Throw};
use crate::fatigue::Range;
use crate::simulation::worst;

/// The colour scale ends here.
const FULL_SCALE: f64 = 1.2;
/// The most that one throw takes of the page, in pixels.
const ROOM: (f64, f64) = (165.0, 260.0);

/// A location, numbered by its place in the list.
pub struct Spot {
    pub site: Site,
    pub utilisation: f64,
}

/// Viridis, darker as it gets worse: its lightness alone carries the order.
pub fn colour(utilisation: f64) -> String {
    let RGBColor(r, g, b) = ViridisRGB::get_color(1.0 - (utilisation / FULL_SCALE).clamp(0.0, 1.0));
    format!("#{r:02x}{g:02x}{b:02x}")
}

pub fn legend() -> Markup {
    let ticks = || (0..=6).map(|step| FULL_SCALE * f64::from(step) / 6.0);
    html! {
        div.scale {
            "Utilisation"
            div.bar style={ "background:linear-gradient(90deg," (ticks().map(colour).collect::<Vec<_>>().join(",")) ")" } {}
            div.ticks { @for step in ticks() { span { (fixed(step, 1)) } } }
        }
    }
}

/// The drawing, its colour scale, and a list to choose from. The worst location starts chosen.
pub fn chooser(engine: &Engine, spots: &[Spot]) -> Markup {
    let worst = worst(&spots.iter().map(|spot| spot.utilisation).collect::<Vec<_>>());
    let reach = |t: &Throw| {
        let (pin, journal) = (t.pin_diameter / 2.0, t.journal_diameter / 2.0);
        [-journal - t.web_overhang, journal.max(engine.drive.crank_radius() + pin) + t.web_overhang]
    };
    let heights = Range::of(engine.throws.iter().flat_map(reach));
    let longest = engine.throws.iter().map(|throw| throw.length()).fold(0.0, f64::max);
    let scale = (ROOM.0 / longest).min(ROOM.1 / (heights.max - heights.min));
    html! {
        p { "Front to rear, to scale, with each throw turned into the page. Triangles are bearings. Choose a mark to see that location." }
        div.shaft { @for index in 0..engine.throws.len() { (throw(engine, index, reach(&engine.throws[index]), heights, scale, spots)) } }
        div.controls {
            (legend())
            label { "Location "
                select #location {
                    @for (index, spot) in spots.iter().enumerate() {
                        option value=(index) selected[index == worst] { (spot.site.name()) " (" (ratio(spot.utilisation)) ")" }
                    }
                }
            }
        }
        style #chosen { "g.layer[data-location='" (worst) "'],div.layer[data-location='" (worst) "']{display:block}.spot[data-location='" (worst) "']{stroke:#d55e00;stroke-width:4}" }
    }
}

fn throw(engine: &Engine, index: usize, [bottom, top]: [f64; 2], heights: Range, scale: f64, spots: &[Spot]) -> Markup {
    let layout = engine.layout();
    let pins = &layout.pins;
    let (t, radius) = (&engine.throws[index], engine.drive.crank_radius());
    let (x, y) = (|x: f64| fixed(x * scale, 1), |z: f64| fixed((heights.max - z) * scale + 4.0, 1));
    let (width, height) = (x(t.length()), (heights.max - heights.min) * scale + 26.0);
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
    // Half of a bearing's mark, at either end.
    let seat = |journal: usize, edge: f64, inward: f64| {
        let (top, size) = (-t.journal_diameter / 2.0, inward * 9.0 / scale);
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
                    title { (spot.site.name()) ": " (ratio(spot.utilisation)) }
                }
            }
        }
    }
}
