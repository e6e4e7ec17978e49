//! A hardened surface: stress and strength against depth, and the minimum depth of the layer.

use maud::html;

use super::page::Section;
use super::plot::{INK, Mark, PALETTE, Plot};
use super::{Banner, Table, capitalised, format, mm, mpa, ratio};
use crate::Choice;
use crate::analysis::hardening::{Hardening, Profile, RESOLUTION};
use crate::engine::{Surface, Treatment};
use crate::fatigue::{Layer, Zone};
use crate::verdict::REQUIRED_Q;

/// The section is empty without a hardened layer.
pub(super) fn section(hardening: Option<&Hardening>) -> Section {
    let body = html! {
        @if let Some(hardening) = hardening {
            p { (least_depth(hardening)) " The dots are the points that are assessed." }
            div.plots { @for profile in &hardening.profiles { (plot(hardening.treatment, profile)) } }
            (layers(hardening))
        }
    };
    Section::new("Hardened surface", body)
}

/// Returns a description such as "induction, 3 mm deep, 550 HV: pin fillet, journal fillet".
pub(super) fn describe(surface: &Surface) -> String {
    let layer = surface.depth.zip(surface.hardness_hv).filter(|_| surface.treatment != Treatment::Rolled);
    let layer = layer.map_or(String::new(), |(depth, hardness)| format!(", {} mm deep, {hardness} HV", mm(depth)));
    let places: Vec<_> = surface.places.iter().map(|feature| feature.name().replace('_', " ")).collect();
    let places = if places.is_empty() { "the running surfaces only".into() } else { places.join(", ") };
    format!("{}{layer}: {places}", surface.treatment.name())
}

/// Adds the minimum depth to the advice if the layer is too thin, and otherwise to the details.
pub(super) fn add_least_depth(banner: &mut Banner, hardening: &Hardening) {
    match hardening.least_depth {
        Some(least) if least > hardening.depth => banner.advice.push(format!(
            "Harden to a depth of at least {} mm for a margin of {REQUIRED_Q}. The layer is {} mm deep.",
            mm(least),
            mm(hardening.depth)
        )),
        _ => banner.details.push(least_depth(hardening)),
    }
}

fn least_depth(hardening: &Hardening) -> String {
    let needed = match hardening.least_depth {
        Some(least) if least <= RESOLUTION => format!("Any depth gives a margin of {REQUIRED_Q}"),
        Some(least) => format!("A margin of {REQUIRED_Q} needs {} mm", mm(least)),
        None => format!("No depth gives a margin of {REQUIRED_Q}"),
    };
    format!("The hardened layer is {} mm deep. {needed}.", mm(hardening.depth))
}

pub(super) fn layers(hardening: &Hardening) -> Table {
    let row = |profile: &Profile, (layer, stress): &(Layer, f64)| {
        let [bending, torsion] = layer.shares.map(ratio);
        let strength = layer.strength.sigma_w;
        let margin = ratio(strength / stress.max(1.0));
        [
            capitalised(&format::location(&profile.site.name())),
            format::zone(layer.zone).into(),
            mm(layer.depth),
            bending,
            torsion,
            mpa(*stress),
            mpa(strength),
            margin,
        ]
    };
    let rows =
        hardening.profiles.iter().flat_map(|profile| profile.layers.iter().map(move |layer| row(profile, layer)));
    let head =
        ["location", "layer", "depth (mm)", "share of σ", "share of τ", "stress (MPa)", "strength (MPa)", "margin"];
    Table::new("Each layer, at the worst hardened location of each kind", head, rows)
}

fn plot(treatment: Treatment, profile: &Profile) -> Plot {
    let shown = |(depth, stress): (f64, f64)| (depth * 1e3, stress / 1e6);
    let deepest = profile.stresses.last().map_or(0.0, |&(depth, _)| depth);
    let strength = strength_line(treatment, profile, deepest);
    let allowed = strength.iter().map(|&(depth, strength)| (depth, strength / REQUIRED_Q));

    let title = format!("Stress and strength against depth: {}", format::location(&profile.site.name()));
    let mut plot = Plot::new(title, "Depth (mm)", "Amplitude (MPa)").x_range(0.0, deepest * 1e3);
    plot.add(Mark::Limit, INK, "strength / 1.15", allowed.map(shown));
    plot.add(Mark::Line, PALETTE[0], "fatigue strength", strength.iter().copied().map(shown));
    plot.add(Mark::Line, PALETTE[1], "equivalent stress", profile.stresses.iter().copied().map(shown));
    plot.add(Mark::Dots, PALETTE[1], "", profile.layers.iter().map(|(layer, stress)| shown((layer.depth, *stress))));
    for (end, _) in profile.layers.iter().filter(|(layer, _)| layer.zone == Zone::End) {
        plot.add(Mark::Dots, PALETTE[0], "strength at the layer's end", [shown((0.0, end.strength.sigma_w))]);
    }
    plot
}

/// An induction-hardened layer is hard throughout. A nitrided layer's strength is drawn as falling linearly.
fn strength_line(treatment: Treatment, profile: &Profile, deepest: f64) -> Vec<(f64, f64)> {
    let [(surface, _), (under, _), ..] = profile.layers[..] else { return Vec::new() };
    let [hard, core] = [surface, under].map(|layer| layer.strength.sigma_w);
    let hard_to = if treatment == Treatment::Induction { under.depth } else { 0.0 };
    vec![(0.0, hard), (hard_to, hard), (under.depth, core), (deepest, core)]
}
