//! The solutions of Reynolds' equation for one L/D, by eccentricity and direction of the load.
//!
//! The axes are −ln(1 − ε) and asinh(ψ/(1 − ε))/asinh(π/(1 − ε)), with ψ the load's angle from the
//! line of centres. On these axes, all tabulated values are smooth up to the [`WALL`].

use std::f64::consts::PI;

use serde::{Deserialize, Serialize};

use super::map::{Vector, WALL};

/// Points along each axis.
pub(super) const SIZE: usize = 32;
const LAST: f64 = (SIZE - 1) as f64;

/// ln |W|, α − ψ, p_max L D/|F|, and the side flow divided by L D c |v|.
pub(super) type Entry = [f64; 4];

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Table {
    /// L/D
    pub slenderness: f64,
    pub(super) rows: Vec<[Entry; SIZE]>,
}

/// The values interpolated from the table at one point.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mobility {
    /// M, in v = M F/(μ L D (R/c)²).
    pub value: Vector,
    /// The derivatives of ln M by ε and by ψ.
    pub by_eccentricity: Vector,
    pub by_angle: Vector,
    pub peak: f64,
    pub flow: f64,
}

fn rows_per_log() -> f64 {
    -LAST / (1.0 - WALL).ln()
}

#[cfg(feature = "cli")]
pub(super) fn eccentricity_of(row: usize) -> f64 {
    1.0 - (-(row as f64) / rows_per_log()).exp()
}

/// The fractional column index of an angle from 0 to π, and its derivatives by ε and by the angle.
#[inline(always)]
pub(super) fn column_of(eccentricity: f64, angle: f64) -> [f64; 3] {
    let per_gap = 1.0 / (1.0 - eccentricity);
    let asinh_and_slope = |x: f64| {
        let root = (x * x + 1.0).sqrt();
        ((x + root).ln(), 1.0 / root)
    };
    let (own, own_slope) = asinh_and_slope(angle * per_gap);
    let (whole, whole_slope) = asinh_and_slope(PI * per_gap);
    let share = own / whole;
    let scale = LAST * per_gap / whole;
    [LAST * share, scale * per_gap * (angle * own_slope - share * PI * whole_slope), scale * own_slope]
}

/// The first of the four points around a position, and their weights in Lagrange's cubic and in its slope.
#[inline(always)]
fn stencil(position: f64) -> (usize, [f64; 4], [f64; 4]) {
    const SIXTH: f64 = 1.0 / 6.0;
    let first = (position as usize).clamp(1, SIZE - 3) - 1;
    let a = position - first as f64;
    let (b, c, d) = (a - 1.0, a - 2.0, a - 3.0);
    let weights = [-b * c * d * SIXTH, a * c * d / 2.0, -a * b * d / 2.0, a * b * c * SIXTH];
    let pairs = |x: f64, y: f64, z: f64| x * y + (x + y) * z;
    (first, weights, [-pairs(b, c, d) * SIXTH, pairs(a, c, d) / 2.0, -pairs(a, b, d) / 2.0, pairs(a, b, c) * SIXTH])
}

#[inline(always)]
fn blend(entries: &[Entry], weights: [f64; 4]) -> Entry {
    let [a, b, c, d] = [entries[0], entries[1], entries[2], entries[3]];
    let [p, q, r, s] = weights;
    let part = |index: usize| p * a[index] + q * b[index] + r * c[index] + s * d[index];
    [part(0), part(1), part(2), part(3)]
}

impl Table {
    pub fn is_for(&self, slenderness: f64) -> bool {
        self.rows.len() == SIZE && (self.slenderness - slenderness).abs() <= 1e-9 * slenderness
    }

    /// Interpolates at an eccentricity up to the [`WALL`] and an angle from −π to π.
    #[inline(always)]
    pub fn at(&self, eccentricity: f64, angle: f64) -> Mobility {
        let gap = 1.0 - eccentricity;
        let side = angle.signum();
        let (first_row, row_weights, row_slopes) = stencil(-gap.ln() * rows_per_log());
        let [column, column_by_eccentricity, column_by_angle] = column_of(eccentricity, angle.abs());
        let (first_column, weights, slopes) = stencil(column);

        let mut values = [[0.0; 4]; 4];
        let mut gradients = [[0.0; 4]; 4];
        for index in 0..4 {
            let entries = &self.rows[first_row + index][first_column..];
            values[index] = blend(entries, weights);
            gradients[index] = blend(entries, slopes);
        }
        let logarithm = |entry: Entry| Vector::new(-entry[0], side * entry[1]);
        let entry = blend(&values, row_weights);
        let by_row = logarithm(blend(&values, row_slopes));
        let by_column = logarithm(blend(&gradients, row_weights));
        Mobility {
            value: Vector::from_polar((-entry[0]).exp(), side * entry[1]),
            by_eccentricity: by_row * (rows_per_log() / gap) + by_column * column_by_eccentricity,
            by_angle: by_column * (side * column_by_angle),
            peak: entry[2],
            flow: entry[3],
        }
    }
}
