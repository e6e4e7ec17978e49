//! `crankfmu align`

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::arguments::{EngineArguments, Strictness, choice, within};
use super::files::FormArguments;
use super::loaded::Loaded;
use super::terminal::Answer;
use crate::Choice;
use crate::analysis::align::{self, Alignment, Options};
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::input::deflections::{self, Positive, Sheet};
use crate::input::engine_file::{EngineFile, Pressure};
use crate::input::units::Dimension::{Angle, Length};
use crate::{report, solid};

const SHEET: &str = "The sheet";
const GAUGE: &str = "The gauge";

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    engine: EngineArguments,
    /// The sheet, as CSV or a workbook: for each throw, the gauge with the pin at bottom, side, top, side and bottom
    readings: PathBuf,
    /// A folder for report.html and summary.json
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
    /// A gap under a journal, by feeler gauge, as in 4=0.05mm, counted from the free end
    #[arg(long, value_name = "BEARING=Q", value_parser = gap)]
    gap: Vec<(usize, f64)>,
    /// A feeler gauge finds no other gap
    #[arg(long)]
    seated: bool,
    /// The two bearings that offsets are measured from [default: the outermost that surely touch]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    hold: Vec<usize>,
    /// The maker's limit on top minus bottom: one for all throws, or one for each from the free end
    #[arg(long, value_name = "Q,…", value_delimiter = ',', value_parser = within(Length, 1e-6, 1e-2))]
    vertical_limit: Vec<f64>,
    /// The maker's limit on the deflection from side to side: one for all throws, or one for each
    #[arg(long, value_name = "Q,…", value_delimiter = ',', value_parser = within(Length, 1e-6, 1e-2))]
    horizontal_limit: Vec<f64>,
    #[command(flatten)]
    strictness: Strictness,

    /// The readings' unit, such as 0.01mm, mm or µm [default: as the sheet says]
    #[arg(long, value_name = "U", help_heading = SHEET, value_parser = unit)]
    unit: Option<f64>,
    /// What the webs do when the readings rise; a usual dial gauge rises on closing [default: as the sheet says]
    #[arg(long, help_heading = SHEET, value_parser = choice(Positive::NAMES, Positive::ALL))]
    positive: Option<Positive>,
    /// The sheet's throw 1 is at the flywheel. Flags and results still count from the free end
    #[arg(long, help_heading = SHEET)]
    from_flywheel: bool,
    /// The side on which the pin rises when the engine runs ahead [default: the sheet's first]
    #[arg(long, value_name = "SIDE", help_heading = SHEET)]
    rising_side: Option<String>,

    /// One division of the gauge [default: the coarsest that the readings fit]
    #[arg(long, value_name = "Q", help_heading = GAUGE, value_parser = within(Length, 1e-7, 1e-4))]
    resolution: Option<f64>,
    /// How far from the bottom the pin stands when the gauge is beside the rod
    #[arg(long, value_name = "Q", default_value = "30deg", help_heading = GAUGE, value_parser = within(Angle, 0.0, 1.05))]
    beside_rod: f64,
    /// The distance from the pin's axis to the gauge [default: (stroke + journal diameter)/2]
    #[arg(long, value_name = "Q", help_heading = GAUGE, value_parser = within(Length, 1e-3, 20.0))]
    gauge_distance: Option<f64>,
    #[command(flatten)]
    form: FormArguments,
}

fn gap(text: &str) -> std::result::Result<(usize, f64), String> {
    let parts = text.split_once('=').and_then(|(bearing, gap)| Some((bearing.trim().parse().ok()?, gap)));
    let (bearing, gap) = parts.ok_or("give the bearing's number and the gap, as in 4=0.05mm")?;
    Ok((bearing, within(Length, 0.0, 3e-3)(gap)?))
}

fn unit(text: &str) -> std::result::Result<f64, &'static str> {
    deflections::unit(text).ok_or("use mm, 0.01mm, µm, in or thou")
}

