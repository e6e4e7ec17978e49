//! `crankfmu check`

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::arguments::{EngineArguments, Strictness, within};
use super::{Answer, Loaded, terminal};
use crate::analysis::rule::Check;
use crate::analysis::steady::SteadyState;
use crate::analysis::sweep::{Request, Sweep};
use crate::error::Result;
use crate::input::engine_file::Pressure;
use crate::input::units::Dimension;
use crate::report;
use crate::report::sweep::SweepReport;

/// The torsional calculation divides the service range into this many steps, and adds the resonances.
const SPEED_STEPS: u32 = 40;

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
    let timer = terminal::timer("Calculating");
    let check = Check::new(&loaded.file.engine, arguments.alternating_torque, loaded.read_warnings.clone())
        .map_err(loaded.file.explain())?;
    drop(timer);
    let json = json!(check);
    let closing = loaded.write(arguments.output.as_deref(), &json, || vec![("report.html", page(&loaded, &check))])?;
    let text = [loaded.heading(), report::check::terminal(&check), closing].concat();
    Ok(Answer::new(text, json).unacceptable_if(!check.acceptable || arguments.strictness.refuses(&check.judgement)))
}

fn page(loaded: &Loaded, check: &Check) -> String {
    // The rule does not assess oil films, and they would make the sweep many times as slow.
    let mut engine = loaded.file.engine.clone();
    engine.lubrication.has_films = false;
    // The rule ignores some of the file's methods. If those cannot be solved, the sweep uses the rule's model.
    let steady = SteadyState::new(&engine).or_else(|_| SteadyState::new(&check.model.engine));
    let steady = steady.ok().filter(SteadyState::vibrates);
    let sweep = steady.as_ref().map(|steady| sweep_service_range(steady, check.operating_point.speed));
    let torsional = steady.as_ref().zip(sweep.as_ref()).map(|(steady, sweep)| SweepReport { steady, sweep });
    report::check::page(&loaded.file, check, torsional.as_ref(), &loaded.solids)
}

/// Uses `speed` alone if the engine has no service range.
fn sweep_service_range(steady: &SteadyState, speed: f64) -> Sweep {
    let [from, to] = steady.model.engine.operation.speed_range.unwrap_or([speed.abs(); 2]);
    let shares = (0..=SPEED_STEPS).map(|step| f64::from(step) / f64::from(SPEED_STEPS));
    let speeds = if from < to { shares.map(|share| (1.0 - share) * from + share * to).collect() } else { vec![from] };
    let bar = terminal::progress("Torsional vibration", None);
    Sweep::new(steady, &Request { speeds, limit: 1.0, ring: None }, Vec::new(), || bar.inc(1))
}
