//! The 34 C functions of FMI 2.0 co-simulation. They check pointers, catch panics, and leave the
//! rest to [`Instance`].
//!
//! # Safety
//! Each function has the contract that the standard gives it: a pointer is null, or valid for the
//! stated number of values, and an instance is used by one thread at a time.
#![allow(non_snake_case, clippy::missing_safety_doc, reason = "the names and contracts are the standard's")]

use std::ffi::{CStr, c_char, c_int};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr;

use super::abi::*;
use super::instance::Instance;

type Result<T = ()> = std::result::Result<T, String>;

/// Runs `work`, turning a panic into an error.
#[inline]
fn catch_panic<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err("a fault inside crankfmu; please report it with the FMU".into()))
}

/// Runs the body of an FMI function on its instance, and logs a failure.
#[inline]
unsafe fn call(component: Component, function: &str, body: impl FnOnce(&mut Instance) -> Result) -> Status {
    // SAFETY: a component that is not null came from `fmi2Instantiate`.
    let Some(instance) = (unsafe { component.cast::<Instance>().as_mut() }) else { return ERROR };
    match catch_panic(|| body(instance)) {
        Ok(()) => OK,
        Err(cause) => {
            instance.logger.log(ERROR, &format!("{function}: {cause}"));
            ERROR
        }
    }
}

fn null() -> String {
    "an argument is a null pointer; pass memory for it".into()
}

unsafe fn slice<'a, T>(data: *const T, len: usize) -> Result<&'a [T]> {
    match len {
        0 => Ok(&[]),
        _ if data.is_null() => Err(null()),
        // SAFETY: the caller's contract.
        _ => Ok(unsafe { std::slice::from_raw_parts(data, len) }),
    }
}

/// Writes to the host's memory, which need not be initialised.
unsafe fn put<T>(target: *mut T, value: impl FnOnce() -> Result<T>) -> Result {
    if target.is_null() {
        return Err(null());
    }
    let value = value()?;
    // SAFETY: the caller's contract.
    unsafe { target.write(value) };
    Ok(())
}

#[inline]
unsafe fn get<T>(
    references: *const ValueReference,
    count: usize,
    values: *mut T,
    mut read: impl FnMut(ValueReference) -> Result<T>,
) -> Result {
    // SAFETY: the caller's contract. A null `values` fails at its first element.
    unsafe {
        let mut references = slice(references, count)?.iter().enumerate();
        references.try_for_each(|(index, &reference)| put(values.wrapping_add(index), || read(reference)))
    }
}

/// No Boolean or String can be set, so only an empty list succeeds.
unsafe fn set_none(instance: &Instance, references: *const ValueReference, count: usize) -> Result {
    // SAFETY: the caller's contract.
    let references = unsafe { slice(references, count) }?;
    references.iter().try_for_each(|&reference| instance.refuse(reference, "an input of this type"))
}

fn unsupported() -> Result {
    Err("this FMU does not support this function; see the capability flags in modelDescription.xml".into())
}

/// Declares FMI functions that work on an instance and return a status.
macro_rules! export {
    ($(fn $name:ident($instance:ident $(, $argument:ident: $type:ty)*) $body:block)+) => {$(
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $name(component: Component $(, $argument: $type)*) -> Status {
            // SAFETY: the host keeps the contract at the top of this file.
            unsafe { call(component, stringify!($name), |$instance| $body) }
        }
    )+};
}

/// Declares the status queries. Every step ends before it returns, so there is never a status.
macro_rules! export_status {
    ($($name:ident),+) => {$(
        #[unsafe(no_mangle)]
        pub extern "C" fn $name(component: Component, _kind: c_int, _value: *mut std::ffi::c_void) -> Status {
            if component.is_null() { ERROR } else { DISCARD }
        }
    )+};
}

#[unsafe(no_mangle)]
pub extern "C" fn fmi2GetTypesPlatform() -> *const c_char {
    c"default".as_ptr()
}

