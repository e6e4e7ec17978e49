//! The keys of coupled vibration, and how they are read.

use super::declaration::{Kind::*, Need::*};
use super::declaration::{Table, key, table};
use super::section::Section;
use crate::engine::{Counterweight, Modal, Throw, Thrust};
use crate::error::Result;
use crate::input::units::Dimension;

#[rustfmt::skip]
pub const VIBRATION: Table = table("vibration", &[
    key("damping_ratio", Number(0.001, 0.5), Required, "Damping ratio of every mode of the mounted shaft at rest. Oil films add their own"),
    key("modes", Whole(1.0, 400.0), Optional("3 for each throw and 10, and 1 for each other station"), "Number of dynamic modes; the higher ones are quasi-static"),
    key("axial_allowance", Flag, Default("true"), "Whether a crosshead engine's added stress includes M53's 20 MPa for axial vibration"),
]);

pub fn modal(s: &Section) -> Result<Modal> {
    Ok(Modal {
        damping_ratio: s.value("damping_ratio")?,
        modes: s.maybe("modes")?.map(|count| count as usize),
        axial_allowance: s.value("axial_allowance")? != 0.0,
    })
}

/// Reads the thrust bearing from `[bearings]`.
pub fn thrust(s: &Section) -> Result<Option<Thrust>> {
    if !s.has("thrust") && !s.has("thrust_stiffness") {
        return Ok(None);
    }
    let thrust = Thrust { bearing: s.value("thrust")? as usize - 1, stiffness: s.value("thrust_stiffness")? };
    if thrust.stiffness == 0.0 {
        return Err(s.error("thrust_stiffness", "the thrust bearing cannot have zero stiffness", "give a stiffness"));
    }
    Ok(Some(thrust))
}

/// Gives a throw its counterweights. A web's unbalance implies its counterweight's mass, and the reverse.
pub fn add_counterweights(s: &Section, throw: &mut Throw, crank_radius: f64, density: f64) -> Result {
    let block = throw.block_unbalance(crank_radius, density);
    let given_radius = s.maybe("counterweight_radius")?;
    let unbalances = [("front", &mut throw.front_web_unbalance), ("rear", &mut throw.rear_web_unbalance)];
    for ((side, unbalance), counterweight) in unbalances.into_iter().zip(&mut throw.counterweights) {
        let [unbalance_key, mass_key, inertia_key] =
            ["web_unbalance", "counterweight_mass", "counterweight_inertia"].map(|key| format!("{side}_{key}"));
        let given_mass = s.maybe(&mass_key)?;
        let inertia = s.maybe(&inertia_key)?;
        let radius = match given_radius {
            None if s.has(&mass_key) || s.has(&inertia_key) => return Err(s.missing("counterweight_radius")),
            radius => radius.unwrap_or(crank_radius),
        };
        let implied = if s.has(&unbalance_key) { (block - *unbalance) / radius } else { 0.0 };
        let mass = given_mass.unwrap_or(implied);
        if given_mass.is_some() && !s.has(&unbalance_key) {
            *unbalance = block - mass * radius;
            s.amend(&unbalance_key, Dimension::Unbalance.show(*unbalance));
        }
        let least = mass * radius * radius;
        if inertia.is_some_and(|inertia| inertia < 0.99 * least || inertia > 0.0 && mass <= 0.0) {
            let cause = format!("it does not fit a counterweight of {}", Dimension::Mass.show(mass.max(0.0)));
            return Err(s.error(&inertia_key, &cause, "take it about the shaft's axis, where it is at least m r²"));
        }
        let inertia = inertia.unwrap_or(least).max(least);
        *counterweight =
            (mass > 0.0).then_some(Counterweight { mass, radius, inertia, is_guessed: given_radius.is_none() });
    }
    Ok(())
}
