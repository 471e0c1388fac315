//! The C structs of slot arrays.

use core::ffi::{c_int, c_void};

/// 3.15's `PySlot`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct PySlot {
    pub id: u16,
    pub flags: u16,
    /// `sl_reserved`, which `SIZED_ARRAY` puts to use.
    pub length: u32,
    pub value: Value,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub union Value {
    /// Also covers `sl_func` and `sl_size`.
    pub word: *mut c_void,
    pub bits: u64,
}

/// `PyType_Slot` and `PyModuleDef_Slot`.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(C)]
pub struct LegacySlot {
    pub id: c_int,
    pub value: *mut c_void,
}

impl LegacySlot {
    pub const END: Self = Self { id: 0, value: core::ptr::null_mut() };
}

/// Bits of `sl_flags`. CPython assigns from the bottom and slotshim from the top.
pub mod flag {
    pub const OPTIONAL: u16 = 1;
    pub const STATIC: u16 = 2;
    pub const INTPTR: u16 = 4;
    pub const HAS_FALLBACK: u16 = 0x2000;
    pub const SKIP_IF_NULL: u16 = 0x4000;
    pub const SIZED_ARRAY: u16 = 0x8000;

    pub const CPYTHON: u16 = OPTIONAL | STATIC | INTPTR;
    pub const ALL: u16 = CPYTHON | HAS_FALLBACK | SKIP_IF_NULL | SIZED_ARRAY;
}
