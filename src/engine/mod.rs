//! The description of an engine, in SI units, and what makes one valid.
//!
//! Indices are zero-based here. They become one-based where a name or a message is made.

mod cad;
mod drive;
mod fault;
mod host;
mod layout;
mod lubrication;
mod material;
mod method;
mod operation;
mod parts;
mod surface;
mod throw;
mod torsion;
mod validate;
mod vibration;

use std::collections::BTreeMap;
use std::f64::consts::{PI, TAU};

use serde::{Deserialize, Serialize};

pub use cad::{BARREL_LOADS, BarrelLoad, Cad, CadStructure, Detail, Measured, Ports, SurfacePoint};
pub use drive::{Cylinder, Drive};
pub use fault::Fault;
pub use host::{ForceOn, Host, HostUnit};
pub use layout::{Layout, Pin, Place, Rod, Site};
pub use lubrication::{Housing, Lubrication, Shell};
pub use material::{Forging, Material, Steel};
pub use method::*;
pub use operation::{Operation, RPM, in_rpm};
pub use parts::{Bearing, Cap, Disc, Outboard, RIGID, ShrinkFit, SideLoad, Studs};
pub use surface::{Feature, Surface, Treatment};
pub use throw::{Factor, Flexibility, HoleShape, OilHole, Throw, second_moment};
pub use torsion::*;
pub use vibration::{Condensed, Counterweight, HalfThrow, Modal, Thrust};
#[cfg(feature = "cli")]
pub use {
    drive::MAX_CYLINDERS,
    layout::SAME_PIN,
    operation::{LoadPoint, PressureCurve},
    throw::Solid,
    validate::MAX_THROWS,
};

/// Poisson's ratio of steel, as IACS UR M53 sets it for finite elements.
pub const POISSON: f64 = 0.3;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Engine {
    pub name: String,
    pub drive: Drive,
    pub throws: Vec<Throw>,
    /// `None` for a shaft that is described by its dimensions.
    pub cad: Option<Cad>,
    /// One for each journal, though some may be [absent](Bearing::NONE).
    pub bearings: Vec<Bearing>,
    pub outboard: Option<Outboard>,
    pub lubrication: Lubrication,
    pub front_load: Option<SideLoad>,
    pub rear_load: Option<SideLoad>,
    pub material: Material,
    pub surface: Option<Surface>,
    pub method: Method,
    /// Saved states of format 2 have a checksum of the key as it was typed, under the name `vibration`.
    #[serde(rename = "vibration_method")]
    pub vibration: Vibration,
    pub modal: Option<Modal>,
    pub thrust: Option<Thrust>,
    pub pulley: Option<Disc>,
    pub flywheel: Option<Disc>,
    pub shrink_fit: Option<ShrinkFit>,
    pub studs: Option<Studs>,
    pub torsion: Option<Torsion>,
    pub host: Option<Host>,
    pub operation: Operation,
    pub omitted: Omitted,
    /// The user's reason for accepting a doubt, by the doubt's code.
    pub accepted: BTreeMap<String, String>,
}

/// Keys that the file leaves out. Their defaults are resolved when it is read, and only warnings depend on this.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Omitted {
    pub vibration: bool,
    pub bearing_method: bool,
    pub speed_range: bool,
    pub structure: bool,
    /// Whether the inertia of any throw's station comes from the dimensions.
    pub throw_inertia: bool,
}

impl Engine {
    /// Each journal's bearing, then the outboard one.
    pub fn supports(&self) -> impl Iterator<Item = &Bearing> {
        self.bearings.iter().chain(self.outboard.as_ref().map(|outboard| &outboard.bearing))
    }

    /// Whether the file describes a ship's engine or a generating set, to which the class rules and barred ranges apply.
    #[cfg(feature = "cli")]
    pub fn is_marine_or_set(&self) -> bool {
        let has_such_parts = |torsion: &Torsion| {
            torsion.propellers.len() + torsion.generators.len() + torsion.shafts.len() + torsion.barred_ranges.len() > 0
        };
        // No road vehicle has a bore of 160 mm.
        self.drive.bore >= 0.16 || self.torsion.as_ref().is_some_and(has_such_parts)
    }

    pub fn ends_on_a_bearing(&self) -> bool {
        self.bearings.last().is_some_and(Bearing::is_present)
    }

    /// Returns the indices of the supports that have a bearing.
    #[cfg(feature = "cli")]
    pub fn present_supports(&self) -> impl Iterator<Item = usize> {
        self.supports().enumerate().filter(|(_, bearing)| bearing.is_present()).map(|(index, _)| index)
    }

    pub fn support_mut(&mut self, index: usize) -> &mut Bearing {
        match &mut self.outboard {
            Some(outboard) if index == self.bearings.len() => &mut outboard.bearing,
            _ => &mut self.bearings[index],
        }
    }

    /// The web thickness W of M53's formulas: a deep recess thins a semi-built two-stroke's web.
    pub fn effective_web_thickness(&self, throw: &Throw) -> f64 {
        if self.shrink_fit.is_some() && self.drive.strokes == 2 {
            throw.web_thickness - (throw.pin_fillet_recess - throw.pin_fillet_radius).max(0.0)
        } else {
            throw.web_thickness
        }
    }

    /// Returns a throw's inertia about the shaft's axis, with its rods and the mean share of its pistons.
    #[cfg(feature = "cli")]
    pub fn throw_inertia(&self, index: usize) -> f64 {
        let drive = &self.drive;
        let rods =
            drive.cylinders_of(index).count() as f64 * (drive.rod_rotating_mass + drive.reciprocating_mass / 2.0);
        let throw = &self.throws[index];
        let own = throw
            .measured
            .map_or_else(|| throw.inertia(drive.crank_radius(), self.material.density), |own| own.inertia);
        own + rods * drive.crank_radius().powi(2)
    }

    /// Returns the operating speed, or fails if the file has none.
    pub fn speed(&self) -> Result<f64, Fault> {
        self.operation.speed.ok_or_else(|| {
            Fault::missing("operation.speed", "turning the shaft")
                .remedy("add `speed = \"1500 rpm\"` under [operation]")
        })
    }

    /// Fills in each cylinder's pressure from the engine file's curves.
    #[inline(always)]
    pub fn play_pressures(&self, crank_angle: f64, speed: f64, pressures: &mut [f64]) {
        for (index, (pressure, cylinder)) in pressures.iter_mut().zip(&self.drive.cylinders).enumerate() {
            *pressure = self.operation.pressure(index, crank_angle - cylinder.firing_angle, speed);
        }
    }

    /// Fails unless the cylinder pressure is known.
    pub fn require_pressure(&self) -> Result<(), Fault> {
        if self.operation.load_points.is_empty() {
            return Err(Fault::missing("operation.pressure_trace", "the cylinder pressure").remedy(
                "add it under [operation], or `peak_pressure`, `mean_pressure`, \
                 `compression_ratio` and `charge_pressure` to compute one",
            ));
        }
        Ok(())
    }
}

/// An angle brought into −π..π.
pub fn wrap(angle: f64) -> f64 {
    if angle.abs() <= PI { angle } else { angle - TAU * (angle / TAU).round() }
}