#[unsafe(no_mangle)]
pub extern "C" fn fmi2GetVersion() -> *const c_char {
    c"2.0".as_ptr()
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn fmi2Instantiate(
    name: *const c_char,
    kind: c_int,
    guid: *const c_char,
    resource_location: *const c_char,
    callbacks: *const Callbacks,
    _visible: Boolean,
    _logging_on: Boolean,
) -> Component {
    // SAFETY: the host passes null or a C string.
    let text = |text: *const c_char| if text.is_null() { c"" } else { unsafe { CStr::from_ptr(text) } };
    // SAFETY: the host passes null or its callbacks.
    let logger = || Logger { callbacks: unsafe { callbacks.as_ref() }.copied(), instance_name: text(name).to_owned() };
    let instance = catch_panic(|| match kind {
        CO_SIMULATION => Instance::new(logger(), &text(guid).to_string_lossy(), text(resource_location).to_bytes()),
        _ => Err("this FMU is for co-simulation only; instantiate it as fmi2CoSimulation".into()),
    });
    match instance {
        Ok(instance) => Box::into_raw(Box::new(instance)).cast(),
        Err(cause) => {
            logger().log(ERROR, &format!("fmi2Instantiate: {cause}"));
            ptr::null_mut()
        }
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn fmi2FreeInstance(component: Component) {
    if !component.is_null() {
        // SAFETY: it came from `fmi2Instantiate`, and the host does not use it again.
        drop(unsafe { Box::from_raw(component.cast::<Instance>()) });
    }
}

export! {
    fn fmi2SetDebugLogging(_instance, _on: Boolean, count: usize, categories: *const *const c_char) {
        slice(categories, count).map(drop)
    }
    fn fmi2SetupExperiment(instance, _has_tolerance: Boolean, _tolerance: f64, _start: f64, has_stop: Boolean, stop: f64) {
        instance.setup_experiment((has_stop != 0).then_some(stop))
    }
    fn fmi2EnterInitializationMode(instance) { instance.enter_initialisation() }
    fn fmi2ExitInitializationMode(instance) { instance.exit_initialisation() }
    fn fmi2DoStep(instance, time: f64, step: f64, _no_earlier_state: Boolean) { instance.do_step(time, step) }
    fn fmi2Terminate(instance) { instance.terminate() }
    fn fmi2Reset(instance) { instance.reset() }

    fn fmi2GetReal(instance, references: *const ValueReference, count: usize, values: *mut f64) {
        get(references, count, values, |reference| instance.get_real(reference))
    }
    fn fmi2GetInteger(instance, references: *const ValueReference, count: usize, values: *mut c_int) {
        get(references, count, values, |reference| instance.get_integer(reference))
    }
    fn fmi2GetBoolean(instance, references: *const ValueReference, count: usize, values: *mut Boolean) {
        get(references, count, values, |reference| instance.refuse(reference, "a Boolean"))
    }
    fn fmi2GetString(instance, references: *const ValueReference, count: usize, values: *mut *const c_char) {
        get(references, count, values, |reference| instance.get_string(reference).map(CStr::as_ptr))
    }
    fn fmi2SetReal(instance, references: *const ValueReference, count: usize, values: *const f64) {
        instance.set_real(slice(references, count)?, slice(values, count)?)
    }
    fn fmi2SetInteger(instance, references: *const ValueReference, count: usize, values: *const c_int) {
        instance.set_integer(slice(references, count)?, slice(values, count)?)
    }
    fn fmi2SetBoolean(instance, references: *const ValueReference, count: usize, _values: *const Boolean) {
        set_none(instance, references, count)
    }
    fn fmi2SetString(instance, references: *const ValueReference, count: usize, _values: *const *const c_char) {
        set_none(instance, references, count)
    }

    fn fmi2GetFMUstate(instance, state: *mut FmuState) {
        put(state, || instance.get_state(state.read().addr()).map(ptr::without_provenance_mut))
    }
    fn fmi2SetFMUstate(instance, state: FmuState) { instance.set_state(state.addr()) }
    fn fmi2FreeFMUstate(instance, state: *mut FmuState) {
        match state.as_mut() {
            Some(state) if !state.is_null() => instance.free_state(state.addr()).map(|()| *state = ptr::null_mut()),
            _ => Ok(()),
        }
    }
    fn fmi2SerializedFMUstateSize(instance, state: FmuState, size: *mut usize) {
        put(size, || Ok(instance.serialise(state.addr())?.len()))
    }
    fn fmi2SerializeFMUstate(instance, state: FmuState, buffer: *mut u8, size: usize) {
        let bytes = instance.serialise(state.addr())?;
        if buffer.is_null() || size < bytes.len() {
            return Err(format!("the state needs a buffer of {} bytes; ask fmi2SerializedFMUstateSize", bytes.len()));
        }
        buffer.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len());
        Ok(())
    }
    fn fmi2DeSerializeFMUstate(instance, bytes: *const u8, size: usize, state: *mut FmuState) {
        put(state, || instance.deserialise(slice(bytes, size)?).map(ptr::without_provenance_mut))
    }

    fn fmi2GetDirectionalDerivative(_instance, _unknown: *const ValueReference, _unknowns: usize, _known: *const ValueReference, _knowns: usize, _seed: *const f64, _result: *mut f64) {
        unsupported()
    }
    fn fmi2SetRealInputDerivatives(_instance, _references: *const ValueReference, count: usize, _orders: *const c_int, _values: *const f64) {
        if count == 0 { Ok(()) } else { unsupported() }
    }
    fn fmi2GetRealOutputDerivatives(_instance, _references: *const ValueReference, count: usize, _orders: *const c_int, _values: *mut f64) {
        if count == 0 { Ok(()) } else { unsupported() }
    }
    fn fmi2CancelStep(_instance) { unsupported() }
}

export_status!(fmi2GetStatus, fmi2GetRealStatus, fmi2GetIntegerStatus, fmi2GetBooleanStatus, fmi2GetStringStatus);
