//! A CAD file, and the Gmsh scripts that open it.

use std::io::Read;
use std::path::Path;

use serde::Serialize;
use sha2::{Digest, Sha256};

use crate::error::{Error, Result};
use crate::solid::Failure;
use crate::solid::gmsh::{self, Job, Meshed};
use crate::solid::mesh::Point;

pub const MOST_BYTES: u64 = 100 << 20;
/// The time that Gmsh gets for one mesh, in seconds.
const TIMEOUT: f64 = 900.0;

/// The file, and what the user says about it. This is the key of its results in the cache.
#[derive(Clone, Serialize)]
pub struct Source {
    pub sha256: String,
    #[serde(skip)]
    bytes: Vec<u8>,
    /// A BREP file has no unit.
    pub is_brep: bool,
    /// The metres in a unit of what Gmsh reads. It converts a STEP file to millimetres.
    pub scale: f64,
    /// The name or the number of the solid.
    pub solid: Option<String>,
    pub front: Option<Point>,
}

impl Source {
    pub fn open(path: &Path, solid: Option<String>, front: Option<Point>) -> Result<Self> {
        let mut bytes = Vec::new();
        let read = std::fs::File::open(path).and_then(|file| file.take(MOST_BYTES + 1).read_to_end(&mut bytes));
        if read.map_err(Error::reading(path))? as u64 > MOST_BYTES {
            let cause = format!("the file is above the limit of {} MB", MOST_BYTES >> 20);
            return Err(Error::new(path.display(), cause, "export the crankshaft alone"));
        }
        let start = String::from_utf8_lossy(&bytes[..bytes.len().min(1000)]);
        let is_brep = start.contains("CASCADE Topology");
        if !is_brep && !start.contains("ISO-10303-21") {
            return Err(Error::new(
                path.display(),
                "this is neither a STEP nor a BREP file",
                "export the shaft as STEP",
            ));
        }
        // Git may change the line ends on a colleague's machine.
        bytes.retain(|&byte| byte != b'\r');
        let sha256 = Sha256::digest(&bytes).iter().map(|byte| format!("{byte:02x}")).collect();
        Ok(Self { sha256, bytes, is_brep, scale: 1e-3, solid, front })
    }

    /// Returns the same BREP file, read with a unit of this many metres.
    pub fn in_unit(self, scale: f64) -> Self {
        Self { scale, ..self }
    }

    /// Opens the file in Gmsh, runs `script`, and meshes surfaces (2) or volumes (3) with elements of the second order.
    pub(super) fn mesh(&self, script: &str, dimension: u8) -> std::result::Result<Meshed, Failure> {
        let name = if self.is_brep { "shaft.brep" } else { "shaft.step" };
        let script = format!(
            "SetFactory(\"OpenCASCADE\"); Geometry.OCCTargetUnit = \"MM\"; Merge \"{name}\";
Mesh.MeshSizeExtendFromBoundary = 0; Mesh.MeshSizeFromPoints = 0; Mesh.ElementOrder = 2; Mesh.MshFileVersion = 2.2;
{script}\n"
        );
        gmsh::run(&Job { script: &script, file: Some((name, &self.bytes)), dimension, timeout: TIMEOUT })
    }
}
