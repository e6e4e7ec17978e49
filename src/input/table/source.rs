//! What the readers of all formats share.

use std::fmt::Display;

use super::row::Row;
use crate::error::Result;
use crate::input::number::Decimal;

/// The user's choices, for a file whose format is ambiguous.
#[derive(Clone, Debug, Default)]
pub struct Hints {
    pub decimal: Option<Decimal>,
    pub sheet: Option<String>,
}

/// A function that reads the next row. It returns false at the end of the file.
pub(super) type Rows<'a> = Box<dyn FnMut(&mut Row) -> Result<bool> + 'a>;

/// A reader of a file's rows from the start, with a copy of the first rows.
pub(super) struct Source<'a> {
    pub rows: Rows<'a>,
    pub head: Vec<Row>,
    /// `None` if the format itself separates the cells.
    pub delimiter: Option<u8>,
    pub form: String,
}

/// The first few of some columns or names, for a message.
pub fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    let mut items = items.into_iter();
    let shown: Vec<String> = items.by_ref().take(13).map(|item| item.to_string()).collect();
    shown.join(", ") + if items.next().is_some() { ", …" } else { "" }
}
