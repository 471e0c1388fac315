//! What the header's names come to in a build, and that the header disappears as the floor rises.

use std::collections::BTreeSet;
use std::path::PathBuf;

use libtest_mimic::{Failed, Trial};

use crate::support::gnu::{self, Api, fixture, none};
use crate::support::{self, ensure, root, run};

const ACCESSORS: [&str; 3] =
    ["PyObject_GetTypeData", "PyType_GetTypeDataSize", "PyObject_GetItemData"];

/// What an example uses and 3.15's limited API lacks.
const BORROWED: [&str; 4] = [
    "-DPyObject_GetItemData=slotshim_PyObject_GetItemData",
    "-DPy_TPFLAGS_MANAGED_DICT=16",
    "-DPyObject_VisitManagedDict=slotshim_PyObject_VisitManagedDict",
    "-DPyObject_ClearManagedDict=slotshim_PyObject_ClearManagedDict",
];

/// `interface.c` as a shared object, without the library.
fn build(api: Api, name: &str, flags: &[&str]) -> Result<PathBuf, Failed> {
    let output = gnu::product(&format!("{name}-{}.so", api.label().replace("::", "-")));
    let mut command = api.cc();
    command.args(["-shared", "-O0", "-fvisibility=hidden", r#"-DHEADER="slotshim.h""#]).args(flags);
    run(command.arg(fixture("interface.c")).arg("-o").arg(&output))?;
    Ok(output)
}

/// The library's prefix on a CPython name, without the prefix.
fn shimmed(imports: &BTreeSet<String>) -> BTreeSet<&str> {
    let names = imports.iter().filter_map(|name| name.strip_prefix("slotshim_"));
    names.filter(|name| name.starts_with("Py")).collect()
}

fn symbols(api: Api) -> Result<(), Failed> {
    let plain = build(api, "plain", &[])?;
    let imports = gnu::symbols(&plain, &["-D", "--undefined-only"])?;
    let exports = gnu::symbols(&plain, &["-D", "--defined-only"])?;
    // No limited API has PyObject_GetItemData.
    for name in &ACCESSORS[..if api.limited.is_some() { 2 } else { 3 }] {
        let native = api.floor() >= 12;
        let found = (imports.contains(*name), shimmed(&imports).contains(name));
        ensure(found == (native, !native), format!("{name} is (native, shimmed): {found:?}"))?;
    }
    if api.floor() >= 15 {
        none("these come from the library", shimmed(&imports))?;
    }
    for (name, expected) in [
        ("PyInit_interface", true),
        ("PyInitU_caf_dma", true),
        ("PyInit_by_macro", true),
        ("PyInitU_th_cja", true),
        ("PyModExport_by_macro", api.floor() >= 15),
        ("PyModExportU_th_cja", api.floor() >= 15),
        ("PyModExport_interface", api.floor() >= 15),
        ("PyModExportU_caf_dma", api.floor() >= 15),
    ] {
        ensure(exports.contains(name) == expected, format!("{name} exported: {}", !expected))?;
    }
    let checked = gnu::symbols(&build(api, "checked", &["-DSLOTSHIM_CHECKED"])?, &["-D"])?;
    let found = [imports, checked].map(|names| names.contains("slotshim_check_access"));
    ensure(found == [false, true], format!("the check is in (plain, checked) builds: {found:?}"))
}

fn macros(api: Api) -> Result<(), Failed> {
    let (theirs, ours) = (api.macros("Python.h")?, api.macros("slotshim.h")?);
    let names: BTreeSet<_> = theirs.keys().chain(ours.keys()).map(String::as_str).collect();
    let mut changed = names.into_iter().filter(|&name| theirs.get(name) != ours.get(name));
    let is_ours = |name: &str| name.starts_with("SLOTSHIM_") || name.starts_with("SlotShim_");
    match api.floor() {
        15.. => none("redefined", changed.filter(|name| !is_ours(name))),
        12.. => {
            let accessors = &ACCESSORS[..if api.limited.is_some() { 2 } else { 3 }];
            none("redefined", changed.filter(|name| accessors.contains(name)))
        }
        _ => ensure(changed.any(|name| name == ACCESSORS[0]), "the accessor is not mapped"),
    }
}

/// The limited API hides the fields of every struct but the object header, whose fields all start
/// with `ob_`. From 3.15, abi3t hides those too, and `PyModuleDef` with them.
fn examples_are_opaque(api: Api) -> Result<(), Failed> {
    for entry in std::fs::read_dir(root().join("examples"))? {
        let path = entry?.path();
        if path.extension().is_none_or(|extension| extension != "c") {
            continue;
        }
        let text = std::fs::read_to_string(&path)?;
        let fields = gnu::identifiers(&text).filter(|word| word.starts_with("ob_"));
        none(&path.to_string_lossy(), fields)?;
        let hidden = api.floor() >= 15;
        let abi3t = hidden.then_some("-DPy_TARGET_ABI3T=0x030F0000");
        let borrowed = BORROWED.iter().filter(|_| api.floor() >= 15);
        run(api.cc().arg("-fsyntax-only").args(abi3t).args(borrowed).arg(path))?;
    }
    Ok(())
}

pub fn trials() -> Vec<Trial> {
    let (unix, elf) = (gnu::lacking(&[]), gnu::lacking_for_elf(&["nm"]));
    let mut trials = Vec::new();
    for python in support::sampled_headers() {
        for api in Api::usual(python) {
            let name = |topic| format!("{}::{topic}", api.label());
            trials.push(gnu::trial(&name("symbols"), &elf, move || symbols(api)));
            trials.push(gnu::trial(&name("macros"), &unix, move || macros(api)));
            if api.limited == Some(python.minor) {
                let body = move || examples_are_opaque(api);
                trials.push(gnu::trial(&name("examples_are_opaque"), &unix, body));
            }
        }
    }
    trials
}
