//! The unit loads of a cell, in the order of [`BARREL_LOADS`].

use nalgebra::{DMatrix, Matrix5, SVector, Vector5};

use super::Cell;
use crate::cad::geometry::{Geometry, at};
use crate::cad::port::{Port, no_forces, resultant};
use crate::engine::{BARREL_LOADS, BarrelLoad};
use crate::solid::Failure;
use crate::solid::elasticity::{Field, add};
use crate::solid::element;
use crate::solid::mesh::{Mesh, Point};
use crate::structure::Six;

/// The number of typical load cases that the points are screened with.
const TYPICAL_CASES: usize = 800;

/// Returns the nodal forces of each unit load. Each is in equilibrium with the cell's two ends.
pub fn unit_loads(mesh: &Mesh, geometry: &Geometry, cell: &Cell) -> Result<Vec<Field>, Failure> {
    let barrel = &geometry.barrels[cell.barrel];
    let depth = 0.12 * geometry.diameter();
    let [from, to] = [cell.span[0].max(geometry.ends[0]), cell.span[1].min(geometry.ends[1])];
    let front = Port::slab(mesh, [from, from + depth], barrel.centre)?;
    let rear = Port::slab(mesh, [to - depth, to], barrel.centre)?;
    let loaded = |port: &Port, load: Six| {
        let mut forces = no_forces(mesh);
        port.load(load, &mut forces);
        forces
    };
    let on_barrel = on_barrel(mesh, geometry, cell)?;
    let web_torque = |side: usize| {
        // The shaft's two ends have no web.
        let throw = (cell.barrel + side)
            .checked_sub(1)
            .map(|web| [web / 2, web % 2])
            .filter(|[throw, _]| *throw < geometry.throws.len());
        let Some([throw, own]) = throw else { return Ok(no_forces(mesh)) };
        Ok::<_, Failure>(loaded(&Port::slab(mesh, geometry.web(throw, own), barrel.centre)?, Six::ith(3, 1.0)))
    };
    let mut front_web = web_torque(0)?;
    front.react(mesh, &mut front_web);

    // The centrifugal forces leave the loads at both ends of the barrel at zero.
    let [mut spinning, of_barrel, behind] = centrifugal(mesh, barrel.faces);
    front.react(mesh, &mut spinning);
    let excess = resultant(mesh, &of_barrel, front.origin());
    on_barrel.iter().zip(&excess.as_slice()[1..]).for_each(|(unit, size)| add(&mut spinning, -size, unit));
    [of_barrel, behind].iter().for_each(|part| add(&mut spinning, 1.0, part));

    let mut loads: Vec<Field> = (0..6).map(|part| loaded(&front, Six::ith(part, 1.0))).collect();
    loads.extend(on_barrel.into_iter().chain([front_web, web_torque(1)?, spinning]));
    loads.iter_mut().for_each(|forces| rear.react(mesh, forces));
    Ok(loads)
}

/// Returns the tractions on the running surface for a unit of each force and moment but the axial force. A bending moment
/// comes from opposite forces on the two halves, as under two rods.
fn on_barrel(mesh: &Mesh, geometry: &Geometry, cell: &Cell) -> Result<Vec<Field>, Failure> {
    let barrel = &geometry.barrels[cell.barrel];
    let half = |side: usize| match &barrel.parts[..] {
        [whole] => Port::running_surface(mesh, whole, Some(side), barrel.centre),
        parts => Port::running_surface(mesh, &parts[side], None, barrel.centre),
    };
    let mut patterns = vec![no_forces(mesh); 5];
    for (side, port) in [half(0)?, half(1)?].iter().enumerate() {
        for (part, force) in [Point::y(), Point::z()].into_iter().enumerate() {
            let moment = (port.centroid() - port.origin()).cross(&force);
            port.load(Six::from_iterator(force.iter().chain(&moment).copied()), &mut patterns[2 * side + part]);
        }
        port.load(Six::ith(3, 1.0), &mut patterns[4]);
    }
    let sums = patterns.iter().map(|forces| resultant(mesh, forces, Point::x() * barrel.centre).remove_row(0));
    let shares = Matrix5::from_columns(&sums.collect::<Vec<Vector5<f64>>>()).try_inverse();
    let shares = shares
        .ok_or_else(|| ("a running surface is too short to be loaded".to_owned(), "check the CAD model".to_owned()))?;
    let combined = |unit: usize| {
        let mut forces = no_forces(mesh);
        patterns.iter().zip(&shares.column(unit)).for_each(|(pattern, &share)| add(&mut forces, share, pattern));
        forces
    };
    Ok((0..5).map(combined).collect())
}

/// Returns the centrifugal forces at ρ ω² = 1, in front of two planes, between them and behind them.
fn centrifugal(mesh: &Mesh, planes: [f64; 2]) -> [Field; 3] {
    let mut parts = [0; 3].map(|_| no_forces(mesh));
    for nodes in &mesh.elements {
        for sample in element::samples(&mesh.points(nodes)) {
            let forces = &mut parts[planes.partition_point(|&plane| plane < sample.place.x)];
            let force = at(0.0, sample.place.yz()) * sample.volume;
            nodes.iter().zip(sample.shape).for_each(|(&node, shape)| forces[node] += force * shape);
        }
    }
    parts
}

/// Returns a column for each of many changes of load that a barrel may see: mixtures in any proportion and direction of
/// shear forces with their moments, bending moments, torque and a little axial force.
pub fn typical(geometry: &Geometry, cell: &Cell) -> DMatrix<f64> {
    let barrel = &geometry.barrels[cell.barrel];
    let diameter = geometry.diameter();
    let half_length = (barrel.faces[1] - barrel.faces[0]) / 2.0;
    let mut random = fastrand::Rng::with_seed(1);
    let mut case = || {
        // The cube makes most cases depend on one or two kinds of load.
        let [of_shear, of_barrel, of_bending, of_torque, of_axial] = [0; 5].map(|_| random.f64().powi(3));
        let mut any = |size: f64| size * (2.0 * random.f64() - 1.0);
        let mut loads = SVector::<f64, BARREL_LOADS>::zeros();
        loads[0] = any(0.2 * of_axial);
        loads[3] = any(2.0 * diameter * of_torque);
        for across in 0..2 {
            loads[1 + across] = any(of_shear);
            loads[4 + across] = any(diameter * of_bending);
            loads[BarrelLoad::ON_BARREL + across] = any(2.0 * of_barrel);
            loads[BarrelLoad::ON_BARREL + 3 + across] = any(half_length * of_barrel / 2.0);
        }
        // The force on a pin has a torque about the shaft's axis.
        let force = loads.fixed_rows::<2>(BarrelLoad::ON_BARREL).into_owned();
        loads[BarrelLoad::ON_BARREL + 2] = barrel.parts[0].axis.perp(&force);
        loads[BarrelLoad::FRONT_WEB] = any(0.3 * diameter * of_torque);
        loads[BarrelLoad::REAR_WEB] = any(0.3 * diameter * of_torque);
        loads
    };
    DMatrix::from_iterator(
        BARREL_LOADS,
        TYPICAL_CASES,
        (0..TYPICAL_CASES).flat_map(|_| <[f64; BARREL_LOADS]>::from(case())),
    )
}
