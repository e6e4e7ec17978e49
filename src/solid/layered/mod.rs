//! The mesh of a quarter throw for its stiffness and mass, made without an external mesher.
//!
//! Seen along the shaft, a throw is a set of circles within the web's outline. That view is divided into triangles.
//! Above each triangle the material is one column along x, which ends at the web's faces, at a fillet, or at an end
//! of the model. Planes across the shaft cut the columns into layers, and each layer is filled with tetrahedra.

mod plan;
mod profile;

use std::collections::HashMap;

use super::failure::Failure;
use super::mesh::{Mesh, Point};
use super::shape::Shape;
use plan::Plan;
use profile::Profile;

/// Positions along the shaft that differ by less than this share of the span are the same.
const SAME_PLACE: f64 = 1e-4;
/// The thickest layer, over the smaller of the two diameters.
const THICKEST_LAYER: f64 = 0.35;

pub fn mesh(shape: &Shape) -> Result<Mesh, Failure> {
    let profiles = Profile::both(shape);
    let plan = Plan::new(shape, &profiles)?;
    let mut columns = Columns { plan: &plan, planes: planes(shape, &profiles), numbers: HashMap::new(), nodes: vec![] };
    let mut elements = Vec::new();
    for &triangle in &plan.triangles {
        let corners = triangle.map(|vertex| plan.vertices[vertex]);
        let [rear, front] = profiles.each_ref().map(|profile| profile.heights(corners));
        if front.iter().zip(rear).any(|(front, rear)| rear - front < 10.0 * SAME_PLACE * shape.span) {
            return Err(("the recesses cut through the web".into(), "check their depths and `web_thickness`".into()));
        }
        elements.extend(columns.fill(triangle, front, rear));
    }
    let mesh = Mesh::from_corners(columns.nodes, &elements);
    if !mesh.is_in_one_piece() || [-shape.span, 0.0].iter().any(|&x| mesh.nodes.iter().all(|node| node.x != x)) {
        return Err(("the bores cut the throw into pieces".into(), "check `pin_bore` and `journal_bore`".into()));
    }
    Ok(mesh)
}

/// Returns the x of the planes between the layers, from front to rear.
fn planes(shape: &Shape, profiles: &[Profile; 2]) -> Vec<f64> {
    let mut planes = vec![-shape.span, 0.0];
    let mut add = |x: f64, least_gap: f64| {
        if -shape.span < x && x < 0.0 && planes.iter().all(|known| (known - x).abs() > least_gap) {
            planes.push(x);
        }
    };
    profiles.iter().flat_map(Profile::corners).for_each(|x| add(x, SAME_PLACE * shape.span));
    // The forces of the rods and the webs are distributed as triangles, which are integrated exactly between their corners.
    let rod = -shape.rod_spacing / 2.0;
    for x in [shape.web_centre(), rod, rod - shape.seat_reach(), rod + shape.seat_reach()] {
        add(x, shape.seat_reach().min(shape.web_thickness) / 5.0);
    }
    for profile in profiles {
        let (x, depth) = profile.below_fillet();
        add(x, 0.6 * depth);
    }
    planes.sort_by(f64::total_cmp);

    let thickest = THICKEST_LAYER * shape.pin.diameter.min(shape.journal.diameter);
    let divided = planes.windows(2).flat_map(|pair| {
        let layers = ((pair[1] - pair[0]) / thickest).ceil().min(12.0);
        (0..layers as u32).map(move |layer| pair[0] + (pair[1] - pair[0]) * f64::from(layer) / layers)
    });
    divided.chain([0.0]).collect()
}

/// The corner nodes above the vertices of the plan.
struct Columns<'a> {
    plan: &'a Plan,
    planes: Vec<f64>,
    /// The nodes above each vertex.
    numbers: HashMap<usize, Vec<usize>>,
    nodes: Vec<Point>,
}

impl Columns<'_> {
    /// Fills the column above a triangle, whose corners reach from `front` to `rear`.
    ///
    /// Each tetrahedron raises one corner of the triangle to the next plane. The corners take their turns in the order of
    /// their numbers, so neighbouring columns divide their common side in the same way.
    fn fill(&mut self, triangle: [usize; 3], front: [f64; 3], rear: [f64; 3]) -> Vec<[usize; 4]> {
        let mut top: [usize; 3] = std::array::from_fn(|corner| self.node(triangle[corner], front[corner]));
        let mut elements = Vec::new();
        for plane in 1..self.planes.len() {
            for corner in 0..3 {
                let raised = self.node(triangle[corner], self.planes[plane].clamp(front[corner], rear[corner]));
                if raised != top[corner] {
                    elements.push([top[0], top[1], top[2], raised]);
                    top[corner] = raised;
                }
            }
        }
        elements
    }

    fn node(&mut self, vertex: usize, x: f64) -> usize {
        let tolerance = -SAME_PLACE * self.planes[0];
        let x = self.planes.iter().copied().find(|plane| (plane - x).abs() <= tolerance).unwrap_or(x);
        let above = self.numbers.entry(vertex).or_default();
        above.iter().copied().find(|&node| (self.nodes[node].x - x).abs() < tolerance / 2.0).unwrap_or_else(|| {
            let place = self.plan.vertices[vertex];
            self.nodes.push(Point::new(x, place.x, place.y));
            above.push(self.nodes.len() - 1);
            self.nodes.len() - 1
        })
    }
}
