//! Warnings about unused columns and assumed units.

use super::finder::{Finder, Found, Input, dimension};
use crate::Choice;
use crate::engine::Engine;
use crate::input::table::{Column, Name, Stated, Table, list};
use crate::input::units::Dimension;
use crate::simulation::variables;
use crate::simulation::{Inputs, Interface, Signal};
use crate::warning::{Warning, files as warning};

/// Words in the heading of a column that says how the engine is loaded.
#[rustfmt::skip]
const LOAD: &[&str] = &[
    "load", "throttle", "pedal", "rack", "fuel index", "torque", "power", "bmep", "imep", "pmax", "press", "force",
    "misfir", "cyl", "cylinder", "last", "moment", "leistung", "druck", "負荷", "负荷", "부하", "нагрузка",
];
/// Words in the heading of a quantity that is not a load on the shaft.
const AUXILIARY: &[&str] = &["oil", "öl", "coolant", "water", "ambient", "temp"];

/// Warns of loads that the files hold and the run does not use.
pub fn unused_loads(finder: &Finder, engine: &Engine, interface: Interface, inputs: &[Input]) -> Vec<Warning> {
    let unused = |name: &str, dimension: Dimension| {
        let found = finder.find(name, dimension).ok()?;
        inputs.iter().all(|input| !input.found.is_same_column(&found)).then_some(found)
    };
    let path = |found: &Found| finder.tables[found.file].path.display();

    let with_torques = variables::inputs(engine, Interface { torque_input: true, ..interface });
    let mut torques = with_torques.iter().filter(|(signal, _)| matches!(signal, Signal::Torque(_)));
    let torque = torques.find_map(|(_, variable)| unused(&variable.name, Dimension::Torque));
    let of_torques = torque.map(|found| warning::torque_columns_unused().about(path(&found)));

    let beyond = inputs.iter().find_map(|input| {
        let name = with_next_index(&input.variable.name)?;
        let is_input = inputs.iter().any(|other| other.variable.name == name);
        if is_input { None } else { Some((unused(&name, dimension(&input.variable))?, name)) }
    });
    let of_engine = beyond
        .map(|(found, name)| warning::column_of_other_engine(&found.column.to_string(), &name).about(path(&found)));
    of_torques.into_iter().chain(of_engine).collect()
}

/// Warns if pressures were chosen although the files have most of the forces, which are the more accurate loads.
pub fn unused_forces(finder: &Finder, engine: &Engine) -> Option<Warning> {
    [Inputs::Forces, Inputs::Joints].into_iter().find_map(|inputs| {
        let (present, missing) = finder.loads(engine, inputs);
        let lack = missing.first().map_or(String::new(), |name| format!(", which lack {name}"));
        (present > missing.len()).then(|| warning::force_columns_unused(&lack, inputs.name()))
    })
}

/// Warns of unused columns whose headings suggest an input.
pub fn unused_columns(tables: &[Table], interface: Interface, times: &[Found], inputs: &[Input]) -> Vec<Warning> {
    let of_file = |(file, table): (usize, &Table)| {
        let used = || times.iter().chain(inputs.iter().map(|input| &input.found)).filter(|found| found.file == file);
        let is_unused = |column: &&Column| used().all(|found| found.column.index != column.index);
        let columns = list(table.columns.iter().filter(is_unused).filter(|column| resembles_input(column, interface)));
        (!columns.is_empty()).then(|| warning::columns_unused(&columns).about(table.path.display()))
    };
    tables.iter().enumerate().filter_map(of_file).collect()
}

fn resembles_input(column: &Column, interface: Interface) -> bool {
    if interface.inputs == Inputs::Speed {
        // The engine file's pressure is used throughout, so any sign of another load matters.
        let has_unit = [Dimension::Force, Dimension::Torque, Dimension::Pressure].map(|own| column.has_unit(own));
        return (column.mentions(LOAD) || has_unit.contains(&true)) && !column.mentions(AUXILIARY);
    }
    let is_called = |name| column.is_called_with_unit(&Name::new(name), Dimension::Torque);
    // A torque with exactly our name has a warning of its own.
    let is_journal_torque = column.mentions(&["journal"]) && column.mentions(&["torque"]);
    let has_our_name = column.name.starts_with("journal[") && column.name.ends_with("].torque");
    is_called("load") || is_called("load_torque") || is_journal_torque && !has_our_name && !interface.torque_input
}

/// Raises the index by one, so that `cylinder[6].p` gives `cylinder[7].p`.
fn with_next_index(name: &str) -> Option<String> {
    let (part, rest) = name.split_once('[')?;
    let (number, quantity) = rest.split_once(']')?;
    Some(format!("{part}[{}]{quantity}", number.parse::<usize>().ok()? + 1))
}

/// Returns one note of each kind, for the first column to which it applies.
pub fn notes_on_units(tables: &[Table], times: &[Found], inputs: &[Input]) -> Vec<Warning> {
    let of_times = times.iter().map(|found| (found, "time", Dimension::Time));
    let of_inputs = inputs.iter().map(|input| (&input.found, &*input.variable.name, dimension(&input.variable)));
    let own_units = if inputs.iter().all(|input| input.variable.scale == 1.0) { "SI" } else { "the host's" };
    let mut notes = [None, None, None];
    for (found, name, dimension) in of_times.chain(of_inputs) {
        let column = found.column.to_string();
        let (kind, note) = match (found.unit, found.column.unit(dimension)) {
            (None, _) if !found.column.is_called(&Name::new(name)) => (0, warning::unit_assumed(&column, own_units)),
            (Some(unit), Stated::Known(own, text)) if unit != own => {
                (1, warning::unit_overridden(&column, &text, "the unit of --map"))
            }
            (_, Stated::Known(_, text)) if found.factor.abs() != 1.0 => {
                (2, warning::unit_and_factor(&column, &text, found.factor))
            }
            _ => continue,
        };
        notes[kind].get_or_insert(note.about(tables[found.file].path.display()));
    }
    notes.into_iter().flatten().collect()
}

/// Warns if a column states no unit, but a line above the data names one that differs from the default.
pub fn unit_in_remark(tables: &[Table], times: &[Found], inputs: &[Input]) -> Option<Warning> {
    let of_times = times.iter().map(|found| (found, Dimension::Time, 1.0));
    let of_inputs = inputs.iter().map(|input| (&input.found, dimension(&input.variable), input.variable.scale));
    of_times.chain(of_inputs).filter(|(found, ..)| found.unit.is_none()).find_map(|(found, dimension, scale)| {
        let table = &tables[found.file];
        let remark =
            table.remarks.iter().find(|remark| remark.units(dimension).iter().any(|unit| unit.scale != scale))?;
        Some(warning::unit_in_remark(&found.column.to_string(), remark.line, &remark.text).about(table.path.display()))
    })
}
