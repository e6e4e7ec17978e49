//! The tables of a sweep over its speeds.

use crate::Choice;
use crate::analysis::steady::Point;
use crate::analysis::sweep::{BarredRange, CriticalSpeed, Suggestion, Sweep};
use crate::engine::Engine;
use crate::input::number::significant;
use crate::report::{Table, capitalised, fixed, format, kilo, ratio, rpm};

pub fn points(sweep: &Sweep, most: usize) -> Table {
    let stride = sweep.points.len().div_ceil(most);
    // Each group of speeds is represented by its worst.
    let groups = sweep.points.chunks(stride);
    let shown: Vec<&Point> =
        groups.filter_map(|group| group.iter().max_by(|a, b| a.utilisation.total_cmp(&b.utilisation))).collect();
    let title =
        if stride > 1 { format!("Over speed: the worst of every {stride} points") } else { "Over speed".into() };
    let row = |point: &Point| {
        let location = capitalised(&format::location(&point.critical_location));
        [rpm(point.speed), ratio(point.utilisation), kilo(point.largest_torque()), location]
    };
    Table::new(title, ["rpm", "utilisation", "alternating torque (kN m)", "location"], shown.iter().copied().map(row))
        .flag_over_limit(shown.iter().map(|point| point.utilisation > sweep.limit))
}

pub fn critical_speeds(sweep: &Sweep) -> Table {
    let mut ranked: Vec<_> = sweep.critical_speeds.iter().collect();
    ranked.sort_by(|a, b| b.utilisation.total_cmp(&a.utilisation));
    let row = |&CriticalSpeed { resonance: r, utilisation, alternating_torque }| {
        [rpm(r.speed), r.mode.to_string(), significant(r.order, 4), ratio(utilisation), kilo(alternating_torque)]
    };
    Table::new(
        "Critical speeds, worst first",
        ["rpm", "mode", "order", "utilisation", "alternating torque (kN m)"],
        ranked.iter().copied().map(row),
    )
    .flag_over_limit(ranked.iter().map(|critical| critical.utilisation > sweep.limit))
}

/// Names the firing that the engine file gives.
pub fn firing(engine: &Engine) -> String {
    let misfiring = engine.operation.misfiring_cylinder;
    misfiring.map_or("normal firing".into(), |cylinder| format!("cylinder {} misfiring", cylinder + 1))
}

pub fn barred_ranges(engine: &Engine, sweep: &Sweep) -> Table {
    let row = |firing: &str, range: &BarredRange| [range.speeds_in_words(), firing.into(), range.parts.join("; ")];
    let asked = sweep.barred_ranges.iter().map(|range| row(&firing(engine), range));
    let misfiring = sweep.misfire.iter().flat_map(|misfire| &misfire.barred_ranges);
    Table::new(
        if engine.is_marine_or_set() { "Barred speed ranges" } else { "Speeds over a limit" },
        ["range", "firing", "limit exceeded by"],
        asked.chain(misfiring.map(|range| row("worst misfire", range))),
    )
}

pub fn dampers(sweep: &Sweep) -> Table {
    let row = |damper: &Suggestion| {
        [
            format!("{}, on {}, for {} Hz", damper.kind.name(), damper.hub, significant(damper.frequency, 3)),
            significant(damper.inertia, 4),
            damper.stiffness.map_or("–".into(), |stiffness| significant(stiffness / 1e3, 3)),
            significant(damper.damping, 3),
            fixed(damper.heat / 1e3, 2),
            ratio(damper.utilisation),
            ratio(damper.share_of_limit),
        ]
    };
    let head = [
        "damper",
        "ring (kg m²)",
        "stiffness (kN m/rad)",
        "damping (N m s/rad)",
        "heat (kW)",
        "utilisation",
        "worst load / limit",
    ];
    Table::new("Dampers to add, best first", head, sweep.suggested_dampers.iter().map(row))
}
