//! What offsets do to the running engine.
//!
//! They were found with the throws as solids, so their effect is too. A beam of the journal's section is
//! stiffer, and would bend the webs more than the gauge showed; a single throw would not feel them at all.

use nalgebra::DVector;

use crate::analysis::steady::{Point, SteadyState};
use crate::engine::{Engine, Fault, StructureMethod};

pub struct Running {
    /// By the file's own methods, on bearings in line.
    pub own: SteadyState,
    pub in_line: Point,
    solid: Engine,
    /// Each location's utilisation in `in_line`, less that with the throws as solids.
    difference: Vec<f64>,
}

/// The engine with its bearings at these offsets, which are the y and z of each that is there.
pub fn with_offsets(engine: &Engine, offsets: impl IntoIterator<Item = f64>) -> Engine {
    let (mut moved, mut offsets) = (engine.clone(), offsets.into_iter());
    for index in engine.present_supports() {
        let bearing = moved.support_mut(index);
        (bearing.offset_y, bearing.offset_z) = (offsets.next().unwrap_or(0.0), offsets.next().unwrap_or(0.0));
    }
    moved
}

impl Running {
    pub fn new(engine: &Engine) -> Result<Self, Fault> {
        let (speed, mut solid) = (engine.speed()?, with_offsets(engine, []));
        let own = SteadyState::new(&solid)?;
        solid.method.structure = StructureMethod::FiniteElement;
        let (in_line, as_solids) = (own.point(speed), SteadyState::new(&solid)?.point(speed));
        let difference = in_line.utilisations.iter().zip(as_solids.utilisations).map(|(own, solid)| own - solid);
        Ok(Self { difference: difference.collect(), own, in_line, solid })
    }

    /// Each location's utilisation is that on bearings in line, plus what the offsets add.
    pub fn point(&self, offsets: &DVector<f64>) -> Result<Point, Fault> {
        let mut point =
            SteadyState::new(&with_offsets(&self.solid, offsets.iter().copied()))?.point(self.in_line.speed);
        for (utilisation, difference) in point.utilisations.iter_mut().zip(&self.difference) {
            *utilisation = (*utilisation + difference).max(0.0);
        }
        let critical = crate::simulation::worst(&point.utilisations);
        (point.utilisation, point.critical_location) =
            (point.utilisations[critical], self.own.model.shaft.locations[critical].name());
        Ok(point)
    }
}
