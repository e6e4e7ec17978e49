//! A sweep over speed, in the terminal, as CSV and as a page.

mod diagram;
mod parts;
mod plots;
mod tables;
mod vibration;

use maud::{Markup, html};

use super::films::{self, Measure};
use super::shaft::{self, Spot};
use super::{Banner, page, ratio, rpm, scf, trace};
use crate::Choice;
use crate::analysis::steady::{Point, SteadyState};
use crate::analysis::sweep::{BarredRange, Sweep};
use crate::engine::Engine;
use crate::fatigue::Range;
use crate::input::engine_file::EngineFile;
use crate::input::number::significant;
use crate::input::units::RPM;
use crate::solid;
use crate::torsion::System;

/// More rows than this, in the terminal and on the page, are in the CSV and JSON only.
const ROWS: [usize; 2] = [16, 200];

fn verdict(sweep: &Sweep) -> Banner<'_> {
    let place = format!("{}, at {} rpm", sweep.critical_location, rpm(sweep.worst_speed));
    let mut verdict = Banner::of_utilisation(&sweep.judgement, sweep.utilisation, &place);
    let limit = significant(sweep.limit, 3);
    verdict.details.extend(sweep.barred_ranges.iter().map(|range| format!("Bar {}.", range.in_words())));
    if sweep.barred_ranges.is_empty() {
        verdict.details.push(format!("No speed needs barring: the utilisation stays within {limit}."));
    } else if sweep.utilisation > sweep.limit {
        verdict.details.push(format!("The crankshaft bars the speeds where its utilisation is above {limit}."));
    }
    verdict.details.extend(films::in_words(&sweep.films));
    if let Some(misfire) = &sweep.misfire {
        let ranges: Vec<_> = misfire.barred_ranges.iter().map(BarredRange::speeds_in_words).collect();
        let to_bar =
            if ranges.is_empty() { "no speed needs barring".into() } else { format!("bar {}", ranges.join(", ")) };
        let (utilisation, speed) = (ratio(misfire.utilisation), rpm(misfire.worst_speed));
        verdict
            .details
            .push(format!("With the worst misfire the utilisation is {utilisation} at {speed} rpm; {to_bar}."));
    }
    verdict
}

pub fn terminal(steady: &SteadyState, sweep: &Sweep) -> String {
    let modes = steady
        .system
        .as_ref()
        .map(|system| [vibration::frequencies(system).top(4), vibration::damped(system, sweep).top(4)]);
    let rest = [
        tables::critical_speeds(sweep).top(6),
        parts::table(sweep),
        tables::dampers(sweep),
        tables::points(sweep, ROWS[0]),
    ];
    let tables: String = modes.into_iter().flatten().chain(rest).map(|table| table.to_string()).collect();
    format!("{}{tables}", verdict(sweep))
}

pub fn csv(sweep: &Sweep) -> String {
    let journals = (1..=sweep.points[0].alternating_torque.len()).map(|k| format!(",journal[{k}].alternating_torque"));
    let parts = sweep.parts.iter().map(|part| format!(",\"{}: {}\"", part.part.replace('"', "\"\""), part.load.name()));
    let films = sweep.points[0].films.iter().map(|film| film.shell.housing.name());
    let films = films.map(|name| format!(",{name}.film_min,{name}.pressure_max,{name}.friction_power"));
    let mut csv =
        format!("speed,utilisation,critical_location{}\n", journals.chain(parts).chain(films).collect::<String>());
    for (index, point) in sweep.points.iter().enumerate() {
        let loads = point.alternating_torque.iter().chain(sweep.parts.iter().map(|part| &part.values[index]));
        let loads: String = loads.copied().chain(film_figures(point)).map(|load| format!(",{load}")).collect();
        csv += &format!("{},{},{}{loads}\n", point.speed, point.utilisation, point.critical_location);
    }
    csv
}

