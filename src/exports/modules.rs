//! Creating and examining modules.

use core::ffi::{CStr, c_char, c_int, c_void};
use core::ptr::{NonNull, null, null_mut};

use pyo3_ffi::{self as ffi, Py_ssize_t, PyModuleDef, PyObject, PyTypeObject};

use super::arguments::{
    Function, new_reference, pointer, quiet_module, quiet_pointer, status, store,
};
use crate::abi::info::PyABIInfo;
use crate::abi::slot::PySlot;
use crate::modules::{self, Origin, abi_info, assumptions, attributes, classic, query, refusal};
use crate::runtime::{Raised, Result, Runtime, interpreter};
use crate::slots::Table;

/// Creates a module from a terminated slot array, without executing it.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyModule_FromSlotsAndSpec(
    slots: *const PySlot,
    spec: *mut PyObject,
) -> *mut PyObject {
    let function = Function("PyModule_FromSlotsAndSpec");
    // SAFETY: the caller passes a valid array and an object.
    new_reference(|| unsafe {
        modules::from_slots(slots, function.length(slots, -1)?, false, function.object(spec)?)
    })
}

/// As `PyModule_FromSlotsAndSpec`, from `count` slots or -1. Takes the `SlotShim_` flags.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn SlotShim_ModuleFromSlots(
    slots: *const PySlot,
    count: Py_ssize_t,
    spec: *mut PyObject,
) -> *mut PyObject {
    let function = Function("SlotShim_ModuleFromSlots");
    // SAFETY: the caller passes a valid array and an object.
    new_reference(|| unsafe {
        modules::from_slots(slots, function.length(slots, count)?, true, function.object(spec)?)
    })
}

/// Returns a module definition for a `PyInit_` function to return, from `count` slots or -1.
/// Takes the `SlotShim_` flags. Like `PyModuleDef_Init`, it returns a borrowed reference that
/// stays valid.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn SlotShim_ModuleDefFromSlots(
    slots: *const PySlot,
    count: Py_ssize_t,
) -> *mut PyObject {
    for_import(|runtime| {
        let length = Function("SlotShim_ModuleDefFromSlots").length(slots, count)?;
        // SAFETY: the caller passes a valid array.
        unsafe {
            modules::def_from_slots(
                runtime,
                Table::new(slots, length),
                null(),
                Origin::DefFromSlots,
            )
        }
    })
}

/// Returns the module definition for what an export hook returned. Used by `SlotShim_MODULE_INIT`.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_init_from_hook(
    slots: *mut PySlot,
    name: *const c_char,
) -> *mut PyObject {
    for_import(|runtime| {
        if slots.is_null() {
            // The import reports the hook's exception, or the lack of one.
            return Err(Raised);
        }
        let origin = Origin::Hook(slots.cast());
        // SAFETY: the caller passes a valid array and a C string.
        unsafe { modules::def_from_slots(runtime, Table::new(slots, None), name, origin) }
    })
}

/// The result for a `PyInit_` function, which must not fail on behalf of a subinterpreter.
fn for_import(define: impl FnOnce(&Runtime) -> Result<*mut PyModuleDef>) -> *mut PyObject {
    pointer(|| {
        let runtime = Runtime::require()?;
        assumptions::verify(runtime)?;
        match define(runtime) {
            Err(raised) if interpreter::may_be_borrowed_for_import(runtime) => {
                refusal::postpone(runtime, raised)
            }
            outcome => outcome,
        }
    })
    .cast()
}

/// As CPython's, for a definition that may use slots that the running version lacks. If they are
/// invalid, returns another definition, whose import raises.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyModuleDef_Init(def: *mut PyModuleDef) -> *mut PyObject {
    pointer(|| {
        let (runtime, def) = (Runtime::require()?, Function("PyModuleDef_Init").given(def)?);
        assumptions::verify(runtime)?;
        // SAFETY: the caller passes a valid definition.
        unsafe { classic::init(runtime, def) }.or_else(|raised| refusal::postpone(runtime, raised))
    })
    .cast()
}

/// As CPython's, for a definition that may use slots that the running version lacks.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyModule_FromDefAndSpec2(
    def: *mut PyModuleDef,
    spec: *mut PyObject,
    module_api_version: c_int,
) -> *mut PyObject {
    let function = Function("PyModule_FromDefAndSpec");
    // SAFETY: the caller passes a valid definition and an object.
    new_reference(|| unsafe {
        classic::create(function.given(def)?, function.object(spec)?, module_api_version)
    })
}

