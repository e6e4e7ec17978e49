//! The `[shaft]` table, which names a CAD file, and the checks of the other tables against that file.

use super::declaration::{Kind::*, Need::*, Table, key, table};
use super::document::Document;
use super::section::Section;
use super::{drive, host, tables};
use crate::Choice;
use crate::cad::geometry::Geometry;
use crate::cad::{Shaft, Source, layout, measure};
use crate::engine::{Bearing, Concentration, Drive, Engine, Factor, Fault, HoleMethod, Throw, wrap};
use crate::error::Result;
use crate::input::units::Dimension::{Angle, Length};
use crate::solid::Cache;

#[rustfmt::skip]
pub const SHAFT: Table = table("shaft", &[
    key("cad", Text, Required, "The shaft's STEP or BREP file, relative to the engine file. It replaces [throws]"),
    key("solid", Text, Optional("from the shapes: the only solid that is a crankshaft"), "The name or the number of the shaft, in an assembly"),
    key("front", Direction, Optional("from the shape: the end opposite the flange"), "The direction from the flywheel to the free end, in the CAD file's frame"),
    key("refinement", Number(0.3, 3.0), Default("1"), "The factor by which the mesh of the fillets and the oil outlets is finer than usual"),
]);

/// The metres in the units that a BREP file may have besides the millimetre.
const OTHER_UNITS: [f64; 3] = [1.0, 0.0254, 0.01];
/// A typed length agrees with the measured one within this share of itself, or of a fiftieth of the pin's diameter.
const TOLERANCE: f64 = 0.02;
/// The angle in degrees within which a pin agrees with the firing order.
const ANGLE_TOLERANCE: f64 = 1.0;

/// Recognises the shaft, and checks that the stroke and the number of throws are its own.
pub fn read(s: &Section, engine: &Section, document: &Document, drive: &Drive, cache: &mut Cache) -> Result<Shaft> {
    let path = document.path.with_file_name("").join(s.text("cad")?.ok_or_else(|| s.missing("cad"))?);
    let front = s.has("front").then(|| host::direction(s, "front")).transpose()?;
    let source = Source::open(&path, s.text("solid")?, front.map(Into::into))?;
    let mut shaft = Shaft::new(&path, source, cache, &|_| ())?;
    let ratio = |shaft: &Shaft| drive.crank_radius() / shaft.geometry.crank_radius();
    // A BREP file has no unit, so the stroke decides it.
    let unit = OTHER_UNITS.into_iter().find(|unit| (ratio(&shaft) * 1e-3 / unit - 1.0).abs() < TOLERANCE);
    if let Some(unit) = unit.filter(|_| shaft.source.is_brep) {
        shaft = Shaft::new(&path, shaft.source.in_unit(unit), cache, &|_| ())?;
    }
    let geometry = &shaft.geometry;
    if (ratio(&shaft) - 1.0).abs() > 0.002 {
        let cause = format!("the shaft in the CAD file has a stroke of {}", Length.show(2.0 * geometry.crank_radius()));
        return Err(engine.error(
            "stroke",
            &cause,
            "correct the stroke, or the unit with which the CAD file was exported",
        ));
    }
    if drive.throws() != geometry.throws.len() {
        let cause = format!(
            "the engine has {} throws, and the shaft in the CAD file has {}",
            drive.throws(),
            geometry.throws.len()
        );
        return Err(engine.error(layout_key(engine), &cause, &fitting_layout(geometry)));
    }
    shaft.refinement = s.value("refinement")?;
    Ok(shaft)
}

fn layout_key(engine: &Section) -> &'static str {
    ["cylinders", "firing_angles"].into_iter().find(|key| engine.has(key)).unwrap_or("firing_order")
}

/// Returns the keys of `[engine]` for cylinders that fit a shaft.
pub fn layout_keys(geometry: &Geometry) -> String {
    let cylinders = layout::guess(geometry);
    layout::even_order(&cylinders)
        .map_or_else(|| drive::as_list(&cylinders), |order| format!("firing_order = {order:?}"))
}

fn fitting_layout(geometry: &Geometry) -> String {
    format!("check the cylinders, and shaft.front. A four-stroke fits this shaft with\n{}", layout_keys(geometry))
}

