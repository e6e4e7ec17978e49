//! `modelDescription.xml`

use std::collections::HashMap;
use std::f64::consts::{PI, TAU};

use super::abi::CATEGORIES;
use super::config::{FmuConfig, VERSION};
use super::xml::{Element, element};
use crate::Choice;
use crate::engine::{Engine, HostUnit};
use crate::film::ZERO_CELSIUS;
use crate::simulation::Kind;
use crate::simulation::variables::{Slot, Unit, Variable};

/// The name of the binary in every FMU.
pub const MODEL_IDENTIFIER: &str = "crankfmu";

/// Name, powers of the base units, and display units with their factors.
type Definition = (&'static str, &'static [(&'static str, i8)], &'static [(&'static str, f64)]);

/// The only display unit with an offset.
const CELSIUS: &str = "degC";

const DEFINITIONS: [Definition; 11] = [
    ("rad", &[("rad", 1)], &[("deg", 180.0 / PI)]),
    ("rad/s", &[("s", -1), ("rad", 1)], &[("rpm", 60.0 / TAU)]),
    ("Pa", &[("kg", 1), ("m", -1), ("s", -2)], &[("bar", 1e-5), ("MPa", 1e-6)]),
    ("N", &[("kg", 1), ("m", 1), ("s", -2)], &[("kN", 1e-3)]),
    ("N.m", &[("kg", 1), ("m", 2), ("s", -2)], &[("kN.m", 1e-3)]),
    ("m", &[("m", 1)], &[("mm", 1e3), ("um", 1e6)]),
    ("N/m", &[("kg", 1), ("s", -2)], &[("MN/m", 1e-6)]),
    ("W", &[("kg", 1), ("m", 2), ("s", -3)], &[("kW", 1e-3)]),
    ("m3/s", &[("m", 3), ("s", -1)], &[("l/min", 6e4)]),
    ("Pa.s", &[("kg", 1), ("m", -1), ("s", -1)], &[("mPa.s", 1e3)]),
    ("K", &[("K", 1)], &[(CELSIUS, 1.0)]),
];

impl Unit {
    /// The unit and the display unit.
    pub fn names(self) -> Option<(&'static str, &'static str)> {
        Some(match self {
            Self::None => return None,
            Self::Angle => ("rad", "deg"),
            Self::Speed => ("rad/s", "rpm"),
            Self::Pressure => ("Pa", "bar"),
            Self::Stress => ("Pa", "MPa"),
            Self::Force => ("N", "kN"),
            Self::Moment => ("N.m", "kN.m"),
            Self::Length => ("m", "mm"),
            Self::Stiffness => ("N/m", "MN/m"),
            Self::Power => ("W", "kW"),
            Self::Gap => ("m", "um"),
            Self::Flow => ("m3/s", "l/min"),
            Self::Viscosity => ("Pa.s", "mPa.s"),
            Self::Temperature => ("K", CELSIUS),
        })
    }
}

/// (step, stop time): 0.5° steps over three working cycles at the file's speed.
pub fn default_experiment(engine: &Engine) -> Option<(f64, f64)> {
    let speed = engine.operation.speed.map(f64::abs).filter(|&speed| speed > 1e-3)?;
    Some((0.5_f64.to_radians() / speed, 3.0 * engine.drive.cycle() / speed))
}

pub fn write(config: &FmuConfig, variables: &[Variable]) -> String {
    let engine = &config.engine;
    let description = match config.kind {
        Kind::Stress(interface) => format!("Crankshaft stresses and fatigue from {}", interface.inputs.name()),
        Kind::Torsion => "Torsional vibration of a crankshaft".into(),
    };
    let experiment = default_experiment(&config.engine).map(|(step, stop)| {
        element("DefaultExperiment").with("startTime", 0).with("stopTime", number(stop)).with("stepSize", number(step))
    });
    let listed = in_structured_order(variables);
    // Outputs change only in a step, so none depends directly on an input. In initialisation, all do.
    let indexed_outputs = || (1..).zip(&listed).filter(|(_, (_, variable))| !variable.is_settable());
    let outputs = || indexed_outputs().map(|(index, _)| element("Unknown").with("index", index));
    let structure = element("ModelStructure")
        .child(element("Outputs").children(outputs().map(|output| output.with("dependencies", ""))))
        .child(element("InitialUnknowns").children(outputs()));
    let categories = CATEGORIES.map(|name| element("Category").with("name", name.to_string_lossy()));
    let scalars = listed.iter().map(|&(reference, variable)| scalar_variable(engine, reference, variable));

    element("fmiModelDescription")
        .with("fmiVersion", "2.0")
        .with("modelName", &config.engine.name)
        .with("guid", &config.guid)
        .with("description", description)
        .with("generationTool", format!("crankfmu {VERSION}"))
        .with("variableNamingConvention", "structured")
        .with("numberOfEventIndicators", 0)
        .child(co_simulation())
        .child(element("UnitDefinitions").children(DEFINITIONS.map(unit)).children(host_units(engine, variables)))
        .child(element("LogCategories").children(categories))
        .children(experiment)
        .child(element("ModelVariables").children(scalars))
        .child(structure)
        .document()
}

/// Returns each variable with its value reference, so that the elements of every array are consecutive, as
/// FMI 2.0 asks in section 2.2.9. Otherwise the order is that of the value references.
fn in_structured_order(variables: &[Variable]) -> Vec<(usize, &Variable)> {
    let mut first_seen = HashMap::new();
    let mut keys = Vec::new();
    for (reference, Variable { name, .. }) in variables.iter().enumerate() {
        let ends = name.match_indices(['.', '[']).map(|(end, _)| end).chain([name.len()]);
        let rank = |end: usize| {
            let subscript = name[..end].strip_suffix(']').and_then(|open| open.rsplit('[').next()?.parse().ok());
            subscript.unwrap_or_else(|| *first_seen.entry(&name[..end]).or_insert(reference))
        };
        keys.push(ends.map(rank).collect::<Vec<usize>>());
    }
    let mut listed: Vec<_> = variables.iter().enumerate().collect();
    listed.sort_by_key(|&(reference, _)| &keys[reference]);
    listed
}

fn co_simulation() -> Element {
    element("CoSimulation")
        .with("modelIdentifier", MODEL_IDENTIFIER)
        .with("canHandleVariableCommunicationStepSize", true)
        .with("canNotUseMemoryManagementFunctions", true)
        .with("canGetAndSetFMUstate", true)
        .with("canSerializeFMUstate", true)
}

pub fn number(value: f64) -> String {
    zmij::Buffer::new().format(value).to_owned()
}

fn unit((name, powers, displays): Definition) -> Element {
    let displays = displays.iter().map(|&(name, factor)| {
        let offset = (name == CELSIUS).then(|| number(-ZERO_CELSIUS));
        element("DisplayUnit").with("name", name).with("factor", number(factor)).maybe("offset", offset)
    });
    element("Unit").with("name", name).child(base_unit(powers)).children(displays)
}

/// The unit of an input that is not in SI.
fn host_unit<'a>(engine: &'a Engine, variable: &Variable) -> Option<&'a HostUnit> {
    let host = engine.host.as_ref().filter(|_| variable.scale != 1.0)?;
    Some(match variable.unit {
        Unit::Angle => &host.angle_unit,
        Unit::Speed => &host.speed_unit,
        _ => &host.force_unit,
    })
}

fn host_units(engine: &Engine, variables: &[Variable]) -> impl Iterator<Item = Element> {
    [Unit::Angle, Unit::Speed, Unit::Force].into_iter().filter_map(move |kind| {
        let own =
            variables.iter().filter(|variable| variable.unit == kind).find_map(|input| host_unit(engine, input))?;
        let (_, powers, _) = DEFINITIONS.into_iter().find(|(name, ..)| kind.names().is_some_and(|si| si.0 == *name))?;
        Some(element("Unit").with("name", &own.name).child(base_unit(powers).with("factor", number(own.scale))))
    })
}

fn base_unit(powers: &[(&'static str, i8)]) -> Element {
    powers.iter().fold(element("BaseUnit"), |base, (unit, power)| base.with(unit, power))
}

fn scalar_variable(engine: &Engine, reference: usize, variable: &Variable) -> Element {
    let (kind, causality, variability) = match variable.slot {
        Slot::Parameter(_) if variable.is_integer() => ("Integer", "parameter", "fixed"),
        Slot::Parameter(_) => ("Real", "parameter", "fixed"),
        Slot::Input(_) => ("Real", "input", "continuous"),
        Slot::Output(_) | Slot::Outcome(_) | Slot::Indicator(_) | Slot::Film(..) => ("Real", "output", "continuous"),
        Slot::Cycles | Slot::Warnings => ("Integer", "output", "discrete"),
        Slot::CriticalLocation => ("String", "output", "discrete"),
    };
    let (unit, display_unit) = match host_unit(engine, variable) {
        Some(own) => (Some(own.name.as_str()), None),
        None => variable.unit.names().unzip(),
    };
    let start = variable
        .is_settable()
        .then(|| if variable.is_integer() { variable.start.to_string() } else { number(variable.start) });
    element("ScalarVariable")
        .with("name", &variable.name)
        .with("valueReference", reference)
        .with("causality", causality)
        .with("variability", variability)
        .with("description", variable.description)
        .child(element(kind).maybe("unit", unit).maybe("displayUnit", display_unit).maybe("start", start))
}
