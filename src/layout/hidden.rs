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

    /// Whether a place at `offset` differs from a fixed one that the base has.
    fn moves_to(self, offset: isize) -> bool {
        self.inherited_offset > 0 && offset > 0 && self.inherited_offset != offset
    }

    /// Whether the pointer is new, or its inherited place is lost.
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

impl Placement {
    /// The layout as it is, with both pointers inherited.
    pub const fn unchanged(layout: Layout) -> Self {
        Self { layout, dict: 0, weaklist: 0 }
    }
}

/// Adds the pointers to `layout`, which a request of that `size` gave on `base`.
pub fn place(
    size: Size,
    layout: Layout,
    base: Layout,
    dict: Pointer,
    weaklist: Pointer,
) -> Result<Placement, LayoutError> {
    let size = if repeats_base_size(size, base, [dict, weaklist]) { Size::Inherit } else { size };
    let (needs_dict, needs_weaklist) =
        (dict.needs_place(size, layout), weaklist.needs_place(size, layout));
    if !needs_dict && !needs_weaklist {
        return Ok(Placement::unchanged(layout));
    }
    let appended = append_pointers(layout, needs_dict, needs_weaklist)?;
    // The base may hide more padding than this class needs.
    let mut end = appended.layout.size.max(base.size);

    // CPython takes a class that grows by at most its two pointers to have no fields, and lets
    // `__class__` be set to any other such class. Padding shows that this one has fields.
    let moves_pointer = dict.moves_to(appended.dict) || weaklist.moves_to(appended.weaklist);
    let has_own_fields = moves_pointer || fills_hidden_bytes(layout, base);
    if has_own_fields && end <= base.size + 2 * WORD {
        end += if layout.item_size > 0 { ALIGN } else { WORD };
    }
    let (size, hidden) = (within_limit(end)?, end - layout.declared_size());
    Ok(Placement { layout: Layout { size, hidden, ..layout }, ..appended })
}

/// Puts the needed pointers after the fields of `layout`, and grows its size to hold them.
fn append_pointers(layout: Layout, dict: bool, weaklist: bool) -> Result<Placement, LayoutError> {
    let has_items = layout.item_size > 0;
    // The third word of an object with items is `ob_size`, whatever `tp_basicsize` says.
    let start = layout.size.max(if has_items { 3 * WORD } else { 0 }).next_multiple_of(WORD);
    let after_dict = start + if dict { WORD } else { 0 };
    let end = after_dict + if weaklist { WORD } else { 0 };
    let (size, dict_offset) = match (has_items, layout.items_at_end) {
        (false, _) => (end, start as isize),
        // Padding keeps the items as well aligned as they were.
        (true, true) => (start + align(end - start), start as isize),
        // Items at a fixed offset cover `start`, and only a dict can be kept after them.
        (true, false) if weaklist => return Err(LayoutError::NoRoomForWeaklist),
        (true, false) => (end, AFTER_ITEMS),
    };
    Ok(Placement {
        layout: Layout { size, ..layout },
        dict: if dict { dict_offset } else { 0 },
        weaklist: if weaklist { after_dict as isize } else { 0 },
    })
}

/// Whether the class declares fields in bytes that its base keeps hidden.
fn fills_hidden_bytes(layout: Layout, base: Layout) -> bool {
    base.hidden > 0 && layout.declared_size() > base.declared_size()
}

/// Whether a total size can only have been read from the base, and so adds no field. A struct of
/// that size with fields of its own would cover the base's fields that follow its pointers.
fn repeats_base_size(size: Size, base: Layout, pointers: [Pointer; 2]) -> bool {
    let is_inside = |it: &&Pointer| it.inherited == Storage::Interpreter && it.inherited_offset > 0;
    let inside = pointers.iter().filter(is_inside);
    let first = inside.clone().map(|pointer| pointer.inherited_offset as usize).min();
    let has_later_fields = first.is_some_and(|first| first + inside.count() * WORD < base.size);
    let is_hidden = pointers.iter().any(|pointer| pointer.inherited == Storage::Hidden);
    size == Size::Total(base.size) && has_later_fields && !is_hidden && base.hidden == 0
}
