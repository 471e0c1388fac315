//! Which `tp_alloc` a new class will have.

use core::ffi::c_void;

use pyo3_ffi as ffi;

use super::draft::Draft;
use crate::runtime::{Class, flags};
use crate::slots::Id;
use crate::types::inspect::slot;

pub fn generic() -> *mut c_void {
    ffi::PyType_GenericAlloc as *mut c_void
}

/// Whether the class brings an allocator of its own, which need not go by `tp_basicsize`.
pub(super) fn is_own(draft: &Draft) -> bool {
    draft.defines(Id::tp_alloc) && draft.slots().get(Id::tp_alloc) != generic()
}

/// Whether a class of that size and those flags needs `PyType_GenericAlloc` in place of its base's
/// `tp_alloc`. A Python subclass always gets that function.
///
/// The allocators of `datetime` and `time` take neither the size nor the collector's header from
/// the class that they are given.
pub fn must_be_generic(base: Class, size: usize, class_flags: u32) -> bool {
    if size <= base.size() && class_flags & flags::HAVE_GC == 0 {
        return false;
    }
    let is_fixed = |class: &Class| {
        !class.has(flags::HEAPTYPE)
            && [c"datetime.datetime", c"datetime.time"].contains(&class.name())
    };
    let allocator = |class| slot::get(class, Id::tp_alloc);
    base.chain().find(is_fixed).is_some_and(|fixed| allocator(fixed) == allocator(base))
}
