//! Checks a new class against its bases and decides its layout. Nothing of the class exists yet.

pub mod allocator;
mod bases;
mod bounds;
mod draft;
mod members;
mod metaclass;
mod pointers;

#[cfg(feature = "c-symbols")]
pub use bases::is_mutable;
pub use draft::{Draft, SpecArguments};
pub use pointers::Wishes;

use self::bases::Bases;
use self::members::Members;
use crate::layout::align;
use crate::layout::hidden::Placement;
use crate::runtime::{Owned, Result, flags};
use crate::slots::{Id, refuse};
use crate::types::inspect::pointers::Pointer;
use crate::types::inspect::subtype;

pub struct Plan<'a> {
    pub bases: Bases<'a>,
    pub metaclass: Owned,
    pub members: Members<'a>,
    pub placement: Placement,
    /// Whether the class gets `PyType_GenericAlloc`, because the base's allocator cannot serve it.
    pub needs_generic_allocator: bool,
}

impl<'a> Plan<'a> {
    /// The version is known, and the draft's static bases and metaclass have been readied.
    pub fn new(draft: &'a Draft) -> Result<Self> {
        if !draft.runtime.version.manages_pointers() {
            subtype::learn(draft.runtime)?;
        }
        let table = members::check(draft)?;
        let bases = Bases::check(draft)?;
        let metaclass = metaclass::choose(draft, bases.tuple.object())?.to_owned();
        let members = Members::new(table, align(bases.best.size()));

        let wishes = Wishes {
            subject: draft.subject(),
            base: bases.best,
            request: draft.request,
            flags: draft.flags,
            has_gc_slots: draft.defines(Id::tp_traverse) || draft.defines(Id::tp_clear),
            declared: Pointer::BOTH.map(|pointer| members.offset_of(pointer.member())),
        };
        let layout = wishes.layout()?;
        let placement = wishes.grant(layout)?;
        check_traverse(draft)?;
        bounds::check_dict(draft, &bases, &members, layout)?;
        if !allocator::is_own(draft) {
            bounds::check_covers_base(draft, bases.best, layout, &placement)?;
            bounds::check_special_members(draft, &members, layout)?;
        }
        let needs_generic_allocator = !draft.defines(Id::tp_alloc)
            && allocator::must_be_generic(bases.best, placement.layout.size, draft.flags);
        Ok(Self { bases, metaclass, members, placement, needs_generic_allocator })
    }
}

fn check_traverse(draft: &Draft) -> Result {
    if draft.flags & flags::HAVE_GC == 0 || draft.defines(Id::tp_traverse) {
        return Ok(());
    }
    Err(refuse!(
        draft.subject(),
        System,
        "it has the Py_TPFLAGS_HAVE_GC flag but has no traverse function; add Py_tp_traverse, or \
         leave both out to inherit them"
    ))
}
