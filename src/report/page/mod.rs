//! The parts that every page has: a title block, the verdict, the contents, the sections and the inputs.

mod title_block;

use std::path::{Path, PathBuf};

use maud::{DOCTYPE, Markup, PreEscaped, Render, html};

use super::plot;
use super::table::Table;
use crate::input::engine_file::{EngineFile, Setting};
use title_block::title_block;
pub use title_block::{OtherInputs, file_name};

/// A page with at least this many sections has a table of contents.
const SECTIONS_FOR_CONTENTS: usize = 4;

/// A part of a page, which the reader can collapse. It is left out if its body is empty.
pub struct Section {
    title: String,
    body: Markup,
}

impl Section {
    pub fn new(title: impl Into<String>, body: Markup) -> Self {
        Self { title: title.into(), body }
    }

    fn id(&self) -> String {
        self.title.to_lowercase().replace(' ', "-")
    }
}

pub struct Page<'a> {
    pub file: &'a EngineFile,
    pub subject: String,
    pub other_inputs: OtherInputs,
    pub banner: Markup,
    pub sections: Vec<Section>,
}

impl Page<'_> {
    pub fn into_html(self) -> String {
        let Self { file, subject, other_inputs, banner, mut sections } = self;
        let paths = [&file.sources[..], &other_inputs.files].concat();
        sections.push(Section::new("Inputs and methods", inputs(file)));
        sections.retain(|section| !section.body.0.is_empty());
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
                    header {
                        h1 { (file.engine.name) }
                        p { (for_readers(subject.render(), &paths)) }
                        (title_block(file, &other_inputs))
                    }
                    (for_readers(banner, &paths))
                    @if sections.len() >= SECTIONS_FOR_CONTENTS { (contents(&sections)) }
                    @for section in &sections {
                        details.section id=(section.id()) open { summary { h2 { (section.title) } } (section.body) }
                    }
                    footer { "These are calculated results. They are not an approval by any authority." }
                    script { "{" (PreEscaped(include_str!("page.js"))) (PreEscaped(plot::SCRIPT)) "}" }
                }
            }
        };
        page.into_string()
    }
}

fn contents(sections: &[Section]) -> Markup {
    html! {
        nav aria-label="Contents" {
            b { "Contents" }
            ol { @for section in sections { li { a href={ "#" (section.id()) } { (section.title) } } } }
        }
    }
}

/// Adapts messages that were written for the terminal: paths lose their folders, and backticks become code type.
fn for_readers(markup: Markup, paths: &[PathBuf]) -> Markup {
    let mut text = markup.into_string();
    for path in paths {
        text = text.replace(&path.display().to_string().render().0, &file_name(path).render().0);
    }
    let mut result = String::new();
    let mut rest = &text[..];
    while let Some((before, after)) = rest.split_once('`') {
        result += before;
        rest = after;
        if let Some((code, after)) = after.split_once('`').filter(|(code, _)| !code.contains(['<', '>'])) {
            result += &format!("<code>{code}</code>");
            rest = after;
        }
    }
    PreEscaped(result + rest)
}

fn inputs(file: &EngineFile) -> Markup {
    // A value that names an input file is shown without its folder.
    let shown = |value: &String| {
        let name = Path::new(value).file_name();
        let source = file.sources.iter().find(|source| name.is_some() && source.file_name() == name);
        source.map_or_else(|| value.clone(), |source| file_name(source))
    };
    let row = |Setting { key, values, is_default }: &Setting| {
        let values: Vec<String> = values.iter().map(shown).collect();
        let value = if values.iter().all(|value| *value == values[0]) { values[0].clone() } else { values.join(", ") };
        let key = key.split_once('.').map_or(&key[..], |(_, rest)| rest);
        [key.to_owned(), if *is_default { format!("{value} (default)") } else { value }]
    };
    // Each table's keys stay together, in the order in which they were read.
    let table_of = |setting: &Setting| {
        setting.key.split_once('.').map_or("file", |(table, _)| table).split('[').next().unwrap_or("").to_owned()
    };
    let tables = file
        .settings
        .chunk_by(|a, b| table_of(a) == table_of(b))
        .map(|settings| Table::new(table_of(&settings[0]), ["key", "value"], settings.iter().map(row)));
    html! {
        p { "These values are from " (file_name(file.path())) ", with any changes that were made on the command line." }
        @for (path, trace) in &file.traces {
            p { "The pressure is from " (file_name(path)) " (" (trace.form) "): " (trace.describe()) "." }
        }
        div.inputs { @for table in tables { (table) } }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_message_loses_its_folders_and_backticks() {
        let message = "Run `trace` on /home/R&D/p.csv.".render();
        assert_eq!(for_readers(message, &["/home/R&D/p.csv".into()]).0, "Run <code>trace</code> on p.csv.");
    }
}
