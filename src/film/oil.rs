//! The oil's viscosity, and the heat balance that gives each film's temperature.

use serde::{Deserialize, Serialize};

pub const ZERO_CELSIUS: f64 = 273.15;
/// The upper limit of the heat balance. Engine oils break down at about this temperature.
pub const HOTTEST: f64 = ZERO_CELSIUS + 200.0;
/// The permitted ranges of input.
pub const VISCOSITIES: (f64, f64) = (1e-4, 100.0);
pub const SUPPLY_TEMPERATURES: (f64, f64) = (ZERO_CELSIUS - 20.0, ZERO_CELSIUS + 180.0);
/// ρ c_p of a warm mineral oil, in J/(m³ K).
const HEAT_CAPACITY: f64 = 1.72e6;
/// The oil's relative loss of density per kelvin.
const EXPANSION: f64 = 7e-4;
/// A film's heating varies with about this power of the viscosity. The value affects only the rate of convergence.
const HEATING_EXPONENT: f64 = 0.9;

#[cfg(feature = "cli")]
pub const GRADES: &[&str] = &["sae_10", "sae_20", "sae_30", "sae_40", "sae_50", "sae_60"];
/// The constants a in Pa s and b in K of μ = a exp(b/(T + θ)) for each grade, with T in °C: Seireg and
/// Dandage's fits (1982), as Shigley's *Mechanical Engineering Design* gives them.
const VOGEL: [[f64; 2]; 6] = [
    [0.10894e-3, 643.06],
    [0.093769e-3, 706.44],
    [0.097216e-3, 755.56],
    [0.083427e-3, 819.11],
    [0.11721e-3, 838.67],
    [0.12893e-3, 868.89],
];
const VOGEL_THETA: f64 = 70.556;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Oil {
    /// Every film has the same viscosity.
    Fixed { viscosity: f64 },
    /// Each film's temperature follows from its heat balance.
    Warming { law: Law, supply_temperature: f64 },
}

/// How the viscosity falls with the temperature.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Law {
    /// One of [`GRADES`].
    Grade(usize),
    /// Kinematic viscosities at 40 and 100 °C, and the density at 15 °C.
    DataSheet { at_40: f64, at_100: f64, density: f64 },
}

impl Law {
    pub fn viscosity(self, temperature: f64) -> f64 {
        let celsius = temperature - ZERO_CELSIUS;
        match self {
            Self::Grade(grade) => VOGEL[grade][0] * (VOGEL[grade][1] / (celsius + VOGEL_THETA)).exp(),
            // Walther's law, as in ASTM D341: ln ln(ν + 0.7 mm²/s) is linear in ln T.
            Self::DataSheet { at_40, at_100, density } => {
                let [cool, hot] = [at_40, at_100].map(|kinematic| (kinematic * 1e6 + 0.7).ln().ln());
                let [from, to, at] = [40.0, 100.0, celsius].map(|celsius| (celsius + ZERO_CELSIUS).ln());
                let kinematic = ((cool + (hot - cool) * (at - from) / (to - from)).exp().exp() - 0.7) / 1e6;
                kinematic * density * (1.0 - EXPANSION * (celsius - 15.0))
            }
        }
    }
}

/// The oil in one film.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct OilTemperature {
    pub viscosity: f64,
    /// Zero for a fixed viscosity.
    pub temperature: f64,
}

impl Oil {
    pub fn has_temperature(self) -> bool {
        matches!(self, Self::Warming { .. })
    }

    pub fn as_supplied(self) -> OilTemperature {
        match self {
            Self::Fixed { viscosity } => OilTemperature { viscosity, temperature: 0.0 },
            Self::Warming { law, supply_temperature: temperature } => {
                OilTemperature { viscosity: law.viscosity(temperature), temperature }
            }
        }
    }

    /// The oil's state after a working cycle with this friction work and this volume of side flow.
    ///
    /// T = T_supply + work/(ρ c_p volume). Used directly, this oscillates from cycle to cycle if the rise
    /// is large. So it is solved by bisection, allowing for the lower work in thinner oil.
    pub fn balanced(self, oil_state: OilTemperature, work: f64, volume: f64) -> OilTemperature {
        let Self::Warming { law, supply_temperature } = self else { return oil_state };
        let rise = if work > 0.0 { work / (HEAT_CAPACITY * volume) } else { 0.0 };
        let mut cool = supply_temperature;
        let mut hot = HOTTEST;
        for _ in 0..24 {
            let middle = (cool + hot) / 2.0;
            let rise_at_middle = rise * (law.viscosity(middle) / oil_state.viscosity).powf(HEATING_EXPONENT);
            if supply_temperature + rise_at_middle > middle { cool = middle } else { hot = middle }
        }
        OilTemperature { viscosity: law.viscosity(hot), temperature: hot }
    }
}
