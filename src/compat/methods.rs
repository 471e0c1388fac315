//! Functions and descriptors that are made from a `PyMethodDef`, which may have `METH_METHOD`.

use pyo3_ffi::{self as ffi, PyMethodDef, PyObject, PyTypeObject};

use crate::exports::arguments::{Function, new_reference};
use crate::runtime::fields::BuiltinFunction;
use crate::runtime::{Name, Obj, Object, Owned, Result, Runtime, native, raise};
use crate::types::build::methods;

/// Makes a built-in function. `cls` is its defining class if it has `METH_METHOD`, and else NULL.
/// `receiver` and `module` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyCMethod_New(
    method: *mut PyMethodDef,
    receiver: *mut PyObject,
    module: *mut PyObject,
    cls: *mut PyTypeObject,
) -> *mut PyObject {
    new_reference(|| {
        // SAFETY: the caller passes a valid definition.
        let definition = unsafe { Function("PyCMethod_New").given(method)?.as_ref() };
        if Runtime::require()?.version.passes_defining_class() {
            let native =
                native!(PyCMethod_New: fn(*mut PyMethodDef, Obj, Obj, *mut PyTypeObject) -> Obj)
                    .require()?;
            // SAFETY: the caller's own arguments, and the result is a new reference.
            return unsafe { Owned::new(native(method, receiver, module, cls)) };
        }
        // SAFETY: the runtime is loaded, and the caller passes a named method and objects or NULL.
        unsafe {
            let name = Name(core::ffi::CStr::from_ptr(definition.ml_name));
            match (methods::wants_class(definition), Object::new(cls)) {
                (false, None) => plain(method, receiver, module),
                (true, Some(class)) => with_class(method, Object::new(receiver), module, class),
                (true, None) => Err(raise!(
                    System,
                    "{name}() has a METH_METHOD flag but no class; pass its class to PyCMethod_New"
                )),
                (false, _) => Err(raise!(
                    System,
                    "{name}() has a class but no METH_METHOD flag; add the flag or pass NULL"
                )),
            }
        }
    })
}

/// The interpreter's `PyCFunction_NewEx`. That of pyo3-ffi would import `PyCMethod_New`.
///
/// # Safety
/// The runtime is loaded, `method` is valid, and the others are NULL or live objects.
unsafe fn plain(method: *mut PyMethodDef, receiver: Obj, module: Obj) -> Result<Owned> {
    let native = native!(PyCFunction_NewEx: fn(*mut PyMethodDef, Obj, Obj) -> Obj).require()?;
    // SAFETY: the caller's promise, and the result is a new reference.
    unsafe { Owned::new(native(method, receiver, module)) }
}

/// 3.8's functions have no field for a class, so the one for the receiver holds a tuple of both.
///
/// # Safety
/// This is 3.8, `method` is valid and has `METH_METHOD`, and `module` is NULL or a live object.
unsafe fn with_class(
    method: *mut PyMethodDef,
    receiver: Option<Object>,
    module: Obj,
    class: Object,
) -> Result<Owned> {
    // SAFETY: the caller's promise.
    let definition = unsafe { &*method };
    methods::check_flags(definition, 0)?;
    let held = match receiver.filter(|_| definition.ml_flags & ffi::METH_STATIC == 0) {
        Some(receiver) => Owned::tuple(class.runtime(), &[class, receiver]),
        None => Owned::tuple(class.runtime(), &[class]),
    }?;
    // SAFETY: the result is a new built-in function, which 3.8 calls only through this field.
    unsafe {
        let function = plain(method, held.as_ptr(), module)?;
        (*function.as_ptr::<BuiltinFunction>()).vectorcall = Some(call);
        Ok(function)
    }
}

/// The vectorcall function of what `with_class` made.
unsafe extern "C" fn call(this: Obj, arguments: *const Obj, count: usize, names: Obj) -> Obj {
    // SAFETY: the function keeps its tuple alive, and the rest is the interpreter's own call.
    unsafe {
        let function = &*this.cast::<BuiltinFunction>();
        let mut held = Object::new(function.receiver).into_iter().flat_map(Object::items);
        let (class, receiver) = (Object::or_null(held.next()), Object::or_null(held.next()));
        let count = count & !methods::ARGUMENTS_OFFSET;
        methods::invoke(&*function.method, receiver, class, arguments, count, names)
    }
}

/// Makes the descriptor for a method of `cls`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyDescr_NewMethod(
    cls: *mut PyTypeObject,
    method: *mut PyMethodDef,
) -> *mut PyObject {
    // SAFETY: the caller's own arguments.
    unsafe { describe(Function("PyDescr_NewMethod"), cls, method, false) }
}

/// Makes the descriptor for a class method of `cls`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyDescr_NewClassMethod(
    cls: *mut PyTypeObject,
    method: *mut PyMethodDef,
) -> *mut PyObject {
    // SAFETY: the caller's own arguments.
    unsafe { describe(Function("PyDescr_NewClassMethod"), cls, method, true) }
}

/// # Safety
/// Each pointer is NULL or valid.
unsafe fn describe(
    function: Function,
    cls: *mut PyTypeObject,
    method: *mut PyMethodDef,
    is_for_class: bool,
) -> Obj {
    let make = if is_for_class { ffi::PyDescr_NewClassMethod } else { ffi::PyDescr_NewMethod };
    new_reference(|| {
        // SAFETY: the caller's promise.
        let (class, definition) =
            unsafe { (function.class(cls)?, function.given(method)?.as_ref()) };
        // SAFETY: the arguments have been checked, and the result is a new reference.
        let descriptor = unsafe { Owned::new(make(cls, method)) }?;
        if methods::wants_class(definition) && !class.runtime().version.passes_defining_class() {
            methods::check_flags(definition, ffi::METH_STATIC)?;
            // A converted descriptor has only the flag to tell it which kind it was.
            if (definition.ml_flags & ffi::METH_CLASS != 0) != is_for_class {
                return Err(raise!(
                    System,
                    "{}: set METH_CLASS for PyDescr_NewClassMethod, and not for PyDescr_NewMethod",
                    function.0
                ));
            }
            methods::convert(
                descriptor.object(),
                methods::descriptor_class(class.runtime())?.object(),
            );
        }
        Ok(descriptor)
    })
}
