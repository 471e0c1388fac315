//! PEP 620's getters for frames and thread states. Only 3.8 lacks them.

use core::ffi::c_void;
use core::mem::offset_of;

use pyo3_ffi::{
    self as ffi, PyCodeObject, PyFrameObject, PyInterpreterState, PyObject, PyThreadState,
};

use super::arguments::{Function, pointer};
use crate::runtime::fields::{Frame, ThreadState};
use crate::runtime::{Native, Runtime, interpreter};

type Getter = unsafe extern "C" fn(*mut c_void) -> *mut PyObject;

/// The new reference that the interpreter's getter returns or, on 3.8, one to what a field holds.
///
/// # Safety
/// `owner` is NULL or valid for the getter. On 3.8, it holds an object or NULL at `offset`.
unsafe fn get<Owner, T>(
    function: Function,
    owner: *mut Owner,
    getter: fn(&Runtime) -> Native<Getter>,
    offset: usize,
) -> *mut T {
    pointer(|| {
        let owner = function.given(owner)?.as_ptr();
        if let Some(native) = getter(Runtime::require()?).get()? {
            // SAFETY: the caller's promise.
            return Ok(unsafe { native(owner.cast()) }.cast());
        }
        // SAFETY: the caller's promise. `Py_IncRef` takes NULL.
        unsafe {
            let object = *owner.byte_add(offset).cast::<*mut PyObject>();
            ffi::Py_IncRef(object);
            Ok(object.cast())
        }
    })
}

/// Returns a new reference to a frame's code.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyFrame_GetCode(frame: *mut PyFrameObject) -> *mut PyCodeObject {
    let (function, offset) = (Function("PyFrame_GetCode"), offset_of!(Frame, code));
    // SAFETY: the caller passes a frame.
    unsafe { get(function, frame, |runtime| runtime.native.frame_code, offset) }
}

/// Returns a new reference to the calling frame. NULL without an exception means none.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyFrame_GetBack(frame: *mut PyFrameObject) -> *mut PyFrameObject {
    let (function, offset) = (Function("PyFrame_GetBack"), offset_of!(Frame, back));
    // SAFETY: the caller passes a frame.
    unsafe { get(function, frame, |runtime| runtime.native.frame_back, offset) }
}

/// Returns a new reference to a thread's current frame. NULL without an exception means none.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyThreadState_GetFrame(
    tstate: *mut PyThreadState,
) -> *mut PyFrameObject {
    let (function, offset) = (Function("PyThreadState_GetFrame"), offset_of!(ThreadState, frame));
    // SAFETY: the caller passes a thread state.
    unsafe { get(function, tstate, |runtime| runtime.native.thread_frame, offset) }
}

/// Returns a thread state's ID, or 0 for NULL. Needs no GIL.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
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
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyThreadState_GetInterpreter(
    tstate: *mut PyThreadState,
) -> *mut PyInterpreterState {
    let Some(runtime) = Runtime::load().filter(|_| !tstate.is_null()) else {
        return core::ptr::null_mut();
    };
    // SAFETY: the caller passes a thread state.
    unsafe { interpreter::of(runtime, tstate) }
}
