//! What was recognised in a CAD file, in metres and in the shaft's own frame.
//!
//! x runs from the first journal's centre to the rear, and z points to the first pin. The cache stores all of this, so a
//! new field needs a default or a new format.

use nalgebra::{Matrix3, Vector2};
use serde::{Deserialize, Serialize};

use super::packed::Packed;
use crate::solid::mesh::Point;

/// A position across the shaft, as (y, z).
pub type Across = Vector2<f64>;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Geometry {
    /// The solid's number in the file, from 1.
    pub solid: usize,
    pub frame: Frame,
    /// The x of the shaft's front and rear end.
    pub ends: [f64; 2],
    /// The journals and the pins in turn, from the first journal to the last.
    pub barrels: Vec<Barrel>,
    pub drillings: Vec<Drilling>,
    pub throws: Vec<ThrowBody>,
    pub whole: Body,
    pub picture: Picture,
}

/// The shaft's place in the CAD file.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Frame {
    /// The metres in a unit of the file.
    pub scale: f64,
    pub origin: Point,
    /// Its columns are the shaft's x, y and z in the file.
    pub axes: Matrix3<f64>,
}

impl Frame {
    pub fn to_shaft(self, in_file: Point) -> Point {
        self.axes.tr_mul(&(in_file - self.origin)) * self.scale
    }

    pub fn to_file(self, in_shaft: Point) -> Point {
        self.origin + self.axes * in_shaft / self.scale
    }
}

/// A pin or a journal.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Barrel {
    /// Its running surfaces. A split pin has two, and the place between two pins without a bearing has none.
    pub parts: Vec<Round>,
    /// The x of the webs' faces in front of it and behind it.
    pub faces: [f64; 2],
    pub centre: f64,
}

/// A cylindrical running surface.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Round {
    pub axis: Across,
    pub radius: f64,
    pub bore: f64,
    /// The x of its two ends.
    pub span: [f64; 2],
    pub fillets: Vec<Fillet>,
    pub outlets: Vec<Outlet>,
}

/// An arc of a fillet, which is revolved about the axis of its running surface. A fillet may have several.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Fillet {
    /// 0 at the front end of the running surface, and 1 at the rear.
    pub side: usize,
    /// The arc's centre: its x, and its distance from the axis.
    pub x: f64,
    pub ring: f64,
    pub radius: f64,
}

/// The place where the axis of a drilling leaves a running surface.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Outlet {
    pub place: Point,
    pub inward: Point,
    pub radius: f64,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Drilling {
    pub ends: [Point; 2],
    pub radius: f64,
}

/// The integrals of a part of the shaft, for a density of 1.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Body {
    pub volume: f64,
    pub first_moment: Across,
    /// The second moment about the shaft's axis.
    pub inertia: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ThrowBody {
    /// The parts in front of the pin, between its webs, and behind it. They end at the journals' centres.
    pub parts: [Body; 3],
    /// The width of the narrower web, in the middle of the overlap.
    pub web_width: f64,
}

/// The shaft's surface as triangles, for the report.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Picture {
    pub coordinates: Packed,
    /// Three points for each triangle, anticlockwise from outside.
    pub corners: Packed,
}

impl Picture {
    pub fn points(&self) -> Vec<Point> {
        self.coordinates.0.as_chunks::<3>().0.iter().map(|point| point.map(f64::from).into()).collect()
    }

    pub fn triangles(&self) -> Vec<[usize; 3]> {
        self.corners.0.as_chunks().0.iter().map(|corners| corners.map(|corner| corner as usize)).collect()
    }
}

/// Returns the angle of a direction from +z, about +x.
pub fn angle_of(across: Across) -> f64 {
    (-across.x).atan2(across.y)
}

pub fn at(x: f64, across: Across) -> Point {
    Point::new(x, across.x, across.y)
}

impl Round {
    pub fn middle(&self) -> f64 {
        self.span[0].midpoint(self.span[1])
    }

    /// Returns a point's x, and its distance from this axis.
    pub fn meridian(&self, point: Point) -> Vector2<f64> {
        Vector2::new(point.x, (point.yz() - self.axis).norm())
    }

    /// Whether a point lies on the running surface.
    pub fn holds(&self, point: Point) -> bool {
        let tolerance = 4e-3 * self.radius;
        let is_along = (self.span[0] - tolerance..=self.span[1] + tolerance).contains(&point.x);
        is_along && (self.meridian(point).y - self.radius).abs() < tolerance
    }

    /// Returns the tightest arc of the fillet at one end.
    pub fn fillet(&self, side: usize) -> Option<Fillet> {
        self.fillets.iter().copied().filter(|arc| arc.side == side).min_by(|a, b| a.radius.total_cmp(&b.radius))
    }
}

impl Fillet {
    pub fn centre(self) -> Vector2<f64> {
        Vector2::new(self.x, self.ring)
    }
}

impl Barrel {
    /// Returns the running surface at its front (0) or rear (1) end.
    pub fn end(&self, side: usize) -> Option<&Round> {
        if side == 0 { self.parts.first() } else { self.parts.last() }
    }
}

impl Geometry {
    pub fn pin(&self, throw: usize) -> &Barrel {
        &self.barrels[2 * throw + 1]
    }

    pub fn journal(&self, journal: usize) -> &Barrel {
        &self.barrels[2 * journal]
    }

    pub fn crank_radius(&self) -> f64 {
        self.pin(0).parts[0].axis.norm()
    }

    /// Returns the angles of a pin's front and rear end, from the first pin. They differ only in a split pin.
    pub fn pin_angles(&self, throw: usize) -> [f64; 2] {
        let parts = &self.pin(throw).parts;
        [&parts[0], &parts[parts.len() - 1]].map(|part| angle_of(part.axis))
    }

    /// Returns the smallest diameter of any pin or journal, which sets the size of the elements.
    pub fn diameter(&self) -> f64 {
        2.0 * self.rounds().map(|round| round.radius).fold(f64::INFINITY, f64::min)
    }

    pub fn rounds(&self) -> impl Iterator<Item = &Round> {
        self.barrels.iter().flat_map(|barrel| &barrel.parts)
    }

    /// Returns the x of the faces of a throw's front (0) or rear (1) web.
    pub fn web(&self, throw: usize, side: usize) -> [f64; 2] {
        [self.barrels[2 * throw + side].faces[1], self.barrels[2 * throw + side + 1].faces[0]]
    }
}
