//! The calculation sheet of IACS UR M53, in the terminal and as a page.

mod formulas;
mod inputs;
mod math;
mod results;

use maud::{Markup, Render, html};

use super::page::{OtherInputs, Page, Section};
use super::shaft::{self, Spot};
use super::sweep::SweepReport;
use super::{Banner, format, kilo, ratio, rpm, scf, surface, trace};
use crate::analysis::rule::Check;
use crate::engine::in_rpm;
use crate::input::engine_file::EngineFile;
use crate::solid;
use crate::verdict::REQUIRED_Q;
use inputs::{engine_data, geometry, load_points};
use results::{by_throw, governing, shrink_fit, steps};

fn verdict(check: &Check) -> Banner<'_> {
    let mut banner = Banner::new(
        &check.judgement,
        "Acceptable by the calculation of IACS UR M53",
        if check.acceptable {
            "The crankshaft meets IACS UR M53, but another part fails"
        } else {
            "Not acceptable by the calculation of IACS UR M53"
        },
    );
    banner.details.push(format!(
        "Q is {} (required: {REQUIRED_Q}) at {}, with the bending at {} rpm.",
        ratio(check.q),
        format::location_in(&check.critical_location, check.layer),
        rpm(check.operating_point.speed)
    ));
    let torque = kilo(check.alternating_torque);
    match check.tolerated_torque.map(kilo) {
        Some(permissible) => {
            banner.details.push(format!("Alternating torque: {torque} kN m (permissible: {permissible} kN m)"));
            let advice = format!("Reduce the alternating torque to {permissible} kN m, or strengthen the shaft.");
            banner.advice.extend((check.q < REQUIRED_Q).then_some(advice));
        }
        None => {
            banner.details.push(format!("Alternating torque: {torque} kN m (permissible: none)"));
            banner.advice.push("Strengthen the shaft or reduce the bending. Bending alone exceeds the limit.".into());
        }
    }
    for &range in check.model.engine.torsion.iter().flat_map(|torsion| &torsion.barred_ranges) {
        banner.advice.push(format!("Barred speed range: {}. The calculation assumes this range.", in_rpm(range)));
    }
    if let Some(hardening) = &check.hardening {
        surface::add_least_depth(&mut banner, hardening);
    }
    match &check.shrink_fit {
        Some(fit) if fit.acceptable => banner.details.push("The shrink fit meets the rule.".into()),
        Some(_) => banner.advice.push("Change the shrink fit. Its table shows the conditions that are not met.".into()),
        None => {}
    }
    banner
}

pub fn terminal(check: &Check) -> String {
    let engine = &check.model.engine;
    let steps = [engine_data(check), load_points(check)].into_iter().chain(geometry(engine)).chain([governing(check)]);
    let layers = check.hardening.iter().map(surface::layers);
    let tables = steps.chain([by_throw(check), shrink_fit(check)]).chain(layers);
    let tables: String = tables.map(|table| table.to_string()).collect();
    format!("{}{tables}{}", verdict(check), formulas::as_text(engine))
}

/// `torsional` is the sweep over the service range, if the engine has a model of its vibration.
pub fn page(file: &EngineFile, check: &Check, torsional: Option<&SweepReport>, solids: &[solid::Results]) -> String {
    let engine = &check.model.engine;
    let inputs = html! {
        (engine_data(check)) (load_points(check))
        div.plots { (trace::plot(file)) }
        div.tables { @for table in geometry(engine) { (table) } }
    };
    let calculation = html! {
        p { "Each throw rests alone on two supports. Every location takes the largest alternating torque of any journal." }
        (governing(check)) (by_throw(check)) (shrink_fit(check))
        (scf::factors_in_use(engine, &check.model.shaft.factors))
    };
    let mut sections = vec![
        Section::new("Locations on the shaft", locations(check)),
        Section::new("Engine and dimensions", inputs),
        Section::new("Formulas and symbols", html! { (formulas::as_mathml(engine)) (formulas::symbols(engine)) }),
        Section::new("Stresses and acceptability", calculation),
        surface::section(check.hardening.as_ref()),
        scf::solid_section(solids),
    ];
    match torsional {
        Some(report) => sections.extend(report.torsional_calculation()),
        None => sections.push(Section::new("Torsional vibration", missing_torsion(check))),
    }
    let given_torque = (check.torque_source == "given").then(|| check.alternating_torque.to_string());
    Page {
        file,
        subject: "Rule calculation by IACS UR M53".into(),
        other_inputs: OtherInputs { options: given_torque.unwrap_or_default(), files: Vec::new() },
        banner: verdict(check).render(),
        sections,
    }
    .into_html()
}

fn locations(check: &Check) -> Markup {
    let spots: Vec<_> =
        check.locations.iter().map(|line| Spot { site: line.site, utilisation: 1.0 / line.q() }).collect();
    html! {
        p { "The utilisation on this drawing is 1/Q." }
        (shaft::chooser(&check.model.engine, &spots, 1.0 / REQUIRED_Q))
        div.tables.screen-only { div { @for (index, line) in check.locations.iter().enumerate() {
            div.layer data-location=(index) { (steps(check, "From load to Q, at the selected location", &[line])) }
        } } }
    }
}

fn missing_torsion(check: &Check) -> Markup {
    html! {
        p {
            "This sheet has no torsional vibration calculation, because the engine file describes no torsional system. "
            @if check.torsional_vibration {
                "The alternating torque was given by the user. Attach the calculation that it comes from."
            } @else {
                "The alternating torque is that of a rigid shaft, which the rule does not accept."
            }
        }
    }
}
