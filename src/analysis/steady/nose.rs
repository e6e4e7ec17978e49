//! The torsional vibration of the shaft's nose, by order.

use std::f64::consts::TAU;

use nalgebra::Complex;
use serde::Serialize;

use super::resonance::HIGHEST_CRITICAL_ORDER;
use super::state::PeriodicState;
use super::waveform::Waveform;
use crate::structure::Sensor;
use crate::torsion::System;

#[derive(Clone, Copy, Debug, Serialize)]
pub struct OrderAmplitude {
    pub order: f64,
    /// The angular amplitude, in rad.
    pub amplitude: f64,
}

impl PeriodicState<'_> {
    /// Returns the twist of the nose against the flywheel at each of the engine's orders.
    pub(super) fn nose_orders(&self, loads: &[Waveform]) -> Vec<OrderAmplitude> {
        let harmonics: Vec<Complex<f64>> = if self.model.engine.is_coupled() {
            let twist = &loads[self.model.shaft.rows.sensor(Sensor::NoseTwist)];
            self.cycle.spectrum(twist.samples.clone()).split_off(1)
        } else if let Some(stations) = self.stations() {
            let [nose, flywheel] =
                ends(stations.system).map(|end| stations.spectrum(&stations.system.angle_gauge(end)).1);
            nose.zip(flywheel).map(|(nose, flywheel)| nose - flywheel).collect()
        } else {
            Vec::new()
        };
        let lowest = TAU / self.model.engine.drive.cycle();
        let line = |(number, harmonic): (u32, &Complex<f64>)| OrderAmplitude {
            order: f64::from(number) * lowest,
            amplitude: harmonic.norm(),
        };
        (1..).zip(&harmonics).map(line).take_while(|line| line.order <= HIGHEST_CRITICAL_ORDER + 1e-9).collect()
    }
}

/// Returns the stations of the nose and of the flywheel.
///
/// The nose is the foremost station that steel joins to throw 1, so it is never a damper's ring. The flywheel is
/// the heaviest station that steel joins to the last throw, at the crankshaft's speed and ahead of any line shaft.
fn ends(system: &System) -> [usize; 2] {
    let torsion = &system.torsion;
    let throws = torsion.crankshaft_links();
    let is_steel = |&link: &usize| {
        torsion.leads_to(link) == Some(link + 1)
            && torsion.stations[link].speed_ratio == torsion.stations[link + 1].speed_ratio
            && !system.is_dissipative(link)
            && torsion.described_links().all(|(described, ..)| described != link)
    };
    let nose = (0..throws.start).rev().take_while(is_steel).last().unwrap_or(throws.start);
    let behind = (throws.end..torsion.stations.len()).take_while(is_steel).map(|link| link + 1);
    let flywheel = behind.max_by(|&a, &b| torsion.stations[a].inertia.total_cmp(&torsion.stations[b].inertia));
    [nose, flywheel.unwrap_or(throws.end)]
}
