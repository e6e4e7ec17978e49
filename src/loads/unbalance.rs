//! Free forces and moments of the moving masses, and the internal moment that bends the bedplate
//! (Kazamaki, section 2.2).

use nalgebra::Complex;
use serde::Serialize;

use crate::engine::{Cylinder, Engine, Layout, Pin, Rod};

/// The largest value of each resultant during one turn. Moments are about the middle of the shaft.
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
        let layout = engine.layout();
        let journals = &layout.journals;
        let drive = &engine.drive;
        let piston = drive.reciprocating_mass * drive.crank_radius() * speed * speed;
        let rotating = rotating(engine, &layout, speed);
        let first = reciprocating(engine, &layout, 1.0, piston);
        let second = reciprocating(engine, &layout, 2.0, piston * drive.crank_radius() / drive.rod_length);

        let middle = journals[journals.len() - 1] / 2.0;
        let resultant =
            |forces: &[Force]| Resultant { force: largest(forces, |_| 1.0), moment: largest(forces, |x| x - middle) };
        let both = [&rotating[..], &first].concat();
        Self {
            rotating: resultant(&rotating),
            first_order: resultant(&first),
            second_order: resultant(&second),
            internal_moments: journals.iter().map(|&at| largest(&both, |x| (at - x).max(0.0))).collect(),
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

fn rotating(engine: &Engine, layout: &Layout, speed: f64) -> Vec<Force> {
    let radius = engine.drive.crank_radius();
    let mut masses = Vec::new();
    for (throw, pin) in engine.throws.iter().zip(&layout.pins) {
        let [front, rear] = pin.angles();
        masses.extend([
            (pin.x - throw.web_distance(), front, throw.web_unbalance(0)),
            (pin.x, front, (throw.pin_mass * radius / 2.0).into()),
            (pin.x, rear, (throw.pin_mass * radius / 2.0).into()),
            (pin.x + throw.web_distance(), rear, throw.web_unbalance(1)),
        ]);
        masses.extend(
            pin.rods
                .iter()
                .map(|rod| (pin.x + rod.position, rod.angle, (engine.drive.rod_rotating_mass * radius).into())),
        );
    }
    let force = |x, forward| Force { x, forward, backward: Complex::ZERO };
    masses.into_iter().map(|(x, angle, unbalance)| force(x, Complex::cis(angle) * unbalance * speed * speed)).collect()
}

/// The inertia force `size` × cos kα of each piston, along its cylinder's axis.
fn reciprocating(engine: &Engine, layout: &Layout, order: f64, size: f64) -> Vec<Force> {
    let force = |pin: &Pin, rod: &Rod| {
        let Cylinder { axis, offset, .. } = engine.drive.cylinders[rod.cylinder];
        // An offset e adds (e/l) sin α to the first order.
        let lean = if order == 1.0 { offset / engine.drive.rod_length } else { 0.0 };
        let phase = order * (axis - rod.angle) + lean.atan();
        let size = size * lean.hypot(1.0);
        Force {
            x: pin.x + rod.position,
            forward: Complex::cis(axis - phase) * size / 2.0,
            backward: Complex::cis(axis + phase) * size / 2.0,
        }
    };
    layout.pins.iter().flat_map(|pin| pin.rods.iter().map(move |rod| force(pin, rod))).collect()
}
