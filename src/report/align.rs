//! An alignment, in the terminal and as a page.

use maud::html;

use super::plot::{FAINT, INK, Mark, PALETTE, Plot};
use super::shaft::{self, Spot};
use super::{Banner, Table, fixed, kilo, mm, page, ratio, rpm};
use crate::Choice;
use crate::analysis::align::{Alignment, BearingSummary, Contact, LocationSummary, Move, ThrowSummary, numbered};
use crate::input::deflections::Sheet;
use crate::input::engine_file::EngineFile;

/// To the micrometre.
fn fine(length: f64) -> String {
    fixed(length * 1e3, 3)
}

fn verdict(found: &Alignment) -> Banner<'_> {
    let (utilisation, in_line) = (ratio(found.utilisation), ratio(found.utilisation_in_line));
    let (place, speed) = (&found.critical_location, rpm(found.speed));
    let mut banner = Banner::new(&found.judgement, "Holds", "Does not hold");
    banner.details = vec![
        format!("Utilisation {utilisation} at {place}, at {speed} rpm; on bearings in line the worst is {in_line}."),
        unloaded(&found.bearings),
        found
            .best_move
            .as_ref()
            .map_or("The readings call for no move of any one bearing.".into(), |best| advice(found, best)),
    ];
    banner
}

fn unloaded(bearings: &[BearingSummary]) -> String {
    let that = |contact: Contact| {
        numbered("bearing", bearings.iter().filter(|bearing| bearing.contact == contact).map(|at| at.bearing - 1))
    };
    match that(Contact::Unloaded) {
        Some(unloaded) => format!("No load shows on {unloaded} at rest."),
        None if that(Contact::Unknown).or(that(Contact::Forced)).is_some() => "No bearing is surely unloaded.".into(),
        None => "Every journal lies on its bearing.".into(),
    }
}

fn advice(found: &Alignment, best: &Move) -> String {
    let bearing = format!("bearing {}", best.bearing);
    let action = match (best.axis, best.by > 0.0) {
        ("z", true) => format!("raise {bearing}"),
        ("z", false) => format!("lower {bearing}"),
        (_, true) => format!("move {bearing} toward the {} side", found.rising_side),
        (_, false) => format!("move {bearing} toward the {} side", found.falling_side),
    };
    let is_open = found.bearings.iter().any(|bearing| bearing.may_lie_lower);
    format!(
        "The best move{}: {action} by {} ± {} mm. The utilisation is then {}, and the largest deflection {} mm.",
        if is_open { ", if no journal hangs clear" } else { "" },
        fine(best.by.abs()),
        fine(best.uncertainty),
        ratio(best.utilisation),
        fine(best.deflection),
    )
}

/// How the sheet was understood. A mistake here gives offsets that look right.
fn reading(sheet: &Sheet, found: &Alignment) -> String {
    format!(
        "Readings from {} ({}). The gauge has divisions of {} mm and sits {} mm from the pin's axis. Running ahead, \
         the pin rises on the {} side.",
        sheet.path.display(),
        sheet.form,
        mm(found.resolution),
        mm(found.gauge_distance),
        found.rising_side
    )
}

fn bearings(found: &Alignment) -> Table {
    let row = |b: &BearingSummary| {
        let state = match b.gap.filter(|&gap| gap > 0.0) {
            Some(gap) => format!("{}, gap {} mm", b.contact.name(), mm(gap)),
            None if b.may_lie_lower => format!("{}, may lie lower", b.contact.name()),
            None => b.contact.name().into(),
        };
        let [up, up_within, aside, aside_within] = [b.offset_z, b.uncertainty_z, b.offset_y, b.uncertainty_y].map(fine);
        let [load, load_within, in_line] = [b.load, b.load_uncertainty, b.load_in_line].map(kilo);
        [b.bearing.to_string(), up, up_within, aside, aside_within, load, load_within, in_line, state]
    };
    let title = format!(
        "Offsets in mm from the line through bearings {} and {}, and loads at rest in kN",
        found.held[0], found.held[1]
    );
    let aside = format!("to {}", found.rising_side);
    let head = ["bearing", "up", "±", &aside, "±", "load", "±", "in line", "contact"];
    Table::new(title, head, found.bearings.iter().map(row))
}

fn deflections(found: &Alignment) -> Table {
    let row = |(t, number): (&ThrowSummary, u32)| {
        let [vertical, of_vertical, horizontal, of_horizontal, closure] =
            [t.vertical, t.fitted_vertical, t.horizontal, t.fitted_horizontal, t.closure].map(fine);
        let closes = if t.closes { "yes" } else { "NO" }.into();
        [number.to_string(), vertical, of_vertical, horizontal, of_horizontal, closure, closes]
    };
    let horizontal = format!("{} − {}", found.falling_side, found.rising_side);
    let head = ["throw", "top − bottom", "fitted", &horizontal, "fitted", "closure", "closes"];
    Table::new("Deflections in mm, positive opening", head, found.throws.iter().zip(1..).map(row))
}

