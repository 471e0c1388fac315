//! Checks that an instance has room for everything that points into it.

use super::bases::Bases;
use super::draft::Draft;
use super::members::Members;
use crate::layout::hidden::Placement;
use crate::layout::{Layout, WORD};
use crate::runtime::{Class, Name, Result, flags};
use crate::slots::refuse;
use crate::types::inspect::data;
use crate::types::inspect::members::Special;

/// If the class will have a dict, there must be storage for it.
pub fn check_dict(draft: &Draft, bases: &Bases, members: &Members<'_>, layout: Layout) -> Result {
    let (declared, best) = (members.offset_of(Special::Dict), bases.best);
    if declared.saturating_add(layout.size as isize) <= 0 {
        let subject = draft.subject();
        return Err(refuse!(
            subject,
            System,
            "__dictoffset__ {declared} points before the start of the object"
        ));
    }
    if declared != 0 || draft.flags & flags::MANAGED_DICT != 0 || best.dict_offset() != 0 {
        return Ok(());
    }
    // Every CPython would inherit another base's dict offset without the storage behind it.
    match bases.tuple.object().classes().filter(|base| base.dict_offset() != 0).last() {
        None => Ok(()),
        Some(other) => Err(refuse!(
            draft.subject(),
            Type,
            "base '{other}' has a __dict__, but base '{best}', which sets the layout, has none; \
             add Py_TPFLAGS_MANAGED_DICT"
        )),
    }
}

/// The class must be at least as large as the fields of its base.
pub fn check_covers_base(
    draft: &Draft,
    base: Class,
    layout: Layout,
    placement: &Placement,
) -> Result {
    let (size, needed) = (layout.declared_size(), size_to_cover(base, placement));
    if size >= needed {
        return Ok(());
    }
    Err(refuse!(
        draft.subject(),
        Type,
        "tp_basicsize {size} is too small for base '{base}' ({needed})"
    ))
}

/// The base's size, less any pointers at its end that the new class keeps in another place.
fn size_to_cover(base: Class, placement: &Placement) -> usize {
    let places =
        [(base.dict_offset(), placement.dict), (base.weaklist_offset(), placement.weaklist)];
    let ends_with_moved_pointer = |size: usize| {
        places.iter().any(|&(old, new)| new != 0 && old > 0 && old as usize + WORD == size)
    };
    let mut size = data::layout(base).declared_size();
    while ends_with_moved_pointer(size) {
        size -= WORD;
    }
    size
}

/// The word that each special member points to must lie within the instance.
pub fn check_special_members(draft: &Draft, members: &Members<'_>, layout: Layout) -> Result {
    for special in Special::ALL {
        let (name, offset) = (Name(special.name()), members.offset_of(special));
        if !layout.holds_word_at(offset) {
            let size = layout.declared_size();
            return Err(refuse!(
                draft.subject(),
                Type,
                "{name} {offset} is out of bounds for type with basicsize {size}"
            ));
        }
    }
    Ok(())
}
