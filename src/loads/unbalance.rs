//! Free forces and moments of the moving masses, and the internal moment that bends the bedplate
//! (Kazamaki, section 2.2).

use nalgebra::Complex;
use serde::Serialize;

use crate::engine::Engine;

/// The largest value over a turn of each resultant. Moments are about the middle of the shaft.
#[derive(Clone, Debug, Serialize)]
pub struct Unbalance {
    pub rotating: Resultant,
    pub first_order: Resultant,
    pub second_order: Resultant,
    /// At each bearing, the moment of all first-order inertia forces in front of it, rotating
    /// and reciprocating together.
    pub internal_moments: Vec<f64>,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Resultant {
    pub force: f64,
    pub moment: f64,
}

/// A force at `x` that traces an ellipse: forward e^{ikθ} + backward e^{−ikθ}.
#[derive(Clone, Copy)]
struct Force {
    x: f64,
    forward: Complex<f64>,
    backward: Complex<f64>,
}

impl Unbalance {
    pub fn new(engine: &Engine, speed: f64) -> Self {
        let mut bearings = vec![0.0];
        for throw in &engine.throws {
            bearings.push(bearings[bearings.len() - 1] + throw.length());
        }
        let drive = &engine.drive;
        let piston = drive.reciprocating_mass * drive.crank_radius() * speed * speed;
        let rotating = rotating(engine, &bearings, speed);
        let first = reciprocating(engine, &bearings, 1.0, piston);
        let second = reciprocating(engine, &bearings, 2.0, piston * drive.crank_radius() / drive.rod_length);

        let middle = bearings[bearings.len() - 1] / 2.0;
        let resultant =
            |forces: &[Force]| Resultant { force: largest(forces, |_| 1.0), moment: largest(forces, |x| x - middle) };
        let both = [&rotating[..], &first].concat();
        Self {
            rotating: resultant(&rotating),
            first_order: resultant(&first),
            second_order: resultant(&second),
            internal_moments: bearings.iter().map(|&at| largest(&both, |x| (at - x).max(0.0))).collect(),
        }
    }
}

/// The major semi-axis of the sum of the forces, each times its lever.
fn largest(forces: &[Force], lever: impl Fn(f64) -> f64) -> f64 {
    let sum =
        |part: fn(&Force) -> Complex<f64>| forces.iter().map(|f| part(f) * lever(f.x)).sum::<Complex<f64>>().norm();
    let scale: f64 = forces.iter().map(|f| (f.forward.norm() * lever(f.x)).abs()).sum();
    let largest = sum(|f| f.forward) + sum(|f| f.backward);
    // A balanced engine shows zero, not rounding error.
    if largest < 1e-12 * scale { 0.0 } else { largest }
}

fn rotating(engine: &Engine, bearings: &[f64], speed: f64) -> Vec<Force> {
    let drive = &engine.drive;
    let mut forces = Vec::new();
    for (index, throw) in engine.throws.iter().enumerate() {
        let pin = bearings[index] + throw.front_span;
        let at_pin = (throw.pin_mass + drive.banks() as f64 * drive.rod_rotating_mass) * drive.crank_radius();
        let masses = [
            (pin - throw.web_distance(), throw.front_web_unbalance),
            (pin, at_pin),
            (pin + throw.web_distance(), throw.rear_web_unbalance),
        ];
        forces.extend(masses.map(|(x, unbalance)| Force {
            x,
            forward: Complex::cis(drive.throw_angle(index)) * unbalance * speed * speed,
            backward: Complex::ZERO,
        }));
    }
    forces
}

/// Each piston's force `size` × cos kα along its cylinder.
fn reciprocating(engine: &Engine, bearings: &[f64], order: f64, size: f64) -> Vec<Force> {
    let drive = &engine.drive;
    let force = |cylinder: usize| {
        let (throw, bank) = (cylinder % drive.throws(), cylinder / drive.throws());
        let (axis, phase) = (drive.cylinder_angle(cylinder), order * drive.firing_angles[cylinder]);
        Force {
            x: bearings[throw] + engine.throws[throw].front_span + (bank as f64 - 0.5) * drive.rod_spacing,
            forward: Complex::cis(axis - phase) * size / 2.0,
            backward: Complex::cis(axis + phase) * size / 2.0,
        }
    };
    (0..drive.cylinders()).map(force).collect()
}