fn locations<'a>(title: &str, locations: impl IntoIterator<Item = &'a LocationSummary>) -> Table {
    let row = |l: &LocationSummary| {
        let change = l.utilisation - l.utilisation_in_line;
        [l.location.clone(), ratio(l.utilisation), ratio(l.uncertainty), ratio(l.utilisation_in_line), ratio(change)]
    };
    Table::new(title, ["location", "utilisation", "±", "in line", "change"], locations.into_iter().map(row))
}

fn ranked_locations(title: &str, found: &Alignment) -> Table {
    let mut ranked: Vec<_> = found.locations.iter().collect();
    ranked.sort_by(|a, b| b.utilisation.total_cmp(&a.utilisation));
    locations(title, ranked)
}

pub fn terminal(sheet: &Sheet, found: &Alignment) -> String {
    let tables = [bearings(found), deflections(found), ranked_locations("Most loaded locations", found).top(6)];
    format!("{}\n{}{}", reading(sheet, found), verdict(found), tables.map(|table| table.to_string()).concat())
}

pub fn page(file: &EngineFile, sheet: &Sheet, found: &Alignment) -> String {
    let spots: Vec<_> = found.locations.iter().map(|at| Spot { site: at.site, utilisation: at.utilisation }).collect();
    let toward = format!("Offsets toward the {} side", found.rising_side);
    let body = html! {
        h2 { "The bearings" }
        p { "Numbered from the free end. Bars and ± are for a confidence of about 95 %." }
        div.plots {
            (offsets(found, "Offsets upward", |b| [b.offset_z, b.uncertainty_z], true))
            (offsets(found, &toward, |b| [b.offset_y, b.uncertainty_y], false))
            (loads(found))
        }
        (bearings(found))

        h2 { "The readings" }
        p { (reading(sheet, found)) " The closure is top plus bottom, less the two sides." }
        div.plots {
            (deflection_plot(found, "Vertical deflection", |t| ([t.vertical, t.fitted_vertical], t.vertical_limit)))
            (deflection_plot(found, "Horizontal deflection", |t| ([t.horizontal, t.fitted_horizontal], t.horizontal_limit)))
        }
        (deflections(found))

        h2 { "Where the running shaft is loaded, with these offsets" }
        (shaft::chooser(&file.engine, &spots))
        @for (index, location) in found.locations.iter().enumerate() {
            div.layer data-location=(index) { (locations("The chosen location", [location])) }
        }
        (ranked_locations("All locations, most loaded first", found))
    };
    page::page(file, "Alignment from crank-web deflections", &verdict(found), body)
}

/// Each bearing's value as a dot, with a bar for its uncertainty. With `marks_open`, one that may lie lower stands out.
fn by_bearing(
    found: &Alignment,
    mut plot: Plot,
    figures: impl Fn(&BearingSummary) -> [f64; 2],
    marks_open: bool,
) -> Plot {
    let point = |bearing: &BearingSummary| (bearing.bearing as f64, figures(bearing)[0]);
    plot.add(Mark::Thin, PALETTE[0], "", found.bearings.iter().map(point));
    for bearing in &found.bearings {
        let ((x, value), within) = (point(bearing), figures(bearing)[1]);
        let (colour, label) =
            if marks_open && bearing.may_lie_lower { (PALETTE[1], "may lie lower") } else { (PALETTE[0], "found") };
        plot.add(Mark::Line, colour, "", [(x, value - within), (x, value + within)]);
        plot.add(Mark::Dots, colour, label, [(x, value)]);
    }
    plot.counting(found.bearings.last().map_or(0, |last| last.bearing))
}

fn offsets(found: &Alignment, title: &str, figures: fn(&BearingSummary) -> [f64; 2], is_upward: bool) -> Plot {
    let plot = Plot::new(title, "Bearing", "Offset (µm)");
    by_bearing(found, plot, |bearing| figures(bearing).map(|length| length * 1e6), is_upward)
}

fn loads(found: &Alignment) -> Plot {
    let mut plot = Plot::new("Loads at rest", "Bearing", "Load (kN)");
    let in_line = found.bearings.iter().map(|bearing| (bearing.bearing as f64, bearing.load_in_line / 1e3));
    plot.add(Mark::Line, FAINT, "on bearings in line", in_line);
    by_bearing(found, plot, |bearing| [bearing.load / 1e3, bearing.load_uncertainty / 1e3], false)
}

/// `figures` are the measured and the fitted deflection, and the limit.
fn deflection_plot(found: &Alignment, title: &str, figures: fn(&ThrowSummary) -> ([f64; 2], Option<f64>)) -> Plot {
    let mut plot = Plot::new(title, "Throw", "Opening (µm)").counting(found.throws.len());
    let throws = || (1..).map(f64::from).zip(found.throws.iter().map(figures));
    for sign in [-1e6, 1e6] {
        let limits: Vec<_> = throws().filter_map(|(x, (_, limit))| Some((x, sign * limit?))).collect();
        if !limits.is_empty() {
            plot.add(Mark::Thin, INK, "the maker's limit", limits);
        }
    }
    plot.add(Mark::Line, PALETTE[0], "fitted", throws().map(|(x, ([_, fitted], _))| (x, fitted * 1e6)));
    plot.add(Mark::Dots, PALETTE[1], "measured", throws().map(|(x, ([measured, _], _))| (x, measured * 1e6)));
    plot
}
