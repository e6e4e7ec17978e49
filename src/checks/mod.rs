//! The checks of an engine: values that are possible but unusual, and inputs that the chosen methods ignore.
//!
//! They depend on no command and no loads. Every verdict, every FMU and both APIs get them from [`run`].

mod bearings;
mod operation;
mod shaft;
mod stations;
mod vibration;

use crate::engine::Engine;
use crate::fatigue;
use crate::stress::{Factors, throw_warnings};
use crate::warning::Warning;
#[cfg(feature = "cli")]
pub use {operation::beyond_load_points, vibration::check_mounted_shaft};

/// The engine must be [valid](Engine::validate). A part that cannot be built is not checked: that is an error elsewhere.
pub fn run(engine: &Engine) -> Vec<Warning> {
    let factors: Result<Vec<_>, _> = (0..engine.throws.len()).map(|index| Factors::new(engine, index)).collect();
    [
        throw_warnings(&factors.unwrap_or_default()),
        shaft::check(engine),
        fatigue::check_material(engine),
        bearings::check(engine),
        stations::check(engine),
        vibration::check(engine),
        operation::check(engine),
    ]
    .concat()
}

/// Whether a warning is about how the bearings share the load. It has no effect on the rule's single throws, or on
/// section loads that come from a host.
pub fn concerns_load_sharing(warning: &Warning) -> bool {
    let of_bearings = ["bearings_too_stiff", "bearing_clearance_missing", "bearing_offsets_unused"];
    of_bearings.contains(&warning.code)
        || ["beam_by_default", "outboard_loads_unused", "oil_missing"].contains(&warning.code)
}

#[cfg(all(test, feature = "cli"))]
mod tests;
