//! slotshim_full.h supplies its names in each mode and language, with no import that the floor
//! lacks, and under the full API only where the version lacks them.

use libtest_mimic::{Failed, Trial};

use crate::compat_names::imports_only_from;
use crate::declared::{self, Declared};
use crate::support::gnu::{self, Api, fixture, none};
use crate::support::{self, run};
use crate::table;

fn compiles(api: Api, is_abi3t: bool) -> Result<(), Failed> {
    let flag = api.flag().map(|flag| match is_abi3t {
        true => flag.replace("Py_LIMITED_API", "SLOTSHIM_TARGET_ABI3T"),
        false => flag,
    });
    let mut cpp = support::compiler_of(api.python, true);
    run(cpp.args(&flag).args(["-fsyntax-only", "-xc++"]).arg(fixture("full.c")))?;
    let object = gnu::product(&format!("full-{}-{is_abi3t}.o", api.label().replace("::", "-")));
    let mut c = support::compiler(api.python);
    run(c.args(&flag).args(["-O0", "-c"]).arg(fixture("full.c")).arg("-o").arg(&object))?;
    let floor = declared::at_floor(api).filter(|_| api.limited.is_some());
    floor.map_or(Ok(()), |floor| imports_only_from(floor, &object))
}

fn steps_back(api: Api) -> Result<(), Failed> {
    let (before, after) = (api.macros("slotshim_compat.h")?, api.macros("slotshim_full.h")?);
    let is_kept = |name: &str| table::rows().iter().any(|it| it.name == name && !it.is_native(api));
    let own = &Declared::by(api, "Python.h")?.public;
    let changed = own.iter().filter(|&name| before.get(name) != after.get(name));
    none("redefined, although the version has them", changed.filter(|name| !is_kept(name)))
}

pub fn trials() -> Vec<Trial> {
    let skip = gnu::lacking_for_elf(&["nm", "c++"]);
    let mut trials = Vec::new();
    for python in support::sampled_headers() {
        for api in Api::usual(python) {
            let name = |topic| format!("{}::{topic}", api.label());
            trials.push(gnu::trial(&name("compiles"), &skip, move || compiles(api, false)));
            trials.push(match api.limited {
                Some(_) => gnu::trial(&name("abi3t"), &skip, move || compiles(api, true)),
                None => gnu::trial(&name("steps_back"), &skip, move || steps_back(api)),
            });
        }
    }
    trials
}
