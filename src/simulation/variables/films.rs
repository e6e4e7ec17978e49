//! The variables of the oil films.

use super::{Slot, Table, Unit};
use crate::film::Oil;
use crate::simulation::{
    films::FilmFigure,
    parameter::Parameter,
    signals::{FilmSignal, Signal},
};

#[rustfmt::skip]
const SIGNALS: [(&str, FilmSignal, Unit, &str); 4] = [
    ("film", FilmSignal::Thickness, Unit::Gap, "Thickness of the oil film at its thinnest place"),
    ("pressure", FilmSignal::Pressure, Unit::Stress, "Highest pressure in the oil film"),
    ("ey", FilmSignal::OffsetY, Unit::None, "The journal's offset in its shell over the radial clearance, along y; in a big end, across the rod"),
    ("ez", FilmSignal::OffsetZ, Unit::None, "The journal's offset in its shell over the radial clearance, along z; in a big end, toward the piston"),
];

#[rustfmt::skip]
const FIGURES: [(&str, FilmFigure, Unit, &str); 5] = [
    ("film_min", FilmFigure::FilmMin, Unit::Gap, "Thinnest oil film of the last complete working cycle"),
    ("pressure_max", FilmFigure::PressureMax, Unit::Stress, "Highest pressure in the oil film in the last complete working cycle"),
    ("friction_power", FilmFigure::FrictionPower, Unit::Power, "Mean power lost in the oil film in the last complete working cycle"),
    ("flow", FilmFigure::Flow, Unit::Flow, "Mean flow out of the film's sides in the last complete working cycle, without feed pressure"),
    ("temperature", FilmFigure::Temperature, Unit::Temperature, "Temperature of the oil film in the last complete working cycle; not with a fixed viscosity"),
];

impl Table {
    pub(super) fn films(&mut self) {
        let Some(oil) = self.engine.lubrication.oil_in_use() else { return };
        if matches!(oil, Oil::Fixed { .. }) {
            let text = "Viscosity in every film, if it is fixed";
            self.add("oil.viscosity", Slot::Parameter(Parameter::Viscosity), Unit::Viscosity, text);
        } else {
            let text = "Temperature of the oil that enters the bearings, if there is a heat balance";
            self.add("oil.supply_temperature", Slot::Parameter(Parameter::SupplyTemperature), Unit::Temperature, text);
        }
        for (film, shell) in self.engine.lubrication.films().to_vec().iter().enumerate() {
            let mut add =
                |name, slot, unit, text| _ = self.add(format!("{}.{name}", shell.housing.name()), slot, unit, text);
            add("clearance", Slot::Parameter(Parameter::Clearance(film)), Unit::Gap, "Diametral clearance");
            for (name, signal, unit, text) in SIGNALS {
                add(name, Slot::Output(Signal::Film(film, signal)), unit, text);
            }
            for (name, figure, unit, text) in FIGURES {
                if figure != FilmFigure::Temperature || oil.has_temperature() {
                    add(name, Slot::Film(film, figure), unit, text);
                }
            }
        }
    }
}
