//! Loads a packed FMU and drives it through its C functions, as any importer would.

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::io::Cursor;
use std::path::Path;
use std::ptr;

use libloading::Library;
use percent_encoding::{NON_ALPHANUMERIC, percent_encode};
use tempfile::TempDir;

use super::abi::{self, Boolean, Callbacks, Component, FmuState, LogFunction, Status, ValueReference};
use super::binaries::own_binary_path;

/// A failure is the FMU's own message.
type Result<T = ()> = std::result::Result<T, String>;
type Log = RefCell<Vec<(Status, String)>>;

type Text = *const c_char;
type Plain = unsafe extern "C" fn(Component) -> Status;
type Instantiate = unsafe extern "C" fn(Text, c_int, Text, Text, *const Callbacks, Boolean, Boolean) -> Component;

/// An instance of an FMU. The fields drop in this order, so the library is unloaded before its folder is removed.
pub struct Slave {
    component: Component,
    set_real: unsafe extern "C" fn(Component, *const ValueReference, usize, *const f64) -> Status,
    get_real: unsafe extern "C" fn(Component, *const ValueReference, usize, *mut f64) -> Status,
    get_integer: unsafe extern "C" fn(Component, *const ValueReference, usize, *mut c_int) -> Status,
    do_step: unsafe extern "C" fn(Component, f64, f64, Boolean) -> Status,
    free: unsafe extern "C" fn(Component),
    log: Box<Log>,
    library: Library,
    _folder: TempDir,
}

/// Callbacks whose logger appends each message to `log`.
pub fn keeping_logger(log: &Log) -> Callbacks {
    type Fixed = unsafe extern "C" fn(*mut c_void, Text, Status, Text, Text);
    unsafe extern "C" fn keep(log: *mut c_void, _: Text, status: Status, _: Text, format: Text) {
        // SAFETY: the environment is the log, and the FMU passes a C string.
        let (log, format) = unsafe { (&*log.cast::<Log>(), CStr::from_ptr(format)) };
        log.borrow_mut().push((status, format.to_string_lossy().replace("%%", "%").replace("##", "#")));
    }
    // SAFETY: stable Rust cannot define a variadic function. Our FMU passes only the five fixed
    // arguments, and both kinds of call pass those in the same way.
    let logger = Some(unsafe { std::mem::transmute::<Fixed, LogFunction>(keep) });
    let none = ptr::null();
    let environment = ptr::from_ref(log).cast_mut().cast();
    Callbacks { logger, allocate_memory: none, free_memory: none, step_finished: none, environment }
}

/// # Safety
/// `T` must be the function's type, and the library must outlive its use.
unsafe fn function<T: Copy>(library: &Library, name: &str) -> Result<T> {
    // SAFETY: the caller's contract.
    unsafe { library.get::<T>(name) }.map(|symbol| *symbol).map_err(|error| format!("{name}: {error}"))
}

impl Slave {
    /// Unpacks one of our own FMUs into a new folder under `parent`, and instantiates it.
    pub fn new(fmu: &[u8], guid: &str, parent: &Path) -> Result<Self> {
        let folder = std::path::absolute(parent).and_then(tempfile::tempdir_in).map_err(|error| error.to_string())?;
        zip::ZipArchive::new(Cursor::new(fmu))
            .and_then(|mut archive| archive.extract(folder.path()))
            .map_err(|error| error.to_string())?;
        let resources = folder.path().join("resources");
        let location =
            format!("file:///{}", percent_encode(resources.as_os_str().as_encoded_bytes(), NON_ALPHANUMERIC));
        let texts = ["run", guid, &location].map(|text| CString::new(text).unwrap_or_default());
        let [name, guid, location] = texts.each_ref().map(|text| text.as_ptr());
        let log = Box::<Log>::default();
        let callbacks = keeping_logger(&log);

        // SAFETY: the binary is this crate's own, and the types are those of its functions.
        let slave = unsafe {
            let library = Library::new(folder.path().join(own_binary_path())).map_err(|error| format!("{error:?}"))?;
            let instantiate: Instantiate = function(&library, "fmi2Instantiate")?;
            Self {
                set_real: function(&library, "fmi2SetReal")?,
                get_real: function(&library, "fmi2GetReal")?,
                get_integer: function(&library, "fmi2GetInteger")?,
                do_step: function(&library, "fmi2DoStep")?,
                free: function(&library, "fmi2FreeInstance")?,
                component: instantiate(name, abi::CO_SIMULATION, guid, location, &callbacks, 0, 0),
                log,
                library,
                _folder: folder,
            }
        };
        slave.check(if slave.component.is_null() { abi::ERROR } else { abi::OK }).map(|()| slave)
    }

