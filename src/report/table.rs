//! A table that can be shown in the terminal or on a page.

use std::fmt;

use console::{Alignment, measure_text_width, pad_str, style};
use maud::{Markup, Render, html};

/// A table with more rows may be split between printed pages.
const MOST_UNSPLIT_ROWS: usize = 45;

#[derive(Clone, Debug, Default)]
pub struct Table {
    pub title: String,
    pub head: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// The reason why each row is highlighted, if it is. The list may be shorter than `rows`.
    pub flags: Vec<Option<&'static str>>,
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
            flags: Vec::new(),
        }
    }

    /// Highlights the rows for which `exceeds` is true as over their limit.
    pub fn flag_over_limit(self, exceeds: impl IntoIterator<Item = bool>) -> Self {
        Self { flags: exceeds.into_iter().map(|is_over| is_over.then_some("over the limit")).collect(), ..self }
    }

    /// Removes the columns that have a dash in every row.
    pub fn without_empty_columns(mut self) -> Self {
        for column in (0..self.head.len()).rev() {
            if self.rows.iter().all(|row| row[column] == "–") {
                self.rows.iter_mut().chain([&mut self.head]).for_each(|row| _ = row.remove(column));
            }
        }
        self
    }

    fn flag(&self, row: usize) -> Option<&'static str> {
        self.flags.get(row).copied().flatten()
    }

    /// Keeps the first rows only.
    pub fn top(mut self, count: usize) -> Self {
        self.rows.truncate(count);
        self
    }

    /// A numeric column is aligned on the right. The first column never is, because it labels the rows.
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
            match index.checked_sub(1).map(|row| self.flag(row)) {
                None => writeln!(f, "  {}", style(line.trim_end()).dim()),
                Some(None) => writeln!(f, "  {}", line.trim_end()),
                Some(Some(flag)) => writeln!(f, "  {}", style(format!("{line}  ◄ {flag}")).red()),
            }?;
        }
        Ok(())
    }
}

/// Sets the subscript of a symbol such as σ_BN, and lets a key such as `pin_fillet_radius` break between its words.
pub fn typeset(text: &str) -> Markup {
    let is_in_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    let word = |word: &str| match word.split_once('_') {
        Some((symbol, index)) if symbol.chars().count() == 1 && index.len() <= 3 => html! { (symbol) sub { (index) } },
        _ => html! { @for part in word.split_inclusive('_') { (part) @if part.ends_with('_') { wbr; } } },
    };
    html! {
        @for piece in text.split_inclusive(|letter| !is_in_word(letter)) {
            @let (letters, separator) = piece.split_at(piece.trim_end_matches(|letter| !is_in_word(letter)).len());
            (word(letters)) (separator)
        }
    }
}

/// Keeps a heading's unit on one line.
fn heading(text: &str) -> Markup {
    match text.rsplit_once(" (") {
        Some((name, unit)) => html! { (typeset(name)) " " span.unit { "(" (unit) } },
        None => typeset(text),
    }
}

impl Render for Table {
    fn render(&self) -> Markup {
        let numeric: Vec<bool> = (0..self.head.len()).map(|column| self.is_numeric(column)).collect();
        // A narrow screen stacks the cells of a wide table, each under its heading.
        let wide = self.head.len() > 5;
        html! {
            @if !self.rows.is_empty() {
                table.wide[wide].long[self.rows.len() > MOST_UNSPLIT_ROWS] {
                    caption { (self.title) }
                    thead { tr { @for (head, &numeric) in self.head.iter().zip(&numeric) { th.n[numeric] { (heading(head)) } } } }
                    tbody {
                        @for (index, row) in self.rows.iter().enumerate() {
                            tr.flagged[self.flag(index).is_some()] { @for (column, cell) in row.iter().enumerate() {
                                td.n[numeric[column]] data-head=[wide.then_some(&self.head[column])] {
                                    (typeset(cell))
                                    @if let (0, Some(flag)) = (column, self.flag(index)) { " " mark { (flag) } }
                                }
                            } }
                        }
                    }
                }
            }
        }
    }
}
