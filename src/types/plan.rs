//! Every check on a new class, made before anything of it exists.

use pyo3_ffi as ffi;

use super::bases::Bases;
use super::members::{Members, Special};
use super::pointers::{Pointer, Wishes, explain};
use super::{Draft, allocator, data, subtype};
use crate::layout::hidden::Placement;
use crate::layout::{Layout, WORD, align};
use crate::runtime::{Owned, Result, flags};
use crate::slots::{Id, refuse};

pub struct Plan<'a> {
    pub bases: Bases,
    pub metaclass: Owned,
    pub members: Members<'a>,
    pub placement: Placement,
    /// Whether the class gets `PyType_GenericAlloc`, because the base's allocator cannot serve it.
    pub needs_generic_allocator: bool,
}

impl<'a> Plan<'a> {
    pub fn new(draft: &'a Draft) -> Result<Self> {
        if !draft.runtime.version.manages_pointers() {
            subtype::learn(draft.runtime)?;
        }
        let members = Members::check(draft)?;
        let bases = Bases::check(draft)?;
        let metaclass = bases.metaclass(draft)?.to_owned();
        let (subject, base) = (draft.subject(), bases.best);
        let base_layout = data::layout(base);
        let layout =
            draft.request.on(base_layout).map_err(|error| explain(subject, base, error))?;
        let data_offset = align(base_layout.size);
        let wishes = Wishes {
            subject,
            base,
            flags: draft.flags,
            has_gc_slots: draft.defines(Id::tp_traverse) || draft.defines(Id::tp_clear),
            declared: Pointer::BOTH.map(|pointer| members.offset(pointer.member(), data_offset)),
        };
        let placement = wishes.grant(draft.request.size, layout)?;
        if draft.flags & flags::HAVE_GC != 0 && !draft.defines(Id::tp_traverse) {
            return Err(refuse!(
                subject,
                System,
                "it has the Py_TPFLAGS_HAVE_GC flag but has no traverse function; add Py_tp_traverse, or leave both out to inherit them"
            ));
        }
        let needs_generic_allocator = !draft.defines(Id::tp_alloc)
            && allocator::must_be_generic(base, placement.layout.size, draft.flags);
        let plan = Self { bases, metaclass, members, placement, needs_generic_allocator };
        plan.check_dict(draft, layout)?;
        plan.check_bounds(draft, layout, base_layout)?;
        Ok(plan)
    }

    /// Where relative offsets start.
    pub fn data_offset(&self) -> usize {
        align(self.bases.best.size())
    }

    /// The absolute offset that a special member gives, or 0.
    pub fn declared(&self, special: Special) -> isize {
        self.members.offset(special, self.data_offset())
    }

    fn check_dict(&self, draft: &Draft, layout: Layout) -> Result {
        let declared = self.declared(Special::Dict);
        if declared.saturating_add(layout.size as isize) <= 0 {
            return Err(refuse!(
                draft.subject(),
                System,
                "__dictoffset__ {} is before the object",
                declared
            ));
        }
        if declared != 0
            || draft.flags & flags::MANAGED_DICT != 0
            || self.bases.best.dict_offset() != 0
        {
            return Ok(());
        }
        // Every CPython would inherit that base's dict offset without the storage behind it.
        match self.bases.with_dict {
            None => Ok(()),
            Some(other) => Err(refuse!(
                draft.subject(),
                Type,
                "base '{}' has a __dict__, for which base '{}' leaves no room; add Py_TPFLAGS_MANAGED_DICT",
                other,
                self.bases.best
            )),
        }
    }

    fn check_bounds(&self, draft: &Draft, layout: Layout, base: Layout) -> Result {
        // A class's own allocator need not go by `tp_basicsize`.
        if draft.defines(Id::tp_alloc)
            && draft.slots().get::<()>(Id::tp_alloc).cast_const()
                != ffi::PyType_GenericAlloc as *const ()
        {
            return Ok(());
        }
        let (size, mut needed) = (layout.declared_size(), base.declared_size());
        if size < needed {
            // Pointers that have moved out of the way need no room.
            let (best, Placement { dict, weaklist, .. }) = (self.bases.best, self.placement);
            let (weaklist, dict) = ((weaklist, best.weaklist_offset()), (dict, best.dict_offset()));
            for (moved, offset) in [weaklist, dict, weaklist] {
                needed -= if moved != 0 && offset as usize == needed - WORD { WORD } else { 0 };
            }
            if size < needed {
                return Err(refuse!(
                    draft.subject(),
                    Type,
                    "tp_basicsize {} is too small for base '{}' ({})",
                    size,
                    best,
                    needed
                ));
            }
        }
        match Special::ALL
            .into_iter()
            .find(|&special| !layout.holds_word_at(self.declared(special)))
        {
            None => Ok(()),
            Some(special) => {
                let (name, offset) = (special.name(), self.declared(special));
                Err(refuse!(
                    draft.subject(),
                    Type,
                    "{} {} is out of bounds for type with basicsize {}",
                    name,
                    offset,
                    size
                ))
            }
        }
    }
}
