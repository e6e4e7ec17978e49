//! The shaft's vibration in torsion, bending and along its axis together.
//!
//! On round bearings the shaft has constant matrices in the frame that turns with it. Condensed throws, stubs,
//! discs, bearings and the driveline make an `Assembly`, whose lowest modes make the [modal model](crate::modal).

mod assembly;
mod bar;
mod builder;
mod cad;
mod driveline;
mod mounted_throw;
#[cfg(feature = "cli")]
mod natural;
mod readings;
mod rigid;
mod throw;

pub use builder::{modal_model, mounted_shaft};
#[cfg(feature = "cli")]
pub use natural::{NaturalMode, NaturalModes};

#[cfg(all(test, feature = "cli"))]
mod tests;
