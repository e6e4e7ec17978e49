//! The torsional system and its modes.

use crate::analysis::sweep::{Damped, Sweep};
use crate::engine::Station;
use crate::input::number::significant;
use crate::report::plot::{Mark, PALETTE, Plot};
use crate::report::{Table, fixed};
use crate::torsion::System;

const MODES_DRAWN: usize = 3;

/// Returns the mass-elastic table.
pub fn stations(system: &System) -> Table {
    let torsion = &system.torsion;
    let shares = torsion.load_shares();
    let figure = |value: f64| if value > 0.0 { significant(value, 5) } else { "–".into() };
    let row = |(index, station): (usize, &Station)| {
        let propellers = system.propellers.iter().filter(|propeller| propeller.body == system.bodies[index]);
        let propeller_damping: f64 =
            propellers.map(|propeller| propeller.damping(torsion.rated_speed.unwrap_or(0.0))).sum();
        let rigid = if station.is_rigid() { ", rigid" } else { "" };
        [
            format!("{}  {}", index + 1, station.name),
            figure(station.speed_ratio),
            figure(station.inertia),
            torsion.leads_to(index).map_or("–".into(), |to| format!("{}{rigid}", to + 1)),
            figure(system.stiffnesses[index] / 1e6),
            figure(station.damping),
            figure(station.loss_factor),
            figure(station.absolute_damping + propeller_damping / station.speed_ratio.powi(2)),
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
        "absolute damping (N m s/rad)",
        "share of load",
    ];
    let title = format!("Mass-elastic table{}", at_rated_speed(system));
    Table::new(title, head, torsion.stations.iter().enumerate().map(row)).without_empty_columns()
}

fn at_rated_speed(system: &System) -> &'static str {
    if system.propellers.is_empty() { "" } else { ", with the propeller's damping at the rated speed" }
}

/// Lists each mode's undamped frequency beside its damped one. A mode that is overdamped has no damped frequency.
pub fn frequencies(system: &System, sweep: &Sweep) -> Table {
    let mut rows = Vec::new();
    for (number, &hertz) in (1..).zip(&sweep.natural_frequencies) {
        let row = |damped: Option<&Damped>| {
            let figure = |value: Option<f64>, decimals| value.map_or("–".into(), |value| fixed(value, decimals));
            let damping_ratio = damped.map(|mode| mode.damping_ratio);
            [
                number.to_string(),
                fixed(hertz, 2),
                fixed(60.0 * hertz, 1),
                figure(damped.map(|mode| mode.frequency), 2),
                figure(damping_ratio, 4),
                figure(damping_ratio.filter(|&ratio| ratio > 1e-6).map(|ratio| 0.5 / ratio), 1),
            ]
        };
        let damped: Vec<_> = sweep.damped_modes.iter().filter(|mode| mode.mode == number).map(Some).map(row).collect();
        rows.extend(if damped.is_empty() { vec![row(None)] } else { damped });
    }
    let head = ["mode", "undamped (Hz)", "cycles/min", "damped (Hz)", "damping ratio", "magnifier"];
    Table::new(format!("Torsional natural frequencies of the stations{}", at_rated_speed(system)), head, rows)
}

/// The lines follow the links, so that a branch of the driveline is drawn as a branch.
pub fn mode_shapes(system: &System) -> Plot {
    let torsion = &system.torsion;
    let count = system.bodies.len();
    let mut plot = Plot::new("Mode shapes of the stations, undamped", "Station", "Relative angle (–)")
        .counting(count)
        .y_range(-1.1, 1.1);
    for (index, mode) in system.modes().into_iter().enumerate().take(MODES_DRAWN) {
        let label = format!("mode {}", index + 1);
        let point = |station: usize| ((station + 1) as f64, mode.shape[station]);
        for link in (0..count).filter(|&link| torsion.leads_to(link).is_some()) {
            let mark = if torsion.is_viscous(link) { Mark::Thin } else { Mark::Line };
            plot.add(mark, PALETTE[index], &label, torsion.path(link).take(2).map(point));
        }
        for (station, Station { name, .. }) in torsion.stations.iter().enumerate() {
            plot.add(Mark::Dots, PALETTE[index], "", [point(station)]).name = format!("{label}, {name}");
        }
    }
    plot
}
