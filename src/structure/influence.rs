//! A matrix that rarely changes, laid out for vector instructions.

use nalgebra::DMatrix;

/// This many rows are summed side by side. They fill four wide registers.
const BAND: usize = 16;

/// The alignment keeps each register's load within one cache line.
#[derive(Clone, Debug)]
#[repr(align(64))]
struct Rows([f64; BAND]);

/// A band of rows, without the columns of zeros at its start and its end.
#[derive(Clone, Debug)]
struct Band {
    first_column: usize,
    columns: Vec<Rows>,
}

#[derive(Clone, Debug)]
pub struct Influence(Vec<Band>);

impl Band {
    #[inline(always)]
    fn add(&self, factors: &[f64], mut sums: [f64; BAND]) -> [f64; BAND] {
        for (Rows(entries), factor) in self.columns.iter().zip(&factors[self.first_column..]) {
            sums.iter_mut().zip(entries).for_each(|(sum, entry)| *sum += entry * factor);
        }
        sums
    }
}

impl Influence {
    pub fn new(matrix: &DMatrix<f64>) -> Self {
        let band = |first_row: usize| {
            let part = |column| Rows(std::array::from_fn(|row| *matrix.get((first_row + row, column)).unwrap_or(&0.0)));
            let mut columns: Vec<Rows> = (0..matrix.ncols()).map(part).collect();
            let is_used = |Rows(entries): &Rows| *entries != [0.0; BAND];
            columns.truncate(columns.iter().rposition(is_used).map_or(0, |last| last + 1));
            let first_column = columns.iter().position(is_used).unwrap_or(0);
            Band { columns: columns.split_off(first_column), first_column }
        };
        Self((0..matrix.nrows()).step_by(BAND).map(band).collect())
    }

    /// Replaces the entries without allocating. This must have been made from a matrix of that size without zeros.
    pub fn overwrite(&mut self, matrix: &DMatrix<f64>) {
        for (index, band) in self.0.iter_mut().enumerate() {
            for (Rows(entries), column) in band.columns.iter_mut().zip(matrix.column_iter()) {
                entries.iter_mut().zip(column.iter().skip(index * BAND)).for_each(|(entry, &value)| *entry = value);
            }
        }
    }

    /// Returns zeros with room for the product of a matrix of this many rows, which is padded to whole bands.
    pub fn padded_zeros(rows: usize) -> Vec<f64> {
        vec![0.0; rows.next_multiple_of(BAND)]
    }

    #[cfg(feature = "cli")]
    pub fn padded_rows(&self) -> usize {
        BAND * self.0.len()
    }

    /// Multiplies `factors` by the matrix.
    #[inline(always)]
    pub fn apply(&self, factors: &[f64], product: &mut [f64]) {
        for (band, rows) in self.0.iter().zip(product.as_chunks_mut().0) {
            *rows = band.add(factors, [0.0; BAND]);
        }
    }

    /// Multiplies `factors` by the matrix, and adds the result to `sums`.
    #[inline(always)]
    pub fn add(&self, factors: &[f64], sums: &mut [f64]) {
        for (band, rows) in self.0.iter().zip(sums.as_chunks_mut().0).filter(|(band, _)| !band.columns.is_empty()) {
            *rows = band.add(factors, *rows);
        }
    }
}
