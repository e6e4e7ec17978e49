//! `[oil]`, `[big_ends]`, and the keys of any bearing's shell.

use super::keys::Kind::*;
use super::keys::Need::*;
use super::keys::{self, Key, SIZE, SIZE_OR_NONE, Table, key, table};
use super::section::Section;
use crate::Choice;
use crate::choices;
use crate::engine::{Engine, Housing, Lubrication, Shell};
use crate::error::Result;
use crate::film::{GRADES, Law, Oil, SUPPLY_TEMPERATURES, VISCOSITIES};
use crate::input::units::Dimension::*;

const FOR_A_FILM: keys::Need = Optional("needed for an oil film");
pub const WIDTH: Key = key("width", SIZE, FOR_A_FILM, "Of the shell, with its groove and without its chamfers");
pub const CLEARANCE: Key = key("clearance", Quantity(Length, 1e-6, 0.01), FOR_A_FILM, "On the diameter, when warm");
pub const GROOVE_WIDTH: Key = key("groove_width", SIZE_OR_NONE, Default("0 mm"), "Of a groove all round its middle");
pub const FILM_LIMIT: Key =
    key("film_limit", Quantity(Length, 1e-7, 1e-3), Optional("not judged"), "The thinnest film that you allow");
pub const PRESSURE_LIMIT: Key = key(
    "pressure_limit",
    Quantity(Stress, 1e5, 5e9),
    Optional("not judged"),
    "The highest pressure in the film that you allow; not the load over the area",
);
const SHELL: &[Key] = &[WIDTH, CLEARANCE, GROOVE_WIDTH, FILM_LIMIT, PRESSURE_LIMIT];

pub const BIG_ENDS: Table = Table { one_each: true, ..table("big_ends", SHELL) };

const ONE_OF_THREE: keys::Need = Optional("give this, `grade` or the data sheet's two");
const KINEMATIC: keys::Kind = Quantity(KinematicViscosity, 2e-6, 2e-3);

choices! {
    /// What lies between a journal and its bearing's spring.
    BearingMethod { Spring = "spring", OilFilm = "oil_film" }
}

#[rustfmt::skip]
pub const OIL: Table = table("oil", &[
    key("viscosity", Quantity(Viscosity, VISCOSITIES.0, VISCOSITIES.1), ONE_OF_THREE, "In every film, with no heat balance"),
    key("grade", Choice(GRADES), Optional("see `viscosity`"), "A monograde oil of that SAE grade"),
    key("viscosity_40", KINEMATIC, Optional("see `viscosity`"), "From the oil's data sheet, at 40 °C"),
    key("viscosity_100", KINEMATIC, Optional("see `viscosity`"), "From the oil's data sheet, at 100 °C"),
    key("density", Quantity(Density, 700.0, 1300.0), Default("880 kg/m3"), "From the oil's data sheet, at 15 °C"),
    key("supply_temperature", Quantity(Temperature, SUPPLY_TEMPERATURES.0, SUPPLY_TEMPERATURES.1), Optional("needed unless `viscosity` is given"), "Of the oil that enters the bearings"),
]);

/// For an engine whose other hardware has been read.
pub fn read(top: &Section, engine: &Engine) -> Result<Lubrication> {
    let (bearings, big_ends, oil_table) = (top.child(&keys::BEARINGS)?, top.child(&BIG_ENDS)?, top.child(&OIL)?);
    let (journals, cylinders) = (engine.bearings.len(), engine.drive.cylinders.len());
    let present = (0..journals).filter(|&k| engine.bearings[k].is_present());
    let mains = present.map(|k| (Housing::Main(k), bearings.item(k, journals)));
    let outboard = (Housing::Main(journals), top.child(&keys::OUTBOARD_BEARING)?);
    let rods = (0..cylinders).map(|j| (Housing::BigEnd(j), big_ends.item(j, cylinders)));
    let described = mains.chain([outboard]).chain(rods).filter(|(_, s)| SHELL.iter().any(|key| s.has(key.name)));
    let method = top.child(&keys::METHOD)?.maybe_choice("bearings", BearingMethod::ALL)?;
    Ok(Lubrication {
        has_films: method.map_or(top.child(&keys::OIL)?.is_present(), |method| method == BearingMethod::OilFilm),
        shells: described.map(|(housing, s)| shell(housing, &s)).collect::<Result<_>>()?,
        oil: oil_table.is_present().then(|| oil(&oil_table)).transpose()?,
        tables: Vec::new(),
    })
}

fn shell(housing: Housing, s: &Section) -> Result<Shell> {
    Ok(Shell {
        housing,
        width: s.value("width")?,
        clearance: s.value("clearance")?,
        groove_width: s.value("groove_width")?,
        film_limit: s.maybe("film_limit")?,
        pressure_limit: s.maybe("pressure_limit")?,
    })
}

fn oil(s: &Section) -> Result<Oil> {
    let only = |own: &[&str]| match OIL.keys.iter().find(|key| s.has(key.name) && !own.contains(&key.name)) {
        Some(key) => Err(s.error(key.name, &format!("this has no use beside `{}`", own[0]), "remove one of the two")),
        None => Ok(()),
    };
    if let Some(viscosity) = s.maybe("viscosity")? {
        return only(&["viscosity"]).map(|()| Oil::Fixed { viscosity });
    }
    if s.given("grade").is_some_and(|grade| grade.to_string().contains(['W', 'w'])) {
        let remedy = "give its data sheet's `viscosity_40` and `viscosity_100` instead";
        return Err(s.error("grade", "a multigrade's name does not fix its viscosity", remedy));
    }
    let law = if let Some(grade) = s.maybe("grade")? {
        only(&["grade", "supply_temperature"]).map(|()| Law::Grade(grade as usize))?
    } else if s.has("viscosity_40") || s.has("viscosity_100") {
        data_sheet(s)?
    } else {
        let remedy = "give it as in \"8 mPa s\", or a `grade`, or the data sheet's `viscosity_40` and `viscosity_100`";
        return Err(s.error("viscosity", "this key is missing", remedy));
    };
    Ok(Oil::Warming { law, supply_temperature: s.value("supply_temperature")? })
}

fn data_sheet(s: &Section) -> Result<Law> {
    let (at_40, at_100) = (s.value("viscosity_40")?, s.value("viscosity_100")?);
    if !(2.0..=40.0).contains(&(at_40 / at_100)) {
        let cause = format!("this is {:.2} times viscosity_100, and an oil's is 2 to 40 times", at_40 / at_100);
        return Err(s.error("viscosity_40", &cause, "check both against the data sheet"));
    }
    Ok(Law::DataSheet { at_40, at_100, density: s.value("density")? })
}
