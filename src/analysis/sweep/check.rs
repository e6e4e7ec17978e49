//! One load of one part, and its limits.

use super::m68;
use crate::Choice;
use crate::analysis::steady::Point;
use crate::choices;
use crate::torsion::Gauge;
use crate::verdict::PartStatus;

choices! {
    /// The kind of load on a part. Amplitudes are half the range of all orders, added with their phases.
    Load {
        /// The utilisation of the crankshaft, the studs or the oil films.
        Utilisation = "utilisation",
        /// The amplitude of a shaft's nominal stress.
        Stress = "stress",
        VibratoryTorque = "vibratory_torque",
        MeanTorque = "mean_torque",
        /// The largest torque, mean included.
        PeakTorque = "peak_torque",
        Heat = "heat",
        /// How far a mesh's torque falls from its mean toward zero, over that mean. Above 1 the teeth separate.
        Hammering = "hammering",
        /// The amplitude of a rotor's electrical angle.
        Swing = "swing",
    }
}

impl Load {
    pub fn in_words(self) -> String {
        if self == Self::Swing { "angular amplitude".into() } else { self.name().replace('_', " ") }
    }
}

/// Where a load is read.
#[derive(Clone, Debug)]
pub enum Source {
    Crankshaft,
    /// Another figure of the crankshaft's [`Point`].
    Point(fn(&Point) -> f64),
    Gauge(Gauge),
    /// The torque of the worst journal.
    Journals,
    /// The link of this station.
    Link(usize),
}

#[derive(Clone, Copy, Debug)]
pub enum Limit {
    Fixed(f64),
    /// A stress that M68 lowers toward the rated speed.
    M68 {
        stress: f64,
        rated_speed: f64,
    },
}

impl Limit {
    pub fn at(self, speed: f64) -> f64 {
        match self {
            Self::Fixed(limit) => limit,
            Self::M68 { stress, rated_speed } => stress * m68::speed_factor(speed / rated_speed),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Check {
    /// The part's name, such as "the coupling at flywheel".
    pub part: String,
    pub load: Load,
    pub source: Source,
    /// The limit for continuous running.
    pub continuous: Option<Limit>,
    /// The transient limit, which also applies while the engine passes through a speed.
    pub passing: Option<Limit>,
}

impl Check {
    /// Returns a check without limits, whose load is only shown.
    pub fn new(part: &str, load: Load, source: Source) -> Self {
        Self { part: part.into(), load, source, continuous: None, passing: None }
    }

    pub fn continuous(self, limit: impl Into<Option<f64>>) -> Self {
        Self { continuous: limit.into().map(Limit::Fixed), ..self }
    }

    pub fn transient(self, limit: impl Into<Option<f64>>) -> Self {
        Self { passing: limit.into().map(Limit::Fixed), ..self }
    }

    /// The limit above which a speed is barred.
    pub fn barring(&self) -> Option<Limit> {
        self.continuous.or(self.passing)
    }

    /// Returns the part's row in a verdict.
    pub fn status(&self, share_of_limit: Option<f64>) -> PartStatus {
        PartStatus::new(self.part.trim_start_matches("the "), share_of_limit)
    }

    pub fn is_of_driveline(&self) -> bool {
        matches!(self.source, Source::Gauge(_) | Source::Link(_))
    }

    /// Returns a name such as "the heat of the coupling at flywheel".
    pub fn name(&self) -> String {
        match self.load {
            Load::Utilisation => self.part.clone(),
            load => format!("the {} of {}", load.in_words(), self.part),
        }
    }
}
