//! Makes an author's own `PyModuleDef` behave as on 3.15.

use core::ffi::c_int;
use core::ptr::NonNull;
use core::sync::atomic::Ordering;

use pyo3_ffi::{self as ffi, PyModuleDef};

use super::hooks::{Hooks, Source};
use super::record::Record;
use super::substitute::Origin;
use super::{def, def_slots, private, query};
use crate::layout::WORD;
use crate::runtime::{Buffer, Object, Owned, Result, Runtime, check, intern};
use crate::slots::LegacySlot;

/// `PyModuleDef_Init`. The import reads the definition after this has returned, so this is the one
/// call that points it at slots and hooks that the interpreter can use. The author's arrays are not
/// written to, and a second call changes nothing.
///
/// # Safety
/// `def` is a valid definition.
pub unsafe fn init(runtime: &Runtime, def: NonNull<PyModuleDef>) -> Result<*mut PyModuleDef> {
    if !runtime.version.reads_slot_arrays() {
        // SAFETY: the caller's promise.
        unsafe {
            if let Some(reduced) = def_slots::read(runtime, def)?.reduced {
                def::slots(runtime, def).store(lasting_copy(&reduced)?, Ordering::Release);
            }
            guard_hooks(runtime, def)?;
        }
    }
    // SAFETY: the caller's promise.
    Ok(unsafe { ffi::PyModuleDef_Init(def.as_ptr()) }.cast())
}

/// `PyModule_FromDefAndSpec2`. If the interpreter cannot use the definition as it is, the module
/// has a substitute until it is executed.
///
/// # Safety
/// `def` is a valid definition, and outlives the module.
pub unsafe fn create(def: NonNull<PyModuleDef>, spec: Object, api_version: c_int) -> Result<Owned> {
    let runtime = spec.runtime();
    if !runtime.version.reads_slot_arrays() {
        // SAFETY: the caller's promise.
        let (checked, needs_guard) =
            unsafe { (def_slots::read(runtime, def)?, needs_guard(runtime, def)) };
        if checked.reduced.is_some() || needs_guard {
            // SAFETY: as above. The interpreter's own function starts with the second call too.
            unsafe {
                save_hooks(runtime, def)?;
                ffi::PyModuleDef_Init(def.as_ptr());
            }
            return private::create(&checked.definition, Origin::Author(def), spec, api_version);
        }
    }
    // SAFETY: the caller's own arguments, and the result is a new reference.
    unsafe { Owned::new(ffi::PyModule_FromDefAndSpec2(def.as_ptr(), spec.as_ptr(), api_version)) }
}

/// `PyModule_ExecDef`.
///
/// # Safety
/// `def` is a valid definition.
pub unsafe fn exec(module: Object, def: NonNull<PyModuleDef>) -> Result {
    if module.runtime().version.reads_slot_arrays() {
        // SAFETY: the caller's own arguments.
        return check(unsafe { ffi::PyModule_ExecDef(module.as_ptr(), def.as_ptr()) });
    }
    private::retire(module, def)?;
    // SAFETY: the caller's promise.
    unsafe { def_slots::exec(module, def) }
}

/// A terminated copy that lives as long as a static array would.
fn lasting_copy(slots: &[LegacySlot]) -> Result<*mut LegacySlot> {
    // The key is built field by field, because a slot has padding whose bytes are undefined.
    let mut key = Buffer::with_capacity(slots.len() * 2 * WORD)?;
    for slot in slots {
        key.extend(&(slot.id as usize).to_ne_bytes());
        key.extend(&(slot.value as usize).to_ne_bytes());
    }
    // SAFETY: the block has room for every slot, and a terminator.
    let fill = |start: NonNull<u8>| unsafe {
        start.cast::<LegacySlot>().as_ptr().copy_from_nonoverlapping(slots.as_ptr(), slots.len());
    };
    Ok(intern(&key, size_of_val(slots) + size_of::<LegacySlot>(), fill)?.as_ptr().cast())
}

/// Whether the interpreter would call the definition's hooks before the state exists, as 3.8 does.
///
/// # Safety
/// `def` is a valid definition.
unsafe fn needs_guard(runtime: &Runtime, def: NonNull<PyModuleDef>) -> bool {
    if runtime.version.guards_module_hooks() || Record::of(runtime, def).is_some() {
        return false;
    }
    // SAFETY: the caller's promise. On 3.8 the one GIL excludes every other use of the definition.
    let fields = unsafe { &*def::fields(runtime, def) };
    let Hooks { traverse, clear, free } = fields.hooks;
    fields.size > 0 && (traverse.is_some() || clear.is_some() || free.is_some())
}

/// # Safety
/// `def` is a valid definition, which the caller goes on to initialise.
unsafe fn guard_hooks(runtime: &Runtime, def: NonNull<PyModuleDef>) -> Result {
    let fields = def::fields(runtime, def);
    // SAFETY: the caller's promise. Only 3.8 needs the guard, and there the one GIL is held.
    unsafe {
        if save_hooks(runtime, def)? {
            (*fields).hooks = (*fields).hooks.wrapped::<Saved>();
        }
    }
    Ok(())
}

/// Saves the author's hooks if they need a guard, and returns whether it has.
///
/// # Safety
/// As for `guard_hooks`.
unsafe fn save_hooks(runtime: &Runtime, def: NonNull<PyModuleDef>) -> Result<bool> {
    // SAFETY: the caller's promise.
    if !unsafe { needs_guard(runtime, def) } {
        return Ok(false);
    }
    // SAFETY: on 3.8 the one GIL excludes every other use of the definition and of the block.
    let (fields, saved) = unsafe { (&*def::fields(runtime, def), saved_hooks(def)?.as_mut()) };
    let hooks = fields.hooks.unwrapped::<Saved>(*saved);
    // Once the interpreter has numbered the definition, hooks that this copy of the library has not
    // seen may be another copy's wrappers. Wrapping those could make the two call each other.
    let is_authors = fields.index == 0 || hooks.addresses() == saved.addresses();
    if is_authors {
        *saved = hooks;
    }
    Ok(is_authors)
}

/// Where the author's hooks for this definition are kept. Only the first call allocates.
fn saved_hooks(def: NonNull<PyModuleDef>) -> Result<NonNull<Hooks>> {
    Ok(intern(&(def.as_ptr() as usize).to_ne_bytes(), size_of::<Hooks>(), |_| ())?.cast())
}

/// The source of the hooks that `guard_hooks` has replaced.
struct Saved;

impl Source for Saved {
    unsafe fn find(module: Object) -> Option<(Hooks, isize)> {
        // SAFETY: `guard_hooks` has filled the block, which it only does for modules with state.
        Some((unsafe { saved_hooks(query::def(module)?).ok()?.read() }, 1))
    }
}
