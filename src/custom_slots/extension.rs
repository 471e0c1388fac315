//! Where a class keeps its custom slots, and how such a class is recognised. Nothing here needs
//! the GIL.

use core::ptr::NonNull;

use crate::abi::custom_slot::PyCustomSlot;
use crate::runtime::{Class, flags};
use crate::types::inspect::slot;

/// The metaclass's `Py_tp_token`. Consumers know it without any set-up, and no real address is
/// this low. `customslots.h` has the same number.
pub const TOKEN: usize = 0xC81;

/// What the metaclass adds to `PyHeapTypeObject`, at `type.__basicsize__`. Copies of every release
/// and the header-only consumers share this layout.
#[repr(C)]
pub struct Extension {
    pub count: isize,
    pub table: *mut PyCustomSlot,
    /// What the class frees with `PyMem_Free`. A static class ends before this field.
    pub owned: *mut PyCustomSlot,
}

/// The shared metaclass, if it is `metaclass` or an ancestor of it.
pub fn shared_among(metaclass: Class) -> Option<Class> {
    let mut on_heap = metaclass.chain().take_while(|class| class.has(flags::HEAPTYPE));
    on_heap.find(|&class| slot::token(class) as usize == TOKEN)
}

/// The extension of a class, if its metaclass gives it one.
pub fn of(class: Class) -> Option<NonNull<Extension>> {
    shared_among(class.class()?)?;
    NonNull::new(place(class))
}

/// Where the extension is, if the class has one.
pub fn place(class: Class) -> *mut Extension {
    class.at(class.runtime().offsets.type_size)
}

/// The class's table, which is empty for an ordinary class.
pub fn table<'a>(class: Class) -> &'a [PyCustomSlot] {
    let Some(extension) = of(class).map(NonNull::as_ptr) else { return &[] };
    // SAFETY: an extensible class has these two fields, and the table lives as long as it does.
    unsafe { entries((*extension).table, (*extension).count) }
}

/// # Safety
/// `table` is NULL, or has `count` entries that outlive `'a`.
pub unsafe fn entries<'a>(table: *const PyCustomSlot, count: isize) -> &'a [PyCustomSlot] {
    if table.is_null() || count < 0 {
        return &[];
    }
    // SAFETY: the caller's promise.
    unsafe { core::slice::from_raw_parts(table, count as usize) }
}
