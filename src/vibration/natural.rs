//! The undamped modes of the shaft at rest, and what kind of motion each is.

use nalgebra::DVector;

use super::assembly::Assembly;
use super::rigid::{AXIAL, Probe, Six, TWIST, round_body};
use crate::engine::{Disc, Engine, Fault};

/// A second kind of motion is named if it has this share of the first one's energy.
const WORTH_NAMING: f64 = 0.4;
const KINDS: [&str; 6] = ["torsion", "axial", "bending", "pulley wobble", "flywheel wobble", "driveline"];

/// The elastic modes, without the rigid ones.
pub struct NaturalModes {
    /// The modes of the bare shaft with its stubs.
    pub free: Vec<NaturalMode>,
    pub free_mass: f64,
    pub mounted: Vec<NaturalMode>,
}

/// A mode, with its motions in the engine's frame at a crank angle of zero.
pub struct NaturalMode {
    /// The frequency in rad/s.
    pub frequency: f64,
    pub kind: String,
    /// The motions of the pulley's and the flywheel's centre.
    pub ends: [Six; 2],
    pub journals: Vec<Six>,
    pub pins: Vec<Six>,
}

impl NaturalModes {
    /// Finds the lowest `count` free and mounted modes. A shaft from CAD has its own ends, so it needs no mounting for the free ones.
    pub fn new(engine: &Engine, count: usize) -> Result<Self, Fault> {
        let free = Assembly::free(engine)?;
        let is_mounted = engine.cad.is_none() || engine.mounting().is_ok();
        let mounted = is_mounted.then(|| super::builder::mounted_shaft(engine)).transpose()?;
        let mounted = mounted.map(|(shaft, _)| lowest(engine, &shaft, shaft.attachments.rigid_modes(), count));
        Ok(Self {
            free: lowest(engine, &free, 6, count)?,
            mounted: mounted.transpose()?.unwrap_or_default(),
            free_mass: free.mass.select_rows(&free.nodes).select_columns(&free.nodes).sum(),
        })
    }
}

fn lowest(engine: &Engine, shaft: &Assembly, rigid: usize, count: usize) -> Result<Vec<NaturalMode>, Fault> {
    let modes = shaft.modes(rigid + count)?;
    let radius = engine.drive.crank_radius();
    let mode = |index: usize| {
        let shape = modes.shapes.column(index).into_owned();
        NaturalMode {
            frequency: modes.squares[index].sqrt(),
            kind: kind(shaft, &shape),
            ends: shaft.ends.each_ref().map(|end| end.read(&shape)),
            journals: shaft.journals.iter().map(|journal| journal.read(&shape)).collect(),
            pins: shaft.throws.iter().map(|throw| throw.frames[0] * throw.seat(0.0, radius).read(&shape)).collect(),
        }
    };
    Ok((rigid..modes.squares.len()).map(mode).collect())
}

/// Names a shape of unit modal mass by where its kinetic energy is.
fn kind(shaft: &Assembly, shape: &DVector<f64>) -> String {
    let energies = shape.component_mul(&(&shaft.mass * shape));
    let along = |part: usize| shaft.nodes.iter().map(|node| energies[node + part]).sum::<f64>();
    let wobble = |end: usize| {
        let across = |(place, disc): &(Probe, Disc)| {
            let mut motion = place.read(shape);
            motion[AXIAL] = 0.0;
            motion.dot(&(round_body(disc.mass, 0.0, disc.tilt_inertia) * motion))
        };
        shaft.rotors.get(end).map_or(0.0, across)
    };
    let driveline: f64 = energies.iter().rev().take(shaft.station_angles).sum();
    let mut shares = [along(TWIST), along(AXIAL), 0.0, wobble(0), wobble(1), driveline];
    shares[2] = 1.0 - shares.iter().sum::<f64>();

    let mut ranked: Vec<(f64, &str)> = shares.into_iter().zip(KINDS).collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    let [(most, first), (next, second)] = [ranked[0], ranked[1]];
    if next >= WORTH_NAMING * most { format!("{first} and {second}") } else { first.into() }
}
