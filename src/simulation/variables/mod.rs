//! Every FMU variable, declared once. The value references, the model description, the columns of
//! result and load files and the reference page all come from this table.

mod coupled;
mod films;
mod parameters;
mod results;

use super::interface::{Inputs, Interface, Kind};
use super::{films::FilmFigure, guard::Indicator, history::Outcome, parameter::Parameter, signals::Signal};
use crate::engine::{Engine, HostUnit};
use crate::structure::Section;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    None,
    Angle,
    Speed,
    Pressure,
    Stress,
    Force,
    Moment,
    Length,
    Stiffness,
    Power,
    /// A length of some micrometres.
    Gap,
    Flow,
    Viscosity,
    Temperature,
}

/// The address of a variable's value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Slot {
    Parameter(Parameter),
    Input(Signal),
    Output(Signal),
    Outcome(Outcome),
    Indicator(Indicator),
    Film(usize, FilmFigure),
    Cycles,
    Warnings,
    CriticalLocation,
}

/// A variable of the FMU. Its index in the table is its value reference.
#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    pub name: String,
    pub unit: Unit,
    /// The size of its unit in SI. It is 1 except for inputs in a host's own units.
    pub scale: f64,
    pub description: &'static str,
    pub slot: Slot,
    /// The start value of a parameter or an input.
    pub start: f64,
}

impl Variable {
    pub fn is_settable(&self) -> bool {
        matches!(self.slot, Slot::Parameter(_) | Slot::Input(_))
    }

    pub fn is_input(&self) -> bool {
        matches!(self.slot, Slot::Input(_))
    }

    /// Returns its address, if it is an input.
    pub fn input(&self) -> Option<Signal> {
        if let Slot::Input(signal) = self.slot { Some(signal) } else { None }
    }

    pub fn is_integer(&self) -> bool {
        matches!(self.slot, Slot::Cycles | Slot::Warnings | Slot::Parameter(Parameter::SettleCycles))
    }

    #[cfg(feature = "cli")]
    pub fn is_real(&self) -> bool {
        !self.is_integer() && self.slot != Slot::CriticalLocation
    }
}

#[rustfmt::skip]
const SECTIONS: [(&str, Section, Unit, &str); 7] = [
    ("front.M", Section::FrontMoment, Unit::Moment, "Bending moment at the front web's centre, positive when it opens the throw"),
    ("front.Q", Section::FrontForce, Unit::Force, "Radial force in the front web, positive when it compresses the web"),
    ("rear.M", Section::RearMoment, Unit::Moment, "Bending moment at the rear web's centre, positive when it opens the throw"),
    ("rear.Q", Section::RearForce, Unit::Force, "Radial force in the rear web, positive when it compresses the web"),
    ("pin.M_radial", Section::PinRadial, Unit::Moment, "Bending moment at the pin's centre, positive with tension facing the axis"),
    ("pin.M_tangential", Section::PinTangential, Unit::Moment, "Bending moment at the pin's centre, positive with tension on the leading side"),
    ("pin.torque", Section::PinTorque, Unit::Moment, "Torque in the pin"),
];

#[rustfmt::skip]
fn of_location(location: usize) -> [(&'static str, Slot, Unit, &'static str); 4] {
    [
        ("sigma", Slot::Output(Signal::Sigma(location)), Unit::Stress, "Bending stress with its concentration, positive in tension"),
        ("tau", Slot::Output(Signal::Tau(location)), Unit::Stress, "Torsional stress with its concentration"),
        ("utilisation", Slot::Outcome(Outcome::Utilisation(location)), Unit::None, "Fatigue utilisation over the last complete working cycle"),
        ("damage", Slot::Outcome(Outcome::Damage(location)), Unit::None, "Miner's sum over the whole run; zero until the fatigue limit is exceeded"),
    ]
}

/// Returns all variables: the inputs first, then the parameters, then the outputs.
pub fn table(engine: &Engine, kind: Kind) -> Vec<Variable> {
    let mut table = Table { engine: engine.clone(), variables: Vec::new() };
    match kind {
        Kind::Stress(interface) => table.stress(interface),
        Kind::Torsion => table.torsion(),
    }
    table.variables.sort_by_key(|variable| (!variable.is_settable(), !variable.is_input()));
    table.variables
}

/// The inputs of a stress FMU, each with its address.
pub fn inputs(engine: &Engine, interface: Interface) -> Vec<(Signal, Variable)> {
    let addressed = |variable: Variable| Some((variable.input()?, variable));
    table(engine, Kind::Stress(interface)).into_iter().filter_map(addressed).collect()
}

struct Table {
    engine: Engine,
    variables: Vec<Variable>,
}

/// [`Slot::Input`] or [`Slot::Output`].
type Direction = fn(Signal) -> Slot;

fn input_if(condition: bool) -> Direction {
    if condition { Slot::Input } else { Slot::Output }
}

impl Table {
    fn add(&mut self, name: impl Into<String>, slot: Slot, unit: Unit, description: &'static str) -> &mut Variable {
        let start = match slot {
            Slot::Parameter(parameter) => *parameter.of(&mut self.engine),
            Slot::Input(Signal::Pressure(_)) => self.engine.drive.crankcase_pressure,
            _ => 0.0,
        };
        let index = self.variables.len();
        self.variables.push(Variable { name: name.into(), unit, scale: 1.0, description, slot, start });
        &mut self.variables[index]
    }

