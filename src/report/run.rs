//! A run, in the terminal and as a page.

use std::f64::consts::TAU;

use maud::{Markup, html};
use nalgebra::Complex;

use super::plot::{FAINT, INK, Mark, PALETTE, Plot};
use super::shaft::{self, Spot};
use super::{Table, films, fixed, location_plots, page, run_tables as tables, scf, solid_view, surface, trace};
use crate::analysis::recording::{CycleEnd, Recording};
use crate::analysis::summary::Summary;
use crate::fatigue::Range;
use crate::input::engine_file::EngineFile;
use crate::input::number::significant;
use crate::input::units::RPM;
use crate::simulation::{Model, Signal};
use crate::solid;
use crate::verdict::REQUIRED_Q;

pub fn terminal(summary: &Summary) -> String {
    let tables = [
        tables::ranked_locations("Most loaded locations", summary).top(6),
        tables::bearings(summary),
        films::table(&summary.films),
        tables::studs(summary),
        tables::web_deflections(&summary.web_deflections),
    ];
    tables::verdict(summary).to_string() + &tables.map(|table| table.to_string()).concat()
}

/// The orders of one variable that are at least 1 % of the largest, in its SI unit.
pub fn spectrum(name: &str, lines: &[(f64, Complex<f64>)]) -> Table {
    let largest = lines.iter().skip(1).map(|line| line.1.norm()).fold(0.0, f64::max);
    let rows = lines.iter().filter(|line| line.1.norm() >= 0.01 * largest);
    let rows = rows
        .map(|(order, line)| [significant(*order, 4), significant(line.norm(), 4), fixed(line.arg().to_degrees(), 0)]);
    Table::new(format!("Order spectrum of {name}"), ["order", "amplitude (SI)", "phase (deg)"], rows)
}

/// `loads` says where they came from.
pub fn page(
    file: &EngineFile,
    model: &Model,
    recording: &Recording,
    summary: &Summary,
    solids: &[solid::Results],
    loads: &str,
) -> String {
    let spots = model
        .shaft
        .locations
        .iter()
        .zip(&summary.locations)
        .map(|(at, results)| Spot { site: at.site, utilisation: results.utilisation });
    let spots: Vec<_> = spots.collect();
    let body = html! {
        h2 { "Where the shaft is loaded" }
        (solid_view::utilisation(&model.engine, &spots))
        (shaft::chooser(&model.engine, &spots))
        @for (index, location) in summary.locations.iter().enumerate() {
            div.layer data-location=(index) { (tables::locations("The chosen location", [location])) }
        }
        div.plots { @for plot in location_plots::plots(model, recording) { (plot) } }

        (surface::section(summary.hardening.as_ref()))
        (transient(recording))

        h2 { "What would help most" }
        p { "One change at a time, to every throw, with loads, torques, masses and spans as they are. Of all bearing moves, the best and the worst are shown." }
        div.tables { (tables::sensitivities(summary)) }

        h2 { "Pressure and torque" }
        div.plots { @if let Some(plot) = pressure(model, recording) { (plot) } (torque(summary)) }
        (bearings(recording, summary))
        (films::section(model, recording, &summary.films))
        (scf::solid_section(solids))

        h2 { "All locations" }
        (tables::ranked_locations("Most loaded first", summary))
        (scf::factors_in_use(&model.engine, &model.shaft.factors))
    };
    page::page(file, &format!("Crankshaft stresses and fatigue, from {loads}"), &tables::verdict(summary), body)
}

/// Each cycle's utilisation, if the run has more than a few.
fn transient(recording: &Recording) -> Markup {
    let cycle_ends = &recording.cycle_ends;
    let plot = |title: &str, axis: &str, along: fn(&CycleEnd) -> f64| {
        let (mut plot, span) = (Plot::new(title, axis, "Utilisation (–)"), Range::of(cycle_ends.iter().map(along)));
        plot.add(Mark::Thin, INK, "fatigue limit", [(span.min, 1.0), (span.max, 1.0)]);
        plot.add(Mark::Thin, FAINT, "M53's limit", [span.min, span.max].map(|x| (x, 1.0 / REQUIRED_Q)));
        plot.add(Mark::Line, PALETTE[0], "worst location", cycle_ends.iter().map(|end| (along(end), end.utilisation)));
        plot
    };
    let speeds = Range::of(cycle_ends.iter().map(|end| end.speed));
    html! {
        @if cycle_ends.len() > 3 {
            h2 { "Cycle by cycle" }
            div.plots {
                (plot("Utilisation over time", "Time (s)", |end| end.time))
                @if speeds.amplitude() > 0.005 * speeds.peak() {
                    (plot("Utilisation over speed", "Speed (rpm)", |end| end.speed / RPM))
                }
            }
        }
    }
}

/// The trace as it was read; or in a replay, cylinder 1's pressure if the loads include it.
fn pressure(model: &Model, recording: &Recording) -> Option<Plot> {
    if !model.engine.operation.load_points.is_empty() {
        return Some(trace::plot(&model.engine.operation));
    }
    let pressures = Some(recording.series(Signal::Pressure(0))).filter(|series| !series.is_empty())?;
    let mut plot = Plot::new("Pressure in cylinder 1, as read", "Crank angle (deg)", "Absolute pressure (bar)");
    plot.add(
        Mark::Line,
        PALETTE[0],
        "",
        location_plots::degrees(model, recording).into_iter().zip(pressures.iter().map(|pressure| pressure / 1e5)),
    );
    Some(plot)
}

fn torque(summary: &Summary) -> Plot {
    let mut plot = Plot::new("Torque along the shaft", "Journal (number from the front)", "Torque (kN m)")
        .counting(summary.journals.len());
    let highest: Vec<_> = summary.journals.iter().map(|journal| journal.torque_max / 1e3).collect();
    let lowest: Vec<_> = summary.journals.iter().map(|journal| journal.torque_min / 1e3).collect();
    plot.add_numbered(PALETTE[1], "highest", &highest);
    plot.add_numbered(PALETTE[0], "lowest", &lowest);
    plot
}

fn bearings(recording: &Recording, summary: &Summary) -> Markup {
    let reach = Range::of(summary.bearings.iter().map(|bearing| bearing.force_max / 1e3)).max;
    let polar = |k: usize| {
        let mut plot = Plot::new(format!("Bearing {}", k + 1), "Fy (kN)", "Fz (kN)").square(1.05 * reach);
        let (peak, circle) =
            (summary.bearings[k].force_max / 1e3, (0..=48).map(|step| (TAU * f64::from(step) / 48.0).sin_cos()));
        plot.add(Mark::Thin, FAINT, "", circle.map(|(sin, cos)| (peak * cos, peak * sin)));
        let [y, z] = [Signal::BearingY(k), Signal::BearingZ(k)].map(|signal| recording.series(signal));
        plot.add(Mark::Line, PALETTE[0], "", y.iter().zip(z).map(|(y, z)| (y / 1e3, z / 1e3)));
        plot
    };
    html! {
        @if !summary.bearings.is_empty() {
            h2 { "Bearings" }
            p { "The force of the shaft on each bearing over the worst cycle, with z upward. The circle is its peak." }
            div.plots.small { @for k in (0..summary.bearings.len()).filter(|&k| summary.bearings[k].force_max > 0.0) { (polar(k)) } }
            div.tables {
                (tables::bearings(summary)) (tables::internal_moments(summary)) (tables::studs(summary))
                (tables::free_forces(summary)) (tables::web_deflections(&summary.web_deflections))
            }
        }
    }
}
