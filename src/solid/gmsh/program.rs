//! Finds the Gmsh program.
//!
//! pip installs it as a Python script, with a `gmsh.bat` on Windows. Both take the first Python on
//! the path, which is the wrong one unless the environment is activated.

use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};
use std::process::Command;

pub fn command() -> Command {
    if let Some(named) = std::env::var_os("CRANKFMU_GMSH") {
        return Command::new(named);
    }
    let own_folder = std::env::current_exe().ok().and_then(|own| own.parent().map(PathBuf::from));
    let path = std::env::var_os("PATH").unwrap_or_default();
    let mut folders = own_folder.into_iter().chain(std::env::split_paths(&path));
    folders.find_map(|folder| in_folder(&folder)).unwrap_or_else(|| Command::new("gmsh"))
}

fn in_folder(folder: &Path) -> Option<Command> {
    let script = folder.join("gmsh");
    if let Some(python) = python_of(folder).filter(|_| is_pip_script(&script)) {
        let mut command = Command::new(python);
        command.arg(script);
        return Some(command);
    }
    let names: &[&str] = if cfg!(windows) { &["gmsh.exe", "gmsh.bat"] } else { &["gmsh"] };
    names.iter().map(|name| folder.join(name)).find(|program| program.is_file()).map(Command::new)
}

/// The Python of a scripts folder. On Windows, outside a virtual environment, it is one folder up.
fn python_of(scripts: &Path) -> Option<PathBuf> {
    let places = ["python", "python3", "../python"].map(|name| scripts.join(format!("{name}{EXE_SUFFIX}")));
    places.into_iter().find(|python| python.is_file())
}

fn is_pip_script(script: &Path) -> bool {
    script.metadata().is_ok_and(|file| file.len() < 1000)
        && std::fs::read_to_string(script).is_ok_and(|text| text.contains("import gmsh"))
}
