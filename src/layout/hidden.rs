//! Where the dict and weak list pointers go on an interpreter that cannot manage them.
//!
//! They follow everything that the author declared, so that `PyObject_GetTypeData` keeps its
//! formula and clearing the type data cannot touch them.

use super::{ALIGN, Layout, LayoutError, Size, WORD, align, within_limit};

/// The `tp_dictoffset` that means "the last word of the object, after its items".
pub const AFTER_ITEMS: isize = -(WORD as isize);

/// How a class stores its instances' dict or weak list pointer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    Absent,
    /// At an offset that a C author gave.
    Declared,
    /// Wherever the interpreter put it.
    Interpreter,
    /// Wherever slotshim put it.
    Hidden,
}

impl Storage {
    /// Whether CPython 3.15 would set the class's `Py_TPFLAGS_MANAGED_*` flag.
    pub const fn is_managed(self) -> bool {
        matches!(self, Self::Interpreter | Self::Hidden)
    }
}

/// One of the two pointers of a new class.
#[derive(Clone, Copy, Debug)]
pub struct Pointer {
    /// The definition sets the `Py_TPFLAGS_MANAGED_*` flag.
    pub wanted: bool,
    pub inherited: Storage,
    pub inherited_offset: isize,
}

impl Pointer {
    pub const fn is_managed(self) -> bool {
        self.wanted || self.inherited.is_managed()
    }

    fn needs_place(self, size: Size, layout: Layout) -> bool {
        match (self.inherited, size) {
            (Storage::Absent, _) => self.wanted,
            (Storage::Declared, _) => false,
            // A struct that embeds its base's struct covers what 3.15 keeps before the object.
            (Storage::Hidden, Size::Total(_)) => true,
            (Storage::Interpreter, Size::Total(_)) if self.inherited_offset > 0 => true,
            // Items that start at `tp_basicsize` leave no word after them.
            _ => {
                layout.items_at_end && layout.item_size > 0 && self.inherited_offset == AFTER_ITEMS
            }
        }
    }
}

/// A layout with room for the pointers. An offset of 0 leaves that pointer to be inherited.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placement {
    pub layout: Layout,
    pub dict: isize,
    pub weaklist: isize,
}

/// Adds the pointers to `layout`, which a request of that `size` gave on `base`.
pub fn place(
    size: Size,
    layout: Layout,
    base: Layout,
    dict: Pointer,
    weaklist: Pointer,
) -> Result<Placement, LayoutError> {
    let inherited = [dict.inherited_offset, weaklist.inherited_offset];
    let (dict, weaklist) = (dict.needs_place(size, layout), weaklist.needs_place(size, layout));
    if !dict && !weaklist {
        return Ok(Placement { layout, dict: 0, weaklist: 0 });
    }
    let has_items = layout.item_size > 0;
    // The third word of an object with items is `ob_size`, whatever `tp_basicsize` says.
    let start = layout.size.max(if has_items { 3 * WORD } else { 0 }).next_multiple_of(WORD);
    let second = start + if dict { WORD } else { 0 };
    let end = second + if weaklist { WORD } else { 0 };
    let (end, dict_offset) = match (has_items, layout.items_at_end) {
        (false, _) => (end, start as isize),
        // Padding keeps the items as well aligned as they were.
        (true, true) => (start + align(end - start), start as isize),
        (true, false) if weaklist => return Err(LayoutError::NoRoomForWeaklist),
        (true, false) => (end, AFTER_ITEMS),
    };
    // The base may hide more padding than this class needs.
    let mut end = end.max(base.size);
    let offsets = [if dict { dict_offset } else { 0 }, if weaklist { second as isize } else { 0 }];
    // When the class's own fields push a pointer to where the base ends, or fit in the padding
    // before it, CPython sees a class that adds only pointers. It would let `__class__` be set to
    // any other such class.
    let has_moved = |(old, new): (isize, isize)| old > 0 && new > 0 && old != new;
    let fills_padding = base.hidden > 0 && layout.declared_size() > base.declared_size();
    let is_disguised = fills_padding || inherited.into_iter().zip(offsets).any(has_moved);
    if is_disguised && end <= base.size + 2 * WORD {
        end += if has_items { ALIGN } else { WORD };
    }
    let [dict, weaklist] = offsets;
    Ok(Placement {
        layout: Layout { size: within_limit(end)?, hidden: end - layout.declared_size(), ..layout },
        dict,
        weaklist,
    })
}
