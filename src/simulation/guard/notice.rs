//! What the guard has to say, and its words for it.

use std::mem::discriminant;

use serde::{Deserialize, Serialize};

use crate::simulation::{FilmNotice, Inputs, Model};
use crate::verdict::{Doubt, Warning};

/// Some cylinders, throws or journals, as a bit for each.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct IndexSet(u64);

impl IndexSet {
    /// Those for which the answer is yes; `None` if there are none.
    pub fn those(answers: impl Iterator<Item = bool>) -> Option<Self> {
        let bits = answers.zip(0..u64::BITS).fold(0, |bits, (answer, index)| bits | u64::from(answer) << index);
        (bits != 0).then_some(Self(bits))
    }

    pub fn first(self) -> usize {
        self.0.trailing_zeros() as usize
    }

    /// Such as "cylinders 2, 5".
    fn called(self, noun: &str) -> String {
        let numbers: Vec<_> =
            (0..u64::BITS).filter(|index| self.0 >> index & 1 == 1).map(|index| (index + 1).to_string()).collect();
        format!("{noun}{} {}", if numbers.len() > 1 { "s" } else { "" }, numbers.join(", "))
    }
}

/// The likeliest reason why forces do not lie along their rods.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum LikelyMistake {
    /// They would, were they so many times as large.
    Scale(f64),
    Swapped,
    Mirrored,
    /// Other cylinders' forces fit.
    Column,
    Frame,
}

/// Something that the user should hear of, once. Saved states hold these by their order here.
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
    Silent(IndexSet),
    OffTheRod {
        cylinders: IndexSet,
        share: f64,
        slip: LikelyMistake,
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
    SpeedLeap {
        from: f64,
        to: f64,
    },
}

