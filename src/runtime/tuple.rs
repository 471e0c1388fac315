//! Reads the items of a tuple.

use pyo3_ffi as ffi;

use super::class::Class;
use super::flags;
use super::object::Object;

impl<'a> Object<'a> {
    /// The number of items of a tuple. It is 0 for any other object.
    pub fn item_count(self) -> usize {
        if !self.is(flags::TUPLE_SUBCLASS) {
            return 0;
        }
        // SAFETY: for a tuple the call only reads a field.
        unsafe { ffi::PyTuple_Size(self.as_ptr()) as usize }
    }

    /// The items of a tuple. Any other object has none.
    pub fn items(self) -> impl Iterator<Item = Self> {
        // SAFETY: the index is in range, and the tuple keeps its items alive.
        let item = move |index| unsafe { Self::new(ffi::PyTuple_GetItem(self.as_ptr(), index)) };
        (0..self.item_count() as isize).map_while(item)
    }

    /// The items of a tuple, up to the first that is not a class.
    pub fn classes(self) -> impl Iterator<Item = Class<'a>> {
        self.items().map_while(Self::as_class)
    }
}
