//! CPython's own names, for ctypes, cffi and other languages. No header declares them, and the
//! packaged static library leaves them out.

use core::ffi::c_void;

use pyo3_ffi::{Py_ssize_t, PyObject, PyType_Spec, PyTypeObject};

use super::{classes, data};
use crate::slots::abi::PySlot;

macro_rules! aliases {
    ($($name:ident($($argument:ident: $type:ty),*) -> $result:ty = $target:path;)*) => {$(
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $name($($argument: $type),*) -> $result {
            // SAFETY: the caller's own arguments.
            unsafe { $target($($argument),*) }
        }
    )*};
}

aliases! {
    PyObject_GetTypeData(obj: *mut PyObject, cls: *mut PyTypeObject) -> *mut c_void =
        data::slotshim_PyObject_GetTypeData;
    PyType_GetTypeDataSize(cls: *mut PyTypeObject) -> Py_ssize_t =
        data::slotshim_PyType_GetTypeDataSize;
    PyObject_GetItemData(obj: *mut PyObject) -> *mut c_void = data::slotshim_PyObject_GetItemData;
    PyType_FromMetaclass(
        metaclass: *mut PyTypeObject,
        module: *mut PyObject,
        spec: *mut PyType_Spec,
        bases: *mut PyObject
    ) -> *mut PyObject = classes::slotshim_PyType_FromMetaclass;
    PyType_FromSlots(slots: *mut PySlot) -> *mut PyObject = classes::slotshim_PyType_FromSlots;
}
