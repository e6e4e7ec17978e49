//! Runs Gmsh, the external mesher.

mod program;

use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::time::Duration;

use super::failure::Failure;
use super::mesh::Mesh;
use crate::output::Scratch;
use crate::output::program::Program;

/// The default timeout in seconds. Gmsh meshes a throw in a few seconds.
const DEFAULT_TIMEOUT: f64 = 120.0;
const LARGEST_MESH_BYTES: u64 = 200 << 20;

/// Settings that are tried in turn until the curved mesh has no inverted elements.
const REPAIRS: [&str; 4] = [
    "",
    "Mesh.MeshSizeFromCurvature = 12; Mesh.MeshSizeFactor = 0.98; Mesh.OptimizeThreshold = 0.5;",
    "Mesh.MeshSizeFromCurvature = 16; Mesh.MeshSizeFactor = 0.95; Mesh.OptimizeThreshold = 0.5;",
    "Mesh.MeshSizeFromCurvature = 16; Mesh.HighOrderOptimize = 1;",
];

/// The file to which a script may print its notes.
pub const NOTES: &str = "notes";

pub struct Job<'a> {
    pub script: &'a str,
    /// The name and the contents of a file that the script reads.
    pub file: Option<(&'a str, &'a [u8])>,
    /// 2 meshes the surfaces, and 3 the volumes too.
    pub dimension: u8,
    /// The seconds that it may take, unless the user allows others.
    pub timeout: f64,
}

pub struct Meshed {
    /// The mesh is empty if Gmsh wrote none.
    pub mesh: Mesh,
    pub notes: String,
    /// Gmsh's first error. The mesh may then lack some faces or volumes.
    pub error: Option<String>,
}

/// Meshes a throw or a pin, whose script is in millimetres.
pub fn mesh(script: &str) -> Result<Mesh, Failure> {
    for repair in REPAIRS {
        let script = &format!("{script}{repair}\n");
        let Meshed { mut mesh, error, .. } = run(&Job { script, file: None, dimension: 3, timeout: DEFAULT_TIMEOUT })?;
        if let Some(error) = error.or(mesh.elements.is_empty().then(|| "left no mesh of ten-node tetrahedra".into())) {
            return Err(failed(&error));
        }
        mesh.nodes.iter_mut().for_each(|node| *node /= 1e3);
        if mesh.is_sound() {
            return Ok(mesh);
        }
    }
    let remedy = "look for a thin wall or a sliver, such as a bore that nearly meets a fillet";
    Err(("Gmsh's mesh has inverted elements".into(), remedy.into()))
}

pub fn run(job: &Job) -> Result<Meshed, Failure> {
    let cannot_write = |error: std::io::Error| {
        (format!("cannot write Gmsh's files: {error}"), "make room in the temporary folder".to_owned())
    };
    let folder = Scratch::new(&std::env::temp_dir()).map_err(cannot_write)?;
    for (name, bytes) in job.file.into_iter().chain([("solid.geo", job.script.as_bytes())]) {
        fs::write(folder.path().join(name), bytes).map_err(cannot_write)?;
    }
    run_in(folder.path(), job)
}

/// Meshes with the first Gmsh that starts. A broken installation must not hide a working one.
fn run_in(folder: &Path, job: &Job) -> Result<Meshed, Failure> {
    let mut reasons = Vec::new();
    let mut missing = String::new();
    for command in program::commands() {
        let name = command.get_args().next().unwrap_or(command.get_program()).display().to_string();
        match start(command, folder, job.dimension) {
            Err(error) if error.kind() == ErrorKind::NotFound => missing = name,
            Err(error) => reasons.push(format!("`{name}`: {error}")),
            Ok(program) => {
                let (status, messages) = finish(program, folder, timeout(job.timeout)?)?;
                match why_not_started(status, &messages) {
                    Some(reason) => reasons.push(format!("`{name}`: {reason}")),
                    None => return read_mesh(folder, status, &messages),
                }
            }
        }
    }
    let cause = match reasons.first() {
        Some(reason) => format!("the mesher Gmsh does not start ({reason})"),
        None => format!("the mesher Gmsh (`{missing}`) was not found"),
    };
    let remedy = "install it with `apt install gmsh`, or name the program in CRANKFMU_GMSH; `pip install gmsh` works too, \
                  but on Linux it needs Python, libGLU and the X11 libraries";
    Err((cause, remedy.into()))
}

/// Waits for Gmsh, and returns its status and its messages.
fn finish(program: Program, folder: &Path, timeout: Duration) -> Result<(ExitStatus, String), Failure> {
    let Some(status) = program.wait(timeout) else {
        let cause = format!("Gmsh did not finish in {} s, and was stopped", timeout.as_secs_f64());
        return Err((cause, "check the shaft's shape, or allow more seconds in CRANKFMU_GMSH_TIMEOUT".into()));
    };
    Ok((status, String::from_utf8_lossy(&fs::read(folder.join("log")).unwrap_or_default()).into_owned()))
}

/// The message of a shell, a loader or Python that could not start Gmsh. Gmsh's own errors begin with "Error".
fn why_not_started(status: ExitStatus, messages: &str) -> Option<&str> {
    let is_from_python = messages.contains("Traceback") && !messages.lines().any(|line| line.starts_with("Error"));
    // Unix gives 126 or 127 for a missing program or library, and Windows gives 9009.
    let has_failed = matches!(status.code(), Some(126 | 127 | 9009)) || !status.success() && is_from_python;
    has_failed.then(|| messages.lines().last().unwrap_or("it gave no reason"))
}

fn read_mesh(folder: &Path, status: ExitStatus, messages: &str) -> Result<Meshed, Failure> {
    let output = folder.join("solid.msh");
    if fs::metadata(&output).is_ok_and(|file| file.len() > LARGEST_MESH_BYTES) {
        return Err(failed("made a mesh too large to solve"));
    }
    let unexplained = || (!status.success()).then(|| messages.lines().last().unwrap_or("it gave no reason"));
    let reason = messages.lines().find(|line| line.contains("Error")).or_else(unexplained);
    Ok(Meshed {
        mesh: fs::read_to_string(&output).ok().and_then(|text| Mesh::parse(&text)).unwrap_or_default(),
        notes: String::from_utf8_lossy(&fs::read(folder.join(NOTES)).unwrap_or_default()).into_owned(),
        error: reason.map(|reason| format!("failed ({status}): {reason}")),
    })
}

fn start(mut command: Command, folder: &Path, dimension: u8) -> std::io::Result<Program> {
    command
        .arg(folder.join("solid.geo"))
        .arg(format!("-{dimension}"))
        .args(["-v", "2", "-o"])
        .arg(folder.join("solid.msh"));
    // Gmsh reads the user's options from its home, and one such as Mesh.MeshSizeMin coarsens the fillets.
    command.env("GMSH_HOME", folder);
    let log = File::create(folder.join("log"))?;
    Program::start(command.stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log))
}

fn timeout(default: f64) -> Result<Duration, Failure> {
    let seconds = std::env::var("CRANKFMU_GMSH_TIMEOUT").map_or(Some(default), |text| text.parse().ok());
    seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()).ok_or_else(|| {
        ("CRANKFMU_GMSH_TIMEOUT is not a number of seconds".to_owned(), "set it to one, such as 600".to_owned())
    })
}

fn failed(cause: &str) -> Failure {
    (format!("Gmsh {cause}"), "check the throw's dimensions, and that `gmsh --version` gives 4.8 or later".into())
}
