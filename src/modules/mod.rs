//! Turns a description into a module or a module definition, and answers questions about it.

pub mod abi_info;
pub mod attributes;
pub mod classic;
mod def;
mod def_slots;
mod hooks;
pub mod query;
pub mod refusal;
mod synthetic;

use core::ffi::{c_char, c_void};
use core::ptr::null_mut;

use pyo3_ffi::{self as ffi, PyModuleDef};

use crate::runtime::{Object, Owned, Result, Runtime, check};
use crate::slots::abi::{PySlot, Value, flag};
use crate::slots::{Definition, Dialect, Id, Kind, Subject, Table, refuse};

pub use synthetic::Origin;

/// `PyModule_FromSlotsAndSpec`, or with `extras`, `SlotShim_ModuleFromSlots`.
///
/// # Safety
/// `slots` is as `Table::new` requires.
pub unsafe fn from_slots(
    slots: *const PySlot,
    length: Option<usize>,
    extras: bool,
    spec: Object,
) -> Result<Owned> {
    let runtime = spec.runtime();
    let mut definition = Definition::new(Kind::Module);
    let name = spec.attribute(c"name")?;
    // SAFETY: the call returns a new reference to `bytes`, or raises `TypeError`.
    let name = unsafe { Owned::new(ffi::PyUnicode_AsUTF8String(name.as_ptr())) }?;
    if extras || runtime.version.is_known() {
        // SAFETY: the bytes are terminated, and are not used after this function.
        unsafe {
            definition.set_name(ffi::PyBytes_AsString(name.as_ptr()));
            read(runtime, &mut definition, Table::new(slots, length), extras)?;
        }
    }
    let Some(native) = runtime.native.module_from_slots.get()? else {
        return synthetic::module(&definition, Origin::Slots, spec, synthetic::ABI_VERSION);
    };
    let plain = (extras || definition.has_warned).then(|| restate(&definition));
    let slots = plain.as_ref().map_or(slots, |plain| plain.as_ptr());
    // SAFETY: the array is terminated, and the result is a new reference.
    unsafe { Owned::new(native(slots.cast(), spec.as_ptr())) }
}

/// A definition for a `PyInit_` function to return.
///
/// # Safety
/// `name` is NULL or a C string.
pub unsafe fn def_from_slots(
    runtime: &Runtime,
    table: Table,
    name: *const c_char,
    origin: Origin,
) -> Result<*mut PyModuleDef> {
    let mut definition = Definition::new(Kind::Module);
    // SAFETY: the caller's promise.
    unsafe { definition.set_name(name) };
    read(runtime, &mut definition, table, origin == Origin::DefFromSlots)?;
    synthetic::shared_def(runtime, &definition, origin)
}

/// `PyModule_Exec`.
pub fn exec(module: Object) -> Result {
    match (module.runtime().native.module_exec.get()?, query::def(module).or(def::of(module))) {
        // SAFETY: this is a module.
        (Some(native), _) => check(unsafe { native(module.as_ptr()) }),
        // SAFETY: a module's definition outlives it.
        (None, Some(def)) => unsafe { classic::exec(module, def) },
        (None, None) => def::allocate_state(module, 0),
    }
}

fn read(runtime: &Runtime, definition: &mut Definition, table: Table, extras: bool) -> Result {
    let mut has_exec = false;
    let observe = &mut |subject: &Subject<'_>, id: Id, value| match id {
        Id::mod_exec if core::mem::replace(&mut has_exec, true) => Err(refuse!(
            subject,
            System,
            "it has multiple Py_mod_exec slots; give it once, and call the others from that"
        )),
        _ => abi_info::check_slot(runtime, subject, id, value),
    };
    let dialect = Dialect { kind: Kind::Module, extras, unsupported: None };
    definition.read(table, dialect, observe)?;
    if !definition.slots.has(Id::mod_abi) {
        return Err(refuse!(
            definition.subject(),
            System,
            "it does not define Py_mod_abi, which is required; point it to a PyABIInfo_VAR"
        ));
    }
    if definition.slots.number(Id::mod_state_size) < 0 {
        return Err(definition
            .subject()
            .refuse_slot(Id::mod_state_size, c"is wrong: m_size may not be negative"));
    }
    Ok(())
}

/// The slots that took effect, without the extras. There are 13 module slots.
fn restate(definition: &Definition) -> [PySlot; 16] {
    let slot = |id: i32, flags, word: *mut c_void| PySlot {
        id: id as u16,
        flags,
        length: 0,
        value: Value { word },
    };
    let mut plain = [slot(0, 0, null_mut()); 16];
    // A NULL create function has had its warning.
    let ids = definition
        .slots
        .ids()
        .filter(|&id| id != Id::mod_create || definition.slots.number(id) != 0);
    for (place, id) in plain.iter_mut().zip(ids) {
        let lifetime = if id == Id::mod_methods { flag::STATIC } else { 0 };
        *place = slot(id.number(), flag::INTPTR | lifetime, definition.slots.get(id));
    }
    plain
}
