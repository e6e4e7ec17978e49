//! `[accepted]`: the doubts that the user has judged, each with a reason.

use std::collections::BTreeMap;

use super::declaration::{Table, table};
use super::document::{Document, Value};
use crate::error::{Result, nearest};
use crate::warning;

/// Its keys are the codes of the catalogue of warnings.
pub const ACCEPTED: Table = table("accepted", &[]);

pub fn read(document: &Document) -> Result<BTreeMap<String, String>> {
    let Some(node) = document.root.get(ACCEPTED.name) else { return Ok(BTreeMap::new()) };
    let Value::Table(entries) = &node.value else {
        let remedy = "write [accepted], and below it a line `code = \"reason\"` for each doubt";
        return Err(document.error(&node.origin, "accepted: this must be a table", remedy));
    };
    let mut reasons = BTreeMap::new();
    for entry in entries {
        let code = &entry.key;
        if warning::codes().all(|known| known != code) {
            let remedy = match nearest(code, warning::codes()) {
                Some(known) => format!("did you mean `{known}`?"),
                None => "use the code that stands before the doubt; a failure cannot be accepted".into(),
            };
            return Err(document.error(&entry.origin, &format!("accepted: no doubt has the code `{code}`"), &remedy));
        }
        match &entry.node.value {
            Value::Text(reason) if !reason.trim().is_empty() => reasons.insert(code.clone(), reason.trim().to_owned()),
            _ => {
                let remedy = "write in quotes why this doubt hides no failure; the report shows that text";
                return Err(document.error(
                    &entry.node.origin,
                    &format!("accepted.{code}: this needs a reason"),
                    remedy,
                ));
            }
        };
    }
    Ok(reasons)
}
