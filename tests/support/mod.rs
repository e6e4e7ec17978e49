//! What the unit tests share.

mod gas_host;
mod multibody;

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::io::Write;
use std::path::{Path, PathBuf};

use proptest::test_runner::{Config, RngSeed};

use crate::analysis::connect::Row;
use crate::engine::Engine;
use crate::error::Result;
use crate::input::engine_file::{EngineFile, Pressure};
use crate::simulation::{InputValues, Inputs, Interface, Model, Signals, Simulation};
use crate::solid::{self, Cache};
use crate::structure::Vector;
use crate::warning::Warning;
pub use gas_host::GasHost;
pub use multibody::Multibody;

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Returns the file of an engine in `tests/data/engines`, or else in `examples`.
pub fn engine_path(name: &str) -> PathBuf {
    let own = in_repository(&format!("tests/data/engines/{name}.toml"));
    if own.exists() { own } else { in_repository(&format!("examples/{name}.toml")) }
}

/// Returns such an engine, with `table.key=value` changes.
pub fn example(name: &str, changes: &[&str]) -> Engine {
    EngineFile::open(&engine_path(name), changes, &Pressure::AsFiled).unwrap().engine
}

/// The truck with coupled vibration, and its kept finite elements.
pub fn vibrating_truck(changes: &[&str]) -> Engine {
    with_truck_solids(example("truck-vibrating", changes))
}

/// For an engine whose throws are the truck's.
pub fn with_truck_solids(mut engine: Engine) -> Engine {
    let mut cache = Cache::new(in_repository("tests/data/truck-solids"));
    solid::attach(&mut engine, "truck".as_ref(), &mut cache, &|_, _| ()).unwrap();
    engine
}

/// Returns an engine with its throws solved afresh.
pub fn solved(mut engine: Engine) -> Engine {
    let nothing_stored = tempfile::tempdir().unwrap();
    solid::attach(&mut engine, "engine".as_ref(), &mut Cache::new(nothing_stored.path().into()), &|_, _| ()).unwrap();
    engine
}

pub const PLAIN_FOUR: &str = include_str!("../data/engines/plain-four.toml");

/// That engine, with changes.
pub fn plain_four(changes: &[impl AsRef<str>]) -> Result<Engine> {
    EngineFile::parse("four.toml".as_ref(), PLAIN_FOUR, changes, &Pressure::AsFiled).map(|file| file.engine)
}

/// That engine with any number of throws, firing in their order.
pub fn inline(throws: usize, changes: &[&str]) -> Engine {
    let order = format!("engine.firing_order={:?}", (1..=throws).collect::<Vec<_>>());
    plain_four(&[&[order.as_str()], changes].concat()).unwrap()
}

pub fn model(engine: &Engine, inputs: Inputs) -> Model {
    Model::new(engine.clone(), Interface::new(inputs, false)).unwrap()
}

impl Model {
    /// Finds the quasi-static loads and stresses of an instant, with every journal centred.
    pub fn evaluate(&self, now: &mut Signals) {
        now.turn_to(now.crank_angle);
        self.find_static_loads(now);
        self.find_stresses(now);
    }
}

impl Signals {
    pub fn bearing_forces(&self) -> Vec<Vector> {
        (0..self.rows.bearings).map(|bearing| self.bearing_force(bearing)).collect()
    }
}

/// Shows `visit` every half degree of the engine's periodic cycle at a speed, as stepping in time finds it.
pub fn step_cycle(engine: &Engine, speed: f64, visit: impl FnMut(&Signals)) {
    let set_inputs = |instant: usize, now: &mut Signals| {
        now.turn_to((instant as f64 / 2.0).to_radians().copysign(speed));
        now.speed = speed;
    };
    model(engine, Inputs::Speed).step_periodic_cycle(
        2 * engine.drive.cycle().to_degrees().round() as usize,
        set_inputs,
        visit,
    );
}

/// A `joints` model after a host's results.
pub fn replay(engine: &Engine, rows: &[Row]) -> Simulation {
    let (mut simulation, mut given) = (Simulation::new(model(engine, Inputs::Joints).into()), InputValues::new(engine));
    for (row, before) in rows.iter().zip([&rows[0]].into_iter().chain(rows)) {
        (given.crank_angle, given.speed, given.joints) = (row.angle, row.speed, row.joints.clone());
        simulation.step(&given, row.time - before.time);
    }
    simulation.finish();
    simulation
}

pub fn codes(warnings: &[Warning]) -> Vec<&'static str> {
    warnings.iter().map(|warning| warning.code).collect()
}

/// The codes of the doubts that the checks raise about an engine.
pub fn doubts_about(engine: &Engine) -> Vec<&'static str> {
    crate::checks::run(engine).iter().filter(|warning| warning.kind.is_some()).map(|warning| warning.code).collect()
}

/// Property tests give the same cases every time.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1982), failure_persistence: None, ..Config::default() }
}

fn switch(variable: &str) -> Option<PathBuf> {
    let value = std::env::var_os(variable).filter(|value| !value.is_empty());
    if value.is_none() {
        // Written past the test harness's capture, so that it is seen.
        let line = format!("skipped {}: {variable} is not set\n", std::thread::current().name().unwrap_or(""));
        std::io::stderr().write_all(line.as_bytes()).unwrap();
    }
    value.map(PathBuf::from)
}

/// A file of other people's, if their folder has been named.
pub fn shared(path: &str) -> Option<PathBuf> {
    switch("CRANKFMU_SHARED").map(|folder| folder.join(path))
}

/// Whether the tests that need other programs are to run.
pub fn slow() -> bool {
    switch("CRANKFMU_SLOW").is_some()
}

/// The rows of a plain CSV file, below its heading.
pub fn csv_rows(path: &Path) -> Vec<Vec<String>> {
    std::fs::read_to_string(path)
        .unwrap()
        .lines()
        .skip(1)
        .map(|line| line.split(',').map(str::to_owned).collect())
        .collect()
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "found {found}, expected {expected} ± {tolerance}");
}

/// The tolerance is a share of the expected value.
#[track_caller]
pub fn assert_close(found: f64, expected: f64, share: f64) {
    assert_near(found, expected, share * expected.abs());
}

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every call is passed on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller's contract.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// How often `work` allocates on this thread.
pub fn allocations(work: impl FnOnce()) -> usize {
    let before = ALLOCATIONS.get();
    work();
    ALLOCATIONS.get() - before
}