pub fn align(arguments: &Arguments) -> Result<Answer> {
    // The sheet and the flags are checked first, as finite elements take a while.
    let mut file = EngineFile::open(&arguments.engine.engine, &arguments.engine.set, &Pressure::AsFiled)?;
    align::admit(&file.engine).map_err(file.explain())?;
    let sheet = Sheet::open(&arguments.readings, &file.engine, &arguments.sheet_options())?;
    let options = arguments.options(&file.engine)?;
    file.sources.push(arguments.readings.clone());

    let loaded = Loaded::with_solids(file, solid::Extra::Stiffness)?;
    let found = Alignment::new(&loaded.file.engine, &sheet, &options, loaded.read_warnings.clone())
        .map_err(loaded.file.explain())?;
    let json = json!(found);
    let closing = loaded.write(arguments.output.as_deref(), &json, || {
        vec![("report.html", report::align::page(&loaded.file, &sheet, &found))]
    })?;
    let text = [loaded.heading(), report::align::terminal(&sheet, &found), closing].concat();
    Ok(Answer::new(text, json).unacceptable_if(arguments.strictness.refuses(&found.judgement)))
}

impl Arguments {
    fn sheet_options(&self) -> deflections::Options {
        deflections::Options {
            unit: self.unit,
            positive: self.positive,
            resolution: self.resolution,
            rising_side: self.rising_side.clone(),
            from_flywheel: self.from_flywheel,
            hints: self.form.hints(),
        }
    }

    fn options(&self, engine: &Engine) -> Result<Options> {
        let gapped = bearings(engine, "--gap", self.gap.iter().map(|&(number, _)| number))?;
        let held = match bearings(engine, "--hold", self.hold.iter().copied())?[..] {
            [] => None,
            [one, other] => Some([one.min(other), one.max(other)]),
            _ => return Err(Error::new("--hold", "a line is held by two bearings", "give two, as in --hold 1,7")),
        };
        let usual = align::usual_gauge_distance(engine);
        if self.gauge_distance.is_some_and(|distance| !(0.5..=2.0).contains(&(distance / usual))) {
            let cause = format!("this is not within half and twice the usual {}", Length.show(usual));
            return Err(Error::new("--gauge-distance", cause, "measure it from the pin's axis to the gauge's marks"));
        }
        Ok(Options {
            beside_rod: self.beside_rod,
            gauge_distance: self.gauge_distance,
            gaps: gapped.into_iter().zip(self.gap.iter().map(|&(_, gap)| gap)).collect(),
            seated: self.seated,
            vertical_limits: limits(engine, "--vertical-limit", &self.vertical_limit)?,
            horizontal_limits: limits(engine, "--horizontal-limit", &self.horizontal_limit)?,
            held,
        })
    }
}

/// Converts the numbers of bearings to their indices.
fn bearings(engine: &Engine, flag: &str, numbers: impl Iterator<Item = usize>) -> Result<Vec<usize>> {
    let mut indices = Vec::new();
    for number in numbers {
        let Some(index) = engine.present_supports().find(|index| index + 1 == number) else {
            let present = align::numbered("bearing", engine.present_supports()).unwrap_or_default();
            let remedy = format!("choose from {present}, counted from the free end");
            return Err(Error::new(flag, format!("there is no bearing {number}"), remedy));
        };
        if indices.contains(&index) {
            return Err(Error::new(flag, format!("bearing {number} comes twice"), "name each once"));
        }
        indices.push(index);
    }
    Ok(indices)
}

fn limits(engine: &Engine, flag: &str, limits: &[f64]) -> Result<Vec<f64>> {
    let throws = engine.throws.len();
    if limits.len() > 1 && limits.len() != throws {
        let cause = format!("there are {} limits for {throws} throws", limits.len());
        return Err(Error::new(flag, cause, "give one for all, or one for each"));
    }
    Ok(limits.to_vec())
}
