//! Reads the values of one table, as [`keys`](super::keys) declares them, and notes what was used.

use std::cell::RefCell;

use super::declaration::{Key, Kind, Need, Table};
use super::document::{Document, Node, Origin, Value};
use crate::engine::RIGID;
use crate::error::{Error, Result, nearest};
use crate::input::number::significant;
use crate::input::text::plain;
use crate::input::units::Dimension;

/// A value that was used for the engine, as a report shows it.
#[derive(Clone, Debug)]
pub struct Setting {
    pub key: String,
    /// One value, or one for each throw or bearing.
    pub values: Vec<String>,
    pub is_default: bool,
}

#[derive(Clone)]
pub struct Section<'a> {
    document: &'a Document,
    table: &'static Table,
    /// All the file's tables, to say where a misplaced key belongs.
    all_tables: &'static [&'static Table],
    node: Option<&'a Node>,
    /// The table's name in messages.
    label: String,
    /// The index of the throw or bearing being read, and their number.
    item: Option<(usize, usize)>,
    settings: &'a RefCell<Vec<Setting>>,
}

impl<'a> Section<'a> {
    pub fn top(
        document: &'a Document,
        table: &'static Table,
        all_tables: &'static [&'static Table],
        settings: &'a RefCell<Vec<Setting>>,
    ) -> Self {
        Self { document, table, all_tables, node: Some(&document.root), label: String::new(), item: None, settings }
    }

    /// Returns one of the file's tables. An absent one gives its defaults.
    pub fn child(&self, table: &'static Table) -> Result<Self> {
        let node = self.document.root.get(table.name);
        self.nested(table, node, table.name.into())
            .and_then(|own| if table.required { own.required() } else { Ok(own) })
    }

    /// Fails if the file lacks this table.
    pub fn required(self) -> Result<Self> {
        let cause = format!("the table [{}] is missing", self.table.name);
        let remedy = "add it; `crankfmu new` writes a whole file to start from";
        if self.is_present() { Ok(self) } else { Err(self.document.error(&Origin::Nowhere, &cause, remedy)) }
    }

    fn nested(&self, table: &'static Table, node: Option<&'a Node>, label: String) -> Result<Self> {
        if let Some(node) = node.filter(|node| !matches!(node.value, Value::Table(_))) {
            let remedy = format!("give its keys, such as `{}`", table.keys[0].name);
            return Err(self.document.error(&node.origin, &format!("{label}: this must be a table"), &remedy));
        }
        let section = Self { table, node, label, item: None, ..self.clone() };
        section.refuse_unknown(&[]).map(|()| section)
    }

    pub fn refuse_unknown(&self, tables: &[&'static Table]) -> Result {
        let known = || self.table.keys.iter().map(|key| key.name).chain(tables.iter().map(|table| table.name));
        let mut entries = self.node.iter().flat_map(|node| node.entries());
        let Some(entry) = entries.find(|entry| known().all(|name| name != entry.key)) else { return Ok(()) };
        let home = self.all_tables.iter().find(|table| table.keys.iter().any(|key| key.name == entry.key));
        let remedy = match (home, nearest(&entry.key, known())) {
            (Some(table), _) => format!("it belongs under [{}]", table.name),
            (_, Some(name)) => format!("did you mean `{name}`?"),
            _ => format!("the keys here are {}", known().collect::<Vec<_>>().join(", ")),
        };
        Err(self.document.error(&entry.origin, &format!("unknown key `{}`", self.path(&entry.key)), &remedy))
    }

    pub fn is_present(&self) -> bool {
        self.node.is_some()
    }

    pub fn has(&self, name: &str) -> bool {
        self.given(name).is_some()
    }

    /// Returns this table for reading one of `count` throws or bearings.
    pub fn item(&self, index: usize, count: usize) -> Self {
        Self { item: Some((index, count)), ..self.clone() }
    }

    fn path(&self, name: &str) -> String {
        if self.label.is_empty() { name.into() } else { format!("{}.{name}", self.label) }
    }

    fn key(&self, name: &str) -> &'static Key {
        self.table.keys.iter().find(|key| key.name == name).expect("the key is declared")
    }

    pub fn given(&self, name: &str) -> Option<&'a Node> {
        self.node?.get(name)
    }

    /// An error at a key's value, or at the table if the key is absent.
    pub fn error(&self, name: &str, cause: &str, remedy: &str) -> Error {
        self.error_at(name, self.given(name).or(self.node).map_or(&Origin::Nowhere, |node| &node.origin), cause, remedy)
    }

    /// An error at one entry of a key's list.
    pub fn error_in_list(&self, name: &str, index: usize, cause: &str, remedy: &str) -> Error {
        match self.given(name).map(|node| &node.value) {
            Some(Value::List(items)) if index < items.len() => self.error_at(name, &items[index].origin, cause, remedy),
            _ => self.error(name, cause, remedy),
        }
    }

    fn error_at(&self, name: &str, origin: &Origin, cause: &str, remedy: &str) -> Error {
        self.document.error(origin, &format!("{}: {cause}", self.path(name)), remedy)
    }

    pub fn note(&self, name: &str, value: String, is_default: bool) {
        let key = self.path(name);
        let mut settings = self.settings.borrow_mut();
        match settings.iter_mut().rfind(|setting| setting.key == key) {
            Some(setting) => setting.values.push(value),
            None => settings.push(Setting { key, values: vec![value], is_default }),
        }
    }

    /// Replaces the default that was last noted for a key, with one that other keys imply.
    pub fn amend(&self, name: &str, value: String) {
        let key = self.path(name);
        let mut settings = self.settings.borrow_mut();
        let noted = settings.iter_mut().rfind(|setting| setting.key == key);
        if let Some(last) = noted.and_then(|setting| setting.values.last_mut()) {
            *last = value;
        }
    }

    /// Notes that a key's last value comes from the CAD file, and is no default.
    pub fn note_as_measured(&self, name: &str, value: String) {
        self.amend(name, format!("{value} (measured)"));
        let key = self.path(name);
        self.settings.borrow_mut().iter_mut().filter(|own| own.key == key).for_each(|own| own.is_default = false);
    }

    /// A key's value or default: a quantity in SI units, a number, a flag as 0 or 1, or a choice's index.
    pub fn maybe(&self, name: &str) -> Result<Option<f64>> {
        let key = self.key(name);
        let node = match (self.given(name), key.need, self.item) {
            (Some(Node { value: Value::List(items), .. }), _, Some((index, count))) if items.len() == count => {
                items[index].clone()
            }
            (Some(Node { value: Value::List(items), .. }), _, Some((_, count))) => {
                let cause =
                    format!("the list has {} values, but the engine has {count} {}", items.len(), self.table.name);
                return Err(self.error(name, &cause, "give one value for all, or a list with one each"));
            }
            (Some(node), ..) => node.clone(),
            (None, Need::Default(text), _) => Node::loose(text, &Origin::Nowhere),
            (None, ..) => return Ok(None),
        };
        let value = self.scalar(name, key.kind, &node)?;
        self.note(name, node.to_string(), !self.has(name));
        Ok(Some(value))
    }

    /// A key's value or default, for a reader that interprets it itself.
    pub fn as_written(&self, name: &str) -> Node {
        let default = if let Need::Default(text) = self.key(name).need { text } else { "" };
        let node = self.given(name).cloned().unwrap_or_else(|| Node::loose(default, &Origin::Nowhere));
        self.note(name, node.to_string(), !self.has(name));
        node
    }

    pub fn value(&self, name: &str) -> Result<f64> {
        self.maybe(name)?.ok_or_else(|| self.missing(name))
    }

    pub fn missing(&self, name: &str) -> Error {
        self.error(name, "this key is missing", &format!("add `{name}`: {}", self.key(name).meaning))
    }

    /// A quantity whose default depends on others.
    pub fn value_or(&self, name: &str, dimension: Dimension, default: f64) -> Result<f64> {
        Ok(self.maybe(name)?.unwrap_or_else(|| {
            self.note(name, dimension.show(default), true);
            default
        }))
    }

    pub fn maybe_choice<T: Copy>(&self, name: &str, all: &[T]) -> Result<Option<T>> {
        Ok(self.maybe(name)?.map(|index| all[index as usize]))
    }

    pub fn choice<T: Copy>(&self, name: &str, all: &[T]) -> Result<T> {
        Ok(all[self.value(name)? as usize])
    }

    pub fn text(&self, name: &str) -> Result<Option<String>> {
        let Some(node) = self.given(name) else { return Ok(None) };
        let text = node.to_string();
        let is_unfit = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
        if !matches!(node.value, Value::Text(_) | Value::Number(_)) || text.len() > 1000 || text.contains(is_unfit) {
            let remedy = "put it between quotes; write a path with / or between single quotes";
            return Err(self.error(name, "this must be one line of text, of at most 1000 bytes", remedy));
        }
        self.note(name, text.clone(), false);
        Ok(Some(text))
    }

    pub fn list(&self, name: &str) -> Result<Option<Vec<f64>>> {
        let Some(node) = self.given(name) else { return Ok(None) };
        let cylinder =
            |text: &str| Node { value: Value::Number(text.parse().unwrap_or(f64::NAN)), origin: node.origin.clone() };
        let (kind, items) = match (self.key(name).kind, &node.value) {
            (Kind::List(kind), Value::List(items)) => (*kind, items.clone()),
            (Kind::FiringOrder, Value::List(items)) => (Kind::Whole(1.0, 1e3), items.clone()),
            (Kind::FiringOrder, Value::Text(_) | Value::Number(_)) => {
                let text = node.to_string();
                let text = plain(&text);
                let parts = text.split(['-', ',', ';', ' ']).filter(|part| !part.is_empty());
                (Kind::Whole(1.0, 1e3), parts.map(cylinder).collect())
            }
            _ => {
                let remedy = "put the values in square brackets, with commas between them";
                return Err(self.error(name, "this must be a list", remedy));
            }
        };
        self.note(name, node.to_string(), false);
        items.iter().map(|item| self.scalar(name, kind, item)).collect::<Result<_>>().map(Some)
    }

    /// Returns the tables in a list, which may have up to `limit`.
    pub fn tables(&self, name: &str, table: &'static Table, limit: usize) -> Result<Vec<Self>> {
        let read =
            |(item, number): (_, usize)| self.nested(table, Some(item), format!("{}[{number}]", self.path(name)));
        match self.given(name).map(|node| &node.value) {
            Some(Value::List(items)) if (1..=limit).contains(&items.len()) => items.iter().zip(1..).map(read).collect(),
            Some(_) => {
                Err(self.error(name, &format!("this must be a list of 1 to {limit} tables"), "write [ { … }, { … } ]"))
            }
            None => Err(self.missing(name)),
        }
    }

    pub fn table(&self, name: &str, table: &'static Table) -> Result<Self> {
        self.nested(table, self.given(name), self.path(name))
    }

    fn scalar(&self, name: &str, kind: Kind, node: &Node) -> Result<f64> {
        let error = |cause: &str, remedy: &str| self.error_at(name, &node.origin, cause, remedy);
        let within = |value: f64, low: f64, high: f64, show: &dyn Fn(f64) -> String| {
            if (low..=high).contains(&value) {
                return Ok(value);
            }
            Err(error(
                &format!("{node} is out of range"),
                &format!("give a value from {} to {}", show(low), show(high)),
            ))
        };
        let number = match &node.value {
            Value::Number(number) => Some(*number),
            Value::Text(text) => text.trim().parse().ok(),
            _ => None,
        };
        let word = plain(&node.to_string()).to_lowercase().replace([' ', '-'], "_");
        match (kind, &node.value, number) {
            (Kind::Quantity(Dimension::Stiffness, ..), Value::Text(_), _) if word == "rigid" => Ok(RIGID),
            (Kind::Quantity(Dimension::Stiffness, ..), Value::Text(_), _) if word == "none" => Ok(0.0),
            (Kind::Quantity(dimension, low, high), Value::Text(text), _) => {
                let value = dimension.quantity(text).map_err(|(cause, remedy)| error(&cause, &remedy))?;
                within(value, low, high, &|bound| dimension.show(bound))
            }
            (Kind::Quantity(dimension, ..), _, Some(_)) => Err(error(
                &format!("{node} has no unit"),
                &format!("write it in quotes with its unit, such as \"{node} {}\"", dimension.describe().1[0]),
            )),
            (Kind::Quantity(dimension, ..), ..) => {
                Err(error("this must be one quantity in quotes", &dimension.advice()))
            }
            (Kind::Whole(low, high), _, Some(number)) if number.fract() == 0.0 => {
                within(number, low, high, &|bound| significant(bound, 6))
            }
            (Kind::Whole(..), ..) => Err(error("this must be a whole number", "write it without a unit or decimals")),
            (Kind::Number(low, high), _, Some(number)) => within(number, low, high, &|bound| significant(bound, 6)),
            (Kind::Number(..), ..) => {
                Err(error("this must be a number", "write it with a decimal point and without a unit"))
            }
            (Kind::Flag, ..) if word == "true" || word == "false" => Ok(f64::from(word == "true")),
            (Kind::Choice(names), ..) => {
                choice_index(names, &word).map_err(|remedy| error(&format!("\"{node}\" is not a choice here"), &remedy))
            }
            _ => Err(error("this must be true or false", "write one of them")),
        }
    }
}

/// Returns the index of `word` among the `names`, or else advice that lists them.
fn choice_index(names: &[&'static str], word: &str) -> std::result::Result<f64, String> {
    names.iter().position(|name| *name == word).map(|index| index as f64).ok_or_else(|| {
        let guess = nearest(word, names.iter().copied()).map(|name| format!("did you mean \"{name}\"? "));
        format!("{}the choices are {}", guess.unwrap_or_default(), names.join(", "))
    })
}
