//! The names of 3.15's limited API that slotshim_compat.h does not supply are few, as are those that
//! slotshim_full.h refuses, and using one is a compile error that says why.

use std::process::Command;

use libtest_mimic::{Failed, Trial};

use crate::declared::Names;
use crate::support::gnu::{self, Api, none};
use crate::support::{self, ensure, root};
use crate::table;

const MOST: usize = 25;
const MOST_OF_THE_FULL_API: usize = 10;

pub fn all() -> Names {
    names(false)
}

/// Those of slotshim_full.h, or those of slotshim_compat.h.
pub fn names(is_full: bool) -> Names {
    let rows = table::rows().iter().filter(|row| row.kind == "missing" && row.is_full() == is_full);
    rows.map(|row| row.name.clone()).collect()
}

fn are_few() -> Result<(), Failed> {
    let counts = [false, true].map(|is_full| names(is_full).len());
    let are_few =
        (1..=MOST).contains(&counts[0]) && (1..=MOST_OF_THE_FULL_API).contains(&counts[1]);
    ensure(are_few, format!("{counts:?} names are missing"))
}

/// At floor 3.8 every one is refused, and at 3.15 none.
fn are_refused(api: Api, compiler: &str) -> Result<(), Failed> {
    let is_full = api.limited == Some(8);
    let names: Names =
        all().into_iter().chain(names(true).into_iter().filter(|_| is_full)).collect();
    let uses = names.iter().map(|name| format!("__typeof__({name}) *use_{name};\n"));
    let label = api.label().replace("::", "-");
    let source = gnu::product(&format!("missing-{label}-{compiler}.c"));
    std::fs::write(&source, uses.collect::<String>())?;

    let mut command = Command::new(compiler);
    command.args(["-fsyntax-only", "-w", "-include", "slotshim_full.h"]).args(api.flag());
    command.arg(if compiler.ends_with("++") { "-xc++" } else { "-xc" });
    command.args(gnu::is_clang(compiler).then_some("-ferror-limit=0"));
    command.arg("-I").arg(root().join("include")).arg("-I").arg(&api.python.include);
    let output = support::output(command.arg(source))?;
    let errors = String::from_utf8_lossy(&output.stderr);
    if api.floor() >= 15 {
        return ensure(output.status.success(), errors);
    }
    let is_explained = |name: &&String| errors.contains(&format!("error: slotshim lacks {name}: "));
    none(&format!("{errors}\nnot refused"), names.iter().filter(|name| !is_explained(name)))
}

pub fn trials() -> Vec<Trial> {
    let mut trials = vec![Trial::test("are_few", are_few)];
    let apis = support::sampled_headers().into_iter().flat_map(Api::usual);
    let apis = apis.filter(|api| api.limited == Some(8) || api.floor() >= 15);
    // The compilers take turns.
    for (api, compiler) in apis.zip(["gcc", "g++", "clang", "clang++"].into_iter().cycle()) {
        let name = format!("{}::{compiler}::are_refused", api.label());
        let body = move || are_refused(api, compiler);
        trials.push(gnu::trial(&name, &gnu::lacking(&[compiler]), body));
    }
    trials
}
