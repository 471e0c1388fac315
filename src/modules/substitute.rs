//! The `PyModuleDef` that stands in for a slot array, or for a definition with newer slots.

use core::ffi::{CStr, c_int, c_void};
use core::mem::{offset_of, transmute};
use core::ptr::{NonNull, null, null_mut};

use pyo3_ffi::{self as ffi, PyModuleDef, PyObject};

use super::hooks::{Hooks, Source};
use super::record::{self, Head, Record};
use super::{def, def_slots};
use crate::layout::WORD;
use crate::runtime::{Buffer, Object, Owned, Result, Runtime, intern};
use crate::slots::{Definition, Description, Id, Kind, LegacySlot, Subject, refuse};

type Create = unsafe extern "C" fn(*mut PyObject, *mut PyModuleDef) -> *mut PyObject;
type Exec = unsafe extern "C" fn(*mut PyObject) -> c_int;

/// Which call a substitute serves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// An export hook that returned this array.
    Hook(*mut c_void),
    /// `SlotShim_ModuleDefFromSlots`.
    DefFromSlots,
    /// `PyModule_FromSlotsAndSpec`.
    Slots,
    /// `PyModule_FromDefAndSpec` with this definition.
    Author(NonNull<PyModuleDef>),
}

/// Follows the object header, and is followed by the name and the doc.
#[repr(C)]
pub struct Substitute {
    pub head: Head,
    /// At most the four slots that a `PyModuleDef` takes before 3.15, and a terminator.
    pub slots: [LegacySlot; 5],
    // The rest is read only by the copy of the library that made the substitute.
    create: Option<Create>,
    pub exec: Option<Exec>,
    hooks: Hooks,
    has_token_slot: bool,
    /// Whether the definition belongs to one module, and dies with it.
    is_private: bool,
    /// Whether the interpreter has begun to run this definition's slots, and so may be reading it.
    pub is_executed: bool,
    /// For a private definition, what `create` made: a strong reference until creation ends.
    pub created: *mut PyObject,
}

/// The substitute that follows the object header of `def`, if `def` is one.
pub fn at(runtime: &Runtime, def: NonNull<PyModuleDef>) -> *mut Substitute {
    def::fields(runtime, def).cast()
}

/// The substitute for these slots. Like a static definition, it serves every import in every
/// interpreter.
pub fn shared(
    runtime: &Runtime,
    definition: &Definition,
    origin: Origin,
) -> Result<*mut PyModuleDef> {
    // SAFETY: `intern` passes that many zeroed bytes, aligned for any field.
    let fill = |def: NonNull<u8>| unsafe { fill(runtime, def.cast(), definition, origin) };
    Ok(intern(&key(definition, origin)?, size(runtime, definition), fill)?.as_ptr().cast())
}

/// Bytes that are equal for two definitions only if one substitute can serve both.
fn key(definition: &Definition, origin: Origin) -> Result<Buffer<u8>> {
    let (name, doc) = texts(definition);
    let hook = if let Origin::Hook(array) = origin { array as usize } else { 0 };
    let mut key = Buffer::with_capacity((WORD + 1) * Id::LIMIT + name.len() + doc.len())?;
    key.extend(&hook.to_ne_bytes());
    for id in definition.slots.ids() {
        // The texts count by their content, and the ABI has been checked already.
        if !matches!(id, Id::mod_name | Id::mod_doc | Id::mod_abi) {
            key.push(id.index() as u8);
            key.extend(&definition.slots.number(id).to_ne_bytes());
        }
    }
    // No slot has index 0, so this separates the slots from the texts.
    key.push(0);
    key.extend(name);
    key.extend(doc);
    Ok(key)
}

/// The name, and the doc if any, each with its NUL.
fn texts(definition: &Definition) -> (&[u8], &[u8]) {
    let name = definition.text(Id::mod_name).unwrap_or(definition.subject().name);
    (name.to_bytes_with_nul(), definition.text(Id::mod_doc).map_or(&[], CStr::to_bytes_with_nul))
}

/// The bytes that a substitute for this definition takes.
pub fn size(runtime: &Runtime, definition: &Definition) -> usize {
    let (name, doc) = texts(definition);
    runtime.offsets.object_size + size_of::<Substitute>() + name.len() + doc.len()
}

