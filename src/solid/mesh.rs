//! A mesh of ten-node tetrahedra.

use std::collections::HashMap;

use nalgebra::Matrix3;

pub use super::element::Point;
use super::element::{self, NODES};

#[derive(Default)]
pub struct Mesh {
    /// The coordinates in metres.
    pub nodes: Vec<Point>,
    /// Each element's corner nodes, then the mid-side nodes of [`element::EDGES`].
    pub elements: Vec<[usize; NODES]>,
    /// The triangles of the surface, if the mesher was asked for them.
    pub triangles: Vec<Triangle>,
}

#[derive(Clone, Copy, Debug)]
pub struct Triangle {
    /// The corners, then the middles of the edges that follow each.
    pub nodes: [usize; 6],
    /// The numbers of its face in the CAD model, and of the group that the script put that face in.
    pub face: usize,
    pub group: usize,
}

impl Triangle {
    pub fn flip(&mut self) {
        self.nodes.swap(1, 2);
        self.nodes.swap(3, 5);
    }
}

impl Mesh {
    /// Adds the mid-side nodes to tetrahedra with straight edges, whose corners may be in either order.
    pub fn from_corners(mut nodes: Vec<Point>, tetrahedra: &[[usize; 4]]) -> Self {
        let mut middles = HashMap::new();
        let element = |&(mut corners): &[usize; 4]| {
            let [a, b, c, d] = corners.map(|corner| nodes[corner]);
            if (b - a).cross(&(c - a)).dot(&(d - a)) < 0.0 {
                corners.swap(0, 1);
            }
            std::array::from_fn(|node| {
                let Some((a, b)) = element::edge_of(node).map(|(a, b)| (corners[a], corners[b])) else {
                    return corners[node];
                };
                *middles.entry((a.min(b), a.max(b))).or_insert_with(|| {
                    nodes.push((nodes[a] + nodes[b]) / 2.0);
                    nodes.len() - 1
                })
            })
        };
        let elements = tetrahedra.iter().map(element).collect();
        Self { nodes, elements, triangles: Vec::new() }
    }

    /// Whether every element can be reached from the first through common edges.
    pub fn is_in_one_piece(&self) -> bool {
        let mut around = vec![Vec::new(); self.nodes.len()];
        for (index, element) in self.elements.iter().enumerate() {
            element[4..].iter().for_each(|&middle| around[middle].push(index));
        }
        let mut is_reached = vec![false; self.elements.len()];
        let mut waiting = Vec::from_iter((!self.elements.is_empty()).then_some(0));
        while let Some(index) = waiting.pop() {
            is_reached[index] = true;
            self.elements[index][4..].iter().for_each(|&middle| waiting.append(&mut around[middle]));
        }
        !is_reached.contains(&false)
    }

    /// Reads Gmsh's format 2.2, in the file's units. Nodes that no element uses are dropped.
    pub fn parse(text: &str) -> Option<Self> {
        const TRIANGLE_6: u64 = 9;
        const TETRAHEDRON_10: u64 = 11;
        let section = |name: &str| {
            Some(text.split_once(&format!("${name}"))?.1.split_once(&format!("$End{name}"))?.0.trim().lines().skip(1))
        };
        let mut positions = HashMap::new();
        for line in section("Nodes")? {
            let mut words = line.split_ascii_whitespace();
            let tag: u64 = words.next()?.parse().ok()?;
            let mut coordinate = || words.next()?.parse::<f64>().ok().filter(|value| value.is_finite());
            positions.insert(tag, Point::new(coordinate()?, coordinate()?, coordinate()?));
        }

        let mut mesh = Self::default();
        let mut numbers = HashMap::new();
        for line in section("Elements")? {
            let words: Vec<u64> = line.split_ascii_whitespace().map(|word| word.parse().ok()).collect::<Option<_>>()?;
            let mut number = |tag: &u64| {
                let position = *positions.get(tag)?;
                Some(*numbers.entry(*tag).or_insert_with(|| {
                    mesh.nodes.push(position);
                    mesh.nodes.len() - 1
                }))
            };
            match words[..] {
                [_, TRIANGLE_6, 2, group, face, ref tags @ ..] => {
                    let nodes = tags.iter().map(&mut number).collect::<Option<Vec<_>>>()?.try_into().ok()?;
                    mesh.triangles.push(Triangle { nodes, face: face as usize, group: group as usize });
                }
                [_, TETRAHEDRON_10, 2, _, _, ref tags @ ..] => {
                    let mut nodes: [usize; NODES] =
                        tags.iter().map(&mut number).collect::<Option<Vec<_>>>()?.try_into().ok()?;
                    // Gmsh lists the last two edges in the opposite order.
                    nodes.swap(8, 9);
                    mesh.elements.push(nodes);
                }
                _ => {}
            }
        }
        Some(mesh)
    }

    pub fn points(&self, element: &[usize; NODES]) -> [Point; NODES] {
        element.map(|node| self.nodes[node])
    }

    pub fn is_sound(&self) -> bool {
        self.elements
            .iter()
            .all(|element| element::samples(&self.points(element)).iter().all(|sample| sample.volume > 0.0))
    }

    /// Straightens the edges of tangled elements step by step, and returns whether the mesh is then sound.
    pub fn untangle(&mut self) -> bool {
        for _ in 0..30 {
            let tangled: Vec<_> =
                self.elements.iter().copied().filter(|nodes| element::is_tangled(&self.points(nodes))).collect();
            if tangled.is_empty() {
                break;
            }
            for nodes in tangled {
                for (&middle, (a, b)) in nodes[4..].iter().zip(element::EDGES) {
                    self.nodes[middle] =
                        self.nodes[middle].lerp(&((self.nodes[nodes[a]] + self.nodes[nodes[b]]) / 2.0), 0.25);
                }
            }
        }
        self.is_sound()
    }

    /// The nodes and weights that interpolate a field at a point, in the element that contains it or comes nearest.
    pub fn interpolation(&self, point: Point) -> impl Iterator<Item = (usize, f64)> + use<> {
        let coordinates = |element: &[usize; NODES]| {
            let [a, b, c, d, ..] = self.points(element);
            let local = Matrix3::from_columns(&[b - a, c - a, d - a]).try_inverse().unwrap_or_else(Matrix3::identity)
                * (point - a);
            [1.0 - local.sum(), local.x, local.y, local.z]
        };
        let inside = |element| coordinates(element).into_iter().fold(1.0, f64::min);
        let depths = self.elements.iter().map(|element| (inside(element), element));
        let (_, best) =
            depths.fold((f64::MIN, &self.elements[0]), |best, next| if next.0 > best.0 { next } else { best });

        // The corners alone do not locate a point in a curved element, so a few iterations correct the coordinates.
        let points = self.points(best);
        let target = coordinates(best);
        let corners = Matrix3::from_columns(&[points[1] - points[0], points[2] - points[0], points[3] - points[0]]);
        let inverse = corners.try_inverse().unwrap_or_else(Matrix3::zeros);
        let local = (0..4).fold(target, |local, _| {
            let reached: Point = points.iter().zip(element::shape(local)).map(|(point, weight)| point * weight).sum();
            let error = inverse * (point - reached);
            [local[0] - error.sum(), local[1] + error.x, local[2] + error.y, local[3] + error.z]
        });
        (*best).into_iter().zip(element::shape(local))
    }
}
