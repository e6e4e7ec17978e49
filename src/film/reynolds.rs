//! Reynolds' equation for one land of a plain bearing, by finite volumes.
//!
//! Lengths are divided by the radius, and the squeeze velocity is at an angle α to the line of centres:
//!
//! ```text
//! −∇·(H³ ∇P) = cos(θ − α) where P > 0, else P = 0        H = 1 − ε cos θ
//! ```
//!
//! This complementarity problem gives the Swift-Stieber condition for film rupture. It is
//! solved by active sets on two grids, and extrapolated from them (Richardson).

use std::f64::consts::{PI, TAU};

use super::map::Vector;

/// The coarse grid's cells around the journal, and from the land's edge to its middle.
const COARSE: [usize; 2] = [48, 6];

/// A film's response to a unit squeeze velocity.
#[derive(Clone, Copy, Debug)]
pub struct Solution {
    /// W = 6 ∮ mean(P) e^{iθ} dθ, so that F = μ L D (R/c)² |v| W.
    pub impedance: Vector,
    /// p_max L D/|F|
    pub peak: f64,
    /// The side flow divided by L D c |v|.
    pub flow: f64,
}

/// `slenderness` is L/D.
pub fn solve(slenderness: f64, eccentricity: f64, alpha: f64) -> Solution {
    let coarse = Grid::new(slenderness, eccentricity, alpha, 1);
    let coarse_pressures = coarse.pressures(coarse.sources.iter().map(|&source| source > 0.0).collect());
    let fine = Grid::new(slenderness, eccentricity, alpha, 2);
    let was_wet = |node: usize| {
        let column = node / fine.rows;
        let row = node % fine.rows;
        let beside = |column: usize| {
            coarse_pressures.get(column * coarse.rows + row / 2).is_some_and(|&pressure| pressure > 0.0)
        };
        beside(column / 2) && beside(column.div_ceil(2))
    };
    let fine_pressures = fine.pressures((0..fine.sources.len()).map(was_wet).collect());

    let coarse = coarse.integrate(&coarse_pressures);
    let fine = fine.integrate(&fine_pressures);
    Solution {
        impedance: (4.0 * fine.impedance - coarse.impedance) / 3.0,
        peak: (4.0 * fine.peak - coarse.peak) / 3.0,
        flow: (4.0 * fine.flow - coarse.flow) / 3.0,
    }
}

/// Half of a land, cut open opposite the squeeze direction, where the film is always ruptured.
/// Nodes are numbered column by column, and within a column from the edge to the middle.
struct Grid {
    slenderness: f64,
    rows: usize,
    /// Each column's θ and angular width.
    columns: Vec<(f64, f64)>,
    /// The axial width of each row.
    row_widths: Vec<f64>,
    /// Each node's conductance to the next column, and to its neighbour toward the edge.
    onward: Vec<f64>,
    outward: Vec<f64>,
    sources: Vec<f64>,
}

/// Maps −1..1 onto itself with the given slope at 0, to cluster nodes there.
fn cluster(s: f64, slope: f64) -> f64 {
    slope * s + (1.0 - slope) * s.powi(3)
}

impl Grid {
    /// A thin film's pressure is concentrated within about √(1 − ε) of the thinnest point, and drops to zero
    /// within that distance of the edge. The nodes are clustered in both places.
    fn new(slenderness: f64, eccentricity: f64, alpha: f64, refinement: usize) -> Self {
        let [count, rows] = COARSE.map(|cells| cells * refinement);
        let peak_width = (1.0 - eccentricity).sqrt();
        let angle = |index: usize| {
            TAU * (index / count) as f64 + PI * cluster(2.0 * (index % count) as f64 / count as f64 - 1.0, peak_width)
        };
        let cut = (0..count).step_by(refinement).find(|&index| angle(index) >= alpha - PI).unwrap_or(0);
        let angles: Vec<f64> = (cut + count - 1..=cut + 2 * count).map(|index| angle(index) - TAU).collect();
        let depth = |row: usize| {
            slenderness * cluster(row.min(rows) as f64 / rows as f64, peak_width / peak_width.max(slenderness))
        };
        let row_widths: Vec<f64> = (0..rows).map(|row| (depth(row + 2) - depth(row)) / 2.0).collect();
        let gaps: Vec<f64> = (0..rows).map(|row| depth(row + 1) - depth(row)).collect();
        let cubed = |theta: f64| (1.0 - eccentricity * theta.cos()).powi(3);

        let mut columns = Vec::new();
        let [mut onward, mut outward, mut sources] = [const { Vec::new() }; 3];
        for &[before, theta, after] in angles.array_windows() {
            let arc = (after - before) / 2.0;
            let around = cubed((theta + after) / 2.0) / (after - theta);
            let along = cubed(theta) * arc;
            let source = (theta - alpha).cos() * arc;
            columns.push((theta, arc));
            onward.extend(row_widths.iter().map(|row_width| around * row_width));
            outward.extend(gaps.iter().map(|gap| along / gap));
            sources.extend(row_widths.iter().map(|row_width| source * row_width));
        }
        Self { slenderness, rows, columns, row_widths, onward, outward, sources }
    }

