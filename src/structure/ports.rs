//! The loads of a static case on the ports of a shaft from CAD.

use nalgebra::DVector;

use super::case::LoadCase;
use super::six::{Six, about, force};
use super::statics::{Load, Moments, Span, Vector};
use crate::engine::{CadStructure, Ports};

/// Returns the loads, which are in equilibrium. What lies beyond an end journal acts at that journal.
pub fn loads(shaft: &CadStructure, spans: &[Span], case: &LoadCase, moments: &Moments) -> DVector<f64> {
    let mut loads = DVector::zeros(shaft.size());
    let mut add = |port: usize, x: f64, load: Six| {
        let mut own = loads.fixed_rows_mut::<6>(6 * port);
        own += about(&load, shaft.positions[port] - x, 0.0);
    };
    for (index, (span, &ends)) in spans.iter().zip(&moments.throws).enumerate() {
        let own = &case.throws[index];
        let start = shaft.positions[Ports::journal(index)];
        let six = |across: Vector, moment: Vector, torque: f64| {
            let moment = moment * span.direction;
            force(across * span.direction) + Six::new(0.0, 0.0, 0.0, torque, moment.re, moment.im)
        };
        let [front, rear] = span.end_shears(own, ends);
        let [front_torque, rear_torque] = [case.torques[index], case.torques[index + 1]];
        add(Ports::journal(index), start, six(front, ends.front, front_torque));
        add(Ports::journal(index + 1), start + span.length, -six(rear, ends.rear, rear_torque));

        // The torque that the journals do not pass on turns the webs.
        let turning = rear_torque - front_torque - own.all().map(|load| load.torque).sum::<f64>();
        for (side, web) in [own.front_web, own.rear_web].into_iter().enumerate() {
            add(Ports::web(index, side), start + web.x, six(web.force, Vector::ZERO, turning / 2.0));
        }
        for &Load { x, force, torque } in own.rods.iter().chain([&own.pin]) {
            let front_share = f64::from(x < own.pin.x) + f64::from(x == own.pin.x) / 2.0;
            for (side, share) in [front_share, 1.0 - front_share].into_iter().enumerate() {
                add(Ports::seat(index, side), start + x, six(force, Vector::ZERO, torque) * share);
            }
        }
    }
    loads
}
