//! `python -m slotshim upgrade`. Each trial is one module of tests in the folder `python`.

#[path = "../support/mod.rs"]
mod support;

use std::path::Path;

use libtest_mimic::{Failed, Trial};
use support::root;

const MODULES: [&str; 8] = [
    "test_command",
    "test_rewrites",
    "test_refusals",
    "test_scale",
    "test_behaviour",
    "test_kinds",
    "test_spellings",
    "test_one_binary",
];

fn run_module(python: &Path, module: &str) -> Result<(), Failed> {
    let path = std::env::join_paths([root().to_path_buf(), root().join("python")])?;
    let mut command = support::interpreter(python);
    command.args(["-m", "unittest", module]).env("PYTHONPATH", path);
    print!("{}", support::run(command.current_dir(root().join("tests/upgrade/python")))?);
    Ok(())
}

fn main() {
    let python = &support::pythons()[0].path;
    let trial = |module: &'static str| Trial::test(module, move || run_module(python, module));
    support::finish(MODULES.map(trial).into())
}
