//! The names that a header leaves to a program, as the preprocessor shows them.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex};

use libtest_mimic::Failed;

use crate::support::gnu::{Api, identifiers};
use crate::support::{self, root, run};

pub type Names = BTreeSet<String>;

pub struct Declared {
    /// Every word outside the preprocessor's directives and outside strings.
    pub in_code: Names,
    /// The public macros, functions, variables, types and enumerators.
    pub public: Names,
    /// The functions and variables that an ELF interpreter exports.
    pub exported: Names,
}

impl Declared {
    /// Many trials ask about the same header, so the answers are kept.
    pub fn by(api: Api, header: &str) -> Result<Arc<Self>, Failed> {
        static KNOWN: Mutex<BTreeMap<String, Arc<Declared>>> = Mutex::new(BTreeMap::new());
        let (mut known, key) = (KNOWN.lock()?, api.label() + header);
        if !known.contains_key(&key) {
            let lines = lines(api, header)?;
            let in_code = in_code(&lines);
            let (public, exported) = (public(&lines, &in_code), exported(&lines));
            known.insert(key.clone(), Arc::new(Self { in_code, public, exported }));
        }
        Ok(known[&key].clone())
    }
}

/// The preprocessed lines of the headers in the interpreter's folder and in ours, with their
/// definitions of macros. pyconfig.h is left out, because it describes a build and not the API.
fn lines(api: Api, header: &str) -> Result<Vec<String>, Failed> {
    let options = ["-E", "-dD", "-DPY_SSIZE_T_CLEAN", "-include", header, "-xc", "/dev/null"];
    let text = run(api.cc().args(options))?;
    let (mut lines, mut is_wanted) = (Vec::new(), false);
    for line in text.lines() {
        if let Some(marker) = line.strip_prefix("# ") {
            let file = std::path::Path::new(marker.split('"').nth(1).unwrap_or_default());
            let is_near = file.starts_with(&api.python.include) || file.starts_with(root());
            is_wanted = is_near && !file.ends_with("pyconfig.h");
        } else if is_wanted {
            lines.push(line.to_owned());
        }
    }
    Ok(lines)
}

fn in_code(lines: &[String]) -> Names {
    let code = lines.iter().filter(|line| !line.starts_with('#'));
    code.flat_map(|line| line.split('"').step_by(2)).flat_map(identifiers).map(Into::into).collect()
}

fn public(lines: &[String], in_code: &Names) -> Names {
    let mut names = Names::new();
    for line in lines.iter().filter(|line| line.starts_with('#')) {
        match identifiers(line).take(2).collect::<Vec<_>>()[..] {
            ["define", name] => names.insert(name.into()),
            ["undef", name] => names.remove(name),
            _ => false,
        };
    }
    names.extend(in_code.iter().cloned());
    // An include guard ends in `_H`, and the limited API has only a pointer to `struct PyMutex`.
    names.retain(|name| is_public(name) && !name.ends_with("_H") && name != "PyMutex");
    names
}

/// The types of slots, such as `getbufferproc`, are the only names without a prefix.
pub fn is_public(name: &str) -> bool {
    let is_slot_type = |end| name.ends_with(end) && name != end && !name.contains('_');
    ["Py", "PY", "METH_"].iter().any(|prefix| name.starts_with(prefix))
        || ["func", "proc"].into_iter().any(is_slot_type)
}

fn exported(lines: &[String]) -> Names {
    let declarations = lines.iter().filter_map(|line| line.split_once("(\"default\"))) "));
    let names = declarations.filter_map(|(_, rest)| identifiers(rest.split('(').next()?).last());
    names.filter(|name| is_public(name)).map(Into::into).collect()
}

/// The same API, with the headers of the version that is its floor, if those are installed.
pub fn at_floor(api: Api) -> Option<Api> {
    let fits = |python: &&support::Python| {
        python.minor == api.floor() && python.has_headers() && !python.is_free_threaded()
    };
    match api.limited {
        None => Some(api),
        limited => support::pythons().iter().find(fits).map(|python| Api { python, limited }),
    }
}

/// The limited API of 3.15, if its headers are installed.
pub fn reference() -> Option<Api> {
    at_floor(Api { python: &support::pythons()[0], limited: Some(15) })
}
