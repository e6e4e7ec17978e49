//! What a propeller of fixed pitch does to the vibration.

use std::f64::consts::TAU;

use super::System;
use crate::engine::{Propeller, Torsion};

/// A propeller, referred to the crankshaft.
#[derive(Clone, Debug)]
pub struct PropellerLoad {
    pub body: usize,
    /// Its mean torque over the square of the speed.
    torque_law: f64,
    /// Frahm's f in c = f T/Ω, which is the same at any gear ratio.
    damping_factor: f64,
    blade_orders: Vec<BladeOrder>,
}

/// A torque on a propeller that goes with cos(order × crank angle).
#[derive(Clone, Copy, Debug)]
pub struct BladeOrder {
    pub body: usize,
    /// In waves to a turn of the crankshaft.
    pub order: f64,
    /// Its amplitude over the square of the speed.
    torque_law: f64,
}

impl PropellerLoad {
    /// `bodies` has the body of each station.
    pub(super) fn all(torsion: &Torsion, bodies: &[usize]) -> Vec<Self> {
        let Some(rated_speed) = torsion.rated_speed else { return Vec::new() };
        let propeller = |propeller: &Propeller| {
            let (body, torque_law) = (bodies[propeller.station], propeller.power / rated_speed.powi(3));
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

    /// To the water.
    pub fn damping(&self, speed: f64) -> f64 {
        self.damping_factor * self.torque_law * speed.abs()
    }
}

impl BladeOrder {
    pub fn amplitude(&self, speed: f64) -> f64 {
        self.torque_law * speed * speed
    }

    pub fn torque(&self, crank_angle: f64, speed: f64) -> f64 {
        self.amplitude(speed) * (self.order * crank_angle).cos()
    }
}

impl System {
    /// Of all propellers.
    pub fn blade_orders(&self) -> impl Iterator<Item = &BladeOrder> {
        self.propellers.iter().flat_map(|propeller| &propeller.blade_orders)
    }
}
