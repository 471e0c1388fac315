//! Holds each offset, ID and flag that the library assumes to each version's own headers.

use std::collections::BTreeMap;
use std::fmt::Display;

use libtest_mimic::{Failed, Trial};
use slotshim::ffi;
use slotshim::internals::fields::{self, preheader, tp};
use slotshim::internals::slots::{Data, Id, Kind, LegacySlot, MAX_DEPTH, Place, Verdict};
use slotshim::internals::{ALIGN, SlotShim_FieldTable, Version, custom_slots, flags, module_def};

use crate::support;
use crate::support::gnu;
use crate::support::gnu::Api;
use crate::support::items::{self, Struct, constants, layout};

const PRELUDE: &str = r#"
#include <stddef.h>
#define WORDS(count) ((count) * (Py_ssize_t)sizeof(void *))
#define AT(type, field) ((Py_ssize_t)offsetof(type, field))
#define FROM_NAME(type, field) (AT(type, field) - AT(PyTypeObject, tp_name))
#define SIZE_OF(type, field) sizeof(((type *)0)->field)
"#;

/// A C program under construction.
struct Claims {
    version: Version,
    /// What `Python.h` alone defines.
    macros: BTreeMap<String, String>,
    /// What comes before `Python.h`.
    setup: &'static str,
    top: String,
    main: String,
}

impl Claims {
    fn include(&mut self, header: &str) {
        self.top += &format!("#include <{header}>\n");
    }

    fn include_internal(&mut self, header: &str) {
        // The internal headers are not written for -Wextra.
        self.setup =
            "#define Py_BUILD_CORE\n#pragma GCC diagnostic ignored \"-Wunused-parameter\"\n";
        self.include(&format!("internal/{header}"));
    }

    fn equal(&mut self, theirs: impl Display, ours: impl Display) {
        self.top += &format!("_Static_assert(({theirs}) == ({ours}), \"{theirs} is {ours}\");\n");
    }

    /// For what CPython states only in an inline function.
    fn equal_when_run(&mut self, theirs: impl Display, ours: impl Display) {
        self.main +=
            &format!("if (({theirs}) != ({ours})) status = puts(\"{theirs}: {ours}\") | 1;\n");
    }

    fn word(&mut self, offset: String, index: impl Display) {
        self.equal(offset, format!("WORDS({index})"));
    }

    /// The measured fields of a Rust struct are those of a C struct, counted from `start`.
    fn mirrors(&mut self, ours: &Struct, theirs: &str, start: &str, names: &[&str]) {
        assert_eq!(ours.fields.len(), names.len(), "the fields of {theirs} are {names:?}");
        for (field, name) in ours.fields.iter().zip(names) {
            self.equal(format!("AT({theirs}, {name})"), format!("{start} + {}", field.offset));
            self.equal(format!("SIZE_OF({theirs}, {name})"), field.size);
        }
    }

    /// As `mirrors`, for the whole of both structs.
    fn is(&mut self, ours: &Struct, theirs: &str, names: &[&str]) {
        self.mirrors(ours, theirs, "0", names);
        self.equal(format!("sizeof({theirs})"), ours.size);
    }

    fn defines(&self, name: &str) -> bool {
        self.macros.contains_key(name)
    }
}

/// CPython's slots, with their names.
fn slots() -> impl Iterator<Item = (Id, &'static str)> {
    Id::ALL.iter().filter(|&&id| id != Id::tp_custom_slots).map(|&id| (id, id.name()))
}

