//! Gives an emulated class the `__dict__` that 3.15 would.

use core::ffi::CStr;

use pyo3_ffi as ffi;

use crate::runtime::{Class, Name, Object, Owned, Result, check, deprecate};
use crate::slots::Id;
use crate::types::inspect::members::Special;
use crate::types::inspect::name;
use crate::types::plan::{Draft, Plan};

/// Does what CPython's constructor does to the namespace after `PyType_Ready`.
pub fn complete(class: Class, draft: &Draft, plan: &Plan<'_>) -> Result {
    let full_name = draft.subject().name;
    let (module, short_name) = name::split(full_name);
    if let Some(doc) = draft.definition.text(Id::tp_doc).map(CStr::to_bytes) {
        set(class, c"__doc__", after_signature(short_name, doc).unwrap_or(doc))?;
    }
    for special in [Special::Weaklist, Special::Dict] {
        if plan.members.offset_of(special) != 0 {
            delete(class, special.name())?;
        }
    }
    // A descriptor or a metaclass's `mro` may have taken the name.
    if class.own_attribute(c"__module__").is_none() {
        let name = Name(full_name);
        match module {
            Some(module) => set(class, c"__module__", module)?,
            None => deprecate(format_args!("builtin type {name} has no __module__ attribute"))?,
        }
    }
    // SAFETY: the class is ready. A metaclass's `mro` may have cached lookups in it.
    unsafe { ffi::PyType_Modified(class.as_ptr()) };
    Ok(())
}

fn set(class: Class, key: &CStr, text: &[u8]) -> Result {
    let (value, dict) = (Owned::text(class.runtime(), text)?, Object::or_null(class.dict()));
    // SAFETY: a ready class has a dict.
    check(unsafe { ffi::PyDict_SetItemString(dict, key.as_ptr(), value.as_ptr()) })
}

fn delete(class: Class, key: &CStr) -> Result {
    // SAFETY: a ready class has a dict.
    check(unsafe { ffi::PyDict_DelItemString(Object::or_null(class.dict()), key.as_ptr()) })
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

#[cfg(test)]
mod tests {
    use super::after_signature;

    #[test]
    fn a_signature_is_cut_only_if_it_names_the_class_and_ends_in_the_marker() {
        assert_eq!(after_signature(b"C", b"C(a,\nb)\n--\n\nText."), Some(&b"Text."[..]));
        for doc in [&b"D()\n--\n\nText."[..], b"C()\nText.", b"C(a\n\n)\n--\n\nText.", b"C"] {
            assert_eq!(after_signature(b"C", doc), None);
        }
    }
}
