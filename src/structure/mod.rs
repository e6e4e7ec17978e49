//! From the forces on the pins to section loads and bearing forces.
//!
//! Each method answers one question: what are the bending moments at the two ends of each throw?
//! Statics gives the rest. The shaft is linear and its bearings are round, so in the frame that
//! turns with it those moments are a constant matrix times the loads. That matrix is found once.
//!
//! A vector across the shaft is a complex number, z − i y, so that turning by θ multiplies it by
//! e^{iθ}. In a throw's own frame the real part points to the pin and the imaginary part leads.

mod beam;
mod influence;
pub mod solid;
mod statics;

use nalgebra::Complex;

use crate::engine::{Engine, Fault, StructureMethod};
use crate::loads::RodForce;
use influence::{BAND, Influence};
pub use statics::{EndMoments, Sections, Span, ThrowLoads};

pub type Vector = Complex<f64>;

const GRAVITY: f64 = 9.80665;

/// What drives the structure at one instant.
#[derive(Clone, Copy)]
pub struct Loads<'a> {
    /// e^{iθ}, for the crank angle θ.
    pub turn: Vector,
    pub speed: f64,
    pub rods: &'a [RodForce],
    pub torques: &'a [f64],
}

/// The same, as the methods see it: in the frame of the shaft.
pub struct LoadCase {
    /// Each in its throw's own frame.
    pub throws: Vec<ThrowLoads>,
    pub torques: Vec<f64>,
    pub offsets: Vec<Vector>,
    pub flywheel_force: Vector,
    /// The bending moment that the flywheel's weight leaves behind the last bearing.
    pub flywheel_moment: Vector,
}

#[derive(Clone, Debug)]
pub struct Structure {
    spans: Vec<Span>,
    crank_radius: f64,
    flywheel_weight: f64,
    /// From [`factors`] to end moments.
    influence: Influence,
    /// Whether torque bends the shaft.
    coupled: bool,
}

impl Structure {
    pub fn new(engine: &Engine) -> Result<Self, Fault> {
        let method = engine.method.structure;
        let spans = Span::all(engine);
        let coupled = method == StructureMethod::FiniteElement;
        let cases = unit_cases(engine, &spans, coupled);
        let columns = match method {
            StructureMethod::SingleThrow => Some(cases.iter().map(|case| single_throws(&spans, case)).collect()),
            StructureMethod::ContinuousBeam => cases.iter().map(|case| beam::solve(engine, &spans, case)).collect(),
            StructureMethod::FiniteElement => solid::Shaft::new(engine, &spans)?.solve(&cases),
        };
        let columns: Vec<Vec<EndMoments>> = columns.ok_or_else(|| {
            Fault::new("bearings.stiffness", "the bearings do not hold the shaft")
                .remedy("check the stiffnesses and their unit")
        })?;
        Ok(Self {
            influence: Influence::new(&columns),
            spans,
            crank_radius: engine.drive.crank_radius(),
            flywheel_weight: engine.flywheel.map_or(0.0, |flywheel| flywheel.mass * GRAVITY),
            coupled,
        })
    }

    /// Fills in each throw's section loads, and the force of the shaft on each bearing in the
    /// engine's frame. `scratch` keeps its capacity from call to call.
    #[inline(always)]
    pub fn solve(&self, loads: Loads, scratch: &mut Vec<f64>, sections: &mut [Sections], bearings: &mut [Vector]) {
        factors(loads, self.coupled, scratch);
        let (mut from_previous, mut band) = (Vector::ZERO, [EndMoments::default(); BAND]);
        for (index, span) in self.spans.iter().enumerate() {
            if index % BAND == 0 {
                band = self.influence.apply(index / BAND, scratch);
            }
            let ends = band[index % BAND];
            let forces = span.loads(loads.rods, loads.speed * loads.speed);
            let [front, rear] = span.end_shears(&forces, ends);
            let torque = (loads.torques[index] + loads.torques[index + 1]) / 2.0;
            sections[index] = span.sections(&forces, ends.front, front, torque, self.crank_radius);

            let direction = span.direction * loads.turn;
            bearings[index] = from_previous - front * direction;
            from_previous = rear * direction;
        }
        bearings[self.spans.len()] = from_previous - self.flywheel_weight;
    }
}

/// The numbers in which the end moments are linear, in the order of [`unit_cases`].
#[inline(always)]
fn factors(loads: Loads, coupled: bool, factors: &mut Vec<f64>) {
    factors.resize(3 + 2 * loads.rods.len(), 0.0);
    let (motion, rods) = factors.split_at_mut(3);
    motion.copy_from_slice(&[loads.turn.re, loads.turn.im, loads.speed * loads.speed]);
    rods.as_chunks_mut().0.iter_mut().zip(loads.rods).for_each(|(pair, rod)| *pair = [rod.radial, rod.tangential]);
    if coupled {
        factors.extend(loads.torques);
    }
}

/// One load case for each of [`factors`].
fn unit_cases(engine: &Engine, spans: &[Span], coupled: bool) -> Vec<LoadCase> {
    let cylinders = engine.drive.cylinders();
    let count = 3 + 2 * cylinders + if coupled { spans.len() + 1 } else { 0 };
    let case = |chosen: usize| {
        let unit = |index: usize| f64::from(index == chosen);
        let rods: Vec<_> =
            (0..cylinders).map(|j| RodForce { radial: unit(3 + 2 * j), tangential: unit(4 + 2 * j) }).collect();
        LoadCase {
            throws: spans.iter().map(|span| span.loads(&rods, unit(2))).collect(),
            torques: (0..=spans.len()).map(|k| unit(3 + 2 * cylinders + k)).collect(),
            ..LoadCase::at_rest(engine, Vector::new(unit(0), unit(1)))
        }
    };
    (0..count).map(case).collect()
}

impl LoadCase {
    /// Bearing offsets and the flywheel's weight alone, with the shaft turned by `turn`.
    pub fn at_rest(engine: &Engine, turn: Vector) -> Self {
        let (mass, overhang) = engine.flywheel.map_or((0.0, 0.0), |flywheel| (flywheel.mass, flywheel.overhang));
        let flywheel_force = -mass * GRAVITY * turn.conj();
        Self {
            throws: vec![ThrowLoads::default(); engine.throws.len()],
            torques: vec![0.0; engine.bearings.len()],
            offsets: engine.bearings.iter().map(|b| Vector::new(b.offset_z, -b.offset_y) * turn.conj()).collect(),
            flywheel_force,
            flywheel_moment: flywheel_force * overhang,
        }
    }
}

/// Each throw alone on two supports. Only the last has an end moment, from the flywheel.
fn single_throws(spans: &[Span], case: &LoadCase) -> Vec<EndMoments> {
    let mut moments = vec![EndMoments::default(); spans.len()];
    let last = spans.len() - 1;
    moments[last].rear = case.flywheel_moment * spans[last].direction.conj();
    moments
}

#[cfg(all(test, feature = "cli"))]
mod tests;
