//! What every page has: the verdict first, and last, all that is needed to audit it.

use maud::{DOCTYPE, Markup, PreEscaped, Render, html};

use super::Table;
use crate::fmi::config::VERSION;
use crate::input::engine_file::{EngineFile, Setting};

pub fn page(file: &EngineFile, subject: &str, banner: &impl Render, body: Markup) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                link rel="icon" href="data:,";
                title { (file.engine.name) }
                style { (PreEscaped(include_str!("page.css"))) }
            }
            body {
                header { h1 { (file.engine.name) } p { (subject) } }
                (banner)
                (body)
                h2 { "Inputs and methods" }
                (inputs(file))
                footer { "crankfmu " (VERSION) ". These are calculated figures, not a classification society's approval." }
                script { (PreEscaped(include_str!("page.js"))) }
            }
        }
    };
    page.into_string()
}

fn inputs(file: &EngineFile) -> Markup {
    let row = |Setting { key, values, is_default }: &Setting| {
        let value = if values.iter().all(|value| *value == values[0]) { values[0].clone() } else { values.join(", ") };
        [key.clone(), if *is_default { format!("{value} (default)") } else { value }]
    };
    // Each table's keys stay together, in the order they were read.
    let table_of = |setting: &Setting| {
        setting.key.split_once('.').map_or("file", |(table, _)| table).split('[').next().unwrap_or("").to_owned()
    };
    let tables = file.settings.chunk_by(|a, b| table_of(a) == table_of(b)).map(|settings| {
        let short =
            |[key, value]: [String; 2]| [key.split_once('.').map_or(key.clone(), |(_, rest)| rest.to_owned()), value];
        Table::new(table_of(&settings[0]), ["key", "value"], settings.iter().map(row).map(short))
    });
    html! {
        p { "From " (file.path().display()) ", with any changes made on the command line." }
        @for (path, trace) in &file.traces { p { "Pressure from " (path.display()) " (" (trace.form) "): " (trace.describe()) "." } }
        div.inputs { @for table in tables { (table) } }
    }
}
