//! The C types of FMI 2.0, and the host's logger.

use std::ffi::{CString, c_char, c_int, c_uint, c_void};

pub type Component = *mut c_void;
pub type FmuState = *mut c_void;
pub type ValueReference = c_uint;
pub type Status = c_int;
pub type Boolean = c_int;

pub const OK: Status = 0;
pub const WARNING: Status = 1;
pub const DISCARD: Status = 2;
pub const ERROR: Status = 3;

/// `fmi2CoSimulation`
pub const CO_SIMULATION: c_int = 1;

/// The names of the log categories for [`WARNING`] and [`ERROR`].
pub const CATEGORIES: [&std::ffi::CStr; 2] = [c"logStatusWarning", c"logStatusError"];

/// (environment, instance name, status, category, printf format, …)
pub type LogFunction = unsafe extern "C" fn(*mut c_void, *const c_char, Status, *const c_char, *const c_char, ...);

/// `fmi2CallbackFunctions`. Only the logger is used.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Callbacks {
    pub logger: Option<LogFunction>,
    pub allocate_memory: *const c_void,
    pub free_memory: *const c_void,
    pub step_finished: *const c_void,
    pub environment: *mut c_void,
}

/// Warnings and errors always go to the host, whether or not it asked for debug logging.
pub struct Logger {
    pub callbacks: Option<Callbacks>,
    pub instance_name: CString,
}

impl Logger {
    pub fn log(&self, status: Status, message: &str) {
        let Some(Callbacks { logger: Some(logger), environment, .. }) = self.callbacks else { return };
        // The message is a printf format, and FMI also treats `#` as a special character.
        let escaped = message.replace('%', "%%").replace('#', "##").replace('\0', " ");
        let format = CString::new(escaped).unwrap_or_default();
        let category = CATEGORIES[usize::from(status != WARNING)];
        // SAFETY: the host gave this function for this use, and the format takes no arguments.
        unsafe { logger(environment, self.instance_name.as_ptr(), status, category.as_ptr(), format.as_ptr()) };
    }
}
