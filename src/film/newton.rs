//! One implicit step of a group of coupled films, by Newton's method.
//!
//! Each journal's equation is u = base + γ (v(e, F) + i e ω/2), with F = F₀ − K c e. Without contact, the
//! offset e equals u. When u is beyond the [`WALL`], e stays on the wall, and u − e is the motion that
//! the shell prevents (Robinson's normal map). So contact needs no special case.

use super::krylov::Krylov;
use super::land::{Film, Squeeze};
use super::map::{Map, Vector, WALL, cross, dot, polar};
use super::stiffness::{Stiffness, within_wall};
use crate::wide::with_wide_vectors;

/// The permitted residual, as a fraction of the film thickness.
const TOLERANCE: f64 = 1e-5;
const MAX_ITERATIONS: usize = 25;
const MAX_HALVINGS: usize = 8;

/// One journal's equation, and its current iterate.
#[derive(Clone, Copy, Debug, Default)]
pub struct Equation {
    pub base: Vector,
    pub gamma: f64,
    pub load: Vector,
    pub speed: f64,
    pub viscosity: f64,
    /// The unknown u.
    pub position: Vector,
    pub squeeze: Squeeze,
    residual: Vector,
    /// The values at the last linearisation: u, 1/(1 − ε), and the derivatives.
    origin: Vector,
    weight: f64,
    offset_by_position: Map,
    residual_by_position: Map,
    residual_by_load_drop: Map,
    /// The inverse of this journal's diagonal block of the Jacobian.
    preconditioner: Map,
}

#[derive(Clone, Debug)]
pub struct Newton {
    pub equations: Vec<Equation>,
    pub offsets: Vec<Vector>,
    pub errors: Vec<Vector>,
    pub changes: Vec<Vector>,
    krylov: Krylov,
}

/// Applies a change to `from`. Near the shell, the point follows an arc about the centre instead of a
/// straight line, and closes at most three quarters of the gap.
#[inline]
pub fn moved(from: Vector, change: Vector) -> Vector {
    let (radius, outward) = polar(from, Vector::ONE);
    let (straight, direction) = polar(from + change, outward);
    let radial_change = dot(outward, change);
    let wanted = if radius > 0.5 && radius + radial_change > 0.5 { radius + radial_change } else { straight };
    let farthest = 1.0 - (1.0 - radius) / 4.0;
    direction * if farthest < WALL { wanted.min(farthest) } else { wanted }
}

impl Equation {
    #[inline]
    fn linearise(&mut self, diagonal_block: Option<&Map>) {
        let (radius, outward) = polar(self.position, Vector::ONE);
        self.origin = self.position;
        self.weight = 1.0 / (1.0 - radius.min(WALL));
        let along_wall = |change: Vector| Vector::I * outward * (cross(outward, change) * WALL / radius);
        self.offset_by_position = if radius > WALL { Map::of(along_wall) } else { Map::of(|change| change) };
        let drift = |offset: Vector| self.squeeze.by_offset.apply(offset) + Vector::I * offset * (self.speed / 2.0);
        self.residual_by_position =
            Map::of(|change| (change - drift(self.offset_by_position.apply(change)) * self.gamma) * self.weight);
        self.residual_by_load_drop = Map::of(|load| self.squeeze.by_load.apply(load) * (self.gamma * self.weight));
        let with_shaft =
            |block: &Map| Map::of(|change| self.image(change, block.apply(self.offset_by_position.apply(change))));
        self.preconditioner = diagonal_block.map_or(self.residual_by_position, with_shaft).inverse();
    }

    /// The change of the weighted residual.
    #[inline]
    fn image(&self, change: Vector, load_drop: Vector) -> Vector {
        self.residual_by_position.apply(change) + self.residual_by_load_drop.apply(load_drop)
    }

    /// The square of the weighted residual.
    #[inline]
    fn error(&self) -> f64 {
        self.residual.norm_sqr() * self.weight * self.weight
    }
}

impl Newton {
    pub fn new(size: usize) -> Self {
        let zeros = || vec![Vector::ZERO; size];
        let equations = vec![Equation::default(); size];
        Self { equations, offsets: zeros(), errors: zeros(), changes: zeros(), krylov: Krylov::new(size) }
    }

