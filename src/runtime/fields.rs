//! Every assumption about the structs of CPython 3.8 to 3.15. A test compiles each one against
//! each version's headers.

#![forbid(unsafe_code)]

use core::ffi::{c_char, c_int, c_ulong};

use pyo3_ffi::{PyMethodDef, PyObject, PyTypeObject, vectorcallfunc};

use super::version::Version;

/// Fields of `PyTypeObject`, in words from `tp_name`. The slot table places the slots.
pub mod tp {
    pub const NAME: u8 = 0;
    pub const BASICSIZE: u8 = 1;
    pub const ITEMSIZE: u8 = 2;
    pub const DEALLOC: u8 = 3;
    pub const VECTORCALL_OFFSET: u8 = 4;
    pub const AS_ASYNC: u8 = 7;
    pub const AS_NUMBER: u8 = 9;
    pub const AS_SEQUENCE: u8 = 10;
    pub const AS_MAPPING: u8 = 11;
    pub const AS_BUFFER: u8 = 17;
    pub const FLAGS: u8 = 18;
    pub const TRAVERSE: u8 = 20;
    pub const CLEAR: u8 = 21;
    pub const WEAKLISTOFFSET: u8 = 23;
    pub const METHODS: u8 = 26;
    pub const MEMBERS: u8 = 27;
    pub const GETSET: u8 = 28;
    pub const BASE: u8 = 29;
    pub const DICT: u8 = 30;
    pub const DICTOFFSET: u8 = 33;
    pub const BASES: u8 = 39;
    pub const MRO: u8 = 40;
    pub const CACHE: u8 = 41;
}

/// Words in `PyObject` on every CPython that has the GIL, as the stable ABI fixes it.
pub const STABLE_HEADER: usize = 2;

/// The byte offset of a field of `tp` in a build with the GIL. `ob_size` precedes `tp_name`.
pub const fn place_with_gil(field: u8) -> usize {
    (STABLE_HEADER + 1 + field as usize) * size_of::<usize>()
}

/// Fields of `PyHeapTypeObject`, in words from `tp_name`.
#[derive(Clone, Copy, Debug)]
pub struct Heap {
    pub as_async: u8,
    pub as_number: u8,
    pub as_mapping: u8,
    pub as_sequence: u8,
    pub as_buffer: u8,
    pub name: u8,
    pub slots: u8,
    pub qualname: u8,
    pub cached_keys: u8,
    pub module: Option<u8>,
    pub token: Option<u8>,
}

impl Heap {
    pub const fn of(version: Version) -> Self {
        // 3.8 ends `PyTypeObject` with `tp_print`. 3.12 and 3.15 each add a word.
        let as_async = match version.minor() {
            9..=11 => 48,
            8 | 12..=14 => 49,
            _ => 50,
        };
        let as_number = as_async + if version.has_am_send() { 4 } else { 3 };
        let name = as_number + 51;
        Self {
            as_async,
            as_number,
            as_mapping: as_number + 36,
            as_sequence: as_number + 39,
            as_buffer: as_number + 49,
            name,
            slots: name + 1,
            qualname: name + 2,
            cached_keys: name + 3,
            module: if version.since(9) { Some(name + 4) } else { None },
            token: if version.has_tokens_and_vectorcall_slot() { Some(name + 6) } else { None },
        }
    }
}

/// `nb_reserved`, in words from the start of `PyNumberMethods`.
pub const NB_RESERVED: u8 = 17;

/// `tp_versions_used`, as a word from `tp_name` and a byte in that word.
pub const VERSIONS_USED: (u8, usize) = (48, 2);
/// The value of that field which keeps a class out of the attribute cache.
pub const CACHE_UNUSED: u16 = 30000;

/// The start of 3.13's free-threaded `PyObject`. That version cannot be asked for a count.
#[repr(C)]
pub struct SplitCount {
    _thread: usize,
    _flags_and_lock: [u8; 4],
    /// The references of the thread that owns the object, or `u32::MAX` if it is immortal.
    pub local: u32,
    /// Those of other threads, shifted left by `SHARED_SHIFT`.
    pub shared: isize,
}

pub const SHARED_SHIFT: u32 = 2;

/// `md_def`, in bytes from the end of a module's object header.
pub const MD_DEF: usize = size_of::<usize>();

