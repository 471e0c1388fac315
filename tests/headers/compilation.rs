//! The headers compile without warnings, for every version, language and company. With
//! `SLOTSHIM_ALL_COMPILERS` set, every language is tried with every version.

use std::process::Command;

use libtest_mimic::{Failed, Trial};

use crate::support::gnu::{self, Api, fixture};
use crate::support::{self, ensure, root, run};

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

const OTHER_IMPLEMENTATIONS: [(&str, &str); 2] =
    [("pypy", "-DPYPY_VERSION=\"7.3\""), ("graalpy", "-DGRAALVM_PYTHON")];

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
        command.arg(if self.compiler.ends_with("++") { "-xc++" } else { "-xc" });
        command.arg("-I").arg(root().join("include")).arg("-I").arg(&api.python.include);
        command.args(api.flag()).args(flags).arg(fixture(source));
        let name = format!("{}::{}::{}::{name}", api.label(), self.compiler, self.standard);
        gnu::trial(&name, &self.skip, move || run(&mut command).map(drop))
    }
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

/// With `flag`, CPython's headers pose as another implementation's. `ci/run pypy` tries a real one.
fn steps_aside(api: Api, flag: &str) -> Result<(), Failed> {
    let mut command = api.cc();
    command.args([flag, "-DSLOTSHIM_CHECKED", "-include", "extensibletype.h"]);
    command.args(["-include", "slotshim_full.h"]);
    run(command.arg("-fsyntax-only").arg(fixture("elsewhere.c")))?;
    let mut command = api.cc();
    command.args([flag, "-E", "-dM", "-include", "extensibletype.h", "-xc", "/dev/null"]);
    command.args(["-include", "slotshim_full.h"]);
    let macros = run(&mut command)?;
    let is_mapped = |line: &&str| line.contains("Py") && line.contains(" slotshim_");
    gnu::none("these need the library", macros.lines().filter(is_mapped))
}

pub fn trials() -> Vec<Trial> {
    let languages = Language::all();
    let old = [("gcc", "c99"), ("g++", "c++03")].map(|(compiler, standard)| Language {
        compiler,
        standard,
        skip: gnu::lacking(&[compiler]),
    });
    // Mixing with other headers is the preprocessor's affair: one of each compiler and language.
    let sample = [&languages[0], &languages[4]];
    let oldest = Api { python: support::with_headers()[0], limited: None };
    let mut trials = Vec::new();
    for api in [oldest, Api { limited: Some(8), ..oldest }] {
        trials.extend(old.iter().map(|it| it.trial(api, "old_style", "old_style.c", &[])));
    }
    let newest = support::with_headers().into_iter().rfind(|python| !python.is_free_threaded());
    let flags = ["-Wpedantic", "-Wno-long-long"];
    let newest = newest.map(|python| Api { python, limited: Some(8) });
    trials.extend(newest.map(|api| old[1].trial(api, "pedantic", "old_style.c", &flags)));
    let (pythons, mut turn) = (support::sampled_headers(), 0);
    for (place, &python) in pythons.iter().enumerate() {
        let is_end = place == 0 || place + 1 == pythons.len();
        let all = is_end || std::env::var_os("SLOTSHIM_ALL_COMPILERS").is_some();
        let full = Api { python, limited: None };
        // From floor 3.11, Python.h has functions in place of several macros.
        let between = (11..python.minor).filter(|_| !python.is_free_threaded());
        let between = between.map(|minor| Api { python, limited: Some(minor) });
        for api in Api::usual(python).into_iter().chain(between) {
            trials.push(sample[1].trial(api, "commas", "commas.cpp", &[]));
        }
        for api in Api::usual(python) {
            for (name, flags) in HEADERS {
                // With the versions in between, the languages take turns, two at a time.
                turn += 1;
                let is_due = |index: usize| all || index % 3 == turn % 3;
                let due = languages.iter().enumerate().filter(|&(index, _)| is_due(index));
                trials.extend(due.map(|(_, l)| l.trial(api, name, "interface.c", flags)));
            }
            for (name, flags) in FORCED {
                let name = format!("forced::{name}");
                trials.extend(sample.map(|l| l.trial(api, &name, "unaware.c", flags)));
            }
        }
        if !python.is_free_threaded() {
            for floor in 9..python.minor {
                let api = Api { python, limited: Some(floor) };
                trials.push(sample[0].trial(api, "extensibletype.h", "interface.c", &[EVERYTHING]));
            }
            trials.extend(refusals(full));
        }
        for (name, flag) in OTHER_IMPLEMENTATIONS {
            let name = format!("{}::steps_aside::{name}", python.label);
            trials.push(gnu::trial(&name, &gnu::lacking(&[]), move || steps_aside(full, flag)));
        }
    }
    trials
}