    /// Solves one equation for each film, starting from its current `position`. Returns whether it converged.
    /// It always makes at least one correction, because very short steps would otherwise drift.
    pub fn solve(&mut self, films: &[Film], shaft: Option<&Stiffness>) -> bool {
        self.evaluate(films, shaft);
        for _ in 0..MAX_ITERATIONS {
            let before = self.find_changes(films.len(), shaft);
            let mut step_length = 1.0;
            for _ in 0..MAX_HALVINGS {
                for (equation, change) in self.equations.iter_mut().zip(&self.changes[..films.len()]) {
                    equation.position = moved(equation.origin, change * step_length);
                }
                self.evaluate(films, shaft);
                let errors = || self.equations[..films.len()].iter().map(Equation::error);
                if errors().all(|error| error <= TOLERANCE * TOLERANCE) {
                    return true;
                }
                if errors().sum::<f64>() < before {
                    break;
                }
                step_length /= 2.0;
            }
        }
        false
    }

    fn evaluate(&mut self, films: &[Film], shaft: Option<&Stiffness>) {
        with_wide_vectors(
            #[inline(always)]
            || self.evaluate_portably(films, shaft),
        );
    }

    #[inline(always)]
    fn evaluate_portably(&mut self, films: &[Film], shaft: Option<&Stiffness>) {
        let offsets = &mut self.offsets[..films.len()];
        offsets.iter_mut().zip(&self.equations).for_each(|(offset, equation)| *offset = within_wall(equation.position));
        for (index, (equation, film)) in self.equations.iter_mut().zip(films).enumerate() {
            let load = equation.load - shaft.map_or(Vector::ZERO, |shaft| shaft.fall(index, offsets));
            equation.squeeze = film.squeeze(offsets[index], load, equation.viscosity);
            let velocity = equation.squeeze.velocity + Vector::I * offsets[index] * (equation.speed / 2.0);
            equation.residual = equation.position - equation.base - velocity * equation.gamma;
        }
    }

    /// Computes the Newton corrections. Returns the sum of the squared residuals before them.
    fn find_changes(&mut self, count: usize, shaft: Option<&Stiffness>) -> f64 {
        let equations = &mut self.equations[..count];
        let errors = &mut self.errors[..count];
        for (index, (equation, error)) in equations.iter_mut().zip(errors.iter_mut()).enumerate() {
            equation.linearise(shaft.map(|shaft| shaft.diagonal_block(index)));
            *error = -equation.residual * equation.weight;
            self.changes[index] = equation.preconditioner.apply(*error);
        }
        let total: f64 = equations.iter().map(Equation::error).sum();
        let Some(shaft) = shaft else { return total };
        let offsets = &mut self.offsets[..count];
        let tolerance = (TOLERANCE / 4.0).max(1e-4 * total.sqrt()).min(0.1 * total.sqrt());
        self.krylov.solve(errors, &mut self.changes[..count], tolerance, |errors, changes, images| {
            for (index, equation) in equations.iter().enumerate() {
                changes[index] = equation.preconditioner.apply(errors[index]);
                offsets[index] = equation.offset_by_position.apply(changes[index]);
            }
            for (index, equation) in equations.iter().enumerate() {
                images[index] = equation.image(changes[index], shaft.fall(index, offsets));
            }
        });
        total
    }
}

#[cfg(all(test, feature = "cli"))]
mod tests {
    use super::*;
    use crate::film::{Shape, Table};

    /// The similar test of the whole step does not cover this, because `evaluate` selects the path itself.
    #[test]
    fn the_wide_and_the_portable_equations_agree_to_the_bit() {
        let shape = Shape { diameter: 0.1, width: 0.05, groove_width: 0.0, clearance: 5e-5 };
        let films = vec![Film::new(shape, Table::solve(shape.slenderness()).into()); 50];
        let shaft =
            Stiffness::new(vec![shape.clearance; 50], |on, moved, offset| offset * 1e8 / (1 + on + moved) as f64);
        let mut wide = Newton::new(films.len());
        for (equation, index) in wide.equations.iter_mut().zip((0..).map(f64::from)) {
            let (position, load) = (Vector::from_polar(index / 48.0, index), Vector::from_polar(2e4, 2.3 * index));
            *equation = Equation { position, load, gamma: 1e-4, speed: 150.0, viscosity: 0.01, ..Equation::default() };
        }
        let mut portable = wide.clone();
        wide.evaluate(&films, Some(&shaft));
        portable.evaluate_portably(&films, Some(&shaft));
        assert!(wide.equations.iter().all(|equation| equation.residual.norm().is_normal()));
        assert_eq!(format!("{wide:?}"), format!("{portable:?}"));
    }
}
