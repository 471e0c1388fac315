//! Runs each module of `tests/behaviour/python` in each interpreter, against the extensions of `tests/behaviour/c`:
//! built for that version, and built once as cp38-abi3.

#[path = "../support/mod.rs"]
mod support;

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use libtest_mimic::{Failed, Trial};
use support::{ABI3, Python, root};

/// The modules that repeat each call many times.
const LONG_LOOPS: [&str; 2] = ["test_allocation_failure", "test_leaks"];

/// The extensions, compiled when the first trial needs them.
struct Build {
    host: &'static Python,
    limited: bool,
    folder: OnceLock<Result<PathBuf, Failed>>,
}

impl Build {
    fn new(host: &'static Python, limited: bool) -> Arc<Self> {
        Arc::new(Self { host, limited, folder: OnceLock::new() })
    }

    fn folder(&self) -> Result<PathBuf, Failed> {
        let compile = || {
            let folder = support::scratch(if self.limited { "abi3" } else { &self.host.label });
            for source in files("tests/behaviour/c", "") {
                // The tests that need this extension say that they are skipped.
                if support::is_cpp(&source) && !support::has_tool("c++") {
                    continue;
                }
                // SEP 200 promises that a consumer links nothing.
                let link = self.limited || !source.ends_with("consumer.c");
                support::extension(
                    self.host,
                    &source,
                    &folder,
                    if self.limited { &[ABI3] } else { &[] },
                    link,
                )?;
            }
            Ok(folder)
        };
        self.folder.get_or_init(compile).clone()
    }
}

fn files(folder: &str, prefix: &str) -> Vec<PathBuf> {
    let entries =
        std::fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> = entries
        .filter(|path| path.file_name().unwrap().to_string_lossy().starts_with(prefix))
        .collect();
    paths.sort();
    paths
}

fn run(name: &str, python: &Python, build: &Build, module: &str) -> Result<(), Failed> {
    // Optional packages, such as NumPy, may be installed here.
    let site = root().join(format!("target/site/{}", python.label));
    let mut command = python.command();
    command.arg(root().join("tests/behaviour/python/runner.py")).arg(module);
    command.env("PYTHONPATH", std::env::join_paths([build.folder()?, site])?);
    // CPython's own checks for overruns and for use after free.
    command.env("PYTHONMALLOC", "debug");
    // Importing a module that does not declare `Py_mod_gil` would turn the GIL on.
    command.envs(python.is_free_threaded().then_some(("PYTHON_GIL", "0")));
    // The DLL imports python3.dll, which is not a free-threaded build's.
    if !(cfg!(windows) && python.is_free_threaded()) {
        command.env("SLOTSHIM_SHARED_LIBRARY", support::shared_library());
    }
    let mut skips = std::collections::BTreeMap::<_, usize>::new();
    let output = support::run(&mut command)?;
    for line in output.lines().filter(|line| line.starts_with("skipped ")) {
        *skips.entry(line.split_once(": ").map_or(line, |(_, reason)| reason)).or_default() += 1;
    }
    skips.iter().for_each(|(reason, count)| println!("{name}: skipped {count}: {reason}"));
    Ok(())
}

fn main() {
    let abi3_host = support::with_headers().into_iter().find(|python| !python.is_free_threaded());
    let abi3 = abi3_host.map(|host| Build::new(host, true));
    let mut trials = Vec::new();
    for python in support::pythons() {
        let full = python.has_headers().then(|| Build::new(python, false));
        let abi3 = abi3.clone().filter(|_| !python.is_free_threaded());
        for (kind, build, absence) in
            [("full", full, "no Python.h"), ("abi3", abi3, "free-threaded builds have no abi3")]
        {
            let prefix = format!("{}::{kind}", python.label);
            if !support::is_sampled(python) {
                trials.extend(support::left_to_thorough(&prefix));
                continue;
            }
            let Some(build) = build else {
                trials.push(support::skipped(&prefix, absence));
                continue;
            };
            for path in files("tests/behaviour/python", "test_") {
                let module = path.file_stem().unwrap().to_string_lossy().into_owned();
                if LONG_LOOPS.contains(&module.as_str()) && !support::is_thorough() {
                    continue;
                }
                let (name, build) = (format!("{prefix}::{module}"), build.clone());
                trials.push(Trial::test(name.clone(), move || run(&name, python, &build, &module)));
            }
        }
    }
    trials.extend(LONG_LOOPS.into_iter().filter_map(support::left_to_thorough));
    support::finish(trials)
}
