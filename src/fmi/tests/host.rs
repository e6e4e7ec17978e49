//! A small host for the tests, linked straight to the C functions.

use std::cell::RefCell;
use std::ffi::CString;
use std::ptr::null_mut;

use tempfile::TempDir;

use crate::engine::Engine;
use crate::fmi::abi::*;
use crate::fmi::config::FILE_NAME;
use crate::fmi::exports::*;
use crate::fmi::import::keeping_logger;
use crate::fmi::package::Fmu;
use crate::simulation::Kind;

/// Calls a C function.
macro_rules! c {
    ($call:expr) => {
        // SAFETY: the tests pass pointers that are null or valid, as the functions ask.
        unsafe { $call }
    };
}
pub(crate) use c;

pub struct Unpacked {
    pub fmu: Fmu,
    pub folder: TempDir,
}

impl Unpacked {
    pub fn new(engine: &Engine, kind: Kind) -> Self {
        let (fmu, folder) = (
            Fmu::new(engine, kind, &[]).unwrap(),
            tempfile::Builder::new().prefix("Süd 100%25 #é ").tempdir().unwrap(),
        );
        std::fs::write(folder.path().join(FILE_NAME), fmu.config.to_bytes()).unwrap();
        Self { fmu, folder }
    }

    pub fn reference(&self, name: &str) -> u32 {
        self.fmu.reference(name).unwrap()
    }

    pub fn reals(&self) -> Vec<u32> {
        (0..)
            .zip(&self.fmu.variables)
            .filter(|(_, variable)| variable.is_real())
            .map(|(reference, _)| reference)
            .collect()
    }

    pub fn host(&self) -> Host<'_> {
        self.instantiate("test", &self.fmu.config.guid, &format!("file://{}", self.folder.path().display()))
    }

    pub fn instantiate(&self, name: &str, guid: &str, location: &str) -> Host<'_> {
        let ([name, guid, location], log) =
            ([name, guid, location].map(|text| CString::new(text).unwrap()), Box::default());
        let component = c!(fmi2Instantiate(
            name.as_ptr(),
            CO_SIMULATION,
            guid.as_ptr(),
            location.as_ptr(),
            &keeping_logger(&log),
            0,
            0
        ));
        Host { fmu: self, component, log }
    }
}

pub struct Host<'a> {
    fmu: &'a Unpacked,
    pub component: Component,
    pub log: Box<RefCell<Vec<(Status, String)>>>,
}

impl Host<'_> {
    pub fn initialise(&self) -> &Self {
        assert_eq!(
            (c!(fmi2EnterInitializationMode(self.component)), c!(fmi2ExitInitializationMode(self.component))),
            (OK, OK)
        );
        self
    }

    pub fn try_set(&self, name: &str, value: f64) -> Status {
        c!(fmi2SetReal(self.component, &self.fmu.reference(name), 1, &value))
    }

    pub fn set(&self, name: &str, value: f64) {
        assert_eq!(self.try_set(name, value), OK);
    }

    pub fn get(&self, name: &str) -> f64 {
        let mut value = f64::NAN;
        assert_eq!(c!(fmi2GetReal(self.component, &self.fmu.reference(name), 1, &mut value)), OK);
        value
    }

    pub fn integer(&self, name: &str) -> i32 {
        let mut value = -1;
        assert_eq!(c!(fmi2GetInteger(self.component, &self.fmu.reference(name), 1, &mut value)), OK);
        value
    }

    /// The bits of every Real.
    pub fn all(&self) -> Vec<u64> {
        let references = self.fmu.reals();
        let mut values = vec![0.0; references.len()];
        assert_eq!(c!(fmi2GetReal(self.component, references.as_ptr(), references.len(), values.as_mut_ptr())), OK);
        values.into_iter().map(f64::to_bits).collect()
    }

    pub fn step(&self, step: f64) -> Status {
        c!(fmi2DoStep(self.component, 0.0, step, 1))
    }

    /// Steps of one degree at the engine file's speed.
    pub fn run(&self, steps: usize) -> &Self {
        let step = 1_f64.to_radians() / self.fmu.fmu.config.engine.operation.speed.unwrap();
        (0..steps).for_each(|_| assert_eq!(self.step(step), OK));
        self
    }

    pub fn serialised(&self) -> Vec<u8> {
        let (mut state, mut size) = (null_mut(), 0);
        assert_eq!(c!(fmi2GetFMUstate(self.component, &mut state)), OK);
        assert_eq!(c!(fmi2SerializedFMUstateSize(self.component, state, &mut size)), OK);
        let mut bytes = vec![0; size];
        assert_eq!(c!(fmi2SerializeFMUstate(self.component, state, bytes.as_mut_ptr(), size)), OK);
        assert_eq!((c!(fmi2FreeFMUstate(self.component, &mut state)), state), (OK, null_mut()));
        bytes
    }

    pub fn restore(&self, bytes: &[u8]) -> Status {
        let mut state = null_mut();
        match c!(fmi2DeSerializeFMUstate(self.component, bytes.as_ptr(), bytes.len(), &mut state)) {
            OK => c!(fmi2SetFMUstate(self.component, state)).max(c!(fmi2FreeFMUstate(self.component, &mut state))),
            refused => refused,
        }
    }

    /// Asserts an error status, and a last log line that holds `words`.
    #[track_caller]
    pub fn assert_refused(&self, status: Status, words: &str) {
        let line = self.log.borrow_mut().pop();
        assert!(
            status == ERROR && line.as_ref().is_some_and(|line| line.0 == ERROR && line.1.contains(words)),
            "{status}, {line:?}"
        );
    }
}

impl Drop for Host<'_> {
    fn drop(&mut self) {
        c!(fmi2FreeInstance(self.component));
    }
}
