//! The interpreter's version, and what each version can do.

#![forbid(unsafe_code)]

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Version {
    /// As `PY_VERSION_HEX`.
    pub hex: u32,
    pub free_threaded: bool,
}

impl Version {
    /// Reads the text of `Py_GetVersion`. `None` unless it is that of CPython 3.8 or later.
    pub fn parse(text: &[u8]) -> Option<Self> {
        let mentions = |word: &[u8]| {
            (0..text.len()).any(|at| text.get(at..).is_some_and(|rest| rest.starts_with(word)))
        };
        let (major, rest) = number(text)?;
        let (minor, rest) = number(rest.strip_prefix(b".")?)?;
        let (micro, rest) = number(rest.strip_prefix(b".")?)?;
        let (level, rest) = match rest {
            [b'a', rest @ ..] => (0xA, rest),
            [b'b', rest @ ..] => (0xB, rest),
            [b'r', b'c', rest @ ..] => (0xC, rest),
            _ => (0xF, rest),
        };
        let serial = number(rest).map_or(0, |(serial, _)| serial & 0xF);
        let version = Self {
            hex: u32::from_be_bytes([major, minor, micro, (level << 4) | serial]),
            free_threaded: mentions(b"free-threading"),
        };
        (version.since(8) && !mentions(b"PyPy") && !mentions(b"Graal")).then_some(version)
    }

    pub(super) const fn since(self, minor: u8) -> bool {
        self.hex >= u32::from_be_bytes([3, minor, 0, 0])
    }

    /// The library was written against this version's rules. A later one may relax them, so it
    /// gets each call as it came.
    pub const fn has_known_rules(self) -> bool {
        !self.since(16)
    }

    /// The structs are as `fields` describes them.
    pub const fn has_known_structs(self) -> bool {
        !self.since(15)
    }

    pub const fn reads_slot_arrays(self) -> bool {
        self.since(15)
    }

    pub const fn has_tokens_and_vectorcall_slot(self) -> bool {
        self.since(14)
    }

    pub const fn has_relative_special_members(self) -> bool {
        self.since(14)
    }

    pub const fn has_mod_gil(self) -> bool {
        self.since(13)
    }

    pub const fn has_mod_multiple_interpreters(self) -> bool {
        self.since(12)
    }

    /// Both `Py_TPFLAGS_MANAGED_*` flags work for extensions.
    pub const fn manages_pointers(self) -> bool {
        self.since(12)
    }

    /// `Py_TPFLAGS_MANAGED_DICT` means storage before the object, if only for Python classes.
    pub const fn has_preheader(self) -> bool {
        self.since(11)
    }

    /// A final weak list pointer leaves a class's layout shareable even before the dict pointer.
    pub const fn discounts_pointers_in_any_order(self) -> bool {
        self.since(11)
    }

    pub const fn has_am_send(self) -> bool {
        self.since(10)
    }

    pub const fn reads_slots_of_static_types(self) -> bool {
        self.since(10)
    }

    /// `Py_TPFLAGS_IMMUTABLETYPE` and `Py_TPFLAGS_DISALLOW_INSTANTIATION` are enforced.
    pub const fn has_restricting_flags(self) -> bool {
        self.since(10)
    }

    /// Attribute lookups are cached without `Py_TPFLAGS_HAVE_VERSION_TAG`.
    pub const fn always_caches_lookups(self) -> bool {
        self.since(10)
    }

    /// A Python subclass leaves it to a heap base's `tp_traverse` to visit the instance's type.
    pub const fn delegates_type_visit(self) -> bool {
        self.since(9)
    }

    /// A module's traverse, clear and free functions are not called before its state exists.
    pub const fn guards_module_hooks(self) -> bool {
        self.since(9)
    }
}

fn number(text: &[u8]) -> Option<(u8, &[u8])> {
    let length = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let (digits, rest) = text.split_at_checked(length).filter(|_| length > 0)?;
    let value =
        digits.iter().try_fold(0u8, |sum, digit| sum.checked_mul(10)?.checked_add(digit - b'0'))?;
    Some((value, rest))
}
