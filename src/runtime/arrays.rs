//! C arrays that end with a terminator, as slices.

use pyo3_ffi::PyMemberDef;

/// The elements before the first one that `is_end` accepts. A NULL array has none.
///
/// # Safety
/// `array` is NULL, or has such an element and outlives `'a`.
pub unsafe fn before_terminator<'a, T>(array: *const T, is_end: impl Fn(&T) -> bool) -> &'a [T] {
    if array.is_null() {
        return &[];
    }
    // SAFETY: the count stops at the terminator.
    let count = (0..).take_while(|&index| !is_end(unsafe { &*array.add(index) })).count();
    // SAFETY: these elements have just been read.
    unsafe { core::slice::from_raw_parts(array, count) }
}

/// # Safety
/// `table` is NULL or a terminated member table that outlives `'a`.
pub unsafe fn members<'a>(table: *const PyMemberDef) -> &'a [PyMemberDef] {
    // SAFETY: the caller's promise.
    unsafe { before_terminator(table, |member| member.name.is_null()) }
}
