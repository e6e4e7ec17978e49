//! Finds the time and each input among the files' columns, by our names or by the user's map.

use super::map::{self, Interpretation};
use crate::Choice;
use crate::engine::Engine;
use crate::error::{Error, Result, nearest};
use crate::input::table::{Column, Name, Stated, Table, list};
use crate::input::units::{Dimension, Unit};
use crate::simulation::variables::{self, Variable};
use crate::simulation::{Inputs, Interface, Signal};

const TIME: &str = "time";

/// Alternative names that need no `--map`.
const ALIASES: [(&str, &[&str]); 3] = [
    (TIME, &["t", "tout", "timestamps", "zeit", "時間", "時刻", "时间", "시간", "время"]),
    ("crank_angle", &["kurbelwinkel", "クランク角", "クランク角度", "曲轴转角"]),
    ("speed", &["drehzahl", "回転数", "回転速度", "转速"]),
];

/// The names of a cylinder's joint in multibody models, as in `bigend3_Fx`.
const JOINTS: [&str; 5] = ["cylinder", "bigend", "crankpin", "conrod", "rod"];

pub struct Finder<'f, 't> {
    pub tables: &'f [Table<'t>],
    pub map: &'f [String],
}

/// A column, with the factor and unit of its numbers.
#[derive(Clone)]
pub struct Found {
    pub file: usize,
    pub column: Column,
    /// The factor that is applied before the unit.
    pub factor: f64,
    /// The unit, or `None` if neither the file nor the user states one.
    pub unit: Option<Unit>,
}

impl Found {
    fn plain(file: usize, column: &Column) -> Self {
        Self { file, column: column.clone(), factor: 1.0, unit: None }
    }

    pub fn is_same_column(&self, other: &Self) -> bool {
        (self.file, self.column.index) == (other.file, other.column.index)
    }
}

/// One of the FMU's inputs, and its column.
pub struct Input {
    pub signal: Signal,
    pub variable: Variable,
    pub found: Found,
}

pub fn dimension(variable: &Variable) -> Dimension {
    match variable.unit {
        variables::Unit::Angle => Dimension::Angle,
        variables::Unit::Speed => Dimension::Speed,
        variables::Unit::Pressure => Dimension::Pressure,
        variables::Unit::Moment => Dimension::Torque,
        _ => Dimension::Force,
    }
}

/// The headings that stand for one of our names, the best first.
fn spellings(name: &str) -> Vec<String> {
    let mut spellings = vec![name.to_owned()];
    let aliases = ALIASES.iter().filter(|(ours, _)| *ours == name).flat_map(|(_, aliases)| *aliases);
    spellings.extend(aliases.map(|alias| alias.to_string()));
    if let Some((number, axis @ ("x" | "y" | "z"))) =
        name.strip_prefix("cylinder[").and_then(|rest| rest.split_once("].F"))
    {
        spellings.extend(JOINTS.map(|joint| format!("{joint}{number}_F{axis}")));
    }
    spellings
}

impl Finder<'_, '_> {
    /// Chooses the kind of inputs of which the files have the largest share. It chooses the speed alone only if
    /// the files hold nothing else, so that loads under other names are never ignored.
    pub fn kind_of_inputs(&self, engine: &Engine, torque_input: bool) -> Inputs {
        let of_speed = variables::inputs(engine, Interface::new(Inputs::Speed, torque_input));
        let beside_time: usize = self.tables.iter().map(|table| table.columns.len() - 1).sum();
        if beside_time == of_speed.len() && self.has("speed", Dimension::Speed) {
            return Inputs::Speed;
        }
        let share = |inputs: Inputs| {
            let (present, missing) = self.loads(engine, inputs);
            (1000 * present).checked_div(present + missing.len())
        };
        Inputs::ALL.iter().copied().rev().max_by_key(|&inputs| share(inputs)).unwrap_or(Inputs::Forces)
    }

    /// Counts the loads of one kind of inputs in the files, and names those that are missing.
    pub fn loads(&self, engine: &Engine, inputs: Inputs) -> (usize, Vec<String>) {
        let mut loads = variables::inputs(engine, Interface { inputs, torque_input: false });
        loads.retain(|(signal, _)| !matches!(signal, Signal::CrankAngle | Signal::Speed));
        let (present, missing): (Vec<_>, Vec<_>) =
            loads.into_iter().map(|(_, load)| load).partition(|load| self.has(&load.name, dimension(load)));
        (present.len(), missing.into_iter().map(|load| load.name).collect())
    }