fn type_object(claims: &mut Claims) {
    claims.equal("AT(PyTypeObject, tp_name)", "sizeof(PyVarObject)");
    claims.equal("AT(PyVarObject, ob_size)", "sizeof(PyObject)");
    claims.equal("AT(PyObject, ob_type)", "sizeof(PyObject) - WORDS(1)");
    let ours = constants!(tp:
        NAME BASICSIZE ITEMSIZE DEALLOC VECTORCALL_OFFSET AS_ASYNC AS_NUMBER AS_SEQUENCE
        AS_MAPPING AS_BUFFER FLAGS TRAVERSE CLEAR WEAKLISTOFFSET METHODS MEMBERS GETSET BASE
        DICT DICTOFFSET BASES MRO CACHE
    );
    items::assert_all_listed(
        "runtime/fields.rs",
        "u8",
        &[ours.clone(), constants!(fields: NB_RESERVED GENERAL_KEYS)].concat(),
    );
    for (name, index) in ours {
        claims.word(format!("FROM_NAME(PyTypeObject, tp_{})", name.to_lowercase()), index);
    }
    if !claims.defines("Py_GIL_DISABLED") {
        claims.word("sizeof(PyObject)".into(), fields::STABLE_HEADER);
    }
    let heap = fields::Heap::of(claims.version);
    let mut places = vec![
        ("as_async", heap.as_async),
        ("as_number", heap.as_number),
        ("as_mapping", heap.as_mapping),
        ("as_sequence", heap.as_sequence),
        ("as_buffer", heap.as_buffer),
        ("ht_name", heap.name),
        ("ht_slots", heap.slots),
        ("ht_qualname", heap.qualname),
        ("ht_cached_keys", heap.cached_keys),
    ];
    match heap.module {
        Some(index) => places.push(("ht_module", index)),
        None => claims
            .equal("AT(PyHeapTypeObject, ht_cached_keys)", "sizeof(PyHeapTypeObject) - WORDS(1)"),
    }
    places.extend(heap.token.map(|index| ("ht_token", index)));
    for (field, index) in places {
        claims.word(format!("FROM_NAME(PyHeapTypeObject, {field})"), index);
    }
}

fn slot_ids_and_places(claims: &mut Claims) {
    let version = claims.version;
    for (id, name) in slots() {
        let exists = match id {
            Id::bf_getbuffer | Id::bf_releasebuffer => version.hex >= 0x0309_0000,
            Id::am_send => version.has_am_send(),
            Id::mod_multiple_interpreters => version.has_mod_multiple_interpreters(),
            Id::mod_gil => version.has_mod_gil(),
            Id::tp_token | Id::tp_vectorcall => version.has_tokens_and_vectorcall_slot(),
            _ => id.index() < Id::slot_subslots.index() || version.reads_slot_arrays(),
        };
        assert_eq!(claims.defines(&format!("Py_{name}")), exists, "Py_{name}");
        if exists {
            let number = if version.reads_slot_arrays() { id.index() as i32 } else { id.number() };
            claims.equal(format!("Py_{name}"), number);
        }
        let (offset, holder, index) = match id.place() {
            Place::Nowhere => continue,
            _ if id == Id::am_send && !exists => continue,
            Place::Type(index) => ("FROM_NAME", "PyTypeObject", index),
            Place::Async(index) => ("AT", "PyAsyncMethods", index),
            Place::Number(index) => ("AT", "PyNumberMethods", index),
            Place::Sequence(index) => ("AT", "PySequenceMethods", index),
            Place::Mapping(index) => ("AT", "PyMappingMethods", index),
            Place::Buffer(index) => ("AT", "PyBufferProcs", index),
        };
        claims.word(format!("{offset}({holder}, {name})"), index);
    }
    claims.is(&layout!(LegacySlot: id value), "PyType_Slot", &["slot", "pfunc"]);
    claims.is(&layout!(LegacySlot: id value), "PyModuleDef_Slot", &["slot", "value"]);
}

/// A version that lacks a flag must have its bit free.
fn type_flags(claims: &mut Claims) {
    let is_flag = |name: &&String| name.trim_start_matches('_').starts_with("Py_TPFLAGS_");
    let theirs: Vec<_> = claims.macros.keys().filter(is_flag).cloned().collect();
    let ours = constants!(flags:
        MANAGED_WEAKREF MANAGED_DICT DISALLOW_INSTANTIATION IMMUTABLETYPE HEAPTYPE BASETYPE
        HAVE_VECTORCALL READY READYING HAVE_GC HAVE_VERSION_TAG ITEMS_AT_END LONG_SUBCLASS LIST_SUBCLASS
        TUPLE_SUBCLASS BYTES_SUBCLASS UNICODE_SUBCLASS DICT_SUBCLASS TYPE_SUBCLASS
    );
    items::assert_all_listed("runtime/flags.rs", "u32", &ours);
    for (name, value) in ours {
        let name = format!("Py_TPFLAGS_{name}");
        if claims.defines(&name) || claims.version.reads_slot_arrays() {
            claims.equal(name, value);
        } else if claims.defines(&format!("_{name}")) {
            claims.equal(format!("_{name}"), value);
        } else {
            theirs.iter().for_each(|other| claims.equal(format!("{other} & {value}"), 0));
        }
    }
    let version = claims.version;
    assert_eq!(claims.defines("Py_TPFLAGS_IMMUTABLETYPE"), version.has_restricting_flags());
    assert_eq!(claims.defines("Py_TPFLAGS_MANAGED_DICT"), version.has_preheader());
    assert_eq!(claims.defines("Py_TPFLAGS_MANAGED_WEAKREF"), version.manages_pointers());
}

