//! Whose a saved state is.

use crc32fast::Hasher;
use serde::{Deserialize, Serialize};

use crate::Choice;
use crate::fmi::config::FmuConfig;
use crate::simulation::Kind;
#[cfg(feature = "cli")]
use {crate::engine::Engine, serde_json::Value, std::collections::BTreeMap};

/// What may differ without changing what a state means, or follows from the rest.
#[cfg(feature = "cli")]
const IMMATERIAL: [&str; 10] = [
    "name",
    "accepted",
    "omitted",
    "operation.speed",
    "operation.speed_range",
    "operation.rated_speed",
    "operation.settle_cycles",
    "throws.solid",
    "throws.condensed",
    "lubrication.tables",
];

/// A checksum of each value of the engine, by its name.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Design(Vec<(String, u32)>);

/// Tells one shaft from another. It is not the GUID, which changes with each release, and it
/// leaves out the parameters, which the state brings along.
pub fn fingerprint(config: &FmuConfig) -> u32 {
    let (engine, drive, method) = (&config.engine, &config.engine.drive, config.engine.method);
    let kind = match config.kind {
        Kind::Stress(interface) => interface.inputs.name(),
        Kind::Torsion => "torsion",
    };
    let names =
        [kind, method.structure.name(), method.concentration.name(), method.strength.name(), method.criterion.name()];
    let throws = engine
        .throws
        .iter()
        .flat_map(|t| [t.pin_diameter, t.pin_length, t.journal_diameter, t.front_span, t.rear_span]);
    let numbers = [drive.bore, drive.stroke, drive.rod_length, drive.reciprocating_mass].into_iter();

    let mut hasher = Hasher::new();
    hasher.update(names.join(" ").as_bytes());
    for number in numbers.chain(drive.cylinders.iter().map(|cylinder| cylinder.firing_angle)).chain(throws) {
        hasher.update(&(number as f32).to_le_bytes());
    }
    hasher.finalize()
}

impl Design {
    #[cfg(feature = "cli")]
    pub fn of(engine: &Engine) -> Self {
        let mut sums = BTreeMap::new();
        add(&mut sums, "", &serde_json::to_value(engine).expect("an engine has only strings for keys"));
        Self(sums.into_iter().map(|(name, sum)| (name, sum.finalize())).collect())
    }

    /// The names of the values in which a saved design differs. One that only a later release knows does not.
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
