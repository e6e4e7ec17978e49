//! The shaft at rest under its own weight and its running gear's, as it is when web deflections are read.

use std::f64::consts::PI;

use nalgebra::{DMatrix, DVector};

use super::case::GRAVITY;
use super::solid::Shaft;
use super::{LoadCase, Response, Span, Vector, release, unheld};
use crate::engine::{Engine, Fault, Throw};
use crate::loads::{RodForce, SliderCrank};

/// Values that are linear in the seats' positions: the y and z of each present bearing, front to rear.
#[derive(Clone, Debug)]
pub struct Linear {
    /// The values with every seat on the engine's axis.
    pub weights: DVector<f64>,
    pub influence: DMatrix<f64>,
}

impl Linear {
    pub fn at(&self, seats: &DVector<f64>) -> DVector<f64> {
        &self.weights + &self.influence * seats
    }

    /// The first column is the weights'.
    fn from_columns(columns: &[DVector<f64>]) -> Self {
        Self { weights: columns[0].clone(), influence: DMatrix::from_columns(&columns[1..]) }
    }
}

/// The shaft at one crank angle, with each journal held to its seat.
#[derive(Clone, Debug)]
pub struct Posture {
    /// The forces on the bearings, in the order of the seats.
    pub forces: Linear,
    /// The opening of each throw at its dial gauge.
    pub openings: Linear,
}

impl Shaft<'_> {
    /// Returns the dial gauge readings between each throw's webs on a shaft at rest: [top − bottom,
    /// −y side − +y side], named for where the pin is, and positive when the webs open.
    pub fn web_deflections(&self) -> Option<Vec<[f64; 2]>> {
        let cases = [Vector::ONE, Vector::I].map(|turn| LoadCase::at_rest(self.engine, self.spans, turn));
        let release = release(self.engine, self.spans).ok()?;
        let released = cases.iter().zip(self.solve(&cases)?).map(|(case, held)| release.apply(case, held));
        let moments: Vec<_> = released.collect::<Option<_>>()?;
        let readings = self.spans.iter().enumerate().map(|(index, span)| {
            let opening = |case: usize| self.opening(index, &cases[case], &moments[case]);
            let difference = 2.0 * Vector::new(opening(0), opening(1)) * span.direction;
            [difference.re, difference.im]
        });
        Some(readings.collect())
    }
}

/// Returns the shaft at each crank angle. The engine must have the finite-element structure, with its results.
pub fn postures(engine: &Engine, crank_angles: &[f64]) -> Result<Vec<Posture>, Fault> {
    let spans = Span::all(engine);
    let shaft = Shaft::new(engine, &spans)?;
    let release = release(engine, &spans)?;
    let present: Vec<usize> = engine.present_supports().collect();
    let posture = |&angle: &f64| {
        let turn = Vector::cis(angle);
        let moved = |(support, direction): (usize, Vector)| {
            let mut case = LoadCase::at_rest(engine, &spans, Vector::ZERO);
            case.offsets[support] = direction * turn.conj();
            case
        };
        let seats = present.iter().flat_map(|&support| [(support, -Vector::I), (support, Vector::ONE)]);
        let cases: Vec<_> = [weights(engine, &spans, turn)].into_iter().chain(seats.map(moved)).collect();
        let mut forces = Vec::new();
        let mut openings = Vec::new();
        for (case, held) in cases.iter().zip(shaft.solve(&cases)?) {
            let moments = release.apply(case, held)?;
            let on_bearings = Response::of(&spans, &[], case, &moments).bearings;
            let turned = present.iter().map(|&support| on_bearings[support] * turn);
            forces.push(DVector::from_iterator(2 * present.len(), turned.flat_map(|force| [-force.im, force.re])));
            openings.push(DVector::from_fn(spans.len(), |throw, _| shaft.opening(throw, case, &moments)));
        }
        Some(Posture { forces: Linear::from_columns(&forces), openings: Linear::from_columns(&openings) })
    };
    crank_angles.iter().map(posture).collect::<Option<_>>().ok_or_else(unheld)
}

/// Returns the case of every weight and side load. The turning gear holds their torque at the rear.
fn weights(engine: &Engine, spans: &[Span], turn: Vector) -> LoadCase {
    let mut case = LoadCase::at_rest(engine, spans, turn);
    let rods = pistons(engine, turn);
    let drive = &engine.drive;
    let density = engine.material.density;
    let gravity = -GRAVITY * turn.conj();
    case.offsets.fill(Vector::ZERO);
    for (index, span) in spans.iter().enumerate() {
        let throw = &span.throw;
        let down = gravity * span.direction.conj();
        let mut loads = span.loads(&rods, 0.0);
        loads.pin.force = down * throw.pin_mass;
        loads.rods.iter_mut().for_each(|rod| rod.force += down * drive.rod_rotating_mass);
        for (side, web) in [&mut loads.front_web, &mut loads.rear_web].into_iter().enumerate() {
            // The weight of half a journal is shared between its centre and the web, by the lever rule.
            let to_web = [throw.front_span, throw.rear_span][side] - throw.web_distance();
            let length = to_web - throw.web_thickness / 2.0;
            let journal = density * throw.journal_area() * length;
            let share = length / 2.0 / to_web;
            let counterweight = throw.counterweights[side].map_or(0.0, |counterweight| counterweight.mass);
            let block = || density * web_volume(throw, drive.crank_radius()) + counterweight;
            web.force =
                down * (throw.measured.map_or_else(block, |own| own.web_masses[side] - journal) + share * journal);
            case.journals[index + side] += gravity * (1.0 - share) * journal;
        }
        let on_pin: f64 = loads.rods.iter().chain([&loads.pin]).map(|load| load.force.im).sum();
        let of_webs = ((throw.web_unbalance(0) + throw.web_unbalance(1)).conj() * down).im;
        case.torques[index + 1] = case.torques[index] + on_pin * drive.crank_radius() + of_webs;
        case.throws[index] = loads;
    }
    case
}

/// The force of each rod from the part of its piston's weight that acts along the cylinder.
fn pistons(engine: &Engine, turn: Vector) -> Vec<RodForce> {
    let crank = SliderCrank::new(&engine.drive);
    let along_rods = engine.drive.cylinders.iter().enumerate().map(|(index, cylinder)| {
        let pose = crank.pose(index, (turn.im, turn.re));
        let weight = GRAVITY * engine.drive.reciprocating_mass;
        let along = weight * cylinder.axis.cos();
        RodForce { radial: along * pose.radial, tangential: along * pose.tangential }
    });
    along_rods.collect()
}

/// Returns the volume of a web's block in the finite-element model.
fn web_volume(throw: &Throw, crank_radius: f64) -> f64 {
    let pin = throw.pin_diameter / 2.0;
    let journal = throw.journal_diameter / 2.0;
    let height = journal.max(crank_radius + pin) + journal.max(pin - crank_radius) + 2.0 * throw.web_overhang;
    let corners = (4.0 - PI) * throw.web_corner_radius.powi(2);
    let bores = PI / 4.0 * (throw.pin_bore.powi(2) + throw.journal_bore.powi(2));
    throw.web_thickness * (height * throw.web_width - corners - bores)
}
