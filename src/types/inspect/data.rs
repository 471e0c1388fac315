//! Finds an instance's type data and items.

use core::ffi::c_void;

use super::record::Record;
use crate::layout::hidden::AFTER_ITEMS;
use crate::layout::{Layout, WORD, align, data_size};
use crate::runtime::{Class, Native, Object, Result, flags};

/// The layout of an existing class.
pub fn layout(class: Class) -> Layout {
    Layout {
        size: class.size(),
        item_size: class.item_size(),
        items_at_end: items_owner(class).is_some(),
        hidden: hidden_bytes(class),
    }
}

/// A class that adds nothing to its base's size inherits the base's hidden bytes with it.
fn hidden_bytes(class: Class) -> usize {
    if class.runtime().version.manages_pointers() {
        return 0;
    }
    let mut same_size = class.chain().take_while(|base| base.size() == class.size());
    same_size.find_map(Record::of).map_or(0, |record| record.hidden)
}

/// The nearest class that says that the items are at the end. Before 3.12 the flag is not
/// inherited, and `type` lacks it.
fn items_owner(class: Class) -> Option<Class> {
    class.chain().find(|class| class.has(flags::ITEMS_AT_END | flags::TYPE_SUBCLASS))
}

/// Where the type data of a heap class starts in its instances.
pub fn type_data_offset(class: Class) -> Result<usize> {
    if class.runtime().version.is_known() {
        return Ok(known_offset(class));
    }
    let native = class.runtime().native.type_data.require()?;
    // SAFETY: PEP 697 defines the result as the object's address plus a size, so the class itself
    // can stand in for an instance.
    Ok(unsafe { native(class.as_ptr(), class.as_ptr()) } as usize - class.as_ptr::<u8>() as usize)
}

/// As `type_data_offset`, on a known version.
pub fn known_offset(class: Class) -> usize {
    class.base().map_or(0, |base| align(base.size()))
}

/// Returns `None` for a class without a base, or if the interpreter lacks the function.
pub fn type_data_size(class: Class) -> Option<usize> {
    let base = class.base()?;
    match class.runtime().native.type_data_size {
        // SAFETY: this is a class with a base.
        Native::Found(native) => Some(unsafe { native(class.as_ptr()) } as usize),
        Native::NotInVersion => Some(data_size(layout(class).declared_size(), base.size())),
        Native::Missing(_) => None,
    }
}

/// Returns `None` if the items are not at the object's end, or the interpreter lacks the function.
pub fn item_data(object: Object) -> Option<*mut c_void> {
    let class = object.class()?;
    match object.runtime().native.item_data {
        Native::Found(native) if class.has(flags::ITEMS_AT_END) => {
            // SAFETY: with the flag the call cannot fail.
            return Some(unsafe { native(object.as_ptr()) });
        }
        Native::Found(_) | Native::Missing(_) => return None,
        Native::NotInVersion => {}
    }
    // A Python subclass counts its dict in `tp_basicsize`, but keeps it after the items.
    let adds_dict = items_owner(class)?.dict_offset() == 0 && class.dict_offset() == AFTER_ITEMS;
    Some(object.at(class.size() - if adds_dict { WORD } else { 0 }))
}
