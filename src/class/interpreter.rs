//! The current interpreter, of which a process may have several.

use core::ffi::c_void;

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyType};

use crate::ffi;

/// Runs `body` from a slot function, which the interpreter calls without PyO3's knowledge.
///
/// # Safety
/// The thread is attached, and may run Python code.
pub unsafe fn enter<R>(body: impl FnOnce(Python<'_>) -> R) -> R {
    // SAFETY: the thread is attached, so it has a thread state.
    if unsafe { ffi::PyGILState_GetThisThreadState() == ffi::PyThreadState_Get() } {
        // Until PyO3 is told that the thread is attached, it puts off the release of each `Py`.
        // SAFETY: attaching cannot fail for a thread that is attached, even during shutdown.
        unsafe { Python::attach_unchecked(body) }
    } else {
        // This is a subinterpreter before 3.12, where telling PyO3 would deadlock.
        // SAFETY: the thread is attached.
        body(unsafe { Python::assume_attached() })
    }
}

/// This interpreter's class for `key`, which is an address that serves no other purpose. `make` is
/// called if there is none yet. If threads race, each gets a class, and the last is kept.
pub fn own_class<'py>(
    py: Python<'py>,
    key: *const c_void,
    make: impl FnOnce() -> PyResult<Bound<'py, PyType>>,
) -> PyResult<Bound<'py, PyType>> {
    // SAFETY: the thread is attached, and the dict is a borrowed reference or NULL.
    let dict = unsafe {
        let interpreter = ffi::PyThreadState_GetInterpreter(ffi::PyThreadState_Get());
        Bound::from_borrowed_ptr_or_opt(py, ffi::PyInterpreterState_GetDict(interpreter))
    };
    let dict = dict.ok_or_else(|| PyMemoryError::new_err(()))?.cast_into::<PyDict>()?;
    if let Some(class) = dict.get_item(key.addr())? {
        return Ok(class.cast_into()?);
    }
    let class = make()?;
    dict.set_item(key.addr(), &class)?;
    Ok(class)
}
