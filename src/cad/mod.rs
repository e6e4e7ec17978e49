//! A crankshaft from its CAD file.
//!
//! 1. `survey` meshes the file's surfaces, and `recognise` finds the shaft in them. The result is a [`Geometry`].
//! 2. `measure` turns that into the engine's throws.
//! 3. `structure` solves the whole shaft on a coarse mesh, for its stiffness and mass.
//! 4. `cells` solves each distinct pin and journal on a fine mesh, for the stresses on the surface.
//! 5. `placed` puts those stresses on the engine's locations, and `factors` derives M53's factors from them.
//!
//! Gmsh reads the file and makes the meshes. The cache keeps the results of steps 1, 3 and 4.

mod cells;
mod factors;
pub mod geometry;
pub mod layout;
pub mod measure;
mod meshing;
mod packed;
mod placed;
mod port;
mod recognise;
mod solution;
mod source;
mod structure;
mod surface;
mod survey;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::engine::{Cad, Concentration, Engine, Solid, StructureMethod};
use crate::error::{Error, Result};
use crate::solid::{Cache, Extra, Failure};
use crate::warning::files as warning;
pub use cells::{AROUND, von_mises_metric};
use geometry::Geometry;
pub use placed::PlacedPoint;
pub use recognise::in_words;
use solution::{AllCells, Stresses, WholeShaft};
pub use source::Source;

/// Above this residual traction at a fillet's peak, the mesh has not converged. The usual mesh leaves 0.12. In a series of
/// meshes, the stress was low by about a quarter of the residual.
const MOST_RESIDUAL: f64 = 0.18;

pub struct Shaft {
    pub path: PathBuf,
    pub source: Source,
    pub geometry: Geometry,
    /// The factor by which the mesh of the fillets and the outlets is finer than usual.
    pub refinement: f64,
    /// `None` until they have been solved, and if the concentration is not by finite elements.
    stresses: Option<Stresses>,
}

fn failed(path: &Path) -> impl Fn(Failure) -> Error {
    move |(cause, remedy)| Error::new(path.display(), cause, remedy)
}

impl Shaft {
    /// Recognises the shaft in a file. `stage` is called with what is being done.
    pub fn new(path: &Path, source: Source, cache: &mut Cache, stage: &dyn Fn(&str)) -> Result<Self> {
        let (geometry, _) = cache.get_or_solve(&source, stage).map_err(failed(path))?;
        Ok(Self { path: path.to_owned(), source, geometry, refinement: 1.0, stresses: None })
    }

    /// Returns the shaft as an engine has it before anything is solved.
    pub fn unsolved(&self) -> Cad {
        Cad { checksum: self.source.sha256.clone(), structure: None, points: [].into() }
    }

    /// Gives the engine the finite-element results that its methods ask for.
    pub fn attach(&mut self, engine: &mut Engine, extra: Extra, cache: &mut Cache, stage: &dyn Fn(&str)) -> Result {
        let Self { path, source, geometry, refinement, .. } = &*self;
        let mut cad = self.unsolved();
        let needs_stresses = engine.method.concentration == Concentration::FiniteElement;
        if needs_stresses || extra != Extra::Nothing || engine.method.structure == StructureMethod::FiniteElement {
            let (structure, _) = cache.get_or_solve(&WholeShaft { source, geometry }, stage).map_err(failed(path))?;
            cad.structure = Some(Arc::new(structure.for_engine(engine).map_err(failed(path))?));
        }
        if needs_stresses {
            let cells = AllCells { source, geometry, refinement: *refinement };
            let (stresses, _) = cache.get_or_solve(&cells, stage).map_err(failed(path))?;
            let residual = stresses.cells.iter().map(|cell| cell.mesh_error).fold(0.0, f64::max);
            if residual > MOST_RESIDUAL {
                cache.warn(warning::cad_mesh_not_converged(100.0 * residual, 100.0 * MOST_RESIDUAL));
            }
            measure::sharp_step(geometry)
                .into_iter()
                .for_each(|throw| cache.warn(warning::split_pin_has_sharp_step(throw + 1)));
            let is_front_loaded = engine.pulley.is_some() || engine.front_load.is_some() || engine.torsion.is_some();
            for (side, end) in ["front", "rear"].into_iter().enumerate().skip(usize::from(!is_front_loaded)) {
                if measure::has_sharp_shoulder(geometry, side) {
                    cache.warn(warning::end_journal_has_sharp_corner(end));
                }
            }
            self.stresses = Some(stresses);
            let points = self.points(engine);
            cad.points = placed::followed(engine, &points).into();
            for (index, factors) in factors::of_throws(engine, &points).into_iter().enumerate() {
                engine.throws[index].solid = Some(Solid { factors, flexibility: None });
            }
        }
        engine.cad = Some(cad);
        Ok(())
    }

    /// Returns every point of the surface whose stress is known.
    pub fn points(&self, engine: &Engine) -> Vec<PlacedPoint> {
        self.stresses.as_ref().map_or(Vec::new(), |stresses| placed::all(engine, &self.geometry, stresses))
    }
}
