//! Torsional vibration of a free chain of inertias and springs, about uniform rotation.

mod spectrum;
mod steady;
mod system;
mod transient;

pub use spectrum::{one_sided, spectra};
pub use steady::Steady;
pub use system::System;
pub use transient::{Propagator, Transient};

#[cfg(all(test, feature = "cli"))]
mod tests;
