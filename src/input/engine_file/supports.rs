//! The tables of the bearings and of the parts on the shaft's ends: their keys, and how they are read.

use super::declaration::{BODY_INERTIA, Key, MASS, SIZE, SIZE_OR_NONE, TURN, Table, key, table};
use super::declaration::{
    Kind::{self, *},
    Need::{self, *},
};
use super::lubrication::{CLEARANCE, FILM_LIMIT, GROOVE_WIDTH, PRESSURE_LIMIT, WIDTH};
use super::section::Section;
use crate::engine::{Bearing, Disc, Outboard, SideLoad};
use crate::error::Result;
use crate::input::units::Dimension::*;

const FOR_COUPLED: Need = Optional("needed for coupled vibration");
const OFFSET: Kind = Quantity(Length, -0.1, 0.1);

#[rustfmt::skip]
pub const BEARINGS: Table = Table { one_each: true, ..table("bearings", &[
    key("stiffness", Quantity(Stiffness, 1e3, 1e30), Default("rigid"), "Radial stiffness, \"rigid\", or \"none\" for a journal without a bearing"),
    key("rotational_stiffness", Quantity(RotationalStiffness, 0.0, 1e15), Default("0 N m/rad"), "Stiffness against tilting"),
    key("offset_y", OFFSET, Default("0 mm"), "Displacement of the bearing along y"),
    key("offset_z", OFFSET, Default("0 mm"), "Displacement of the bearing, upward"),
    WIDTH, CLEARANCE, GROOVE_WIDTH, FILM_LIMIT, PRESSURE_LIMIT,
    key("thrust", Whole(1.0, 33.0), FOR_COUPLED, "The number of the one bearing that holds the shaft along its axis"),
    key("thrust_stiffness", Quantity(Stiffness, 1e3, 1e30), FOR_COUPLED, "Axial stiffness of the thrust bearing, or \"rigid\""),
]) };

#[rustfmt::skip]
const DISC: &[Key] = &[
    key("mass", MASS, Required, "Mass on this end of the shaft; its weight acts along −z"),
    key("overhang", SIZE_OR_NONE, Required, "Distance from the end journal's centre outward, to the centre of gravity"),
    key("inertia", BODY_INERTIA, FOR_COUPLED, "Moment of inertia about the shaft's axis"),
    key("tilt_inertia", BODY_INERTIA, Optional("half of `inertia`"), "Moment of inertia about a diameter through the centre of gravity"),
];
pub const PULLEY: Table = table("pulley", DISC);
pub const FLYWHEEL: Table = table("flywheel", DISC);

#[rustfmt::skip]
pub const OUTBOARD_BEARING: Table = table("outboard_bearing", &[
    key("distance", SIZE, Required, "Distance from the last journal's centre"),
    key("shaft_diameter", SIZE, Required, "Diameter of the solid shaft that leads to it"),
    key("stiffness", Quantity(Stiffness, 1e3, 1e30), Default("rigid"), "Radial stiffness, or \"rigid\""),
    key("offset_y", OFFSET, Default("0 mm"), "Displacement from the line of the main bearings, along y"),
    key("offset_z", OFFSET, Default("0 mm"), "Displacement from the line of the main bearings, upward"),
    WIDTH, CLEARANCE, GROOVE_WIDTH, FILM_LIMIT, PRESSURE_LIMIT,
    key("rotor_mass", MASS, Optional("no rotor"), "Mass of the rotor and its shaft; its weight acts along −z"),
    key("rotor_position", SIZE_OR_NONE, Optional("needed with a rotor"), "Distance from the last journal's centre to the rotor's centre of gravity"),
]);

#[rustfmt::skip]
const SIDE_LOAD: &[Key] = &[
    key("force", Quantity(Force, 0.0, 1e9), Required, "A belt's or a gear's steady force on this end of the shaft"),
    key("direction", TURN, Required, "Direction of the force, from +z about +x"),
    key("overhang", SIZE_OR_NONE, Required, "Distance from the end journal's centre, outward"),
];
pub const FRONT_LOAD: Table = table("front_load", SIDE_LOAD);
pub const REAR_LOAD: Table = table("rear_load", SIDE_LOAD);

pub fn bearing(s: &Section) -> Result<Bearing> {
    let bearing = Bearing {
        stiffness: s.value("stiffness")?,
        rotational_stiffness: s.value("rotational_stiffness")?,
        offset_y: s.value("offset_y")?,
        offset_z: s.value("offset_z")?,
    };
    Ok(if bearing.is_present() { bearing } else { Bearing::NONE })
}

pub fn disc(s: &Section) -> Result<Disc> {
    let mass = s.value("mass")?;
    let overhang = s.value("overhang")?;
    let inertia = s.maybe("inertia")?;
    let tilt_inertia = match inertia {
        Some(inertia) => s.value_or("tilt_inertia", Inertia, inertia / 2.0)?,
        None if s.has("tilt_inertia") => return Err(s.missing("inertia")),
        None => 0.0,
    };
    if inertia.is_some_and(|inertia| tilt_inertia < 0.45 * inertia) {
        let cause = "no round body has less than half its `inertia` about a diameter";
        return Err(s.error("tilt_inertia", cause, "check both, or leave this out for a thin disc"));
    }
    Ok(Disc { mass, overhang, inertia, tilt_inertia })
}

pub fn outboard(s: &Section) -> Result<Outboard> {
    let distance = s.value("distance")?;
    let shaft_diameter = s.value("shaft_diameter")?;
    let bearing = Bearing {
        stiffness: s.value("stiffness")?,
        offset_y: s.value("offset_y")?,
        offset_z: s.value("offset_z")?,
        ..Bearing::NONE
    };
    if !bearing.is_present() {
        let remedy = "give its stiffness, or describe the rotor as [flywheel]";
        return Err(s.error("stiffness", "an outboard bearing cannot have zero stiffness", remedy));
    }
    let has_rotor = s.has("rotor_mass") || s.has("rotor_position");
    let (rotor_mass, rotor_position) =
        if has_rotor { (s.value("rotor_mass")?, s.value("rotor_position")?) } else { (0.0, 0.0) };
    Ok(Outboard { bearing, distance, shaft_diameter, rotor_mass, rotor_position })
}

pub fn side_load(s: &Section) -> Result<SideLoad> {
    Ok(SideLoad { force: s.value("force")?, direction: s.value("direction")?, overhang: s.value("overhang")? })
}
