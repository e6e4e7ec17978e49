//! The shaft's natural modes, in the terminal and as a page.

use std::f64::consts::TAU;

use maud::html;

use super::{Table, fixed, page, solid_view};
use crate::input::engine_file::EngineFile;
use crate::input::number::significant;
use crate::vibration::{NaturalMode, NaturalModes};
use crate::warning::Warning;

fn tables(modes: &NaturalModes) -> [Table; 2] {
    let table = |title: String, modes: &[NaturalMode]| {
        let row = |(number, mode): (u32, &NaturalMode)| {
            [number.to_string(), fixed(mode.frequency / TAU, 1), mode.kind.clone()]
        };
        Table::new(title, ["mode", "frequency (Hz)", "kind"], (1..).zip(modes).map(row))
    };
    [
        table(format!("Free: the bare shaft of {} kg with its stubs", significant(modes.free_mass, 3)), &modes.free),
        table("Mounted: on its bearings, with discs and rods, at rest".into(), &modes.mounted),
    ]
}

pub fn terminal(modes: &NaturalModes) -> String {
    tables(modes).iter().map(Table::to_string).collect()
}

pub fn page(file: &EngineFile, modes: &NaturalModes, warnings: &[Warning]) -> String {
    let notes = html! {
        @if !warnings.is_empty() {
            section.verdict.marginal { b { "Note:" } ul { @for warning in warnings { li { (warning.to_string()) } } } }
        }
    };
    let body = html! {
        h2 { "The modes in motion" }
        (solid_view::modes(&file.engine, modes))
        h2 { "Natural frequencies" }
        p {
            "Check the free ones with a hammer, on the shaft hung in soft slings, and its mass on a scale. "
            "The mounted ones are undamped. At speed the discs' wobble moves them, as the Campbell diagram of "
            code { "sweep" } " shows."
        }
        div.tables { @for table in tables(modes) { (table) } }
    };
    page::page(file, "Natural modes in torsion, bending and along the axis", &notes, body)
}
