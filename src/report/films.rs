//! The oil films: their table, each journal's orbit, and plots of thickness and pressure.

use std::f64::consts::TAU;

use maud::html;

use super::page::Section;
use super::plot::{FAINT, INK, Mark, PALETTE, Plot};
use super::{Table, capitalised, fixed, location_plots, mpa};
use crate::analysis::films::FilmSummary;
use crate::analysis::recording::Recording;
use crate::engine::Shell;
use crate::fatigue::Range;
use crate::film::ZERO_CELSIUS;
use crate::input::number::significant;
use crate::simulation::{FilmSignal, Model, Signal};

pub const LIMITS_OF_THE_MODEL: &str =
    "The shells are assumed to be rigid and round. These results have not been checked against a measurement.";

/// A quantity of a film that can be plotted.
#[derive(Clone, Copy, PartialEq)]
pub enum Measure {
    Thickness,
    Pressure,
}

impl Measure {
    fn name(self) -> &'static str {
        if self == Self::Thickness { "Minimum film thickness" } else { "Peak film pressure" }
    }

    fn axis(self) -> &'static str {
        if self == Self::Thickness { "Thickness (µm)" } else { "Pressure (MPa)" }
    }

    /// Returns the size of the axis's unit.
    fn unit(self) -> f64 {
        if self == Self::Thickness { 1e-6 } else { 1e6 }
    }

    pub fn of(self, film: &FilmSummary) -> f64 {
        if self == Self::Thickness { film.film_min } else { film.pressure_max }
    }

    /// Returns a number that is higher for a worse value.
    fn severity(self, value: f64) -> f64 {
        if self == Self::Thickness { -value } else { value }
    }

    fn limit(self, shell: &Shell) -> Option<f64> {
        if self == Self::Thickness { shell.film_limit } else { shell.pressure_limit }
    }

    fn worst(self, films: &[FilmSummary]) -> Option<&FilmSummary> {
        films.iter().rev().max_by(|a, b| self.severity(self.of(a)).total_cmp(&self.severity(self.of(b))))
    }
}

fn microns(length: f64) -> String {
    fixed(length * 1e6, 2)
}

/// Returns a line for the verdict, or `None` without films.
pub fn in_words(films: &[FilmSummary]) -> Option<String> {
    let thinnest = Measure::Thickness.worst(films)?;
    let most_loaded = Measure::Pressure.worst(films)?;
    Some(format!(
        "The thinnest oil film is {} µm, in {}. The highest film pressure is {} MPa, in {}.",
        microns(thinnest.film_min),
        thinnest.shell.housing,
        mpa(most_loaded.pressure_max),
        most_loaded.shell.housing
    ))
}

pub fn table(films: &[FilmSummary]) -> Table {
    let or_dash = |text: Option<String>| text.unwrap_or_else(|| "–".into());
    let row = |film: &FilmSummary| {
        [
            film.shell.housing.to_string(),
            microns(film.film_min),
            or_dash(film.shell.film_limit.map(microns)),
            mpa(film.pressure_max),
            or_dash(film.shell.pressure_limit.map(mpa)),
            fixed(film.friction_power, 0),
            fixed(film.flow * 6e4, 2),
            or_dash(film.temperature.map(|kelvin| fixed(kelvin - ZERO_CELSIUS, 1))),
        ]
    };
    let head =
        ["film", "thickness (µm)", "limit", "pressure (MPa)", "limit", "friction (W)", "flow (l/min)", "oil (°C)"];
    let friction = significant(films.iter().map(|film| film.friction_power).sum::<f64>() / 1e3, 3);
    Table::new(format!("Oil films (total friction: {friction} kW)"), head, films.iter().map(row))
        .flag_over_limit(films.iter().map(|film| film.utilisation() > 1.0))
        .without_empty_columns()
}

