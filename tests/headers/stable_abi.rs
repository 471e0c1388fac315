//! A limited-API build is right on every version that its floor allows, whichever version's
//! headers made it.

use std::collections::{BTreeMap, BTreeSet};

use libtest_mimic::{Failed, Trial};

use crate::declared::{self, Declared};
use crate::support::gnu::{self, Api, fixture, identifiers, none};
use crate::support::{self, Python, run};

/// 3.8, and the floors on either side of the change to immortal objects.
const FLOORS: [u8; 3] = [8, 11, 12];

/// How the names of the macros start that no portable build can use. The parser's went with the
/// parser in 3.10. The others read the thread state in 3.8's headers, and so do not compile.
const UNUSABLE: [&str; 4] =
    ["PyParser_", "Py_EnterRecursiveCall", "Py_LeaveRecursiveCall", "Py_TRASHCAN_"];

fn allowed_by(api: Api) -> impl Iterator<Item = &'static Python> {
    let all = support::pythons().iter();
    all.filter(move |python| python.minor >= api.floor() && !python.is_free_threaded())
}

fn runs_everywhere(api: Api) -> Result<(), Failed> {
    let folder = support::scratch(&format!("stable_abi/{}", api.label().replace("::", "-")));
    let flag = api.flag().unwrap_or_default();
    let flags = [&*flag, "-fvisibility=hidden"];
    support::extension(api.python, &fixture("portable.c"), &folder, &flags, false)?;
    for python in allowed_by(api) {
        run(python.command().arg(fixture("portable.py")).current_dir(&folder))?;
    }
    Ok(())
}

/// The words that the public macros expand to, each with one of the macros that use it.
fn words_in_macros(api: Api) -> Result<BTreeMap<String, String>, Failed> {
    let macros = api.macros("slotshim.h")?;
    let mut words = BTreeMap::new();
    let is_usable = |name: &&String| {
        name.starts_with("Py") && !UNUSABLE.iter().any(|start| name.starts_with(start))
    };
    for public in macros.keys().filter(is_usable) {
        let mut pending = vec![public.as_str()];
        let mut seen = BTreeSet::new();
        while let Some(word) = pending.pop() {
            match macros.get(word) {
                Some(body) if seen.insert(word) => pending.extend(identifiers(body)),
                Some(_) => {}
                None => drop(words.insert(word.to_owned(), public.clone())),
            }
        }
    }
    words.retain(|word, _| word.trim_start_matches('_').starts_with("Py"));
    Ok(words)
}

/// Those of `words` that the interpreter exports.
fn exported<'a>(
    python: &Python,
    words: impl Iterator<Item = &'a String>,
) -> Result<BTreeSet<String>, Failed> {
    let code =
        "import ctypes, sys; print(*(w for w in sys.argv[1:] if hasattr(ctypes.pythonapi, w)))";
    let listing = run(python.command().args(["-c", code]).args(words))?;
    Ok(listing.split_whitespace().map(Into::into).collect())
}

/// No macro expands to a symbol that its own version exports and another one lacks.
fn macros_need_no_other_symbols(api: Api) -> Result<(), Failed> {
    let words = words_in_macros(api)?;
    let own = exported(api.python, words.keys())?;
    for python in allowed_by(api).filter(|python| !python.is_debug()) {
        let present = exported(python, own.iter())?;
        let missing = own.difference(&present).map(|symbol| (&words[symbol], symbol));
        none(&format!("{} lacks what these macros call", python.label), missing)?;
    }
    Ok(())
}

/// portable.c bypasses each macro of Python.h that hides a function which the floor lacks.
fn every_hidden_function_is_tried(api: Api, floor: Api) -> Result<(), Failed> {
    let (macros, source) =
        (api.macros("Python.h")?, std::fs::read_to_string(fixture("portable.c"))?);
    let (own, of_floor) = (Declared::by(api, "Python.h")?, Declared::by(floor, "Python.h")?);
    let hidden =
        own.exported.difference(&of_floor.in_code).filter(|name| macros.contains_key(*name));
    none("not tried", hidden.filter(|name| !source.contains(&format!("undef {name}\n"))))
}

pub fn trials() -> Vec<Trial> {
    let skip = gnu::lacking(&[]);
    let mut trials = Vec::new();
    for python in support::sampled_headers() {
        if python.is_free_threaded() {
            continue;
        }
        for floor in FLOORS.into_iter().filter(|&floor| floor <= python.minor) {
            let api = Api { python, limited: Some(floor) };
            let name = |topic| format!("{}::{topic}", api.label());
            trials.push(gnu::trial(&name("runs_everywhere"), &skip, move || runs_everywhere(api)));
            if floor == 8 {
                let body = move || macros_need_no_other_symbols(api);
                trials.push(gnu::trial(&name("macros_need_no_other_symbols"), &skip, body));
                let name = name("every_hidden_function_is_tried");
                trials.push(match declared::at_floor(api) {
                    Some(it) => {
                        gnu::trial(&name, &skip, move || every_hidden_function_is_tried(api, it))
                    }
                    None => support::skipped(&name, "needs the floor's headers"),
                });
            }
        }
    }
    trials
}
