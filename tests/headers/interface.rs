//! Holds the names that releases promise to source code to `sources/interface.h` and
//! `sources/compat_interface.h`, and the values of the initializer macros to `sources/initializers.c`.

use std::collections::BTreeSet;
use std::fs::read_to_string;

use libtest_mimic::{Failed, Trial};

use crate::support::gnu::{self, Api, fixture, identifiers, none};
use crate::support::{self, root};

/// CPython's own macros, which the headers use, set or adjust but do not supply.
const CPYTHONS: [&str; 3] = ["PyAPI_FUNC", "PyMODINIT_FUNC", "Py_TARGET_ABI3T"];

/// Compiling the fixtures notices a name that goes. This notices one that they never had.
fn every_public_name_is_listed() -> Result<(), Failed> {
    let mut fixtures = String::new();
    for name in ["interface.h", "interface.c", "compat_interface.h", "compat.c"] {
        fixtures += &read_to_string(fixture(name))?;
    }
    let missing = crate::missing_names::all()?;
    let listed: BTreeSet<_> = identifiers(&fixtures).chain(missing.iter().map(|n| &**n)).collect();
    let mut unlisted = BTreeSet::new();
    for folder in ["include", "include/slotshim", "include/slotshim/compat"] {
        for entry in std::fs::read_dir(root().join(folder))? {
            let path = entry?.path();
            // abi3t.h only replaces names of Python.h, and tests/abi3t goes through those.
            let is_scanned = path.is_file() && !path.ends_with("abi3t.h");
            let text = if is_scanned { read_to_string(path)? } else { continue };
            for line in text.lines() {
                let mut words = identifiers(line);
                let name = match words.next() {
                    Some("define") if line.starts_with('#') => words.next(),
                    // A function's name starts its line, and a struct's follows the brace.
                    Some(word) if line.starts_with(word) || line.starts_with("} ") => Some(word),
                    _ => None,
                };
                let is_public =
                    |name: &&str| name.starts_with("Py") || name.starts_with("SlotShim_");
                let is_new = |name: &&str| !listed.contains(name) && !CPYTHONS.contains(name);
                unlisted.extend(name.filter(is_public).filter(is_new).map(str::to_owned));
            }
        }
    }
    none("in no interface list of tests/headers/sources", unlisted)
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
