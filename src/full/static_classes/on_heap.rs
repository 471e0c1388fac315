//! Makes a heap class from a definition, on a version whose `PyTypeObject` is unknown.
//!
//! An author may use the class's address and then assign more fields. So each state of a definition
//! has its own class, a draft, until `PyType_Ready` settles on one. No such class is ever freed.

use core::ffi::{c_ulong, c_void};
use core::ptr::null_mut;
use core::sync::atomic::{AtomicPtr, Ordering};

use pyo3_ffi::{self as ffi, PyTypeObject};

use super::definition::{Definition, MOST_ANCESTORS};
use super::snapshot::Snapshot;
use crate::full::classes::slotshim_PyType_GetDict;
use crate::runtime::fields::tp;
use crate::runtime::{
    Class, Owned, Raised, Result, Runtime, address_key, check, errors_aside, header, intern,
    interned, raise,
};
use crate::slots::{Id, Place};
use crate::types::inspect::slot;

/// Source may release a static class without owning it, as `PyModule_AddObject` does on each import
/// if no `Py_INCREF` came first. The stable ABI cannot make a class immortal.
const SPARE_REFERENCES: u16 = 10_000;

/// The class for the definition as it is now. If that is faulty or incomplete, it is an empty one.
pub fn class(
    runtime: &'static Runtime,
    definition: Definition,
    room: usize,
) -> Result<Class<'static>> {
    errors_aside(|| current(runtime, definition, room, 0))
        .or_else(|_| draft(runtime, definition, &Snapshot::empty(definition)))
}

/// Settles on `class`, if it is a draft.
///
/// # Safety
/// `class` is NULL, a class or a definition.
pub unsafe fn finish(runtime: &'static Runtime, class: *mut PyTypeObject, room: usize) -> Result {
    // SAFETY: the caller's promise.
    let Some(definition) = (unsafe { definition_of(class.cast()) }) else { return Ok(()) };
    let current = current(runtime, definition, room, 0)?;
    if current.as_ptr() != class {
        return Err(raise!(
            System,
            "a static class was changed after its address was taken, which slotshim cannot support \
             on this CPython; assign all its fields before its first use"
        ));
    }
    if definition.ready().is_some() {
        return Ok(());
    }
    for ancestor in [current.base(), current.class()].into_iter().flatten() {
        // SAFETY: this is a class, and an older one than `current`.
        unsafe { finish(runtime, ancestor.as_ptr(), room) }?;
    }
    settle(definition, current)
}

/// The definition that `pointer` is, or that it was made from.
///
/// # Safety
/// `pointer` is NULL, an object or a definition.
pub unsafe fn definition_of(pointer: *mut c_void) -> Option<Definition> {
    let cell = interned(&address_key(b'c', pointer), size_of::<Definition>());
    // SAFETY: only `draft` uses such a key. The rest is the caller's promise.
    unsafe { cell.map(|cell| cell.cast().read()).or_else(|| Definition::marked(pointer)) }
}

fn current(
    runtime: &'static Runtime,
    definition: Definition,
    room: usize,
    depth: u8,
) -> Result<Class<'static>> {
    if let Some(class) = definition.ready() {
        return Ok(class);
    }
    header::check_room(runtime, room)?;
    if depth > MOST_ANCESTORS {
        return Err(raise!(System, "a static class is its own base or metaclass"));
    }
    // SAFETY: an author gives NULL, a class or a definition, and keeps a class alive.
    let resolve = |given| match unsafe { definition_of(given).or(Definition::recognise(given)) } {
        Some(other) => current(runtime, other, room, depth + 1).map(Some),
        // SAFETY: as above.
        None => Ok(unsafe { Class::new(given.cast()) }),
    };
    let base = resolve(definition.word(tp::BASE))?.unwrap_or(Class::object(runtime));
    let metaclass = resolve(definition.metaclass())?.unwrap_or(Class::type_(runtime));
    draft(runtime, definition, &Snapshot::take(definition, base, metaclass, room)?)
}

/// The class for one state of a definition.
fn draft(
    runtime: &'static Runtime,
    definition: Definition,
    snapshot: &Snapshot,
) -> Result<Class<'static>> {
    let cell = intern(snapshot.bytes(), size_of::<AtomicPtr<PyTypeObject>>(), |_| ())?;
    // SAFETY: the block is aligned, starts as zeros and is never freed.
    let cell = unsafe { cell.cast::<AtomicPtr<PyTypeObject>>().as_ref() };
    if cell.load(Ordering::Acquire).is_null() {
        let class = snapshot.create(runtime)?;
        // SAFETY: the block has room for a definition's address.
        let note = |block: core::ptr::NonNull<u8>| unsafe { block.cast().write(definition) };
        intern(&address_key(b'c', class.as_ptr::<u8>()), size_of::<Definition>(), note)?;
        (0..SPARE_REFERENCES).for_each(|_| core::mem::forget(class.object().to_owned()));
        // If another thread was first, its class counts.
        let class = class.into_ptr();
        let _ = cell.compare_exchange(null_mut(), class, Ordering::AcqRel, Ordering::Acquire);
    }
    // SAFETY: the cell owns a reference to the class for ever.
    unsafe { Class::new(cell.load(Ordering::Acquire)) }.ok_or(Raised)
}

/// Takes over a `tp_dict` that the author made, and fills in the fields that `PyType_Ready` would.
fn settle(definition: Definition, class: Class<'static>) -> Result {
    // SAFETY: the call takes a class, and returns a new reference.
    let dict = unsafe { Owned::new(slotshim_PyType_GetDict(class.as_ptr())) }?;
    let given = definition.word(tp::DICT);
    if !given.is_null() {
        // SAFETY: both are dicts, and the first is the class's.
        unsafe {
            check(ffi::PyDict_Update(dict.as_ptr(), given.cast()))?;
            ffi::PyType_Modified(class.as_ptr());
        }
    }
    let size = class.any_size()?;
    definition.set_ready(class);
    // SAFETY: each field gets a value of its own type, which the class keeps alive.
    unsafe {
        for &id in Id::ALL {
            let Place::Type(field) = id.place() else { continue };
            if id == Id::tp_base || definition.word(field).is_null() {
                *definition.field(field) = slot::get(class, id);
            }
        }
        *definition.field(tp::BASICSIZE) = size;
        *definition.field(tp::DICT) = dict.as_ptr::<c_void>();
        *definition.field(tp::FLAGS) = c_ulong::from(class.flags());
    }
    Ok(())
}
