//! PEP 620's getters for frames and thread states. Only 3.8 lacks them.

use core::ffi::{CStr, c_void};

use pyo3_ffi::{
    self as ffi, PyCodeObject, PyFrameObject, PyInterpreterState, PyObject, PyThreadState,
};

use super::arguments::{Function, pointer};
use crate::runtime::fields::{Frame, ThreadState};
use crate::runtime::{Native, Result, Runtime, interpreter};

fn runtime<T>(function: &'static CStr, argument: *mut T) -> Result<&'static Runtime> {
    if argument.is_null() {
        Err(Function::named(function).null_argument())
    } else {
        Runtime::require()
    }
}

/// The new reference that `native` returns or, on 3.8, one to what is in `field`.
///
/// # Safety
/// `owner` is valid for `native`. On 3.8, `field` is a place in it that holds an object or NULL.
unsafe fn reference<T>(
    native: Option<unsafe extern "C" fn(*mut c_void) -> *mut PyObject>,
    owner: *mut c_void,
    field: *const *mut c_void,
) -> *mut T {
    // SAFETY: the caller's promise. `Py_IncRef` takes NULL.
    unsafe {
        if let Some(native) = native {
            return native(owner).cast();
        }
        ffi::Py_IncRef((*field).cast());
        (*field).cast()
    }
}

/// Returns a new reference to a frame's code.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyFrame_GetCode(frame: *mut PyFrameObject) -> *mut PyCodeObject {
    let field = frame.wrapping_byte_add(core::mem::offset_of!(Frame, code)).cast();
    pointer(|| {
        // SAFETY: the caller passes a frame.
        Ok(unsafe {
            reference(
                runtime(c"PyFrame_GetCode", frame)?.native.frame_code.get()?,
                frame.cast(),
                field,
            )
        })
    })
}

/// Returns a new reference to the calling frame. NULL without an exception means none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyFrame_GetBack(frame: *mut PyFrameObject) -> *mut PyFrameObject {
    let field = frame.wrapping_byte_add(core::mem::offset_of!(Frame, back)).cast();
    pointer(|| {
        // SAFETY: the caller passes a frame.
        Ok(unsafe {
            reference(
                runtime(c"PyFrame_GetBack", frame)?.native.frame_back.get()?,
                frame.cast(),
                field,
            )
        })
    })
}

/// Returns a new reference to a thread's current frame. NULL without an exception means none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyThreadState_GetFrame(
    tstate: *mut PyThreadState,
) -> *mut PyFrameObject {
    let field = tstate.wrapping_byte_add(core::mem::offset_of!(ThreadState, frame)).cast();
    pointer(|| {
        // SAFETY: the caller passes a thread state.
        Ok(unsafe {
            reference(
                runtime(c"PyThreadState_GetFrame", tstate)?.native.thread_frame.get()?,
                tstate.cast(),
                field,
            )
        })
    })
}

/// Returns a thread state's ID, or 0 for NULL. Needs no GIL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyThreadState_GetID(tstate: *mut PyThreadState) -> u64 {
    let Some(runtime) = Runtime::load().filter(|_| !tstate.is_null()) else { return 0 };
    match runtime.native.thread_id {
        // SAFETY: the caller passes a thread state.
        Native::Found(native) => unsafe { native(tstate.cast()) },
        // SAFETY: as above, and only 3.8 has no such function.
        Native::NotInVersion => unsafe { (*tstate.cast::<ThreadState>()).id },
        Native::Missing(_) => 0,
    }
}

/// Returns a thread state's interpreter, or NULL for NULL. Needs no GIL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyThreadState_GetInterpreter(
    tstate: *mut PyThreadState,
) -> *mut PyInterpreterState {
    let Some(runtime) = Runtime::load().filter(|_| !tstate.is_null()) else {
        return core::ptr::null_mut();
    };
    // SAFETY: the caller passes a thread state.
    unsafe { interpreter::of(runtime, tstate) }
}
