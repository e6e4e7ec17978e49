//! The shaft's vibration in its natural modes. [`torsion`](crate::torsion) builds this model from the stations, and
//! [`vibration`](crate::vibration) from the condensed throws.
//!
//! ```text
//! η'' + 2ζω η' + ω² η = g = F p + B s        s = −(D + Ω G) Bᵀ η' − Ω² S Bᵀ η
//! ```
//!
//! | symbol | meaning | field |
//! |---|---|---|
//! | η, ω, ζ | each mode's coordinate, frequency and damping ratio | `Dynamics::oscillators` |
//! | s, B | the forces of dampers and spinning discs, and where they act | `Dynamics::elements`, `element_shapes` |
//! | p, F | the inputs, such as the rods' forces, and their modal forces | `Slots`, `ModalModel::input_shapes` |
//! | a | g − ω² η: the part of a mode's force that its inertia and damping take | `Slots::accelerations` |
//!
//! The loads follow by the mode-acceleration method. They are the quasi-static loads, plus the static response to s
//! and to the inertia forces −M φ a. So the modes that are left out still carry their static share.

mod dynamics;
mod eigen;
mod elements;
mod exact_step;
mod integrator;
mod mean;
mod model;
mod pattern;
mod state;

#[cfg(feature = "cli")]
mod complex_eigen;
#[cfg(feature = "cli")]
mod damped;
#[cfg(feature = "cli")]
mod harmonics;

pub use dynamics::Dynamics;
pub use eigen::Modes;
pub use elements::{Attachments, BladeOrder, Damper, ForceElement};
pub use exact_step::{STANDSTILL_SPEED, Step};
pub use integrator::{Integrator, IntegratorRecord};
pub use mean::CycleMean;
pub use model::{ModalModel, Parts};
pub use pattern::{Case, Origin, Pattern};
pub use state::{ModalRecord, ModalState, Stage, Timeline};
#[cfg(feature = "cli")]
pub use {
    damped::{Branch, DampedMode},
    harmonics::Spectrum,
};

#[cfg(feature = "internals")]
#[path = "../../benches/reduced.rs"]
mod export;
