//! The torsional system and its modes.

use std::f64::consts::TAU;

use super::plots::{over_speed, speeds};
use crate::analysis::steady::SteadyState;
use crate::analysis::sweep::{Damped, Sweep};
use crate::engine::{Engine, Station};
use crate::fatigue::Range;
use crate::input::number::significant;
use crate::input::units::RPM;
use crate::report::plot::{FAINT, INK, Mark, PALETTE, Plot};
use crate::report::{Table, fixed};
use crate::torsion::System;

const MODES_DRAWN: usize = 3;
const HIGHEST_ORDER: f64 = 15.0;

/// The mass-elastic table.
pub fn stations(system: &System) -> Table {
    let (torsion, shares) = (&system.torsion, system.torsion.load_shares());
    let figure = |value: f64| if value > 0.0 { significant(value, 5) } else { "–".into() };
    let row = |(index, station): (usize, &Station)| {
        let propellers = system.propellers.iter().filter(|propeller| propeller.body == system.bodies[index]);
        let of_water: f64 = propellers.map(|propeller| propeller.damping(torsion.rated_speed.unwrap_or(0.0))).sum();
        let rigid = if station.is_rigid() { ", rigid" } else { "" };
        [
            format!("{}  {}", index + 1, station.name),
            figure(station.speed_ratio),
            figure(station.inertia),
            torsion.leads_to(index).map_or("–".into(), |to| format!("{}{rigid}", to + 1)),
            figure(system.stiffnesses[index] / 1e6),
            figure(station.damping),
            figure(station.loss_factor),
            figure(station.absolute_damping + of_water / station.speed_ratio.powi(2)),
            figure(shares[index]),
        ]
    };
    let head = [
        "station",
        "speed ratio",
        "inertia (kg m²)",
        "link to",
        "stiffness (MN m/rad)",
        "damping (N m s/rad)",
        "loss factor",
        "to the frame (N m s/rad)",
        "share of load",
    ];
    let title = format!("Mass-elastic table{}", at_rated_speed(system));
    Table::new(title, head, torsion.stations.iter().enumerate().map(row))
}

fn at_rated_speed(system: &System) -> &'static str {
    if system.propellers.is_empty() { "" } else { ", with the propeller's damping at the rated speed" }
}

pub fn frequencies(system: &System) -> Table {
    let row =
        |(index, frequency): (usize, f64)| [(index + 1).to_string(), fixed(frequency, 2), fixed(60.0 * frequency, 1)];
    let rows = system.modes().into_iter().map(|mode| mode.frequency / TAU).enumerate().map(row);
    Table::new("Natural frequencies, undamped", ["mode", "frequency (Hz)", "a minute"], rows)
}

pub fn damped(system: &System, sweep: &Sweep) -> Table {
    let row = |&Damped { mode, frequency, damping_ratio }: &Damped| {
        let magnifier = if damping_ratio > 1e-6 { fixed(0.5 / damping_ratio, 1) } else { "–".into() };
        [mode.to_string(), fixed(frequency, 2), fixed(damping_ratio, 4), magnifier]
    };
    let head = ["mode", "frequency (Hz)", "damping ratio", "magnifier"];
    Table::new(format!("Damped modes{}", at_rated_speed(system)), head, sweep.damped_modes.iter().map(row))
}

/// A coupled shaft's modes are as seen from the shaft, where the discs' whirl moves them with the speed.
pub fn campbell(steady: &SteadyState, sweep: &Sweep) -> Plot {
    let hertz = |order: f64, speed: f64| order * speed / TAU;
    let resonances = sweep.critical_speeds.iter().map(|critical| critical.resonance);
    let criticals: Vec<_> = resonances.map(|found| (found.speed / RPM, hertz(found.order, found.speed))).collect();
    let lowest = if steady.model.modes().is_some() { &sweep.mounted_frequencies } else { &sweep.natural_frequencies };
    let highest = criticals.iter().map(|critical| critical.1).fold(lowest[0], f64::max);
    let (speeds, top) = (speeds(sweep), 1.25 * highest);
    let mut plot = over_speed(sweep, "Campbell diagram", "Frequency (Hz)").y_range(0.0, top);

    engine_orders(&mut plot, &steady.model.engine, speeds, top);
    for line in
        steady.system.iter().flat_map(System::blade_orders).filter_map(|blade| order_line(blade.order, speeds, top))
    {
        plot.add(Mark::Thin, PALETTE[2], "blade orders", line);
    }
    for branch in steady.branches(sweep.scan.speeds) {
        let points = branch.points.iter().map(|&[speed, frequency, _]| (speed / RPM, frequency / TAU));
        plot.add(Mark::Line, INK, "modes, seen from the shaft", points.filter(|point| point.1 < top));
    }
    for mode in sweep.damped_modes.iter().filter(|mode| steady.model.modes().is_none() && mode.frequency < top) {
        plot.add(Mark::Line, INK, "damped modes", [(speeds.min, mode.frequency), (speeds.max, mode.frequency)]);
    }
    plot.add(Mark::Dots, PALETTE[1], "critical speeds", criticals);
    plot
}

/// From the lowest speed to where it leaves the frame, if it is in it at all.
fn order_line(order: f64, speeds: Range, top: f64) -> Option<[(f64, f64); 2]> {
    let end = speeds.max.min(60.0 * top / order);
    (end > speeds.min).then(|| [speeds.min, end].map(|speed| (speed, order * speed / 60.0)))
}

fn engine_orders(plot: &mut Plot, engine: &Engine, speeds: Range, top: f64) {
    let (lowest, mut last_label) = (TAU / engine.drive.cycle(), (speeds.max, 0.0));
    for harmonic in 1..=(HIGHEST_ORDER / lowest).round() as usize {
        let (order, is_major) = (harmonic as f64 * lowest, harmonic % engine.drive.throws() == 0);
        let Some(line @ [_, exit]) = order_line(order, speeds, top) else { continue };
        let (colour, label) = if is_major { (PALETTE[0], "major orders") } else { (FAINT, "other orders") };
        plot.add(Mark::Thin, colour, label, line);
        // Each label stands outside the frame, where its line leaves it, if there is room.
        let room = (last_label.0 - exit.0) / (2.0 * speeds.amplitude()) + (exit.1 - last_label.1) / top;
        if is_major && room > 0.09 {
            plot.add(Mark::Text, colour, significant(order, 3), [exit]);
            last_label = exit;
        }
    }
}

/// Lines follow the links, so that a branch shows as one.
pub fn mode_shapes(system: &System) -> Plot {
    let (torsion, count) = (&system.torsion, system.bodies.len());
    let mut plot = Plot::new("Mode shapes", "Station", "Relative angle (–)").counting(count).y_range(-1.1, 1.1);
    for (index, mode) in system.modes().into_iter().enumerate().take(MODES_DRAWN) {
        let label = format!("mode {}, {:.1} Hz", index + 1, mode.frequency / TAU);
        let point = |station: usize| ((station + 1) as f64, mode.shape[station]);
        for link in (0..count).filter(|&link| torsion.leads_to(link).is_some()) {
            let mark = if torsion.is_viscous(link) { Mark::Thin } else { Mark::Line };
            plot.add(mark, PALETTE[index], &label, torsion.path(link).take(2).map(point));
        }
        plot.add(Mark::Dots, PALETTE[index], "", (0..count).map(point));
    }
    plot
}
