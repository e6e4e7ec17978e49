//! The engine file as a tree whose every value knows where it was written.

use std::ops::Range;
use std::path::{Path, PathBuf};

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::engine::Fault;
use crate::error::{Error, Result};

#[derive(Clone, Debug)]
pub enum Origin {
    File(Range<usize>),
    /// The argument that set it.
    Argument(String),
    Nowhere,
}

#[derive(Clone, Debug)]
pub enum Value {
    Text(String),
    Number(f64),
    Flag(bool),
    List(Vec<Node>),
    Table(Vec<Entry>),
}

#[derive(Clone, Debug)]
pub struct Node {
    pub value: Value,
    pub origin: Origin,
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub key: String,
    pub origin: Origin,
    pub node: Node,
}

impl Node {
    pub fn entries(&self) -> &[Entry] {
        if let Value::Table(entries) = &self.value { entries } else { &[] }
    }

    pub fn get(&self, key: &str) -> Option<&Node> {
        self.entries().iter().find(|entry| entry.key == key).map(|entry| &entry.node)
    }

    /// Parses a TOML value. Any other text is taken as a string, so that quotes can be left out.
    pub fn loose(text: &str, origin: &Origin) -> Self {
        match DeValue::parse(text.trim()) {
            Ok(value) => Self::from_toml(&value, &|_| origin.clone()),
            Err(_) => Self { value: Value::Text(text.trim().to_owned()), origin: origin.clone() },
        }
    }

    fn from_toml(value: &Spanned<DeValue>, origin: &dyn Fn(Range<usize>) -> Origin) -> Self {
        let number = |number: Option<f64>| Value::Number(number.unwrap_or(f64::NAN));
        let converted = match value.get_ref() {
            DeValue::String(text) => Value::Text(text.to_string()),
            DeValue::Integer(whole) => {
                number(i64::from_str_radix(whole.as_str(), whole.radix()).ok().map(|whole| whole as f64))
            }
            DeValue::Float(float) => number(float.as_str().parse().ok()),
            DeValue::Boolean(flag) => Value::Flag(*flag),
            DeValue::Datetime(date) => Value::Text(date.to_string()),
            DeValue::Array(items) => Value::List(items.iter().map(|item| Self::from_toml(item, origin)).collect()),
            DeValue::Table(table) => Self::table(table, origin),
        };
        Self { value: converted, origin: origin(value.span()) }
    }

    fn table(table: &DeTable, origin: &dyn Fn(Range<usize>) -> Origin) -> Value {
        let entries = table.iter().map(|(key, value)| Entry {
            key: key.get_ref().to_string(),
            origin: origin(key.span()),
            node: Self::from_toml(value, origin),
        });
        Value::Table(entries.collect())
    }
}

impl std::fmt::Display for Node {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let join = |parts: Vec<String>| parts.join(", ");
        match &self.value {
            Value::Text(text) => f.write_str(text),
            Value::Number(number) => write!(f, "{number}"),
            Value::Flag(flag) => write!(f, "{flag}"),
            Value::List(items) => f.write_str(&join(items.iter().map(Self::to_string).collect())),
            Value::Table(entries) => {
                f.write_str(&join(entries.iter().map(|entry| format!("{} = {}", entry.key, entry.node)).collect()))
            }
        }
    }
}

pub struct Document {
    pub path: PathBuf,
    text: String,
    pub root: Node,
}

impl Document {
    pub fn parse(path: &Path, text: &str) -> Result<Self> {
        // Non-breaking spaces come with text pasted from a web page or a word processor.
        let text = text.replace(['\u{a0}', '\u{202f}', '\u{3000}'], " ").trim_end_matches('\u{1a}').to_owned();
        let table = DeTable::parse(&text).map_err(|error| {
            let span = error.span().unwrap_or(0..0);
            let line =
                text.get(..span.start).and_then(|before| text.lines().nth(before.matches('\n').count())).unwrap_or("");
            let remedy = match line {
                _ if line.contains(['“', '”', '„', '‘', '’']) => "use straight quotes: \"",
                _ if line.contains('\\') => "write a path with / or between single quotes",
                _ => "write each key once, as key = value, with quotes round a quantity or a word: bore = \"110 mm\"",
            };
            Error::marking(path, &text, span, &format!("this is not valid TOML: {}", error.message()), remedy)
        })?;
        let root = Node { value: Node::table(table.get_ref(), &Origin::File), origin: Origin::Nowhere };
        Ok(Self { path: path.to_owned(), text, root })
    }

    /// Applies `table.key=value`. Without a value, it removes the key.
    pub fn set(&mut self, setting: &str) -> Result {
        let argument = format!("--set {setting}");
        let origin = Origin::Argument(argument.clone());
        let remedy = "write --set table.key=value, as in --set \"throws.pin_diameter=82 mm\"";
        let malformed = |cause: &str| Error::new(&argument, cause, remedy);
        let (path, value) = setting.split_once('=').ok_or_else(|| malformed("there is no = in this setting"))?;
        let keys: Vec<&str> = path.split('.').map(str::trim).collect();
        if keys.len() > 3 {
            return Err(malformed("a key has at most three parts"));
        }
        let mut node = &mut self.root;
        for (depth, &key) in keys.iter().enumerate() {
            if let (2, Value::Text(_)) = (depth, &node.value) {
                // A trace given as a path alone gains options.
                node.value =
                    Value::Table(vec![Entry { key: "file".into(), origin: node.origin.clone(), node: node.clone() }]);
            }
            let Value::Table(entries) = &mut node.value else {
                return Err(malformed(&format!("`{}` is not a table", keys[depth - 1])));
            };
            let index = entries.iter().position(|entry| entry.key == key);
            if depth + 1 == keys.len() && value.trim().is_empty() {
                let index =
                    index.ok_or_else(|| malformed("there is no value, and no such key in the file to remove"))?;
                entries.remove(index);
                return Ok(());
            }
            let index = index.unwrap_or_else(|| {
                let node = Node { value: Value::Table(Vec::new()), origin: origin.clone() };
                entries.push(Entry { key: key.into(), origin: origin.clone(), node });
                entries.len() - 1
            });
            node = &mut entries[index].node;
        }
        *node = Node::loose(value, &origin);
        Ok(())
    }

    pub fn error(&self, origin: &Origin, cause: &str, remedy: &str) -> Error {
        match origin {
            Origin::File(span) => Error::marking(&self.path, &self.text, span.clone(), cause, remedy),
            Origin::Argument(argument) => {
                Error::new(format!("{}, with {argument}", self.path.display()), cause, remedy)
            }
            Origin::Nowhere => Error::new(self.path.display(), cause, remedy),
        }
    }

    /// Shows a fault at the value that it concerns, or else at the nearest enclosing table.
    pub fn explain(&self, fault: &Fault) -> Error {
        let mut node = &self.root;
        for key in fault.key.split('.') {
            let Some(inner) = node.get(key) else { break };
            node = inner;
        }
        if let (Value::List(items), Some(index)) = (&node.value, fault.index) {
            node = items.get(index).unwrap_or(node);
        }
        self.error(&node.origin, &format!("{}: {}", fault.key, fault.cause), &fault.remedy)
    }
}
