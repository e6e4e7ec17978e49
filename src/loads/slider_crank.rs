//! The exact slider-crank at constant speed.

use crate::engine::{Cylinder, Drive};

/// The total force of a rod on its pin.
#[derive(Clone, Copy, Debug, Default)]
pub struct RodForce {
    /// Positive toward the shaft's axis.
    pub radial: f64,
    /// Positive in the driving direction.
    pub tangential: f64,
}

#[derive(Clone, Debug)]
pub struct SliderCrank {
    /// λ = r/l
    rod_ratio: f64,
    pub area: f64,
    pub crankcase_pressure: f64,
    /// The products m r of the reciprocating mass and of the rod's rotating mass.
    pub reciprocating: f64,
    pub rotating: f64,
    cylinders: Vec<Slider>,
}

#[derive(Clone, Copy, Debug)]
struct Slider {
    /// (sin, cos) of the crank angle at which the pin lies on the cylinder's axis.
    phase: (f64, f64),
    /// The cylinder's offset divided by the rod's length.
    offset: f64,
}

/// The kinematics of one rod. α is the crank's angle from the cylinder's axis, and β is the rod's.
#[derive(Clone, Copy, Debug)]
pub struct Pose {
    /// cos(α+β)/cos β, the radial force per unit piston force.
    pub radial: f64,
    /// sin(α+β)/cos β, the tangential force per unit piston force.
    pub tangential: f64,
    pub cos_b: f64,
    /// dβ/dα
    pub swing: f64,
    /// The piston's acceleration toward the shaft, divided by r ω².
    pub acceleration: f64,
}

impl SliderCrank {
    pub fn new(drive: &Drive) -> Self {
        let r = drive.crank_radius();
        let slider = |cylinder: &Cylinder| Slider {
            phase: (cylinder.axis - drive.pin_angle(cylinder)).sin_cos(),
            offset: cylinder.offset / drive.rod_length,
        };
        Self {
            rod_ratio: r / drive.rod_length,
            area: drive.piston_area(),
            crankcase_pressure: drive.crankcase_pressure,
            reciprocating: drive.reciprocating_mass * r,
            rotating: drive.rod_rotating_mass * r,
            cylinders: drive.cylinders.iter().map(slider).collect(),
        }
    }

    /// A rod's pose, given (sin, cos) of the engine's crank angle. With e the cylinder's offset,
    /// sin β = λ sin α − e/l.
    #[inline(always)]
    pub fn pose(&self, cylinder: usize, (sin, cos): (f64, f64)) -> Pose {
        let Slider { phase: (sin_0, cos_0), offset } = self.cylinders[cylinder];
        let (sin_a, cos_a) = (sin * cos_0 - cos * sin_0, cos * cos_0 + sin * sin_0);
        let sin_b = self.rod_ratio * sin_a - offset;
        let cos_b = (1.0 - sin_b * sin_b).sqrt();
        let sec_b = 1.0 / cos_b;
        let radial = cos_a - sin_a * sin_b * sec_b;
        Pose {
            radial,
            cos_b,
            swing: self.rod_ratio * cos_a * sec_b,
            tangential: sin_a + cos_a * sin_b * sec_b,
            acceleration: radial + self.rod_ratio * cos_a * cos_a * sec_b * sec_b * sec_b,
        }
    }

    /// A cylinder's force. Its piston carries F = (p − p₀) A − m r ω² (cos(α+β)/cos β + λ cos²α/cos³β).
    #[inline(always)]
    pub fn force(&self, cylinder: usize, turn: (f64, f64), speed: f64, pressure: f64) -> RodForce {
        let pose = self.pose(cylinder, turn);
        let inertia = self.reciprocating * (pose.acceleration * speed * speed);
        let piston = (pressure - self.crankcase_pressure) * self.area - inertia;
        RodForce { radial: piston * pose.radial - self.rotating * speed * speed, tangential: piston * pose.tangential }
    }
}
