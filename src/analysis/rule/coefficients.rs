//! The coefficient of M53's torsion factors that could not be checked against the rule's own text.

use super::line::{LayerLine, Line};
use crate::engine::{Factor, Place, Site};
use crate::simulation::Model;
use crate::stress::m53::Ratios;
use crate::verdict::REQUIRED_Q;
use crate::warning::{self, Warning};

/// Returns the ratio of a site's τ with the reprint's −0.85 to its τ with our −0.857.
fn torsion_as_reprinted(model: &Model, site: Site) -> f64 {
    let factor = match site.place {
        Place::PinFront | Place::PinRear => Factor::AlphaT,
        Place::JournalFront | Place::JournalRear => Factor::BetaT,
        Place::OilHole => return 1.0,
    };
    match model.shaft.factors[site.throw].sources[factor as usize] {
        "m53" => Ratios::new(&model.engine, &model.engine.throws[site.throw]).torsion_as_reprinted(),
        _ => 1.0,
    }
}

/// Warns if the choice between the two coefficients decides the verdict.
pub fn doubt(model: &Model, lines: &[Line]) -> Option<Warning> {
    let as_reprinted = |line: &Line| {
        let index = model.shaft.locations.iter().position(|location| location.site == line.site)?;
        let ratio = torsion_as_reprinted(model, line.site);
        let stress =
            |layer: &LayerLine| model.assessments[index].equivalent_stress([layer.sigma_a, ratio * layer.tau_a]);
        line.layers.iter().map(|layer| layer.strength / stress(layer).max(1.0)).reduce(f64::min)
    };
    let q = lines.iter().filter_map(as_reprinted).reduce(f64::min)?;
    (q < REQUIRED_Q && lines.iter().all(|line| line.q() >= REQUIRED_Q))
        .then(|| warning::study::torsion_coefficient_decides(q))
}
