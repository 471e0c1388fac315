//! The metaclass, one for each interpreter.
//!
//! It hands tables to subclasses from `mro`, which runs before `__init_subclass__` and for every
//! way of making a class. Overriding `tp_new` would shut out `PyType_FromMetaclass`.

use core::ffi::{CStr, c_int, c_void};
use core::ptr::null_mut;

use pyo3_ffi::{self as ffi, PyMethodDef, PyMethodDefPointer, PyObject, visitproc};

use super::cache;
use super::extension::{self, Extension, TOKEN, shared_among};
use super::inherit::install_once;
use crate::runtime::{Class, Object, Owned, Raised, Result, Runtime, fields, flags, type_slots};
use crate::slots::{Id, LegacySlot, Subject, refuse};
use crate::types::build;
use crate::types::inspect::managed;
use crate::types::plan::SpecArguments;

struct Methods([PyMethodDef; 2]);

// SAFETY: the table and its strings are never written.
unsafe impl Sync for Methods {}

static METHODS: Methods = Methods([
    PyMethodDef {
        ml_name: c"mro".as_ptr(),
        ml_meth: PyMethodDefPointer { PyCFunction: mro },
        ml_flags: ffi::METH_NOARGS,
        // Other copies look for this. `cache::invalidates` says why.
        ml_doc: c"Return the method resolution order.".as_ptr(),
    },
    PyMethodDef::zeroed(),
]);

/// Makes a new metaclass. `registry` keeps the one that counts.
pub fn create(runtime: &'static Runtime) -> Result<Owned> {
    let mut slots = [
        LegacySlot::new(Id::tp_token, TOKEN as *const c_void),
        LegacySlot::new(Id::tp_methods, METHODS.0.as_ptr().cast()),
        LegacySlot::new(Id::tp_init, init as *const c_void),
        LegacySlot::new(Id::tp_dealloc, dealloc as *const c_void),
        LegacySlot::new(Id::tp_traverse, traverse as *const c_void),
        LegacySlot::new(Id::tp_clear, type_slots::clear(runtime.version) as *const c_void),
        LegacySlot::END,
    ];
    let mut spec = ffi::PyType_Spec {
        name: c"_extensibletype.extensibletype_v1".as_ptr(),
        basicsize: (runtime.offsets.type_size + size_of::<Extension>()) as c_int,
        itemsize: 0,
        flags: flags::BASETYPE | flags::HAVE_GC | flags::IMMUTABLETYPE,
        slots: slots.as_mut_ptr().cast(),
    };
    let arguments = SpecArguments { bases: Some(*Class::type_(runtime)), ..Default::default() };
    // SAFETY: the specification is complete, and outlives the call.
    let metaclass = unsafe { build::from_spec(runtime, &mut spec, arguments) }?;
    if !runtime.version.has_tokens_and_vectorcall_slot() {
        // Consumers that link nothing look for the token in `nb_reserved`.
        let class = metaclass.object().as_class().ok_or(Raised)?;
        // SAFETY: this is a heap class on a version with known structs, and CPython neither reads
        // nor inherits the field.
        unsafe { *class.field(runtime.heap.as_number + fields::NB_RESERVED) = TOKEN };
    }
    Ok(metaclass)
}

/// `super().NAME`, in a method of the metaclass.
fn next_method(class: Class, name: &CStr) -> Result<Owned> {
    let replaced = || {
        refuse!(Subject::of(class), Type, "its metaclass was replaced by one without custom slots")
    };
    let shared = class.class().and_then(shared_among).ok_or_else(replaced)?;
    if class.class() == Some(shared) {
        // `super` would read the class's own MRO, which on 3.13t another thread may be replacing.
        return Class::type_(class.runtime()).attribute_for(name, *class);
    }
    shared.super_for(*class)?.attribute(name)
}

/// Cython sets the heap flag on a static class while it readies it. A real heap class also holds
/// its own slot groups, at the offsets where its metaclass holds them.
fn is_on_heap(class: Class) -> bool {
    let Some(model) = class.class().and_then(shared_among) else { return false };
    let offset = |class: Class, field| {
        // SAFETY: every version up to 3.15 has these fields there.
        unsafe { *class.field::<usize>(field) }.wrapping_sub(class.as_ptr::<u8>() as usize)
    };
    let is_alike = |field| offset(class, field) == offset(model, field);
    class.has(flags::HEAPTYPE)
        && (!class.runtime().version.is_known()
            || (is_alike(fields::tp::AS_NUMBER) && is_alike(fields::tp::AS_SEQUENCE)))
}

unsafe extern "C" fn mro(class: *mut PyObject, _: *mut PyObject) -> *mut PyObject {
    // SAFETY: the method's descriptor has checked that this is an instance of the metaclass.
    let Some(class) = (unsafe { Class::new(class.cast()) }) else { return null_mut() };
    let order = || {
        let is_new = !class.has(flags::READY);
        // A static class inherits the metaclass too, but its struct is too short for a table.
        if is_new && !is_on_heap(class) {
            return Err(refuse!(
                Subject::of(class),
                Type,
                "a static subclass of an extensible class needs PyExtensibleType_Ready"
            ));
        }
        let order = next_method(class, c"mro")?.call(&[])?;
        if is_new {
            install_once(class, Some(order.object().to_tuple()?))?;
        } else {
            cache::invalidate(class);
        }
        Ok(order)
    };
    order().map_or(null_mut(), Owned::into_ptr)
}

/// Restores the attribute cache, and covers a derived metaclass whose `mro` does not call ours.
unsafe extern "C" fn init(
    class: *mut PyObject,
    arguments: *mut PyObject,
    keywords: *mut PyObject,
) -> c_int {
    // SAFETY: CPython passes an instance of the metaclass.
    let Some(class) = (unsafe { Class::new(class.cast()) }) else { return -1 };
    cache::restore(class);
    let next = install_once(class, None).and_then(|()| next_method(class, c"__init__"));
    // SAFETY: the caller's own arguments, and the result is a new reference.
    next.and_then(|next| unsafe {
        Owned::new(ffi::PyObject_Call(next.as_ptr(), arguments, keywords))
    })
    .map_or(-1, |_| 0)
}

unsafe extern "C" fn traverse(
    class: *mut PyObject,
    visit: visitproc,
    argument: *mut c_void,
) -> c_int {
    // SAFETY: CPython passes an instance of the metaclass.
    let Some(object) = (unsafe { Object::new(class) }) else { return 0 };
    let metaclass = object.class().filter(|_| managed::must_visit_type(object));
    // SAFETY: these are the collector's own arguments, and `type`'s function serves any class.
    unsafe {
        match metaclass.map_or(0, |metaclass| visit(metaclass.as_ptr(), argument)) {
            0 => type_slots::traverse(object.runtime().version)(class, visit, argument),
            status => status,
        }
    }
}

unsafe extern "C" fn dealloc(class: *mut PyObject) {
    // SAFETY: CPython passes an instance of the metaclass.
    let Some(dying) = (unsafe { Class::new(class.cast()) }) else { return };
    let metaclass = Object::or_null(dying.class());
    // SAFETY: only heap classes die, and each holds its table and a reference to its metaclass.
    // Both are read before `type`'s function frees the class.
    unsafe {
        let table = (*extension::place(dying)).owned;
        type_slots::dealloc(dying.runtime().version)(class);
        ffi::PyMem_Free(table.cast());
        ffi::Py_DecRef(metaclass);
    }
}
