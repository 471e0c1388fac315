//! Detects the misuse that PEP 697 leaves undefined, for `SLOTSHIM_CHECKED` builds.

use super::pointers::Pointer;
use super::{data, members};
use crate::layout::{ALIGN, WORD};
use crate::runtime::{Class, flags};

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
    class.size() == base.size() + words * WORD
        && (slots == 0 || class.own_attribute(c"__slots__").is_some())
}
