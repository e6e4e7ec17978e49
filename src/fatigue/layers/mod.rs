//! Treated surfaces, and the weaker steel under and beside them (IACS UR M53, appendix V).

mod doubts;

use super::strength::{Notch, Strength, core_method};
use crate::choices;
use crate::engine::{Engine, Fault, Place, Site, StrengthMethod, Surface, Treatment};
use crate::stress::Decay;
pub(super) use doubts::warnings;

const MPA: f64 = 1e6;
/// Residual tension leaves this share of the core's strength where an induction-hardened layer ends.
const IN_TENSION: f64 = 0.8;
/// The shares left along the surface, within one, two and three maximum depths of the layer's end.
const BEYOND_THE_END: [f64; 3] = [IN_TENSION, 0.88, 0.94];
const NITRIDED_STRENGTH: f64 = 450.0 * MPA;
const LEAST_NITRIDED_HARDNESS: f64 = 600.0;
/// The hardness from nitriding has almost vanished at this multiple of its depth.
const NITRIDED_REACH: f64 = 1.2;

choices! {
    Zone {
        Surface = "surface",
        /// The zone under the hardened layer.
        Transition = "transition",
        /// The zone where the hardened layer ends, along the surface or down an oil hole.
        End = "layer_end",
    }
}

/// A zone of a site, and how it is stressed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Layer {
    pub zone: Zone,
    pub depth: f64,
    /// Its [σ, τ] over the surface's.
    pub shares: [f64; 2],
    pub strength: Strength,
}

impl Layer {
    pub fn surface(strength: Strength) -> Self {
        Self { zone: Zone::Surface, depth: 0.0, shares: [1.0; 2], strength }
    }

    fn end(share: f64, strength: Strength) -> Self {
        Self { zone: Zone::End, depth: 0.0, shares: [share; 2], strength }
    }

    /// Returns the layer's [σ, τ], given the surface's.
    pub fn stress(&self, [sigma, tau]: [f64; 2]) -> [f64; 2] {
        [self.shares[0] * sigma, self.shares[1] * tau]
    }
}

/// The strength at a site's surface, and the other layers that must hold there.
pub(super) fn at(engine: &Engine, site: Site, notch: Notch) -> Result<(Strength, Vec<Layer>), Fault> {
    let core = Strength::new(&engine.material, &core_method(engine), notch)?;
    let Some(surface) = &engine.surface else { return Ok((core, Vec::new())) };
    if core_method(engine).strength == StrengthMethod::Tested {
        return Err(Fault::new(
            "method.strength",
            "tested strengths of hardened throws already include the layer's gain",
        )
        .remedy("remove [surface] if such throws were tested, and else choose another method for the core"));
    }
    match (surface.treatment, surface.covers(site.place)) {
        (Treatment::Induction, true) => induction(engine, surface, site, core),
        (Treatment::Induction, false) => Ok((core, beside_the_end(surface, site.place, core)?.into_iter().collect())),
        (Treatment::Nitrided, true) => nitrided(engine, surface, site, core),
        (Treatment::Rolled, true) => Ok((rolled(engine, core)?, Vec::new())),
        (Treatment::Nitrided | Treatment::Rolled, false) => Ok((core, Vec::new())),
    }
}

fn induction(engine: &Engine, surface: &Surface, site: Site, core: Strength) -> Result<(Strength, Vec<Layer>), Fault> {
    let depth = surface.need(surface.depth, "depth")?;
    let hardness = surface.need(surface.hardness_hv, "hardness_hv")?;
    let hard = (400.0 + 0.5 * (hardness - 400.0)) * MPA;
    let weakened = core.times(IN_TENSION);
    let mut layers = vec![transition(engine, site, depth, weakened)?];
    if site.place == Place::OilHole {
        // The hole's stress peaks where its edge's rounding ends, and falls from there to the pin's axis.
        let is_past_peak = surface.hole_rounding.is_some_and(|rounding| depth > rounding);
        let share = if is_past_peak { 1.0 - 2.0 * depth / engine.throws[site.throw].pin_diameter } else { 1.0 };
        layers.push(Layer::end(share, weakened));
    }
    Ok((core.with_limits(hard, None)?, layers))
}

/// Returns the weakened zone of a fillet beyond the layer's end. The peak stress is assumed at its nearest point.
fn beside_the_end(surface: &Surface, place: Place, core: Strength) -> Result<Option<Layer>, Fault> {
    let Some(distance) = surface.end_distance.filter(|_| place != Place::OilHole) else { return Ok(None) };
    let greatest = surface.depth_max.ok_or_else(|| Fault::missing("surface.depth_max", "`end_distance`"))?;
    let depths_away = (distance / greatest + 1e-9) as usize;
    Ok(BEYOND_THE_END.get(depths_away).map(|&share| Layer::end(1.0, core.times(share))))
}

fn nitrided(engine: &Engine, surface: &Surface, site: Site, core: Strength) -> Result<(Strength, Vec<Layer>), Fault> {
    let depth = surface.need(surface.depth, "depth")?;
    let hardness = surface.need(surface.hardness_hv, "hardness_hv")?;
    if hardness < LEAST_NITRIDED_HARDNESS {
        return Err(Fault::new("surface.hardness_hv", "M53 gives no strength for a nitrided surface under 600 HV")
            .remedy("remove [surface] to judge the steel as untreated, or with tested strengths"));
    }
    Ok((core.with_limits(NITRIDED_STRENGTH, None)?, vec![transition(engine, site, NITRIDED_REACH * depth, core)?]))
}

fn transition(engine: &Engine, site: Site, depth: f64, strength: Strength) -> Result<Layer, Fault> {
    let decay = Decay::new(engine, site)?;
    if depth >= decay.deepest {
        let deepest = 1e3 * decay.deepest;
        let cause =
            format!("at {}, the layer reaches the middle of the web or of the wall, {deepest:.1} mm down", site.name());
        return Err(Fault::new("surface.depth", cause).remedy("check it and its unit"));
    }
    Ok(Layer { zone: Zone::Transition, depth, shares: decay.shares(depth), strength })
}

/// Rolling has no formula. If only bending was tested, the limit in torsion gets two thirds of its gain.
fn rolled(engine: &Engine, core: Strength) -> Result<Strength, Fault> {
    let bending = engine.material.bending_fatigue_limit.ok_or_else(|| {
        Fault::missing("material.bending_fatigue_limit", "rolled fillets, for which M53 has no formula")
            .remedy("give the limit from tests of whole throws; `crankfmu staircase` evaluates them")
    })?;
    let gain = bending / core.sigma_w - 1.0;
    let credited = core.tau_w * (1.0 + gain.min(2.0 / 3.0 * gain));
    core.with_limits(bending, Some(engine.material.torsion_fatigue_limit.unwrap_or(credited)))
}

#[cfg(all(test, feature = "cli"))]
mod tests;
