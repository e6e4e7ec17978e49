//! `crankfmu check`

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::arguments::{EngineArguments, Strictness, within};
use super::{Answer, Loaded};
use crate::analysis::rule::Check;
use crate::error::Result;
use crate::input::engine_file::Pressure;
use crate::input::units::Dimension;
use crate::report;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    pub engine: EngineArguments,
    /// The amplitude of torque from your own torsional calculation
    #[arg(long, value_name = "Q", value_parser = within(Dimension::Torque, 0.0, 1e10))]
    pub alternating_torque: Option<f64>,
    /// A folder for the sheet as a page, and summary.json
    #[arg(short, long, value_name = "DIR")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub strictness: Strictness,
}

pub fn check(arguments: Arguments) -> Result<Answer> {
    let loaded = Loaded::new(&arguments.engine, None, &Pressure::AsFiled)?;
    let check = Check::new(&loaded.file.engine, arguments.alternating_torque, loaded.read_warnings.clone())
        .map_err(loaded.file.explain())?;
    let json = json!(check);
    let closing = loaded.write(arguments.output.as_deref(), &json, || {
        vec![("report.html", report::check::page(&loaded.file, &check, &loaded.solids))]
    })?;
    let text = [loaded.heading(), report::check::terminal(&check), closing].concat();
    Ok(Answer::new(text, json).unacceptable_if(!check.acceptable || arguments.strictness.refuses(&check.judgement)))
}
