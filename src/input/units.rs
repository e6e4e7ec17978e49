//! Units, and quantities such as `110 mm`.

use std::f64::consts::{PI, TAU};

use super::number::{Notation, readings, significant};
use super::text::plain;
use crate::film::ZERO_CELSIUS;

pub use crate::engine::RPM;
const KGF: f64 = 9.80665;
const INCH: f64 = 0.0254;
const POUND: f64 = 0.45359237;
const LBF: f64 = POUND * KGF;
/// The reference of gauge pressures.
const ATMOSPHERE: f64 = 101_325.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dimension {
    Length,
    Mass,
    Time,
    Angle,
    Speed,
    Force,
    Torque,
    Pressure,
    Stress,
    Density,
    Unbalance,
    Inertia,
    Stiffness,
    RotationalStiffness,
    RotationalFlexibility,
    RotationalDamping,
    Power,
    Viscosity,
    KinematicViscosity,
    Temperature,
}

/// The SI value is the number times `scale`, plus `offset`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit {
    pub scale: f64,
    pub offset: f64,
}

impl Unit {
    pub const DEGREE: Self = Self { scale: PI / 180.0, offset: 0.0 };

    pub fn to_si(self, number: f64) -> f64 {
        number * self.scale + self.offset
    }

    pub fn times(self, factor: f64) -> Self {
        Self { scale: self.scale * factor, ..self }
    }

    pub fn gauge(self) -> Self {
        Self { offset: ATMOSPHERE, ..self }
    }
}

/// Spellings, in lower case and without spaces, and their size in SI.
type Spellings = &'static [(&'static str, f64)];

const LENGTHS: Spellings = &[
    ("m", 1.0),
    ("cm", 1e-2),
    ("mm", 1e-3),
    ("um", 1e-6),
    ("micron", 1e-6),
    ("in", INCH),
    ("inch", INCH),
    ("ft", 12.0 * INCH),
];
const MASSES: Spellings =
    &[("kg", 1.0), ("g", 1e-3), ("t", 1e3), ("lb", POUND), ("lbs", POUND), ("lbm", POUND), ("oz", POUND / 16.0)];
const TIMES: Spellings = &[
    ("s", 1.0),
    ("sec", 1.0),
    ("second", 1.0),
    ("seconds", 1.0),
    ("秒", 1.0),
    ("с", 1.0),
    ("ms", 1e-3),
    ("us", 1e-6),
    ("min", 60.0),
];
const FORCES: Spellings = &[
    ("n", 1.0),
    ("newton", 1.0),
    ("н", 1.0),
    ("dan", 10.0),
    ("kn", 1e3),
    ("кн", 1e3),
    ("mn", 1e6),
    ("gn", 1e9),
    ("kgf", KGF),
    ("kp", KGF),
    ("tf", 1e3 * KGF),
    ("lbf", LBF),
];
const PRESSURES: Spellings = &[
    ("pa", 1.0),
    ("hpa", 1e2),
    ("kpa", 1e3),
    ("mpa", 1e6),
    ("gpa", 1e9),
    ("bar", 1e5),
    ("mbar", 1e2),
    ("па", 1.0),
    ("кпа", 1e3),
    ("мпа", 1e6),
    ("бар", 1e5),
    ("atm", ATMOSPHERE),
    ("psi", LBF / (INCH * INCH)),
    ("ksi", 1e3 * LBF / (INCH * INCH)),
    ("kg/cm2", KGF * 1e4),
    ("kg/mm2", KGF * 1e6),
];
const SMALL_ANGLES: Spellings = &[("mrad", 1e-3), ("urad", 1e-6), ("nrad", 1e-9)];
const POWERS: Spellings = &[("w", 1.0), ("kw", 1e3), ("mw", 1e6), ("hp", 550.0 * 12.0 * INCH * LBF)];
const VISCOSITIES: Spellings =
    &[("pas", 1.0), ("mpas", 1e-3), ("cp", 1e-3), ("ns/m2", 1.0), ("ureyn", 1e-6 * LBF / (INCH * INCH))];
