//! The reports: tables for the terminal, and self-contained HTML pages.

pub mod align;
mod banner;
pub mod cad;
pub mod check;
pub mod connect;
mod films;
mod format;
mod location_plots;
pub mod modes;
mod page;
mod plot;
pub mod run;
mod run_tables;
pub mod scf;
mod shaft;
mod solid_view;
pub mod staircase;
mod surface;
pub mod sweep;
mod table;
pub mod trace;

use banner::Banner;
use format::{capitalised, fixed, kilo, mm, mpa, ratio, rpm};
pub use table::Table;
