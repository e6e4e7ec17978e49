//! One side of the web with its pin or journal, as a line that is revolved about their axis.

use std::f64::consts::PI;

use nalgebra::Vector2;

use crate::solid::shape::{Shape, Torus};

/// A point seen along the shaft, as (y, z).
pub type Across = Vector2<f64>;

/// The number of sides of half a polygon.
const SIDES: u32 = 6;

/// A regular polygon stands for each circle. It has the circle's second moment of area.
#[derive(Clone, Copy)]
pub struct Circle {
    /// The z of its centre, which lies in the crank plane.
    pub axis: f64,
    pub radius: f64,
}

impl Circle {
    fn side_angle() -> f64 {
        PI / f64::from(SIDES)
    }

    /// Returns the distance of the polygon's corners from its centre, over the circle's radius.
    fn enlargement() -> f64 {
        let angle = Self::side_angle();
        (3.0 * angle / (angle.sin() * (2.0 + angle.cos()))).powf(0.25)
    }

    /// Returns the corners of the half with y ≥ 0. It begins and ends in the middle of a side.
    pub fn corners(self) -> Vec<Across> {
        let corner = |index: u32| {
            let (sin, cos) = ((f64::from(index) + 0.5) * Self::side_angle()).sin_cos();
            Across::new(0.0, self.axis) + Across::new(sin, cos) * self.radius * Self::enlargement()
        };
        let on_plane = |index: u32| Across::new(0.0, corner(index).y);
        [vec![on_plane(0)], (0..SIDES).map(corner).collect(), vec![on_plane(SIDES - 1)]].concat()
    }

    /// Returns the circle about `axis` whose polygon passes through a point.
    pub fn through(point: Across, axis: f64) -> Self {
        let offset = point - Across::new(0.0, axis);
        let half = Self::side_angle() / 2.0;
        let from_middle = (offset.x.abs().atan2(offset.y) + half) % Self::side_angle() - half;
        Self { axis, radius: offset.norm() * from_middle.cos() / (half.cos() * Self::enlargement()) }
    }
}

pub struct Profile {
    fillet: Torus,
    /// The x of the model's end on this side.
    end: f64,
    /// The radius and the x of each corner of the line, from the pin or journal outward. The web's face follows the last.
    points: Vec<(f64, f64)>,
}

impl Profile {
    /// Returns the pin's profile and the journal's.
    pub fn both(shape: &Shape) -> [Self; 2] {
        let [pin, journal] = shape.fillets();
        let web = shape.web_thickness - shape.pin.recess - shape.journal.recess;
        [Self::new(pin, 0.0, web), Self::new(journal, -shape.span, web)]
    }

    /// `web` is the thickness that the recesses leave.
    fn new(fillet: Torus, end: f64, web: f64) -> Self {
        let Torus { x, ring, radius, face, outward, .. } = fillet;
        let recess = radius - (x - face) * outward;
        let arc = PI - (1.0 - recess / radius).clamp(0.0, 1.0).asin();
        let longest_chord = if radius > 0.6 * web { PI / 6.0 } else { PI / 4.0 };
        let chords = (arc / longest_chord - 0.3).ceil();
        let step = arc / chords;
        // The arc's inner corners lie a little deeper in the material, so that its chords remove as much as they add.
        let deepened = radius * (1.0 + step * step / 12.0 * chords / (chords - 1.0));
        let corner = |index: u32| {
            let (sin, cos) = (f64::from(index) * step).sin_cos();
            let distance = if index == 0 || f64::from(index) == chords { radius } else { deepened };
            (ring - distance * cos, x - outward * distance * sin)
        };
        let mut points: Vec<_> = (0..=chords as u32).map(corner).collect();
        points.extend((recess > radius).then_some((points[points.len() - 1].0, face)));
        Self { fillet, end, points }
    }

    /// Returns the circles on which the surface has an edge.
    pub fn edges(&self) -> impl Iterator<Item = Circle> {
        self.points.iter().map(|&(radius, _)| Circle { axis: self.fillet.axis, radius })
    }

    /// Returns a circle within the pin or journal, which makes the elements smaller near the fillet.
    pub fn inner_circle(&self) -> Circle {
        let (surface, _) = self.points[0];
        Circle { axis: self.fillet.axis, radius: surface - (2.0 * self.fillet.radius).min(surface / 3.0) }
    }

    /// Returns the x of the line's corners.
    pub fn corners(&self) -> impl Iterator<Item = f64> {
        self.points.iter().map(|&(_, x)| x)
    }

    /// Returns the x of a plane in the web below the fillet, and its depth.
    pub fn below_fillet(&self) -> (f64, f64) {
        let Torus { x, radius, outward, .. } = self.fillet;
        let depth = 1.3 * radius;
        (x - outward * (radius + depth), depth)
    }

    /// Returns the x of the surface above the corners of a triangle that none of the [edges](Self::edges) crosses.
    pub fn heights(&self, corners: [Across; 3]) -> [f64; 3] {
        let radius_at = |point: Across| Circle::through(point, self.fillet.axis).radius;
        let middle = radius_at(corners.iter().sum::<Across>() / 3.0);
        match self.points.partition_point(|&(radius, _)| radius < middle) {
            0 => [self.end; 3],
            beyond if beyond == self.points.len() => [self.fillet.face; 3],
            next => {
                let [(inner, from), (outer, to)] = [self.points[next - 1], self.points[next]];
                corners
                    .map(|corner| from + (to - from) * ((radius_at(corner) - inner) / (outer - inner)).clamp(0.0, 1.0))
            }
        }
    }
}
