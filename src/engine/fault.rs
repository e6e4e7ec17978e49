//! The error for an engine that cannot be used.

use std::fmt;

/// Why an engine cannot be used, in terms of the engine file's keys.
#[derive(Clone, Debug)]
pub struct Fault {
    /// The key, as `table.key`.
    pub key: String,
    /// The index in the key's list.
    pub index: Option<usize>,
    pub cause: String,
    pub remedy: String,
}

impl Fault {
    pub fn new(key: impl Into<String>, cause: impl Into<String>) -> Self {
        Self { key: key.into(), index: None, cause: cause.into(), remedy: String::new() }
    }

    pub fn missing(key: &str, needed_by: &str) -> Self {
        Self::new(key, format!("missing, but needed for {needed_by}")).remedy(format!("add `{key}` to the engine file"))
    }

    pub fn remedy(self, remedy: impl Into<String>) -> Self {
        Self { remedy: remedy.into(), ..self }
    }

    /// Puts some words before the cause.
    pub(super) fn after(self, words: &str) -> Self {
        Self { cause: format!("{words} {}", self.cause), ..self }
    }

    pub fn at(self, index: usize) -> Self {
        Self { index: Some(index), ..self }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let entry = self.index.map_or(String::new(), |index| format!("[{}]", index + 1));
        write!(f, "{}{entry}: {}; {}", self.key, self.cause, self.remedy)
    }
}

pub(super) fn mm(length: f64) -> String {
    format!("{} mm", (length * 1e5).round() / 100.0)
}
