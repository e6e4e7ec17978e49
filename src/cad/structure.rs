//! Condenses the whole shaft to the motions of its [ports](crate::engine::Ports).
//!
//! The shapes are the static deflections under a load at each port (Guyan, 1965). No section is made rigid, and each
//! throw has five ports, so they cover the lower modes well.

use nalgebra::{DMatrix, DVector};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::geometry::{Geometry, at};
use super::port::{Port, no_forces, unsupported};
use crate::engine::{CadStructure, Engine, Ports};
use crate::solid::Failure;
use crate::solid::condense::rigid;
use crate::solid::element;
use crate::solid::mesh::{Mesh, Point};
use crate::structure::{Six, carry, turned};

/// The number of ports whose loads are solved together.
const PORTS_AT_ONCE: usize = 4;

/// The free shaft in its own frame, for E = 1 and ρ = 1. The cache stores this.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Structure {
    /// The x of each port's origin.
    pub positions: Vec<f64>,
    pub stiffness: DMatrix<f64>,
    pub mass: DMatrix<f64>,
    /// A row for each throw, which gives the opening of its webs at a dial gauge.
    pub gauges: DMatrix<f64>,
}

impl Structure {
    /// Returns the shaft in the engine's material and frame.
    pub fn for_engine(&self, engine: &Engine) -> Result<CadStructure, Failure> {
        let size = 6 * self.positions.len();
        let damaged = || ("the cached structure does not fit the shaft".to_owned(), "remove the cache".to_owned());
        let shapes = [self.stiffness.shape(), self.mass.shape(), self.gauges.shape()];
        let fits = self.positions.len() == Ports::flange(engine.throws.len()) + 1;
        (fits && shapes == [(size, size), (size, size), (engine.throws.len(), size)])
            .then_some(())
            .ok_or_else(damaged)?;

        let turn = DMatrix::<f64>::identity(size / 6, size / 6).kronecker(&turned(engine.layout().pins[0].angles()[0]));
        let stiffness = &turn * &self.stiffness * turn.transpose() * engine.material.youngs_modulus;
        let mass = &turn * &self.mass * turn.transpose() * engine.material.density;
        let held = stiffness.view_range(6.., 6..).into_owned().cholesky().ok_or_else(damaged)?;
        let flexibility = held.inverse().insert_rows(0, 6, 0.0).insert_columns(0, 6, 0.0);
        let gauges = &self.gauges * turn.transpose() * &flexibility;
        Ok(CadStructure {
            positions: self.positions.clone(),
            stiffness: stiffness.data.into(),
            mass: mass.data.into(),
            flexibility: flexibility.data.into(),
            gauges: gauges.row_iter().map(|row| row.iter().copied().collect()).collect(),
        })
    }
}

/// Returns the ports in the order of [`Ports`](crate::engine::Ports).
fn ports(mesh: &Mesh, geometry: &Geometry) -> Result<Vec<Port>, Failure> {
    let diameter = geometry.diameter();
    let count = geometry.throws.len();
    let journal = |index: usize| {
        let centre = geometry.journal(index).centre;
        match geometry.journal(index).parts.first() {
            Some(round) => Port::running_surface(mesh, round, None, centre),
            None => Port::slab(
                mesh,
                [geometry.web(index - 1, 1)[0], geometry.web(index, 0)[1]].map(|face| centre.midpoint(face)),
                centre,
            ),
        }
    };
    let [front, rear] = geometry.ends;
    // A pulley sits on the outer third of the nose, and a flywheel on the flange's face.
    let nose = [front, front + (front / -3.0).max(0.15 * diameter)];
    let mut ports = vec![Port::slab(mesh, nose, nose[0].midpoint(nose[1])), journal(0)];
    for throw in 0..count {
        let pin = geometry.pin(throw);
        let web = |side: usize| {
            let faces = geometry.web(throw, side);
            Port::slab(mesh, faces, faces[0].midpoint(faces[1]))
        };
        let seat = |side: usize| match &pin.parts[..] {
            [whole] => Port::running_surface(mesh, whole, Some(side), pin.centre),
            parts => Port::running_surface(mesh, &parts[side], None, pin.centre),
        };
        ports.extend([web(0), seat(0), seat(1), web(1), journal(throw + 1)]);
    }
    ports.push(Port::slab(mesh, [rear - 0.15 * diameter, rear], rear));
    ports.into_iter().collect()
}

