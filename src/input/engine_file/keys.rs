//! Every key of the engine file, declared once. The reader, the JSON Schema and the reference page
//! all come from these tables. The larger ones stand beside their readers.

pub use super::drive::ENGINE;
pub use super::host::HOST;
use super::lubrication::BearingMethod;
pub use super::lubrication::{BIG_ENDS, OIL};
pub use super::material::MATERIAL;
pub use super::supports::{BEARINGS, FLYWHEEL, FRONT_LOAD, OUTBOARD_BEARING, PULLEY, REAR_LOAD};
pub use super::surface::SURFACE;
pub use super::torsion::TORSION;
pub use super::trace::TRACE;
pub use super::vibration::VIBRATION;
use crate::Choice;
use crate::engine::*;
use crate::input::units::Dimension::{self, *};

#[derive(Clone, Copy, Debug)]
pub enum Kind {
    /// With its least and greatest value in SI units.
    Quantity(Dimension, f64, f64),
    Number(f64, f64),
    Whole(f64, f64),
    Choice(&'static [&'static str]),
    Flag,
    Text,
    /// "+x" to "-z", or three numbers.
    Direction,
    /// The name of a unit.
    Unit(Dimension),
    List(&'static Kind),
    /// A list of cylinders, or the same as text.
    FiringOrder,
    /// A path, or a table of [`TRACE`]'s keys.
    Trace,
    /// A list of tables with these keys.
    Tables(&'static Table),
}

#[derive(Clone, Copy, Debug)]
pub enum Need {
    Required,
    /// The value as the file would give it.
    Default(&'static str),
    /// What happens without it.
    Optional(&'static str),
}

#[derive(Debug)]
pub struct Key {
    pub name: &'static str,
    pub kind: Kind,
    pub need: Need,
    pub meaning: &'static str,
}

#[derive(Debug)]
pub struct Table {
    pub name: &'static str,
    pub required: bool,
    /// Whether a key takes a list with one value for each throw or bearing.
    pub one_each: bool,
    pub keys: &'static [Key],
}

use Kind::*;
use Need::*;

pub const fn key(name: &'static str, kind: Kind, need: Need, meaning: &'static str) -> Key {
    Key { name, kind, need, meaning }
}

pub const fn table(name: &'static str, keys: &'static [Key]) -> Table {
    Table { name, required: false, one_each: false, keys }
}

pub const SIZE: Kind = Quantity(Length, 1e-5, 20.0);
pub const SIZE_OR_NONE: Kind = Quantity(Length, 0.0, 20.0);
pub const MASS: Kind = Quantity(Mass, 0.0, 1e6);
pub const BODY_INERTIA: Kind = Quantity(Inertia, 0.0, 1e9);
pub const STRENGTH: Kind = Quantity(Stress, 1e8, 5e9);
pub const LIMIT: Kind = Quantity(Stress, 1e6, 5e9);
pub const TURN: Kind = Quantity(Angle, -12.6, 12.6);
pub const SPEED: Kind = Quantity(Speed, -1e4, 1e4);
pub const PRESSURE: Kind = Quantity(Pressure, 0.0, 1e8);
const FACTOR: Kind = Number(0.1, 50.0);
const UNBALANCE: Kind = Quantity(Unbalance, -1e6, 1e6);
const FROM_UNBALANCE: Need = Optional("what a given unbalance implies");
const BY_METHOD: Need = Optional("by `method.concentration`");
pub const IF_NEEDED: Need = Optional("asked for when needed");

pub const FORMAT: f64 = 1.0;

pub const TABLES: &[&Table] = &[
    &ENGINE,
    &THROWS,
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

#[rustfmt::skip]
pub const THROWS: Table = Table { required: true, one_each: true, ..table("throws", &[
    key("pin_diameter", SIZE, Required, "D"),
    key("pin_length", SIZE, Required, "Web face to web face"),
    key("pin_fillet_radius", SIZE, Required, "R_H"),
    key("journal_diameter", SIZE, Required, "D_G"),
    key("journal_fillet_radius", SIZE, Required, "R_G"),
    key("web_thickness", SIZE, Required, "W, along the shaft"),
    key("web_width", SIZE, Required, "B, across the crank plane"),
    key("front_span", SIZE, Required, "Front bearing's centre to the pin's centre"),
    key("rear_span", SIZE, Required, "Pin's centre to the rear bearing's centre"),
    key("pin_bore", SIZE_OR_NONE, Default("0 mm"), "Diameter of the bore through the pin"),
    key("journal_bore", SIZE_OR_NONE, Default("0 mm"), "Diameter of the bore through the journals"),
    key("pin_fillet_recess", SIZE_OR_NONE, Default("0 mm"), "T_H, how deep the fillet cuts into the web"),
    key("journal_fillet_recess", SIZE_OR_NONE, Default("0 mm"), "T_G, how deep the fillet cuts into the web"),
    key("pin_mass", MASS, Optional("from its shape"), "Mass at the pin's centre"),
    key("front_web_unbalance", UNBALANCE, Optional("what a counterweight's mass gives, else 0 and no counterweight"), "Mass × radius of web and counterweight, positive toward the pin. Any value, even 0, implies a counterweight for coupled vibration"),
    key("rear_web_unbalance", UNBALANCE, Optional("what a counterweight's mass gives, else 0 and no counterweight"), "Mass × radius of web and counterweight, positive toward the pin. Any value, even 0, implies a counterweight for coupled vibration"),
    key("front_counterweight_mass", MASS, FROM_UNBALANCE, "What the web carries opposite the pin, beyond the block that finite elements draw"),
    key("rear_counterweight_mass", MASS, FROM_UNBALANCE, "The same on the rear web. A mass sets its web's unbalance, unless that is given"),
    key("counterweight_radius", SIZE, Optional("needed with a mass; else the crank radius, under a doubt"), "Of a counterweight's centre of gravity"),
    key("front_counterweight_inertia", BODY_INERTIA, Optional("mass × radius²"), "About the shaft's axis"),
    key("rear_counterweight_inertia", BODY_INERTIA, Optional("mass × radius²"), "About the shaft's axis"),
    key("oil_hole_diameter", SIZE_OR_NONE, Optional("no hole"), "Size of the oil hole around the pin; 0 for none"),
    key("oil_hole_angle", TURN, Optional("needed with a hole"), "ψ: 0 on the leading side, 90° facing the axis"),
    key("oil_hole_shape", Choice(HoleShape::NAMES), Default("round"), "Shapes other than round use Ōno's factor"),
    key("oil_hole_length", SIZE, Optional("needed unless round"), "Size of the oil hole along the pin"),
    key("oil_hole_corner_radius", SIZE, Optional("needed for a rectangle"), "Radius of the oil hole's corners"),
    key("web_overhang", SIZE, Optional("D/7, or 1.5 fillet radii if more"), "For finite elements: how far the web reaches beyond pin and journal"),
    key("web_corner_radius", SIZE_OR_NONE, Default("0 mm"), "For finite elements: rounds the web's rectangular outline"),
    key("alpha_B", FACTOR, BY_METHOD, "Your own factor: pin fillet, bending"),
    key("alpha_T", FACTOR, BY_METHOD, "Your own factor: pin fillet, torsion"),
    key("beta_B", FACTOR, BY_METHOD, "Your own factor: journal fillet, bending"),
    key("beta_Q", FACTOR, BY_METHOD, "Your own factor: journal fillet, radial force"),
    key("beta_T", FACTOR, BY_METHOD, "Your own factor: journal fillet, torsion"),
    key("gamma_B", FACTOR, BY_METHOD, "Your own factor: oil hole, bending"),
    key("gamma_T", FACTOR, BY_METHOD, "Your own factor: oil hole, torsion"),
]) };

#[rustfmt::skip]
pub const METHOD: Table = table("method", &[
    key("structure", Choice(StructureMethod::NAMES), Default("continuous_beam"), "How loads reach the bearings; `finite_element` with coupled vibration"),
    key("bearings", Choice(BearingMethod::NAMES), Optional("`oil_film` with `[oil]`, else `spring`"), "Whether the bearings have clearance and oil"),
    key("concentration", Choice(Concentration::NAMES), Default("m53"), "Where the concentration factors come from"),
    key("hole", Choice(HoleMethod::NAMES), Default("m53"), "The bending factor of a round oil hole"),
    key("strength", Choice(StrengthMethod::NAMES), Default("m53"), "Where the fatigue limits come from"),
    key("criterion", Choice(Criterion::NAMES), Default("m53"), "How bending and torsion combine"),
    key("mean_stress", Choice(MeanStress::NAMES), Default("goodman"), "For every criterion but `m53`, which has no mean stress"),
    key("vibration", Choice(Vibration::NAMES), Optional("`torsional` with `[torsion]`, unless the torques are inputs"), "How the stress FMU's shaft moves"),
]);

const TRACE_KEY: Key =
    key("pressure_trace", Trace, IF_NEEDED, "A path, or a table with `file` and the trace's options");
const PEAK_KEY: Key = key("peak_pressure", PRESSURE, IF_NEEDED, "To compute a trace: its absolute peak");
const MEAN_KEY: Key =
    key("mean_pressure", Quantity(Stress, 0.0, 1e7), IF_NEEDED, "To compute a trace: the indicated mean pressure");
const RATIO_KEY: Key = key("compression_ratio", Number(2.0, 40.0), IF_NEEDED, "To compute a trace");
const CHARGE_KEY: Key =
    key("charge_pressure", Quantity(Pressure, 1e3, 2e6), IF_NEEDED, "To compute a trace: absolute, before compression");

#[rustfmt::skip]
pub const OPERATION: Table = table("operation", &[
    key("speed", SPEED, IF_NEEDED, "The speed to run at; negative is astern"),
    TRACE_KEY, PEAK_KEY, MEAN_KEY, RATIO_KEY, CHARGE_KEY,
    key("load_points", Tables(&LOAD_POINT), Optional("one pressure at every speed"), "Pressures that vary with speed, linearly between points"),
    key("speed_range", List(&Quantity(Speed, 0.1, 1e4)), Optional("the range of `speed` and the load points, else 40 % to 100 % of `speed`"), "The lowest and the highest speed in service"),
    key("misfiring_cylinder", Whole(1.0, 64.0), Optional("all fire"), "A cylinder that only compresses"),
]);

#[rustfmt::skip]
pub const LOAD_POINT: Table = table("operation.load_points", &[
    key("speed", Quantity(Speed, 0.0, 1e4), Required, "Where this pressure holds"),
    TRACE_KEY, PEAK_KEY, MEAN_KEY, RATIO_KEY, CHARGE_KEY,
]);

#[rustfmt::skip]
pub const STUDS: Table = table("studs", &[
    key("count", Whole(1.0, 64.0), Required, "Studs on each main bearing's cap"),
    key("diameter", SIZE, Required, "The stud's least diameter"),
    key("preload_stress", Quantity(Stress, 0.0, 5e9), Required, "From tightening"),
    key("load_factor", Number(0.01, 1.0), Required, "The share of the cap's load that reaches the studs"),
    key("tensile_strength", STRENGTH, Required, "Of the stud"),
    key("fatigue_limit", LIMIT, Required, "Amplitude that the threaded, preloaded stud bears"),
    key("cap", Choice(Cap::NAMES), Default("above"), "Which side of the shaft the cap is on"),
]);

#[rustfmt::skip]
pub const SHRINK_FIT: Table = table("shrink_fit", &[
    key("diameter", SIZE, Required, "D_S; this table marks the shaft as semi-built"),
    key("length", SIZE, Required, "L_S"),
    key("web_outer_diameter", SIZE, Required, "D_A, or twice the least distance from the journal's axis to the web's outline"),
    key("oversize", Quantity(Length, 1e-6, 0.1), Required, "Z, on the diameter"),
    key("journal_yield_strength", STRENGTH, Required, "σ_SP"),
    key("web_yield_strength", STRENGTH, Required, "σ_SW"),
    key("friction", Number(0.01, 0.2), Default("0.2"), "μ; M53 allows up to 0.2"),
    key("slip_safety", Number(2.0, 20.0), Default("2"), "S_R; M53 asks for at least 2"),
    key("max_torque", Quantity(Torque, 0.0, 1e10), Optional("the largest calculated"), "M_max"),
]);
