//! One table, for the terminal or a page.

use std::fmt;

use console::{Alignment, measure_text_width, pad_str, style};
use maud::{Markup, Render, html};

#[derive(Clone, Debug)]
pub struct Table {
    pub title: String,
    pub head: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new<const N: usize>(
        title: impl Into<String>,
        head: [&str; N],
        rows: impl IntoIterator<Item = [String; N]>,
    ) -> Self {
        Self {
            title: title.into(),
            head: head.map(str::to_owned).into(),
            rows: rows.into_iter().map(Vec::from).collect(),
        }
    }

    /// Keeps the first rows only.
    pub fn top(mut self, count: usize) -> Self {
        self.rows.truncate(count);
        self
    }

    /// Numbers line up on the right, but for those that only label a row.
    fn is_numeric(&self, column: usize) -> bool {
        column > 0
            && self
                .rows
                .iter()
                .all(|row| row[column].parse::<f64>().is_ok() || matches!(row[column].as_str(), "" | "–"))
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.rows.is_empty() {
            return Ok(());
        }
        let all = || [&self.head].into_iter().chain(&self.rows);
        let column = |column: usize| {
            let width = all().map(|row| measure_text_width(&row[column])).max().unwrap_or(0);
            (width, if self.is_numeric(column) { Alignment::Right } else { Alignment::Left })
        };
        let columns: Vec<_> = (0..self.head.len()).map(column).collect();
        writeln!(f, "\n{}", style(&self.title).bold())?;
        for (index, row) in all().enumerate() {
            let line = row
                .iter()
                .zip(&columns)
                .map(|(cell, &(width, side))| pad_str(cell, width, side, None))
                .collect::<Vec<_>>()
                .join("  ");
            let line = style(line.trim_end());
            writeln!(f, "  {}", if index == 0 { line.dim() } else { line })?;
        }
        Ok(())
    }
}

/// Lets a long name such as `throw[1].pin_fillet_rear` break between its words.
fn breakable(text: &str) -> Markup {
    html! { @for word in text.split_inclusive(['_', ']']) { (word) @if word.ends_with(['_', ']']) { wbr; } } }
}

impl Render for Table {
    fn render(&self) -> Markup {
        let numeric: Vec<bool> = (0..self.head.len()).map(|column| self.is_numeric(column)).collect();
        // A narrow screen stacks the cells of a wide table, each under its heading.
        let wide = self.head.len() > 5;
        html! {
            @if !self.rows.is_empty() {
                table.wide[wide] {
                    caption { (self.title) }
                    thead { tr { @for (head, &numeric) in self.head.iter().zip(&numeric) { th.n[numeric] { (head) } } } }
                    tbody {
                        @for row in &self.rows {
                            tr { @for (column, cell) in row.iter().enumerate() {
                                td.n[numeric[column]] data-head=[wide.then_some(&self.head[column])] { (breakable(cell)) }
                            } }
                        }
                    }
                }
            }
        }
    }
}
