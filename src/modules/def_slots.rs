//! Reads the `m_slots` of an author's own `PyModuleDef`, on a version that lacks some of them.

use core::ffi::c_void;
use core::ptr::NonNull;

use pyo3_ffi::{self as ffi, PyModuleDef};

use super::abi_info;
use super::{def, functions};
use crate::runtime::{Buffer, Object, Result, Runtime, before_terminator, check};
use crate::slots::{Definition, Dialect, Id, Kind, LegacySlot, Subject, Table};

/// Whether this interpreter takes the slot in `m_slots`. The others can be dropped safely: a version
/// that lacks `Py_mod_gil`, for example, cannot run without the GIL.
pub fn is_taken(runtime: &Runtime, id: Id) -> bool {
    match id {
        Id::mod_create | Id::mod_exec => true,
        Id::mod_multiple_interpreters => runtime.version.has_mod_multiple_interpreters(),
        Id::mod_gil => runtime.version.has_mod_gil(),
        _ => false,
    }
}

/// An author's definition, checked by 3.15's rules.
pub struct Checked {
    /// The definition's fields and slots, all as slots.
    pub definition: Definition,
    /// The slots that the interpreter takes. It is `None` if `m_slots` holds just those.
    pub reduced: Option<Buffer<LegacySlot>>,
}

/// # Safety
/// `def` is a valid definition, and outlives the result.
pub unsafe fn read(runtime: &Runtime, def: NonNull<PyModuleDef>) -> Result<Checked> {
    // SAFETY: the caller's promise.
    let slots = unsafe { def::slots(runtime, def) }.load(core::sync::atomic::Ordering::Acquire);
    // SAFETY: these are the slots of that valid definition.
    let walk = |keep: &mut dyn FnMut(LegacySlot)| unsafe { walk(runtime, def, slots, keep) };
    // SAFETY: `m_slots` is NULL or terminated.
    let mut given = unsafe { before_terminator(slots, |slot| slot.id == 0) }.iter();
    let (mut count, mut is_same) = (0, true);
    let definition = walk(&mut |kept| {
        is_same &= given.next() == Some(&kept);
        count += 1;
    })?;
    if is_same && given.next().is_none() {
        return Ok(Checked { definition, reduced: None });
    }
    let mut reduced = Buffer::with_capacity(count)?;
    walk(&mut |kept| reduced.push(kept))?;
    Ok(Checked { definition, reduced: Some(reduced) })
}

/// Checks the slots, and passes each one that the interpreter takes to `keep`.
///
/// # Safety
/// `def` is a valid definition, and `slots` are its slots.
unsafe fn walk(
    runtime: &Runtime,
    def: NonNull<PyModuleDef>,
    slots: *const LegacySlot,
    keep: &mut dyn FnMut(LegacySlot),
) -> Result<Definition> {
    let fields = def::fields(runtime, def);
    // SAFETY: the caller's promise. No other thread writes these fields.
    let (name, doc, size, methods, hooks) = unsafe {
        ((*fields).name, (*fields).doc, (*fields).size, (*fields).methods, (*fields).hooks)
    };
    let as_slots = [
        (Id::mod_name, name as usize),
        (Id::mod_doc, doc as usize),
        (Id::mod_state_size, size as usize),
        (Id::mod_methods, methods as usize),
        (Id::mod_state_traverse, hooks.traverse.map_or(0, |hook| hook as usize)),
        (Id::mod_state_clear, hooks.clear.map_or(0, |hook| hook as usize)),
        (Id::mod_state_free, hooks.free.map_or(0, |hook| hook as usize)),
    ];
    let observe = &mut |subject: Subject<'_>, id: Id, value: *mut c_void| {
        let token = (Id::mod_token, def.as_ptr() as usize);
        let mut fields = as_slots.into_iter().chain([token]);
        if fields.any(|(field, own)| field == id && own != value as usize) {
            return Err(
                subject.refuse_slot(id, "conflicts with the PyModuleDef; leave the slot out")
            );
        }
        if is_taken(runtime, id) {
            keep(LegacySlot::new(id, value));
        }
        abi_info::check_slot(runtime, subject, id, value)
    };
    let mut definition = Definition::new(Kind::Module);
    // SAFETY: the caller's promise.
    let table = unsafe {
        definition.set_name(name);
        Table::legacy(slots, None)
    };
    let dialect = Dialect { kind: Kind::Module, extras: false, unsupported: None };
    definition.read(table, dialect, observe)?;
    for (id, value) in as_slots {
        definition.slots.set(id, value as *const c_void);
    }
    functions::check(runtime, &definition)?;
    Ok(definition)
}

/// `PyModule_ExecDef`, which does not write to the definition.
///
/// # Safety
/// `def` is a valid definition.
pub unsafe fn exec(module: Object, def: NonNull<PyModuleDef>) -> Result {
    // SAFETY: the caller's promise.
    let Checked { definition, reduced } = unsafe { read(module.runtime(), def) }?;
    match reduced {
        // SAFETY: this is a module, and a definition that the interpreter understands.
        None => check(unsafe { ffi::PyModule_ExecDef(module.as_ptr(), def.as_ptr()) }),
        // SAFETY: these are that definition's slots, and they are terminated.
        Some(slots) => unsafe {
            def::exec_slots(module, definition.slots.number(Id::mod_state_size), slots.terminated())
        },
    }
}
