//! Chooses each concentration factor of a throw from the methods, and warns where they are not valid.

use std::ops::Index;

use super::formula::Ratio;
use super::sr55::{self, Family};
use super::{m53, ono};
use crate::Choice;
use crate::engine::{Concentration, Engine, Factor, Fault, HoleMethod, HoleShape, OilHole, Throw};
use crate::warning::{Warning, engine as warning};

/// Measured factors scatter by some 20 % about M53's formulas. One below this share of them is suspect.
const LEAST_SHARE_OF_FORMULA: f64 = 0.7;

/// The seven factors of a throw, on M53's bases.
#[derive(Clone, Debug)]
pub struct Factors {
    values: [f64; 7],
    /// The method that gave each factor.
    pub sources: [&'static str; 7],
    pub warnings: Vec<Warning>,
    /// Whether a formula was used outside its range.
    pub extrapolated: bool,
}

impl Index<Factor> for Factors {
    type Output = f64;

    fn index(&self, factor: Factor) -> &f64 {
        &self.values[factor as usize]
    }
}

impl Factors {
    /// The factors in use: the user's own where given, else the engine's method.
    pub fn new(engine: &Engine, index: usize) -> Result<Self, Fault> {
        let throw = &engine.throws[index];
        if engine.method.concentration == Concentration::FiniteElement && throw.solid.is_none() {
            return Err(Fault::new("method.concentration", "the throws have no finite-element results")
                .remedy("build the FMU again"));
        }
        let factors = Self::by(engine.method.concentration, engine, throw, throw.own_factors);
        let Some(factor) = Factor::ALL.iter().find(|&&factor| !factors.is_sound(factor)) else { return Ok(factors) };
        let name = factor.name();
        let reasons: Vec<_> = factors.warnings.iter().map(|warning| warning.text.as_str()).collect();
        let cause = format!("at throw {}, the formula for {name} breaks down: {}", index + 1, reasons.join(" "));
        Err(Fault::new("method.concentration", cause)
            .remedy(format!("choose \"finite_element\", or give `throws.{name}`")))
    }

    /// The factors by one method, overridden by `own`. What a method lacks comes from M53.
    pub fn by(method: Concentration, engine: &Engine, throw: &Throw, own: [Option<f64>; 7]) -> Self {
        let ratios = m53::Ratios::new(engine, throw);
        let mut factors =
            Self { values: ratios.factors(), sources: ["m53"; 7], warnings: Vec::new(), extrapolated: false };
        let fillets = match method {
            Concentration::Sr55Inline => Some(sr55::Fillet::both(Family::Inline, engine, throw)),
            Concentration::Sr55Vee => Some(sr55::Fillet::both(Family::Vee, engine, throw)),
            _ => None,
        };
        for (factor, fillet) in [Factor::AlphaB, Factor::BetaB].into_iter().zip(fillets.into_iter().flatten()) {
            factors.set(factor, Some(fillet.factor() * sr55::to_m53_base(engine, throw)), "sr55");
        }
        let is_by_ono = |hole: &OilHole| hole.shape != HoleShape::Round || engine.method.hole == HoleMethod::Ono;
        if let Some(hole) = throw.oil_hole.filter(is_by_ono) {
            factors.set(Factor::GammaB, Some(ono::form_factors(&hole, throw.pin_diameter).1), "ono");
        }
        for &factor in Factor::ALL {
            if let (Concentration::FiniteElement, Some(solid)) = (method, &throw.solid) {
                factors.set(factor, solid.factors[factor as usize], "finite_element");
            }
            factors.set(factor, own[factor as usize], "own");
        }

        let fillet_sources = factors.sources[..5].to_vec();
        if fillet_sources.contains(&"m53") {
            factors.check("M53", ratios.fillet_ranges());
            factors.warnings.extend(ratios.is_overlap_limited().then(|| warning::overlap_limited(ratios.s)));
        }
        if fillet_sources.contains(&"sr55") {
            factors.check("SR55", fillets.iter().flatten().flat_map(sr55::Fillet::ranges));
        }
        factors.check_hole(throw, &ratios);
        for &factor in Factor::ALL {
            factors.warnings.extend(own[factor as usize].and_then(|own| check_own(factor, own, throw, &ratios)));
        }
        factors
    }

    fn check_hole(&mut self, throw: &Throw, ratios: &m53::Ratios) {
        let Some(hole) = &throw.oil_hole else { return };
        let [.., bending, torsion] = self.sources;
        self.check("Ōno", (bending == "ono").then(|| ono::range(hole, throw.pin_diameter)));
        self.check("M53", [bending, torsion].contains(&"m53").then(|| ratios.hole_range()));
        if torsion == "m53" && hole.shape != HoleShape::Round {
            self.warnings.push(warning::hole_torsion_factor());
        }
    }

    /// Finite elements may find that the radial force adds nothing.
    fn is_sound(&self, factor: Factor) -> bool {
        self[factor].is_finite() && (self[factor] > 0.0 || self[factor] == 0.0 && factor == Factor::BetaQ)
    }

    fn set(&mut self, factor: Factor, value: Option<f64>, source: &'static str) {
        if let Some(value) = value {
            self.values[factor as usize] = value;
            self.sources[factor as usize] = source;
        }
    }

    fn check(&mut self, source: &str, ratios: impl IntoIterator<Item = Ratio>) {
        for ratio in ratios.into_iter().filter(|ratio| !ratio.holds()) {
            let Ratio { symbol, meaning, value, .. } = ratio;
            let warning = warning::ratio_outside_range(symbol, meaning, value, source, &ratio.range());
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
            self.extrapolated = true;
        }
    }
}

/// Warns if one of the user's own factors is unused or implausibly low.
fn check_own(factor: Factor, own: f64, throw: &Throw, ratios: &m53::Ratios) -> Option<Warning> {
    let name = factor.name();
    let formula = ratios.factors()[factor as usize];
    let is_of_hole = matches!(factor, Factor::GammaB | Factor::GammaT);
    if is_of_hole && throw.oil_hole.is_none() {
        return Some(warning::oil_hole_missing(name));
    }
    let beside_formula = || warning::factor_below_formula(name, own, formula);
    let formula_holds =
        if is_of_hole { ratios.hole_range().holds() } else { ratios.fillet_ranges().iter().all(Ratio::holds) };
    let is_low = formula_holds && own < LEAST_SHARE_OF_FORMULA * formula;
    match factor {
        // It is a small difference of two large stresses, and finite elements find it from 0 to 3.
        Factor::BetaQ => (is_low && own < 1.0).then(beside_formula),
        _ if own < 1.0 => Some(warning::factor_below_one(name, own)),
        _ => is_low.then(beside_formula),
    }
}

/// Returns the warnings of all throws, each once with the throws that it concerns.
pub fn throw_warnings(factors: &[Factors]) -> Vec<Warning> {
    let mut grouped: Vec<(&Warning, Vec<String>)> = Vec::new();
    for (index, warning) in factors.iter().enumerate().flat_map(|(i, f)| f.warnings.iter().map(move |w| (i, w))) {
        match grouped.iter_mut().find(|(known, _)| *known == warning) {
            Some((_, throws)) => throws.push((index + 1).to_string()),
            None => grouped.push((warning, vec![(index + 1).to_string()])),
        }
    }
    let subject = |throws: &[String]| match throws {
        [only] => format!("Throw {only}"),
        _ if throws.len() == factors.len() => "Every throw".into(),
        _ => format!("Throws {}", throws.join(", ")),
    };
    grouped.into_iter().map(|(warning, throws)| warning.clone().about(subject(&throws))).collect()
}
