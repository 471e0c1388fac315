//! Finds the inherited allocators that cannot serve a subclass.

use super::slot;
use crate::runtime::{Class, flags};
use crate::slots::Id;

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
