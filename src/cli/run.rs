//! `crankfmu run`

use std::path::PathBuf;

use clap::Args;
use serde_json::{Value, json};

use super::arguments::{EngineArguments, Strictness, within};
use super::files::{FormArguments, HistoryArguments, TraceArguments};
use super::loaded::Loaded;
use super::terminal::{self, Answer};
use crate::Choice;
use crate::analysis::recording::Recording;
use crate::analysis::results::ResultsFile;
use crate::analysis::summary::Summary;
use crate::analysis::{self, InputSource, Steps};
use crate::engine::Vibration;
use crate::error::{Error, Result, nearest};
use crate::fmi::binaries::Binaries;
use crate::fmi::import::Slave;
use crate::fmi::package::Fmu;
use crate::input::engine_file::{EngineFile, Pressure};
use crate::input::load_history::LoadHistory;
use crate::input::number::significant;
use crate::input::units::{Dimension, RPM};
use crate::output::Outputs;
use crate::report;
use crate::simulation::{Inputs, Interface, Kind, MOST_SETTLE_CYCLES, Model};

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    pub engine: EngineArguments,
    /// The folder to write to
    #[arg(short, long, value_name = "DIR")]
    pub output: PathBuf,
    /// The speed, instead of the file's
    #[arg(long, value_name = "Q", allow_hyphen_values = true, conflicts_with = "loads", value_parser = within(Dimension::Speed, -1e4, 1e4))]
    pub speed: Option<f64>,
    /// The crank angle of a step
    #[arg(long, value_name = "Q", default_value = "0.5 deg", conflicts_with = "loads", value_parser = within(Dimension::Angle, 0.001_f64.to_radians(), 90_f64.to_radians()))]
    pub step: f64,
    /// Show the order spectrum of a variable
    #[arg(long, value_name = "VARIABLE")]
    pub spectrum: Vec<String>,
    /// Write every Nth step to results.csv [default: all, thinning out in a very long run]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub every: Option<u32>,
    #[command(flatten)]
    pub strictness: Strictness,
    /// Leave this many working cycles at the start out of the results
    #[arg(long, value_name = "N", default_value = "0", value_parser = clap::value_parser!(u32).range(..=i64::from(MOST_SETTLE_CYCLES)))]
    pub settle_cycles: u32,
    /// A pressure trace, instead of the file's
    #[arg(long, value_name = "FILE", conflicts_with = "loads")]
    pub trace: Option<PathBuf>,
    #[command(flatten)]
    pub history: HistoryArguments,
    #[command(flatten)]
    pub trace_options: TraceArguments,
    #[command(flatten)]
    pub form: FormArguments,
}

pub fn run(mut arguments: Arguments) -> Result<Answer> {
    let (loaded, history) = load(&mut arguments)?;
    let file = &loaded.file;
    let mut outputs = Outputs::in_folder(&arguments.output, &[&file.sources[..], arguments.history.paths()].concat())?;
    let (fmu, source, origin) = match history {
        Some(history) => replay(&loaded, history)?,
        None => own_pressure(&loaded, arguments.step, &mut outputs)?,
    };
    check_spectra(&fmu, &arguments.spectrum)?;
    let Kind::Stress(interface) = fmu.config.kind else { unreachable!("a run steps the stress FMU") };
    let model = Model::new(file.engine.clone(), interface).map_err(file.explain())?;

    let slave = write_and_load(file, &fmu, &mut outputs)?;
    let every = arguments.every.map(|every| every as usize);
    let results = ResultsFile::new(outputs.create("results.csv")?, outputs.target("results.csv"), every);
    let run = analysis::stepper::run(&model, &fmu, slave, source, results, terminal::step_counter())?;

    let summary = Summary::new(&run, file.shaft.as_ref(), loaded.read_warnings.clone());
    let (spectra_text, spectra) = spectra(&model, &run.recording, &arguments.spectrum)?;
    let mut json = json!(summary);
    json["spectra"] = spectra;
    if let Some(shaft) = &file.shaft {
        json["shaft"] = report::cad::json(&shaft.geometry, file.engine.material.density);
    }
    if let Some(painted) = report::run::painted(file, &summary) {
        outputs.write("surface.vtu", painted.vtu().as_bytes())?;
    }
    outputs.write("summary.json", format!("{json:#}\n").as_bytes())?;
    let other_inputs = report::run::OtherInputs {
        options: format!("{} {:?} {:?}", arguments.step, model.interface, arguments.history.map()),
        files: arguments.history.paths().to_vec(),
    };
    let page = report::run::page(file, &model, &run.recording, &summary, &loaded.solids, &origin, other_inputs);
    outputs.write("report.html", page.as_bytes())?;
    let page_path = outputs.target("report.html");
    let closing = format!("\nWrote {}, with the FMU, results.csv and summary.json beside it\n", page_path.display());
    outputs.commit()?;
    let text = [loaded.heading(), report::run::terminal(&summary), spectra_text, closing].concat();
    Ok(Answer::new(text, json).unacceptable_if(arguments.strictness.refuses(&summary.judgement)))
}

