//! Builds the modal model from the stations.

use nalgebra::{DMatrix, DVector};

use super::system::{Link, System, unsolved};
use crate::engine::{Engine, Fault};
use crate::modal::{Case, ModalModel, Origin, Parts, Pattern};
use crate::structure::LoadRows;

impl System {
    /// `per_torque` has the load vector of a unit torque in each journal. `moving` are the supports with oil films.
    pub fn modal_model(
        &self,
        engine: &Engine,
        rows: LoadRows,
        per_torque: &DMatrix<f64>,
        moving: &[usize],
    ) -> Result<ModalModel, Fault> {
        let mass = self.mass_matrix();
        // Of all inputs, only the rods' tangential forces drive the stations.
        let mut inputs = vec![Pattern::default(); 2 * moving.len() + 3];
        for cylinder in &engine.drive.cylinders {
            let tangential = Pattern(vec![(self.throw_bodies[cylinder.throw], engine.drive.crank_radius())]);
            inputs.extend([Pattern::default(), tangential]);
        }
        let parts = Parts {
            mass: &mass,
            modes: &self.eigenmodes,
            damping_ratio: self.torsion.damping_ratio,
            attachments: &self.on_bodies(),
            disc_elements: Vec::new(),
            inputs,
            rotation: DVector::repeat(mass.nrows(), 1.0),
            moving: moving.iter().map(|&support| (support, f64::INFINITY)).collect(),
            barring_speed: 0.0,
        };
        ModalModel::new(engine, rows, parts, |case| per_torque * self.journal_torques(case, &mass)).ok_or_else(unsolved)
    }

    /// Returns each journal's torque under a static case, with the system held behind its last throw, as the
    /// quasi-static shaft is.
    fn journal_torques(&self, case: &Case, mass: &DMatrix<f64>) -> DVector<f64> {
        let forces = case.total_forces(mass);
        let throws = self.throw_bodies.len();
        // A link carries the torques on all bodies before it. The torque of a viscous link includes its own damper's.
        let carried = |link: &Link| {
            let is_before = |&station: &usize| {
                self.torsion.body_of(station) == station && self.torsion.is_upstream(station, link.stations[0])
            };
            let sum: f64 = (0..self.bodies.len()).filter(is_before).map(|station| forces[self.bodies[station]]).sum();
            if link.stiffness == 0.0 && case.origin == Origin::Link(link.stations[0]) { 0.0 } else { sum }
        };
        DVector::from_fn(throws + 1, |journal, _| {
            let links = self.journal_links(journal);
            let through_links: f64 = links.iter().map(|(link, sign)| sign * carried(link)).sum();
            // A line that ends with its last throw is held there, so the rear journal also carries what the hold takes.
            let is_held_at_throw = journal == throws && links.iter().all(|&(_, sign)| sign < 0.0);
            let unlinked_load = if case.origin == Origin::Load { self.unlinked_share(journal) } else { 0.0 };
            through_links + unlinked_load + if is_held_at_throw { forces.sum() } else { 0.0 }
        })
    }
}
