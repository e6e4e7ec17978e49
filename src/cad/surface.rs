//! The closed surface of a solid, as triangles that face outward.

use std::collections::{BTreeMap, HashMap};

use super::geometry::{Across, Body, Picture};
use crate::solid::mesh::{Mesh, Point, Triangle};

/// The four flat triangles of one with six nodes.
const QUARTERS: [[usize; 3]; 4] = [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]];

#[derive(Clone)]
pub struct Surface {
    pub nodes: Vec<Point>,
    pub triangles: Vec<Triangle>,
}

/// One face of the CAD model.
#[derive(Default)]
pub struct Face {
    pub points: Vec<Point>,
    /// The centre of each flat triangle, and its outward normal with the length of its area.
    pub facets: Vec<(Point, Point)>,
}

impl Face {
    pub fn area(&self) -> f64 {
        self.facets.iter().map(|(_, normal)| normal.norm()).sum()
    }
}

impl Surface {
    /// Returns the surface of one solid, or `None` if it is not closed.
    pub fn of(mesh: &Mesh, solid: usize) -> Option<Self> {
        let mut numbers = HashMap::new();
        let mut nodes = Vec::new();
        let mut renumbered = |node: usize| {
            *numbers.entry(node).or_insert_with(|| {
                nodes.push(mesh.nodes[node]);
                nodes.len() - 1
            })
        };
        let own = mesh.triangles.iter().filter(|triangle| triangle.group == solid);
        let triangles =
            own.map(|triangle| Triangle { nodes: triangle.nodes.map(&mut renumbered), ..*triangle }).collect();
        let mut surface = Self { triangles, nodes };
        surface.orient()?;
        Some(surface)
    }

    /// Turns each triangle like its neighbours, and all of them outward.
    fn orient(&mut self) -> Option<()> {
        // Each edge has one mid-side node.
        let mut at_edge = vec![Vec::new(); self.nodes.len()];
        for (index, triangle) in self.triangles.iter().enumerate() {
            triangle.nodes[3..].iter().for_each(|&middle| at_edge[middle].push(index));
        }
        let open_edges = at_edge.iter().filter(|triangles| triangles.len() == 1).count();
        // The poles of spheres and cones leave a few.
        (100 * open_edges < self.triangles.len()).then_some(())?;
        let mut is_reached = vec![false; self.triangles.len()];
        let mut waiting = vec![0];
        while let Some(index) = waiting.pop() {
            let nodes = self.triangles[index].nodes;
            for edge in 0..3 {
                for &other in &at_edge[nodes[3 + edge]] {
                    if !std::mem::replace(&mut is_reached[other], true) && other != index {
                        let theirs = &mut self.triangles[other];
                        if (0..3)
                            .any(|own| theirs.nodes[3 + own] == nodes[3 + edge] && theirs.nodes[own] == nodes[edge])
                        {
                            theirs.flip();
                        }
                        waiting.push(other);
                    }
                }
            }
        }
        if self.body([f64::MIN, f64::MAX]).volume < 0.0 {
            self.triangles.iter_mut().for_each(Triangle::flip);
        }
        Some(())
    }

    pub fn moved(&self, place: impl Fn(Point) -> Point) -> Self {
        Self { nodes: self.nodes.iter().copied().map(place).collect(), triangles: self.triangles.clone() }
    }

    fn facets_of(&self, triangle: &Triangle) -> [[Point; 3]; 4] {
        QUARTERS.map(|corners| corners.map(|corner| self.nodes[triangle.nodes[corner]]))
    }

    fn facets(&self) -> impl Iterator<Item = [Point; 3]> {
        self.triangles.iter().flat_map(|triangle| self.facets_of(triangle))
    }

    pub fn faces(&self) -> Vec<Face> {
        let mut faces: BTreeMap<usize, Face> = BTreeMap::new();
        for triangle in &self.triangles {
            let face = faces.entry(triangle.face).or_default();
            face.points.extend(triangle.nodes.map(|node| self.nodes[node]));
            face.facets
                .extend(self.facets_of(triangle).map(|[a, b, c]| ((a + b + c) / 3.0, (b - a).cross(&(c - a)) / 2.0)));
        }
        faces.into_values().collect()
    }

    /// Returns the distances at which a line crosses the surface, in rising order. Those behind `from` are negative.
    pub fn crossings(&self, from: Point, direction: Point) -> Vec<f64> {
        let crossing = |corners: [Point; 3]| {
            let [a, b, c] = corners.map(|corner| corner - from);
            let weights = [b.cross(&c), c.cross(&a), a.cross(&b)].map(|side| side.dot(&direction));
            let sum: f64 = weights.iter().sum();
            let is_inside = weights.iter().all(|weight| weight / sum >= -1e-9);
            is_inside.then(|| (a * weights[0] + b * weights[1] + c * weights[2]).dot(&direction) / sum)
        };
        let mut distances: Vec<f64> = self.facets().filter_map(crossing).collect();
        distances.sort_by(f64::total_cmp);
        distances
    }

    /// Integrates over the solid between two planes across x, by Gauss's theorem. The fields point along y, so the planes
    /// add nothing.
    pub fn body(&self, [from, to]: [f64; 2]) -> Body {
        let mut body = Body::default();
        for triangle in &self.triangles {
            // Flat triangles miss a share of the volume that falls with the square of their size, so two sizes give the limit.
            let flat = [0, 1, 2].map(|corner| self.nodes[triangle.nodes[corner]]);
            let weighted =
                self.facets_of(triangle).map(|facet| (facet, 4.0 / 3.0)).into_iter().chain([(flat, -1.0 / 3.0)]);
            for (facet, weight) in weighted {
                let piece = clipped(&clipped(&facet, |point| point.x - from), |point| to - point.x);
                for pair in piece.get(1..).unwrap_or_default().windows(2) {
                    add_flux(&mut body, [piece[0], pair[0], pair[1]], weight);
                }
            }
        }
        body
    }

    pub fn picture(&self) -> Picture {
        let mut numbers = HashMap::new();
        let mut points = Vec::new();
        let mut number = |&node: &usize| {
            *numbers.entry(node).or_insert_with(|| {
                points.push(self.nodes[node]);
                (points.len() - 1) as f64
            })
        };
        let corners = self.triangles.iter().flat_map(|triangle| &triangle.nodes[..3]).map(&mut number).collect();
        Picture { corners, coordinates: points.iter().flatten().copied().collect() }
    }
}

fn add_flux(body: &mut Body, [a, b, c]: [Point; 3], weight: f64) {
    let share = weight * (b - a).cross(&(c - a)).y / 6.0;
    for middle in [a + b, b + c, c + a].map(|sum| sum / 2.0) {
        let [_, y, z] = middle.into();
        body.volume += share * y;
        body.first_moment += Across::new(y / 2.0, z) * share * y;
        body.inertia += share * y * (y * y / 3.0 + z * z);
    }
}

/// Returns the part of a polygon in which `height` is not negative.
fn clipped(polygon: &[Point], height: impl Fn(&Point) -> f64) -> Vec<Point> {
    let mut kept = Vec::new();
    for (index, from) in polygon.iter().enumerate() {
        let to = &polygon[(index + 1) % polygon.len()];
        kept.extend((height(from) >= 0.0).then_some(*from));
        if (height(from) >= 0.0) != (height(to) >= 0.0) {
            kept.push(from.lerp(to, height(from) / (height(from) - height(to))));
        }
    }
    kept
}