    fn check(&self, status: Status) -> Result {
        if status <= abi::WARNING {
            return Ok(());
        }
        Err(self.log.borrow_mut().pop().map(|(_, line)| line).unwrap_or_default())
    }

    /// Calls one of the functions that take the instance alone.
    fn call(&self, name: &str) -> Result {
        // SAFETY: every name passed here has this type, and the instance is alive.
        self.check(unsafe { function::<Plain>(&self.library, name)?(self.component) })
    }

    pub fn initialise(&mut self) -> Result {
        type Setup = unsafe extern "C" fn(Component, Boolean, f64, f64, Boolean, f64) -> Status;
        // SAFETY: that is the function's type, and the instance is alive.
        self.check(unsafe {
            function::<Setup>(&self.library, "fmi2SetupExperiment")?(self.component, 0, 0.0, 0.0, 0, 0.0)
        })?;
        self.call("fmi2EnterInitializationMode")?;
        self.call("fmi2ExitInitializationMode")
    }

    pub fn terminate(&mut self) -> Result {
        self.call("fmi2Terminate")
    }

    pub fn set(&mut self, references: &[ValueReference], values: &[f64]) -> Result {
        let count = references.len().min(values.len());
        // SAFETY: both slices hold that many values, and the instance is alive.
        self.check(unsafe { (self.set_real)(self.component, references.as_ptr(), count, values.as_ptr()) })
    }

    pub fn get(&mut self, references: &[ValueReference], values: &mut [f64]) -> Result {
        let count = references.len().min(values.len());
        // SAFETY: both slices hold that many values, and the instance is alive.
        self.check(unsafe { (self.get_real)(self.component, references.as_ptr(), count, values.as_mut_ptr()) })
    }

    pub fn integer(&mut self, reference: ValueReference) -> Result<c_int> {
        let mut value = 0;
        // SAFETY: there is room for one value, and the instance is alive.
        self.check(unsafe { (self.get_integer)(self.component, &reference, 1, &mut value) }).map(|()| value)
    }

    pub fn string(&mut self, reference: ValueReference) -> Result<String> {
        type Get = unsafe extern "C" fn(Component, *const ValueReference, usize, *mut *const c_char) -> Status;
        let mut text = c"".as_ptr();
        // SAFETY: that is the function's type, and its C string lasts at least until the next call.
        unsafe {
            self.check(function::<Get>(&self.library, "fmi2GetString")?(self.component, &reference, 1, &mut text))?;
            Ok(CStr::from_ptr(text).to_string_lossy().into_owned())
        }
    }

    pub fn step(&mut self, time: f64, step: f64) -> Result {
        // SAFETY: the instance is alive.
        self.check(unsafe { (self.do_step)(self.component, time, step, 1) })
    }

    /// The present state, as bytes.
    pub fn serialise(&mut self) -> Result<Vec<u8>> {
        type Get = unsafe extern "C" fn(Component, *mut FmuState) -> Status;
        type Size = unsafe extern "C" fn(Component, FmuState, *mut usize) -> Status;
        type Serialise = unsafe extern "C" fn(Component, FmuState, *mut u8, usize) -> Status;
        let library = &self.library;
        let mut state = ptr::null_mut();
        let mut size = 0;
        // SAFETY: those are the functions' types, and the buffer has the size that the FMU asked for.
        // The copy of the state is freed with the instance.
        unsafe {
            self.check(function::<Get>(library, "fmi2GetFMUstate")?(self.component, &mut state))?;
            self.check(function::<Size>(library, "fmi2SerializedFMUstateSize")?(self.component, state, &mut size))?;
            let mut bytes = vec![0; size];
            let serialise = function::<Serialise>(library, "fmi2SerializeFMUstate")?;
            self.check(serialise(self.component, state, bytes.as_mut_ptr(), size)).map(|()| bytes)
        }
    }
}

impl Drop for Slave {
    fn drop(&mut self) {
        // SAFETY: the library is still loaded, and the instance is not used again.
        unsafe { (self.free)(self.component) }
    }
}
