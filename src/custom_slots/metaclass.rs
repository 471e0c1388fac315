//! The metaclass, one for each interpreter.
//!
//! It hands tables to subclasses from `mro`, which runs before `__init_subclass__` and for every
//! way of making a class. Overriding `tp_new` would shut out `PyType_FromMetaclass`.

use core::ffi::{CStr, c_int, c_void};
use core::mem::transmute;
use core::ptr::{null, null_mut};

use pyo3_ffi::{
    self as ffi, PyMethodDef, PyMethodDefPointer, PyObject, destructor, traverseproc, visitproc,
};

use super::{Extension, extension_place, install_once};
use crate::runtime::{Class, Object, Owned, Raised, Result, Runtime, fields, flags};
use crate::slots::abi::LegacySlot;
use crate::slots::{Id, Subject, refuse};
use crate::types::{self, SpecArguments, managed, slot};

/// The metaclass's `Py_tp_token`. Consumers know it without any set-up, and no real address is
/// this low. `customslots.h` has the same number.
const TOKEN: usize = 0xC81;

struct Methods([PyMethodDef; 2]);

// SAFETY: the table and its strings are never written.
unsafe impl Sync for Methods {}

static METHODS: Methods = Methods([
    PyMethodDef {
        ml_name: c"mro".as_ptr(),
        ml_meth: PyMethodDefPointer { PyCFunction: mro },
        ml_flags: ffi::METH_NOARGS,
        ml_doc: null(),
    },
    PyMethodDef::zeroed(),
]);

/// The shared metaclass, if it is `metaclass` or an ancestor of it. Needs no GIL.
#[inline(never)]
pub fn among(metaclass: Class) -> Option<Class> {
    metaclass
        .chain()
        .take_while(|class| class.has(flags::HEAPTYPE))
        .find(|&class| slot::get(class, Id::tp_token) as usize == TOKEN)
}

/// Makes a new metaclass. `registry` keeps the one that counts.
pub(super) fn create(runtime: &'static Runtime) -> Result<Owned> {
    let type_ = Class::type_(runtime);
    let entry =
        |id: Id, value: *const ()| LegacySlot { id: id.number(), value: value.cast_mut().cast() };
    let mut slots = [
        entry(Id::tp_token, TOKEN as *const ()),
        entry(Id::tp_methods, METHODS.0.as_ptr().cast()),
        entry(Id::tp_init, init as *const ()),
        entry(Id::tp_dealloc, dealloc as *const ()),
        entry(Id::tp_traverse, traverse as *const ()),
        entry(Id::tp_clear, slot::get(type_, Id::tp_clear).cast()),
        LegacySlot { id: 0, value: null_mut() },
    ];
    let mut spec = ffi::PyType_Spec {
        name: c"_extensibletype.extensibletype_v1".as_ptr(),
        basicsize: (runtime.offsets.type_size + size_of::<Extension>()) as c_int,
        itemsize: 0,
        flags: flags::BASETYPE | flags::HAVE_GC | flags::IMMUTABLETYPE,
        slots: slots.as_mut_ptr().cast(),
    };
    // SAFETY: the specification is complete, and outlives the call.
    let metaclass = unsafe {
        types::from_spec(
            runtime,
            &mut spec,
            SpecArguments { bases: Some(*type_), ..SpecArguments::default() },
        )
    }?;
    if !runtime.version.has_tokens_and_vectorcall_slot() {
        // SAFETY: this is a heap class on a version with known structs, and CPython neither reads
        // nor inherits the field. Consumers find the token there in half the time.
        unsafe {
            let class = Class::new(metaclass.as_ptr()).ok_or(Raised)?;
            *class.field(runtime.heap.as_number + fields::NB_RESERVED) = TOKEN;
        }
    }
    Ok(metaclass)
}

/// `super().NAME`, in a method of the metaclass.
fn next_method(class: Class, name: &CStr) -> Result<Owned> {
    // SAFETY: `super` is a static type.
    let super_ = unsafe { Object::new(&raw mut ffi::PySuper_Type) }.ok_or(Raised)?;
    super_.call([class.class().and_then(among).as_deref().copied(), Some(*class)])?.attribute(name)
}

/// Cython sets the heap flag on a static class while it readies it. A real heap class also holds
/// its own slot groups, at the offsets where its metaclass holds them.
fn is_on_heap(class: Class) -> bool {
    let Some(model) = class.class().and_then(among) else { return false };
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
        // Such a class inherits the metaclass, but its struct is too short for a table.
        if is_new && !is_on_heap(class) {
            return Err(refuse!(
                Subject::of(class),
                Type,
                "a static subclass of an extensible class needs PyExtensibleType_Ready"
            ));
        }
        let order = next_method(class, c"mro")?.call([None, None])?;
        if is_new {
            install_once(class, Some(order.to_tuple()?))?;
        }
        Ok(order)
    };
    order().map_or(null_mut(), Owned::into_ptr)
}

/// Covers a derived metaclass whose `mro` does not call ours.
unsafe extern "C" fn init(
    class: *mut PyObject,
    arguments: *mut PyObject,
    keywords: *mut PyObject,
) -> c_int {
    // SAFETY: CPython passes an instance of the metaclass.
    let Some(class) = (unsafe { Class::new(class.cast()) }) else { return -1 };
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
    // SAFETY: CPython passes an instance of the metaclass, for which `type`'s function is right.
    unsafe {
        let Some(object) = Object::new(class) else { return 0 };
        let own_type = object.class().filter(|_| managed::must_visit_type(object));
        match own_type.map_or(0, |metaclass| visit(metaclass.as_ptr(), argument)) {
            0 => transmute::<*mut c_void, traverseproc>(slot::get(
                Class::type_(object.runtime()),
                Id::tp_traverse,
            ))(class, visit, argument),
            status => status,
        }
    }
}

unsafe extern "C" fn dealloc(class: *mut PyObject) {
    // SAFETY: only heap classes die, and each holds its table and a reference to its metaclass.
    // Both are read before `type`'s function frees the class.
    unsafe {
        let Some(dying) = Class::new(class.cast()) else { return };
        let (metaclass, table) =
            (Object::or_null(dying.class().as_deref().copied()), (*extension_place(dying)).owned);
        transmute::<*mut c_void, destructor>(slot::get(
            Class::type_(dying.runtime()),
            Id::tp_dealloc,
        ))(class);
        ffi::PyMem_Free(table.cast());
        ffi::Py_DecRef(metaclass);
    }
}
