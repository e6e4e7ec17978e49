//! Solves linear equations by generalised conjugate residuals (Eisenstat, Elman and Schultz 1983).
//!
//! The film equations need only a few matrix products, for any number of bearings. So the cost of a
//! step grows with the square of that number. With a factorisation it would grow with the cube.

use super::map::{Vector, dot};

#[derive(Clone, Debug)]
pub struct Krylov {
    /// The search directions d, one after another, and their images A d, which are orthonormal.
    directions: Vec<Vector>,
    images: Vec<Vector>,
}

fn inner(a: &[Vector], b: &[Vector]) -> f64 {
    a.iter().zip(b).map(|(&a, &b)| dot(a, b)).sum()
}

fn add(target: &mut [Vector], factor: f64, source: &[Vector]) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target += source * factor);
}

impl Krylov {
    /// Allocates for up to `size` unknown vectors.
    pub fn new(size: usize) -> Self {
        let zeros = vec![Vector::ZERO; 2 * size * size];
        Self { directions: zeros.clone(), images: zeros }
    }

    /// Solves A x = `residual`, until the norm of the remaining residual is below `tolerance`.
    /// `search` takes a residual, and writes an approximate x and its image A x.
    pub fn solve(
        &mut self,
        residual: &mut [Vector],
        solution: &mut [Vector],
        tolerance: f64,
        mut search: impl FnMut(&[Vector], &mut [Vector], &mut [Vector]),
    ) {
        let size = residual.len();
        solution.fill(Vector::ZERO);
        for round in 0..2 * size {
            let (directions, direction) = self.directions[..(round + 1) * size].split_at_mut(round * size);
            let (images, image) = self.images[..(round + 1) * size].split_at_mut(round * size);
            search(residual, direction, image);
            for (old_direction, old_image) in directions.chunks_exact(size).zip(images.chunks_exact(size)) {
                let overlap = inner(old_image, image);
                add(direction, -overlap, old_direction);
                add(image, -overlap, old_image);
            }
            let scale = 1.0 / inner(image, image).sqrt();
            if !scale.is_normal() {
                return;
            }
            direction.iter_mut().chain(image.iter_mut()).for_each(|entry| *entry *= scale);
            let share = inner(image, residual);
            add(solution, share, direction);
            add(residual, -share, image);
            if inner(residual, residual) <= tolerance * tolerance {
                return;
            }
        }
    }
}
