//! `crankfmu connect`

use clap::Args;
use serde_json::{Value, json};

use super::arguments::EngineArguments;
use super::files::{FormArguments, HistoryArguments};
use super::terminal::Answer;
use crate::analysis::connect::{self, Connection, Row};
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::input::engine_file::{EngineFile, Pressure, host};
use crate::input::load_history::LoadHistory;
use crate::report;
use crate::simulation::{InputValues, Signal};
use crate::warning::{self, Warning};

/// The number of values that are read from the start of a long file.
const MOST_VALUES: usize = 5_000_000;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    engine: EngineArguments,
    #[command(flatten)]
    history: HistoryArguments,
    #[command(flatten)]
    form: FormArguments,
}

pub fn connect(arguments: &Arguments) -> Result<Answer> {
    if !arguments.history.is_given() {
        return Err(Error::new("the command line", "there are no results to read", "add --loads FILE"));
    }
    let file = EngineFile::open(&arguments.engine.engine, &arguments.engine.set, &Pressure::NotNeeded)?;
    // The columns are read unconverted, so the file's own [host] is ignored.
    let engine = Engine { host: None, ..file.engine.clone() };
    let mut history = arguments.history.open_joints(&engine, &arguments.form)?;
    let rows = read(&mut history, &engine)?;
    let remedy = "give a cycle or two of time, crank angle, speed and each big end's force, in steps of 2 deg or less";
    let found = connect::connect(&engine, &rows).map_err(file.explain())?;
    let found = found.map_err(|cause| Error::new(history.origin(), cause, remedy))?;

    let fits = found.objections.is_empty();
    if fits {
        // `run` applies the units of [host] only to columns that state none.
        history.check_units(|signal| match signal {
            Signal::CrankAngle => found.host.angle_unit.scale,
            Signal::Speed => found.host.speed_unit.scale,
            _ => found.host.force_unit.scale,
        })?;
    }
    let table = host::write(&found.host);
    let mut warnings = [&found.objections[..], &found.doubts].concat();
    // The notes on assumed units do not apply, because this command finds the units.
    warnings.extend(history.warnings().into_iter().filter(|warning| warning.kind.is_some()));
    warnings.extend(exchanged_columns(&found).filter(|_| fits));
    warnings.extend(crate::checks::run(&engine));
    let text = report::connect::terminal(&found, &table);
    let json = json!({
        "fits": fits,
        "input_error": found.indication.input_error,
        "host": if fits { table } else { Value::Null },
        "columns": fits.then(|| found.columns.iter().map(|column| column + 1).collect::<Vec<_>>()),
        "peak_pressure": found.indication.peak_pressure,
        "indicated_power": found.indication.power,
        "doubts": warnings.iter().filter(|warning| warning.kind.is_some()).collect::<Vec<_>>(),
        "warnings": warning::lines(&warnings),
    });
    Ok(Answer::new(text, json).unacceptable_if(!fits))
}

fn read(history: &mut LoadHistory, engine: &Engine) -> Result<Vec<Row>> {
    let mut inputs = InputValues::new(engine);
    let mut rows = Vec::new();
    while let Some(time) = history.next(|signal, value| *inputs.at(signal) = value)? {
        let mut values = inputs.joints.as_flattened().iter().chain([&inputs.crank_angle, &inputs.speed]);
        if values.any(|value| value.abs() > 1e15) {
            return Err(history.error_here("a value in this row is far too large", "correct or remove the row"));
        }
        rows.push(Row::new(time, &inputs));
        if rows.len() * 3 * inputs.joints.len() > MOST_VALUES {
            break;
        }
    }
    if rows.len() < 2 {
        return Err(history.error_here("there are fewer than two rows of loads", "give a cycle or two"));
    }
    Ok(rows)
}

fn exchanged_columns(found: &Connection) -> impl Iterator<Item = Warning> {
    let moved = found.columns.iter().enumerate().filter(|(cylinder, column)| cylinder != *column);
    moved.map(|(cylinder, column)| warning::files::columns_exchanged(column + 1, cylinder + 1))
}
