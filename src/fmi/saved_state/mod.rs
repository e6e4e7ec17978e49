//! A state as bytes: a tag, the format's version, a CRC-32 of the rest, then that in the postcard
//! wire format: a [`Record`], and since format 2 its [`Additions`].
//!
//! Users keep these bytes. A change to them, or to anything in them, needs a new version and a way
//! to read the old. `tests/frozen` holds a sample of each.

mod fingerprint;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::config::FmuConfig;
use super::design::Design;
use super::phase::Phase;
use super::state::{Core, Stale, State, check, input_limit};
use crate::simulation::variables::{self, Slot, Variable};
use crate::simulation::{Companion, CompanionRecord2, InputValues, Kind, Signal, Simulation, SimulationRecord1};
use crate::warning::{self, Warning};
use fingerprint::fingerprint;

const TAG: &[u8; 8] = b"CRANKFMU";
const VERSION: u32 = 4;

const DAMAGED: &str = "the saved state is damaged or cut short; restore it from a whole copy";
const FOREIGN: &str = "the saved state is of another engine or kind of FMU; load it into the FMU that saved it";

/// `S` and `C` are the records of the stress model and of the companion, which differ from format to format.
#[derive(Serialize, Deserialize)]
struct Record<S, C> {
    fingerprint: u32,
    phase: Phase,
    /// The inputs and parameters by name, so that a later release can add some.
    values: Vec<(String, f64)>,
    /// The loads that the outputs belong to, in the order of [`evaluated_signals`].
    evaluated: Vec<f64>,
    core: CoreRecord<S, C>,
}

#[derive(Serialize, Deserialize)]
enum CoreRecord<S, C> {
    /// Before the first step there is nothing to remember.
    Initial,
    Stress(S),
    Torsion(C),
}

#[derive(Serialize, Deserialize)]
struct Additions {
    design: Design,
    stop_time: Option<f64>,
    warnings: u32,
}

fn evaluated_signals(config: &FmuConfig) -> Vec<Signal> {
    match config.kind {
        Kind::Stress(interface) => {
            variables::inputs(&config.engine, interface.resolved()).into_iter().map(|input| input.0).collect()
        }
        Kind::Torsion => vec![Signal::Speed],
    }
}

pub fn write(state: &mut State, config: &FmuConfig, variables: &[Variable]) -> Result<Vec<u8>, String> {
    let named = |variable: &Variable| Some((variable.name.clone(), *state.setting(variable.slot)?));
    let record = Record {
        values: variables.iter().filter_map(named).collect(),
        fingerprint: fingerprint(config),
        phase: state.phase,
        evaluated: evaluated_signals(config).into_iter().map(|signal| state.core.signal(signal)).collect(),
        core: match &state.core {
            _ if state.phase.is_initial() => CoreRecord::Initial,
            Core::Stress(simulation) => CoreRecord::Stress(simulation.save()),
            Core::Torsion(companion) => CoreRecord::Torsion(companion.save()),
        },
    };
    let additions = Additions { design: config.design.clone(), stop_time: state.stop_time, warnings: state.warnings };
    postcard::to_stdvec(&(record, additions)).map(|body| seal(VERSION, &body)).map_err(|error| error.to_string())
}

/// Puts the tag, the version and the checksum before a body.
pub fn seal(version: u32, body: &[u8]) -> Vec<u8> {
    [&TAG[..], &version.to_le_bytes(), &crc32fast::hash(body).to_le_bytes(), body].concat()
}

fn unseal(bytes: &[u8]) -> Result<(u32, &[u8]), String> {
    let unknown = "these bytes are not a saved state of crankfmu; pass what fmi2SerializeFMUstate gave";
    let rest = bytes.strip_prefix(TAG).ok_or(unknown)?;
    let (version, rest) = rest.split_first_chunk().ok_or(DAMAGED)?;
    let (checksum, body) = rest.split_first_chunk().ok_or(DAMAGED)?;
    match u32::from_le_bytes(*version) {
        version @ 1..=VERSION if u32::from_le_bytes(*checksum) == crc32fast::hash(body) => Ok((version, body)),
        ..=VERSION => Err(DAMAGED.into()),
        newer => Err(format!(
            "the saved state has format {newer}, and this FMU reads up to format {VERSION}; build it with a newer crankfmu"
        )),
    }
}

