//! `crankfmu staircase`

use clap::Args;
use serde_json::json;

use super::arguments::within;
use super::terminal::Answer;
use crate::analysis::staircase::Staircase;
use crate::error::{Error, Result};
use crate::input::units::Dimension;
use crate::report;
use crate::warning;

#[derive(Args)]
pub struct Arguments {
    /// The stress amplitude of each specimen that broke
    #[arg(long, required = true, num_args = 1.., value_name = "Q", value_parser = within(Dimension::Stress, 1e6, 5e9))]
    failures: Vec<f64>,
    /// The stress amplitude of each specimen that did not break; in a modified staircase, each specimen's highest
    #[arg(long, required = true, num_args = 1.., value_name = "Q", value_parser = within(Dimension::Stress, 1e6, 5e9))]
    run_outs: Vec<f64>,
}

pub fn staircase(arguments: &Arguments) -> Result<Answer> {
    let test = Staircase::new(&arguments.failures, &arguments.run_outs)
        .map_err(|(cause, remedy)| Error::new("--failures and --run-outs", cause, remedy))?;
    let mut json = json!(test);
    json["warnings"] = json!(warning::lines(&test.doubts));
    Ok(Answer::new(report::staircase::terminal(&test), json))
}
