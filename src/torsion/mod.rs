//! Torsional vibration of a free tree of inertias, springs and dampers, about its mean rotation.
//!
//! [`System`] holds the matrices and the modes, and builds the [modal model](crate::modal) that is stepped in time.
//! `HarmonicResponse` solves the same matrices directly under periodic torques, with exact loss factors.

mod builder;
mod modes;
mod propeller;
mod record;
mod system;

#[cfg(feature = "cli")]
mod elimination;
#[cfg(feature = "cli")]
mod gauge;
#[cfg(feature = "cli")]
mod steady;

pub use modes::Mode;
pub use record::StationsRecord;
pub use system::{Link, System};
#[cfg(feature = "cli")]
pub use {gauge::Gauge, steady::HarmonicResponse};

#[cfg(all(test, feature = "cli"))]
pub mod tests;
