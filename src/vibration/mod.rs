//! The shaft's vibration in torsion, bending and along its axis together.
//!
//! On round bearings the shaft has constant matrices in the frame that turns with it. Condensed
//! throws, stubs, discs, bearings and the driveline make an `Assembly`, whose lowest modes make the
//! [`ModalModel`] model:
//!
//! ```text
//! η'' + 2ζω η' + ω² η = g = F p + B s        s = −(D + Ω G) Bᵀ η' − Ω² S Bᵀ η
//! ```
//!
//! | symbol | is | where |
//! |---|---|---|
//! | η, ω, ζ | each mode's coordinate, frequency and damping ratio | [`ModalModel::oscillators`] |
//! | p, F | the inputs, such as the rods' forces, and their modal forces | `Slots`, `ModalModel::forcing` |
//! | s, B | the forces of the spinning discs and of dampers, and where they act | `Ports` |
//! | a | g − ω² η: what a mode's inertia and damping take of its force | `Slots::accelerations` |
//!
//! Loads follow by mode acceleration. They are those of the quasi-static [`Structure`](crate::structure::Structure),
//! plus the static answer to s and to the inertia forces −M φ a. So modes that are left out still
//! carry their static share, and where nothing accelerates nothing is added.

mod assembly;
mod bar;

mod driveline;
mod eigen;
mod inputs;
mod motion;
mod natural;
mod periodic;
mod ports;
mod readings;
mod reduced;
mod rigid;
mod throw;
#[cfg(feature = "cli")]
mod whirl;

pub use assembly::Assembly;
pub use motion::{Drive, ModalRecord, ModalState};
pub use natural::{NaturalMode, NaturalModes};
pub use readings::{Movement, add_loads};
pub use reduced::ModalModel;
#[cfg(feature = "cli")]
pub use whirl::Branch;

#[cfg(feature = "internals")]
#[path = "../../benches/reduced.rs"]
mod export;
#[cfg(all(test, feature = "cli"))]
mod tests;
