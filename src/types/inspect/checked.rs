//! Detects the misuse that PEP 697 leaves undefined, for `SLOTSHIM_CHECKED` builds.

use super::pointers::Pointer;
use super::{data, members};
use crate::layout::{ALIGN, WORD};
use crate::runtime::{Class, Object, flags};

/// Whether the class could have been made with a negative `basicsize`, by anyone.
pub fn has_own_data(class: Class) -> bool {
    let Some(base) = class.base().filter(|_| class.has(flags::HEAPTYPE)) else { return false };
    data::type_data_size(class).is_some_and(|size| size > 0 && size % ALIGN == 0)
        && !(class.runtime().version.is_known() && is_python_layout(class, base))
}

/// Whether all that the class adds is what a `class` statement adds.
fn is_python_layout(class: Class, base: Class) -> bool {
    let slots = members::own(class).len();
    let is_added = |pointer: &Pointer| {
        pointer.offset(base) == 0 && pointer.offset(class) != 0 && !pointer.is_in_preheader(class)
    };
    let words = slots + Pointer::BOTH.into_iter().filter(is_added).count();
    class.size() == base.size() + words * WORD && (slots == 0 || declares_slots(class))
}

/// Whether a `class` statement with `__slots__` made the class. Its namespace would tell too, but
/// another thread may be changing that.
fn declares_slots(class: Class) -> bool {
    // SAFETY: the caller has a heap class of a known version, whose `ht_slots` never changes.
    unsafe { *class.field::<Option<Object>>(class.runtime().heap.slots) }.is_some()
}
