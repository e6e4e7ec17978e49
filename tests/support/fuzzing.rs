//! What `fuzz/` feeds with bytes. Each function panics only on a fault. It is no part of the API.

use std::path::Path;

use crate::analysis::steady::SteadyState;
use crate::fmi::package::Fmu;
use crate::fmi::phase::Phase;
use crate::fmi::saved_state;
use crate::fmi::state::State;
use crate::input::deflections::{self, Sheet};
use crate::input::engine_file::{EngineFile, Pressure};
use crate::input::load_history::{self, LoadHistory};
use crate::input::table::{Hints, Table};
use crate::input::trace::{self, Trace};
use crate::simulation::{Inputs, Interface, Kind, Signal};
use crate::solid::{self, Cache};

const PLAIN: &str = include_str!("../data/engines/plain-four.toml");
const COUPLED: &str = include_str!("../frozen/engine-1-coupled.toml");
const STATIONS: &str = "torsion.stations=[{ throw = 1, inertia = '1 kg m2', stiffness = '1 MN m/rad' }, \
                        { name = 'f', inertia = '2 kg m2' }]";

fn stress(inputs: Inputs) -> Kind {
    Kind::Stress(Interface::new(inputs, false))
}

fn fmu(text: &str, changes: &[&str], kind: Kind) -> Fmu {
    let mut engine = EngineFile::parse("fuzz".as_ref(), text, changes, &Pressure::AsFiled).expect("it is valid").engine;
    let mut cache = Cache::new(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/truck-solids"));
    solid::attach(&mut engine, "fuzz".as_ref(), &mut cache, &|_, _| ()).expect("its throws are in the cache");
    Fmu::new(&engine, kind, &[]).expect("it is valid")
}

fn single_cylinder(kind: Kind) -> Fmu {
    fmu(PLAIN, &["engine.firing_order=[1]", "torsion.damping_ratio=0.02", STATIONS], kind)
}

thread_local! {
    static SINGLE: Fmu = single_cylinder(stress(Inputs::Speed));
    static TRIPLE: Fmu = fmu(PLAIN, &["engine.firing_order=[1, 2, 3]"], stress(Inputs::Speed));
    /// Between them they have every part of a state.
    static STATEFUL: [Fmu; 4] = [
        single_cylinder(stress(Inputs::Speed)),
        single_cylinder(Kind::Torsion),
        single_cylinder(stress(Inputs::Joints)),
        fmu(COUPLED, &[], stress(Inputs::Speed)),
    ];
}

/// Reads bytes as an engine file.
pub fn engine_file(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    // A trace would be read from whatever path the bytes happen to name.
    let pressure =
        if text.contains("pressure_trace") || text.contains('\\') { Pressure::NotNeeded } else { Pressure::AsFiled };
    let Ok(EngineFile { mut engine, .. }) = EngineFile::parse("fuzz".as_ref(), &text, &[""; 0], &pressure) else {
        return;
    };
    // Each new shape of a film would take seconds to tabulate.
    engine.lubrication = Default::default();
    if let Ok(steady) = SteadyState::new(&engine) {
        assert!(steady.point(engine.operation.speed.unwrap_or(1.0)).utilisation.is_finite());
    }
}

fn table(bytes: &[u8]) -> Option<Table<'_>> {
    Table::read("fuzz".as_ref(), bytes, &Hints::default()).ok()
}

/// Reads bytes as a pressure trace.
pub fn trace(bytes: &[u8]) {
    let options = trace::Options {
        unit: bytes.len().is_multiple_of(2).then(|| "bar".into()),
        fill: bytes.len().is_multiple_of(3).then_some(1e5),
        ..Default::default()
    };
    if let Some(Ok(trace)) = table(bytes).map(|table| Trace::read(table, &options, None)) {
        assert!(trace.curves.iter().all(|curve| (0..72).all(|step| curve.at(f64::from(step) / 5.0).is_finite())));
    }
}

/// Reads bytes as a load history.
pub fn load_history(bytes: &[u8]) {
    let read = |fmu: &Fmu| LoadHistory::read(table(bytes)?, &fmu.config.engine, &load_history::Options::default()).ok();
    let Some(mut history) = SINGLE.with(read) else { return };
    while let Ok(Some(time)) = history.next(|_, input| assert!(!input.is_nan())) {
        assert!(time.is_finite());
    }
}

/// Reads bytes as the crank-web deflections of three throws.
pub fn deflections(bytes: &[u8]) {
    let file = tempfile::NamedTempFile::new().expect("there is a temporary folder");
    std::fs::write(&file, bytes).expect("there is room");
    let options = deflections::Options { unit: bytes.len().is_multiple_of(2).then_some(1e-5), ..Default::default() };
    if let Ok(sheet) = TRIPLE.with(|fmu| Sheet::open(file.path(), &fmu.config.engine, &options)) {
        let mut readings = sheet.throws.iter().flat_map(|r| [r.bottom[0], r.rising, r.top, r.falling, r.bottom[1]]);
        assert!(sheet.throws.len() == 3 && readings.all(f64::is_finite) && sheet.resolution > 0.0);
    }
}

/// Reads bytes as the body of a saved state, behind a right checksum, and steps on from it.
pub fn saved_state(body: &[u8]) {
    STATEFUL.with(|fmus| {
        for Fmu { config, variables, .. } in fmus {
            let read = |version| saved_state::read(&saved_state::seal(version, body), config, variables);
            let Ok((mut state, _)) = read(3).or_else(|_| read(2)).or_else(|_| read(1)) else { continue };
            if state.refresh(config, variables).is_ok() {
                (0..3).for_each(|_| state.step(1e-4));
                assert!(state.core.signal(Signal::Torque(1)).is_finite());
                saved_state::write(&mut state, config, variables).expect("a state can be saved");
            }
        }
    });
}

/// Bodies of saved states, for the fuzzer to start from.
pub fn saved_state_seeds() -> Vec<Vec<u8>> {
    let seed = |Fmu { config, variables, .. }: &Fmu| {
        let mut state = State::new(config, variables).expect("it is valid");
        state.refresh(config, variables).expect("it is valid");
        state.phase = Phase::Stepping;
        (0..900).for_each(|_| state.step(1e-4));
        let sealed = saved_state::write(&mut state, config, variables).expect("a state can be saved");
        sealed[saved_state::seal(3, &[]).len()..].to_vec()
    };
    STATEFUL.with(|fmus| fmus.iter().map(seed).collect())
}