/// Plots thickness and pressure, for the main bearings and for the big ends. `blank` makes a plot from its title and
/// its y axis, and `curve` returns a film's points.
pub fn plots(
    shells: &[Shell],
    blank: impl Fn(&str, &str) -> Plot,
    curve: impl Fn(usize, Measure) -> Vec<(f64, f64)>,
) -> Vec<Plot> {
    let numbered: Vec<(usize, &Shell)> = shells.iter().enumerate().collect();
    let plot = |alike: &[(usize, &Shell)], measure: Measure| {
        let kind = if alike[0].1.housing.is_main() { "main bearings" } else { "big ends" };
        let mut plot = blank(&format!("{} in the {kind}", measure.name()), measure.axis());
        let curves: Vec<_> = alike.iter().map(|&(film, shell)| (shell, curve(film, measure))).collect();
        let severity = |points: &[(f64, f64)]| Range::of(points.iter().map(|point| measure.severity(point.1))).max;
        let shown = |points: &[(f64, f64)]| points.iter().map(|&(x, y)| (x, y / measure.unit())).collect::<Vec<_>>();
        let (worst, points) = curves.iter().rev().max_by(|a, b| severity(&a.1).total_cmp(&severity(&b.1)))?;
        for (shell, others) in curves.iter().filter(|(shell, _)| shell.housing != worst.housing) {
            plot.add(Mark::Thin, FAINT, "the others", shown(others)).name = shell.housing.to_string();
        }
        if let Some(limit) = measure.limit(worst) {
            let span = Range::of(points.iter().map(|point| point.0));
            plot.add(Mark::Limit, INK, "limit", shown(&[(span.min, limit), (span.max, limit)]));
        }
        let mark = if points.len() > 1 { Mark::Line } else { Mark::Dots };
        plot.add(mark, PALETTE[0], worst.housing.to_string(), shown(points));
        Some(plot)
    };
    let kinds = numbered.chunk_by(|a, b| a.1.housing.is_main() == b.1.housing.is_main());
    kinds.flat_map(|alike| [plot(alike, Measure::Thickness), plot(alike, Measure::Pressure)]).flatten().collect()
}

/// Returns the section of a run's page.
pub fn section(model: &Model, recording: &Recording, films: &[FilmSummary]) -> Section {
    let shells = model.engine.lubrication.films();
    let angles = location_plots::degrees(model, recording);
    let span = Range::of(angles.iter().copied());
    let blank = |title: &str, axis: &str| Plot::new(title, "Crank angle (deg)", axis).x_range(span.min, span.max);
    let curve = |film: usize, measure: Measure| {
        let signal = if measure == Measure::Thickness { FilmSignal::Thickness } else { FilmSignal::Pressure };
        angles.iter().copied().zip(recording.series(Signal::Film(film, signal))).collect()
    };
    let body = html! {
        @if !films.is_empty() {
            p {
                "Each orbit shows the journal's centre in its clearance circle, during the cycle in which the shaft is most loaded. "
                "The dot marks the thinnest film. A big end is seen from its rod, with the piston upward. "
                (LIMITS_OF_THE_MODEL)
            }
            div.plots.small { @for (film, shell) in shells.iter().enumerate() { (orbit(recording, film, shell)) } }
            div.plots { @for plot in plots(shells, blank, curve) { (plot) } }
            (table(films))
        }
    };
    Section::new("Oil films", body)
}

fn orbit(recording: &Recording, film: usize, shell: &Shell) -> Plot {
    let [y, z] = [FilmSignal::OffsetY, FilmSignal::OffsetZ].map(|part| recording.series(Signal::Film(film, part)));
    let radius = shell.clearance / 2.0 * 1e6;
    let path: Vec<_> = y.iter().zip(z).map(|(y, z)| (y * radius, z * radius)).collect();
    let farthest = path.iter().copied().max_by(|a, b| a.0.hypot(a.1).total_cmp(&b.0.hypot(b.1)));

    let mut plot = Plot::new(capitalised(&shell.housing.to_string()), "y (µm)", "z (µm)").square(1.05 * radius);
    let circle = (0..=96).map(|step| (TAU * f64::from(step) / 96.0).sin_cos());
    plot.add(Mark::Thin, INK, "", circle.map(|(sin, cos)| (radius * cos, radius * sin))).name = "clearance".into();
    plot.add(Mark::Line, PALETTE[0], "", path);
    plot.add(Mark::Dots, PALETTE[1], "", farthest).name = "thinnest film".into();
    plot
}
