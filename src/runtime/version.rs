//! The interpreter's version, and what each version can do.

#![forbid(unsafe_code)]

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Version {
    /// As `PY_VERSION_HEX`.
    pub hex: u32,
    pub free_threaded: bool,
}

impl Version {
    /// Reads the text of `Py_GetVersion`, which starts like "3.13.0rc2". Returns `None` unless it
    /// is that of CPython 3.8 or later.
    pub fn parse(text: &[u8]) -> Option<Self> {
        let (major, rest) = number_after(b"", text)?;
        let (minor, rest) = number_after(b".", rest)?;
        let (micro, rest) = number_after(b".", rest)?;
        let prerelease = |(letters, level)| Some(level | (number_after(letters, rest)?.0 & 0xF));
        let levels = [(&b"a"[..], 0xA0), (b"b", 0xB0), (b"rc", 0xC0)];
        let release = levels.into_iter().find_map(prerelease).unwrap_or(0xF0);
        let hex = u32::from_be_bytes([major, minor, micro, release]);
        // The text also names the git branch of the build, which can hold any word but neither a
        // space nor a bracket. So each of these phrases has one of the two.
        let version = Self { hex, free_threaded: mentions(text, b" free-threading build") };
        let others = [&b" PyPy"[..], b"[PyPy", b"[Graal"];
        let is_cpython = !others.iter().any(|phrase| mentions(text, phrase));
        (version.since(8) && is_cpython).then_some(version)
    }

    /// The x of 3.x. CPython 4 counts as later than all of them.
    pub(super) const fn minor(self) -> u8 {
        match self.hex.to_be_bytes() {
            [0..=2, ..] => 0,
            [3, minor, ..] => minor,
            _ => u8::MAX,
        }
    }

    pub(super) const fn since(self, minor: u8) -> bool {
        self.hex >= u32::from_be_bytes([3, minor, 0, 0])
    }

    /// The library was written against this version's rules, and `fields` describes its structs.
    /// A later version may change both, so it gets native calls alone, with unchecked arguments.
    pub const fn is_known(self) -> bool {
        !self.since(16)
    }

    /// The version is known, and is past its betas, during which any struct may still change.
    pub const fn has_final_structs(self) -> bool {
        self.is_known() && self.hex & 0xFF_F0 >= 0xC0
    }

    /// A module object has the field `md_def`.
    pub const fn stores_module_def(self) -> bool {
        !self.since(15)
    }

    /// PEP 803 lets a later free-threaded build change `PyModuleDef`. The stable ABI fixes that
    /// struct only for builds with the GIL.
    pub const fn may_change_module_def(self) -> bool {
        self.free_threaded && !self.is_known()
    }

    /// `PyUnicode_FromFormat` has each of 3.15's conversions, and cuts UTF-8 between characters.
    pub const fn has_every_format(self) -> bool {
        self.since(14)
    }

