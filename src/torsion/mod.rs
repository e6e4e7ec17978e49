//! Torsional vibration of a free tree of inertias, springs and dampers, about its mean rotation.
//!
//! [`System`] holds the matrices and modes. [`HarmonicResponse`] solves them for periodic torques,
//! [`Transient`] in time at a given speed, and [`Follower`] in time behind a host's rigid crank.

mod eigen;
mod elimination;
mod follower;
mod gauge;
mod modes;

mod propeller;
mod spectrum;
mod steady;
mod system;
mod transient;

pub use eigen::Eigen;
pub use follower::{CycleMean, ExactStep, Follower, Motion, MotionRecord, Step, is_too_coarse, steadied};
pub use gauge::Gauge;
pub use modes::{DampedMode, Mode};

pub use propeller::BladeOrder;
pub use spectrum::{Spectrum, one_sided, spectra};
pub use steady::HarmonicResponse;
pub use system::{Link, System};
pub use transient::{Propagator, Transient};

/// Below this speed in rad/s there is no periodic state worth the name.
pub const STANDSTILL_SPEED: f64 = 1.0;

#[cfg(all(test, feature = "cli"))]
pub mod tests;
