//! The verdict as it heads a page or the terminal. Both show the same sections in the same order.

use std::fmt;

use console::style;
use maud::{Markup, Render, html};

use super::format::{capitalised, location, ratio, rpm};
use crate::Choice;
use crate::verdict::{Judgement, PartStatus, Verdict};
use crate::warning::Warning;

const COLUMNS: [&str; 5] = ["Part", "Verdict", "Share of limit", "Where", "Speed"];

pub struct Banner<'a> {
    judgement: &'a Judgement,
    headline: String,
    /// What to do, such as a speed range to bar or a bearing to move.
    pub advice: Vec<String>,
    /// The main figures besides those in the table.
    pub details: Vec<String>,
}

impl<'a> Banner<'a> {
    /// `holds` and `fails` are the headlines of those two verdicts.
    pub fn new(judgement: &'a Judgement, holds: &str, fails: &str) -> Self {
        let headline = match judgement.verdict {
            Verdict::Holds => holds,
            Verdict::Marginal => "Marginal: the safety factor is below 1.15",
            Verdict::Incomplete => "Incomplete: a doubt could hide a failure",
            Verdict::Fails => fails,
        };
        Self { judgement, headline: headline.into(), advice: Vec::new(), details: Vec::new() }
    }

    /// `place` says where the utilisation is highest, and at what speed.
    pub fn of_utilisation(judgement: &'a Judgement, utilisation: f64, place: &str) -> Self {
        let details = vec![
            format!("Utilisation {} at {place}.", ratio(utilisation)),
            format!("Safety factor against the fatigue limit: {:.2}.", 1.0 / judgement.utilisation.max(1e-3)),
        ];
        Self { details, ..Self::new(judgement, "Holds", "Does not hold") }
    }

    /// Returns the heading and the lines of each list below the table. Empty lists are left out.
    fn sections(&self) -> Vec<(&'static str, Vec<String>)> {
        let Judgement { failures, doubts, accepted, left_out, .. } = self.judgement;
        // The table says all that there is to say of the crankshaft's own failure.
        let other_failures = failures.iter().filter(|failure| *failure != "the crankshaft");
        let with_reason = accepted
            .iter()
            .map(|accepted| format!("{} ({}) Reason: {}", accepted.doubt.text, accepted.doubt.code, accepted.reason));
        let mut sections = vec![
            ("What to do", self.advice.clone()),
            ("Over the limit", other_failures.map(|failure| capitalised(failure)).collect()),
            ("Doubts", doubts.iter().map(with_remedy).collect()),
            ("Accepted doubts", with_reason.collect()),
            ("Not checked", left_out.iter().map(|item| capitalised(item)).collect()),
            ("Main figures", self.details.clone()),
        ];
        sections.retain(|(_, lines)| !lines.is_empty());
        sections
    }
}

fn with_remedy(warning: &Warning) -> String {
    [&warning.text, &warning.remedy, &format!("({})", warning.code)].map(String::as_str).join(" ").replace("  ", " ")
}

/// Returns a row's text under each of the [`COLUMNS`].
fn cells(row: &PartStatus) -> [String; 5] {
    [
        capitalised(&row.part),
        row.verdict.name().into(),
        row.share_of_limit.map(ratio).unwrap_or_default(),
        row.place.as_deref().map(location).unwrap_or_default(),
        row.speed.map(|speed| format!("{} rpm", rpm(speed))).unwrap_or_default(),
    ]
}

impl fmt::Display for Banner<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let headline = style(&self.headline).bold();
        let headline = match self.judgement.verdict {
            Verdict::Holds => headline.green(),
            Verdict::Marginal | Verdict::Incomplete => headline.yellow(),
            Verdict::Fails => headline.red(),
        };
        writeln!(f, "\n{headline}\n")?;

        let rows: Vec<_> =
            [COLUMNS.map(String::from)].into_iter().chain(self.judgement.status.iter().map(cells)).collect();
        let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
        for row in &rows {
            let padded = row.iter().enumerate().map(|(column, cell)| format!("  {cell:0$}", width(column)));
            writeln!(f, "{}", padded.collect::<String>().trim_end())?;
        }
        for (heading, lines) in self.sections() {
            writeln!(f, "\n{}", style(heading).bold())?;
            lines.iter().try_for_each(|line| writeln!(f, "  {line}"))?;
        }
        Ok(())
    }
}

impl Render for Banner<'_> {
    fn render(&self) -> Markup {
        let notes: Vec<String> = self.judgement.notes().map(with_remedy).collect();
        let notes = (!notes.is_empty()).then_some(("Notes", notes));
        html! {
            section class={ "verdict " (self.judgement.verdict.name()) } {
                strong { (self.headline) }
                table.status {
                    thead { tr { @for column in COLUMNS { th { (column) } } } }
                    tbody {
                        @for row in &self.judgement.status {
                            tr class=(row.verdict.name()) { @for cell in cells(row) { td { (cell) } } }
                        }
                    }
                }
                @for (heading, lines) in self.sections().into_iter().chain(notes) {
                    p { b { (heading) } }
                    ul.doubts[heading == "Doubts"] { @for line in lines { li { (line.replace('`', "")) } } }
                }
            }
        }
    }
}
