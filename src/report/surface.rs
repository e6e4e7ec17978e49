//! A hardened surface: stress and strength against depth, and the least depth that holds.

use maud::{Markup, html};

use super::plot::{INK, Mark, PALETTE, Plot};
use super::{Table, mm, mpa, ratio};
use crate::Choice;
use crate::analysis::hardening::{Hardening, Profile, RESOLUTION};
use crate::engine::{Surface, Treatment};
use crate::fatigue::{Layer, Zone};
use crate::verdict::REQUIRED_Q;

/// For any page. It is empty without a hard layer.
pub(super) fn section(hardening: Option<&Hardening>) -> Markup {
    html! {
        @if let Some(hardening) = hardening {
            h2 { "Under the hardened surface" }
            p { (least_depth(hardening)) " The dots are the points that M53's appendix V judges." }
            div.plots { @for profile in &hardening.profiles { (plot(hardening.treatment, profile)) } }
            (layers(hardening))
        }
    }
}

/// Such as "induction, 3 mm deep, 550 HV: pin_fillet, journal_fillet".
pub(super) fn describe(surface: &Surface) -> String {
    let layer = surface.depth.zip(surface.hardness_hv).filter(|_| surface.treatment != Treatment::Rolled);
    let layer = layer.map_or(String::new(), |(depth, hardness)| format!(", {} mm deep, {hardness} HV", mm(depth)));
    let places: Vec<_> = surface.places.iter().map(|feature| feature.name()).collect();
    let places = if places.is_empty() { "the running surfaces only".into() } else { places.join(", ") };
    format!("{}{layer}: {places}", surface.treatment.name())
}

/// What follows a location's name in a sentence.
pub(super) fn whereabouts(zone: Zone) -> &'static str {
    match zone {
        Zone::Surface => "",
        Zone::Transition => ", under the hard layer",
        Zone::End => ", where the hard layer ends",
    }
}

pub(super) fn least_depth(hardening: &Hardening) -> String {
    let given = mm(hardening.depth);
    match hardening.least_depth {
        Some(least) if least <= RESOLUTION => {
            format!("The hard layer is {given} mm deep; any depth gives M53's margin.")
        }
        Some(least) => format!("The hard layer is {given} mm deep, and needs {} mm for M53's margin.", mm(least)),
        None => format!("The hard layer is {given} mm deep, and no depth gives M53's margin."),
    }
}

pub(super) fn layers(hardening: &Hardening) -> Table {
    let row = |profile: &Profile, (layer, stress): &(Layer, f64)| {
        let ([bending, torsion], strength) = (layer.shares.map(ratio), layer.strength.sigma_w);
        let q = ratio(strength / stress.max(1.0));
        [
            profile.site.name(),
            layer.zone.name().into(),
            mm(layer.depth),
            bending,
            torsion,
            mpa(*stress),
            mpa(strength),
            q,
        ]
    };
    let rows =
        hardening.profiles.iter().flat_map(|profile| profile.layers.iter().map(move |layer| row(profile, layer)));
    let head = ["location", "layer", "depth (mm)", "share of σ", "share of τ", "stress (MPa)", "strength (MPa)", "Q"];
    Table::new("Each layer, at the worst hardened location of each kind", head, rows)
}

fn plot(treatment: Treatment, profile: &Profile) -> Plot {
    let shown = |(depth, stress): (f64, f64)| (depth * 1e3, stress / 1e6);
    let deepest = profile.stresses.last().map_or(0.0, |&(depth, _)| depth);
    let strength = strength_line(treatment, profile, deepest);
    let allowed = strength.iter().map(|&(depth, strength)| (depth, strength / REQUIRED_Q));

    let title = format!("Stress and strength against depth, {}", profile.site.name());
    let mut plot = Plot::new(title, "Depth (mm)", "Amplitude (MPa)").x_range(0.0, deepest * 1e3);
    plot.add(Mark::Thin, INK, "strength / 1.15", allowed.map(shown));
    plot.add(Mark::Line, PALETTE[0], "fatigue strength", strength.iter().copied().map(shown));
    plot.add(Mark::Line, PALETTE[1], "equivalent stress", profile.stresses.iter().copied().map(shown));
    plot.add(Mark::Dots, PALETTE[1], "", profile.layers.iter().map(|(layer, stress)| shown((layer.depth, *stress))));
    for (end, _) in profile.layers.iter().filter(|(layer, _)| layer.zone == Zone::End) {
        plot.add(Mark::Dots, PALETTE[0], "strength at the layer's end", [shown((0.0, end.strength.sigma_w))]);
    }
    plot
}

/// An induction-hardened layer is hard throughout. Nitriding fades, and is drawn as doing so evenly.
fn strength_line(treatment: Treatment, profile: &Profile, deepest: f64) -> Vec<(f64, f64)> {
    let [(surface, _), (under, _), ..] = profile.layers[..] else { return Vec::new() };
    let (hard, core) = (surface.strength.sigma_w, under.strength.sigma_w);
    let hard_to = if treatment == Treatment::Induction { under.depth } else { 0.0 };
    vec![(0.0, hard), (hard_to, hard), (under.depth, core), (deepest, core)]
}
