//! The oil films in a step: where each journal lies in its shell, and what that does to the shaft.
//!
//! The shaft has given its forces with every journal centred. The films of the main bearings are solved together
//! with the change of those forces, and the load vector is then corrected.

mod bearings;
mod notice;
mod orbits;
mod statistics;

pub use bearings::{Bearings, OilFilms};
pub use notice::FilmNotice;
pub use orbits::{FilmPhase, Orbits};
pub use statistics::FilmFigure;
#[cfg(feature = "cli")]
pub use statistics::FilmStatistics;

#[cfg(all(test, feature = "cli"))]
mod tests;
