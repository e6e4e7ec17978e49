//! The shapes of the undamped modes, as the user sees them.

use super::system::{Link, System};

#[derive(Clone, Debug)]
pub struct Mode {
    /// The frequency in rad/s.
    pub frequency: f64,
    /// Each station's angle, referred to the crankshaft and scaled so that the largest is 1 in size.
    pub shape: Vec<f64>,
}

impl Mode {
    pub fn squared_twist(&self, link: &Link) -> f64 {
        (self.shape[link.stations[0]] - self.shape[link.stations[1]]).powi(2)
    }
}

impl System {
    /// Returns the elastic modes, in order of frequency.
    pub fn modes(&self) -> Vec<Mode> {
        let mode = |index: usize| {
            let shape = self.eigenmodes.shapes.column(index);
            let first_moving =
                self.bodies.iter().map(|&body| shape[body]).find(|angle| angle.abs() > 1e-6 * shape.amax());
            let largest = shape.amax().copysign(first_moving.unwrap_or(1.0));
            Mode {
                frequency: self.eigenmodes.squares[index].sqrt(),
                shape: self.bodies.iter().map(|&body| shape[body] / largest).collect(),
            }
        };
        (self.rigid_modes()..self.eigenmodes.squares.len()).map(mode).collect()
    }

    /// The springs at a throw, or between throws.
    fn crankshaft_springs(&self) -> impl Iterator<Item = &Link> {
        let between = self.torsion.crankshaft_links();
        self.springs().filter(move |link| (between.start..=between.end).contains(&link.stations[0]))
    }

    /// Σ J θ² of a mode.
    pub fn modal_inertia(&self, mode: &Mode) -> f64 {
        let stations = self.torsion.stations.iter().zip(&mode.shape);
        stations.map(|(station, angle)| station.inertia * (station.speed_ratio * angle).powi(2)).sum()
    }

    /// Returns the lowest mode that has over 30 % of its strain energy in the crankshaft.
    pub fn crankshaft_mode(&self) -> Option<usize> {
        self.modes().iter().position(|mode| {
            let strain: f64 = self.crankshaft_springs().map(|link| link.stiffness * mode.squared_twist(link)).sum();
            strain > 0.3 * mode.frequency.powi(2) * self.modal_inertia(mode)
        })
    }
}
