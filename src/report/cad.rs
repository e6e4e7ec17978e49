//! A shaft from CAD: what was recognised, and the utilisation over its surface.

use std::f64::consts::TAU;

use maud::html;
use rayon::prelude::*;
use serde_json::{Value, json};

use super::page::Section;
use super::plot::{Mark, PALETTE, Plot};
use super::{Table, fixed};
use crate::analysis::surface::{Field, FieldPoint};
use crate::cad::geometry::Geometry;
use crate::cad::{AROUND, in_words, measure};
use crate::engine::{Detail, Engine, Throw};
use crate::fatigue::Range;
use crate::input::engine_file::by_key;
use crate::input::number::significant;
use crate::simulation::Model;
use crate::solid::mesh::Point;
use crate::solid::vtk;

fn throws(geometry: &Geometry, density: f64) -> Vec<Throw> {
    (0..geometry.throws.len()).map(|index| measure::throw(geometry, index, density)).collect()
}

/// Returns the angles of a throw's pin from the first, from 0 to 2π.
fn angles(geometry: &Geometry, throw: usize) -> [f64; 2] {
    geometry.pin_angles(throw).map(|angle| ((angle + 1e-6).rem_euclid(TAU) - 1e-6).max(0.0))
}

pub fn json(geometry: &Geometry, density: f64) -> Value {
    let of_throw = |(index, throw): (usize, &Throw)| {
        let [front, rear] = angles(geometry, index);
        let split = (geometry.pin(index).parts.len() == 2).then_some(("rear_angle", rear));
        [("angle", front)].into_iter().chain(split).chain(measure::dimensions(throw)).collect::<Value>()
    };
    json!({
        "mass": density * geometry.whole.volume,
        "inertia": density * geometry.whole.inertia,
        "stroke": 2.0 * geometry.crank_radius(),
        "throws": throws(geometry, density).iter().enumerate().map(of_throw).collect::<Vec<_>>(),
    })
}

fn in_one_line(geometry: &Geometry, density: f64) -> String {
    let journals = geometry.barrels.iter().step_by(2).filter(|barrel| !barrel.parts.is_empty()).count();
    format!(
        "Solid {} is a crankshaft with {} throw(s) and {journals} journals. Stroke: {} mm. Mass: {} kg. Inertia: {} kg m². \
         In the CAD file, its free end points to {}.",
        geometry.solid,
        geometry.throws.len(),
        significant(2e3 * geometry.crank_radius(), 5),
        significant(density * geometry.whole.volume, 4),
        significant(density * geometry.whole.inertia, 4),
        in_words(-geometry.frame.axes.column(0)),
    )
}

fn table(geometry: &Geometry, density: f64) -> Table {
    let count = geometry.throws.len();
    let angle = |throw: usize| {
        let [front, rear] = angles(geometry, throw).map(|angle| fixed(angle.to_degrees(), 1));
        if front == rear { format!("{front} deg") } else { format!("{front} and {rear} deg") }
    };
    let outlets =
        |throw: usize| geometry.pin(throw).parts.iter().map(|part| part.outlets.len()).sum::<usize>().to_string();
    let own =
        [("pin's angle", (0..count).map(angle).collect()), ("pin's oil outlets", (0..count).map(outlets).collect())];
    let rows = own.into_iter().chain(by_key(&throws(geometry, density)));
    Table {
        title: "Measured in the CAD file".into(),
        head: [String::new()].into_iter().chain((1..=count).map(|throw| format!("throw {throw}"))).collect(),
        rows: rows.map(|(key, values)| [vec![key.to_owned()], values].concat()).collect(),
        flags: Vec::new(),
    }
}

pub fn terminal(geometry: &Geometry, density: f64) -> String {
    format!("{}\n{}", in_one_line(geometry, density), table(geometry, density))
}

pub(super) fn section(geometry: Option<&Geometry>, density: f64) -> Section {
    let body = html! { @if let Some(geometry) = geometry { p { (in_one_line(geometry, density)) } (table(geometry, density)) } };
    Section::new("The shaft in the CAD file", body)
}

/// The shaft's surface in the engine's frame, with the nearest judged point of each of its vertices.
pub struct Painted<'a> {
    pub vertices: Vec<Point>,
    pub triangles: Vec<[usize; 3]>,
    /// `None` on the shaft's ends, which are not judged.
    pub nearest: Vec<Option<&'a FieldPoint>>,
}

impl<'a> Painted<'a> {
    pub fn new(engine: &Engine, geometry: &Geometry, field: &'a Field) -> Self {
        let turn = measure::into_engine(engine);
        let vertices: Vec<Point> = geometry.picture.points().into_iter().map(|point| turn * point).collect();
        let mut sorted: Vec<&FieldPoint> = field.points.iter().collect();
        sorted.sort_by(|a, b| a.point.place[0].total_cmp(&b.point.place[0]));
        let judged = Range::of(sorted.iter().map(|own| own.point.place[0]));
        let reach = 0.15 * geometry.diameter();
        let nearest = |vertex: &Point| {
            let [from, to] =
                [-reach, reach].map(|step| sorted.partition_point(|own| own.point.place[0] < vertex.x + step));
            let distances =
                sorted[from..to].iter().map(|&own| (own, (Point::from(own.point.place) - vertex).norm_squared()));
            let (own, _) = distances.min_by(|a, b| a.1.total_cmp(&b.1))?;
            (judged.min - reach / 10.0..judged.max + reach / 10.0).contains(&vertex.x).then_some(own)
        };
        Self { nearest: vertices.par_iter().map(nearest).collect(), vertices, triangles: geometry.picture.triangles() }
    }

    /// Returns the file for ParaView. What is not judged has a utilisation of 0.
    pub fn vtu(&self) -> String {
        let utilisations = self.nearest.iter().map(|own| own.map_or(0.0, |own| own.utilisation));
        vtk::write_surface(&self.vertices, &self.triangles, "utilisation", utilisations)
    }
}

/// Plots the utilisation round the selected location's pin or journal.
pub(super) fn unrolled(model: &Model, field: &Field) -> Option<Plot> {
    let mut plot = Plot::new("Utilisation round the pin or journal", "Angle from the overlap (deg)", "Utilisation (–)")
        .x_range(-180.0, 180.0);
    plot.add_utilisation_limits(&model.engine, Range { min: -180.0, max: 180.0 });
    let step = 360.0 / AROUND as f64;
    for (index, location) in model.shaft.locations.iter().enumerate() {
        for (detail, mark, colour, label) in
            [(Detail::Fillet, Mark::Line, 0, "fillet"), (Detail::Outlet, Mark::Dots, 1, "oil outlets")]
        {
            let mut highest = [0.0_f64; AROUND + 1];
            for own in field.points.iter().filter(|own| own.point.site == location.site && own.point.detail == detail) {
                let sector = &mut highest[((own.point.angle.to_degrees() + 180.0) / step).round() as usize];
                *sector = sector.max(own.utilisation);
            }
            [highest[0], highest[AROUND]] = [highest[0].max(highest[AROUND]); 2];
            let curve = (0..).zip(highest).filter(|&(_, utilisation)| utilisation > 0.0);
            let curve: Vec<_> =
                curve.map(|(sector, utilisation)| (f64::from(sector) * step - 180.0, utilisation)).collect();
            if !curve.is_empty() {
                plot.add(mark, PALETTE[colour], label, curve).location = Some(index);
            }
        }
    }
    (!field.points.is_empty()).then_some(plot)
}