/// Returns a measured throw. `[throws]` may repeat its dimensions, and must give the radius of a sharp corner.
pub fn throw(s: &Section, geometry: &Geometry, index: usize, density: f64) -> Result<Throw> {
    let mut throw = measure::throw(geometry, index, density);
    for (name, radius) in [("pin", &mut throw.pin_fillet_radius), ("journal", &mut throw.journal_fillet_radius)] {
        let key = format!("{name}_fillet_radius");
        if *radius == 0.0 && !s.has(&key) {
            let cause = format!(
                "in the CAD file, a {name} of throw {} meets its web in a sharp corner, where the stress has no limit",
                index + 1
            );
            let remedy =
                format!("draw the fillets; or give `{key}` under [throws], to use M53's factors with that radius");
            return Err(s.error(&key, &cause, &remedy));
        }
        if *radius == 0.0 {
            *radius = s.value(&key)?;
        }
    }
    let dimensions = measure::dimensions(&throw);
    for &(key, measured) in &dimensions {
        let dimension = tables::THROWS.dimension(key);
        let given = s.value_or(key, dimension, measured)?;
        let differs = match dimension {
            Length => (given - measured).abs() > TOLERANCE * measured.max(throw.pin_diameter / 50.0),
            // A hole through the pin has an outlet on each side.
            Angle => (given - measured).sin().abs() > 3_f64.to_radians(),
            _ => (given / measured - 1.0).abs() > 0.05,
        };
        if s.has(key) && differs {
            let cause = format!("throw {} has {} in the CAD file", index + 1, dimension.show(measured));
            return Err(s.error_in_list(key, index, &cause, "remove this key, or change the CAD file"));
        }
        s.note_as_measured(key, dimension.show(measured));
    }
    let is_known = |name: &str| Factor::NAMES.contains(&name) || dimensions.iter().any(|(key, _)| *key == name);
    if let Some(key) = tables::THROWS.keys.iter().find(|key| s.has(key.name) && !is_known(key.name)) {
        return Err(s.error(key.name, "the CAD file gives the shaft's shape and masses", "remove this key"));
    }
    Ok(Throw { own_factors: tables::own_factors(s)?, ..throw })
}

/// Whether a fillet of the engine is only typed, and not drawn.
pub fn has_sharp_corners(geometry: &Geometry) -> bool {
    let mut throws = (0..geometry.throws.len()).map(|index| measure::throw(geometry, index, 1.0));
    throws.any(|throw| throw.pin_fillet_radius.min(throw.journal_fillet_radius) == 0.0)
}

/// Takes the bearings away where the shaft has no journal, and checks the pins and the methods against it.
pub fn fit(engine: &mut Engine, geometry: &Geometry, engine_table: &Section) -> std::result::Result<(), Fault> {
    for (index, bearing) in engine.bearings.iter_mut().enumerate() {
        *bearing = if geometry.journal(index).parts.is_empty() { Bearing::NONE } else { *bearing };
    }
    let pins = engine.layout().pins;
    for (index, pin) in pins.iter().enumerate() {
        let own = pin.angles().map(|angle| wrap(angle - pins[0].angles()[0]));
        let drawn = geometry.pin_angles(index);
        if let Some(side) = (0..2).find(|&side| wrap(own[side] - drawn[side]).abs().to_degrees() > ANGLE_TOLERANCE) {
            let [own, drawn] = [own[side], drawn[side]].map(|angle| (angle.to_degrees() + 0.01).rem_euclid(360.0));
            let cause = format!(
                "this puts the pin of throw {} at {own:.0} deg from the first, but the CAD file has it at {drawn:.0} deg",
                index + 1
            );
            return Err(
                Fault::new(format!("engine.{}", layout_key(engine_table)), cause).remedy(fitting_layout(geometry))
            );
        }
    }
    if engine.method.concentration != Concentration::FiniteElement {
        return Ok(());
    }
    if has_sharp_corners(geometry) {
        return Err(Fault::new(
            "method.concentration",
            "the CAD file has sharp corners, where the stress has no limit",
        )
        .remedy("remove this key"));
    }
    if engine.method.hole != HoleMethod::M53 {
        return Err(Fault::new("method.hole", "the real surface is judged without concentration factors")
            .remedy("remove this key"));
    }
    match Factor::ALL
        .iter()
        .find(|&&factor| engine.throws.iter().any(|throw| throw.own_factors[factor as usize].is_some()))
    {
        Some(factor) => Err(Fault::new(
            format!("throws.{}", factor.name()),
            "the real surface is judged without concentration factors",
        )
        .remedy("remove this key, or set method.concentration = \"m53\"")),
        None => Ok(()),
    }
}