pub fn condense(mesh: &Mesh, geometry: &Geometry) -> Result<Structure, Failure> {
    let ports = ports(mesh, geometry)?;
    let positions: Vec<f64> = ports.iter().map(|port| port.origin().x).collect();
    let shapes = shapes(mesh, &ports)?;
    let size = shapes.ncols();

    // The shapes are the first port's rigid motions, and then the deflections of a shaft that is held there.
    let motion = |column: usize| {
        let field: Vec<Point> = shapes.column(column).as_slice().chunks(3).map(Point::from_column_slice).collect();
        DVector::from_iterator(size, ports.iter().flat_map(|port| <[f64; 6]>::from(port.motion(&field))))
    };
    let motions = DMatrix::from_columns(&(0..size).into_par_iter().map(motion).collect::<Vec<_>>());
    let unsolved = || ("the shaft's stiffness cannot be found".to_owned(), "check that it is one solid".to_owned());
    let amplitudes = motions.try_inverse().ok_or_else(unsolved)?;

    // A shape's amplitude is the load at its port, and the first port reacts to all of them.
    let mut loads = DMatrix::identity(size, size);
    loads.columns_mut(0, 6).fill(0.0);
    for (port, x) in positions.iter().enumerate().skip(1) {
        loads.fixed_view_mut::<6, 6>(0, 6 * port).copy_from(&-carry(x - positions[0], 0.0).transpose());
    }
    let stiffness = loads * &amplitudes;
    Ok(Structure {
        stiffness: (&stiffness + stiffness.transpose()) / 2.0,
        mass: mass(mesh, &shapes, &amplitudes),
        gauges: gauges(mesh, geometry, &shapes) * &amplitudes,
        positions,
    })
}

/// Returns a column of nodal displacements for each coordinate.
fn shapes(mesh: &Mesh, ports: &[Port]) -> Result<DMatrix<f64>, Failure> {
    let root = &ports[0];
    let mut shapes = DMatrix::zeros(3 * mesh.nodes.len(), 6 * ports.len());
    for (index, node) in mesh.nodes.iter().enumerate() {
        shapes.fixed_view_mut::<3, 6>(3 * index, 0).copy_from(&rigid(node - root.origin()));
    }
    let unit_load = |(port, part): (&Port, usize)| {
        let mut forces = no_forces(mesh);
        port.load(Six::ith(part, 1.0), &mut forces);
        root.react(mesh, &mut forces);
        forces
    };
    unsupported(mesh, |solve| {
        let columns =
            shapes.as_mut_slice()[18 * mesh.nodes.len()..].par_chunks_mut(18 * PORTS_AT_ONCE * mesh.nodes.len());
        columns.zip(ports[1..].par_chunks(PORTS_AT_ONCE)).for_each(|(columns, some)| {
            let loads: Vec<_> =
                some.iter().flat_map(|port| (0..6).map(move |part| (port, part))).map(unit_load).collect();
            for (column, field) in columns.chunks_mut(3 * mesh.nodes.len()).zip(solve(&loads)) {
                let drift = root.motion(&field);
                for ((own, displacement), node) in column.chunks_mut(3).zip(field).zip(&mesh.nodes) {
                    own.copy_from_slice((displacement - rigid(node - root.origin()) * drift).as_slice());
                }
            }
        });
    })?;
    Ok(shapes)
}

/// Integrates the products of the ports' unit motions. The shapes are nearly alike, so they are combined first.
fn mass(mesh: &Mesh, shapes: &DMatrix<f64>, amplitudes: &DMatrix<f64>) -> DMatrix<f64> {
    // A column for each unknown of the mesh.
    let unit_motions = (shapes * amplitudes).transpose();
    let size = unit_motions.nrows();
    let of_elements = |elements: &[[usize; 10]]| {
        let mut sampled = DMatrix::<f64>::zeros(size, 12 * elements.len());
        let samples =
            elements.iter().flat_map(|nodes| element::samples(&mesh.points(nodes)).map(|sample| (nodes, sample)));
        for (own, (nodes, sample)) in sampled.as_mut_slice().chunks_mut(3 * size).zip(samples) {
            for (node, shape) in nodes.iter().zip(sample.shape) {
                let weight = shape * sample.volume.sqrt();
                own.iter_mut()
                    .zip(&unit_motions.as_slice()[3 * size * node..])
                    .for_each(|(sum, motion)| *sum += weight * motion);
            }
        }
        &sampled * sampled.transpose()
    };
    // The parts are summed in order, so that the result does not depend on the number of cores.
    let part = |elements: &[[usize; 10]]| {
        elements.chunks(100).map(of_elements).fold(DMatrix::<f64>::zeros(size, size), |a, b| a + b)
    };
    let parts: Vec<_> = mesh.elements.par_chunks(5000).map(part).collect();
    parts.into_iter().fold(DMatrix::<f64>::zeros(size, size), |a, b| a + b)
}

/// A dial gauge sits between the webs, level with the journal's far side.
fn gauges(mesh: &Mesh, geometry: &Geometry, shapes: &DMatrix<f64>) -> DMatrix<f64> {
    let opening = |throw: usize| {
        let pin = geometry.pin(throw);
        let journal = geometry.journal(0).parts[0].radius;
        let [front, rear] = pin.faces.map(|x| {
            let seat = at(x, pin.parts[0].axis.normalize() * -journal);
            let distance = |&node: &usize| (mesh.nodes[node] - seat).norm_squared();
            (0..mesh.nodes.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0)
        });
        // The two nodes are not quite in line with x, so a rigid rotation must not count.
        let along = (mesh.nodes[rear] - mesh.nodes[front]).normalize();
        along.transpose() * (shapes.fixed_rows::<3>(3 * rear) - shapes.fixed_rows::<3>(3 * front))
    };
    DMatrix::from_rows(&(0..geometry.throws.len()).map(opening).collect::<Vec<_>>())
}
