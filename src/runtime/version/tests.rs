//! Reading `Py_GetVersion`, and the version in which each capability begins.

use std::format;

use super::Version;

fn hex(text: &str) -> Option<u32> {
    Version::parse(text.as_bytes()).map(|version| version.hex)
}

#[test]
fn a_version_reads_as_py_version_hex() {
    for (text, expected) in [
        ("3.8.0", 0x030800F0),
        ("3.8.18 (default, Jan  1 2024, 00:00:00) \n[GCC 12.2.0]", 0x030812F0),
        ("3.10.13+ (heads/3.10:0123abc) [Clang 14.0.6 ]", 0x030A0DF0),
        ("3.11.7 | packaged by conda-forge | (main) [MSC v.1937 64 bit (AMD64)]", 0x030B07F0),
        ("3.8.0a1", 0x030800A1),
        ("3.15.0b4+ (main)", 0x030F00B4),
        ("3.14.0rc2 (main)", 0x030E00C2),
        ("3.255.255", 0x03FFFFF0),
        ("4.0.0", 0x040000F0),
    ] {
        assert_eq!(hex(text), Some(expected), "{text}");
    }
}

#[test]
fn a_part_that_is_too_large_never_passes_for_another_version() {
    assert_eq!(hex("3.264.0"), Some(0x03FF00F0));
    assert_eq!(hex("3.9.99999999999"), Some(0x0309FFF0));
    assert_eq!(hex("3.15.0a17").map(|hex| hex >> 4), Some(0x030F00A));
}

#[test]
fn older_versions_and_other_implementations_are_refused() {
    for text in [
        "3.7.17 (default)",
        "2.8.0",
        "3.10.14 (75b3de9d9035, Apr 21 2024)\n[PyPy 7.3.16 with GCC 10.2.1]",
        "3.11.7 (Thu Sep 12 2024)\n[Graal, GraalVM CE, Java 23 (amd64)]",
        "3.9.0 PyPy",
    ] {
        assert_eq!(hex(text), None, "{text}");
    }
}

#[test]
fn text_that_is_no_version_is_refused() {
    let texts = ["", "3", "3.", "3.9", "3..9", "3,9,1", " 3.9.1"];
    assert_eq!(texts.map(hex), [None; 7]);
}

#[test]
fn free_threading_is_read_in_both_spellings() {
    let texts = [
        "3.13.0 experimental free-threading build (main)",
        "3.14.0 free-threading build (main)",
        "3.14.0 (main)",
    ];
    let found = texts.map(|text| Version::parse(text.as_bytes()).unwrap().free_threaded);
    assert_eq!(found, [true, true, false]);
}

#[test]
fn the_name_of_a_git_branch_decides_nothing() {
    for branch in ["free-threading-fix", "free-threading", "x)free-threading", "PyPy", "Graal"] {
        for place in [format!("heads/{branch}-dirty"), branch.into()] {
            let read = |kind| {
                let text = format!("3.14.0+{kind} ({place}:0123abc, Jan  1 2026) [GCC 12.2.0]");
                Version::parse(text.as_bytes()).map(|version| version.free_threaded)
            };
            assert_eq!([read(""), read(" free-threading build")], [Some(false), Some(true)]);
        }
    }
}

#[test]
fn each_capability_begins_with_the_first_alpha_of_its_version() {
    type Capability = fn(Version) -> bool;
    let beginnings: &[(u8, Capability)] = &[
        (9, Version::delegates_type_visit),
        (9, Version::guards_module_hooks),
        (9, Version::collects_per_interpreter),
        (9, Version::passes_defining_class),
        (9, Version::calls_with_thread_state),
        (9, Version::reports_gc_state),
        (9, Version::survives_late_imports),
        (10, Version::has_am_send),
        (10, Version::reads_slots_of_static_types),
        (10, Version::has_restricting_flags),
        (10, Version::always_caches_lookups),
        (11, Version::has_preheader),
        (11, Version::discounts_pointers_in_any_order),
        (11, Version::readies_shared_keys),
        (11, Version::has_kinds_of_dict_keys),
        (12, Version::has_dict_watchers),
        (12, Version::has_from_metaclass),
        (12, Version::has_immortal_objects),
        (12, Version::manages_pointers),
        (12, Version::has_mod_multiple_interpreters),
        (13, Version::has_cache_switch),
        (13, Version::has_mod_gil),
        (13, Version::initialises_in_main_interpreter),
        (14, Version::has_tokens_and_vectorcall_slot),
        (14, Version::has_relative_special_members),
        (14, Version::has_every_format),
        (15, Version::reads_slot_arrays),
        (15, |version| !version.stores_module_def()),
        (16, |version| !version.is_known()),
    ];
    for (row, &(first, capability)) in beginnings.iter().enumerate() {
        let has = |text: &str| capability(Version::parse(text.as_bytes()).unwrap());
        for minor in 8..20 {
            for text in [format!("3.{minor}.0a0"), format!("3.{minor}.255")] {
                assert_eq!(has(&text), minor >= first, "row {row} on {text}");
            }
        }
        assert!(has("4.0.0"), "row {row}");
    }
}
