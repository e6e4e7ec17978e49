//! The loads on the structure, and the unit cases of which every instant is a sum.

use super::statics::{Load, Span, ThrowLoads, Vector};
use crate::engine::{Engine, SideLoad};
use crate::loads::RodForce;

pub const GRAVITY: f64 = 9.80665;

/// Lists the numbers in which the shaft is linear: the cosine and the sine of the crank angle, the square of the
/// speed, each rod's radial and tangential force, and any `torques` of the journals.
#[inline(always)]
pub fn write_inputs(turn: Vector, speed: f64, rods: &[RodForce], torques: &[f64], inputs: &mut Vec<f64>) {
    inputs.resize(3 + 2 * rods.len(), 0.0);
    inputs[..3].copy_from_slice(&[turn.re, turn.im, speed * speed]);
    for (pair, rod) in inputs[3..].as_chunks_mut().0.iter_mut().zip(rods) {
        *pair = [rod.radial, rod.tangential];
    }
    inputs.extend(torques);
}

/// The loads of one case, in the frame of the shaft.
#[derive(Clone)]
pub struct LoadCase {
    /// Each throw's loads, in its own frame.
    pub throws: Vec<ThrowLoads>,
    pub torques: Vec<f64>,
    pub speed_squared: f64,
    /// The force at each journal's centre.
    pub journals: Vec<Vector>,
    /// The offset of each of the engine's supports.
    pub offsets: Vec<Vector>,
    /// The forces in front of the first journal, each at a negative x from it.
    nose: [Load; 2],
    /// The forces behind the last journal, each at its x from that journal, front to rear.
    pub tail: Vec<Load>,
    /// The distance from the last journal to the outboard bearing.
    pub outboard: Option<f64>,
}

impl LoadCase {
    /// `inputs` are those of [`write_inputs`], including the journals' torques.
    fn new(engine: &Engine, spans: &[Span], inputs: &[f64]) -> Self {
        let into_shaft = Vector::new(inputs[0], -inputs[1]);
        let (rods, torques) = inputs[3..].split_at(2 * engine.drive.cylinders.len());
        let rods: Vec<_> =
            rods.as_chunks().0.iter().map(|&[radial, tangential]| RodForce { radial, tangential }).collect();
        let standing = |x: f64, force: Vector| Load { x, force: force * into_shaft, torque: 0.0 };
        let pull = |load: SideLoad, outward: f64| {
            standing(outward * load.overhang, Vector::from_polar(load.force, load.direction))
        };
        let weight = |x: f64, mass: f64| standing(x, (-mass * GRAVITY).into());
        let nose = [
            engine.pulley.map(|pulley| weight(-pulley.overhang, pulley.mass)),
            engine.front_load.map(|load| pull(load, -1.0)),
        ];
        let tail = [
            engine.flywheel.map(|flywheel| weight(flywheel.overhang, flywheel.mass)),
            engine.outboard.map(|outboard| weight(outboard.rotor_position, outboard.rotor_mass)),
            engine.rear_load.map(|load| pull(load, 1.0)),
        ];
        let mut tail: Vec<Load> = tail.into_iter().flatten().collect();
        tail.sort_by(|a, b| a.x.total_cmp(&b.x));
        Self {
            throws: spans.iter().map(|span| span.loads(&rods, inputs[2])).collect(),
            torques: torques.to_vec(),
            speed_squared: inputs[2],
            journals: vec![Vector::ZERO; spans.len() + 1],
            offsets: engine.supports().map(|b| Vector::new(b.offset_z, -b.offset_y) * into_shaft).collect(),
            nose: nose.map(Option::unwrap_or_default),
            outboard: engine.outboard.map(|outboard| outboard.distance),
            tail,
        }
    }

    pub fn nose_force(&self) -> Vector {
        self.nose.iter().map(|load| load.force).sum()
    }

    /// The bending moment in front of the first journal's centre.
    pub fn nose_moment(&self) -> Vector {
        self.nose.iter().map(|load| -load.force * load.x).sum()
    }

    /// The sum of the tail's forces beyond `x`, and the bending moment that they alone leave there.
    pub fn tail_beyond(&self, x: f64) -> (Vector, Vector) {
        let beyond = || self.tail.iter().filter(|load| load.x >= x);
        (beyond().map(|load| load.force).sum(), beyond().map(|load| load.force * (load.x - x)).sum())
    }

    /// The bending moment behind the last journal if that is known by statics, and else zero.
    pub fn overhung_moment(&self) -> Vector {
        if self.outboard.is_some() { Vector::ZERO } else { self.tail_beyond(0.0).1 }
    }

    /// The outboard bearing's force on the shaft, given the bending moment behind the last journal.
    pub fn outboard_reaction(&self, moment: Vector) -> Option<Vector> {
        self.outboard.map(|distance| (moment - self.tail_beyond(0.0).1) / distance)
    }

    /// Returns the case of the bearing offsets and weights alone, with the shaft turned by `turn`.
    pub fn at_rest(engine: &Engine, spans: &[Span], turn: Vector) -> Self {
        let mut inputs = vec![0.0; input_count(engine)];
        inputs[..2].copy_from_slice(&[turn.re, turn.im]);
        Self::new(engine, spans, &inputs)
    }

    /// Returns a case for each input, with that input at 1 and the others at 0.
    pub(super) fn units(engine: &Engine, spans: &[Span]) -> Vec<Self> {
        let unit = |chosen: usize| Vec::from_iter((0..input_count(engine)).map(|index| f64::from(index == chosen)));
        (0..input_count(engine)).map(|chosen| Self::new(engine, spans, &unit(chosen))).collect()
    }

    /// Returns two cases for each of these supports, in which it is offset by a unit in z and in −y.
    pub(super) fn with_unit_offsets(&self, supports: &[usize]) -> Vec<Self> {
        let moved = |support: usize, offset: Vector| {
            let mut case = self.clone();
            case.offsets[support] = offset;
            case
        };
        supports.iter().flat_map(|&support| [moved(support, Vector::ONE), moved(support, Vector::I)]).collect()
    }
}

fn input_count(engine: &Engine) -> usize {
    3 + 2 * engine.drive.cylinders.len() + engine.throws.len() + 1
}
