//! Bits of `tp_flags`, with 3.15's values.

pub const MANAGED_WEAKREF: u32 = 1 << 3;
pub const MANAGED_DICT: u32 = 1 << 4;
pub const DISALLOW_INSTANTIATION: u32 = 1 << 7;
pub const IMMUTABLETYPE: u32 = 1 << 8;
pub const HEAPTYPE: u32 = 1 << 9;
pub const BASETYPE: u32 = 1 << 10;
pub const HAVE_VECTORCALL: u32 = 1 << 11;
pub const READY: u32 = 1 << 12;
pub const READYING: u32 = 1 << 13;
pub const HAVE_GC: u32 = 1 << 14;
pub const HAVE_VERSION_TAG: u32 = 1 << 18;
pub const ITEMS_AT_END: u32 = 1 << 23;
pub const LONG_SUBCLASS: u32 = 1 << 24;
pub const LIST_SUBCLASS: u32 = 1 << 25;
pub const TUPLE_SUBCLASS: u32 = 1 << 26;
pub const BYTES_SUBCLASS: u32 = 1 << 27;
pub const UNICODE_SUBCLASS: u32 = 1 << 28;
pub const DICT_SUBCLASS: u32 = 1 << 29;
pub const TYPE_SUBCLASS: u32 = 1 << 31;
