//! The statics of one throw between its two bearing centres, in its own frame.
//!
//! At a cut, the shear is the sum of all forces on the shaft in front of it, and the moment is the
//! sum of those forces times their distance from it.

use super::Vector;
use crate::engine::Engine;
use crate::loads::RodForce;

/// The loads at the centre of a web.
#[derive(Clone, Copy, Debug, Default)]
pub struct Web {
    /// M, positive when it opens the throw.
    pub moment: f64,
    /// Q, positive when it compresses the web.
    pub force: f64,
}

/// The loads that stress a throw.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sections {
    pub front: Web,
    pub rear: Web,
    /// At the pin's centre, positive with tension on the side facing the axis.
    pub pin_radial: f64,
    /// At the pin's centre, positive with tension on the leading side.
    pub pin_tangential: f64,
    pub pin_torque: f64,
}

/// The bending moments just inside a throw's two bearing centres.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct EndMoments {
    pub front: Vector,
    pub rear: Vector,
}

/// The forces on a throw. The centrifugal ones point to the pin.
#[derive(Clone, Copy, Debug, Default)]
pub struct ThrowLoads {
    pub front_web: f64,
    pub front_rod: Vector,
    pub pin: f64,
    pub rear_rod: Vector,
    pub rear_web: f64,
}

/// Where a throw's forces act, measured from its front bearing's centre.
#[derive(Clone, Debug)]
pub struct Span {
    pub length: f64,
    pub pin: f64,
    /// Where the throw points when the crank angle is zero.
    pub direction: Vector,
    web_distance: f64,
    rod_distance: f64,
    /// Mass × radius of front web, pin and rear web.
    unbalances: [f64; 3],
    front_cylinder: usize,
    rear_cylinder: Option<usize>,
}

impl Span {
    pub fn all(engine: &Engine) -> Vec<Self> {
        let drive = &engine.drive;
        let spans = engine.throws.iter().enumerate().map(|(index, throw)| Self {
            length: throw.length(),
            pin: throw.front_span,
            direction: Vector::cis(drive.throw_angle(index)),
            web_distance: throw.web_distance(),
            rod_distance: drive.rod_spacing / 2.0,
            unbalances: [throw.front_web_unbalance, throw.pin_mass * drive.crank_radius(), throw.rear_web_unbalance],
            front_cylinder: index,
            rear_cylinder: drive.cylinders_of(index).nth(1),
        });
        spans.collect()
    }

    pub fn loads(&self, rods: &[RodForce], speed_squared: f64) -> ThrowLoads {
        let force = |cylinder: usize| Vector::new(-rods[cylinder].radial, rods[cylinder].tangential);
        ThrowLoads {
            front_web: self.unbalances[0] * speed_squared,
            front_rod: force(self.front_cylinder),
            pin: self.unbalances[1] * speed_squared,
            rear_rod: self.rear_cylinder.map_or(Vector::ZERO, force),
            rear_web: self.unbalances[2] * speed_squared,
        }
    }

    /// Each force with its distance from the rear bearing.
    pub fn points(&self, loads: &ThrowLoads) -> [(f64, Vector); 5] {
        let pin = self.length - self.pin;
        [
            (pin + self.web_distance, loads.front_web.into()),
            (pin + self.rod_distance, loads.front_rod),
            (pin, loads.pin.into()),
            (pin - self.rod_distance, loads.rear_rod),
            (pin - self.web_distance, loads.rear_web.into()),
        ]
    }

    /// The shear just inside the front and the rear bearing.
    pub fn end_shears(&self, loads: &ThrowLoads, ends: EndMoments) -> [Vector; 2] {
        let (mut force, mut moment) = (Vector::ZERO, Vector::ZERO);
        for (lever, point) in self.points(loads) {
            force += point;
            moment += point * lever;
        }
        let front = (ends.rear - ends.front - moment) / self.length;
        [front, front + force]
    }

    /// Walks from the front bearing, where `moment` and `shear` act, to the rear web. `torque` is
    /// the mean of the two journals'.
    pub fn sections(
        &self,
        loads: &ThrowLoads,
        moment: Vector,
        shear: Vector,
        torque: f64,
        crank_radius: f64,
    ) -> Sections {
        let (web, rod) = (self.web_distance, self.rod_distance);
        let front_moment = moment + shear * (self.pin - web);
        let front_shear = shear + loads.front_web;
        let pin_moment = front_moment + front_shear * web + loads.front_rod * rod;
        let pin_shear = front_shear + loads.front_rod + loads.pin;
        let rear_moment = pin_moment + pin_shear * web + loads.rear_rod * (web - rod);
        Sections {
            front: Web { moment: front_moment.re, force: front_shear.re },
            rear: Web { moment: rear_moment.re, force: -(pin_shear + loads.rear_rod).re },
            pin_radial: pin_moment.re,
            pin_tangential: -pin_moment.im,
            pin_torque: torque - crank_radius * (shear.im + (loads.front_rod.im + loads.rear_rod.im) / 2.0),
        }
    }
}
