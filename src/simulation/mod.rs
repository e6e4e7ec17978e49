//! The read-only [`Model`], the state that changes, and the step that joins the physics.

mod companion;
mod cycle_counter;
mod films;
mod guard;
mod history;
mod host_inputs;
mod input_values;
mod interface;
mod model;
mod parameter;
#[cfg(feature = "cli")]
mod periodic;
mod record;
mod rotation;
mod shaft_state;
mod signals;

mod step;
mod stress_ranges;
pub mod variables;

pub use companion::{Companion, CompanionRecord2};
pub use films::{FilmFigure, FilmNotice};
pub use guard::Indicator;
pub use history::Outcome;
pub use input_values::InputValues;
pub use interface::{Inputs, Interface, Kind};
pub use model::Model;
pub use parameter::Parameter;
#[cfg(feature = "cli")]
pub use periodic::PeriodicFilms;
pub use record::SimulationRecord1;
pub use signals::{FilmSignal, Signal, Signals};
pub use step::Simulation;
#[cfg(feature = "cli")]
pub use {
    films::FilmStatistics,
    guard::{IndicatedValues, Notice},
    history::worst,
    parameter::MOST_SETTLE_CYCLES,
};

/// Whether a number read from a saved state could have come from a simulation.
fn sound(value: &f64) -> bool {
    value.abs() < 1e60
}

#[cfg(all(test, feature = "cli"))]
mod tests;
