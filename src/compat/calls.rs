//! The vectorcall protocol.

use core::ffi::{c_char, c_ulong};
use core::ptr::{null, null_mut};

use pyo3_ffi::{self as ffi, PyObject, PyThreadState, vectorcallfunc};

use super::forward::jump;
use crate::exports::arguments::{Function, new_reference};
use crate::runtime::fields::{STABLE_HEADER, place_with_gil, tp};
use crate::runtime::{Obj, Object, Owned, Result, Runtime, flags, missing, native, raise};
use crate::types::build::methods::ARGUMENTS_OFFSET;

type Vector = *const Obj;

/// Calls an object. `args` has the positional arguments that `nargsf` counts, and then a value for
/// each name in `kwnames`, which is a tuple or NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyObject_Vectorcall(
    callable: *mut PyObject,
    args: *const *mut PyObject,
    nargsf: usize,
    kwnames: *mut PyObject,
) -> *mut PyObject {
    // SAFETY: the caller's own arguments.
    unsafe {
        jump!(
            PyObject_Vectorcall(callable: Obj, args: Vector, nargsf: usize, kwnames: Obj) -> Obj,
            else if has_stable_layout() { call_by_field } else { refuse }
        )
    }
}

fn has_stable_layout() -> bool {
    Runtime::load().is_some_and(|it| it.version.is_known() && !it.version.free_threaded)
}

unsafe extern "C" fn refuse(_: Obj, _: Vector, _: usize, _: Obj) -> Obj {
    missing(c"PyObject_Vectorcall");
    null_mut()
}

/// Before 3.11, the function is inline in CPython's headers. It calls the object's vectorcall
/// function if there is one, and leaves the rest to two private functions.
///
/// # Safety
/// `has_stable_layout` is true, and the arguments are those of a vectorcall.
unsafe extern "C" fn call_by_field(callable: Obj, args: Vector, nargsf: usize, names: Obj) -> Obj {
    // SAFETY: the caller's promise.
    unsafe {
        let Some(object) = Object::new(callable) else {
            Function("PyObject_Vectorcall").null_argument();
            return null_mut();
        };
        let Some(function) = vectorcall_function(object) else {
            let count = (nargsf & !ARGUMENTS_OFFSET) as isize;
            return call_with_tuple(object, args, count, names).unwrap_or(null_mut());
        };
        let result = function(callable, args, nargsf, names);
        if result.is_null() == ffi::PyErr_Occurred().is_null() {
            return refuse_result(object, result).unwrap_or(null_mut());
        }
        result
    }
}

/// # Safety
/// `has_stable_layout` is true.
#[inline]
unsafe fn vectorcall_function(object: Object) -> Option<vectorcallfunc> {
    // SAFETY: the class is the last word of the header. With the flag, it has the offset of a field
    // that is NULL or such a function.
    unsafe {
        let class: Object = *object.at((STABLE_HEADER - 1) * size_of::<usize>());
        let flags = *class.at::<c_ulong>(place_with_gil(tp::FLAGS));
        if flags & c_ulong::from(flags::HAVE_VECTORCALL) == 0 {
            return None;
        }
        let offset = *class.at(place_with_gil(tp::VECTORCALL_OFFSET));
        object.at::<Option<vectorcallfunc>>(offset).read_unaligned()
    }
}

/// Raises `SystemError` for a call that has both given a result and raised, or done neither.
///
/// # Safety
/// The version is known, and `result` is NULL or a new reference.
#[cold]
unsafe fn refuse_result(callable: Object, result: Obj) -> Result<Obj> {
    // SAFETY: the caller's promise, and each branch has the signature of its versions.
    unsafe {
        Ok(if callable.runtime().version.calls_with_thread_state() {
            let native = native!(
                _Py_CheckFunctionResult: fn(*mut PyThreadState, Obj, Obj, *const c_char) -> Obj
            )
            .require()?;
            native(ffi::PyThreadState_Get(), callable.as_ptr(), result, null())
        } else {
            let native =
                native!(_Py_CheckFunctionResult: fn(Obj, Obj, *const c_char) -> Obj).require()?;
            native(callable.as_ptr(), result, null())
        })
    }
}

/// Calls through `tp_call`.
///
/// # Safety
/// The version is known, and the arguments are those of a vectorcall.
#[inline(never)]
unsafe fn call_with_tuple(callable: Object, args: Vector, count: isize, names: Obj) -> Result<Obj> {
    // SAFETY: the caller's promise, and each branch has the signature of its versions.
    unsafe {
        Ok(if callable.runtime().version.calls_with_thread_state() {
            let native = native!(
                _PyObject_MakeTpCall: fn(*mut PyThreadState, Obj, Vector, isize, Obj) -> Obj
            )
            .require()?;
            native(ffi::PyThreadState_Get(), callable.as_ptr(), args, count, names)
        } else {
            let native =
                native!(_PyObject_MakeTpCall: fn(Obj, Vector, isize, Obj) -> Obj).require()?;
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
    // SAFETY: the caller's own arguments.
    unsafe {
        jump!(
            PyObject_VectorcallMethod(name: Obj, args: Vector, nargsf: usize, kwnames: Obj) -> Obj,
            else call_attribute
        )
    }
}

unsafe extern "C" fn call_attribute(name: Obj, args: Vector, nargsf: usize, names: Obj) -> Obj {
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

/// Calls an object's vectorcall function with a tuple, and a dict or NULL. Usable as `Py_tp_call`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyVectorcall_Call(
    callable: *mut PyObject,
    tuple: *mut PyObject,
    dict: *mut PyObject,
) -> *mut PyObject {
    let native = native!(PyVectorcall_Call: fn(Obj, Obj, Obj) -> Obj).require();
    // SAFETY: the caller's own arguments.
    native.map_or(null_mut(), |native| unsafe { native(callable, tuple, dict) })
}
