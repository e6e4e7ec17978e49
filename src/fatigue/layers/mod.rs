//! Treated surfaces, and the weaker steel under and beside them (IACS UR M53, appendix V).

mod doubts;

use super::{Notch, Strength};
use crate::choices;
use crate::engine::{Engine, Fault, Method, Place, Site, StrengthMethod, Surface, Treatment};
use crate::stress::Decay;
pub(super) use doubts::warnings;

const MPA: f64 = 1e6;
/// Residual tension leaves this share of the core's strength where an induction-hardened layer ends.
const IN_TENSION: f64 = 0.8;
/// The same along the surface, for each of the layer's greatest depths away from its end.
const BEYOND_THE_END: [f64; 3] = [IN_TENSION, 0.88, 0.94];
const NITRIDED_STRENGTH: f64 = 450.0 * MPA;
const LEAST_NITRIDED_HARDNESS: f64 = 600.0;
/// Nitriding's hardness is all but spent at this many times its depth.
const NITRIDED_REACH: f64 = 1.2;

choices! {
    Zone {
        Surface = "surface",
        /// Under the hard layer.
        Transition = "transition",
        /// Where the hard layer runs out along the surface, or down an oil hole.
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

    /// Its own [σ, τ], from the surface's.
    pub fn stress(&self, [sigma, tau]: [f64; 2]) -> [f64; 2] {
        [self.shares[0] * sigma, self.shares[1] * tau]
    }
}

/// The methods for untreated steel. A rolled shaft's tested limits are those of its rolled fillets alone.
pub(super) fn core_method(engine: &Engine) -> Method {
    match engine.method.strength {
        StrengthMethod::Tested if engine.is_rolled() => Method { strength: StrengthMethod::M53, ..engine.method },
        _ => engine.method,
    }
}

/// The strength at a site's surface, and the other layers that must hold there.
pub(super) fn at(engine: &Engine, site: Site) -> Result<(Strength, Vec<Layer>), Fault> {
    let notch = Notch::new(&engine.throws[site.throw], site.place);
    let core = Strength::new(&engine.material, &core_method(engine), notch)?;
    let Some(surface) = &engine.surface else { return Ok((core, Vec::new())) };
    if core_method(engine).strength == StrengthMethod::Tested {
        return Err(Fault::new("method.strength", "tested strengths of hardened throws already hold the layer's gain")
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
    let (depth, hardness) = (surface.need(surface.depth, "depth")?, surface.need(surface.hardness_hv, "hardness_hv")?);
    let (hard, weakened) = ((400.0 + 0.5 * (hardness - 400.0)) * MPA, core.times(IN_TENSION));
    let mut layers = vec![transition(engine, site, depth, weakened)?];
    if site.place == Place::OilHole {
        // The hole's stress peaks where its edge's rounding ends, and falls from there to the pin's axis.
        let is_past_peak = surface.hole_rounding.is_some_and(|rounding| depth > rounding);
        let share = if is_past_peak { 1.0 - 2.0 * depth / engine.throws[site.throw].pin_diameter } else { 1.0 };
        layers.push(Layer::end(share, weakened));
    }
    Ok((core.with_limits(hard, None)?, layers))
}

/// A fillet that the layer stops short of. Its peak stress is taken to lie at its nearest point.
fn beside_the_end(surface: &Surface, place: Place, core: Strength) -> Result<Option<Layer>, Fault> {
    let Some(distance) = surface.end_distance.filter(|_| place != Place::OilHole) else { return Ok(None) };
    let greatest = surface.depth_max.ok_or_else(|| Fault::missing("surface.depth_max", "`end_distance`"))?;
    let depths_away = (distance / greatest + 1e-9) as usize;
    Ok(BEYOND_THE_END.get(depths_away).map(|&share| Layer::end(1.0, core.times(share))))
}

fn nitrided(engine: &Engine, surface: &Surface, site: Site, core: Strength) -> Result<(Strength, Vec<Layer>), Fault> {
    let (depth, hardness) = (surface.need(surface.depth, "depth")?, surface.need(surface.hardness_hv, "hardness_hv")?);
    if hardness < LEAST_NITRIDED_HARDNESS {
        return Err(Fault::new("surface.hardness_hv", "M53 gives no strength for a nitrided surface under 600 HV")
            .remedy("remove [surface] to judge the steel as untreated, or with tested strengths"));
    }
    Ok((core.with_limits(NITRIDED_STRENGTH, None)?, vec![transition(engine, site, NITRIDED_REACH * depth, core)?]))
}

fn transition(engine: &Engine, site: Site, depth: f64, strength: Strength) -> Result<Layer, Fault> {
    let decay = Decay::new(engine, site)?;
    if depth >= decay.deepest {
        let cause = format!(
            "at {}, the layer reaches the middle of the web or of the wall, {:.1} mm down",
            site.name(),
            1e3 * decay.deepest
        );
        return Err(Fault::new("surface.depth", cause).remedy("check it and its unit"));
    }
    Ok(Layer { zone: Zone::Transition, depth, shares: decay.shares(depth), strength })
}

/// Rolling has no formula. Where bending alone was tested, torsion earns two thirds of its gain.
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
