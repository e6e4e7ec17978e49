//! The exact slider-crank at constant speed.

use crate::engine::Drive;

/// The whole force of a rod on its pin.
#[derive(Clone, Copy, Debug, Default)]
pub struct RodForce {
    /// Positive toward the shaft's axis.
    pub radial: f64,
    /// Positive driving.
    pub tangential: f64,
}

#[derive(Clone, Debug)]
pub struct SliderCrank {
    /// λ = r/l
    rod_ratio: f64,
    area: f64,
    crankcase_pressure: f64,
    /// m r, of the reciprocating and of the rod's rotating mass.
    reciprocating: f64,
    rotating: f64,
    /// (sin, cos) of each cylinder's firing angle.
    phases: Vec<(f64, f64)>,
}

impl SliderCrank {
    pub fn new(drive: &Drive) -> Self {
        let r = drive.crank_radius();
        Self {
            rod_ratio: r / drive.rod_length,
            area: drive.piston_area(),
            crankcase_pressure: drive.crankcase_pressure,
            reciprocating: drive.reciprocating_mass * r,
            rotating: drive.rod_rotating_mass * r,
            phases: drive.firing_angles.iter().map(|angle| angle.sin_cos()).collect(),
        }
    }

    /// A cylinder's force, given (sin, cos) of the engine's crank angle.
    ///
    /// With α the cylinder's own crank angle and sin β = λ sin α, the piston carries
    /// F = (p − p₀) A − m r ω² (cos(α+β)/cos β + λ cos²α/cos³β).
    pub fn force(&self, cylinder: usize, (sin, cos): (f64, f64), speed: f64, pressure: f64) -> RodForce {
        let (sin_0, cos_0) = self.phases[cylinder];
        let (sin_a, cos_a) = (sin * cos_0 - cos * sin_0, cos * cos_0 + sin * sin_0);
        let sin_b = self.rod_ratio * sin_a;
        let sec_b = 1.0 / (1.0 - sin_b * sin_b).sqrt();
        let along = cos_a - sin_a * sin_b * sec_b;
        let across = sin_a + cos_a * sin_b * sec_b;

        let acceleration = (along + self.rod_ratio * cos_a * cos_a * sec_b * sec_b * sec_b) * speed * speed;
        let piston = (pressure - self.crankcase_pressure) * self.area - self.reciprocating * acceleration;
        RodForce { radial: piston * along - self.rotating * speed * speed, tangential: piston * across }
    }
}
