//! The shaft's natural modes, in the terminal and as a page.

use std::f64::consts::TAU;

use maud::html;

use super::page::{OtherInputs, Page, Section};
use super::{Table, fixed, solid_view};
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
        table(
            format!("Free modes of the bare shaft ({} kg, including its stubs)", significant(modes.free_mass, 3)),
            &modes.free,
        ),
        table("Mounted modes, at rest on the bearings, with discs and rods".into(), &modes.mounted),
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
    let frequencies = html! {
        p {
            "To check the free modes, hang the shaft in soft slings and do a hammer test. Weigh the shaft too. "
            "The mounted modes are undamped. The discs' gyroscopic moments change them with speed, as the Campbell "
            "diagram of " code { "crankfmu sweep" } " shows."
        }
        div.tables { @for table in tables(modes) { (table) } }
    };
    Page {
        file,
        subject: "Natural modes in torsion, in bending and along the axis".into(),
        other_inputs: OtherInputs::default(),
        banner: notes,
        sections: vec![
            Section::new("Mode shapes", solid_view::modes(&file.engine, modes)),
            Section::new("Natural frequencies", frequencies),
        ],
    }
    .into_html()
}
