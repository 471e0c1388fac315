//! `python -m slotshim upgrade`. Each trial is one module of tests in the folder `python`.

#[path = "../support/mod.rs"]
mod support;

use std::path::{Path, PathBuf};
use std::process::Command;

use libtest_mimic::{Failed, Trial};
use support::root;

const MODULES: [&str; 6] = [
    "test_command",
    "test_rewrites",
    "test_refusals",
    "test_scale",
    "test_behaviour",
    "test_spellings",
];

/// An interpreter that has the parser. `ci/run` installs it in the second candidate.
fn host() -> Option<PathBuf> {
    let usual = [PathBuf::from("python3"), root().join("target/ci-tools/bin/python")];
    let listed = support::pythons().iter().map(|python| python.path.clone());
    let has_parser = |python: &PathBuf| {
        support::run(Command::new(python).args(["-c", "import tree_sitter, tree_sitter_c"])).is_ok()
    };
    usual.into_iter().chain(listed).find(has_parser)
}

fn run_module(python: &Path, module: &str) -> Result<(), Failed> {
    let path = std::env::join_paths([root().to_path_buf(), root().join("python")])?;
    let mut command = support::interpreter(python);
    command.args(["-m", "unittest", module]).env("PYTHONPATH", path);
    print!("{}", support::run(command.current_dir(root().join("tests/upgrade/python")))?);
    Ok(())
}

fn main() {
    let host = host();
    let trial = |module: &'static str| match host.clone() {
        Some(python) => Trial::test(module, move || run_module(&python, module)),
        None => support::skipped(module, "no interpreter has the extra slotshim[upgrade]"),
    };
    support::finish(MODULES.map(trial).into())
}
