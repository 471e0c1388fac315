//! Searches a class's ancestors in the order that 3.15 does, without allocating.

use core::ffi::CStr;

use pyo3_ffi::PyGetSetDef;

use super::class::Class;
use super::fields::tp;
use super::object::{Object, Owned};
use super::{flags, type_slots};

impl Class {
    /// The first value that `test` gives for this class, or else for a later class of its method
    /// resolution order. The bases take the place of an order that does not exist yet, or that
    /// the collector has cleared.
    #[inline]
    pub fn find_in_mro<T>(self, test: impl Fn(Self) -> Option<T> + Copy) -> Option<T> {
        test(self).or_else(|| match self.mro() {
            Some(mro) => mro.iter().skip(1).find_map(|&class| test(class)),
            None => self.find_without_field(test),
        })
    }

    /// The items of `tp_mro`. Returns `None` if it is NULL, or if the version is not known.
    fn mro<'a>(self) -> Option<&'a [Self]> {
        let runtime = self.runtime();
        if !runtime.version.is_known() {
            return None;
        }
        // SAFETY: `tp_mro` is NULL or a tuple of classes, whose items follow its basic size.
        unsafe {
            let mro = (*self.field::<Option<Object>>(tp::MRO))?;
            let length = *mro.size_field() as usize;
            Some(core::slice::from_raw_parts(mro.at(runtime.offsets.tuple_items), length))
        }
    }

    #[cold]
    fn find_without_field<T>(self, test: impl Fn(Self) -> Option<T>) -> Option<T> {
        match self.mro_from_descriptor() {
            Some(mro) => mro.classes().skip(1).find_map(test),
            None => self.find_in_bases(&test, &mut Searched::default()),
        }
    }

    /// On a later version, asks the getter of `type.__mro__`, which no metaclass can override.
    fn mro_from_descriptor(self) -> Option<Owned> {
        let runtime = self.runtime();
        if runtime.version.is_known() {
            return None;
        }
        // SAFETY: every entry before the terminator has a name.
        let is_it = |entry: &&PyGetSetDef| unsafe { CStr::from_ptr(entry.name) } == c"__mro__";
        let descriptor = type_slots::getsets(runtime.version).iter().find(is_it)?;
        // SAFETY: the getter takes any class, and returns a new reference to a tuple or to None.
        let mro = unsafe { Owned::new(descriptor.get?(self.as_ptr(), descriptor.closure)) };
        mro.ok().filter(|mro| mro.is(flags::TUPLE_SUBCLASS))
    }

    /// Searches the bases depth first. Static classes have nothing that is looked for.
    fn find_in_bases<T>(
        self,
        test: &impl Fn(Self) -> Option<T>,
        searched: &mut Searched,
    ) -> Option<T> {
        self.bases_tuple().classes().filter(|base| base.has(flags::HEAPTYPE)).find_map(|base| {
            if *searched.place(base) == Some(base) {
                return None;
            }
            let found = test(base).or_else(|| base.find_in_bases(test, searched));
            *searched.place(base) = Some(base);
            found
        })
    }
}

/// The classes whose ancestors were searched last. Without it, each diamond of bases would double
/// the search. A class that a later one displaces is at worst searched again.
struct Searched([Option<Class>; Self::PLACES]);

impl Searched {
    /// A prime, so that evenly spaced addresses get different places.
    const PLACES: usize = 509;

    #[allow(clippy::indexing_slicing, reason = "a remainder is in range")]
    fn place(&mut self, class: Class) -> &mut Option<Class> {
        &mut self.0[class.as_ptr::<u8>() as usize % Self::PLACES]
    }
}

impl Default for Searched {
    fn default() -> Self {
        Self([None; Self::PLACES])
    }
}
