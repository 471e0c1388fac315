//! Makes an author's own `PyModuleDef` behave as on 3.15.

use core::ffi::{c_int, c_void};
use core::ptr::NonNull;
use core::sync::atomic::{AtomicPtr, Ordering};

use pyo3_ffi::PyModuleDef;

use super::def::{self, Fields};
use super::hooks::{Hooks, Source};
use super::{check_abi, is_def_slot};
use crate::runtime::{Buffer, Object, Result, Runtime, intern};
use crate::slots::abi::LegacySlot;
use crate::slots::{Definition, Dialect, Id, Kind, Subject, Table};

/// Points the definition at slots and hooks that the interpreter can use. Its arrays are not
/// written to, and a second call changes nothing.
///
/// # Safety
/// `def` is a valid definition.
pub unsafe fn adapt(runtime: &Runtime, def: NonNull<PyModuleDef>) -> Result {
    if runtime.version.reads_slot_arrays() {
        return Ok(());
    }
    let fields = def::fields(runtime, def);
    // SAFETY: the field is aligned. Interpreters with their own GIL may import at the same time.
    let place = unsafe { AtomicPtr::from_ptr(&raw mut (*fields).slots) };
    let slots = place.load(Ordering::Acquire);
    let read = |keep: &mut dyn FnMut([usize; 2])| {
        // SAFETY: the caller's promise.
        unsafe { read(runtime, def, slots, keep) }
    };
    let (mut count, mut is_usable) = (0, true);
    read(&mut |[id, value]| {
        // SAFETY: every entry before this one matched a slot, so none was the terminator.
        let given = is_usable.then(|| unsafe { *slots.add(count) });
        is_usable =
            given.is_some_and(|given| [given.id as usize, given.value as usize] == [id, value]);
        count += 1;
    })?;
    // SAFETY: as above.
    let is_usable = slots.is_null() || (is_usable && unsafe { (*slots.add(count)).id } == 0);
    if !is_usable {
        let mut kept = Buffer::with_capacity(count)?;
        read(&mut |slot| kept.push(slot))?;
        place.store(intern_slots(&kept)?, Ordering::Release);
    }
    if !runtime.version.guards_module_hooks() {
        // SAFETY: on 3.8 the one GIL excludes every other use of the definition.
        guard_hooks(def, unsafe { &mut *fields })?;
    }
    Ok(())
}

/// Checks the slots, and passes the ID and value of each one that the interpreter takes to `keep`.
///
/// # Safety
/// `def` is a valid definition, and `slots` are its slots.
#[inline(never)]
unsafe fn read(
    runtime: &Runtime,
    def: NonNull<PyModuleDef>,
    slots: *const LegacySlot,
    keep: &mut dyn FnMut([usize; 2]),
) -> Result {
    let fields = def::fields(runtime, def);
    // SAFETY: the caller's promise. No other thread writes these fields.
    let (name, doc, size, methods, hooks) = unsafe {
        ((*fields).name, (*fields).doc, (*fields).size, (*fields).methods, (*fields).hooks)
    };
    let observe = &mut |subject: &Subject<'_>, id: Id, value: *mut c_void| {
        let own = match id {
            Id::mod_name => name as usize,
            Id::mod_doc => doc as usize,
            Id::mod_state_size => size as usize,
            Id::mod_methods => methods as usize,
            Id::mod_state_traverse => hooks.traverse.map_or(0, |hook| hook as usize),
            Id::mod_state_clear => hooks.clear.map_or(0, |hook| hook as usize),
            Id::mod_state_free => hooks.free.map_or(0, |hook| hook as usize),
            Id::mod_token => def.as_ptr() as usize,
            _ => value as usize,
        };
        if own != value as usize {
            return Err(
                subject.refuse_slot(id, c"conflicts with the PyModuleDef; leave the slot out")
            );
        }
        if is_def_slot(runtime, id) {
            keep([id.number() as usize, own]);
        }
        check_abi(runtime, subject, id, value)
    };
    let mut definition = Definition::new(Kind::Module);
    // SAFETY: the caller's promise.
    let table = unsafe {
        definition.set_name(name);
        Table::legacy(slots)
    };
    let dialect = Dialect { kind: Kind::Module, extras: false, unsupported: None };
    definition.read(table, dialect, observe)
}

fn intern_slots(kept: &[[usize; 2]]) -> Result<*mut LegacySlot> {
    // SAFETY: words have no padding.
    let key = unsafe { core::slice::from_raw_parts(kept.as_ptr().cast(), size_of_val(kept)) };
    let fill = &mut |start: NonNull<u8>| {
        for (index, &[id, value]) in kept.iter().enumerate() {
            // SAFETY: the block has room for every slot, and a terminator.
            unsafe {
                start
                    .cast()
                    .add(index)
                    .write(LegacySlot { id: id as c_int, value: value as *mut c_void })
            };
        }
    };
    Ok(intern(key, (kept.len() + 1) * size_of::<LegacySlot>(), fill)?.as_ptr().cast())
}

/// 3.8 calls the hooks of a module whose state does not exist yet.
fn guard_hooks(def: NonNull<PyModuleDef>, fields: &mut Fields) -> Result {
    let Hooks { traverse, clear, free } = fields.hooks;
    let has_hooks = traverse.is_some() || clear.is_some() || free.is_some();
    // Once the interpreter has numbered the definition, some copy of the library has been here.
    if fields.index != 0 || fields.size <= 0 || !has_hooks {
        return Ok(());
    }
    // SAFETY: the block is `Hooks`, and the GIL is held.
    unsafe { saved_hooks(def)?.write(fields.hooks) };
    fields.hooks = fields.hooks.wrapped::<Saved>();
    // SAFETY: the definition is valid, and the call cannot fail.
    unsafe { pyo3_ffi::PyModuleDef_Init(def.as_ptr()) };
    Ok(())
}

/// Where the author's hooks for this definition are kept. Only the first call allocates.
fn saved_hooks(def: NonNull<PyModuleDef>) -> Result<NonNull<Hooks>> {
    Ok(intern(&(def.as_ptr() as usize).to_ne_bytes(), size_of::<Hooks>(), &mut |_| ())?.cast())
}

struct Saved;

impl Source for Saved {
    unsafe fn find(module: Object) -> Option<(Hooks, isize)> {
        // SAFETY: `guard_hooks` has filled the block, which it only does for modules with state.
        Some((unsafe { saved_hooks(def::of(module)?).ok()?.read() }, 1))
    }
}
