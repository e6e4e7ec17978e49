//! The loads in the shaft under one static case.

use nalgebra::DVector;

use super::case::LoadCase;
use super::rows::{LoadRows, Section};
use super::statics::{Moments, PinSection, Sections, Span, Vector};
use crate::engine::Rod;

#[derive(Clone, Debug)]
pub struct Response {
    /// The torque in each journal.
    pub torques: Vec<f64>,
    pub sections: Vec<Sections>,
    /// The force of the shaft on each bearing.
    pub bearings: Vec<Vector>,
    /// The loads under each rod whose oil hole is not at its pin's centre.
    pub seats: Vec<PinSection>,
    pub speed_squared: f64,
}

impl Response {
    /// Finds the loads by statics, in the shaft's frame. `seats` are rods with their throws.
    pub(super) fn of(spans: &[Span], seats: &[(usize, Rod)], case: &LoadCase, solution: &Moments) -> Self {
        let moments = &solution.throws;
        let outboard = case.outboard_reaction(solution.tail);
        let mut bearings = case.journals.clone();
        bearings[0] += case.nose_force();
        bearings[spans.len()] += case.tail_beyond(0.0).0 + outboard.unwrap_or_default();
        bearings.extend(outboard.map(|reaction| -reaction));
        let with_passing_torque = |pin: PinSection, throw: usize| PinSection {
            torque: pin.torque + (case.torques[throw] + case.torques[throw + 1]) / 2.0,
            ..pin
        };
        let mut sections = Vec::new();
        for (index, span) in spans.iter().enumerate() {
            let [front, rear] = span.end_shears(&case.throws[index], moments[index]);
            bearings[index] -= front * span.direction;
            bearings[index + 1] += rear * span.direction;
            let mut own = span.sections(&case.throws[index], moments[index]);
            for web in [&mut own.front, &mut own.rear] {
                web.across[2] += case.torques[index].midpoint(case.torques[index + 1]);
            }
            sections.push(Sections { pin: with_passing_torque(own.pin, index), ..own });
        }
        let under = |&(throw, rod): &(usize, Rod)| {
            with_passing_torque(spans[throw].under(&rod, &case.throws[throw], moments[throw]), throw)
        };
        Self {
            torques: case.torques.clone(),
            seats: seats.iter().map(under).collect(),
            sections,
            bearings,
            speed_squared: case.speed_squared,
        }
    }

    /// Returns the load vector, with every sensor at zero.
    pub fn column(&self, rows: LoadRows) -> DVector<f64> {
        let mut column = DVector::zeros(rows.count());
        let mut put =
            |first: usize, values: &[f64]| column.as_mut_slice()[first..][..values.len()].copy_from_slice(values);
        put(0, &self.torques);
        for (throw, &Sections { front, rear, pin, torque_step }) in self.sections.iter().enumerate() {
            put(rows.pin_torques(throw)[0], &[pin.torque, pin.torque + torque_step]);
            let bending = [front.moment, front.force, rear.moment, rear.force, pin.radial, pin.tangential];
            put(rows.section(throw, Section::FrontMoment), &bending);
            if rows.has_surface {
                put(rows.across_web(throw, 0), [front.across, rear.across].as_flattened());
                put(rows.speed_squared(), &[self.speed_squared]);
            }
        }
        for (seat, pin) in self.seats.iter().enumerate() {
            put(rows.seat(seat)[0], &[pin.radial, pin.tangential]);
            put(rows.seat(seat)[2], &[pin.torque]);
        }
        self.bearings.iter().enumerate().for_each(|(bearing, force)| put(rows.bearing(bearing), &[force.re, force.im]));
        column
    }
}
