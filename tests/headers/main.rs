//! The headers, with every version's `Python.h`, each compiler, and other projects' headers.

mod compilation;
mod interface;
mod name_mapping;
mod neighbours;
mod relative_offsets;
mod stable_abi;
#[path = "../support/mod.rs"]
mod support;
mod warnings;

fn main() {
    support::finish_topics([
        ("compilation", compilation::trials()),
        ("interface", interface::trials()),
        ("name_mapping", name_mapping::trials()),
        ("neighbours", neighbours::trials()),
        ("relative_offsets", relative_offsets::trials()),
        ("stable_abi", stable_abi::trials()),
        ("warnings", warnings::trials()),
        ("all", support::left_to_thorough("the versions in between").into_iter().collect()),
    ])
}
