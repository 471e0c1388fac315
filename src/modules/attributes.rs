//! Adds objects to a module's namespace.

use core::ffi::CStr;

use pyo3_ffi as ffi;

use crate::runtime::{Class, Name, Object, Result, check, raise};
use crate::types::build;
use crate::types::inspect::name;

pub fn add(module: Object, name: &CStr, value: Object) -> Result {
    // SAFETY: callers pass modules.
    let dict = unsafe { Object::new(ffi::PyModule_GetDict(module.as_ptr())) };
    let dict = dict.ok_or_else(|| {
        raise!(System, "cannot add '{}' to a module without a __dict__", Name(name))
    })?;
    // SAFETY: this is a dict and a live value.
    check(unsafe { ffi::PyDict_SetItemString(dict.as_ptr(), name.as_ptr(), value.as_ptr()) })
}

pub fn add_type(module: Object, class: Class) -> Result {
    build::ready(class)?;
    if let Some(native) = module.runtime().native.module_add_type.get()? {
        // SAFETY: these are a module and a class.
        return check(unsafe { native(module.as_ptr(), class.as_ptr()) });
    }
    let (_, short_name) = name::split(class.name());
    // SAFETY: the last part of a C string is a C string.
    add(module, unsafe { CStr::from_ptr(short_name.as_ptr().cast()) }, *class)
}
