//! The catalogue of warnings. Each is declared once, with its code, kind, bound, text and remedy.
//!
//! An entry becomes a function, whose name is the warning's code, and a row of `docs/warnings.md`.
//! Users match and accept warnings by their codes, so a released code never changes.

use std::fmt;

use serde::Serialize;

use crate::choices;

/// Declares entries as `code(arguments) Kind [bound]: "text" => "remedy";`. The bound and the remedy are optional.
macro_rules! catalogue {
    ($($code:ident($($name:ident: $type:ty),*) $kind:ident $([$bound:expr])?: $text:literal $(=> $remedy:literal)?;)+) => {
        $(pub fn $code($($name: $type),*) -> super::Warning {
            super::Warning {
                code: stringify!($code),
                kind: catalogue!(@$kind),
                text: format!($text),
                remedy: catalogue!(@remedy $($remedy)?),
                bound: None $(.or(Some($bound).filter(|bound: &f64| bound.is_finite())))?,
            }
        })+

        /// The code of each entry.
        #[cfg(feature = "cli")]
        pub const CODES: &[&str] = &[$(stringify!($code)),+];

        /// The code, kind, bound, text and remedy of each entry, as they are written.
        #[cfg(test)]
        pub const ENTRIES: &[[&str; 5]] =
            &[$([stringify!($code), stringify!($kind), stringify!($($bound)?), $text, concat!($($remedy)?)]),+];
    };
    (@remedy) => { String::new() };
    (@remedy $remedy:literal) => { format!($remedy) };
    (@Note) => { None };
    (@$kind:ident) => { Some(super::Doubt::$kind) };
}

pub mod engine;
#[cfg(feature = "cli")]
pub mod files;
pub mod running;
#[cfg(feature = "cli")]
pub mod study;

choices! {
    /// The reason why a result may be too low.
    Doubt {
        /// No engine makes such loads: a unit, sign, angle or column is wrong.
        ImplausibleLoads = "implausible_loads",
        /// A value of the engine file is very unusual, and lowers the result.
        ImplausibleInput = "implausible_input",
        /// The calculation needs something that was not given.
        MissingInput = "missing_input",
        /// Something was given that the chosen methods ignore.
        UnusedInput = "unused_input",
        /// A formula or method is used outside the range in which it is known to be valid.
        OutsideRange = "outside_range",
        /// Steps, points or a mesh are too coarse to resolve the peak.
        TooCoarse = "too_coarse",
        /// The loads cover too little.
        TooShort = "too_short",
        /// The shaft has a place or an effect that no method here covers.
        NotAssessed = "not_assessed",
    }
}

/// Something that the reader of a result must know. Only the catalogue makes one.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Warning {
    pub code: &'static str,
    /// `None` for a note, which cannot hide a failure.
    pub kind: Option<Doubt>,
    pub text: String,
    /// Empty if nothing needs to be done.
    pub remedy: String,
    /// The largest factor by which the true utilisation may exceed the calculated one. A doubt without a bound may
    /// concern every part, and not only the crankshaft.
    #[serde(skip)]
    pub bound: Option<f64>,
}

impl Warning {
    /// Makes this a note if `is_harmless`, that is, where it cannot hide a failure.
    pub fn note_if(self, is_harmless: bool) -> Self {
        Self { kind: self.kind.filter(|_| !is_harmless), ..self }
    }

    /// Names the file or the part that the warning is about.
    pub fn about(self, subject: impl fmt::Display) -> Self {
        Self { text: format!("{subject}: {}", self.text), ..self }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let space = if self.remedy.is_empty() { "" } else { " " };
        write!(f, "{}: {}{space}{}", self.code, self.text, self.remedy)
    }
}

/// Returns the warnings as they are logged and printed.
#[cfg(feature = "cli")]
pub fn lines(warnings: &[Warning]) -> Vec<String> {
    warnings.iter().map(Warning::to_string).collect()
}

/// Returns every code of the catalogue.
#[cfg(feature = "cli")]
pub fn codes() -> impl Iterator<Item = &'static str> + Clone {
    [engine::CODES, files::CODES, running::CODES, study::CODES].into_iter().flatten().copied()
}
