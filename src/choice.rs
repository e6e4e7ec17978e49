//! Enums whose variants have names in files and on the command line.

pub trait Choice: Copy + PartialEq + 'static {
    const ALL: &[Self];
    const NAMES: &[&str];

    fn name(self) -> &'static str {
        Self::NAMES[Self::ALL.iter().take_while(|&&other| other != self).count()]
    }
}

/// Declares an enum together with the names that the engine file uses for it.
macro_rules! choices {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $text:literal),+ $(,)? }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        pub enum $name {
            $($(#[$variant_doc])* #[serde(rename = $text)] $variant),+
        }

        impl $crate::Choice for $name {
            const ALL: &[Self] = &[$(Self::$variant),+];
            const NAMES: &[&str] = &[$($text),+];
        }
    };
}
pub(crate) use choices;
