//! `[oil]`, `[big_ends]`, and the keys of any bearing's shell.

use super::declaration::{Key, Kind, Need, SIZE, SIZE_OR_NONE, Table, key, table};
use super::declaration::{Kind::*, Need::*};
use super::section::Section;
use crate::Choice;
use crate::choices;
use crate::engine::{Engine, Housing, Lubrication, Shell};
use crate::error::Result;
use crate::film::{GRADES, Law, Oil, SUPPLY_TEMPERATURES, VISCOSITIES};
use crate::input::units::Dimension::*;

const FOR_A_FILM: Need = Optional("needed for an oil film");
pub const WIDTH: Key = key("width", SIZE, FOR_A_FILM, "Width of the shell, with its groove and without its chamfers");
pub const CLEARANCE: Key = key("clearance", Quantity(Length, 1e-6, 0.01), FOR_A_FILM, "Diametral clearance when warm");
pub const GROOVE_WIDTH: Key = key("groove_width", SIZE_OR_NONE, Default("0 mm"), "Width of a central groove all round");
pub const FILM_LIMIT: Key =
    key("film_limit", Quantity(Length, 1e-7, 1e-3), Optional("not judged"), "Minimum permissible film thickness");
#[rustfmt::skip]
pub const PRESSURE_LIMIT: Key = key("pressure_limit", Quantity(Stress, 1e5, 5e9), Optional("not judged"), "Permissible peak pressure in the film; not the load over the area");
const SHELL: &[Key] = &[WIDTH, CLEARANCE, GROOVE_WIDTH, FILM_LIMIT, PRESSURE_LIMIT];

pub const BIG_ENDS: Table = Table { one_each: true, ..table("big_ends", SHELL) };

const ONE_OF_THREE: Need = Optional("give this, `grade` or the data sheet's two");
const KINEMATIC: Kind = Quantity(KinematicViscosity, 2e-6, 2e-3);

choices! {
    /// The model of the contact between a journal and its bearing's spring.
    BearingMethod { Spring = "spring", OilFilm = "oil_film" }
}

#[rustfmt::skip]
pub const OIL: Table = table("oil", &[
    key("viscosity", Quantity(Viscosity, VISCOSITIES.0, VISCOSITIES.1), ONE_OF_THREE, "Dynamic viscosity in every film, with no heat balance"),
    key("grade", Choice(GRADES), Optional("see `viscosity`"), "SAE grade of a monograde oil"),
    key("viscosity_40", KINEMATIC, Optional("see `viscosity`"), "Kinematic viscosity from the oil's data sheet, at 40 °C"),
    key("viscosity_100", KINEMATIC, Optional("see `viscosity`"), "Kinematic viscosity from the oil's data sheet, at 100 °C"),
    key("density", Quantity(Density, 700.0, 1300.0), Default("880 kg/m3"), "Density from the oil's data sheet, at 15 °C"),
    key("supply_temperature", Quantity(Temperature, SUPPLY_TEMPERATURES.0, SUPPLY_TEMPERATURES.1), Optional("needed unless `viscosity` is given"), "Temperature of the oil that enters the bearings"),
]);

/// Reads the lubrication of an engine whose other hardware has been read. The other sections are its tables.
pub fn read(top: &Section, [bearings, outboard, method]: [Section; 3], engine: &Engine) -> Result<Lubrication> {
    let big_ends = top.child(&BIG_ENDS)?;
    let oil_table = top.child(&OIL)?;
    let journals = engine.bearings.len();
    let cylinders = engine.drive.cylinders.len();
    let present = (0..journals).filter(|&k| engine.bearings[k].is_present());
    let mains = present.map(|k| (Housing::Main(k), bearings.item(k, journals)));
    let outboard = (Housing::Main(journals), outboard);
    let rods = (0..cylinders).map(|j| (Housing::BigEnd(j), big_ends.item(j, cylinders)));
    let described = mains.chain([outboard]).chain(rods).filter(|(_, s)| SHELL.iter().any(|key| s.has(key.name)));
    let method = method.maybe_choice("bearings", BearingMethod::ALL)?;
    Ok(Lubrication {
        has_films: method.map_or(oil_table.is_present(), |method| method == BearingMethod::OilFilm),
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
        return Err(s.error("grade", "a multigrade's name does not determine its viscosity", remedy));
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
    let at_40 = s.value("viscosity_40")?;
    let at_100 = s.value("viscosity_100")?;
    if !(2.0..=40.0).contains(&(at_40 / at_100)) {
        let cause = format!("this is {:.2} times viscosity_100, and an oil's is 2 to 40 times", at_40 / at_100);
        return Err(s.error("viscosity_40", &cause, "check both against the data sheet"));
    }
    Ok(Law::DataSheet { at_40, at_100, density: s.value("density")? })
}
