//! One throw of the assembled shaft: the motion of its pin and its webs, and the loads at its cuts.

use nalgebra::{DVector, Matrix6xX};

use super::rigid::{Probe, Six, carry};

/// All motions and loads refer to the shaft's axis at the pin's centre. Each is in the frame of its half of the throw.
#[derive(Clone, Debug)]
pub struct MountedThrow {
    /// The indices of the shaft's coordinates that it depends on.
    pub coordinates: Vec<usize>,
    /// The matrices from the frames of its front and its rear half to the shaft's. They differ only in a split pin.
    #[cfg(feature = "cli")]
    pub frames: [nalgebra::Matrix6<f64>; 2],
    /// Its inertia about the shaft's axis, with its rods.
    pub inertia: f64,
    /// The motion of the pin under the front and the rear rod, and that of the webs.
    pub seats: [Matrix6xX<f64>; 2],
    pub feet: [Matrix6xX<f64>; 2],
    pub cuts: Cuts<CutRows>,
}

/// The load at a cut under a unit displacement of each coordinate, and under a unit acceleration.
pub type CutRows = [Matrix6xX<f64>; 2];

/// The resultant of all loads in front of each cut.
#[derive(Clone, Debug)]
pub struct Cuts<T = Six> {
    /// The cuts at the two journals' centres.
    pub faces: [T; 2],
    pub webs: [T; 2],
    /// The cut at the pin's centre, in the frame of the front half.
    pub pin: T,
}

impl MountedThrow {
    /// Returns the motion of the pin's axis at a position along it.
    pub fn seat(&self, position: f64, crank_radius: f64) -> Probe {
        Probe {
            coordinates: self.coordinates.clone(),
            rows: carry(position, crank_radius) * seat_rows(&self.seats, position),
        }
    }

    /// Returns the motion of the shaft's axis at `x`, as the front or the rear web moves it.
    pub fn web(&self, side: usize, x: f64) -> Probe {
        Probe { coordinates: self.coordinates.clone(), rows: carry(x, 0.0) * &self.feet[side] }
    }

    /// Finds the loads at the cuts from the elastic and inertia forces, if no other load acts within the throw.
    pub fn cuts(&self, displacement: &DVector<f64>, acceleration: &DVector<f64>) -> Cuts {
        let [displacement, acceleration] = [displacement, acceleration].map(|all| all.select_rows(&self.coordinates));
        let load = |[elastic, inertial]: &CutRows| elastic * &displacement + inertial * &acceleration;
        let Cuts { faces, webs, pin } = &self.cuts;
        Cuts { faces: faces.each_ref().map(load), webs: webs.each_ref().map(load), pin: load(pin) }
    }
}

pub fn seat_rows([front, rear]: &[Matrix6xX<f64>; 2], position: f64) -> Matrix6xX<f64> {
    front * front_share(position) + rear * (1.0 - front_share(position))
}

/// Returns the share of a rod at this position that belongs to the front half.
pub fn front_share(position: f64) -> f64 {
    f64::from(position < 0.0) + f64::from(position == 0.0) / 2.0
}
