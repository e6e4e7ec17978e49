//! The Campbell diagram.

use std::f64::consts::TAU;

use super::plots::SpeedPlots;
use crate::analysis::steady::{Resonance, SteadyState};
use crate::analysis::sweep::CriticalSpeed;
use crate::engine::Engine;
use crate::fatigue::Range;
use crate::input::number::significant;
use crate::input::units::RPM;
use crate::report::fixed;
use crate::report::plot::{FAINT, GREY, INK, Mark, PALETTE, Plot};
use crate::torsion::System;

const HIGHEST_ORDER: f64 = 15.0;

/// Returns a critical speed's place in the diagram, in rpm and Hz.
fn position(CriticalSpeed { resonance, .. }: &CriticalSpeed) -> (f64, f64) {
    (resonance.speed / RPM, resonance.order * resonance.speed / TAU)
}

/// The frequencies are damped, like those that give the critical speeds. A coupled shaft's are in the rotating frame,
/// where the discs' whirl makes them depend on the speed.
pub fn diagram(steady: &SteadyState, plots: SpeedPlots) -> Plot {
    let sweep = plots.sweep;
    let is_coupled = steady.model.modes().is_some();
    let lowest = if is_coupled { sweep.mounted_frequencies[0] } else { sweep.natural_frequencies[0] };
    let top = 1.25 * sweep.critical_speeds.iter().map(|critical| position(critical).1).fold(lowest, f64::max);
    let speeds = plots.speeds();
    let mut plot = plots.blank("Campbell diagram", "Damped frequency (Hz)").y_range(0.0, top).tall();

    add_engine_orders(&mut plot, &steady.model.engine, speeds, top);
    for blade in steady.system.iter().flat_map(System::blade_orders) {
        if let Some(line) = order_line(blade.order, speeds, top) {
            let order = significant(blade.order, 3);
            plot.add(Mark::Thin, PALETTE[3], "propeller blade orders", line).name = format!("blade order {order}");
            plot.add(Mark::Text, PALETTE[3], order, [line[1]]);
        }
    }
    // The worst critical speeds come first, so that they get their labels where there is little room.
    let mut ranked: Vec<_> = sweep.critical_speeds.iter().collect();
    ranked.sort_by(|a, b| b.utilisation.total_cmp(&a.utilisation));
    for critical in &ranked {
        plot.add(Mark::Text, PALETTE[1], significant(critical.resonance.order, 3), [position(critical)]);
    }
    for branch in steady.branches(sweep.scan.speeds) {
        let points = branch.points.iter().map(|&[speed, frequency, _]| (speed / RPM, frequency / TAU));
        let name = format!("mode {}", branch.mode + 1);
        add_mode(&mut plot, "modes, in the rotating frame", name, points.filter(|point| point.1 < top).collect());
    }
    for mode in sweep.damped_modes.iter().filter(|mode| !is_coupled && mode.frequency < top) {
        let name = format!("mode {}, {} Hz", mode.mode, fixed(mode.frequency, 2));
        let line = (0..=20).map(|step| (speeds.min + speeds.amplitude() * f64::from(step) / 10.0, mode.frequency));
        add_mode(&mut plot, "modes", name, line.collect());
    }
    for critical in &ranked {
        let Resonance { mode, order, .. } = critical.resonance;
        plot.add(Mark::Dots, PALETTE[1], "critical speeds, with their orders", [position(critical)]).name =
            format!("mode {mode}, order {}", significant(order, 3));
    }
    plot
}

fn add_mode(plot: &mut Plot, label: &str, name: String, points: Vec<(f64, f64)>) {
    plot.add(Mark::Line, INK, label, points.clone()).name = name.clone();
    plot.add(Mark::Text, INK, name, points);
}

/// Returns an order's line from the lowest speed to the edge of the diagram. `None` if it lies above the diagram.
fn order_line(order: f64, speeds: Range, top: f64) -> Option<[(f64, f64); 2]> {
    let end = speeds.max.min(60.0 * top / order);
    (end > speeds.min).then(|| [speeds.min, end].map(|speed| (speed, order * speed / 60.0)))
}

/// The major orders come first, so that they get their labels where there is little room.
fn add_engine_orders(plot: &mut Plot, engine: &Engine, speeds: Range, top: f64) {
    let lowest = TAU / engine.drive.cycle();
    let is_major = |harmonic: usize| harmonic.is_multiple_of(engine.drive.throws());
    let mut harmonics: Vec<usize> = (1..=(HIGHEST_ORDER / lowest).round() as usize).collect();
    harmonics.sort_by_key(|&harmonic| !is_major(harmonic));
    for harmonic in harmonics {
        let order = harmonic as f64 * lowest;
        let Some(line) = order_line(order, speeds, top) else { continue };
        let number = significant(order, 3);
        let series = if is_major(harmonic) {
            plot.add(Mark::Thin, PALETTE[0], "major orders", line)
        } else {
            plot.add(Mark::Thin, FAINT, "other orders", line)
        };
        series.name = format!("order {number}");
        plot.add(Mark::Text, if is_major(harmonic) { PALETTE[0] } else { GREY }, number, [line[1]]);
    }
}
