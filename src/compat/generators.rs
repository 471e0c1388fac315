//! Sending a value into a generator, a coroutine or another iterator.

use core::ffi::c_int;
use core::ptr::null_mut;

use pyo3_ffi::{self as ffi, PyObject, PySendResult, iternextfunc};

use crate::exports::arguments::{Function, store};
use crate::runtime::{Obj, Object, Owned, Raised, Result, check, native};
use crate::slots::Id;
use crate::types::inspect::slot;

/// Sends `value` into `iter`. Stores a new reference to what that yields (`PYGEN_NEXT`) or returns
/// (`PYGEN_RETURN`), or NULL (`PYGEN_ERROR`).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyIter_Send(
    iter: *mut PyObject,
    value: *mut PyObject,
    result: *mut *mut PyObject,
) -> PySendResult {
    if let Some(native) = native!(PyIter_Send: fn(Obj, Obj, *mut Obj) -> PySendResult).found() {
        // SAFETY: the caller's own arguments.
        return unsafe { native(iter, value, result) };
    }
    let send = || -> Result<_> {
        let function = Function("PyIter_Send");
        function.given(result)?;
        // SAFETY: the caller passes objects or NULL.
        let (iter, value) = unsafe { (function.object(iter)?, function.object(value)?) };
        match resume(iter, value) {
            Ok(yielded) => Ok((PySendResult::PYGEN_NEXT, yielded.into_ptr())),
            Err(Raised) => Ok((PySendResult::PYGEN_RETURN, take_returned_value()?)),
        }
    };
    let (outcome, object) = send().unwrap_or((PySendResult::PYGEN_ERROR, null_mut()));
    // SAFETY: the caller passes a place for the result, or NULL.
    unsafe { store(result, object) };
    outcome
}

/// An iterator that is exhausted may fail here without an exception.
fn resume(iter: Object, value: Object) -> Result<Owned> {
    // Importing this one would keep 3.7 from loading the library, and so from being told why not.
    let is_iterator = native!(PyIter_Check: fn(Obj) -> c_int).require()?;
    // SAFETY: an empty format gives a new reference to None.
    let none = unsafe { Owned::new(ffi::Py_BuildValue(c"".as_ptr())) }?;
    // SAFETY: an iterator's `tp_iternext` is a function that returns a new reference.
    unsafe {
        let is_next = value == none.object() && is_iterator(iter.as_ptr()) != 0;
        match iter.class().filter(|_| is_next) {
            Some(class) => {
                let next: iternextfunc = core::mem::transmute(slot::get(class, Id::tp_iternext));
                Owned::new(next(iter.as_ptr()))
            }
            None => iter.attribute(c"send")?.call(&[value]),
        }
    }
}

/// A new reference to the value of a pending `StopIteration`, or to None if nothing is pending. Any
/// other exception stays.
fn take_returned_value() -> Result<Obj> {
    let native = native!(_PyGen_FetchStopIterationValue: fn(*mut Obj) -> c_int).require()?;
    let mut value = null_mut();
    // SAFETY: the GIL is held, and the call only stores through the pointer.
    check(unsafe { native(&mut value) }).map(|()| value)
}
