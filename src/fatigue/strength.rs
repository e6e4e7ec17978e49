//! Fatigue limits (IACS UR M53, section 6; ClassNK joint research 2016), and what a mean stress
//! does to them.

mod doubts;

use super::bisect;
use crate::Choice;
use crate::engine::{
    Criterion, Engine, Fault, Forging, Material, MeanStress, Method, Place, Steel, StrengthMethod, Throw,
};

pub(super) use doubts::warnings;

const MPA: f64 = 1e6;
/// The share of the limit left once the mean stress has reached the tensile strength. It keeps
/// the utilisation of a failed part large but finite.
const LEAST_SHARE: f64 = 1e-3;

/// The sizes that M53's strength depends on.
#[derive(Clone, Copy, Debug)]
pub struct Notch {
    /// M53's Y.
    pub diameter: f64,
    /// M53's X.
    pub radius: f64,
    pub is_hole: bool,
}

impl Notch {
    pub fn new(throw: &Throw, place: Place) -> Self {
        let (diameter, radius) = match place {
            Place::PinFront | Place::PinRear => (throw.pin_diameter, throw.pin_fillet_radius),
            Place::JournalFront | Place::JournalRear => (throw.journal_diameter, throw.journal_fillet_radius),
            // The larger radius gives the lower strength.
            Place::OilHole => {
                (throw.pin_diameter, throw.oil_hole.map_or(0.0, |hole| hole.diameter.max(hole.length) / 2.0))
            }
        };
        Self { diameter, radius, is_hole: place == Place::OilHole }
    }

    /// Returns K at this notch. A value above 1 applies only at fillets.
    pub fn k_factor(&self, k: f64) -> f64 {
        if self.is_hole { k.min(1.0) } else { k }
    }

    /// σ_DW. The formula works in MPa and mm.
    pub fn m53_strength(&self, tensile_strength: f64, k: f64) -> f64 {
        let sigma_b = tensile_strength / MPA;
        let y = self.diameter * 1e3;
        let x = (self.radius * 1e3).max(2.0);
        let size = 0.264 + 1.073 * y.powf(-0.2) + (785.0 - sigma_b) / 4900.0 + 196.0 / sigma_b / x.sqrt();
        self.k_factor(k) * (0.42 * sigma_b + 39.3) * size * MPA
    }
}

impl Forging {
    pub fn k_factor(self) -> f64 {
        match self {
            Self::ContinuousGrainFlow => 1.05,
            Self::FreeForm => 1.0,
            Self::CastRolled => 0.93,
        }
    }
}

/// ClassNK's constants: σ_w = A/√area^(1/6) · ((1 − R)/2)^B.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Grade {
    a_reversed: f64,
    a_pulsating: f64,
    b: f64,
    /// Below this size, in µm, an inclusion no longer decides the strength.
    least_inclusion: f64,
}

