//! Holds the names that releases promise to source code to `sources/interface.h` and
//! `sources/compat_interface.h`, and the values of the initializer macros to `sources/initializers.c`.

use std::collections::BTreeSet;
use std::fs::read_to_string;
use std::path::Path;

use libtest_mimic::{Failed, Trial};

use crate::support::gnu::{self, Api, fixture, identifiers, none};
use crate::support::{self, root};
use crate::{missing_names, table};

/// Other projects' macros, which the headers use, set or adjust but do not supply.
const CPYTHONS: [&str; 6] = [
    "PYTHONCAPI_COMPAT",
    "PyAPI_FUNC",
    "PyMODINIT_FUNC",
    "PY_SSIZE_T_CLEAN",
    "Py_LIMITED_API",
    "Py_TARGET_ABI3T",
];
/// These only replace names of Python.h. `stable_abi.rs` and `tests/abi3t` go through those.
const REPLACING: [&str; 4] = ["abi3t.h", "stable_abi.h", "flag_names.h", "object_names.h"];
/// These are included only if the program asks for them. `tests/as_written` uses their names.
const OPTIONAL: [&str; 3] = ["reserved_head.h", "static_classes.h", "static_structs.h"];

/// The public names that the headers of a folder define.
fn defined_in(folder: &Path) -> Result<BTreeSet<String>, Failed> {
    let mut names = BTreeSet::new();
    for path in std::fs::read_dir(folder)?.flatten().map(|entry| entry.path()) {
        // The headers for Cython only replace names, and tests/cython uses them.
        if path.ends_with("slotshim/cython") {
            continue;
        }
        if path.is_dir() {
            names.extend(defined_in(&path)?);
        } else if path.extension() == Some("h".as_ref())
            && !REPLACING.iter().chain(&OPTIONAL).any(|name| path.ends_with(name))
        {
            names.extend(read_to_string(path)?.lines().filter_map(defined_by).map(String::from));
        }
    }
    Ok(names)
}

fn defined_by(line: &str) -> Option<&str> {
    let mut words = identifiers(line);
    let name = match words.next()? {
        "define" if line.starts_with('#') => words.next()?,
        // A function's name starts its line, and a struct's follows the brace.
        word if line.starts_with(&format!("{word}(")) || line.starts_with("} ") => word,
        _ => return None,
    };
    let is_public = ["Py", "PY", "METH_", "SlotShim_"].iter().any(|it| name.starts_with(it));
    (is_public && !CPYTHONS.contains(&name)).then_some(name)
}

/// Compiling the fixtures notices a name that goes. This notices one that they never had.
fn every_public_name_is_listed() -> Result<(), Failed> {
    let mut fixtures = String::new();
    for name in ["interface.h", "interface.c", "compat_interface.h", "compat.c", "full_interface.h"]
    {
        fixtures += &read_to_string(fixture(name))?;
    }
    let mut listed: BTreeSet<_> = identifiers(&fixtures).map(String::from).collect();
    listed.extend([false, true].into_iter().flat_map(missing_names::names));
    let in_table = table::rows().iter().map(|row| row.name.clone()).collect();
    let defined = defined_in(&root().join("include"))?;
    none("not in api/names.txt", defined.difference(&in_table))?;
    none("in no interface list of tests/headers/sources", in_table.difference(&listed))
}

pub fn trials() -> Vec<Trial> {
    let mut trials = vec![Trial::test("every_public_name_is_listed", every_public_name_is_listed)];
    let skip = gnu::lacking(&[]);
    let pythons = support::sampled_headers();
    for api in pythons.into_iter().flat_map(Api::usual) {
        let body = move || api.execute(&fixture("initializers.c"));
        trials.push(gnu::trial(&format!("{}::initializers", api.label()), &skip, body));
    }
    trials
}
