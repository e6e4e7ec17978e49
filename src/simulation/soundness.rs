//! The check of numbers that are read from a saved state.

/// Whether a number could have come from a simulation.
pub fn sound(value: &f64) -> bool {
    value.abs() < 1e60
}
