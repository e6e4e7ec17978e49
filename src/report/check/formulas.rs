//! The formulas behind the sheet's figures, and what is unsure in them.

use crate::analysis::rule::{Check, torsion_as_reprinted};
use crate::engine::Treatment;

const ALWAYS: [&str; 4] = [
    "σ_BN = Ke M/(B W²/6), or M/W_e at the oil hole; σ_QN = Ke Q/(B W); τ_N = M_TN/(2 W_e)",
    "σ_a = α_B σ_BN, β_B σ_BN + β_Q σ_QN or γ_B σ_BN; τ_a = torsion factor × τ_N",
    "σ_v = √((σ_a + σ_add)² + 3 τ_a²), or σ_a/3 + √(4 σ_a²/9 + τ_a²) at the oil hole",
    "σ_DW = K (0.42 σ_B + 39.3)(0.264 + 1.073 Y^−0.2 + (785 − σ_B)/4900 + 196/(σ_B √X))",
];

const AT_DEPTH: [&str; 3] = [
    "At depth t: α_B(t) = (α_B − 1) exp(−2t/R_H) + 1 − (2t/√(W² + S²))^(0.6/√α_B); likewise β_B, and β_Q in proportion",
    "α_T(t) = (α_T − 1) exp(−t/R_H) + 1 − (2t/D)^(1/√α_T); likewise β_T",
    "γ_B(t) = (γ_B − 1) exp(−4t/D_o) + 1; γ_T(t) = (γ_T − 1) exp(−2t/D_o) + 1",
];

pub fn used_by(check: &Check) -> Vec<String> {
    let (depth, strength): (&[&str], _) = match check.model.engine.surface.as_ref().map(|surface| surface.treatment) {
        None => (&[], None),
        Some(Treatment::Induction) => {
            (&AT_DEPTH, Some("Hardened: 400 + 0.5 (HV − 400) at the surface; 0.8 σ_DW under the layer and at its end"))
        }
        Some(Treatment::Nitrided) => (&AT_DEPTH, Some("Nitrided: 450 at the surface; σ_DW at 1.2 times the depth")),
        Some(Treatment::Rolled) => (&[], Some("Rolled: the tested σ_t for σ_DW, and (σ_t/τ_t)² for the 3 in σ_v")),
    };
    let formulas = ALWAYS.iter().chain(depth).copied().chain(strength);
    formulas.map(str::to_owned).chain(unchecked_coefficients(check)).collect()
}

fn unchecked_coefficients(check: &Check) -> Vec<String> {
    let model = &check.model;
    if !model.shaft.factors.iter().any(|factors| factors.sources[..5].contains(&"m53")) {
        return Vec::new();
    }
    let most = check.locations.iter().map(|line| torsion_as_reprinted(model, line.site)).fold(1.0, f64::max);
    vec![
        "Two coefficients could not be checked against the rule's own text: −0.857 in α_T and β_T, and −1.5276 in β_B"
            .into(),
        format!(
            "The Korean Register prints −0.85 and −1.527, which would raise τ_a by {:.1} % and move β_B by under 0.1 %",
            100.0 * (most - 1.0)
        ),
    ]
}
