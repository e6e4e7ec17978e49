//! The speeds at which an order of the engine or of a propeller meets a mode of the damped system.

use std::f64::consts::TAU;

use serde::Serialize;

use crate::engine::Engine;
use crate::modal::{BladeOrder, Branch, DampedMode};
use crate::torsion::System;
use crate::verdict::REQUIRED_Q;
use crate::warning::{self, Warning};

/// M53 asks for orders up to 15 of a two-stroke and up to 12 of a four-stroke.
pub const HIGHEST_CRITICAL_ORDER: f64 = 15.0;
/// Higher orders leave no peak worth finding, even in the crankshaft's own mode.
const HIGHEST_PEAKING_ORDER: f64 = 40.0;
/// At this share of its half-power width from its peak, a resonance is still within 4 % of its height.
const SAME_PEAK: f64 = 0.15;
/// A resonance that raises the alternating torque by less than this factor causes little bending.
const NOTABLE_MAGNIFICATION: f64 = 1.5;
/// At its critical speed, a solid model of the truck has this many times its quasi-static bending.
const MOST_BENDING: f64 = 3.0;
/// That bending raises the truck's utilisation by a factor of 1.34. This bound is rounded up from it.
const MOST_RISE: f64 = 1.4;

/// Warns of the bending that a shaft near a resonance lacks, if it vibrates only in torsion.
///
/// The torques are the largest amplitudes with and without the vibration. `utilisation` is that at the resonance,
/// and `highest` is that of the whole study.
pub fn unmodelled_bending([vibrating, rigid]: [f64; 2], utilisation: f64, highest: f64) -> Option<Warning> {
    let matters = vibrating > NOTABLE_MAGNIFICATION * rigid && MOST_BENDING * utilisation > 1.0 / REQUIRED_Q;
    let factor = MOST_RISE * utilisation / highest;
    matters.then(|| warning::study::resonant_bending_missing(factor).note_if(factor <= 1.0))
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Resonance {
    /// The undamped mode that it is most like, counted from 1.
    pub mode: usize,
    /// The number of vibration cycles per revolution of the crankshaft.
    pub order: f64,
    pub speed: f64,
    /// The range of speed between its half-power points.
    pub width: f64,
}

/// Returns the resonances between two speeds, slowest first.
pub fn resonances(engine: &Engine, system: &System, from: f64, to: f64) -> Vec<Resonance> {
    resonances_up_to(engine, system, [from, to], |_| HIGHEST_CRITICAL_ORDER)
}

/// Returns the speeds of the resonances. The crankshaft's own mode counts up to a far higher order.
pub fn likely_peaks(engine: &Engine, system: &System, speeds: [f64; 2]) -> Vec<f64> {
    let own = system.crankshaft_mode();
    let highest_order =
        |mode: &DampedMode| if Some(mode.mode) == own { HIGHEST_PEAKING_ORDER } else { HIGHEST_CRITICAL_ORDER };
    let mut found = resonances_up_to(engine, system, speeds, highest_order);
    // A long line has thousands of resonances. One speed serves those that lie well within each other's peaks.
    found.dedup_by(|next, kept| next.speed - kept.speed < SAME_PEAK * next.width.min(kept.width));
    found.iter().map(|resonance| resonance.speed).collect()
}

fn resonances_up_to(
    engine: &Engine,
    system: &System,
    [from, to]: [f64; 2],
    highest_order: impl Fn(&DampedMode) -> f64,
) -> Vec<Resonance> {
    let mut found = Vec::new();
    for mode in &system.damped_modes {
        let resonance = |order: f64| {
            let speed = mode.frequency / order;
            Resonance { mode: mode.mode + 1, order, speed, width: 2.0 * mode.damping_ratio * speed }
        };
        let all = orders(engine, system.blade_orders(), highest_order(mode)).into_iter().map(resonance);
        found.extend(all.filter(|resonance| (from..=to).contains(&resonance.speed)));
    }
    found.sort_by(|a, b| a.speed.total_cmp(&b.speed));
    found
}

/// Returns the resonances of a coupled shaft, slowest first.
pub fn of_branches(engine: &Engine, blades: &[BladeOrder], branches: &[Branch]) -> Vec<Resonance> {
    let orders = orders(engine, blades, HIGHEST_CRITICAL_ORDER);
    let mut found = Vec::new();
    for branch in branches {
        found.extend(orders.iter().filter_map(|&order| {
            let [speed, damping_ratio] = branch.meets(order)?;
            Some(Resonance { mode: branch.mode + 1, order, speed, width: 2.0 * damping_ratio * speed })
        }));
    }
    found.sort_by(|a, b| a.speed.total_cmp(&b.speed));
    found
}

/// Returns the engine's orders up to `highest`, and all of the propellers'.
fn orders<'a>(engine: &Engine, blades: impl IntoIterator<Item = &'a BladeOrder>, highest: f64) -> Vec<f64> {
    let lowest = TAU / engine.drive.cycle();
    let of_engine = (1..).map(|harmonic| f64::from(harmonic) * lowest).take_while(|&order| order <= highest + 1e-9);
    let mut orders: Vec<f64> = of_engine.chain(blades.into_iter().map(|blade| blade.order)).collect();
    orders.sort_by(f64::total_cmp);
    orders.dedup_by(|a, b| *a - *b < 1e-9);
    orders
}
