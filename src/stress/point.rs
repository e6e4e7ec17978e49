//! A stress point: a matrix from the load vector to the stress at one point of the surface.

#[derive(Clone, Debug)]
pub struct StressPoint {
    /// The location that the point belongs to. A location is as highly utilised as its worst point.
    pub location: usize,
    /// Each row of the load vector that stresses the point, with the [σ, τ] of a unit load there.
    pub matrix: Vec<(usize, [f64; 2])>,
}

impl StressPoint {
    /// Returns [σ, τ], given the load in each row.
    #[inline(always)]
    pub fn stress(&self, load: impl Fn(usize) -> f64) -> [f64; 2] {
        let add =
            |sum: [f64; 2], &(row, unit): &(usize, [f64; 2])| [0, 1].map(|part| sum[part] + unit[part] * load(row));
        self.matrix.iter().fold([0.0; 2], add)
    }
}
