//! Runs Gmsh, the external mesher.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use wait_timeout::ChildExt;

use super::Failure;
use super::mesh::Mesh;
use crate::output::Scratch;

/// A throw takes it a few seconds.
const PATIENCE: f64 = 120.0;
const LARGEST_MESH_BYTES: u64 = 100 << 20;

/// Tried in turn while the mesh has elements that curving turned inside out.
const REPAIRS: [&str; 4] = [
    "",
    "Mesh.MeshSizeFromCurvature = 12; Mesh.MeshSizeFactor = 0.98; Mesh.OptimizeThreshold = 0.5;",
    "Mesh.MeshSizeFromCurvature = 16; Mesh.MeshSizeFactor = 0.95; Mesh.OptimizeThreshold = 0.5;",
    "Mesh.MeshSizeFromCurvature = 16; Mesh.HighOrderOptimize = 1;",
];

pub fn mesh(script: &str) -> Result<Mesh, Failure> {
    let no_room = |error: std::io::Error| {
        (format!("cannot write Gmsh's files: {error}"), "make room in the temporary folder".to_owned())
    };
    let folder = Scratch::new(&std::env::temp_dir()).map_err(no_room)?;
    for repair in REPAIRS {
        fs::write(folder.path().join("solid.geo"), format!("{script}{repair}\n")).map_err(no_room)?;
        let mesh = run(folder.path())?;
        if mesh.is_sound() {
            return Ok(mesh);
        }
    }
    Err((
        "Gmsh's mesh has elements turned inside out".into(),
        "look for a thin wall or a sliver, such as a bore that nearly meets a fillet".into(),
    ))
}

fn run(folder: &Path) -> Result<Mesh, Failure> {
    let program = std::env::var_os("CRANKFMU_GMSH").unwrap_or_else(|| OsString::from("gmsh"));
    let seconds = std::env::var("CRANKFMU_GMSH_TIMEOUT").map_or(Some(PATIENCE), |text| text.parse().ok());
    let patience = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let patience = patience.ok_or_else(|| {
        ("CRANKFMU_GMSH_TIMEOUT is not a number of seconds".to_owned(), "set it to one, such as 600".to_owned())
    })?;
    let (log, output) = (folder.join("log"), folder.join("solid.msh"));
    let failed = |cause: String| {
        (
            format!("Gmsh {cause}"),
            "check the throw's dimensions, and that `gmsh --version` gives 4.8 or later".to_owned(),
        )
    };

    let spawn = || {
        let log = File::create(&log)?;
        let mut command = Command::new(&program);
        command.arg(folder.join("solid.geo")).args(["-3", "-v", "2", "-o"]).arg(&output);
        command.stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log).spawn()
    };
    let mut child = spawn().map_err(|error| match error.kind() {
        ErrorKind::NotFound => (
            format!("the mesher Gmsh (`{}`) was not found", program.to_string_lossy()),
            "install it with `pip install gmsh` or `apt install gmsh`, or name the program in CRANKFMU_GMSH".into(),
        ),
        _ => failed(format!("did not start: {error}")),
    })?;
    let Ok(Some(status)) = child.wait_timeout(patience) else {
        // It may have ended by itself just now.
        let _ = child.kill().and_then(|()| child.wait());
        let cause = format!("Gmsh did not finish in {} s, and was stopped", patience.as_secs_f64());
        return Err((cause, "check the throw's dimensions, or allow more seconds in CRANKFMU_GMSH_TIMEOUT".into()));
    };

    let said = String::from_utf8_lossy(&fs::read(&log).unwrap_or_default()).into_owned();
    let error = said.lines().find(|line| line.contains("Error"));
    if !status.success() || error.is_some() {
        return Err(failed(format!(
            "failed ({status}): {}",
            error.or(said.lines().last()).unwrap_or("it gave no reason")
        )));
    }
    if fs::metadata(&output).is_ok_and(|file| file.len() > LARGEST_MESH_BYTES) {
        return Err(failed("made a mesh too large to solve".into()));
    }
    fs::read_to_string(&output)
        .ok()
        .and_then(|text| Mesh::parse(&text))
        .ok_or_else(|| failed("left no mesh of ten-node tetrahedra".into()))
}
