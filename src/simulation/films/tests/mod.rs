//! The figures expected of the truck are from a separate NumPy program, as are the tables in
//! `tests/reference/films`.

mod description;
mod reference;
mod stepping;

use crate::engine::Engine;
use crate::testing::*;

const FIXED_OIL: [&str; 3] = ["oil.grade=", "oil.supply_temperature=", "oil.viscosity=8 mPa s"];

/// As that program has it, with oil of one viscosity.
fn truck(changes: &[&str]) -> Engine {
    example("truck-films-beam", &[&FIXED_OIL, changes].concat())
}