    #[cfg(feature = "c-symbols")]
    pub const fn has_frozendict(self) -> bool {
        self.since(15)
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

    /// `tp_versions_used` keeps a class out of the attribute cache if its metaclass has an `mro`.
    /// The early releases of 3.13 have the field too, but never give it that value.
    pub const fn has_cache_switch(self) -> bool {
        self.since(13)
    }

    /// An assignment to `__bases__` can free the old bases and MRO while other threads run. From
    /// 3.15, and in the later releases of 3.14, it stops them first.
    pub const fn assigns_bases_concurrently(self) -> bool {
        self.free_threaded && !self.since(15)
    }

    pub const fn has_mod_gil(self) -> bool {
        self.since(13)
    }

    /// A subinterpreter's import calls the `PyInit_` function in the main interpreter.
    pub const fn initialises_in_main_interpreter(self) -> bool {
        self.since(13)
    }

    pub const fn has_mod_multiple_interpreters(self) -> bool {
        self.since(12)
    }

    pub const fn has_from_metaclass(self) -> bool {
        self.since(12)
    }

    /// An `int` has `lv_tag` in place of `ob_size`.
    pub const fn tags_ints(self) -> bool {
        self.since(12)
    }

    pub const fn has_immortal_objects(self) -> bool {
        self.since(12)
    }

    /// On 64 bits, the upper half of a reference count's word holds flags. The range of immortal
    /// counts changed with that.
    pub const fn has_short_counts(self) -> bool {
        self.since(14)
    }

    /// A `str` has room for a `wchar_t` form, and may exist in that form alone.
    pub const fn has_legacy_strings(self) -> bool {
        !self.since(12)
    }

    /// A `str` has a whole byte that says whether it is interned, so that threads can read it.
    pub const fn has_interned_byte(self) -> bool {
        self.free_threaded && self.since(14)
    }

    /// The interpreter limits the depth of deallocations itself, so the trashcan macros are empty.
    pub const fn has_automatic_trashcan(self) -> bool {
        self.since(14)
    }

    /// The trashcan macros leave the thread state to `_PyTrash_begin` and `_PyTrash_end`.
    pub const fn has_trash_functions(self) -> bool {
        matches!(self.minor(), 9..=12)
    }

    /// The trashcan macros count with the thread's limit on recursion in C.
    pub const fn has_recursion_trashcan(self) -> bool {
        self.minor() == 13
    }

    /// The interpreter knows each thread's own state, and not only that of the GIL's holder.
    pub const fn has_local_thread_states(self) -> bool {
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

    /// `PyType_Ready` gives a class the keys that its instances' dicts share.
    pub const fn readies_shared_keys(self) -> bool {
        self.since(11)
    }

    /// A dict's keys are a `fields::DictKeys`, which says whether each is exactly a `str`.
    pub const fn has_kinds_of_dict_keys(self) -> bool {
        self.since(11)
    }

    /// Appending can make a list's block smaller, if that is mostly empty.
    pub const fn shrinks_lists_on_append(self) -> bool {
        !self.since(11)
    }

    pub const fn has_dict_watchers(self) -> bool {
        self.since(12)
    }

    /// Late in finalization, an import raises where it would otherwise end the process.
    pub const fn survives_late_imports(self) -> bool {
        self.since(9)
    }

    /// Finalization frees the names of the special methods before the last objects, and nothing
    /// makes them again.
    pub const fn frees_slot_names_early(self) -> bool {
        self.minor() == 9
    }

    /// `Py_EnterRecursiveCall` and `Py_LeaveRecursiveCall` are functions, not macros.
    pub const fn has_recursion_functions(self) -> bool {
        self.since(9)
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

    /// A method with `METH_METHOD` is given its defining class.
    pub const fn passes_defining_class(self) -> bool {
        self.since(9)
    }

    /// The private functions behind `PyObject_Vectorcall` take the thread state first.
    pub const fn calls_with_thread_state(self) -> bool {
        self.since(9)
    }

    /// `PyObject_GC_IsTracked` and `PyObject_GC_IsFinalized` exist.
    pub const fn reports_gc_state(self) -> bool {
        self.since(9)
    }

    /// Each interpreter has a garbage collector of its own.
    pub const fn collects_per_interpreter(self) -> bool {
        self.since(9)
    }

    /// A module's traverse, clear and free functions are not called before its state exists.
    pub const fn guards_module_hooks(self) -> bool {
        self.since(9)
    }
}

/// The decimal number that follows `prefix`, limited to 255, and the rest of the text.
fn number_after<'a>(prefix: &[u8], text: &'a [u8]) -> Option<(u8, &'a [u8])> {
    let text = text.strip_prefix(prefix)?;
    let count = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let (digits, rest) = text.split_at_checked(count).filter(|_| count > 0)?;
    let append = |number: u8, digit: &u8| number.saturating_mul(10).saturating_add(digit - b'0');
    Some((digits.iter().fold(0, append), rest))
}

fn mentions(text: &[u8], phrase: &[u8]) -> bool {
    (0..text.len()).filter_map(|start| text.get(start..)).any(|rest| rest.starts_with(phrase))
}

#[cfg(test)]
mod tests;
