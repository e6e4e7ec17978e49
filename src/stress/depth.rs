//! The decrease of the stresses at a notch with depth (IACS UR M53, appendix V).

use super::factors::Factors;
use crate::engine::{Engine, Factor, Fault, Place, Site};

/// The concentration factors under one site. They replace the surface's, on the same nominal stresses.
#[derive(Clone, Copy, Debug)]
pub struct Decay {
    /// The factors in bending and in torsion, at the surface.
    factors: [f64; 2],
    /// The radius of the fillet or the hole.
    radius: f64,
    /// The sizes of the sections that bend and twist at a fillet: √(W² + S²) and D.
    sections: Option<[f64; 2]>,
    /// The depth of the middle of the web, or of the pin's or journal's wall. The formulas are invalid beyond it.
    pub deepest: f64,
}

impl Decay {
    /// The rule has no decay for β_Q, so the journal fillet's whole σ falls as β_B does.
    pub fn new(engine: &Engine, site: Site) -> Result<Self, Fault> {
        let t = &engine.throws[site.throw];
        let factors = Factors::new(engine, site.throw)?;
        let web = engine.effective_web_thickness(t).hypot(t.overlap(engine.drive.crank_radius()));
        let fillet = |names: [Factor; 2], radius: f64, diameter: f64, bore: f64| Self {
            factors: names.map(|name| factors[name]),
            radius,
            sections: Some([web, diameter]),
            deepest: (t.web_thickness / 2.0).min((diameter - bore) / 4.0),
        };
        Ok(match site.place {
            Place::PinFront | Place::PinRear => {
                fillet([Factor::AlphaB, Factor::AlphaT], t.pin_fillet_radius, t.pin_diameter, t.pin_bore)
            }
            Place::JournalFront | Place::JournalRear => {
                fillet([Factor::BetaB, Factor::BetaT], t.journal_fillet_radius, t.journal_diameter, t.journal_bore)
            }
            Place::OilHole => Self {
                factors: [factors[Factor::GammaB], factors[Factor::GammaT]],
                // The larger radius gives the slower decay.
                radius: t.oil_hole.map_or(0.0, |hole| hole.enclosing_diameter() / 2.0),
                sections: None,
                deepest: (t.pin_diameter - t.pin_bore) / 4.0,
            },
        })
    }

    /// Returns the factors at a depth t normal to the fillet, or from the hole's wall:
    ///
    /// ```text
    /// α_B(t) = (α_B − 1) exp(−2t/R_H) + 1 − (2t/√(W² + S²))^(0.6/√α_B)      γ_B(t) = (γ_B − 1) exp(−4t/D_o) + 1
    /// α_T(t) = (α_T − 1) exp(−t/R_H)  + 1 − (2t/D)^(1/√α_T)                 γ_T(t) = (γ_T − 1) exp(−2t/D_o) + 1
    /// ```
    pub fn factors(&self, t: f64) -> [f64; 2] {
        let [bending, torsion] = self.factors;
        let r = self.radius;
        let [of_web, of_round] = self.sections.map_or([0.0; 2], |[web, diameter]| {
            [(2.0 * t / web).powf(0.6 / bending.sqrt()), (2.0 * t / diameter).powf(1.0 / torsion.sqrt())]
        });
        [(bending - 1.0) * (-2.0 * t / r).exp() + 1.0 - of_web, (torsion - 1.0) * (-t / r).exp() + 1.0 - of_round]
    }

    /// Returns [σ, τ] at a depth, divided by those at the surface.
    pub fn shares(&self, depth: f64) -> [f64; 2] {
        let [bending, torsion] = self.factors(depth);
        [bending / self.factors[0], torsion / self.factors[1]]
    }
}
