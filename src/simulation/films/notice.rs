//! The warnings of the oil films, in the form in which a saved state holds them.

use serde::{Deserialize, Serialize};

use crate::engine::{Engine, RPM};
use crate::film::{HOTTEST, ZERO_CELSIUS};
use crate::warning::{Warning, running as warning};

/// Saved states store each variant as its index, so the order must not change.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum FilmNotice {
    Rests {
        film: usize,
    },
    Collapses {
        film: usize,
        speed: f64,
    },
    Overheats {
        film: usize,
    },
    Unsolved,
    /// The first cycle, which includes the journals' start, was worse than the second.
    StartGoverns,
    StillStarting,
    StillWarming,
    NeverRepeats,
}

impl FilmNotice {
    pub fn warning(self, engine: &Engine) -> Warning {
        let name = |film: usize| {
            engine.lubrication.films().get(film).map_or("a bearing".into(), |shell| shell.housing.to_string())
        };
        match self {
            Self::Rests { film } => warning::journal_contact_at_start(&name(film)),
            Self::Collapses { film, speed } => warning::film_collapses(&name(film), speed / RPM),
            Self::Overheats { film } => warning::film_overheats(&name(film), HOTTEST - ZERO_CELSIUS),
            Self::Unsolved => warning::films_not_solved(),
            Self::StartGoverns => warning::first_cycle_governs(),
            Self::StillStarting => warning::films_not_settled(),
            Self::StillWarming => warning::oil_still_warming(),
            Self::NeverRepeats => warning::orbits_not_periodic(),
        }
    }
}
