//! `PyDict_SetDefaultRef`, for versions that have only `PyDict_SetDefault`.
//!
//! That function hashes the key once, and lets nothing come between its search and its insertion.
//! But its result does not say whether it inserted the default or found the same object there.
//! Neither does the dict's size, because a key's `__hash__` or `__eq__` can change the dict, or let
//! another thread do so. So a new object is inserted in place of the default, and is exchanged for
//! it before any other code runs.

use core::ffi::c_int;
use core::ptr::null_mut;

use pyo3_ffi::{self as ffi, PyObject};

use super::fallback::{argument, incref, known_runtime, require_dict};
use super::instances::slotshim_PyObject_GC_IsTracked;
use crate::runtime::fields::{Dict, DictEntry, DictKeys, GENERAL_KEYS, OldDictKeys};
use crate::runtime::{Obj, Object, Owned, Raised, Result, check, flags, native};

/// Inserts `default_value` unless the dict has `key`. Unless `result` is NULL, stores there a new
/// reference to the key's value, or NULL. Returns 1 if the key was present, 0 if it was not, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyDict_SetDefaultRef(
    dict: *mut PyObject,
    key: *mut PyObject,
    default_value: *mut PyObject,
    result: *mut *mut PyObject,
) -> c_int {
    let native = native!(PyDict_SetDefaultRef: fn(Obj, Obj, Obj, *mut Obj) -> c_int).found();
    if let Some(native) = native {
        // SAFETY: the caller's own arguments.
        return unsafe { native(dict, key, default_value, result) };
    }
    // SAFETY: the caller passes three objects.
    let emulate =
        || unsafe { set_default(argument(dict)?, argument(key)?, argument(default_value)?) };
    let (value, status) = match emulate() {
        Ok(Outcome::Inserted) => (default_value, 0),
        Ok(Outcome::Found(value)) => (value.as_ptr(), 1),
        Err(Raised) => (null_mut(), -1),
    };
    if !result.is_null() {
        // SAFETY: the caller passes a place, and the dict still holds the value.
        unsafe { *result = incref(value) };
    }
    status
}

enum Outcome<'a> {
    Inserted,
    /// The value, which is borrowed from the dict.
    Found(Object<'a>),
}

fn set_default<'a>(dict: Object<'a>, key: Object, default: Object) -> Result<Outcome<'a>> {
    known_runtime()?;
    let native = native!(PyDict_SetDefault: fn(Obj, Obj, Obj) -> Obj).require()?;
    // SAFETY: the arguments are objects, and the result is borrowed, or NULL with an exception.
    let offer = |value: Object| unsafe {
        Object::new(native(dict.as_ptr(), key.as_ptr(), value.as_ptr())).ok_or(Raised)
    };
    let table = Table::of(dict)?;

    // Where strings alone are compared, no other code runs, and the size tells. A watcher must not
    // be shown a placeholder, so there the size has to do.
    if table.compares_only_strings(key) || table.is_watched() {
        let (before, value) = (table.size(), offer(default)?);
        let is_new = value == default && table.size() != before;
        return Ok(if is_new { Outcome::Inserted } else { Outcome::Found(value) });
    }

    // The collector knows nothing of a plain object. So making one starts no collection, and no
    // Python code can find it.
    let placeholder = Owned::placeholder(dict.runtime())?;
    let value = offer(placeholder.object())?;
    if value != placeholder.object() {
        return Ok(Outcome::Found(value));
    }
    if table.has_only_strings() {
        // A comparison emptied the dict, which then took the key as its first string.
        // SAFETY: the arguments are a dict and two objects.
        check(unsafe { ffi::PyDict_SetItem(dict.as_ptr(), key.as_ptr(), default.as_ptr()) })?;
    } else {
        // SAFETY: the newest entry is the placeholder's, and owns a reference to its value.
        unsafe { ffi::Py_DecRef(table.newest_value().replace(default.to_owned().into_ptr())) };
        table.track_for(default);
    }
    Ok(Outcome::Inserted)
}

/// A dict of 3.8 to 3.12, which the caller keeps alive.
#[derive(Clone, Copy)]
struct Table<'a>(Object<'a>);

impl<'a> Table<'a> {
    fn of(dict: Object<'a>) -> Result<Self> {
        require_dict(dict).map(Self)
    }

    fn fields(self) -> Dict {
        // SAFETY: a dict has these fields, and the GIL is held.
        unsafe { self.0.as_ptr::<Dict>().read() }
    }

    fn size(self) -> isize {
        // SAFETY: this is a dict.
        unsafe { ffi::PyDict_Size(self.0.as_ptr()) }
    }

    fn is_watched(self) -> bool {
        self.0.runtime().version.has_dict_watchers()
            && self.fields().version_tag & Dict::WATCHERS != 0
    }

    /// Whether the table has a form for exact strings alone. Any other has `DictEntry`s.
    fn has_only_strings(self) -> bool {
        let Dict { keys, values, .. } = self.fields();
        if !self.0.runtime().version.has_kinds_of_dict_keys() {
            return !values.is_null();
        }
        // SAFETY: a dict always has keys, and in this version they have this field.
        unsafe { (*keys.cast::<DictKeys>()).kind != GENERAL_KEYS }
    }

    fn compares_only_strings(self, key: Object) -> bool {
        Object::or_null(key.class()) == &raw mut ffi::PyUnicode_Type && self.has_only_strings()
    }

    /// A dict is left out of collections until it gets an object that can be part of a cycle.
    fn track_for(self, value: Object) {
        // SAFETY: the dict is live, and is tracked only if it was not.
        unsafe {
            if value.is(flags::HAVE_GC) && slotshim_PyObject_GC_IsTracked(self.0.as_ptr()) == 0 {
                ffi::PyObject_GC_Track(self.0.as_ptr());
            }
        }
    }

    /// The place of the value that was inserted last.
    ///
    /// # Safety
    /// The dict's last change was an insertion, and `has_only_strings` is false.
    unsafe fn newest_value(self) -> *mut Obj {
        let keys = self.fields().keys;
        let (entries, count) = if self.0.runtime().version.has_kinds_of_dict_keys() {
            // SAFETY: this version's keys start with this struct.
            let head = unsafe { &*keys.cast::<DictKeys>() };
            (size_of::<DictKeys>() + (1 << head.log2_index_bytes), head.nentries)
        } else {
            // SAFETY: as above.
            let head = unsafe { &*keys.cast::<OldDictKeys>() };
            (size_of::<OldDictKeys>() + head.index_bytes(), head.nentries)
        };
        // SAFETY: that many entries are in use there, and the insertion added one at their end.
        unsafe { &raw mut (*keys.add(entries).cast::<DictEntry>().offset(count - 1)).value }
    }
}
