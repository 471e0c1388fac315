//! Gives an emulated class the `__dict__` that 3.15 would.

use core::ffi::{CStr, c_char};

use pyo3_ffi as ffi;

use super::Draft;
use super::members::Special;
use super::plan::Plan;
use crate::runtime::{Class, Object, Owned, Result, check, message};
use crate::slots::Id;

/// The parts before and after the last dot.
pub fn split_name(name: &CStr) -> (Option<&[u8]>, &[u8]) {
    // SAFETY: this is a C string.
    let dot = unsafe { libc::strrchr(name.as_ptr(), b'.'.into()) };
    match name.to_bytes().split_at_checked((dot as usize).wrapping_sub(name.as_ptr() as usize)) {
        Some((module, [_, short_name @ ..])) => (Some(module), short_name),
        _ => (None, name.to_bytes()),
    }
}

pub fn complete(
    class: Class,
    draft: &Draft,
    descriptors: &Descriptors,
    doc: Option<&CStr>,
    plan: &Plan<'_>,
) -> Result {
    let (dict, name) = (Object::or_null(class.dict()), draft.subject().name);
    let set = |key: &CStr, text: &[u8]| {
        let value = Owned::text(class.runtime(), text)?;
        // SAFETY: a ready class has a dict.
        check(unsafe { ffi::PyDict_SetItemString(dict, key.as_ptr(), value.as_ptr()) })
    };
    let (module, short_name) = split_name(name);
    // Only a descriptor or a metaclass's `mro` can have taken one of the two keys below.
    let may_be_taken =
        *plan.metaclass != *Class::type_(draft.runtime) || descriptors.names_doc_or_module;

    // Otherwise `PyType_Ready` has stored the doc.
    if let Some(doc) = doc.map(CStr::to_bytes).filter(|_| may_be_taken) {
        set(c"__doc__", after_signature(short_name, doc).unwrap_or(doc))?;
    }
    for special in [Special::Weaklist, Special::Dict] {
        if plan.declared(special) != 0 {
            // SAFETY: a ready class has a dict.
            check(unsafe { ffi::PyDict_DelItemString(dict, special.name().as_ptr()) })?;
        }
    }
    match module {
        _ if may_be_taken && class.own_attribute(c"__module__").is_some() => {}
        Some(module) => set(c"__module__", module)?,
        None => message!("builtin type {} has no __module__ attribute", name).deprecate()?,
    }
    // SAFETY: the class is ready. A metaclass's `mro` may have cached lookups in it.
    unsafe { ffi::PyType_Modified(class.as_ptr()) };
    Ok(())
}

/// What a class's methods, members and getters will put in its namespace.
#[derive(Default)]
pub struct Descriptors {
    count: isize,
    names_doc_or_module: bool,
}

impl Descriptors {
    pub fn of(draft: &Draft) -> Self {
        let mut found = Self::default();
        found.add(draft.slots().get(Id::tp_methods), size_of::<ffi::PyMethodDef>());
        found.add(draft.slots().get(Id::tp_members), size_of::<ffi::PyMemberDef>());
        found.add(draft.slots().get(Id::tp_getset), size_of::<ffi::PyGetSetDef>());
        found
    }

    fn add(&mut self, mut entry: *const *const c_char, stride: usize) {
        // SAFETY: each entry starts with its name, which is NULL in the terminator.
        unsafe {
            while !entry.is_null() && !(*entry).is_null() {
                let is = |key: &CStr| libc::strcmp(*entry, key.as_ptr()) == 0;
                self.names_doc_or_module |=
                    **entry == b'_' as c_char && (is(c"__doc__") || is(c"__module__"));
                self.count += 1;
                entry = entry.byte_add(stride);
            }
        }
    }

    /// An empty namespace that seldom has to grow. Each slot adds about one name.
    pub fn namespace(&self, draft: &Draft) -> Result<Option<Owned>> {
        let size = self.count + draft.slots().ids().count() as isize;
        // SAFETY: the result is a new reference.
        draft
            .runtime
            .native
            .presized_dict
            .found()
            .map(|native| unsafe { Owned::new(native(size)) })
            .transpose()
    }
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
