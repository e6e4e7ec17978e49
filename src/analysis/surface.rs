//! The stress over the whole surface of a shaft from CAD in a run's worst cycle, and its peaks outside the notches.

use nalgebra::{DMatrix, DVector, Vector3};
use rayon::prelude::*;
use serde::Serialize;

use super::recording::Recording;
use crate::cad::{self, PlacedPoint, von_mises_metric};
use crate::engine::{BARREL_LOADS, Detail, Place, SurfacePoint};
use crate::fatigue::fan::{COUNT, Fan};
use crate::fatigue::{Assessment, Range};
use crate::input::number::significant;
use crate::simulation::{Inputs, Interface, Model, Signal, worst};
use crate::stress::surface::barrel_loads;
use crate::warning::{self, Warning};

/// The most instants of a cycle at which the whole surface is evaluated.
const MOST_INSTANTS: usize = 720;
/// Away from the fillets and the outlets the mesh is coarse, and a stress may be higher by this factor.
const COARSE_MESH: f64 = 1.3;

/// The largest stress range of a location.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct Peak {
    /// Half the largest von Mises range between any two instants of the worst cycle.
    pub amplitude: f64,
    /// The angle of that point round its pin or journal, from the side of the overlap.
    pub angle: f64,
    /// The relative stress gradient there. Only a shaft from CAD has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gradient: Option<f64>,
}

pub struct FieldPoint {
    pub point: SurfacePoint,
    pub utilisation: f64,
}

/// The results of every point of the surface.
#[derive(Default)]
pub struct Field {
    /// This is empty unless the real surface is judged.
    pub points: Vec<FieldPoint>,
    /// The peak of each location.
    pub peaks: Vec<Peak>,
}

impl Field {
    pub fn new(model: &Model, recording: &Recording, shaft: Option<&cad::Shaft>) -> Self {
        let placed = shaft.map_or(Vec::new(), |shaft| shaft.points(&model.engine));
        let Some(loads) =
            Some(&placed).filter(|placed| !placed.is_empty()).and_then(|_| cycle_of_loads(model, recording))
        else {
            let peaks = (0..model.shaft.locations.len()).map(|location| peak_by_factors(model, recording, location));
            return Self { points: Vec::new(), peaks: peaks.collect() };
        };
        let judged = |own: &PlacedPoint| {
            let assessment = Assessment::on_surface(&model.engine, &own.point).ok()?;
            let stress = |instant: &[f64; BARREL_LOADS]| {
                [0, 1].map(|part| own.point.stresses.iter().zip(instant).map(|(unit, load)| unit[part] * load).sum())
            };
            let history = loads[own.point.barrel].as_slice().as_chunks().0.iter().map(stress);
            Some(FieldPoint {
                point: own.point.clone(),
                utilisation: assessment.utilisation(&assessment.envelope(history)),
            })
        };
        let peak = |location: &crate::stress::Location| {
            let is_notch = |own: &&PlacedPoint| {
                own.point.site == location.site && matches!(own.point.detail, Detail::Fillet | Detail::Outlet)
            };
            highest_peak(placed.iter().filter(is_notch), &loads)
        };
        Self {
            points: placed.par_iter().filter_map(judged).collect(),
            peaks: model.shaft.locations.par_iter().map(peak).collect(),
        }
    }
}

/// Returns the loads on each barrel, with a column for each instant of the kept cycle.
fn cycle_of_loads(model: &Model, recording: &Recording) -> Option<Vec<DMatrix<f64>>> {
    let interface = match model.interface.inputs {
        Inputs::Sections => model.interface,
        _ => Interface::new(Inputs::Forces, !model.engine.is_coupled()),
    };
    let replayed = Model::new(model.engine.clone(), interface).ok()?;
    let rows = replayed.shaft.rows;
    let mut instants = Vec::new();
    recording.replay(&replayed, |now| instants.push(DVector::from_column_slice(&now.loads[..rows.count()])));
    let every = instants.len().div_ceil(MOST_INSTANTS).max(1);
    let cycle = DMatrix::from_columns(
        Some(&instants.into_iter().step_by(every).collect::<Vec<_>>()).filter(|kept| !kept.is_empty())?,
    );
    Some(barrel_loads(&replayed.engine, rows).into_iter().map(|of_barrel| of_barrel * &cycle).collect())
}

