//! Force elements: the few places where a force depends on the motion in a way that couples the modes.

use nalgebra::{ComplexField, DMatrix};

use super::eigen::Modes;
use super::pattern::{Case, Origin, Pattern};

/// An element's force is −(damping + drag |Ω|) v + coriolis Ω v_partner − stiffening Ω² u.
#[derive(Clone, Copy, Debug, Default)]
pub struct ForceElement {
    pub damping: f64,
    pub drag: f64,
    pub coriolis: f64,
    pub partner: usize,
    pub stiffening: f64,
}

impl ForceElement {
    /// Returns the force for a unit of its own velocity, of its partner's velocity, and of its own displacement.
    #[inline(always)]
    pub fn law(&self, speed: f64) -> [f64; 3] {
        [-self.damping - self.drag * speed.abs(), self.coriolis * speed, -self.stiffening * speed * speed]
    }
}

/// What the stations of `[torsion]` attach to a shaft, besides inertias and springs.
#[derive(Default)]
pub struct Attachments {
    /// Where the mean torque is taken off.
    pub load: Pattern,
    pub dampers: Vec<Damper>,
    /// The twist of each link with a loss factor η, and its η k.
    pub losses: Vec<(Pattern, f64)>,
    /// The twist of each link that has no stiffness.
    pub viscous_links: Vec<Pattern>,
    pub blades: Vec<(Pattern, BladeOrder)>,
}

pub struct Damper {
    pub twist: Pattern,
    pub element: ForceElement,
    pub origin: Origin,
}

/// A torque on a propeller that varies with cos(order × crank angle).
#[derive(Clone, Copy, Debug)]
pub struct BladeOrder {
    pub body: usize,
    /// The number of waves in one turn of the crankshaft.
    pub order: f64,
    /// The amplitude over the square of the speed.
    pub torque_law: f64,
}

impl BladeOrder {
    pub fn amplitude(&self, speed: f64) -> f64 {
        self.torque_law * speed * speed
    }

    pub fn torque(&self, crank_angle: f64, speed: f64) -> f64 {
        self.amplitude(speed) * (self.order * crank_angle).cos()
    }
}

impl Attachments {
    /// Returns the number of ways in which the shaft and its driveline can turn without strain.
    pub fn rigid_modes(&self) -> usize {
        1 + self.viscous_links.len()
    }

    /// Returns each element, with the case of a unit force in it.
    pub fn elements(&self, mass: &DMatrix<f64>, modes: &Modes) -> Vec<(ForceElement, Case)> {
        let dampers = self.dampers.iter().map(|damper| {
            (damper.element, Case { origin: damper.origin, ..Case::of_forces(damper.twist.dense(mass.nrows())) })
        });
        let losses = self.losses.iter().map(|(twist, loss)| {
            let forces = modes.viscous_equivalent(mass, self.rigid_modes(), twist);
            (ForceElement { damping: *loss, ..ForceElement::default() }, Case::of_forces(forces))
        });
        dampers.chain(losses).collect()
    }
}

/// Turns `right` into `matrix`⁻¹ `right` by Gauss and Jordan's elimination, which overwrites `matrix`.
/// Unlike `nalgebra`'s decompositions, it needs no memory of its own.
pub fn solve<T: ComplexField<RealField = f64> + Copy>(matrix: &mut DMatrix<T>, right: &mut DMatrix<T>) {
    let size = matrix.nrows();
    let (matrix, right) = (matrix.as_mut_slice(), right.as_mut_slice());
    for step in 0..size {
        let (column, later) = matrix[step * size..].split_at_mut(size);
        let best = (step..size).max_by(|&a, &b| column[a].norm1().total_cmp(&column[b].norm1())).unwrap_or(step);
        column.swap(step, best);
        let inverse = T::one() / column[step];
        for other in later.chunks_exact_mut(size).chain(right.chunks_exact_mut(size)) {
            other.swap(step, best);
            let factor = other[step] * inverse;
            other.iter_mut().zip(&*column).for_each(|(entry, &pivotal)| *entry -= pivotal * factor);
            other[step] = factor;
        }
    }
}