/// Reads the engine and any load history, and applies the flags that change the engine.
fn load(arguments: &mut Arguments) -> Result<(Loaded, Option<LoadHistory<'static>>)> {
    let speed = arguments.speed.map(|speed| format!("operation.speed={} rpm", significant(speed / RPM, 14)));
    let pressure = pressure(arguments)?;
    let mut loaded = Loaded::new(&arguments.engine, speed, &pressure)?;
    // A speed from the command line counts as a speed in service.
    let turning_speed = arguments.speed.filter(|&speed| speed != 0.0);
    if let Some((speed, [lowest, highest])) = turning_speed.zip(loaded.file.engine.operation.speed_range.as_mut()) {
        *lowest = lowest.min(speed.abs());
        *highest = highest.max(speed.abs());
    }
    let history = arguments.history.is_given().then(|| open_history(arguments, &mut loaded)).transpose()?;
    loaded.file.engine.operation.settle_cycles = arguments.settle_cycles.into();
    if history.is_none() && loaded.file.engine.operation.speed == Some(0.0) {
        // A shaft that is barred round turns too slowly to vibrate.
        loaded.file.engine.vibration = Vibration::None;
    }
    Ok((loaded, history))
}

fn pressure(arguments: &mut Arguments) -> Result<Pressure> {
    let options = std::mem::take(&mut arguments.trace_options);
    if let Some(path) = &arguments.trace {
        return Ok(Pressure::From(path.clone(), Box::new(options.options(&arguments.form))));
    }
    let replays = arguments.history.is_given();
    if options != TraceArguments::default() || !replays && arguments.form != FormArguments::default() {
        return Err(Error::new(
            "the command line",
            "options for reading a trace were given without --trace",
            "add --trace FILE, or put them in the engine file: pressure_trace = { file = \"…\", unit = \"bar\" }",
        ));
    }
    Ok(if replays { Pressure::NotNeeded } else { Pressure::AsFiled })
}

/// The FMU, its input source, and a description of where the loads come from.
type Plan = (Fmu, InputSource<'static>, String);

fn open_history(arguments: &Arguments, loaded: &mut Loaded) -> Result<LoadHistory<'static>> {
    let history = arguments.history.open(&loaded.file.engine, &arguments.form)?;
    // A history of the speed alone needs the engine file's pressure, but not its speed.
    if history.interface.inputs == Inputs::Speed {
        *loaded = Loaded::new(&arguments.engine, None, &Pressure::AsFiled)?;
        loaded.file.engine.operation.speed.get_or_insert(0.0);
    }
    Ok(history)
}

