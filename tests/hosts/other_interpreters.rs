//! The library refuses interpreters that are too old or not CPython, and serves future ones.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use libtest_mimic::{Failed, Trial};

use crate::support::gnu;
use crate::support::gnu::fixture;
use crate::support::{self, ABI3, ABI3T, Python, ensure, root, run};

const PYPY: &str = "3.10.14 (75b3de9d9035, Apr 21 2024)\n[PyPy 7.3.16 with GCC 10.2.1]";
const PRESENT: &str = "3.15.0 (main)";
const FUTURE: &str = "3.16.0 (main)";
const RUNNER: &str = "tests/behaviour/python/runner.py";
/// What the library looks for on 3.15, and the stable ABI does not promise.
const UNSTABLE: [&str; 6] = [
    "PyObject_GetItemData",
    "PyObject_GetItemData_DuringGC",
    "PyObject_VisitManagedDict",
    "PyObject_ClearManagedDict",
    "PyFrame_GetBack",
    "PyUnicode_DATA",
];
const WRAP: &str = "-Wl,--wrap=Py_GetVersion";

/// A CPython 3.7 on PATH or in pyenv.
fn old_python() -> Option<PathBuf> {
    let home = std::env::var_os("HOME").map(|home| Path::new(&home).join(".pyenv"));
    let pyenv = std::env::var_os("PYENV_ROOT").map(PathBuf::from).or(home).unwrap_or_default();
    let versions = std::fs::read_dir(pyenv.join("versions")).into_iter().flatten().flatten();
    let installed = versions.map(|entry| entry.path().join("bin/python3.7"));
    let works = |path: &PathBuf| run(Command::new(path).args(["-c", "import ctypes"])).is_ok();
    installed.chain(["python3.7".into()]).find(works)
}

/// The whole library, with `claim.c` between it and `Py_GetVersion`.
fn credulous_library() -> Result<PathBuf, Failed> {
    static LIBRARY: OnceLock<Result<PathBuf, Failed>> = OnceLock::new();
    let link = || {
        let library = gnu::product("credulous.so");
        let mut command = support::compiler(support::with_headers()[0]);
        command.args(["-shared", WRAP, "-Wl,--gc-sections,-Bsymbolic,-u,slotshim_PyType_FromSpec"]);
        command.arg(fixture("claim.c")).arg(support::static_library()).arg("-o").arg(&library);
        run(&mut command).map(|_| library)
    };
    LIBRARY.get_or_init(link).clone()
}

fn is_refused(mut python: Command, library: &Path, version: &str) -> Result<(), Failed> {
    run(python.arg(fixture("unsupported.py")).arg(library).arg(version)).map(drop)
}

fn claiming(python: &Python, version: &str) -> Command {
    let mut command = python.command();
    command.env("CLAIMED_VERSION", version);
    command
}

/// The examples and the probes as cp38-abi3, with `claim.c`. They are built once.
fn extensions(python: &Python) -> Result<PathBuf, Failed> {
    static FOLDER: OnceLock<Result<PathBuf, Failed>> = OnceLock::new();
    let build = || {
        let folder = gnu::product("extensions");
        std::fs::create_dir_all(&folder)?;
        let examples = std::fs::read_dir(root().join("examples"))?.flatten();
        let examples = examples.map(|entry| entry.path());
        let examples = examples.filter(|path| path.extension().is_some_and(|suffix| suffix == "c"));
        let probes = ["tests/behaviour/c/probe.c", "tests/behaviour/c/consumer.c"]
            .map(|path| root().join(path));
        let claim = fixture("claim.c");
        let flags = [ABI3, WRAP, &claim.to_string_lossy()];
        for source in examples.chain(probes) {
            support::extension(python, &source, &folder, &flags, true)?;
        }
        Ok(folder)
    };
    FOLDER.get_or_init(build).clone()
}

/// Runs a script of the project, or a module of cases from the fixtures, as a claimed version.
fn serves(python: &Python, version: &str, script: &[&str]) -> Result<(), Failed> {
    let path = std::env::join_paths([extensions(python)?, fixture("")])?;
    let mut command = claiming(python, version);
    command.env("PYTHONPATH", path).env("PYTHONHOME", &python.prefix);
    run(command.current_dir(root()).args(script)).map(drop)
}

fn serves_the_future(python: &Python) -> Result<(), Failed> {
    serves(python, FUTURE, &["examples/use.py"])?;
    serves(python, FUTURE, &[RUNNER, "future"])
}

fn needs_no_descriptors(python: &Python) -> Result<(), Failed> {
    [PRESENT, FUTURE]
        .iter()
        .try_for_each(|version| serves(python, version, &[RUNNER, "undescribed"]))
}

