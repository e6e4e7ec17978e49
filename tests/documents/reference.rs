//! The model description, the JSON Schema and the reference pages.

use super::{assert_current, assert_part_current, markdown};
use crate::Choice;
use crate::engine::Place;
use crate::fmi::package::Fmu;
use crate::input::engine_file::keys::{self, Key, Kind, Need};
use crate::input::engine_file::schema::json_schema;
use crate::input::units::Dimension;
use crate::simulation::Kind as FmuKind;
use crate::simulation::variables::{self, Slot, Variable};
use crate::simulation::{Inputs, Interface};
use crate::testing::*;
use crate::warning::Doubt;

#[test]
fn the_model_description_is_current() {
    let fmu =
        Fmu::new(&example("truck-six", &[]), FmuKind::Stress(Interface::new(Inputs::Forces, false)), &[]).unwrap();
    assert_current("modelDescription/modelDescription.xml", &fmu.description());
}

#[test]
fn the_schema_is_current() {
    assert_current("docs/engine.schema.json", &format!("{:#}\n", json_schema()));
}

fn kind_in_words(kind: Kind) -> String {
    match kind {
        Kind::Quantity(dimension, ..) => dimension.describe().0.into(),
        Kind::Number(..) => "number".into(),
        Kind::Whole(..) => "whole number".into(),
        Kind::Choice(names) => format!("`{}`", names.join("`, `")),
        Kind::Flag => "`true`, `false`".into(),
        Kind::Text => "text".into(),
        Kind::Direction => "`+x` to `-z`, or three numbers".into(),
        Kind::Unit(dimension) => format!("unit of {}", dimension.describe().0),
        Kind::List(kind) => format!("list of {}s", kind_in_words(*kind)),
        Kind::FiringOrder => "`[1, 3, 2]` or `\"1-3-2\"`".into(),
        Kind::Trace => "path or table".into(),
        Kind::Tables(_) => "list of tables".into(),
    }
}

