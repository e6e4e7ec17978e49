//! The one linear model of the shaft, which stands between the geometry and everything else.
//!
//! ```text
//! load vector = statics × inputs + supports × journal offsets + the modes' dynamic part
//! stress      = stress point × load vector
//! ```
//!
//! The beam or the solid throws give the static matrices, and the stations or the condensed throws give the modes.
//! Nothing here depends on the cylinder pressure, the speed or the strength of the material.

use std::sync::Arc;

use nalgebra::DMatrix;

use crate::engine::{Engine, Fault, Rod, Site, StructureMethod, Vibration};
use crate::modal::ModalModel;
use crate::stress::{Factors, Location, StressPoint, surface};
use crate::structure::{Influence, LoadRows, Sensor, StaticMatrices};
use crate::torsion::System;
use crate::vibration;

/// What drives the shaft.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LoadInputs {
    /// The rods' forces. The model finds the journals' torques, with any vibration.
    Rods,
    /// The rods' forces and the journals' torques.
    RodsAndTorques,
    /// The section loads themselves, so that only the stress points are used.
    Sections,
}

#[derive(Clone, Debug)]
pub struct LinearModel {
    pub rows: LoadRows,
    /// The load vector of a unit of each number of [`write_inputs`](crate::structure::write_inputs).
    #[cfg(feature = "cli")]
    pub statics: DMatrix<f64>,
    /// A copy of `statics` that is laid out for speed.
    pub fast_statics: Influence,
    /// The load vector of a unit offset, in z and in −y, of each journal that moves in an oil film.
    pub supports: DMatrix<f64>,
    pub modes: Option<Arc<ModalModel>>,
    /// The concentration factors of each throw.
    #[cfg(feature = "cli")]
    pub factors: Vec<Factors>,
    pub locations: Vec<Location>,
    /// The first point of each location, in their order, and then any further points.
    pub points: Vec<StressPoint>,
    /// The further points of each location.
    further: Vec<Vec<usize>>,
}

impl LinearModel {
    pub fn new(engine: &Engine, drive: LoadInputs) -> Result<Self, Fault> {
        let factors =
            (0..engine.throws.len()).map(|index| Factors::new(engine, index)).collect::<Result<Vec<_>, _>>()?;
        let has_surface = !engine.surface_points().is_empty();
        let seated = if drive == LoadInputs::Sections { Vec::new() } else { seated_holes(engine) };
        let rows = LoadRows {
            throws: engine.throws.len(),
            seats: seated.len(),
            bearings: engine.supports().count(),
            has_surface: has_surface && drive != LoadInputs::Sections,
        };
        let stands_alone = drive != LoadInputs::Sections && engine.method.structure == StructureMethod::SingleThrow;
        let location = |site: Site| {
            let seat = seated.iter().position(|&(hole, _)| hole == site);
            Location::new(engine, site, &factors[site.throw], stands_alone, rows, seat)
        };
        let locations: Vec<_> = engine.layout().sites.into_iter().map(location).collect();
        let seats: Vec<_> = seated.iter().map(|&(site, rod)| (site.throw, rod)).collect();
        let (StaticMatrices { inputs, offsets }, modes) = matrices(engine, drive, rows, &seats)?;
        let points: Vec<StressPoint> = match has_surface {
            true => surface::stress_points(engine, rows),
            false => locations.iter().enumerate().map(|(index, location)| location.stress_point(index)).collect(),
        };
        let further =
            |own: usize| (locations.len()..points.len()).filter(|&point| points[point].location == own).collect();
        Ok(Self {
            fast_statics: Influence::new(&inputs),
            #[cfg(feature = "cli")]
            statics: inputs,
            supports: offsets,
            modes: modes.map(Arc::new),
            further: (0..locations.len()).map(further).collect(),
            points,
            rows,
            #[cfg(feature = "cli")]
            factors,
            locations,
        })
    }

    pub fn site(&self, point: usize) -> Site {
        self.locations[self.points[point].location].site
    }

    #[cfg(test)]
    pub fn add_point(&mut self, point: StressPoint) {
        self.further[point.location].push(self.points.len());
        self.points.push(point);
    }

    /// Returns the highest `value` of a location's points.
    pub fn highest_at(&self, location: usize, value: impl Fn(usize) -> f64) -> f64 {
        value(self.worst_at(location, &value))
    }

    /// Returns the point of a location that has the highest `value`.
    pub fn worst_at(&self, location: usize, value: impl Fn(usize) -> f64) -> usize {
        let higher =
            |worst: (usize, f64), &point: &usize| if value(point) > worst.1 { (point, value(point)) } else { worst };
        self.further[location].iter().fold((location, value(location)), higher).0
    }
}

fn matrices(
    engine: &Engine,
    drive: LoadInputs,
    rows: LoadRows,
    seats: &[(usize, Rod)],
) -> Result<(StaticMatrices, Option<ModalModel>), Fault> {
    if drive == LoadInputs::Sections {
        return Ok((StaticMatrices { inputs: DMatrix::zeros(0, 0), offsets: DMatrix::zeros(0, 0) }, None));
    }
    let moving = engine.lubrication.mains();
    let StaticMatrices { inputs, mut offsets } = StaticMatrices::new(engine, rows, seats, &moving)?;
    if drive == LoadInputs::RodsAndTorques {
        return Ok((StaticMatrices { inputs, offsets }, None));
    }
    // In a rigid shaft, a rod's torque passes through every journal behind its throw.
    let first_torque = inputs.ncols() - rows.journals();
    let per_torque = inputs.columns_range(first_torque..).into_owned();
    let mut inputs = inputs.columns_range(..first_torque).into_owned();
    for (index, cylinder) in engine.drive.cylinders.iter().enumerate() {
        let behind = per_torque.columns_range(cylinder.throw + 1..).column_sum();
        inputs.column_mut(3 + 2 * index + 1).axpy(engine.drive.crank_radius(), &behind, 1.0);
    }
    let modes = match engine.vibration {
        Vibration::None => None,
        Vibration::Torsional => Some(System::new(engine)?.modal_model(engine, rows, &per_torque, &moving)?),
        Vibration::Coupled => Some(vibration::modal_model(engine, rows, seats, &moving)?),
    };
    if let Some(modes) = &modes {
        // The static matrices know no displacements, so those come from the modal model's own static cases.
        let motions = rows.loads()..rows.sensor(Sensor::Thrust);
        for (matrix, slots) in [(&mut inputs, modes.slots.linear_inputs()), (&mut offsets, modes.slots.offsets.clone())]
        {
            matrix.rows_range_mut(motions.clone()).copy_from(&modes.columns.view_range(motions.clone(), slots));
        }
    }
    Ok((StaticMatrices { inputs, offsets }, modes))
}

/// Returns each oil hole that the loads at its pin's centre do not serve, with the rod that it feeds.
fn seated_holes(engine: &Engine) -> Vec<(Site, Rod)> {
    let layout = engine.layout();
    let holes = layout.sites.iter().filter_map(|&site| Some((site, site.rod(&layout)?)));
    holes.filter(|(site, rod)| rod.position != 0.0 || layout.pins[site.throw].is_split()).collect()
}
