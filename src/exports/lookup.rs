//! From a class to its module.

use core::ffi::c_void;

use pyo3_ffi::{self as ffi, PyModuleDef, PyObject, PyTypeObject};

use super::arguments::{Function, new_reference, pointer, quiet_class, quiet_pointer};
use crate::modules::query;
use crate::runtime::{Object, Raised, Result, When, flags, raise};
use crate::types::inspect::lookup;

/// # Safety
/// `cls` is NULL or a live object.
unsafe fn own_module<'a>(function: Function, cls: *mut PyTypeObject) -> Result<Object<'a>> {
    // SAFETY: the caller's promise.
    let class = unsafe { function.class(cls) }?;
    class.runtime().native.module_of_type.get()?;
    lookup::module(class).ok_or_else(|| {
        let is_heap = class.has(flags::HEAPTYPE);
        let problem = if is_heap { "has no associated module" } else { "is not a heap type" };
        raise!(Type, "{}: Type '{class}' {problem}", function.0)
    })
}

/// # Safety
/// `cls` is NULL or a live object.
unsafe fn module_by_token<T>(
    function: Function,
    cls: *mut PyTypeObject,
    token: *const c_void,
    keep: impl Fn(Object) -> T + Copy,
) -> Result<T> {
    let search = |class| query::by_token(class, token, When::Running, keep);
    // SAFETY: the caller's promise.
    let found = unsafe { quiet_class(cls) }.and_then(search);
    // SAFETY: as above.
    found.ok_or_else(|| unsafe { explain_no_module(function, cls) })
}

/// # Safety
/// `cls` is NULL or a live object.
#[cold]
unsafe fn explain_no_module(function: Function, cls: *mut PyTypeObject) -> Raised {
    // SAFETY: the caller's promise.
    let Ok(class) = (unsafe { function.class(cls) }) else { return Raised };
    class.runtime().native.module_of_type.get().err().unwrap_or_else(|| {
        raise!(Type, "{}: No superclass of '{class}' has the given module", function.0)
    })
}

/// Returns a borrowed reference to the module that `cls` itself was created with.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyType_GetModule(cls: *mut PyTypeObject) -> *mut PyObject {
    // SAFETY: the caller's own argument.
    pointer(|| unsafe { own_module(Function("PyType_GetModule"), cls) }.map(Object::as_ptr))
}

/// As `PyType_GetModule`, for `tp_traverse`: never sets an exception.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyType_GetModule_DuringGC(
    cls: *mut PyTypeObject,
) -> *mut PyObject {
    // SAFETY: the caller's own argument.
    Object::or_null(unsafe { quiet_class(cls) }.and_then(lookup::module))
}

/// Returns the state of the module of `cls`. NULL without an exception means no state.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyType_GetModuleState(cls: *mut PyTypeObject) -> *mut c_void {
    // SAFETY: the caller's own argument. `PyModule_GetState` checks for a module.
    pointer(|| unsafe {
        Ok(ffi::PyModule_GetState(own_module(Function("PyType_GetModuleState"), cls)?.as_ptr()))
    })
}

/// As `PyType_GetModuleState`, for `tp_traverse`: never sets an exception.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyType_GetModuleState_DuringGC(
    cls: *mut PyTypeObject,
) -> *mut c_void {
    // SAFETY: the caller's own argument, then NULL or an object that the class holds.
    unsafe {
        super::modules::slotshim_PyModule_GetState_DuringGC(slotshim_PyType_GetModule_DuringGC(cls))
    }
}

/// Returns a borrowed reference to the first module in the MRO of `cls` whose token is `def`.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyType_GetModuleByDef(
    cls: *mut PyTypeObject,
    def: *mut PyModuleDef,
) -> *mut PyObject {
    let function = Function("PyType_GetModuleByDef");
    // SAFETY: the caller's own argument.
    pointer(|| unsafe { module_by_token(function, cls, def.cast(), |module| module.as_ptr()) })
}

/// Returns a new reference to the first module in the MRO of `cls` that has `token`.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyType_GetModuleByToken(
    cls: *mut PyTypeObject,
    token: *const c_void,
) -> *mut PyObject {
    let function = Function("PyType_GetModuleByToken");
    // SAFETY: the caller's own argument.
    new_reference(|| unsafe { module_by_token(function, cls, token, |module| module.to_owned()) })
}

/// As `PyType_GetModuleByToken`, for `tp_traverse`: borrows, and never sets an exception.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyType_GetModuleByToken_DuringGC(
    cls: *mut PyTypeObject,
    token: *const c_void,
) -> *mut PyObject {
    let search = |class| query::by_token(class, token, When::DuringGc, |module| module.as_ptr());
    // SAFETY: the caller's own argument.
    quiet_pointer(|| search(unsafe { quiet_class(cls) }?)).cast()
}
