//! Unusual processes: programs that embed CPython, and interpreters that are altered or too old.

mod embedding;
mod other_interpreters;
#[path = "../support/mod.rs"]
mod support;

fn main() {
    support::finish_topics([
        ("embedding", embedding::trials()),
        ("other_interpreters", other_interpreters::trials()),
    ])
}
