//! The largest inclusion in the steel that the shaft tolerates.

use serde::Serialize;

use crate::Choice;
use crate::engine::StrengthMethod;
use crate::fatigue::{Assessment, Envelope, bisect};
use crate::simulation::Model;
use crate::verdict::REQUIRED_Q;

/// The sizes searched, as √area in metres.
const SMALLEST: f64 = 1e-6;
const LARGEST: f64 = 1.0;

/// Each size is `None` if the shaft fails however clean its steel.
#[derive(Clone, Debug, Serialize)]
pub struct Inclusion {
    /// The √area at which the utilisation reaches 1.
    pub size: Option<f64>,
    /// The √area at which it reaches 1/1.15.
    pub size_with_margin: Option<f64>,
    pub strength: &'static str,
}

impl Inclusion {
    /// Uses the engine's strength method. Plain M53 is replaced by ClassNK's K, limited to the forging's K.
    /// Under a hardened layer the size applies to the core. Tested strengths ignore inclusions, and give `None`.
    pub fn tolerated(model: &Model, envelopes: &[&Envelope]) -> Option<Self> {
        let mut engine = model.engine.clone();
        if engine.is_rolled() || engine.method.strength == StrengthMethod::Tested {
            return None;
        }
        if engine.method.strength == StrengthMethod::M53 {
            engine.material.k_factor_limit.get_or_insert(engine.material.forging.k_factor());
            engine.method.strength = StrengthMethod::M53Inclusion;
        }
        engine.operation.load_points.clear();
        let strength = engine.method.strength;
        let utilisation = |size: f64| {
            let mut engine = engine.clone();
            engine.material.inclusion_size = Some(size);
            let at = |point: usize| {
                Assessment::at_point(&engine, model.shaft.site(point), point)
                    .map_or(f64::MAX, |assessment| assessment.utilisation(envelopes[point]))
            };
            (0..envelopes.len()).map(at).fold(0.0, f64::max)
        };
        let size = |limit: f64| {
            (utilisation(SMALLEST) <= limit)
                .then(|| bisect(SMALLEST.ln(), LARGEST.ln(), |log| utilisation(log.exp()) - limit).exp())
        };
        Some(Self { size: size(1.0), size_with_margin: size(1.0 / REQUIRED_Q), strength: strength.name() })
    }
}
