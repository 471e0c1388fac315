//! Reports panics from places that have no caller to raise them to.

use core::any::Any;
use core::ffi::{c_int, c_void};
use core::ptr::null_mut;
use std::boxed::Box;

use pyo3::prelude::*;

use super::interpreter;
use crate::ffi;
use crate::runtime::errors_aside;

type Payload = Box<dyn Any + Send>;

/// Runs `body` as a destructor must run: an exception that is on its way is put aside meanwhile,
/// and a panic goes to `sys.unraisablehook`.
///
/// # Safety
/// The thread is attached, and may run Python code.
pub unsafe fn run(body: impl FnOnce()) {
    let mut body = Some(body);
    let mut once = |py: Python<'_>| {
        body.take().into_iter().for_each(|body| body());
        Ok(py.None())
    };
    // `PyErr::take` is no way to put the exception aside: it resumes a `PanicException`'s panic.
    // SAFETY: the caller's promise. The result is a new reference, or NULL with an exception.
    errors_aside(|| unsafe {
        match interpreter::enter(&mut once) {
            failed if failed.is_null() => ffi::PyErr_WriteUnraisable(null_mut()),
            none => ffi::Py_DecRef(none),
        }
    });
}

/// Reports a panic from `tp_traverse`, where no Python code may run, when the main thread next can.
pub fn report_later(payload: Payload) {
    extern "C" fn report(payload: *mut c_void) -> c_int {
        // SAFETY: this is the box from below, and the interpreter makes each pending call once.
        let payload = unsafe { Box::from_raw(payload.cast::<Payload>()) };
        // SAFETY: the interpreter makes pending calls between two instructions.
        unsafe { run(|| std::panic::resume_unwind(*payload)) };
        0
    }
    // If the queue is full, the payload leaks. Dropping it here could release a Python object.
    // SAFETY: the call only puts its arguments in a queue.
    unsafe { ffi::Py_AddPendingCall(Some(report), Box::into_raw(Box::new(payload)).cast()) };
}
