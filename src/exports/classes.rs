//! Creating classes.

use core::ffi::{c_int, c_void};

use pyo3_ffi::{self as ffi, Py_ssize_t, PyObject, PyType_Spec, PyTypeObject};

use super::arguments::{Function, new_reference, pointer, status};
use crate::abi::slot::PySlot;
use crate::custom_slots::{cache, provide};
use crate::runtime::{Object, Owned, Result, Runtime, raise};
use crate::slots::{Id, Kind, Table};
use crate::types::build;
use crate::types::inspect::slot;
use crate::types::plan::{Draft, SpecArguments};

/// The result of a constructor. The class may have inherited custom slots from any base.
pub(super) fn new_class(create: impl FnOnce() -> Result<Owned>) -> *mut PyObject {
    new_reference(|| {
        create().inspect(|class| class.object().as_class().into_iter().for_each(cache::restore))
    })
}

pub(super) unsafe fn from_spec(
    metaclass: *mut PyTypeObject,
    module: *mut PyObject,
    spec: *mut PyType_Spec,
    bases: *mut PyObject,
    older: bool,
) -> *mut PyObject {
    new_class(|| {
        let runtime = Runtime::require()?;
        // SAFETY: the runtime is loaded, and the caller passes valid pointers or NULL.
        unsafe {
            let (metaclass, module, bases) =
                (Object::new(metaclass), Object::new(module), Object::new(bases));
            build::from_spec(runtime, spec, SpecArguments { metaclass, module, bases, older })
        }
    })
}

/// Creates a class from `spec`. `metaclass`, `module` and `bases` may be NULL.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyType_FromMetaclass(
    metaclass: *mut PyTypeObject,
    module: *mut PyObject,
    spec: *mut PyType_Spec,
    bases: *mut PyObject,
) -> *mut PyObject {
    // SAFETY: the caller's own arguments.
    unsafe { from_spec(metaclass, module, spec, bases, false) }
}

/// As `PyType_FromMetaclass` with a NULL metaclass, except that a base's metaclass with its own
/// `tp_new` is treated as the running interpreter treats it.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyType_FromModuleAndSpec(
    module: *mut PyObject,
    spec: *mut PyType_Spec,
    bases: *mut PyObject,
) -> *mut PyObject {
    // SAFETY: the caller's own arguments.
    unsafe { from_spec(core::ptr::null_mut(), module, spec, bases, true) }
}

/// As `PyType_FromModuleAndSpec` with a NULL module.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyType_FromSpecWithBases(
    spec: *mut PyType_Spec,
    bases: *mut PyObject,
) -> *mut PyObject {
    // SAFETY: the caller's own arguments.
    unsafe { slotshim_PyType_FromModuleAndSpec(core::ptr::null_mut(), spec, bases) }
}

/// As `PyType_FromSpecWithBases` with NULL bases.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyType_FromSpec(spec: *mut PyType_Spec) -> *mut PyObject {
    // SAFETY: the caller's own argument.
    unsafe { slotshim_PyType_FromSpecWithBases(spec, core::ptr::null_mut()) }
}

/// Creates a class from a terminated slot array.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyType_FromSlots(slots: *mut PySlot) -> *mut PyObject {
    new_class(|| {
        Function("PyType_FromSlots").length(slots, -1)?;
        // SAFETY: the caller passes a valid array.
        unsafe { build::from_slots(Runtime::require()?, slots) }
    })
}

/// Creates a class from `count` slots, or from a terminated array if `count` is -1. Takes the
/// `SlotShim_` flags and slots.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn SlotShim_TypeFromSlots(
    slots: *const PySlot,
    count: Py_ssize_t,
) -> *mut PyObject {
    new_class(|| {
        let length = Function("SlotShim_TypeFromSlots").length(slots, count)?;
        let mut draft = Draft::new(Runtime::require()?);
        // SAFETY: the caller passes a valid array.
        draft.read_slots(unsafe { Table::new(slots, length) }, true)?;
        provide::create_class(draft)
    })
}

/// Readies a static or hand-made class, and honours the flags that old versions ignore.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyType_Ready(cls: *mut PyTypeObject) -> c_int {
    // SAFETY: the caller passes a type object.
    status(|| build::ready(unsafe { Function("PyType_Ready").class(cls) }?))
}

/// Returns a slot of any class, static or not. NULL without an exception means an empty slot.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyType_GetSlot(
    cls: *mut PyTypeObject,
    slot: c_int,
) -> *mut c_void {
    pointer(|| {
        // SAFETY: the caller passes an object.
        let class = unsafe { Function("PyType_GetSlot").class(cls) }?;
        match Id::resolve(slot, Kind::Class).filter(|id| id.belongs_in_spec()) {
            Some(id) => Ok(slot::get(class, id)),
            None if !class.runtime().version.is_known() => {
                // SAFETY: the call takes any ID.
                Ok(unsafe { ffi::PyType_GetSlot(cls, slot) })
            }
            None => Err(raise!(System, "PyType_GetSlot cannot read slot ID {slot} of '{class}'")),
        }
    })
}
