//! Critical sections, for what only the GIL would otherwise keep threads from doing at once.

use pyo3_ffi::PyObject;

use super::lazy::native;
use super::object::Object;

/// `PyCriticalSection`, whose size is part of the stable ABI for free-threaded builds.
type Section = [usize; 2];

impl<'a> Object<'a> {
    /// Runs `action` with the object's lock. The interpreter would release that lock if `action`
    /// blocked, and nothing may unwind out of it.
    pub(super) fn locked<T>(self, action: impl FnOnce() -> T) -> T {
        if !self.runtime().version.free_threaded {
            return action();
        }
        let begin = native!(PyCriticalSection_Begin: fn(*mut Section, *mut PyObject)).found();
        let end = native!(PyCriticalSection_End: fn(*mut Section)).found();
        let Some((begin, end)) = begin.zip(end) else { return action() };
        let mut section = Section::default();
        // SAFETY: the object is live, and the section stays in place until it ends.
        unsafe { begin(&raw mut section, self.as_ptr()) };
        let result = action();
        // SAFETY: this is the innermost section of the thread.
        unsafe { end(&raw mut section) };
        result
    }
}
