//! The stages of a step, in their order. Each fills in its own part of the [`Signals`](super::Signals).
//!
//! ```text
//! host_inputs ─► rods ─► driveline ─► shaft ◄─► bearings
//! ```

mod bearings;
mod driveline;
mod host_inputs;
mod rods;
mod shaft;

pub use bearings::{Bearings, Workspace};
pub use driveline::Driveline;
pub use host_inputs::HostInputs;
pub use rods::Rods;
pub use shaft::{Flexing, Shaft};
