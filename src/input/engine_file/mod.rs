//! The engine file: TOML, with a unit on every quantity.

mod accepted;
mod around_shaft;
mod declaration;
mod document;
mod drive;
pub mod host;
pub mod keys;
mod lubrication;
mod material;
mod operation;
pub mod schema;
mod section;
mod shaft;
mod supports;
mod surface;
mod tables;
mod torsion;
mod trace;
mod vibration;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::trace::Trace;
use super::{limits, text};
use crate::Choice;
use crate::cad;
use crate::engine::{Drive, Engine, Fault, Lubrication, Omitted, Operation, Vibration};
use crate::error::{Error, Result};
use crate::solid::{self, Cache, Extra};
use crate::warning::Warning;
pub use around_shaft::{around_shaft, by_key};
use document::Document;
pub use operation::Pressure;
use operation::Reader;
use section::Section;
pub use section::Setting;

/// What `crankfmu new` writes.
pub const TEMPLATE: &str = include_str!("template.toml");

pub struct EngineFile {
    pub engine: Engine,
    /// Every value that was used for the engine, including the defaults.
    pub settings: Vec<Setting>,
    /// The traces that were read.
    pub traces: Vec<(PathBuf, Trace)>,
    /// The files that no output may replace.
    pub sources: Vec<PathBuf>,
    /// `None` unless the file names a CAD file.
    pub shaft: Option<cad::Shaft>,
    cache: Cache,
    document: Document,
}

impl EngineFile {
    /// Reads a file, or standard input for `-`, with each `table.key=value` of `changes` applied.
    pub fn open(path: &Path, changes: &[impl AsRef<str>], pressure: &Pressure) -> Result<Self> {
        if path == "-" {
            return Self::parse("engine".as_ref(), standard_input()?, changes, pressure);
        }
        let text = text::read_to_string(text::open(path, limits::ENGINE_FILE_BYTES)?).map_err(Error::reading(path))?;
        Self::parse(path, &text, changes, pressure)
    }

    pub fn parse(path: &Path, text: &str, changes: &[impl AsRef<str>], pressure: &Pressure) -> Result<Self> {
        let mut document = Document::parse(path, text)?;
        changes.iter().try_for_each(|change| document.set(change.as_ref()))?;
        let settings = RefCell::default();
        let top = Section::top(&document, &keys::TOP, keys::TABLES, &settings);
        let format = top.value("format")?;
        if format != keys::FORMAT {
            let cause = format!("this release reads format {}, not {format}", keys::FORMAT);
            return Err(top.error("format", &cause, "use a newer crankfmu"));
        }
        top.refuse_unknown(&[keys::TABLES, &[&accepted::ACCEPTED]].concat())?;

        let drive_table = top.child(&keys::ENGINE)?;
        let drive = drive::read(&drive_table)?;
        let mut cache = Cache::beside(path);
        let shaft = Some(top.child(&keys::SHAFT)?).filter(Section::is_present);
        let shaft = shaft.map(|table| shaft::read(&table, &drive_table, &document, &drive, &mut cache)).transpose()?;
        let mut engine = hardware(&top, path, drive, shaft.as_ref())?;
        if let Some(own) = &shaft {
            shaft::fit(&mut engine, &own.geometry, &drive_table).map_err(|fault| document.explain(&fault))?;
        }
        engine.accepted = accepted::read(&document)?;
        let shared = [top.child(&keys::BEARINGS)?, top.child(&keys::OUTBOARD_BEARING)?, top.child(&keys::METHOD)?];
        engine.lubrication = lubrication::read(&top, shared, &engine)?;
        engine.validate().map_err(|fault| document.explain(&fault))?;
        let mut reader = Reader { document: &document, drive: &engine.drive, pressure, named: vec![], traces: vec![] };
        let operation = reader.operation(&top.child(&keys::OPERATION)?, engine.torsion.as_ref())?;
        let Reader { named, traces, .. } = reader;
        engine.operation = operation;
        engine.validate().map_err(|fault| document.explain(&fault))?;

        let paths = traces.iter().map(|(path, _)| path).chain(shaft.as_ref().map(|shaft| &shaft.path)).cloned();
        let sources = [path.to_owned()].into_iter().chain(named).chain(paths).collect();
        Ok(Self { engine, settings: settings.take(), traces, sources, shaft, cache, document })
    }

    /// Gives the engine the finite-element results that its methods ask for, and any `extra` ones. `stage` is called with
    /// what is being done.
    pub fn solve(&mut self, extra: Extra, stage: &dyn Fn(&str)) -> Result<Vec<solid::Results>> {
        let Self { engine, cache, document, .. } = self;
        match &mut self.shaft {
            Some(shaft) => shaft.attach(engine, extra, cache, stage).map(|()| Vec::new()),
            None => solid::attach_with(extra, engine, &document.path, cache, &|throw, what| {
                stage(&format!("throw {}, {what}", throw + 1))
            }),
        }
    }

