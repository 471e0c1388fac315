//! `SLOTSHIM_TARGET_ABI3T`: one binary, from any version's headers, runs with the GIL and without.

#[path = "../support/mod.rs"]
mod support;

use std::path::{Path, PathBuf};
use std::process::Command;

use libtest_mimic::{Failed, Trial};
use support::gnu::{self, fixture, none};
use support::{Python, ensure, run};

/// What abi3t forbids, and a word of the mend that the compiler must print.
const FORBIDDEN: [(&str, &str); 8] = [
    ("struct Thing { PyObject_HEAD int x; };", "SLOTSHIM_RESERVE_HEAD"),
    ("struct Thing { PyObject_VAR_HEAD int x; };", "SLOTSHIM_RESERVE_HEAD"),
    ("struct { PyObject base; } thing = {PyObject_HEAD_INIT(NULL)};", "Py_mod_exec"),
    (
        "struct { PyVarObject base; } thing = {PyVarObject_HEAD_INIT(NULL, 0)};",
        "SlotShim_StaticType",
    ),
    ("PyModuleDef def = {PyModuleDef_HEAD_INIT};", "SLOTSHIM_RESERVE_HEAD"),
    ("void f(PyObject *o) { Py_SET_TYPE(o, &PyList_Type); }", "SLOTSHIM_RESERVE_HEAD"),
    ("void *f(PyObject *o) { return o->ob_type; }", "use_Py_TYPE"),
    ("long f(PyVarObject *o) { return o->ob_size; }", "use_Py_SIZE"),
];

fn target(floor: u8) -> String {
    format!("-DSLOTSHIM_TARGET_ABI3T=0x03{floor:02X}0000")
}

fn build(headers: &Python, floor: u8, header: &str) -> Result<PathBuf, Failed> {
    let folder = support::scratch(&format!("abi3t/{}-{floor}-{header}", headers.label));
    let flags = [target(floor), format!("-DHEADER=\"{header}\"")];
    let flags: Vec<_> = flags.iter().map(String::as_str).collect();
    support::extension(headers, &fixture("opaque.c"), &folder, &flags, true)?;
    Ok(folder)
}

fn runs_in(python: &Python, folder: &Path) -> Result<(), Failed> {
    let mut command = python.command();
    // The module itself must keep the GIL off.
    command.env("PYTHONPATH", folder).env_remove("PYTHON_GIL").env("PYTHONMALLOC", "debug");
    run(command.arg(fixture("use_opaque.py"))).map(drop)
}

fn runs_everywhere(headers: &Python, floor: u8, header: &str) -> Result<(), Failed> {
    let folder = build(headers, floor, header)?;
    // The lowest floor runs everywhere, and a higher one only on the version that it names.
    let is_tried = |python: &&Python| floor == 8 || python.minor == floor;
    for python in support::pythons().iter().filter(is_tried) {
        if cfg!(windows) && python.is_free_threaded() != headers.is_free_threaded() {
            println!("skipped {}: on Windows it has another DLL", python.label);
        } else {
            runs_in(python, &folder)?;
        }
    }
    Ok(())
}

/// The same source is right for CPython's own abi3t, which shows that the expected values are.
fn runs_natively(headers: &Python) -> Result<(), Failed> {
    let folder = support::scratch(&format!("abi3t/{}-native", headers.label));
    let flags = ["-DPy_TARGET_ABI3T=0x030F0000", "-DHEADER=<Python.h>"];
    support::extension(headers, &fixture("opaque.c"), &folder, &flags, false)?;
    support::pythons()
        .iter()
        .filter(|python| python.minor >= 15)
        .try_for_each(|python| runs_in(python, &folder))
}

/// A later version gets the module or an `ImportError`, whatever it does to `PyModuleDef`.
fn later_version_is_checked(headers: &Python, python: &Python) -> Result<(), Failed> {
    let folder = support::scratch("abi3t/later");
    let [wrap, claim] = support::posing_as_later();
    let flags = [support::ABI3T, "-DHEADER=\"slotshim.h\"", &wrap, &claim];
    support::extension(headers, &fixture("opaque.c"), &folder, &flags, true)?;
    let mut command = python.command();
    command.env("PYTHONPATH", std::env::join_paths([folder, fixture("")])?);
    command.envs([support::later_version(python)]);
    run(command.arg(fixture("later.py"))).map(drop)
}

fn preprocessor(headers: &Python, flag: &str) -> Command {
    let mut command = support::compiler(headers);
    command.args([flag, "-include", "slotshim.h", "-xc"]);
    command
}

