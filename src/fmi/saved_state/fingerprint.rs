//! Identifies the shaft that a saved state belongs to.

use crc32fast::Hasher;

use crate::Choice;
use crate::engine::Throw;
use crate::fmi::config::FmuConfig;
use crate::simulation::Kind;

/// Unlike the GUID, this stays the same between releases. It leaves out the parameters, which the state includes.
pub fn fingerprint(config: &FmuConfig) -> u32 {
    let engine = &config.engine;
    let drive = &config.engine.drive;
    let method = config.engine.method;
    let kind = match config.kind {
        Kind::Stress(interface) => interface.inputs.name(),
        Kind::Torsion => "torsion",
    };
    let names =
        [kind, method.structure.name(), method.concentration.name(), method.strength.name(), method.criterion.name()];
    let sizes = |t: &Throw| [t.pin_diameter, t.pin_length, t.journal_diameter, t.front_span, t.rear_span];
    let throws = engine.throws.iter().flat_map(sizes);
    let numbers = [drive.bore, drive.stroke, drive.rod_length, drive.reciprocating_mass].into_iter();

    let mut hasher = Hasher::new();
    hasher.update(names.join(" ").as_bytes());
    for number in numbers.chain(drive.cylinders.iter().map(|cylinder| cylinder.firing_angle)).chain(throws) {
        hasher.update(&(number as f32).to_le_bytes());
    }
    hasher.finalize()
}