/// # Safety
/// `def` is `size(runtime, definition)` zeroed bytes that nothing else uses.
pub unsafe fn fill(
    runtime: &Runtime,
    def: NonNull<PyModuleDef>,
    definition: &Definition,
    origin: Origin,
) {
    let (start, slots, (name, doc)) = (at(runtime, def), &definition.slots, texts(definition));
    let name_copy = start.wrapping_add(1).cast::<u8>();
    let doc_copy = name_copy.wrapping_add(name.len());
    // SAFETY: the texts fit after the struct, and zeroes are a valid `Substitute`.
    let substitute = unsafe {
        name_copy.copy_from_nonoverlapping(name.as_ptr(), name.len());
        doc_copy.copy_from_nonoverlapping(doc.as_ptr(), doc.len());
        &mut *start
    };
    // SAFETY: each of these slots is NULL or a function of that type.
    unsafe {
        substitute.create = transmute::<*mut c_void, Option<Create>>(slots.get(Id::mod_create));
        substitute.exec = transmute::<*mut c_void, Option<Exec>>(slots.get(Id::mod_exec));
        substitute.hooks = Hooks::from_slots(slots);
    }
    substitute.has_token_slot = slots.has(Id::mod_token);
    substitute.is_private = matches!(origin, Origin::Slots | Origin::Author(_));
    substitute.slots = slots_for_interpreter(runtime, slots);
    substitute.head.record = record_for(def, slots, origin);

    let fields = &mut substitute.head.fields;
    fields.name = name_copy.cast();
    fields.doc = if doc.is_empty() { null() } else { doc_copy.cast() };
    fields.size = slots.number(Id::mod_state_size);
    fields.methods = slots.get(Id::mod_methods);
    fields.slots = start.wrapping_byte_add(offset_of!(Substitute, slots)).cast();
    fields.hooks = substitute.hooks.wrapped::<Substitute>();
    let initialise =
        if substitute.is_private { def::initialise_unnumbered } else { def::initialise };
    // SAFETY: the definition is complete. Only versions before 3.15 have private ones.
    unsafe { initialise(runtime, def) };
}

/// Our own `create`, then the author's other slots that this version takes.
fn slots_for_interpreter(runtime: &Runtime, slots: &Description) -> [LegacySlot; 5] {
    let others = slots.ids().filter(|&id| id != Id::mod_create && def_slots::is_taken(runtime, id));
    let others = others.map(|id| LegacySlot::new(id, slots.get(id)));
    LegacySlot::array([LegacySlot::new(Id::mod_create, create as _)].into_iter().chain(others))
}

fn record_for(def: NonNull<PyModuleDef>, slots: &Description, origin: Origin) -> Record {
    let (flags, default_token) = match origin {
        Origin::Slots => (0, null_mut()),
        Origin::Hook(array) => (0, array),
        Origin::DefFromSlots => (record::VISIBLE, def.as_ptr().cast()),
        Origin::Author(author) => (record::VISIBLE | record::FOR_AUTHOR, author.as_ptr().cast()),
    };
    let token = if slots.has(Id::mod_token) { slots.get(Id::mod_token) } else { default_token };
    Record::new(flags, token, slots.number(Id::mod_state_size))
}

/// The `Py_mod_create` of every substitute.
unsafe extern "C" fn create(spec: *mut PyObject, def: *mut PyModuleDef) -> *mut PyObject {
    // SAFETY: CPython passes the spec, and the definition that this function came from.
    unsafe {
        let Some((spec, def)) = Object::new(spec).zip(NonNull::new(def)) else { return null_mut() };
        create_module(spec, def).map_or(null_mut(), Owned::into_ptr)
    }
}

/// # Safety
/// `def` is a substitute from this copy of the library.
unsafe fn create_module(spec: Object, def: NonNull<PyModuleDef>) -> Result<Owned> {
    let place = at(spec.runtime(), def);
    // SAFETY: the caller's promise.
    let Substitute { create, has_token_slot, is_private, head: Head { record, .. }, .. } =
        *unsafe { &*place };
    let made = if let Some(create) = create {
        let shown = record.shown(def).map_or(null_mut(), NonNull::as_ptr);
        // SAFETY: a create function returns a new reference, or NULL.
        unsafe { Owned::new(create(spec.as_ptr(), shown)) }?
    } else {
        let name = spec.attribute(c"name")?;
        // SAFETY: the result is a new reference.
        unsafe { Owned::new(ffi::PyModule_NewObject(name.as_ptr())) }?
    };
    if has_token_slot && !made.object().is_module() {
        // SAFETY: `fill` stored a C string.
        let name = unsafe { CStr::from_ptr((*place).head.fields.name) };
        return Err(refuse!(
            Subject { kind: Kind::Module, name },
            System,
            "it specifies a token, but Py_mod_create did not create a ModuleType instance"
        ));
    }
    if is_private {
        // SAFETY: only the thread that is creating the module knows this definition.
        unsafe { (*place).created = made.object().to_owned().into_ptr() };
    }
    Ok(made)
}

impl Source for Substitute {
    unsafe fn find(module: Object) -> Option<(Hooks, isize)> {
        // SAFETY: the caller's promise. The definition lives at least as long as the module.
        let substitute = unsafe { &*at(module.runtime(), def::of(module)?) };
        Some((substitute.hooks, substitute.head.record.state_size))
    }
}
