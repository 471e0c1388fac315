//! Gives an emulated class the `__dict__` that 3.15 would.

use core::ffi::CStr;

use pyo3_ffi as ffi;

use super::members::Special;
use super::plan::Plan;
use crate::runtime::{Class, Object, Owned, Result, check, flags, message};

/// The parts before and after the last dot.
pub fn split_name(name: &CStr) -> (Option<&[u8]>, &[u8]) {
    let name = name.to_bytes();
    match name.iter().rposition(|&byte| byte == b'.') {
        Some(dot) => (name.get(..dot), name.get(dot + 1..).unwrap_or_default()),
        None => (None, name),
    }
}

pub fn complete(class: Class, name: &CStr, doc: Option<&CStr>, plan: &Plan<'_>) -> Result {
    let dict = Object::or_null(class.dict());
    let set = |key: &CStr, text: &[u8]| {
        let value = Owned::text(class.runtime(), text)?;
        // SAFETY: a ready class has a dict.
        check(unsafe { ffi::PyDict_SetItemString(dict, key.as_ptr(), value.as_ptr()) })
    };
    let (module, short_name) = split_name(name);

    // `PyType_Ready` has stored the doc, unless a descriptor took that key first.
    let is_stored =
        || class.own_attribute(c"__doc__").is_some_and(|doc| doc.is(flags::UNICODE_SUBCLASS));
    if let Some(doc) = doc.map(CStr::to_bytes).filter(|_| !is_stored()) {
        set(c"__doc__", after_signature(short_name, doc).unwrap_or(doc))?;
    }
    for special in [Special::Weaklist, Special::Dict] {
        if plan.declared(special) != 0 {
            // SAFETY: a ready class has a dict.
            check(unsafe { ffi::PyDict_DelItemString(dict, special.name().as_ptr()) })?;
        }
    }
    if class.own_attribute(c"__module__").is_none() {
        match module {
            Some(module) => set(c"__module__", module)?,
            None => message!("builtin type {} has no __module__ attribute", name).deprecate()?,
        }
    }
    // SAFETY: the class is ready. A metaclass's `mro` may have cached lookups in it.
    unsafe { ffi::PyType_Modified(class.as_ptr()) };
    Ok(())
}

/// What follows "NAME(...)\n--\n\n", if the doc starts so without an empty line in between.
fn after_signature<'a>(name: &[u8], doc: &'a [u8]) -> Option<&'a [u8]> {
    let mut rest = doc.strip_prefix(name)?.strip_prefix(b"(")?;
    while !rest.starts_with(b"\n\n") {
        if let Some(text) = rest.strip_prefix(b")\n--\n\n") {
            return Some(text);
        }
        rest = rest.get(1..)?;
    }
    None
}
