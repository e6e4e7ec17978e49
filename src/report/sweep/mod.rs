//! A sweep over speed, in the terminal, as CSV and as a page.

mod campbell;
mod csv;
mod diagram;
mod loads;
mod parts;
mod plots;
mod tables;
mod verdict;
mod vibration;

use maud::{Markup, Render, html};

use super::films::{self, Measure};
use super::page::{OtherInputs, Page, Section};
use super::shaft::{self, Spot};
use super::{ratio, rpm, scf, trace};
use crate::analysis::steady::SteadyState;
use crate::analysis::sweep::Sweep;
use crate::engine::Engine;
use crate::fatigue::Range;
use crate::input::engine_file::EngineFile;
use crate::solid;
use crate::torsion::System;
use plots::SpeedPlots;

/// The most speeds that a table shows. The CSV and the JSON have them all.
const TERMINAL_ROWS: usize = 16;
const PAGE_ROWS: usize = 200;

pub struct SweepReport<'a> {
    pub steady: &'a SteadyState,
    pub sweep: &'a Sweep,
}

impl SweepReport<'_> {
    fn engine(&self) -> &Engine {
        &self.steady.model.engine
    }

    fn plots(&self) -> SpeedPlots<'_> {
        SpeedPlots { engine: self.engine(), sweep: self.sweep }
    }

    pub fn terminal(&self) -> String {
        let sweep = self.sweep;
        let modes = self.steady.system.as_ref().map(|system| vibration::frequencies(system, sweep).top(4));
        let rest = [
            tables::critical_speeds(sweep).top(6),
            parts::table(sweep),
            loads::bearing_table(sweep),
            tables::dampers(sweep),
            tables::points(sweep, TERMINAL_ROWS),
        ];
        let tables: String = modes.into_iter().chain(rest).map(|table| table.to_string()).collect();
        format!("{}{tables}", verdict::banner(self.engine(), sweep))
    }

    pub fn csv(&self) -> String {
        csv::write(self.sweep)
    }

    pub fn page(&self, file: &EngineFile, solids: &[solid::Results]) -> String {
        let Self { steady, sweep } = self;
        let locations = html! {
            (loads::location_table(sweep))
            (scf::factors_in_use(self.engine(), &steady.model.shaft.factors))
        };
        let speeds = html! { div.plots { (trace::plot(file)) } (tables::points(sweep, PAGE_ROWS)) };
        let sections = vec![
            Section::new("Utilisation over speed", self.utilisation()),
            self.torsional_system(),
            self.critical_speeds(),
            self.parts(),
            loads::bearings(self.plots()),
            self.oil_films(),
            self.dampers(),
            Section::new("All locations", locations),
            Section::new("Pressure and speeds", speeds),
            scf::solid_section(solids),
        ];
        let Range { min, max } = self.plots().speeds();
        let rings: Vec<f64> = sweep.suggested_dampers.iter().map(|damper| damper.inertia).collect();
        let speeds: Vec<f64> = sweep.points.iter().map(|point| point.speed).collect();
        Page {
            file,
            subject: format!("Steady state at {} speeds from {min:.0} to {max:.0} rpm", speeds.len()),
            other_inputs: OtherInputs { options: format!("{speeds:?} {} {rings:.3?}", sweep.limit), files: Vec::new() },
            banner: verdict::banner(self.engine(), sweep).render(),
            sections,
        }
        .into_html()
    }

    /// Returns the sections that the rule's sheet includes.
    pub(super) fn torsional_calculation(&self) -> [Section; 4] {
        let plots = self.plots();
        let Range { min, max } = plots.speeds();
        let results = html! {
            p {
                "This is the steady state from " (format!("{min:.0} to {max:.0} rpm")) ". "
                "Its utilisations come from the whole shaft with the engine file's methods, so they differ from 1/Q. "
                @if !self.engine().lubrication.shells.is_empty() { "The bearings are linear springs here. The oil films are not assessed, and their limits may permit less load." }
            }
            ul.findings {
                @for line in verdict::advice(self.engine(), self.sweep) { li { b { (line) } } }
                @for line in verdict::details(self.engine(), self.sweep) { li { (line) } }
                li { "Highest utilisation: " (ratio(self.sweep.utilisation)) " at " (rpm(self.sweep.worst_speed)) " rpm." }
            }
            div.plots { (plots.torque()) (plots.utilisation()) }
            (tables::barred_ranges(self.engine(), self.sweep))
        };
        [Section::new("Torsional vibration", results), self.torsional_system(), self.critical_speeds(), self.parts()]
    }

    fn utilisation(&self) -> Markup {
        let highest = |index: usize| Range::of(self.sweep.scan.points().map(|point| point.utilisations[index])).max;
        let locations = self.steady.model.shaft.locations.iter().enumerate();
        let spots: Vec<_> = locations.map(|(index, at)| Spot { site: at.site, utilisation: highest(index) }).collect();
        html! {
            p { "Each mark shows the utilisation at the speed that is worst for its location." }
            (shaft::chooser(self.engine(), &spots, 1.0))
            div.plots { (self.plots().utilisation_by_location()) (self.plots().torque()) }
            (tables::barred_ranges(self.engine(), self.sweep))
        }
    }

    fn torsional_system(&self) -> Section {
        let body = |system: &System| {
            html! {
                p {
                    "Every mode has a damping ratio of " (system.torsion.damping_ratio) ". The damping in the table "
                    "is added to that. Each station's values refer to its own speed."
                }
                (diagram::mass_elastic(system))
                (vibration::stations(system))
            }
        };
        Section::new("Torsional system", self.steady.system.as_ref().map(body).unwrap_or_default())
    }

    fn critical_speeds(&self) -> Section {
        let Self { steady, sweep } = self;
        let is_coupled = steady.model.modes().is_some();
        let body = html! {
            @if steady.vibrates() {
                p {
                    "A critical speed lies where an order meets a damped natural frequency. "
                    @if is_coupled { "The critical speeds are those of the coupled shaft on linear bearings." }
                }
                div.plots {
                    (campbell::diagram(steady, self.plots()))
                    @if is_coupled { (self.plots().moment()) }
                    @if let Some(system) = &steady.system { (vibration::mode_shapes(system)) }
                    @if let Some(plot) = loads::nose_plot(self.plots()) { (plot) }
                }
                @if let Some(system) = &steady.system { (vibration::frequencies(system, sweep).top(8)) }
                div.tables { (tables::critical_speeds(sweep).top(20)) (loads::nose_table(sweep)) }
            }
        };
        Section::new("Modes and critical speeds", body)
    }

    fn parts(&self) -> Section {
        let has_shafts = self.steady.system.as_ref().is_some_and(|system| !system.torsion.shafts.is_empty());
        let body = html! {
            @if !self.sweep.parts.is_empty() {
                p {
                    @if has_shafts { "The shafts' limits are those of IACS UR M68. Other limits " } @else { "The limits " }
                    "are from the engine file. "
                    @if self.engine().is_marine_or_set() { "Within a barred speed range, only the transient limit applies. " }
                    @if parts::has_gears(self.sweep) { "Gear teeth separate if the hammering ratio is above 1." }
                }
                (parts::table(self.sweep))
                div.plots { @for plot in parts::plots(self.plots()) { (plot) } }
            }
        };
        Section::new("Other parts and their limits", body)
    }

    fn oil_films(&self) -> Section {
        let curve = |film: usize, measure: Measure| self.plots().curve(|point| measure.of(&point.films[film]));
        let plots = films::plots(self.engine().lubrication.films(), |title, y| self.plots().blank(title, y), curve);
        let body = html! {
            @if !plots.is_empty() { p { (films::LIMITS_OF_THE_MODEL) } div.plots { @for plot in plots { (plot) } } }
        };
        Section::new("Oil films", body)
    }

    fn dampers(&self) -> Section {
        let body = html! {
            @if !self.sweep.suggested_dampers.is_empty() {
                p { "Each damper is tuned to the most harmful mode. Its effect is calculated over the service range." }
                (tables::dampers(self.sweep))
            }
        };
        Section::new("Suggested dampers", body)
    }
}
