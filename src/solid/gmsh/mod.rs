//! Runs Gmsh, the external mesher.

mod program;

use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::Path;
use std::process::Stdio;
use std::time::Duration;

use super::failure::Failure;
use super::mesh::Mesh;
use crate::output::Scratch;
use crate::output::program::Program;

/// The default timeout in seconds. Gmsh meshes a throw in a few seconds.
const DEFAULT_TIMEOUT: f64 = 120.0;
const LARGEST_MESH_BYTES: u64 = 100 << 20;

/// Settings that are tried in turn until the curved mesh has no inverted elements.
const REPAIRS: [&str; 4] = [
    "",
    "Mesh.MeshSizeFromCurvature = 12; Mesh.MeshSizeFactor = 0.98; Mesh.OptimizeThreshold = 0.5;",
    "Mesh.MeshSizeFromCurvature = 16; Mesh.MeshSizeFactor = 0.95; Mesh.OptimizeThreshold = 0.5;",
    "Mesh.MeshSizeFromCurvature = 16; Mesh.HighOrderOptimize = 1;",
];

pub fn mesh(script: &str) -> Result<Mesh, Failure> {
    let cannot_write = |error: std::io::Error| {
        (format!("cannot write Gmsh's files: {error}"), "make room in the temporary folder".to_owned())
    };
    let folder = Scratch::new(&std::env::temp_dir()).map_err(cannot_write)?;
    for repair in REPAIRS {
        fs::write(folder.path().join("solid.geo"), format!("{script}{repair}\n")).map_err(cannot_write)?;
        let mesh = run(folder.path())?;
        if mesh.is_sound() {
            return Ok(mesh);
        }
    }
    let remedy = "look for a thin wall or a sliver, such as a bore that nearly meets a fillet";
    Err(("Gmsh's mesh has inverted elements".into(), remedy.into()))
}

fn run(folder: &Path) -> Result<Mesh, Failure> {
    let log = folder.join("log");
    let output = folder.join("solid.msh");
    let timeout = timeout()?;
    let Some(status) = start(folder, &log, &output)?.wait(timeout) else {
        let cause = format!("Gmsh did not finish in {} s, and was stopped", timeout.as_secs_f64());
        return Err((cause, "check the throw's dimensions, or allow more seconds in CRANKFMU_GMSH_TIMEOUT".into()));
    };
    let messages = String::from_utf8_lossy(&fs::read(&log).unwrap_or_default()).into_owned();
    let error = messages.lines().find(|line| line.contains("Error"));
    if !status.success() || error.is_some() {
        let reason = error.or(messages.lines().last()).unwrap_or("it gave no reason");
        return Err(failed(&format!("failed ({status}): {reason}")));
    }
    if fs::metadata(&output).is_ok_and(|file| file.len() > LARGEST_MESH_BYTES) {
        return Err(failed("made a mesh too large to solve"));
    }
    let mesh = fs::read_to_string(&output).ok().and_then(|text| Mesh::parse(&text));
    mesh.ok_or_else(|| failed("left no mesh of ten-node tetrahedra"))
}

fn start(folder: &Path, log: &Path, output: &Path) -> Result<Program, Failure> {
    let mut command = program::command();
    command.arg(folder.join("solid.geo")).args(["-3", "-v", "2", "-o"]).arg(output);
    // Gmsh reads the user's options from its home, and one such as Mesh.MeshSizeMin coarsens the fillets.
    command.env("GMSH_HOME", folder);
    let started = File::create(log)
        .and_then(|log| Program::start(command.stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log)));
    started.map_err(|error| match error.kind() {
        ErrorKind::NotFound => (
            format!("the mesher Gmsh (`{}`) was not found", command.get_program().display()),
            "install it with `pip install gmsh` or `apt install gmsh`, or name the program in CRANKFMU_GMSH".into(),
        ),
        _ => failed(&format!("did not start: {error}")),
    })
}

fn timeout() -> Result<Duration, Failure> {
    let seconds = std::env::var("CRANKFMU_GMSH_TIMEOUT").map_or(Some(DEFAULT_TIMEOUT), |text| text.parse().ok());
    seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()).ok_or_else(|| {
        ("CRANKFMU_GMSH_TIMEOUT is not a number of seconds".to_owned(), "set it to one, such as 600".to_owned())
    })
}

fn failed(cause: &str) -> Failure {
    (format!("Gmsh {cause}"), "check the throw's dimensions, and that `gmsh --version` gives 4.8 or later".into())
}
