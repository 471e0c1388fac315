//! Bound methods, whose class the stable ABI does not name.

use core::ptr::null_mut;
use core::sync::atomic::{AtomicPtr, Ordering};

use pyo3_ffi::{PyObject, PyTypeObject};

use super::forward::{forward, known};
use crate::compat::fallback::argument;
use crate::exports::arguments::{new_reference, pointer};
use crate::runtime::{
    Class, Obj, Object, Owned, Raised, Result, Runtime, errors_aside, interpreter, raise,
};

/// The class, once it is known to be static. Such a class is the same in every interpreter.
static CLASS: AtomicPtr<PyTypeObject> = AtomicPtr::new(null_mut());

fn class() -> Result<Class<'static>> {
    let runtime = Runtime::require()?;
    // SAFETY: the runtime is loaded, and a static class is never freed.
    if let Some(class) = unsafe { Class::new(CLASS.load(Ordering::Relaxed)) } {
        return Ok(class);
    }
    // The symbol PyMethod_Type would not do, because the loader may copy that struct into a
    // program.
    let found = match known!(PyMethod_New: fn(Obj, Obj) -> Obj) {
        Some(new) => {
            let any = Class::type_(runtime).as_ptr();
            // SAFETY: the call binds any two objects, and returns a new reference.
            let method = unsafe { Owned::new(new(any, any)) }?;
            method.object().class().ok_or(Raised)?.to_owned()
        }
        None => interpreter::import(runtime, c"types")?.attribute(c"MethodType")?,
    };
    let class =
        found.object().as_class().ok_or_else(|| raise!(System, "MethodType is no class"))?;
    CLASS.store(Object::or_null(class.as_static()), Ordering::Relaxed);
    // SAFETY: the interpreter keeps this class alive for as long as it runs.
    unsafe { Class::new(class.as_ptr()) }.ok_or(Raised)
}

/// Returns `&PyMethod_Type`, or NULL if memory runs out. Never raises.
#[unsafe(no_mangle)]
pub extern "C" fn slotshim_method_class() -> *mut PyTypeObject {
    let known = CLASS.load(Ordering::Relaxed);
    if known.is_null() { Object::or_null(errors_aside(class).ok()) } else { known }
}

/// Binds a callable to an object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyMethod_New(
    function: *mut PyObject,
    receiver: *mut PyObject,
) -> *mut PyObject {
    // SAFETY: the caller passes objects.
    unsafe {
        forward!(PyMethod_New(function: Obj, receiver: Obj) -> Obj);
        new_reference(|| class()?.call(&[argument(function)?, argument(receiver)?]))
    }
}

/// # Safety
/// `method` is NULL or a live object.
unsafe fn part(method: Obj, name: &core::ffi::CStr) -> Result<Obj> {
    // SAFETY: the caller's promise.
    let method = unsafe { argument(method) }?;
    if method.class() != Some(class()?) {
        return Err(raise!(System, "expected a method, not {}", method.class_name()));
    }
    // The method keeps both of its parts alive.
    Ok(method.attribute(name)?.as_ptr())
}

/// Returns a borrowed reference to a method's `__func__`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyMethod_Function(method: *mut PyObject) -> *mut PyObject {
    // SAFETY: the caller passes an object.
    unsafe {
        forward!(PyMethod_Function(method: Obj) -> Obj);
        pointer(|| part(method, c"__func__"))
    }
}

/// Returns a borrowed reference to a method's `__self__`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyMethod_Self(method: *mut PyObject) -> *mut PyObject {
    // SAFETY: the caller passes an object.
    unsafe {
        forward!(PyMethod_Self(method: Obj) -> Obj);
        pointer(|| part(method, c"__self__"))
    }
}
