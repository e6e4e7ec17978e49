//! The warnings that a run has raised, in the form in which a saved state holds them.

use std::mem::discriminant;

use serde::{Deserialize, Serialize};

use crate::engine::RPM;
use crate::simulation::{films::FilmNotice, interface::Inputs, model::Model};
use crate::warning::{Warning, running as warning};

/// A set of cylinders, throws or journals, with a bit for each.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct IndexSet(u64);

impl IndexSet {
    /// Returns the indices whose flag is true, or `None` if there are none.
    pub fn from_flags(flags: impl Iterator<Item = bool>) -> Option<Self> {
        let bits = flags.zip(0..u64::BITS).fold(0, |bits, (flag, index)| bits | u64::from(flag) << index);
        (bits != 0).then_some(Self(bits))
    }

    pub fn first(self) -> usize {
        self.0.trailing_zeros() as usize
    }

    /// Returns a text such as "cylinders 2, 5".
    fn describe(self, noun: &str) -> String {
        let numbers: Vec<_> =
            (0..u64::BITS).filter(|index| self.0 >> index & 1 == 1).map(|index| (index + 1).to_string()).collect();
        format!("{noun}{} {}", if numbers.len() > 1 { "s" } else { "" }, numbers.join(", "))
    }
}

/// The likeliest reason why forces do not lie along their rods.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum LikelyMistake {
    /// The forces would lie along their rods if they were multiplied by this factor.
    Scale(f64),
    Swapped,
    Mirrored,
    /// Other cylinders' forces fit.
    Column,
    Frame,
}

/// A warning that is given once. Saved states store each variant as its index, so the order must not change.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Notice {
    CoarseStep {
        angle: f64,
    },
    /// Steps of over half a turn, which look like smaller ones.
    Aliased,
    JointOpens {
        bearing: usize,
    },
    NoSpeed,
    AngleRate {
        by_angle: f64,
        by_speed: f64,
    },
    TooShort,
    ConstantLoads(IndexSet),
    OffTheRod {
        cylinders: IndexSet,
        share: f64,
        mistake: LikelyMistake,
    },
    Vacuum {
        cylinders: IndexSet,
        pressure: f64,
    },
    PeakPressure {
        cylinders: IndexSet,
        pressure: f64,
    },
    PeakAngle {
        cylinders: IndexSet,
        angle: f64,
    },
    Braking {
        cylinders: IndexSet,
        mean_pressure: f64,
    },
    SilentTorque(IndexSet),
    FaintTorque {
        share: f64,
    },
    Unbalanced(IndexSet),
    CoarseVibration {
        angle: f64,
    },
    NotYetVibrating,
    Mistimed {
        cylinders: IndexSet,
        angle: f64,
    },
    Film(FilmNotice),
    Whirls,
    SpeedJump {
        from: f64,
        to: f64,
    },
}

impl Notice {
    pub(super) fn is_same_kind(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Film(own), Self::Film(other)) => discriminant(own) == discriminant(other),
            _ => discriminant(self) == discriminant(other),
        }
    }

    pub fn warning(self, model: &Model) -> Warning {
        let inputs = model.interface.inputs;
        let quantity = if inputs == Inputs::Pressure { "the pressure" } else { "the pressure that the forces imply" };
        let named = |cylinders: IndexSet| cylinders.describe("cylinder");
        match self {
            Self::Film(notice) => notice.warning(&model.engine),
            Self::Whirls => {
                warning::near_whirling(model.modes().map_or(0.0, |modes| modes.dynamics.whirling_speed) / RPM)
            }
            Self::CoarseStep { angle } => warning::step_too_coarse(angle.to_degrees()),
            Self::CoarseVibration { angle } => warning::step_misses_vibration(angle.to_degrees()),
            Self::SpeedJump { from, to } => warning::speed_jump(from, to),
            Self::NotYetVibrating => warning::vibration_not_started(),
            Self::Aliased => warning::angle_aliased(),
            Self::JointOpens { bearing } => warning::stud_joint_opens(bearing + 1),
            Self::NoSpeed => warning::speed_not_connected(),
            Self::AngleRate { by_angle, by_speed } => warning::angle_and_speed_disagree(
                by_angle.to_degrees(),
                by_speed.to_degrees(),
                rate_mistake(by_speed / by_angle),
            ),
            Self::TooShort => warning::run_too_short(),
            Self::ConstantLoads(throws) if inputs == Inputs::Sections => {
                warning::loads_constant(&throws.describe("throw"))
            }
            Self::ConstantLoads(cylinders) => warning::loads_constant(&named(cylinders)),
            Self::OffTheRod { cylinders, share, mistake } => {
                warning::force_across_rod(100.0 * share, &named(cylinders), mistake.in_words())
            }
            Self::Mistimed { cylinders, angle } => warning::angle_offset(&named(cylinders), -angle.to_degrees()),
            Self::Vacuum { cylinders, pressure } if inputs == Inputs::Pressure => {
                warning::pressure_negative(&named(cylinders), pressure / 1e5)
            }
            Self::Vacuum { cylinders, pressure } => {
                warning::implied_pressure_negative(&named(cylinders), pressure / 1e5)
            }
            Self::PeakPressure { cylinders, pressure } => {
                warning::peak_pressure_unusual(&named(cylinders), quantity, pressure / 1e5)
            }
            Self::PeakAngle { cylinders, angle } => {
                warning::peak_angle_unusual(&named(cylinders), quantity, angle.to_degrees())
            }
            Self::Braking { cylinders, mean_pressure } => {
                warning::work_negative(&named(cylinders), mean_pressure / 1e5)
            }
            Self::SilentTorque(journals) => warning::torque_not_connected(&journals.describe("journal")),
            Self::FaintTorque { share } => warning::torque_too_small(100.0 * share),
            Self::Unbalanced(throws) => warning::sections_unbalanced(&throws.describe("throw")),
        }
    }
}

fn is_near(value: f64, expected: f64) -> bool {
    (0.6..1.6).contains(&(value / expected))
}

/// Names a likely mistake. `ratio` is the integral of the speed divided by the angle turned.
fn rate_mistake(ratio: f64) -> &'static str {
    match ratio {
        _ if is_near(ratio, -1.0) => " One of the two has the wrong sign.",
        _ if is_near(ratio.abs(), 9.55) => " The speed seems to be in rpm.",
        _ if is_near(ratio.abs(), 57.3) => " The speed seems to be in deg/s.",
        _ => "",
    }
}

impl LikelyMistake {
    fn in_words(self) -> &'static str {
        match self {
            Self::Scale(scale) if is_near(scale, -1.0) => "It seems to be the force on the rod, not on the pin.",
            Self::Scale(scale) if is_near(scale.abs(), 4.448) => "It seems to be in lbf.",
            Self::Scale(scale) if is_near(scale.abs(), 9.807) => "It seems to be in kgf.",
            Self::Scale(scale) if is_near(scale.abs(), 1e3) => "It seems to be in kN.",
            Self::Scale(_) => "Check its unit and sign, and rod_rotating_mass.",
            Self::Swapped => "Its two components seem to be swapped.",
            Self::Mirrored => "The shaft seems to turn the other way.",
            Self::Column => "It may belong to another cylinder.",
            Self::Frame => "Check its frame, and the zero and direction of crank_angle.",
        }
    }
}
