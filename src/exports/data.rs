//! An instance's type data, items and managed dict.

use core::ffi::{c_int, c_void};

use pyo3_ffi::{self as ffi, Py_ssize_t, PyObject, PyTypeObject, PyVarObject, visitproc};

use super::arguments::{Function, pointer, quiet, quiet_pointer};
use crate::layout::align;
use crate::runtime::{Class, Native, Object, Runtime, raise};
use crate::types::inspect::{data, managed};

type Accessor = unsafe extern "C" fn(*mut PyObject, *mut PyTypeObject) -> *mut c_void;

/// # Safety
/// The runtime is loaded, and both pointers are NULL or live.
#[inline]
unsafe fn type_data(
    native: Native<Accessor>,
    obj: *mut PyObject,
    cls: *mut PyTypeObject,
) -> Option<*mut c_void> {
    // SAFETY: the caller's promise.
    let (object, class) = unsafe { (Object::new(obj)?, Class::new(cls)?) };
    match native {
        Native::NotInVersion if class.runtime().version.is_known() => {
            Some(object.at(align(class.base()?.size())))
        }
        // CPython crashes on a class without a base. A later version gets its arguments unchecked.
        Native::Found(native) if !class.runtime().version.is_known() || class.base().is_some() => {
            // SAFETY: the caller's own arguments.
            Some(unsafe { native(obj, cls) })
        }
        _ => None,
    }
}

/// Returns the part of `obj` that `cls` reserved with a negative `basicsize`.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyObject_GetTypeData(
    obj: *mut PyObject,
    cls: *mut PyTypeObject,
) -> *mut c_void {
    // SAFETY: the caller's own arguments.
    unsafe {
        Runtime::loaded()
            .and_then(|runtime| type_data(runtime.native.type_data, obj, cls))
            .unwrap_or_else(|| type_data_or_raise(obj, cls))
    }
}

/// The first call and the failing ones. With these apart, the usual call needs no stack frame.
#[cold]
#[inline(never)]
unsafe fn type_data_or_raise(obj: *mut PyObject, cls: *mut PyTypeObject) -> *mut c_void {
    pointer(|| {
        let native = Runtime::require()?.native.type_data;
        native.get()?;
        // SAFETY: the caller's own arguments.
        unsafe { type_data(native, obj, cls) }.ok_or_else(|| {
            raise!(System, "PyObject_GetTypeData needs an object and a class with type data")
        })
    })
}

/// As `PyObject_GetTypeData`, for `tp_traverse`: never sets an exception.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyObject_GetTypeData_DuringGC(
    obj: *mut PyObject,
    cls: *mut PyTypeObject,
) -> *mut c_void {
    // SAFETY: the caller's own arguments.
    quiet_pointer(|| unsafe { type_data(Runtime::load()?.native.type_data_during_gc, obj, cls) })
}

/// Returns the size of the type data of `cls`, which may be more than it asked for.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyType_GetTypeDataSize(cls: *mut PyTypeObject) -> Py_ssize_t {
    // SAFETY: the caller passes an object.
    let class = unsafe { Function("PyType_GetTypeDataSize").class(cls) };
    let size = class.and_then(|class| {
        class.runtime().native.type_data_size.get()?;
        Ok(data::type_data_size(class).unwrap_or(0))
    });
    size.map_or(-1, |size| size as Py_ssize_t)
}

/// Returns the items of an object whose class has `Py_TPFLAGS_ITEMS_AT_END`.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyObject_GetItemData(obj: *mut PyObject) -> *mut c_void {
    pointer(|| {
        // SAFETY: the caller passes an object.
        let object = unsafe { Function("PyObject_GetItemData").object(obj) }?;
        object.runtime().native.item_data.get()?;
        data::item_data(object).ok_or_else(|| {
            raise!(Type, "type '{}' does not have Py_TPFLAGS_ITEMS_AT_END", object.class_name())
        })
    })
}

/// As `PyObject_GetItemData`, for `tp_traverse`: never sets an exception.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyObject_GetItemData_DuringGC(obj: *mut PyObject) -> *mut c_void {
    // SAFETY: the caller passes an object.
    quiet_pointer(|| data::item_data(unsafe { quiet(obj) }?))
}

/// Visits the attributes of an instance of a class with `Py_TPFLAGS_MANAGED_DICT`.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyObject_VisitManagedDict(
    obj: *mut PyObject,
    visit: visitproc,
    arg: *mut c_void,
) -> c_int {
    // SAFETY: the caller passes the arguments of its `tp_traverse`.
    unsafe { quiet(obj).map_or(0, |object| managed::visit_dict(object, visit, arg)) }
}

/// Releases the attributes of an instance of a class with `Py_TPFLAGS_MANAGED_DICT`.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_PyObject_ClearManagedDict(obj: *mut PyObject) {
    // SAFETY: the caller passes an object.
    if let Some(object) = unsafe { quiet(obj) } {
        managed::clear_dict(object);
    }
}

/// What `PyObject_GC_New` calls: as CPython's, with the managed pointers cleared.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_gc_new(cls: *mut PyTypeObject) -> *mut PyObject {
    // SAFETY: the caller's own argument, then a new object.
    unsafe { initialised(ffi::PyObject_GC_New(cls), 0) }
}

/// What `PyObject_GC_NewVar` calls: as CPython's, with the managed pointers cleared.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_gc_new_var(
    cls: *mut PyTypeObject,
    size: Py_ssize_t,
) -> *mut PyVarObject {
    // SAFETY: the caller's own arguments, then a new object.
    unsafe { initialised(ffi::PyObject_GC_NewVar(cls, size), size).cast() }
}

unsafe fn initialised(obj: *mut PyObject, items: isize) -> *mut PyObject {
    // SAFETY: the caller passes NULL or a new object.
    if let Some(object) = unsafe { quiet(obj) } {
        // SAFETY: as above.
        unsafe { managed::initialise(object, items) };
    }
    obj
}

/// Whether a `tp_traverse` must visit the type of `obj`. Used by `SlotShim_VISIT_TYPE`.
#[cfg_attr(feature = "c-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn slotshim_must_visit_type(obj: *mut PyObject) -> c_int {
    // SAFETY: the caller passes an object.
    unsafe { quiet(obj) }.is_some_and(managed::must_visit_type).into()
}
