//! The JSON Schema that gives editors completion in an engine file.

use serde_json::{Map, Value, json};

use super::keys::{self, Key, Kind, Need, Table};

pub fn json_schema() -> Value {
    let mut schema = object(&keys::TOP);
    for table in keys::TABLES {
        schema["properties"][table.name] = object(table);
    }
    schema["properties"]["accepted"] = json!({
        "type": "object",
        "description": "The doubts that you have judged: each code with your reason",
        "propertyNames": { "enum": crate::warning::codes().collect::<Vec<_>>() },
        "additionalProperties": { "type": "string", "minLength": 1 },
    });
    schema["required"] = keys::TABLES.iter().filter(|table| table.required).map(|table| table.name).collect();
    let mut top = json!({ "$schema": "http://json-schema.org/draft-07/schema#", "title": "crankfmu engine file" });
    for (name, value) in schema.as_object().into_iter().flatten() {
        top[name] = value.clone();
    }
    top
}

fn object(table: &Table) -> Value {
    let properties: Map<_, _> =
        table.keys.iter().map(|key| (key.name.to_owned(), property(key, table.one_each))).collect();
    let required: Vec<_> =
        table.keys.iter().filter(|key| matches!(key.need, Need::Required)).map(|key| key.name).collect();
    json!({ "type": "object", "additionalProperties": false, "required": required, "properties": properties })
}

fn property(key: &Key, one_each: bool) -> Value {
    let one = shape(key.kind);
    let mut property = if one_each { json!({ "anyOf": [one, { "type": "array", "items": one }] }) } else { one };
    property["description"] = match key.need {
        Need::Optional(otherwise) => format!("{} (without it: {otherwise})", key.meaning).into(),
        _ => key.meaning.into(),
    };
    if let Need::Default(text) = key.need {
        property["default"] = serde_json::from_str(text).unwrap_or_else(|_| text.into());
    }
    property
}

fn shape(kind: Kind) -> Value {
    match kind {
        Kind::Quantity(dimension, ..) => {
            json!({ "type": "string", "examples": [format!("1 {}", dimension.describe().1[0])] })
        }
        Kind::Number(low, high) => json!({ "type": "number", "minimum": low, "maximum": high }),
        Kind::Whole(low, high) => json!({ "type": "integer", "minimum": low as i64, "maximum": high as i64 }),
        Kind::Choice(names) => json!({ "enum": names }),
        Kind::Flag => json!({ "type": "boolean" }),
        Kind::Text => json!({ "type": ["string", "integer"] }),
        Kind::Direction => json!({ "anyOf": [
            { "enum": ["+x", "+y", "+z", "-x", "-y", "-z"] },
            { "type": "array", "items": { "type": "number" }, "minItems": 3, "maxItems": 3 },
        ] }),
        Kind::Unit(dimension) => json!({ "type": "string", "examples": dimension.describe().1 }),
        Kind::List(kind) => json!({ "type": "array", "items": shape(*kind) }),
        Kind::FiringOrder => json!({ "type": ["array", "string"], "items": { "type": "integer", "minimum": 1 } }),
        Kind::Trace => json!({ "anyOf": [{ "type": "string" }, object(&keys::TRACE)] }),
        Kind::Tables(table) => json!({ "type": "array", "items": object(table) }),
    }
}
