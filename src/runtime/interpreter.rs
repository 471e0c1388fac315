//! The interpreter that a thread belongs to. A process may have several.

use core::ffi::{CStr, c_int};
use core::ptr::null_mut;

use pyo3_ffi::{self as ffi, PyInterpreterState, PyThreadState};

use super::class::Class;
use super::error::{Raised, Result, no_memory, raise};
use super::fields::ThreadState;
use super::lazy::native;
use super::natives::Native;
use super::object::{Object, Owned};
use super::state::Runtime;

/// `PyThreadState_GetInterpreter`. Returns NULL if the interpreter lacks that function.
///
/// # Safety
/// `thread` is a live thread state.
pub unsafe fn of(runtime: &Runtime, thread: *mut PyThreadState) -> *mut PyInterpreterState {
    match runtime.native.thread_interpreter {
        // SAFETY: the caller's promise.
        Native::Found(native) => unsafe { native(thread.cast()).cast() },
        // SAFETY: as above, and only 3.8 has no such function.
        Native::NotInVersion => unsafe { (*thread.cast::<ThreadState>()).interp.cast() },
        Native::Missing(_) => null_mut(),
    }
}

/// The dict in which extensions keep what belongs to the current interpreter. Python code cannot
/// reach it, and it lasts until the interpreter ends.
pub fn dict(runtime: &Runtime) -> Result<Object<'_>> {
    runtime.native.thread_interpreter.get()?;
    let dict_of = runtime.native.interpreter_dict.require()?;
    // SAFETY: the GIL is held, so there is a thread state. Its interpreter keeps the dict alive.
    let ask = || unsafe { Object::new(dict_of(of(runtime, ffi::PyThreadState_Get()).cast())) };
    // CPython makes the dict on first use, without a lock. Every copy of the library takes this one.
    Class::type_(runtime).locked(ask).ok_or_else(no_memory)
}

/// The interpreter's dict of modules. Returns `None` late in finalization, where asking CPython for
/// it would end the process.
pub fn modules(runtime: &Runtime) -> Result<Option<Object<'_>>> {
    let is_there = if runtime.version.survives_late_imports() {
        can_look_up(runtime)
    } else {
        sys_is_intact()
    };
    // SAFETY: the interpreter still has the dict, and keeps it alive.
    Ok(is_there?.then(|| unsafe { Object::new(ffi::PyImport_GetModuleDict()) }).flatten())
}

/// Looking for any module raises `RuntimeError` once the dict is gone.
fn can_look_up(runtime: &Runtime) -> Result<bool> {
    let name = Owned::text(runtime, b"")?;
    // SAFETY: the GIL is held, and the first call returns a new reference or NULL.
    unsafe {
        ffi::Py_DecRef(ffi::PyImport_GetModule(name.as_ptr()));
        if ffi::PyErr_Occurred().is_null() {
            return Ok(true);
        }
        if ffi::PyErr_ExceptionMatches(ffi::PyExc_RuntimeError) == 0 {
            return Err(Raised);
        }
        ffi::PyErr_Clear();
    }
    Ok(false)
}

/// CPython sets the attributes of `sys` to `None` just before it drops the dict of modules.
fn sys_is_intact() -> Result<bool> {
    // SAFETY: the GIL is held. The result is borrowed, or NULL without an exception.
    match unsafe { Object::new(ffi::PySys_GetObject(c"modules".as_ptr())) } {
        // SAFETY: the object is live.
        Some(shown) => Ok(unsafe { ffi::PyMapping_Check(shown.as_ptr()) } != 0),
        None if is_finalizing() => Ok(false),
        // The call hides a failure to allocate the name.
        None => Err(no_memory()),
    }
}

/// Raises where CPython would end the process for lack of a dict of modules.
pub fn require_imports(runtime: &Runtime) -> Result {
    if runtime.version.survives_late_imports() || sys_is_intact()? {
        return Ok(());
    }
    Err(raise!(Runtime, "sys.modules is gone, because the interpreter is shutting down"))
}

/// Raises where CPython would crash in making or readying a class.
pub fn require_slot_names(runtime: &Runtime) -> Result {
    if runtime.version.frees_slot_names_early() && is_finalizing() && !can_look_up(runtime)? {
        return Err(raise!(Runtime, "CPython 3.9 cannot make a class this late in finalization"));
    }
    Ok(())
}

/// `Py_IsFinalizing`. Needs no GIL.
pub fn is_finalizing() -> bool {
    let native = native!(Py_IsFinalizing: fn() -> c_int).found();
    let native = native.or_else(|| native!(_Py_IsFinalizing: fn() -> c_int).found());
    // SAFETY: under either name, the function only reads a variable.
    native.is_some_and(|native| unsafe { native() } != 0)
}

pub fn import(runtime: &Runtime, name: &CStr) -> Result<Owned> {
    require_imports(runtime)?;
    // SAFETY: the call returns a new reference, or NULL with an exception.
    unsafe { Owned::new(ffi::PyImport_ImportModule(name.as_ptr())) }
}

/// Whether a `PyInit_` function may be running in the main interpreter on behalf of another one.
/// The import makes a new thread state for that, on which no Python code is running.
pub fn may_be_borrowed_for_import(runtime: &Runtime) -> bool {
    // SAFETY: the GIL is held, and the call only reads the current frame.
    runtime.version.initialises_in_main_interpreter()
        && unsafe { ffi::PyEval_GetGlobals() }.is_null()
}