fn forbidden_code_is_refused(headers: &Python) -> Result<(), Failed> {
    for (code, mend) in FORBIDDEN {
        let source = gnu::product(&format!("forbidden-{}.c", headers.label));
        std::fs::write(&source, code)?;
        let output =
            support::output(preprocessor(headers, &target(8)).arg("-fsyntax-only").arg(source))?;
        let printed = String::from_utf8_lossy(&output.stderr);
        ensure(!output.status.success() && printed.contains(mend), format!("{code}\n{printed}"))?;
    }
    Ok(())
}

/// Each header gives sections that lock, also to a source that asks for 3.15's abi3t itself.
fn sections_lock_with_any_header(headers: &Python) -> Result<(), Failed> {
    for header in ["slotshim.h", "customslots.h", "extensibletype.h"] {
        let source = gnu::product(&format!("section-{}.c", headers.label));
        let start = format!("#define Py_TARGET_ABI3T 0x030F0000\n#include \"{header}\"\n");
        let code =
            "void f(PyObject *o) { Py_BEGIN_CRITICAL_SECTION(o); Py_END_CRITICAL_SECTION(); }";
        std::fs::write(&source, start + code)?;
        let assembly =
            run(support::compiler(headers).arg(target(8)).args(["-S", "-o-"]).arg(source))?;
        ensure(
            assembly.contains("slotshim_PyCriticalSection_Begin"),
            format!("{header}: no lock"),
        )?;
    }
    Ok(())
}

/// The public macros and inline functions that lead to a field of an object's header.
fn names_that_read_fields(headers: &Python, flag: &str) -> Result<Vec<String>, Failed> {
    let text = run(preprocessor(headers, flag).args(["-E", "-P", "-dD", "/dev/null"]))?;
    let listing = gnu::product(&format!("expanded-{}{flag}.c", headers.label));
    std::fs::write(&listing, text)?;
    let mut scan = Command::new(&support::pythons()[0].path);
    Ok(run(scan.arg(fixture("scan.py")).arg(listing))?.lines().map(Into::into).collect())
}

fn nothing_assumes_a_layout(headers: &Python, floor: u8) -> Result<(), Failed> {
    none("these read an object's header", names_that_read_fields(headers, &target(floor))?)?;
    if floor > 8 || headers.is_free_threaded() {
        return Ok(());
    }
    let without_mode = names_that_read_fields(headers, support::ABI3)?;
    let missed = ["Py_TYPE", "Py_XDECREF", "PyList_Check", "PyObject_HEAD"];
    none(
        "the scan misses",
        missed.iter().filter(|&name| !without_mode.iter().any(|found| found == name)),
    )
}

fn main() {
    let unix = gnu::lacking(&[]);
    let mut trials: Vec<Trial> =
        support::left_to_thorough("the headers in between").into_iter().collect();
    if !support::pythons().iter().any(Python::is_free_threaded) {
        trials.push(support::skipped("without the GIL", "no free-threaded CPython"));
    }
    let newest = support::pythons().iter().find(|it| it.minor == 15 && it.is_free_threaded());
    trials.push(match newest {
        Some(python) => gnu::trial("as_3.16t", &gnu::lacking_for_elf(&[]), || {
            later_version_is_checked(support::with_headers()[0], python)
        }),
        None => support::skipped("as_3.16t", "no free-threaded CPython 3.15"),
    });
    for headers in support::sampled_headers() {
        let name = |topic: &str| format!("{}::{topic}", headers.label);
        let mut floors = vec![(8, "slotshim.h"), (headers.minor, "slotshim_compat.h")];
        floors.extend((headers.minor == 15).then_some((12, "slotshim.h")));
        for (floor, header) in floors {
            let body = move || runs_everywhere(headers, floor, header);
            trials.push(Trial::test(name(&format!("floor_3.{floor}::{header}")), body));
            let body = move || nothing_assumes_a_layout(headers, floor);
            trials.push(gnu::trial(
                &name(&format!("floor_3.{floor}::{header}::scan")),
                &unix,
                body,
            ));
        }
        trials.push(gnu::trial(&name("forbidden"), &unix, || forbidden_code_is_refused(headers)));
        trials
            .push(gnu::trial(&name("sections"), &unix, || sections_lock_with_any_header(headers)));
        if headers.minor >= 15 {
            trials.push(gnu::trial(&name("native"), &unix, || runs_natively(headers)));
        }
    }
    support::finish(trials)
}
