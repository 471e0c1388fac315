//! The layout of a new class, and whether it may have the dict and weak list that it asks for.

use crate::layout::hidden::{self, Placement, Storage};
use crate::layout::{Layout, LayoutError, Request};
use crate::runtime::{Class, Name, Raised, Result, flags};
use crate::slots::{Subject, refuse};
use crate::types::inspect::data;
use crate::types::inspect::pointers::Pointer;

/// A new class, as far as its layout depends on it.
pub struct Wishes<'a> {
    pub subject: Subject<'a>,
    pub base: Class<'a>,
    pub request: Request,
    pub flags: u32,
    /// Whether the class has its own `tp_traverse` or `tp_clear`.
    pub has_gc_slots: bool,
    /// The offsets that the definition gives, in the order of `Pointer::BOTH`.
    pub declared: [isize; 2],
}

impl Wishes<'_> {
    /// The layout by PEP 697, before any pointer is hidden in it.
    pub fn layout(&self) -> Result<Layout> {
        self.request.on(data::layout(self.base)).map_err(|error| self.explain(error))
    }

    /// Applies 3.15's rules, then makes room for the pointers that the interpreter cannot manage.
    pub fn grant(&self, layout: Layout) -> Result<Placement> {
        let [declared_dict, declared_weaklist] = self.declared;
        let dict = self.examine(Pointer::Dict, declared_dict)?;
        let weaklist = self.examine(Pointer::Weaklist, declared_weaklist)?;
        match (dict.is_managed(), weaklist.is_managed()) {
            (false, false) => return Ok(Placement::unchanged(layout)),
            (true, _) => self.check_collected(Pointer::Dict)?,
            (false, true) => self.check_collected(Pointer::Weaklist)?,
        }
        if self.base.runtime().version.manages_pointers() {
            return Ok(Placement::unchanged(layout));
        }
        hidden::place(self.request.size, layout, data::layout(self.base), dict, weaklist)
            .map_err(|error| self.explain(error))
    }

    /// What the class and its base say of one pointer, which cannot be both managed and declared.
    fn examine(&self, pointer: Pointer, declared: isize) -> Result<hidden::Pointer> {
        let state = hidden::Pointer {
            wanted: self.flags & pointer.flag() != 0,
            inherited: pointer.storage(self.base),
            inherited_offset: pointer.offset(self.base),
        };
        if state.is_managed() && (declared != 0 || state.inherited == Storage::Declared) {
            let (flag, member) = (pointer.flag_name(), Name(pointer.member().name()));
            let problem = "cannot be combined, even if one is inherited; use only one";
            return Err(refuse!(self.subject, Type, "{flag} and {member} {problem}"));
        }
        Ok(state)
    }

    /// A managed pointer needs `Py_TPFLAGS_HAVE_GC`. A class inherits that flag only if it has
    /// neither of the collector's two slots.
    fn check_collected(&self, pointer: Pointer) -> Result {
        let inherits_flag = self.base.has(flags::HAVE_GC) && !self.has_gc_slots;
        if self.flags & flags::HAVE_GC != 0 || inherits_flag {
            return Ok(());
        }
        let flag = pointer.flag_name();
        Err(refuse!(
            self.subject,
            System,
            "it has the {flag} flag but not Py_TPFLAGS_HAVE_GC; add that flag"
        ))
    }

    fn explain(&self, error: LayoutError) -> Raised {
        let Self { subject, base, .. } = *self;
        match error {
            LayoutError::Overflow => refuse!(subject, System, "the instance size is too large"),
            LayoutError::BaseItemsNotAtEnd => refuse!(
                subject,
                System,
                "Cannot extend variable-size class without Py_TPFLAGS_ITEMS_AT_END. Base '{base}' \
                 lacks it"
            ),
            LayoutError::ItemSizeWithExtra => refuse!(
                subject,
                System,
                "a class that extends its base's size cannot set itemsize; leave it 0 to inherit it"
            ),
            LayoutError::NoRoomForWeaklist => refuse!(
                subject,
                System,
                "before CPython 3.12, Py_TPFLAGS_MANAGED_WEAKREF on a variable-size class needs \
                 Py_TPFLAGS_ITEMS_AT_END"
            ),
        }
    }
}
