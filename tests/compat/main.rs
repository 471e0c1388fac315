//! Compares each function of `slotshim_compat.h` with CPython 3.15's own, on generated arguments.
//!
//! To add a function, write a `SUBJECT` line in a file of `c/` (see `subject.h`) and a `compare`
//! line in a file of `python/topics/` (see `python/cases.py`). New files in both are found.
//! `SLOTSHIM_SUBJECTS=PyDict` runs only the subjects whose names contain that word.

#[path = "../support/mod.rs"]
mod support;

use std::collections::BTreeSet;
use std::fs::read_to_string;
use std::path::PathBuf;
use std::process::Command;
use std::sync::{Arc, OnceLock};

use libtest_mimic::{Failed, Trial};
use support::gnu::{self, Api};
use support::{ABI3, Python, ensure, root};

type Product = OnceLock<Result<PathBuf, Failed>>;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// `Python.h` alone, with nothing linked.
    Native,
    Full,
    /// The limited API of 3.8.
    Limited,
}

/// The extension `subjects`, compiled when the first trial needs it.
struct Build {
    headers: &'static Python,
    kind: Kind,
    folder: Product,
}

impl Build {
    fn new(headers: &'static Python, kind: Kind) -> Arc<Self> {
        Arc::new(Self { headers, kind, folder: OnceLock::new() })
    }

    fn folder(&self) -> Result<PathBuf, Failed> {
        let compile = || {
            let (name, flags): (_, &[_]) = match self.kind {
                Kind::Native => ("native", &["-DNATIVE"]),
                Kind::Full => ("full", &[]),
                Kind::Limited => ("limited", &[ABI3]),
            };
            let folder = support::scratch(&format!("compat/{}-{name}", self.headers.label));
            let source = folder.join("subjects.c");
            std::fs::write(&source, module_source()?)?;
            // Optimising takes most of the compiler's time.
            let optimises = cfg!(windows) || support::is_thorough() && self.kind == Kind::Full;
            let haste = (!optimises).then_some("-O0");
            let flags = [flags, haste.as_slice()].concat();
            support::extension(self.headers, &source, &folder, &flags, self.kind != Kind::Native)?;
            Ok(folder)
        };
        self.folder.get_or_init(compile).clone()
    }
}

fn topics() -> Result<BTreeSet<PathBuf>, Failed> {
    let entries = std::fs::read_dir(root().join("tests/compat/c"))?;
    Ok(entries.flatten().map(|entry| entry.path()).collect())
}

/// Every topic's C code, followed by a module with a method for each subject.
fn module_source() -> Result<String, Failed> {
    let include = |path: PathBuf| format!("#include \"{}\"\n", path.display());
    let (mut source, mut methods) = (include(root().join("tests/compat/subject.h")), String::new());
    for topic in topics()? {
        for line in read_to_string(&topic)?.lines() {
            let subject = line.strip_prefix("SUBJECT(").and_then(|rest| rest.split_once(','));
            methods.extend(
                subject.map(|(name, _)| {
                    format!("{{\"{name}\", subject_{name}, METH_VARARGS, NULL}}, ")
                }),
            );
        }
        source += &include(topic);
    }
    Ok(format!("{source}MODULE({methods})\n"))
}

fn driver(python: &Python, action: &str) -> Command {
    let mut command = python.command();
    command.arg(root().join("tests/compat/python/driver.py")).arg(action);
    command.env("PYTHONMALLOC", "debug");
    command.envs(python.is_free_threaded().then_some(("PYTHON_GIL", "0")));
    command
}

/// What CPython's own functions do, recorded when the first trial needs it.
struct Reference {
    build: Arc<Build>,
    record: Product,
}

impl Reference {
    fn record(&self) -> Result<PathBuf, Failed> {
        let record = || {
            let folder = self.build.folder()?;
            let path = folder.join("outcomes.json");
            support::run(
                driver(self.build.headers, "record").arg(&path).env("PYTHONPATH", folder),
            )?;
            Ok(path)
        };
        self.record.get_or_init(record).clone()
    }
}

fn report(name: &str, command: &mut Command, build: &Build) -> Result<(), Failed> {
    let output = support::run(command.env("PYTHONPATH", build.folder()?))?;
    output.lines().for_each(|line| println!("{name}: {line}"));
    Ok(())
}

