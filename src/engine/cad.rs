//! A shaft from a CAD file, as the FMU carries it: its stiffness and mass, and the points of its surface that are judged.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Engine, Site};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Cad {
    /// The SHA-256 of the file.
    pub checksum: String,
    /// `None` until it has been solved, and if no method needs it.
    pub structure: Option<Arc<CadStructure>>,
    /// The first point of each site, in their order, and then the others by their barrels. It is empty unless the
    /// concentration is by finite elements.
    pub points: Arc<[SurfacePoint]>,
}

impl Engine {
    pub fn cad_structure(&self) -> Option<&CadStructure> {
        self.cad.as_ref()?.structure.as_deref()
    }

    pub fn surface_points(&self) -> &[SurfacePoint] {
        self.cad.as_ref().map_or(&[], |cad| &cad.points)
    }
}

/// The regions of the shaft that take loads, from front to rear. Each has six coordinates, which are the displacement
/// and the rotation of a point on the shaft's axis.
#[derive(Clone, Copy, Debug)]
pub struct Ports;

impl Ports {
    pub const NOSE: usize = 0;

    pub fn journal(journal: usize) -> usize {
        1 + 5 * journal
    }

    /// `side` is 0 for the front and 1 for the rear.
    pub fn web(throw: usize, side: usize) -> usize {
        Self::journal(throw) + 1 + 3 * side
    }

    /// Returns the port of one half of a pin's running surface.
    pub fn seat(throw: usize, side: usize) -> usize {
        Self::journal(throw) + 2 + side
    }

    pub fn flange(throws: usize) -> usize {
        Self::journal(throws) + 1
    }
}

/// The free shaft at a crank angle of zero. The matrices are stored by columns.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CadStructure {
    /// The x of each port.
    pub positions: Vec<f64>,
    pub stiffness: Vec<f64>,
    pub mass: Vec<f64>,
    /// The motion of the ports under loads in equilibrium, with the nose held.
    pub flexibility: Vec<f64>,
    /// For each throw, the opening at its dial gauge under a unit of each load.
    pub gauges: Vec<Vec<f64>>,
}

impl CadStructure {
    pub fn size(&self) -> usize {
        6 * self.positions.len()
    }

    /// Returns the twist between two ports under a unit torque.
    pub fn torsional_compliance(&self, from: usize, to: usize) -> f64 {
        let entry = |a: usize, b: usize| self.flexibility[(6 * a + 3) * self.size() + 6 * b + 3];
        entry(from, from) + entry(to, to) - 2.0 * entry(from, to)
    }
}

/// What a throw's real shape adds to its dimensions.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Measured {
    /// The mass of the front and the rear web, each with its counterweight and its half of a journal.
    pub web_masses: [f64; 2],
    /// Their mass × radius across the crank plane, positive on the leading side.
    pub leading_unbalances: [f64; 2],
    /// The inertia about the shaft's axis.
    pub inertia: f64,
}

/// The number of loads on which the stress of a pin or a journal depends. Pins and journals are called barrels, and are
/// numbered together from the first journal.
pub const BARREL_LOADS: usize = 14;

/// The position of each of those loads. The first six are the force and the moment with which the shaft in front of the
/// barrel loads it. They refer to the shaft's axis at the barrel's centre, at a crank angle of zero.
pub struct BarrelLoad;

impl BarrelLoad {
    /// The first of the five loads on its running surface. There is no axial force.
    pub const ON_BARREL: usize = 6;
    /// The torques on the webs beside it, which come from their inertia.
    pub const FRONT_WEB: usize = 11;
    pub const REAR_WEB: usize = 12;
    pub const SPEED_SQUARED: usize = 13;
}

/// The kind of surface that a point lies on.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Detail {
    Fillet,
    Outlet,
    /// The wall of a drilling, away from its outlets.
    Drilling,
    Elsewhere,
}

/// A point of the real surface.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SurfacePoint {
    pub site: Site,
    pub detail: Detail,
    pub barrel: usize,
    /// Its x, y and z at a crank angle of zero.
    pub place: [f64; 3],
    /// Its angle round the pin or journal. Zero is in the crank plane, on the side of the overlap.
    pub angle: f64,
    /// The diameter of its pin or journal, and the radius of its notch.
    pub sizes: [f64; 2],
    /// The relative stress gradient into the material.
    pub gradient: f64,
    /// The [σ, τ] under a unit of each [load](BarrelLoad).
    pub stresses: [[f64; 2]; BARREL_LOADS],
}
