//! The storage of a `str`. The stable ABI has no way to it, so on a later version these functions
//! need the interpreter's own, and an import checks that it has them.

use core::ffi::{c_int, c_void};
use core::ptr::null_mut;
use core::slice;
use core::sync::atomic::Ordering;

use pyo3_ffi::{self as ffi, Py_UCS4, Py_ssize_t, PyObject, PyTypeObject};

use super::forward::is_known;
use crate::exports::arguments::{pointer, quiet, status};
use crate::field_table;
use crate::layout::WORD;
use crate::modules::assumptions::{LACKS_STRING_STORAGE, verify_string_storage};
use crate::runtime::fields::text::{BitFields, State, compact_sizes};
use crate::runtime::{Class, Native, Obj, Object, errors_aside, native};

fn native_kind() -> Option<unsafe extern "C" fn(Obj) -> c_int> {
    native!(PyUnicode_KIND: fn(Obj) -> c_int).found()
}

fn native_data() -> Option<unsafe extern "C" fn(Obj) -> *mut c_void> {
    native!(PyUnicode_DATA: fn(Obj) -> *mut c_void).found()
}

fn native_new() -> Native<unsafe extern "C" fn(isize, Py_UCS4) -> Obj> {
    native!(PyUnicode_New: fn(isize, Py_UCS4) -> Obj)
}

/// Runs when a binary that uses the storage is loaded. If the interpreter hides the storage, each
/// later import through this copy of the library fails. Needs no GIL.
#[unsafe(no_mangle)]
pub extern "C" fn slotshim_assume_string_storage() {
    let is_exported = || native_kind().zip(native_data()).zip(native_new().found()).is_some();
    if !is_known() && !is_exported() {
        LACKS_STRING_STORAGE.store(true, Ordering::Relaxed);
    }
}

/// Returns 0, or -1 with the `ImportError` for that case.
#[unsafe(no_mangle)]
pub extern "C" fn slotshim_check_string_storage() -> c_int {
    status(verify_string_storage)
}

/// The bit fields of a `str`, and their description. Returns `None` on a later version.
fn state(text: Object) -> Option<(u8, State)> {
    let runtime = Some(text.runtime()).filter(|runtime| runtime.version.is_known())?;
    if runtime.version.has_legacy_strings() {
        // SAFETY: for a `str`, the call makes the usual storage if there is none yet.
        errors_aside(|| unsafe { ffi::PyUnicode_GetLength(text.as_ptr()) });
    }
    let state = State::of(runtime.version, WORD, BitFields::NATIVE);
    // SAFETY: every caller has a `str`, and the version is known.
    Some((unsafe { *text.at(runtime.offsets.object_size + state.offset) }, state))
}

/// The bytes in each character of a `str`, unless the interpreter hides that.
pub fn kind(text: Object) -> Option<c_int> {
    match native_kind() {
        // SAFETY: the call checks its argument.
        Some(native) => Some(unsafe { native(text.as_ptr()) }),
        None => state(text).map(|(bits, state)| (bits >> state.kind_shift & 7).into()),
    }
}

fn data(text: Object) -> Option<*mut c_void> {
    if let Some(native) = native_data() {
        // SAFETY: the call checks its argument.
        return Some(unsafe { native(text.as_ptr()) });
    }
    let ((bits, state), runtime) = (state(text)?, text.runtime());
    let (ascii_size, compact_size) =
        compact_sizes(runtime.version, WORD, Class::str(runtime).size());
    Some(match (bits & state.compact != 0, bits & state.ascii != 0) {
        (true, true) => text.at(ascii_size),
        (true, false) => text.at(compact_size),
        // SAFETY: any other `str` has a pointer to its characters there.
        (false, _) => unsafe { *text.at(compact_size) },
    })
}

/// The characters of a compact, exact `str` that has one byte for each. Gives `None` for any other
/// object, and where the headers do not read objects either.
#[inline(always)]
pub fn latin1(text: Object<'_>) -> Option<&[u8]> {
    let table = field_table::published()?;
    // SAFETY: with a table, the class is the last word of the header.
    if unsafe { *text.at::<*mut PyTypeObject>(table.header - WORD) }
        != Class::str(text.runtime()).as_ptr()
    {
        return None;
    }
    // SAFETY: the object is a `str`, which the table describes.
    let bits = u32::from(unsafe { *text.at::<u8>(table.text_state) });
    let is_narrow = bits & table.kind_bits == 1 << table.kind_shift;
    let start = if bits & table.ascii_bit != 0 { table.ascii_data } else { table.compact_data };
    // SAFETY: the length follows the header, and a compact `str` has its characters at `start`.
    (is_narrow && bits & table.compact_bit != 0)
        .then(|| unsafe { slice::from_raw_parts(text.at(start), *text.at(table.header)) })
}

/// `PyUnicode_KIND`. Returns 0 if the interpreter hides it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_text_kind(text: *mut PyObject) -> c_int {
    // SAFETY: the caller passes a `str`.
    unsafe { quiet(text) }.and_then(kind).unwrap_or(0)
}

/// `PyUnicode_DATA`. Returns NULL if the interpreter hides it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_text_data(text: *mut PyObject) -> *mut c_void {
    // SAFETY: the caller passes a `str`.
    unsafe { quiet(text) }.and_then(data).unwrap_or(null_mut())
}

/// `PyUnicode_New`: makes a `str` whose characters the caller then writes.
#[unsafe(no_mangle)]
pub extern "C" fn slotshim_new_text(size: Py_ssize_t, widest: Py_UCS4) -> *mut PyObject {
    pointer(|| {
        verify_string_storage()?;
        // SAFETY: the call checks both numbers.
        Ok(unsafe { native_new().require()?(size, widest) })
    })
}

/// Copies up to `count` characters into a `str` from `PyUnicode_New`. Returns how many, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyUnicode_CopyCharacters(
    target: *mut PyObject,
    target_start: Py_ssize_t,
    source: *mut PyObject,
    source_start: Py_ssize_t,
    count: Py_ssize_t,
) -> Py_ssize_t {
    let native = native!(PyUnicode_CopyCharacters: fn(Obj, isize, Obj, isize, isize) -> isize);
    // SAFETY: the caller's own arguments.
    native
        .require()
        .map_or(-1, |it| unsafe { it(target, target_start, source, source_start, count) })
}

/// Writes one character up to `count` times into such a `str`. Returns how many, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_PyUnicode_Fill(
    text: *mut PyObject,
    start: Py_ssize_t,
    count: Py_ssize_t,
    character: Py_UCS4,
) -> Py_ssize_t {
    let native = native!(PyUnicode_Fill: fn(Obj, isize, isize, Py_UCS4) -> isize);
    // SAFETY: the caller's own arguments.
    native.require().map_or(-1, |native| unsafe { native(text, start, count, character) })
}