fn replay(Loaded { file, read_warnings, .. }: &Loaded, history: LoadHistory<'static>) -> Result<Plan> {
    let interface = history.interface.check(&file.engine).map_err(file.explain())?;
    let fmu = Fmu::new(&file.engine, Kind::Stress(interface), read_warnings).map_err(file.explain())?;
    let origin = format!("the {} in {}", history.interface.inputs.name(), history.origin());
    Ok((fmu, InputSource::Replay(Box::new(history)), origin))
}

fn own_pressure(Loaded { file, read_warnings, .. }: &Loaded, step: f64, outputs: &mut Outputs) -> Result<Plan> {
    let engine = &file.engine;
    let speed = engine.speed().and_then(|speed| engine.require_pressure().map(|()| speed)).map_err(file.explain())?;
    let build = |kind| Fmu::new(engine, kind, read_warnings).map_err(file.explain());
    let steps = Steps::new(engine, speed, step);
    let fmu = build(Kind::Stress(Interface::new(if speed == 0.0 { Inputs::Pressure } else { Inputs::Speed }, false)))?;
    let (source, torque) = match engine.vibration {
        _ if speed == 0.0 => (InputSource::Barring(steps), "barred round at rest"),
        Vibration::Coupled => (InputSource::Turning(steps), "with coupled vibration"),
        Vibration::Torsional => {
            outputs.write(fmu_name(file, "-torsion"), &build(Kind::Torsion)?.pack(&Binaries::own()))?;
            (InputSource::Turning(steps), "with torsional vibration")
        }
        Vibration::None => (InputSource::Turning(steps), "without torsional vibration"),
    };
    Ok((fmu, source, format!("the cylinder pressure in steps of {}, {torque}", Dimension::Angle.show(step))))
}

fn fmu_name(file: &EngineFile, suffix: &str) -> String {
    format!("{}{suffix}.fmu", file.path().file_stem().unwrap_or_default().to_string_lossy())
}

/// Writes an FMU among the outputs, and instantiates the same bytes.
fn write_and_load(file: &EngineFile, fmu: &Fmu, outputs: &mut Outputs) -> Result<Slave> {
    let bytes = fmu.pack(&Binaries::own());
    outputs.write(fmu_name(file, ""), &bytes)?;
    Slave::new(&bytes, &fmu.config.guid, outputs.scratch()).map_err(cannot_load)
}

fn cannot_load(cause: String) -> Error {
    Error::new(
        "the output folder",
        format!("the FMU could not be unpacked and loaded: {cause}"),
        "choose a folder on a disk that has room, and from which programs may run",
    )
}

fn check_spectra(fmu: &Fmu, wanted: &[String]) -> Result {
    let columns =
        fmu.variables.iter().filter(|variable| variable.is_input() || variable.is_real() && !variable.is_settable());
    let names: Vec<&str> = columns.map(|variable| variable.name.as_str()).collect();
    let Some(name) = wanted.iter().find(|name| !names.contains(&name.as_str())) else { return Ok(()) };
    let example = nearest(name, names).unwrap_or("throw[1].front.M");
    let remedy = format!("name a column of results.csv, such as {example}");
    Err(Error::new(format!("--spectrum {name}"), "the FMU has no such input or output", remedy))
}

fn spectra(model: &Model, recording: &Recording, wanted: &[String]) -> Result<(String, Value)> {
    let analyser = recording.analyser(model.engine.drive.cycle());
    let mut text = String::new();
    let mut json = json!({});
    let columns = recording.columns.iter().enumerate();
    for (column, variable) in columns.filter(|(_, variable)| wanted.contains(&variable.name)) {
        let cause = "the run has no complete working cycle of at least 8 steps";
        let too_short =
            || Error::new(format!("--spectrum {}", variable.name), cause, "give more loads, or finer steps");
        let lines = analyser.as_ref().ok_or_else(too_short)?(column);
        text += &report::run::spectrum(&variable.name, &lines).to_string();
        json[&variable.name] = lines
            .iter()
            .map(|(order, line)| json!({ "order": order, "amplitude": line.norm(), "phase": line.arg() }))
            .collect();
    }
    Ok((text, json))
}
