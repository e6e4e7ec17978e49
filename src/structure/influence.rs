//! The constant matrix from loads to end moments, laid out for vector instructions.

use super::{EndMoments, Vector};

/// So many throws are summed side by side. Their end moments fill four wide registers.
pub const BAND: usize = 4;

/// The real and imaginary parts of the front and rear moments of a band's throws.
type Entries = [f64; 4 * BAND];

#[derive(Clone, Debug)]
pub struct Influence {
    /// For each band of throws, for each factor, the end moments that a unit of it causes.
    bands: Vec<Vec<Entries>>,
}

impl Influence {
    /// Each of `columns` holds every throw's end moments under a unit of one factor.
    pub fn new(columns: &[Vec<EndMoments>]) -> Self {
        let entries = |column: &[EndMoments], band: usize| {
            std::array::from_fn(|index| {
                let EndMoments { front, rear } = column.get(BAND * band + index / 4).copied().unwrap_or_default();
                [front.re, front.im, rear.re, rear.im][index % 4]
            })
        };
        let band = |band| columns.iter().map(|column| entries(column, band)).collect();
        Self { bands: (0..columns[0].len().div_ceil(BAND)).map(band).collect() }
    }

    /// The end moments of one band's throws.
    #[inline(always)]
    pub fn apply(&self, band: usize, factors: &[f64]) -> [EndMoments; BAND] {
        let mut sums = Entries::default();
        for (entries, factor) in self.bands[band].iter().zip(factors) {
            sums.iter_mut().zip(entries).for_each(|(sum, entry)| *sum += entry * factor);
        }
        let at = |index: usize| Vector::new(sums[index], sums[index + 1]);
        std::array::from_fn(|throw| EndMoments { front: at(4 * throw), rear: at(4 * throw + 2) })
    }
}
