//! The memory of a `SlotShim_StaticType`. `static_structs.h` declares it.

use core::ffi::{c_ulong, c_void};
use core::ptr::NonNull;
use core::sync::atomic::{AtomicIsize, AtomicPtr, Ordering};

use pyo3_ffi::PyTypeObject;

use crate::runtime::fields::tp;
use crate::runtime::{Class, Runtime, header, members};

/// `SLOTSHIM_STATIC_MARK`. It is odd and negative, as no reference count or thread ID is.
const MARK: isize = -0x510_7517;

/// A longer chain of definitions is taken for a circle.
pub const MOST_ANCESTORS: u8 = 100;

/// The words of `tp`.
const FIELDS: usize = 50;

#[repr(C)]
struct Layout {
    mark: AtomicIsize,
    metaclass: AtomicPtr<c_void>,
    ready: AtomicPtr<PyTypeObject>,
    header: [usize; 3 + 8 / size_of::<usize>()],
    size: isize,
    fields: [usize; FIELDS],
}

/// A definition, which is never freed. Threads may use one at once, but its author assigns the
/// fields before others can reach it.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Definition(NonNull<Layout>);

impl Definition {
    /// # Safety
    /// `pointer` is NULL or a `SlotShim_StaticType`.
    pub unsafe fn new(pointer: *mut c_void) -> Option<Self> {
        let pointer = NonNull::new(pointer.cast::<Layout>())?;
        // SAFETY: the caller's promise. The initialiser may have left the mark out.
        unsafe { (*pointer.as_ptr()).mark.store(MARK, Ordering::Relaxed) };
        Some(Self(pointer))
    }

    /// The definition, if `pointer` is one that has been used.
    ///
    /// # Safety
    /// `pointer` is NULL, an object, or a `SlotShim_StaticType`.
    pub unsafe fn marked(pointer: *mut c_void) -> Option<Self> {
        // SAFETY: both kinds start with a word.
        let first = unsafe { pointer.cast::<AtomicIsize>().as_ref() }?.load(Ordering::Relaxed);
        NonNull::new(pointer.cast()).filter(|_| first == MARK).map(Self)
    }

    /// The definition, if that is what a base or a metaclass is given as.
    ///
    /// # Safety
    /// `pointer` is NULL, a class, or a `SlotShim_StaticType`.
    pub unsafe fn recognise(pointer: *mut c_void) -> Option<Self> {
        let words = NonNull::new(pointer.cast::<AtomicIsize>())?;
        // SAFETY: both kinds have these words.
        let word = |index| unsafe { words.add(index).as_ref() }.load(Ordering::Relaxed);
        // Without a head in its initialiser, a definition starts with zeros. No live class does.
        let is_blank = (0..3).all(|index| word(index) == 0);
        // SAFETY: the caller's promise.
        unsafe { if is_blank { Self::new(pointer) } else { Self::marked(pointer) } }
    }

    pub fn address(self) -> usize {
        self.0.as_ptr() as usize
    }

    /// The place of a word of `tp`.
    pub fn field<T>(self, index: u8) -> *mut T {
        // SAFETY: the definition is live.
        unsafe { &raw mut (*self.0.as_ptr()).fields }
            .cast::<usize>()
            .wrapping_add(index.into())
            .cast()
    }

    /// A word of `tp`, which has a pointer or a size.
    pub fn word(self, index: u8) -> *mut c_void {
        // SAFETY: callers pass the constants of `tp`, and the places of slots.
        unsafe { *self.field(index) }
    }

    pub fn flags(self) -> u32 {
        // SAFETY: `tp_flags` is an `unsigned long`.
        unsafe { *self.field::<c_ulong>(tp::FLAGS) as u32 }
    }

    /// Whether the size is that of the author's `PyObject`, which has `room` bytes.
    pub fn has_no_fields(self, runtime: &Runtime, room: usize) -> bool {
        let is_unset = |field| self.word(field).is_null();
        // SAFETY: `tp_members` is NULL or a static table.
        let members = unsafe { members(self.word(tp::MEMBERS).cast()) };
        self.word(tp::BASICSIZE) as usize == room
            && [tp::ITEMSIZE, tp::DICTOFFSET, tp::WEAKLISTOFFSET].into_iter().all(is_unset)
            && !header::has_members_in_room(runtime, members)
    }

    /// Where a class starts whose fields are the definition's. Only a known version's header is
    /// sure to fit.
    pub fn start(self, runtime: &Runtime) -> *mut PyTypeObject {
        self.field::<PyTypeObject>(tp::NAME).wrapping_byte_sub(runtime.offsets.type_field(tp::NAME))
    }

    pub fn metaclass(self) -> *mut c_void {
        // SAFETY: the definition is live.
        unsafe { (*self.0.as_ptr()).metaclass.load(Ordering::Relaxed) }
    }

    /// # Safety
    /// As for `recognise`.
    pub unsafe fn set_metaclass(self, metaclass: *mut c_void) {
        // SAFETY: the definition is live.
        unsafe { (*self.0.as_ptr()).metaclass.store(metaclass, Ordering::Relaxed) }
    }

    /// The class, if `SlotShim_TYPE` no longer asks the library for it.
    pub fn ready(self) -> Option<Class<'static>> {
        // SAFETY: only `set_ready` writes this word.
        unsafe { Class::new((*self.0.as_ptr()).ready.load(Ordering::Acquire)) }
    }

    pub fn set_ready(self, class: Class<'static>) {
        // SAFETY: the definition is live.
        unsafe { (*self.0.as_ptr()).ready.store(class.as_ptr(), Ordering::Release) }
    }
}
