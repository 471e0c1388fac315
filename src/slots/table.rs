//! What each slot ID means. IDs are 3.15's, and a test holds them to its headers.

#![forbid(unsafe_code)]

use self::{Data::*, Kind::*, Place::*, Verdict::*};
use crate::abi::constants::SlotShim_tp_custom_slots;

/// What a slot describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Class,
    Module,
    Either,
}

/// The type of a slot's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Data {
    Function,
    Pointer,
    Size,
    Text,
    Methods,
    Members,
    GetSets,
    Bits,
    CustomSlots,
    Slots,
    LegacySlots,
}

impl Data {
    pub const fn is_array(self) -> bool {
        !matches!(self, Function | Pointer | Size | Bits)
    }

    /// CPython keeps pointers into these.
    pub const fn must_be_static(self) -> bool {
        matches!(self, Methods | Members | GetSets)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Allowed,
    /// Warned about in a `PySlot` array; silently accepted in a legacy one.
    Deprecated,
    Refused,
}

/// The struct in which a class keeps a slot, and the slot's index in it, in words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Nowhere,
    /// Counted from `tp_name`.
    Type(u8),
    Async(u8),
    Number(u8),
    Sequence(u8),
    Mapping(u8),
    Buffer(u8),
}

#[derive(Clone, Copy, Debug)]
pub struct Rule {
    pub kind: Kind,
    pub data: Data,
    pub null: Verdict,
    pub repeat: Verdict,
}

const fn rule(kind: Kind, data: Data, null: Verdict, repeat: Verdict) -> Rule {
    Rule { kind, data, null, repeat }
}

const FUNCTION: Rule = rule(Class, Function, Deprecated, Deprecated);

/// The numbers 1 to 4 mean different slots for classes and for modules. 3.15 gave those eight slots
/// new numbers, and still accepts the old ones.
const OLD_CLASS_IDS: [Id; 4] =
    [Id::bf_getbuffer, Id::bf_releasebuffer, Id::mp_ass_subscript, Id::mp_length];
const OLD_MODULE_IDS: [Id; 4] =
    [Id::mod_create, Id::mod_exec, Id::mod_multiple_interpreters, Id::mod_gil];

macro_rules! slots {
    ($($index:literal $name:ident: $rule:expr, $place:expr;)*) => {
        /// A slot that the table knows. Its index is its ID in 3.15.
        #[allow(non_camel_case_types)]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Id {
            $($name = $index,)*
        }

        impl Id {
            /// Every slot, by rising index.
            pub const ALL: &[Self] = &[$(Self::$name),*];

            const fn from_index(index: i32) -> Option<Self> {
                match index {
                    $($index => Some(Self::$name),)*
                    _ => None,
                }
            }

            pub const fn rule(self) -> Rule {
                match self {
                    $(Self::$name => $rule,)*
                }
            }

            pub const fn place(self) -> Place {
                match self {
                    $(Self::$name => $place,)*
                }
            }

            /// The slot's C name, without its prefix.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$name => stringify!($name),)*
                }
            }
        }
    };
}

impl Id {
    /// One more than the largest index.
    pub const LIMIT: usize = Self::tp_custom_slots.index() + 1;

    /// The slot that `number` means in a definition of that kind.
    pub fn resolve(number: i32, kind: Kind) -> Option<Self> {
        let old_ids = if kind == Class { OLD_CLASS_IDS } else { OLD_MODULE_IDS };
        if number == SlotShim_tp_custom_slots {
            Some(Self::tp_custom_slots)
        } else if (1..=4).contains(&number) {
            old_ids.get(number as usize - 1).copied()
        } else {
            Self::from_index(number).filter(|&id| id != Self::tp_custom_slots)
        }
    }

    pub const fn index(self) -> usize {
        self as usize
    }

