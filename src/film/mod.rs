//! Oil films in plain bearings, by Booker's mobility method (1965) with our own solutions of
//! Reynolds' equation. Nothing here knows of engines.
//!
//! | symbol | is | where |
//! |---|---|---|
//! | c | the radial clearance | [`Shape::clearance`] |
//! | e, ε | the journal's offset over c, and its size | [`Reading::offset`] |
//! | F₀, ω, μ | the load on the shell, the journal's speed in it, the viscosity | [`FilmLoad`] |
//! | K | the loads' fall with the offsets, on a flexible shaft | [`Stiffness`] |
//! | v | the squeeze velocity, de/dt − i e ω/2 | `Squeeze` |
//! | M, W | the mobility, and its inverse | [`Table`] |
//!
//! Vectors are complex numbers in the shell's frame, which a positive speed turns from 1 toward i.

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
pub use oil::{GRADES, HOTTEST, Law, Oil, OilTemperature, SUPPLY_TEMPERATURES, VISCOSITIES, ZERO_CELSIUS};
pub use orbit::{FilmLoad, Group, Journal, Scratch};
pub use stiffness::Stiffness;
pub use table::Table;

type Vector = nalgebra::Complex<f64>;

/// The eccentricity at which a journal lies on its shell: a film of a thousandth of the clearance
/// is far thinner than any surface is rough.
pub const WALL: f64 = 0.999;
/// The least and greatest L/D of a land for which the tables hold.
pub const SLENDERNESS: (f64, f64) = (0.02, 2.0);

/// Saves a vector as its two parts.
mod as_pair {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use super::Vector;

    pub fn serialize<S: Serializer>(vector: &Vector, serializer: S) -> Result<S::Ok, S::Error> {
        [vector.re, vector.im].serialize(serializer)
    }

    pub fn deserialize<'a, D: Deserializer<'a>>(deserializer: D) -> Result<Vector, D::Error> {
        <[f64; 2]>::deserialize(deserializer).map(|[re, im]| Vector::new(re, im))
    }
}

#[cfg(all(test, feature = "cli"))]
mod tests;
