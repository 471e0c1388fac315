//! The vectorcall protocol.

use core::ffi::c_char;
use core::ptr::{null, null_mut};

use pyo3_ffi::{self as ffi, PyObject, PyThreadState, vectorcallfunc};

use super::forward::{missing, required};
use crate::exports::arguments::{Function, new_reference, pointer};
use crate::runtime::fields::tp;
use crate::runtime::{Object, Owned, Result, flags, native, raise};
use crate::types::build::methods::ARGUMENTS_OFFSET;

type Obj = *mut PyObject;

/// Calls an object. `args` has the positional arguments that `nargsf` counts, and then a value for
/// each name in `kwnames`, which is a tuple or NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyObject_Vectorcall(
    callable: *mut PyObject,
    args: *const *mut PyObject,
    nargsf: usize,
    kwnames: *mut PyObject,
) -> *mut PyObject {
    let function = native!(PyObject_Vectorcall: vectorcallfunc).unwrap_or(call_by_field);
    // SAFETY: the caller's own arguments.
    unsafe { function(callable, args, nargsf, kwnames) }
}

/// Before 3.11, the function is inline in CPython's headers. It calls the object's vectorcall
/// function if there is one, and leaves the rest to two private functions.
unsafe extern "C" fn call_by_field(
    callable: Obj,
    args: *const Obj,
    nargsf: usize,
    names: Obj,
) -> Obj {
    pointer(|| {
        // SAFETY: the caller passes an object or NULL.
        let object = unsafe { Function("PyObject_Vectorcall").object(callable) }?;
        if !object.runtime().version.is_known() {
            return Err(missing("PyObject_Vectorcall"));
        }
        // SAFETY: the caller's own arguments, and the result of that very call.
        unsafe {
            match vectorcall_function(object) {
                Some(function) => check_result(object, function(callable, args, nargsf, names)),
                None => call_with_tuple(object, args, (nargsf & !ARGUMENTS_OFFSET) as isize, names),
            }
        }
    })
}

/// For known versions only.
fn vectorcall_function(object: Object) -> Option<vectorcallfunc> {
    let class = object.class().filter(|class| class.has(flags::HAVE_VECTORCALL))?;
    // SAFETY: with that flag, the class has the offset of a field that is NULL or such a function.
    unsafe {
        object.at::<Option<vectorcallfunc>>(*class.field(tp::VECTORCALL_OFFSET)).read_unaligned()
    }
}

/// Raises `SystemError` unless the call has either given a result or raised.
///
/// # Safety
/// The version is known, and `result` is NULL or a new reference.
unsafe fn check_result(callable: Object, result: Obj) -> Result<Obj> {
    // SAFETY: the GIL is held, and each branch has the signature of its versions.
    unsafe {
        if result.is_null() != ffi::PyErr_Occurred().is_null() {
            return Ok(result);
        }
        Ok(if callable.runtime().version.calls_with_thread_state() {
            let native = required!(
                _Py_CheckFunctionResult: fn(*mut PyThreadState, Obj, Obj, *const c_char) -> Obj
            )?;
            native(ffi::PyThreadState_Get(), callable.as_ptr(), result, null())
        } else {
            let native = required!(_Py_CheckFunctionResult: fn(Obj, Obj, *const c_char) -> Obj)?;
            native(callable.as_ptr(), result, null())
        })
    }
}

/// Calls through `tp_call`.
///
/// # Safety
/// The version is known, and the arguments are those of a vectorcall.
unsafe fn call_with_tuple(
    callable: Object,
    args: *const Obj,
    count: isize,
    names: Obj,
) -> Result<Obj> {
    // SAFETY: the caller's promise, and each branch has the signature of its versions.
    unsafe {
        Ok(if callable.runtime().version.calls_with_thread_state() {
            let native = required!(
                _PyObject_MakeTpCall: fn(*mut PyThreadState, Obj, *const Obj, isize, Obj) -> Obj
            )?;
            native(ffi::PyThreadState_Get(), callable.as_ptr(), args, count, names)
        } else {
            let native = required!(_PyObject_MakeTpCall: fn(Obj, *const Obj, isize, Obj) -> Obj)?;
            native(callable.as_ptr(), args, count, names)
        })
    }
}

/// Calls the method `name` of `args[0]`, which `nargsf` counts too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyObject_VectorcallMethod(
    name: *mut PyObject,
    args: *const *mut PyObject,
    nargsf: usize,
    kwnames: *mut PyObject,
) -> *mut PyObject {
    let function = native!(PyObject_VectorcallMethod: vectorcallfunc).unwrap_or(call_attribute);
    // SAFETY: the caller's own arguments.
    unsafe { function(name, args, nargsf, kwnames) }
}

unsafe extern "C" fn call_attribute(name: Obj, args: *const Obj, nargsf: usize, names: Obj) -> Obj {
    new_reference(|| {
        // SAFETY: the caller passes an object or NULL.
        unsafe { Function("PyObject_VectorcallMethod").object(name) }?;
        if nargsf & !ARGUMENTS_OFFSET == 0 {
            return Err(raise!(System, "PyObject_VectorcallMethod needs the object in args[0]"));
        }
        // SAFETY: there is a first argument. The flag that lets this call overwrite it means the
        // same for the word before the remaining ones. Both results are new references.
        unsafe {
            let method = Owned::new(ffi::PyObject_GetAttr(*args, name))?;
            Owned::new(slotshim_PyObject_Vectorcall(
                method.as_ptr(),
                args.add(1),
                nargsf - 1,
                names,
            ))
        }
    })
}

/// Calls an object's vectorcall function with a tuple, and a dict or NULL. It suits `Py_tp_call`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyVectorcall_Call(
    callable: *mut PyObject,
    tuple: *mut PyObject,
    dict: *mut PyObject,
) -> *mut PyObject {
    let native = required!(PyVectorcall_Call: fn(Obj, Obj, Obj) -> Obj);
    // SAFETY: the caller's own arguments.
    native.map_or(null_mut(), |native| unsafe { native(callable, tuple, dict) })
}
