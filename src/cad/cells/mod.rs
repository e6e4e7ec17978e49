//! The stresses on the shaft's surface, from one fine model for each pin and journal.
//!
//! A cell reaches from the middle of one pin or journal, over the next one, to the middle of the third. Only the one in its
//! middle is judged, with the near half of each web. The loaded faces are then a whole web away from its fillets.

mod congruence;
mod loads;
mod points;
mod samples;
mod screen;

use nalgebra::{Matrix3, SMatrix};
use serde::{Deserialize, Serialize};

pub use congruence::{Placement, placements};
pub use points::{AROUND, Spot};

use super::geometry::Geometry;
use super::packed::Packed;
use super::port::unsupported;
use crate::engine::BARREL_LOADS;
use crate::solid::Failure;
use crate::solid::mesh::{Mesh, Point};

/// The plane stress σ₁, σ₂, τ at a point of the surface, under a unit of each load on its barrel.
pub type UnitStresses = SMatrix<f64, 3, BARREL_LOADS>;

#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub barrel: usize,
    /// The x of the model's ends, and of the ends of the part that is judged.
    pub span: [f64; 2],
    pub judged: [f64; 2],
}

impl Cell {
    pub fn new(geometry: &Geometry, barrel: usize) -> Self {
        let own = &geometry.barrels[barrel];
        let diameter = geometry.diameter();
        let end = |side: usize| {
            let outward = if side == 0 { -1.0 } else { 1.0 };
            let beyond =
                (1..=2).filter_map(|step| geometry.barrels.get(barrel.checked_add_signed(step * outward as isize)?));
            let Some(next) = beyond.into_iter().find(|next| !next.parts.is_empty()) else {
                let to_end = (geometry.ends[side] - own.faces[side]).abs();
                let reach = if to_end < 0.9 * diameter { to_end + 0.01 * diameter } else { 0.7 * diameter };
                return [reach, (to_end - 0.3 * diameter).min(0.1 * diameter)]
                    .map(|distance| own.faces[side] + outward * distance);
            };
            let round = next.end(1 - side).expect("it has parts");
            // Many files have a seam at the middle itself, which a cut must avoid.
            let cut = round.middle() + outward * 0.04 * (round.span[1] - round.span[0]);
            [cut, own.faces[side].midpoint(next.faces[1 - side])]
        };
        let [[from, judged_from], [to, judged_to]] = [0, 1].map(end);
        Self { barrel, span: [from, to], judged: [judged_from, judged_to] }
    }
}

/// The results of one cell, in the shaft's own frame. The cache stores them.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CellStresses {
    pub barrel: usize,
    spots: Vec<Spot>,
    /// Each point's position, gradient and unit stresses.
    numbers: Packed,
    /// The points among which the worst one is under any load.
    pub screened: Vec<usize>,
    /// The traction that the elements leave on the free surface at a fillet's peak, over the stress there.
    pub mesh_error: f64,
    pub nodes: usize,
}

#[derive(Clone, Debug)]
pub struct CellPoint {
    pub spot: Spot,
    pub place: Point,
    /// −(dσ/dn)/σ, the relative gradient into the material.
    pub gradient: f64,
    pub stresses: UnitStresses,
}

const NUMBERS: usize = 4 + 3 * BARREL_LOADS;

impl CellStresses {
    pub fn solve(mesh: &Mesh, geometry: &Geometry, cell: &Cell) -> Result<Self, Failure> {
        let loads = loads::unit_loads(mesh, geometry, cell)?;
        let fields = unsupported(mesh, |solve| solve(&loads))?;
        let typical = loads::typical(geometry, cell);
        let (points, mesh_error) = points::smoothed(&samples::Surface::new(mesh, &fields), geometry, cell, &typical);
        let numbers =
            |point: &CellPoint| [point.place.as_slice(), &[point.gradient], point.stresses.as_slice()].concat();
        Ok(Self {
            barrel: cell.barrel,
            spots: points.iter().map(|point| point.spot).collect(),
            numbers: points.iter().flat_map(numbers).collect(),
            screened: screen::keep(&points, &typical),
            nodes: mesh.nodes.len(),
            mesh_error,
        })
    }

    pub fn points(&self) -> impl Iterator<Item = CellPoint> {
        self.spots.iter().zip(self.numbers.0.as_chunks::<NUMBERS>().0).map(|(&spot, numbers)| {
            let numbers = numbers.map(f64::from);
            let stresses = UnitStresses::from_column_slice(&numbers[4..]);
            CellPoint { spot, place: Point::from_column_slice(&numbers[..3]), gradient: numbers[3], stresses }
        })
    }
}

/// Returns the matrix that turns σ₁, σ₂, τ into three numbers whose length is the von Mises stress.
pub fn von_mises_metric() -> Matrix3<f64> {
    let root = 3_f64.sqrt();
    Matrix3::new(1.0, -0.5, 0.0, 0.0, root / 2.0, 0.0, 0.0, 0.0, root)
}
