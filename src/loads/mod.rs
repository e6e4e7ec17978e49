//! From cylinder pressure and speed to the forces on the crank pins.

mod slider_crank;
#[cfg(feature = "cli")]
pub mod unbalance;
#[cfg(feature = "cli")]
pub mod working_cycle;

pub use slider_crank::{RodForce, SliderCrank};

#[cfg(all(test, feature = "cli"))]
mod tests;
