//! The studies that the commands carry out. They compute results, and `report` shows them.

pub mod align;
pub mod connect;
pub mod films;
pub mod findings;
pub mod fourier;
pub mod hardening;
pub mod inclusion;
mod input_source;
mod pace;
pub mod recording;
pub mod results;
pub mod rule;
pub mod run;
mod run_findings;
pub mod sensitivity;
pub mod shrink_fit;
pub mod staircase;
pub mod steady;
pub mod stepper;
pub mod summary;
pub mod surface;
pub mod sweep;
pub mod vibration;

pub use input_source::{InputSource, Steps};