fn film_figures(point: &Point) -> impl Iterator<Item = f64> {
    point.films.iter().flat_map(|film| [film.film_min, film.pressure_max, film.friction_power])
}

pub fn page(file: &EngineFile, steady: &SteadyState, sweep: &Sweep, solids: &[solid::Results]) -> String {
    let (model, speeds) = (&steady.model, plots::speeds(sweep));
    let highest = |location: usize| Range::of(sweep.scan.points().map(|point| point.utilisations[location])).max;
    let spots: Vec<_> = model
        .shaft
        .locations
        .iter()
        .enumerate()
        .map(|(index, at)| Spot { site: at.site, utilisation: highest(index) })
        .collect();
    let body = html! {
        (tables::barred_ranges(sweep))
        h2 { "Where the shaft is loaded, at the worst speed of each location" }
        (shaft::chooser(&model.engine, &spots))
        div.plots { (plots::utilisation(sweep)) (plots::torque(sweep)) }
        @if let Some(system) = &steady.system { (torsional_system(system)) }
        @if steady.vibrates() { (critical_speeds(steady, sweep)) }
        @if !sweep.parts.is_empty() {
            h2 { "Each part against its limit" }
            p { "A shaft's limits are those of IACS UR M68, and teeth part where hammering passes 1. All other limits are the engine file's." }
            (parts::table(sweep))
            div.plots { @for plot in parts::plots(sweep) { (plot) } }
        }
        (oil_films(&model.engine, sweep))
        @if !sweep.suggested_dampers.is_empty() {
            h2 { "The damper that would help most" }
            p { "Each is tuned to the mode that does most harm, and tried on the whole system over the speeds in service." }
            (tables::dampers(sweep))
        }
        h2 { "Speeds and pressure" }
        div.plots { (trace::plot(&model.engine.operation)) }
        (tables::points(sweep, ROWS[1]))
        (scf::factors_in_use(&model.engine, &model.shaft.factors))
        (scf::solid_section(solids))
    };
    let subject =
        format!("Steady state at {} speeds from {:.0} to {:.0} rpm", sweep.points.len(), speeds.min, speeds.max);
    page::page(file, &subject, &verdict(sweep), body)
}

fn oil_films(engine: &Engine, sweep: &Sweep) -> Markup {
    let curve = |film: usize, measure: Measure| {
        sweep.scan.points().map(|point| (point.speed / RPM, measure.of(&point.films[film]))).collect()
    };
    let plots = films::plots(engine.lubrication.films(), |title, axis| plots::over_speed(sweep, title, axis), curve);
    html! {
        @if !plots.is_empty() {
            h2 { "Oil films" }
            p { "The shells are rigid and round, and no figure here has been checked against a measurement." }
            div.plots { @for plot in plots { (plot) } }
        }
    }
}

fn torsional_system(system: &System) -> Markup {
    html! {
        h2 { "The torsional system" }
        p {
            "Every mode has a damping ratio of " (system.torsion.damping_ratio) ", to which the dampers in the table add. "
            "Each station's figures are at its own speed."
        }
        (diagram::mass_elastic(system))
        (vibration::stations(system))
    }
}

fn critical_speeds(steady: &SteadyState, sweep: &Sweep) -> Markup {
    html! {
        h2 { "Modes and critical speeds" }
        @if steady.model.modes().is_some() {
            p { "The critical speeds are those of the coupled shaft on springs. " code { "crankfmu modes" } " shows its modes in motion." }
        }
        div.plots {
            (vibration::campbell(steady, sweep))
            @if steady.model.modes().is_some() { (plots::moment(sweep)) }
            @if let Some(system) = &steady.system { (vibration::mode_shapes(system)) }
        }
        div.tables {
            (tables::critical_speeds(sweep).top(20))
            @if let Some(system) = &steady.system {
                div { (vibration::frequencies(system).top(8)) (vibration::damped(system, sweep).top(8)) }
            }
        }
    }
}
