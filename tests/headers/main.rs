//! The headers, with every version's `Python.h`, each compiler, and other projects' headers.

mod compat_names;
mod compilation;
mod declared;
mod evaluation;
mod full_names;
mod interface;
mod missing_names;
mod name_mapping;
mod neighbours;
mod platform_macros;
mod relative_offsets;
mod stable_abi;
#[path = "../support/mod.rs"]
mod support;
mod table;
mod warnings;

fn main() {
    support::finish_topics([
        ("compat_names", compat_names::trials()),
        ("compilation", compilation::trials()),
        ("evaluation", evaluation::trials()),
        ("full_names", full_names::trials()),
        ("interface", interface::trials()),
        ("missing_names", missing_names::trials()),
        ("name_mapping", name_mapping::trials()),
        ("neighbours", neighbours::trials()),
        ("platform_macros", platform_macros::trials()),
        ("relative_offsets", relative_offsets::trials()),
        ("stable_abi", stable_abi::trials()),
        ("table", table::trials()),
        ("warnings", warnings::trials()),
        ("all", support::left_to_thorough("the versions in between").into_iter().collect()),
    ])
}