fn reserved_number_slot(claims: &mut Claims) {
    claims.word("AT(PyNumberMethods, nb_reserved)".into(), fields::NB_RESERVED);
}

fn alignment(claims: &mut Claims) {
    claims.include("slotshim.h");
    claims.equal("SLOTSHIM_ALIGN", ALIGN);
    let stated = claims.defines("ALIGNOF_MAX_ALIGN_T");
    claims.equal(if stated { "ALIGNOF_MAX_ALIGN_T" } else { "_Alignof(max_align_t)" }, ALIGN);
}

fn module_definition(claims: &mut Claims) {
    let ours = layout!(module_def::Fields: index name doc size methods slots);
    let names = ["m_base.m_index", "m_name", "m_doc", "m_size", "m_methods", "m_slots"];
    claims.mirrors(&ours, "PyModuleDef", "sizeof(PyObject)", &names);
    claims.equal("sizeof(PyModuleDef) - sizeof(PyObject)", ours.size);
    let start = format!("sizeof(PyObject) + {}", std::mem::offset_of!(module_def::Fields, hooks));
    let hooks = layout!(module_def::Hooks: traverse clear free);
    claims.mirrors(&hooks, "PyModuleDef", &start, &["m_traverse", "m_clear", "m_free"]);
}

/// On 3.15 these are CPython's declarations, and before it the header's.
fn slot_arrays(claims: &mut Claims) {
    claims.include("slotshim.h");
    let slot = layout!(ffi::PySlot: sl_id sl_flags anon1 anon2);
    claims.is(&slot, "PySlot", &["sl_id", "sl_flags", "sl_reserved", "sl_uint64"]);
    claims.equal("SlotShim_tp_custom_slots", Id::tp_custom_slots.number());
    let info = layout!(ffi::PyABIInfo:
        abiinfo_major_version abiinfo_minor_version flags build_version abi_version
    );
    claims.is(&info, "PyABIInfo", &info.fields.iter().map(|field| field.name).collect::<Vec<_>>());
}

/// The constants that `slotshim::ffi` adds to those of pyo3-ffi.
fn constants_for_rust(claims: &mut Claims) {
    claims.include("extensibletype.h");
    let numbers = constants!(ffi:
        Py_slot_end Py_slot_subslots Py_tp_slots Py_mod_slots Py_tp_name Py_tp_basicsize
        Py_tp_extra_basicsize Py_tp_itemsize Py_tp_flags Py_mod_name Py_mod_doc
        Py_mod_state_size Py_mod_methods Py_mod_state_traverse Py_mod_state_clear
        Py_mod_state_free Py_tp_metaclass Py_tp_module Py_mod_abi Py_mod_token
        SlotShim_tp_custom_slots Py_TPFLAGS_MANAGED_WEAKREF Py_TPFLAGS_MANAGED_DICT
        Py_TPFLAGS_DISALLOW_INSTANTIATION Py_TPFLAGS_IMMUTABLETYPE Py_TPFLAGS_ITEMS_AT_END
        Py_AUDIT_READ PySlot_OPTIONAL PySlot_STATIC PySlot_INTPTR SlotShim_HAS_FALLBACK
        SlotShim_SKIP_IF_NULL SlotShim_SIZED_ARRAY Py_slot_invalid PyABIInfo_STABLE
        PyABIInfo_GIL PyABIInfo_FREETHREADED PyABIInfo_INTERNAL PyABIInfo_FREETHREADING_AGNOSTIC
        PyCustomSlot_ID_EMPTY PyCustomSlot_ID_SKIP
    );
    let pointers = constants!(ffi:
        Py_TP_USE_SPEC Py_MOD_MULTIPLE_INTERPRETERS_NOT_SUPPORTED
        Py_MOD_MULTIPLE_INTERPRETERS_SUPPORTED Py_MOD_PER_INTERPRETER_GIL_SUPPORTED
        Py_MOD_GIL_USED Py_MOD_GIL_NOT_USED
    );
    items::assert_all_listed("abi/constants.rs", "c_int", &numbers);
    items::assert_all_listed("abi/constants.rs", "c_ulong", &numbers);
    items::assert_all_listed("abi/constants.rs", "*mut c_void", &pointers);
    numbers.into_iter().for_each(|(name, value)| claims.equal(name, value));
    for (name, value) in pointers {
        claims.equal_when_run(format!("(uintptr_t){name}"), value);
    }
}