    /// The number by which every version that has the slot knows it.
    pub fn number(self) -> i32 {
        if self == Self::tp_custom_slots {
            return SlotShim_tp_custom_slots;
        }
        let among = |ids: [Self; 4]| ids.iter().position(|&id| id == self);
        let old_index = among(OLD_CLASS_IDS).or_else(|| among(OLD_MODULE_IDS));
        old_index.map_or(self as i32, |index| index as i32 + 1)
    }

    /// Whether the slot may stand in a `PyType_Spec`, and so be read with `PyType_GetSlot`.
    pub fn belongs_in_spec(self) -> bool {
        self.place() != Nowhere || self == Self::tp_token
    }
}

// A rule gives the kind, the data type, then the verdicts on NULL and on a repeat.
slots! {
    5 mp_subscript: FUNCTION, Mapping(1);
    6 nb_absolute: FUNCTION, Number(8);
    7 nb_add: FUNCTION, Number(0);
    8 nb_and: FUNCTION, Number(13);
    9 nb_bool: FUNCTION, Number(9);
    10 nb_divmod: FUNCTION, Number(4);
    11 nb_float: FUNCTION, Number(18);
    12 nb_floor_divide: FUNCTION, Number(29);
    13 nb_index: FUNCTION, Number(33);
    14 nb_inplace_add: FUNCTION, Number(19);
    15 nb_inplace_and: FUNCTION, Number(26);
    16 nb_inplace_floor_divide: FUNCTION, Number(31);
    17 nb_inplace_lshift: FUNCTION, Number(24);
    18 nb_inplace_multiply: FUNCTION, Number(21);
    19 nb_inplace_or: FUNCTION, Number(28);
    20 nb_inplace_power: FUNCTION, Number(23);
    21 nb_inplace_remainder: FUNCTION, Number(22);
    22 nb_inplace_rshift: FUNCTION, Number(25);
    23 nb_inplace_subtract: FUNCTION, Number(20);
    24 nb_inplace_true_divide: FUNCTION, Number(32);
    25 nb_inplace_xor: FUNCTION, Number(27);
    26 nb_int: FUNCTION, Number(16);
    27 nb_invert: FUNCTION, Number(10);
    28 nb_lshift: FUNCTION, Number(11);
    29 nb_multiply: FUNCTION, Number(2);
    30 nb_negative: FUNCTION, Number(6);
    31 nb_or: FUNCTION, Number(15);
    32 nb_positive: FUNCTION, Number(7);
    33 nb_power: FUNCTION, Number(5);
    34 nb_remainder: FUNCTION, Number(3);
    35 nb_rshift: FUNCTION, Number(12);
    36 nb_subtract: FUNCTION, Number(1);
    37 nb_true_divide: FUNCTION, Number(30);
    38 nb_xor: FUNCTION, Number(14);
    39 sq_ass_item: FUNCTION, Sequence(5);
    40 sq_concat: FUNCTION, Sequence(1);
    41 sq_contains: FUNCTION, Sequence(7);
    42 sq_inplace_concat: FUNCTION, Sequence(8);
    43 sq_inplace_repeat: FUNCTION, Sequence(9);
    44 sq_item: FUNCTION, Sequence(3);
    45 sq_length: FUNCTION, Sequence(0);
    46 sq_repeat: FUNCTION, Sequence(2);
    47 tp_alloc: FUNCTION, Type(35);
    48 tp_base: rule(Class, Pointer, Deprecated, Deprecated), Type(29);
    49 tp_bases: rule(Class, Pointer, Deprecated, Deprecated), Type(39);
    50 tp_call: FUNCTION, Type(13);
    51 tp_clear: FUNCTION, Type(21);
    52 tp_dealloc: FUNCTION, Type(3);
    53 tp_del: FUNCTION, Type(44);
    54 tp_descr_get: FUNCTION, Type(31);
    55 tp_descr_set: FUNCTION, Type(32);
    56 tp_doc: rule(Class, Text, Allowed, Refused), Type(19);
    57 tp_getattr: FUNCTION, Type(5);
    58 tp_getattro: FUNCTION, Type(15);
    59 tp_hash: FUNCTION, Type(12);
    60 tp_init: FUNCTION, Type(34);
    61 tp_is_gc: FUNCTION, Type(38);
    62 tp_iter: FUNCTION, Type(24);
    63 tp_iternext: FUNCTION, Type(25);
    64 tp_methods: rule(Class, Methods, Deprecated, Deprecated), Type(26);
    65 tp_new: FUNCTION, Type(36);
    66 tp_repr: FUNCTION, Type(8);
    67 tp_richcompare: FUNCTION, Type(22);
    68 tp_setattr: FUNCTION, Type(6);
    69 tp_setattro: FUNCTION, Type(16);
    70 tp_str: FUNCTION, Type(14);
    71 tp_traverse: FUNCTION, Type(20);
    72 tp_members: rule(Class, Members, Refused, Refused), Type(27);
    73 tp_getset: rule(Class, GetSets, Deprecated, Deprecated), Type(28);
    74 tp_free: FUNCTION, Type(37);
    75 nb_matrix_multiply: FUNCTION, Number(34);
    76 nb_inplace_matrix_multiply: FUNCTION, Number(35);
    77 am_await: FUNCTION, Async(0);
    78 am_aiter: FUNCTION, Async(1);
    79 am_anext: FUNCTION, Async(2);
    80 tp_finalize: FUNCTION, Type(46);
    81 am_send: FUNCTION, Async(3);
    82 tp_vectorcall: FUNCTION, Type(47);
    83 tp_token: rule(Class, Pointer, Allowed, Deprecated), Nowhere;
    84 mod_create: rule(Module, Function, Deprecated, Refused), Nowhere;
    85 mod_exec: rule(Module, Function, Refused, Allowed), Nowhere;
    86 mod_multiple_interpreters: rule(Module, Bits, Allowed, Refused), Nowhere;
    87 mod_gil: rule(Module, Bits, Allowed, Refused), Nowhere;
    88 bf_getbuffer: FUNCTION, Buffer(0);
    89 bf_releasebuffer: FUNCTION, Buffer(1);
    90 mp_ass_subscript: FUNCTION, Mapping(2);
    91 mp_length: FUNCTION, Mapping(0);
    92 slot_subslots: rule(Either, Slots, Allowed, Allowed), Nowhere;
    93 tp_slots: rule(Class, LegacySlots, Allowed, Allowed), Nowhere;
    94 mod_slots: rule(Module, LegacySlots, Allowed, Allowed), Nowhere;
    95 tp_name: rule(Class, Text, Refused, Refused), Nowhere;
    96 tp_basicsize: rule(Class, Size, Allowed, Refused), Nowhere;
    97 tp_extra_basicsize: rule(Class, Size, Allowed, Refused), Nowhere;
    98 tp_itemsize: rule(Class, Size, Allowed, Refused), Nowhere;
    99 tp_flags: rule(Class, Bits, Allowed, Refused), Nowhere;
    100 mod_name: rule(Module, Text, Refused, Refused), Nowhere;
    101 mod_doc: rule(Module, Text, Refused, Refused), Nowhere;
    102 mod_state_size: rule(Module, Size, Allowed, Refused), Nowhere;
    103 mod_methods: rule(Module, Methods, Refused, Refused), Nowhere;
    104 mod_state_traverse: rule(Module, Function, Refused, Refused), Nowhere;
    105 mod_state_clear: rule(Module, Function, Refused, Refused), Nowhere;
    106 mod_state_free: rule(Module, Function, Refused, Refused), Nowhere;
    107 tp_metaclass: rule(Class, Pointer, Refused, Refused), Nowhere;
    108 tp_module: rule(Class, Pointer, Refused, Refused), Nowhere;
    109 mod_abi: rule(Module, Pointer, Refused, Allowed), Nowhere;
    110 mod_token: rule(Module, Pointer, Refused, Refused), Nowhere;
    // This index is only for arrays in the library. Callers know the slot by another number.
    111 tp_custom_slots: rule(Class, CustomSlots, Refused, Refused), Nowhere;
}
