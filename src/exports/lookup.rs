//! From a class to its module, or to a base with a token.

use core::ffi::{c_int, c_void};
use core::ptr::null_mut;

use pyo3_ffi::{self as ffi, PyModuleDef, PyObject, PyTypeObject};

use super::arguments::{Function, new_reference, pointer, quiet, quiet_pointer, store};
use crate::modules::query;
use crate::runtime::{Class, Natives, Object, Result, Runtime, raise};
use crate::types::lookup;
use crate::types::quick_token::{self, Search};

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
    #[inline(never)]
    unsafe extern "C" fn general(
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
            match class.runtime().native.base_by_token {
                Some(native) => native(cls, token, result),
                None => lookup::base_by_token(class, token)
                    .map_or(0, |base| found(base.as_ptr(), result)),
            }
        }
    }
    #[inline(never)]
    unsafe extern "C" fn found(base: *mut PyTypeObject, result: *mut *mut PyTypeObject) -> c_int {
        if !result.is_null() {
            // SAFETY: this is a live class, and a place for the result.
            unsafe {
                result.write(base);
                ffi::Py_IncRef(base.cast());
            }
        }
        // Hidden from the optimiser, which would otherwise give the search a stack frame.
        core::hint::black_box(1)
    }
    // SAFETY: the caller's own arguments.
    unsafe {
        match quick_token::search(cls, token) {
            Search::Found(_) if result.is_null() => 1,
            Search::Found(base) => found(base, result),
            Search::Absent => {
                store(result, null_mut());
                0
            }
            Search::Undecided => {
                match Runtime::loaded() {
                    Some(Runtime {
                        native: Natives { base_by_token: Some(native), .. }, ..
                    }) if !cls.is_null() => native(cls, token, result),
                    _ => general(cls, token, result),
                }
            }
        }
    }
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
    unsafe { store(result, Object::or_null(base)) };
    if class.is_some() { base.is_some().into() } else { -1 }
}
