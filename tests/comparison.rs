//! Runs generated class and module definitions on native CPython 3.15 and through slotshim, and
//! compares them. `tests/compare` has the generator, and the differences that are known.
//!
//! The long form: `SLOTSHIM_COMPARE_COUNT=100000 SLOTSHIM_COMPARE_SEED=2 cargo test --test comparison`

mod support;

use std::path::PathBuf;
use std::process::Command;

use libtest_mimic::{Failed, Trial};
use support::{ABI3, Python, root};

const NAME: &str = "generated_definitions_behave_as_on_3_15";
const REFERENCE_MINOR: u8 = 15;

/// The folder of a new build of the probe.
fn probe(host: &Python, limited: bool) -> Result<PathBuf, Failed> {
    let (name, flags) = if limited { ("abi3", &[ABI3][..]) } else { (&*host.label, &[][..]) };
    let folder = support::scratch(&format!("comparison/{name}"));
    support::extension(host, &root().join("tests/c/probe.c"), &folder, flags, true)?;
    Ok(folder)
}

fn compare(reference: &Python, pythons: &[&Python]) -> Result<(), Failed> {
    let setting = |name, default: &str| std::env::var(name).unwrap_or_else(|_| default.into());
    let mut driver = Command::new(&reference.path);
    driver.arg("-B").arg(root().join("tests/compare/driver.py"));
    driver.args(["--count", &setting("SLOTSHIM_COMPARE_COUNT", "2000")]);
    driver.args(["--seed", &setting("SLOTSHIM_COMPARE_SEED", "1")]);
    let mut add = |option: &str, python: &Python, folder: &PathBuf| {
        driver.args([option, &python.label]).args([&python.path, folder]);
    };
    add("--reference", reference, &probe(reference, false)?);
    let oldest = pythons.iter().find(|python| python.has_headers()).unwrap_or(&reference);
    let abi3 = probe(oldest, true)?;
    for python in pythons {
        add("--build", python, &abi3);
        if python.has_headers() && python.minor < REFERENCE_MINOR {
            add("--build", python, &probe(python, false)?);
        }
    }
    support::ensure(driver.status()?.success(), "the comparison failed; see the report above")
}

fn main() {
    // Debug builds abort on some invalid definitions, and free-threaded builds have no abi3.
    let is_plain = |python: &&Python| !python.is_debug() && !python.is_free_threaded();
    let pythons: Vec<_> = support::pythons().iter().filter(is_plain).collect();
    let reference =
        pythons.iter().find(|python| python.minor == REFERENCE_MINOR && python.has_headers());
    support::finish(vec![match reference {
        Some(&reference) => Trial::test(NAME, move || compare(reference, &pythons)),
        None => support::skipped(NAME, "no release build of CPython 3.15 with Python.h"),
    }])
}
