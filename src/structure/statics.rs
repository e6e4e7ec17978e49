//! The statics of one throw between its two journal centres, in the frame of its front web.
//!
//! At a cut, the shear is the sum of all forces on the shaft in front of it, and the moment is the
//! sum of those forces times their distance from it.

use nalgebra::Complex;

use crate::engine::{Engine, Pin, Rod, Throw};
use crate::loads::RodForce;

/// A vector across the shaft, as z − i y.
pub type Vector = Complex<f64>;

/// The loads at the centre of a web.
#[derive(Clone, Copy, Debug, Default)]
pub struct Web {
    /// M, positive when it opens the throw.
    pub moment: f64,
    /// Q, positive when it compresses the web.
    pub force: f64,
    /// The leading parts of the shear and of the moment, and the torque about the shaft's axis.
    pub across: [f64; 3],
}

/// The loads at a cut through a pin.
#[derive(Clone, Copy, Debug, Default)]
pub struct PinSection {
    /// Positive with tension on the side facing the axis.
    pub radial: f64,
    /// Positive with tension on the leading side.
    pub tangential: f64,
    pub torque: f64,
}

/// The loads that stress a throw.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sections {
    pub front: Web,
    pub rear: Web,
    /// The loads at the pin's centre, which in a split pin are those of its front part.
    pub pin: PinSection,
    /// How much more torque the rear part of a split pin carries.
    pub torque_step: f64,
}

/// The bending moments just inside a throw's two journal centres.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct EndMoments {
    pub front: Vector,
    pub rear: Vector,
}

/// The statically indeterminate moments, which a method must find.
#[derive(Clone, Debug)]
pub struct Moments {
    pub throws: Vec<EndMoments>,
    /// The moment behind the last journal's centre, in the shaft's frame.
    pub tail: Vector,
}

impl Moments {
    /// Builds them from the moments ahead of and behind each journal's centre, in the shaft's frame.
    pub fn over_journals(spans: &[Span], over: impl Fn(usize) -> [Vector; 2]) -> Self {
        let ends = |(index, span): (usize, &Span)| EndMoments {
            front: over(index)[1] * span.direction.conj(),
            rear: over(index + 1)[0] * span.direction.conj(),
        };
        Self { throws: spans.iter().enumerate().map(ends).collect(), tail: over(spans.len())[1] }
    }
}

/// A force across the shaft.
#[derive(Clone, Copy, Debug, Default)]
pub struct Load {
    /// The distance from the throw's front journal centre.
    pub x: f64,
    pub force: Vector,
    /// The torque about the shaft's axis.
    pub torque: f64,
}

/// The forces on a throw: its rods', and the centrifugal ones of its own masses.
#[derive(Clone, Debug, Default)]
pub struct ThrowLoads {
    pub front_web: Load,
    pub pin: Load,
    pub rods: Vec<Load>,
    pub rear_web: Load,
}

impl ThrowLoads {
    pub fn all(&self) -> impl Iterator<Item = &Load> {
        [&self.front_web, &self.pin, &self.rear_web].into_iter().chain(&self.rods)
    }
}

/// A throw, from journal centre to journal centre.
#[derive(Clone, Debug)]
pub struct Span {
    pub length: f64,
    /// The direction of the front web when the crank angle is zero.
    pub direction: Vector,
    pub throw: Throw,
    pub pin: Pin,
    crank_radius: f64,
}

/// The loads that the part in front of a cut applies to the part behind.
#[derive(Clone, Copy)]
struct Cut {
    shear: Vector,
    moment: Vector,
    /// The torque about the shaft's axis, in addition to the mean of the two journals' torques.
    torque: f64,
}

impl Span {
    pub fn all(engine: &Engine) -> Vec<Self> {
        let span = |(throw, pin): (&Throw, Pin)| Self {
            length: throw.length(),
            direction: Vector::cis(pin.angles()[0]),
            throw: throw.clone(),
            crank_radius: engine.drive.crank_radius(),
            pin,
        };
        engine.throws.iter().zip(engine.layout().pins).map(span).collect()
    }

    /// Where a part of the pin at `angle` from +z points, in this throw's frame.
    fn toward(&self, angle: f64) -> Vector {
        Vector::cis(angle - self.pin.angles()[0])
    }

