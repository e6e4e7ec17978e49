//! A 3D view of the shaft, which the reader can turn and zoom.
//!
//! The page gets a list of simple solids. Its script meshes them and fills the pixels itself, so that it
//! needs no graphics card and prints exactly as it appears on the screen.

mod motion;
mod outline;
mod shape;

use std::f64::consts::TAU;

use maud::{Markup, PreEscaped, html};
use serde_json::{Value, json};

use super::cad::Painted;
use super::fixed;
use super::shaft::{self, Spot};
use crate::analysis::surface::Field;
use crate::engine::Engine;
use crate::simulation::worst;
use crate::vibration::NaturalModes;
use outline::{short, yz};
use shape::{Part, Role, Shape};

const STEEL: &str = "#dfe3e9";
const ROUND: &str = "#56a4d6";
const DARK: &str = "#4a515c";
const BEARING: &str = "#5b6370";

const SCRIPT: &str = concat!(include_str!("mesh.js"), include_str!("raster.js"), include_str!("view.js"));

/// Shows the shaft coloured by utilisation. A click selects a location in the page's [list](shaft::chooser).
pub fn utilisation(engine: &Engine, spots: &[Spot]) -> Markup {
    let worst = worst(&spots.iter().map(|spot| spot.utilisation).collect::<Vec<_>>());
    let label = format!("Worst: {}", spots[worst].label());
    let mut scene = scene(&Shape::new(engine), spots);
    scene["worst"] = json!({ "location": worst, "label": label });
    let caption =
        "Each half of a pin or journal has the colour of its fillet. A ring shows the colour of the oil hole.";
    figure(&scene, shaft::legend(1.0), caption, "")
}

/// Shows a shaft from CAD, with each triangle in the colour of its highest utilisation.
pub fn real_surface(engine: &Engine, spots: &[Spot], painted: &Painted, field: &Field) -> Markup {
    let worst = worst(&spots.iter().map(|spot| spot.utilisation).collect::<Vec<_>>());
    let anchor = |spot: &Spot| {
        let own = field.points.iter().filter(|own| own.point.site == spot.site);
        own.max_by(|a, b| a.utilisation.total_cmp(&b.utilisation)).map_or([0.0; 3], |own| own.point.place.map(short))
    };
    // A part is a location in one colour.
    let mut parts = Vec::new();
    let mut triangles = Vec::new();
    for corners in &painted.triangles {
        let highest = corners
            .iter()
            .filter_map(|&corner| painted.nearest[corner])
            .max_by(|a, b| a.utilisation.total_cmp(&b.utilisation));
        let part = (
            highest.map_or(STEEL, |own| shaft::colour(own.utilisation)),
            highest.and_then(|own| spots.iter().position(|spot| spot.site == own.point.site)),
        );
        let index = parts.iter().position(|known| *known == part).unwrap_or_else(|| {
            parts.push(part);
            parts.len() - 1
        });
        triangles.extend(corners.iter().copied().chain([index]));
    }
    let scene = json!({
        "parts": parts.iter().map(|(colour, location)| json!({ "colour": colour, "location": location })).collect::<Vec<_>>(),
        "firstMounting": parts.len(),
        "throws": engine.layout().pins.iter().map(|pin| short(pin.x)).collect::<Vec<_>>(),
        "surface": { "points": painted.vertices.iter().flatten().copied().map(short).collect::<Vec<_>>(), "triangles": triangles },
        "anchors": spots.iter().map(anchor).collect::<Vec<_>>(),
        "worst": { "location": worst, "label": format!("Worst: {}", spots[worst].label()) },
    });
    figure(&scene, shaft::legend(1.0), "The surface is that of the CAD file. Its grey ends are not judged.", "")
}

/// Shows the shaft moving in the selected mode.
pub fn modes(engine: &Engine, modes: &NaturalModes) -> Markup {
    let shape = Shape::new(engine);
    let mut scene = scene(&shape, &[]);
    scene["motion"] = motion::of(&shape, modes);
    let controls = html! {
        label { "Mode "
            select #mode autocomplete="off" {
                @for (group, all) in [("mounted", &modes.mounted), ("free", &modes.free)] {
                    @for (index, mode) in all.iter().enumerate() {
                        option value={ (group) " " (index) } {
                            (group) " " (index + 1) ": " (fixed(mode.frequency / TAU, 1)) " Hz, " (mode.kind)
                        }
                    }
                }
            }
        }
        label { input #moving type="checkbox" autocomplete="off" checked; " in motion" }
    };
    figure(&scene, controls, "The motion is slowed and enlarged.", include_str!("modes.js"))
}

/// `script` runs after the viewer's own, in its scope.
fn figure(scene: &Value, controls: Markup, caption: &str, script: &str) -> Markup {
    html! {
        figure.solid data-scene=(scene) {
            div.stage {
                canvas tabindex="0" role="img" aria-label="The crankshaft in three dimensions" {}
                svg {}
            }
            div.controls {
                (controls)
                div.buttons {
                    button data-zoom="1.5" aria-label="Zoom in" { "+" }
                    button data-zoom="0.6667" aria-label="Zoom out" { "−" }
                    button.reset { "Reset" }
                }
            }
            figcaption {
                (caption) " "
                @if scene.get("surface").is_none() { "Wedges are bearings. Counterweights and discs are sized from their masses, not from a drawing. " }
                span.hint { "Drag or press the arrow keys to turn the shaft. Hold Shift to move it. Hold Ctrl and scroll to zoom." }
            }
        }
        script type="module" { (PreEscaped(SCRIPT)) (PreEscaped(script)) }
    }
}

fn scene(shape: &Shape, spots: &[Spot]) -> Value {
    let shaft = shape.parts();
    let mountings = shape.mountings();
    json!({
        "parts": shaft.iter().chain(&mountings).map(|part| painted(part, spots)).collect::<Vec<_>>(),
        "firstMounting": shaft.len(),
        "throws": shape.layout.pins.iter().map(|pin| short(pin.x)).collect::<Vec<_>>(),
    })
}

fn painted(part: &Part, spots: &[Spot]) -> Value {
    let location = spots.iter().position(|spot| part.role == Role::Site(spot.site));
    let plain = match part.role {
        Role::Site(_) => ROUND,
        Role::Steel => STEEL,
        Role::Dark => DARK,
        Role::Bearing => BEARING,
    };
    json!({
        "colour": location.map_or(plain, |location| shaft::colour(spots[location].utilisation)),
        "location": location,
        "isBearing": part.role == Role::Bearing,
        "axis": yz(part.axis),
        "outline": part.outline.as_ref().map(|outline| outline.iter().copied().map(yz).collect::<Vec<_>>()),
        "profile": part.profile.iter().map(|ring| ring.map(short)).collect::<Vec<_>>(),
    })
}

#[cfg(test)]
mod tests;
