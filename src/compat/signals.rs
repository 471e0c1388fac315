//! Simulates the arrival of a signal.

use core::ffi::{c_int, c_void};
use core::ptr::without_provenance_mut;

use pyo3_ffi as ffi;

use crate::runtime::{Owned, Result, Runtime, interpreter, native};

/// One more than the highest signal number, as `NSIG`.
const SIGNAL_LIMIT: c_int = if cfg!(any(target_os = "linux", target_os = "android")) {
    65
} else if cfg!(windows) {
    23
} else {
    32
};

/// Has Python's handler for a signal run soon, if there is one. Returns 0, or -1 for a number that
/// no signal has. It needs no GIL and sets no exception.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyErr_SetInterruptEx(signum: c_int) -> c_int {
    if let Some(native) = native!(PyErr_SetInterruptEx: fn(c_int) -> c_int).found() {
        // SAFETY: the function accepts any number.
        return unsafe { native(signum) };
    }
    match signum {
        // SAFETY: the call needs no GIL.
        libc::SIGINT => unsafe { ffi::PyErr_SetInterrupt() },
        1..SIGNAL_LIMIT => {
            // Like a real signal, this one is lost if too many are waiting.
            // SAFETY: the call needs no GIL, and `deliver` takes its argument as a number.
            unsafe { ffi::Py_AddPendingCall(Some(deliver), without_provenance_mut(signum as _)) };
        }
        _ => return -1,
    }
    0
}

/// Runs in the main thread with the GIL, as a signal's handler does.
extern "C" fn deliver(signum: *mut c_void) -> c_int {
    call_handler(signum.addr() as c_int).map_or(-1, |()| 0)
}

fn call_handler(signum: c_int) -> Result {
    let runtime = Runtime::require()?;
    let module = interpreter::import(runtime, c"_signal")?;
    let number = Owned::int(runtime, signum.into())?;
    let handler = module.attribute(c"getsignal")?.call(&[number.object()])?;
    // SAFETY: the object is live. What cannot be called stands for "default" or "ignore".
    if unsafe { ffi::PyCallable_Check(handler.as_ptr()) } == 0 {
        return Ok(());
    }
    // SAFETY: the GIL is held. The frame is borrowed, and an empty format builds `None`.
    let frame = unsafe {
        let frame = ffi::PyEval_GetFrame();
        let format = if frame.is_null() { c"" } else { c"O" };
        Owned::new(ffi::Py_BuildValue(format.as_ptr(), frame))
    }?;
    handler.call(&[number.object(), frame.object()]).map(drop)
}
