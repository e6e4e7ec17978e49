//! Numbers as people and programs write them.

use super::text::plain;
use crate::choices;

choices! {
    /// The decimal mark.
    Decimal { Point = "point", Comma = "comma" }
}

impl Decimal {
    pub fn mark(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    pub fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }
}

/// How the numbers of one file are written.
#[derive(Clone, Copy, Debug)]
pub struct Notation {
    pub decimal: Decimal,
    /// Whether the other mark may separate thousands.
    pub grouped: bool,
}

impl Notation {
    pub const PLAIN: Self = Self { decimal: Decimal::Point, grouped: false };

    /// Parses a finite number. It also accepts Fortran's exponents, `1.5D+02` and `1.5+102`.
    pub fn parse(self, text: &str) -> Option<f64> {
        let quick = if self.decimal == Decimal::Point { text.parse::<f64>().ok() } else { None };
        quick.or_else(|| self.tidy(text)?.parse().ok()).filter(|number| number.is_finite())
    }

    /// Rewrites the number in the form that Rust parses.
    fn tidy(self, text: &str) -> Option<String> {
        if text.len() > 120 {
            return None;
        }
        let text = if text.is_ascii() { text.trim().to_owned() } else { plain(text) };
        // A spreadsheet marks a number that is stored as text with an apostrophe.
        let text = text.trim_start_matches('\'');
        let (sign, digits) = text.split_at(usize::from(text.starts_with(['-', '+'])));
        let (mantissa, exponent) = digits.split_at(digits.find(['e', 'E', 'd', 'D', '+', '-']).unwrap_or(digits.len()));
        let (whole, fraction) = mantissa.split_once(self.decimal.mark()).unwrap_or((mantissa, ""));

        let separates = |c: char| c == ' ' || c == '\'' || (self.grouped && c == self.decimal.other().mark());
        let groups: Vec<&str> = whole.split(separates).collect();
        let in_threes = matches!(groups[0].len(), 1..=3)
            && !groups[0].starts_with('0')
            && groups[1..].iter().all(|group| group.len() == 3);
        let only_digits = groups.iter().chain([&fraction]).all(|part| part.bytes().all(|byte| byte.is_ascii_digit()));
        let exponent = match exponent.as_bytes() {
            [] => "0",
            [b'+' | b'-', _, _, _] if !fraction.is_empty() => exponent,
            [b'+' | b'-', ..] => return None,
            _ => &exponent[1..],
        };
        (only_digits && (groups.len() == 1 || in_threes))
            .then(|| format!("{sign}{}.{fraction}e{exponent}", groups.concat()))
    }
}

/// What a cell gives when read with a decimal point, and with a decimal comma.
pub fn readings(text: &str) -> [Option<f64>; 2] {
    [Decimal::Point, Decimal::Comma].map(|decimal| Notation { decimal, grouped: true }.parse(text))
}

pub fn is_number(text: &str) -> bool {
    readings(text).iter().any(Option::is_some)
}

/// Like [`is_number`], but also true for accounting negatives, `(12.5)` and `12.5-`. These are not parsed,
/// because `(1)` may be a column number, but they must not be taken for words either.
pub fn looks_like_number(text: &str) -> bool {
    let bracketed = text.strip_prefix('(').and_then(|inner| inner.strip_suffix(')'));
    is_number(bracketed.or(text.strip_suffix('-')).unwrap_or(text))
}

/// A number to `digits` significant digits, with an exponent only where it is very large or small.
pub fn significant(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    if rounded == 0.0 || (1e-3..1e7).contains(&rounded.abs()) {
        (rounded + 0.0).to_string()
    } else {
        format!("{rounded:e}")
    }
}
