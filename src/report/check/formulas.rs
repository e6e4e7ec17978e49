//! The formulas of the rule's calculation, and the meaning of their symbols.

use maud::{Markup, html};

use super::math;
use crate::engine::{Engine, Treatment};
use crate::report::table::{Table, typeset};

/// What a formula gives, and the formula in the notation of [`math`].
type Formula = [&'static str; 2];
/// A symbol and its meaning.
type Symbol = [&'static str; 2];

const FILLETS: &[Formula] = &[
    ["section modulus of the pin", "W_e = π/32 {D^4 − D_BH^4}/D"],
    ["section modulus of the journal", "W_e = π/32 {D_G^4 − D_BG^4}/D_G"],
    ["nominal bending stress in the web", "σ_BN = K_e {6 M_B}/{B W^2}"],
    ["nominal compressive stress in the web", "σ_QN = K_e F_R/{B W}"],
    ["nominal torsional stress", "τ_N = M_TN/{2 W_e}"],
    ["stresses in the pin fillet", "σ_a = α_B σ_BN, | τ_a = α_T τ_N"],
    ["stresses in the journal fillet", "σ_a = β_B σ_BN + β_Q σ_QN, | τ_a = β_T τ_N"],
    ["equivalent stress in a fillet", "σ_v = √{(σ_a + σ_add)^2 + 3 τ_a^2}"],
];
const OIL_HOLE: &[Formula] = &[
    ["nominal bending stress at the oil hole", "σ_BN = M_B/W_e"],
    ["stresses at the oil hole", "σ_a = γ_B σ_BN, | τ_a = γ_T τ_N"],
    ["equivalent stress at the oil hole", "σ_v = σ_a/3 + √{{4 σ_a^2}/9 + τ_a^2}"],
];
const STRENGTH: &[Formula] = &[
    [
        "fatigue strength, in MPa and mm",
        "σ_DW = K (0.42 σ_B + 39.3) | (0.264 + 1.073 Y^{−0.2} + {785 − σ_B}/4900 + 196/{σ_B √X})",
    ],
    ["acceptability factor", "Q = σ_DW/σ_v ≥ 1.15"],
];
const AT_DEPTH: &[Formula] = &[
    [
        "bending factor at depth t; β_B likewise, and β_Q in proportion",
        "α_B(t) = (α_B − 1) exp(−{2 t}/R_H) + 1 | − ({2 t}/√{W^2 + S^2})^{0.6/√α_B}",
    ],
    ["torsion factor at depth t; β_T likewise", "α_T(t) = (α_T − 1) exp(−t/R_H) + 1 | − ({2 t}/D)^{1/√α_T}"],
    ["oil hole's bending factor at depth t", "γ_B(t) = (γ_B − 1) exp(−{4 t}/D_o) + 1"],
    ["oil hole's torsion factor at depth t", "γ_T(t) = (γ_T − 1) exp(−{2 t}/D_o) + 1"],
];
const INDUCTION: &[Formula] = &[
    ["strength at the hardened surface, in MPa", "400 + 0.5 (HV − 400)"],
    ["strength under the layer and at its end", "0.8 σ_DW"],
];
const NITRIDED: &[Formula] =
    &[["strength at the nitrided surface, in MPa", "450"], ["strength at 1.2 times the layer's depth", "σ_DW"]];
const ROLLED: &[Formula] = &[
    ["strength of a rolled fillet", "σ_DW = σ_t"],
    ["equivalent stress in a rolled fillet", "σ_v = √{(σ_a + σ_add)^2 + (σ_t/τ_t)^2 τ_a^2}"],
];

const SYMBOLS: &[Symbol] = &[
    ["D, D_BH", "diameter of the pin, and of its bore"],
    ["D_G, D_BG", "diameter of the journal, and of its bore"],
    ["R_H, R_G", "radius of the pin fillet and of the journal fillet"],
    ["T_H, T_G", "recess of the pin fillet and of the journal fillet"],
    ["W, B", "thickness and width of the web"],
    ["S", "overlap of pin and journal"],
    ["W_e", "section modulus in bending: the journal's at a journal fillet, otherwise the pin's"],
    ["M_B", "alternating bending moment at the centre of the web, or in the pin at the oil hole"],
    ["F_R", "alternating radial force in the web"],
    ["M_TN", "largest alternating torque in any journal"],
    ["K_e", "factor for the restraint by adjacent throws: 0.8 for a two-stroke engine, otherwise 1"],
    ["σ_BN, σ_QN, τ_N", "nominal alternating stress from bending, from the radial force and from torsion"],
    ["α_B, α_T", "stress concentration factors of the pin fillet, for bending and torsion"],
    ["β_B, β_Q, β_T", "stress concentration factors of the journal fillet, for bending, radial force and torsion"],
    ["γ_B, γ_T", "stress concentration factors of the oil hole, for bending and torsion"],
    ["σ_a, τ_a", "local alternating stress from bending and from torsion"],
    ["σ_add", "additional bending stress, for misalignment and axial vibration"],
    ["σ_v", "equivalent alternating stress"],
    ["σ_B", "tensile strength"],
    ["K", "factor for the manufacturing process"],
    ["X", "radius of the fillet or of the oil hole, but at least 2 mm"],
    ["Y", "diameter of the journal at a journal fillet, otherwise of the pin"],
    ["σ_DW", "fatigue strength"],
    ["Q", "acceptability factor"],
];
const HOLE_SYMBOLS: &[Symbol] = &[["D_o, ψ", "diameter of the oil hole, and its angle on the pin"]];
const LAYER_SYMBOLS: &[Symbol] = &[["t", "depth below the surface"], ["HV", "Vickers hardness of the surface"]];
const ROLLED_SYMBOLS: &[Symbol] = &[["σ_t, τ_t", "tested fatigue strength in bending and in torsion"]];
const FIT_SYMBOLS: &[Symbol] =
    &[["M_max", "largest torque on the shrink fit, including the mean torque"], ["Z", "oversize of the shrink fit"]];

fn has_oil_hole(engine: &Engine) -> bool {
    engine.throws.iter().any(|throw| throw.oil_hole.is_some())
}

fn treatment(engine: &Engine) -> Option<Treatment> {
    engine.surface.as_ref().map(|surface| surface.treatment)
}

fn used_for(engine: &Engine) -> Vec<Formula> {
    let treated = match treatment(engine) {
        None => Vec::new(),
        Some(Treatment::Induction) => [AT_DEPTH, INDUCTION].concat(),
        Some(Treatment::Nitrided) => [AT_DEPTH, NITRIDED].concat(),
        Some(Treatment::Rolled) => ROLLED.to_vec(),
    };
    [FILLETS, if has_oil_hole(engine) { OIL_HOLE } else { &[] }, STRENGTH, &treated].concat()
}

pub fn as_text(engine: &Engine) -> String {
    let lines = used_for(engine).into_iter().map(|[what, formula]| [what.into(), math::text(formula)]);
    Table::new("Formulas", ["quantity", "formula"], lines).to_string()
}

pub fn as_mathml(engine: &Engine) -> Markup {
    html! {
        table.formulas {
            caption { "Formulas" }
            tbody { @for [what, formula] in used_for(engine) {
                tr { td { (typeset(what)) } td { (math::mathml(formula)) } }
            } }
        }
    }
}

pub fn symbols(engine: &Engine) -> Table {
    let treated = match treatment(engine) {
        None => &[],
        Some(Treatment::Induction | Treatment::Nitrided) => LAYER_SYMBOLS,
        Some(Treatment::Rolled) => ROLLED_SYMBOLS,
    };
    let hole = if has_oil_hole(engine) { HOLE_SYMBOLS } else { &[] };
    let fit = if engine.shrink_fit.is_some() { FIT_SYMBOLS } else { &[] };
    let rows = [SYMBOLS, hole, treated, fit].concat().into_iter().map(|symbol| symbol.map(str::to_owned));
    Table::new("Symbols", ["symbol", "meaning"], rows)
}
