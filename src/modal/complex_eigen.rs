//! The eigenvalues and eigenvectors of a small real matrix, by the complex QR algorithm.
//!
//! `nalgebra` has eigenvectors for symmetric matrices only.

use nalgebra::{Complex, DMatrix};

type Matrix = DMatrix<Complex<f64>>;

/// An eigenvalue usually needs two or three sweeps.
const MOST_SWEEPS: usize = 200;

pub struct Eigen {
    pub values: Vec<Complex<f64>>,
    /// A column of unit length for each value.
    pub vectors: Matrix,
    /// A value smaller than this cannot be distinguished from zero.
    pub noise: f64,
}

impl Eigen {
    /// `None` if the iteration does not converge.
    pub fn new(matrix: &DMatrix<f64>) -> Option<Self> {
        let (q, h) = matrix.clone().hessenberg().unpack();
        let rounding = f64::EPSILON * matrix.norm();
        let mut schur = Schur { q: q.map(Complex::from), t: h.map(Complex::from), rounding };
        for last in (1..matrix.nrows()).rev() {
            schur.isolate(last)?;
        }
        let mut vectors = &schur.q * schur.triangular_vectors();
        vectors.column_iter_mut().for_each(|mut vector| vector.unscale_mut(vector.norm()));
        Some(Self { values: schur.t.diagonal().as_slice().to_vec(), vectors, noise: 1e4 * rounding })
    }
}

/// A = Q T Qᴴ, where the sweeps change T from Hessenberg form to triangular form.
struct Schur {
    q: Matrix,
    t: Matrix,
    rounding: f64,
}

impl Schur {
    /// Sweeps until the diagonal's entry `last` is an eigenvalue.
    fn isolate(&mut self, last: usize) -> Option<()> {
        for count in 1..=MOST_SWEEPS {
            let first = (1..=last).rfind(|&row| self.t[(row, row - 1)].l1_norm() <= self.rounding).unwrap_or(0);
            if first == last {
                return Some(());
            }
            // An exceptional shift in every tenth sweep prevents cycling.
            let nudge = if count % 10 == 0 { self.t[(last, last - 1)].norm() } else { 0.0 };
            self.sweep(first, last, self.wilkinson_shift(last) + nudge);
        }
        None
    }

    /// The eigenvalue of the last 2 × 2 block that is nearer to its last entry.
    fn wilkinson_shift(&self, last: usize) -> Complex<f64> {
        let t = &self.t;
        let half_gap = (t[(last - 1, last - 1)] - t[(last, last)]) / 2.0;
        let root = (half_gap * half_gap + t[(last - 1, last)] * t[(last, last - 1)]).sqrt();
        t[(last, last)] + if (half_gap * root.conj()).re > 0.0 { half_gap - root } else { half_gap + root }
    }

    /// One implicit QR step: plane rotations chase a bulge from row `first` to row `last`.
    fn sweep(&mut self, first: usize, last: usize, shift: Complex<f64>) {
        let size = self.t.nrows();
        for k in first..last {
            let (x, y) = match k == first {
                true => (self.t[(k, k)] - shift, self.t[(k + 1, k)]),
                false => (self.t[(k, k - 1)], self.t[(k + 1, k - 1)]),
            };
            let length = x.norm().hypot(y.norm());
            if length == 0.0 {
                return;
            }
            let (c, s) = (x / length, y / length);
            for column in k.saturating_sub(1).max(first)..size {
                rotate(&mut self.t, (k, column), (k + 1, column), c.conj(), s.conj());
            }
            (0..=last.min(k + 2)).for_each(|row| rotate(&mut self.t, (row, k), (row, k + 1), c, s));
            (0..size).for_each(|row| rotate(&mut self.q, (row, k), (row, k + 1), c, s));
        }
    }

    /// The eigenvectors of the triangle, by back substitution.
    fn triangular_vectors(&self) -> Matrix {
        let t = &self.t;
        let size = self.t.nrows();
        let mut vectors = Matrix::identity(size, size);
        for column in 0..size {
            for row in (0..column).rev() {
                let known: Complex<f64> = (row + 1..=column).map(|k| t[(row, k)] * vectors[(k, column)]).sum();
                let gap = t[(column, column)] - t[(row, row)];
                vectors[(row, column)] = known / if gap.norm() > self.rounding { gap } else { self.rounding.into() };
            }
        }
        vectors
    }
}

fn rotate(matrix: &mut Matrix, first: (usize, usize), second: (usize, usize), c: Complex<f64>, s: Complex<f64>) {
    let (a, b) = (matrix[first], matrix[second]);
    (matrix[first], matrix[second]) = (c * a + s * b, c.conj() * b - s.conj() * a);
}