    /// Refuses a pair that names no input, or a time that no file has.
    pub fn check_map(&self, variables: &[(Signal, Variable)], kind: Inputs) -> Result {
        let names = || variables.iter().map(|(_, variable)| variable.name.as_str()).chain([TIME]);
        for pair in self.map {
            let (ours, theirs) = pair.split_once('=').unwrap_or((pair, ""));
            if theirs.trim().is_empty() || names().all(|name| map::matches(ours, name).is_none()) {
                let like = nearest(ours, names()).unwrap_or("crank_angle");
                return Err(Error::new(
                    format!("--map {pair}"),
                    format!("this does not name an input of --inputs {} and a column", kind.name()),
                    format!("write our name, then the file's column: --map \"{like}=My column [unit]\""),
                ));
            }
            let in_file = |file| self.resolve(theirs, "", Dimension::Time, &[file]).is_ok();
            if ours.trim() == TIME && !self.files().into_iter().any(in_file) {
                self.resolve(theirs, "", Dimension::Time, &self.files())?;
            }
        }
        Ok(())
    }

    /// Finds a file's time column. The default is the first column, if it has no heading or mentions the time.
    pub fn time_column(&self, file: usize) -> Result<Found> {
        let mapped = self.mapped(TIME).find_map(|(theirs, _)| self.resolve(theirs, "", Dimension::Time, &[file]).ok());
        let mut found = mapped.map_or_else(|| self.named(TIME, Dimension::Time, &[file]), |found| vec![found]);
        let first = &self.tables[file].columns[0];
        if found.is_empty() && first.is_steady && (!first.has_heading() || first.mentions(&["time", "zeit"])) {
            found.push(Found::plain(file, first));
        }
        self.with_unit(self.only(TIME, found, &[file])?, TIME, Dimension::Time)
    }

    pub fn input(&self, variable: &Variable, times: &[Found]) -> Result<Found> {
        let name = &variable.name;
        let dimension = dimension(variable);
        let found = self.with_unit(self.find(name, dimension)?, name, dimension)?;
        if found.is_same_column(&times[found.file]) {
            return Err(self.tables[found.file].error(
                format!("column {} is taken for both the time and {name}", found.column),
                "columns count from 1; name the right one for each with --map",
            ));
        }
        Ok(found)
    }

    pub fn find(&self, name: &str, dimension: Dimension) -> Result<Found> {
        match self.mapped(name).next() {
            Some((theirs, index)) => self.resolve(theirs, index, dimension, &self.files()),
            None => self.only(name, self.named(name, dimension, &self.files()), &self.files()),
        }
    }

    pub fn has(&self, name: &str, dimension: Dimension) -> bool {
        self.mapped(name).next().is_some() || !self.named(name, dimension, &self.files()).is_empty()
    }

    fn files(&self) -> Vec<usize> {
        (0..self.tables.len()).collect()
    }