/// The header-only consumer reads what the library writes.
fn custom_slot_tables(claims: &mut Claims) {
    claims.include("extensibletype.h");
    claims.is(&layout!(ffi::PyCustomSlot: id data), "PyCustomSlot", &["id", "data"]);
    let ours = layout!(custom_slots::Extension: count table);
    claims.mirrors(&ours, "SlotShim_CustomSlots", "0", &["count", "table"]);
    claims.equal("sizeof(SlotShim_Key)", size_of::<ffi::SlotShim_Key>());
    let names = ["etp_custom_slot_count", "etp_custom_slot_table"];
    claims.mirrors(&ours, "PyHeapExtensibleTypeObject", "sizeof(PyHeapTypeObject)", &names);
}

/// The program links no library, so it has the one function that the mode always calls.
fn in_the_abi3t_mode(claims: &mut Claims) {
    claims.setup = "#define SLOTSHIM_TARGET_ABI3T 0x03080000\n#include <customslots.h>\n\
        const SlotShim_FieldTable *slotshim_field_table(size_t size) { (void)size; return NULL; }\n";
}

fn offsets_for_consumers(claims: &mut Claims) {
    in_the_abi3t_mode(claims);
    let ours = layout!(custom_slots::SlotShim_Offsets: class flags mark extension);
    claims.is(&ours, "SlotShim_Offsets", &["type", "flags", "mark", "extension"]);
}

fn cache_switch(claims: &mut Claims) {
    let ours = format!("WORDS({}) + {}", fields::VERSIONS_USED.0, fields::VERSIONS_USED.1);
    claims.equal("FROM_NAME(PyTypeObject, tp_versions_used)", ours);
    claims.equal("SIZE_OF(PyTypeObject, tp_versions_used)", size_of::<u16>());
    if claims.defines("_Py_ATTR_CACHE_UNUSED") {
        claims.equal("_Py_ATTR_CACHE_UNUSED", fields::CACHE_UNUSED);
    }
}

fn frames_of_3_8(claims: &mut Claims) {
    claims.include("frameobject.h");
    let thread = layout!(fields::ThreadState:
        interp frame recursion_depth overflowed trash_delete_nesting trash_delete_later id
    );
    let names: Vec<_> = thread.fields.iter().map(|field| field.name).collect();
    claims.mirrors(&thread, "PyThreadState", "0", &names);
    claims.equal("PyTrash_UNWIND_LEVEL", fields::TRASH_LEVELS);
    claims.mirrors(&layout!(fields::Frame: back code), "PyFrameObject", "0", &["f_back", "f_code"]);
}

fn trashcan_of_3_13(claims: &mut Claims) {
    let thread = layout!(fields::ThreadState313: c_recursion_remaining delete_later);
    claims.mirrors(&thread, "PyThreadState", "0", &["c_recursion_remaining", "delete_later"]);
    claims.equal("Py_TRASHCAN_HEADROOM", fields::TRASH_LEVELS);
}

/// The headers copy the table that the library fills.
fn field_table(claims: &mut Claims) {
    in_the_abi3t_mode(claims);
    let ours = layout!(SlotShim_FieldTable:
        header tuple_items token record_token text_state ascii_data compact_data count_mask
        incref_below decref_below has_immortal_counts has_biased_counts has_signed_ints
        has_tagged_ints kind_bits kind_shift compact_bit ascii_bit slot_paths
    );
    let names: Vec<_> = ours.fields.iter().map(|field| field.name).collect();
    claims.is(&ours, "SlotShim_FieldTable", &names);
}

fn methods_of_3_8(claims: &mut Claims) {
    let descriptor = layout!(fields::MethodDescriptor: class name method vectorcall);
    let names = ["d_common.d_type", "d_common.d_name", "d_method", "vectorcall"];
    claims.is(&descriptor, "PyMethodDescrObject", &names);
    let function = layout!(fields::BuiltinFunction: method receiver vectorcall);
    claims.is(&function, "PyCFunctionObject", &["m_ml", "m_self", "vectorcall"]);
}

fn collector_of_3_8(claims: &mut Claims) {
    claims.is(&layout!(fields::GcHead: next previous), "PyGC_Head", &["_gc_next", "_gc_prev"]);
    claims.equal("_PyGC_PREV_MASK_FINALIZED", fields::GcHead::FINALIZED);
}

