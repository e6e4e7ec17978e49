//! Checks of what coupled vibration has to assume, or leaves out.

use std::f64::consts::PI;
use std::ops::RangeInclusive;

use super::stations::MOST_DAMPING_RATIO;
use crate::engine::{Disc, Engine, Throw};
use crate::vibration::mounted_shaft;
use crate::warning::{Warning, engine as warning};

/// The plausible speeds of sound in m/s, from grey iron to the stiffest steel.
const SPEEDS_OF_SOUND: RangeInclusive<f64> = 3500.0..=5800.0;

pub fn check(engine: &Engine) -> Vec<Warning> {
    if engine.is_coupled() {
        return check_mounted_shaft(engine);
    }
    Vec::from_iter((engine.modal.is_some() && engine.omitted.vibration).then(warning::vibration_table_unused))
}

/// Checks the shaft that coupled vibration and the natural modes are calculated on.
pub fn check_mounted_shaft(engine: &Engine) -> Vec<Warning> {
    let Ok((shaft, of_stations)) = mounted_shaft(engine) else { return Vec::new() };

    let has_propeller = engine.torsion.as_ref().is_some_and(|torsion| !torsion.propellers.is_empty());
    let sound_speed = (engine.material.youngs_modulus / engine.material.density).sqrt();
    let too_damped = engine.modal.filter(|modal| modal.damping_ratio > MOST_DAMPING_RATIO);
    let few_modes = engine.modal.and_then(|modal| modal.modes).filter(|&modes| modes < shaft.usual_modes());
    let found = [
        engine.has_guessed_counterweights().then(warning::counterweight_radius_missing),
        engine.outboard.is_some_and(|outboard| outboard.rotor_mass > 0.0).then(warning::rotor_is_point_mass),
        (has_propeller && engine.drive.crosshead && !engine.has_axial_allowance())
            .then(warning::axial_excitation_missing),
        (!engine.lubrication.mains().is_empty()).then(warning::films_add_damping),
        too_damped.map(|modal| warning::damping_too_high("vibration", modal.damping_ratio)),
        slender_disc(engine),
        (!SPEEDS_OF_SOUND.contains(&sound_speed)).then(|| warning::sound_speed_unusual(sound_speed)),
        engine.throws.iter().any(|throw| has_other_pin_mass(engine, throw)).then(warning::pin_mass_differs),
        few_modes.map(|modes| warning::too_few_modes(modes, shaft.usual_modes())),
    ];
    found.into_iter().flatten().chain(of_stations).collect()
}

/// A disc is no thinner than its journal.
fn slender_disc(engine: &Engine) -> Option<Warning> {
    let least = |disc: &Disc| disc.mass * engine.throws[0].journal_diameter.powi(2) / 16.0;
    let is_slender = |disc: &Disc| disc.inertia.is_some_and(|inertia| inertia < least(disc));
    let discs = [("pulley", engine.pulley), ("flywheel", engine.flywheel)];
    let (name, _) = discs.into_iter().find(|(_, disc)| disc.as_ref().is_some_and(is_slender))?;
    Some(warning::disc_inertia_too_low(name))
}

fn has_other_pin_mass(engine: &Engine, throw: &Throw) -> bool {
    let area = PI / 4.0 * (throw.pin_diameter.powi(2) - throw.pin_bore.powi(2));
    throw.measured.is_none() && (throw.pin_mass / (engine.material.density * area * throw.pin_length) - 1.0).abs() > 0.2
}
