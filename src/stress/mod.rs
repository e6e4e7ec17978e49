//! From section loads to the stresses at fillets, oil holes and studs.

mod depth;
mod factors;
mod location;
pub mod m53;
pub mod ono;

mod point;
pub mod sr55;
pub mod studs;

pub use depth::Decay;
pub use factors::{Factors, Ratio, throw_warnings};
pub use location::Location;
#[cfg(feature = "cli")]
pub use location::Nominal;
pub use point::StressPoint;

/// a + b x + c x² + …
fn polynomial<const N: usize>(x: f64, coefficients: [f64; N]) -> f64 {
    coefficients.iter().rev().fold(0.0, |sum, coefficient| sum * x + coefficient)
}

#[cfg(all(test, feature = "cli"))]
mod tests;
