//! What the shared library imports and needs, and its size.

use std::collections::BTreeSet;
use std::process::Command;

use libtest_mimic::{Failed, Trial};

use crate::support::gnu::{self, Api, none};
use crate::support::{self, Python, ensure, run, shared_library};

/// In the stable ABI since 3.7, though 3.8's limited headers leave it out.
const UNDECLARED: &str = "PyMem_Calloc";

fn imports() -> Result<BTreeSet<String>, Failed> {
    gnu::symbols(&shared_library(), &["-D", "--undefined-only"])
}

fn python_imports() -> Result<Vec<String>, Failed> {
    let mut names = imports()?;
    names.retain(|name| name.trim_start_matches('_').starts_with("Py"));
    ensure(names.contains("Py_GetVersion"), "nm's output was not understood")?;
    Ok(names.into_iter().collect())
}

fn imports_are_allowed() -> Result<(), Failed> {
    let allowed = std::fs::read_to_string(support::root().join("tests/abi/lists/imports.txt"))?;
    let is_new = |name: &String| !allowed.lines().any(|line| line == name);
    none("not in tests/abi/lists/imports.txt", python_imports()?.into_iter().filter(is_new))
}

fn imports_are_declared(python: &'static Python) -> Result<(), Failed> {
    let mut code = "#define PY_SSIZE_T_CLEAN\n#include <Python.h>\n".to_owned();
    for name in python_imports()?.iter().filter(|&name| name != UNDECLARED) {
        code += &format!("__typeof__({name}) *use_{name};\n");
    }
    let source = gnu::product(&format!("imports-{}.c", python.label));
    std::fs::write(&source, code)?;
    run(Api { python, limited: Some(8) }.cc().arg("-fsyntax-only").arg(source)).map(drop)
}

/// The panic handler is the only user of `abort`, so the linker found no way to reach it.
fn cannot_panic() -> Result<(), Failed> {
    let handler = std::fs::read_to_string(support::root().join("capi/src/freestanding.rs"))?;
    ensure(handler.contains("libc::abort()"), "the panic handler no longer calls abort")?;
    ensure(!imports()?.contains("abort"), "the library imports abort, so a panic is reachable")
}

fn needs_only_libc() -> Result<(), Failed> {
    let section = run(Command::new("readelf").arg("-d").arg(shared_library()))?;
    let needed = section.lines().filter(|line| line.contains("(NEEDED)"));
    let (libc, others): (Vec<_>, Vec<_>) = needed.partition(|line| line.contains("[libc."));
    ensure(libc.len() == 1 && others.is_empty(), &section)
}

/// A foreign exception may pass a frame only if a table describes it, and if the frame has no
/// handler that would stop the exception. docs/internals/how-it-works.md says why that matters.
fn lets_exceptions_pass() -> Result<(), Failed> {
    let number = |text: &str| u64::from_str_radix(text, 16).ok();
    let tables = run(Command::new("readelf").arg("--debug-dump=frames").arg(shared_library()))?;
    let starts = tables.lines().filter_map(|line| line.split_once(" pc=")?.1.split_once(".."));
    let described: BTreeSet<_> = starts.filter_map(|(start, _)| number(start)).collect();
    let symbols = run(Command::new("nm").args(["-P", "--defined-only"]).arg(shared_library()))?;
    let functions = symbols.lines().filter_map(|line| match *line.split(' ').collect::<Vec<_>>() {
        [name, "t" | "T", address, _size] => Some((name, number(address)?)),
        _ => None,
    });
    let functions: Vec<_> = functions.collect();
    ensure(functions.len() > 50, "nm's output was not understood")?;
    none("without an unwind table", functions.iter().filter(|(_, at)| !described.contains(at)))?;
    let has_handler = |line: &&str| line.contains("Augmentation:") && line.contains('P');
    none("a frame has a handler", tables.lines().filter(has_handler))
}

/// The limit guards against linking `std` by accident.
fn fits_in_256_kib() -> Result<(), Failed> {
    let stripped = gnu::product("stripped.so");
    run(Command::new("strip").arg("-o").arg(&stripped).arg(shared_library()))?;
    let size = stripped.metadata()?.len();
    ensure(size <= 256 * 1024, format!("stripped, the library has {size} bytes"))
}

pub fn trials() -> Vec<Trial> {
    let skip = gnu::lacking_for_elf(&["nm", "readelf", "strip"]);
    let mut trials = vec![
        gnu::trial("imports_are_allowed", &skip, imports_are_allowed),
        gnu::trial("cannot_panic", &skip, cannot_panic),
        gnu::trial("lets_exceptions_pass", &skip, lets_exceptions_pass),
        gnu::trial("needs_only_libc", &skip, needs_only_libc),
        gnu::trial("fits_in_256_kib", &skip, fits_in_256_kib),
    ];
    let is_ordinary = |python: &&Python| !python.is_free_threaded() && !python.is_debug();
    for python in support::with_headers().into_iter().filter(is_ordinary) {
        let name = format!("{}::imports_are_declared", python.label);
        trials.push(gnu::trial(&name, &skip, || imports_are_declared(python)));
    }
    trials
}
