//! Shows how a pressure trace was read.

use super::plot::{Mark, PALETTE, Plot};
use super::{Table, fixed, rpm};
use crate::engine::PressureCurve;
use crate::fatigue::Range;
use crate::input::engine_file::EngineFile;
use crate::input::trace::Trace;
use crate::input::units::Dimension;

/// Returns the pressure in bar over the degrees from firing top dead centre, which is in the middle.
fn centred(curve: &PressureCurve) -> Vec<(f64, f64)> {
    let point = |(&angle, &pressure): (&f64, &f64)| {
        (if angle >= curve.cycle / 2.0 { angle - curve.cycle } else { angle }.to_degrees(), pressure / 1e5)
    };
    let mut points: Vec<_> = curve.angles.iter().zip(&curve.pressures).map(point).collect();
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    points
}

pub(super) fn plot(file: &EngineFile) -> Plot {
    let points = &file.engine.operation.load_points;
    let title = match file.traces.len() {
        0 => "Cylinder pressure, computed from the engine data",
        count if count >= points.len() => "Cylinder pressure, as read",
        _ => "Cylinder pressure, read or computed for each load point",
    };
    let half = points[0].curves[0].cycle.to_degrees() / 2.0;
    let mut plot =
        Plot::new(title, "Angle from firing top dead centre (deg)", "Absolute pressure (bar)").x_range(-half, half);
    if let [only] = &points[..] {
        for (number, curve) in (1..).zip(&only.curves) {
            let name = if only.curves.len() > 1 { format!("cylinder {number}") } else { String::new() };
            plot.add(Mark::Line, PALETTE[0], "", centred(curve)).name = name;
        }
        return plot;
    }
    for (point, colour) in points.iter().zip(PALETTE.into_iter().cycle()) {
        plot.add(Mark::Line, colour, format!("{} rpm", rpm(point.speed)), centred(&point.curves[0]));
    }
    plot
}

pub fn terminal(trace: &Trace) -> String {
    let (peak, angle) = trace.peak();
    let shown =
        trace.pressure_columns.iter().take(6).cloned().chain((trace.pressure_columns.len() > 6).then(|| "…".into()));
    let rows = [
        ("file", trace.form.clone()),
        ("angle column", trace.angle_column.clone()),
        ("pressure column", shown.collect::<Vec<_>>().join(", ")),
        ("unit", trace.unit.clone()),
        (
            "cycle",
            format!("{}-stroke, {} cylinder(s), mean of {} cycle(s)", trace.strokes, trace.curves.len(), trace.cycles),
        ),
        ("top dead centre", format!("at {} in the file", Dimension::Angle.show(trace.tdc))),
        (
            "peak",
            format!(
                "{} bar absolute, {} deg after top dead centre",
                fixed(peak / 1e5, 2),
                fixed(angle.to_degrees(), 2)
            ),
        ),
    ];
    format!(
        "{}\n{}",
        Table::new("Pressure trace", ["what", "as read"], rows.map(|(what, value)| [what.into(), value])),
        sketch(&trace.curves[0])
    )
}

/// Draws the curve in block characters, eight levels to a row.
fn sketch(curve: &PressureCurve) -> String {
    const COLUMNS: usize = 72;
    const ROWS: usize = 10;
    let peak = curve.peak().0;
    let half = curve.cycle / 2.0;
    let highest = |column: usize| {
        Range::of(
            (0..10).map(|part| curve.at(curve.cycle * (10 * column + part) as f64 / (10 * COLUMNS) as f64 - half)),
        )
        .max
    };
    let levels: Vec<usize> =
        (0..COLUMNS).map(|column| (highest(column) / peak * 8.0 * ROWS as f64).ceil() as usize).collect();
    let line = |row: usize| {
        let blocks: String = levels
            .iter()
            .map(|level| [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'][level.saturating_sub(8 * row).min(8)])
            .collect();
        let label = if row + 1 == ROWS { fixed(peak / 1e5, 0) } else { ["0", ""][row.min(1)].into() };
        format!("{label:>5} │{}\n", blocks.trim_end())
    };
    let half = half.to_degrees();
    format!(
        "  bar\n{}      └{}\n       {:<36.0}0{:>31.0} deg\n",
        (0..ROWS).rev().map(line).collect::<String>(),
        "─".repeat(COLUMNS),
        -half,
        half
    )
}
