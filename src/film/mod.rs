//! Oil films in plain bearings, by Booker's mobility method (1965) with our own solutions of
//! Reynolds' equation. This module does not depend on the engine model.
//!
//! | symbol | is | where |
//! |---|---|---|
//! | c | the radial clearance | [`Shape::clearance`] |
//! | e, ε | the journal's offset divided by c, and its magnitude | [`Reading::offset`] |
//! | F₀, ω, μ | the load on the shell, the journal's speed in it, the viscosity | [`FilmLoad`] |
//! | K | the drop in the loads per offset, on a flexible shaft | [`Stiffness`] |
//! | v | the squeeze velocity, de/dt − i e ω/2 | `Squeeze` |
//! | M, W | the mobility, and its inverse | [`Table`] |
//!
//! Vectors are complex numbers in the shell's frame. A positive speed turns from 1 toward i.

mod krylov;
mod land;
mod map;
mod newton;
mod oil;
mod orbit;
#[cfg(feature = "cli")]
mod reynolds;
mod stiffness;
mod table;
#[cfg(feature = "cli")]
mod tabulate;

pub use land::{Film, Reading, Shape};
pub use map::WALL;
#[cfg(feature = "cli")]
pub use oil::GRADES;
pub use oil::{HOTTEST, Law, Oil, OilTemperature, SUPPLY_TEMPERATURES, VISCOSITIES, ZERO_CELSIUS};
pub use orbit::{FilmLoad, Group, Journal, Scratch};
pub use stiffness::Stiffness;
pub use table::Table;

/// The range of a land's L/D in which the tables are valid.
pub const SLENDERNESS: (f64, f64) = (0.02, 2.0);

#[cfg(all(test, feature = "cli"))]
mod tests;
