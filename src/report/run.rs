//! A run, in the terminal and as a page.

use std::f64::consts::TAU;

use maud::{Markup, Render, html};
use nalgebra::Complex;

use super::cad::{self, Painted};
pub use super::page::OtherInputs;
use super::page::{Page, Section};
use super::plot::{FAINT, Mark, PALETTE, Plot};
use super::shaft::{self, Spot};
use super::{Table, films, fixed, location_plots, run_tables as tables, scf, solid_view, surface, trace};
use crate::analysis::recording::{CycleEnd, Recording};
use crate::analysis::summary::Summary;
use crate::engine::Engine;
use crate::fatigue::Range;
use crate::input::engine_file::EngineFile;
use crate::input::number::significant;
use crate::input::units::RPM;
use crate::simulation::{Model, Signal};
use crate::solid;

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

/// Lists the orders of one variable that are at least 1 % of the largest, in its SI unit.
pub fn spectrum(name: &str, lines: &[(f64, Complex<f64>)]) -> Table {
    let largest = lines.iter().skip(1).map(|line| line.1.norm()).fold(0.0, f64::max);
    let rows = lines.iter().filter(|line| line.1.norm() >= 0.01 * largest);
    let rows = rows
        .map(|(order, line)| [significant(*order, 4), significant(line.norm(), 4), fixed(line.arg().to_degrees(), 0)]);
    Table::new(format!("Order spectrum of {name}"), ["order", "amplitude (SI)", "phase (deg)"], rows)
}

/// Returns the real surface with its utilisations, if that was judged.
pub fn painted<'a>(file: &EngineFile, summary: &'a Summary) -> Option<Painted<'a>> {
    let shaft = file.shaft.as_ref().filter(|_| !summary.field.points.is_empty())?;
    Some(Painted::new(&file.engine, &shaft.geometry, &summary.field))
}

/// `loads` says where the loads came from.
pub fn page(
    file: &EngineFile,
    model: &Model,
    recording: &Recording,
    summary: &Summary,
    solids: &[solid::Results],
    loads: &str,
    other_inputs: OtherInputs,
) -> String {
    let spots = model
        .shaft
        .locations
        .iter()
        .zip(&summary.locations)
        .map(|(at, results)| Spot { site: at.site, utilisation: results.utilisation });
    let spots: Vec<_> = spots.collect();
    let stresses = html! {
        @match painted(file, summary) {
            Some(painted) => (solid_view::real_surface(&model.engine, &spots, &painted, &summary.field)),
            None => (solid_view::utilisation(&model.engine, &spots)),
        }
        (shaft::chooser(&model.engine, &spots, 1.0))
        @for (index, location) in summary.locations.iter().enumerate() {
            div.layer data-location=(index) { (tables::locations("Selected location", [location])) }
        }
    };
    let sensitivities = html! {
        @if !summary.sensitivities.is_empty() {
            p {
                "Each row changes one value on every throw. Loads, torques, masses and spans stay the same. "
                "Only the best and the worst move of a bearing are shown."
            }
            div.tables { (tables::sensitivities(summary)) }
        }
    };
    let location_plots = html! {
        @if !summary.field.points.is_empty() {
            p { "The first plot covers the whole location. The others belong to one point, which is the most stressed in plain bending, or at an oil hole in torsion." }
        }
        div.plots { @for plot in cad::unrolled(model, &summary.field).into_iter().chain(location_plots::plots(model, recording)) { (plot) } }
    };
    let drive =
        html! { div.plots { @if let Some(plot) = pressure(file, model, recording) { (plot) } (torque(summary)) } };
    let locations = html! {
        (tables::ranked_locations("Most loaded first", summary))
        (scf::factors_in_use(&model.engine, &model.shaft.factors))
    };
    let sections = vec![
        Section::new("Locations on the shaft", stresses),
        Section::new("Stresses at the selected location", location_plots),
        surface::section(summary.hardening.as_ref()),
        Section::new("Cycle by cycle", transient(&model.engine, recording)),
        Section::new("What would help most", sensitivities),
        Section::new("Pressure and torque", drive),
        Section::new("Bearings", bearings(recording, summary)),
        films::section(model, recording, &summary.films),
        scf::solid_section(solids),
        cad::section(file.shaft.as_ref().map(|shaft| &shaft.geometry), model.engine.material.density),
        Section::new("All locations", locations),
    ];
    let subject = format!("Crankshaft stresses and fatigue, from {loads}");
    Page { file, subject, other_inputs, banner: tables::verdict(summary).render(), sections }.into_html()
}

/// Plots each cycle's utilisation, if the run has more than three cycles.
fn transient(engine: &Engine, recording: &Recording) -> Markup {
    let cycle_ends = &recording.cycle_ends;
    let plot = |title: &str, axis: &str, along: fn(&CycleEnd) -> f64| {
        let mut plot = Plot::new(title, axis, "Utilisation (–)");
        plot.add_utilisation_limits(engine, Range::of(cycle_ends.iter().map(along)));
        plot.add(Mark::Line, PALETTE[0], "worst location", cycle_ends.iter().map(|end| (along(end), end.utilisation)));
        plot
    };
    let speeds = Range::of(cycle_ends.iter().map(|end| end.speed / RPM));
    let over_speed = || {
        let mut plot = plot("Utilisation over speed", "Speed (rpm)", |end| end.speed / RPM);
        plot.add_service_speeds(engine, speeds);
        plot
    };
    html! {
        @if cycle_ends.len() > 3 {
            div.plots {
                (plot("Utilisation over time", "Time (s)", |end| end.time))
                @if speeds.amplitude() > 0.005 * speeds.peak() { (over_speed()) }
            }
        }
    }
}

/// Plots the engine file's pressure. A replay shows the pressure of cylinder 1 instead, if its loads include that.
fn pressure(file: &EngineFile, model: &Model, recording: &Recording) -> Option<Plot> {
    if !model.engine.operation.load_points.is_empty() {
        return Some(trace::plot(file));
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
        let peak = summary.bearings[k].force_max / 1e3;
        let circle = (0..=48).map(|step| (TAU * f64::from(step) / 48.0).sin_cos());
        plot.add(Mark::Thin, FAINT, "", circle.map(|(sin, cos)| (peak * cos, peak * sin))).name =
            format!("peak force, {} kN", fixed(peak, 2));
        let [y, z] = [Signal::BearingY(k), Signal::BearingZ(k)].map(|signal| recording.series(signal));
        plot.add(Mark::Line, PALETTE[0], "", y.iter().zip(z).map(|(y, z)| (y / 1e3, z / 1e3)));
        plot
    };
    html! {
        @if !summary.bearings.is_empty() {
            p { "Each plot shows the force of the shaft on a bearing during the worst cycle, with z upward. The circle marks the peak force." }
            div.plots.small { @for k in (0..summary.bearings.len()).filter(|&k| summary.bearings[k].force_max > 0.0) { (polar(k)) } }
            div.tables {
                (tables::bearings(summary)) (tables::internal_moments(summary)) (tables::studs(summary))
                (tables::free_forces(summary)) (tables::web_deflections(&summary.web_deflections))
            }
        }
    }
}