fn with_inner_tables(table: &'static keys::Table) -> Vec<&'static keys::Table> {
    let inner = table.keys.iter().filter_map(|key| match key.kind {
        Kind::Tables(inner) => Some(inner),
        _ => None,
    });
    [table].into_iter().chain(inner.flat_map(with_inner_tables)).collect()
}

#[test]
fn the_engine_file_reference_is_current() {
    let row = |key: &Key| {
        let otherwise = match key.need {
            Need::Required => "**required**".into(),
            Need::Default(value) => format!("`{value}`"),
            Need::Optional(words) => words.into(),
        };
        [format!("`{}`", key.name), kind_in_words(key.kind), otherwise, key.meaning.into()]
    };
    let section = |table: &keys::Table| {
        let title = if table.name.is_empty() { "Top of the file".into() } else { format!("`{}`", table.name) };
        format!("\n### {title}\n\n{}", markdown(["key", "value", "without it", "meaning"], table.keys.iter().map(row)))
    };
    let tables =
        [&keys::TOP].into_iter().chain(keys::TABLES.iter().copied()).flat_map(with_inner_tables).chain([&keys::TRACE]);
    assert_part_current("docs/engine-file.md", "keys", &tables.map(section).collect::<String>());

    let units = Dimension::ALL.map(|dimension| {
        let (name, units) = dimension.describe();
        assert!(units.iter().all(|unit| dimension.unit(unit).is_some()), "{name}");
        [name.into(), units.join(", ")]
    });
    assert_part_current("docs/engine-file.md", "units", &markdown(["quantity", "units"], units));
}

#[test]
fn the_variable_reference_is_current() {
    let studs = [
        "studs.count=2",
        "studs.diameter=16mm",
        "studs.preload_stress=600MPa",
        "studs.load_factor=0.2",
        "studs.tensile_strength=1GPa",
        "studs.fatigue_limit=55MPa",
    ];
    let shells =
        ["bearings.width=20 mm", "bearings.clearance=70 um", "big_ends.width=20 mm", "big_ends.clearance=70 um"];
    let oils: [&[&str]; 2] = [&["oil.grade=SAE 30", "oil.supply_temperature=90 degC"], &["oil.viscosity=8 mPa s"]];
    let engines = oils.map(|oil| inline(1, &[&studs[..], &shells, oil, &["method.strength=murakami"]].concat()));
    let kinds =
        Inputs::ALL.iter().map(|&inputs| FmuKind::Stress(Interface::new(inputs, false))).chain([FmuKind::Torsion]);
    let engines = [&engines[..], &[vibrating_truck(&[])]].concat();
    let tables: Vec<Vec<Variable>> =
        kinds.map(|kind| engines.iter().flat_map(|engine| variables::table(engine, kind)).collect()).collect();
    let pattern = |variable: &Variable| {
        let index = [("cylinder", "[j]"), ("big_end", "[j]"), ("throw", "[i]")]
            .iter()
            .find(|(start, _)| variable.name.starts_with(start))
            .map_or("[k]", |found| found.1);
        let name = (1..=7).fold(variable.name.clone(), |name, number| name.replace(&format!("[{number}]"), index));
        Place::NAMES.iter().fold(name, |name, place| name.replace(&format!(".{place}."), ".L."))
    };
    let mut rows: Vec<[String; 9]> = Vec::new();
    for variable in tables.iter().flatten() {
        let role = |table: &Vec<Variable>| match table
            .iter()
            .find(|other| other.name == variable.name)
            .map(|other| other.slot)
        {
            None => "",
            Some(Slot::Input(_)) => "**in**",
            Some(Slot::Parameter(_)) => "par",
            Some(_) => "out",
        };
        let name = format!("`{}`", pattern(variable));
        if rows.iter().all(|row| row[0] != name) {
            let (unit, [a, b, c, d, e, f]) =
                (variable.unit.names().map_or("", |names| names.0), std::array::from_fn(|kind| role(&tables[kind])));
            rows.push([name.as_str(), unit, a, b, c, d, e, f, variable.description].map(str::to_owned));
        }
    }
    assert_part_current(
        "docs/variables.md",
        "variables",
        &markdown(["name", "unit", "forces", "pressure", "speed", "sections", "joints", "torsion", "meaning"], rows),
    );
}

/// Shows a format string's arguments by their names, as in ‹angle›.
fn with_placeholders(text: &str) -> String {
    let argument = |part: &str| match part.split_once('}') {
        Some((argument, rest)) => format!("‹{}›{rest}", argument.split(':').next().unwrap().replace('_', " ")),
        None => part.to_owned(),
    };
    text.split('{').map(argument).collect()
}

#[test]
fn the_warning_reference_is_current_and_no_code_comes_twice() {
    use crate::warning::{engine, files, running, study};
    let row = |&[code, kind, bound, text, remedy]: &[&str; 5]| {
        let name = Doubt::ALL.iter().find(|doubt| format!("{doubt:?}") == kind).map_or("note", |doubt| doubt.name());
        let bound = if bound.is_empty() || bound.parse::<f64>().is_ok() { bound } else { "calculated" };
        [format!("`{code}`"), name.into(), bound.into(), with_placeholders(text), with_placeholders(remedy)]
    };
    let parts = [
        ("engine", engine::ENTRIES),
        ("running", running::ENTRIES),
        ("files", files::ENTRIES),
        ("study", study::ENTRIES),
    ];
    for (name, entries) in parts {
        let table = markdown(["code", "kind", "bound", "text", "remedy"], entries.iter().map(row));
        assert_part_current("docs/warnings.md", name, &table);
    }
    let codes: Vec<&str> = parts.iter().flat_map(|part| part.1).map(|entry| entry[0]).collect();
    assert_eq!(codes.iter().collect::<std::collections::BTreeSet<_>>().len(), codes.len());
}
