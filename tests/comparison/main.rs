//! Runs generated class and module definitions through slotshim, and compares them with two
//! oracles: native CPython 3.15 and, for definitions that use nothing new, the same interpreter
//! without slotshim. `tests/comparison` has the generator, and the differences that are known.
//!
//! The long form: `SLOTSHIM_COMPARE_COUNT=100000 SLOTSHIM_COMPARE_SEED=2 cargo test --test comparison`

#[path = "../support/mod.rs"]
mod support;

use std::path::PathBuf;
use std::sync::OnceLock;

use libtest_mimic::{Failed, Trial};
use support::{ABI3, Python, root};

const REFERENCE_MINOR: u8 = 15;

struct Oracle {
    test: &'static str,
    /// Its name in `tests/comparison/oracles.py`.
    name: &'static str,
    /// It gets one in so many of the definitions asked for.
    one_in: u32,
}

const ORACLES: [Oracle; 2] = [
    Oracle { test: "generated_definitions_behave_as_on_3_15", name: "newest", one_in: 1 },
    // Each definition runs twice on every interpreter, and more is recorded of it.
    Oracle { test: "older_definitions_behave_as_without_slotshim", name: "bare", one_in: 16 },
];

/// An option of the driver, with an interpreter and the folder of a probe for it.
type Build = (&'static str, &'static Python, PathBuf);

/// The folder of a new build of the probe.
fn probe(host: &Python, limited: bool) -> Result<PathBuf, Failed> {
    let (name, flags) = if limited { ("abi3", &[ABI3][..]) } else { (&*host.label, &[][..]) };
    let folder = support::scratch(&format!("comparison/{name}"));
    support::extension(host, &root().join("tests/behaviour/c/probe.c"), &folder, flags, true)?;
    Ok(folder)
}

/// Debug builds abort on some invalid definitions.
fn pythons() -> impl Iterator<Item = &'static Python> {
    support::pythons().iter().filter(|python| !python.is_debug())
}

fn build_probes(reference: &'static Python) -> Result<Vec<Build>, Failed> {
    let mut builds = vec![("--reference", reference, probe(reference, false)?)];
    // Free-threaded builds have no abi3.
    let with_gil = || pythons().filter(|python| !python.is_free_threaded());
    if let Some(host) = with_gil().find(|python| python.has_headers()) {
        let abi3 = probe(host, true)?;
        builds.extend(with_gil().map(|python| ("--build", python, abi3.clone())));
    }
    for python in pythons().filter(|python| python.has_headers()) {
        if python.minor < REFERENCE_MINOR {
            builds.push(("--build", python, probe(python, false)?));
        }
    }
    Ok(builds)
}

fn compare(oracle: &Oracle, reference: &'static Python) -> Result<(), Failed> {
    static BUILDS: OnceLock<Result<Vec<Build>, Failed>> = OnceLock::new();
    let setting = |name, default: &str| std::env::var(name).unwrap_or_else(|_| default.into());
    let usual = if support::is_thorough() { "2000" } else { "320" };
    let count: u32 = setting("SLOTSHIM_COMPARE_COUNT", usual).parse()?;
    let mut driver = reference.command();
    driver.arg(root().join("tests/comparison/driver.py")).args(["--oracle", oracle.name]);
    driver.args(["--count", &count.div_ceil(oracle.one_in).to_string()]);
    driver.args(["--seed", &setting("SLOTSHIM_COMPARE_SEED", "1")]);
    for (option, python, folder) in BUILDS.get_or_init(|| build_probes(reference)).clone()? {
        driver.args([option, &python.label]).args([&python.path, &folder]);
    }
    support::ensure(driver.status()?.success(), "the comparison failed; see the report above")
}

fn main() {
    let reference =
        pythons().find(|python| python.minor == REFERENCE_MINOR && python.has_headers());
    let is_subject = |python: &Python| {
        !python.is_free_threaded() || (python.minor < REFERENCE_MINOR && python.has_headers())
    };
    let trial = |oracle: Oracle| match reference {
        Some(_) if !pythons().any(is_subject) => {
            support::skipped(oracle.test, "every name is CPython's own in these interpreters")
        }
        Some(reference) => Trial::test(oracle.test, move || compare(&oracle, reference)),
        None => support::skipped(oracle.test, "no release build of CPython 3.15 with Python.h"),
    };
    support::finish(ORACLES.map(trial).into())
}
