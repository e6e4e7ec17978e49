//! The `[torsion]` table: its keys, and how they are read.

mod parts;

use super::declaration::Kind::{self, *};
use super::declaration::Need::*;
use super::declaration::{Table, key, table};
use super::section::Section;
use crate::engine::{Engine, MAX_THROWS, RIGID, Station, Torsion};
use crate::error::{Result, nearest};
use crate::input::limits;
use crate::input::units::Dimension::{Inertia, RotationalDamping, RotationalFlexibility, RotationalStiffness, Speed};

const DAMPING: Kind = Quantity(RotationalDamping, 0.0, 1e10);
/// The lowest and highest stiffness of a link.
const STIFFNESS: [f64; 2] = [1.0, 1e15];
const RUNNING: Kind = Quantity(Speed, 0.1, 1e4);

#[rustfmt::skip]
pub const TORSION: Table = table("torsion", &[
    key("damping_ratio", Number(0.0, 1.0), Required, "Of every mode, as a share of critical damping"),
    key("stations", Tables(&STATION), Required, "Front to rear, then the branches"),
    key("rated_speed", RUNNING, Optional("needed with `propellers` or `shafts`"), "Of the crankshaft, at full power"),
    key("barred_ranges", Tables(&BARRED_RANGE), Optional("none"), "Speeds that are only passed through"),
    key("propellers", Tables(&parts::PROPELLER), Optional("none"), "They damp, and excite at their blade orders"),
    key("generators", Tables(&parts::GENERATOR), Optional("none"), "With the limits of their rotors"),
    key("shafts", Tables(&parts::SHAFT), Optional("none"), "Propulsion shafts, judged by IACS UR M68"),
    key("couplings", Tables(&parts::COUPLING), Optional("none"), "Elastic couplings, with their makers' limits"),
    key("dampers", Tables(&parts::DAMPER), Optional("none"), "With their makers' limits"),
    key("gears", Tables(&parts::GEAR), Optional("each change of speed is judged for hammering"), "With their makers' limits"),
]);

#[rustfmt::skip]
const BARRED_RANGE: Table = table("torsion.barred_ranges", &[
    key("from", RUNNING, Required, "The crankshaft's lowest speed in it"),
    key("to", RUNNING, Required, "The highest"),
]);

#[rustfmt::skip]
const STATION: Table = table("torsion.stations", &[
    key("name", Text, Optional("give `throw`"), "For a station that is no throw"),
    key("throw", Whole(1.0, MAX_THROWS as f64), Optional("give `name`"), "The throw that drives this station"),
    key("inertia", Quantity(Inertia, 0.0, 1e9), Optional("from the dimensions at a throw; needed elsewhere"), "At a throw, with its rods' and pistons' mean share"),
    key("speed_ratio", Number(1e-3, 1e3), Optional("that of the station before; 1 for the first"), "Its speed over the crankshaft's. Its other figures are at its own speed"),
    key("to", Text, Optional("the next station"), "The name of the station that its link leads to"),
    key("stiffness", Quantity(RotationalStiffness, STIFFNESS[0], STIFFNESS[1]), Optional("a viscous link, or none; between throws, from `structure = \"finite_element\"`"), "Its link's stiffness, a flexibility such as \"12 nrad/(N m)\", or \"rigid\" for a gear mesh"),
    key("damping", DAMPING, Default("0 N m s/rad"), "Of its link"),
    key("loss_factor", Number(0.0, 2.0), Optional("0"), "η of its link, whose stiffness is then k (1 + iη)"),
    key("absolute_damping", DAMPING, Default("0 N m s/rad"), "To the frame; acts on the vibration only"),
    key("load_share", Number(0.0, 1.0), Optional("all at the propeller or generator, else at the end of the main line"), "The share of the engine's mean power that is taken here"),
]);

