//! `crankfmu check`, `scf` and `sweep`: the commands that need no FMU.

use std::path::Path;

use serde_json::{Value, json};

use super::arguments::{self, EngineArguments};
use super::{Answer, Loaded, terminal};
use crate::analysis::rule::Check;
use crate::analysis::steady::SteadyState;
use crate::analysis::sweep::Sweep;
use crate::error::{Error, Result};
use crate::input::engine_file::Pressure;
use crate::output::Outputs;
use crate::report;
use crate::stress::{Factors, throw_warnings};

const MOST_SPEEDS: f64 = 20_000.0;

pub fn check(arguments: arguments::Check) -> Result<Answer> {
    let loaded = Loaded::new(&arguments.engine, None, &Pressure::AsFiled)?;
    let mut check = Check::new(&loaded.file.engine, arguments.alternating_torque).map_err(loaded.file.explain())?;
    check.warnings.splice(..0, loaded.warnings.clone());
    let json = json!(check);
    let closing = write(arguments.output.as_deref(), &loaded, &json, || {
        vec![("report.html", report::check::page(&loaded.file, &check, &loaded.solids))]
    })?;
    let mut answer = Answer::new([loaded.heading(), report::check::terminal(&check), closing].concat(), json);
    answer.is_unacceptable = !check.acceptable;
    Ok(answer)
}

pub fn scf(arguments: &EngineArguments) -> Result<Answer> {
    let loaded = Loaded::new(arguments, None, &Pressure::NotNeeded)?;
    let engine = &loaded.file.engine;
    let factors = (0..engine.throws.len())
        .map(|index| Factors::new(engine, index).map_err(loaded.file.explain()))
        .collect::<Result<Vec<_>>>()?;
    let mut json = report::scf::json(engine, &factors, &loaded.solids);
    json["warnings"] = json!([loaded.warnings.clone(), throw_warnings(&factors)].concat());
    Ok(Answer::new(loaded.heading() + &report::scf::terminal(engine, &factors, &loaded.solids), json))
}

pub fn sweep(arguments: arguments::Sweep) -> Result<Answer> {
    let speeds = speeds(&arguments)?;
    let misfire = arguments.misfire.map(|cylinder| format!("operation.misfiring_cylinder={cylinder}"));
    let loaded = Loaded::new(&arguments.engine, misfire, &Pressure::AsFiled)?;
    let steady = SteadyState::new(&loaded.file.engine).map_err(loaded.file.explain())?;
    let bar = terminal::progress("Speeds", Some(speeds.len()));
    let mut sweep = Sweep::new(&steady, &speeds, arguments.limit, |count| {
        bar.set_length(count as u64);
        bar.inc(1);
    });
    drop(bar);
    sweep.warnings.splice(..0, loaded.warnings.clone());

    let json = json!(sweep);
    let files = || {
        vec![
            ("results.csv", report::sweep::csv(&sweep)),
            ("report.html", report::sweep::page(&loaded.file, &steady, &sweep, &loaded.solids)),
        ]
    };
    let closing = write(arguments.output.as_deref(), &loaded, &json, files)?;
    Ok(Answer::new([loaded.heading(), report::sweep::terminal(&sweep), closing].concat(), json))
}

/// Even steps, and the highest speed too where they fall short of it.
fn speeds(&arguments::Sweep { from, to, by, limit, .. }: &arguments::Sweep) -> Result<Vec<f64>> {
    let steps = ((to - from) / by - 1e-6).ceil();
    if !(limit > 0.0 && limit.is_finite()) {
        return Err(Error::new(
            "--limit",
            "a utilisation must be above 0",
            "give 1 for the fatigue limit, or 0.87 for M53's margin",
        ));
    }
    if to < from {
        return Err(Error::new("--to", "it is below --from", "swap them"));
    }
    if steps > MOST_SPEEDS {
        return Err(Error::new(
            "--by",
            format!("this makes more than the limit of {MOST_SPEEDS} speeds"),
            "take larger steps",
        ));
    }
    Ok((0..=steps as usize).map(|step| (from + by * step as f64).min(to)).collect())
}

/// Writes `summary.json` and the other files, if a folder was named, and says so.
fn write(
    folder: Option<&Path>,
    loaded: &Loaded,
    summary: &Value,
    files: impl Fn() -> Vec<(&'static str, String)>,
) -> Result<String> {
    let Some(folder) = folder else { return Ok(String::new()) };
    let mut outputs = Outputs::in_folder(folder, &loaded.file.sources)?;
    outputs.write("summary.json", format!("{summary:#}\n").as_bytes())?;
    files().iter().try_for_each(|(name, text)| outputs.write(name, text.as_bytes()))?;
    outputs.commit().map(|()| format!("\nWrote {}, with its figures beside it\n", folder.join("report.html").display()))
}
