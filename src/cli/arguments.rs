//! The flags and the value parsers that several commands share.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::input::units::Dimension;
use crate::verdict::{Judgement, Verdict};

/// Returns a parser for a quantity from `low` to `high`, in SI units.
pub fn within(dimension: Dimension, low: f64, high: f64) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| {
        let value = dimension.quantity(text).map_err(|(cause, remedy)| format!("{cause}; {remedy}"))?;
        let outside = || format!("give a value from {} to {}", dimension.show(low), dimension.show(high));
        (low..=high).contains(&value).then_some(value).ok_or_else(outside)
    }
}

pub fn choice<T: Copy + Send + Sync>(names: &'static [&str], all: &'static [T]) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(names).map(move |name| all[names.iter().take_while(|known| **known != name).count()])
}

#[derive(Args)]
pub struct EngineArguments {
    /// The engine file, or - for standard input
    pub engine: PathBuf,
    /// Change a value of the engine file; with no value, remove the key
    #[arg(long, value_name = "TABLE.KEY=VALUE")]
    pub set: Vec<String>,
}

#[derive(Args)]
pub struct Strictness {
    /// Exit with 1 unless the verdict is "holds"
    #[arg(long)]
    strict: bool,
}

impl Strictness {
    pub fn refuses(&self, judgement: &Judgement) -> bool {
        self.strict && judgement.verdict != Verdict::Holds
    }
}