impl Grade {
    fn of(steel: Steel) -> Self {
        match steel {
            Steel::Carbon => Self { a_reversed: 550.0, a_pulsating: 500.0, b: 0.32, least_inclusion: 100.0 },
            Steel::LowAlloy => Self { a_reversed: 720.0, a_pulsating: 680.0, b: 0.30, least_inclusion: 50.0 },
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum MeanRule {
    Ignored,
    Goodman,
    StressRatio(Grade),
}

/// The fatigue limits at one location.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Strength {
    pub sigma_w: f64,
    pub tau_w: f64,
    pub tensile: f64,
    rule: MeanRule,
}

impl Strength {
    pub fn new(material: &Material, method: &Method, notch: Notch) -> Result<Self, Fault> {
        let (sigma_w, tau_w) = limits(material, method.strength, notch)?;
        if sigma_w <= 0.0 {
            return Err(Fault::new("material.tensile_strength", "M53's formula gives no fatigue strength for it")
                .remedy("check its unit"));
        }
        let steel = || material.steel.ok_or_else(|| Fault::missing("material.steel", "mean_stress = \"stress_ratio\""));
        let rule = match method.mean_stress {
            MeanStress::Goodman => MeanRule::Goodman,
            MeanStress::StressRatio => MeanRule::StressRatio(Grade::of(steel()?)),
        };
        let rule = if method.criterion == Criterion::M53 { MeanRule::Ignored } else { rule };
        Self { sigma_w, tau_w: 0.0, tensile: material.tensile_strength, rule }.with_limits(sigma_w, tau_w)
    }

    /// Returns this steel with other limits. The default limit in torsion is that of von Mises.
    pub fn with_limits(self, sigma_w: f64, tau_w: Option<f64>) -> Result<Self, Fault> {
        let tau_w = tau_w.unwrap_or(sigma_w / 3_f64.sqrt());
        if tau_w > sigma_w {
            let cause = "it is above the bending fatigue limit, where no criterion holds";
            return Err(Fault::new("material.torsion_fatigue_limit", cause).remedy("check whether the two are swapped"));
        }
        Ok(Self { sigma_w, tau_w, ..self })
    }

    pub fn times(self, share: f64) -> Self {
        Self { sigma_w: share * self.sigma_w, tau_w: share * self.tau_w, ..self }
    }

    /// Returns the fatigue limit at a mean stress. Compression does not raise it.
    pub fn limit_at(&self, mean: f64) -> f64 {
        match self.rule {
            MeanRule::StressRatio(_) if mean > 0.0 => {
                bisect(0.0, self.sigma_w, |amplitude| amplitude - self.limit_for(amplitude, mean))
            }
            _ => self.limit_for(self.sigma_w, mean),
        }
    }

    /// The limit that a cycle of this amplitude and mean is measured against.
    #[inline]
    pub fn limit_for(&self, amplitude: f64, mean: f64) -> f64 {
        let share = match self.rule {
            MeanRule::Ignored => return self.sigma_w,
            _ if mean <= 0.0 => return self.sigma_w,
            MeanRule::Goodman => 1.0 - mean / self.tensile,
            MeanRule::StressRatio(grade) => {
                // (1 − R)/2. A is known at R = −1 and 0: linear between them, held beyond.
                let half = amplitude / (amplitude + mean);
                let a = grade.a_reversed + (grade.a_pulsating - grade.a_reversed) * (2.0 - 2.0 * half).min(1.0);
                a / grade.a_reversed * half.powf(grade.b)
            }
        };
        self.sigma_w * share.max(LEAST_SHARE)
    }
}

/// Returns the methods for untreated steel. A rolled shaft's tested limits apply only to its rolled fillets.
pub(super) fn core_method(engine: &Engine) -> Method {
    match engine.method.strength {
        StrengthMethod::Tested if engine.is_rolled() => Method { strength: StrengthMethod::M53, ..engine.method },
        _ => engine.method,
    }
}

/// Returns σ_w, and τ_w if the method has its own.
fn limits(material: &Material, method: StrengthMethod, notch: Notch) -> Result<(f64, Option<f64>), Fault> {
    let missing = |key: &str| Fault::missing(&format!("material.{key}"), &format!("strength = \"{}\"", method.name()));
    let need = |value: Option<f64>, key: &str| value.ok_or_else(|| missing(key));
    // √area^(1/6), with √area in µm and no less than `least`.
    let flaw = |least: f64| {
        need(material.inclusion_size, "inclusion_size").map(|size| (size * 1e6).max(least).powf(1.0 / 6.0))
    };
    Ok(match method {
        StrengthMethod::M53 => (notch.m53_strength(material.tensile_strength, material.forging.k_factor()), None),
        StrengthMethod::M53Inclusion => {
            let k = (2.96 / flaw(0.0)?).min(need(material.k_factor_limit, "k_factor_limit")?);
            (notch.m53_strength(material.tensile_strength, k), None)
        }
        StrengthMethod::ClassNk => {
            let grade = Grade::of(material.steel.ok_or_else(|| missing("steel"))?);
            (grade.a_reversed * MPA / flaw(grade.least_inclusion)?, Some(grade.a_reversed * MPA / flaw(400.0)?))
        }
        StrengthMethod::Murakami => {
            (1.43 * (need(material.hardness_hv, "hardness_hv")? + 120.0) * MPA / flaw(0.0)?, None)
        }
        StrengthMethod::Tested => (
            need(material.bending_fatigue_limit, "bending_fatigue_limit")?,
            Some(need(material.torsion_fatigue_limit, "torsion_fatigue_limit")?),
        ),
    })
}
