//! Nodal stresses, and the equivalent stresses that M53 uses.

use nalgebra::Matrix3;

use super::element;
use super::mesh::{Mesh, Point};

pub type Stress = Matrix3<f64>;

/// The stress at each node, averaged over the elements that share it.
pub fn at_nodes(mesh: &Mesh, displacements: &[Point]) -> Vec<Stress> {
    let mut sums = vec![(Stress::zeros(), 0.0); mesh.nodes.len()];
    for element in &mesh.elements {
        let stresses =
            element::stresses(&element::samples(&mesh.points(element)), &element.map(|node| displacements[node]));
        for (&node, stress) in element.iter().zip(stresses) {
            sums[node] = (sums[node].0 + stress, sums[node].1 + 1.0);
        }
    }
    sums.into_iter().map(|(sum, count)| sum / count).collect()
}

pub fn von_mises(stress: &Stress) -> f64 {
    (1.5 * (stress - Stress::identity() * (stress.trace() / 3.0)).norm_squared()).sqrt()
}

/// The largest absolute value of the principal stresses.
pub fn principal(stress: &Stress) -> f64 {
    stress.symmetric_eigenvalues().amax()
}

pub fn shear(stress: &Stress) -> f64 {
    let principals = stress.symmetric_eigenvalues();
    (principals.max() - principals.min()) / 2.0
}
