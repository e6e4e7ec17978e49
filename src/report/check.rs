//! The M53 calculation as a sheet that a surveyor can follow, in the terminal and as a page.

mod formulas;
mod inputs;
mod results;

use maud::html;

use super::shaft::{self, Spot};
use super::{Banner, kilo, page, ratio, rpm, scf, surface, trace};
use crate::analysis::rule::Check;
use crate::input::engine_file::EngineFile;
use crate::solid;
use crate::verdict::REQUIRED_Q;
use inputs::{engine_data, geometry, load_points};
use results::{by_throw, governing, shrink_fit, steps};

fn verdict(check: &Check) -> Banner<'_> {
    let layer = surface::whereabouts(check.layer);
    let (q, place, speed) = (ratio(check.q), &check.critical_location, rpm(check.operating_point.speed));
    let lowest =
        format!("Q is {q} at {place}{layer}, with the bending at {speed} rpm; the rule asks for {REQUIRED_Q}.");
    let torque = match check.tolerated_torque.map(kilo) {
        Some(most) => {
            format!("The alternating torque is {} kN m, and may be {most} kN m.", kilo(check.alternating_torque))
        }
        None => "Bending alone is too much, without any alternating torque.".into(),
    };
    let depth = check.hardening.as_ref().map(surface::least_depth);
    let fit = check.shrink_fit.as_ref().map(|fit| if fit.acceptable { "meets" } else { "does not meet" });
    let fit = fit.map(|meets| format!("The shrink fit {meets} the rule."));

    let mut banner = Banner::new(
        &check.judgement,
        "Acceptable by the calculation of IACS UR M53",
        if check.acceptable {
            "The crankshaft meets IACS UR M53, but these fail"
        } else {
            "Not acceptable by the calculation of IACS UR M53"
        },
    );
    banner.details.extend([lowest, torque].into_iter().chain(depth).chain(fit));
    banner
}

pub fn terminal(check: &Check) -> String {
    let tables: String = [engine_data(check), load_points(check)]
        .into_iter()
        .chain(geometry(&check.model.engine))
        .chain([governing(check)])
        .map(|table| table.to_string())
        .collect();
    let layers = check.hardening.iter().map(surface::layers);
    let results: String =
        [by_throw(check), shrink_fit(check)].into_iter().chain(layers).map(|table| table.to_string()).collect();
    format!("{tables}\n  {}\n{results}{}", formulas::used_by(check).join("\n  "), verdict(check))
}

pub fn page(file: &EngineFile, check: &Check, solids: &[solid::Results]) -> String {
    let engine = &check.model.engine;
    let spots: Vec<_> =
        check.locations.iter().map(|line| Spot { site: line.site, utilisation: 1.0 / line.q() }).collect();
    let body = html! {
        h2 { "Where the shaft is loaded, as 1/Q" }
        (shaft::chooser(engine, &spots))
        div.plots {
            div { @for (index, line) in check.locations.iter().enumerate() { div.layer data-location=(index) { (steps(check, &line.location, &[line])) } } }
            (trace::plot(&engine.operation))
        }
        h2 { "The calculation" }
        p { "Each throw stands alone on two supports, and every location takes the largest alternating torque of any journal." }
        (engine_data(check)) (load_points(check))
        div.tables { @for table in geometry(engine) { (table) } }
        (governing(check))
        ul { @for formula in formulas::used_by(check) { li { (formula) } } }
        (by_throw(check)) (shrink_fit(check))
        (scf::factors_in_use(engine, &check.model.shaft.factors))
        (surface::section(check.hardening.as_ref()))
        (scf::solid_section(solids))
    };
    page::page(file, "Rule calculation by IACS UR M53", &verdict(check), body)
}
