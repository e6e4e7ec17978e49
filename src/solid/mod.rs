//! Stiffness, mass and concentration factors from a throw's real shape, by finite elements.
//!
//! The stiffness and the mass come from a coarse mesh that is made here. The factors need a fine one from Gmsh.
//!
//! A throw is symmetric about its crank plane and about the middle of its pin, so a quarter of it
//! is meshed. x runs along the shaft and is zero at the pin's centre, z points to the pin, and the
//! quarter is the one with x ≤ 0 and y ≥ 0.

mod cache;
#[cfg(any(test, feature = "internals"))]
pub mod calculix;
pub mod condense;
pub mod elasticity;
pub mod element;
pub mod factors;
mod failure;
pub mod gmsh;
pub mod layered;
pub mod load_cases;
pub mod mesh;
pub mod shape;
pub mod stress;
pub mod vtk;

use std::path::{Path, PathBuf};

use crate::engine::{Concentration, Condensed, Engine, Flexibility, Solid, StructureMethod};
use crate::error::{Error, Result};
use crate::warning;
pub use cache::{Cache, Solvable, Stored};
use condense::Massive;
pub use factors::{FilletResults, HoleResults, ThrowResults};
pub use failure::Failure;
use load_cases::{Quarter, UnitFlexibility};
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

    fn factors(&self) -> [Option<f64>; 7] {
        let ThrowResults { pin, journal, beta_q, .. } = &self.throw;
        let [a, b, c, d, e] = [pin.bending, pin.torsion, journal.bending, *beta_q, journal.torsion].map(Some);
        let (gamma_b, gamma_t) = self.hole.as_ref().map(|hole| (hole.bending, hole.torsion)).unzip();
        [a, b, c, d, e, gamma_b, gamma_t]
    }
}

/// Scales the four flexibility matrices from E = 1 to the material's modulus.
fn scaled(unit: UnitFlexibility, span: f64, youngs_modulus: f64) -> Flexibility {
    let [in_plane_even, in_plane_odd, across_even, across_odd] =
        unit.map(|matrix| matrix.map(|row| row.map(|entry| entry / youngs_modulus)));
    Flexibility { span, in_plane_even, in_plane_odd, across_even, across_odd }
}

/// What a command needs of the throws, beyond what the engine's methods ask for.
#[derive(Clone, Copy, PartialEq)]
pub enum Extra {
    Nothing,
    Stiffness,
    StiffnessAndMass,
}

#[cfg(any(test, feature = "internals"))]
pub fn attach(
    engine: &mut Engine,
    path: &Path,
    cache: &mut Cache,
    progress: &dyn Fn(usize, &str),
) -> Result<Vec<Results>> {
    attach_with(Extra::Nothing, engine, path, cache, progress)
}

/// Gives each throw the finite-element results that the engine's methods ask for, and returns those of the factors in
/// full. `progress` is called at each stage.
pub fn attach_with(
    extra: Extra,
    engine: &mut Engine,
    path: &Path,
    cache: &mut Cache,
    progress: &dyn Fn(usize, &str),
) -> Result<Vec<Results>> {
    let needs_factors = engine.method.concentration == Concentration::FiniteElement;
    if needs_factors || extra != Extra::Nothing || engine.method.structure == StructureMethod::FiniteElement {
        let needs_mass = engine.is_coupled() || extra == Extra::StiffnessAndMass;
        attach_structures(engine, path, cache, needs_mass, progress)?;
    }
    if needs_factors { attach_factors(engine, path, cache, progress) } else { Ok(Vec::new()) }
}

/// A throw's flexibility, and its condensed stiffness and mass if they are needed.
type Structure = (UnitFlexibility, Option<Condensed>);

fn attach_structures(
    engine: &mut Engine,
    path: &Path,
    cache: &mut Cache,
    needs_mass: bool,
    progress: &dyn Fn(usize, &str),
) -> Result {
    let mut solved: Vec<(Shape, Structure)> = Vec::new();
    for index in 0..engine.throws.len() {
        let shape = Shape::new(engine, index).map_err(failed_at(path, index))?;
        let (unit, condensed) = match solved.iter().find(|(known, _)| *known == shape) {
            Some((_, structure)) => structure.clone(),
            None => {
                progress(index, "its stiffness");
                structure(&shape, cache, needs_mass).map_err(failed_at(path, index))?
            }
        };
        let flexibility = scaled(unit, shape.span, engine.material.youngs_modulus);
        engine.throws[index].solid = Some(Solid { factors: [None; 7], flexibility: Some(flexibility) });
        engine.throws[index].condensed = condensed.clone();
        solved.push((shape, (unit, condensed)));
    }
    Ok(())
}

/// Solves a throw on its own mesh, except for what an earlier release has stored.
fn structure(shape: &Shape, cache: &mut Cache, needs_mass: bool) -> std::result::Result<Structure, Failure> {
    let flexibility = cache.get(shape).and_then(|results| results.flexibility);
    let condensed = if needs_mass { cache.get(&Massive(shape.clone())) } else { None };
    if let Some(flexibility) = flexibility.filter(|_| condensed.is_some() == needs_mass) {
        return Ok((flexibility, condensed));
    }
    let quarter = Quarter::new(layered::mesh(shape)?, shape.span)?;
    let condensed = needs_mass.then(|| condensed.map_or_else(|| condense::condense(shape, &quarter), Ok));
    Ok((flexibility.map_or_else(|| quarter.flexibility(shape), Ok)?, condensed.transpose()?))
}

/// Gives each throw, which must have its structure, its concentration factors. The oil hole's are found only if they are used.
pub fn attach_factors(
    engine: &mut Engine,
    path: &Path,
    cache: &mut Cache,
    progress: &dyn Fn(usize, &str),
) -> Result<Vec<Results>> {
    let are_used = engine.method.concentration == Concentration::FiniteElement;
    let mut all = Vec::new();
    for index in 0..engine.throws.len() {
        let failed = failed_at(path, index);
        let stage = |stage: &str| progress(index, stage);
        let shape = Shape::new(engine, index).and_then(Shape::with_fine_fillets).map_err(failed)?;
        let (throw, field) = cache.get_or_solve(&shape, &stage).map_err(failed)?;
        let pin = HoledPin::new(&engine.throws[index]).filter(|_| are_used);
        let hole = pin.map(|pin| cache.get_or_solve(&pin, &stage)).transpose().map_err(failed)?;

        let results = Results { throw, hole: hole.map(|(hole, _)| hole), field };
        if are_used && results.mesh_error() > MESH_TOLERANCE {
            cache.warn(warning::files::mesh_not_converged(100.0 * results.mesh_error(), 1.0 + results.mesh_error()));
        }
        engine.throws[index].solid.iter_mut().for_each(|solid| solid.factors = results.factors());
        all.push(results);
    }
    Ok(all)
}

fn failed_at(path: &Path, throw: usize) -> impl Fn(Failure) -> Error + Copy {
    move |(cause, remedy)| {
        Error::new(path.display(), format!("finite elements of throw {}: {cause}", throw + 1), remedy)
    }
}

#[cfg(test)]
mod tests;
