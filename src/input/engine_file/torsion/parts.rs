//! The parts of a driveline: their keys, and how they are read.

use super::named;
use crate::Choice;
use crate::engine::{Coupling, Damper, Gear, Generator, LineShaft, Propeller, ShaftFeature, Station, Steel};
use crate::error::Result;
use crate::input::engine_file::declaration::Kind::{self, *};
use crate::input::engine_file::declaration::Need::{self, *};
use crate::input::engine_file::declaration::{Key, SIZE, SIZE_OR_NONE, STRENGTH, Table, key, table};
use crate::input::engine_file::section::Section;
use crate::input::limits;
use crate::input::units::Dimension::{Angle, Power, Torque};

const TORQUE: Kind = Quantity(Torque, 1e-3, 1e10);
const POWER: Kind = Quantity(Power, 1e-3, 1e9);
const NOT_JUDGED: Need = Optional("not judged");
const LINK: Key = key("station", Text, Required, "The name of the station whose link it is");
const MOST_BLADE_ORDERS: usize = 4;

#[rustfmt::skip]
pub const PROPELLER: Table = table("torsion.propellers", &[
    key("station", Text, Required, "Its name. Its inertia includes the entrained water"),
    key("power", POWER, Required, "At `rated_speed`. The torque T goes with the square of the speed"),
    key("damping_factor", Number(0.0, 100.0), Required, "Archer's a in c = a T/n, with n in rpm"),
    key("blades", Whole(1.0, 20.0), Required, "z"),
    key("excitation", List(&Number(0.0, 1.0)), Required, "The amplitudes at orders z, 2z and so on, as shares of T"),
]);

#[rustfmt::skip]
pub const GENERATOR: Table = table("torsion.generators", &[
    key("station", Text, Required, "The name of its rotor"),
    key("pole_pairs", Whole(1.0, 200.0), Required, "Electrical angle over shaft angle"),
    key("swing", Quantity(Angle, 1e-5, 1.0), NOT_JUDGED, "Limit of the rotor's amplitude, as an electrical angle"),
    key("vibratory_torque", TORQUE, NOT_JUDGED, "Limit of the amplitude on the rotor, in continuous running"),
    key("passing_torque", TORQUE, Optional("needed with `vibratory_torque`"), "The transient limit of that torque"),
]);

#[rustfmt::skip]
pub const SHAFT: Table = table("torsion.shafts", &[
    LINK,
    key("name", Text, Optional("by its stations"), "To tell several lengths of one link apart"),
    key("diameter", SIZE, Required, "d"),
    key("bore", SIZE_OR_NONE, Default("0 mm"), "Its inner diameter"),
    key("tensile_strength", STRENGTH, Required, "σ_B, which counts up to 600 MPa, or 800 in an alloy intermediate or thrust shaft"),
    key("steel", Choice(Steel::NAMES), Default("carbon"), "For that limit"),
    key("feature", Choice(ShaftFeature::NAMES), Required, "The one with the lowest c_K"),
    key("c_K", Number(0.05, 1.0), Optional("by `feature`"), "Your own factor"),
]);

#[rustfmt::skip]
pub const COUPLING: Table = table("torsion.couplings", &[
    LINK,
    key("nominal_torque", TORQUE, NOT_JUDGED, "T_KN: limit of the mean torque"),
    key("vibratory_torque", TORQUE, Required, "T_KW: limit of the amplitude in continuous running, at the frequency of service"),
    key("max_torque", TORQUE, Required, "T_Kmax: limit of the peak torque, also while passing through a speed"),
    key("heat", POWER, NOT_JUDGED, "P_KV: limit of the power loss, at the temperature of service"),
]);

#[rustfmt::skip]
pub const DAMPER: Table = table("torsion.dampers", &[
    LINK,
    key("heat", POWER, Required, "Limit of the power loss, in continuous running"),
    key("vibratory_torque", TORQUE, NOT_JUDGED, "Limit of the amplitude, in continuous running"),
]);

#[rustfmt::skip]
pub const GEAR: Table = table("torsion.gears", &[
    LINK,
    key("vibratory_torque", TORQUE, NOT_JUDGED, "Limit of the amplitude, in continuous running"),
    key("max_torque", TORQUE, NOT_JUDGED, "Limit of the peak torque, also while passing through a speed"),
]);

/// The tables of a list that may be left out.
pub fn tables<'a>(s: &Section<'a>, list: &str, table: &'static Table) -> Result<Vec<Section<'a>>> {
    if s.has(list) { s.tables(list, table, limits::STATIONS) } else { Ok(Vec::new()) }
}

/// The parts in one list, each read with the station that it names.
pub fn each<T>(
    s: &Section,
    list: &str,
    table: &'static Table,
    stations: &[Station],
    read: fn(&Section, usize) -> Result<T>,
) -> Result<Vec<T>> {
    let part = |s: &Section| read(s, named(s, "station", stations)?.ok_or_else(|| s.missing("station"))?);
    tables(s, list, table)?.iter().map(part).collect()
}

pub fn propeller(s: &Section, station: usize) -> Result<Propeller> {
    let excitation = s.list("excitation")?.ok_or_else(|| s.missing("excitation"))?;
    if excitation.len() > MOST_BLADE_ORDERS {
        let cause = format!("there are more than the limit of {MOST_BLADE_ORDERS} blade orders");
        return Err(s.error("excitation", &cause, "leave out the higher ones"));
    }
    Ok(Propeller {
        station,
        power: s.value("power")?,
        damping_factor: s.value("damping_factor")?,
        blades: s.value("blades")? as usize,
        excitation,
    })
}

pub fn generator(s: &Section, station: usize) -> Result<Generator> {
    let torques = || Ok([s.value("vibratory_torque")?, s.value("passing_torque")?]);
    Ok(Generator {
        station,
        pole_pairs: s.value("pole_pairs")? as usize,
        swing: s.maybe("swing")?,
        torques: (s.has("vibratory_torque") || s.has("passing_torque")).then(torques).transpose()?,
    })
}

pub fn shaft(s: &Section, station: usize) -> Result<LineShaft> {
    let (diameter, bore) = (s.value("diameter")?, s.value("bore")?);
    if bore >= diameter {
        return Err(s.error("bore", "it is not less than `diameter`", "correct one of these lengths or its unit"));
    }
    Ok(LineShaft {
        station,
        name: s.text("name")?,
        diameter,
        bore,
        tensile_strength: s.value("tensile_strength")?,
        steel: s.choice("steel", Steel::ALL)?,
        feature: s.choice("feature", ShaftFeature::ALL)?,
        shape_factor: s.maybe("c_K")?,
    })
}

pub fn coupling(s: &Section, station: usize) -> Result<Coupling> {
    Ok(Coupling {
        station,
        nominal_torque: s.maybe("nominal_torque")?,
        vibratory_torque: s.value("vibratory_torque")?,
        max_torque: s.value("max_torque")?,
        heat: s.maybe("heat")?,
    })
}

pub fn damper(s: &Section, station: usize) -> Result<Damper> {
    Ok(Damper { station, heat: s.value("heat")?, vibratory_torque: s.maybe("vibratory_torque")? })
}

pub fn gear(s: &Section, station: usize) -> Result<Gear> {
    Ok(Gear { station, vibratory_torque: s.maybe("vibratory_torque")?, max_torque: s.maybe("max_torque")? })
}
