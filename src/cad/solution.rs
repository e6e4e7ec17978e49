//! The two finite-element results of a shaft that the cache keeps: its structure, and the stresses of its cells.

use std::sync::mpsc::sync_channel;

use serde::{Deserialize, Serialize};

use super::cells::{Cell, CellStresses, Placement, placements};
use super::geometry::Geometry;
use super::meshing;
use super::source::Source;
use super::structure::{Structure, condense};
use crate::solid::{Failure, Solvable, Stored};

#[derive(Serialize)]
pub struct WholeShaft<'a> {
    pub source: &'a Source,
    #[serde(skip)]
    pub geometry: &'a Geometry,
}

impl Stored for WholeShaft<'_> {
    const KIND: &'static str = "structure";
    type Results = Structure;
}

impl Solvable for WholeShaft<'_> {
    fn solve(&self, stage: &dyn Fn(&str)) -> Result<(Structure, Option<String>), Failure> {
        stage("meshing the whole shaft");
        let mesh = meshing::whole(self.source, self.geometry)?;
        stage(&format!("solving the whole shaft, with {} nodes", mesh.nodes.len()));
        Ok((condense(&mesh, self.geometry)?, None))
    }
}

#[derive(Serialize)]
pub struct AllCells<'a> {
    pub source: &'a Source,
    pub refinement: f64,
    #[serde(skip)]
    pub geometry: &'a Geometry,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Stresses {
    pub placements: Vec<Placement>,
    pub cells: Vec<CellStresses>,
}

impl Stored for AllCells<'_> {
    const KIND: &'static str = "stresses";
    type Results = Stresses;
}

impl Solvable for AllCells<'_> {
    /// Gmsh uses one core, so it meshes the next cell while this one is solved.
    fn solve(&self, stage: &dyn Fn(&str)) -> Result<(Stresses, Option<String>), Failure> {
        let Self { source, refinement, geometry } = *self;
        let placements = placements(geometry);
        let distinct = placements.iter().filter(|placement| placement.solved == placement.barrel);
        let cells: Vec<Cell> = distinct.map(|placement| Cell::new(geometry, placement.barrel)).collect();
        let solved = std::thread::scope(|scope| {
            let (sender, meshes) = sync_channel(1);
            let cells = &cells;
            scope.spawn(move || {
                cells.iter().try_for_each(|cell| sender.send(meshing::cell(source, geometry, cell, refinement)).ok())
            });
            let solve = |(cell, number): (&Cell, usize)| {
                let name = format!("{} {}", ["journal", "pin"][cell.barrel % 2], cell.barrel / 2 + 1);
                stage(&format!("the stresses of {name} ({number} of {})", cells.len()));
                let mesh = meshes.recv().expect("a mesh is sent for each cell");
                let stresses = mesh.and_then(|mesh| CellStresses::solve(&mesh, geometry, cell));
                stresses.map_err(|(cause, remedy)| (format!("at {name}, {cause}"), remedy))
            };
            cells.iter().zip(1..).map(solve).collect::<Result<_, _>>()
        });
        Ok((Stresses { cells: solved?, placements }, None))
    }
}
