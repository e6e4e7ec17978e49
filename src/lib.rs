//! FMI 2.0 co-simulation FMUs of an engine's crankshaft. Crank loads go in; fillet stresses,
//! bearing reactions and fatigue utilisation come out.
//!
//! Most work is done with the `crankfmu` command. From Rust, start at `Crankshaft`. Without the
//! default feature `cli`, this crate is the binary inside each FMU and has no Rust API.

#![warn(missing_docs)]

// The FMU. Data flows from `engine` through the physics to `simulation` and `fmi`.
mod checks;
mod choice;
mod engine;
mod fatigue;
mod film;
mod fmi;
mod linear;
mod loads;
mod modal;
mod simulation;
mod stress;
mod structure;
mod torsion;
mod vibration;
mod warning;
mod wide;

use choice::{Choice, choices};

// These modules serve only the command and the Rust API.
#[cfg(feature = "cli")]
mod analysis;
#[cfg(feature = "cli")]
mod api;
#[cfg(feature = "cli")]
mod cad;
#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod error;
#[cfg(feature = "cli")]
mod input;
#[cfg(feature = "cli")]
mod output;
#[cfg(feature = "cli")]
mod report;
#[cfg(feature = "cli")]
mod solid;
#[cfg(feature = "cli")]
mod verdict;

#[cfg(feature = "cli")]
pub use {api::Crankshaft, error::Error, simulation::Inputs};

/// The entry point of the command. It is not part of the API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main;

// These test helpers need the crate's private parts. They are kept outside `src/`.
#[cfg(all(test, feature = "cli"))]
#[path = "../tests/documents/mod.rs"]
mod documents;
#[cfg(feature = "internals")]
#[doc(hidden)]
#[path = "../tests/support/fuzzing.rs"]
pub mod fuzzing;
#[cfg(feature = "internals")]
#[doc(hidden)]
#[path = "../benches/internals.rs"]
pub mod internals;
#[cfg(all(test, feature = "cli"))]
#[path = "../tests/support/mod.rs"]
mod testing;
