//! PEP 820's `PySlot`, its flags, and the functions that stand for its C macros.

use core::ffi::{c_int, c_void};
use core::ptr::null_mut;

use pyo3_ffi::Py_ssize_t;

#[cfg(not(Py_3_15))]
pub use own::{_anon_union_32b, _anon_union_64b, PySlot};
#[cfg(Py_3_15)]
pub use pyo3_ffi::{_anon_union_32b, _anon_union_64b, PySlot};

#[cfg(not(Py_3_15))]
mod own {
    /// One entry of a slot array. Make it with [`PySlot_DATA`](super::PySlot_DATA) and its siblings.
    #[derive(Clone, Copy)]
    #[repr(C)]
    pub struct PySlot {
        /// Which slot this is, such as `Py_tp_name`.
        pub sl_id: u16,
        /// The `PySlot_` and `SlotShim_` flags.
        pub sl_flags: u16,
        /// Holds `sl_reserved`.
        pub anon1: _anon_union_32b,
        /// Holds the value.
        pub anon2: _anon_union_64b,
    }

    /// The first anonymous union of C's `PySlot`.
    #[derive(Clone, Copy)]
    #[repr(C)]
    pub union _anon_union_32b {
        /// Zero, or the number of elements of a `SlotShim_SIZED_ARRAY`.
        pub sl_reserved: u32,
    }

    /// The second anonymous union of C's `PySlot`.
    #[derive(Clone, Copy)]
    #[repr(C)]
    pub union _anon_union_64b {
        /// A pointer, or with `PySlot_INTPTR` any value.
        pub sl_ptr: *mut core::ffi::c_void,
        /// A function, cast from its real type.
        pub sl_func: Option<unsafe extern "C" fn()>,
        /// A size.
        pub sl_size: pyo3_ffi::Py_ssize_t,
        /// A signed number.
        pub sl_int64: i64,
        /// An unsigned number, such as flags.
        pub sl_uint64: u64,
    }
}

// CPython assigns the bits of `sl_flags` from the bottom, and slotshim from the top.

/// The slot is skipped if the interpreter does not know its ID.
pub const PySlot_OPTIONAL: u16 = 1;
/// What the slot points to is never changed or freed.
pub const PySlot_STATIC: u16 = 2;
/// The value is in `sl_ptr`, whatever its type.
pub const PySlot_INTPTR: u16 = 4;
/// If the slot is known, the next is left out. If not, the next takes its place.
pub const SlotShim_HAS_FALLBACK: u16 = 0x2000;
/// The slot is left out if its value is NULL or 0.
pub const SlotShim_SKIP_IF_NULL: u16 = 0x4000;
/// `sl_ptr` is an array of `sl_reserved` elements, without a terminator.
pub const SlotShim_SIZED_ARRAY: u16 = 0x8000;

/// An ID that no slot will ever have. The functions here give it to an ID that is out of range.
pub const Py_slot_invalid: u16 = 0xFFFF;

const fn slot(id: c_int, flags: u16, count: u32, value: _anon_union_64b) -> PySlot {
    let sl_id = if id as u16 as c_int == id { id as u16 } else { Py_slot_invalid };
    PySlot { sl_id, sl_flags: flags, anon1: _anon_union_32b { sl_reserved: count }, anon2: value }
}

/// A slot whose value is a pointer.
pub const fn PySlot_DATA(id: c_int, value: *mut c_void) -> PySlot {
    SlotShim_SLOT(id, 0, value)
}

/// A slot whose value is a pointer to data that is never changed or freed.
pub const fn PySlot_STATIC_DATA(id: c_int, value: *mut c_void) -> PySlot {
    slot(id, PySlot_STATIC, 0, _anon_union_64b { sl_ptr: value })
}

/// A slot whose value is a function.
///
/// # Safety
/// `value` is a function of the type that the slot needs.
pub const unsafe fn PySlot_FUNC(id: c_int, value: *mut c_void) -> PySlot {
    slot(id, 0, 0, _anon_union_64b { sl_ptr: value })
}

/// A slot whose value is a size.
pub const fn PySlot_SIZE(id: c_int, value: Py_ssize_t) -> PySlot {
    slot(id, 0, 0, _anon_union_64b { sl_size: value })
}

/// A slot whose value is a signed number.
pub const fn PySlot_INT64(id: c_int, value: i64) -> PySlot {
    slot(id, 0, 0, _anon_union_64b { sl_int64: value })
}

/// A slot whose value is an unsigned number, such as flags.
pub const fn PySlot_UINT64(id: c_int, value: u64) -> PySlot {
    slot(id, 0, 0, _anon_union_64b { sl_uint64: value })
}

/// A slot whose value, of any type, is cast to a pointer.
pub const fn PySlot_PTR(id: c_int, value: *mut c_void) -> PySlot {
    SlotShim_SLOT(id, 0, value)
}

/// As [`PySlot_PTR`], for data that is never changed or freed.
pub const fn PySlot_PTR_STATIC(id: c_int, value: *mut c_void) -> PySlot {
    SlotShim_SLOT(id, PySlot_STATIC, value)
}

/// The entry that ends an array.
pub const fn PySlot_END() -> PySlot {
    slot(0, 0, 0, _anon_union_64b { sl_uint64: 0 })
}

/// A slot with any flags, whose value is a pointer or an integer.
pub const fn SlotShim_SLOT(id: c_int, flags: u16, value: *mut c_void) -> PySlot {
    slot(id, PySlot_INTPTR | flags, 0, _anon_union_64b { sl_ptr: value })
}

/// A slot whose value is `count` elements, without a terminator.
pub const fn SlotShim_ARRAY(id: c_int, flags: u16, array: *mut c_void, count: u32) -> PySlot {
    slot(id, SlotShim_SIZED_ARRAY | flags, count, _anon_union_64b { sl_ptr: array })
}

/// Closes a block of `SlotShim_HAS_FALLBACK` slots that may all be unknown.
pub const fn SlotShim_OPTIONAL_END() -> PySlot {
    slot(0, PySlot_OPTIONAL, 0, _anon_union_64b { sl_ptr: null_mut() })
}