const KINEMATIC_VISCOSITIES: Spellings = &[("mm2/s", 1e-6), ("cst", 1e-6), ("m2/s", 1.0)];
const SPEEDS: Spellings = &[
    ("rpm", RPM),
    ("1/min", RPM),
    ("/min", RPM),
    ("min-1", RPM),
    ("r/min", RPM),
    ("rev/min", RPM),
    ("u/min", RPM),
    ("upm", RPM),
    ("об/мин", RPM),
    ("rad/s", 1.0),
    ("rad/sec", 1.0),
    ("deg/s", PI / 180.0),
    ("deg/sec", PI / 180.0),
    ("rev/s", TAU),
];
/// Words that follow a degree sign, or stand for it, in the heading of a crank angle.
#[rustfmt::skip]
const CRANK_WORDS: [&str; 16] = [
    "degrees", "degree", "deg", "grad", "度", "도", "град", "пкв", "cad", "ca", "kw", "atdc", "nzot", "not", "ot",
    "crankangle",
];
/// Words that end the unit of an angle counted backward: before top dead centre.
const BACKWARD: [&str; 3] = ["btdc", "vzot", "vot"];

fn look_up(spellings: Spellings, text: &str) -> Option<f64> {
    spellings.iter().find(|(spelling, _)| *spelling == text).map(|&(_, scale)| scale)
}

fn degrees(text: &str) -> Option<f64> {
    let rest = CRANK_WORDS.iter().fold(text.to_owned(), |rest, word| rest.replacen(word, "", 1));
    (rest.is_empty() && !matches!(text, "" | "crankangle")).then_some(Unit::DEGREE.scale)
}

/// The scale of a product of two units: one from `first`, followed by one that `rest` parses.
fn product(first: Spellings, text: &str, rest: impl Fn(&str) -> Option<f64>) -> Option<f64> {
    first.iter().find_map(|&(spelling, scale)| Some(scale * rest(text.strip_prefix(spelling)?)?))
}

/// The scale of a torque within a longer unit. There, as in `lb in s2`, `lb` and `kg` can only be forces.
fn moment(text: &str) -> Option<f64> {
    let weights = &[("lb", LBF), ("lbs", LBF), ("kg", KGF)];
    Dimension::Torque
        .scale(text)
        .or_else(|| product(weights, text, |rest| Dimension::Length.scale(rest)))
        .or_else(|| product(LENGTHS, text, |rest| look_up(weights, rest.trim_start_matches('-'))))
}

impl Dimension {
    #[cfg(test)]
    #[rustfmt::skip]
    pub const ALL: [Self; 20] = {
        use Dimension::*;
        [
            Length, Mass, Time, Angle, Speed, Force, Torque, Pressure, Stress, Density, Unbalance, Inertia, Stiffness,
            RotationalStiffness, RotationalFlexibility, RotationalDamping, Power, Viscosity, KinematicViscosity,
            Temperature,
        ]
    };

    /// The unit that `text` names, if it is one of this dimension.
    pub fn unit(self, text: &str) -> Option<Unit> {
        let text = plain(text);
        // Case is ignored, except that "milli" and "mega" must not be confused. A viscosity is never in mega units.
        let is_confusable = ["mN", "mPa", "mW", "Mm", "Mg", "Mrad"].iter().any(|prefix| text.starts_with(prefix));
        if self != Self::Viscosity && is_confusable || self == Self::RotationalFlexibility && text.contains("mN") {
            return None;
        }
        let kept = |c: &char| !c.is_whitespace() && !"·⋅∙*^._()[]{}".contains(*c);
        let text = text.to_lowercase().replace('μ', "u").replace('°', "deg").chars().filter(kept).collect::<String>();
        let absolute = |text: &str| self.scale(text).map(|scale| Unit { scale, offset: 0.0 });
        let marked = |marks: &[&str]| {
            marks.iter().find_map(|mark| absolute(text.strip_suffix(mark)?.trim_end_matches([',', '-'])))
        };
        match self {
            Self::Pressure => absolute(&text)
                .or_else(|| marked(&["a", "abs", "absolute", "absolut"]))
                .or_else(|| marked(&["g", "gauge", "gage", "rel", "relative", "relativ", "ü"]).map(Unit::gauge)),
            Self::Temperature => match text.trim_start_matches("deg") {
                "k" => Some(Unit { scale: 1.0, offset: 0.0 }),
                "c" => Some(Unit { scale: 1.0, offset: ZERO_CELSIUS }),
                "f" => Some(Unit { scale: 1.0 / 1.8, offset: ZERO_CELSIUS - 32.0 / 1.8 }),
                _ => None,
            },
            _ => absolute(&text),
        }
    }