/// An exception's `args`, in bytes from the end of its object header.
pub const EXCEPTION_ARGS: usize = size_of::<usize>();

/// The bit of `co_flags` for code that keeps its variables in the frame, as a function does.
pub const CO_OPTIMIZED: usize = 1;

/// After its object header, an `int` has one word for its length and sign, and then its digits.
pub mod int {
    use super::Version;

    /// In bytes from the end of the object header.
    pub const DIGITS: usize = size_of::<usize>();

    /// Each byte of a digit accounts for 7.5 bits.
    pub const fn bits_per_digit(digit_size: usize) -> usize {
        digit_size * 15 / 2
    }

    /// The word of a number that is not zero.
    pub const fn word(version: Version, count: isize, is_negative: bool) -> isize {
        match (version.tags_ints(), is_negative) {
            (true, _) => count << 3 | if is_negative { 2 } else { 0 },
            (false, true) => -count,
            (false, false) => count,
        }
    }

    /// The count of digits in a word, and whether the number is negative.
    pub const fn count_and_sign(version: Version, word: isize) -> (isize, bool) {
        if version.tags_ints() { (word >> 3, word & 3 == 2) } else { (word.abs(), word < 0) }
    }
}

/// With the GIL, `Py_INCREF` and `Py_DECREF` just add and subtract 1 while the low 32 bits of a
/// count are below these two numbers. Where objects can be immortal, they leave other counts alone.
pub const fn count_limits(version: Version, word: usize) -> (u32, u32) {
    match (word > 4, version.has_short_counts()) {
        _ if !version.has_immortal_objects() => (1 << 30, 1 << 30),
        (true, true) => (3 << 30, 1 << 31),
        (true, false) => (u32::MAX, 1 << 31),
        (false, true) => (1 << 30, 1 << 30),
        (false, false) => (u32::MAX >> 2, u32::MAX >> 2),
    }
}

/// A `str` has its length, its hash and then some bit fields.
pub mod text {
    use super::Version;

    /// How a C compiler allocates bit fields.
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub enum BitFields {
        FromLowest,
        FromHighest,
        /// From the lowest bit, and never in the same word as an ordinary field.
        Microsoft,
    }

    impl BitFields {
        pub const NATIVE: Self = match (cfg!(windows), cfg!(target_endian = "big")) {
            (true, _) => Self::Microsoft,
            (false, true) => Self::FromHighest,
            (false, false) => Self::FromLowest,
        };
    }

    /// The byte that has the fields `kind`, `compact` and `ascii`.
    pub struct State {
        /// In bytes from the end of the object header.
        pub offset: usize,
        /// The three bits of `kind` start at this one.
        pub kind_shift: u8,
        pub compact: u8,
        pub ascii: u8,
    }

    impl State {
        pub const fn of(version: Version, word: usize, order: BitFields) -> Self {
            let (bytes_before, bits_before) = match order {
                _ if !version.has_interned_byte() => (0, 2),
                BitFields::Microsoft => (4, 0),
                _ => (1, 0),
            };
            let (kind_shift, compact, ascii) = match order {
                BitFields::FromHighest => (5 - bits_before, 16 >> bits_before, 8 >> bits_before),
                _ => (bits_before, 8 << bits_before, 16 << bits_before),
            };
            Self { offset: 2 * word + bytes_before, kind_shift, compact, ascii }
        }
    }

    /// The sizes of `PyASCIIObject` and of `PyCompactUnicodeObject`, given `str.__basicsize__`.
    pub const fn compact_sizes(version: Version, word: usize, basic_size: usize) -> (usize, usize) {
        let compact = basic_size - word;
        let words_between = if version.has_legacy_strings() { 3 } else { 2 };
        (compact - words_between * word, compact)
    }
}

/// 3.11's storage before an instance of a Python class, in words from the object.
pub mod preheader {
    pub const DICT: isize = -3;
    pub const VALUES: isize = -4;
}

/// The `PyDictObject` of 3.8 to 3.12.
#[repr(C)]
pub struct Dict {
    _header: [usize; STABLE_HEADER],
    _used: isize,
    /// On 3.12, the bits `WATCHERS` say which watchers the dict has.
    pub version_tag: u64,
    /// A `DictKeys`, or before 3.11 an `OldDictKeys`. Its indices follow, and then its entries.
    pub keys: *mut u8,
    /// NULL unless the keys are shared, in which case each is exactly a `str`.
    pub values: *mut u8,
}

