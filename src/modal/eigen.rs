//! The lowest modes of K φ = ω² M φ.

use nalgebra::{DMatrix, DVector};

use super::pattern::Pattern;

/// A mode with this many times the lowest shifted ω² belongs to a coordinate without mass.
const MASSLESS: f64 = 1e10;
/// An eigenvalue usually needs two or three sweeps.
const MOST_SWEEPS: usize = 60;

#[derive(Clone, Debug)]
pub struct Modes {
    /// Each mode's ω², in rising order.
    pub squares: Vec<f64>,
    /// A column for each mode, scaled to unit modal mass.
    pub shapes: DMatrix<f64>,
}

impl Modes {
    /// A loss factor has no exact form in time. Returns the forces of the viscous element that damps each elastic
    /// mode as much at its own frequency: c_rs = η k b_r b_s/√(ω_r ω_s), with b each mode's `twist`.
    pub fn viscous_equivalent(&self, mass: &DMatrix<f64>, rigid: usize, twist: &Pattern) -> DVector<f64> {
        let twists = self.shapes.tr_mul(&twist.dense(mass.nrows()));
        let shares =
            twists.map_with_location(|mode, _, b| if mode < rigid { 0.0 } else { b / self.squares[mode].powf(0.25) });
        mass * (&self.shapes * shares)
    }

    /// Finds at most `count` modes. They come from M φ = μ (K + shift M) φ, whose largest μ are the most exact,
    /// and in which M may be singular. `None` if K + shift M is not positive definite.
    pub fn lowest(stiffness: &DMatrix<f64>, mass: &DMatrix<f64>, shift: f64, count: usize) -> Option<Self> {
        let lower = (stiffness + mass * shift).cholesky()?.unpack();
        let matrix = lower.solve_lower_triangular(&lower.solve_lower_triangular(mass)?.transpose())?;
        let (values, vectors) = symmetric_eigen(matrix)?;

        let mut falling: Vec<usize> = (0..values.len()).collect();
        falling.sort_by(|&a, &b| values[b].total_cmp(&values[a]));
        let least = values[falling[0]] / MASSLESS;
        let kept: Vec<usize> = falling.into_iter().take(count).filter(|&mode| values[mode] > least).collect();
        let mut shapes = lower.tr_solve_lower_triangular(&vectors.select_columns(&kept))?;
        // Saved states rely on each shape's sign. No symmetry of a shaft makes this sum zero.
        let weights = DVector::from_fn(values.len(), |row, _| (row as f64).sin());
        for (mut shape, &mode) in shapes.column_iter_mut().zip(&kept) {
            shape /= values[mode].sqrt().copysign(shape.dot(&weights));
        }
        Some(Self { squares: kept.iter().map(|&mode| 1.0 / values[mode] - shift).collect(), shapes })
    }
}

/// The implicit QL algorithm (Bowdler, Martin, Reinsch and Wilkinson, 1968). `nalgebra`'s own ends
/// each block with a closed form, which loses the vectors to cancellation when that is nearly diagonal.
fn symmetric_eigen(matrix: DMatrix<f64>) -> Option<(Vec<f64>, DMatrix<f64>)> {
    let (vectors, diagonal, beside) = matrix.symmetric_tridiagonalize().unpack();
    let size = diagonal.len();
    let rounding = f64::EPSILON * diagonal.amax();
    let beside = beside.iter().copied().chain([0.0]).collect();
    let mut form = Tridiagonal { diagonal: diagonal.as_slice().to_vec(), beside, vectors };
    for first in 0..size {
        for sweeps in 0.. {
            let last = (first..size).find(|&row| form.beside[row].abs() <= rounding)?;
            if last == first {
                break;
            }
            if sweeps == MOST_SWEEPS {
                return None;
            }
            form.sweep(first, last);
        }
    }
    Some((form.diagonal, form.vectors))
}

struct Tridiagonal {
    diagonal: Vec<f64>,
    beside: Vec<f64>,
    vectors: DMatrix<f64>,
}

impl Tridiagonal {
    /// Plane rotations chase a bulge from row `last` up to row `first`, with Wilkinson's shift.
    fn sweep(&mut self, first: usize, last: usize) {
        let Self { diagonal: d, beside: e, vectors } = self;
        let size = d.len();
        let ratio = (d[first + 1] - d[first]) / (2.0 * e[first]);
        let mut g = d[last] - d[first] + e[first] / (ratio + ratio.hypot(1.0).copysign(ratio));
        let mut s = 1.0;
        let mut c = 1.0;
        let mut p = 0.0;
        for row in (first..last).rev() {
            let (f, b) = (s * e[row], c * e[row]);
            e[row + 1] = f.hypot(g);
            (s, c) = (f / e[row + 1], g / e[row + 1]);
            g = d[row + 1] - p;
            let r = (d[row] - g) * s + 2.0 * c * b;
            p = s * r;
            d[row + 1] = g + p;
            g = c * r - b;
            let (left, right) = vectors.as_mut_slice()[row * size..(row + 2) * size].split_at_mut(size);
            for (left, right) in left.iter_mut().zip(right) {
                (*left, *right) = (c * *left - s * *right, s * *left + c * *right);
            }
        }
        d[first] -= p;
        e[first] = g;
        e[last] = 0.0;
    }
}