    fn scale(self, text: &str) -> Option<f64> {
        let length = |text: &str| look_up(LENGTHS, text.trim_start_matches('-'));
        let raised =
            |text: &str, power: char| Some(length(text.strip_suffix(power)?)?.powi(power.to_digit(10)? as i32));
        match self {
            Self::Length => length(text),
            Self::Mass => look_up(MASSES, text),
            Self::Time => look_up(TIMES, text),
            Self::Speed => look_up(SPEEDS, text),
            Self::Power => look_up(POWERS, text),
            Self::Viscosity => look_up(VISCOSITIES, text),
            Self::KinematicViscosity => look_up(KINEMATIC_VISCOSITIES, text),
            // Temperature units have offsets, so `unit` handles them.
            Self::Temperature => None,
            Self::Force => look_up(FORCES, text),
            Self::Angle if matches!(text, "rad" | "radian" | "radians") => Some(1.0),
            Self::Angle => match BACKWARD.iter().find_map(|word| text.strip_suffix(word)) {
                Some("") => Some(-Unit::DEGREE.scale),
                Some(forward) => degrees(forward).map(|scale| -scale),
                None => degrees(text),
            },
            Self::Torque => product(FORCES, text, length)
                .or_else(|| product(LENGTHS, text, |rest| matches!(rest, "lbf" | "-lbf").then_some(LBF))),
            Self::Pressure | Self::Stress => look_up(PRESSURES, text)
                .or_else(|| product(FORCES, text, |rest| Some(1.0 / raised(rest.strip_prefix('/')?, '2')?))),
            Self::Density => product(MASSES, text, |rest| Some(1.0 / raised(rest.strip_prefix('/')?, '3')?)),
            Self::Unbalance => product(MASSES, text, length),
            Self::Inertia => product(MASSES, text, |rest| raised(rest, '2')).or_else(|| {
                let text = text.trim_end_matches("/rad");
                moment(text.strip_suffix("s2").or(text.strip_suffix("sec2"))?.trim_end_matches('-'))
            }),
            Self::RotationalFlexibility => {
                let (angle, torque) = text.split_once('/')?;
                Some(look_up(SMALL_ANGLES, angle).or(Self::Angle.scale(angle))? / moment(torque)?)
            }
            Self::Stiffness => product(FORCES, text, |rest| Some(1.0 / length(rest.strip_prefix('/')?)?)),
            Self::RotationalStiffness | Self::RotationalDamping => {
                let (torque, angle) = text.split_once('/')?;
                let torque = if self == Self::RotationalDamping { torque.strip_suffix('s')? } else { torque };
                Some(moment(torque)? / Self::Angle.scale(angle)?)
            }
        }
    }

