//! `crankfmu sweep`

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::arguments::{EngineArguments, Strictness, within};
use super::loaded::Loaded;
use super::terminal::{self, Answer};
use crate::analysis::steady::SteadyState;
use crate::analysis::sweep::{Request, Sweep};
use crate::error::{Error, Result};
use crate::input::engine_file::Pressure;
use crate::input::units::Dimension;
use crate::report::sweep::SweepReport;

const MOST_SPEEDS: f64 = 20_000.0;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    pub engine: EngineArguments,
    /// The lowest speed
    #[arg(long, value_name = "Q", value_parser = within(Dimension::Speed, 0.0, 1e4))]
    pub from: f64,
    /// The highest speed
    #[arg(long, value_name = "Q", value_parser = within(Dimension::Speed, 0.0, 1e4))]
    pub to: f64,
    /// The step in speed
    #[arg(long, value_name = "Q", value_parser = within(Dimension::Speed, 1e-4, 1e4))]
    pub by: f64,
    /// A cylinder that only compresses
    #[arg(long, value_name = "CYLINDER")]
    pub misfire: Option<u32>,
    /// Bar the speeds whose utilisation is above this
    #[arg(long, value_name = "UTILISATION", default_value = "1")]
    pub limit: f64,
    /// Suggest a damper whose ring has this inertia
    #[arg(long, value_name = "Q", value_parser = within(Dimension::Inertia, 1e-9, 1e9))]
    pub ring: Option<f64>,
    /// A folder for results.csv, summary.json and report.html
    #[arg(short, long, value_name = "DIR")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub strictness: Strictness,
}

pub fn sweep(arguments: Arguments) -> Result<Answer> {
    let speeds = speeds(&arguments)?;
    let misfire = arguments.misfire.map(|cylinder| format!("operation.misfiring_cylinder={cylinder}"));
    let loaded = Loaded::new(&arguments.engine, misfire, &Pressure::AsFiled)?;
    let steady = SteadyState::new(&loaded.file.engine).map_err(loaded.file.explain())?;
    if arguments.ring.is_some() && steady.system.is_none() {
        let remedy = "add a [torsion] table to the engine file, or leave --ring out";
        return Err(Error::new("--ring", "a damper needs a torsional system", remedy));
    }
    let bar = terminal::progress("Speeds", Some(speeds.len()));
    let requested = speeds.len() as u64;
    let request = Request { speeds, limit: arguments.limit, ring: arguments.ring };
    // The search for peaks adds speeds as it goes.
    let sweep = Sweep::new(&steady, &request, loaded.read_warnings.clone(), || {
        bar.set_length(requested.max(bar.position() + 1));
        bar.inc(1);
    });
    drop(bar);

    let json = json!(sweep);
    let report = SweepReport { steady: &steady, sweep: &sweep };
    let files = || vec![("results.csv", report.csv()), ("report.html", report.page(&loaded.file, &loaded.solids))];
    let closing = loaded.write(arguments.output.as_deref(), &json, files)?;
    let text = [loaded.heading(), report.terminal(), closing].concat();
    Ok(Answer::new(text, json).unacceptable_if(arguments.strictness.refuses(&sweep.judgement)))
}

/// Returns the speeds in even steps. The last step is shorter if that is needed to end at the highest speed.
fn speeds(&Arguments { from, to, by, limit, .. }: &Arguments) -> Result<Vec<f64>> {
    let steps = ((to - from) / by - 1e-6).ceil();
    if !(limit > 0.0 && limit.is_finite()) {
        let remedy = "give 1 for the fatigue limit, or 0.87 for M53's margin";
        return Err(Error::new("--limit", "a utilisation must be above 0", remedy));
    }
    if to < from {
        return Err(Error::new("--to", "it is below --from", "swap them"));
    }
    if steps > MOST_SPEEDS {
        let cause = format!("this makes more than the limit of {MOST_SPEEDS} speeds");
        return Err(Error::new("--by", cause, "take larger steps"));
    }
    Ok((0..=steps as usize).map(|step| (from + by * step as f64).min(to)).collect())
}