    pub fn loads(&self, forces: &[RodForce], speed_squared: f64) -> ThrowLoads {
        let throw = &self.throw;
        let radius = self.crank_radius;
        let [front, rear] = self.pin.angles().map(|angle| self.toward(angle));
        let centrifugal = |position: f64, unbalance: Vector| Load {
            x: throw.front_span + position,
            force: unbalance * speed_squared,
            torque: 0.0,
        };
        let of_rod = |rod: &Rod| {
            let RodForce { radial, tangential } = forces[rod.cylinder];
            Load {
                x: throw.front_span + rod.position,
                force: Vector::new(-radial, tangential) * self.toward(rod.angle),
                torque: radius * tangential,
            }
        };
        ThrowLoads {
            front_web: centrifugal(-throw.web_distance(), front * throw.web_unbalance(0)),
            pin: centrifugal(0.0, (front + rear) / 2.0 * throw.pin_mass * radius),
            rods: self.pin.rods.iter().map(of_rod).collect(),
            rear_web: centrifugal(throw.web_distance(), rear * throw.web_unbalance(1)),
        }
    }

    /// The shear just inside the front and the rear journal centre.
    pub fn end_shears(&self, loads: &ThrowLoads, ends: EndMoments) -> [Vector; 2] {
        let moment: Vector = loads.all().map(|load| load.force * (self.length - load.x)).sum();
        let front = (ends.rear - ends.front - moment) / self.length;
        [front, front + loads.all().map(|load| load.force).sum::<Vector>()]
    }

    /// The cut at `x`, on the pin's side of both webs' own forces.
    fn cut(&self, loads: &ThrowLoads, ends: EndMoments, x: f64) -> Cut {
        let [shear, _] = self.end_shears(loads, ends);
        let driving: f64 = loads.all().map(|load| load.torque).sum();
        let mut cut = Cut { shear, moment: ends.front + shear * x, torque: -driving / 2.0 };
        let on_pin = [&loads.pin].into_iter().chain(&loads.rods).filter(|load| load.x < x);
        for load in on_pin.chain([&loads.front_web]) {
            cut.shear += load.force;
            cut.moment += load.force * (x - load.x);
            cut.torque += load.torque;
        }
        cut
    }

    /// Returns a cut's loads in the frame of the part of the pin at `angle`.
    fn in_pin(&self, cut: Cut, angle: f64) -> PinSection {
        let back = self.toward(angle).conj();
        let shear = cut.shear * back;
        let moment = cut.moment * back;
        PinSection { radial: moment.re, tangential: -moment.im, torque: cut.torque - self.crank_radius * shear.im }
    }

    /// Returns the section loads. The torques do not yet include the mean of the two journals' torques.
    pub fn sections(&self, loads: &ThrowLoads, ends: EndMoments) -> Sections {
        let [front_angle, rear_angle] = self.pin.angles();
        let [front, centre, rear] =
            [loads.front_web.x, loads.pin.x, loads.rear_web.x].map(|x| self.cut(loads, ends, x));
        let [front_torque, rear_torque] =
            [self.in_pin(front, front_angle).torque, self.in_pin(rear, rear_angle).torque];
        let web = |cut: Cut, angle: f64, inward: f64| {
            let [shear, moment] = [cut.shear, cut.moment].map(|load| load * self.toward(angle).conj());
            Web { moment: moment.re, force: inward * shear.re, across: [shear.im, moment.im, cut.torque] }
        };
        Sections {
            front: web(front, front_angle, 1.0),
            rear: web(rear, rear_angle, -1.0),
            pin: PinSection { torque: front_torque, ..self.in_pin(centre, front_angle) },
            torque_step: if self.pin.is_split() { rear_torque - front_torque } else { 0.0 },
        }
    }

    /// Returns the pin's loads under one rod, with the torque as in [`Self::sections`].
    pub fn under(&self, rod: &Rod, loads: &ThrowLoads, ends: EndMoments) -> PinSection {
        let whole = self.sections(loads, ends);
        let step = if rod.angle == self.pin.angles()[0] { 0.0 } else { whole.torque_step };
        let cut = self.cut(loads, ends, self.throw.front_span + rod.position);
        PinSection { torque: whole.pin.torque + step, ..self.in_pin(cut, rod.angle) }
    }
}
