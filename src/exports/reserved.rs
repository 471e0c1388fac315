//! What `SLOTSHIM_RESERVE_HEAD` calls. Each `room` is the caller's `sizeof(PyObject)`.

use core::ffi::c_int;
use core::ptr::NonNull;

use libc::size_t;
use pyo3_ffi::{Py_ssize_t, PyModuleDef, PyObject, PyType_Spec, PyTypeObject};

use super::arguments::{Function, pointer, status};
use super::classes::{from_spec, new_class};
use crate::abi::slot::PySlot;
use crate::custom_slots::provide;
use crate::layout::Size;
use crate::modules::{assumptions, enlarged};
use crate::runtime::{Object, Raised, Result, Runtime, header, members};
use crate::slots::{Id, Table};
use crate::types::build;
use crate::types::plan::{Draft, SpecArguments};

/// The runtime, if its object header fits.
fn fitting_runtime(room: usize) -> Result<&'static Runtime> {
    let runtime = Runtime::require()?;
    header::check_room(runtime, room).map(|()| runtime)
}

/// A class that has no fields, like its bases, gets their size and not the reserved one.
fn drop_unused_room(draft: &mut Draft, room: usize) -> Result {
    if draft.request.size != Size::Total(room) || draft.request.item_size != 0 {
        return Ok(());
    }
    // SAFETY: the slot is NULL or a table that outlives the draft.
    if header::has_members_in_room(draft.runtime, unsafe {
        members(draft.slots().get(Id::tp_members))
    }) {
        return Ok(());
    }
    let bases = draft.arguments.bases.into_iter();
    for base in
        bases.flat_map(|bases| bases.items().chain([bases])).filter_map(Object::as_any_class)
    {
        if !base.is_bare()? {
            return Ok(());
        }
    }
    draft.request.size = Size::Inherit;
    Ok(())
}

/// `PyType_FromMetaclass`, or `PyType_FromModuleAndSpec` if `older` is set. `room` is the caller's
/// `sizeof(PyObject)`, here and below.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_reserved_from_spec(
    metaclass: *mut PyTypeObject,
    module: *mut PyObject,
    spec: *mut PyType_Spec,
    bases: *mut PyObject,
    older: c_int,
    room: size_t,
) -> *mut PyObject {
    let Ok(runtime) = fitting_runtime(room) else { return core::ptr::null_mut() };
    // SAFETY: the runtime is loaded, and the caller passes valid pointers or NULL.
    unsafe {
        if spec.as_ref().is_none_or(|spec| spec.basicsize as usize != room) {
            return from_spec(metaclass, module, spec, bases, older != 0);
        }
        let (metaclass, module, bases) =
            (Object::new(metaclass), Object::new(module), Object::new(bases));
        new_class(|| {
            let mut draft = Draft::new(runtime);
            draft.read_spec(spec, SpecArguments { metaclass, module, bases, older: older != 0 })?;
            drop_unused_room(&mut draft, room)?;
            build::from_draft(&draft)
        })
    }
}

/// `PyType_FromSlots`, or `SlotShim_TypeFromSlots` if `extras` is set.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_reserved_from_slots(
    slots: *const PySlot,
    count: Py_ssize_t,
    extras: c_int,
    room: size_t,
) -> *mut PyObject {
    new_class(|| {
        let name = if extras == 0 { "PyType_FromSlots" } else { "SlotShim_TypeFromSlots" };
        let length = Function(name).length(slots, count)?;
        let mut draft = Draft::new(fitting_runtime(room)?);
        // SAFETY: the caller passes a valid array.
        draft.read_slots(unsafe { Table::new(slots, length) }, extras != 0)?;
        drop_unused_room(&mut draft, room)?;
        provide::create_class(draft)
    })
}

/// Converts a `PyModuleDef` that `SLOTSHIM_RESERVE_HEAD` has enlarged to the interpreter's layout,
/// unless that is done already. Returns 0 or -1.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_unfold_def(def: *mut PyModuleDef, room: size_t) -> c_int {
    status(|| {
        let runtime = fitting_runtime(room)?;
        let def = Function("a function that takes a PyModuleDef").given(def)?;
        assumptions::verify(runtime)?;
        // SAFETY: the caller passes a definition of its own, or one that a module has.
        unsafe { enlarged::unfold(runtime, def, room) }
    })
}

/// Returns `def` if it is enlarged, or else an enlarged copy. Returns NULL for NULL.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_enlarged_def(
    def: *mut PyModuleDef,
    room: size_t,
) -> *mut PyModuleDef {
    pointer(|| {
        let (def, runtime) = (NonNull::new(def).ok_or(Raised)?, fitting_runtime(room)?);
        assumptions::verify(runtime)?;
        // SAFETY: the caller passes the result of `PyModule_GetDef`.
        unsafe { enlarged::view(runtime, def, room) }.map(NonNull::as_ptr)
    })
}

/// `Py_SET_TYPE`. Never raises.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_set_type(obj: *mut PyObject, cls: *mut PyTypeObject) {
    if let Some(runtime) = Runtime::load() {
        // SAFETY: the caller passes an object, and a class that suits it.
        unsafe { header::set_type(runtime, obj, cls) };
    }
}
