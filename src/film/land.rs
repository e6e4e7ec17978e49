//! The oil film of one bearing: the journal's velocity under a load, and the pressure, power loss and flow.

use std::f64::consts::TAU;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::map::{Map, Vector, WALL, cross, dot, polar};
use super::table::Table;

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub diameter: f64,
    pub width: f64,
    /// The width of a central circumferential groove, which leaves two lands with half the load each.
    pub groove_width: f64,
    /// The radial clearance c.
    pub clearance: f64,
}

impl Shape {
    /// The L/D of a land.
    pub fn slenderness(&self) -> f64 {
        self.bearing_width() / self.diameter / if self.groove_width > 0.0 { 2.0 } else { 1.0 }
    }

    fn bearing_width(&self) -> f64 {
        self.width - self.groove_width
    }
}

#[derive(Clone, Debug)]
pub struct Film {
    pub shape: Shape,
    table: Arc<Table>,
    /// The projected area L D of all lands.
    area: f64,
    /// L D (R/c)²
    damping: f64,
}

/// The state of a film at one instant.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Reading {
    /// The journal's offset divided by the radial clearance.
    #[serde(with = "super::map::as_pair")]
    pub offset: Vector,
    /// The minimum film thickness.
    pub thickness: f64,
    /// The peak pressure.
    pub pressure: f64,
    pub power: f64,
    /// The side flow.
    pub flow: f64,
}

impl Reading {
    pub fn touches(&self) -> bool {
        self.offset.norm_sqr() >= WALL * WALL - 1e-9
    }
}

/// The squeeze motion of a film under a load.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Squeeze {
    /// v = de/dt − i e ω/2
    pub velocity: Vector,
    /// The derivatives of v.
    pub by_offset: Map,
    pub by_load: Map,
    offset: Vector,
    load: Vector,
    peak: f64,
    flow: f64,
}

impl Film {
    /// The table must be for the shape's slenderness.
    pub fn new(shape: Shape, table: Arc<Table>) -> Self {
        let area = shape.bearing_width() * shape.diameter;
        Self { shape, table, area, damping: area * (shape.diameter / 2.0 / shape.clearance).powi(2) }
    }

    /// v = M(ε, ψ) F/(μ L D (R/c)²) (Booker 1965).
    #[inline(always)]
    pub(super) fn squeeze(&self, offset: Vector, load: Vector, viscosity: f64) -> Squeeze {
        let (eccentricity, outward) = polar(offset, Vector::ONE);
        let (_, along) = polar(load, outward);
        let at = self.table.at(eccentricity, cross(outward, along).atan2(dot(outward, along)));
        let mobility = at.value * (1.0 / (viscosity * self.damping));
        let velocity = mobility * load;
        let by_radius = velocity * at.by_eccentricity;
        let by_arc = velocity * at.by_angle / -eccentricity.max(1e-9);
        let by_load_angle = mobility * along * at.by_angle;
        Squeeze {
            by_offset: Map::of(|change| by_radius * dot(outward, change) + by_arc * cross(outward, change)),
            by_load: Map::of(|change| mobility * change + by_load_angle * cross(along, change)),
            peak: at.peak,
            flow: at.flow,
            velocity,
            offset,
            load,
        }
    }

    /// The power loss is 2π μ R³ L ω²/(c √(1 − ε²)) from shear, assuming a full film, plus c F·v from squeeze.
    #[inline]
    pub(super) fn read(&self, squeeze: &Squeeze, speed: f64, viscosity: f64) -> Reading {
        let clearance = self.shape.clearance;
        let square = squeeze.offset.norm_sqr();
        let shear = TAU / 2.0 * viscosity * self.damping * speed * speed / (1.0 - square).sqrt();
        Reading {
            offset: squeeze.offset,
            thickness: clearance * (1.0 - square.sqrt()),
            pressure: squeeze.peak * squeeze.load.norm_sqr().sqrt() / self.area,
            power: clearance * (shear + dot(squeeze.load, squeeze.velocity)),
            flow: squeeze.flow * self.area * clearance * squeeze.velocity.norm_sqr().sqrt(),
        }
    }

    /// The reading of a stationary journal, with no oil pressure.
    pub(super) fn idle(&self, offset: Vector) -> Reading {
        Reading { offset, thickness: self.shape.clearance * (1.0 - offset.norm()), ..Reading::default() }
    }
}
