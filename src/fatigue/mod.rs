//! From stress histories to utilisation and damage.

#[cfg(feature = "cli")]
pub mod batch;
mod criterion;
mod damage;
mod damage_sum;
mod envelope;
pub mod fan;
mod layers;
pub mod planes;
pub mod rainflow;
mod strength;

pub use criterion::Assessment;
pub use damage::{Damage, DamageRecord, SnLine};
pub use damage_sum::DamageSum;
pub use envelope::{Envelope, Range};
pub use layers::Layer;
pub use strength::Strength;
#[cfg(feature = "cli")]
pub use {damage::scales, layers::Zone, strength::Notch};

/// Returns the warnings about unused or implausible values of the engine's material, surface and methods.
pub fn check_material(engine: &crate::engine::Engine) -> Vec<crate::warning::Warning> {
    [strength::warnings(engine), layers::warnings(engine)].concat()
}

/// The root of a rising function between `low` and `high`, to the last digit.
pub fn bisect(mut low: f64, mut high: f64, function: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..54 {
        let middle = (low + high) / 2.0;
        if function(middle) > 0.0 { high = middle } else { low = middle }
    }
    (low + high) / 2.0
}

#[cfg(all(test, feature = "cli"))]
mod tests;