    pub fn path(&self) -> &Path {
        &self.document.path
    }

    /// Returns a function for `map_err` that shows a fault at its place in the file.
    pub fn explain(&self) -> impl Fn(Fault) -> Error {
        |fault| self.document.explain(&fault)
    }

    /// Returns the warnings from reading the traces and the finite-element results.
    pub fn warnings(&self) -> impl Iterator<Item = Warning> {
        self.traces.iter().flat_map(|(_, trace)| &trace.warnings).chain(&self.cache.warnings).cloned()
    }
}

/// Reads standard input once and keeps the text, since a command may open its engine twice.
fn standard_input() -> Result<&'static str> {
    static TEXT: OnceLock<String> = OnceLock::new();
    if let Some(text) = TEXT.get() {
        return Ok(text);
    }
    let capped = text::Capped::new(std::io::stdin(), limits::ENGINE_FILE_BYTES);
    let text = text::read_to_string(capped).map_err(Error::reading("standard input".as_ref()))?;
    Ok(TEXT.get_or_init(|| text))
}

/// Reads the engine without its lubrication and operation.
fn hardware(top: &Section, path: &Path, drive: Drive, shaft: Option<&cad::Shaft>) -> Result<Engine> {
    fn optional<T>(section: Section, read: fn(&Section) -> Result<T>) -> Result<Option<T>> {
        section.is_present().then(|| read(&section)).transpose()
    }
    let file_name = || path.file_stem().unwrap_or_default().to_string_lossy().replace(char::is_control, " ");
    let name = top.text("name")?.filter(|name| !name.trim().is_empty()).unwrap_or_else(file_name);

    let material = material::read(&top.child(&keys::MATERIAL)?)?;
    let throws = top.child(&keys::THROWS)?;
    let throws = if shaft.is_some() { throws } else { throws.required()? };
    let bearings = top.child(&keys::BEARINGS)?;
    let count = drive.throws();
    let method = top.child(&keys::METHOD)?;
    let torsion = top.child(&keys::TORSION)?;
    let usual_vibration = if torsion.is_present() { Vibration::Torsional } else { Vibration::None };
    let vibration = method.maybe_choice("vibration", Vibration::ALL)?.unwrap_or(usual_vibration);
    let throw = |index| match shaft {
        Some(shaft) => shaft::throw(&throws.item(index, count), &shaft.geometry, index, material.density),
        None => tables::throw(&throws.item(index, count), drive.crank_radius(), material.density),
    };
    let has_real_fillets = shaft.is_some_and(|shaft| !shaft::has_sharp_corners(&shaft.geometry));
    let bearing = |index| supports::bearing(&bearings.item(index, count + 1));
    let mut engine = Engine {
        name,
        throws: (0..count).map(throw).collect::<Result<_>>()?,
        cad: shaft.map(cad::Shaft::unsolved),
        bearings: (0..=count).map(bearing).collect::<Result<_>>()?,
        thrust: vibration::thrust(&bearings)?,
        surface: optional(top.child(&keys::SURFACE)?, surface::read)?,
        method: tables::method(&method, vibration == Vibration::Coupled || shaft.is_some(), has_real_fillets)?,
        vibration,
        modal: optional(top.child(&keys::VIBRATION)?, vibration::modal)?,
        pulley: optional(top.child(&keys::PULLEY)?, supports::disc)?,
        flywheel: optional(top.child(&keys::FLYWHEEL)?, supports::disc)?,
        outboard: optional(top.child(&keys::OUTBOARD_BEARING)?, supports::outboard)?,
        front_load: optional(top.child(&keys::FRONT_LOAD)?, supports::side_load)?,
        rear_load: optional(top.child(&keys::REAR_LOAD)?, supports::side_load)?,
        shrink_fit: optional(top.child(&keys::SHRINK_FIT)?, tables::shrink_fit)?,
        studs: optional(top.child(&keys::STUDS)?, tables::studs)?,
        torsion: None,
        host: optional(top.child(&keys::HOST)?, host::read)?,
        lubrication: Lubrication::default(),
        operation: Operation::default(),
        accepted: BTreeMap::new(),
        omitted: Omitted {
            vibration: !method.has("vibration"),
            bearing_method: !method.has("bearings"),
            speed_range: !top.child(&keys::OPERATION)?.has("speed_range"),
            structure: !method.has("structure"),
            throw_inertia: torsion::omits_an_inertia(&torsion),
        },
        drive,
        material,
    };
    engine.torsion = torsion.is_present().then(|| torsion::read(&torsion, &engine)).transpose()?;
    Ok(engine)
}

#[cfg(test)]
mod tests;
