//! Finite-element results on disk, one JSON file for each shape, named by a hash of it.
//!
//! Users keep these files. A change to what they hold needs a new [`FORMAT`] and a way to read the
//! old. `tests/frozen` holds a sample of each.
//!
//! Formats 1 and 2 have the same fields. But format 1 was meshed under the user's own Gmsh options,
//! so its results are used only if they show the mesh that was asked for.
//!
//! Format 3 has only concentration factors. The stiffness and mass in formats 1 and 2 are still used, so that an FMU that
//! is built again has the modes that its saved states refer to.
//!
//! A file has a checksum of its results, unless an earlier release wrote it.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::failure::Failure;
use crate::output::Outputs;
use crate::warning::{self, Warning};

const FORMAT: u64 = 3;

/// A shape whose results a cache may hold.
pub trait Stored: Serialize {
    /// The prefix of its file names.
    const KIND: &'static str;
    type Results: Serialize + DeserializeOwned;

    /// Whether results of format 1 are those of a mesh as fine as was asked for.
    fn was_finely_meshed(&self, _results: &Self::Results) -> bool {
        true
    }
}

/// A shape whose results are added to the cache.
pub trait Solvable: Stored {
    /// Returns the results, and the stress field as a ParaView file if it has one.
    fn solve(&self, stage: &dyn Fn(&str)) -> Result<(Self::Results, Option<String>), Failure>;
}

/// The result of looking for a shape in the cache.
enum Cached<T> {
    Valid(T),
    Coarse(T),
    Damaged,
    Missing,
}

pub struct Cache {
    folder: PathBuf,
    /// The entries that this process has solved, in case the folder cannot be written to.
    solved: HashMap<PathBuf, Value>,
    pub warnings: Vec<Warning>,
}

fn key(shape: &impl Serialize) -> Value {
    rounded(json!(shape))
}

/// Rounds lengths to the nanometre, so that the same shape in other units has the same key.
fn rounded(value: Value) -> Value {
    match value {
        Value::Number(number) => json!(number.as_f64().map(|length| (length * 1e9).round() / 1e9)),
        Value::Object(fields) => fields.into_iter().map(|(name, field)| (name, rounded(field))).collect(),
        other => other,
    }
}

/// The SHA-256 of the names and numbers in a value. It depends neither on the order of fields nor on how numbers are written.
fn checksum(value: &Value) -> String {
    fn add(hash: &mut Sha256, value: &Value) {
        match value {
            Value::Array(items) => items.iter().for_each(|item| add(hash, item)),
            Value::Object(fields) => {
                for (name, field) in BTreeMap::from_iter(fields) {
                    hash.update(name);
                    add(hash, field);
                }
            }
            // Adding zero removes the sign of −0.
            Value::Number(number) => hash.update((number.as_f64().unwrap_or(0.0) + 0.0).to_le_bytes()),
            other => hash.update(other.to_string()),
        }
    }
    let mut hash = Sha256::new();
    add(&mut hash, value);
    hexadecimal(&hash.finalize())
}

fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

impl Cache {
    /// Uses the folder in `CRANKFMU_CACHE`, or else `crankfmu-cache` beside the engine file.
    pub fn beside(engine_file: &Path) -> Self {
        Self::new(
            std::env::var_os("CRANKFMU_CACHE")
                .map_or_else(|| engine_file.with_file_name("crankfmu-cache"), PathBuf::from),
        )
    }

    pub fn new(folder: PathBuf) -> Self {
        Self { folder, solved: HashMap::new(), warnings: Vec::new() }
    }

    fn path<S: Stored>(&self, shape: &S) -> PathBuf {
        let hash = hexadecimal(&Sha256::digest(key(shape).to_string())[..8]);
        self.folder.join(format!("{}-{hash}.json", S::KIND))
    }

    /// Returns a shape's results if the cache has sound ones.
    pub fn get<S: Stored>(&mut self, shape: &S) -> Option<S::Results> {
        match self.read(&self.path(shape), shape) {
            Ok(Cached::Valid(results)) => Some(results),
            _ => None,
        }
    }