/// The box round a stress's path bounds its range, so most points need no search over all pairs of instants.
fn highest_peak<'a>(points: impl Iterator<Item = &'a PlacedPoint>, loads: &[DMatrix<f64>]) -> Peak {
    let path = |own: &PlacedPoint| -> Vec<Vector3<f64>> {
        let matrix = von_mises_metric() * own.tensor;
        loads[own.point.barrel].column_iter().map(|instant| matrix * instant.fixed_rows::<BARREL_LOADS>(0)).collect()
    };
    let bound = |path: &[Vector3<f64>]| {
        Vector3::from_fn(|part, _| Range::of(path.iter().map(|stress| stress[part])).amplitude()).norm()
    };
    let mut bounded: Vec<(f64, &PlacedPoint)> = points.map(|own| (bound(&path(own)), own)).collect();
    bounded.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut peak = Peak::default();
    for (bound, own) in bounded {
        if bound <= peak.amplitude {
            break;
        }
        let amplitude = half_diameter(&path(own));
        if amplitude > peak.amplitude {
            peak = Peak { amplitude, angle: own.point.angle, gradient: Some(own.point.gradient) };
        }
    }
    peak
}

fn half_diameter(path: &[Vector3<f64>]) -> f64 {
    let furthest = |(index, from): (usize, &Vector3<f64>)| {
        path[..index].iter().map(|to| (to - from).norm_squared()).fold(0.0, f64::max)
    };
    path.iter().enumerate().map(furthest).fold(0.0, f64::max).sqrt() / 2.0
}

/// With concentration factors, a fillet's peak is in the crank plane. A hole's edge is in uniaxial stress.
fn peak_by_factors(model: &Model, recording: &Recording, location: usize) -> Peak {
    let [sigma, tau] = [Signal::Sigma(location), Signal::Tau(location)].map(|signal| recording.series(signal));
    let stresses = || sigma.iter().zip(&tau).map(|(&sigma, &tau)| [sigma, tau]);
    let site = model.shaft.locations[location].site;
    let Some(hole) = model.engine.throws[site.throw].oil_hole.filter(|_| site.place == Place::OilHole) else {
        let path: Vec<_> = stresses().map(|[sigma, tau]| von_mises_metric() * Vector3::new(sigma, 0.0, tau)).collect();
        return Peak { amplitude: half_diameter(&path), ..Peak::default() };
    };
    let edge = Fan::new(true);
    let amplitude = |place: usize| Range::of(stresses().map(|stress| edge.stress(place, stress))).amplitude();
    Peak {
        amplitude: (0..COUNT).map(amplitude).fold(0.0, f64::max),
        angle: crate::engine::wrap(hole.angle - std::f64::consts::FRAC_PI_2),
        gradient: None,
    }
}

/// Warns if a point outside the fillets and the outlets could be the worst. `utilisations` are those of the stress points.
pub fn high_stress_elsewhere(model: &Model, utilisations: &[f64]) -> Option<Warning> {
    let points = model.engine.surface_points();
    let elsewhere = |(point, &utilisation): (&SurfacePoint, &f64)| {
        utilisation * f64::from(matches!(point.detail, Detail::Drilling | Detail::Elsewhere))
    };
    let elsewhere: Vec<f64> = points.iter().zip(utilisations).map(elsewhere).collect();
    let index = worst(&elsewhere);
    let point = points.get(index)?;
    let bound = COARSE_MESH * elsewhere[index] / utilisations[worst(utilisations)];
    let what = if point.detail == Detail::Drilling { "In a drilling" } else { "On the surface" };
    let [x, y, z] = point.place.map(|length| significant((1e4 * length).round() / 10.0, 5));
    let place = format!("{what} near {}, at x = {x}, y = {y}, z = {z} mm", point.site.name());
    (bound > 1.0).then(|| warning::study::high_stress_elsewhere(&place, elsewhere[index], bound))
}
