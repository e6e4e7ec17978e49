//! Finds the Gmsh program.
//!
//! pip installs it as a Python script, with a `gmsh.bat` on Windows. Both take the first Python on
//! the path that is called `python`. That may be the wrong one, and Debian has none, so we choose the Python ourselves.

use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The ways to start Gmsh, in the order in which they are tried.
pub fn commands() -> Vec<Command> {
    if let Some(named) = std::env::var_os("CRANKFMU_GMSH") {
        return ways_to_start(Path::new(&named));
    }
    let own_folder = std::env::current_exe().ok().and_then(|own| own.parent().map(PathBuf::from));
    let path = std::env::var_os("PATH").unwrap_or_default();
    let folders = own_folder.into_iter().chain(std::env::split_paths(&path));
    let names: &[&str] = if cfg!(windows) { &["gmsh", "gmsh.exe", "gmsh.bat"] } else { &["gmsh"] };
    let programs = folders.flat_map(|folder| names.iter().map(move |name| folder.join(name)));
    let found: Vec<Command> =
        programs.filter(|program| program.is_file()).flat_map(|program| ways_to_start(&program)).collect();
    if found.is_empty() { vec![Command::new("gmsh")] } else { found }
}

fn ways_to_start(program: &Path) -> Vec<Command> {
    if !is_pip_script(program) {
        return vec![Command::new(program)];
    }
    let pythons = program.parent().and_then(python_of).into_iter().chain(["python3", "python"].map(PathBuf::from));
    let with_python = |python| {
        let mut command = Command::new(python);
        command.arg(program);
        command
    };
    pythons.map(with_python).collect()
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