/// 3.9 declares the struct in no header. There the tests of `PyType_GetModuleByDef` stand in.
fn module_objects(claims: &mut Claims) {
    claims.include_internal("pycore_moduleobject.h");
    let ours = fields::MD_DEF;
    claims.equal("AT(PyModuleObject, md_def) - sizeof(PyObject)", ours);
}

fn exceptions_and_code(claims: &mut Claims) {
    claims.equal("AT(PyBaseExceptionObject, args) - sizeof(PyObject)", fields::EXCEPTION_ARGS);
    claims.equal("CO_OPTIMIZED", fields::CO_OPTIMIZED);
}

fn ints(claims: &mut Claims) {
    let version = claims.version;
    let (word, digits) = match version.tags_ints() {
        true => ("long_value.lv_tag", "long_value.ob_digit"),
        false => ("ob_base.ob_size", "ob_digit"),
    };
    claims.equal(format!("AT(PyLongObject, {word})"), "sizeof(PyObject)");
    claims.equal(format!("AT(PyLongObject, {digits}) - sizeof(PyObject)"), fields::int::DIGITS);
    let [narrow, wide] = [2, 4].map(fields::int::bits_per_digit);
    claims.equal("PyLong_SHIFT", format!("sizeof(digit) == 2 ? {narrow} : {wide}"));
    if version.tags_ints() {
        for (is_negative, value) in [(false, 7), (true, -7)] {
            let ours = fields::int::word(version, 1, is_negative);
            let int = format!("&(PyLongObject){{.long_value = {{{ours}, {{7}}}}}}");
            claims.equal_when_run(format!("PyUnstable_Long_CompactValue({int})"), value);
        }
        claims.setup = "#define NDEBUG\n";
        claims.equal("1 << _PyLong_NON_SIZE_BITS", fields::int::word(version, 1, false));
    }
}

/// Before 3.11 no header has the keys, so `PyDict_SetDefaultRef` in `tests/compat` covers those.
fn dicts_before_3_13(claims: &mut Claims) {
    let ours = layout!(fields::Dict: version_tag keys values);
    claims.is(&ours, "PyDictObject", &["ma_version_tag", "ma_keys", "ma_values"]);
    if claims.version.has_kinds_of_dict_keys() {
        claims.include_internal("pycore_dict.h");
        let ours = layout!(fields::DictKeys: log2_index_bytes kind nentries);
        claims.is(&ours, "PyDictKeysObject", &["dk_log2_index_bytes", "dk_kind", "dk_nentries"]);
        claims.is(&layout!(fields::DictEntry: value), "PyDictKeyEntry", &["me_value"]);
        claims.equal("DICT_KEYS_GENERAL", fields::GENERAL_KEYS);
    }
    if claims.version.has_dict_watchers() {
        claims.equal("(1 << DICT_MAX_WATCHERS) - 1", fields::Dict::WATCHERS);
    }
}

fn managed_dicts_of_3_11(claims: &mut Claims) {
    claims.include_internal("pycore_object.h");
    claims.main += "static PyTypeObject cls = {.tp_flags = Py_TPFLAGS_MANAGED_DICT};\n";
    claims.main += "static PyObject objects[4] = {[3] = {.ob_type = &cls}};\n";
    for (function, ours) in
        [("ManagedDictPointer", preheader::DICT), ("ValuesPointer", preheader::VALUES)]
    {
        let theirs = format!("(char *)_PyObject_{function}(objects + 3) - (char *)(objects + 3)");
        claims.equal_when_run(theirs, format!("WORDS({ours})"));
    }
}

/// The headers of a build with the GIL describe the other build too, given its macro.
fn split_counts_of_3_13(claims: &mut Claims) {
    claims.setup = "#include <pyconfig.h>\n#undef Py_GIL_DISABLED\n#define Py_GIL_DISABLED 1\n";
    let ours = layout!(fields::SplitCount: local shared);
    claims.mirrors(&ours, "PyObject", "0", &["ob_ref_local", "ob_ref_shared"]);
    claims.equal("_Py_REF_SHARED_SHIFT", fields::SHARED_SHIFT);
    claims.equal("_Py_IMMORTAL_REFCNT_LOCAL", u32::MAX);
}

