//! From a class to its module.

use core::ffi::c_void;

use pyo3_ffi::{self as ffi, PyModuleDef, PyObject, PyTypeObject};

use super::arguments::{Function, pointer, quiet, quiet_pointer};
use crate::modules::query;
use crate::runtime::{Class, Exception, Message, Object, Raised, Result, flags, message};
use crate::types::lookup;

pub(super) unsafe fn quiet_class(cls: *mut PyTypeObject) -> Option<Class> {
    // SAFETY: the caller passes an object.
    unsafe { quiet(cls) }?.as_class()
}

unsafe fn module(function: Function, cls: *mut PyTypeObject) -> Result<Object> {
    // SAFETY: the caller passes an object.
    let class = unsafe { function.class(cls) }?;
    lookup::module(class).ok_or_else(|| {
        let problem = if class.has(flags::HEAPTYPE) {
            c"has no associated module"
        } else {
            c"is not a heap type"
        };
        not_found(class, message!("{}: Type '{}' {}", function.0, class, problem))
    })
}

/// Returns NULL with an exception if there is no such module.
unsafe fn module_by_token(
    cls: *mut PyTypeObject,
    token: *const c_void,
    function: Function,
) -> *mut PyObject {
    pointer(|| {
        // SAFETY: the caller passes an object.
        let class = unsafe { function.class(cls) }?;
        query::by_token(class, token).map(Object::as_ptr).ok_or_else(|| {
            let name = function.0;
            not_found(
                class,
                message!("{}: No superclass of '{}' has the given module", name, class),
            )
        })
    })
}

/// Raises the `TypeError`, unless the cause is a function that the interpreter lacks.
#[cold]
fn not_found(class: Class, message: Message<'_>) -> Raised {
    class
        .runtime()
        .native
        .module_of_type
        .get()
        .err()
        .unwrap_or_else(|| message.raise(Exception::Type))
}

/// Returns a borrowed reference to the module that `cls` itself was created with.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyType_GetModule(cls: *mut PyTypeObject) -> *mut PyObject {
    // SAFETY: the caller's own argument.
    pointer(|| unsafe { module(Function::named(c"PyType_GetModule"), cls) }.map(Object::as_ptr))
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
        Ok(ffi::PyModule_GetState(module(Function::named(c"PyType_GetModuleState"), cls)?.as_ptr()))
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
    // SAFETY: the caller's own argument.
    unsafe { module_by_token(cls, def.cast(), Function::named(c"PyType_GetModuleByDef")) }
}

/// Returns a new reference to the first module in the MRO of `cls` that has `token`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyType_GetModuleByToken(
    cls: *mut PyTypeObject,
    token: *const c_void,
) -> *mut PyObject {
    // SAFETY: the caller's own argument. `Py_IncRef` takes NULL.
    unsafe {
        let module = module_by_token(cls, token, Function::named(c"PyType_GetModuleByToken"));
        ffi::Py_IncRef(module);
        module
    }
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
