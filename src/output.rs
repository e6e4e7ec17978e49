//! Writes files completely or not at all, and never overwrites an input.

pub mod program;

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempDir;

use crate::error::{Error, Result};

/// The scratch folders to remove on an interrupt. Holding the lock delays an interrupt while finished
/// files are moved into place.
static IN_USE: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn in_use() -> MutexGuard<'static, Vec<PathBuf>> {
    IN_USE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Handles an interrupt: stops child programs, removes all unfinished work and ends the process.
pub fn abandon(status: i32) -> ! {
    let _no_more_starts = program::stop_all();
    let folders = in_use();
    folders.iter().for_each(|folder| _ = fs::remove_dir_all(folder));
    std::process::exit(status)
}

/// A folder that is removed when it is dropped or the process is interrupted.
pub struct Scratch(TempDir);

impl Scratch {
    pub fn new(parent: &Path) -> io::Result<Self> {
        let mut folders = in_use();
        let folder = tempfile::Builder::new().prefix(".crankfmu-").tempdir_in(parent)?;
        folders.push(folder.path().to_owned());
        Ok(Self(folder))
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        in_use().retain(|folder| folder != self.0.path());
    }
}

/// Files that appear in a folder together, once all are complete.
pub struct Outputs {
    folder: PathBuf,
    inputs: Vec<PathBuf>,
    scratch: Scratch,
    names: Vec<PathBuf>,
}

impl Outputs {
    /// The folder is made only when the files are committed.
    pub fn in_folder(folder: &Path, inputs: &[PathBuf]) -> Result<Self> {
        let nearest = folder.ancestors().find(|ancestor| ancestor.exists()).unwrap_or(Path::new("."));
        if !nearest.is_dir() {
            return Err(unusable(nearest, "this is a file, where a folder is needed"));
        }
        Ok(Self {
            folder: folder.to_owned(),
            inputs: inputs.iter().filter_map(|input| input.canonicalize().ok()).collect(),
            scratch: Scratch::new(nearest).map_err(Error::writing(folder))?,
            names: Vec::new(),
        })
    }

    /// Writes a single file.
    pub fn one(path: &Path, inputs: &[PathBuf], bytes: &[u8]) -> Result {
        let name = path
            .file_name()
            .ok_or_else(|| Error::new(path.display(), "this path has no file name", "add a file name"))?;
        let mut outputs = Self::in_folder(path.parent().unwrap_or(Path::new("")), inputs)?;
        outputs.write(name, bytes)?;
        outputs.commit()
    }

    /// A folder for temporary files.
    pub fn scratch(&self) -> &Path {
        self.scratch.path()
    }

    pub fn target(&self, name: impl AsRef<Path>) -> PathBuf {
        self.folder.join(name)
    }

    pub fn create(&mut self, name: impl AsRef<Path>) -> Result<File> {
        let target = self.target(&name);
        if target.canonicalize().is_ok_and(|target| self.inputs.contains(&target)) {
            return Err(unusable(&target, "this output would replace one of the inputs"));
        }
        if target.exists() && !target.is_file() {
            return Err(unusable(&target, "something that is not a plain file has this output's name"));
        }
        self.names.push(name.as_ref().to_owned());
        File::create(self.scratch().join(name)).map_err(Error::writing(&target))
    }

    pub fn write(&mut self, name: impl AsRef<Path>, bytes: &[u8]) -> Result {
        let mut file = self.create(&name)?;
        file.write_all(bytes).and_then(|()| file.sync_data()).map_err(Error::writing(&self.target(name)))
    }

    pub fn commit(self) -> Result {
        let moved = {
            let _no_interrupt = in_use();
            fs::create_dir_all(&self.folder).and_then(|()| {
                self.names.iter().try_for_each(|name| fs::rename(self.scratch().join(name), self.target(name)))
            })
        };
        moved.map_err(Error::writing(&self.folder))
    }
}

fn unusable(path: &Path, cause: &str) -> Error {
    Error::new(path.display(), cause, "choose another place for the output")
}