    /// The map's entries for a name, in reverse order, each with the index that `*` stands for.
    fn mapped<'n>(&self, name: &'n str) -> impl Iterator<Item = (&str, &'n str)> {
        let pairs = self.map.iter().rev().filter_map(|pair| pair.split_once('='));
        pairs.filter_map(move |(ours, theirs)| Some((theirs, map::matches(ours, name)?)))
    }

    fn named(&self, name: &str, dimension: Dimension, files: &[usize]) -> Vec<Found> {
        let called = |name: String| {
            let name = Name::new(&name);
            let fitting = self.columns(files).filter(|(_, column)| column.is_called_with_unit(&name, dimension));
            fitting.map(|(file, column)| Found::plain(file, column)).collect::<Vec<_>>()
        };
        spellings(name).into_iter().map(called).find(|found| !found.is_empty()).unwrap_or_default()
    }

    fn columns(&self, files: &[usize]) -> impl Iterator<Item = (usize, &Column)> {
        files.iter().flat_map(|&file| self.tables[file].columns.iter().map(move |column| (file, column)))
    }

    fn only(&self, name: &str, mut found: Vec<Found>, files: &[usize]) -> Result<Found> {
        let prefix = if self.tables.len() > 1 { "FILE:" } else { "" };
        let (cause, remedy) = match found.len() {
            1 => return Ok(found.remove(0)),
            0 => (
                format!("there is no column of numbers for {name}"),
                format!(
                    "name it by heading or number with --map \"{name}={prefix}COLUMN [unit]\", or choose other \
                     --inputs; there are {}",
                    self.choices(files)
                ),
            ),
            _ => (
                format!("several columns are called {name}: {}", self.listed(&found)),
                format!("choose by number, with --map \"{name}={prefix}2\""),
            ),
        };
        Err(self.error(files, cause, remedy))
    }

    /// The column that the user means by `theirs`.
    fn resolve(&self, theirs: &str, index: &str, dimension: Dimension, files: &[usize]) -> Result<Found> {
        let interpretations = map::interpretations(theirs, index, dimension);
        let mut fitting =
            interpretations.iter().map(|interpretation| (interpretation, self.locate(interpretation, files)));
        let mut next_fit = || fitting.find(|(_, found)| !found.is_empty());
        let typed = if index.is_empty() { format!("\"{theirs}\"") } else { format!("\"{theirs}\" with {index} for *") };
        let Some((interpretation, mut found)) = next_fit() else {
            let how = if files.len() > 1 { "write FILE:COLUMN, and " } else { "" };
            let remedy = format!("{how}choose from {}", self.choices(files));
            return Err(self.error(files, format!("no column of numbers is called {typed}"), remedy));
        };
        if found.len() > 1 {
            let remedy = format!("choose by number from {}", self.listed(&found));
            return Err(self.error(files, format!("several columns could be {typed}"), remedy));
        }
        let is_product_of_numbers = interpretation.name.parse::<usize>().is_ok() && interpretation.factor.abs() != 1.0;
        if is_product_of_numbers && std::iter::from_fn(next_fit).any(|(_, other)| !other[0].is_same_column(&found[0])) {
            let cause = format!("in {typed}, either number could be the column");
            return Err(self.error(files, cause, "write the factor with a decimal point, as in 2.0*4".into()));
        }
        Ok(found.remove(0))
    }

    /// The columns that fit an interpretation: those of that name, or else those of the file that it names.
    fn locate(&self, interpretation: &Interpretation, files: &[usize]) -> Vec<Found> {
        let within = |file: usize, sign: f64, name: &str| {
            let table = &self.tables[file];
            let columns = match name {
                _ if interpretation.is_literal => table.headed(name),
                "" => table.columns.iter().skip(1).collect(),
                _ => table.candidates(name),
            };
            let factor = sign * interpretation.factor;
            let unit = interpretation.unit;
            columns.into_iter().map(|column| Found { file, column: column.clone(), factor, unit }).collect::<Vec<_>>()
        };
        let needs_file =
            interpretation.name.is_empty() || files.len() > 1 && interpretation.name.parse::<usize>().is_ok();
        let anywhere = files.iter().filter(|_| !needs_file).flat_map(|&file| within(file, 1.0, &interpretation.name));
        let in_named_file = |&file: &usize| {
            let column = map::after_file(&interpretation.name, &self.tables[file].path, file + 1)?;
            let (sign, name) = if interpretation.is_literal { (1.0, column) } else { map::signed(column) };
            Some(within(file, sign, name))
        };
        let found: Vec<Found> = anywhere.collect();
        if found.is_empty() { files.iter().filter_map(in_named_file).flatten().collect() } else { found }
    }

    /// Takes the unit from the heading, unless the user has given one.
    fn with_unit(&self, found: Found, name: &str, dimension: Dimension) -> Result<Found> {
        match (found.unit, found.column.unit(dimension)) {
            (Some(_), _) | (_, Stated::Nothing) => Ok(found),
            (None, Stated::Known(unit, _)) => Ok(Found { unit: Some(unit), ..found }),
            (None, Stated::Other(unit)) => {
                let column = &found.column;
                let number = column.index + 1;
                Err(self.tables[found.file].error(
                    format!("column {column} is in \"{unit}\", which is not a unit of {}", dimension.describe().0),
                    format!(
                        "{}; give it with --map \"{name}={}{number} [unit]\"",
                        dimension.advice(),
                        self.prefix(found.file)
                    ),
                ))
            }
        }
    }

    /// The prefix of this file's columns in a map.
    fn prefix(&self, file: usize) -> String {
        let name = self.tables[file].path.file_name().unwrap_or_default().display();
        if self.tables.len() > 1 { format!("{name}:") } else { String::new() }
    }

    fn choices(&self, files: &[usize]) -> String {
        list(self.columns(files).map(|(file, column)| format!("{}{column}", self.prefix(file))))
    }

    fn listed(&self, found: &[Found]) -> String {
        list(found.iter().map(|found| format!("{}{}", self.prefix(found.file), found.column)))
    }

    fn error(&self, files: &[usize], cause: String, remedy: String) -> Error {
        Error::new(list(files.iter().map(|&file| self.tables[file].path.display())), cause, remedy)
    }
}
