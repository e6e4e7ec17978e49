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
mod soundness;
mod step;
mod stress_ranges;
pub mod variables;

pub use companion::{Companion, CompanionRecord2};
pub use input_values::InputValues;
pub use interface::Kind;
pub use model::Model;
pub use parameter::Parameter;
pub use record::SimulationRecord1;
pub use signals::Signal;
pub use step::Simulation;
#[cfg(feature = "cli")]
pub use {
    films::{FilmFigure, FilmNotice, FilmStatistics},
    guard::{IndicatedValues, Notice},
    history::{Outcome, worst},
    interface::{Inputs, Interface},
    parameter::MOST_SETTLE_CYCLES,
    periodic::PeriodicFilms,
    signals::{FilmSignal, Signals},
};

#[cfg(all(test, feature = "cli"))]
mod tests;
