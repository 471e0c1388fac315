//! slotshim_compat.h supplies 3.15's limited API: all of it, as CPython declares it, only where the
//! floor lacks it, and with no import that the floor lacks.

use std::fs::read_to_string;
use std::path::Path;

use libtest_mimic::{Failed, Trial};

use crate::declared::{self, Declared, Names, reference};
use crate::support::gnu::{self, Api, fixture, identifiers, none};
use crate::support::{self, Python, ensure, run};
use crate::{missing_names, table};

/// In 3.8's stable ABI, though its Python.h leaves them out.
const UNDECLARED: [&str; 3] = ["PyMem_Calloc", "PyMember_GetOne", "PyMember_SetOne"];

/// Whatever slotshim.h lacks is either listed, and so compiled by the other trials, or missing.
fn is_complete(api: Api, reference: Api) -> Result<(), Failed> {
    let wanted = &Declared::by(reference, "Python.h")?.public;
    ensure(wanted.len() > 1000 && wanted.contains("getbufferproc"), "3.15's names were not found")?;
    let present = &Declared::by(api, "slotshim.h")?.public;
    let list =
        read_to_string(fixture("compat_interface.h"))? + &read_to_string(fixture("compat.c"))?;
    let mut known: Names = identifiers(&list).map(Into::into).collect();
    known.extend(missing_names::all());
    none("neither listed nor missing", wanted.difference(present).filter(|n| !known.contains(*n)))
}

fn compiles(api: Api, language: &str) -> Result<(), Failed> {
    let mut command = support::compiler_of(api.python, language == "c++");
    command.args(api.flag()).args(["-fsyntax-only", "-x", language]);
    run(command.arg(fixture("compat.c"))).map(drop)
}

fn steps_back(api: Api, floor: Api) -> Result<(), Failed> {
    let (before, after) = (api.macros("slotshim.h")?, api.macros("slotshim_compat.h")?);
    let is_kept = |name: &str| table::rows().iter().any(|it| it.name == name && !it.is_native(api));
    let own = &Declared::by(floor, "Python.h")?.public;
    let changed = own.iter().filter(|&name| before.get(name) != after.get(name));
    none("redefined, although the floor has them", changed.filter(|name| !is_kept(name)))
}

/// C code that takes the address of each function and variable of 3.15 that is not a macro here.
fn every_address(reference: Api) -> Result<String, Failed> {
    let names = &Declared::by(reference, "Python.h")?.exported;
    ensure(names.len() > 800, "3.15's functions were not found")?;
    let take =
        |name| format!("#ifndef {name}\n__typeof__({name}) *use_{name} = &{name};\n#endif\n");
    Ok(names.iter().map(take).collect())
}

/// Code that uses every name imports only what the floor has. `tests/abi/binary.rs` checks what the
/// library imports in its turn.
fn imports(api: Api, floor: Api) -> Result<(), Failed> {
    let source = gnu::product(&format!("compat-{}.c", api.label().replace("::", "-")));
    let addresses = reference().map(every_address).transpose()?.unwrap_or_default();
    std::fs::write(&source, format!("#include {:?}\n{addresses}", fixture("compat.c")))?;
    let (object, options) = (source.with_extension("o"), ["-O0", "-Wno-deprecated-declarations"]);
    run(api.cc().args(options).arg("-c").arg(source).arg("-o").arg(&object))?;
    imports_only_from(floor, &object)
}

pub fn imports_only_from(floor: Api, object: &Path) -> Result<(), Failed> {
    let allowed = &Declared::by(floor, "Python.h")?.in_code;
    let mut imports = gnu::symbols(object, &["--undefined-only"])?;
    imports.retain(|name| name.trim_start_matches('_').starts_with("Py"));
    ensure(imports.len() > 10, "nm's output was not understood")?;
    imports.retain(|name| !allowed.contains(name) && !UNDECLARED.contains(&name.as_str()));
    none("imported, although the floor lacks them", imports)
}

/// In a thorough run, the full API and every floor.
pub fn apis(python: &'static Python) -> Vec<Api> {
    let mut apis = Api::usual(python);
    if support::is_thorough() && !python.is_free_threaded() {
        apis.extend((9..python.minor).map(|floor| Api { python, limited: Some(floor) }));
    }
    apis
}

pub fn trials() -> Vec<Trial> {
    let skip = gnu::lacking_for_elf(&["nm", "c++"]);
    let mut trials = Vec::new();
    for api in support::sampled_headers().into_iter().flat_map(apis) {
        let name = |topic| format!("{}::{topic}", api.label());
        trials.push(gnu::trial(&name("c++"), &skip, move || compiles(api, "c++")));
        let floor = declared::at_floor(api);
        trials.push(match floor.filter(|_| api.limited.is_some()) {
            Some(floor) => gnu::trial(&name("c_and_imports"), &skip, move || imports(api, floor)),
            None => gnu::trial(&name("c"), &skip, move || compiles(api, "c")),
        });
        trials.push(match floor {
            Some(floor) => gnu::trial(&name("steps_back"), &skip, move || steps_back(api, floor)),
            None => support::skipped(&name("steps_back_and_imports"), "needs the floor's headers"),
        });
        if api.limited == Some(8) {
            trials.push(match reference() {
                Some(it) => gnu::trial(&name("is_complete"), &skip, move || is_complete(api, it)),
                None => support::skipped(&name("is_complete"), "needs the headers of 3.15"),
            });
        }
    }
    trials
}
