//! CPython's own names, for ctypes, cffi and other languages. No header declares them, and the
//! packaged static library leaves them out.

use core::ffi::c_void;

use implementation::ffi::{self, Py_ssize_t, PyObject, PySlot, PyType_Spec, PyTypeObject};

macro_rules! aliases {
    ($($name:ident($($argument:ident: $type:ty),*) -> $result:ty;)*) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name($($argument: $type),*) -> $result {
            // SAFETY: the caller's own arguments.
            unsafe { ffi::$name($($argument),*) }
        }
    )*};
}

aliases! {
    PyObject_GetTypeData(obj: *mut PyObject, cls: *mut PyTypeObject) -> *mut c_void;
    PyType_GetTypeDataSize(cls: *mut PyTypeObject) -> Py_ssize_t;
    PyObject_GetItemData(obj: *mut PyObject) -> *mut c_void;
    PyType_FromMetaclass(
        metaclass: *mut PyTypeObject,
        module: *mut PyObject,
        spec: *mut PyType_Spec,
        bases: *mut PyObject
    ) -> *mut PyObject;
    PyType_FromSlots(slots: *mut PySlot) -> *mut PyObject;
}
