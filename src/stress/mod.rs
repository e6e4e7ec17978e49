//! From section loads to the stresses at fillets, oil holes and studs.

mod depth;
mod factors;
mod formula;
mod location;
pub mod m53;
pub mod ono;
mod point;
pub mod sr55;
pub mod studs;
pub mod surface;

pub use depth::Decay;
pub use factors::{Factors, throw_warnings};
pub use location::Location;
#[cfg(feature = "cli")]
pub use location::Nominal;
pub use point::StressPoint;

#[cfg(all(test, feature = "cli"))]
mod tests;