/// The `engine` gives the inertia of a throw whose station has none.
pub fn read(s: &Section, engine: &Engine) -> Result<Torsion> {
    let damping_ratio = s.value("damping_ratio")?;
    let stations = stations(&s.tables("stations", &STATION, limits::STATIONS)?, engine)?;
    let torsion = Torsion {
        damping_ratio,
        rated_speed: s.maybe("rated_speed")?,
        barred_ranges: parts::tables(s, "barred_ranges", &BARRED_RANGE)?.iter().map(range).collect::<Result<_>>()?,
        propellers: parts::each(s, "propellers", &parts::PROPELLER, &stations, parts::propeller)?,
        generators: parts::each(s, "generators", &parts::GENERATOR, &stations, parts::generator)?,
        shafts: parts::each(s, "shafts", &parts::SHAFT, &stations, parts::shaft)?,
        couplings: parts::each(s, "couplings", &parts::COUPLING, &stations, parts::coupling)?,
        dampers: parts::each(s, "dampers", &parts::DAMPER, &stations, parts::damper)?,
        gears: parts::each(s, "gears", &parts::GEAR, &stations, parts::gear)?,
        stations,
    };
    if torsion.rated_speed.is_none() && !(torsion.propellers.is_empty() && torsion.shafts.is_empty()) {
        return Err(s.missing("rated_speed"));
    }
    Ok(torsion)
}

/// Whether any station leaves its inertia to the dimensions.
pub fn omits_an_inertia(s: &Section) -> bool {
    s.tables("stations", &STATION, limits::STATIONS).is_ok_and(|all| all.iter().any(|station| !station.has("inertia")))
}

fn range(s: &Section) -> Result<[f64; 2]> {
    let (from, to) = (s.value("from")?, s.value("to")?);
    if from < to { Ok([from, to]) } else { Err(s.error("to", "it is not above `from`", "swap them")) }
}

fn stations(sections: &[Section], engine: &Engine) -> Result<Vec<Station>> {
    let mut stations: Vec<Station> = Vec::new();
    for section in sections {
        stations.push(station(section, stations.last().map_or(1.0, |before| before.speed_ratio), engine)?);
    }
    for (index, section) in sections.iter().enumerate() {
        stations[index].to = named(section, "to", &stations)?;
    }
    Ok(stations)
}

/// Without its `to`, which may name a station that is still to come.
fn station(s: &Section, ratio_before: f64, engine: &Engine) -> Result<Station> {
    let throw = s.maybe("throw")?.map(|number| number as usize - 1);
    let name = s.text("name")?.or(throw.map(|index| format!("throw {}", index + 1)));
    Ok(Station {
        name: name.ok_or_else(|| s.error("name", "the station has neither `name` nor `throw`", "give one of them"))?,
        throw,
        inertia: match throw.filter(|&index| index < engine.throws.len()) {
            Some(index) => s.value_or("inertia", Inertia, engine.throw_inertia(index))?,
            None => s.value("inertia")?,
        },
        speed_ratio: s.maybe("speed_ratio")?.unwrap_or(ratio_before),
        to: None,
        stiffness: stiffness(s)?,
        damping: s.value("damping")?,
        loss_factor: s.maybe("loss_factor")?.unwrap_or(0.0),
        absolute_damping: s.value("absolute_damping")?,
        load_share: s.maybe("load_share")?,
    })
}

/// Reads a link's stiffness, which may also be the word "rigid" or a flexibility.
fn stiffness(s: &Section) -> Result<Option<f64>> {
    let text = s.given("stiffness").map(|node| node.to_string()).unwrap_or_default();
    let stiffness = match RotationalFlexibility.quantity(&text) {
        _ if text.trim().eq_ignore_ascii_case("rigid") => RIGID,
        Ok(0.0) => RIGID,
        Ok(flexibility) if (STIFFNESS[0]..=STIFFNESS[1]).contains(&flexibility.recip()) => flexibility.recip(),
        Ok(_) => {
            let [high, low] = STIFFNESS.map(|limit| RotationalFlexibility.show(limit.recip()));
            let remedy = format!("give a flexibility from {low} to {high}");
            return Err(s.error("stiffness", &format!("{text} is out of range"), &remedy));
        }
        Err(_) => return s.maybe("stiffness"),
    };
    s.note("stiffness", text, false);
    Ok(Some(stiffness))
}

/// The station whose name a key gives.
fn named(s: &Section, key: &str, stations: &[Station]) -> Result<Option<usize>> {
    let Some(name) = s.text(key)? else { return Ok(None) };
    let names = || stations.iter().map(|station| station.name.as_str());
    match names().filter(|other| *other == name).count() {
        1 => Ok(names().position(|other| other == name)),
        0 => {
            let remedy = match nearest(&name, names()) {
                Some(guess) => format!("did you mean \"{guess}\"?"),
                None => format!("the stations are {}", names().collect::<Vec<_>>().join(", ")),
            };
            Err(s.error(key, &format!("there is no station \"{name}\""), &remedy))
        }
        count => Err(s.error(key, &format!("{count} stations are called \"{name}\""), "give each a name of its own")),
    }
}
