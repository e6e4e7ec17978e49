//! The damping and the excitation by a propeller of fixed pitch.

use std::f64::consts::TAU;

use crate::engine::{Propeller, Torsion};
use crate::modal::BladeOrder;

/// A propeller, referred to the crankshaft.
#[derive(Clone, Debug)]
pub struct PropellerLoad {
    pub body: usize,
    /// The mean torque over the square of the speed.
    torque_law: f64,
    /// Frahm's f in c = f T/Ω, which is the same at any gear ratio.
    damping_factor: f64,
    pub blade_orders: Vec<BladeOrder>,
}

impl PropellerLoad {
    /// `bodies` has the body of each station.
    pub(super) fn all(torsion: &Torsion, bodies: &[usize]) -> Vec<Self> {
        let Some(rated_speed) = torsion.rated_speed else { return Vec::new() };
        let propeller = |propeller: &Propeller| {
            let body = bodies[propeller.station];
            let torque_law = propeller.power / rated_speed.powi(3);
            let lowest = propeller.blades as f64 * torsion.stations[propeller.station].speed_ratio;
            let blade_order = |(multiple, share): (u32, &f64)| BladeOrder {
                body,
                order: f64::from(multiple) * lowest,
                torque_law: share * torque_law,
            };
            let blade_orders = (1..).zip(&propeller.excitation).filter(|(_, share)| **share > 0.0).map(blade_order);
            let damping_factor = propeller.damping_factor * TAU / 60.0;
            Self { body, torque_law, damping_factor, blade_orders: blade_orders.collect() }
        };
        torsion.propellers.iter().map(propeller).collect()
    }

    /// Returns the damping by the water.
    pub fn damping(&self, speed: f64) -> f64 {
        self.damping_factor * self.torque_law * speed.abs()
    }
}
