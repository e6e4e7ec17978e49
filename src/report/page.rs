//! What every page has: the verdict first, and last, all that is needed to audit it.

use std::fmt;

use console::style;
use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::Table;
use crate::fatigue::REQUIRED_Q;
use crate::fmi::blueprint::VERSION;
use crate::input::engine_file::{EngineFile, Setting};

#[derive(Clone, Copy, PartialEq)]
pub enum Level {
    Holds,
    Marginal,
    Fails,
}

pub struct Verdict {
    pub level: Level,
    pub headline: String,
    pub details: Vec<String>,
}

impl Verdict {
    /// Says so if the torques are a rigid shaft's.
    pub fn with_vibration(mut self, is_included: bool) -> Self {
        let rigid = "Torsional vibration is not included, and near a resonance it can govern.";
        self.details.extend((!is_included).then(|| rigid.into()));
        self
    }

    /// `place` says where, and at what speed.
    pub fn of_utilisation(utilisation: f64, place: &str) -> Self {
        let (level, words) = match utilisation {
            _ if utilisation > 1.0 => (Level::Fails, "Does not hold: above its fatigue limit"),
            _ if utilisation > 1.0 / REQUIRED_Q => (Level::Marginal, "Holds, but with less margin than M53 asks"),
            _ => (Level::Holds, "Holds"),
        };
        let margin =
            format!("Margin {:.2} against the fatigue limit; M53 asks for {REQUIRED_Q}.", 1.0 / utilisation.max(1e-3));
        Self {
            level,
            headline: words.into(),
            details: vec![format!("Utilisation {utilisation:.3} at {place}."), margin],
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let headline = style(&self.headline).bold();
        let headline = match self.level {
            Level::Holds => headline.green(),
            Level::Marginal => headline.yellow(),
            Level::Fails => headline.red(),
        };
        writeln!(f, "\n{headline}")?;
        self.details.iter().try_for_each(|line| writeln!(f, "  {line}"))
    }
}

pub fn page(file: &EngineFile, subject: &str, verdict: &Verdict, warnings: &[String], body: Markup) -> String {
    let level = ["holds", "marginal", "fails"][verdict.level as usize];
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
                section class={ "verdict " (level) } {
                    strong { (verdict.headline) }
                    @for line in &verdict.details { p { (line) } }
                    @if !warnings.is_empty() {
                        p { b { "Read this with " (warnings.len()) @if warnings.len() == 1 { " warning:" } @else { " warnings:" } } }
                        ul { @for warning in warnings { li { (warning) } } }
                    }
                }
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
