//! What the empirical formulas share: polynomials, and ranges of validity.

/// A ratio of dimensions, and the range in which a formula holds.
#[derive(Clone, Copy, Debug)]
pub struct Ratio {
    pub symbol: &'static str,
    pub meaning: &'static str,
    pub value: f64,
    pub low: f64,
    pub high: f64,
}

impl Ratio {
    pub fn new(symbol: &'static str, meaning: &'static str, value: f64, low: f64, high: f64) -> Self {
        Self { symbol, meaning, value, low, high }
    }

    pub fn holds(&self) -> bool {
        (self.low - 1e-9..=self.high + 1e-9).contains(&self.value)
    }

    pub fn range(&self) -> String {
        if self.low.is_finite() { format!("{} to {}", self.low, self.high) } else { format!("up to {}", self.high) }
    }
}

/// Returns a + b x + c x² + …
pub fn polynomial<const N: usize>(x: f64, coefficients: [f64; N]) -> f64 {
    coefficients.iter().rev().fold(0.0, |sum, coefficient| sum * x + coefficient)
}