    /// The dimension's name and common units. The first is the one that figures are shown in.
    pub fn describe(self) -> (&'static str, &'static [&'static str]) {
        match self {
            Self::Length => ("length", &["mm", "m", "cm", "µm", "in", "ft"]),
            Self::Mass => ("mass", &["kg", "g", "t", "lb"]),
            Self::Time => ("time", &["s", "ms", "µs", "min"]),
            Self::Angle => ("angle", &["deg", "°", "rad"]),
            Self::Speed => ("speed", &["rpm", "1/min", "rad/s"]),
            Self::Force => ("force", &["kN", "N", "MN", "kgf", "lbf"]),
            Self::Torque => ("torque", &["N m", "kN m", "N mm", "kgf m", "lbf ft"]),
            Self::Pressure => ("pressure", &["bar", "Pa", "kPa", "MPa", "psi", "kgf/cm2", "barg", "psig"]),
            Self::Stress => ("stress", &["MPa", "GPa", "N/mm2", "kgf/mm2", "ksi"]),
            Self::Density => ("density", &["kg/m3", "g/cm3", "lb/in3"]),
            Self::Unbalance => ("unbalance", &["kg m", "kg mm", "g cm", "oz in"]),
            Self::Inertia => ("moment of inertia", &["kg m2", "kg cm2", "lb in2", "N m s2", "kgf cm s2", "lbf in s2"]),
            Self::Stiffness => ("stiffness", &["MN/m", "N/m", "N/mm", "kN/mm", "lbf/in"]),
            Self::RotationalStiffness => ("rotational stiffness", &["MN m/rad", "kN m/rad", "N m/rad", "N m/deg"]),
            Self::RotationalFlexibility => ("rotational flexibility", &["rad/(MN m)", "nrad/(N m)", "rad/(lbf in)"]),
            Self::RotationalDamping => ("rotational damping", &["N m s/rad", "kN m s/rad"]),
            Self::Viscosity => ("viscosity", &["mPa s", "Pa s", "cP", "µreyn"]),
            Self::KinematicViscosity => ("kinematic viscosity", &["mm2/s", "cSt"]),
            Self::Temperature => ("temperature", &["°C", "degC", "K", "°F"]),
            Self::Power => ("power", &["kW", "W", "MW", "hp"]),
        }
    }

    /// The remedy for a missing or wrong unit.
    pub fn advice(self) -> String {
        let (name, units) = self.describe();
        format!("use a unit of {name}: {}", units.join(", "))
    }

    /// Formats an SI value in the usual unit.
    pub fn show(self, value: f64) -> String {
        let name = self.describe().1[0];
        format!("{} {name}", significant(self.unit(name).map_or(value, |unit| (value - unit.offset) / unit.scale), 6))
    }

    /// Reads a number with its unit. An error is a cause and a remedy.
    pub fn quantity(self, text: &str) -> Result<f64, (String, String)> {
        let text = plain(text);
        let example = || format!("write a number and its unit, such as \"12.5 {}\"", self.describe().1[0]);
        if text.len() > 80 {
            return Err(("this is too long for a quantity".into(), example()));
        }
        let splits = text.char_indices().rev().map(|(at, c)| text.split_at(at + c.len_utf8()));
        let mut splits = splits.filter(|(number, _)| readings(number) != [None; 2]).peekable();
        let Some(&(_, rest)) = splits.peek() else {
            return Err((format!("\"{text}\" does not start with a number"), example()));
        };
        // In "1500 1/min" the unit starts with a digit. "15001/min" could be either speed.
        let is_clear =
            |(number, unit): &(&str, &str)| !unit.starts_with(|c: char| c.is_ascii_digit()) || number.ends_with(' ');
        let is_ambiguous = |number: &str| number.ends_with('1') && text[number.len()..].starts_with('/');
        let found = splits.filter(is_clear).find_map(|(number, unit)| Some((number.trim(), self.unit(unit)?)));
        let Some((number, unit)) = found.filter(|(number, _)| !is_ambiguous(number)) else {
            let cause = match rest.trim() {
                "" => format!("\"{text}\" has no unit"),
                unit => format!("\"{unit}\" is not a unit of {}", self.describe().0),
            };
            return Err((cause, self.advice()));
        };
        let number = match (Notation::PLAIN.parse(number), readings(number)) {
            (Some(number), _) | (_, [Some(number), None] | [None, Some(number)]) => number,
            _ => {
                let cause = format!("the comma in \"{number}\" may mark decimals or thousands");
                return Err((cause, "use a decimal point, and no thousands separator".into()));
            }
        };
        let value = unit.to_si(number);
        if value.is_finite() { Ok(value) } else { Err((format!("\"{text}\" is too large"), example())) }
    }
}
