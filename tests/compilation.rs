//! The headers compile without warnings, for every version, language and company.

#[path = "support/gnu.rs"]
mod gnu;
mod support;

use std::path::{Path, PathBuf};
use std::process::Command;

use gnu::{Api, fixture};
use libtest_mimic::{Failed, Trial};
use support::{ensure, root, run};

const SLOTSHIM: &str = r#"-DHEADER="slotshim.h""#;
const EVERYTHING: &str = r#"-DHEADER="extensibletype.h""#;

const HEADERS: &[(&str, &[&str])] = &[
    ("slotshim.h", &[SLOTSHIM]),
    ("customslots.h", &[r#"-DHEADER="customslots.h""#]),
    ("extensibletype.h", &[EVERYTHING]),
    ("pep620.h", &[r#"-DHEADER="slotshim/pep620.h""#]),
    ("checked", &[SLOTSHIM, "-DSLOTSHIM_CHECKED"]),
];

const FORCED: &[(&str, &[&str])] = &[
    ("structmember.h_later", &["-include", "slotshim.h"]),
    ("own_names", &["-include", "slotshim.h", "-DOWN_NAMES", "-DCLEAN_AS_ONE"]),
];

const WITH_COMPAT: &[(&str, &[&str])] = &[
    ("before", &[SLOTSHIM, "-DFIRST=<pythoncapi_compat.h>"]),
    ("after", &[SLOTSHIM, "-DLAST=<pythoncapi_compat.h>"]),
    ("after_forced", &[SLOTSHIM, "-include", "slotshim.h", "-DFIRST=<pythoncapi_compat.h>"]),
];

#[derive(Clone)]
struct Language {
    compiler: &'static str,
    standard: &'static str,
    skip: Option<String>,
}

impl Language {
    fn all() -> Vec<Self> {
        let mut all = Vec::new();
        for (c, cpp) in [("gcc", "g++"), ("clang", "clang++")] {
            for (compiler, standard) in [(c, "c11"), (cpp, "c++11"), (cpp, "c++20")] {
                all.push(Self { compiler, standard, skip: gnu::lacking(&[compiler]) });
            }
        }
        all
    }

    fn trial(&self, api: Api, name: &str, source: &str, flags: &[&str]) -> Trial {
        let mut command = Command::new(self.compiler);
        command.args(["-fsyntax-only", "-Wall", "-Wextra", "-Werror"]);
        command.arg(format!("-std={}", self.standard));
        command.arg(if self.standard == "c11" { "-xc" } else { "-xc++" });
        command.arg("-I").arg(root().join("include")).arg("-I").arg(&api.python.include);
        command.args(api.flag()).args(flags).arg(fixture(source));
        let name = format!("{}::{}::{}::{name}", api.label(), self.compiler, self.standard);
        gnu::trial(&name, &self.skip, move || run(&mut command).map(drop))
    }
}

/// The folder of pythoncapi_compat.h, of which mypy has a copy.
fn compat_folder() -> Option<PathBuf> {
    if let Some(folder) = std::env::var_os("SLOTSHIM_COMPAT_DIR") {
        return Some(folder.into());
    }
    let code = "import mypyc; print(mypyc.__path__[0])";
    let package = run(Command::new("python3").args(["-c", code])).ok()?;
    let folder = Path::new(package.trim_end()).join("lib-rt");
    folder.join("pythoncapi_compat.h").is_file().then_some(folder)
}

/// A build whose floor or headers are unsupported. `patch` follows the real `Python.h`.
fn is_refused(api: Api, name: &str, patch: &str, flag: &str, words: &str) -> Result<(), Failed> {
    let source = gnu::product(&format!("{name}-{}.c", api.python.label));
    std::fs::write(&source, format!("#include <Python.h>\n{patch}\n#include \"slotshim.h\"\n"))?;
    let output = support::output(api.cc().args(["-fsyntax-only", flag]).arg(source))?;
    let errors = String::from_utf8_lossy(&output.stderr);
    let first = errors.lines().find(|line| line.contains("error"));
    ensure(!output.status.success() && first.is_some_and(|line| line.contains(words)), &errors)
}

fn refusals(api: Api) -> Vec<Trial> {
    let old = "#undef PY_VERSION_HEX\n#define PY_VERSION_HEX 0x030711F0";
    let cases = [
        ("3.7", old, "-w", "needs CPython 3.8 or later"),
        ("pypy", "", "-DPYPY_VERSION=\"7.3\"", "supports only CPython"),
        ("graalpy", "", "-DGRAALVM_PYTHON", "supports only CPython"),
        ("floor_3.7", "", "-DPy_LIMITED_API=0x03070000", "to be 0x03080000 or later"),
        ("floor_3", "", "-DPy_LIMITED_API=3", "to be 0x03080000 or later"),
        ("floor_empty", "", "-DPy_LIMITED_API=", "to be 0x03080000 or later"),
    ];
    let trial = |(name, patch, flag, words)| {
        let body = move || is_refused(api, name, patch, flag, words);
        gnu::trial(&format!("{}::refuses::{name}", api.python.label), &gnu::lacking(&[]), body)
    };
    cases.map(trial).into()
}

fn main() {
    let languages = Language::all();
    // Mixing with other headers is the preprocessor's affair: one of each compiler and language.
    let sample = [&languages[0], &languages[4]];
    let compat = compat_folder().map(|folder| format!("-I{}", folder.display()));
    let mut trials = Vec::new();
    if compat.is_none() {
        let reason = "install mypy or set SLOTSHIM_COMPAT_DIR";
        trials.push(support::skipped("pythoncapi_compat.h", reason));
    }
    for python in support::with_headers().into_iter().filter(|python| !python.is_debug()) {
        let full = Api { python, limited: None };
        for api in Api::usual(python) {
            for (name, flags) in HEADERS {
                trials.extend(languages.iter().map(|l| l.trial(api, name, "interface.c", flags)));
            }
            for (name, flags) in FORCED {
                let name = format!("forced::{name}");
                trials.extend(sample.map(|l| l.trial(api, &name, "unaware.c", flags)));
            }
        }
        if let Some(compat) = &compat {
            for (name, flags) in WITH_COMPAT {
                let name = format!("pythoncapi_compat.h::{name}");
                let flags = [flags, &[compat.as_str()][..]].concat();
                trials.extend(sample.map(|l| l.trial(full, &name, "interface.c", &flags)));
            }
        }
        if !python.is_free_threaded() {
            for floor in 9..python.minor {
                let api = Api { python, limited: Some(floor) };
                trials.push(sample[0].trial(api, "extensibletype.h", "interface.c", &[EVERYTHING]));
            }
            trials.extend(refusals(full));
        }
    }
    support::finish(trials)
}