/// A copy of the interpreter in which the last letter of each `UNSTABLE` function's name differs.
fn without_unstable_functions(python: &Python) -> Result<Python, Failed> {
    let mut program = std::fs::read(&python.path)?;
    for name in UNSTABLE {
        let name = format!("{name}\0");
        let start = program.windows(name.len()).position(|bytes| bytes == name.as_bytes());
        program[start.ok_or(format!("the program lacks {name}"))? + name.len() - 2] = b'_';
    }
    // Another process writes the copy. If this one did, a thread that forks meanwhile would hold
    // the file open, and it could not be run.
    let (content, path) = (gnu::product("lacking.bin"), gnu::product("lacking"));
    std::fs::write(&content, program)?;
    run(Command::new("install").arg(content).arg(&path))?;
    Ok(Python { path, ..python.clone() })
}

fn needs_only_the_stable_abi(python: &Python) -> Result<(), Failed> {
    let copy = without_unstable_functions(python)?;
    [PRESENT, FUTURE]
        .iter()
        .try_for_each(|version| serves(&copy, version, &[RUNNER, "lacking"]))?;
    string_storage_is_checked(python, &copy)
}

/// On a later version that hides the storage of strings, only a binary that uses it is refused.
fn string_storage_is_checked(python: &Python, lacking: &Python) -> Result<(), Failed> {
    const IMPORT: &str = "try: import storage; print(storage.first('€'))\n\
        except ImportError as error: print(error)";
    let [wrap, claim] = support::posing_as_later();
    for (uses, flags) in [
        (false, [ABI3, "-O0", "-DSLOTS"]),
        (false, [ABI3T, "-O2", "-DSLOTS"]),
        (true, [ABI3T, "-O2", "-DSLOTS"]),
        (true, [ABI3, "-O0", "-DSINGLE_PHASE"]),
        (true, ["-DPy_LIMITED_API=0x030F0000", "-O2", "-DMULTI_PHASE"]),
    ] {
        let (folder, uses_flag) =
            (support::scratch("hosts/storage"), format!("-DUSES={}", u8::from(uses)));
        let flags = [&flags[..], &[&wrap, &claim, &uses_flag]].concat();
        support::extension(python, &fixture("storage.c"), &folder, &flags, true)?;
        for (python, version, is_hidden) in
            [(python, FUTURE, false), (lacking, PRESENT, false), (lacking, FUTURE, true)]
        {
            let mut command = claiming(python, version);
            let printed = run(command
                .env("PYTHONHOME", &python.prefix)
                .current_dir(&folder)
                .args(["-c", IMPORT]))?;
            let expected =
                if uses && is_hidden { "does not export all of PyUnicode_DATA" } else { "8364" };
            ensure(printed.contains(expected), format!("{flags:?} as {version}: {printed}"))?;
        }
    }
    Ok(())
}

pub fn trials() -> Vec<Trial> {
    let skip = gnu::lacking_for_elf(&[]);
    let old = old_python();
    let absent = skip.clone().or(old.is_none().then(|| "no CPython 3.7".into()));
    let mut trials = vec![gnu::trial("3.7::is_refused", &absent, || {
        is_refused(Command::new(old.unwrap()), &support::shared_library(), "3.7.")
    })];
    for python in support::pythons() {
        let body = || is_refused(claiming(python, PYPY), &credulous_library()?, PYPY);
        trials.push(gnu::trial(&format!("{}::as_pypy_is_refused", python.label), &skip, body));
    }
    let is_newest =
        |python: &&Python| python.minor == 15 && !python.is_free_threaded() && !python.is_debug();
    let newest: Vec<_> = support::with_headers().into_iter().filter(is_newest).collect();
    if newest.is_empty() {
        trials.push(support::skipped("as_3.16_is_served", "no CPython 3.15"));
    }
    for python in newest {
        let name = format!("{}::as_3.16_is_served", python.label);
        trials.push(gnu::trial(&name, &skip, || serves_the_future(python)));
        let name = format!("{}::without_descriptors_is_served", python.label);
        trials.push(gnu::trial(&name, &skip, || needs_no_descriptors(python)));
        let exports = gnu::symbols(&python.path, &["--dynamic", "--defined-only"]);
        let is_shared = !exports.is_ok_and(|names| names.contains(UNSTABLE[0]));
        let skip = skip.clone().or(is_shared.then(|| "its functions are in libpython".into()));
        let name = format!("{}::with_only_the_stable_abi_is_served", python.label);
        trials.push(gnu::trial(&name, &skip, || needs_only_the_stable_abi(python)));
    }
    trials
}
