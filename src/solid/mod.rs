//! Concentration factors and flexibility from a throw's real shape, by finite elements.
//!
//! A throw is symmetric about its crank plane and about the middle of its pin, so a quarter of it
//! is meshed. x runs along the shaft and is zero at the pin's centre, z points to the pin, and the
//! quarter is the one with x ≤ 0 and y ≥ 0.

mod cache;
#[cfg(any(test, feature = "internals"))]
pub mod calculix;
pub mod condense;
pub mod elasticity;
mod element;
pub mod factors;
mod failure;
pub mod gmsh;
pub mod load_cases;
pub mod mesh;
pub mod shape;
pub mod stress;
mod vtk;

use std::path::{Path, PathBuf};

use crate::engine::{Concentration, Engine, Factor, Flexibility, Solid, StructureMethod};
use crate::error::{Error, Result};
use crate::warning;
pub use cache::Cache;
use condense::Massive;
pub use factors::{FilletResults, HoleResults, ThrowResults};
use failure::Failure;
use shape::{HoledPin, Shape};

/// A change in a factor above this share, between the coarse mesh and the fine, gets a warning.
const MESH_TOLERANCE: f64 = 0.05;

/// The finite-element results of one throw.
#[derive(Clone, Debug)]
pub struct Results {
    pub throw: ThrowResults,
    pub hole: Option<HoleResults>,
    /// The stress field, for ParaView.
    pub field: Option<PathBuf>,
}

impl Results {
    pub fn mesh_error(&self) -> f64 {
        self.throw.mesh_error.max(self.hole.as_ref().map_or(0.0, |hole| hole.mesh_error))
    }

    fn for_engine(&self, youngs_modulus: f64) -> Solid {
        let throw = &self.throw;
        let mut factors = [None; 7];
        let fillets =
            [throw.pin.bending, throw.pin.torsion, throw.journal.bending, throw.beta_q, throw.journal.torsion];
        factors[..fillets.len()].copy_from_slice(&fillets.map(Some));
        factors[Factor::GammaB as usize] = self.hole.as_ref().map(|hole| hole.bending);
        factors[Factor::GammaT as usize] = self.hole.as_ref().map(|hole| hole.torsion);
        Solid { factors, flexibility: scaled(throw.flexibility, throw.span, youngs_modulus) }
    }
}

/// Scales the four flexibility matrices from E = 1 to the material's modulus.
fn scaled(unit: [[[f64; 4]; 4]; 4], span: f64, youngs_modulus: f64) -> Flexibility {
    let [in_plane_even, in_plane_odd, across_even, across_odd] =
        unit.map(|matrix| matrix.map(|row| row.map(|entry| entry / youngs_modulus)));
    Flexibility { span, in_plane_even, in_plane_odd, across_even, across_odd }
}

/// Gives each throw its finite-element results, if the engine's methods ask for them, and returns
/// them in full. `progress` is called at each stage.
pub fn attach(
    engine: &mut Engine,
    path: &Path,
    cache: &mut Cache,
    progress: &dyn Fn(usize, &str),
) -> Result<Vec<Results>> {
    let for_factors = engine.method.concentration == Concentration::FiniteElement;
    if !for_factors && engine.method.structure != StructureMethod::FiniteElement {
        return Ok(Vec::new());
    }
    if engine.is_coupled() {
        attach_masses(engine, path, cache, progress)?;
    }
    let mut all = Vec::new();
    for index in 0..engine.throws.len() {
        let failed = failed_at(path, index);
        let stage = |stage: &str| progress(index, stage);
        let shape = Shape::new(engine, index).map_err(failed)?;
        let (throw, field) = cache.get_or_solve(&shape, &stage).map_err(failed)?;
        let pin = HoledPin::new(&engine.throws[index]).filter(|_| for_factors);
        let hole = pin.map(|pin| cache.get_or_solve(&pin, &stage)).transpose().map_err(failed)?;

        let results = Results { throw, hole: hole.map(|(hole, _)| hole), field };
        if for_factors && results.mesh_error() > MESH_TOLERANCE {
            cache.warn(warning::files::mesh_not_converged(100.0 * results.mesh_error(), 1.0 + results.mesh_error()));
        }
        engine.throws[index].solid = Some(results.for_engine(engine.material.youngs_modulus));
        all.push(results);
    }
    Ok(all)
}

/// Attaches the results that natural modes need. The fine mesh is solved only to complete and check `[torsion]`.
pub fn attach_for_modes(
    engine: &mut Engine,
    path: &Path,
    cache: &mut Cache,
    progress: &dyn Fn(usize, &str),
) -> Result<Vec<Results>> {
    attach_masses(engine, path, cache, progress)?;
    if engine.torsion.is_some() { attach(engine, path, cache, progress) } else { Ok(Vec::new()) }
}

/// The type of [`attach`] and [`attach_for_modes`].
pub type Attach = fn(&mut Engine, &Path, &mut Cache, &dyn Fn(usize, &str)) -> Result<Vec<Results>>;

/// Gives each throw its condensed stiffness and mass.
fn attach_masses(engine: &mut Engine, path: &Path, cache: &mut Cache, progress: &dyn Fn(usize, &str)) -> Result {
    for index in 0..engine.throws.len() {
        let shape = Shape::new(engine, index).map_err(failed_at(path, index))?;
        let solved = cache.get_or_solve(&Massive(shape), &|stage| progress(index, stage));
        engine.throws[index].condensed = Some(solved.map_err(failed_at(path, index))?.0);
    }
    Ok(())
}

fn failed_at(path: &Path, throw: usize) -> impl Fn(Failure) -> Error + Copy {
    move |(cause, remedy)| {
        Error::new(path.display(), format!("finite elements of throw {}: {cause}", throw + 1), remedy)
    }
}

#[cfg(test)]
mod tests;
