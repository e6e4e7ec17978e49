//! The choice of methods: the `[method]` table.

use serde::{Deserialize, Serialize};

use crate::choices;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Method {
    pub structure: StructureMethod,
    pub concentration: Concentration,
    pub hole: HoleMethod,
    pub strength: StrengthMethod,
    pub criterion: Criterion,
    pub mean_stress: MeanStress,
}

choices! {
    /// The vibration model of the stress FMU's shaft.
    Vibration { None = "none", Torsional = "torsional", Coupled = "coupled" }
}

choices! {
    /// How loads reach the bearings.
    StructureMethod { ContinuousBeam = "continuous_beam", SingleThrow = "single_throw", FiniteElement = "finite_element" }
}

choices! {
    /// Where the concentration factors come from.
    Concentration { M53 = "m53", Sr55Inline = "sr55_inline", Sr55Vee = "sr55_vee", FiniteElement = "finite_element" }
}

choices! {
    /// The formula for a round oil hole's bending factor.
    HoleMethod { M53 = "m53", Ono = "ono" }
}

choices! {
    /// Where the fatigue limits come from.
    StrengthMethod {
        M53 = "m53", M53Inclusion = "m53_inclusion", ClassNk = "classnk", Murakami = "murakami", Tested = "tested",
    }
}

choices! {
    /// How bending and torsion combine into one utilisation.
    Criterion {
        M53 = "m53", Gough = "gough", Findley = "findley", NishiharaKawamoto = "nishihara_kawamoto",
        MaxPrincipal = "max_principal", BrownMiller = "brown_miller",
    }
}

choices! {
    /// How a tensile mean stress lowers the fatigue limit.
    MeanStress { Goodman = "goodman", StressRatio = "stress_ratio" }
}
