//! Regions of a mesh that take a force and a moment, and the solution of a body that no support holds.

use nalgebra::Matrix6;

use super::geometry::Round;
use crate::solid::Failure;
use crate::solid::condense::rigid;
use crate::solid::elasticity::{Field, Solver, Stiffness};
use crate::solid::element;
use crate::solid::mesh::{Mesh, Point};
use crate::structure::Six;

/// A region over which a load is spread linearly, so that it does not stiffen the body. Its motion is the mean one.
pub struct Port {
    /// The point that loads and motions refer to.
    origin: Point,
    /// Each node's share of the region, and its position from the origin.
    nodes: Vec<(usize, f64, Point)>,
    /// The inverse of the region's rigid mass matrix.
    inverse: Matrix6<f64>,
}

impl Port {
    /// Returns a port in the material between two planes. Its origin is on the shaft's axis at `x`.
    pub fn slab(mesh: &Mesh, [from, to]: [f64; 2], x: f64) -> Result<Self, Failure> {
        let mut shares = vec![0.0; mesh.nodes.len()];
        let reaches = |nodes: &&[usize; 10]| {
            [from, to].map(|plane| nodes.iter().filter(|&&node| mesh.nodes[node].x > plane).count())
        };
        for nodes in mesh.elements.iter().filter(|nodes| reaches(nodes)[0] > 0 && reaches(nodes)[1] < 10) {
            for sample in element::samples(&mesh.points(nodes)).iter().filter(|own| (from..to).contains(&own.place.x)) {
                nodes.iter().zip(sample.shape).for_each(|(&node, shape)| shares[node] += shape * sample.volume);
            }
        }
        Self::new(mesh, &shares, x)
    }

    /// Returns a port on the front (0) or the rear (1) half of a running surface, or on all of it.
    pub fn running_surface(mesh: &Mesh, round: &Round, half: Option<usize>, x: f64) -> Result<Self, Failure> {
        let mut shares = vec![0.0; mesh.nodes.len()];
        for nodes in mesh.triangles.iter().map(|triangle| triangle.nodes) {
            let [a, b, c, ..] = nodes.map(|node| mesh.nodes[node]);
            if [a, b, c].into_iter().all(|corner| round.holds(corner)) {
                // An even traction on a triangle of six nodes loads only its mid-side nodes.
                nodes[3..].iter().for_each(|&node| shares[node] += (b - a).cross(&(c - a)).norm());
            }
        }
        for (share, node) in shares.iter_mut().zip(&mesh.nodes) {
            let rear = (0.5 + 3.0 * (node.x - round.middle()) / (round.span[1] - round.span[0])).clamp(0.0, 1.0);
            *share *= half.map_or(1.0, |half| [1.0 - rear, rear][half]);
        }
        Self::new(mesh, &shares, x)
    }

    fn new(mesh: &Mesh, shares: &[f64], x: f64) -> Result<Self, Failure> {
        let origin = Point::x() * x;
        let loaded = (0..shares.len()).filter(|&node| shares[node] != 0.0);
        let nodes: Vec<_> = loaded.map(|node| (node, shares[node], mesh.nodes[node] - origin)).collect();
        let mass: Matrix6<f64> = nodes.iter().map(|&(_, share, arm)| rigid(arm).tr_mul(&rigid(arm)) * share).sum();
        let cause =
            || (format!("the mesh has no material at x = {:.1} mm", 1e3 * x), "check the CAD model there".into());
        Ok(Self { origin, nodes, inverse: mass.cholesky().ok_or_else(cause)?.inverse() })
    }

    pub fn origin(&self) -> Point {
        self.origin
    }

    /// Returns the centroid of the region.
    pub fn centroid(&self) -> Point {
        let total: f64 = self.nodes.iter().map(|(_, share, _)| share).sum();
        self.origin + self.nodes.iter().map(|(_, share, arm)| arm * *share).sum::<Point>() / total
    }

    /// Adds the nodal forces of a force and a moment about the origin.
    pub fn load(&self, load: Six, forces: &mut [Point]) {
        let density = self.inverse * load;
        self.nodes.iter().for_each(|&(node, share, arm)| forces[node] += rigid(arm) * density * share);
    }

    /// Adds the nodal forces that hold all of `forces` in equilibrium.
    pub fn react(&self, mesh: &Mesh, forces: &mut [Point]) {
        self.load(-resultant(mesh, forces, self.origin), forces);
    }

    pub fn motion(&self, displacements: &[Point]) -> Six {
        self.inverse
            * self.nodes.iter().map(|&(node, share, arm)| rigid(arm).tr_mul(&displacements[node]) * share).sum::<Six>()
    }
}

/// Returns the sum of nodal forces, and their moment about a point.
pub fn resultant(mesh: &Mesh, forces: &[Point], about: Point) -> Six {
    mesh.nodes.iter().zip(forces).map(|(node, force)| rigid(node - about).tr_mul(force)).sum()
}

pub fn no_forces(mesh: &Mesh) -> Field {
    vec![Point::zeros(); mesh.nodes.len()]
}

/// Passes `work` a solver for loads that are in equilibrium. Three nodes prevent the rigid motions, and carry nothing.
pub fn unsupported<T>(mesh: &Mesh, work: impl FnOnce(&Solver) -> T) -> Result<T, Failure> {
    let furthest = |height: &dyn Fn(Point) -> f64| {
        (0..mesh.nodes.len()).max_by(|&a, &b| height(mesh.nodes[a]).total_cmp(&height(mesh.nodes[b]))).unwrap_or(0)
    };
    let first = furthest(&|point| -point.x);
    let second = furthest(&|point| (point - mesh.nodes[first]).norm());
    let line = mesh.nodes[second] - mesh.nodes[first];
    let turning = |point: Point| line.cross(&(point - mesh.nodes[first]));
    let third = furthest(&|point| turning(point).norm());

    let mut held = vec![[false; 3]; mesh.nodes.len()];
    held[first] = [true; 3];
    held[second] = [0, 1, 2].map(|axis| axis != line.iamax());
    held[third][turning(mesh.nodes[third]).iamax()] = true;
    Stiffness::new(mesh)?.factorised(&held, work)
}