/// As CPython's, for a definition that may use slots that the running version lacks.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyModule_ExecDef(
    module: *mut PyObject,
    def: *mut PyModuleDef,
) -> c_int {
    let function = Function("PyModule_ExecDef");
    // SAFETY: the caller passes an object and a valid definition.
    status(|| unsafe { classic::exec(function.module(module)?, function.given(def)?) })
}

/// Allocates a module's state and runs its exec functions.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyModule_Exec(module: *mut PyObject) -> c_int {
    // SAFETY: the caller passes an object.
    status(|| modules::exec(unsafe { Function("PyModule_Exec").module(module) }?))
}

/// Returns a module's definition. NULL without an exception means that slots define the module.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyModule_GetDef(module: *mut PyObject) -> *mut PyModuleDef {
    pointer(|| {
        // SAFETY: the caller passes an object.
        let module = unsafe { Function("PyModule_GetDef").module(module) }?;
        Ok(query::def(module).map_or(null_mut(), NonNull::as_ptr))
    })
}

/// Stores a module's token, which may be NULL. On failure stores NULL.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyModule_GetToken(
    module: *mut PyObject,
    result: *mut *mut c_void,
) -> c_int {
    // SAFETY: the caller passes an object and a place for the result.
    status(|| unsafe {
        store(result, null_mut());
        let module = Function("PyModule_GetToken").module(module)?;
        module.runtime().native.module_token.get().map(|_| store(result, query::token(module)))
    })
}

/// As `PyModule_GetToken`, for `tp_traverse`: never sets an exception.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyModule_GetToken_DuringGC(
    module: *mut PyObject,
    result: *mut *mut c_void,
) -> c_int {
    // SAFETY: the caller passes an object and a place for the result.
    status(|| unsafe {
        store(result, null_mut());
        quiet_module(module).map(|module| store(result, query::token(module))).ok_or(Raised)
    })
}

/// As `PyModule_GetState`, for `tp_traverse`: never sets an exception.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyModule_GetState_DuringGC(module: *mut PyObject) -> *mut c_void {
    // SAFETY: the caller passes an object. For a module, the call only reads a field.
    quiet_pointer(|| unsafe { quiet_module(module).map(|_| ffi::PyModule_GetState(module)) })
}

/// Stores the size of a module's state. On failure stores -1.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyModule_GetStateSize(
    module: *mut PyObject,
    result: *mut Py_ssize_t,
) -> c_int {
    // SAFETY: the caller passes an object and a place for the result.
    status(|| unsafe {
        store(result, -1);
        let module = Function("PyModule_GetStateSize").module(module)?;
        query::state_size(module).map(|size| store(result, size))
    })
}

/// Adds `value` to a module. A NULL `value` passes on the exception of the call that made it.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyModule_AddObjectRef(
    module: *mut PyObject,
    name: *const c_char,
    value: *mut PyObject,
) -> c_int {
    let function = Function("PyModule_AddObjectRef");
    // SAFETY: the caller passes objects and a C string, or NULL.
    status(|| unsafe {
        let module = function.module(module)?;
        if value.is_null() && !ffi::PyErr_Occurred().is_null() {
            return Err(Raised);
        }
        let name = CStr::from_ptr(name.as_ref().ok_or_else(|| function.null_argument())?);
        attributes::add(module, name, function.object(value)?)
    })
}

/// As `PyModule_AddObjectRef`, but steals the reference to `value`, also on failure.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyModule_Add(
    module: *mut PyObject,
    name: *const c_char,
    value: *mut PyObject,
) -> c_int {
    // SAFETY: the caller's own arguments; it gives up its reference, which may be NULL.
    unsafe {
        let status = slotshim_PyModule_AddObjectRef(module, name, value);
        ffi::Py_DecRef(value);
        status
    }
}

/// Readies a class, and adds it to a module under the last part of its name.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyModule_AddType(
    module: *mut PyObject,
    cls: *mut PyTypeObject,
) -> c_int {
    let function = Function("PyModule_AddType");
    // SAFETY: the caller passes objects.
    status(|| unsafe { attributes::add_type(function.module(module)?, function.class(cls)?) })
}

/// Raises `ImportError` unless the running interpreter has the ABI that `info` describes.
/// `module_name` may be NULL.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyABIInfo_Check(
    info: *mut PyABIInfo,
    module_name: *const c_char,
) -> c_int {
    // SAFETY: the caller's own arguments.
    status(|| unsafe { abi_info::check(Runtime::require()?, info, module_name) })
}