/// No function ends the process when it is called at the very end of finalization.
fn survives_late(name: &str, python: &Python, build: &Build) -> Result<(), Failed> {
    let output = support::run(driver(python, "late").env("PYTHONPATH", build.folder()?))?;
    output.lines().filter(|it| it.starts_with("skipped")).for_each(|it| println!("{name}: {it}"));
    ensure(output.ends_with("the late action has returned"), output)
}

/// Each name that the header maps to a function of slotshim's is compared, or exempt for a reason.
fn every_function_is_accounted_for(python: &'static Python) -> Result<(), Failed> {
    let api = Api { python, limited: Some(8) };
    let earlier = api.macros("slotshim.h")?;
    let mut supplied = api.macros("slotshim_compat.h")?;
    supplied.retain(|name, meaning| {
        let is_function = meaning.contains("slotshim_") || meaning.contains("SLOTSHIM_SHARED");
        name.starts_with("Py") && is_function && earlier.get(name) != Some(meaning)
    });
    ensure(supplied.contains_key("PyDict_GetItemRef"), "the header was not understood")?;

    let listed = |action| support::run(&mut driver(python, action));
    let (compared, exempt) = (listed("compared")?, listed("exempt")?);
    let code = topics()?.iter().map(read_to_string).collect::<Result<String, _>>()?;
    let called: BTreeSet<_> = gnu::identifiers(&code).collect();
    let is_compared = |name: &str| compared.lines().any(|it| it == name) && called.contains(name);
    let is_listed = |name: &&String| is_compared(name) || exempt.lines().any(|it| it == *name);
    gnu::none("neither compared nor exempt", supplied.keys().filter(|name| !is_listed(name)))
}

fn main() {
    let hosts = support::with_headers();
    let oldest = hosts.iter().copied().find(|python| !python.is_free_threaded());
    let abi3 = oldest.map(|python| Build::new(python, Kind::Limited));
    let is_reference = |python: &&Python| python.minor == 15 && !python.is_debug();
    let reference = hosts.iter().copied().find(is_reference).map(|python| {
        Arc::new(Reference { build: Build::new(python, Kind::Native), record: OnceLock::new() })
    });
    let oldest_debug = hosts.iter().find(|python| python.is_debug()).map(|python| &python.label);

    let mut trials = Vec::from_iter(oldest.map(|python| {
        let body = move || every_function_is_accounted_for(python);
        gnu::trial("every_function_is_accounted_for", &gnu::lacking(&[]), body)
    }));
    for python in support::pythons() {
        let own = |kind| python.has_headers().then(|| Build::new(python, kind));
        let has_abi3 = !python.is_free_threaded();
        // Before 3.10, a debug build's headers refuse the limited API.
        let has_limited = has_abi3 && !(python.is_debug() && python.minor < 10);
        let is_oldest = |label: Option<&String>| label == Some(&python.label);
        let emulates_most = is_oldest(oldest.map(|it| &it.label)) || is_oldest(oldest_debug);
        for (kind, build, is_quick) in [
            ("abi3", abi3.clone().filter(|_| has_abi3), !python.is_debug()),
            ("full", own(Kind::Full), emulates_most),
            ("own-headers-abi3", own(Kind::Limited).filter(|_| has_limited), false),
        ] {
            let name = format!("{}::{kind}", python.label);
            let is_repeat = kind == "own-headers-abi3" && is_oldest(oldest.map(|it| &it.label));
            if is_repeat || !(is_quick || support::is_thorough()) {
                continue;
            }
            let Some(build) = build else {
                trials.push(support::skipped(&name, "the headers do not allow this build"));
                continue;
            };
            if python.is_debug() {
                let (name, build) = (format!("{name}::leaks"), build.clone());
                trials.push(Trial::test(name.clone(), move || {
                    report(&name, &mut driver(python, "leaks"), &build)
                }));
                if !support::is_thorough() {
                    continue;
                }
            }
            if kind == "abi3" || python.is_free_threaded() && kind == "full" {
                let (name, build) = (format!("{name}::late"), build.clone());
                trials
                    .push(Trial::test(name.clone(), move || survives_late(&name, python, &build)));
            }
            let name = format!("{name}::outcomes");
            trials.push(match reference.clone() {
                Some(reference) => Trial::test(name.clone(), move || {
                    report(&name, driver(python, "compare").arg(reference.record()?), &build)
                }),
                None => support::skipped(&name, "needs CPython 3.15 with its headers"),
            });
        }
    }
    trials.extend(support::left_to_thorough("the other builds, and more arguments"));
    support::finish(trials)
}