impl Notice {
    pub(super) fn is_of_a_kind_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Film(own), Self::Film(other)) => discriminant(own) == discriminant(other),
            _ => discriminant(self) == discriminant(other),
        }
    }

    pub fn warning(self, model: &Model) -> Warning {
        if let Self::Film(notice) = self {
            return notice.warning(model);
        }
        if let (Self::Whirls, Some(modes)) = (self, model.modes()) {
            return modes.too_fast();
        }
        let (text, remedy) = self.words(model.interface.inputs);
        let kind = match self {
            Self::CoarseStep { .. } | Self::Aliased | Self::CoarseVibration { .. } | Self::SpeedLeap { .. } => {
                Doubt::TooCoarse
            }
            Self::JointOpens { .. } => Doubt::OutsideRange,
            Self::TooShort | Self::NotYetVibrating => Doubt::TooShort,
            _ => Doubt::ImplausibleLoads,
        };
        Warning::doubt(kind, text, remedy)
    }

    fn words(self, inputs: Inputs) -> (String, String) {
        let of_pressure =
            if inputs == Inputs::Pressure { "the pressure" } else { "the pressure that the forces imply" };
        let (text, remedy) = match self {
            Self::Film(_) => unreachable!("the films have words of their own"),
            Self::Whirls => ("the shaft came near the speed at which it whirls".into(), "check the speed"),
            Self::CoarseStep { angle } => (
                format!(
                    "a step of {:.1} deg of crank angle is too coarse to catch the firing peak, so utilisation and \
                     damage may be too low",
                    angle.to_degrees()
                ),
                "use steps of 1 deg or less, and check the unit of crank_angle",
            ),
            Self::CoarseVibration { angle } => (
                format!("a step of {:.1} deg of crank angle misses the peaks of the torsional vibration", angle.to_degrees()),
                "use steps of 2 deg or less",
            ),
            Self::SpeedLeap { from, to } => (
                format!("the speed leapt from {from:.1} to {to:.1} rad/s in one step, over any critical speed between"),
                "take steps in which it changes by under 1 %",
            ),
            Self::NotYetVibrating => (
                "the vibration is found from the first working cycle, and no whole cycle followed it".into(),
                "give at least two cycles",
            ),
            Self::Aliased => (
                "crank_angle jumps by over half a turn at each step, so that cycles cannot be counted".into(),
                "use steps of 1 deg or less, and check the unit of crank_angle",
            ),
            Self::JointOpens { bearing } => (
                format!("the joint of bearing {}'s cap would open, and its studs then carry more than is shown", bearing + 1),
                "raise the preload",
            ),
            Self::NoSpeed => (
                "the shaft turned a whole cycle with `speed` at zero, so no inertia or centrifugal force was added".into(),
                "connect it",
            ),
            Self::AngleRate { by_angle, by_speed } => (
                format!(
                    "crank_angle advanced {:.0} deg while the speed and the time gave {:.0} deg",
                    by_angle.to_degrees(),
                    by_speed.to_degrees()
                ),
                rate_remedy(by_speed / by_angle),
            ),
            Self::TooShort => (
                "the loads cover less than one working cycle beyond any left to settle, so the utilisation may be too low".into(),
                "give at least one whole cycle, in steps of 1 deg or less",
            ),
            Self::Silent(members) => {
                let noun = if inputs == Inputs::Sections { "throw" } else { "cylinder" };
                (format!("the loads of {} did not change in a whole cycle", members.called(noun)), "connect every input")
            }
            Self::OffTheRod { cylinders, share, slip } => {
                let text = format!("{:.0} % of the force of {} lies across the rod", 100.0 * share, cylinders.called("cylinder"));
                return (text, slip.remedy());
            }
            Self::Mistimed { cylinders, angle } => (
                format!(
                    "the rod of {} swings as if the crank angle were about {:.0} deg {}",
                    cylinders.called("cylinder"),
                    angle.to_degrees().abs(),
                    if angle > 0.0 { "smaller" } else { "larger" }
                ),
                "check host.tdc_angle, which `crankfmu connect` finds, and that angle and forces are of one instant",
            ),
            Self::Vacuum { cylinders, pressure } => (
                format!("in {}, {of_pressure} falls to {:.1} bar absolute", cylinders.called("cylinder"), pressure / 1e5),
                match inputs {
                    Inputs::Pressure => "check its sign and its zero",
                    _ => "check that the force is the one on the pin, or that host.force_on says so; then its unit, and \
                          the reciprocating mass",
                },
            ),
            Self::PeakPressure { cylinders, pressure } => (
                format!("in {}, {of_pressure} peaks at {:.4} bar, which is implausible", cylinders.called("cylinder"), pressure / 1e5),
                "check the unit; settle_cycles leaves out a spike at the start",
            ),
            Self::PeakAngle { cylinders, angle } => (
                format!(
                    "in {}, {of_pressure} peaks {:.0} deg after the firing top dead centre",
                    cylinders.called("cylinder"),
                    angle.to_degrees()
                ),
                "check the zero of crank_angle, the firing order, and which input belongs to which cylinder",
            ),
            Self::Braking { cylinders, mean_pressure } => (
                format!(
                    "the work of {} is negative, at a mean pressure of {:.1} bar, which motoring does not explain",
                    cylinders.called("cylinder"),
                    mean_pressure / 1e5
                ),
                "check the signs of the loads, and the zero and direction of crank_angle",
            ),
            Self::SilentTorque(journals) => {
                (format!("the torque of {} was zero for a whole cycle", journals.called("journal")), "connect every torque")
            }
            Self::FaintTorque { share } => (
                format!("the journals' torques are only {:.1} % of those that the rods put into a rigid shaft", 100.0 * share),
                "check their unit",
            ),
            Self::Unbalanced(throws) => (
                format!("in {}, the webs' moments and forces do not balance the pin's moment", throws.called("throw")),
                "check their units, their signs, and where the sections are cut",
            ),
        };
        (text, remedy.into())
    }
}

fn is_near(value: f64, expected: f64) -> bool {
    (0.6..1.6).contains(&(value / expected))
}

/// `ratio` is what the speed gives over what the angle does.
fn rate_remedy(ratio: f64) -> &'static str {
    match ratio {
        _ if is_near(ratio, -1.0) => "one of the two has the wrong sign: check the units and signs of both",
        _ if is_near(ratio.abs(), 9.55) => "the speed seems to be in rpm: check the units",
        _ if is_near(ratio.abs(), 57.3) => "the speed seems to be in deg/s: check the units",
        _ => "check the units of all three, and that both inputs are connected",
    }
}

impl LikelyMistake {
    fn remedy(self) -> String {
        let likely = match self {
            Self::Scale(scale) if is_near(scale, -1.0) => "it seems to be the force on the rod, not on the pin",
            Self::Scale(scale) if is_near(scale.abs(), 4.448) => "it seems to be in lbf",
            Self::Scale(scale) if is_near(scale.abs(), 9.807) => "it seems to be in kgf",
            Self::Scale(scale) if is_near(scale.abs(), 1e3) => "it seems to be in kN",
            Self::Scale(_) => "check its unit and sign, and rod_rotating_mass",
            Self::Swapped => "its two components seem to be swapped",
            Self::Mirrored => "the shaft seems to turn the other way",
            Self::Column => "it may belong to another cylinder",
            Self::Frame => "check its frame, and the zero and direction of crank_angle",
        };
        format!("{likely}; `crankfmu connect` finds the wiring from a cycle of the joints' forces")
    }
}
