//! The guard against deep recursion in C. 3.8 has it only as macros on the thread state.

use core::ffi::{c_char, c_int};

use pyo3_ffi as ffi;

use crate::runtime::fields::ThreadState;
use crate::runtime::{Runtime, native};

/// The current thread's state, if the interpreter is one whose macros the library stands in for.
fn thread_without_functions() -> Option<*mut ThreadState> {
    let is_old = !Runtime::load()?.version.has_recursion_functions();
    // SAFETY: the GIL is held, so there is a thread state.
    is_old.then(|| unsafe { ffi::PyThreadState_Get() }.cast())
}

/// Counts one more level. Returns 0, or -1 with a RecursionError whose message ends in `place`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_Py_EnterRecursiveCall(place: *const c_char) -> c_int {
    if let Some(native) = native!(Py_EnterRecursiveCall: fn(*const c_char) -> c_int).found() {
        // SAFETY: the caller's own argument.
        return unsafe { native(place) };
    }
    let check = native!(_Py_CheckRecursiveCall: fn(*const c_char) -> c_int).found();
    let (Some(thread), Some(check)) = (thread_without_functions(), check) else { return 0 };
    // SAFETY: the state is this thread's own. The check takes the level back if it raises.
    unsafe {
        (*thread).recursion_depth += 1;
        if (*thread).recursion_depth > ffi::Py_GetRecursionLimit() { check(place) } else { 0 }
    }
}

/// Ends a level for which Py_EnterRecursiveCall returned 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_Py_LeaveRecursiveCall() {
    if let Some(native) = native!(Py_LeaveRecursiveCall: fn()).found() {
        // SAFETY: the GIL is held.
        return unsafe { native() };
    }
    let Some(thread) = thread_without_functions() else { return };
    // SAFETY: the state is this thread's own.
    unsafe {
        (*thread).recursion_depth -= 1;
        // After an overflow, 3.8 raises no second error until the depth is well below the limit.
        let limit = ffi::Py_GetRecursionLimit();
        if (*thread).recursion_depth < if limit > 200 { limit - 50 } else { 3 * (limit / 4) } {
            (*thread).overflowed = 0;
        }
    }
}