/// Returns the state, and a warning if an FMU of a different design saved it.
pub fn read(bytes: &[u8], config: &FmuConfig, variables: &[Variable]) -> Result<(State, Option<Warning>), String> {
    let (state, differences) = match unseal(bytes)? {
        (1, body) => read_format_1(body, config, variables)?,
        (2, body) => read_with_additions(body, config, variables, Simulation::load_format_2, Companion::load_format_2)?,
        (3, body) => read_with_additions(body, config, variables, Simulation::load_format_3, Companion::load)?,
        (_, body) => read_with_additions(body, config, variables, Simulation::load, Companion::load)?,
    };
    Ok((state, (!differences.is_empty()).then(|| warning::running::state_of_other_design(&differences.join(", ")))))
}

/// Reads a format from 2 on, and returns the state with the names of the values in which its design differs.
fn read_with_additions<S: DeserializeOwned, C: DeserializeOwned>(
    body: &[u8],
    config: &FmuConfig,
    variables: &[Variable],
    load: fn(&mut Simulation, S, &InputValues) -> Option<()>,
    load_companion: fn(&mut Companion, C) -> Option<()>,
) -> Result<(State, Vec<String>), String> {
    let (record, Additions { design, stop_time, warnings }): (Record<S, C>, _) =
        postcard::from_bytes(body).map_err(|_| DAMAGED)?;
    let state = record.restore(config, variables, load, load_companion)?;
    Ok((State { stop_time, warnings, ..state }, config.design.differences(&design)))
}

/// Format 1 shows a different design only in its parameters, and in the stresses of its last instant.
fn read_format_1(body: &[u8], config: &FmuConfig, variables: &[Variable]) -> Result<(State, Vec<String>), String> {
    let record: Record<SimulationRecord1, CompanionRecord2> = postcard::from_bytes(body).map_err(|_| DAMAGED)?;
    let mut is_alike = true;
    let load = |simulation: &mut Simulation, record, evaluated: &InputValues| {
        simulation.load_format_1(&record, evaluated).map(|()| is_alike = record.has_stresses_of(simulation))
    };
    let mut state = record.restore(config, variables, load, Companion::load_format_2)?;
    let parameters = variables.iter().filter(|variable| matches!(variable.slot, Slot::Parameter(_)));
    let changed =
        parameters.filter(|variable| state.setting(variable.slot).is_some_and(|value| *value != variable.start));
    let mut differences: Vec<_> = changed.map(|variable| variable.name.clone()).collect();
    differences.extend((!is_alike).then(|| "the stresses that its loads cause".into()));
    Ok((state, differences))
}

impl<S, C> Record<S, C> {
    fn restore(
        self,
        config: &FmuConfig,
        variables: &[Variable],
        load: impl FnOnce(&mut Simulation, S, &InputValues) -> Option<()>,
        load_companion: fn(&mut Companion, C) -> Option<()>,
    ) -> Result<State, String> {
        let signals = evaluated_signals(config);
        if self.fingerprint != fingerprint(config) || self.evaluated.len() != signals.len() {
            return Err(FOREIGN.into());
        }
        let mut state = State::new(config, variables)?;
        for (name, value) in &self.values {
            let variable = variables.iter().find(|variable| variable.name == *name).ok_or(FOREIGN)?;
            *state.setting(variable.slot).ok_or(FOREIGN)? = *value;
            check(variable, *value)?;
        }
        state.phase = self.phase;
        state.stale = Stale::Model;
        if self.phase.is_initial() {
            return Ok(state);
        }

        let mut evaluated = InputValues::new(&config.engine);
        for (signal, value) in signals.into_iter().zip(self.evaluated) {
            *evaluated.at(signal) =
                Some(value).filter(|value| value.abs() <= 1e10 * input_limit(signal)).ok_or(DAMAGED)?;
        }
        state.refresh(config, variables)?;
        let loaded = match (&mut state.core, self.core) {
            (Core::Stress(simulation), CoreRecord::Stress(record)) => load(simulation, record, &evaluated),
            (Core::Torsion(companion), CoreRecord::Torsion(record)) => {
                companion.speed = evaluated.speed;
                load_companion(companion, record)
            }
            _ => None,
        };
        Ok(loaded.map(|()| state).ok_or(FOREIGN)?)
    }
}
