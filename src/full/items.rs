//! The macros for the items of lists and tuples, with the stable ABI alone.
//!
//! Unlike CPython's functions, the macros check no index and release no item. The functions are
//! made to do the same by giving the old item one more reference, so it must still be alive.

use pyo3_ffi::{self as ffi, Py_ssize_t, PyObject};

use crate::exports::arguments::quiet;
use crate::exports::objects::slotshim_store_size;
use crate::runtime::{Obj, Runtime};

/// `PyList_GET_ITEM`. After `Py_SET_SIZE`, an item may lie beyond the list's size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_list_item(
    list: *mut PyObject,
    index: Py_ssize_t,
) -> *mut PyObject {
    // SAFETY: the caller passes a list that has room for the index, and the size is restored.
    unsafe {
        let size = ffi::PyList_Size(list);
        if index < size {
            return ffi::PyList_GetItem(list, index);
        }
        slotshim_store_size(list.cast(), index + 1);
        let item = ffi::PyList_GetItem(list, index);
        slotshim_store_size(list.cast(), size);
        item
    }
}

/// `PyList_SET_ITEM`, which steals the reference to `value`. It frees no object.
/// cbindgen:postfix=SLOTSHIM_LEAF
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_store_list_item(
    list: *mut PyObject,
    index: Py_ssize_t,
    value: *mut PyObject,
) {
    // SAFETY: the caller passes a list.
    let size = unsafe { ffi::PyList_Size(list) };
    if index < size {
        // SAFETY: the index is in range, and the second call releases what the first takes.
        unsafe {
            ffi::Py_IncRef(ffi::PyList_GetItem(list, index));
            ffi::PyList_SetItem(list, index, value);
        }
    } else if Runtime::load().is_some_and(|it| it.version.shrinks_lists_on_append()) {
        // SAFETY: on these versions the address of the items follows the size, and the list has
        // room for the index.
        unsafe {
            *(*list.cast::<ffi::PyVarObject>().add(1).cast::<*mut Obj>()).offset(index) = value
        };
    } else if !value.is_null() {
        // SAFETY: the list has room for the index. That place holds no object, and appending is
        // the one way to fill it without reading it.
        unsafe {
            slotshim_store_size(list.cast(), index);
            ffi::PyList_Append(list, value);
            slotshim_store_size(list.cast(), size);
            ffi::Py_DecRef(value);
        }
    }
}

/// `PyTuple_GET_ITEM`. A struct sequence has further items beyond its size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_tuple_item(
    tuple: *mut PyObject,
    index: Py_ssize_t,
) -> *mut PyObject {
    // SAFETY: the caller passes a tuple that has room for the index.
    unsafe {
        if index < ffi::PyTuple_Size(tuple) {
            ffi::PyTuple_GetItem(tuple, index)
        } else {
            ffi::PyStructSequence_GetItem(tuple, index)
        }
    }
}

/// `PyTuple_SET_ITEM`, which steals the reference to `value`. It frees no object.
/// cbindgen:postfix=SLOTSHIM_LEAF
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_store_tuple_item(
    tuple: *mut PyObject,
    index: Py_ssize_t,
    value: *mut PyObject,
) {
    // SAFETY: the caller passes a tuple that has room for the index.
    unsafe {
        if index >= ffi::PyTuple_Size(tuple) || !set_visible_item(tuple, index, value) {
            // It only stores the item. A debug build also asserts that this is a struct sequence.
            ffi::PyStructSequence_SetItem(tuple, index, value);
        }
    }
}

/// Tries `PyTuple_SetItem`, which refuses a tuple that has a second reference.
///
/// # Safety
/// The index is within the tuple, and `value` is NULL or a reference that this takes on success.
unsafe fn set_visible_item(pointer: Obj, index: isize, value: Obj) -> bool {
    // SAFETY: the caller's promise.
    let Some(tuple) = (unsafe { quiet(pointer) }) else { return false };
    // SAFETY: as above.
    let (old, runtime) = (unsafe { ffi::PyTuple_GetItem(pointer, index) }, tuple.runtime());
    let is_new = old.is_null() && tuple.reference_count() == 1;
    if !is_new && runtime.only_counts_references() {
        return false;
    }
    // Releasing this item would free the tuple, whose count has to be 1 for the call.
    if old == pointer {
        let is_known = runtime.version.is_known();
        if is_known {
            // SAFETY: on these versions the items are there, and the index is within them.
            unsafe { *tuple.at::<Obj>(runtime.offsets.tuple_items).offset(index) = value };
        }
        return is_known;
    }
    // SAFETY: whoever fills a tuple shares it with no other thread, so its count can be lowered for
    // the call. That releases `old` if it succeeds and `value` if it fails, so each gets one more.
    unsafe {
        ffi::Py_IncRef(old);
        ffi::Py_IncRef(value);
        let count = tuple.reference_count();
        let set_count = |new| (count != 1).then(|| tuple.set_reference_count(new));
        set_count(1);
        let is_set = ffi::PyTuple_SetItem(pointer, index, value) == 0;
        set_count(count);
        ffi::Py_DecRef(if is_set { value } else { old });
        if !is_set {
            ffi::PyErr_Clear();
        }
        is_set
    }
}