    fn torsion(&mut self) {
        let speed = self.engine.operation.speed.unwrap_or(0.0);
        self.add("mean_speed", Slot::Input(Signal::Speed), Unit::Speed, "Speed about which the shaft vibrates").start =
            speed;
        self.motion(Slot::Output, Some(Slot::Output));
        self.pressures(Slot::Output);
        self.torques(Slot::Output);
    }

    fn stress(&mut self, Interface { inputs, torque_input }: Interface) {
        let whole_shaft = inputs != Inputs::Sections;
        if inputs == Inputs::Joints {
            self.joints();
        } else {
            self.motion(input_if(inputs != Inputs::Speed), whole_shaft.then_some(Slot::Input));
        }
        if inputs == Inputs::Speed {
            self.variables[1].start = self.engine.operation.speed.unwrap_or(0.0);
        }
        if matches!(inputs, Inputs::Speed | Inputs::Pressure) {
            self.pressures(input_if(inputs == Inputs::Pressure));
        }
        if whole_shaft {
            self.rod_forces(input_if(inputs == Inputs::Forces));
        }
        self.torques(input_if(torque_input));
        self.parameters(whole_shaft);
        if whole_shaft {
            self.bearings();
        }
        self.throws(input_if(!whole_shaft));
        self.results(inputs);
        if whole_shaft {
            self.films();
        }
        if self.engine.is_coupled() && !torque_input {
            self.coupled();
        }
    }

    fn motion(&mut self, angle: Direction, speed: Option<Direction>) {
        let text = "Angle from cylinder 1's firing top dead centre";
        self.add("crank_angle", angle(Signal::CrankAngle), Unit::Angle, text);
        if let Some(speed) = speed {
            self.add("speed", speed(Signal::Speed), Unit::Speed, "Speed of the shaft, negative astern");
        }
    }

    /// Adds the inputs that are in the host's frame and units.
    fn joints(&mut self) {
        let host = self.engine.host.clone().unwrap_or_default();
        let cylinders = self.engine.drive.cylinders.len();
        let mut add = |name: String, signal, unit, own: &HostUnit, text| {
            self.add(name, Slot::Input(signal), unit, text).scale = own.scale
        };
        add("crank_angle".into(), Signal::CrankAngle, Unit::Angle, &host.angle_unit, "The host's angle of the shaft");
        add("speed".into(), Signal::Speed, Unit::Speed, &host.speed_unit, "The rate of the host's angle");
        for j in 0..cylinders {
            for (axis, name) in ["Fx", "Fy", "Fz"].iter().enumerate() {
                let text = "Force in the big end's joint, along that axis of the host's ground frame";
                add(format!("cylinder[{}].{name}", j + 1), Signal::Joint(j, axis), Unit::Force, &host.force_unit, text);
            }
        }
    }

    fn pressures(&mut self, direction: Direction) {
        for j in 0..self.engine.drive.cylinders.len() {
            let name = format!("cylinder[{}].p", j + 1);
            self.add(name, direction(Signal::Pressure(j)), Unit::Pressure, "Absolute cylinder pressure");
        }
    }

    fn rod_forces(&mut self, direction: Direction) {
        for j in 0..self.engine.drive.cylinders.len() {
            let mut add = |name, signal, text| {
                _ = self.add(format!("cylinder[{}].{name}", j + 1), direction(signal), Unit::Force, text)
            };
            add("F_radial", Signal::Radial(j), "Total force of the rod on its pin, positive toward the shaft's axis");
            add("F_tangential", Signal::Tangential(j), "Total force of the rod on its pin, positive driving");
        }
    }

    fn torques(&mut self, direction: Direction) {
        for k in 0..self.engine.bearings.len() {
            let description = "Torque in the journal, positive when the front drives the rear";
            self.add(format!("journal[{}].torque", k + 1), direction(Signal::Torque(k)), Unit::Moment, description);
        }
    }

    fn bearings(&mut self) {
        for k in 0..self.engine.supports().count() {
            let mut add = |name, signal, text| {
                _ = self.add(format!("bearing[{}].{name}", k + 1), Slot::Output(signal), Unit::Force, text)
            };
            add("Fy", Signal::BearingY(k), "Force of the shaft on the bearing, along y");
            add("Fz", Signal::BearingZ(k), "Force of the shaft on the bearing, along z, upward");
            add("F", Signal::Bearing(k), "Magnitude of the force of the shaft on the bearing");
            if self.engine.studs.is_some() && k < self.engine.bearings.len() {
                let name = |name: &str| format!("stud[{}].{name}", k + 1);
                let text = "Stress in the bearing's studs, with the preload";
                self.add(name("sigma"), Slot::Output(Signal::Stud(k)), Unit::Stress, text);
                let text = "Utilisation of the studs over the last complete working cycle";
                self.add(name("utilisation"), Slot::Outcome(Outcome::StudUtilisation(k)), Unit::None, text);
            }
        }
    }

    fn throws(&mut self, sections: Direction) {
        let sites = self.engine.layout().sites;
        for i in 0..self.engine.throws.len() {
            for (name, section, unit, text) in SECTIONS {
                self.add(format!("throw[{}].{name}", i + 1), sections(Signal::Section(i, section)), unit, text);
            }
            for (location, site) in sites.iter().enumerate().filter(|(_, site)| site.throw == i) {
                for (name, slot, unit, text) in of_location(location) {
                    self.add(format!("{}.{name}", site.name()), slot, unit, text);
                }
            }
        }
    }
}