    /// Solves by active sets, from a guess of which nodes are wet. The matrix is an M-matrix, so a few
    /// iterations are enough (Hintermüller, Ito and Kunisch 2002).
    fn pressures(&self, mut wet: Vec<bool>) -> Vec<f64> {
        let mut pressures = Vec::new();
        for _ in 0..self.columns.len() {
            pressures = self.pressures_of(&wet);
            let mut has_changed = false;
            for node in self.rows..wet.len() - self.rows {
                let is_wet = if wet[node] { pressures[node] > 0.0 } else { self.inflow(node, &pressures) > 0.0 };
                has_changed |= std::mem::replace(&mut wet[node], is_wet) != is_wet;
            }
            if !has_changed {
                break;
            }
        }
        pressures
    }

    /// The conductance to the neighbour toward the middle. No oil crosses the middle.
    fn inward(&self, node: usize) -> f64 {
        if (node + 1).is_multiple_of(self.rows) { 0.0 } else { self.outward[node + 1] }
    }

    /// The flow into a dry node.
    fn inflow(&self, node: usize, pressures: &[f64]) -> f64 {
        self.sources[node]
            + self.onward[node - self.rows] * pressures[node - self.rows]
            + self.onward[node] * pressures[node + self.rows]
            + self.inward(node - 1) * pressures[node - 1]
            + self.inward(node) * pressures[node + 1]
    }

    /// Solves with the dry nodes at zero pressure, by Gaussian elimination in the upper half of the band.
    fn pressures_of(&self, wet: &[bool]) -> Vec<f64> {
        let rows = self.rows;
        let width = self.rows + 1;
        let nodes: Vec<usize> = (rows..wet.len() - rows).filter(|&node| wet[node]).collect();
        let mut band = vec![0.0; wet.len() * width];
        let mut values = vec![0.0; wet.len()];
        for &node in &nodes {
            let (row, later) = band[node * width..].split_at_mut(width);
            row[0] += self.onward[node - rows] + self.onward[node] + self.outward[node] + self.inward(node);
            row[1] -= if wet[node + 1] { self.inward(node) } else { 0.0 };
            row[rows] -= if wet[node + rows] { self.onward[node] } else { 0.0 };
            values[node] += self.sources[node];
            let reciprocal = 1.0 / row[0];
            for offset in 1..width {
                let factor = row[offset] * reciprocal;
                values[node + offset] -= factor * values[node];
                let target = &mut later[(offset - 1) * width..];
                let source = &row[offset..];
                for index in 0..source.len() {
                    target[index] -= factor * source[index];
                }
            }
        }
        for &node in nodes.iter().rev() {
            let row = &band[node * width..][..width];
            let known: f64 = row[1..].iter().zip(&values[node + 1..]).map(|(entry, value)| entry * value).sum();
            values[node] = (values[node] - known) / row[0];
        }
        values
    }

    fn integrate(&self, pressures: &[f64]) -> Solution {
        // The strip at the edge has no node. All the oil that it displaces leaves as side flow.
        let strip = (self.slenderness - self.row_widths.iter().sum::<f64>()) / self.row_widths[0];
        let mut force = Vector::ZERO;
        let mut flow = 0.0;
        for (index, (column, &(theta, arc))) in pressures.chunks_exact(self.rows).zip(&self.columns).enumerate() {
            let along: f64 =
                column.iter().zip(&self.row_widths).map(|(pressure, row_width)| pressure * row_width).sum();
            force += Vector::from_polar(along * arc, theta);
            let first = index * self.rows;
            flow += (self.outward[first] * column[0] + strip * self.sources[first]).max(0.0);
        }
        let impedance = 6.0 * force / self.slenderness;
        let peak = 12.0 * self.peak(pressures) / impedance.norm();
        Solution { impedance, peak, flow: flow / self.slenderness / 2.0 }
    }

    /// The vertex of a parabola through the three highest nodes of the land's middle.
    fn peak(&self, pressures: &[f64]) -> f64 {
        let middle = |column: usize| pressures[(column + 1) * self.rows - 1];
        let highest = (1..self.columns.len() - 1).max_by(|&a, &b| middle(a).total_cmp(&middle(b))).unwrap_or(1);
        let [before, at, after] = [highest - 1, highest, highest + 1].map(middle);
        at + (after - before).powi(2) / (8.0 * (2.0 * at - before - after))
    }
}
