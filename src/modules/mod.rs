//! Turns a description into a module or a module definition, and answers questions about it.

pub mod abi_info;
pub mod assumptions;
pub mod attributes;
pub mod classic;
pub mod def;
mod def_layout;
mod def_slots;
pub mod enlarged;
mod functions;
pub mod hooks;
mod private;
pub mod query;
pub mod record;
pub mod refusal;
mod substitute;

use core::ffi::c_char;

use pyo3_ffi::{self as ffi, PyModuleDef};

pub use substitute::Origin;

use crate::abi::slot::{PySlot, PySlot_END, PySlot_PTR, PySlot_PTR_STATIC};
use crate::runtime::{Object, Owned, Result, Runtime, check};
use crate::slots::{Definition, Dialect, Id, Kind, Subject, Table, refuse};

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
    let name = name.object().to_utf8()?;
    if extras || runtime.version.is_known() {
        // SAFETY: the bytes are terminated, and are not used after this function.
        unsafe {
            definition.set_name(ffi::PyBytes_AsString(name.as_ptr()));
            read(runtime, &mut definition, Table::new(slots, length), extras)?;
        }
    }
    let Some(native) = runtime.native.module_from_slots.get()? else {
        return private::create(&definition, Origin::Slots, spec, ffi::PYTHON_ABI_VERSION);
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
    substitute::shared(runtime, &definition, origin)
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
    let observe = &mut |subject: Subject<'_>, id: Id, value| match id {
        Id::mod_exec if core::mem::replace(&mut has_exec, true) => Err(refuse!(
            subject,
            System,
            "it has multiple Py_mod_exec slots; give it once, and call the others from it"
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
            .refuse_slot(Id::mod_state_size, "is invalid: m_size may not be negative"));
    }
    functions::check(runtime, definition)
}

/// The slots that took effect, without the extras. The 13 module slots leave room for an end.
fn restate(definition: &Definition) -> [PySlot; 16] {
    let slots = &definition.slots;
    // A NULL create function has had its warning, and must not draw another.
    let mut ids = slots.ids().filter(|&id| id != Id::mod_create || slots.number(id) != 0);
    core::array::from_fn(|_| match ids.next() {
        Some(id @ Id::mod_methods) => PySlot_PTR_STATIC(id.number(), slots.get(id)),
        Some(id) => PySlot_PTR(id.number(), slots.get(id)),
        None => PySlot_END(),
    })
}
