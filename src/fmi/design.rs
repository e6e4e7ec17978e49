//! Checksums of an engine's values, which show how the engine of a saved state differs from this one.

use serde::{Deserialize, Serialize};
#[cfg(feature = "cli")]
use {crate::engine::Engine, crc32fast::Hasher, serde_json::Value, std::collections::BTreeMap};

/// The values that do not change the meaning of a state, or that follow from the others.
#[cfg(feature = "cli")]
const IMMATERIAL: [&str; 12] = [
    "name",
    "accepted",
    "omitted",
    "operation.speed",
    "operation.speed_range",
    "operation.rated_speed",
    "operation.settle_cycles",
    "cad.structure",
    "cad.points",
    "throws.solid",
    "throws.condensed",
    "lubrication.tables",
];

/// A checksum of each value of the engine, by its name.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Design(Vec<(String, u32)>);

impl Design {
    #[cfg(feature = "cli")]
    pub fn of(engine: &Engine) -> Self {
        let mut sums = BTreeMap::new();
        add(&mut sums, "", &serde_json::to_value(engine).expect("an engine has only strings for keys"));
        Self(sums.into_iter().map(|(name, sum)| (name, sum.finalize())).collect())
    }

    /// Returns the names of the values in which a saved design differs. Names unknown to this release are ignored.
    pub fn differences(&self, saved: &Self) -> Vec<String> {
        let differs = |(name, sum): &&(String, u32)| self.0.iter().any(|(own, own_sum)| own == name && own_sum != sum);
        saved.0.iter().filter(differs).map(|(name, _)| name.replace("drive.", "engine.")).collect()
    }
}

#[cfg(feature = "cli")]
fn add(sums: &mut BTreeMap<String, Hasher>, name: &str, value: &Value) {
    let bytes = match value {
        _ if IMMATERIAL.contains(&name) => return,
        Value::Object(fields) => {
            // The table itself counts too, so that one added or removed shows.
            sums.entry(name.into()).or_default().update(b"table");
            let inner = |key: &str| if name.is_empty() { key.into() } else { format!("{name}.{key}") };
            return fields.iter().for_each(|(key, field)| add(sums, &inner(key), field));
        }
        Value::Array(items) => return items.iter().for_each(|item| add(sums, name, item)),
        Value::Number(number) => (number.as_f64().unwrap_or(0.0) as f32 + 0.0).to_le_bytes().to_vec(),
        other => other.to_string().into_bytes(),
    };
    sums.entry(name.into()).or_default().update(&bytes);
}
