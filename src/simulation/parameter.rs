//! The values of an engine that a design study may change.

use crate::engine::{Concentration, Engine, StructureMethod};
use crate::film::{Oil, SUPPLY_TEMPERATURES, VISCOSITIES};

pub const MOST_SETTLE_CYCLES: u32 = 1000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Parameter {
    SettleCycles,
    TensileStrength,
    InclusionSize,
    PinFilletRadius(usize),
    JournalFilletRadius(usize),
    WebThickness(usize),
    WebWidth(usize),
    Stiffness(usize),
    OffsetY(usize),
    OffsetZ(usize),
    /// The clearance of the film with this index.
    Clearance(usize),
    /// An oil has either this parameter or the next.
    Viscosity,
    SupplyTemperature,
}

impl Parameter {
    pub fn of(self, engine: &mut Engine) -> &mut f64 {
        match self {
            Self::SettleCycles => &mut engine.operation.settle_cycles,
            Self::TensileStrength => &mut engine.material.tensile_strength,
            Self::InclusionSize => engine.material.inclusion_size.get_or_insert(0.0),
            Self::PinFilletRadius(i) => &mut engine.throws[i].pin_fillet_radius,
            Self::JournalFilletRadius(i) => &mut engine.throws[i].journal_fillet_radius,
            Self::WebThickness(i) => &mut engine.throws[i].web_thickness,
            Self::WebWidth(i) => &mut engine.throws[i].web_width,
            Self::Stiffness(k) => &mut engine.support_mut(k).stiffness,
            Self::OffsetY(k) => &mut engine.support_mut(k).offset_y,
            Self::OffsetZ(k) => &mut engine.support_mut(k).offset_z,
            Self::Clearance(film) => &mut engine.lubrication.shells[film].clearance,
            Self::Viscosity | Self::SupplyTemperature => match &mut engine.lubrication.oil {
                Some(Oil::Fixed { viscosity: value } | Oil::Warming { supply_temperature: value, .. }) => value,
                None => unreachable!("only an engine with oil has this parameter"),
            },
        }
    }

    /// The least and greatest value that makes sense.
    pub fn range(self) -> (f64, f64) {
        match self {
            Self::SettleCycles => (0.0, MOST_SETTLE_CYCLES.into()),
            Self::TensileStrength => (1e8, 5e9),
            Self::InclusionSize => (1e-7, 0.1),
            Self::Stiffness(_) => (1e3, f64::MAX),
            Self::OffsetY(_) | Self::OffsetZ(_) => (-0.1, 0.1),
            Self::Clearance(_) => (1e-6, 0.01),
            Self::Viscosity => VISCOSITIES,
            Self::SupplyTemperature => SUPPLY_TEMPERATURES,
            _ => (1e-5, 10.0),
        }
    }

    /// Whether this is a dimension of a throw whose factors or stiffness are given, and so cannot follow a change.
    pub fn is_frozen(self, engine: &Engine) -> bool {
        let (Self::PinFilletRadius(i) | Self::JournalFilletRadius(i) | Self::WebThickness(i) | Self::WebWidth(i)) =
            self
        else {
            return false;
        };
        engine.cad.is_some()
            || engine.method.concentration == Concentration::FiniteElement
            || engine.method.structure == StructureMethod::FiniteElement
            || engine.throws[i].own_factors[..5].iter().any(Option::is_some)
    }
}
