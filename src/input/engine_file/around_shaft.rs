//! The engine file that `crankfmu new --cad` writes.

use super::shaft::{has_sharp_corners, layout_keys};
use super::tables::THROWS;
use crate::cad::{Shaft, in_words, layout, measure};
use crate::engine::Throw;
use crate::input::number::significant;
use crate::input::units::{Dimension, RPM};

/// The mean piston speed of the guessed operating point, in m/s.
const PISTON_SPEED: f64 = 9.0;

fn mm(length: f64) -> String {
    format!("\"{} mm\"", significant(1e3 * length, 3))
}

/// Returns an engine file that runs, with a guess for each figure that a shaft does not show. `path` leads to the CAD file.
pub fn around_shaft(shaft: &Shaft, path: &str) -> String {
    let geometry = &shaft.geometry;
    let throws: Vec<Throw> = (0..geometry.throws.len()).map(|index| measure::throw(geometry, index, 7850.0)).collect();
    let stroke = 2.0 * geometry.crank_radius();
    let is_boxer =
        layout::guess(geometry).windows(2).any(|pair| pair[0].axis != pair[1].axis && pair[0].position == 0.0);
    let bore =
        (1.6 * throws[0].pin_diameter).min(throws[0].length() * if is_boxer { 1.5 } else { 0.92 }).min(stroke / 0.7);
    let piston = 1600.0 * bore.powi(3);
    let journal = throws[0].journal_diameter;
    let journals = geometry.barrels.iter().step_by(2).flat_map(|barrel| &barrel.parts);
    let width = journals.map(|round| round.span[1] - round.span[0]).fold(0.6 * journal, f64::min);
    let solid = shaft.source.solid.as_ref().map_or(String::new(), |_| format!("solid = {}\n", geometry.solid));
    format!(
        r#"# An engine file for crankfmu, around a shaft from CAD. Replace each figure that is marked GUESSED.
format = 1

[shaft]
cad = {path}
{solid}{front}

{measured}
[engine]
stroke = "{stroke} mm"{unit}
strokes = 4  # GUESSED
bore = {bore}  # GUESSED
rod_length = {rod}  # GUESSED
reciprocating_mass = "{piston} kg"  # GUESSED: piston and small end
rod_rotating_mass = "{big_end} kg"  # GUESSED: big end
# GUESSED: this fits the pins, and so may other layouts and orders. Seen from the front, the shaft turns clockwise.
{layout}

[bearings]
stiffness = "{stiffness} MN/m"  # GUESSED
width = {width}  # GUESSED
clearance = "{clearance} µm"  # GUESSED: diametral

[oil]
grade = "sae_30"  # GUESSED
supply_temperature = "90 °C"  # GUESSED

[material]
tensile_strength = "850 MPa"  # GUESSED
forging = "continuous_grain_flow"  # GUESSED

[operation]
speed = "{speed} rpm"  # GUESSED
# A measured trace is better than the four values below: pressure_trace = "my-pressure.csv"
peak_pressure = "80 bar"  # GUESSED
mean_pressure = "12 bar"  # GUESSED: indicated
compression_ratio = 12  # GUESSED
charge_pressure = "1.3 bar"  # GUESSED: absolute

# For torsional vibration, add the flywheel. The CAD file gives each throw's inertia, and the stiffness between throws.
# [torsion]
# damping_ratio = 0.02
# stations = [
{stations}#   {{ throw = {last}, stiffness = "1 MN m/rad" }},
#   {{ name = "flywheel", inertia = "1 kg m2" }},
# ]
"#,
        path = toml::Value::from(path),
        front = match shaft.source.front {
            Some(front) => format!("front = {}", in_words(front)),
            None => format!("# front = {}  # found from the flange", in_words(-geometry.frame.axes.column(0))),
        },
        measured = measured(&throws, has_sharp_corners(geometry)),
        stroke = significant(1e3 * stroke, 6),
        unit = if shaft.source.is_brep { "  # GUESSED: a BREP file has no unit, so this stroke sets it" } else { "" },
        bore = mm(bore),
        rod = mm(1.65 * stroke),
        big_end = significant(0.65 * piston, 2),
        piston = significant(piston, 2),
        layout = layout_keys(geometry),
        stiffness = significant(11e3 * journal, 2),
        width = mm(0.95 * width),
        clearance = significant(900.0 * journal, 2),
        speed = significant(PISTON_SPEED / stroke * std::f64::consts::PI / RPM, 2),
        stations = (1..throws.len()).map(|throw| format!("#   {{ throw = {throw} }},\n")).collect::<String>(),
        last = throws.len(),
    )
}

/// Returns the measured dimensions as comments, and the keys that a shaft with sharp corners needs.
fn measured(throws: &[Throw], is_sharp: bool) -> String {
    let mut text = String::from("# Measured in the CAD file:\n");
    for (key, values) in by_key(throws) {
        let shown = if values.iter().all(|value| *value == values[0]) { values[0].clone() } else { values.join(", ") };
        text += &format!("#   {key}: {shown}\n");
    }
    if is_sharp {
        text += "\n# The CAD file has sharp corners. M53's factors are used instead, with these radii.\n[throws]\n";
        let radii = [|throw: &Throw| throw.pin_fillet_radius, |throw: &Throw| throw.journal_fillet_radius];
        for (name, radius) in ["pin", "journal"].into_iter().zip(radii) {
            if throws.iter().any(|throw| radius(throw) == 0.0) {
                text += &format!(
                    "# {name}_fillet_radius = {}  # GUESSED: give the real radius, and remove the first #\n",
                    mm(0.05 * throws[0].pin_diameter)
                );
            }
        }
    }
    text
}

/// Returns each measured key of `[throws]` with its value at every throw, as text.
pub fn by_key(throws: &[Throw]) -> Vec<(&'static str, Vec<String>)> {
    let all: Vec<_> = throws.iter().map(measure::dimensions).collect();
    let values = |name: &'static str| {
        let shown = |own: &Vec<(&str, f64)>| {
            let dimension = || THROWS.dimension(name);
            let rounded = |value: f64| match dimension() {
                Dimension::Angle => Some((value.to_degrees().round() + 0.0).to_radians()),
                _ => significant(value, 4).parse().ok(),
            };
            let value = own.iter().find(|(key, _)| *key == name).and_then(|&(_, value)| rounded(value));
            value.map_or("none".into(), |value| dimension().show(value))
        };
        Some((name, all.iter().map(shown).collect::<Vec<String>>()))
            .filter(|(_, values)| values.iter().any(|value| value != "none"))
    };
    THROWS.keys.iter().filter_map(|key| values(key.name)).collect()
}
