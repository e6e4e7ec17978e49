//! The inputs of the rule's calculation.

use crate::Choice;
use crate::analysis::rule::{Check, LoadPoint};
use crate::engine::{Engine, SideLoad, Throw};
use crate::input::units::Dimension;
use crate::report::scf::grouped;
use crate::report::{Table, fixed, kilo, mm, mpa, ratio, rpm, surface};
use crate::stress::{Nominal, m53};

pub fn engine_data(check: &Check) -> Table {
    let engine = &check.model.engine;
    let Engine { drive, material, .. } = engine;
    let masses = [drive.reciprocating_mass, drive.rod_rotating_mass].map(|mass| Dimension::Mass.show(mass));
    let rows = [
        ("engine", Some(kind(engine))),
        (
            "bore × stroke, rod",
            Some(format!("{} × {} mm, {} mm", mm(drive.bore), mm(drive.stroke), mm(drive.rod_length))),
        ),
        ("reciprocating, rotating mass", Some(masses.join(", "))),
        ("journals without a bearing", free_journals(engine)),
        ("outboard rotor", engine.outboard.map(|outboard| Dimension::Mass.show(outboard.rotor_mass))),
        ("side load at the front", engine.front_load.map(side_load)),
        ("side load at the rear", engine.rear_load.map(side_load)),
        (
            "tensile strength σ_B",
            Some(format!("{} MPa, {}", mpa(material.tensile_strength), material.forging.name().replace('_', " "))),
        ),
        ("surface", engine.surface.as_ref().map(surface::describe)),
        ("K_e", Some(fixed(Nominal::ke(engine, true), 1))),
        ("alternating torque M_TN", Some(format!("{:.0} N m: {}", check.alternating_torque, check.torque_source))),
        ("damping of the lowest modes", damping(&check.damping_ratios)),
    ];
    Table::new("Engine", ["input", "value"], rows.into_iter().filter_map(|(what, value)| Some([what.into(), value?])))
}

fn kind(Engine { drive, .. }: &Engine) -> String {
    let cylinders = drive.cylinders.len();
    let throws = if cylinders == drive.throws() {
        "with one throw each".into()
    } else {
        format!("on {} throws", drive.throws())
    };
    format!(
        "{}-stroke, {cylinders} cylinders {throws}{}",
        drive.strokes,
        if drive.crosshead { ", crosshead" } else { "" }
    )
}

fn free_journals(engine: &Engine) -> Option<String> {
    let free = (1_u32..).zip(&engine.bearings).filter(|(_, bearing)| !bearing.is_present());
    let numbers: Vec<_> = free.map(|(number, _)| number.to_string()).collect();
    (!numbers.is_empty()).then(|| numbers.join(", "))
}

fn side_load(load: SideLoad) -> String {
    format!("{} kN, overhung by {} mm", kilo(load.force), mm(load.overhang))
}

fn damping(ratios: &[f64]) -> Option<String> {
    let percentages: Vec<_> = ratios.iter().take(3).map(|share| fixed(100.0 * share, 2)).collect();
    (!percentages.is_empty()).then(|| format!("{} % of critical", percentages.join(", ")))
}

pub fn load_points(check: &Check) -> Table {
    let row = |LoadPoint { operating_point, q }: &LoadPoint| {
        let [peak, mean] =
            [operating_point.peak_pressure, operating_point.mean_pressure].map(|pressure| fixed(pressure / 1e5, 1));
        [rpm(operating_point.speed), peak, mean, fixed(operating_point.indicated_power / 1e3, 1), ratio(*q)]
    };
    let head = ["speed (rpm)", "peak pressure (bar)", "mean indicated pressure (bar)", "indicated power (kW)", "Q"];
    Table::new("Load points", head, check.load_points.iter().map(row))
}

fn dimensions(engine: &Engine, t: &Throw) -> Vec<[String; 2]> {
    let pair = |a: f64, b: f64| format!("{}, {}", mm(a), mm(b));
    let rows = [
        ("pin D, its bore D_BH", pair(t.pin_diameter, t.pin_bore)),
        ("journal D_G, its bore D_BG", pair(t.journal_diameter, t.journal_bore)),
        ("fillet radii R_H, R_G", pair(t.pin_fillet_radius, t.journal_fillet_radius)),
        ("recesses T_H, T_G", pair(t.pin_fillet_recess, t.journal_fillet_recess)),
        ("web thickness W, width B", pair(engine.effective_web_thickness(t), t.web_width)),
        ("pin length, overlap S", pair(t.pin_length, t.overlap(engine.drive.crank_radius()))),
    ];
    let hole = t.oil_hole.map(|hole| {
        (
            "oil hole D_o, at angle ψ",
            format!("{} at {}", mm(hole.enclosing_diameter()), Dimension::Angle.show(hole.angle)),
        )
    });
    rows.into_iter().chain(hole).map(|(what, value)| [what.into(), value]).collect()
}

/// Turns "dG" into "d_G".
fn with_subscript(symbol: &str) -> String {
    symbol.strip_prefix('d').map_or(symbol.into(), |index| format!("d_{index}"))
}

fn ratios(engine: &Engine, throw: &Throw) -> Vec<[String; 4]> {
    let ratios = m53::Ratios::new(engine, throw);
    let ranges = ratios.fillet_ranges().into_iter().chain(throw.oil_hole.map(|_| ratios.hole_range()));
    let rows = ranges.map(|r| {
        [
            format!("{}: {}", with_subscript(r.symbol), r.meaning),
            fixed(r.value, 4),
            r.range(),
            if r.holds() { "yes" } else { "NO" }.into(),
        ]
    });
    rows.chain([["f_rec: recess factor".into(), fixed(ratios.recess_factor(), 4), String::new(), String::new()]])
        .collect()
}

pub fn geometry(engine: &Engine) -> Vec<Table> {
    let groups = grouped(engine.throws.iter().map(|throw| (dimensions(engine, throw), ratios(engine, throw))));
    let tables = groups.into_iter().flat_map(|(name, _, (dimensions, ratios))| {
        let flags = ratios.iter().map(|[.., within]| (within == "NO").then_some("out of range")).collect();
        [
            Table::new(format!("Dimensions, {name}"), ["dimension", "mm"], dimensions),
            Table { flags, ..Table::new(format!("Ratios, {name}"), ["ratio", "value", "range", "within"], ratios) },
        ]
    });
    tables.collect()
}
