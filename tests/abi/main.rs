//! The built library: what it assumes of CPython, imports, exports and shares with other copies.

mod assumptions;
mod binary;
mod compatibility;
mod generated;
mod inline_fields;
#[path = "../support/mod.rs"]
mod support;

fn main() {
    support::finish_topics([
        ("assumptions", assumptions::trials()),
        ("binary", binary::trials()),
        ("compatibility", compatibility::trials()),
        ("generated", generated::trials()),
        ("inline_fields", inline_fields::trials()),
    ])
}
