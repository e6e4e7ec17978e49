//! The verdict as it heads a page or the terminal.

use std::fmt;

use console::style;
use maud::{Markup, Render, html};

use super::ratio;
use crate::Choice;
use crate::verdict::REQUIRED_Q;
use crate::verdict::{Judgement, Verdict};

pub struct Banner<'a> {
    judgement: &'a Judgement,
    headline: String,
    pub details: Vec<String>,
}

/// "a, b and c"
fn listed(items: &[String]) -> String {
    match items {
        [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
        _ => items.concat(),
    }
}

impl<'a> Banner<'a> {
    /// `holds` and `fails` open the headline for those verdicts.
    pub fn new(judgement: &'a Judgement, holds: &str, fails: &str) -> Self {
        let mut headline = match judgement.verdict {
            Verdict::Holds => holds.into(),
            Verdict::Marginal => "Marginal: under the fatigue limit, with less margin than M53 asks".into(),
            Verdict::Incomplete => "Incomplete: a doubt could hide a failure".into(),
            Verdict::Fails => format!("{fails}: {}", listed(&judgement.failures)),
        };
        if !judgement.left_out.is_empty() {
            headline += &format!(" (leaving out {})", listed(&judgement.left_out));
        }
        Self { judgement, headline, details: Vec::new() }
    }

    /// `place` says where, and at what speed.
    pub fn of_utilisation(judgement: &'a Judgement, utilisation: f64, place: &str) -> Self {
        let margin = 1.0 / judgement.utilisation.max(1e-3);
        let details = vec![
            format!("Utilisation {} at {place}.", ratio(utilisation)),
            format!("Margin {margin:.2} against the fatigue limit; M53 asks for {REQUIRED_Q}."),
            "This is not the rule's Q: `check` stands each throw alone and joins the worst loads of any place and speed."
                .into(),
        ];
        Self { details, ..Self::new(judgement, "Holds", "Does not hold") }
    }
}

impl fmt::Display for Banner<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let headline = style(&self.headline).bold();
        let headline = match self.judgement.verdict {
            Verdict::Holds => headline.green(),
            Verdict::Marginal | Verdict::Incomplete => headline.yellow(),
            Verdict::Fails => headline.red(),
        };
        writeln!(f, "\n{headline}")?;
        self.judgement.doubts.iter().try_for_each(|doubt| writeln!(f, "  {} {doubt}", style("Doubt:").bold()))?;
        self.details.iter().try_for_each(|line| writeln!(f, "  {line}"))
    }
}

impl Render for Banner<'_> {
    fn render(&self) -> Markup {
        let (doubts, notes) = (&self.judgement.doubts, self.judgement.notes().collect::<Vec<_>>());
        html! {
            section class={ "verdict " (self.judgement.verdict.name()) } {
                strong { (self.headline) }
                @if !doubts.is_empty() {
                    ul.doubts { @for doubt in doubts { li { b { "Doubt: " } (doubt.text) " " b { "Remedy: " } (doubt.remedy) " " code { (doubt.code) } } } }
                }
                @for line in &self.details { p { (line) } }
                @if !notes.is_empty() {
                    p { b { "Also note:" } }
                    ul { @for note in notes { li { (note.to_string()) } } }
                }
            }
        }
    }
}
