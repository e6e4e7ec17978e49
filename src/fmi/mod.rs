//! FMI 2.0 for co-simulation: the FMU's side, and with the `cli` feature, packing and importing one.

pub mod abi;
pub mod config;
mod design;
pub mod exports;
mod instance;
pub mod phase;
pub mod saved_state;
mod snapshots;
pub mod state;

#[cfg(feature = "cli")]
pub mod binaries;
#[cfg(feature = "cli")]
pub mod description;
#[cfg(feature = "cli")]
pub mod import;
#[cfg(feature = "cli")]
pub mod package;
#[cfg(feature = "cli")]
pub mod ssp;
#[cfg(feature = "cli")]
mod xml;

#[cfg(all(test, feature = "cli"))]
mod tests;
