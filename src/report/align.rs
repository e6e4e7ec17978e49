//! An alignment, in the terminal and as a page.

use maud::{Render, html};

use super::page::{OtherInputs, Page, Section, file_name};
use super::plot::{FAINT, INK, Mark, PALETTE, Plot};
use super::shaft::{self, Spot};
use super::{Banner, Table, capitalised, fixed, format, kilo, mm, ratio, rpm};
use crate::Choice;
use crate::analysis::align::{Alignment, BearingSummary, Contact, LocationSummary, Move, ThrowSummary};
use crate::input::deflections::Sheet;
use crate::input::engine_file::EngineFile;

/// Writes a length in mm, to the micrometre.
fn fine(length: f64) -> String {
    fixed(length * 1e3, 3)
}

fn verdict(found: &Alignment) -> Banner<'_> {
    let mut banner = Banner::new(&found.judgement, "Holds", "Does not hold");
    banner.advice.extend(found.best_move.as_ref().map(|best| advice(found, best)));
    banner
        .details
        .extend(found.best_move.is_none().then(|| "The readings do not justify moving any single bearing.".into()));
    banner.details.push(format!(
        "Utilisation {} at {}, at {} rpm. With the bearings in line, the highest is {}.",
        ratio(found.utilisation),
        format::location(&found.critical_location),
        rpm(found.speed),
        ratio(found.utilisation_in_line)
    ));
    banner.details.extend(contacts(&found.bearings));
    banner
}

/// Names the unloaded bearings, with the loads that the table gives for them.
fn contacts(bearings: &[BearingSummary]) -> Vec<String> {
    let unloaded = bearings.iter().filter(|bearing| bearing.contact == Contact::Unloaded).map(|bearing| {
        format!(
            "Bearing {} is unloaded at rest. Its calculated load of {} ± {} kN does not differ significantly from zero.",
            bearing.bearing,
            kilo(bearing.load),
            kilo(bearing.load_uncertainty)
        )
    });
    let mut lines: Vec<String> = unloaded.collect();
    if lines.is_empty() {
        let is_unsure = bearings.iter().any(|bearing| matches!(bearing.contact, Contact::Unknown | Contact::Forced));
        lines.push(
            if is_unsure {
                "The readings do not prove that any bearing is unloaded."
            } else {
                "Every journal rests on its bearing."
            }
            .into(),
        );
    }
    lines
}

fn advice(found: &Alignment, best: &Move) -> String {
    let bearing = format!("bearing {}", best.bearing);
    let action = match (best.axis, best.by > 0.0) {
        ("z", true) => format!("Raise {bearing}"),
        ("z", false) => format!("Lower {bearing}"),
        (_, true) => format!("Move {bearing} toward the {} side", found.rising_side),
        (_, false) => format!("Move {bearing} toward the {} side", found.falling_side),
    };
    let is_open = found.bearings.iter().any(|bearing| bearing.may_lie_lower);
    format!(
        "{action} by {} ± {} mm{}. The utilisation is then {}, and the largest deflection is {} mm.",
        fine(best.by.abs()),
        fine(best.uncertainty),
        if is_open { ", provided that no journal is lifted off its bearing" } else { "" },
        ratio(best.utilisation),
        fine(best.deflection),
    )
}

/// Says how the sheet was read. A mistake here would give wrong offsets that look plausible.
fn reading(sheet: &Sheet, found: &Alignment) -> String {
    format!(
        "The readings are from {} ({}). The gauge has divisions of {} mm and is {} mm from the pin's axis. \
         When the engine runs ahead, the pin rises on the {} side.",
        file_name(&sheet.path),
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
    let head = ["bearing", "up", "±", &aside, "±", "load", "±", "load if in line", "contact"];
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
    let exceeds = |deflection: f64, limit: Option<f64>| limit.is_some_and(|limit| deflection.abs() > limit);
    let is_over = |t: &ThrowSummary| exceeds(t.vertical, t.vertical_limit) || exceeds(t.horizontal, t.horizontal_limit);
    Table::new("Deflections in mm (opening is positive)", head, found.throws.iter().zip(1..).map(row))
        .flag_over_limit(found.throws.iter().map(is_over))
}

fn locations<'a>(title: &str, locations: impl IntoIterator<Item = &'a LocationSummary>) -> Table {
    let locations: Vec<_> = locations.into_iter().collect();
    let row = |l: &LocationSummary| {
        let change = l.utilisation - l.utilisation_in_line;
        [
            capitalised(&format::location(&l.location)),
            ratio(l.utilisation),
            ratio(l.uncertainty),
            ratio(l.utilisation_in_line),
            ratio(change),
        ]
    };
    Table::new(title, ["location", "utilisation", "±", "if in line", "change"], locations.iter().copied().map(row))
        .flag_over_limit(locations.iter().map(|location| location.utilisation > 1.0))
}

fn ranked_locations(title: &str, found: &Alignment) -> Table {
    let mut ranked: Vec<_> = found.locations.iter().collect();
    ranked.sort_by(|a, b| b.utilisation.total_cmp(&a.utilisation));
    locations(title, ranked)
}

