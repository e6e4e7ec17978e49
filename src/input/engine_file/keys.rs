//! Every key of the engine file, declared once. The reader, the JSON Schema and the reference page
//! all come from these tables. Each is declared beside its reader.

pub use super::declaration::{Key, Kind, Need, Table};
use super::declaration::{Kind::*, Need::*, key, table};
pub use super::drive::ENGINE;
pub use super::host::HOST;
pub use super::lubrication::{BIG_ENDS, OIL};
pub use super::material::MATERIAL;
pub use super::operation::OPERATION;
pub use super::shaft::SHAFT;
pub use super::supports::{BEARINGS, FLYWHEEL, FRONT_LOAD, OUTBOARD_BEARING, PULLEY, REAR_LOAD};
pub use super::surface::SURFACE;
pub use super::tables::{METHOD, SHRINK_FIT, STUDS, THROWS};
pub use super::torsion::TORSION;
pub use super::trace::TRACE;
pub use super::vibration::VIBRATION;

pub const FORMAT: f64 = 1.0;

pub const TABLES: &[&Table] = &[
    &ENGINE,
    &THROWS,
    &SHAFT,
    &BEARINGS,
    &BIG_ENDS,
    &OIL,
    &MATERIAL,
    &SURFACE,
    &METHOD,
    &OPERATION,
    &TORSION,
    &VIBRATION,
    &STUDS,
    &PULLEY,
    &FLYWHEEL,
    &OUTBOARD_BEARING,
    &FRONT_LOAD,
    &REAR_LOAD,
    &SHRINK_FIT,
    &HOST,
];

#[rustfmt::skip]
pub const TOP: Table = table("", &[
    key("format", Whole(1.0, 1e9), Default("1"), "Version of this file's format"),
    key("name", Text, Optional("the file's name"), "The engine's name"),
]);