    /// A shape's results, and the file of its stress field if that is there.
    pub fn get_or_solve<S: Solvable>(
        &mut self,
        shape: &S,
        stage: &dyn Fn(&str),
    ) -> Result<(S::Results, Option<PathBuf>), Failure> {
        let path = self.path(shape);
        let results = match self.read(&path, shape)? {
            Cached::Valid(results) => results,
            Cached::Missing => self.solve(&path, shape, stage)?,
            Cached::Damaged => {
                self.warn(warning::files::cache_replaced(&path.display().to_string(), "was damaged"));
                let explain = |(cause, remedy)| (format!("{} is damaged, and {cause}", path.display()), remedy);
                self.solve(&path, shape, stage).map_err(explain)?
            }
            Cached::Coarse(coarse) => self.solve_again(&path, shape, coarse, stage),
        };
        Ok((results, Some(path.with_extension("vtu")).filter(|field| field.exists())))
    }

    pub fn warn(&mut self, warning: Warning) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    fn read<S: Stored>(&mut self, path: &Path, shape: &S) -> Result<Cached<S::Results>, Failure> {
        let from_disk = || std::fs::read(path).ok().map(|bytes| serde_json::from_slice(&bytes).unwrap_or(Value::Null));
        let Some(entry) = self.solved.get(path).cloned().or_else(from_disk) else { return Ok(Cached::Missing) };
        let format = entry["format"].as_u64().unwrap_or(0);
        if format > FORMAT {
            return Err((
                format!("{} has format {format}, and this release reads format {FORMAT}", path.display()),
                "use a newer crankfmu, or move the file away".into(),
            ));
        }
        let is_intact = entry.get("checksum").is_none_or(|stored| *stored == checksum(&entry["results"]));
        let results =
            serde_json::from_value(entry["results"].clone()).ok().filter(|_| is_intact && entry["shape"] == key(shape));
        Ok(match results {
            Some(results) if format >= 2 => Cached::Valid(results),
            Some(results) if shape.was_finely_meshed(&results) => {
                self.warn(warning::files::cache_of_earlier_release(&self.folder.display().to_string()));
                Cached::Valid(results)
            }
            Some(results) => Cached::Coarse(results),
            None => Cached::Damaged,
        })
    }

    fn solve<S: Solvable>(&mut self, path: &Path, shape: &S, stage: &dyn Fn(&str)) -> Result<S::Results, Failure> {
        let (results, field) = shape.solve(stage)?;
        let mut entry = json!({ "format": FORMAT, "shape": key(shape), "results": results });
        entry["checksum"] = checksum(&entry["results"]).into();
        if serde_json::from_value::<S::Results>(entry["results"].clone()).is_err() {
            return Err(("the solution is not finite".into(), "check the throw's dimensions".into()));
        }
        let field = field.map(|field| (path.with_extension("vtu"), field));
        self.write(field.into_iter().chain([(path.to_owned(), entry.to_string() + "\n")]).collect());
        self.solved.insert(path.to_owned(), entry);
        Ok(results)
    }

    /// Replaces coarse results. If that fails, they are used with a doubt.
    fn solve_again<S: Solvable>(
        &mut self,
        path: &Path,
        shape: &S,
        coarse: S::Results,
        stage: &dyn Fn(&str),
    ) -> S::Results {
        let file = path.display().to_string();
        match self.solve(path, shape, stage) {
            Ok(results) => {
                self.warn(warning::files::cache_replaced(
                    &file,
                    "came from too coarse a mesh, as an option in Gmsh's own settings can cause",
                ));
                results
            }
            Err((cause, remedy)) => {
                self.warn(warning::files::cache_too_coarse(&file, &cause, &remedy));
                // Equal throws need not try again.
                self.solved
                    .insert(path.to_owned(), json!({ "format": FORMAT, "shape": key(shape), "results": coarse }));
                coarse
            }
        }
    }

    fn write(&mut self, files: Vec<(PathBuf, String)>) {
        let write = || {
            let mut outputs = Outputs::in_folder(&self.folder, &[])?;
            files
                .iter()
                .try_for_each(|(path, text)| outputs.write(path.file_name().unwrap_or_default(), text.as_bytes()))?;
            outputs.commit()
        };
        if write().is_err() {
            self.warn(warning::files::cache_not_written(&self.folder.display().to_string()));
        }
    }
}
