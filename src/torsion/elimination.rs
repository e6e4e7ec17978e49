//! Solves (K + iH + iωC − ω²J) θ = T, at several frequencies side by side.
//!
//! A sweep solves tens of thousands of these small systems. They need no pivoting, since with
//! damping in every mode no pivot is zero. So all take the same steps, which the compiler turns into
//! vector instructions.

use std::array::from_fn;
use std::ops::{Mul, SubAssign};

use nalgebra::Complex;

use super::system::{System, matrix};
use crate::wide::with_wide_vectors;

const LANES: usize = 4;

/// Each body's complex amplitude at each frequency.
pub type Amplitudes = Vec<Vec<Complex<f64>>>;

/// Replaces the torques of each case by the angles that they cause.
pub fn solve(system: &System, speed: f64, frequencies: &[f64], cases: &mut [Amplitudes]) {
    let stiffness = system.stiffness_matrix();
    let loss = matrix(&system.links, |link| link.stiffness * link.loss_factor);
    let mut damping = system.damping.clone();
    for propeller in &system.propellers {
        damping[(propeller.body, propeller.body)] += propeller.damping(speed);
    }
    let [stiffness, loss, damping] = [&stiffness, &loss, &damping].map(|matrix| matrix.as_slice());
    let size = system.inertias.len();
    let mut matrix = vec![Batch::default(); size * size];
    let mut load = vec![Batch::default(); size];
    for first in (0..frequencies.len()).step_by(LANES) {
        // Spare lanes repeat the last frequency.
        let lanes: [usize; LANES] = from_fn(|lane| (first + lane).min(frequencies.len() - 1));
        let omega = lanes.map(|index| frequencies[index]);
        let sign = omega.map(f64::signum);
        for row in 0..size {
            for at in row * size + row..(row + 1) * size {
                let inertia = if at == row * size + row { system.inertias[row] } else { 0.0 };
                matrix[at].re = from_fn(|lane| stiffness[at] - omega[lane] * omega[lane] * inertia);
                matrix[at].im = from_fn(|lane| sign[lane] * loss[at] + omega[lane] * damping[at]);
            }
        }
        with_wide_vectors(
            #[inline(always)]
            || factorise(&mut matrix, size),
        );
        for case in cases.iter_mut() {
            load.iter_mut().zip(&*case).for_each(|(batch, torques)| *batch = Batch::gather(torques, lanes));
            with_wide_vectors(
                #[inline(always)]
                || substitute(&matrix, &mut load),
            );
            load.iter().zip(case).for_each(|(batch, angles)| batch.scatter(angles, lanes));
        }
    }
}

/// Gauss's elimination on the upper triangle, in place. The diagonal is left as its reciprocal.
#[inline(always)]
fn factorise(matrix: &mut [Batch], size: usize) {
    for k in 0..size {
        let (above, below) = matrix.split_at_mut((k + 1) * size);
        let pivot_row = &mut above[k * size..];
        pivot_row[k] = pivot_row[k].reciprocal();
        for (row, i) in below.chunks_exact_mut(size).zip(k + 1..) {
            let factor = pivot_row[i] * pivot_row[k];
            row[i..].iter_mut().zip(&pivot_row[i..]).for_each(|(entry, &above)| *entry -= factor * above);
        }
    }
}

#[inline(always)]
fn substitute(factors: &[Batch], load: &mut [Batch]) {
    let rows = factors.chunks_exact(load.len()).enumerate();
    for (k, row) in rows.clone() {
        let scaled = load[k] * row[k];
        load[k + 1..].iter_mut().zip(&row[k + 1..]).for_each(|(later, &entry)| *later -= entry * scaled);
    }
    for (k, row) in rows.rev() {
        let mut rest = load[k];
        row[k + 1..].iter().zip(&load[k + 1..]).for_each(|(&entry, &angle)| rest -= entry * angle);
        load[k] = rest * row[k];
    }
}

/// A complex number in each lane.
#[derive(Clone, Copy, Default)]
struct Batch {
    re: [f64; LANES],
    im: [f64; LANES],
}

impl Batch {
    fn gather(values: &[Complex<f64>], indices: [usize; LANES]) -> Self {
        Self { re: indices.map(|index| values[index].re), im: indices.map(|index| values[index].im) }
    }

    fn scatter(&self, values: &mut [Complex<f64>], indices: [usize; LANES]) {
        (0..LANES).for_each(|lane| values[indices[lane]] = Complex::new(self.re[lane], self.im[lane]));
    }

    fn reciprocal(self) -> Self {
        let scale: [f64; LANES] = from_fn(|lane| 1.0 / (self.re[lane].powi(2) + self.im[lane].powi(2)));
        Self { re: from_fn(|lane| self.re[lane] * scale[lane]), im: from_fn(|lane| -self.im[lane] * scale[lane]) }
    }
}

impl Mul for Batch {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let mut product = self;
        for lane in 0..LANES {
            product.re[lane] = self.re[lane] * other.re[lane] - self.im[lane] * other.im[lane];
            product.im[lane] = self.re[lane] * other.im[lane] + self.im[lane] * other.re[lane];
        }
        product
    }
}

impl SubAssign for Batch {
    #[inline(always)]
    fn sub_assign(&mut self, other: Self) {
        for lane in 0..LANES {
            self.re[lane] -= other.re[lane];
            self.im[lane] -= other.im[lane];
        }
    }
}