pub fn terminal(sheet: &Sheet, found: &Alignment) -> String {
    let tables = [bearings(found), deflections(found), ranked_locations("Most loaded locations", found).top(6)];
    format!("{}\n{}\n{}", verdict(found), reading(sheet, found), tables.map(|table| table.to_string()).concat())
}

pub fn page(file: &EngineFile, sheet: &Sheet, found: &Alignment) -> String {
    let spots: Vec<_> = found.locations.iter().map(|at| Spot { site: at.site, utilisation: at.utilisation }).collect();
    let toward = format!("Offsets toward the {} side", found.rising_side);
    let offsets = html! {
        p { "The bearings are numbered from the free end. The bars and the ± values give a confidence of about 95 %." }
        div.plots {
            (offsets(found, "Offsets upward", |b| [b.offset_z, b.uncertainty_z], true))
            (offsets(found, &toward, |b| [b.offset_y, b.uncertainty_y], false))
            (loads(found))
        }
        (bearings(found))
    };
    let readings = html! {
        p { (reading(sheet, found)) " The closure is the sum of top and bottom, minus the sum of the two sides." }
        div.plots {
            (deflection_plot(found, "Vertical deflection", |t| ([t.vertical, t.fitted_vertical], t.vertical_limit)))
            (deflection_plot(found, "Horizontal deflection", |t| ([t.horizontal, t.fitted_horizontal], t.horizontal_limit)))
        }
        (deflections(found))
    };
    let stresses = html! {
        p { "These utilisations are for the running engine, with the offsets that were found." }
        (shaft::chooser(&file.engine, &spots, 1.0))
        @for (index, location) in found.locations.iter().enumerate() {
            div.layer data-location=(index) { (locations("Selected location", [location])) }
        }
        (ranked_locations("All locations, most loaded first", found))
    };
    Page {
        file,
        subject: "Alignment from crank-web deflections".into(),
        other_inputs: measurements(found),
        banner: verdict(found).render(),
        sections: vec![
            Section::new("Bearing offsets and loads", offsets),
            Section::new("Readings", readings),
            Section::new("Locations on the shaft", stresses),
        ],
    }
    .into_html()
}

/// Lists the readings as they were understood, and the options that affect the results.
fn measurements(found: &Alignment) -> OtherInputs {
    let throw = |t: &ThrowSummary| {
        format!("{:.9?}", (t.vertical, t.horizontal, t.closure, t.vertical_limit, t.horizontal_limit))
    };
    let throws: String = found.throws.iter().map(throw).collect();
    let gaps: Vec<_> = found.bearings.iter().map(|bearing| bearing.gap).collect();
    let options = format!("{throws} {gaps:?} {:?} {} {}", found.held, found.resolution, found.gauge_distance);
    OtherInputs { options, files: Vec::new() }
}

/// Plots each bearing's value as a dot, with a bar for its uncertainty. `marks_open` highlights those that may lie lower.
fn by_bearing(
    found: &Alignment,
    mut plot: Plot,
    figures: impl Fn(&BearingSummary) -> [f64; 2],
    marks_open: bool,
) -> Plot {
    let point = |bearing: &BearingSummary| (bearing.bearing as f64, figures(bearing)[0]);
    plot.add(Mark::Thin, PALETTE[0], "", found.bearings.iter().map(point));
    for bearing in &found.bearings {
        let (x, value) = point(bearing);
        let within = figures(bearing)[1];
        let (colour, label) = if marks_open && bearing.may_lie_lower {
            (PALETTE[1], "may lie lower")
        } else {
            (PALETTE[0], "calculated")
        };
        plot.add(Mark::Line, colour, "", [(x, value - within), (x, value + within)]).name =
            "end of the uncertainty".into();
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
    plot.add(Mark::Line, FAINT, "with the bearings in line", in_line);
    by_bearing(found, plot, |bearing| [bearing.load / 1e3, bearing.load_uncertainty / 1e3], false)
}

/// `figures` returns the measured and the fitted deflection, and the limit.
fn deflection_plot(found: &Alignment, title: &str, figures: fn(&ThrowSummary) -> ([f64; 2], Option<f64>)) -> Plot {
    let mut plot = Plot::new(title, "Throw", "Opening (µm)").counting(found.throws.len());
    let throws = || (1..).map(f64::from).zip(found.throws.iter().map(figures));
    for sign in [-1e6, 1e6] {
        let limits: Vec<_> = throws().filter_map(|(x, (_, limit))| Some((x, sign * limit?))).collect();
        if !limits.is_empty() {
            plot.add(Mark::Limit, INK, "maker's limit", limits);
        }
    }
    plot.add(Mark::Line, PALETTE[0], "fitted", throws().map(|(x, ([_, fitted], _))| (x, fitted * 1e6)));
    plot.add(Mark::Dots, PALETTE[1], "measured", throws().map(|(x, ([measured, _], _))| (x, measured * 1e6)));
    plot
}
