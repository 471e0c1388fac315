//! Makes a method of a `#[pyfunction]`, which by itself does not bind to an instance.
//!
//! `PyInstanceMethod_New` does that, but the limited API lacks it. A `functools.partial` without
//! arguments already holds a function and passes calls on, so a subclass only adds the binding.

use core::ffi::c_void;

use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyType;

use super::interpreter;
use super::slots::{make_class, pointer};
use crate::ffi::{self, PyObject};

static KEY: u8 = 0;
/// This is a static class, which all interpreters share.
static BOUND_METHOD: PyOnceLock<Py<PyType>> = PyOnceLock::new();

pub fn wrap<'py>(function: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    let py = function.py();
    let key: *const c_void = (&raw const KEY).cast();
    let make = || {
        let partial = py.import("functools")?.getattr("partial")?;
        let slots = vec![
            pointer(ffi::Py_tp_base, partial.as_ptr()),
            pointer(ffi::Py_tp_token, key),
            pointer(ffi::Py_tp_descr_get, descr_get as *const c_void),
        ];
        // With these flags, `instance.method()` makes no bound method.
        let flags = ffi::Py_TPFLAGS_METHOD_DESCRIPTOR | ffi::Py_TPFLAGS_IMMUTABLETYPE;
        // SAFETY: the base is live, and the function has its slot's type.
        unsafe { make_class(py, c"slotshim.method", flags, slots) }
    };
    // A method may first be bound during shutdown, when nothing can be imported.
    bound_method_class(py)?;
    interpreter::own_class(py, key, make)?.call1((function,))
}

fn bound_method_class(py: Python<'_>) -> PyResult<&Bound<'_, PyType>> {
    BOUND_METHOD.import(py, "types", "MethodType")
}

fn bind<'py>(
    method: &Bound<'py, PyAny>,
    instance: Option<&Bound<'py, PyAny>>,
) -> PyResult<Bound<'py, PyAny>> {
    let function = method.getattr("func")?;
    let Some(instance) = instance else { return Ok(function) };
    bound_method_class(method.py())?.call1((function, instance))
}

unsafe extern "C" fn descr_get(
    method: *mut PyObject,
    instance: *mut PyObject,
    _class: *mut PyObject,
) -> *mut PyObject {
    let mut get = |py: Python<'_>| {
        // SAFETY: the interpreter passes a live descriptor, and a live instance or NULL.
        let (method, instance) =
            unsafe { (Borrowed::from_ptr(py, method), Borrowed::from_ptr_or_opt(py, instance)) };
        bind(&method, instance.as_deref()).map(Bound::unbind)
    };
    // SAFETY: the interpreter calls this slot on an attached thread.
    unsafe { interpreter::enter(&mut get) }
}
