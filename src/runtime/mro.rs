//! Searches a class's ancestors in the order that 3.15 does, without allocating.

use core::ffi::CStr;

use pyo3_ffi::{PyGetSetDef, PyTypeObject};

use super::class::Class;
use super::fields::tp;
use super::object::{Object, Owned};
use super::{flags, type_slots};

/// When a search is made. That decides how it keeps the tuples that it reads alive.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum When {
    /// Other threads may be running, so the search takes references where they could free a tuple.
    Running,
    /// In `tp_traverse`, where no other thread runs. The search takes no reference and no lock.
    DuringGc,
}

impl<'a> Class<'a> {
    /// The first value that `test` gives for this class, or else for a later class of its method
    /// resolution order. The bases take the place of an order that does not exist yet, or that
    /// the collector has cleared.
    ///
    /// `test` must not block or run Python code. It only borrows each class, which may die once it
    /// has left the order.
    #[inline]
    pub fn find_in_mro<T>(self, when: When, test: impl Fn(Class) -> Option<T> + Copy) -> Option<T> {
        test(self).or_else(|| match self.mro(when) {
            Some(mro) => mro.iter().skip(1).find_map(|&class| test(class)),
            None => self.find_without_field(when, test),
        })
    }

    /// Passes `__bases__` to `read`, and keeps that tuple alive meanwhile.
    pub fn with_bases<T>(self, when: When, read: impl FnOnce(Object) -> T) -> T {
        let held = self.may_change(when).then(|| self.tuple_from_getter(c"__bases__")).flatten();
        read(held.as_ref().map_or_else(|| self.bases_tuple(), Owned::object))
    }

    /// Whether another thread could free the tuples of this class's bases and MRO.
    #[inline]
    fn may_change(self, when: When) -> bool {
        when == When::Running
            && self.runtime().version.assigns_bases_concurrently()
            && self.has(flags::HEAPTYPE)
    }

    #[inline]
    fn can_read_mro(self, when: When) -> bool {
        self.runtime().version.is_known() && !self.may_change(when)
    }

    /// The items of `tp_mro`. Returns `None` if it is NULL or cannot be read directly.
    #[inline]
    fn mro(self, when: When) -> Option<&'a [Self]> {
        let runtime = self.runtime();
        if !self.can_read_mro(when) {
            return None;
        }
        // SAFETY: `tp_mro` is NULL or a tuple of classes, whose items follow its basic size. No
        // other thread replaces it until this one blocks or runs Python code.
        unsafe {
            let mro = (*self.field::<Option<Object>>(tp::MRO))?;
            let length = *mro.size_field() as usize;
            Some(core::slice::from_raw_parts(mro.at(runtime.offsets.tuple_items), length))
        }
    }

    #[cold]
    fn find_without_field<T>(self, when: When, test: impl Fn(Class) -> Option<T>) -> Option<T> {
        match (!self.can_read_mro(when)).then(|| self.tuple_from_getter(c"__mro__")).flatten() {
            Some(mro) => mro.object().classes().skip(1).find_map(test),
            None => self.find_in_bases(when, &test, &mut Searched::default()),
        }
    }

    /// Asks `type`'s own getter of `__mro__` or `__bases__`, which no metaclass can override. It
    /// takes whatever lock the interpreter needs, allocates nothing and sets no exception.
    fn tuple_from_getter(self, name: &CStr) -> Option<Owned> {
        // SAFETY: every entry before the terminator has a name.
        let is_it = |entry: &&PyGetSetDef| unsafe { CStr::from_ptr(entry.name) } == name;
        let descriptor = type_slots::getsets(self.runtime().version).iter().find(is_it)?;
        // SAFETY: the getter takes any class, and returns a new reference to a tuple or to None.
        let found = unsafe { Owned::new(descriptor.get?(self.as_ptr(), descriptor.closure)) };
        found.ok().filter(|found| found.object().is(flags::TUPLE_SUBCLASS))
    }

    /// Searches the bases depth first. Static classes have nothing that is looked for.
    fn find_in_bases<T>(
        self,
        when: When,
        test: &impl Fn(Class) -> Option<T>,
        searched: &mut Searched,
    ) -> Option<T> {
        let search = |base: Class| {
            if *searched.place(base) == base.as_ptr() {
                return None;
            }
            let found = test(base).or_else(|| base.find_in_bases(when, test, searched));
            *searched.place(base) = base.as_ptr();
            found
        };
        self.with_bases(when, |bases| {
            bases.classes().filter(|base| base.has(flags::HEAPTYPE)).find_map(search)
        })
    }
}

/// The classes whose ancestors were searched last. Without it, each diamond of bases would double
/// the search. A class that a later one displaces is at worst searched again.
struct Searched([*mut PyTypeObject; Self::PLACES]);

impl Searched {
    /// A prime, so that evenly spaced addresses get different places.
    const PLACES: usize = 509;

    #[allow(clippy::indexing_slicing, reason = "a remainder is in range")]
    fn place(&mut self, class: Class) -> &mut *mut PyTypeObject {
        &mut self.0[class.as_ptr::<u8>() as usize % Self::PLACES]
    }
}

impl Default for Searched {
    fn default() -> Self {
        Self([core::ptr::null_mut(); Self::PLACES])
    }
}