fn slot_rules_of_3_15(claims: &mut Claims) {
    claims.include_internal("pycore_slots.h");
    claims.equal("_PySlot_MAX_NESTING", MAX_DEPTH);
    claims.equal("_Py_slot_COUNT", slots().count() + 5);
    let handling = |verdict| match verdict {
        Verdict::Allowed => "_PySlot_PROBLEM_ALLOW",
        Verdict::Deprecated => "_PySlot_PROBLEM_DEPRECATED",
        Verdict::Refused => "_PySlot_PROBLEM_REJECT",
    };
    for (id, name) in slots() {
        let rule = id.rule();
        let data = match rule.data {
            Data::Function => "_PySlot_DTYPE_FUNC",
            Data::Size => "_PySlot_DTYPE_SIZE",
            Data::Bits => "_PySlot_DTYPE_UINT64",
            _ => "_PySlot_DTYPE_PTR",
        };
        let get = |what: &str| format!("_PySlot_get_{what}(Py_{name})");
        claims.equal_when_run(get("dtype"), data);
        claims.equal_when_run(get("must_be_static"), rule.data.must_be_static());
        claims.equal_when_run(get("null_handling"), handling(rule.null));
        // 3.15 enters a nested table without asking whether it is a repeat.
        if ![Data::Slots, Data::LegacySlots].contains(&rule.data) {
            claims.equal_when_run(get("duplicate_handling"), handling(rule.repeat));
        }
    }
    for (kind, word) in [(Kind::Class, "type"), (Kind::Module, "mod")] {
        for number in 1..=Id::LIMIT as i32 + 1 {
            let id = Id::resolve(number, kind);
            let id = id.filter(|id| [kind, Kind::Either].contains(&id.rule().kind));
            let ours = id.map_or(0xFFFF, Id::index);
            claims.equal_when_run(format!("_PySlot_resolve_{word}_slot({number})"), ours);
        }
    }
}

fn verify(api: Api, topic: &str, state: fn(&mut Claims)) -> Result<(), Failed> {
    let version = Version::parse(format!("3.{}.0", api.python.minor).as_bytes()).unwrap();
    let macros = api.macros("Python.h")?;
    let mut claims = Claims { version, macros, setup: "", top: String::new(), main: String::new() };
    state(&mut claims);
    let Claims { setup, top, main, .. } = claims;
    let source = gnu::product(&format!("{topic}-{}.c", api.python.label));
    let main = format!("int main(void) {{\nint status = 0;\n{main}return status;\n}}\n");
    std::fs::write(&source, format!("{setup}#include <Python.h>{PRELUDE}{top}{main}"))?;
    api.execute(&source)
}

pub fn trials() -> Vec<Trial> {
    type Topic = (&'static str, fn(&mut Claims), std::ops::RangeInclusive<u8>);
    let topics: &[Topic] = &[
        ("type_object", type_object, 8..=15),
        ("slot_ids_and_places", slot_ids_and_places, 8..=15),
        ("flags", type_flags, 8..=u8::MAX),
        ("alignment", alignment, 8..=u8::MAX),
        ("module_definition", module_definition, 8..=u8::MAX),
        ("slot_arrays", slot_arrays, 8..=u8::MAX),
        ("constants_for_rust", constants_for_rust, 8..=u8::MAX),
        ("custom_slots", custom_slot_tables, 8..=u8::MAX),
        ("frames", frames_of_3_8, 8..=8),
        ("methods", methods_of_3_8, 8..=8),
        ("collector", collector_of_3_8, 8..=8),
        ("module_objects", module_objects, 10..=14),
        ("reserved_number_slot", reserved_number_slot, 8..=13),
        ("exceptions_and_code", exceptions_and_code, 8..=15),
        ("ints", ints, 8..=15),
        ("dicts", dicts_before_3_13, 8..=12),
        ("managed_dicts", managed_dicts_of_3_11, 11..=11),
        ("split_counts", split_counts_of_3_13, 13..=13),
        // The struct is slotshim's own, and older debug headers refuse the limited API.
        ("offsets_for_consumers", offsets_for_consumers, 10..=u8::MAX),
        ("field_table", field_table, 10..=u8::MAX),
        ("trashcan", trashcan_of_3_13, 13..=13),
        ("cache_switch", cache_switch, 13..=15),
        ("slot_rules", slot_rules_of_3_15, 15..=15),
    ];
    let skip = gnu::lacking(&[]);
    let mut trials = Vec::new();
    for &(topic, state, ref minors) in topics {
        let mut pythons = support::with_headers();
        pythons.retain(|python| minors.contains(&python.minor));
        if pythons.is_empty() {
            trials.push(support::skipped(topic, &format!("no CPython 3.{}", minors.start())));
        }
        for python in pythons {
            let body = move || verify(Api { python, limited: None }, topic, state);
            trials.push(gnu::trial(&format!("{}::{topic}", python.label), &skip, body));
        }
    }
    trials
}