impl Dict {
    pub const WATCHERS: u64 = 0xFF;
}

/// The `PyDictKeysObject` of 3.11 and 3.12.
#[repr(C)]
pub struct DictKeys {
    _refcnt: isize,
    _log2_size: u8,
    pub log2_index_bytes: u8,
    /// Unless it is `GENERAL_KEYS`, each key is exactly a `str`, and the entries are smaller.
    pub kind: u8,
    _version: u32,
    _usable: isize,
    pub nentries: isize,
}

pub const GENERAL_KEYS: u8 = 0;

/// The `PyDictKeysObject` of 3.8 to 3.10, which no header describes.
#[repr(C)]
pub struct OldDictKeys {
    _refcnt: isize,
    size: usize,
    _lookup_and_usable: [usize; 2],
    pub nentries: isize,
}

impl OldDictKeys {
    pub const fn index_bytes(&self) -> usize {
        match self.size as u64 {
            ..=0xFF => self.size,
            0x100..=0xFFFF => self.size * 2,
            0x1_0000..=0xFFFF_FFFF => self.size * 4,
            _ => self.size * 8,
        }
    }
}

/// `PyDictKeyEntry`.
#[repr(C)]
pub struct DictEntry {
    _hash: isize,
    _key: usize,
    pub value: *mut PyObject,
}

/// 3.8's `PyThreadState`, with words for the pointers that are not read.
#[repr(C)]
pub struct ThreadState {
    _links: [usize; 2],
    pub interp: *mut core::ffi::c_void,
    pub frame: *mut core::ffi::c_void,
    pub recursion_depth: c_int,
    pub overflowed: c_char,
    _recursion_critical: c_char,
    _counters: [c_int; 3],
    _hooks_exceptions_dict: [usize; 13],
    _gilstate_counter: c_int,
    _async_exc: usize,
    _thread_id: c_ulong,
    pub trash_delete_nesting: c_int,
    pub trash_delete_later: *mut PyObject,
    _on_delete: [usize; 2],
    _coroutine_origin_tracking_depth: c_int,
    _async_gen_and_context: [usize; 3],
    _context_ver: u64,
    pub id: u64,
}

/// The start of 3.13's `PyThreadState`.
#[repr(C)]
pub struct ThreadState313 {
    _links_and_breaker: [usize; 4],
    _status_to_limit: [c_int; 5],
    pub c_recursion_remaining: c_int,
    _counters: [c_int; 3],
    _frame_to_dict: [usize; 8],
    _gilstate_counter: c_int,
    _async_exc: usize,
    _thread_ids: [c_ulong; 2],
    pub delete_later: *mut PyObject,
}

/// 3.8's `PyTrash_UNWIND_LEVEL`, and 3.13's `Py_TRASHCAN_HEADROOM`.
pub const TRASH_LEVELS: c_int = 50;

/// The start of 3.8's `PyFrameObject`.
#[repr(C)]
pub struct Frame {
    _header: [usize; STABLE_HEADER + 1],
    pub back: *mut core::ffi::c_void,
    pub code: *mut core::ffi::c_void,
}

/// 3.8's `PyMethodDescrObject`, which serves methods and class methods.
#[repr(C)]
pub struct MethodDescriptor {
    _header: [usize; STABLE_HEADER],
    pub class: *mut PyTypeObject,
    pub name: *mut PyObject,
    _qualname: usize,
    pub method: *const PyMethodDef,
    pub vectorcall: Option<vectorcallfunc>,
}

/// 3.8's `PyCFunctionObject`.
#[repr(C)]
pub struct BuiltinFunction {
    _header: [usize; STABLE_HEADER],
    pub method: *const PyMethodDef,
    pub receiver: *mut PyObject,
    _module_and_weaklist: [usize; 2],
    pub vectorcall: Option<vectorcallfunc>,
}

/// 3.8's `PyGC_Head`, which precedes an object that supports the collector.
#[repr(C)]
pub struct GcHead {
    /// It is 0 unless the object is tracked.
    pub next: usize,
    pub previous: usize,
}

impl GcHead {
    /// A bit of `previous`.
    pub const FINALIZED: usize = 1;
}
