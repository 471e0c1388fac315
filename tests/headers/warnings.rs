//! The headers set off no optional warning that Python.h does not set off itself.

use std::collections::BTreeSet;
use std::process::Command;

use libtest_mimic::{Failed, Trial};

use crate::support::gnu::{self, Api, fixture};
use crate::support::{self, Python, ensure, root};

const COMMON: &str = "-Wall -Wextra -Wpedantic -Wcast-qual -Wcast-align -Wconversion \
    -Wsign-conversion -Wshadow -Wundef -Wredundant-decls -Wmissing-declarations -Wwrite-strings";
const C: &str = "-xc -std=c11 -Wstrict-prototypes -Wmissing-prototypes -Wbad-function-cast \
    -Wdeclaration-after-statement -Wc++-compat -Wnested-externs";
const CPP: &str = "-xc++ -std=c++11 -Wold-style-cast -Wzero-as-null-pointer-constant -Wextra-semi";

const COMPILERS: [(&str, &str); 4] = [("gcc", C), ("g++", CPP), ("clang", C), ("clang++", CPP)];

/// A warning that only this kind of compiler has.
fn own_warning(compiler: &str) -> &'static str {
    match (gnu::is_clang(compiler), compiler.ends_with("++")) {
        (true, _) => "-Wcomma",
        (false, true) => "-Wuseless-cast",
        (false, false) => "-Wlogical-op",
    }
}

/// The options that a compiler's output names.
fn options(output: &str) -> BTreeSet<&str> {
    output.lines().filter_map(|line| Some(line.strip_suffix(']')?.rsplit_once(" [")?.1)).collect()
}

/// `search` is the option that names Python's headers. `-isystem` makes those silent.
fn adds_none(api: Api, compiler: &str, flags: &str, search: &str) -> Result<(), Failed> {
    let compile = |header: &str| {
        let mut command = Command::new(compiler);
        command.arg("-fsyntax-only").args(flags.split_whitespace()).args(api.flag());
        command.arg("-I").arg(root().join("include")).arg(search).arg(&api.python.include);
        let output = support::output(command.arg(header).arg(fixture("quiet.c")))?;
        let text = String::from_utf8_lossy(&output.stderr).into_owned();
        ensure(output.status.success(), &text).map(|()| text)
    };
    let ours = compile("-DWITH_SLOTSHIM")?;
    let theirs = if ours.is_empty() { String::new() } else { compile("-UWITH_SLOTSHIM")? };
    let added: Vec<_> = options(&ours).difference(&options(&theirs)).copied().collect();
    ensure(added.is_empty(), format!("{added:?} in\n{ours}"))
}

/// These versions' headers between them reach every branch of ours.
fn is_sampled(python: &&Python) -> bool {
    !python.is_debug() && matches!(python.minor, 8 | 10 | 13 | 15..)
}

pub fn trials() -> Vec<Trial> {
    let mut trials = Vec::new();
    for (compiler, language) in COMPILERS {
        let (skip, own) = (gnu::lacking(&[compiler]), own_warning(compiler));
        for python in support::sampled_headers().into_iter().filter(is_sampled) {
            for api in Api::usual(python).into_iter().filter(|api| api.limited.unwrap_or(8) == 8) {
                let flags = format!("{COMMON} {language} {own}");
                let body = move || {
                    if api.limited.is_some() {
                        let abi3t = format!("{flags} -DSLOTSHIM_TARGET_ABI3T=0x03080000");
                        adds_none(Api { limited: None, ..api }, compiler, &abi3t, "-isystem")?;
                        let as_written =
                            abi3t + " -DSLOTSHIM_RESERVE_HEAD -DSLOTSHIM_STATIC_CLASSES";
                        adds_none(Api { limited: None, ..api }, compiler, &as_written, "-I")?;
                    }
                    adds_none(api, compiler, &flags, "-I")?;
                    adds_none(api, compiler, &flags, "-isystem")
                };
                trials.push(gnu::trial(&format!("{}::{compiler}", api.label()), &skip, body));
            }
        }
    }
    trials
}
