//! From a class to its module, or to a base with a token.

use core::ffi::{c_int, c_void};
use core::ptr::null_mut;

use pyo3_ffi::{self as ffi, PyModuleDef, PyObject, PyTypeObject};

use super::arguments::{Function, new_reference, pointer, quiet, quiet_pointer, store};
use crate::modules::query;
use crate::runtime::{Class, Object, Result, raise};
use crate::types::lookup;

unsafe fn quiet_class(cls: *mut PyTypeObject) -> Option<Class> {
    // SAFETY: the caller passes an object.
    unsafe { quiet(cls) }?.as_class()
}

unsafe fn module(function: Function, cls: *mut PyTypeObject) -> Result<Object> {
    // SAFETY: the caller passes an object.
    let class = unsafe { function.class(cls) }?;
    lookup::module(class)
        .ok_or_else(|| raise!(Type, "{}: type '{}' has no associated module", function.0, class))
}

unsafe fn module_by_token(
    function: Function,
    cls: *mut PyTypeObject,
    token: *const c_void,
) -> Result<Object> {
    // SAFETY: the caller passes an object.
    let class = unsafe { function.class(cls) }?;
    query::by_token(class, token).ok_or_else(|| {
        raise!(Type, "{}: no superclass of '{}' has the given module", function.0, class)
    })
}

/// Returns a borrowed reference to the module that `cls` itself was created with.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyType_GetModule(cls: *mut PyTypeObject) -> *mut PyObject {
    // SAFETY: the caller's own argument.
    pointer(|| unsafe { module(Function(c"PyType_GetModule"), cls) }.map(Object::as_ptr))
}

/// As `PyType_GetModule`, for `tp_traverse`: never sets an exception.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyType_GetModule_DuringGC(
    cls: *mut PyTypeObject,
) -> *mut PyObject {
    // SAFETY: the caller's own argument.
    Object::or_null(unsafe { quiet_class(cls) }.and_then(lookup::module))
}

/// Returns the state of the module of `cls`. NULL without an exception means no state.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyType_GetModuleState(cls: *mut PyTypeObject) -> *mut c_void {
    // SAFETY: the caller's own argument. `PyModule_GetState` checks for a module.
    pointer(|| unsafe {
        Ok(ffi::PyModule_GetState(module(Function(c"PyType_GetModuleState"), cls)?.as_ptr()))
    })
}

/// As `PyType_GetModuleState`, for `tp_traverse`: never sets an exception.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyType_GetModuleState_DuringGC(
    cls: *mut PyTypeObject,
) -> *mut c_void {
    // SAFETY: the caller's own argument, then NULL or an object that the class holds.
    unsafe {
        super::modules::slotshim_PyModule_GetState_DuringGC(slotshim_PyType_GetModule_DuringGC(cls))
    }
}

/// Returns a borrowed reference to the first module in the MRO of `cls` whose token is `def`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyType_GetModuleByDef(
    cls: *mut PyTypeObject,
    def: *mut PyModuleDef,
) -> *mut PyObject {
    pointer(|| {
        // SAFETY: the caller's own argument.
        unsafe { module_by_token(Function(c"PyType_GetModuleByDef"), cls, def.cast()) }
            .map(Object::as_ptr)
    })
}

/// Returns a new reference to the first module in the MRO of `cls` that has `token`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyType_GetModuleByToken(
    cls: *mut PyTypeObject,
    token: *const c_void,
) -> *mut PyObject {
    new_reference(|| {
        // SAFETY: the caller's own argument.
        unsafe { module_by_token(Function(c"PyType_GetModuleByToken"), cls, token) }
            .map(Object::to_owned)
    })
}

/// As `PyType_GetModuleByToken`, for `tp_traverse`: borrows, and never sets an exception.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyType_GetModuleByToken_DuringGC(
    cls: *mut PyTypeObject,
    token: *const c_void,
) -> *mut PyObject {
    // SAFETY: the caller's own argument.
    quiet_pointer(|| Some(query::by_token(unsafe { quiet_class(cls) }?, token)?.as_ptr())).cast()
}

/// Looks for the first class in the MRO of `cls` that has `token`. Returns 1, 0 or -1, and stores
/// a new reference or NULL in `*result` unless `result` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyType_GetBaseByToken(
    cls: *mut PyTypeObject,
    token: *mut c_void,
    result: *mut *mut PyTypeObject,
) -> c_int {
    let function = Function(c"PyType_GetBaseByToken");
    // SAFETY: the caller passes an object, and NULL or a place for the result.
    unsafe {
        store(result, null_mut());
        let checked =
            if token.is_null() { Err(function.null_argument()) } else { function.class(cls) };
        let Ok(class) = checked else { return -1 };
        if let Some(native) = class.runtime().native.base_by_token {
            return native(cls, token, result);
        }
        let Some(base) = lookup::base_by_recorded_token(class, token) else { return 0 };
        if !result.is_null() {
            result.write(base.to_owned().into_ptr());
        }
    }
    1
}

/// As `PyType_GetBaseByToken`, for `tp_traverse`: borrows, and never sets an exception.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyType_GetBaseByToken_DuringGC(
    cls: *mut PyTypeObject,
    token: *mut c_void,
    result: *mut *mut PyTypeObject,
) -> c_int {
    // SAFETY: the caller passes an object.
    let class = unsafe { quiet_class(cls) }.filter(|_| !token.is_null());
    let base = class.and_then(|class| lookup::base_by_token(class, token));
    // SAFETY: the caller passes NULL or a place for the result.
    unsafe { store(result, Object::or_null(base.as_deref().copied())) };
    if class.is_some() { base.is_some().into() } else { -1 }
}
