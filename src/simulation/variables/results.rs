//! The variables that describe the whole shaft and the whole run.

use super::{Slot, Table, Unit};
use crate::simulation::{guard::Indicator, history::Outcome, interface::Inputs, parameter::Parameter, signals::Signal};

#[rustfmt::skip]
const RESULTS: [(&str, Slot, Unit, &str); 12] = [
    ("utilisation", Slot::Outcome(Outcome::LastCycleUtilisation), Unit::None, "Highest fatigue utilisation on the shaft; 1 is the fatigue limit"),
    ("damage", Slot::Outcome(Outcome::WorstDamage), Unit::None, "Highest Miner's sum on the shaft"),
    ("critical_location", Slot::CriticalLocation, Unit::None, "Name of the location with the highest utilisation"),
    ("cycles", Slot::Cycles, Unit::None, "Number of complete working cycles"),
    ("evaluated_angle", Slot::Output(Signal::CrankAngle), Unit::Angle, "Crank angle that the outputs belong to"),
    ("utilisation_max", Slot::Outcome(Outcome::WorstCycleUtilisation), Unit::None, "Highest utilisation of any complete working cycle"),
    ("utilisation_overall", Slot::Outcome(Outcome::WholeRunUtilisation), Unit::None, "Utilisation from the stress ranges of the whole run, including slow changes"),
    ("indicated_power", Slot::Indicator(Indicator::Power), Unit::Power, "Power that the rods put into the shaft in the last complete working cycle"),
    ("evaluated_speed", Slot::Output(Signal::Speed), Unit::Speed, "Speed that the outputs belong to, negative astern"),
    ("input_error", Slot::Indicator(Indicator::InputError), Unit::None, "Share of the forces that lies across their rods in the last complete working cycle, from 0 to 1"),
    ("warnings", Slot::Warnings, Unit::None, "Number of warnings logged"),
    ("settle_cycles", Slot::Parameter(Parameter::SettleCycles), Unit::None, "Working cycles at the start that utilisation_max, utilisation_overall and damage leave out"),
];

impl Table {
    pub(super) fn results(&mut self, inputs: Inputs) {
        for (name, slot, unit, text) in RESULTS {
            let applies = match slot {
                Slot::Output(Signal::Speed) => inputs == Inputs::Joints,
                Slot::Indicator(Indicator::InputError) => inputs.gives_forces(),
                _ => true,
            };
            if applies {
                self.add(name, slot, unit, text);
            }
        }
    }
}
